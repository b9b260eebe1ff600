"""The source has gaps, and no lesser roads. Both are assumed by general rules, never for a particular pair of towns."""

import numpy as np
from scipy.spatial import Delaunay, KDTree

from mdvrp_desktop.geo.projection import project
from mdvrp_desktop.geo.roads.ground import PER_DEGREE, WATER, metres
from mdvrp_desktop.geo.roads.network import LOCAL_LENGTH, Kind
from road_building.borders import customs_metres
from road_building.graph import Graph, Hills, in_space

GAP_METRES = 15_000
GAP_DETOUR = 3.0
"""A dead end is joined to a road nearby if the way round is this many times as long."""
BORDER_GAP_METRES = 6000
TOWN_APART_METRES = 5000
LOCAL_METRES = 60_000
LOCAL_HILL_BENDS = 2.5
LOCAL_EFFORT = 2.3
"""The kilometres of main road that a driver would take instead of one of an assumed road."""
CROSSING_METRES = 2500
"""Two roads that come this near each other are taken to meet."""
FOREIGN_SHORE = 5
"""An island's ships go to its own country, unless a large piece of another is this many times nearer."""
MAINLAND_POINTS = 500


def mend_gaps(graph: Graph) -> None:
    points, zones = np.array(graph.points), np.array(graph.zones)
    tree = KDTree(in_space(points))
    ends = [point for point, steps in enumerate(graph.steps) if len(steps) == 1]
    near = tree.query_ball_point(tree.data[ends], GAP_METRES)
    pairs = np.array([(end, other) for end, others in zip(ends, near, strict=True) for other in others if other != end])
    pairs = pairs[(zones[pairs] != WATER).all(axis=1)]
    far = metres(points[pairs[:, 0]], points[pairs[:, 1]])
    homes = np.array(graph.homes)
    at_border = (homes[pairs[:, 0]] != homes[pairs[:, 1]]) & (far <= BORDER_GAP_METRES) & np.isin(pairs[:, 1], ends)
    at_border[at_border] = [_is_dry(graph, *points[pair]) for pair in pairs[at_border]]
    for a, b, straight in _shortest_first(pairs, far, at_border | _overland(graph, points, pairs)):
        length = LOCAL_LENGTH * straight
        if not graph.reaches(a, b, GAP_DETOUR * length + customs_metres(graph.homes[a], graph.homes[b])):
            graph.join(a, b, length, length, Kind.MAIN)


def _neighbours(points: np.ndarray, among: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The pairs of points with none between them, and their metres apart."""
    corners = among[Delaunay(project(points[among] / PER_DEGREE)).simplices]
    pairs = np.unique(np.sort(np.concatenate([corners[:, :2], corners[:, 1:], corners[:, ::2]]), axis=1), axis=0)
    return pairs, metres(points[pairs[:, 0]], points[pairs[:, 1]])


def add_local_roads(graph: Graph, towns: np.ndarray, hills: Hills) -> None:
    """Joins each town to the towns and roads around it, where that saves much."""
    is_town = np.zeros(len(graph.points) + len(towns), dtype=bool)
    is_town[[point for point, steps in enumerate(graph.steps) if len(steps) <= 1]] = True
    joinable = np.flatnonzero(np.array(graph.zones) != WATER)
    far, nearest = KDTree(in_space(np.array(graph.points)[joinable])).query(in_space(towns))
    tree, taken, zones = KDTree(in_space(towns)), np.zeros(len(towns), dtype=bool), graph.ground.zones(towns)
    for town in np.flatnonzero(zones != WATER):
        if not taken[town]:
            taken[tree.query_ball_point(tree.data[town], TOWN_APART_METRES)] = True
            on_road = far[town] < TOWN_APART_METRES and graph.zones[joinable[nearest[town]]] == zones[town]
            is_town[joinable[nearest[town]] if on_road else graph.add(towns[town], zones[town])] = True
    points, joinable = np.array(graph.points), np.flatnonzero(np.array(graph.zones) != WATER)
    pairs, far = _neighbours(points, joinable)
    wanted = far <= np.where(is_town[pairs].any(axis=1), LOCAL_METRES, CROSSING_METRES)
    pairs, far = pairs[wanted], far[wanted]
    bends = (LOCAL_LENGTH + LOCAL_HILL_BENDS * hills(points)).tolist()
    for a, b, straight in _shortest_first(pairs, far, _overland(graph, points, pairs)):
        length = straight * (bends[a] + bends[b]) / 2
        if not graph.reaches(a, b, LOCAL_EFFORT * length + 2 * CROSSING_METRES):
            graph.join(a, b, LOCAL_EFFORT * length, length, Kind.LOCAL)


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
                graph.join(a, b, LOCAL_EFFORT * length, length, Kind.SEA if across_water else Kind.LOCAL)
    return parts


def _nearest(graph: Graph, space: np.ndarray, own: np.ndarray, others: np.ndarray, factor: float) -> tuple | None:
    if not len(own) or not len(others):
        return None
    far, nearest = KDTree(space[own]).query(space[others])
    links = ((factor * far[i], int(own[nearest[i]]), int(others[i])) for i in np.argsort(far, kind="stable"))
    return next((link for link in links if not graph.is_closed(*link[1:])), None)


def _is_dry(graph: Graph, start: np.ndarray, end: np.ndarray) -> bool:
    return bool((graph.ground.zones(np.linspace(start, end, 30).astype(int)) != WATER).all())


def _overland(graph: Graph, points: np.ndarray, pairs: np.ndarray) -> np.ndarray:
    some = np.array_split(pairs, len(pairs) // 50_000 + 1)
    return np.concatenate([graph.ground.overland(points[each[:, 0]], points[each[:, 1]]) for each in some])


def _shortest_first(pairs: np.ndarray, far: np.ndarray, wanted: np.ndarray) -> list[list[int]]:
    rows = np.column_stack([pairs, far])[wanted]
    return rows[np.lexsort(rows.T)].tolist()
