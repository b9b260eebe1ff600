"""What a planner meant to bear on the plan is read, or else reported."""

from datetime import date, time

import pytest

from tests.workbook.sheets import CLEAN, MATRIX, assert_same_as_clean, built, demands, with_cell, with_column

NODES, DEMANDS, VEHICLES = CLEAN["Nodes"], CLEAN["Demands"], CLEAN["Vehicles"]
LINES = [["Customer", "Product", "Qty"], ["İZM", "Tile", 1250], ["İZM", "Şap", 2.5], ["C2", "Tile", 30], [7, "Şap", 40]]


@pytest.mark.parametrize(
    ("sheets", "cell"),
    [
        ({"Nodes": with_column(NODES, "Opening hours", None, "08:00-17:00", None, None)}, "F3"),
        ({"Nodes": with_column(NODES, "Cut-off date", None, date(2026, 3, 4), None, None)}, "F1"),
        ({"Nodes": with_column(NODES, "Vessel leaves", None, time(14), None, None)}, "F1"),
        ({"Nodes": with_column(NODES, "Lunch break", None, 60, None, None)}, "F1"),
        ({"Nodes": with_column(NODES, "Waiting (min)", 30, None, None, None)}, "F1"),
        ({"Nodes": with_column(NODES, "Bekleme süresi", 30, None, None, None)}, "F1"),
        ({"Vehicles": with_column(VEHICLES, "Vardiya", "gece", None)}, "E1"),
        ({"Vehicles": with_column(VEHICLES, "max_stops", "7", None)}, "E1"),
        ({"Vehicles": with_column(VEHICLES, "Break at", time(7), None)}, "E1"),
        ({"Vehicles": with_column(VEHICLES, "ADR", "yes", None)}, "E1"),
        ({"Vehicles": with_column(VEHICLES, "One way", "yes", None)}, "E1"),
        ({"Demands": with_column(LINES, "Ship by", date(2026, 3, 4), None, None, None)}, "D1"),
        ({"Demands": with_column(LINES, "Priority", 1, 2, 3, 4)}, "D1"),
        ({"Shifts": [["Truck", "From"], ["Semi", time(7)]]}, ""),
        ({"Vehicles": with_column(VEHICLES, "Garage", "D1", None)}, "E1"),
        ({"Demands": with_column(DEMANDS, "Order value (€)", 900, 80, 70)}, "D1"),
        ({"Demands": with_column(DEMANDS, "Birim Fiyatı", 9, 8, 7)}, "D1"),
        ({"Demands": with_column(DEMANDS, "Weight (kg)", 900, 80, 70)}, "D1"),
        ({"Demands": with_column(DEMANDS, "Status", "Open", "Cancelled", "Open")}, "D3"),
        ({"Demands": with_column(LINES, "Durum", "Açık", "Açık", "İPTAL", "Açık")}, "D4"),
        ({"Demands": with_column(with_cell(LINES, 0, 2, "Amount"), "Pallets", 1, 2, 3, 4)}, "C1"),
    ],
)
def test_a_column_that_may_matter_is_reported(sheets, cell):
    outcome = built(**sheets)
    assert_same_as_clean(outcome, warnings=1)
    assert (outcome[1][0].sheet, outcome[1][0].cell) == (*sheets, cell)


@pytest.mark.parametrize("name", ["Value pack", "Tile no 5", "Low cost tile"])
def test_a_product_may_have_such_a_word_in_its_name(name):
    problem, faults = built(Demands=with_column(DEMANDS, name, None, 3, None), Capacities=None, Holding_costs=None)
    assert (demands(problem)["C2"], faults) == ({"Tile": 30, name: 3}, [])


def test_a_heading_that_capacities_has_too_is_a_product():
    stock = with_column(CLEAN["Capacities"], "Best value", 9)
    problem, _ = built(Demands=with_column(DEMANDS, "Best value", None, 3, None), Capacities=stock)
    assert demands(problem)["C2"] == {"Tile": 30, "Best value": 3}


def test_a_matrix_that_may_run_from_column_to_row_is_reported():
    assert_same_as_clean(built(Distances=with_cell(MATRIX, 0, 0, "To \\ From")), warnings=1, Distances=MATRIX)
