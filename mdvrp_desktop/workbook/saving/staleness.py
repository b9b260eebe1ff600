"""Which formulas' stored values an edit has put out of date."""

from bisect import bisect_left, insort
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import cast

from openpyxl.cell.cell import Cell
from openpyxl.utils import range_boundaries
from openpyxl.worksheet.worksheet import Worksheet

from mdvrp_desktop.workbook.saving.book import Book
from mdvrp_desktop.workbook.saving.moving import formula_text
from mdvrp_desktop.workbook.saving.references import Area, Move, references

_READ_ANY_CELL = ("indirect", "offset")
_READ_THEIR_PLACE = ("row", "column")


def disturbed_by(book: Book, move: Move) -> set[Cell]:
    """The formulas over a range that is about to gain, lose or reorder lines."""

    def disturbed(cell: Cell) -> bool:
        return any(
            move.disturbs(source)
            if isinstance(source, Area)
            else source in _READ_ANY_CELL or (source in _READ_THEIR_PLACE and cell.parent.title == move.sheet)
            for source in _sources(book, cell)
        )

    return set(filter(disturbed, book.formulas()))


def depending_on(book: Book, changed: Iterable[Cell], replaced_sheets: Iterable[str] = ()) -> set[Cell]:
    """The formulas that are among the changed cells or read one, directly or through other formulas."""
    waiting = {cell: list(_sources(book, cell)) for cell in book.formulas()}
    if not waiting:
        return set()
    changed = set(changed)
    marks = _Marks(changed, replaced_sheets)
    stale = {cell for cell in changed if waiting.pop(cell, None) is not None}
    found = True
    while found:
        found = False
        for cell, sources in list(waiting.items()):
            if any(marks.touch(s) if isinstance(s, Area) else changed and s in _READ_ANY_CELL for s in sources):
                del waiting[cell]
                stale.add(cell)
                marks.add(cell)
                found = True
    return stale


def _sources(book: Book, cell: Cell) -> Iterator[Area | str]:
    """What a formula reads, with defined names and Excel's tables turned into their ranges."""
    sheet, seen, formulas = cast(Worksheet, cell.parent), set(), [formula_text(cell)]
    if "[" in formulas[0]:  # a column of the table that the cell stands in may be named alone
        formulas += [table.ref for table in sheet.tables.values() if _holds(table.ref, cell)]
    while formulas:
        for source in references(formulas.pop(), sheet.title):
            yield source
            if isinstance(source, str) and source not in seen:
                seen.add(source)
                for names in (sheet.defined_names, book.workbook.defined_names):
                    formulas += [name.value or "" for key, name in names.items() if key.lower() == source]
                for other in book.workbook.worksheets:
                    tables = (table for table in other.tables.values() if table.displayName.lower() == source)
                    yield from (area for table in tables for area in references(table.ref, other.title))


def _holds(area: str, cell: Cell) -> bool:
    left, top, right, bottom = (edge or 1 for edge in range_boundaries(area))
    return left <= cell.column <= right and top <= cell.row <= bottom


class _Marks:
    """A set of cells that is quick to test against a range."""

    def __init__(self, cells: Iterable[Cell], sheets: Iterable[str]) -> None:
        self._sheets = {name.lower() for name in sheets}
        self._rows: dict[str, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
        for cell in cells:
            self.add(cell)

    def add(self, cell: Cell) -> None:
        insort(self._rows[cell.parent.title.lower()][cell.column], cell.row)

    def touch(self, area: Area) -> bool:
        if area.sheet in self._sheets:
            return True
        (top, bottom), (left, right) = area.rows, area.columns
        sheets = self._rows.values() if ":" in area.sheet else [self._rows[area.sheet]]  # a range across sheets
        return any(
            left <= column <= right and (index := bisect_left(rows, top)) < len(rows) and rows[index] <= bottom
            for columns in sheets
            for column, rows in columns.items()
        )
