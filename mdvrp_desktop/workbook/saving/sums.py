"""Plain totals are added up again after an edit, because the reader knows a total without a label by its value."""

import re
from collections.abc import Iterable
from math import fsum, isfinite
from typing import cast

from openpyxl.cell.cell import Cell
from openpyxl.utils import range_boundaries
from openpyxl.worksheet.worksheet import Worksheet

from mdvrp_desktop.workbook.saving.book import Book, StoredValue, cells_of
from mdvrp_desktop.workbook.saving.moving import formula_text
from mdvrp_desktop.workbook.saving.numbers import number_text

_SUM = re.compile(r"=SUM\((\$?[A-Z]{1,3}\$?\d+:\$?[A-Z]{1,3}\$?\d+)\)")
_LARGEST_RANGE = 100_000


def add_up(book: Book, stale: Iterable[Cell]) -> None:
    """Store the value of each formula that is a SUM of one range whose values are all known."""
    for cell in sorted(stale, key=lambda cell: (cell.row, cell.column)):  # totals of totals come last
        if match := _SUM.fullmatch(formula_text(cell)):
            left, top, right, bottom = (edge or 1 for edge in range_boundaries(match[1]))
            rows, columns, sheet = range(top, bottom + 1), range(left, right + 1), cast(Worksheet, cell.parent)
            if 0 < len(rows) * len(columns) <= _LARGEST_RANGE:
                parts = [_addend(book, sheet, row, column) for row in rows for column in columns]
                if None not in parts and isfinite(sum(filter(None, parts))):
                    book.values[cell] = StoredValue("n", number_text(fsum(filter(None, parts))))


def _addend(book: Book, sheet: Worksheet, row: int, column: int) -> float | None:
    """None where it is not known. SUM passes over text, ticks and blanks."""
    if number := book.numbers[sheet].get(row, column):
        return number[1]
    cell = cells_of(sheet).get((row, column))
    if cell is None or cell.value is None or cell.data_type in ("s", "b"):
        return 0.0
    if cell.data_type == "f":
        stored = book.values.get(cell)
        return float(stored.text) if stored and stored.type == "n" else None
    return cell.value if isinstance(cell.value, int | float) else None
