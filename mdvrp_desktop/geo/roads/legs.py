"""The driving distance between every two of some places, and how each was found."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from enum import IntEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mdvrp_desktop.geo.projection import Points
from mdvrp_desktop.geo.roads.ground import Whole, metres, positions
from mdvrp_desktop.geo.roads.network import LOCAL_LENGTH, length_of, network
from mdvrp_desktop.geo.roads.reach import OFF_NETWORK, OWN_ISLAND, Position, Reach, reach

EDITION = 2
"""Saved with a plan. It goes up with any change, to the file or to the code, that changes a distance."""
SHORT_KM = 60
"""Places this near in a straight line need no main road between them."""
SHORT_LENGTH = 1.7
"""The most that such a leg is, in straight lines: LOCAL_LENGTH next door, rising evenly to this at SHORT_KM."""

_UNREACHED = 1 << 61

Watcher = Callable[[float], object]


class Way(IntEnum):
    STRAIGHT = 1
    """One end is off the network."""
    ROAD = 2
    LOCAL = 3
    """A short leg, on streets and lanes that the network lacks."""
    WATER = 4
    """By road, and by an assumed crossing of the sea."""


class Legs(NamedTuple):
    km: NDArray[np.float64]
    """To a tenth, and the same both ways. NaN where the way is STRAIGHT."""
    ways: NDArray[np.uint8]


class _Table(NamedTuple):
    rows: dict[Position, int]
    tenths: NDArray[np.int32]
    ways: NDArray[np.uint8]


_EMPTY = _Table({}, np.zeros((0, 0), np.int32), np.zeros((0, 0), np.uint8))
_latest = _EMPTY
"""Replaced whole and never changed, so threads may share it."""
_watcher: ContextVar[Watcher | None] = ContextVar("watcher", default=None)


@contextmanager
def watching(watcher: Watcher) -> Iterator[None]:
    """Tells `watcher` the share done of any legs that this thread has to work out. It may raise, to stop the work."""
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)


def road_legs(degrees: Points) -> Legs:
    """For longitudes and latitudes. Legs that the last call worked out, even one that was stopped, are kept."""
    places: list[Position] = [(east, north) for east, north in positions(degrees).tolist()]
    table = _latest
    if any(place not in table.rows for place in places):
        table = _extended(table, list(dict.fromkeys(places)))
    at = np.array([table.rows[place] for place in places], dtype=np.intp)
    km, ways = table.tenths[np.ix_(at, at)] / 10, table.ways[np.ix_(at, at)]
    km[ways == Way.STRAIGHT] = np.nan
    return Legs(km, ways)


def is_on_network(longitude: float, latitude: float) -> bool:
    east, north = positions(np.array([longitude, latitude])).tolist()
    return reach((east, north)).access.part != OFF_NETWORK


def forget() -> None:
    global _latest
    _latest = _EMPTY
    reach.cache_clear()


def _extended(old: _Table, wanted: list[Position]) -> _Table:
    global _latest
    kept = [place for place in wanted if place in old.rows]
    places = kept + [place for place in wanted if place not in old.rows]
    count, done = len(places), len(kept)
    tenths, ways = np.zeros((count, count), np.int32), np.zeros((count, count), np.uint8)
    at = np.array([old.rows[place] for place in kept], dtype=np.intp)
    tenths[:done, :done], ways[:done, :done] = old.tenths[np.ix_(at, at)], old.ways[np.ix_(at, at)]
    tell = _watcher.get() or (lambda _: None)
    reaches: list[Reach] = []
    for place in places:
        tell(len(reaches) / count / 2)
        reaches.append(reach(place))
    meetings = Meetings(places, reaches)
    try:
        for row in range(done, count):
            tell(0.5 + (row**2 - len(kept) ** 2) / (count**2 - len(kept) ** 2) / 2)
            length, way = meetings.legs_up_to(row)
            tenths[row, : row + 1] = tenths[: row + 1, row] = (length + 50) // 100
            ways[row, : row + 1] = ways[: row + 1, row] = way
            done += 1
    finally:
        index = {place: row for row, place in enumerate(places[:done])}
        _latest = table = _Table(index, tenths[:done, :done], ways[:done, :done])
    return table


class Meetings:
    """Finds where the climbs from two places meet, for one place and many others at once."""

    def __init__(self, places: Sequence[Position], reaches: Sequence[Reach]) -> None:
        self._places = np.array(places, dtype=np.int64)
        self._shores = np.array([each.access.shore for each in reaches])
        self._parts = np.array([each.access.part for each in reaches])
        # Each list ends with a point that is never reached, so that none is empty.
        points = np.concatenate([part for each in reaches for part in (each.points, [-1])])
        self._weights = np.concatenate([part for each in reaches for part in (each.weights, [_UNREACHED])])
        distinct, self._points = np.unique(points, return_inverse=True)
        self._starts = np.cumsum([0, *(len(each.points) + 1 for each in reaches)])
        self._from_here = np.full(len(distinct), _UNREACHED)

    def legs_up_to(self, row: int) -> tuple[Whole, NDArray[np.uint8]]:
        """The metres and the ways from a place to those before it, and to itself."""
        own, end = slice(*self._starts[row : row + 2]), self._starts[row + 1]
        self._from_here[self._points[own]] = self._weights[own]
        totals = self._from_here[self._points[:end]] + self._weights[:end]
        self._from_here[self._points[own]] = _UNREACHED
        best = np.minimum.reduceat(totals, self._starts[: row + 1])
        parts = self._parts[: row + 1]
        ways = np.where((parts == parts[row]) & (parts != OWN_ISLAND), Way.ROAD, Way.WATER).astype(np.uint8)
        ways[(best >= _UNREACHED) | (parts == OFF_NETWORK)] = Way.STRAIGHT
        length, straight = length_of(best), metres(self._places[row], self._places[: row + 1])
        length[ways == Way.STRAIGHT] = 1000 * 1000 * SHORT_KM  # more than any short leg
        rise = (SHORT_LENGTH - LOCAL_LENGTH) / (1000 * SHORT_KM)
        local = (straight * (LOCAL_LENGTH + rise * straight)).astype(np.int64)
        short = np.flatnonzero((straight <= 1000 * SHORT_KM) & (local < length))
        short = short[network().ground.overland(self._shores[row], self._shores[short])]
        length[short], ways[short] = local[short], Way.LOCAL
        length[row], ways[row] = 0, Way.LOCAL
        return length, ways
