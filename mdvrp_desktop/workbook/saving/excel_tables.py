"""Excel's own tables (Format as Table). Excel calls a file damaged where one disagrees with its cells."""

import re

from openpyxl.utils import get_column_letter, range_boundaries
from openpyxl.worksheet.table import Table, TableColumn
from openpyxl.worksheet.worksheet import Worksheet

from mdvrp_desktop.workbook.saving.book import Book
from mdvrp_desktop.workbook.saving.references import BROKEN, Move


def move_table(book: Book, sheet: Worksheet, table: Table, move: Move) -> None:
    """New columns are named by `name_table_columns`, once their headings are written."""
    left = range_boundaries(table.ref)[0] or 1
    places = [move.columns.line(left + offset) for offset in range(len(table.tableColumns))]
    columns = dict(zip(places, table.tableColumns, strict=True))
    for place, column in zip(places, table.tableColumns, strict=True):
        if place is None:
            _rename_column(book, sheet, table, column.name, None)
    left, top, right, bottom = (edge or 1 for edge in range_boundaries(move.area(table.ref) or table.ref))
    totals = table.totalsRowCount or 0
    bottom = max(bottom, top + 1 + totals)  # a table has at least one row under its header
    start, end = f"{get_column_letter(left)}{top}", get_column_letter(right)
    table.ref, table.sortState = f"{start}:{end}{bottom}", None
    if table.autoFilter:
        table.autoFilter.ref, table.autoFilter.sortState = f"{start}:{end}{bottom - totals}", None
        table.autoFilter.filterColumn = table.autoFilter.filterColumn if move.columns.idle else []
    free_id = max(column.id for column in table.tableColumns) + 1
    table.tableColumns = [columns.get(i) or TableColumn(id=free_id + i, name="") for i in range(left, right + 1)]


def name_table_columns(book: Book, sheet: Worksheet) -> None:
    for table in sheet.tables.values():
        left, top, _, _ = (edge or 1 for edge in range_boundaries(table.ref))
        for offset, column in enumerate(table.tableColumns if table.headerRowCount != 0 else ()):
            header = book.cell(sheet, top, left + offset)
            if not isinstance(header.value, str):
                header.value = str(header.value or f"Column{column.id}")
            name = str(header.value).replace("\n", "_x000a_")
            if column.name and column.name != name:
                _rename_column(book, sheet, table, column.name, name)
            column.name = name


def _rename_column(book: Book, sheet: Worksheet, table: Table, old: str, new: str | None) -> None:
    """In formulas such as SUM(Orders[Tile]). With no new name the column is gone, and they are broken."""
    mention = re.compile(re.escape(_bracketed(old)), re.IGNORECASE)

    def renamed(formula: str) -> str:
        if new is not None:
            return mention.sub(lambda _: _bracketed(new), formula)
        return BROKEN if mention.search(formula) else formula

    for cell in book.formulas():
        if isinstance(text := cell.value, str) and (cell.parent is sheet or f"{table.displayName}[" in text):
            cell.value = "=" + renamed(text[1:])
    for column in table.tableColumns:
        for formula in filter(None, (column.calculatedColumnFormula, column.totalsRowFormula)):
            formula.attr_text = renamed(formula.attr_text or "")


def _bracketed(name: str) -> str:
    return "[" + re.sub(r"[\[\]#']", r"'\g<0>", name) + "]"
