"""The lines of many legs at once, side by side where routes share a road."""

from collections.abc import Sequence
from math import floor, log2
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mdvrp_desktop.geo.projection import Box, Points

Indexes = NDArray[np.intp]

_LANES = 6
"""Each way. Further routes lie over the first ones again."""
_PASSES = 14


class Strokes(NamedTuple):
    ends: Points
    """Each row is x1, y1, x2, y2. Those of a leg follow each other."""
    legs: Indexes

    def of(self, wanted: NDArray[np.bool_]) -> "Strokes":
        """`wanted` has an entry for each leg."""
        chosen = wanted[self.legs]
        return Strokes(self.ends[chosen], self.legs[chosen])

    def middles(self, share: float, least_length: float) -> tuple[Points, Points]:
        """For each leg that is long enough, the point at that share of it, and the direction there."""
        along = self.ends[:, 2:] - self.ends[:, :2]
        lengths = np.hypot(*along.T)
        totals = np.bincount(self.legs, lengths)
        marks = (np.cumsum(totals) - (1 - share) * totals)[totals >= least_length]
        reached = np.cumsum(lengths)
        at = np.searchsorted(reached, marks)
        ahead = along[at] / lengths[at, None]
        return self.ends[at, 2:] - ahead * (reached[at] - marks)[:, None], ahead


class Courses:
    def __init__(self, ends: Points, between: Sequence[Points] = (), routes: Sequence[int] = ()) -> None:
        """`ends` has each leg's start and end on the map. `between` has the points that each passes, if any does."""
        sizes = np.array([len(points) + 2 for points in between] or [2] * len(ends), dtype=np.intp)
        self._legs = np.repeat(np.arange(len(ends)), sizes)
        self._is_end = np.zeros(len(self._legs), dtype=np.bool_)
        self._is_end[np.cumsum(sizes) - sizes] = self._is_end[np.cumsum(sizes) - 1] = True
        self._points = np.zeros((len(self._legs), 2))
        self._points[self._is_end] = ends.reshape(-1, 2)
        self._lanes = np.zeros(len(self._legs))
        self._kept: dict[int, Indexes] = {}
        self.bends = not self._is_end.all()
        if self.bends:
            self._points[~self._is_end] = np.concatenate(between)
            self._lanes = _lanes(self._points, np.repeat(routes, sizes)) * ~self._is_end

    def around(self, box: Box) -> Box:
        """The box, grown to hold every bend."""
        corners = np.vstack([self._points[~self._is_end], box[:2], box[2:]])
        return Box(*corners.min(axis=0).tolist(), *corners.max(axis=0).tolist())

    def strokes(self, view: Box, scale: float, ends: Points, lane: float, detail: float) -> Strokes:
        """In a drawing's units, `scale` to a map unit, from the view's top left. `ends` are where its places are."""
        if not self.bends:
            return Strokes(ends.reshape(-1, 4), np.arange(len(ends)))
        kept = self._thinned(floor(log2(detail / scale)))
        points, legs = (self._points[kept] - (view.left, view.top)) * (scale, -scale), self._legs[kept]
        points[self._is_end[kept]] = ends.reshape(-1, 2)
        ahead = _unit(np.diff(points, axis=0))
        right = _unit(ahead[:-1] + ahead[1:])[:, ::-1] * (-1, 1)
        points[1:-1] += right * (lane * self._lanes[kept][1:-1, None])
        joined = legs[1:] == legs[:-1]
        return Strokes(np.hstack([points[:-1], points[1:]])[joined], legs[1:][joined])

    def _thinned(self, level: int) -> Indexes:
        """Drops every other point that hardly bends its line, again and again."""
        if level not in self._kept:
            finer = [known for known in self._kept if known < level]
            kept = self._kept[max(finer)] if finer else np.arange(len(self._points))
            spots = self._points[:, 0] + 1j * self._points[:, 1]
            for turn in range(_PASSES):
                at = np.arange(1 + turn % 2, len(kept) - 1, 2)
                before, here, after = (spots[kept[at + step]] for step in (-1, 0, 1))
                chord = after - before
                flat = np.abs(((here - before) * chord.conj()).imag) <= 2.0**level * np.abs(chord)
                flat &= np.abs(here - before) + np.abs(after - here) <= np.abs(chord) + 2.0 ** (level + 1)
                kept = np.delete(kept, at[flat & ~self._is_end[kept[at]]])
            self._kept[level] = kept
        return self._kept[level]


def _unit(vectors: Points) -> Points:
    return np.asarray(vectors / np.maximum(np.hypot(*vectors.T), 1e-9)[:, None])


def _lanes(points: Points, routes: Indexes) -> NDArray[np.float64]:
    """How many lanes to the right of the road each point is: the routes that go on the same way take one each."""
    spots = np.rint(points * 1e4).astype(np.int64) @ np.array([1 << 23, 1])
    following = np.roll(spots, -1)
    order = np.lexsort([routes, following, spots])
    new_road = np.concatenate([[True], (np.diff(spots[order]) != 0) | (np.diff(following[order]) != 0)])
    taken = np.cumsum(new_road | np.concatenate([[True], np.diff(routes[order]) != 0]))
    lanes = np.zeros(len(points))
    lanes[order] = (taken - np.maximum.accumulate(taken * new_road)) % _LANES + 0.5
    return lanes
