import csv
from datetime import datetime, time
from math import inf, nan
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mdvrp_desktop.domain.orders import Load
from mdvrp_desktop.domain.plan import Locks, Trip, Truck
from mdvrp_desktop.tables import limits
from mdvrp_desktop.tables.building import build_problem
from mdvrp_desktop.tables.faults import WorkbookError, has_errors
from mdvrp_desktop.tables.table import Table, Tables
from tests.workbook.sheets import (
    CLEAN,
    MATRIX,
    built,
    demands,
    faults_of,
    offers,
    problem_of,
    read_tables,
    tables_of,
    varied,
    with_cell,
    with_column,
)

NODES, DEMANDS, VEHICLES = CLEAN["Nodes"], CLEAN["Demands"], CLEAN["Vehicles"]
START = [["Setting", "Value"], ["Plan start", datetime(2026, 3, 2, 6)]]
EXTRAS = {
    "Products": [["Product", "Space per unit", "Kg per unit", "Value per unit"], ["Tile", 0.5, 20, 100], ["Şap"]],
    "Export costs": [
        ["Operation", "Customer", "Per unit", "Per shipment", "Percent of value"],
        ["Packing", None, 1],
        ["Navlun", None, 10, 50],
        ["Main carriage", "C2", 2],
        ["insurance", None, None, None, 1],
    ],
    "Incoterms": [["Term", "Recharge per unit"], ["CIF", 4]],
    "Allowances": [["Customer", "FOB", "CIF"], ["İZM", "x"], ["C2", "x", "x"], [7, None, "x"]],
}


def test_the_clean_workbook():
    problem = problem_of()
    assert [node.id for node in problem.places] == ["D1", "İZM", "C2", "7"]
    assert (problem.geographic, problem.places[0].x, problem.places[0].y) == (True, 27.05, 40.03)
    assert demands(problem) == {"İZM": {"Tile": 1250, "Şap": 2.5}, "C2": {"Tile": 30}, "7": {"Şap": 40}}
    assert problem.stock == {"D1": {"Tile": 5000, "Şap": inf}}
    assert [(offer.term, offer.cost) for offer in offers(problem)["C2"]] == [("CFR", 30 * 45)]


def test_only_three_sheets_are_required():
    problem = problem_of(Capacities=None, Holding_costs=None, Incoterms=None, Allowances=None)
    assert (problem.stock, problem.holding, offers(problem)) == (None, {}, {})
    assert [fault.table for fault in build_problem(Tables())[1]] == ["Nodes", "Demands", "Vehicles"]


def test_infeasible_workbooks_are_not_bad_input():
    folder = Path(__file__).parents[2] / "cases" / "edge"
    with (folder / "expected.csv").open() as file:
        count = len(list(csv.reader(file))) - 1
    assert [build_problem(read_tables(path))[1] for path in folder.glob("*.xlsx")] == [[]] * count


@pytest.mark.parametrize(
    ("sheet", "row", "column", "value", "expected"),
    [
        ("Demands", 2, 1, -5, "error Demands!B3: Quantity cannot be negative"),
        ("Demands", 2, 1, nan, "error Demands!B3: This is not a number"),
        ("Demands", 2, 1, inf, "error Demands!B3: This is infinite"),
        ("Demands", 2, 1, 1e30, "error Demands!B3: 1e+30 is out of range"),
        ("Demands", 2, 0, "C22", "error Demands!A3: “C22” is not in Nodes. Did you mean “C2”?"),
        ("Demands", 2, 0, "D1", "error Demands!A3: “D1” is a depot, not a customer"),
        ("Demands", 2, 0, "izm", "error Demands!A3: “izm” is listed twice: here and in A2"),
        ("Demands", 2, 0, None, "error Demands!A3: Customer is missing"),
        ("Demands", 0, 2, "Tile", "error Demands!C1: “Tile” has two columns"),
        ("Nodes", 1, 2, "Customer", "error Nodes!C1: There is no depot"),
        ("Nodes", 2, 2, None, "error Nodes!C3: Type is missing"),
        ("Nodes", 2, 4, None, "error Nodes!E3: Longitude is missing"),
        ("Nodes", 2, 3, 138.42, "error Nodes!D3: 138.42 is out of range"),
        ("Capacities", 0, 1, "Grout", "warning Demands!B1: “Tile” is ordered, and has no column in Capacities"),
        ("Holding costs", 0, 1, "Tiles", "error Holding costs!B1: “Tiles” is not in Demands. Did you mean “Tile”?"),
        ("Holding costs", 0, 1, "Grout", "warning Demands!B1: “Tile” is ordered, and has no column in Holding costs"),
        ("Capacities", 1, 0, "C2", "error Capacities!A2: “C2” is a customer, not a depot"),
        ("Vehicles", 2, 0, "Semi", "error Vehicles!A3: “Semi” is listed twice"),
        ("Vehicles", 2, 0, "SEMI", "warning Vehicles!A3: “SEMI” looks like a duplicate"),
        ("Vehicles", 1, 1, 0, "error Vehicles!B2: Capacity cannot be 0"),
        ("Vehicles", 1, 2, 1.5, "error Vehicles!C2: 1.5 is not a whole number"),
        ("Allowances", 2, 2, None, "error Allowances!A3: “Bursa” has an order and no allowed term"),
        ("Allowances", 0, 1, "FOBB", "error Allowances!B1: “FOBB” is allowed, and has no rate"),
        ("Incoterms", 1, 0, "FAS", "error Allowances!B1: “FOB” is allowed, and has no rate"),
        ("Incoterms", 1, 1, None, "warning Allowances!B1: Nothing gives “FOB” a cost"),
    ],
)
def test_each_fault_names_its_cell(sheet, row, column, value, expected):
    assert faults_of(**{sheet: with_cell(CLEAN[sheet], row, column, value)})[0].startswith(expected)


