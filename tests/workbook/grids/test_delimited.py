import csv

import pytest

from mdvrp_desktop.tables.building import build_problem
from mdvrp_desktop.tables.faults import WorkbookError
from mdvrp_desktop.workbook.grids.delimited import csv_grid
from tests.workbook.sheets import CLEAN, assert_same_as_clean, read_tables


def write_csv_set(folder, encoding="utf-8", separator=",", decimal=".", prefix="", line_end="\r\n"):
    for name, rows in CLEAN.items():
        with (folder / f"{prefix}{name}.csv").open("w", encoding=encoding, newline="") as file:
            writer = csv.writer(file, delimiter=separator, lineterminator=line_end)
            writer.writerows([str(c).replace(".", decimal) if isinstance(c, float) else c for c in row] for row in rows)
    return folder / f"{prefix}Nodes.csv"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1254"])
def test_encodings(tmp_path, encoding):
    assert_same_as_clean(build_problem(read_tables(write_csv_set(tmp_path, encoding))))


@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize("decimal", ".,")
def test_separators(tmp_path, separator, decimal):
    assert_same_as_clean(
        build_problem(read_tables(write_csv_set(tmp_path, "utf-8", separator, decimal, line_end="\r")))
    )


@pytest.mark.parametrize(
    ("encoding", "text"),
    [
        ("cp857", "Eskişehir Iğdır Çorum Düzce"),
        ("mac_turkish", "Eskişehir Iğdır Çorum Düzce"),
        ("cp1252", "Besançon Málaga Köln"),
        ("cp1250", "Łódź Wrocław Plzeň"),
        ("cp1251", "Новороссийск"),
    ],
)
def test_other_code_pages_are_recognised(encoding, text):
    assert csv_grid("a", f"ID;Name\n1;{text}".encode(encoding)).rows[1] == ["1", text]


def test_excels_own_marks():
    assert csv_grid("a", b'sep=;\nID;A,B\n="007";"x;""y"""\n').rows == [["ID", "A,B"], ["007", 'x;"y"']]


def test_a_title_with_commas_above_semicolons():
    assert csv_grid("a", b"Orders, week 12\nCustomer;Tile\nA;1,5\nB;2,5\n").rows[2] == ["A", "1,5"]


def test_a_folder_opens_as_a_workbook(tmp_path):
    write_csv_set(tmp_path)
    assert_same_as_clean(build_problem(read_tables(tmp_path)))


def test_only_files_with_the_same_prefix_belong_together(tmp_path):
    write_csv_set(tmp_path, prefix="week 11 - ")
    (tmp_path / "week 11 - Demands.csv").write_text("Customer,Tile\nC2,1")
    assert_same_as_clean(build_problem(read_tables(write_csv_set(tmp_path, prefix="week 12 - "))))
    with pytest.raises(WorkbookError, match="several sets"):
        read_tables(tmp_path)


def test_an_unquoted_decimal_comma_is_not_read_as_two_values(tmp_path):
    write_csv_set(tmp_path)
    (tmp_path / "Demands.csv").write_text("Customer,Tile,Şap\nC2,2,5,10\n", encoding="utf-8")
    problem, faults = build_problem(read_tables(tmp_path))
    assert problem is None
    assert any("4 values and the headings have 3" in fault.message and fault.cell == "D2" for fault in faults)


def test_a_quotation_mark_that_is_never_closed():
    with pytest.raises(WorkbookError, match="Row 2"):
        csv_grid("a", b'ID,Name\n1,"Ege\n2,Bursa\n')


def test_one_stray_byte_does_not_garble_the_rest():
    grid = csv_grid("a", "ID,Name\n1,Çan Bozüyük İzmir".encode() + b"\xff")
    assert grid.rows[1][1] == "Çan Bozüyük İzmir\ufffd"
    assert "damaged" in grid.caution
