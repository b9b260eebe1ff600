"""What a map draws: the roads in a box, and the line that a leg follows."""

from functools import cache, lru_cache
from math import floor, log2

import numpy as np

from mdvrp_desktop.geo.projection import Box, Points, project
from mdvrp_desktop.geo.roads.ground import PER_DEGREE, Whole, positions
from mdvrp_desktop.geo.roads.network import Kind, network
from mdvrp_desktop.geo.roads.reach import Position, Reach, reach
from mdvrp_desktop.language import for_tr

CREDIT = for_tr("Roads © OpenStreetMap contributors")

Degrees = tuple[float, float]

_SHORTEST_DOTS = 4


def leg_line(start: Degrees, end: Degrees) -> Points:
    """The longitudes and latitudes that the way by the network passes between the two. None if either is off it."""
    first, last = ((east, north) for east, north in positions(np.array([start, end])).tolist())
    points = _way(first, last) if first < last else _way(last, first)[::-1]
    return np.asarray(network().points[points] / PER_DEGREE)


def _way(start: Position, end: Position) -> list[int]:
    up, down = reach(start), reach(end)
    shared, in_up, in_down = np.intersect1d(up.points, down.points, assume_unique=True, return_indices=True)
    if not len(shared):
        return []
    top = int(shared[np.argmin(up.weights[in_up] + down.weights[in_down])])
    return _descent(top, up)[::-1] + _descent(top, down)[1:]


def _descent(point: int, climbed: Reach) -> list[int]:
    before = dict(zip(climbed.points.tolist(), climbed.before.tolist(), strict=True))
    points, junctions = [point], network().junctions
    while (lower := before[point]) >= 0:
        points += _unfolded(lower, point)[-2::-1] if max(lower, point) < junctions else [lower]
        point = lower
    return points


@lru_cache(maxsize=20_000)
def _unfolded(lower: int, higher: int) -> tuple[int, ...]:
    """Every point of a link."""
    way = next(way for end, _, way in network().links(lower) if end == higher)
    if way >= 0:
        return _unfolded(way, lower)[::-1] + _unfolded(way, higher)[1:]
    points = network().chain_points(~way)
    return tuple(points if points[0] == lower else points[::-1])


def roads_within(box: Box, dot: float) -> Points:
    """The main roads in a box of a geographic layout, as rows of x1, y1, x2, y2, without detail of a few dots.

    They run on somewhat outside it, so clip the drawing to the box.
    """
    strokes = _strokes(max(-6, floor(log2(_SHORTEST_DOTS * dot))))
    x1, y1, x2, y2 = strokes
    across = ((x1 >= box.left) | (x2 >= box.left)) & ((x1 <= box.right) | (x2 <= box.right))
    up = ((y1 >= box.bottom) | (y2 >= box.bottom)) & ((y1 <= box.top) | (y2 <= box.top))
    return np.asarray(strokes[:, across & up].T, dtype=np.float64)


@lru_cache(maxsize=6)
def _strokes(level: int) -> Points:
    points, chains = main_roads()
    cells = np.floor(points / 2.0**level)
    same_chain, moves = np.diff(chains) == 0, (np.diff(cells[:, 0]) != 0) | (np.diff(cells[:, 1]) != 0)
    keep = np.ones(len(points), dtype=np.bool_)
    keep[1:-1] = (moves | ~same_chain)[:-1] | ~same_chain[1:]
    points, chains = points[keep], chains[keep]
    strokes = np.vstack([points[:-1].T, points[1:].T])
    visible = np.abs(strokes[:2] - strokes[2:]).sum(axis=0) > 2.0**level / _SHORTEST_DOTS
    return np.ascontiguousarray(strokes[:, (np.diff(chains) == 0) & visible])


@cache
def main_roads() -> tuple[Points, Whole]:
    """Their points on the map, and the chain of each. The first call is too slow for a window's own thread."""
    roads = network()
    chains = np.flatnonzero(roads.chain_kinds == Kind.MAIN)
    points = project(roads.points[roads.all_points(chains)] / PER_DEGREE)
    return points, np.repeat(chains, roads.chain_sizes[chains] + 2)