def test_every_fault_at_once_at_its_place_in_the_file():
    demands = [["Orders"], [], *([None, *row] for row in with_cell(with_cell(DEMANDS, 1, 1, "lots"), 3, 0, "X9"))]
    problem, faults = built(Demands=None, Talepler=demands, Vehicles=with_cell(VEHICLES, 1, 1, -1))
    assert problem is None
    assert [(f.place, f.table, f.row, f.column) for f in faults] == [
        ("Talepler!C4", "Demands", 0, 10),
        ("Talepler!B6", "Demands", 2, 0),
        ("Vehicles!B2", "Vehicles", 0, 1),
    ]


def test_an_ordering_customer_needs_a_row_in_allowances():
    assert faults_of(Allowances=CLEAN["Allowances"][:-1])[0].startswith(
        "error Demands!A4: “Ankara” has an order and no row"
    )


def test_a_depot_may_be_listed_with_nothing_ordered():
    assert "D1" not in demands(problem_of(Demands=[*DEMANDS, ["D1", 0, None]]))


def test_swapped_coordinates():
    def swapped(rows, which):
        return [[*row[:3], row[4], row[3]] if at in which else row for at, row in enumerate(rows)]

    unnamed = [NODES[0], *([row[0], None, *row[2:]] for row in NODES[1:])]
    [fault] = faults_of(Nodes=swapped(unnamed, [2]))
    assert fault.startswith("warning Nodes!D3: “İZM” is far from the other nodes")
    assert [len(fault.each) for fault in built(Nodes=swapped(NODES, [1, 2, 3, 4]))[1]] == [4]


def test_opening_times_in_all_three_forms():
    nodes = with_column(
        with_column(NODES, "Opens", time(5), 2, time(9, 30), None),
        "Closes",
        None,
        30,
        "24:00",
        datetime(2026, 3, 4, 12),
    )
    assert [(n.opens, n.closes) for n in problem_of(Nodes=nodes, Settings=START).places] == [
        (0, inf),
        (2, 30),
        (3.5, 18),
        (0, 54),
    ]
    assert faults_of(Nodes=nodes)[0].startswith("error Nodes!G5: A date needs a Plan start")
    assert faults_of(Nodes=with_cell(nodes, 2, 6, 1), Settings=START)[0].startswith("error Nodes!G3: Closes is earlier")


def test_a_cut_off_without_a_time_is_flagged():
    [fault] = faults_of(Nodes=with_column(NODES, "Closes", None, "4 March", None, None), Settings=START)
    assert fault.startswith("warning Nodes!F3: This is read as 00:00")


@pytest.mark.parametrize(
    ("opens", "closes", "window"),
    [(None, "2 March 2026", (0, 18)), ("08:00", "00:00", (2, 18)), ("4 March 08:00", "4 March", (50, 66))],
)
def test_a_midnight_that_cannot_begin_the_day_ends_it(opens, closes, window):
    nodes = with_column(with_column(NODES, "Opens", None, opens, None, None), "Closes", None, closes, None, None)
    problem, [fault] = built(Nodes=nodes, Settings=START)
    assert (problem.places[1].opens, problem.places[1].closes) == window
    assert (fault.cell, fault.is_error) == ("G3", False) and "end of that day" in fault.message


