"""Lays headings, sentences and tables down a worksheet, formatted and set up to print one page wide."""

import re
import textwrap
from collections.abc import Sequence
from datetime import datetime
from math import isinf
from typing import Any, Literal

from openpyxl import Workbook
from openpyxl.styles import Alignment, Border, Font, NamedStyle, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from mdvrp_desktop.domain.entities import Settings
from mdvrp_desktop.language import TURKISH, language, tr
from mdvrp_desktop.reports.days import date_of
from mdvrp_desktop.reports.table import Column, Kind, Row, Table, Value, cell_text, clock_time
from mdvrp_desktop.workbook.text_cells import put

Look = Literal[
    "title", "subtitle", "section", "warning", "note", "heading", "cell", "open cell", "bold", "open bold", "total"
]

_INK, _GREY, _TINT = "1F3A5F", "595959", "EAF0F7"
_RULE = Border(bottom=Side("thin", color="C8CED6"))


def _font(size: float = 10, bold: bool = False, colour: str = "000000") -> Font:
    return Font(name="Calibri", size=size, bold=bold, color=colour)


_LOOKS: dict[Look, dict[str, Any]] = {
    "title": {"font": _font(16, True, _INK)},
    "subtitle": {"font": _font(colour=_GREY)},
    "section": {"font": _font(12, True, _INK)},
    "warning": {"font": _font(10, True, "9C0006"), "fill": PatternFill("solid", fgColor="FFE5E3")},
    "note": {"font": _font()},
    "heading": {"font": _font(10, True, "FFFFFF"), "fill": PatternFill("solid", fgColor=_INK)},
    "cell": {"font": _font(), "border": _RULE},
    "open cell": {"font": _font()},
    "bold": {"font": _font(bold=True), "border": _RULE},
    "open bold": {"font": _font(bold=True)},
    "total": {"font": _font(bold=True), "fill": PatternFill("solid", fgColor=_TINT), "border": _RULE},
}
_FORMATS = {
    "text": "General",
    "whole": "#,##0",
    "fraction": "#,##0.0##",
    "km": "#,##0.0",
    "money": "#,##0.00",
    "share": "0%",
    "clock": "ddd dd mmm hh:mm",
    "duration": "[h]:mm",
    "day": "ddd dd mmm",
}
_TURKISH_FORMATS = {"share": "%0", "clock": "[$-41F]ddd d mmm hh:mm", "day": "[$-41F]ddd d mmm"}
"""41F names the days and months in Turkish on any PC. The separators in numbers are always the PC's own."""
_LONGEST_NAME = 31
_NARROWEST, _WIDEST = 8, 38
_PAGE_WIDTH = 95  # in characters, like the columns
_PADDING = 3
_LINE_POINTS = 14
_MOST_LINES = 28  # Excel clips a row at 409 points


