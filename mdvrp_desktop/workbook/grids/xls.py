"""Surveys an .xls file for what calamine leaves out: error values, formulas without a value, and formats."""

from collections.abc import Iterator
from itertools import pairwise
from struct import iter_unpack, unpack_from

from mdvrp_desktop.workbook.grids.grid import Survey, error_value, unstored_formula
from mdvrp_desktop.workbook.grids.number_formats import Styles
from mdvrp_desktop.workbook.grids.refusals import check_sheet_count, password_refusal

SIGNATURE = bytes.fromhex("d0cf11e0a1b11ae1")

_BEGIN, _END, _PASSWORD, _SHEET, _FORMAT, _STYLE = 0x809, 0x0A, 0x2F, 0x85, 0x41E, 0xE0
_FORMULA, _NUMBER, _SHORT_NUMBER, _SHORT_NUMBERS, _FLAG_OR_ERROR, _TEXTS = (
    0x06,
    0x203,
    0x27E,
    0xBD,
    0x205,
    (0xFD, 0x204),
)
_ERRORS = {0x00: "#NULL!", 0x07: "#DIV/0!", 0x0F: "#VALUE!", 0x17: "#REF!", 0x1D: "#NAME?", 0x24: "#NUM!"}
_ERROR_RESULT, _EMPTY_RESULT = 2, 3
_LAST_SECTOR = 0xFFFFFFFA
_SECTOR_SIZES = (512, 4096)
_SMALL_STREAM, _SMALL_SECTOR = 4096, 64


def survey_xls(data: bytes) -> list[Survey]:
    """In the order of the sheets."""
    stream = _workbook_stream(data)
    starts, formats, codes = [], [], {}
    for kind, body in _records(stream):
        if kind == _PASSWORD:
            raise password_refusal()
        if kind == _SHEET:
            starts.append(unpack_from("<I", body)[0])
        elif kind == _STYLE:
            formats.append(unpack_from("<H", body, 2)[0])
        elif kind == _FORMAT:
            codes[unpack_from("<H", body)[0]] = body[5:].decode(
                "utf-16-le" if body[4:5] == b"\1" else "latin-1", "ignore"
            )
    check_sheet_count(len(starts))
    styles = Styles.of(formats, codes)
    # A sheet ends where the next begins, so that no record is walked twice.
    ends = dict(pairwise([*sorted(starts), len(stream)]))
    if len(ends) < len(starts):
        raise ValueError("two sheets begin at one place")
    return [_survey_sheet(_records(stream[start : ends[start]]), styles) for start in starts]


def _survey_sheet(records: Iterator[tuple[int, bytes]], known: Styles) -> Survey:
    survey = Survey()
    empty_formulas, formulas, saved_by_spreadsheet = [], 0, False
    for kind, body in records:
        if kind not in (_FORMULA, _NUMBER, _SHORT_NUMBER, _SHORT_NUMBERS, _FLAG_OR_ERROR, *_TEXTS):
            continue
        row, column, style = unpack_from("<HHH", body)
        styles = [found for found, _ in iter_unpack("<HI", body[4:-2])] if kind == _SHORT_NUMBERS else [style]
        survey.reach(row, column + len(styles) - 1)
        survey.percents += [(row, at) for at, found in enumerate(styles, column) if found in known.percents]
        survey.clocks += [(row, at) for at, found in enumerate(styles, column) if found in known.clocks]
        result = body[6] if kind == _FORMULA and body[12:14] == b"\xff\xff" else None
        if (kind == _FLAG_OR_ERROR and body[7]) or result == _ERROR_RESULT:
            survey.values[row, column] = error_value(_ERRORS.get(body[6 if result is None else 8], "#N/A"))
        formulas += kind == _FORMULA
        if result == _EMPTY_RESULT:
            empty_formulas.append((row, column))
            saved_by_spreadsheet |= b"\x17\x00" in body[22:]  # the formula itself holds ""
    # Programs that cannot calculate store empty text for every formula.
    if len(empty_formulas) == formulas and not saved_by_spreadsheet:
        survey.values |= dict.fromkeys(empty_formulas, unstored_formula(""))
    return survey


def _records(stream: bytes) -> Iterator[tuple[int, bytes]]:
    """The records of the first part, without those of charts inside it."""
    depth = position = 0
    while position + 4 <= len(stream):
        kind, length = unpack_from("<HH", stream, position)
        depth += (kind == _BEGIN) - (kind == _END)
        if depth <= 0:
            return
        if depth == 1:
            yield kind, stream[position + 4 : position + 4 + length]
        position += 4 + length


def _workbook_stream(data: bytes) -> bytes:
    """An .xls file is a small file system, whose streams are chains of sectors."""
    size = 1 << unpack_from("<H", data, 30)[0]
    if size not in _SECTOR_SIZES:
        raise ValueError("no such size of sector")
    directory_start, _, _, small_table_start, _, more_tables = unpack_from("<6I", data, 48)
    sectors = data[size:]
    table_sectors = _numbers(data[76:512])
    while more_tables < _LAST_SECTOR and len(table_sectors) < len(data) // size:
        *listed, more_tables = _numbers(sectors[more_tables * size : (more_tables + 1) * size])
        table_sectors += listed
    table = _numbers(b"".join(sectors[at * size : (at + 1) * size] for at in table_sectors[: len(data) // size]))
    directory = _chain(sectors, size, table, directory_start)
    streams = {
        directory[at : at + 64].decode("utf-16-le", "ignore").partition("\0")[0].lower(): unpack_from(
            "<II", directory, at + 116
        )
        for at in range(0, len(directory) - 127, 128)
    }
    if "encryptedpackage" in streams:
        raise password_refusal()
    start, length = streams.get("workbook") or streams["book"]
    if length >= _SMALL_STREAM:
        return _chain(sectors, size, table, start)[:length]
    small_sectors = _chain(sectors, size, table, unpack_from("<I", directory, 116)[0])
    return _chain(small_sectors, _SMALL_SECTOR, _numbers(_chain(sectors, size, table, small_table_start)), start)


def _chain(sectors: bytes, size: int, table: list[int], at: int) -> bytes:
    pieces: dict[int, bytes] = {}
    while at < _LAST_SECTOR:
        if at in pieces:
            raise ValueError("the sectors form a loop")
        pieces[at] = sectors[at * size : (at + 1) * size]
        at = table[at]
    return b"".join(pieces.values())


def _numbers(data: bytes) -> list[int]:
    return list(unpack_from(f"<{len(data) // 4}I", data))
