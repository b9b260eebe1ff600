"""The sheet Plan data: the plan's decisions, and what the next opening and the next save need to know."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from mdvrp_desktop.domain.revisions import Revisions
from mdvrp_desktop.language import tr
from mdvrp_desktop.workbook.saving.dispatch_rows import read_revisions
from mdvrp_desktop.workbook.saving.stored_plan import HEADINGS, Rows, as_text, digest
from mdvrp_desktop.workbook.text_cells import put, unescaped

if TYPE_CHECKING:
    from openpyxl.worksheet.worksheet import Worksheet

SHEET_NAME = "Plan data"
TITLE = "MDVRP Desktop plan data"
_RESULT_SHEET, _LAST_VALUE, _REAL_NAME = "Result sheet", "Last value", "Real name"


class LastValue(NamedTuple):
    """What a formula among the inputs gave before a cell that it reads was edited."""

    sheet: str
    cell: str
    value: object
    number_format: str = "General"


@dataclass(frozen=True)
class Record:
    result_sheets: Sequence[tuple[str, str]] = ()
    """The name and the `content_digest` of each sheet that a save added."""
    last_values: Sequence[LastValue] = ()
    real_names: Sequence[tuple[str, str]] = ()
    """A table, and a name in it such as Total that is not what it seems."""


def is_record(name: str, rows: Rows) -> bool:
    first_cells = {as_text(row[0]) for row in rows if row} if name.lower().startswith("plan") else set()
    return TITLE in first_cells or {"Inputs", "Seal"} <= first_cells


def read_record(rows: Rows) -> Record:
    padded = [(*row, "", "", "", "") for row in rows]
    return Record(
        [(as_text(row[1]), as_text(row[2])) for row in padded if row[0] == _RESULT_SHEET],
        [LastValue(as_text(row[1]), as_text(row[2]), row[3]) for row in padded if row[0] == _LAST_VALUE],
        [(as_text(row[1]), as_text(row[2])) for row in padded if row[0] == _REAL_NAME],
    )


def revisions_in(rows: Rows) -> Revisions:
    """Raises ValueError."""
    return read_revisions([[*map(as_text, row), *[""] * len(HEADINGS)] for row in rows])


def write_record(sheet: "Worksheet", record: Record, plan_rows: Rows) -> None:
    from openpyxl.styles import Font

    note = tr("The app reads the plan from this sheet, and writes this sheet anew at each save.")
    rows: list[Sequence[object]] = [[TITLE], [note], []]
    formats = {len(rows) + number: last.number_format for number, last in enumerate(record.last_values, start=1)}
    rows += [[_LAST_VALUE, last.sheet, last.cell, last.value] for last in record.last_values]
    rows += [[_RESULT_SHEET, *entry] for entry in record.result_sheets]
    rows += [[_REAL_NAME, *entry] for entry in record.real_names]
    for number, row in enumerate([*rows, *plan_rows], start=1):
        for column, value in enumerate(row, start=1):
            put(cell := sheet.cell(number, column), value)
            if number == 1 or tuple(row) == HEADINGS:
                cell.font = Font(name="Calibri", size=11, bold=True)
    for number, number_format in formats.items():
        if number_format != "General":
            sheet.cell(number, 4).number_format = number_format
    for letter in "ABCDEF":
        sheet.column_dimensions[letter].width = 20


def content_digest(rows: Iterable[Iterable[object]]) -> str:
    """Changes when someone types into a sheet, and not when a spreadsheet merely saves it in its own way."""
    filled = (
        (row, column, "".join(filter(str.isalnum, cell)) if isinstance(cell, str) else None)
        for row, cells in enumerate(rows)
        for column, cell in enumerate(cells)
        if cell is not None
    )
    return digest([entry for entry in filled if entry[2] != ""])


def sheet_digest(sheet: "Worksheet") -> str:
    return content_digest([unescaped(cell) if isinstance(cell, str) else cell for cell in row] for row in sheet.values)
