"""How a place joins the network, and the junctions that it reaches by climbing the hierarchy."""

from functools import lru_cache
from heapq import heapify, heappop, heappush
from typing import NamedTuple

import numpy as np

from mdvrp_desktop.geo.roads.ground import PER_DEGREE, WATER, Whole, metres
from mdvrp_desktop.geo.roads.network import access_weight, network

Position = tuple[int, int]

OFF_NETWORK, OWN_ISLAND = -1, -2
FURTHEST_ROAD_KM = 100
_CHOICE_METRES = 12_000
"""How much further than the nearest road another may be, and still be a way to set out."""
_SEARCHES = (PER_DEGREE // 5, PER_DEGREE)


class Access(NamedTuple):
    shore: Whole
    """The position, moved onto land if it is just off the coast."""
    part: int
    """That of the network's points, or OFF_NETWORK, or OWN_ISLAND for land without any."""
    points: Whole
    weights: Whole


class Reach(NamedTuple):
    access: Access
    points: Whole
    weights: Whole
    before: Whole
    """The point before each on the way up, or -1 for those of the access."""


@lru_cache(maxsize=8192)
def reach(position: Position) -> Reach:
    found = access(position)
    weights, before = _climb(found)
    columns = weights, weights.values(), (before.get(point, -1) for point in weights)
    return Reach(found, *(np.fromiter(column, np.int64) for column in columns))


def access(position: Position) -> Access:
    roads, at = network(), np.array(position, dtype=np.int64)
    shore = roads.ground.ashore(at)
    zone = roads.ground.zones(shore)
    for steps in _SEARCHES if zone != WATER else ():
        near = roads.within(at, steps)
        far = metres(at, roads.points[near])
        usable = (far <= min(steps, 1000 * FURTHEST_ROAD_KM)) & (roads.point_zones[near] != WATER)
        order = np.flatnonzero(usable)[np.argsort(far[usable], kind="stable")]
        near, far = near[order], far[order]
        own = np.flatnonzero(roads.point_zones[near] == zone)
        chosen = own[_first_each_way(at, near[own])]
        chosen = chosen[roads.ground.overland(shore, roads.points[near[chosen]])]
        if not len(chosen) and steps == _SEARCHES[-1]:
            chosen = own[:1]  # round a bay
            if not len(chosen) and len(near) and not (roads.point_zones == zone).any():
                return Access(shore, OWN_ISLAND, near[:1], access_weight(far[:1]))
        if len(chosen):
            parts = roads.point_parts[near[chosen]]
            chosen = chosen[(far[chosen] <= far[chosen[0]] + _CHOICE_METRES) & (parts == parts[0])]
            return Access(shore, int(parts[0]), near[chosen], access_weight(far[chosen]))
    return Access(shore, OFF_NETWORK, np.zeros(0, np.int64), np.zeros(0, np.int64))


def _first_each_way(at: Whole, points: Whole) -> Whole:
    """The first point of a main road, and of any other, in each of eight directions."""
    east, north = (network().points[points] - at).T
    way = (east > 0) + 2 * (north > 0) + 4 * (np.abs(east) > np.abs(north)) + 8 * network().on_main_road[points]
    return np.sort(np.unique(way, return_index=True)[1])


def _climb(start: Access) -> tuple[dict[int, int], dict[int, int]]:
    """The weight of each point reached, and the point before it, which those of the access lack."""
    roads = network()
    best = dict(zip(start.points.tolist(), start.weights.tolist(), strict=True))
    before: dict[int, int] = {}
    # The inner points count too, as two places beside one chain meet at no junction.
    for chain in sorted({roads.chain_of(point) for point in best if point >= roads.junctions}):
        points, steps = roads.chain_points(chain), roads.chain_weights(chain)
        for along, weights in ((points, steps), (points[::-1], steps[::-1])):
            for here, there, step in zip(along[1:], along[2:], weights[1:], strict=False):
                if here in best and (there not in best or best[here] + step < best[there]):
                    best[there], before[there] = best[here] + step, here
    waiting = [(total, point) for point, total in best.items() if point < roads.junctions]
    heapify(waiting)
    reached = {point: total for point, total in best.items() if point >= roads.junctions}
    while waiting:
        total, here = heappop(waiting)
        if total > best[here]:
            continue
        links = _links(here)
        # A junction that is nearer by way of a more important one lies on no best way up.
        if any(there in best and best[there] + step < total for there, step, _ in links):
            continue
        reached[here] = total
        for there, step, _ in links:
            if there not in best or total + step < best[there]:
                best[there], before[there] = total + step, here
                heappush(waiting, (total + step, there))
    return reached, before


@lru_cache(maxsize=20_000)
def _links(junction: int) -> list[list[int]]:
    return network().links(junction)
