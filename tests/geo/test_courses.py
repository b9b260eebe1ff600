import numpy as np
import pytest

from mdvrp_desktop.geo.courses import Courses, Strokes
from mdvrp_desktop.geo.projection import Box

VIEW = Box(0, -10, 10, 0)
ROAD = np.array([(x, 0.0) for x in range(1, 10)]) + [(0, 0.5 * (x % 2)) for x in range(1, 10)]
EAST, WEST = [(0, 0), (10, 0)], [(10, 0), (0, 0)]


def drawn(ends, between, routes, lane=3, detail=0.1):
    ends = np.array(ends, dtype=float)
    return Courses(ends, between, routes).strokes(VIEW, 100, ends * (100, -100), lane, detail)


def test_routes_on_one_road_lie_side_by_side_each_on_its_right():
    strokes = drawn([EAST, EAST, WEST, EAST], [ROAD, ROAD, ROAD[::-1], ROAD], [0, 1, 2, 0])
    at_five = [strokes.ends[strokes.legs == leg][5, 1] + 50 for leg in range(4)]
    assert at_five == pytest.approx([1.5, 4.5, -1.5, 1.5])
    assert strokes.ends[[0, -1]].ravel()[[0, 1, -2, -1]].tolist() == [0, 0, 1000, 0]


def test_bends_too_small_to_see_are_dropped():
    assert len(drawn([EAST], [ROAD], [0]).ends) == 10
    assert len(drawn([EAST], [ROAD], [0], detail=200).ends) == 1


def test_a_leg_that_turns_back_keeps_its_far_end():
    there_and_back = np.array([(x, 0.0) for x in (2, 4, 6, 8, 6, 4)])
    assert drawn([[(0, 0), (2, 0)]], [there_and_back], [0], lane=0).ends.max() == 800


def test_the_box_grows_to_hold_the_bends():
    assert Courses(np.array([EAST], dtype=float), [ROAD], [0]).around(Box(0, 0, 10, 0)) == (0, 0, 10, 0.5)


def test_an_arrow_stands_on_each_leg_that_is_long_enough():
    strokes = Strokes(np.array([(0, 0, 40, 0), (40, 0, 40, 60), (5, 5, 6, 6)], dtype=float), np.array([1, 1, 3]))
    at, ahead = strokes.middles(0.6, 30)
    assert (at.round(6).tolist(), ahead.tolist()) == ([[40, 20]], [[0, 1]])
