"""A time of 24 hours or more is a timedelta from every kind of spreadsheet, whatever its format."""

from datetime import datetime, time, timedelta

import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from mdvrp_desktop.workbook.grids import file_grids
from mdvrp_desktop.workbook.grids.delimited import csv_grid
from tests.workbook.grids.packages import ODS, number_record, patched, record, xls_file
from tests.workbook.sheets import write_xlsx

SPANS = [timedelta(hours=24), timedelta(hours=24, seconds=1), timedelta(hours=36, minutes=30), timedelta(hours=2000)]
DAYS = [span / timedelta(days=1) for span in SPANS]


@pytest.mark.parametrize("from_1904", [False, True])
@pytest.mark.parametrize("code", ["[h]:mm", "[h]:mm:ss", "[mm]:ss", "h:mm", "hh:mm;@", "[$-F400]h:mm:ss\\ AM/PM"])
def test_xlsx(tmp_path, code, from_1904):
    def format_cells(book):
        if from_1904:
            book.epoch = CALENDAR_MAC_1904
        for cell in book["A"][1]:
            cell.number_format = code

    [grid] = file_grids(write_xlsx(tmp_path / "a.xlsx", {"A": [[*DAYS, 0.375]]}, format_cells))
    assert grid.rows == [[*SPANS, timedelta(hours=9) if code.startswith(("[h", "[m")) else time(9)]]


def test_a_date_stays_a_date_whatever_is_shown_of_it(tmp_path):
    def format_cells(book):
        book["A"]["A1"].number_format, book["A"]["B1"].number_format = "h:mm", "dd.mm.yyyy hh:mm"

    moments = [datetime(2026, 3, 5, 14, 30), datetime(1900, 1, 5, 12)]
    assert file_grids(write_xlsx(tmp_path / "a.xlsx", {"A": [moments]}, format_cells))[0].rows == [moments]


@pytest.mark.parametrize("from_1904", [False, True])
@pytest.mark.parametrize("built_in_format", [20, 46])
def test_xls(tmp_path, built_in_format, from_1904):
    cells = b"".join(number_record(0, column, days) for column, days in enumerate(DAYS))
    path = tmp_path / "a.xls"
    path.write_bytes(xls_file(cells, record(0x22, "H", from_1904) + record(0xE0, "2H16x", 0, built_in_format)))
    assert file_grids(path)[0].rows == [SPANS]


@pytest.mark.parametrize(
    ("written", "value"),
    [
        (b"PT24H00M00S", timedelta(hours=24)),
        (b"PT2000H00M01.5S", timedelta(hours=2000, seconds=1.5)),
        (b"P1DT12H", timedelta(hours=36)),
        (b"-PT01H00M00S", timedelta(hours=-1)),
        (b"PT90M", time(1, 30)),
        (b"PT09H00M00S", time(9)),
    ],
)
def test_ods(tmp_path, written, value):
    path = patched(ODS, tmp_path / "a.ods", "content.xml", lambda xml: xml.replace(b"PT36H00M00S", written))
    assert file_grids(path)[-1].rows[0][4] == value


def test_csv_keeps_the_text():
    assert csv_grid("a", b"24:00;36:30:00").rows == [["24:00", "36:30:00"]]
