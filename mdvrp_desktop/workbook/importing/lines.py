"""The rows of a sheet of orders or places, parsed, with a reason for each row that is left out."""

from collections.abc import Mapping
from dataclasses import dataclass
from statistics import median

from mdvrp_desktop.language import TURKISH, for_tr, language, tr
from mdvrp_desktop.names import NameIndex, plain, quoted, trimmed
from mdvrp_desktop.tables.cells import Locale, cell_text, objection, parse_cell, raw_text
from mdvrp_desktop.tables.columns import Column, Kind
from mdvrp_desktop.tables.faults import Fault
from mdvrp_desktop.tables.table import Bad, Cell, Tables
from mdvrp_desktop.workbook.grids import Raw
from mdvrp_desktop.workbook.importing.contents import as_moment
from mdvrp_desktop.workbook.importing.fields import CANCELLED, GOODS, STATUS
from mdvrp_desktop.workbook.importing.mapping import LEAVE_OUT, ImportMapping, choice_values
from mdvrp_desktop.workbook.importing.request import Sheet
from mdvrp_desktop.workbook.importing.review import Account, Question, Topic
from mdvrp_desktop.workbook.reading.body import Body
from mdvrp_desktop.workbook.reading.conventions import Conventions
from mdvrp_desktop.workbook.reading.layout import ACROSS, Layout, is_blank, is_numeric, texts
from mdvrp_desktop.workbook.reading.totals import is_total_label, mentions_total

TOTALS = for_tr("Left out as totals: {rows}.")
NOTES = for_tr("Left out as notes or repeated headings: {rows}.")
_ENDED = for_tr("Left out as cancelled, closed or delivered: {rows}.")
_TURKISH = ("miktar", "tarih", "musteri", "cari", "siparis", "kod", "adet", "kapasite", "maliyet", "palet")
_WORDS = (Kind.ID, Kind.TEXT, Kind.CHOICE, Kind.HOURS)


@dataclass
class Line:
    row: int
    cells: dict[str, Cell]
    """By field; only those that are filled."""
    across: dict[str, Cell]
    """By the heading of a product's own column."""

    def text(self, *names: str) -> str:
        """Of the first of these fields that is filled."""
        return next((text for name in names if (text := " ".join(trimmed(raw_text(self.cells.get(name))).split()))), "")


def read_lines(index: int, sheet: Sheet, tables: Tables, account: Account, questions: list[Question]) -> list[Line]:
    layout, choices = sheet.mapping.layout(sheet.grid), choice_values(sheet.grid, sheet.mapping)
    body = Body(layout, {})
    rows = _filled_rows(layout)
    wordy = [at for at in layout.meanings if layout.column(at).kind in _WORDS]
    usual = median(sum(not is_blank(row[at]) for at in wordy) for row in rows.values()) if rows else 0
    seen = {raw for row in rows.values() for at in wordy if isinstance(raw := row[at], str)}
    names = NameIndex(text for text in seen if not mentions_total(text))
    for number, row in rows.items():
        if reason := _why_not(layout, row, wordy, usual, names, choices):
            account.left_out.setdefault(reason, []).append(number)
        else:
            body.rows[number] = [
                as_moment(raw) if at in layout.meanings and layout.column(at).kind is Kind.MOMENT else raw
                for at, raw in enumerate(row)
            ]
    conventions = settled_conventions(index, sheet, body, tables, questions)
    lines = {number: Line(number, {}, {}) for number in body.rows}
    for at, name in layout.meanings.items():
        column = layout.column(at)
        parse = conventions.parser(body, at, column, layout.units.get(at))
        for number, row in body.rows.items():
            cell = parse(choices.get((name, trimmed(raw_text(row[at]))), row[at]) if choices else row[at])
            is_return = (name in GOODS or name == ACROSS) and isinstance(cell, float) and cell < 0
            if not is_return and (fault := objection(cell, column)):
                account.faults.append(Fault("error", fault, account.name, layout.address(number, at), column=at))
                cell = Bad(raw_text(row[at]), fault)
            if cell is not None and name == ACROSS:
                lines[number].across[layout.titles[at]] = cell
            elif cell is not None:
                lines[number].cells[name] = cell
    _check_field_counts(body, account)
    return list(lines.values())


