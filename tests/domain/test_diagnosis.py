from dataclasses import replace
from math import inf

import numpy as np
import pytest
from hypothesis import given, settings

from mdvrp_desktop.domain.diagnosis import diagnose, explain_unserved, obvious_causes
from mdvrp_desktop.domain.entities import Product, Settings, Vehicle
from mdvrp_desktop.domain.evaluator import evaluate
from mdvrp_desktop.domain.plan import Locks, Plan
from tests.builders import EAST, WEST, A, B, C, D, make_plan, make_problem, offers, order, trip
from tests.solver.brute_force import brute_force
from tests.solver.random_problems import tiny_problems

PORT = replace(A, name="Mersin Port")
ONE_ORDER = [WEST, EAST, PORT]
TWO_TRUCKS = [Vehicle("Truck", 20, 2), Vehicle("Van", 10, depot="E")]


@pytest.mark.parametrize(
    ("fields", "kind", "message"),
    [
        (
            {"places": ONE_ORDER, "demands": {"A": {"Mosaic": 600}}, "stock": {"W": {"Mosaic": 450}, "E": {}}},
            "stock",
            "Mersin Port needs 600 of Mosaic; no depot holds more than 450. Add 150 of Mosaic at West.",
        ),
        (
            {"places": ONE_ORDER, "demands": {"A": {"P": 5, "Q": 3}}, "stock": {"W": {"P": 5}, "E": {"Q": 5}}},
            "stock",
            "Mersin Port needs P and Q from one depot, and none holds enough of each. Add 3 of Q at West. "
            "Or set its May split to yes: the depots hold enough together.",
        ),
        (
            {"stock": {"W": {"Tile": 25}, "E": {"Tile": 9}}},
            "stock",
            "The orders of A, B, C and D need 40 of Tile and can come only from West, which holds 25. "
            "Add at least 15 of Tile there.",
        ),
        (
            {"stock": {"W": {"Tile": 15}, "E": {"Tile": inf}}, "locks": Locks(depots={"A": "W", "B": "W"})},
            "stock",
            "The orders of A and B need 20 of Tile and can come only from West, which holds 15. "
            "Add at least 5 of Tile there.",
        ),
        (
            {"places": ONE_ORDER, "demands": {"A": {"Tile": 25}}},
            "oversize",
            "The order of Mersin Port takes up 25, and the largest truck has room for 20. "
            "Set Split oversize orders to yes in Settings, or add a larger truck.",
        ),
        (
            {"places": ONE_ORDER, "demands": {"A": {"Tile": 75}}, "settings": Settings(split_oversize=True)},
            "fleet",
            "The orders take up 75, and the fleet has room for 40. Add at least 2 more trucks like “Truck”.",
        ),
        (
            {"vehicles": [Vehicle("Truck", 25)]},
            "fleet",
            "The orders take up 40, and the fleet has room for 25. Add at least one more truck like “Truck”.",
        ),
        (
            {"vehicles": [Vehicle("Truck", 99, max_kg=15)], "products": [Product("Tile", kg=1)]},
            "fleet",
            "The orders weigh 40 kg, and the fleet has a payload of 15 kg. Add at least 2 more trucks like “Truck”.",
        ),
        (
            {"vehicles": [Vehicle("Truck", 19, 3)]},
            "fleet",
            "No two of these 4 orders fit on one truck (A, B, C and D), and the fleet has 3 trucks. "
            "Add at least one more truck.",
        ),
        (
            {"places": [WEST, replace(PORT, closes=0.1)]},
            "time",
            "Mersin Port cannot be reached before it closes at 0:06 h. The earliest arrival is 0:10 h (from West). "
            "Move its Closes to 0:10 h or later.",
        ),
        (
            {"places": ONE_ORDER, "vehicles": [Vehicle("Truck", 20, max_km=15)]},
            "distance",
            "The round trip from West to Mersin Port takes at least 20 km, and “Truck” is limited to 15. "
            "Raise its Max km to 20 or more.",
        ),
        (
            {"places": [WEST, PORT], "distances": np.array([[0, 5], [inf, 0]])},
            "unreachable",
            "No road leads from West to Mersin Port and back. Add one in Distances or Roads.",
        ),
        (
            {"vehicles": TWO_TRUCKS, "locks": Locks(depots={"A": "W"}, vehicles={"A": "Van"})},
            "lock",
            "A can be supplied only from West, and no truck that may take the order starts there. "
            "Remove its pin, or clear the Depot of “Van” in Vehicles.",
        ),
        (
            {"locks": Locks((trip("W", "AB"),), depots={"A": "E"})},
            "lock",
            "The locked route of “Truck” from West cannot be driven. A is pinned to East. "
            "Unlock the route, or remove the pin.",
        ),
        (
            {"places": [WEST, PORT], "orders": [order("SO1", "A", ready=5, due=5)]},
            "time",
            "SO1 (Mersin Port) is not ready before 5:00 h. SO1 (Mersin Port) is due by 5:00 h. The earliest arrival "
            "is 5:10 h (from West). Move its Due to 5:10 h or later, or give it a Carrier price.",
        ),
        (
            {"places": [WEST, replace(PORT, closes=4)], "orders": [order("SO1", "A", not_before=5)]},
            "time",
            "SO1 (Mersin Port) cannot be handed over before 5:00 h or after 4:00 h. "
            "Correct its Not before or Due, or the Opens or Closes of Mersin Port.",
        ),
        (
            {"places": [WEST, EAST, replace(PORT, trucks=("Van",))], "vehicles": TWO_TRUCKS,
             "orders": [order("SO1", "A", 15)]},
            "fleet",
            "Mersin Port admits only Van, and no such truck can carry SO1 (Mersin Port). "
            "Admit a larger one in its Trucks in Nodes, or split the order.",
        ),
        (
            {"places": [WEST, EAST, replace(PORT, trucks=("Van",))], "vehicles": TWO_TRUCKS,
             "orders": [order("SO1", "A", 6), order("SO2", "A", 6)]},
            "fleet",
            "Some places admit only “Van”. Counting only those: The orders take up 12, and the fleet has room for 10. "
            "Add at least one more truck like “Van”. Or admit more in Trucks.",
        ),
    ],
)  # fmt: skip
def test_the_cause_and_its_remedy(fields, kind, message):
    assert [(cause.kind, cause.message) for cause in obvious_causes(make_problem(**fields))] == [(kind, message)]


