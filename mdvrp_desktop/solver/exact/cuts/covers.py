"""Cover inequalities for one product's stock, lifted in sequence (Gu, Nemhauser and Savelsbergh 1998).

Unlike `knapsack`, this does not slow down with the number of jobs. The lists are too short for numpy to pay.
"""

from bisect import bisect_right
from itertools import accumulate
from math import inf

import numpy as np

from mdvrp_desktop.solver.instance import Floats


def lifted_cover(sizes: Floats, room: float, shares: Floats, violation: float) -> tuple[Floats, float] | None:
    """Weights and a limit that every choice of items within `room` keeps, and that `shares` break."""
    size, share = sizes.tolist(), shares.tolist()
    items = sorted((item for item, units in enumerate(size) if 0 < units <= room), key=lambda item: -size[item])
    whole = [item for item in items if share[item] > 1 - 1e-6]
    parts = sorted((item for item in items if 1e-6 < share[item] <= 1 - 1e-6), key=lambda item: -share[item])
    left = room - sum(size[item] for item in whole)
    orders = (
        parts,
        sorted(parts, key=lambda item: -share[item] * size[item]),
        sorted(parts, key=lambda item: (1 - share[item]) / size[item]),
    )
    best, most = None, violation
    for cover in filter(None, dict.fromkeys(_minimal_cover(size, left, order) for order in orders if left >= 0)):
        lifting = _Lifting(size, left, cover, whole.copy())
        for item in parts:
            if item not in cover:
                lifting.admit(item)
        if (excess := sum(weight * share[item] for item, weight in lifting.weights.items()) - lifting.limit) > most:
            best, most = lifting, excess
    if best is None:
        return None
    while best.fixed_in:
        best.release()
    for item in items:
        if share[item] <= 1e-6:
            best.admit(item)
    return np.array([float(best.weights.get(item, 0)) for item in range(len(size))]), float(best.limit)


def _minimal_cover(sizes: list[float], room: float, items: list[int]) -> frozenset[int]:
    """The first items that together exceed the room, less the later ones that are not needed for that."""
    totals = list(accumulate(sizes[item] for item in items))
    count = bisect_right(totals, room) + 1
    if count > len(items):
        return frozenset()
    cover, total = items[:count], totals[count - 1]
    for item in cover[::-1]:
        if total - sizes[item] > room:
            cover.remove(item)
            total -= sizes[item]
    return frozenset(cover)


class _Lifting:
    """An inequality that holds while some items are fixed in or out, which are then freed one at a time."""

    def __init__(self, sizes: list[float], room: float, cover: frozenset[int], fixed_in: list[int]) -> None:
        self._sizes, self._room, self.fixed_in = sizes, room, fixed_in
        self.weights = dict.fromkeys(cover, 1)
        self.limit = len(cover) - 1
        self._least_size = list(accumulate(sorted(sizes[item] for item in cover), initial=0.0))
        """[weight]: the least size of free items that weigh at least this much."""

    def admit(self, item: int) -> None:
        """Free an item that was fixed out."""
        while self._sizes[item] > self._room and self.fixed_in:
            self.release()
        self._weigh(item, self.limit - self._most_within(self._room - self._sizes[item]))

    def release(self) -> None:
        """Free the last item that is fixed in."""
        item = self.fixed_in.pop()
        self._room += self._sizes[item]
        gain = max(0, self._most_within(self._room) - self.limit)
        self.limit += gain
        self._weigh(item, gain)

    def _most_within(self, room: float) -> int:
        return max(0, bisect_right(self._least_size, room) - 1)

    def _weigh(self, item: int, weight: int) -> None:
        if weight > 0:
            self.weights[item] = weight
            with_item = [size + self._sizes[item] for size in [0.0] * weight + self._least_size]
            self._least_size = list(map(min, with_item, self._least_size + [inf] * weight))
