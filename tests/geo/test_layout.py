from dataclasses import replace
from math import inf

import numpy as np
import pytest

from mdvrp_desktop.domain.entities import Place
from mdvrp_desktop.geo.projection import Box
from mdvrp_desktop.reports.map_look import layout_of
from tests.builders import make_problem


def scattered(count, seed=0):
    xy = np.random.default_rng(seed).uniform(0, 100, (count, 2))
    return [Place(str(n), n == 0, x=x, y=y) for n, (x, y) in enumerate(xy.tolist())], xy


def distances(xy):
    return np.hypot(*(xy[:, None] - xy).T)


def unplaced(nodes):
    return [replace(node, x=None, y=None) for node in nodes]


@pytest.mark.parametrize("latitude", [0, 41, -60])
def test_a_km_is_as_long_north_as_east(latitude):
    nodes = [Place("O", True, x=29, y=latitude), Place("N", x=29, y=latitude + 0.1), Place("E", x=29.1, y=latitude)]
    problem = make_problem(nodes, geographic=True)
    layout = layout_of(problem)
    on_map = distances(layout.xy)[0, 1:] * layout.km_per_unit(layout.xy[0, 1])
    assert on_map == pytest.approx(problem.travel.km[0, 1:] / 1.3, rel=0.003)


def test_places_on_both_sides_of_the_date_line_stay_together():
    layout = layout_of(make_problem([Place("W", True, x=178, y=-18), Place("A", x=-179, y=-17)], geographic=True))
    assert layout.box().width == pytest.approx(3)


@pytest.mark.parametrize("count", [2, 3, 12, 300])
def test_a_schematic_layout_keeps_the_distances(count):
    nodes, xy = scattered(count)
    layout = layout_of(make_problem(unplaced(nodes), distances=distances(xy)))
    assert layout.kind == "schematic"
    assert np.abs(distances(layout.xy) - distances(xy)).max() < 2


def test_nodes_without_coordinates_are_placed_among_the_others():
    nodes, xy = scattered(20)
    layout = layout_of(make_problem(nodes[:15] + unplaced(nodes[15:]), distances=1.3 * distances(xy)))
    assert (layout.kind, layout.inferred.sum()) == ("plain", 5)
    assert np.abs(layout.xy - xy).max() < 3


@pytest.mark.parametrize("placed", [0, 2, 4])
@pytest.mark.parametrize("km", [0.0, inf])
def test_useless_distances_still_give_every_node_a_place(placed, km):
    nodes, _ = scattered(6)
    layout = layout_of(make_problem(nodes[:placed] + unplaced(nodes[placed:]), distances=np.full((6, 6), km)))
    assert np.isfinite(layout.xy).all()
    assert layout.box().width > 0 < layout.box().height


def test_a_single_node_has_a_box_around_it():
    assert layout_of(make_problem([Place("W", True, x=5, y=5)])).box() == Box(4.5, 4.5, 5.5, 5.5)


def test_a_box_is_grown_to_a_shape():
    assert Box(0, 0, 2, 2).shaped(2) == Box(-1, 0, 3, 2)
    assert Box(0, 0, 2, 2).shaped(0.5) == Box(0, -1, 2, 3)
