from math import inf

import pytest

from mdvrp_desktop.domain.entities import Settings, Vehicle
from mdvrp_desktop.domain.orders import Load
from mdvrp_desktop.domain.result import unsolved_result
from mdvrp_desktop.reports import summaries
from mdvrp_desktop.reports.table import cell_text
from tests.builders import make_plan, make_problem, offers, order, trip
from tests.reports.plans import week, week_of_orders


def planned(routes=(("W", "AB"), ("E", "DC")), terms=None, **fields):
    problem = make_problem(**fields)
    return problem, unsolved_result(problem, make_plan(*(trip(*each) for each in routes), terms=terms or {}), "edited")


def values(table):
    return [[row[column] for column in table.columns] for row in table.rows]


def test_a_core_problem_has_no_columns_for_unused_features():
    table = summaries.vehicle_summary(*planned())
    assert [column.key for column in table.columns] == [
        *("truck", "depot", "stops", "units", "capacity", "fill", "km", "transport", "total")
    ]
    assert values(table) == [
        ["Truck #1", "West", 2, 20, 20, 1, 40, 40, 40],
        ["Truck #2", "East", 2, 20, 20, 1, 40, 40, 40],
    ]
    assert [row.trip for row in table.rows] == [0, 1]


def test_cost_split():
    plan = planned(vehicles=[Vehicle("Truck", 20, 2, fixed_cost=5)], holding={"W": {"Tile": 0.5}})
    assert values(summaries.cost_split(*plan)) == [["Transport", 80, 0.8], ["Fixed", 10, 0.1], ["Holding", 10, 0.1]]


def test_a_negative_part_has_no_shares():
    plan = planned(offers={"A": offers(CIF=-30)}, terms={"A": "CIF"})
    assert values(summaries.cost_split(*plan)) == [["Transport", 80], ["Terms", -30]]


def test_capacity_used_and_holding_cost_per_product():
    plan = planned(stock={"W": {"Tile": 50}, "E": {"Tile": inf}}, holding={"W": {"Tile": 2}})
    assert values(summaries.depot_products(*plan)) == [
        ["West", "Tile", 20, 50, 0.4, 40],
        ["East", "Tile", 20, inf, None, 0],
    ]


def test_stops_run_from_the_depot_and_back():
    table = summaries.stop_list(*planned(routes=[("W", "AB")])).only({"number", "place", "leg", "running", "left"})
    assert values(table) == [
        [None, "West", None, 0, 20],
        [1, "A", 10, 10, 10],
        [2, "B", 10, 20, 0],
        [None, "West", 20, 40, None],
    ]


def test_terms_show_the_chosen_one_then_the_next_best():
    table = summaries.term_choices(*planned(offers={"A": offers(CIF=9, FAS=2, FOB=5)}, terms={"A": "FOB"}))
    assert values(table) == [
        ["A", "FOB", "Chosen", 5, None],
        ["A", "FAS", "Next best", 2, -3],
        ["A", "CIF", None, 9, 4],
    ]
    assert [row.marked for row in table.rows] == [True, False, False]


def test_terms_are_built_up_by_operation():
    table = summaries.term_choices(*week(trucks=1, stops=1, collected=0))
    cif = {column.title: table.rows[1][column] for column in table.columns}
    assert (cif["Main carriage"], cif["Insurance"], cif["Recharge"], cif["Net cost"]) == (900, 41.5, 500, 894.75)


@pytest.mark.parametrize(
    ("summarise", "key"),
    [(summaries.cost_split, "cost"), (summaries.depot_summary, "total"), (summaries.customer_summary, "total")],
)
def test_every_view_adds_up_to_the_evaluators_total(summarise, key):
    problem, result = week(left_out=2)
    assert summarise(problem, result).total.cells[key] == pytest.approx(result.evaluation.cost.total)


def test_collected_and_unserved_orders_are_named():
    *_, collected, left_out = summaries.customer_summary(*week(left_out=1)).rows
    assert (collected.cells["truck"], collected.cells["term"]) == ("Collected by the buyer", "EXW")
    assert left_out.cells["truck"] == "Not served"


@pytest.mark.parametrize(
    ("value", "kind", "text"),
    [
        (-0.001, "money", "0.00"),
        (1250.5, "quantity", "1,250.5"),
        (inf, "quantity", "unlimited"),
        (1.5, "moment", "1:30 h"),
    ],
)
def test_cell_text(value, kind, text):
    assert cell_text(value, kind, Settings()) == text


def column(table, key):
    return [row.cells.get(key) for row in table.rows]


def test_orders_without_numbers_dates_or_notes_add_no_columns():
    keys = [column.key for column in summaries.customer_summary(*planned()).columns]
    assert keys == ["customer", "depot", "truck", "units", "transport", "total"]


