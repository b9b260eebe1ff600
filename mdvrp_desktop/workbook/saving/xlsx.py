"""A Book as the bytes of a file.

openpyxl writes all but the cells and the kept drawings. Its own cells lose formulas' values and a number's last
digit.
"""

import posixpath
import re
from collections.abc import Callable, Iterator
from datetime import UTC, datetime
from io import BytesIO
from math import isfinite
from typing import Any
from xml.etree import ElementTree
from xml.sax.saxutils import escape, quoteattr, unescape
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl.cell.rich_text import CellRichText
from openpyxl.comments.comment_sheet import CommentRecord
from openpyxl.drawing.spreadsheet_drawing import SpreadsheetDrawing
from openpyxl.packaging.manifest import Override, mimetypes
from openpyxl.packaging.relationship import Relationship, RelationshipList
from openpyxl.utils import get_column_letter
from openpyxl.utils.datetime import to_excel
from openpyxl.worksheet._writer import WorksheetWriter
from openpyxl.writer.excel import ExcelWriter

from mdvrp_desktop.workbook.saving.book import Book, KeptDrawing, StoredValue, undisguised
from mdvrp_desktop.workbook.saving.numbers import Numbers, number_text
from mdvrp_desktop.workbook.saving.package import links_part

_NO_CELLS = re.compile(rb"<sheetData ?/>")
_CHART_RANGE = re.compile(r"(<(?:\w+:)?f>)([^<]*)")
_QUICK_COMPRESSION = 3

ElementTree.register_namespace("x14", "http://schemas.microsoft.com/office/spreadsheetml/2009/9/main")
ElementTree.register_namespace("xm", "http://schemas.microsoft.com/office/excel/2006/main")


def to_bytes(book: Book, on_progress: Callable[[float], None] = lambda share: None) -> bytes:
    content = BytesIO()
    book.workbook.calculation.fullCalcOnLoad = True
    book.workbook.properties.modified = datetime.now(UTC).replace(tzinfo=None)
    with ZipFile(content, "w", ZIP_DEFLATED, compresslevel=_QUICK_COMPRESSION) as archive:
        _BookWriter(book, archive, on_progress).write_data()
    return content.getvalue()


class _FrameWriter(WorksheetWriter):
    """Writes a sheet with its cells left out."""

    def __init__(self, sheet: Any, numbers: Numbers) -> None:
        super().__init__(sheet, BytesIO())
        corners = [*sheet._cells, *((row, max(cells)) for row, cells in numbers.rows.items() if cells), (1, 1)]
        self._extent = f"A1:{get_column_letter(max(column for _, column in corners))}{max(corners)[0]}"

    def write_dimensions(self) -> None:
        self.xf.send(ElementTree.Element("dimension", ref=self._extent))

    def write_rows(self) -> None:
        sheet: Any = self.ws
        for cell in sheet._cells.values():
            if cell._comment is not None:
                sheet._comments.append(CommentRecord.from_cell(cell))
            if link := cell.hyperlink:
                link.ref = cell.coordinate
                sheet._hyperlinks.append(link)
        self.xf.send(ElementTree.Element("sheetData"))


