"""Move a sheet's rows and columns as a spreadsheet would, with everything that refers to them."""

from collections.abc import Callable
from itertools import groupby
from xml.etree.ElementTree import Element

from openpyxl.xml.constants import MAX_COLUMN

from mdvrp_desktop.workbook.saving.book import Book
from mdvrp_desktop.workbook.saving.drawings import move_drawings
from mdvrp_desktop.workbook.saving.filters import move_filter, move_sort
from mdvrp_desktop.workbook.saving.following import FORMULA_TAGS, follow
from mdvrp_desktop.workbook.saving.markup import (
    append,
    child,
    children,
    descendants,
    ensure,
    link_id,
    name_of,
    recount,
    whole,
)
from mdvrp_desktop.workbook.saving.references import Area, Move, area_of
from mdvrp_desktop.workbook.saving.sheet import Sheet
from mdvrp_desktop.workbook.saving.shuffle import Shuffle

_PLACES = {
    "hyperlink": "ref",
    "comment": "ref",
    "threadedComment": "ref",
    "cellWatch": "r",
    "cellSmartTags": "r",
    "inputCells": "r",
    "singleXmlCell": "r",
}
_NEVER_EMPTY = {
    *("mergeCells", "hyperlinks", "dataValidations", "conditionalFormattings", "protectedRanges", "ignoredErrors"),
    *("cellWatches", "smartTags", "scenario", "scenarios", "sparklines", "sparklineGroups", "ext", "extLst"),
}
_BEFORE_COLUMNS = ("sheetPr", "dimension", "sheetViews", "sheetFormatPr")
_NEW_WIDTH = "16"


def apply_move(book: Book, sheet: Sheet, move: Move) -> None:
    """Excel's own tables are left to `excel_tables`, which needs the new headings."""
    package, mover = book.package, _Mover(sheet, move)
    sheet.move_cells(move)
    kinds = ("comments", "threadedComment", "namedSheetView", "tableSingleCells")
    for root in (sheet.frame, *package.trees(sheet.part, *kinds)):
        prune(root, mover.keeps)
    package.unlink(sheet.part, *mover.lost_links - {link_id(element) for element in sheet.frame.iter()})
    for table in package.trees(sheet.part, "table"):
        if (old := area_of(table.get("ref"))) and (new := area_of(move.area(str(old)))):
            mover.move_rule(descendants(table, "calculatedColumnFormula"), _body(old), _body(new))
    for pivot in package.trees(sheet.part, "pivotTable"):
        for location in children(pivot, "location"):
            location.set("ref", move.area(area := location.get("ref", "")) or area)
    for cells in package.trees(book.part, "volatileDependencies"):
        for cell in descendants(cells, "tr"):
            if cell.get("s") == sheet.entry.get("sheetId"):
                cell.set("r", move.area(area := cell.get("r", "")) or area)
    if not move.columns.idle:
        _move_columns(sheet, move.columns)
    move_drawings(sheet, move)
    follow(book, move, mover.done)


def prune(parent: Element, keeps: Callable[[Element], bool]) -> bool:
    """Remove what `keeps` rejects, and each list that must not then be empty. False if `parent` itself is to go."""
    kept = [element for element in parent if keeps(element) and prune(element, keeps)]
    if len(kept) == len(parent):
        return True
    parent[:] = kept
    recount(parent)
    if name_of(parent) == "sparklineGroup":
        return child(parent, "sparklines") is not None
    return bool(kept) or name_of(parent) not in _NEVER_EMPTY


