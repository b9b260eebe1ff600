"""Cover inequalities for a knapsack, lifted in sequence (Gu, Nemhauser and Savelsbergh 1998)."""

import numpy as np

from mdvrp_desktop.solver.instance import Floats


def lifted_cover(sizes: Floats, room: float, shares: Floats, violation: float) -> tuple[Floats, float] | None:
    """Weights and a limit that every choice of items within `room` keeps, and that `shares` break."""
    items = np.flatnonzero((sizes > 0) & (sizes <= room))
    whole = [item for item in items.tolist() if shares[item] > 1 - 1e-6]
    parts = [item for item in items.tolist() if 1e-6 < shares[item] <= 1 - 1e-6]
    left = room - sizes[whole].sum()
    best, best_violation = None, violation
    for order in (shares, shares * sizes, sizes / (1.001 - shares)) if left >= 0 else ():
        parts.sort(key=lambda item, order=order: -order[item])
        if cover := _minimal_cover(sizes, left, parts):
            lifting = _Lifting(sizes, left, cover)
            taken = sorted(whole, key=lambda item: -sizes[item])
            for item in sorted(set(parts) - set(cover), key=lambda item: -shares[item]):
                while sizes[item] > lifting.room and taken:
                    lifting.release(taken.pop())
                lifting.admit(item)
            if (excess := lifting.weights @ shares - lifting.limit) > best_violation:
                best, best_violation = (lifting, taken), excess
    if best is None:
        return None
    lifting, taken = best
    for item in taken:
        lifting.release(item)
    for item in sorted(set(items.tolist()) - {*whole, *parts}, key=lambda item: -sizes[item]):
        lifting.admit(item)
    return lifting.weights, float(lifting.limit)


def _minimal_cover(sizes: Floats, room: float, items: list[int]) -> list[int]:
    """The first items that together exceed the room, less the later ones that are not needed for that."""
    totals = np.cumsum(sizes[items])
    count = int(np.searchsorted(totals, room, side="right")) + 1
    if count > len(items):
        return []
    cover, total = items[:count], totals[count - 1]
    for item in cover[::-1]:
        if total - sizes[item] > room:
            cover.remove(item)
            total -= sizes[item]
    return cover


class _Lifting:
    """An inequality that holds while some items are fixed in or out, which are then freed one at a time."""

    def __init__(self, sizes: Floats, room: float, cover: list[int]) -> None:
        self._sizes, self.room = sizes, room
        self.weights = np.zeros(len(sizes))
        self.weights[cover] = 1
        self.limit = len(cover) - 1
        self._least_size = np.cumsum([0.0, *np.sort(sizes[cover])])
        """[weight]: the least size of free items that weigh at least this much."""

    def admit(self, item: int) -> None:
        """Free an item that was fixed out."""
        self._weigh(item, self.limit - self._most_within(self.room - self._sizes[item]))

    def release(self, item: int) -> None:
        """Free an item that was fixed in."""
        self.room += self._sizes[item]
        gain = max(0, self._most_within(self.room) - self.limit)
        self.limit += gain
        self._weigh(item, gain)

    def _most_within(self, room: float) -> int:
        return max(0, int(self._least_size.searchsorted(room, side="right")) - 1)

    def _weigh(self, item: int, weight: int) -> None:
        if weight > 0:
            self.weights[item] = weight
            with_item = np.concatenate([np.zeros(weight), self._least_size]) + self._sizes[item]
            np.minimum(with_item[:-weight], self._least_size, out=with_item[:-weight])
            self._least_size = with_item
