"""The grids of an .xlsx, .xlsm, .xls or .ods file."""

import re
from datetime import timedelta
from io import BytesIO
from typing import cast
from zipfile import ZipFile

from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from mdvrp_desktop.tables.cells import Percent
from mdvrp_desktop.tables.faults import WorkbookError
from mdvrp_desktop.tables.limits import MOST_CELLS_IN_FILE, size_refusal
from mdvrp_desktop.workbook.grids import ods, xls, xlsx
from mdvrp_desktop.workbook.grids.grid import Grid, Merge, Progress, Raw, Survey, padded
from mdvrp_desktop.workbook.grids.packages import unpacked_parts

_ODS_DURATION = re.compile(r"PT([0-9]{1,6})H([0-9]{2})M([0-9]{2}(?:\.[0-9]+)?)S")
_TOO_MANY_CELLS = (
    f"The workbook has more than {MOST_CELLS_IN_FILE:,} cells. Copy the tables that you need to a new one."
)


def is_spreadsheet(data: bytes) -> bool:
    return data.startswith((b"PK\3\4", b"PK\5\6", xls.SIGNATURE))


def spreadsheet_grids(data: bytes, progress: Progress) -> list[Grid]:
    progress(0.05, "Checking the file")
    try:
        book, surveys, is_ods = _opened(data)
    except WorkbookError:
        raise
    except BaseException as error:
        raise _as_damage(error) from error
    grids, cells = [], 0
    for number, sheet in enumerate(book.sheets_metadata):
        if sheet.typ != SheetTypeEnum.WorkSheet:
            continue
        progress(0.3 + 0.5 * number / len(book.sheet_names), f"Reading {sheet.name}")
        survey = surveys[number]
        refusal = size_refusal(sheet.name, survey.height, survey.width) or _TOO_MANY_CELLS * (
            cells > MOST_CELLS_IN_FILE
        )
        if refusal:
            grids.append(Grid(sheet.name, [], refusal=refusal))
            continue
        try:
            rows, merges = _content(book.get_sheet_by_name(sheet.name), survey)
        except BaseException as error:
            raise _as_damage(error) from error
        rows = _with_durations(rows) if is_ods else rows
        grids.append(Grid(sheet.name, rows, merges, hidden=sheet.visible != SheetVisibleEnum.Visible))
        cells += len(rows) * grids[-1].width
    return grids


def _as_damage(error: BaseException) -> BaseException:
    """A damaged file can raise anything, and a panic in calamine is not even an Exception."""
    if isinstance(error, KeyboardInterrupt | SystemExit):
        return error
    return WorkbookError(
        "The file is damaged, or is not a workbook. If Excel opens it, save it again as .xlsx and open that copy."
    )


def _opened(data: bytes) -> tuple[CalamineWorkbook, list[Survey], bool]:
    """Surveyed first, because calamine takes memory for every cell up to the farthest."""
    if data.startswith(xls.SIGNATURE):
        surveys = xls.survey_xls(data)
        _check_cell_count(surveys)
        return CalamineWorkbook.from_filelike(BytesIO(data)), surveys, False
    with ZipFile(BytesIO(data)) as archive:
        parts = unpacked_parts(archive)
    is_ods = xlsx.WORKBOOK_PART not in parts
    if "xl/workbook.bin" in parts:
        raise WorkbookError("Binary workbooks (.xlsb) cannot be read. Save it as .xlsx, and open that copy.")
    if b"encryption-data" in parts.get("meta-inf/manifest.xml", b""):
        raise WorkbookError(xls.PASSWORD_MESSAGE)
    by_name = ods.survey_ods(parts[ods.CONTENT_PART]) if is_ods else xlsx.survey_xlsx(parts)
    if is_ods:
        _check_cell_count(list(by_name.values()))
    book = CalamineWorkbook.from_filelike(BytesIO(data))
    return book, [by_name.get(name, Survey()) for name in book.sheet_names], is_ods


def _check_cell_count(surveys: list[Survey]) -> None:
    if sum(survey.height * survey.width for survey in surveys) > MOST_CELLS_IN_FILE:
        raise WorkbookError(_TOO_MANY_CELLS)


def _content(sheet: CalamineSheet, survey: Survey) -> tuple[list[list[Raw]], tuple[Merge, ...]]:
    rows = cast(list[list[Raw]], sheet.to_python(skip_empty_area=False))
    for row, column in survey.percents:
        if row < len(rows) and column < len(rows[row]) and isinstance(value := rows[row][column], int | float):
            rows[row][column] = Percent(value)
    if survey.bad:
        rows += [[] for _ in range(len(rows), max(row for row, _ in survey.bad) + 1)]
        rows = padded(rows, max(len(rows[0]), max(column for _, column in survey.bad) + 1))
        for (row, column), bad in survey.bad.items():
            rows[row][column] = bad
    return rows, (*survey.merges, *(Merge(*first, *last) for first, last in sheet.merged_cell_ranges or ()))


def _with_durations(rows: list[list[Raw]]) -> list[list[Raw]]:
    """From 24 hours up, calamine gives a time in an .ods file as the file's own text."""
    for row in rows:
        for column, raw in enumerate(row):
            if isinstance(raw, str) and (match := _ODS_DURATION.fullmatch(raw)):
                row[column] = timedelta(hours=int(match[1]), minutes=int(match[2]), seconds=float(match[3]))
    return rows