class _Mover:
    def __init__(self, sheet: Sheet, move: Move) -> None:
        self._sheet, self._move = sheet, move
        self.done: set[Element] = set()
        self.lost_links: set[str] = set()

    def keeps(self, element: Element) -> bool:
        """Move the element's ranges, and tell whether any is left."""
        tag, move = name_of(element), self._move
        if tag in _PLACES:
            if area := move.area(element.get(_PLACES[tag], "")):
                element.set(_PLACES[tag], area)
            elif area is None:
                self.lost_links.add(link_id(element))
            return area is not None
        if tag == "mergeCell":
            return self._move_merge(element)
        if tag in ("autoFilter", "nsvFilter"):
            return move_filter(self._sheet, element, move)
        if tag == "sortState":
            return move_sort(element, move)
        if tag in ("rowBreaks", "colBreaks"):
            _move_breaks(element, move.rows if tag == "rowBreaks" else move.columns)
        if tag == "sortRule":
            for condition in descendants(element, "sortCondition"):
                condition.set("ref", move.area(area := condition.get("ref", "")) or area)
        return tag in ("selection", "scenarios") or self._move_areas(element)

    def _move_merge(self, merge: Element) -> bool:
        """A merge down rows that are sorted would hide their cells, so it is undone."""
        if (old := area_of(merge.get("ref"))) is None:
            return True
        new = area_of(self._move.area(str(old)))
        if new is None or ":" not in str(new) or self._move.rows.scatters(old.rows):
            return False
        merge.set("ref", str(new))
        return True

    def _move_areas(self, element: Element) -> bool:
        """The kinds that came with Excel 2010 have their ranges in a child, and the older ones in an attribute."""
        holder = child(element, "sqref")
        old = (element.get("sqref", "") if holder is None else holder.text or "").split()
        if not old:
            return True
        self._sheet.package.budget.spend(len(old))
        is_rule = name_of(element) in ("conditionalFormatting", "dataValidation")
        new = [moved for area in old if (moved := self._move.area(area, grow=is_rule))]
        if holder is None:
            element.set("sqref", " ".join(new))
        else:
            holder.text = " ".join(new)
        if is_rule and (before := _bounds(old)) and (after := _bounds(new)):
            self.move_rule(descendants(element, *FORMULA_TAGS), before, after)
        return bool(new)

    def move_rule(self, formulas: list[Element], old: Area, new: Area) -> None:
        for formula in formulas:
            if formula.text:
                self._sheet.package.budget.spend_on(formula.text)
                formula.text = self._move.rule(formula.text, old, new)
        self.done.update(formulas)


def _bounds(texts: list[str]) -> Area | None:
    areas = [area for text in texts if (area := area_of(text))]
    rows, columns = [row for area in areas for row in area.rows], [line for area in areas for line in area.columns]
    return Area("", (min(rows), max(rows)), (min(columns), max(columns))) if areas else None


def _body(table: Area) -> Area:
    """From a table's first row under its header. Its column's formula names other columns one by one."""
    return Area("", (table.rows[0] + 1, table.rows[1] + 1), (0, 0))


def _move_breaks(breaks: Element, shuffle: Shuffle) -> None:
    moved = {shuffle.near(whole(entry.get("id")) + 1) - 1: entry for entry in breaks}
    for line, entry in moved.items():
        entry.set("id", str(line))
    breaks[:] = moved.values()
    recount(breaks)
    if "manualBreakCount" in breaks.attrib:
        breaks.set("manualBreakCount", str(sum("man" in entry.attrib for entry in breaks)))


def _move_columns(sheet: Sheet, shuffle: Shuffle) -> None:
    old = sheet.column_looks
    looks = {new: look for column, look in old.items() if (new := shuffle.line(column)) and new <= MAX_COLUMN}
    if MAX_COLUMN in old:
        looks |= dict.fromkeys(range(max(looks, default=MAX_COLUMN) + 1, MAX_COLUMN + 1), old[MAX_COLUMN])
    for column in shuffle.added:
        style = {name: value for name, value in looks.get(column - 1, {}).items() if name == "style"}
        looks[column] = {"width": _NEW_WIDTH, "customWidth": "1", **style}
    sheet.column_looks = looks
    for extra in children(sheet.frame, "cols"):
        sheet.frame.remove(extra)
    if looks:
        runs = ensure(sheet.frame, "cols", after=_BEFORE_COLUMNS)
        for (_, look), run in groupby(enumerate(sorted(looks)), lambda pair: (pair[1] - pair[0], looks[pair[1]])):
            columns = [column for _, column in run]
            append(runs, "col", min=str(columns[0]), max=str(columns[-1]), **look)
