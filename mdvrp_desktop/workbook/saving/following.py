"""Every formula of a workbook, in whichever part it stands, made to follow a move or a new name."""

from collections.abc import Collection, Iterable
from typing import NamedTuple
from xml.etree.ElementTree import Element

from mdvrp_desktop.workbook.saving import drawings
from mdvrp_desktop.workbook.saving.book import Book
from mdvrp_desktop.workbook.saving.markup import Budget, name_of
from mdvrp_desktop.workbook.saving.references import Change, Move, Rename
from mdvrp_desktop.workbook.saving.sheet import Sheet

FORMULA_TAGS = ("f", "formula", "formula1", "formula2", "calculatedColumnFormula", "totalsRowFormula")
_FORMULA_ATTRIBUTES = {
    "cfvo": ("val",),
    "hyperlink": ("location",),
    "controlPr": ("linkedCell", "listFillRange"),
    "formControlPr": ("fmlaLink", "fmlaRange", "fmlaGroup", "fmlaTxbx"),
    "sp": ("textlink",),
    "cameraTool": ("cellRange",),
    "parameter": ("cell",),
}
_SOURCES = ("worksheetSource", "rangeSet", "dataRef")  # these name a sheet and a range apart


def follow(book: Book, change: Change, done: Collection[Element] = ()) -> None:
    """`done` are elements whose formulas have followed already."""
    package = book.package
    for formula in book.formulas():
        package.budget.spend(0.1)
        formula.rewrite(change.formula(formula.text, formula.sheet.name))
    change = _Counted(change, package.budget)
    for name, scope in book.names.items():
        name.text = name.text and change.formula(name.text, scope.name if scope else "")
    for sheet in book.sheets:
        if not sheet.part:
            continue
        _follow_in([sheet.frame, *package.trees(sheet.part, "table", "ctrlProp", "drawing")], change, sheet.name, done)
        for drawing in package.targets(sheet.part, "drawing"):
            _follow_in(package.trees(drawing, "chart", "chartEx"), change, "", done)
        drawings.follow_in_controls(sheet, change)
    _follow_in(package.trees(book.part, "pivotCacheDefinition", "connections"), change, "", done)


def rename_sheet(book: Book, sheet: Sheet, name: str) -> None:
    follow(book, Rename(sheet.name, name))
    sheet.entry.set("name", name)


def drop_vacated(book: Book) -> None:
    """Excel takes the name of a sheet that is not there for that of another file, and asks for it."""
    for sheet in book.vacated:
        follow(book, Rename(sheet.name, None))
    book.drop_vacated()


class _Counted(NamedTuple):
    """The cells' formulas were counted when they were read. The others are counted here."""

    change: Change
    budget: Budget

    def formula(self, text: str, home: str) -> str:
        self.budget.spend_on(text)
        return self.change.formula(text, home)


def _follow_in(roots: Iterable[Element], change: _Counted, home: str, done: Collection[Element]) -> None:
    for element in (element for root in roots for element in root.iter() if element not in done):
        tag = name_of(element)
        change.budget.spend(0.05)
        # In a chart, a `sqref` holds a formula.
        if element.text and (tag in FORMULA_TAGS or (tag == "sqref" and not home)):
            element.text = change.formula(element.text, home)
        for name in _FORMULA_ATTRIBUTES.get(tag, ()):
            if text := element.get(name):
                element.set(name, change.formula(text, home))
        if tag in _SOURCES and not any(name.endswith(":id") for name in element.attrib):
            _follow_source(element, change.change, home)


def _follow_source(source: Element, change: Change, home: str) -> None:
    sheet = source.get("sheet", home).lower()
    if isinstance(change, Move) and sheet == change.sheet.lower() and (area := source.get("ref")):
        source.set("ref", change.area(area) or area)
    elif isinstance(change, Rename) and change.name and sheet == change.sheet.lower() and "sheet" in source.attrib:
        source.set("sheet", change.name)
