"""Offline coasts and borders, in the units of a geographic layout."""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mdvrp_desktop.bundled import bundled_folder
from mdvrp_desktop.geo.projection import Box, Points, project

BASEMAP_FILE = bundled_folder("resources") / "basemap.npz"
STEPS_PER_DEGREE = 300
LEVELS = {"10m": 40.0, "50m": 200.0, "110m": np.inf}
"""Natural Earth's scales, finest first, each with the widest box that it is used for."""
_DETAIL = 2500
"""A box is drawn about this many dots across at most, so finer detail is dropped."""


class BaseMap(NamedTuple):
    land: list[Points]
    """Closed rings, to be filled together by the odd-even rule. Their outlines are the coasts."""
    borders: list[Points]
    """Open lines."""


class _Shapes(NamedTuple):
    steps: NDArray[np.int32]
    """A row of longitudes and one of latitudes. Only those of the shapes in view are ever projected."""
    starts: NDArray[np.int64]
    ends: NDArray[np.int64]
    lowest: Points
    highest: Points


def base_map(box: Box) -> BaseMap:
    """What lies in the box. Shapes are cut off somewhat outside it, so clip the drawing to the box."""
    level = next(name for name, widest in LEVELS.items() if max(box.width, box.height) <= widest)
    box = box.padded(0.05)
    return BaseMap(_within(f"land_{level}", box), _within(f"borders_{level}", box))


@cache
def _load(name: str) -> _Shapes:
    with np.load(BASEMAP_FILE) as arrays:
        steps, sizes = arrays[f"{name}_steps"].astype(np.int32, copy=False), arrays[f"{name}_sizes"]
    np.cumsum(steps, axis=1, out=steps)
    ends = np.cumsum(sizes)
    starts = ends - sizes
    lowest, highest = (_on_map(extreme.reduceat(steps, starts, axis=1)) for extreme in (np.minimum, np.maximum))
    return _Shapes(steps, starts, ends, lowest, highest)


def _on_map(steps: NDArray[np.int32]) -> Points:
    return project(steps.T / STEPS_PER_DEGREE)


@cache
def _points(name: str, shape: int) -> Points:
    shapes = _load(name)
    return _on_map(shapes.steps[:, shapes.starts[shape] : shapes.ends[shape]])


def _within(name: str, box: Box) -> list[Points]:
    shapes = _load(name)
    dot = max(box.width, box.height) / _DETAIL
    large = (shapes.highest - shapes.lowest).max(axis=1) > 3 * dot
    found = []
    for turn in (-360.0, 0.0, 360.0):
        low, high = np.array([box.left - turn, box.bottom]), np.array([box.right - turn, box.top])
        for shape in np.flatnonzero(large & (shapes.highest >= low).all(axis=1) & (shapes.lowest <= high).all(axis=1)):
            points = _cut(_points(name, shape), low, high, dot)
            found.append(points + np.array([turn, 0.0]))
    return found


def _cut(points: Points, low: Points, high: Points, dot: float) -> Points:
    """Drop the points that cannot be seen: those whose neighbours lie beyond the same edge, or on the same dot."""
    x, y = points[:, 0], points[:, 1]
    zone = (x < low[0]) + 2 * (x > high[0]) + 4 * (y < low[1]) + 8 * (y > high[1])
    keep = np.ones(len(points), dtype=np.bool_)
    keep[1:-1] = (zone[1:-1] == 0) | (zone[1:-1] != zone[:-2]) | (zone[1:-1] != zone[2:])
    points = points[keep]
    keep = np.ones(len(points), dtype=np.bool_)
    keep[1:-1] = np.diff(np.floor(points[:-1] / dot), axis=0).any(axis=1)
    return points[keep]
