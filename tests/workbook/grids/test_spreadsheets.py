"""files/ holds the clean workbook of tests.workbook.sheets with one more sheet, Odd, as LibreOffice saves it."""

import random
import re
import struct
from contextlib import suppress
from datetime import datetime, timedelta

import pytest

from mdvrp_desktop.tables.building import build_problem
from mdvrp_desktop.tables.cells import Percent
from mdvrp_desktop.tables.faults import WorkbookError
from mdvrp_desktop.workbook.reading import read_grids
from tests.workbook.grids.packages import DEMANDS_PART, SAVED, patched
from tests.workbook.sheets import CLEAN, assert_same_as_clean, read_tables, varied, with_cell, write_xlsx


@pytest.fixture
def clean(tmp_path):
    return write_xlsx(tmp_path / "clean.xlsx", CLEAN)


@pytest.mark.parametrize("path", SAVED, ids=lambda path: path.suffix)
def test_each_kind_of_file_reads_the_same(path):
    assert_same_as_clean(build_problem(read_tables(path)))
    odd = read_grids(path)[-1]
    division, missing, empty, percent, hours, moment = odd.rows[0]
    assert (division.text, missing.text, empty) == ("#DIV/0!", "#N/A", "")
    assert (type(percent), percent) == (Percent, 0.003)
    assert (hours, moment) == (timedelta(hours=36), datetime(2026, 3, 5, 14, 30))
    assert odd.merges == ((1, 0, 2, 1),)


def test_the_content_tells_the_kind(tmp_path, clean):
    assert_same_as_clean(build_problem(read_tables(clean.rename(tmp_path / "export.xls"))))


def without_addresses(xml):
    return re.sub(rb'<c r="A\d+"', b"<c", xml)


def with_prefix(xml):
    return re.sub(rb"<(/?)(?=\w)", rb"<\1x:", xml).replace(b"xmlns=", b"xmlns:x=")


@pytest.mark.parametrize("rewrite", [None, without_addresses, with_prefix])
def test_errors_and_formulas_without_a_value_are_never_zero(tmp_path, rewrite):
    demands = with_cell(with_cell(with_cell(CLEAN["Demands"], 1, 1, "=1+1"), 2, 0, "#REF!"), 3, 2, "#N/A")
    path = write_xlsx(tmp_path / "book.xlsx", varied(Demands=demands))
    problem, faults = build_problem(read_tables(patched(path, path, DEMANDS_PART, rewrite) if rewrite else path))
    assert problem is None
    assert [fault.place for fault in faults] == ["Demands!B2", "Demands!A3", "Demands!C4"]
    assert "“=1+1” has no stored value" in faults[0].message


def test_the_zero_that_xlsxwriter_stores_for_a_formula_is_no_value(tmp_path):
    path = write_xlsx(tmp_path / "book.xlsx", varied(Demands=with_cell(CLEAN["Demands"], 1, 1, "=1+1")))
    patched(path, path, DEMANDS_PART, lambda xml: re.sub(rb"<v ?/>|<v></v>", b"<v>0</v>", xml))
    assert build_problem(read_tables(path))[1] == []
    patched(
        path,
        path,
        "xl/workbook.xml",
        lambda xml: xml.replace(b"<workbookPr", b'<fileVersion lastEdited="4"/><workbookPr'),
    )
    assert [fault.place for fault in build_problem(read_tables(path))[1]] == ["Demands!B2"]


def test_a_percent_format_is_honoured(tmp_path):
    def as_percent(book):
        book["Export costs"]["B2"].number_format = "0.00%"

    costs = [["Operation", "Percent of value"], ["Insurance", 0.003], ["Packing", 0.5]]
    tables = read_tables(write_xlsx(tmp_path / "book.xlsx", varied(Export_costs=costs), as_percent))
    assert tables["Export costs"].values("Percent of value") == [0.3, 0.5]