def test_each_load_has_a_row_with_its_number_its_way_and_what_it_is_about():
    table = summaries.customer_summary(*week_of_orders())
    assert values(table.only({"order", "truck", "term"}))[1:] == [
        ["SO-1002", "Tır #1", "CPT"],
        ["SO-1003", "Tır #1", "DAP"],
        ["SO-1004", "Tır #2", "DAP"],
        ["SO-1004", "Tır #3", "DAP"],
        *([f"SO-100{n}", "By haulier", "DAP"] for n in (5, 6, 7)),
        ["SO-1008", "Collected by the buyer", "EXW"],
        ["SO-1009", "Not served", None],
    ]
    assert column(table, "load")[2:6] == [None, "1 of 2", "2 of 2", None]
    split = table.rows[4]
    assert (split.place, split.trip, split.order, split.load) == ("ANK", 2, "SO-1004", Load("SO-1004", 2))
    assert "Pallets" in [column.heading for column in table.columns]


def test_the_time_to_spare_runs_from_the_handover_to_due_and_is_negative_when_late():
    orders = [order("1", "A", due=1.0), order("2", "B", due=0.25), order("3", "C")]
    plan = planned([("W", "12"), ("E", "3")], orders=orders, settings=Settings(speed_kmh=40))
    assert column(summaries.customer_summary(*plan), "spare") == [0.75, -0.25, None]


def test_the_end_of_a_day_keeps_its_date_and_a_truck_that_just_makes_it_does_not_look_late():
    problem, result = week_of_orders()
    table = summaries.stop_list(problem, result)
    assert result.evaluation.trips[0].calls[0].arrival == pytest.approx(18)
    shown = [table.rows[1].cells["arrival"], table.rows[1].cells["due"], table.rows[2].cells["due"]]
    texts = [cell_text(hours, "moment", problem.settings) for hours in shown]
    assert texts == ["Mon 01 Mar 23:59", "Mon 01 Mar 23:59", "Tue 02 Mar 23:59"]


def test_the_orders_of_one_call_share_a_stop_and_its_leg_counts_once():
    orders = [order("1", "A", 5), order("2", "A", 6), order("3", "B", 7)]
    plan = planned([("W", "123")], orders=orders)
    table = summaries.stop_list(*plan)
    assert values(table.only({"number", "place", "order", "leg", "left"}))[1:-1] == [
        [1, "A", "1", 10, 13],
        [1, "A", "2", None, 7],
        [2, "B", "3", 10, 0],
    ]
    assert table.total.cells["leg"] == 40
    assert values(summaries.vehicle_summary(*plan).only({"stops", "orders"})) == [[2, 3]]


def test_a_truck_that_does_not_return_ends_with_its_last_stop():
    plan = planned([("W", "AB")], vehicles=[Vehicle("Truck", 20, returns=False)])
    assert column(summaries.stop_list(*plan), "place") == ["West", "A", "B"]


def test_the_hauliers_part_of_transport_stands_apart_and_the_parts_still_add_up():
    problem, result = week_of_orders()
    table, evaluation = summaries.cost_split(problem, result), result.evaluation
    assert values(table.without({"share"}))[:2] == [
        ["Transport: own trucks", pytest.approx(1.2 * evaluation.km)],
        ["Transport: hauliers", 640 + 310.5 + 95],
    ]
    assert table.total.cells["cost"] == pytest.approx(evaluation.cost.total)


def test_the_haulier_gets_the_narrower_of_the_orders_dates_and_the_places_hours():
    table = summaries.haulier_list(*week_of_orders())
    assert values(table.only({"order", "depot", "ready", "not_before", "note"})) == [
        ["SO-1005", "Bozüyük Fabrikası", 26, 26, "Call a day ahead · No forklift"],
        ["SO-1006", "Bozüyük Fabrikası", 1, 26, "No forklift"],
        ["SO-1007", "Çanakkale Deposu", None, None, "Gate 3. Ask for Gülşen Hanım"],
    ]


def test_terms_are_chosen_order_by_order():
    chosen = [row for row in summaries.term_choices(*week_of_orders()).rows if row.marked]
    assert [(row.order, row.place, row.cells["term"]) for row in chosen[:2]] == [
        ("SO-1001", "EGE", "DAP"),
        ("SO-1002", "EGE", "CPT"),
    ]


@pytest.mark.parametrize(
    ("unit", "heading"), [("", "Units"), ("pallets", "Pallets"), ("m²", "Quantity (m²)"), ("kg", "Quantity (kg)")]
)
def test_quantities_are_headed_by_the_planners_unit(unit, heading):
    assert summaries.units_column(make_problem(settings=Settings(unit=unit))).heading == heading
