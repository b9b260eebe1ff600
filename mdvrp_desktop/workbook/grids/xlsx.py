"""Surveys an .xlsx file: calamine gives errors and formulas without a value as blanks, and tells no formats.

Parsing a million cells a second time takes seconds, so a sheet is surveyed only where that could find something.
"""

import posixpath
import re
from collections.abc import Mapping
from datetime import date
from itertools import chain

from mdvrp_desktop.workbook.grids.grid import Raw, Survey
from mdvrp_desktop.workbook.grids.markup import Done, OnPiece, Walker
from mdvrp_desktop.workbook.grids.number_formats import Styles
from mdvrp_desktop.workbook.grids.refusals import check_sheet_count
from mdvrp_desktop.workbook.grids.xlsx_sheet import SheetWalker

WORKBOOK_PART = "xl/workbook.xml"
_LINKS_PART, _STYLES_PART = "xl/_rels/workbook.xml.rels", "xl/styles.xml"
_LAST_YEAR_OF_DURATIONS = 1904


class XlsxSurveyor:
    def __init__(self, parts: Mapping[str, bytes], on_piece: OnPiece) -> None:
        self._parts, self._on_piece = parts, on_piece
        book, styles = _BookWalker(), _StylesWalker()
        book.walk(parts[WORKBOOK_PART], on_piece)
        links = _LinksWalker()
        links.walk(parts[_LINKS_PART], on_piece)
        styles.walk(parts.get(_STYLES_PART, b"<styleSheet/>"), on_piece)
        self._sheet_parts = [_part_name(links.targets[link]) for link in book.links]
        if len(set(self._sheet_parts)) < len(self._sheet_parts):
            raise ValueError("two sheets share their cells")
        self._styles = Styles.of(styles.formats, styles.codes)
        self._zeros_stand_in = book.is_by_xlsxwriter and book.asks_to_calculate

    def survey_all(self) -> tuple[list[Survey], dict[str, bytes]]:
        """Each sheet's survey, and the sheets' parts cut down to their cells."""
        surveys, parts = [], {}
        for name in self._sheet_parts:
            walker, xml = self._walked(name)
            surveys.append(walker.survey)
            parts[name] = walker.cells_alone(xml)
        return surveys, parts

    def survey(self, number: int, rows: list[list[Raw]]) -> Survey:
        """For a sheet that calamine has read as these rows, with its merges."""
        name = self._sheet_parts[number]
        if self._is_plain(self._parts.get(name, b""), rows):
            return Survey()
        survey = self._walked(name)[0].survey
        survey.merges.clear()
        return survey

    def _walked(self, name: str) -> tuple[SheetWalker, bytes]:
        walker, xml = SheetWalker(self._styles, self._zeros_stand_in), self._parts.get(name, b"<worksheet/>")
        walker.walk(xml, self._on_piece)
        return walker, xml

    def _is_plain(self, xml: bytes, rows: list[list[Raw]]) -> bool:
        """Whether the rows are sure to be the whole truth. A search that matches too much costs only time."""
        filled = sum(len(row) - row.count("") for row in rows)
        at_most_with_content = xml.count(b"/c>") + xml.count(b":c>") + len(re.findall(rb"c\s+>", xml))
        if at_most_with_content != filled or not filled:
            return False
        if self._zeros_stand_in and (re.search(rb"<f[\s/>]", xml) or re.search(rb":f[\s/>]", xml)):
            return False
        if self._styles.percents:
            used = {b"0", *re.findall(rb"""s\s*=\s*["']([^"']{0,12})""", xml)}
            if any(b"&" in style or (style.isdigit() and int(style) in self._styles.percents) for style in used):
                return False
        return not self._styles.clocks or not any(
            isinstance(raw, date) and raw.year <= _LAST_YEAR_OF_DURATIONS for raw in chain.from_iterable(rows)
        )


def _part_name(target: str) -> str:
    folder = "/" if target.lower().startswith("xl/") else "/xl"
    return posixpath.normpath(posixpath.join(folder, target.lower())).lstrip("/")


class _BookWalker(Walker):
    """XlsxWriter stores 0 for every formula, and asks Excel to calculate on opening."""

    def __init__(self) -> None:
        super().__init__()
        self.links: list[str] = []
        self.is_by_xlsxwriter = self.asks_to_calculate = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "sheet":
            self.links += [value for key, value in attributes.items() if key.endswith(":id")][:1]
            check_sheet_count(len(self.links))
        elif tag == "fileVersion":
            self.is_by_xlsxwriter = attributes.get("lastEdited") == "4"
        elif tag == "calcPr":
            self.asks_to_calculate = attributes.get("fullCalcOnLoad") == "1"


class _LinksWalker(Walker):
    def __init__(self) -> None:
        super().__init__()
        self.targets: dict[str, str] = {}

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "Relationship":
            self.targets[attributes.get("Id", "")] = attributes.get("Target", "")


class _StylesWalker(Walker):
    def __init__(self) -> None:
        super().__init__()
        self.formats: list[int] = []
        self.codes: dict[int, str] = {}
        self._list = ""

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in ("numFmts", "cellXfs"):
            self._list = tag
        elif tag == "numFmt" and self._list == "numFmts":
            self.codes[int(attributes.get("numFmtId", -1))] = attributes.get("formatCode", "")
        elif tag == "xf" and self._list == "cellXfs":
            self.formats.append(int(attributes.get("numFmtId", 0)))

    def end(self, tag: str) -> None:
        if tag == "cellXfs":
            raise Done
        if tag == "numFmts":
            self._list = ""
