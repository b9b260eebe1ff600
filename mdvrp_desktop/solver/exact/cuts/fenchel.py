"""Fenchel cuts: the hull cuts of `knapsack`, with branch and bound in place of its lists of sets.

So it separates over more jobs and lifts to all the others, but it needs numba.
"""

import numpy as np

from mdvrp_desktop.solver.compiled import inline, kernel
from mdvrp_desktop.solver.instance import Floats, Ints

_MAX_NODES = 5_000
_PIVOTS_AN_ITEM = 20
_MAX_PARTS = 18
"""The jobs with the largest fractional shares that are separated over. More cost more time than they save."""


def fenchel_cut(sizes: Floats, room: Floats, shares: Floats, violation: float) -> tuple[Floats, float] | None:
    """Weights and a limit that `shares` break, and that every choice of items within `room` keeps.

    `sizes` is [item, dimension].
    """
    sizes, order = np.ascontiguousarray(sizes), np.argsort(-shares, kind="stable")
    items = order[sizes[order].any(axis=1)]
    whole = items[shares[items] > 1 - 1e-6]
    rest = items[len(whole) :]
    parts, left = rest[shares[rest] > 1e-6][:_MAX_PARTS], room - sizes[whole].sum(axis=0)
    if (left < 0).any() or (sizes[parts].sum(axis=0) <= left).all():
        return None
    weights, chosen = np.zeros(len(sizes)), np.zeros(len(sizes))
    weights[parts] = _separating_weights(sizes[parts], left, shares[parts])
    limit = _heaviest(sizes, left, weights, 0.0, np.inf, _MAX_NODES, chosen)
    if weights @ shares <= limit + violation * weights.max():
        return None
    for item in whole.tolist():
        left = left + sizes[item]
        most = _heaviest(sizes, left, weights, limit, np.inf, _MAX_NODES, chosen)
        weights[item], limit = most - limit, most
    for item in rest[weights[rest] == 0].tolist():
        if (sizes[item] <= room).all():
            weights[item] = max(
                0.0, limit - _heaviest(sizes, room - sizes[item], weights, 0.0, limit - 1e-6, _MAX_NODES, chosen)
            )
            weights[item] *= weights[item] > 2e-6
    scale = weights.max()
    return np.where(weights > 1e-9, weights / scale, 0.0), limit / scale + 1e-12


def _separating_weights(sizes: Floats, room: Floats, shares: Floats) -> Floats:
    if not (fits := (sizes <= room).all(axis=1)).all():
        return np.where(np.arange(len(shares)) == fits.argmin(), 1.0, 0.0)
    weights = _cover(sizes, room, shares.copy(), _MAX_NODES)
    return np.where(weights > 1e-6, weights, 0.0)


@kernel
def _cover(sizes: Floats, room: Floats, amounts: Floats, nodes: int) -> Floats:
    """The duals of covering the shares with the least sum of sets, by the revised simplex method.

    The caller works out the limit, so errors cost only strength.
    """
    count = len(amounts)
    inverse, costs, weights = np.zeros((count, count)), np.ones(count), np.ones(count)
    column, direction = np.zeros(count), np.zeros(count)
    for item in range(count):
        inverse[item, item] = 1.0
    for _ in range(_PIVOTS_AN_ITEM * count):
        total, lightest, cost = 0.0, 0, 1.0
        for item in range(count):
            total += costs[item] * amounts[item]
            column[item] = 0.0
            lightest = item if weights[item] < weights[lightest] else lightest
        if total <= 1 + 1e-6:  # the shares are inside the hull
            return np.zeros(count)
        if weights[lightest] < -1e-9:
            column[lightest], cost = -1.0, 0.0
        else:
            _heaviest(sizes, room, weights, 1 + 1e-6, np.inf, nodes, column)
        leaving, reduced = -1, cost
        for row in range(count):
            reduced -= weights[row] * column[row]
            direction[row] = 0.0
            for item in range(count):
                direction[row] += inverse[row, item] * column[item]
            if direction[row] > 1e-7 and (
                leaving < 0 or amounts[row] * direction[leaving] < amounts[leaving] * direction[row]
            ):
                leaving = row
        if leaving < 0:
            break
        costs[leaving] = cost
        amounts[leaving] /= direction[leaving]
        for item in range(count):
            inverse[leaving, item] /= direction[leaving]
            weights[item] += reduced * inverse[leaving, item]
        for row in range(count):
            if row != leaving:
                amounts[row] -= direction[row] * amounts[leaving]
                for item in range(count):
                    inverse[row, item] -= direction[row] * inverse[leaving, item]
    return weights


