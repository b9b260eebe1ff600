"""What users of routing tools type and expect to be understood."""

from datetime import datetime, time, timedelta

import pytest

from mdvrp_desktop.workbook.files import open_workbook
from tests.workbook.saving.helpers import make_file, resaved
from tests.workbook.sheets import CLEAN, MATRIX, built, facts, faults_of, problem_of, with_cell, with_column

NODES = CLEAN["Nodes"]
START = [["Setting", "Value"], ["Plan start", datetime(2027, 3, 8, 6)]]
DEPOTS = [["Depot", "Depot name", "Lat", "Lon"], ["D1", "Çan", 40.03, 27.05]]
CUSTOMERS = [["Name", "Customer", "Latitude", "Longitude"], *([row[1], row[0], *row[3:]] for row in NODES[2:])]


def with_window(**cells):
    nodes = NODES
    for heading, cell in cells.items():
        nodes = with_column(nodes, heading.replace("_", " "), None, cell, None, None)
    return {"Nodes": nodes, "Settings": START}


@pytest.mark.parametrize(
    ("cells", "window"),
    [
        *[
            ({"Opens": "23:00", "Closes": late}, (17, 19))
            for late in ("25:00", timedelta(hours=25), datetime(1900, 1, 1, 1), time(1), "1 am", "2027-03-08 25:00")
        ],
        ({"Opens": "08.00", "Closes": "25.00"}, (2, 19)),
        ({"Opens": "24:00", "Closes": "02:00"}, (18, 20)),
        ({"Opens": "25:00", "Closes": "03:00"}, (19, 21)),
        ({"Opens": "Tue 22:00", "Closes": "05:00"}, (40, 47)),
        *[
            ({heading: text}, (2, 11))
            for heading in ("Opens", "Closes", "Time_window", "Zaman_aralığı")
            for text in ("08:00-17:00", "8:00 – 17:00", "08.00-17.00", "0800-1700", "8am to 5pm")
        ],
        ({"Opens": "22:00-05:00"}, (16, 23)),
        ({"Opens": "22:00-26:00"}, (16, 20)),
        ({"Opens": "18:00-00:00"}, (12, 18)),
        ({"Opens": "18:00-24:00"}, (12, 18)),
        ({"Opens": "Tue 08:00-17:00"}, (26, 35)),
        ({"Opens": "2027-03-09 08:00 - 2027-03-10 17:00"}, (26, 59)),
    ],
)
def test_windows_as_people_type_them(cells, window):
    place = problem_of(**with_window(**cells)).place("İZM")
    assert (place.opens, place.closes) == window


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ({"Opens": "17:00", "Closes": "08:00"}, "warning Nodes!G3: This window is read as ending on the next day"),
        ({"Opens": "08:00-17:00", "Closes": "12:00"}, "error Nodes!F3: This is a whole window"),
        ({"Opens": "08:00-12:00, 13:00-17:00"}, "error Nodes!F3: “08:00-12:00, 13:00-17:00” holds several"),
        ({"Opens": "8-17"}, "error Nodes!F3: “8-17” could be a date or a window"),
        ({"Closes": "2027-03-09T14:00-05:00"}, "error Nodes!F3"),
        ({"Time_window": "08:00"}, "warning Nodes!F1: The column “Time window” is not used"),
    ],
)
def test_a_doubtful_window_is_reported(cells, expected):
    [fault] = faults_of(**with_window(**cells))
    assert fault.startswith(expected)


def test_a_depots_service_time_is_not_ignored_in_silence():
    problem, [fault] = built(Nodes=with_column(NODES, "Service", 60, 10, None, None))
    assert str(fault).startswith("Nodes!F2: A depot's Service (min) is read as its loading time")
    assert [place.loading_hours for place in problem.places] == [1, 0, 0, 0]


@pytest.mark.parametrize("sheet", ["Distances", "Durations"])
@pytest.mark.parametrize("huge", [999, 9999, 99999.9, 999999, 1e5, 1e6])
def test_a_huge_number_for_no_road_is_reported(sheet, huge):
    [fault] = faults_of(**{sheet: with_cell(with_cell(MATRIX, 2, 3, huge), 3, 2, huge)})
    assert fault.startswith(f"warning {sheet}!D3") and "“no road”" in fault