class _BookWriter(ExcelWriter):
    def __init__(self, book: Book, archive: ZipFile, on_progress: Callable[[float], None]) -> None:
        super().__init__(book.workbook, archive)
        self.book, self.archive, self.on_progress = book, archive, on_progress
        self.cells, self.cells_done = sum(len(sheet._cells) for sheet in book.workbook.worksheets), 0
        self.cells += sum(len(row) for sheet in book.workbook.worksheets for row in book.numbers[sheet].rows.values())
        self.copies: dict[str, str] = {}

    def write_worksheet(self, ws: Any) -> None:
        ws._drawing = SpreadsheetDrawing()
        ws._drawing.charts, ws._drawing.images = ws._charts, ws._images
        frame: Any = _FrameWriter(ws, self.book.numbers[ws])
        frame.write()
        ws._rels = frame._rels
        head, tail = _NO_CELLS.split(undisguised(frame.read()), maxsplit=1)
        if extensions := b"".join(map(ElementTree.tostring, self.book.extensions.get(ws, ()))):
            tail = tail.replace(b"</worksheet>", b"<extLst>" + extensions + b"</extLst></worksheet>")
        with self.archive.open(ws.path[1:], "w") as part:
            part.write(head + b"<sheetData>")
            for row in self._rows(ws, dict(frame.rows())):
                part.write(undisguised(row.encode()))
            part.write(b"</sheetData>" + tail)
        self.manifest.append(ws)

    def _rows(self, sheet: Any, rows: dict[int, list[Any]]) -> Iterator[str]:
        values, epoch, numbers = self.book.values, self.book.workbook.epoch, self.book.numbers[sheet].rows
        for row in sorted(rows.keys() | numbers.keys()):
            rests = {cell.column: rest for cell in rows.get(row, ()) if (rest := _rest(cell, values.get(cell), epoch))}
            rests |= numbers.get(row, {})
            content = "".join([f'<c r="{get_column_letter(column)}{row}"{rests[column]}' for column in sorted(rests)])
            layout = dict(sheet.row_dimensions.get(row, {})) | {"r": row}
            yield f"<row{_attributes(layout)}>{content}</row>"
            self.cells_done += len(rows.get(row, ())) + len(numbers.get(row, ()))
            self.on_progress(self.cells_done / max(1, self.cells))

    def _write_drawing(self, drawing: Any) -> None:
        if drawing.charts and isinstance(drawing.charts[0], KeptDrawing):
            drawing.__dict__["_path"] = "/" + self._copy(drawing.charts[0].part)
        else:
            super()._write_drawing(drawing)  # type: ignore[misc]

    def _copy(self, part: str) -> str:
        """Copy a part of the source with all that it refers to, under a name that openpyxl does not use."""
        source = self.book.source
        assert source is not None
        if part not in self.copies:
            suffix = posixpath.splitext(part)[1]
            name = f"{posixpath.dirname(part)}/kept{len(self.copies) + 1}{suffix}"
            self.copies[part] = name
            content, content_type = source.archive.read(part), source.content_type(part)
            self.archive.writestr(name, self._follow_moves(content) if "chart" in content_type else content)
            mimetypes.types_map[True].setdefault(suffix, content_type)  # openpyxl fails on a suffix that is new to it
            self.manifest.Override.append(Override(f"/{name}", content_type))
            links = RelationshipList()
            for link in source.links(part):
                target, mode = (link.target, "External") if link.external else ("/" + self._copy(link.target), None)
                links.append(Relationship(Id=link.id, Type=link.type, Target=target, TargetMode=mode))
            if links:
                self.archive.writestr(links_part(name), ElementTree.tostring(links.to_tree()))
        return self.copies[part]

    def _follow_moves(self, chart: bytes) -> bytes:
        def moved(match: re.Match[str]) -> str:
            formula = unescape(match[2], {"&apos;": "'", "&quot;": '"'})
            for move in self.book.moves:
                formula = move.formula(formula, "")
            return match[1] + escape(formula)

        return _CHART_RANGE.sub(moved, chart.decode(errors="surrogateescape")).encode(errors="surrogateescape")


def _rest(cell: Any, stored: StoredValue | None, epoch: datetime) -> str:
    """What follows the address in a cell's XML; nothing for a cell that need not be written."""
    value, kind, styled = cell._value, cell.data_type, cell._style is not None and any(cell._style)
    start = f' s="{cell.style_id}"' if styled else ""
    if value is None or value == "":
        return f"{start}/>" if styled else ""
    if kind == "n":
        return f"{start}><v>{number_text(value)}</v></c>" if isfinite(value) else f'{start} t="e"><v>#NUM!</v></c>'
    if kind == "d":
        return f"{start}><v>{to_excel(value, epoch)}</v></c>"  # type: ignore[no-untyped-call]
    if kind == "f":
        result = f"<v>{escape(stored.text)}</v>" if stored else ""
        return f'{start} t="{stored.type if stored else "n"}">{_formula(value)}{result}</c>'
    if kind == "s":
        return f'{start} t="inlineStr">{_text(value)}</c>'
    return f'{start} t="{kind}"><v>{int(value) if kind == "b" else escape(value)}</v></c>'


def _formula(formula: Any) -> str:
    if isinstance(formula, str):
        return f"<f>{escape(formula[1:])}</f>"
    return f"<f{_attributes(dict(formula))}>{escape((getattr(formula, 'text', None) or '')[1:])}</f>"


def _text(text: str | CellRichText) -> str:
    if isinstance(text, str):
        return f'<is><t xml:space="preserve">{escape(text)}</t></is>'
    tree: Any = text.to_tree()
    for run in tree.iter("t"):  # openpyxl leaves a run of spaces unmarked, and Excel then calls the file damaged
        run.set("{http://www.w3.org/XML/1998/namespace}space", "preserve")
    return ElementTree.tostring(tree, encoding="unicode")


def _attributes(values: dict[str, Any]) -> str:
    return "".join(f" {name}={quoteattr(str(value))}" for name, value in values.items())
