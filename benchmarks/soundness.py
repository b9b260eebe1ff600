"""Faults for which Excel offers to repair a workbook, and parts that a save has lost. Shares no code with the saver."""

import posixpath
import re
from collections import Counter
from collections.abc import Iterator
from io import BytesIO
from itertools import combinations, pairwise
from urllib.parse import unquote
from xml.etree.ElementTree import Element, ParseError, fromstring
from zipfile import ZipFile

from openpyxl.utils import coordinate_to_tuple
from openpyxl.worksheet.cell_range import CellRange

ORDERS = {
    "workbook": "fileVersion workbookPr workbookProtection bookViews sheets externalReferences definedNames calcPr "
    "oleSize customWorkbookViews pivotCaches extLst",
    "worksheet": "sheetPr dimension sheetViews sheetFormatPr cols sheetData sheetProtection autoFilter sortState "
    "mergeCells conditionalFormatting dataValidations hyperlinks pageMargins pageSetup rowBreaks drawing "
    "legacyDrawing tableParts extLst",
    "styleSheet": "numFmts fonts fills borders cellStyleXfs cellXfs cellStyles dxfs tableStyles colors extLst",
    "table": "autoFilter sortState tableColumns tableStyleInfo extLst",
    "c": "f v is",
}
LISTS = {"cols", "mergeCells", "hyperlinks", "dataValidations", "sheets", "tableColumns", "sparklines", "ext"}
REMADE = re.compile(r"calcchain|_xmlsignatures|\.rels$")


class Parts:
    def __init__(self, content: bytes) -> None:
        with ZipFile(BytesIO(content)) as archive:
            self.names = [name.replace("\\", "/").lower() for name in archive.namelist() if not name.endswith("/")]
            self.content = {name.replace("\\", "/").lower(): archive.read(name) for name in archive.namelist()}
        self.trees: dict[str, Element | None] = {}
        for name in self.names:
            if name.endswith((".xml", ".rels")):
                try:
                    self.trees[name] = fromstring(self.content[name])
                except (ParseError, ValueError):
                    self.trees[name] = None
        types = self.trees["[content_types].xml"]
        self.types = {(e.get("PartName") or e.get("Extension")).lower(): e.get("ContentType") for e in types}

    def type_of(self, name: str) -> str | None:
        return self.types.get(f"/{name}") or self.types.get(name.rpartition(".")[2])

    def links(self, name: str) -> dict[str, str | None]:
        """The target part of each ID; None for one outside the file."""
        folder, file = posixpath.split(name)
        listing = self.trees.get(posixpath.join(folder, "_rels", f"{file}.rels"))
        return {
            link.get("Id"): None
            if link.get("TargetMode") == "External" or link.get("Target").startswith("#")
            else posixpath.normpath(posixpath.join("/", folder, unquote(link.get("Target")))).lstrip("/").lower()
            for link in ([] if listing is None else listing)
        }

    def of_kind(self, tag: str) -> dict[str, Element]:
        return {name: tree for name, tree in self.trees.items() if tree is not None and local(tree) == tag}


def new_faults(saved: bytes, original: bytes) -> list[str]:
    after, before = Parts(saved), Parts(original)
    kinds = [Counter(p.type_of(name) for name in p.names if not REMADE.search(name)) for p in (before, after)]
    return [*sorted(set(faults(after)) - set(faults(before))), *(f"lost: {kind}" for kind in kinds[0] - kinds[1])]


