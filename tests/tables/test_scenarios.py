from math import inf

import pytest

from mdvrp_desktop.domain.fingerprint import fingerprint
from mdvrp_desktop.tables.scenarios import (
    Change,
    Scenario,
    describe,
    scenario_problem,
    scenario_warnings,
    scenarios,
    with_scenario,
    without_scenario,
)
from mdvrp_desktop.workbook.files import open_workbook
from tests.workbook.saving.helpers import make_file, resaved

TERMS = {
    "Incoterms": [["Term", "Cost per unit"], ["FOB", 1], ["CFR", 2], ["CIF", 3]],
    "Allowances": [["Customer", "FOB", "CFR"], *([name, "x", None] for name in "ABCD")],
}


@pytest.fixture
def opened(tmp_path):
    return open_workbook(make_file(tmp_path / "week.xlsx", TERMS))


def problem_with(opened, *changes):
    problem, faults = scenario_problem(with_scenario(opened.tables, Scenario("What if", changes)), "what IF")
    assert faults == []
    return problem


def test_terms_are_allowed_for_all_and_then_for_one(opened):
    problem = problem_with(opened, Change("Allowed terms", value="C&F, cif"), Change("Allowed terms", "b", value="CIF"))
    allowed = {order.id: [offer.term for offer in order.offers] for order in problem.orders}
    assert allowed == {"A": ["CFR", "CIF"], "B": ["CIF"], "C": ["CFR", "CIF"], "D": ["CFR", "CIF"]}


def test_a_depot_is_closed(opened):
    problem = problem_with(opened, Change("Close depot", "E"), Change("Stock", "E", value=5.0))
    assert [depot.id for depot in problem.depots] == ["W"]


def test_the_fleet_is_changed(opened):
    values = {"Truck count": 3.0, "Truck capacity": "40", "Fixed cost": 7.0, "Cost per km": 0.5}
    (truck,) = problem_with(opened, *(Change(kind, "Truck", value=value) for kind, value in values.items())).vehicles
    assert (truck.count, truck.capacity, truck.fixed_cost, truck.cost_per_km) == (3, 40, 7, 0.5)


def test_limiting_one_depots_stock_leaves_the_others_unlimited(opened):
    problem = problem_with(opened, Change("Stock", "W", "tile", 15.0))
    assert (problem.stock_of("W", "Tile"), problem.stock_of("E", "Tile")) == (15, inf)


def test_a_setting_is_changed(opened):
    assert problem_with(opened, Change("Setting", item="Split oversize orders", value="yes")).settings.split_oversize


def test_scenarios_are_edited_in_place_and_saved(opened):
    first, second = Scenario("=First", (Change("Close depot", "E"),)), Scenario("Second")
    renamed = Scenario("Renamed", (Change("Truck count", value=3.0), Change("Allowed terms", "A", value="CIF")))
    tables = with_scenario(with_scenario(with_scenario(opened.tables, first), second), renamed, replacing="=First")
    again = resaved(opened, *tables)
    assert scenarios(again.tables) == [renamed, second]
    assert fingerprint(again.problem) == fingerprint(opened.problem)
    assert scenarios(without_scenario(again.tables, "Renamed")) == [second]


@pytest.mark.parametrize(
    ("row", "cell", "words"),
    [
        (["Close depot", "A"], "C2", "not a depot"),
        (["Close depot"], "C2", "Name the depot"),
        (["Truck count", "Truk", None, 2], "C2", "Did you mean “Truck”"),
        (["Truck count", None, None, -1], "E2", "negative"),
        (["Truck capacity"], "E2", "Type the new value"),
        (["Allowed terms", None, None, "FOB/XYZ"], "E2", "no term “XYZ”"),
        (["Stock", "W", "Brick", 1], "D2", "no product"),
        (["Setting", None, "Colour", 1], "D2", "no setting"),
        ([None, "W"], "B2", "Choose one of the changes"),
    ],
)
def test_a_faulty_change_names_its_cell_and_leaves_the_inputs_usable(tmp_path, row, cell, words):
    rows = [["Scenario", "Change", "For", "Item", "Value"], ["What if", *row]]
    opened = open_workbook(make_file(tmp_path / "week.xlsx", {**TERMS, "Scenarios": rows}))
    assert opened.problem and scenario_problem(opened.tables, "What if")[0] is None
    (fault,) = scenario_warnings(opened.tables)
    assert (fault.severity, fault.sheet, fault.cell) == ("warning", "Scenarios", cell) and words in fault.message


def test_a_change_is_described():
    assert describe(Change("Stock", "W", value=inf)) == "Stock of every product for W: unlimited"
    assert describe(Change("Truck count", value=4.0)) == "Truck count for all: 4"
