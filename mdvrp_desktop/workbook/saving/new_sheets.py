"""A table as a sheet of our own: headings, widths, and the dropdowns and checks that the schema implies."""

from datetime import datetime, time
from math import isfinite

from openpyxl.cell.cell import Cell as SheetCell
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from mdvrp_desktop.tables.cells import file_value
from mdvrp_desktop.tables.columns import Column, Kind
from mdvrp_desktop.tables.schema import NODES
from mdvrp_desktop.tables.table import Cell, Table
from mdvrp_desktop.workbook.saving.book import Book
from mdvrp_desktop.workbook.saving.validation import add_validation
from mdvrp_desktop.workbook.text_cells import put

INK = "1F3A5F"
_DATE_FORMATS = {datetime: "yyyy-mm-dd hh:mm", time: "hh:mm"}
_ROWS_MEASURED = 200
_MOST_COLUMNS_ON_A_PAGE = 16


def _style_heading(cell: SheetCell, numeric: bool = False) -> None:
    cell.font = Font(name="Calibri", size=11, bold=True, color="FFFFFF")
    cell.fill = PatternFill("solid", fgColor=INK)
    cell.alignment = Alignment(horizontal="right" if numeric else "left", vertical="center")


def fit_to_page_width(sheet: Worksheet) -> None:
    sheet.page_setup.orientation, sheet.page_setup.fitToPage, sheet.page_setup.fitToHeight = "landscape", True, 0


def write_cell(target: SheetCell, cell: Cell, column: Column, scale: float = 1.0) -> None:
    """Keep the cell's format, unless under it the value would be read back as something else."""
    value = file_value(cell, column)
    if isinstance(value, int | float) and not isinstance(value, bool):
        if column.unit == "%" and "%" in target.number_format:
            scale *= 100
        value = value / scale if scale != 1 else value
        put(target, value)
        if target.has_style and target.is_date:
            target.number_format = "General"
    else:
        put(target, value)
        if isinstance(value, datetime | time):
            target.number_format = _DATE_FORMATS[type(value)] + (":ss" if value.second else "")


def fill_sheet(book: Book, sheet: Worksheet, table: Table, every_column: bool = False) -> None:
    columns = range(len(table.headings))
    shown = [
        index for index in columns if (every_column and table.column(index).since == 1) or _is_wanted(table, index)
    ]
    rows = [(number, row) for number, row in enumerate(table.rows) if any(cell is not None for cell in row.cells)]
    for place, index in enumerate(shown, start=1):
        column, heading = table.column(index), book.cell(sheet, 1, place)
        put(heading, table.headings[index].name)
        _style_heading(heading, numeric=column.kind in (Kind.NUMBER, Kind.WHOLE, Kind.MOMENT))
        dimension = sheet.column_dimensions[get_column_letter(place)]
        dimension.width = _width(table, index)
        if column.kind in (Kind.ID, Kind.TEXT):
            dimension.number_format = "@"  # so that Excel keeps a typed 007
    numbers = book.numbers[sheet]
    for line, (number, row) in enumerate(rows, start=2):
        for place, index in enumerate(shown, start=1):
            if isinstance(cell := row.cells[index], float) and isfinite(cell):
                numbers.add(line, place, cell)
            elif cell is not None:
                target = book.cell(sheet, line, place)
                write_cell(target, cell, column := table.column(index, number))
                if column.kind in (Kind.ID, Kind.TEXT):
                    target.number_format = "@"
    sheet.row_dimensions[1].height = 21
    sheet.freeze_panes = "B2"
    sheet.print_title_rows = "1:1"
    if len(shown) <= _MOST_COLUMNS_ON_A_PAGE:
        fit_to_page_width(sheet)
    add_validation(sheet, table, shown, [number for number, _ in rows])


def _is_wanted(table: Table, index: int) -> bool:
    if index >= len(table.spec.columns) or table.is_used(index):
        return True
    column = table.column(index)
    on_flat_map = table.spec is NODES and table.is_used(NODES.index("X"))
    return column.core and not (on_flat_map and column.unit == "°")


def _width(table: Table, index: int) -> float:
    cells = (row.cells[index] for row in table.rows[:_ROWS_MEASURED])
    longest = max((len(str(cell)) for cell in cells if isinstance(cell, str | datetime)), default=0)
    least = {Kind.ID: 14, Kind.TEXT: 22, Kind.MOMENT: 17, Kind.ANY: 18, Kind.TICK: 7}.get(table.column(index).kind, 11)
    return min(50, max(least, longest + 3, len(table.headings[index].name) + 3))
