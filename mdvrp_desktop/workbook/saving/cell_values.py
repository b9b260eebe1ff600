"""A table's cell written into a sheet."""

from datetime import datetime, time
from functools import lru_cache

from openpyxl.styles.numbers import is_date_format
from openpyxl.utils.datetime import to_excel

from mdvrp_desktop.language import TURKISH
from mdvrp_desktop.tables.cells import file_value
from mdvrp_desktop.tables.columns import Column
from mdvrp_desktop.tables.table import Cell
from mdvrp_desktop.workbook.saving.book import Book
from mdvrp_desktop.workbook.saving.sheet import Sheet, Value
from mdvrp_desktop.workbook.text_cells import LONGEST_TEXT, escaped

_LONGEST_FORMAT = 255


def write_cell(
    book: Book, sheet: Sheet, place: tuple[int, int], cell: Cell, column: Column, language: str, scale: float = 1
) -> None:
    """Keep the cell's format, unless under it the value would be read back as something else."""
    value, style = file_value(cell, column, language), sheet.style(*place)
    if isinstance(value, datetime | time):
        day = "dd\\.mm\\.yyyy" if language == TURKISH else "yyyy-mm-dd"
        code = f"{day} hh:mm" if isinstance(value, datetime) else "hh:mm"
        style = book.styles.with_number_format(style, code + (":ss" if value.second else ""))
        sheet.write(*place, to_excel(value, book.epoch), style)  # type: ignore[no-untyped-call]
    elif isinstance(value, int | float) and not isinstance(value, bool):
        code = book.styles.number_format(style)
        if column.unit == "%" and "%" in code:
            scale *= 100
        if _shows_a_date(code):
            style = book.styles.with_number_format(style, "General")
        sheet.write(*place, value / scale if scale != 1 else value, style)
    else:
        write_value(sheet, place, value)


def write_value(sheet: Sheet, place: tuple[int, int], value: Value) -> None:
    sheet.write(*place, escaped(value[:LONGEST_TEXT]) if isinstance(value, str) else value, sheet.style(*place))


@lru_cache(maxsize=256)
def _shows_a_date(code: str) -> bool:
    return bool(is_date_format(code[:_LONGEST_FORMAT]))
