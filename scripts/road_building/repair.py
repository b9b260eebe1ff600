"""The source has gaps, and no lesser roads. Both are assumed by general rules, never for a particular pair of towns."""

from itertools import pairwise
from math import cos, dist, radians
from typing import NamedTuple

import numpy as np
from scipy.spatial import Delaunay, KDTree

from mdvrp_desktop.geo.projection import project
from mdvrp_desktop.geo.roads.ground import PER_DEGREE, WATER, metres
from mdvrp_desktop.geo.roads.network import LOCAL_LENGTH, Kind
from road_building.borders import customs_metres
from road_building.graph import Graph, in_space
from road_building.overland import Line, lines_overland, shortest_first, straight_lines
from road_building.relief import Relief


class Grade(NamedTuple):
    """A class of assumed road. Each figure is one for flat land, and what a slope of 1 would add to it."""

    kind: Kind
    length: tuple[float, float]
    """In straight lines."""
    effort: tuple[float, float]
    """The kilometres of main road that a driver would take instead of one of these."""

    def effort_and_length(self, line: Line, slopes: list[float]) -> tuple[float, float]:
        slope = (slopes[line.start] + slopes[line.end]) / 2
        length = line.metres * (self.length[0] + self.length[1] * slope)
        return length * (self.effort[0] + self.effort[1] * slope), length


GAP = Grade(Kind.MAIN, (1.15, 4), (1, 0))
LONG_GAP = Grade(Kind.MAIN, (1.15, 4), (1, 10))
SECONDARY = Grade(Kind.LOCAL, (1.15, 7), (1, 40))
"""Between large towns, and on from where a main road ends."""
LANE = Grade(Kind.LOCAL, (1.25, 7), (1.8, 20))

GAP_METRES, GAP_DETOUR = 15_000, 3.9
"""A dead end is joined to a road this near, if the way round is so many straight lines."""
LONG_GAP_METRES, LONG_GAP_DETOUR = 40_000, 2.5
"""The same for one road that lies ahead of it."""
HEADING_METRES, AHEAD_DEGREES = 7000, 60
"""The last stretch of a dead end gives its heading, and what is ahead lies within this angle of that."""
BORDER_GAP_METRES = 6000
BRIDGE_METRES = 2500
"""A gap this short may cross an inlet, since the coast is too coarse to show a causeway."""
TOWN_APART_METRES = 5000
LARGE_TOWN = 10_000
LOCAL_METRES = 60_000
CROSSING_METRES = 2500
"""Two roads that come this near each other are taken to meet."""
LINK_EFFORT = 2.3
FOREIGN_SHORE = 5
"""An island's ships go to its own country, unless a large piece of another is this many times nearer."""
MAINLAND_POINTS = 500


def mend_gaps(graph: Graph, relief: Relief) -> None:
    points = np.array(graph.points)
    slopes, mended = relief.slope(points).tolist(), set()
    for line in shortest_first(_gaps(graph, points)):
        _, a, b, _ = line
        grade, detour = (GAP, GAP_DETOUR) if line.metres <= GAP_METRES else (LONG_GAP, LONG_GAP_DETOUR)
        way_round = detour * line.metres + customs_metres(graph.homes[a], graph.homes[b])
        if (grade is GAP or a not in mended) and not graph.reaches(a, b, way_round):
            _lay(graph, line, *grade.effort_and_length(line, slopes), grade.kind)
            mended |= {a, b}


def _gaps(graph: Graph, points: np.ndarray) -> list[Line]:
    """The lines by which dead ends might go on."""
    zones, homes, tree = np.array(graph.zones), np.array(graph.homes), KDTree(in_space(points))
    ends = [point for point, steps in enumerate(graph.steps) if len(steps) == 1]
    near = ((end, tree.query_ball_point(tree.data[end], GAP_METRES) + _ahead(graph, tree, end)) for end in ends)
    pairs = np.array([(end, other) for end, others in near for other in others if other != end])
    pairs = pairs[(zones[pairs] != WATER).all(axis=1)]
    (first, second), far = pairs.T, metres(*points[pairs.T])
    at_border = (homes[first] != homes[second]) & (far <= BORDER_GAP_METRES) & np.isin(second, ends)
    at_border[at_border] = [_is_dry(graph, *points[pair]) for pair in pairs[at_border]]
    bridged = (zones[first] == zones[second]) & (far <= BRIDGE_METRES)
    return straight_lines(points, pairs[at_border | bridged]) + lines_overland(graph, points, pairs[~bridged])


def _ahead(graph: Graph, tree: KDTree, end: int) -> list[int]:
    """The points past GAP_METRES to which a dead end is heading, if it is that of a long road."""
    way = [end, *graph.steps[end]]
    while (run := dist(tree.data[end], tree.data[way[-1]])) < HEADING_METRES:
        onward = [point for point in graph.steps[way[-1]] if point not in way]
        if len(onward) != 1:
            return []
        way += onward
    near = np.array(tree.query_ball_point(tree.data[end], LONG_GAP_METRES))
    offsets = tree.data[near] - tree.data[end]
    far, forward = np.linalg.norm(offsets, axis=1), offsets @ (tree.data[end] - tree.data[way[-1]]) / run
    return near[(far > GAP_METRES) & (forward > far * cos(radians(AHEAD_DEGREES)))].tolist()


