"""Totals worked out by hand, on the line W(0) A(10) B(20) C(80) D(90) E(100), whose plain optimum is 80."""

from dataclasses import replace
from math import nan

import numpy as np
import pytest

from mdvrp_desktop.domain.entities import Place, Product, Settings, Vehicle
from mdvrp_desktop.domain.plan import Locks
from mdvrp_desktop.domain.terms import OperationRate, RateKey, Tariff, TermRate
from mdvrp_desktop.domain.travel import Road
from mdvrp_desktop.solver import solve
from tests.builders import EAST, WEST, A, B, C, D, make_problem, offers, order, trip

TILE = {"Tile": Product("Tile", value=100)}
RATES = {RateKey("Main carriage"): OperationRate(2), RateKey("Insurance"): OperationRate(percent_of_value=1)}
TARIFF = Tariff({RateKey("CIF"): TermRate(recharge_per_unit=4), RateKey("FOB"): TermRate(1, 5)}, RATES)


def trucks(capacity=20, count=4, **fields):
    return [Vehicle("Truck", capacity, count, **fields)]


def with_west(a, b):
    return [WEST, EAST, replace(A, **a), replace(B, **b), C, D]


def slow_between_a_and_b():
    hours = np.full((6, 6), nan)
    hours[2, 3] = 9
    return hours


CASES = {
    "plain": (80, {}),
    # Both routes leave from the east: 40 + 2 x 90.
    "based trucks": (220, {"vehicles": trucks(depot="E")}),
    # One truck for 180 + 500 beats two for 80 + 1000.
    "fixed cost": (680, {"vehicles": trucks(40, fixed_cost=500)}),
    # West serves A alone (20); East serves B and C (160) and D (20).
    "stock": (200, {"vehicles": trucks(), "stock": {"W": {"Tile": 10}, "E": {"Tile": 99}}}),
    # CIF is 20 + 11 less a recharge of 40; FOB is 15.
    "recharge": (71, {"offers": {"A": tuple(TARIFF.offer(t, "A", "A", {"Tile": 10}, TILE) for t in ("FOB", "CIF"))}}),
    # Collecting costs 15 more and saves 20 km for B, but none for D, which is on the way to C.
    "EXW": (75, {"offers": {name: offers(EXW=15, FOB=0) for name in "BD"}}),
    # Half an hour at either stop misses the other's cut-off: 20 + 40 in the west.
    "cut-offs": (100, {"vehicles": trucks(), "places": with_west(*[{"closes": 0.5, "service_hours": 0.5}] * 2)}),
    # A must be served in the first hour and B after the fifth: together they take over four hours.
    "waiting": (100, {"vehicles": trucks(max_hours=3), "places": with_west({"closes": 1}, {"opens": 5})}),
    "durations": (100, {"vehicles": trucks(max_hours=3), "durations": slow_between_a_and_b()}),
    # The cheap trucks reach only A or D. B and C need the dear ones, which take A and D along: 2 x 80.
    "max km": (160, {"vehicles": [*trucks(max_km=30), Vehicle("Dear", 20, 2, cost_per_km=2)]}),
    # One order a truck: 20 + 40 on either side.
    "space": (120, {"vehicles": trucks(), "products": [Product("Tile", space=1.5)]}),
    "weight": (120, {"vehicles": trucks(max_kg=150), "products": [Product("Tile", kg=10)]}),
    # 20 + 20 + 10: two trips of 20 km, the remainder with B for 40 km, and the term's 9 once.
    "split order": (
        89,
        {
            "vehicles": trucks(),
            "demands": {"A": {"Tile": 50}, "B": {"Tile": 10}},
            "offers": {"A": offers(FOB=9)},
            "settings": Settings(split_oversize=True),
        },
    ),
    # Collecting saves 20 km on each of the three loads, which is more than its 50.
    "split order under one term": (
        50,
        {
            "vehicles": trucks(),
            "demands": {"A": {"Tile": 50}},
            "offers": {"A": offers(EXW=50, FOB=0)},
            "settings": Settings(split_oversize=True),
        },
    ),
    # Out 5 + 5 by the junction, and back 30 because the first road is one-way.
    "roads": (
        40,
        {
            "places": [Place("W", True), Place("A")],
            "roads": [Road("W", "J", 5, True), Road("J", "A", 5), Road("A", "W", 30)],
        },
    ),
    # The locked route is 160; B and D then go alone for 40 + 20.
    "locked route": (220, {"vehicles": trucks(), "locks": Locks((trip("W", "AC"),))}),
    # East fetches A and takes B along (180), beside its own route (40).
    "pinned depot": (220, {"locks": Locks(depots={"A": "E"})}),
    # The van serves A for 3 x 20; B goes alone for 40.
    "pinned truck": (
        140,
        {"vehicles": [*trucks(), Vehicle("Van", 10, cost_per_km=3)], "locks": Locks(vehicles={"A": "Van"})},
    ),
    # A's goods are ready after B's are due, so they travel apart: 20 + 40.
    "ready": (60, {"orders": [order("1", "A", ready=3), order("2", "B", due=2)]}),
    # The half hour is spent once, so one truck is enough.
    "one call": (
        20,
        {
            "places": with_west({"service_hours": 0.5}, {}),
            "vehicles": trucks(max_hours=0.9),
            "orders": [order("1", "A"), order("2", "A")],
        },
    ),
    # B goes by haulier for 15, not 20 km further.
    "haulier": (35, {"orders": [order("1", "A", carrier_price=99), order("2", "B", carrier_price=15)]}),
    # Only the van may call at A, for 3 x 20; B goes alone for 40.
    "admitted trucks": (
        140,
        {"vehicles": [*trucks(), Vehicle("Van", 10, cost_per_km=3)], "places": with_west({"trucks": ("Van",)}, {})},
    ),
    "pinned term": (87, {"offers": {"A": offers(FOB=1, CIF=7)}, "locks": Locks(terms={"A": "CIF"})}),
}


@pytest.mark.parametrize("name", CASES)
def test_the_optimum_is_proven(name):
    total, fields = CASES[name]
    result = solve(make_problem(**fields))
    assert (result.status, result.evaluation.cost.total) == ("optimal", pytest.approx(total))


@pytest.mark.parametrize(("east_holds", "depots"), [(20, "WEE"), (10, "WEW")])
def test_among_depots_that_cost_the_same_the_buyer_collects_from_the_nearest_with_the_goods(east_holds, depots):
    orders = [order(str(n), place, offers=offers(EXW=0)) for n, place in enumerate("ACD")]
    plan = solve(make_problem(orders=orders, stock={"W": {"Tile": 30}, "E": {"Tile": east_holds}})).plan
    found = [pickup.depot for pickup in plan.collections]
    assert (found[0], sorted(found)) == ("W", sorted(depots))
