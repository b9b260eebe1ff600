from math import inf

import pytest

from mdvrp_desktop.domain.entities import Settings, Vehicle
from mdvrp_desktop.domain.plan import Plan
from mdvrp_desktop.domain.result import unsolved_result
from mdvrp_desktop.reports import summaries
from mdvrp_desktop.reports.table import cell_text
from tests.builders import make_problem, offers, route
from tests.reports.plans import week


def planned(routes=(("W", "AB"), ("E", "DC")), terms=None, **fields):
    problem = make_problem(**fields)
    return problem, unsolved_result(problem, Plan(tuple(route(*each) for each in routes), terms=terms or {}), "edited")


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
    assert [row.route for row in table.rows] == [0, 1]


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
