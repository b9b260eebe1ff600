import numpy as np
import pytest

from mdvrp_desktop.geo.basemap import base_map
from mdvrp_desktop.geo.projection import Box, project


def around(longitude, latitude, span):
    x, y = project(np.array([[longitude, latitude]], dtype=float))[0]
    return (x, y), base_map(Box(x, y, x, y).grown(span / 2, span / 2))


def is_inside(point, rings):
    """By the odd-even rule."""
    crossings = 0
    for ring in rings:
        start, end = ring - point, np.roll(ring, -1, axis=0) - point
        spans = (start[:, 1] > 0) != (end[:, 1] > 0)
        (x1, y1), (x2, y2) = start[spans].T, end[spans].T
        crossings += np.count_nonzero(x1 - y1 * (x2 - x1) / (y2 - y1) > 0)
    return crossings % 2 == 1


@pytest.mark.parametrize("span", [0.01, 3, 100, 400])
@pytest.mark.parametrize(
    ("longitude", "latitude", "on_land"),
    [(32.86, 39.93, True), (34, 43, False), (51, 41.5, False), (-100, 40, True), (183, 67, True), (-177, 67, True)],
    ids=["Ankara", "Black Sea", "Caspian", "Kansas", "Chukotka from the west", "Chukotka from the east"],
)
def test_land_is_land_at_every_scale(longitude, latitude, on_land, span):
    point, shapes = around(longitude, latitude, span)
    assert is_inside(point, shapes.land) == on_land


def test_the_marmara_has_its_island_and_thrace_its_borders():
    point, shapes = around(27.62, 40.62, 4)
    assert is_inside(point, shapes.land)
    assert not is_inside((point[0], point[1] + 0.2), shapes.land)
    assert shapes.borders
    assert not around(33, 39, 1)[1].borders
