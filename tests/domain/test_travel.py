from math import inf, nan

import numpy as np
import pytest

from mdvrp_desktop.domain.entities import Place, Settings
from mdvrp_desktop.domain.travel import Road, build_travel

UNPLACED = [Place(name) for name in "ABC"]
PLACED = [Place("A", x=0, y=0), Place("B", x=3, y=4), Place("C", x=6, y=8)]


def test_a_degree_on_the_equator_times_the_detour():
    travel = build_travel([Place("A", x=0, y=0), Place("B", x=1, y=0)], True, Settings(detour_factor=2))
    assert travel.km[0, 1] == pytest.approx(2 * 111.19508)


def test_given_then_mirrored_then_estimated():
    travel = build_travel(PLACED, distances=np.array([[nan, 7, nan], [9, nan, inf], [nan, nan, nan]]))
    assert travel.km.tolist() == [[0, 7, 10], [9, 0, inf], [10, inf, 0]]
    assert np.argwhere(travel.estimated).tolist() == [[0, 2], [2, 0]]


def test_a_distance_given_nowhere_is_never_zero():
    travel = build_travel([*PLACED[:2], Place("C")])
    assert travel.km[0].tolist() == [0, 5, inf]
    assert travel.unknown[0].tolist() == [False, False, True]


def test_roads_run_through_junctions_and_leave_given_cells_alone():
    roads = [Road("A", "J", 2), Road("J", "B", 3), Road("J", "B", 8), Road("A", "B", 9), Road("B", "C", 1)]
    given = np.array([[nan, nan, 50], [nan] * 3, [nan] * 3])
    assert build_travel(UNPLACED, distances=given, roads=roads).km.tolist() == [[0, 5, 50], [5, 0, 1], [50, 1, 0]]


def test_no_estimate_overrules_a_one_way_road():
    travel = build_travel(PLACED, roads=[Road("A", "B", 7, one_way=True)])
    assert (travel.km[0, 1], travel.km[1, 0], travel.km[0, 2]) == (7, inf, 10)


@pytest.mark.parametrize(("places", "km"), [(PLACED, 10), (UNPLACED, inf)])
def test_between_disconnected_parts(places, km):
    travel = build_travel(places, roads=[Road("A", "B", 7), Road("C", "J", 1)])
    assert (travel.km[0, 2], travel.unknown, travel.road_parts) == (km, None, (("A", "B"), ("C",)))


def test_durations_fall_back_on_the_speed():
    given = np.array([[nan, 2, nan], [nan, nan, inf], [nan] * 3])
    travel = build_travel(PLACED, settings=Settings(speed_kmh=20), durations=given)
    assert (travel.hours(1, 0), travel.hours(0, 2), travel.km[1, 2]) == (2, 0.5, inf)
