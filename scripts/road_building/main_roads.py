"""The source's roads. It has their lengths and their junctions, but only a straight line from one to the next."""

from itertools import pairwise
from math import dist

import numpy as np
from scipy.spatial import KDTree

from mdvrp_desktop.geo.roads.ground import WATER, metres, positions
from mdvrp_desktop.geo.roads.network import Kind
from road_building.borders import BRIDGES
from road_building.graph import Graph, in_space
from road_building.relief import STEEPEST, Relief

BENDS = 1.09
"""What the source's lengths lack, having been measured on simplified lines."""
CLIMB_BENDS = 3.7
"""More is lacking where a road climbs or falls: this many metres for each metre of height."""
ALL_BENDS_METRES = 40_000
"""A shorter road between junctions lacks less, in proportion."""
INTERCHANGE_METRES = 1000
POINT_EVERY_METRES = 4000
LONG_METRES = 8000
"""A shorter road is left straight."""
SMALLEST_TOWN = 2000
SPARE = 1.03
"""A line that is drawn through towns may be this much longer than the source's."""


def add_main_roads(
    graph: Graph, relief: Relief, at: np.ndarray, ends: np.ndarray, lengths: np.ndarray, towns: np.ndarray
) -> None:
    """`towns` are those that a road may be drawn through, the largest first."""
    zones = graph.ground.zones(at)
    for wet in np.flatnonzero(zones == WATER):
        zones[wet] = graph.ground.zones(graph.ground.ashore(at[wet], 30))
    kept = (zones[ends] != WATER).all(axis=1)
    ends, lengths = ends[kept], lengths[kept]
    junction = _junctions(graph, at, zones, ends)
    winding = np.maximum(1, lengths / np.maximum(metres(at[ends[:, 0]], at[ends[:, 1]]), 1))
    points, pairs = np.array(graph.points), np.sort(junction[ends], axis=1)
    straight = metres(points[pairs[:, 0]], points[pairs[:, 1]])
    lengths = np.minimum(straight * winding, lengths + 2 * INTERCHANGE_METRES)
    shortest: dict[tuple[int, int], float] = {}
    for (a, b), road in zip(pairs.tolist(), lengths.tolist(), strict=True):
        if a != b and not graph.is_closed(a, b):
            shortest[a, b] = min(road, shortest.get((a, b), road))
    tree, space, town_zones = KDTree(in_space(towns)), in_space(points), graph.ground.zones(towns)
    for (a, b), length in shortest.items():
        line = [points[a], points[b]]
        if length > LONG_METRES and graph.zones[a] == graph.zones[b]:
            near = sorted(tree.query_ball_point((space[a] + space[b]) / 2, length / 2))
            near = [town for town in near if town_zones[town] == graph.zones[a]]
            line[1:1] = [towns[near[each]] for each in _towns_passed(space[a], space[b], tree.data[near], length)]
        _lay(graph, relief, a, b, np.array(line), length)
    _add_bridges(graph)


def _junctions(graph: Graph, at: np.ndarray, zones: np.ndarray, ends: np.ndarray) -> np.ndarray:
    """Makes one point of each interchange, and returns the point of each of the source's."""
    degree = np.bincount(ends.ravel(), minlength=len(at))
    used = np.flatnonzero(degree)
    tree, junction = KDTree(in_space(at[used])), np.full(len(at), -1)
    for seed in np.argsort(-degree[used], kind="stable"):
        if junction[used[seed]] < 0:
            near = used[tree.query_ball_point(tree.data[seed], INTERCHANGE_METRES)]
            near = near[(junction[near] < 0) & (zones[near] == zones[used[seed]])]
            junction[near] = graph.add(at[near].mean(axis=0), zones[used[seed]])
    return junction


def _towns_passed(start: np.ndarray, end: np.ndarray, towns: np.ndarray, length: float) -> list[int]:
    """Main roads run through towns. This takes in the largest ones that the road is long enough to pass."""
    line, passed = [start.tolist(), end.tolist()], []
    spare = length * SPARE - dist(*line)
    for number, town in enumerate(towns.tolist()):
        extra, place = min((dist(a, town) + dist(town, b) - dist(a, b), i) for i, (a, b) in enumerate(pairwise(line)))
        if extra <= spare and min(dist(town, point) for point in line) > POINT_EVERY_METRES:
            spare -= extra
            line.insert(place + 1, town)
            passed.insert(place, number)
    return passed


def _lay(graph: Graph, relief: Relief, a: int, b: int, line: np.ndarray, length: float) -> None:
    lacking = min(1, length / ALL_BENDS_METRES)
    if length <= POINT_EVERY_METRES:
        length *= 1 + lacking * (BENDS - 1)
        graph.join(a, b, length, length, Kind.MAIN)
        return
    counts = metres(line[:-1], line[1:]) // POINT_EVERY_METRES + 1
    pieces = (p + (q - p) * np.arange(n)[:, None] // n for (p, q), n in zip(pairwise(line), counts, strict=True))
    line = np.concatenate([*pieces, line[-1:]])
    zones, chain = graph.ground.zones(line), [a]
    for place in range(1, len(line) - 1):
        if zones[place] == WATER and graph.zones[a] == graph.zones[b] and length > LONG_METRES:
            shore = graph.ground.ashore(line[place], 30)  # a coast road, whose straight line cuts across a bay
            if graph.ground.zones(shore) == graph.zones[a]:
                line[place], zones[place] = shore, graph.zones[a]
        # A straight line may stray into a country that the road never enters.
        arrived = zones[place] == graph.zones[b] or graph.homes[chain[-1]] == graph.homes[b]
        end = b if arrived else a
        chain.append(graph.add(line[place], graph.zones[end] * (zones[place] == graph.zones[end]), graph.homes[end]))
    shares = np.maximum(metres(line[:-1], line[1:]), 1)
    shares = length * shares / shares.sum()
    climbs = np.minimum(np.abs(np.diff(relief.height(line))), STEEPEST * shares)
    shares += lacking * ((BENDS - 1) * shares + CLIMB_BENDS * climbs)
    for (here, there), share in zip(pairwise([*chain, b]), shares.tolist(), strict=True):
        graph.join(here, there, share, share, Kind.MAIN)


def _add_bridges(graph: Graph) -> None:
    points, zones = np.array(graph.points), np.array(graph.zones)
    for ends in BRIDGES.values():
        shores = map(graph.ground.ashore, positions(np.array(ends)))
        a, b = (int((metres(end, points) + 10**7 * (zones != graph.ground.zones(end))).argmin()) for end in shores)
        length = SPARE * float(metres(points[a], points[b]))
        graph.join(a, b, length, length, Kind.MAIN)
