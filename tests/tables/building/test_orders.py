from datetime import date, datetime, time
from math import inf

import pytest

from tests.workbook.sheets import CLEAN, built, demands, faults_of, problem_of, with_cell, with_column

START = [["Setting", "Value"], ["Plan start", datetime(2027, 3, 8, 6)]]
PORTS = [[cell if cell != "Customer" else "Port" for cell in row] for row in CLEAN["Nodes"]]
"""So that sea terms are in order."""
PLAIN = {"Nodes": PORTS, "Capacities": None, "Holding costs": None, "Allowances": None, "Settings": START}
ROWS = [["Order", "Customer", "Tile", "Şap"], ["S1", "C2", 3], ["S2", "C2", 4], ["s1", "Bursa", 1, 2], ["S3", 7, 5]]
LINES = [
    ["Sipariş No", "Müşteri", "Ürün", "Miktar"],
    *(["S1", "C2", "Tile", 3], ["S2", "C2", "Tile", 4], ["s1", "Bursa", "Şap", 2], ["S3", 7, "Tile", 5]),
    ["S1", None, "Tile", 1],
]
ORDERS = {"S1": {"Tile": 4, "Şap": 2}, "S2": {"Tile": 4}, "S3": {"Tile": 5}}


def column(rows, heading, *cells):
    width = len(rows[0])
    padded = [[*row, *[None] * (width - len(row))] for row in rows]
    return with_column(padded, heading, *cells, *[None] * (len(rows) - 1 - len(cells)))


def orders_of(rows, **sheets):
    return problem_of(**PLAIN | sheets, Demands=rows).order_by_id


def faults_in(rows, **sheets):
    return faults_of(**PLAIN | sheets, Demands=rows)


both_forms = pytest.mark.parametrize("rows", [ROWS, LINES], ids=["columns", "lines"])


@both_forms
def test_lines_of_one_order_add_up(rows):
    orders = orders_of(rows)
    assert {id_: order.quantities for id_, order in orders.items()} == ORDERS
    assert [(order.customer, order.numbered) for order in orders.values()] == [("C2", True), ("C2", True), ("7", True)]


@both_forms
def test_one_line_gives_a_detail_for_all_and_notes_are_joined(rows):
    rows = column(column(rows, "Carrier price", 150, None, 150), "Note", "Gate 2", None, "Fragile")
    order = orders_of(column(column(rows, "Ready", None, None, 5), "Terms", "FOB/CFR", None, "cfr, fob"))["S1"]
    assert (order.carrier_price, order.note, order.ready) == (150, "Gate 2; Fragile", 5)
    assert [(offer.term, offer.cost) for offer in order.offers] == [("FOB", 180), ("CFR", 270)]


@both_forms
@pytest.mark.parametrize(
    ("heading", "first", "other"),
    [("Due", 5, 6), ("Ready", 1, 2), ("Not before", 1, 2), ("Terms", "FOB", "CFR"), ("Carrier price", 10, 20)],
)
def test_lines_that_disagree_are_reported_at_their_cell(rows, heading, first, other):
    [fault] = faults_in(column(rows, heading, first, None, other))
    assert fault.startswith(f"error Demands!E4: An earlier line of the order “s1” has “{first}” in {heading}.")


@both_forms
def test_an_order_has_one_customer(rows):
    [fault] = faults_in(with_cell(rows, 3, 1, "Ankara"))
    assert fault.startswith("error Demands!B4: An earlier line of the order “s1” has “C2” in Customer")


@both_forms
def test_without_numbers_a_customer_cannot_have_two_dates(rows):
    [fault] = faults_in([row[1:] for row in column(rows[:3], "Due", 5, 30)])
    assert fault.startswith("error Demands!D3") and "Give each line an Order number" in fault


@both_forms
def test_a_blank_among_numbers_is_an_order_of_its_own_and_says_so(rows):
    problem, [fault] = built(**PLAIN, Demands=with_cell(rows, 2, 0, None))
    assert (fault.severity, fault.cell) == ("warning", "A3")
    assert demands(problem)["C2"] == {"Tile": 4} and not problem.order_by_id["C2"].numbered


