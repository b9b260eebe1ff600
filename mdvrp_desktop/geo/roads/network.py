"""The bundled road network, which scripts/build_roads.py makes.

Its points are numbered junctions first. A chain is the road from one junction to the next, with its inner points.
The junctions form a contraction hierarchy: each has links only to more important ones, some of them shortcuts, so that
the best way between two places climbs from both to a junction that they share.
"""

from collections.abc import Mapping
from enum import IntEnum
from functools import cache, cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mdvrp_desktop.bundled import bundled_folder
from mdvrp_desktop.geo.roads.ground import Ground, Whole, ranks_within

NETWORK_FILE = bundled_folder("resources") / "roads.npz"
STORED_STEP = 100
"""The file keeps positions to this many steps."""
STORED_METRES = 10
LOCAL_LENGTH = 1.3
"""How much longer than the straight line a road is taken to be, where the network has none."""
_ACCESS_EFFORT = 2.0
"""The kilometres of main road that a driver would take instead of one such straight kilometre."""

_LENGTH_BITS = 31


class Kind(IntEnum):
    MAIN = 0
    LOCAL = 1
    """Assumed, between neighbouring towns and roads."""
    SEA = 2
    """Assumed, as the one way to an island."""


def weight(effort: Whole, length: Whole) -> Whole:
    """Both in metres, as one number. Weights add up, and the least is the way of least effort."""
    return (effort << _LENGTH_BITS) + length


def length_of(weights: Whole) -> Whole:
    return weights & ((1 << _LENGTH_BITS) - 1)


def access_weight(straight: Whole) -> Whole:
    return weight((straight * _ACCESS_EFFORT).astype(np.int64), (straight * LOCAL_LENGTH).astype(np.int64))


class Network:
    def __init__(self, arrays: Mapping[str, NDArray[Any]]) -> None:
        def whole(name: str) -> Whole:
            return arrays[name].astype(np.int64)

        self._arrays = arrays
        self.points: Whole = np.ascontiguousarray(np.cumsum(whole("point_steps"), axis=1).T) * STORED_STEP
        self.chain_ends = whole("chain_ends").T
        self.chain_kinds = arrays["chain_kinds"]
        self.chain_sizes = whole("chain_sizes")
        """How many inner points each has."""
        self.junctions = len(self.points) - int(self.chain_sizes.sum())
        self.chain_starts: Whole = self.junctions + np.cumsum(self.chain_sizes) - self.chain_sizes

    @cached_property
    def ground(self) -> Ground:
        sizes = self._arrays["run_sizes"].astype(np.int64)
        return Ground(np.cumsum(sizes) - sizes, self._arrays["run_zones"])

    @cached_property
    def point_zones(self) -> NDArray[np.int16]:
        """Water also for the points at which a road cannot be joined."""
        return self._arrays["point_zones"]

    @cached_property
    def point_parts(self) -> NDArray[np.int16]:
        """Points have the same number if one can drive between them without a ship."""
        return self._arrays["point_parts"]

    @cached_property
    def on_main_road(self) -> NDArray[np.bool_]:
        is_main = self.chain_kinds == Kind.MAIN
        found = np.concatenate([np.zeros(self.junctions, np.bool_), np.repeat(is_main, self.chain_sizes)])
        found[self.chain_ends[is_main]] = True
        return found

    def within(self, at: Whole, steps: int) -> Whole:
        """The points up to so many steps north or south, and three times as many east or west."""
        order, east, north = self._south_to_north
        first, last = np.searchsorted(north, [at[1] - steps, at[1] + steps])
        return np.asarray(order[first:last][np.abs(east[first:last] - at[0]) <= 3 * steps])

    def chain_of(self, point: int) -> int:
        return int(np.searchsorted(self.chain_starts, point, side="right")) - 1

    def chain_points(self, chain: int) -> list[int]:
        start, (first, last) = int(self.chain_starts[chain]), self.chain_ends[chain].tolist()
        return [first, *range(start, start + int(self.chain_sizes[chain])), last]

    def chain_weights(self, chain: int) -> list[int]:
        """From each of its points to the next."""
        start = int(self.chain_starts[chain]) - self.junctions + chain
        weights: list[int] = self._step_weights[start : start + int(self.chain_sizes[chain]) + 1].tolist()
        return weights

    def all_points(self, chains: Whole) -> Whole:
        """`chain_points` for many chains, one after another."""
        sizes = self.chain_sizes[chains] + 2
        points = np.repeat(self.chain_starts[chains] - 1, sizes) + ranks_within(sizes)
        points[np.cumsum(sizes) - sizes], points[np.cumsum(sizes) - 1] = self.chain_ends[chains].T
        return points

    def links(self, junction: int) -> list[list[int]]:
        """The more important junction, the weight, and the junction that a shortcut skips or else ~chain."""
        starts, links = self._links
        found: list[list[int]] = links[starts[junction] : starts[junction + 1]].tolist()
        return found

    @cached_property
    def _links(self) -> tuple[Whole, Whole]:
        starts = np.concatenate([[0], np.cumsum(self._arrays["link_counts"], dtype=np.int64)])
        return starts, np.column_stack([self._arrays["link_ends"], self._weights("link"), self._arrays["link_ways"]])

    @cached_property
    def _step_weights(self) -> Whole:
        return self._weights("step")

    def _weights(self, name: str) -> Whole:
        length = self._arrays[f"{name}_lengths"].astype(np.int64)
        return weight((length + self._arrays[f"{name}_extra_efforts"]) * STORED_METRES, length * STORED_METRES)

    @cached_property
    def _south_to_north(self) -> tuple[Whole, Whole, Whole]:
        order = np.argsort(self.points[:, 1] * len(self.points) + np.arange(len(self.points)))
        return order, self.points[order, 0], self.points[order, 1]


class _Arrays(dict[str, NDArray[Any]]):
    """Unpacks an array when it is first needed: a map needs few of them."""

    def __missing__(self, name: str) -> NDArray[Any]:
        with np.load(NETWORK_FILE) as file:
            return np.asarray(file[name])


@cache
def network() -> Network:
    return Network(_Arrays())
