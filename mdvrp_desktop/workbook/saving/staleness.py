"""Which formulas' stored values an edit has put out of date."""

from collections import defaultdict
from collections.abc import Collection, Iterable

from mdvrp_desktop.workbook.saving.book import Book
from mdvrp_desktop.workbook.saving.excel_tables import tables_on
from mdvrp_desktop.workbook.saving.formulas import Formula
from mdvrp_desktop.workbook.saving.references import Area, Move, references
from mdvrp_desktop.workbook.saving.shuffle import holds_any

_READ_ANY_CELL = ("indirect", "offset")
_READ_THEIR_PLACE = ("row", "column")
_MOST_TESTS = 2_000_000

Place = tuple[str, int, int]
"""A sheet's name in lower case, a row and a column."""


def disturbed_by(book: Book, move: Move) -> set[Formula]:
    """The formulas over a range that is about to gain, lose or reorder lines."""
    sources = _Sources(book)

    def disturbed(formula: Formula) -> bool:
        return any(
            move.disturbs(source)
            if isinstance(source, Area)
            else source in _READ_ANY_CELL or (source in _READ_THEIR_PLACE and formula.sheet.name == move.sheet)
            for source in (*sources.of(formula), *filter(None, [formula.block]))
        )

    return set(filter(disturbed, book.formulas()))


def depending_on(
    book: Book, changed: Collection[Place], disturbed: Collection[Formula], replaced_sheets: Collection[str]
) -> set[Formula]:
    """The formulas that are disturbed, or read a changed cell or a replaced sheet, directly or through others."""
    if not (changed or disturbed or replaced_sheets) or not (formulas := list(book.formulas())):
        return set()
    sources, replaced = _Sources(book), {name.lower() for name in replaced_sheets}
    by_cell: dict[Place, list[Formula]] = defaultdict(list)
    by_range: dict[Area, list[Formula]] = defaultdict(list)
    found = [formula for formula in formulas if formula in disturbed]
    for formula in formulas:
        for source in sources.of(formula):
            if isinstance(source, str):
                found += [formula] * bool(changed and source in _READ_ANY_CELL)
            elif source.sheet in replaced:
                found.append(formula)
            elif source.corner == (source.rows[1], source.columns[1]) and ":" not in source.sheet:
                by_cell[source.sheet, *source.corner].append(formula)
            else:
                by_range[source].append(formula)
    stale, wave, tests = set[Formula](), list(changed), 0
    while wave or found:
        for place in wave:
            found += by_cell.pop(place, ())
        while found:
            if (formula := found.pop()) not in stale:
                stale.add(formula)
                for place in _filled_by(formula):
                    wave.append(place)
                    found += by_cell.pop(place, ())
        marks, wave = Marks(wave), []
        for area in [area for area in by_range if marks.touch(area)]:
            found += by_range.pop(area)
        if (tests := tests + len(by_range)) > _MOST_TESTS:
            return set(formulas)  # to calculate too much is safe
    return stale


def _filled_by(formula: Formula) -> list[Place]:
    sheet, name = formula.sheet, formula.sheet.name.lower()
    if (block := formula.block) is None or block.corner == (block.rows[1], block.columns[1]):
        return [(name, formula.row, formula.column)]
    rows = range(block.rows[0], block.rows[1] + 1)
    sheet.package.budget.spend(len(rows) / 20)
    places = [(name, row, column) for row in rows if row in sheet.rows for column in sheet.cells(row)]
    sheet.package.budget.spend(len(places) / 20)
    return [place for place in places if block.holds(*place[1:])]


class _Sources:
    """What formulas read, with defined names and Excel's tables turned into their ranges."""

    def __init__(self, book: Book) -> None:
        self._budget = book.package.budget
        self._tables = {sheet: list(tables_on(sheet)) for sheet in book.sheets}
        self._meanings: dict[str, list[Area | str]] = defaultdict(list)
        for name, scope in book.names.items():
            self._budget.spend_on(name.text or "")
            self._meanings[name.get("name", "").lower()] += references(name.text or "", scope.name if scope else "")
        for table in (table for tables in self._tables.values() for table in tables):
            self._meanings[table.name.lower()].append(table.area)

    def of(self, formula: Formula) -> set[Area | str]:
        waiting, found = list(references(formula.text, formula.sheet.name)), set()
        if "[" in formula.text:  # a column of the table that the cell stands in may be named alone
            waiting += [t.area for t in self._tables[formula.sheet] if t.area.holds(formula.row, formula.column)]
        while waiting:
            if (source := waiting.pop()) not in found:
                found.add(source)
                if isinstance(source, str) and source in self._meanings:
                    self._budget.spend(len(self._meanings[source]) / 20)
                    waiting += self._meanings[source]
        return found


class Marks:
    """A set of cells that is quick to test against a range."""

    def __init__(self, places: Iterable[Place]) -> None:
        self._rows: dict[str, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
        for sheet, row, column in sorted(places):
            self._rows[sheet][column].append(row)

    def touch(self, area: Area) -> bool:
        left, right = area.columns
        for columns in self._rows.values() if ":" in area.sheet else [self._rows[area.sheet]]:  # across sheets
            tried = range(left, right + 1) if right - left < len(columns) else columns
            if any(left <= at <= right and holds_any(columns.get(at, ()), area.rows) for at in tried):
                return True
        return False
