"""Lengths over the ground, and where a truck can go without a known road.

Positions are whole numbers and lengths need no trigonometry, whose last digit differs from one machine to the next.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray

Whole = NDArray[np.int64]

PER_DEGREE = 100_000
"""A position is a longitude and a latitude in these steps, along an array's last axis."""
CELL = 500
WEST, SOUTH, EAST, NORTH = (degrees * PER_DEGREE for degrees in (-11, 24, 64, 72))
COLUMNS, ROWS = (EAST - WEST) // CELL, (NORTH - SOUTH) // CELL
WATER = 0
"""The zone of seas, of large lakes, and of all that lies outside the network's area."""

_METRES_PER_STEP = 1.11195
_RADIANS_PER_STEP = np.pi / 180 / PER_DEGREE


def positions(degrees: NDArray[np.float64]) -> Whole:
    return np.asarray(np.rint(degrees * PER_DEGREE), dtype=np.int64)


def covers(longitude: float, latitude: float) -> bool:
    return WEST <= longitude * PER_DEGREE < EAST and SOUTH <= latitude * PER_DEGREE < NORTH


def metres(start: Whole, end: Whole) -> Whole:
    """The straight line, taking the ground between as flat. That holds for a few hundred kilometres."""
    latitude = (start[..., 1] + end[..., 1]) * (_RADIANS_PER_STEP / 2)
    square = latitude * latitude
    cosine = 1 - square / 2 * (1 - square / 12 * (1 - square / 30 * (1 - square / 56)))
    east, north = (end[..., 0] - start[..., 0]) * cosine, end[..., 1] - start[..., 1]
    return np.asarray(np.rint(np.sqrt(east * east + north * north) * _METRES_PER_STEP), dtype=np.int64)


def ranks_within(sizes: Whole) -> Whole:
    """0, 1, 2, … for each of the groups of these sizes, one group after another."""
    return np.asarray(np.arange(sizes.sum()) - np.repeat(np.cumsum(sizes) - sizes, sizes))


@dataclass(frozen=True, eq=False)
class Ground:
    """A grid of zones, as runs of cells row by row. A zone is one country's share of one piece of land."""

    run_starts: Whole
    run_zones: NDArray[np.int16]

    def zones(self, at: Whole) -> NDArray[np.int16]:
        column, row = (at[..., 0] - WEST) // CELL, (at[..., 1] - SOUTH) // CELL
        inside = (column >= 0) & (column < COLUMNS) & (row >= 0) & (row < ROWS)
        runs = np.searchsorted(self.run_starts, np.where(inside, row * COLUMNS + column, 0), side="right") - 1
        return np.asarray(self.run_zones[runs] * inside, dtype=np.int16)

    def ashore(self, at: Whole, cells: int = 10) -> Whole:
        """The position itself, or the nearest land within so many cells: the coast is too coarse to hold every quay."""
        if self.zones(at) != WATER:
            return at
        around = at + _outwards(cells)
        return np.asarray(around[np.argmax(self.zones(around) != WATER)])

    def overland(self, starts: Whole, ends: Whole) -> NDArray[np.bool_]:
        """Which of the straight lines cross neither water nor a border. Either end may be taken first."""
        starts, ends = np.broadcast_arrays(starts, ends)
        if not len(starts):
            return np.zeros(0, dtype=np.bool_)
        steps = np.abs(ends - starts).max(axis=1) // CELL + 1
        line = np.repeat(np.arange(len(steps)), steps + 1)
        taken = ranks_within(steps + 1)
        zones = self.zones(starts[line] + (ends - starts)[line] * taken[:, None] // steps[line, None])
        first = np.flatnonzero(taken == 0)
        lowest = np.minimum.reduceat(zones, first)
        return np.asarray((lowest != WATER) & (lowest == np.maximum.reduceat(zones, first)))


@cache
def _outwards(cells: int) -> Whole:
    span = range(-cells, cells + 1)
    return np.array(
        sorted(((x, y) for x in span for y in span), key=lambda at: at[0] ** 2 + at[1] ** 2), dtype=np.int64
    ) * np.int64(CELL)
