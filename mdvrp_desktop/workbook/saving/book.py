"""A package as a workbook: its sheets, names and styles."""

import posixpath
from collections.abc import Callable, Iterator
from datetime import datetime
from functools import cached_property
from itertools import count
from xml.etree.ElementTree import Element

from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH
from openpyxl.xml.constants import REL_NS, SHEET_MAIN_NS, STYLES_TYPE

from mdvrp_desktop.workbook.saving.blank import blank_package
from mdvrp_desktop.workbook.saving.formulas import Formula
from mdvrp_desktop.workbook.saving.markup import (
    append,
    child,
    children,
    descendants,
    ensure,
    is_on,
    link_id,
    prefix_of,
    whole,
)
from mdvrp_desktop.workbook.saving.package import Link, Package
from mdvrp_desktop.workbook.saving.sheet import Sheet
from mdvrp_desktop.workbook.saving.styles import Styles

_BEFORE_VIEWS = ("fileVersion", "fileSharing", "workbookPr", "AlternateContent", "revisionPtr", "workbookProtection")
_BEFORE_NAMES = ("sheets", "functionGroups", "externalReferences")
_STRICT = {
    SHEET_MAIN_NS: "http://purl.oclc.org/ooxml/spreadsheetml/main",
    REL_NS: "http://purl.oclc.org/ooxml/officeDocument/relationships",
}


