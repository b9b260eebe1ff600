"""Cuts from the convex hull of the sets of jobs that one depot's stock can fill, all products together.

The sets among the jobs with a fractional share are listed, and a small linear programme finds the inequality that
they all keep and the shares break most. It is then lifted to the other jobs, one at a time.
"""

from collections.abc import Callable

import numpy as np

from mdvrp_desktop.solver.instance import Flags, Floats

HullCut = Callable[[Floats, Floats, Floats, float], tuple[Floats, float] | None]

_MAX_SETS = 1_500
_MAX_LIFTED_SETS = 30_000
_MAX_PIVOTS = 100


def hull_cut(sizes: Floats, room: Floats, shares: Floats, violation: float) -> tuple[Floats, float] | None:
    """Weights and a limit that `shares` break, and that every choice of items within `room` keeps.

    `sizes` is [item, dimension].
    """
    order = np.argsort(-shares, kind="stable")
    items = order[sizes[order].any(axis=1)].tolist()
    whole = [item for item in items if shares[item] > 1 - 1e-6]
    left = room - sizes[whole].sum(axis=0)
    parts = [item for item in items if 1e-6 < shares[item] <= 1 - 1e-6]
    if (left < 0).any() or (sizes[parts].sum(axis=0) <= left).all():
        return None
    weights = np.zeros(len(sizes))
    parts, sets = _fullest_sets(sizes, left, parts)
    weights[parts] = _separating_weights(sets, shares[parts])
    limit = (weights[parts] @ sets).max()
    if weights @ shares < limit + violation * weights.max():
        return None
    lifting = _Lifting(sizes, room, left, limit)
    for item in np.flatnonzero(weights).tolist():
        lifting.weigh(item, weights[item])
    for item in whole:
        if lifting.is_full:
            return None
        lifting.release(item)
    for item in items[len(whole) :]:
        if not weights[item] and not lifting.is_full:
            lifting.admit(item)
    scale = lifting.weights.max()
    return lifting.weights / scale, lifting.limit / scale + 1e-12


def _fullest_sets(sizes: Floats, room: Floats, items: list[int]) -> tuple[list[int], Floats]:
    """As many of the first items as can be handled, and [item, set]: their sets that no other one fits into."""
    left, members = room[:, None], np.zeros(1, dtype=np.int64)
    for count, item in enumerate(items, start=1):
        fits = (left >= sizes[item, :, None]).all(axis=0)
        left = np.hstack([left, left[:, fits] - sizes[item, :, None]])
        members = np.append(members, members[fits] | 1 << count - 1)
        if len(members) > _MAX_SETS or count == 60:
            break
    items = items[:count]
    sets = (members >> np.arange(count)[:, None] & 1).astype(np.bool_)
    can_grow = ((left >= sizes[items, :, None]).all(axis=1) & ~sets).any(axis=0)
    return items, sets[:, ~can_grow].astype(np.float64)


def _separating_weights(sets: Floats, shares: Floats) -> Floats:
    """The duals of covering the shares with the least sum of sets, by the dual simplex method.

    CBC takes longer to start than this takes to finish. The caller works out the limit, so errors cost only strength.
    """
    if not sets.any(axis=1).all():
        return np.where(np.arange(len(shares)) == sets.any(axis=1).argmin(), 1.0, 0.0)  # it fits with none
    count = len(shares)
    costs = np.concatenate([np.ones(sets.shape[1]), np.zeros(count + 1)])
    table = np.vstack([np.column_stack([-sets, np.eye(count), -shares]), costs])
    for _ in range(_MAX_PIVOTS):
        row = table[:-1, -1].argmin()
        entering = np.flatnonzero(table[row, :-1] < -1e-9)
        if table[row, -1] > -1e-9 or not len(entering):
            break
        column = entering[((table[-1, entering] + 1e-9) / -table[row, entering]).argmin()]
        pivot = table[row] / table[row, column]
        table -= np.outer(table[:, column], pivot)
        table[row] = pivot
    weights = table[-1, -count - 1 : -1]
    return np.where(weights > 1e-6, weights, 0.0)


class _Lifting:
    """An inequality that holds while some items are fixed in or out, which are then freed one at a time."""

    def __init__(self, sizes: Floats, room: Floats, left: Floats, limit: float) -> None:
        self._sizes, self._room, self._left, self.limit = sizes, room, left, limit
        self.weights = np.zeros(len(sizes))
        self._set_sizes, self._set_weights = np.zeros((len(room), 1)), np.zeros(1)
        """Of every set of the items with a weight that fits."""

    @property
    def is_full(self) -> bool:
        return len(self._set_weights) > _MAX_LIFTED_SETS

    def admit(self, item: int) -> None:
        """Free an item that was fixed out."""
        if (weight := self.limit - self._most_within(self._left - self._sizes[item])) > 1e-6:
            self.weigh(item, weight)

    def release(self, item: int) -> None:
        """Free an item that was fixed in."""
        self._left = self._left + self._sizes[item]
        gain = max(0.0, self._most_within(self._left) - self.limit)
        self.limit += gain
        if gain > 1e-9:
            self.weigh(item, gain)

    def weigh(self, item: int, weight: float) -> None:
        self.weights[item] = weight
        fits = self._within(self._room - self._sizes[item])
        self._set_sizes = np.hstack(
            [self._set_sizes, self._set_sizes.compress(fits, axis=1) + self._sizes[item, :, None]]
        )
        self._set_weights = np.append(self._set_weights, self._set_weights[fits] + weight)

    def _most_within(self, room: Floats) -> float:
        return float((self._set_weights * self._within(room)).max())

    def _within(self, room: Floats) -> Flags:
        return np.asarray((self._set_sizes <= room[:, None]).all(axis=0))
