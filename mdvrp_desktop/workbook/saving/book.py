"""A workbook loaded for saving: openpyxl's model of it, and beside that what openpyxl would drop."""

import re
import warnings
from collections import defaultdict
from collections.abc import Callable, Iterator
from copy import copy
from dataclasses import dataclass, field
from io import BytesIO
from itertools import count
from typing import IO, Any, NamedTuple
from xml.etree import ElementTree
from zipfile import ZipFile

from openpyxl import Workbook
from openpyxl.cell.cell import Cell
from openpyxl.reader.excel import ExcelReader
from openpyxl.utils import coordinate_to_tuple
from openpyxl.worksheet.worksheet import Worksheet
from openpyxl.xml.constants import SHEET_DRAWING_NS, SHEET_MAIN_NS

from mdvrp_desktop.workbook.saving.numbers import Numbers
from mdvrp_desktop.workbook.saving.package import Package
from mdvrp_desktop.workbook.saving.references import Move, Rename

_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_CELLS = re.compile(rb"<((?:\w+:)?sheetData)>.*</\1>", re.DOTALL)
_MAIN = f"{{{SHEET_MAIN_NS}}}"
# openpyxl deletes this wherever it stands, which would turn a typed `_x000D_` into a line break.
_ESCAPE, _DISGUISED_ESCAPE = b"x005F_", "x005\ufdd0F_".encode()
_KEPT_EXTENSIONS = ("dataValidations", "sparklineGroups", "conditionalFormattings")


class UnloadableError(Exception):
    """The file can be read, but has something that openpyxl cannot edit."""


class StoredValue(NamedTuple):
    """A formula's last result, as the file holds it."""

    type: str
    text: str


class KeptDrawing(NamedTuple):
    """Stands among a sheet's charts for all its charts, pictures and shapes, which are copied as they are."""

    part: str


@dataclass
class Book:
    workbook: Workbook
    source: Package | None = None
    values: dict[Cell, StoredValue] = field(default_factory=dict)
    numbers: dict[Worksheet, Numbers] = field(default_factory=lambda: defaultdict(Numbers))
    """The plain numbers, which are not among openpyxl's cells until `cell` is asked for one."""
    extensions: dict[Worksheet, list[ElementTree.Element]] = field(default_factory=dict)
    """A sheet's dropdowns, sparklines and conditional formats of the kinds that came with Excel 2010."""
    moves: list[Move | Rename] = field(default_factory=list)
    """What has been moved or renamed so far, which the kept charts have yet to follow."""

    def cell(self, sheet: Worksheet, row: int, column: int) -> Cell:
        """The cell, made if need be, and freed from any merge that hides it."""
        if not isinstance(sheet.cell(row, column), Cell):
            place = sheet.cell(row, column).coordinate
            sheet.unmerge_cells(next(area.coord for area in sheet.merged_cells.ranges if place in area))
        cell: Any = sheet.cell(row, column)
        if number := self.numbers[sheet].get(row, column):
            del self.numbers[sheet].rows[row][column]
            styles = self.workbook._cell_styles  # type: ignore[attr-defined]
            cell._style, cell.value = copy(styles[number[0]] if number[0] < len(styles) else None), number[1]
        return cell  # type: ignore[no-any-return]

    def is_filled(self, sheet: Worksheet) -> bool:
        return any(cell.value is not None for cell in cells_of(sheet).values()) or any(self.numbers[sheet].places())

    def free_name(self, name: str) -> str:
        """The name, numbered if a sheet has it."""
        taken = {title.lower() for title in self.workbook.sheetnames}
        names = (name if number == 1 else f"{name[:27]} {number}" for number in count(1))
        return next(name for name in names if name.lower() not in taken)

    def formulas(self) -> Iterator[Cell]:
        for sheet in self.workbook.worksheets:
            yield from (cell for cell in cells_of(sheet).values() if cell.data_type == "f")


def cells_of(sheet: Worksheet) -> dict[tuple[int, int], Cell]:
    """The cells that exist, by row and column. openpyxl's public ways create every cell that they pass."""
    cells: dict[tuple[int, int], Cell] = sheet._cells  # type: ignore[assignment]
    return cells


def undisguised(xml: bytes) -> bytes:
    """What was loaded from a sheet, fit to be written again."""
    return xml.replace(_DISGUISED_ESCAPE, _ESCAPE)


