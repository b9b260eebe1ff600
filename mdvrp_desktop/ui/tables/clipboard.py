"""Blocks of cells to and from the tab-separated text that spreadsheets put on the clipboard."""

import csv
import io
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cache, partial

from PySide6.QtCore import QLocale

from mdvrp_desktop.language import tr
from mdvrp_desktop.names import fold
from mdvrp_desktop.tables.cells import Locale, cell_text, parse_cell
from mdvrp_desktop.tables.columns import Column, Entity
from mdvrp_desktop.tables.table import Bad, Cell, Tables
from mdvrp_desktop.ui.formatting import for_spreadsheet, from_spreadsheet, spreadsheet_locale
from mdvrp_desktop.ui.tables import edits
from mdvrp_desktop.ui.tables.sheet import Sheet

Block = list[list[str]]


@dataclass(frozen=True)
class Pasted:
    edit: edits.Edit
    rows: range
    columns: Sequence[int]
    left_out: int
    """Columns of the block that had no place in the table."""


def user_locale(tables: Tables, locale: QLocale | None = None) -> Locale:
    """By default the window's, which follows its language. A spreadsheet follows the system's."""
    locale, start = locale or QLocale(), tables.setting("Plan start")
    date = locale.dateFormat(QLocale.FormatType.ShortFormat)
    return Locale(
        decimal="," if locale.decimalPoint() == "," else ".",
        day_first=date.find("d") < date.find("M"),
        near=start if isinstance(start, datetime) else None,
    )


def copied_text(sheet: Sheet, rows: Sequence[int], columns: Sequence[int], *, headings: bool) -> str:
    locale, text = user_locale(sheet.tables, spreadsheet_locale()), io.StringIO()
    writer = csv.writer(text, dialect=csv.excel_tab, lineterminator="\n")
    if headings:
        writer.writerow(for_spreadsheet(sheet.title(column)) for column in columns)
    for row in rows:
        writer.writerow(_copied(sheet.cell(row, column), sheet.column(column, row), locale) for column in columns)
    return text.getvalue()


def _copied(cell: Cell, column: Column, locale: Locale) -> str:
    text = cell_text(cell, column, locale)
    return for_spreadsheet(text) if isinstance(cell, str | Bad) else text


def read_block(text: str) -> Block:
    try:
        block = list(csv.reader(io.StringIO(text, newline=""), dialect=csv.excel_tab, strict=True))
    except csv.Error:  # A quote that is part of the text.
        block = [line.split("\t") for line in text.splitlines()]
    if "'" in text:
        block = [list(map(from_spreadsheet, line)) for line in block]
    width = max(1, max(map(len, block), default=0))
    return [[*line, *[""] * (width - len(line))] for line in block]


def paste(sheet: Sheet, block: Block, rows: range, columns: Sequence[int], selected_width: int = 1) -> Pasted:
    """Pastes at the first of the selected `rows` and of the `columns` shown from there on, growing the table.

    A block that starts with the table's headings goes to the columns that they name. One that fits the selection a
    whole number of times is repeated over it.
    """
    if _starts_with_headings(sheet, block):
        sheet, targets = _columns_by_heading(sheet, block[0])
        block = block[1:]
    else:
        if len(rows) % len(block) == 0 and selected_width % len(block[0]) == 0:
            block = [line * (selected_width // len(line)) for line in block] * (len(rows) // len(block))
        sheet, targets = _columns_in_order(sheet, columns, len(block[0]))
    placed = [(index, column) for index, column in enumerate(targets) if column is not None]
    rows, locale = range(rows.start, rows.start + len(block)), user_locale(sheet.tables, spreadsheet_locale())
    parse = cache(partial(parse_cell, locale=locale))  # A large matrix repeats its numbers many times.
    changes = {}
    # Keys first: in Settings the key decides what the value holds.
    for row, line in zip(rows, block, strict=True):
        changes.update({(row, c): parse(line[i], sheet.column(c)) for i, c in placed if c == 0})
    keyed = Sheet(sheet.tables.with_tables(sheet.with_cells(changes)), sheet.spec)
    for row, line in zip(rows, block, strict=True):
        changes.update({(row, c): parse(line[i], keyed.column(c, row)) for i, c in placed if c != 0})
    return Pasted(edits.set_cells(sheet, changes), rows, [column for _, column in placed], len(targets) - len(placed))


def _fixed_column(sheet: Sheet, heading: str) -> int | None:
    columns = list(enumerate(sheet.spec.columns))
    named = [index for index, column in columns if fold(heading) in (fold(column.name), fold(column.title))]
    named += [index for index, column in columns if fold(heading) in map(fold, column.aliases.split(","))]
    return named[0] if named and heading.strip() else None


def _starts_with_headings(sheet: Sheet, block: Block) -> bool:
    first = block[0]
    if len(block) < 2 or len(first) < 2:
        return False
    if sheet.spec.wide is None:
        return 2 * len({_fixed_column(sheet, heading) for heading in first} - {None}) > len(first)
    if sheet.spec.is_matrix and not first[0].strip():
        return all(sheet.nodes.id_of(name) for name in (*first[1:], *(line[0] for line in block[1:])))
    fixed = [_fixed_column(sheet, heading) for heading in first[: len(sheet.spec.columns)]]
    return fixed[0] is not None and 0 in fixed and sheet.nodes.id_of(first[0]) is None


def _columns_by_heading(sheet: Sheet, headings: Sequence[str]) -> tuple[Sheet, list[int | None]]:
    if sheet.spec.wide is None:
        found = [_fixed_column(sheet, heading) for heading in headings]
        return sheet, [None if column in found[:index] else column for index, column in enumerate(found)]

    def key(name: str) -> str:
        return (sheet.nodes.id_of(name) if sheet.spec.is_matrix else None) or fold(name)

    first_across = len(sheet.spec.columns)
    known = {key(name) for name in sheet.headings[first_across:]}
    fixed = {0: 0} if first_across == 1 else {}
    for at, name in enumerate(headings):
        column = None if key(name) in known else _fixed_column(sheet, name)
        if column is not None and column not in fixed.values():
            fixed[at] = column
    across = [name for at, name in enumerate(headings) if at not in fixed and name.strip()]
    widened = _widened(sheet, list({key(name): name.strip() for name in across if key(name) not in known}.values()))
    index = {key(name): column for column, name in enumerate(widened.headings) if column >= first_across}
    return widened, [fixed[at] if at in fixed else index.pop(key(name), None) for at, name in enumerate(headings)]


def _columns_in_order(sheet: Sheet, columns: Sequence[int], width: int) -> tuple[Sheet, list[int | None]]:
    targets: list[int | None] = list(columns[:width])
    extra, count = width - len(targets), len(sheet.headings)
    if sheet.spec.across is not Entity.PRODUCT:
        return sheet, [*targets, *[None] * extra]
    pattern, first = tr("Product {number}"), count - len(sheet.spec.columns) + 1
    names = [name for n in range(first, 2 * count + extra) if (name := pattern.format(number=n)) not in sheet.headings]
    return _widened(sheet, names[:extra]), [*targets, *range(count, count + extra)]


def _widened(sheet: Sheet, names: Sequence[str]) -> Sheet:
    if not names:
        return sheet
    table = sheet.filled_to(-1, len(sheet.headings) - 1).with_columns_added(names)
    return Sheet(sheet.tables.with_tables(table), sheet.spec)