def test_a_report_names_order_and_customer_on_the_first_line_alone():
    lines = [LINES[0], ["S1", "C2", "Tile", 4], [None, None, "Şap", 2], ["S2", "C2", "Tile", 4], ["S3", 7, "Tile", 5]]
    problem, faults = built(**PLAIN, Demands=lines)
    assert (demands(problem), [fault.cell for fault in faults]) == (ORDERS, ["B3"])


def test_a_number_cannot_be_the_id_of_an_order_without_one():
    assert faults_in([ROWS[0], [7, "C2", 1], [None, 7, 2]])[0].startswith("error Demands!A2: “7” is also the ID")


def test_an_order_without_goods_is_not_dropped_in_silence():
    [fault] = faults_in([*ROWS, ["S4", "C2"]])
    assert fault.startswith("warning Demands!A6: The order “S4” has no quantity")


@pytest.mark.parametrize(
    ("typed", "hours"),
    [
        *[(day, 42) for day in (date(2027, 3, 9), "09.03.2027", "9 Mart", "Tue", "2027-03-09 24:00")],
        ("2027-03-09 14:00", 32),
        (time(14), 8),
        (time(0), 18),
        (36, 36),
        (None, inf),
    ],
)
def test_in_due_a_date_alone_is_the_end_of_that_day(typed, hours):
    assert orders_of(column(ROWS, "Due", typed))["S1"].due == hours


def test_elsewhere_a_date_alone_is_its_start():
    day = date(2027, 3, 9)
    order = orders_of(column(column(column(ROWS, "Ready", day), "Not before", day), "Due", day))["S1"]
    assert (order.ready, order.not_before, order.due) == (18, 18, 42)


def test_terms_replace_allowances_and_need_no_rate():
    orders = orders_of(column(ROWS, "Incoterm", "DAP Bursa"), Allowances=CLEAN["Allowances"])
    assert [[offer.term for offer in order.offers] for order in orders.values()] == [["DAP"], ["CFR"], ["FOB"]]
    rows = column(ROWS, "Terms", "DAP", "EXW/DAP", None, "FOB")
    assert orders_of(rows, Incoterms=None)["S2"].offer("EXW").collected
    assert orders_of(rows, Allowances=[["Customer", "FOB"], ["İZM", "x"]])


def test_an_unpriced_term_beside_a_priced_one_is_a_warning():
    [fault] = faults_in(column(ROWS, "Terms", "FOB/CIF", "CIF/CFR"))
    assert fault.startswith("warning Demands!E2: Nothing gives “CIF” a cost") and fault.endswith("1 more cell.")


def test_a_term_that_nobody_knows_is_a_warning():
    [fault] = faults_in(column(ROWS, "Terms", "FOBB"))
    assert fault.startswith("warning Demands!E2") and "Did you mean “FOB”?" in fault


def test_an_orders_row_beats_its_customers_and_blank_is_not_no():
    rates = [
        ["Term", "Cost per unit", "Customer", "Order", "Collected"],
        *(["FCA", 1, None, None, "evet"], ["FCA", 2, "C2"], ["FCA", 3, None, "S2", False], ["EXW", 0]),
    ]
    orders = orders_of(column(ROWS, "Terms", "FCA/EXW", "FCA", None, "FCA"), Incoterms=rates)
    assert [(o.offer("FCA").cost / o.units, o.offer("FCA").collected) for o in orders.values()] == [
        (2, True),
        (3, False),
        (1, True),
    ]
    assert orders["S1"].offer("EXW").collected


def test_a_customers_pin_holds_for_all_its_orders_but_an_orders_own():
    pins = [["Customer", "Order", "Vehicle", "Depot"], [None, "S2", "Van"], ["C2", None, "Semi", "D1"]]
    locks = problem_of(**PLAIN, Demands=ROWS, Pins=pins).locks
    assert (locks.vehicles, locks.depots) == ({"S1": "Semi", "S2": "Van"}, {"S1": "D1", "S2": "D1"})


def test_a_locked_stop_is_an_order_or_all_of_a_customers():
    routes = [["Route", "Vehicle", "Depot", "Customer", "Order"], [1, "Van", "D1", None, "S3"], [1, None, None, "C2"]]
    [trip] = problem_of(**PLAIN, Demands=ROWS, Locked_routes=routes).locks.trips
    assert [load.order for load in trip.loads] == ["S3", "S1", "S2"]


