"""Where a road could be assumed: in a straight line, or with one bend that keeps it out of a bay."""

from typing import NamedTuple

import numpy as np

from mdvrp_desktop.geo.roads.ground import PER_DEGREE, metres
from road_building.graph import Graph

BENDS_ASIDE = (0.1, 0.2, 0.3)
"""How far a bend may lie from the straight line, as a share of its length."""


class Line(NamedTuple):
    metres: int
    start: int
    end: int
    bend: tuple[int, int] | None = None


def straight_lines(points: np.ndarray, pairs: np.ndarray) -> list[Line]:
    return [Line(*row) for row in np.column_stack([metres(*points[pairs.T]), pairs]).tolist()]


def lines_overland(graph: Graph, points: np.ndarray, pairs: np.ndarray) -> list[Line]:
    """For those pairs of points that have one. It crosses neither water nor a border."""
    zones = np.array(graph.zones)
    pairs = pairs[zones[pairs[:, 0]] == zones[pairs[:, 1]]]
    dry = _overland(graph, *points[pairs.T])
    found = straight_lines(points, pairs[dry])
    for aside in (side * share for share in BENDS_ASIDE for side in (1, -1)):
        pairs = pairs[~dry]
        starts, ends = points[pairs.T]
        (east, north), narrowing = (ends - starts).T, np.cos(np.radians(starts[:, 1] / PER_DEGREE))
        bends = ((starts + ends) / 2 + aside * np.column_stack([-north / narrowing, east * narrowing])).astype(int)
        dry = _overland(graph, starts, bends) & _overland(graph, bends, ends)
        rows = np.column_stack([metres(starts, bends) + metres(bends, ends), pairs, bends])[dry].tolist()
        found += [Line(*row[:3], tuple(row[3:])) for row in rows]
    return found


def shortest_first(lines: list[Line]) -> list[Line]:
    return sorted(lines, key=lambda line: line[:3])


def _overland(graph: Graph, starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
    some = np.array_split(np.arange(len(starts)), len(starts) // 50_000 + 1)
    return np.concatenate([graph.ground.overland(starts[each], ends[each]) for each in some])