class Book:
    def __init__(self, package: Package) -> None:
        self.package, self.part = package, package.workbook_part
        self.root = package.tree(self.part)
        links = {link.id: link for link in package.links(self.part) if link.is_part}
        self._listed: list[Sheet] = []
        for entry in children(child(self.root, "sheets"), "sheet"):
            link = links.get(link_id(entry))
            self._listed.append(Sheet(package, entry, link.target if link else "", link.kind if link else ""))
        self.vacated: list[Sheet] = []
        """Sheets that are to go, unless a new one of the same name takes their place."""
        by_index = dict(enumerate(self._listed))
        self.names: dict[Element, Sheet | None] = {
            name: by_index.get(whole(name.get("localSheetId"), -1))
            for name in children(child(self.root, "definedNames"), "definedName")
        }
        """Each defined name, and the sheet that it belongs to."""
        views = descendants(self.root, "workbookView")
        self._active = by_index.get(whole(views[0].get("activeTab")) if views else 0)
        self._first_order, self._added = list(self._listed), list[Sheet]()
        calculation, version = child(self.root, "calcPr"), child(self.root, "fileVersion")
        self._calculates_on_opening = calculation is not None and is_on(calculation.get("fullCalcOnLoad"))
        self._zeros_stand_in = self._calculates_on_opening and version is not None and version.get("lastEdited") == "4"

    @classmethod
    def empty(cls) -> "Book":
        book = cls(blank_package())
        book.vacated += book.sheets
        book.drop_vacated()
        return book

    @property
    def sheets(self) -> list[Sheet]:
        return [sheet for sheet in self._listed if sheet not in self.vacated]

    def sheet(self, name: str) -> Sheet | None:
        return next((sheet for sheet in self.sheets if sheet.name.lower() == name.lower()), None)

    def __getitem__(self, name: str) -> Sheet:
        return {sheet.name: sheet for sheet in self.sheets}[name]

    def free_name(self, name: str) -> str:
        """The name, numbered if a sheet has it."""
        names = (name if number == 1 else f"{name[:27]} {number}" for number in count(1))
        return next(name for name in names if self.sheet(name) is None)

    def formulas(self) -> Iterator[Formula]:
        for sheet in self.sheets:
            yield from sheet.formulas()

    def value_of(self, formula: Formula) -> float | str | bool | None:
        """XlsxWriter stores 0 for every formula, which is no value."""
        value = formula.value
        return None if self._zeros_stand_in and isinstance(value, float) and value == 0 else value

    @cached_property
    def epoch(self) -> datetime:
        settings = child(self.root, "workbookPr")
        return MAC_EPOCH if settings is not None and is_on(settings.get("date1904")) else WINDOWS_EPOCH

    def in_dialect(self, text: str) -> str:
        """A workbook saved as Strict Open XML has other namespaces."""
        if _STRICT[SHEET_MAIN_NS] in self.root.attrib.values():
            for usual, strict in _STRICT.items():
                text = text.replace(usual, strict)
        return text

    @cached_property
    def styles(self) -> Styles:
        if not self.package.targets(self.part, "styles"):
            empty = self.in_dialect(f'<styleSheet xmlns="{SHEET_MAIN_NS}"/>').encode()
            self._link("styles", self.package.add(self._beside("styles.xml"), empty, STYLES_TYPE))
        styles = Styles(self.package.tree(self.package.targets(self.part, "styles")[0]))
        if not styles.is_complete:
            styles.complete(Book(blank_package()).styles)
        return styles

    def add_sheet(self, name: str, content: bytes, content_type: str, before: Sheet | None = None) -> Sheet:
        """One that replaces a vacated sheet has its place, and stays hidden if that was."""
        part = self.package.add(self._beside("worksheets/sheet1.xml"), content, content_type)
        old = next((sheet for sheet in self.vacated if sheet.name.lower() == name.lower()), None)
        last_id = max((whole(sheet.entry.get("sheetId")) for sheet in self._listed), default=0)
        entry = Element(prefix_of(self.root) + "sheet", name=name, sheetId=str(last_id + 1))
        entry.attrib |= {key: value for key, value in old.entry.items() if key in ("sheetId", "state")} if old else {}
        if self.root.get("xmlns:r") != self.in_dialect(REL_NS):
            entry.set("xmlns:r", self.in_dialect(REL_NS))
        entry.set("r:id", self._link("worksheet", part))
        sheet, neighbour = Sheet(self.package, entry, part, "worksheet"), old or before
        self._listed.insert(self._listed.index(neighbour) if neighbour else len(self._listed), sheet)
        self._added.append(sheet)
        if old:
            self._active = sheet if self._active is old else self._active
            own = [key for key, scope in self.names.items() if scope is old and "_xlnm." not in key.get("name", "")]
            self.names |= dict.fromkeys(own, sheet)
            self._drop(old)
        return sheet

    def add_name(self, model: Element, scope: Sheet) -> None:
        name = Element(prefix_of(self.root) + "definedName", model.attrib)
        name.text, self.names[name] = model.text, scope

    def drop_vacated(self) -> None:
        for sheet in list(self.vacated):
            self._drop(sheet)

    def _drop(self, sheet: Sheet) -> None:
        self.vacated.remove(sheet)
        self._listed.remove(sheet)
        self.names = {name: scope for name, scope in self.names.items() if scope is not sheet}
        if sheet.part:
            self.package.remove(self.part, sheet.part)

    def calculate_on_opening(self) -> None:
        if not self._calculates_on_opening:
            ensure(self.root, "calcPr", after=(*_BEFORE_NAMES, "definedNames")).set("fullCalcOnLoad", "1")
            for version in children(self.root, "fileVersion"):
                if version.get("lastEdited") == "4":  # or true zeros would pass for XlsxWriter's
                    del version.attrib["lastEdited"]

    def to_bytes(self, on_progress: Callable[[float], None] = lambda share: None) -> bytes:
        kept = set(self._listed).intersection(self._first_order)
        if len(kept) < len(self._first_order) or any(sheet.touched for sheet in kept):
            for chain in self.package.targets(self.part, "calcChain"):  # a cache, which Excel makes again
                self.package.remove(self.part, chain)
        if self._listed != self._first_order:
            self._list_sheets()
        for sheet in self._listed:
            sheet.flush()
        return self.package.to_bytes(on_progress)

    def _list_sheets(self) -> None:
        ensure(self.root, "sheets")[:] = [sheet.entry for sheet in self._listed]
        places = {sheet: str(index) for index, sheet in enumerate(self._listed)}
        for name, scope in self.names.items():
            if scope:
                name.set("localSheetId", places[scope])
        (names := ensure(self.root, "definedNames", after=_BEFORE_NAMES))[:] = list(self.names)
        if not self.names:
            self.root.remove(names)
        visible = [sheet for sheet in self._listed if sheet.entry.get("state", "visible") == "visible"]
        active = self._active if self._active in visible else (visible or self._listed)[0]
        assert active is not None
        active.entry.attrib.pop("state", None)
        views = ensure(self.root, "bookViews", after=_BEFORE_VIEWS)
        for view in children(views, "workbookView") or [append(views, "workbookView")]:
            view.set("activeTab", places[active])
            if whole(view.get("firstSheet")) > int(places[active]):
                view.set("firstSheet", "0")
        ids = {sheet.entry.get("sheetId") for sheet in self._listed}
        for view in descendants(self.root, "customWorkbookView"):
            if view.get("activeSheetId") not in ids:
                view.set("activeSheetId", active.entry.get("sheetId", "1"))
        for sheet in self._added:  # Excel types into every selected sheet at once
            for view in descendants(sheet.frame, "sheetView"):
                view.set("tabSelected", str(int(sheet is active)))

    def _beside(self, name: str) -> str:
        return posixpath.join(posixpath.dirname(self.part), name)

    def _link(self, kind: str, part: str) -> str:
        return self.package.link(self.part, Link("", self.in_dialect(f"{REL_NS}/{kind}"), part, True))