@pytest.mark.parametrize(
    ("pin", "expected"),
    [([None, "S9", "Van"], "warning Pins!B2: The order “S9” is not"), ([7, "S1", "Van"], "error Pins!B2: The order")],
)
def test_a_row_for_the_wrong_order_is_reported(pin, expected):
    [fault] = faults_in(ROWS, Pins=[["Customer", "Order", "Vehicle"], pin])
    assert fault.startswith(expected)


def test_a_place_lists_the_trucks_that_it_admits():
    vehicles = [*CLEAN["Vehicles"], ["7,5 t", 10]]
    nodes = with_column(CLEAN["Nodes"], "Trucks", None, "van / 7,5 t", "all", "Semi")
    places = problem_of(Nodes=nodes, Vehicles=vehicles).places
    assert [place.trucks for place in places] == [(), ("7,5 t", "Van"), (), ("Semi",)]
    assert faults_of(Nodes=nodes)[0].startswith("error Nodes!F3: “7” is not in Vehicles")


@pytest.mark.parametrize(
    ("rows", "unit"),
    [
        ([["Customer", "Pallets"], [7, 1]], "pallets"),
        ([["Customer", "Tile (palet)", "Şap (palet)"], [7, 1, 1]], "palet"),
        ([["Customer", "Tile (pallets)", "Şap (bags)"], [7, 1, 1]], ""),
        ([["Customer", "Product", "Qty", "Birim"], [7, "Tile", 1, "PALET"]], "palet"),
        ([["Customer", "Units"], [7, 1]], ""),
    ],
)
def test_a_heading_may_give_the_unit(rows, unit):
    assert problem_of(**PLAIN, Demands=rows).settings.unit == unit
    assert problem_of(**PLAIN | {"Settings": [*START, ["Birim", "koli"]]}, Demands=rows).settings.unit == "koli"


@pytest.mark.parametrize(
    ("rows", "sheets", "first", "words"),
    [
        ([[n, "C2", 1, date(2027, 3, 1 + n % 9)] for n in range(40)], {"Settings": None}, "D2", "39 more cells"),
        ([[n, "C9", 1] for n in range(40)], {}, "B2", "“C9” is not in Nodes"),
        ([[n, f"K{n}", 1] for n in range(40)], {}, "B2", "40 names are not in Nodes (K0, K1, K2, K3 and 36 more)"),
        ([[n, "C2", 1, f"0{1 + n % 3}/04/2027"] for n in range(40)], {}, "D2", "39 more cells"),
    ],
)
def test_one_cause_is_one_line_that_keeps_every_cell(rows, sheets, first, words):
    [fault] = built(**PLAIN | sheets, Demands=[["Order", "Customer", "Tile", "Due"], *rows])[1]
    assert fault.cell == first and words in fault.message
    assert [each.row for each in fault.each] == list(range(40))


def test_places_without_a_position_are_one_line():
    [fault] = faults_of(Nodes=[CLEAN["Nodes"][0], CLEAN["Nodes"][1], *(row[:3] for row in CLEAN["Nodes"][2:])])
    assert "3 places have no coordinates and no distances (İzmir, Bursa and Ankara)" in fault


def test_a_detail_on_a_later_line_is_reported_at_that_line():
    assert faults_in(column(LINES, "Due", None, None, date(2030, 1, 1)))[0].startswith("error Demands!E4")


def test_subtotals_by_order_and_a_row_of_units_are_left_out():
    rows = [LINES[0], [None, None, None, "-"], *LINES[1:3], ["S2 Toplam", None, None, 4], *LINES[3:]]
    assert {id_: order.quantities for id_, order in orders_of(rows).items()} == ORDERS


def test_orders_need_a_column_of_customers():
    [fault] = faults_in([["Order", "Tile"], ["S1", 1], ["S2", 1]])
    assert "There is no column headed Customer" in fault


def test_a_second_column_for_due_is_named():
    rows = column(column(ROWS, "Delivery date", date(2027, 3, 9)), "Due", 5)
    assert [fault[:54] for fault in faults_in(rows)] == ["warning Demands!E1: The column “Delivery date” is not "]
