"""The grids of an .xlsx, .xlsm, .xls or .ods file."""

import re
from dataclasses import dataclass, field
from io import BytesIO
from zipfile import ZipFile

from mdvrp_desktop.language import tr
from mdvrp_desktop.tables.faults import WorkbookError
from mdvrp_desktop.tables.limits import MOST_CELLS_IN_FILE, MOST_CHARACTERS, size_refusal
from mdvrp_desktop.workbook.grids import ods, xls, xlsx
from mdvrp_desktop.workbook.grids.calamine import Calamine, ExhaustedError, Sheet, UnreadableError, calamine
from mdvrp_desktop.workbook.grids.completion import completed_grid, mark_overlong_texts
from mdvrp_desktop.workbook.grids.grid import Grid, Progress, Survey
from mdvrp_desktop.workbook.grids.markup import OnPiece, in_utf8
from mdvrp_desktop.workbook.grids.meter import Interrupted, Meter
from mdvrp_desktop.workbook.grids.packages import most_unpacked, repacked, too_large, unpacked_parts
from mdvrp_desktop.workbook.grids.refusals import (
    damage_refusal,
    memory_refusal,
    password_refusal,
    refusing_damage,
    too_many_cells,
)

_LEAST_WIDTH = 8  # a row itself takes the memory of so many cells
_PARSED_PARTS = re.compile(r"(xl/(worksheets/[^/]*|workbook|styles|sharedstrings)|content)\.xml|(xl/)?_rels/.*")


def is_spreadsheet(data: bytes) -> bool:
    return data.startswith((b"PK\3\4", b"PK\5\6", xls.SIGNATURE))


def spreadsheet_grids(data: bytes, progress: Progress) -> list[Grid]:
    meter = Meter(len(data), progress)
    try:
        meter.report(0.05, tr("Checking the file"))
        with refusing_damage():
            source = _source(data, meter.count_elements)
        return _grids(source, meter)
    except Interrupted as interrupted:
        raise interrupted.cause from None
    except ExhaustedError as error:
        raise memory_refusal() from error
    except UnreadableError as error:
        raise damage_refusal() from error


@dataclass(frozen=True)
class _Source:
    data: bytes = field(repr=False)
    unpacked_size: int
    most_characters: int
    surveys: list[Survey] | xlsx.XlsxSurveyor
    """Of all sheets, or the means to make each one once calamine has read the sheet."""

    @property
    def known_cells(self) -> int:
        surveys = self.surveys if isinstance(self.surveys, list) else []
        return sum(_weight(s.height, s.width) for s in surveys if not size_refusal("", s.height, s.width))


def _source(data: bytes, on_piece: OnPiece) -> _Source:
    most = most_unpacked(len(data))
    if data.startswith(xls.SIGNATURE):
        return _Source(data, len(data), most, _within_limit(xls.survey_xls(data)))
    with ZipFile(BytesIO(data)) as archive:
        parts = unpacked_parts(archive)
    if "xl/workbook.bin" in parts:
        raise WorkbookError(tr("Binary workbooks (.xlsb) cannot be read. Save it as .xlsx, and open that copy."))
    if b"encryption-data" in parts.get("meta-inf/manifest.xml", b""):
        raise password_refusal()
    recoded = {
        name: xml
        for name, part in parts.items()
        if _PARSED_PARTS.fullmatch(name) and (xml := in_utf8(part)) is not part
    }
    data, size = repacked(data, recoded), sum(map(len, parts.values()))
    parts |= recoded
    if xlsx.WORKBOOK_PART in parts:
        return _Source(data, size, most, xlsx.XlsxSurveyor(parts, on_piece))
    return _Source(data, size, most, _within_limit(ods.survey_ods(parts[ods.CONTENT_PART], most, on_piece)))


def _within_limit(surveys: list[Survey]) -> list[Survey]:
    """calamine reads all the sheets of an .xls or .ods file at once, so none can be left out."""
    if sum(_weight(survey.height, survey.width) for survey in surveys) > MOST_CELLS_IN_FILE:
        raise WorkbookError(too_many_cells())
    return surveys


def _weight(height: int, width: int) -> int:
    return height * max(width, _LEAST_WIDTH)


def _grids(source: _Source, meter: Meter) -> list[Grid]:
    try:
        return _Reading(source).grids(meter)
    except UnreadableError:
        if isinstance(source.surveys, list):
            raise
    # A survey finds the sheets that are too large, and their farthest cells, so that the others can still be read.
    with refusing_damage():
        surveys, parts = source.surveys.survey_all()
        surveyed = _Source(repacked(source.data, parts), source.unpacked_size, source.most_characters, surveys)
    del parts
    return _Reading(surveyed).grids(meter)


class _Reading:
    """One pass of calamine over a file, which keeps count of what the sheets have taken."""

    def __init__(self, source: _Source) -> None:
        self._source = source
        self._cells = self._cells_loaded = self._characters = 0

    def grids(self, meter: Meter) -> list[Grid]:
        grids = []
        with calamine(self._source.unpacked_size, self._source.known_cells) as reader:
            sheets = reader.open(self._source.data)
            for done, sheet in enumerate(sheets):
                meter.report(0.3 + 0.5 * done / len(sheets), tr("Reading {sheet}").format(sheet=sheet.name))
                grids.append(self._grid(reader, sheet, meter))
        if not grids:
            raise damage_refusal()
        return grids

    def _grid(self, reader: Calamine, sheet: Sheet, meter: Meter) -> Grid:
        surveys = self._source.surveys
        with refusing_damage():
            survey = surveys[sheet.number] if isinstance(surveys, list) else Survey()
        if refusal := self._refusal(sheet, survey.height, survey.width):
            return Grid(sheet.name, [], refusal=refusal)
        height, width = reader.load(sheet)
        self._cells_loaded += height * width
        if self._cells_loaded > 2 * MOST_CELLS_IN_FILE:  # it is spending its time on sheets that are then refused
            raise ExhaustedError
        if refusal := self._refusal(sheet, height, width):
            return Grid(sheet.name, [], refusal=refusal)
        characters, rows, merges = reader.cells(self._source.most_characters - self._characters)
        self._characters += characters
        if self._characters > self._source.most_characters:
            raise too_large(self._characters)
        if not isinstance(surveys, list):
            with refusing_damage():
                survey = surveys.survey(sheet.number, rows)
        survey.reach(height - 1, width - 1)
        if refusal := self._refusal(sheet, survey.height, survey.width):
            return Grid(sheet.name, [], refusal=refusal)
        self._cells += _weight(survey.height, survey.width)
        if characters > MOST_CHARACTERS:
            mark_overlong_texts(rows)
        grid = Grid(sheet.name, rows, tuple(merges), sheet.hidden)
        refusal = meter.refusal(grid, survey)
        return Grid(sheet.name, [], refusal=refusal) if refusal else completed_grid(grid, survey)

    def _refusal(self, sheet: Sheet, height: int, width: int) -> str:
        is_over = self._cells + _weight(height, width) > MOST_CELLS_IN_FILE
        return size_refusal(sheet.name, height, width) or (too_many_cells() if is_over else "")