def test_long_legs_and_a_huge_diagonal_are_not():
    far = [MATRIX[0], *([row[0], *(km * 1000 for km in row[1:])] for row in MATRIX[1:])]
    assert faults_of(Distances=far) == faults_of(Distances=with_cell(MATRIX, 1, 1, 999999)) == []


def test_a_huge_road_is_reported():
    roads = [["From", "To", "Km"], ["D1", "C2", 100], ["C2", "İZM", 99999], ["C2", 7, 300]]
    assert [fault[:17] for fault in faults_of(Roads=roads)] == ["warning Roads!C3:"]


ONE_WAY = with_cell(MATRIX, 1, 2, 11)


@pytest.mark.parametrize(
    "rows",
    [
        [row[1:] for row in ONE_WAY],
        [[None, *row[1:]] for row in ONE_WAY],
        [["Road distances"], [], *(row[1:] for row in ONE_WAY)],
        ONE_WAY[1:],
        [["Road distances"], *ONE_WAY[1:]],
    ],
)
def test_a_matrix_labelled_on_one_side(rows):
    assert facts(problem_of(Distances=rows)) == facts(problem_of(Distances=ONE_WAY))


def test_such_a_matrix_names_its_own_cells_and_must_be_square():
    assert faults_of(Distances=[row[1:] for row in with_cell(MATRIX, 2, 3, "far")])[0].startswith("error Distances!C3")
    assert faults_of(Distances=with_cell(MATRIX, 2, 3, "far")[1:])[0].startswith("error Distances!D2")
    assert built(Distances=[row[1:] for row in MATRIX[:-1]])[0] is None


def test_depots_and_customers_on_a_sheet_each():
    assert facts(problem_of(Nodes=None, Depolar=DEPOTS, Customers=CUSTOMERS)) == facts(problem_of())
    faults = built(Nodes=None, Depots=with_cell(DEPOTS, 1, 2, "?"), Customers=with_cell(CUSTOMERS, 2, 3, "east"))[1]
    assert [(fault.place, fault.row) for fault in faults] == [("Depots!C2", 0), ("Customers!D3", 2)]


def test_such_sheets_are_left_alone_until_they_are_edited(tmp_path):
    sheets = CLEAN | {"Nodes": None, "Depots": DEPOTS, "Customers": CUSTOMERS}
    opened = resaved(open_workbook(make_file(tmp_path / "week.xlsx", sheets)))
    assert opened.tables["Nodes"].source.sheet == "Depots"
    edited = resaved(opened, opened.tables["Nodes"].with_cells({(2, 1): "Gemlik"}))
    assert [place.name for place in edited.problem.places] == ["Çan", "İzmir", "Gemlik", "Ankara"]


def test_they_may_be_csv_files(tmp_path):
    for name, rows in {"Depots": DEPOTS, "Customers": CUSTOMERS, "Demands": [["Customer", "Tile"], [7, 1]]}.items():
        (tmp_path / f"{name}.csv").write_text("\n".join(",".join(map(str, row)) for row in rows), encoding="utf-8")
    (tmp_path / "Vehicles.csv").write_text("ID,Capacity\nVan,5")
    assert len(open_workbook(tmp_path / "Customers.csv").problem.places) == 4


@pytest.mark.parametrize(
    ("product", "other", "doubted"),
    [
        *[("Tile", title, True) for title in ("Floor", "Service time", "Kg", "Discount %", "Öncelik puanı", "Lat")],
        ("Demand", "Stackable", True),
        *[("Tile", title, False) for title in ("Floor tile", "Mosaic", "P2", "Ready mix", "Cement (t)")],
    ],
)
def test_a_column_of_numbers_that_may_be_no_product_is_named(product, other, doubted):
    faults = faults_of(Demands=[["Customer", product, other], [7, 1, 2]], Capacities=None, Holding_costs=None)
    assert [fault.startswith("warning Demands!C1") and other in fault for fault in faults] == [True] * doubted
