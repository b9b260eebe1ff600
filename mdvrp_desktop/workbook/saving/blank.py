"""What openpyxl writes: a new workbook, and the frames of new sheets."""

from io import BytesIO
from typing import Any
from zipfile import ZipFile

from openpyxl import Workbook
from openpyxl.comments.comment_sheet import CommentRecord
from openpyxl.drawing.spreadsheet_drawing import SpreadsheetDrawing
from openpyxl.worksheet._writer import WorksheetWriter
from openpyxl.writer.excel import ExcelWriter
from openpyxl.xml.functions import Element

from mdvrp_desktop.workbook.saving.package import Package


def blank_package() -> Package:
    workbook = Workbook()
    workbook.properties.creator = None
    return without_cells(workbook)


def without_cells(workbook: Workbook) -> Package:
    """openpyxl's own cells are slow to write, pass through temporary files, and lose a number's last digit."""
    content = BytesIO()
    with ZipFile(content, "w") as archive:
        _BookWriter(workbook, archive).write_data()
    return Package(content.getvalue())


class _FrameWriter(WorksheetWriter):
    def write_rows(self) -> None:
        sheet: Any = self.ws
        for cell in sheet._cells.values():
            if cell._comment is not None:
                sheet._comments.append(CommentRecord.from_cell(cell))
            if cell.hyperlink:
                sheet._hyperlinks.append(cell.hyperlink)
        self.xf.send(Element("sheetData"))  # openpyxl's, which is lxml's where that is installed


class _BookWriter(ExcelWriter):
    def write_worksheet(self, ws: Any) -> None:
        ws._drawing = SpreadsheetDrawing()
        ws._drawing.charts, ws._drawing.images = ws._charts, ws._images
        frame: Any = _FrameWriter(ws, BytesIO())
        frame.write()
        ws._rels = frame._rels
        self._archive.writestr(ws.path[1:], frame.read())  # type: ignore[attr-defined]
        self.manifest.append(ws)