def _lay(graph: Graph, line: Line, effort: float, length: float, kind: Kind) -> None:
    chain = [line.start, line.end]
    if line.bend:
        chain.insert(1, graph.add(np.array(line.bend), graph.zones[line.start]))
    for a, b in pairwise(chain):
        graph.join(a, b, effort / (len(chain) - 1), length / (len(chain) - 1), kind)


def _neighbours(points: np.ndarray, among: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The pairs of points with none between them, and their metres apart."""
    corners = among[Delaunay(project(points[among] / PER_DEGREE)).simplices]
    pairs = np.unique(np.sort(np.concatenate([corners[:, :2], corners[:, 1:], corners[:, ::2]]), axis=1), axis=0)
    return pairs, metres(points[pairs[:, 0]], points[pairs[:, 1]])


def add_local_roads(graph: Graph, relief: Relief, towns: np.ndarray, people: np.ndarray) -> None:
    """Joins large towns to each other, and every town and dead end to what is around it, where that saves much."""
    dead_ends = [point for point, steps in enumerate(graph.steps) if len(steps) <= 1]
    sizes = _add_towns(graph, towns, people)
    points, joinable = np.array(graph.points), np.flatnonzero(np.array(graph.zones) != WATER)
    slopes = relief.slope(points).tolist()
    large, apart = _neighbours(points, np.array([point for point, size in sizes.items() if size >= LARGE_TOWN]))
    pairs, far = _neighbours(points, joinable)
    onward = pairs[np.isin(pairs, dead_ends).any(axis=1) & (far <= LOCAL_METRES)]
    lanes = pairs[far <= np.where(np.isin(pairs, list(sizes)).any(axis=1), LOCAL_METRES, CROSSING_METRES)]
    for grade, some in ((SECONDARY, np.concatenate([large[apart <= LOCAL_METRES], onward])), (LANE, lanes)):
        for line in shortest_first(lines_overland(graph, points, some)):
            effort, length = grade.effort_and_length(line, slopes)
            if not graph.reaches(line.start, line.end, effort + 2 * CROSSING_METRES):
                _lay(graph, line, effort, length, grade.kind)


def _add_towns(graph: Graph, towns: np.ndarray, people: np.ndarray) -> dict[int, int]:
    """The people at each town's point, which is that of a road if one is near."""
    joinable, sizes = np.flatnonzero(np.array(graph.zones) != WATER), {}
    far, nearest = KDTree(in_space(np.array(graph.points)[joinable])).query(in_space(towns))
    tree, taken, zones = KDTree(in_space(towns)), np.zeros(len(towns), dtype=bool), graph.ground.zones(towns)
    for town in np.flatnonzero(zones != WATER):
        if not taken[town]:
            taken[tree.query_ball_point(tree.data[town], TOWN_APART_METRES)] = True
            on_road = far[town] < TOWN_APART_METRES and graph.zones[joinable[nearest[town]]] == zones[town]
            point = int(joinable[nearest[town]]) if on_road else graph.add(towns[town], zones[town])
            sizes.setdefault(point, int(people[town]))
    return sizes


def join_parts(graph: Graph) -> np.ndarray:
    """Gives each part one link to a larger one, so that no way between two others leads through it.

    Returns the parts as they were before any link across water.
    """
    for across_water in (False, True):
        parts, points = graph.parts(), np.array(graph.points)
        zones, homes, space = np.array(graph.zones), np.array(graph.homes), in_space(points)
        for part in range(1, parts.max() + 1):
            own = np.flatnonzero((parts == part) & (zones != WATER))
            larger = (parts < part) & (zones != WATER)
            if across_water:
                at_home = larger & np.isin(homes, np.unique(homes[own]))
                choices = [(1, at_home), (FOREIGN_SHORE, larger & (np.bincount(parts) >= MAINLAND_POINTS)[parts])]
            else:
                choices = [(1, larger & np.isin(zones, zones[own]))]
            links = [_nearest(graph, space, own, np.flatnonzero(some), factor) for factor, some in choices]
            if found := [link for link in links if link]:
                _, a, b = min(found)
                straight = float(metres(points[a], points[b]))
                length = straight if across_water else LOCAL_LENGTH * straight
                graph.join(a, b, LINK_EFFORT * length, length, Kind.SEA if across_water else Kind.LOCAL)
    return parts


def _nearest(graph: Graph, space: np.ndarray, own: np.ndarray, others: np.ndarray, factor: float) -> tuple | None:
    if not len(own) or not len(others):
        return None
    far, nearest = KDTree(space[own]).query(space[others])
    links = ((factor * far[i], int(own[nearest[i]]), int(others[i])) for i in np.argsort(far, kind="stable"))
    return next((link for link in links if not graph.is_closed(*link[1:])), None)


def _is_dry(graph: Graph, start: np.ndarray, end: np.ndarray) -> bool:
    return bool((graph.ground.zones(np.linspace(start, end, 30).astype(int)) != WATER).all())