def local(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def faults(parts: Parts) -> Iterator[str]:
    yield from (f"{name} is doubled" for name, times in Counter(parts.names).items() if times > 1)
    for name in ("", *parts.names):
        links, tree = parts.links(name), parts.trees.get(name)
        yield from (f"{name} needs {part}" for part in links.values() if part and part not in parts.content)
        if name and name != "[content_types].xml" and not parts.type_of(name):
            yield f"{name} has no type"
        if tree is not None:
            yield from (f"{name}: {fault}" for fault in _element_faults(tree, links))
        elif name in parts.trees:
            yield f"{name} is not XML"
    for book in parts.of_kind("workbook").values():
        yield from _book_faults(book)
    styles = max((len(tree.findall("{*}cellXfs/*")) for tree in parts.of_kind("styleSheet").values()), default=1)
    for name, sheet in parts.of_kind("worksheet").items():
        yield from (f"{name}: {fault}" for fault in _sheet_faults(sheet, styles))
        tables = [tree for part, tree in parts.of_kind("table").items() if part in parts.links(name).values()]
        yield from (f"{name}: {fault}" for table in tables for fault in _table_faults(table, sheet, parts))
        yield from (f"{name}: tables overlap" for _ in _overlaps(tables))


def _element_faults(tree: Element, links: dict[str, str | None]) -> Iterator[str]:
    for element in tree.iter():
        tag = local(element)
        if any(key.endswith("relationships}id") and id_ and id_ not in links for key, id_ in element.items()):
            yield f"{tag} has lost its link"
        if tag in LISTS and not len(element) and "cx" not in element.attrib:
            yield f"{tag} is empty"
        if tag in LISTS and element.get("count", str(len(element))) != str(len(element)):
            yield f"{tag} is miscounted"
        if order := ORDERS.get(tag, "").split():
            places = [order.index(local(child)) for child in element if local(child) in order]
            yield from [f"{tag} is out of order"] * (places != sorted(places))
        if tag == "autoFilter" and element.get("ref"):
            width = CellRange(element.get("ref")).size["columns"]
            if any(int(column.get("colId")) not in range(width) for column in element.iterfind("{*}filterColumn")):
                yield "a filter's criterion is outside it"


def _book_faults(book: Element) -> Iterator[str]:
    sheets, names = book.findall("{*}sheets/*"), book.findall("{*}definedNames/*")
    for key in ("name", "sheetId"):
        if len({sheet.get(key).lower() for sheet in sheets}) < len(sheets):
            yield f"two sheets share a {key}"
    if len({(name.get("name").lower(), name.get("localSheetId")) for name in names}) < len(names):
        yield "a name is defined twice"
    if any(int(e.get(key, 0)) >= len(sheets) for e in book.iter() for key in ("localSheetId", "activeTab")):
        yield "a sheet that is not there is named"


def _sheet_faults(sheet: Element, styles: int) -> Iterator[str]:
    cells = sheet.findall("{*}sheetData/{*}row/{*}c")
    places = [coordinate_to_tuple(cell.get("r")) for cell in cells if cell.get("r")]
    if any(first >= second for first, second in pairwise(places)):
        yield "cells are out of order"
    if any(int(cell.get("s", 0)) >= max(1, styles) for cell in cells):
        yield "a cell's format is not there"
    formulas = [(cell, formula) for cell in cells for formula in cell.iterfind("{*}f")]
    shared = [formula for _, formula in formulas if formula.get("t") == "shared"]
    if {formula.get("si") for formula in shared} != {formula.get("si") for formula in shared if formula.text}:
        yield "a shared formula has lost its text"
    if any(f.get("t") == "array" and f.get("ref").partition(":")[0] != cell.get("r") for cell, f in formulas):
        yield "an array formula is not in its corner"
    runs = [(int(run.get("min")), int(run.get("max"))) for run in sheet.iterfind("{*}cols/*")]
    if any(first[1] >= second[0] for first, second in pairwise(runs)):
        yield "columns overlap"
    yield from ("merges overlap" for _ in _overlaps(sheet.findall("{*}mergeCells/*")[:300]))


def _overlaps(elements: list[Element]) -> list[object]:
    areas = [CellRange(element.get("ref")) for element in elements]
    return [pair for pair in combinations(areas, 2) if not pair[0].isdisjoint(pair[1])]


def _table_faults(table: Element, sheet: Element, parts: Parts) -> Iterator[str]:
    area, columns = CellRange(table.get("ref")), table.findall("{*}tableColumns/*")
    names = [_plain(column.get("name")) for column in columns]
    if not len({name.lower() for name in names}) == len({c.get("id") for c in columns}) == area.size["columns"]:
        yield "a table's columns do not fill it"
    if table.get("headerRowCount") != "0":
        texts = [text for tree in parts.of_kind("sst").values() for text in tree]
        cells = {coordinate_to_tuple(cell.get("r")): cell for cell in sheet.iterfind(".//{*}c[@r]")}
        headings = [cells.get((area.min_row, column)) for column in range(area.min_col, area.max_col + 1)]
        if area.size["rows"] < 2 or names != [_text(cell, texts) for cell in headings]:
            yield "a table disagrees with its headings"


def _text(cell: Element | None, texts: list[Element]) -> str:
    if cell is None:
        return ""
    holder = texts[int(cell.findtext("{*}v"))] if cell.get("t") == "s" else cell
    return _plain("".join(run.text or "" for run in holder.iterfind(".//{*}t")) or cell.findtext("{*}v", ""))


def _plain(text: str) -> str:
    return re.sub("_x([0-9A-Fa-f]{4})_", lambda match: chr(int(match[1], 16)), text)
