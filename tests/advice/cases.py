"""Workbooks in which one change is worth a sum that can be worked out by hand. All places lie on a line."""

from datetime import datetime

from mdvrp_desktop.domain.evaluator import evaluate
from mdvrp_desktop.domain.result import Result
from tests.builders import make_plan, trip
from tests.workbook.saving.helpers import LINE

STOCK = {**LINE, "Capacities": [["Depot", "Tile"], ["W", 100], ["E", 14]]}
STOCK_PLAN = make_plan(trip("W", "AB"), trip("W", "CD"))
"""East cannot fill a truck: 40 + 180 km. With 20 tiles there, 40 + 40."""

TRUCK = {**LINE, "Vehicles": [["ID", "Capacity", "Count"], ["Truck", 40, 1]]}
TRUCK_PLAN = make_plan(trip("W", "ABCD"))
"""180 km, and 80 on two trucks."""

NEAR_EACH_OTHER = [
    ["ID", "Type", "X", "Y", "Service (min)"],
    ["W", "Depot", 0, 0],
    *([name, "Customer", 60, 0, 120] for name in "ABC"),
]
DUE = {
    **LINE,
    "Nodes": NEAR_EACH_OTHER,
    "Demands": [["Customer", "Order", "Tile", "Due"], ["A", "S1", 10, 1.5], ["B", "S2", 10, 1.5]],
}
DUE_PLAN = make_plan(trip("W", ["S1"]), trip("W", ["S2"]))
"""Twice 120 km. One truck would reach the second at 3:00."""

DUE_BY_DAY = {
    **DUE,
    "Demands": [
        ["Customer", "Order", "Tile", "Due"],
        *([name, number, 10, datetime(2027, 3, 8)] for name, number in (("A", "S1"), ("B", "S2"))),
    ],
    "Settings": [["Setting", "Value"], ["Plan start", datetime(2027, 3, 8, 22)]],
}

SPLIT = {
    "Nodes": NEAR_EACH_OTHER,
    "Demands": [["Customer", "Tile"], *([name, 12] for name in "ABC")],
    "Vehicles": [["ID", "Capacity", "Count"], ["Truck", 18, 3]],
}
SPLIT_PLAN = make_plan(*(trip("W", name) for name in "ABC"))
"""Three times 120 km. With any one order split, twice."""

TERMS = {
    **LINE,
    "Incoterms": [["Term", "Cost per unit"], ["FAS", 0.5], ["FOB", 1], ["CIF", 3], ["Internal", 0]],
    "Allowances": [
        ["Customer", "FOB", "CIF", "Internal"],
        ["A", None, "x"],
        ["B", "x", "x"],
        ["C", "x"],
        ["D", None, None, "x"],
    ],
}
TERMS_PLAN = make_plan(trip("W", "AB"), trip("E", "DC"), terms={"A": "CIF", "B": "FOB", "C": "FOB", "D": "Internal"})
"""A pays 2 a tile more than under FOB. No buyer has ever accepted FAS."""


def as_found(problem, plan, proven=False):
    evaluation = evaluate(problem, plan)
    if not evaluation.complete:
        return Result("unknown", plan, evaluation)
    return Result("optimal" if proven else "feasible", plan, evaluation, evaluation.cost.total if proven else None)
