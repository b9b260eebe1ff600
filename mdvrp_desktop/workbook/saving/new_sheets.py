"""The sheets that a save adds. A table's has headings, widths, and the dropdowns and checks of the schema."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from datetime import datetime
from math import isfinite
from typing import Literal, NamedTuple

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font, NamedStyle, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from mdvrp_desktop.language import speaking
from mdvrp_desktop.tables.cells import file_value
from mdvrp_desktop.tables.columns import Kind
from mdvrp_desktop.tables.schema import NODES
from mdvrp_desktop.tables.table import Table
from mdvrp_desktop.tables.turkish import local_word
from mdvrp_desktop.workbook.saving.book import Book
from mdvrp_desktop.workbook.saving.cell_values import write_cell
from mdvrp_desktop.workbook.saving.following import rename_sheet
from mdvrp_desktop.workbook.saving.graft import graft
from mdvrp_desktop.workbook.saving.result_names import counterpart
from mdvrp_desktop.workbook.saving.sheet import Sheet, cell_xml
from mdvrp_desktop.workbook.saving.validation import add_validation
from mdvrp_desktop.workbook.text_cells import put

INK = "1F3A5F"
_ROWS_MEASURED = 200
_MOST_COLUMNS_ON_A_PAGE = 16
_LONGEST_NAME = 31
_HEADINGS: dict[Literal["left", "right"], str] = {"left": "Heading of texts", "right": "Heading of numbers"}
_TEXT_KINDS = (Kind.ID, Kind.TEXT, Kind.HOURS)


class _Body(NamedTuple):
    table: Table
    columns: Sequence[int]
    rows: Sequence[int]
    language: str


class NewSheets:
    """Made in an openpyxl workbook of their own, and then grafted into the book."""

    def __init__(self, book: Book) -> None:
        self.book, self.workbook = book, Workbook()
        self.workbook.remove(self.workbook.worksheets[0])
        font, fill = Font(name="Calibri", size=11, bold=True, color="FFFFFF"), PatternFill("solid", fgColor=INK)
        for side, name in _HEADINGS.items():  # named styles are many times faster to apply
            self.workbook.add_named_style(NamedStyle(name, font, fill, alignment=Alignment(side, "center")))
        self.lists: dict[str, str] = {}
        """The sheet of each table whose IDs stand from A2 down on a sheet of its name, for a dropdown to offer."""
        self._bodies: list[_Body] = []
        self._before: dict[str, Sheet] = {}

    def add_table(self, table: Table, code: str, before: Sheet | None = None, every_column: bool = False) -> Worksheet:
        """`code` is the language of the sheet's name, headings and words."""
        shown = [
            index
            for index in range(len(table.headings))
            if (every_column and table.column(index).since == 1) or _is_wanted(table, index)
        ]
        rows = [number for number, row in enumerate(table.rows) if any(cell is not None for cell in row.cells)]
        sheet: Worksheet = self.workbook.create_sheet(local_word(table.name, code))
        _lay_out(sheet, table, shown, code)
        if shown[:1] == [0]:
            self.lists[table.name] = sheet.title
        with speaking(code):
            add_validation(sheet, table, shown, rows, self.lists)
        self._bodies.append(_Body(table, shown, rows, code))
        if before:
            self._before[sheet.title] = before
        return sheet

    @contextmanager
    def beside_the_others(self) -> Iterator[Workbook]:
        """The workbook, with an empty sheet for each of the book's meanwhile, so that their names are seen as taken."""
        stand_ins = []
        self.book.package.budget.spend(len(self.book.sheets) ** 2 / 25)  # openpyxl compares each name with all
        for sheet in self.book.sheets:
            with suppress(ValueError):  # a name that Excel forbids is none that will be wanted
                stand_ins.append(self.workbook.create_sheet(sheet.name[:_LONGEST_NAME]))
        yield self.workbook
        for stand_in in stand_ins:
            self.workbook.remove(stand_in)

    def graft(self) -> None:
        for old in self.book.vacated:  # so that formulas follow a result sheet into the other language
            if (name := counterpart(old.name)) and name in self.workbook.sheetnames:
                rename_sheet(self.book, old, name)
        if self.workbook.worksheets:
            graft(self.book, self.workbook, self._before)
        for body in self._bodies:
            _fill(self.book, self.book[local_word(body.table.name, body.language)], body)


def fit_to_page_width(sheet: Worksheet) -> None:
    sheet.page_setup.orientation, sheet.page_setup.fitToPage, sheet.page_setup.fitToHeight = "landscape", True, 0


def _lay_out(sheet: Worksheet, table: Table, shown: Sequence[int], code: str) -> None:
    for place, index in enumerate(shown, start=1):
        kind, heading = table.column(index).kind, sheet.cell(1, place)
        put(heading, table.heading(index, code))
        heading.style = _HEADINGS["right" if kind in (Kind.NUMBER, Kind.WHOLE, Kind.MOMENT) else "left"]
        dimension = sheet.column_dimensions[get_column_letter(place)]
        dimension.width = _width(table, index, code)
        if kind in _TEXT_KINDS:
            dimension.number_format = "@"  # so that Excel keeps a typed 007
    sheet.row_dimensions[1].height = 21
    sheet.freeze_panes = "B2"
    sheet.print_title_rows = "1:1"
    if len(shown) <= _MOST_COLUMNS_ON_A_PAGE:
        fit_to_page_width(sheet)


def _fill(book: Book, sheet: Sheet, body: _Body) -> None:
    """Not through openpyxl, in whose cells a matrix of a million takes several times as long."""
    table = body.table
    for line, number in enumerate(body.rows, start=2):
        entries, cells = sheet.cells(line), table.rows[number].cells
        for place, index in enumerate(body.columns, start=1):
            if isinstance(cell := cells[index], float) and isfinite(cell):
                entries[place] = cell_xml(cell)
            elif cell is not None:
                if (column := table.column(index, number)).kind in _TEXT_KINDS:
                    entries[place] = cell_xml(None, book.styles.with_number_format(0, "@"))
                write_cell(book, sheet, (line, place), cell, column, body.language)


def _is_wanted(table: Table, index: int) -> bool:
    if index >= len(table.spec.columns) or table.is_used(index):
        return True
    column = table.column(index)
    on_flat_map = table.spec is NODES and table.is_used(NODES.index("X"))
    return column.core and not (on_flat_map and column.unit == "°")


def _width(table: Table, index: int, code: str) -> float:
    cells = (file_value(row.cells[index], table.column(index), code) for row in table.rows[:_ROWS_MEASURED])
    longest = max((len(str(cell)) for cell in cells if isinstance(cell, str | datetime)), default=0)
    least = {Kind.ID: 14, Kind.TEXT: 22, Kind.HOURS: 22, Kind.MOMENT: 17, Kind.ANY: 18, Kind.TICK: 7}.get(
        table.column(index).kind, 11
    )
    return min(50, max(least, longest + 3, len(table.heading(index, code)) + 3))
