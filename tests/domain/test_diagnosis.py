from dataclasses import replace
from datetime import datetime
from math import inf

import numpy as np
import pytest
from hypothesis import given, settings

from mdvrp_desktop.domain.diagnosis import diagnose, explain_unserved, obvious_causes
from mdvrp_desktop.domain.entities import Product, Sailing, Settings, Vehicle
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


MONDAY = Settings(plan_start=datetime(2027, 3, 8))
OFFICE = tuple((24 * day + 8, 24 * day + 17) for day in range(5))
FAR = replace(A, x=600)
SHIPS = (Sailing("S1", "A", "Haifa", cut_off=5), Sailing("S2", "A", "Haifa", cut_off=8))


def export(**fields):
    return [order("SO1", "Buyer", **{"destination": "Haifa", **fields})]


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        (
            {"places": [WEST, FAR], "vehicles": [Vehicle("Truck", 20, regulated=True)],
             "orders": [order("SO1", "A", due=17)]},
            "SO1 (A) is due by Mon 08 Mar 17:00. With the driver's rest, the earliest arrival is Mon 08 Mar 21:45 "
            "(from West). Move its Due to Mon 08 Mar 21:45 or later, or give it a Carrier price.",
        ),
        (
            {"places": [WEST, replace(A, weekly_hours=OFFICE)], "orders": [order("SO1", "A", ready=113, due=168)]},
            "SO1 (A) is not ready before Fri 12 Mar 17:00. SO1 (A) is due by Sun 14 Mar 23:59. The earliest arrival is "
            "Fri 12 Mar 17:10 (from West). The next time within the Hours of A is Mon 15 Mar 08:00. "
            "Move its Due to Mon 15 Mar 08:00 or later, or give it a Carrier price.",
        ),
        (
            {"places": [WEST, FAR], "orders": [order("SO1", "A", due=10)],
             "settings": replace(MONDAY, safety_margin=0.5)},
            "SO1 (A) is due by Mon 08 Mar 10:00. The earliest arrival is Mon 08 Mar 10:00 (from West). The Safety "
            "margin adds 30 minutes. Move its Due to Mon 08 Mar 10:30 or later, or give it a Carrier price.",
        ),
        (
            {"places": [WEST, FAR], "vehicles": [Vehicle("Truck", 20, available_until=12)]},
            "“Truck” cannot be done with A before Mon 08 Mar 20:00, and is available only until Mon 08 Mar 12:00. "
            "Move its Available until to Mon 08 Mar 20:00 or later.",
        ),
        (
            {"places": [WEST, replace(A, x=1800)], "vehicles": [Vehicle("Truck", 20, regulated=True)]},
            "A takes at least 60 hours of driving from West, and one driver may drive 56 in a week. "
            "Add a truck that need not return, or give it a Carrier price.",
        ),
        (
            {"places": [WEST, A], "orders": export(destination="Oslo", carrier_price=5), "sailings": SHIPS},
            "SO1 (Buyer) goes to Oslo, and no sailing does. Add one in Sailings, or correct its Destination.",
        ),
        (
            {"places": [WEST, A], "orders": export(ready=9), "sailings": SHIPS},
            "SO1 (Buyer) is ready at Mon 08 Mar 09:00, after the last cut-off for Haifa at Mon 08 Mar 08:00. "
            "Add a later sailing in Sailings, or bring its Ready forward.",
        ),
        (
            {"places": [WEST, FAR], "orders": export(), "sailings": SHIPS},
            "SO1 (Buyer) can make none of the sailings to Haifa. It comes nearest with S2. SO1 (Buyer) must be at A by "
            "Mon 08 Mar 08:00, the cut-off of S2. The earliest arrival is Mon 08 Mar 10:00 (from West). "
            "Add a sailing with a cut-off at Mon 08 Mar 10:00 or later, or give the order a Carrier price.",
        ),
        (
            {"places": [WEST, A], "orders": [order("SO1", "A", 30, may_split=False)]},
            "The order of SO1 (A) takes up 30, and the largest truck has room for 20. "
            "Set its May split to yes, or add a larger truck.",
        ),
        (
            {"vehicles": [Vehicle("Truck", 10, max_trips=3)]},
            "The orders take up 40, and the fleet has room for 30. That counts every trip that Max trips allows. "
            "Add at least one more truck like “Truck”.",
        ),
    ],
)  # fmt: skip
def test_the_rule_of_the_week_that_stops_an_order(fields, message):
    assert [cause.message for cause in obvious_causes(make_problem(**{"settings": MONDAY, **fields}))] == [message]


@pytest.mark.parametrize(
    "fields",
    [
        {"vehicles": [Vehicle("Truck", 10, max_trips=4)]},
        {"vehicles": [Vehicle("Truck", 20, depot="W", max_trips=2)], "stock": {"W": {"Tile": 20}, "E": {"Tile": 20}}},
        {"places": [WEST, FAR], "vehicles": [Vehicle("Hired", 20, max_km=600, returns=False)]},
        {"orders": [order("SO1", "A", 12, may_split=True)], "stock": {"W": {"Tile": 6}, "E": {"Tile": 6}}},
        {"places": [WEST, A], "orders": export(ready=6), "sailings": SHIPS},
    ],
)
def test_what_a_second_trip_a_hire_a_split_or_a_later_sailing_mends_is_no_cause(fields):
    assert not obvious_causes(make_problem(**fields))


def test_many_orders_with_one_cause_are_summed_up():
    causes = obvious_causes(make_problem([WEST, FAR], orders=[order(f"SO{n}", "A", due=1) for n in range(600)]))
    assert [len(cause.orders) for cause in causes] == [1, 1, 1, 597]
    assert causes[-1].message.startswith("The same rule stops 597 more: SO3 (A), SO4 (A)")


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


def test_splitting_is_offered_where_the_stock_and_the_trucks_that_are_left_would_do():
    def last_sentence(east):
        stock = {"W": {"Tile": 16}, "E": {"Tile": east}}
        problem = make_problem([WEST, EAST, A, B, C], [Vehicle("Truck", 20, 4)], stock=stock)
        return explained(problem, make_plan(trip("W", "A"), trip("E", "C", number=2)))[-1]

    assert last_sentence(14) == "Or set May split to yes for B: between them, the depots have enough left."
    assert "split" not in last_sentence(13)


def test_an_order_that_may_be_split_is_counted_in_full_loads():
    problem = make_problem([WEST, A], orders=[order("SO1", "A", 75, may_split=True)])
    assert explained(problem, Plan())[-1] == "The order of SO1 (A) needs 2 more trucks like “Truck”."


def test_an_export_that_a_spare_truck_could_take_is_said_to_fit():
    assert explained(make_problem([WEST, A], orders=export(ready=6), sailings=SHIPS), Plan(), proven=False)[-1] == (
        "The stock and the trucks that are left can serve SO1 (Buyer). Solve again, for longer."
    )


def test_a_time_out_is_not_called_impossible():
    assert "There may be one" in explained(make_problem(), Plan(), proven=False)[0]


@settings(max_examples=150)
@given(tiny_problems(most=4))
def test_every_cause_is_a_proof(problem):
    assert not obvious_causes(problem) or brute_force(problem) == inf