@kernel
def _heaviest(
    sizes: Floats, room: Floats, weights: Floats, best: float, enough: float, nodes: int, chosen: Floats
) -> float:
    """At least `best`. No set within the room weighs more, unless it is above `enough`, where the search stops.

    `chosen` marks the heaviest set that was found above `best`. Nodes are bounded as by Dantzig, on a surrogate.
    """
    items, bulk, dimensions = np.flatnonzero(weights > 0), np.zeros(len(weights)), len(room)
    count, spare = len(items), _surrogate(sizes, room, weights, items, bulk, np.zeros((2, dimensions)))
    # By depth: the items that still fit, how many there are and which is next, and what is left and has been gained.
    fitting, ends = np.zeros((count + 1, count), dtype=np.int64), np.zeros((count + 1, 2), dtype=np.int64)
    left, gained, spares = np.zeros((count + 1, dimensions)), np.zeros(count + 1), np.zeros(count + 1)
    for at in range(dimensions):
        left[0, at] = room[at]
    for item in items:
        fitting[0, ends[0, 0]] = item
        ends[0, 0] += _fits(sizes[item], room)
    depth, unseen, spares[0] = 0, 0.0, spare
    while depth >= 0 and best <= enough:
        hope, spare = gained[depth], spares[depth]
        for index in range(ends[depth, 1], ends[depth, 0]):
            item = fitting[depth, index]
            if bulk[item] > spare:
                hope += weights[item] * max(0.0, spare) / bulk[item]
                break
            hope, spare = hope + weights[item], spare - bulk[item]
        if hope <= best or nodes <= 0:
            unseen, depth = max(unseen, hope), depth - 1
            continue
        taken, nodes = fitting[depth, ends[depth, 1]], nodes - 1
        ends[depth, 1] += 1
        for at in range(dimensions):
            left[depth + 1, at] = left[depth, at] - sizes[taken, at]
        kept = 0
        for index in range(ends[depth, 1], ends[depth, 0]):
            fitting[depth + 1, kept] = fitting[depth, index]
            kept += _fits(sizes[fitting[depth, index]], left[depth + 1])
        depth += 1
        ends[depth, 0], ends[depth, 1] = kept, 0
        gained[depth], spares[depth] = gained[depth - 1] + weights[taken], spares[depth - 1] - bulk[taken]
        if gained[depth] > best:
            best = gained[depth]
            chosen.fill(0.0)
            for above in range(depth):
                chosen[fitting[above, ends[above, 1] - 1]] = 1.0
    return max(best, unseen)


@inline
def _surrogate(sizes: Floats, room: Floats, weights: Floats, items: Ints, bulk: Floats, scratch: Floats) -> float:
    """Blend the products into one, whose room is returned and whose sizes go to `bulk`. Sorts the densest items first.

    In a large search, a few rounds raise the price of the products that the greedy choice overdraws.
    """
    prices, used, whole_room = scratch[0], scratch[1], 0.0
    for turn in range(5 if len(items) > 14 else 1):
        whole_room = 1e-9
        for at in range(len(room)):
            prices[at] = (prices[at] * (0.3 + used[at] / (room[at] + 1e-9))) if turn else 1 / (room[at] + 1e-9)
            whole_room, used[at] = whole_room + prices[at] * room[at], 0.0
        for index in range(len(items)):
            item, rank = items[index], index
            bulk[item] = 1e-12
            for at in range(len(room)):
                bulk[item] += prices[at] * sizes[item, at]
            while rank and weights[item] * bulk[items[rank - 1]] > weights[items[rank - 1]] * bulk[item]:
                items[rank] = items[rank - 1]
                rank -= 1
            items[rank] = item
        spare = whole_room
        for item in items:
            for at in range(len(room)):
                used[at] += max(0.0, min(1.0, spare / bulk[item])) * sizes[item, at]
            spare -= bulk[item]
    return whole_room


@inline
def _fits(size: Floats, room: Floats) -> bool:
    fits = True
    for at in range(len(room)):
        fits &= size[at] <= room[at]
    return bool(fits)