def test_a_product_without_a_column_in_capacities_is_blank_and_so_0():
    problem, [fault] = built(Capacities=[["Depot", "Tile"], ["D1", 5000]])
    assert problem.stock == problem_of(Capacities=[["Depot", "Tile", "Şap"], ["D1", 5000, None]]).stock
    assert "no depot has any" in fault.message


def test_allowances_without_any_rates_cost_nothing_and_say_so():
    problem, faults = built(Incoterms=None)
    assert [(offer.term, offer.parts) for offer in offers(problem)["C2"]] == [("CFR", ())]
    assert [(fault.cell, fault.is_error) for fault in faults] == [("B1", False), ("C1", False)]


@pytest.mark.parametrize("word", ["any", "Any depot", "-", "HERHANGİ"])
def test_a_truck_based_anywhere_is_free(word):
    assert problem_of(Vehicles=[["ID", "Capacity", "Depot"], ["Semi", 2000, word]]).vehicles[0].depot is None


def closing(text):
    return with_column(NODES, "Closes", None, text, None, None)


@pytest.mark.parametrize(("text", "hours"), [("Mon 14:00", 8), ("Salı 14:00", 32), ("Sunday at 6 am", 144)])
def test_a_day_of_the_week_is_the_first_such_day_of_the_plan(text, hours):
    assert problem_of(Nodes=closing(text), Settings=START).places[1].closes == hours


def test_days_and_times_that_are_in_doubt_are_reported():
    assert "no date" in faults_of(Nodes=closing("Tue 14:00"))[0]
    assert "2026-03-03 is a Tuesday" in faults_of(Nodes=closing("Fri 3 March 14:00"), Settings=START)[0]
    assert faults_of(Nodes=closing(1700), Settings=START)[0].endswith("type 17:00.")
    assert problem_of(Nodes=closing(1700)).places[1].closes == 1700


def test_the_only_product_needs_no_name():
    plain = {"Capacities": [["Depot", "Capacity"], ["D1", 90]], "Holding_costs": [["Depot", "Cost"], ["D1", 2]]}
    problem = problem_of(Demands=[["Customer", "Tile"], ["C2", 30]], **plain)
    assert (problem.stock, problem.holding) == ({"D1": {"Tile": 90}}, {"D1": {"Tile": 2}})
    assert faults_of(**plain)[0].startswith("error Capacities!B1: A depot's capacity is by product")


def test_a_rate_for_all_customers_is_the_general_one():
    rates = with_column(CLEAN["Incoterms"], "Customer", "All", "Tümü")
    assert offers(problem_of(Incoterms=rates)) == offers(problem_of())


def test_settings():
    rows = [
        *START,
        ["currency", "EUR"],
        ["Detour factor", "1,5"],
        ["Split oversize orders", "yes"],
        ["Time limit (s)", 20],
    ]
    found = problem_of(Settings=rows).settings
    assert (found.currency, found.detour_factor, found.split_oversize, found.time_limit) == ("EUR", 1.5, True, 20)
    assert "Did you mean “Detour factor”?" in faults_of(Settings=[*START, ["Detur factor", 2]])[0]
    assert faults_of(Settings=[*START, ["Speed (km/h)", 0]])[0].startswith("error Settings!B3")


def test_a_newer_format_is_refused():
    with pytest.raises(WorkbookError, match="Format version is 3"):
        built(Settings=[*START, ["Format version", 3]])


def test_costs_are_built_up_by_operation():
    problem = problem_of(**EXTRAS)
    assert dict(problem.order_by_id["C2"].offer("CIF").parts) == pytest.approx(
        {"Packing": 30, "Main carriage": 60, "Insurance": 33}
    )
    assert problem.order_by_id["C2"].offer("CIF").recharge == 120
    assert problem.order_by_id["7"].offer("CIF").cost == 40 + 450
    assert problem.cargo(Load("C2"), {}).kg == 600


def test_who_pays_overrides_custom_only_for_what_it_names():
    who_pays = [["Operation", "FOB"], ["Packing", None], ["Fumigation", "x"]]
    problem = problem_of(
        **EXTRAS | {"Who pays": who_pays, "Export costs": [*EXTRAS["Export costs"], ["fumigation", None, 3]]}
    )
    assert problem.order_by_id["C2"].offer("FOB").parts == (("Fumigation", 90),)
    assert "Packing" in dict(problem.order_by_id["C2"].offer("CIF").parts)


