"""Plain totals are added up again after an edit, because the reader knows a total without a label by its value."""

import re
from collections.abc import Iterable
from math import fsum, isfinite

from mdvrp_desktop.workbook.saving.book import Book
from mdvrp_desktop.workbook.saving.formulas import Formula
from mdvrp_desktop.workbook.saving.references import area_of
from mdvrp_desktop.workbook.saving.sheet import Sheet

_SUM = re.compile(r"SUM\(([^()]*)\)")
_LARGEST_RANGE, _MOST_CELLS = 100_000, 1_000_000


def add_up(book: Book, stale: Iterable[Formula]) -> None:
    """Store the value of each formula that is a SUM of one range whose values are all known."""
    cells_left = _MOST_CELLS
    for formula in sorted(stale, key=lambda formula: (formula.row, formula.column)):  # totals of totals come last
        if (match := _SUM.fullmatch(formula.text)) and (area := area_of(match[1])):
            rows, columns = (range(low, high + 1) for low, high in (area.rows, area.columns))
            if (size := len(rows) * len(columns)) <= min(_LARGEST_RANGE, cells_left):
                cells_left -= size
                parts = [_addend(book, formula.sheet, row, column) for row in rows for column in columns]
                if None not in parts and isfinite(sum(map(abs, filter(None, parts)))):
                    formula.store(fsum(filter(None, parts)))


def _addend(book: Book, sheet: Sheet, row: int, column: int) -> float | None:
    """None where it is not known. SUM passes over text, ticks and blanks."""
    if isinstance(entry := sheet.entry_at(row, column), Formula):
        return value if isinstance(value := book.value_of(entry), float) else None
    kind, text = sheet.constant(row, column)
    if kind in ("s", "str", "inlineStr", "b") or not text:
        return 0.0
    try:
        return float(text)
    except ValueError:
        return None
