"""Wide tables that come as one row for each value: order lines, lists of terms, and lists of legs."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from itertools import pairwise, product
from string import digits
from typing import NamedTuple

from mdvrp_desktop.domain.wording import amount, either
from mdvrp_desktop.language import tr
from mdvrp_desktop.names import NameIndex, bare, bare_set, fold, quoted, trimmed
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.cells import objection, raw_text
from mdvrp_desktop.tables.cells.term_lists import split_terms, term_keys
from mdvrp_desktop.tables.cells.units import common_unit, unit_named
from mdvrp_desktop.tables.columns import Column, Entity, Kind
from mdvrp_desktop.tables.faults import Fault, WorkbookError
from mdvrp_desktop.tables.limits import MOST_CELLS
from mdvrp_desktop.tables.table import Bad, Cell, Heading, Row, Table
from mdvrp_desktop.tables.turkish import local_word
from mdvrp_desktop.workbook.grids import Raw
from mdvrp_desktop.workbook.reading.assembly import assembled
from mdvrp_desktop.workbook.reading.body import Body
from mdvrp_desktop.workbook.reading.conventions import Conventions
from mdvrp_desktop.workbook.reading.layout import Known, is_blank, meaningful_columns
from mdvrp_desktop.workbook.reading.totals import is_total_label

_UNIT_HEADINGS = bare_set("unit, uom, unit of measure, birim, ölçü birimi")
_MOST_ROWS_TRIED = 20


class _Line(NamedTuple):
    row: int
    item: str | None
    value: Cell


@dataclass
class _Gathered:
    """The lines that make one row."""

    first_row: int
    fixed: list[Cell]
    """The key, and in Demands the order's details."""
    values: dict[str, Cell] = field(default_factory=dict)
    notes: dict[str, None] = field(default_factory=dict)

    def takes(self, fixed: list[Cell], columns: tuple[Column, ...]) -> bool:
        """Fill the blanks from a line that agrees. One that does not gets its own row, to be reported and mended."""
        if not all(map(_agree, self.fixed, fixed, columns)):
            return False
        self.fixed = [new if old is None else old for old, new in zip(self.fixed, fixed, strict=True)]
        return True


def table_from_lines(body: Body, conventions: Conventions, known: Known) -> Table:
    layout, spec = body.layout, body.layout.spec
    items, owners = _Spellings(known.of(spec.across)), _Spellings(known.nodes)
    keys, numbers = _keys(body)
    details = _detail_reader(body, conventions)
    gathered: list[_Gathered] = []
    given: dict[tuple[int | None, int], int] = {}
    by_order: dict[tuple[bool, Cell], list[_Gathered]] = {}
    lines = _term_lines(body, known) if spec is schema.ALLOWANCES else _value_lines(body, conventions, known)
    for line in lines:
        key, number = keys[line.row], fold(raw_text(numbers[line.row]))
        owner = key if isinstance(key, Bad) else owners.first(raw_text(key)) or None
        fixed = [owner, *details(line.row, numbers[line.row])]
        rivals = by_order.setdefault((bool(number), number or owner), [])
        row = next((row for row in rivals[-_MOST_ROWS_TRIED:] if row.takes(fixed, spec.columns)), None)
        if row is None:
            gathered.append(row := _Gathered(line.row, fixed))
            rivals.append(row)
        for column, cell in enumerate(fixed):
            if cell is not None:
                given.setdefault((row.first_row, column), line.row)
        if spec is schema.DEMANDS and isinstance(note := fixed[spec.index("Note")], str):
            row.notes[trimmed(note)] = None
        if line.item is not None:
            item = items.first(line.item)
            row.values[item] = _combined(body, row.values.get(item), line)
    if len(gathered) * len(items.names) > MOST_CELLS:
        message = tr("The lines in “{sheet}” make a table of more than {limit} cells.")
        raise WorkbookError(message.format(sheet=layout.grid.name, limit=amount(MOST_CELLS)))
    item_at, names = layout.position(meaningful_columns(spec)[1].name), items.names
    headings = [Heading(column.name, layout.position(column.name)) for column in spec.columns]
    headings += [Heading(name, item_at) for name in names]
    for row in gathered:
        if row.notes:
            row.fixed[spec.index("Note")] = "; ".join(row.notes)
    rows = [Row((*row.fixed, *map(row.values.get, names)), row.first_row) for row in gathered]
    table = assembled(layout, headings, rows, reshaped=True)
    assert table.source is not None
    later = {place: line for place, line in given.items() if place[0] != line}
    return replace(table, source=replace(table.source, unit=_common_unit(body), lines=later))