def test_an_unknown_operation_is_not_left_uncharged():
    [fault] = faults_of(**EXTRAS | {"Export costs": [*EXTRAS["Export costs"], ["Lodaing", None, 3]]})
    assert "Did you mean “Loading”?" in fault


def test_a_customers_own_rate_and_an_old_name():
    terms = [["Term", "Cost per unit", "Customer"], ["FOB", 30], ["CNF", 45], ["cfr", 1, "Bursa"]]
    problem = problem_of(Incoterms=terms)
    assert (problem.order_by_id["C2"].offer("CFR").cost, problem.order_by_id["İZM"].offer("CFR").cost) == (
        30,
        1252.5 * 45,
    )


ROADS = [
    ["From", "To", "Km", "One way"],
    ["Çan", "Crossing", 10],
    ["crossing", "İZM", 5],
    ["Crossing", "C2", 7, "x"],
    ["C2", "D1", 1],
]


def test_roads_with_junctions_and_one_way_streets():
    problem = problem_of(Roads=[*ROADS, ["C2", 7, 100]])
    assert [problem.km(*leg) for leg in (("D1", "İZM"), ("İZM", "C2"), ("C2", "İZM"))] == [15, 12, 16]


def test_a_road_network_in_parts_is_flagged():
    assert "No road joins Ankara to" in faults_of(Roads=[*ROADS, [7, "Far away", 3]])[0]


def test_pins_and_locked_routes():
    pins = [["Customer", "Depot", "Vehicle", "Term"], ["İzmir", "d1", "semi", "c&f"]]
    routes = [["Route", "Vehicle", "Depot", "Customer", "Load"], [1, "Van", "D1", 7], [1, None, None, "C2", 2]]
    route = Trip(Truck("Van"), "D1", (Load("7"), Load("C2", 2)))
    assert problem_of(Pins=pins, Locked_routes=routes).locks == Locks(
        (route,), {"İZM": "D1"}, {"İZM": "Semi"}, {"İZM": "CFR"}
    )
    assert faults_of(Locked_routes=with_cell(routes, 2, 1, "Semi"))[0].startswith(
        "error Locked routes!B3: An earlier stop"
    )


def test_an_edit_elsewhere_reuses_the_distances():
    tables = tables_of(varied(Distances=MATRIX))
    before = build_problem(tables)[0]
    assert build_problem(tables.with_tables(tables["Demands"].with_cells({(0, 1): 5.0})))[0].travel is before.travel
    assert build_problem(tables.with_tables(tables["Distances"].with_cells({(0, 2): 5.0})))[0].km("D1", "İZM") == 5


def test_limits():
    assert limits.MOST_NODES >= 5000 and limits.MOST_PRODUCTS >= 200
    with pytest.raises(WorkbookError, match="6,001 nodes"):
        built(Nodes=[["ID", "Type"], *([f"N{n}", "Depot"] for n in range(limits.MOST_NODES + 1))])
    with pytest.raises(WorkbookError, match="501 products"):
        built(Demands=[["Customer", *(f"P{n}" for n in range(limits.MOST_PRODUCTS + 1))], ["C2", 1]])
    tables = tables_of(CLEAN)
    wide = Table.new(tables["Demands"].spec, map(str, range(limits.MOST_PRODUCTS + 1)), [["C2", 1.0]])
    assert "501 products" in build_problem(tables.with_tables(wide))[1][0].message


JUNK = st.sampled_from(
    [None, "", "x", "Total", "C2", "D1", "ID", "1.250", 0, -1, 7, 1e300, nan, True, time(8), datetime(2026, 1, 1)]
)


@settings(max_examples=150)
@given(st.data())
def test_no_sheet_causes_a_traceback(data):
    sheets = varied(Distances=MATRIX, Roads=ROADS, Settings=START, **EXTRAS)
    for _ in range(data.draw(st.integers(1, 5))):
        name = data.draw(st.sampled_from(sorted(sheets)))
        row = data.draw(st.integers(0, len(sheets[name]) - 1))
        sheets[name] = with_cell(
            sheets[name], row, data.draw(st.integers(0, len(sheets[name][row]) - 1)), data.draw(JUNK)
        )
    try:
        problem, faults = build_problem(tables_of(sheets))
    except WorkbookError:
        return
    assert (problem is None) == has_errors(faults)