@pytest.mark.parametrize("size", [b"A1", b"A1:XFD1048576"])
def test_a_sheet_that_misreports_its_size(clean, size):
    patched(clean, clean, DEMANDS_PART, lambda xml: xml.replace(b'ref="A1:C4"', b'ref="' + size + b'"'))
    assert_same_as_clean(build_problem(read_tables(clean)))


def far_cell(content):
    return lambda xml: xml.replace(
        b"</sheetData>", b'<row r="1048576"><c r="XFD1048576"' + content + b"</row></sheetData>"
    )


def test_a_cell_far_away_is_refused(clean):
    with pytest.raises(WorkbookError, match="“Demands” reaches to cell XFD1048576"):
        read_tables(patched(clean, clean, DEMANDS_PART, far_cell(b"><v>1</v></c>")))


def test_a_formatted_blank_far_away_is_harmless(clean):
    assert_same_as_clean(build_problem(read_tables(patched(clean, clean, DEMANDS_PART, far_cell(b' s="0"/>')))))


def test_a_huge_sheet_of_the_planners_own_is_left_alone(tmp_path):
    path = write_xlsx(tmp_path / "book.xlsx", varied(Scratch=[[1]]))
    patched(path, path, "xl/worksheets/sheet8.xml", far_cell(b"><v>1</v></c>"))
    assert_same_as_clean(build_problem(read_tables(path)))


def test_repeated_cells_in_an_ods_file_are_counted(tmp_path):
    row = (
        b'<table:table-row table:number-rows-repeated="1000000"><table:table-cell office:value-type="float" '
        b'office:value="1" table:number-columns-repeated="16000"/></table:table-row></table:table>'
    )
    source = next(path for path in SAVED if path.suffix == ".ods")
    with pytest.raises(WorkbookError, match="limit"):
        read_tables(
            patched(source, tmp_path / "a.ods", "content.xml", lambda xml: xml.replace(b"</table:table>", row, 1))
        )


def test_a_small_file_that_unpacks_to_a_huge_one_is_refused(clean):
    patched(clean, clean, DEMANDS_PART, lambda xml: xml + b" " * 40_000_000)
    with pytest.raises(WorkbookError, match="unpacks to 40 MB"):
        read_tables(clean)
    data = bytearray(clean.read_bytes())
    struct.pack_into("<I", data, data.rindex(DEMANDS_PART.encode()) - 22, 1000)  # the size that the archive claims
    clean.write_bytes(data)
    with pytest.raises(WorkbookError, match="damaged"):
        read_tables(clean)


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.xlsx", b"", "empty"),
        ("a.xlsx", b"PK\3\4 cut short", "damaged"),
        ("a.xlsx", b"just words", "not a workbook"),
        ("a.xlsx", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not a workbook"),
        ("a.xls", b"<html><table><tr><td>1,2</td></tr></table></html>", "web page"),
        ("~$a.xlsx", b"owner", "Open “a.xlsx”"),
        ("a.xlsx", None, "does not exist"),
    ],
)
def test_files_that_cannot_be_opened(tmp_path, name, content, cause):
    if content is not None:
        (tmp_path / name).write_bytes(content)
    with pytest.raises(WorkbookError, match=cause):
        read_tables(tmp_path / name)


@pytest.mark.parametrize("path", SAVED, ids=lambda path: path.suffix)
def test_a_file_cut_short_is_refused_or_whole(tmp_path, path):
    data, damaged = path.read_bytes(), tmp_path / path.name
    for length in random.Random(0).sample(range(1, len(data)), 10):
        damaged.write_bytes(data[:length])
        with suppress(WorkbookError):
            assert_same_as_clean(build_problem(read_tables(damaged)))


def test_progress_rises_and_may_cancel(clean):
    shares = []
    read_grids(clean, lambda share, text: shares.append(share))
    assert len(shares) > len(CLEAN)
    assert shares == sorted(shares)

    def cancel(share, text):
        if "Demands" in text:
            raise InterruptedError

    with pytest.raises(InterruptedError):
        read_grids(clean, cancel)