class SheetWriter:
    def __init__(self, book: Workbook, name: str, settings: Settings) -> None:
        self.sheet: Worksheet = book.create_sheet(_free_name(book, name))
        self.row = 1
        self.widest = _WIDEST
        """Longer text wraps within its column."""
        self._book, self._settings = book, settings
        self._styles = set(book.named_styles)
        self._widths: dict[int, float] = {}
        self._texts: list[tuple[int, int, str]] = []
        self._sentences: list[tuple[int, int, str, float]] = []

    def sentence(self, text: str, look: Look = "note", column: int = 1) -> None:
        """Runs to the last column, and on into further rows if one cannot hold it."""
        for piece in _pieces(text):
            self._put(column, piece, look)
            self._sentences.append((self.row, column, piece, _LOOKS[look]["font"].size / 10))
            self.row += 1

    def remark(self, text: str, columns: Sequence[Column]) -> None:
        """Runs under a table's row from its second column, and closes the row."""
        self.sentence(text, column=2)
        for index in range(1, len(columns) + 1):
            self.sheet.cell(self.row - 1, index).style = self._style("cell", "text")

    def fact(self, label: str, text: str) -> None:
        self._put(1, label, "subtitle")
        self._widen(1, len(label))
        self.sentence(text or " ", "note", column=2)

    def gap(self) -> None:
        self.row += 1

    def table(self, table: Table, main: bool = False) -> None:
        """The main table of a sheet has filters, and headings that stay on screen and repeat on paper."""
        if not main:
            self.sentence(table.title, "section")
        first = self.row
        self.headings(table.columns, repeat=main)
        for row in table.rows:
            self.cells(table.columns, row, "bold" if row.marked else "cell")
        if main and table.rows:
            self.sheet.auto_filter.ref = f"A{first}:{get_column_letter(len(table.columns))}{self.row - 1}"
            self.sheet.freeze_panes = f"B{first + 1}"
        if total := table.total:
            if main:  # a blank row keeps the total out of a sort
                self.sheet.row_dimensions[self.row].height = 4
                self.gap()
            self.cells(table.columns, total, "total")
        self.gap()

    def headings(self, columns: Sequence[Column], repeat: bool) -> None:
        for index, column in enumerate(columns, start=1):
            self._put(index, column.heading, "heading", "whole" if column.numeric else "text")
            self._widen(index, max(map(len, column.heading.split()), default=0) + 2)
            self._texts.append((self.row, index, column.heading))
        if repeat:
            self.sheet.print_title_rows = f"{self.row}:{self.row}"
        self.row += 1

    def cells(self, columns: Sequence[Column], row: Row, look: Look) -> None:
        for index, column in enumerate(columns, start=1):
            if row[column] is None and look in ("open cell", "open bold"):
                continue
            value, number_format = self._stored(row[column], column.kind)
            self._put(index, value, look, number_format)
            text = cell_text(row[column], column.kind, self._settings)
            self._widen(index, len(text))
            if not column.numeric and (len(text) + _PADDING > self.widest or "\n" in text):
                self._texts.append((self.row, index, text))
        self.row += 1

    def _put(self, column: int, value: Value | datetime, look: Look, number_format: str = "text") -> None:
        cell = self.sheet.cell(self.row, column)
        cell.style = self._style(look, number_format)
        put(cell, value)

    def finish(self) -> str:
        """Size the columns and the sentences, set the page up, and give the sheet's name."""
        last = max([*self._widths, *(column for _, column, _, _ in self._sentences)])
        widths = [self._widths.get(index, _NARROWEST) for index in range(1, last + 1)]
        stretch = max(1.0, _PAGE_WIDTH / sum(widths))
        widths = [width * stretch for width in widths]
        for index, width in enumerate(widths, start=1):
            self.sheet.column_dimensions[get_column_letter(index)].width = round(width, 1)
        for row, column, text, scale in self._sentences:
            if column < last:
                # merge_cells() would restyle every border, which takes most of the time of a large export.
                self.sheet.merged_cells.add(CellRange(min_col=column, min_row=row, max_col=last, max_row=row))
            self._make_room(row, text, sum(widths[column - 1 :]), scale)
        for row, column, text in self._texts:
            self._make_room(row, text, widths[column - 1])
        _set_up_page(self.sheet, landscape=sum(widths) > 1.25 * _PAGE_WIDTH)
        return self.sheet.title

    def _make_room(self, row: int, text: str, width: float, scale: float = 1.0) -> None:
        """Spreadsheets do not reliably fit a row to its wrapped text."""
        needed = _line_count(text, width / scale - _PADDING) * _LINE_POINTS * scale + 2
        dimensions = self.sheet.row_dimensions[row]
        dimensions.height = min(409, max(dimensions.height or 0, needed))

    def _widen(self, column: int, characters: int) -> None:
        self._widths[column] = max(self._widths.get(column, _NARROWEST), min(self.widest, characters + _PADDING))

    def _style(self, look: Look, number_format: str) -> str:
        """Named styles are many times faster to apply than fonts and borders."""
        is_turkish = language() == TURKISH and number_format in _TURKISH_FORMATS
        name = f"Plan {look} {number_format}" + " tr" * is_turkish
        if name not in self._styles:
            text = number_format == "text"
            alignment = Alignment(
                "left" if text else "right",
                "center" if look == "heading" else "top",
                wrap_text=text or look == "heading",
                indent=1,
            )
            code = (_TURKISH_FORMATS if is_turkish else _FORMATS)[number_format]
            style = NamedStyle(name, alignment=alignment, number_format=code, **_LOOKS[look])
            style.hidden = True
            self._book.add_named_style(style)
            self._styles.add(name)
        return name

    def _stored(self, value: Value, kind: Kind) -> tuple[Value | datetime, str]:
        """The value as a spreadsheet holds it, and its number format."""
        if kind == "text":
            return value or None, "text"
        if value is None or isinstance(value, str) or isinf(value):
            return cell_text(value, kind, self._settings) or None, "whole"
        if kind == "day":
            date = date_of(int(value), self._settings)
            return (date, "day") if date else (cell_text(value, kind, self._settings), "whole")
        if kind == "moment" and (time := clock_time(value, self._settings)):
            return time, "clock"
        if kind in ("moment", "duration"):
            minutes = round(value * 60)
            return minutes / (24 * 60) if minutes >= 0 else cell_text(value, kind, self._settings), "duration"
        if kind in ("count", "quantity"):
            return value, "whole" if abs(value - round(value)) < 1e-9 else "fraction"
        return value, kind


def _free_name(book: Workbook, wanted: str) -> str:
    """Excel counts a name in UTF-16 units, ignores its case, and forbids some signs."""
    taken = set(map(_caseless, book.sheetnames))
    plain = "".join(sign if sign.isprintable() and ord(sign) <= 0xFFFF else " " for sign in wanted)
    stem = " ".join(re.sub(r"[\\/*?:\[\]']", " ", plain).split())
    name, number = stem[:_LONGEST_NAME].rstrip(), 1
    while _caseless(name) in taken:
        number += 1
        suffix = f" ({number})"
        name = stem[: _LONGEST_NAME - len(suffix)].rstrip() + suffix
    return name


def _caseless(name: str) -> str:
    """Whether I goes with i or with ı depends on the PC."""
    return name.replace("İ", "i").replace("ı", "i").casefold()


def _pieces(text: str) -> list[str]:
    width = 60
    if _line_count(text, width) <= _MOST_LINES:
        return [text] if text else []
    return [piece for line in text.splitlines() for piece in textwrap.wrap(line, width * (_MOST_LINES - 4))]


def _line_count(text: str, width: float) -> int:
    return sum(len(textwrap.wrap(line, max(1, int(width)))) or 1 for line in text.splitlines()) or 1


def _set_up_page(sheet: Worksheet, landscape: bool) -> None:
    sheet.sheet_view.showGridLines = False
    sheet.sheet_properties.tabColor = _INK
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    sheet.page_setup.orientation = "landscape" if landscape else "portrait"
    sheet.page_setup.paperSize = sheet.PAPERSIZE_A4
    sheet.page_setup.fitToWidth, sheet.page_setup.fitToHeight = 1, 0
    sheet.page_margins.left = sheet.page_margins.right = 0.5
    sheet.page_margins.top = sheet.page_margins.bottom = 0.75
    assert sheet.oddFooter is not None
    sheet.oddFooter.left.text = "&A"
    sheet.oddFooter.right.text = tr("Page {page} of {pages}").format(page="&P", pages="&N")