def _agree(cell: Cell, other: Cell, column: Column) -> bool:
    if cell is None or other is None or cell == other or column.kind is Kind.TEXT or column.name == "Order":
        return True
    return column.name == "Terms" and term_keys(raw_text(cell)) == term_keys(raw_text(other))


def _detail_reader(body: Body, conventions: Conventions) -> Callable[[int, Raw], list[Cell]]:
    """Gives a line's cells for the columns after the key, from its row and its order's number."""
    layout = body.layout
    positions = [(column, layout.position(column.name)) for column in layout.spec.columns[1:]]
    parsers = {
        at: conventions.parser(body, at, column, layout.units.get(at)) for column, at in positions if at is not None
    }

    def cell(row: int, number: Raw, column: Column, at: int) -> Cell:
        value = parsers[at](number if column.name == "Order" else body.rows[row][at])
        return replace(value, cell=layout.address(row, at)) if isinstance(value, Bad) else value

    return lambda row, number: [None if at is None else cell(row, number, column, at) for column, at in positions]


def _unit_column(body: Body) -> int | None:
    return next((at for at, title in enumerate(body.layout.titles) if bare(title) in _UNIT_HEADINGS), None)


def _common_unit(body: Body) -> str:
    position = body.layout.position("Quantity")
    if position is None:
        return ""
    typed = dict.fromkeys(raw_text(raw) for raw in body.cells(_unit_column(body)) if not is_blank(raw))
    return common_unit([f"Quantity ({unit})" for unit in typed] or [body.layout.titles[position]])


class _Spellings:
    """Gives every way of typing a name as the way that came first."""

    def __init__(self, known: NameIndex) -> None:
        self._known = known
        self._first: dict[tuple[bool, str], str] = {}

    def first(self, text: str) -> str:
        id_ = self._known.find(text)
        return self._first.setdefault((id_ is None, id_ or fold(text)), trimmed(text))

    @property
    def names(self) -> list[str]:
        return list(self._first.values())


def _keys(body: Body) -> tuple[dict[int, Raw], dict[int, Raw]]:
    """Each line's key and order number.

    A report names them only on their first line. Then no two lines in a row name the same ones.
    """
    layout = body.layout
    position = layout.position(layout.spec.columns[0].name)
    keys, numbers = (
        dict(zip(body.rows, body.cells(at) or [""] * len(body.rows), strict=True))
        for at in (position, layout.position("Order"))
    )
    named = {fold(raw_text(numbers[row])) for row, key in keys.items() if not is_blank(key)} - {""}
    blanks = [row for row, key in keys.items() if is_blank(key) and fold(raw_text(numbers[row])) not in named]
    pairs = pairwise(zip(keys.values(), numbers.values(), strict=True))
    repeats = any(line == following and not is_blank(line[0]) for line, following in pairs)
    if position is not None and blanks and not repeats:
        kind = (layout.spec.columns[0].refers or Entity.NODE).noun
        message = tr("Lines without a {kind} are taken for the {kind} above. If that is wrong, fill them in.")
        layout.remark("warning", message.format(kind=kind), blanks[0], position)
        inheriting = set(blanks)
        for above, row in pairwise(keys):
            if row in inheriting:
                keys[row], numbers[row] = keys[above], numbers[above] if is_blank(numbers[row]) else numbers[row]
    return keys, numbers