def empty_book() -> Book:
    workbook = Workbook()
    workbook.remove(workbook.worksheets[0])
    workbook.properties.creator = None
    return Book(workbook)


def load_book(source: Package, keep_macros: bool, on_progress: Callable[[float], None]) -> Book:
    reader = ExcelReader(BytesIO(source.content), keep_vba=keep_macros, rich_text=True)
    reader.archive = archive = _Archive(source, on_progress)
    try:
        with warnings.catch_warnings(action="ignore"):  # of what openpyxl drops, which is kept here or told as a loss
            reader.read()
    except (ArithmeticError, AttributeError, LookupError, OSError, SyntaxError, TypeError, ValueError) as error:
        raise UnloadableError from error
    if set(reader.wb.sheetnames) != source.sheets.keys():
        raise UnloadableError
    book = Book(reader.wb, source)
    book.workbook.template = False
    for name, part in source.sheets.items():
        sheet: Any = book.workbook[name]
        sheet._charts = [KeptDrawing(link.target) for link in source.links(part) if link.kind == "drawing"]
        if isinstance(sheet, Worksheet):
            sheet.page_setup.id = None  # the link to a printer's settings, which are not copied
            xml = archive.rests[part]
            book.values.update(_stored_values(sheet, xml))
            book.extensions[sheet] = _extensions(xml)
            book.numbers[sheet] = numbers = archive.numbers[part]
            for (row, column), cell in list(cells_of(sheet).items()):  # made for a number's note, link or merge
                if isinstance(cell, Cell) and column in numbers.rows.get(row, ()):
                    book.cell(sheet, row, column)
    return book


def _stored_values(sheet: Worksheet, xml: bytes) -> Iterator[tuple[Cell, StoredValue]]:
    row_number = 0
    for _, row in ElementTree.iterparse(BytesIO(xml)) if _FORMULA.search(xml) else ():
        if row.tag != _MAIN + "row":
            continue
        row_number, column = int(float(row.get("r", row_number + 1))), 0
        for element in row:
            column = coordinate_to_tuple(address)[1] if (address := element.get("r")) else column + 1
            cell, value = cells_of(sheet).get((row_number, column)), element.findtext(_MAIN + "v")
            kind = element.get("t", "n")
            if cell and cell.data_type == "f" and value is not None and kind != "s" and (value or kind == "str"):
                yield cell, StoredValue(kind, value)
        row.clear()


def _extensions(xml: bytes) -> list[ElementTree.Element]:
    if b"extLst" not in xml:
        return []
    kept = []
    for extension in ElementTree.fromstring(_CELLS.sub(b"", xml)).iterfind("{*}extLst/{*}ext"):
        for group in (group for name in _KEPT_EXTENSIONS for group in extension.iterfind("{*}" + name)):
            # A data bar stands in the older form too, and openpyxl drops the link between the two.
            group[:] = [entry for entry in group if entry.find(".//{*}dataBar") is None]
            for entry in group.iter():
                entry.attrib = {name: value for name, value in entry.items() if not name.endswith("}uid")}
            if len(group):
                kept.append(extension)
    return kept


class _Archive(ZipFile):
    """The file as openpyxl is shown it: without drawings and plain numbers."""

    def __init__(self, source: Package, on_progress: Callable[[float], None]) -> None:
        super().__init__(BytesIO(source.content))
        self._sheets = set(source.sheets.values())
        self._drawings = {link.target for part in self._sheets for link in source.links(part) if link.kind == "drawing"}
        self._size, self._done = sum(self.getinfo(part).file_size for part in self._sheets), 0
        self._on_progress = on_progress
        self.numbers: dict[str, Numbers] = defaultdict(Numbers)
        self.rests: dict[str, bytes] = {}
        """Each sheet's XML without its numbers."""

    def open(self, name: Any, *args: Any, **options: Any) -> IO[bytes]:
        if name in self._drawings:
            return BytesIO(f'<wsDr xmlns="{SHEET_DRAWING_NS}"/>'.encode())
        with super().open(name, *args, **options) as stream:
            content = stream.read()
        if name in self._sheets:
            self._on_progress(min(1.0, self._done / self._size))
            self._done += len(content)
            content = self.rests[name] = self.numbers[name].lift(content)
        if name in self._sheets or "sharedstrings" in str(name).lower():
            content = content.replace(_ESCAPE, _DISGUISED_ESCAPE)
        return BytesIO(content)