def test_a_cut_off_that_a_way_through_another_stop_meets_is_no_cause():
    km = np.array([[0, 600, 30], [600, 0, 30], [30, 30, 0]], dtype=float)
    assert not obvious_causes(make_problem([WEST, replace(A, closes=1), B], distances=km))


def test_an_order_that_can_be_collected_needs_no_truck():
    assert not obvious_causes(make_problem(ONE_ORDER, [], offers={"A": offers(EXW=1, FOB=0)}))


def test_an_order_that_a_haulier_takes_needs_no_truck_and_no_timetable():
    assert not obvious_causes(make_problem(ONE_ORDER, [], orders=[order("SO1", "A", due=0.01, carrier_price=9)]))


def test_locked_routes_that_share_a_stop_are_both_set_aside():
    diagnosis = diagnose(make_problem(locks=Locks((trip("W", "AB"), trip("E", "BC", number=2)))))
    assert (diagnosis.locked.trips, len(diagnosis.hopeless)) == ((), 3)
    assert all("B is served 2 times" in cause.message for cause in diagnosis.causes)


def explained(problem, plan, proven=True):
    return explain_unserved(problem, plan, evaluate(problem, plan), diagnose(problem), proven)


def test_left_out_orders_are_counted_in_trucks():
    problem = make_problem([WEST, A, B, C, D], [Vehicle("Truck", 30)])
    assert (
        explained(problem, make_plan(trip("W", "A")))[-1]
        == "These 3 orders (D, C and B) need one more truck like “Truck”."
    )


def test_stock_that_the_other_orders_have_taken():
    problem = make_problem(
        [WEST, EAST, A, B, C], [Vehicle("Truck", 20, 3)], stock={"W": {"Tile": 16}, "E": {"Tile": 14}}
    )
    plan = make_plan(trip("W", "A"), trip("E", "C"))
    assert explained(problem, plan) == ["The other orders leave too little stock for B. Add 4 of Tile at West."]


def test_a_time_out_is_not_called_impossible():
    assert "There may be one" in explained(make_problem(), Plan(), proven=False)[0]


@settings(max_examples=150)
@given(tiny_problems(most=4))
def test_every_cause_is_a_proof(problem):
    assert not obvious_causes(problem) or brute_force(problem) == inf