def settled_conventions(index: int, sheet: Sheet, body: Body, tables: Tables, questions: list[Question]) -> Conventions:
    """Where the sheet does not show how it writes numbers or dates, that is guessed, and asked."""
    mapping, unaided = sheet.mapping, Conventions([body])
    decimal, day_first = mapping.decimal, mapping.day_first
    unaided.take_plan_start(tables)
    if example := _unclear(body, unaided, Locale(decimal=",")):
        decimal = decimal or ("," if _is_turkish(mapping) else ".")
        column, own = Column("", Kind.NUMBER, ""), Locale("," if language() == TURKISH else ".")
        choices = tuple((mark, cell_text(parse_cell(example, column, Locale(mark)), column, own)) for mark in ".,")
        text = tr("What number is {text} in {sheet}?").format(text=quoted(example), sheet=sheet.name)
        questions.append(Question(Topic.DECIMAL, str(index), text, choices, decimal))
    if example := _unclear(body, unaided, Locale(day_first=True)):
        day_first = day_first is not False
        text = tr("Which comes first in dates such as {text} in {sheet}?").format(
            text=quoted(example), sheet=sheet.name
        )
        choices = (("day", tr("The day")), ("", tr("The month")))
        questions.append(Question(Topic.DATES, str(index), text, choices, "day" if day_first else ""))
    conventions = Conventions([body], Locale(decimal, day_first))
    conventions.take_plan_start(tables)
    return conventions


def _unclear(body: Body, unaided: Conventions, locale: Locale) -> str:
    """A text that can be read only with the locale's help."""
    for at in body.layout.meanings:
        column = body.layout.column(at)
        parse = unaided.parser(body, at, column)
        for raw in dict.fromkeys(raw for raw in body.cells(at) if isinstance(raw, str) and column.kind not in _WORDS):
            is_unread = isinstance(parse(raw), Bad) and isinstance(parse_cell(raw, column), Bad)
            if is_unread and not isinstance(parse_cell(raw, column, locale), Bad):
                return raw
    return ""


def _is_turkish(mapping: ImportMapping) -> bool:
    headings = plain(" ".join(mapping.titles))
    return any(word in headings for word in _TURKISH)


def _filled_rows(layout: Layout) -> dict[int, list[Raw]]:
    """A cell that is merged downwards holds for each of its rows, but for a quantity, which counts once."""
    grid = layout.grid
    rows = {at: row for at, row in enumerate(grid.rows) if at > layout.header_row and not all(map(is_blank, row))}
    for top, left, bottom, _ in grid.merges:
        if top in rows and layout.meanings.get(left, ACROSS) not in (*GOODS, ACROSS):
            for at in rows.keys() & range(top + 1, min(bottom + 1, len(grid.rows))):
                rows[at] = [*rows[at][:left], rows[top][left], *rows[at][left + 1 :]]
    return rows


def _why_not(
    layout: Layout,
    row: list[Raw],
    wordy: list[int],
    usual: float,
    names: NameIndex,
    choices: Mapping[tuple[str, str], str],
) -> str:
    cells = texts(row)
    filled = [at for at, text in enumerate(cells) if text]
    if len(filled) > 1 and all(" ".join(cells[at].split()) == layout.titles[at] for at in filled):
        return NOTES
    words = sum(at in wordy for at in filled)
    is_sparse = words <= max(1, usual / 2)
    labels = [cells[at] for at in filled[:50] if is_sparse and (mentions_total(cells[at]) or not cells[at].strip("* "))]
    if labels and (usual > 2 or any(is_total_label(text, names) for text in labels)):
        return TOTALS
    if not any(at in layout.meanings for at in filled) or (
        len(filled) == 1 and _is_note(layout, row[filled[0]], usual)
    ):
        return NOTES
    states = ((name, trimmed(cells[at])) for at, name in layout.meanings.items() if name in (STATUS, CANCELLED))
    return _ENDED if any(choices.get(state) == LEAVE_OUT for state in states) else ""


def _is_note(layout: Layout, raw: Raw, usual: float) -> bool:
    """A lone cell may also be a place that lacks its details, or the customer of the lines below."""
    text = raw_text(raw).strip()
    is_rule = not any(map(str.isalnum, text))
    is_sentence = text.startswith(("#", "*", "(")) or ": " in text or (len(text.split()) > 7 and usual > 1)
    return not is_numeric(raw) and (is_rule or is_sentence) and len(layout.meanings) > 1


def _check_field_counts(body: Body, account: Account) -> None:
    """In a CSV file, an unquoted separator inside a value moves every later value into the wrong column."""
    layout, counts = body.layout, body.layout.grid.field_counts
    width = counts[layout.header_row] if counts and layout.header_row >= 0 else layout.grid.width
    for number, row in body.rows.items():
        if not all(map(is_blank, row[width:])):
            message = tr(
                "This line has more values than there are headings, so they may be in the wrong columns. In the file, "
                "put quotation marks round any value that holds the separator."
            )
            account.warn(message, layout.address(number, width))
