import subprocess
import sys
from dataclasses import replace
from math import inf, nan

import numpy as np
import pytest

from mdvrp_desktop.domain.entities import Place, Vehicle
from mdvrp_desktop.solver.exact.arc import solve_arc
from mdvrp_desktop.solver.exact.arc_support import unsupported
from mdvrp_desktop.solver.exact.prove import prove
from mdvrp_desktop.solver.exact.small import best_partial, solve_small
from tests.builders import EAST, WEST, A, B, C, D, make_problem, offers
from tests.solver.exact.recorder import Recorder, assert_proves

both = pytest.mark.parametrize("method", [solve_small, prove])
all_three = pytest.mark.parametrize("method", [solve_small, prove, solve_arc])


@both
def test_a_longer_order_is_kept_where_the_shortest_misses_a_cut_off(method):
    # W A B C W is 40 km but takes 5 hours to reach B. W B A C W is 70 km, and is at C in time.
    km = np.array([[0, 10, 20, 99], [99, 0, 10, 20], [99, 20, 0, 10], [10, 99, 99, 0]], dtype=float)
    hours = np.ones((4, 4))
    hours[1, 2] = 4
    places = [WEST, A, B, replace(C, closes=3)]
    assert_proves(method, make_problem(places, [Vehicle("Truck", 30)], distances=km, durations=hours), 70)


@both
def test_a_set_may_be_feasible_although_none_of_its_subsets_is(method):
    km = np.array([[0, 10, 500], [500, 0, 10], [10, 500, 0]], dtype=float)
    assert_proves(method, make_problem([WEST, A, B], [Vehicle("Truck", 20, count=2, max_km=30)], distances=km), 30)


@both
def test_waiting_counts_towards_max_hours_only_where_leaving_later_cannot_avoid_it(method):
    def problem(closes):
        places = [WEST, replace(A, closes=closes), replace(B, opens=9)]
        return make_problem(places, [Vehicle("Truck", 20, count=2, max_hours=2)])

    assert_proves(method, problem(closes=8), 40)
    assert_proves(method, problem(closes=1), 60)


@all_three
def test_a_stock_that_is_short_by_a_hair_is_short(method):
    def problem(held):
        return make_problem(stock={"W": {"Tile": held}, "E": {"Tile": 20}})

    assert_proves(method, problem(20), 80)
    assert_proves(method, problem(19.99999), inf)


@all_three
def test_nothing_to_deliver_costs_nothing(method):
    assert_proves(method, make_problem([WEST, EAST]), 0)


@all_three
@pytest.mark.parametrize(
    "fields",
    [
        {"vehicles": []},
        {"vehicles": [Vehicle("Truck", 15, count=3)]},
        {"places": [WEST, A], "distances": np.array([[nan, inf], [inf, nan]])},
    ],
)
def test_proves_that_there_is_no_plan(method, fields):
    assert_proves(method, make_problem(**fields), inf)


@both
def test_collection_needs_no_trucks(method):
    assert_proves(method, make_problem(vehicles=[], offers={node.id: offers(EXW=3) for node in (A, B, C, D)}), 12)


def crowd():
    buyers = [Place(f"C{number}", x=number, y=number % 7) for number in range(40)]
    return make_problem([WEST, *buyers], [Vehicle("Truck", 200, count=80)])


@pytest.mark.parametrize("method", [solve_small, best_partial])
def test_gives_up_without_a_claim_when_there_are_too_many_tours(method):
    channel = Recorder(crowd())
    assert not method(channel.instance, channel)
    assert channel.bounds == channel.solutions == []


def test_the_best_partial_plan_serves_the_cheapest_of_as_many_as_fit():
    channel = Recorder(make_problem([WEST, A, B, C, D], [Vehicle("Truck", 30)]))
    assert best_partial(channel.instance, channel)
    assert [sorted(tour.jobs) for tour in channel.solutions[-1].tours] == [[0, 1, 2]]


@pytest.mark.parametrize(
    ("fields", "named"),
    [
        ({"places": [WEST, replace(A, closes=5)]}, "Closes"),
        ({"vehicles": [Vehicle("Truck", 40, max_hours=9)]}, "Max hours"),
        ({"vehicles": [Vehicle("Truck", 40, max_km=900)]}, "Max km"),
        ({"places": [WEST, A], "offers": {"A": offers(EXW=1, FOB=2)}}, "EXW"),
        (
            {"places": [WEST, *(Place(f"C{n}", x=n, y=0) for n in range(60))], "vehicles": [Vehicle("T", 40, 60)]},
            "large",
        ),
    ],
)
def test_the_published_model_names_what_it_cannot_take(fields, named):
    (phrase,) = unsupported(Recorder(make_problem(**fields)).instance)
    assert named in phrase


def test_heavy_libraries_load_only_when_they_are_needed():
    script = (
        "import sys, mdvrp_desktop.solver.exact.arc_support; assert 'mip' not in sys.modules;"
        "import mdvrp_desktop.solver.exact.prove, mdvrp_desktop.solver.exact.partition;"
        "assert 'numba' not in sys.modules"
    )
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