def _term_lines(body: Body, known: Known) -> Iterator[_Line]:
    """From the column of terms, and from any others that are numbered with it: Term 1, Term 2."""
    layout = body.layout
    first = layout.position(meaningful_columns(layout.spec)[1].name) or 0
    stems = [bare(title).strip(digits) for title in layout.titles]
    positions = [at for at, stem in enumerate(stems) if at == first or (stem and stem == stems[first])]
    for (row, cells), position in product(body.rows.items(), positions):
        yield _Line(row, None, None)
        if isinstance(raw := cells[position], Bad):
            layout.remark("error", raw.reason, row, position)
        elif fold(raw_text(raw)).strip("-"):
            yield from (_Line(row, term, True) for term in split_terms(raw_text(raw), known.terms))


def _value_lines(body: Body, conventions: Conventions, known: Known) -> Iterator[_Line]:
    layout = body.layout
    item_column, value_column = meaningful_columns(layout.spec)[1:3]
    item_at, value_at = layout.position(item_column.name), layout.position(value_column.name)
    assert value_at is not None
    parse = conventions.parser(body, value_at, value_column, layout.units.get(value_at))
    unit_at = _unit_column(body)
    details = [at for column in layout.spec.columns[1:] if (at := layout.position(column.name)) is not None]
    units: dict[str, str] = {}
    for row, cells in body.rows.items():
        item = layout.titles[value_at] or value_column.name if item_at is None else cells[item_at]
        value = parse(cells[value_at])
        if reason := objection(value, value_column):
            value = Bad(raw_text(cells[value_at]), reason, layout.address(row, value_at))
        if isinstance(item, Bad) or (is_blank(item) and value is not None):
            missing = tr("This line has no {column}. Fill it in, or delete the line, in the file.")
            missing = missing.format(column=item_column.title)
            layout.remark("error", item.reason if isinstance(item, Bad) else missing, row, item_at or 0)
        elif not is_blank(item) and not is_total_label(name := raw_text(item), known.of(layout.spec.across)):
            unit = "" if unit_at is None else unit_named(raw_text(cells[unit_at])) or fold(raw_text(cells[unit_at]))
            if unit and units.setdefault(fold(name), unit) != unit:
                reason = tr("{name} is in {unit} here, and in {other} above. Use one unit for it.")
                reason = reason.format(name=quoted(name), unit=local_word(unit), other=local_word(units[fold(name)]))
                value = Bad(raw_text(cells[value_at]), reason, layout.address(row, unit_at or 0))
            yield _Line(row, name, value)
        elif is_blank(item) and not all(is_blank(cells[at]) for at in details):  # a heading line above an order's own
            yield _Line(row, None, None)


def _combined(body: Body, earlier: Cell, line: _Line) -> Cell:
    """Quantities add up. Two different costs or distances cannot both be right."""
    layout, value = body.layout, line.value
    if earlier is None or value is None:
        return value if earlier is None else earlier
    if isinstance(earlier, Bad) and isinstance(value, Bad):
        layout.remarks.append(Fault("error", value.reason, layout.grid.name, value.cell, layout.spec.name))
    if isinstance(earlier, Bad) or isinstance(value, Bad):
        return earlier if isinstance(earlier, Bad) else value
    if layout.spec in (schema.DEMANDS, schema.CAPACITIES) and isinstance(earlier, float) and isinstance(value, float):
        return earlier + value
    if earlier == value or layout.spec.wide is None:
        return value
    reason = tr("An earlier line gives {earlier} for the same pair, and this one {value}. Keep one.")
    return Bad(
        either([raw_text(earlier), raw_text(value)]),
        reason.format(earlier=raw_text(earlier), value=raw_text(value)),
        layout.address(line.row, layout.position(layout.spec.wide.name) or 0),
    )
