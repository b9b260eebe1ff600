"""Finding the cuts of each family that a fractional solution breaks most."""

from collections import Counter
from collections.abc import Iterator
from math import ceil, floor

import numpy as np

from mdvrp_desktop.solver.exact.cuts.covers import lifted_cover
from mdvrp_desktop.solver.exact.cuts.knapsack import HullCut
from mdvrp_desktop.solver.exact.model.columns import Columns
from mdvrp_desktop.solver.exact.model.propagation import serving_depots, stock_left
from mdvrp_desktop.solver.exact.model.rows import AT_LEAST, AT_MOST, Kind, Row, marking, scope_of
from mdvrp_desktop.solver.instance import SLACK, Floats, Instance

_VIOLATION = 0.02
_FEW_PARTS = 18
"""With no more jobs in part at a depot, the hull leaves little for covers to find."""
_MAX_SETS = 30
_MAX_TRIPLES = 40
_TRIPLES_PER_JOB = 5


class Fractional:
    """A solution of the relaxation, summed in the ways that cuts and branches look at it."""

    def __init__(self, instance: Instance, columns: Columns, shares: Floats) -> None:
        used = shares > 1e-7
        self.columns, self.shares = columns[used], shares[used]
        self.visits = self.columns.visits()
        self.served = np.zeros((instance.fleets + 1, instance.depots, instance.jobs))
        """[fleet or collection, depot, job]"""
        np.add.at(self.served, (self.columns.fleet, self.columns.depot), self.visits * self.shares[:, None])
        self.trucks = np.zeros(self.served.shape[:2])
        np.add.at(self.trucks, (self.columns.fleet, self.columns.depot), self.shares)
        self.together = (self.visits.T * self.shares) @ self.visits
        """[job, job]: how much they share a column."""
        np.fill_diagonal(self.together, 0.0)

    def flows(self) -> Floats:
        """[job, job]: how much the leg is driven, either way."""
        paths, home = self.columns.paths, self.columns.home
        flows = np.zeros((home + 1, home + 1))
        np.add.at(flows, (paths[:, :-1], paths[:, 1:]), self.shares[:, None])
        return (flows + flows.T)[:-1, :-1]


def violated_cuts(instance: Instance, point: Fractional, pool: Columns | None, hull_cut: HullCut) -> list[Row]:
    """With a pool, they hold only for solutions made of its columns."""
    cuts = [
        *_fleet_cuts(instance, point),
        *_capacity_cuts(instance, point),
        *_stock_cuts(instance, point, pool, hull_cut),
    ]
    return cuts if pool is None else [*cuts, *_subset_rows(instance, point)]


def _loads(instance: Instance) -> Iterator[tuple[Floats, Floats]]:
    """For space and weight: the sizes of the jobs that must go by truck, and each fleet's room."""
    by_truck = np.isinf(instance.collect_cost).all(axis=1)
    for sizes, rooms in ((instance.space, instance.capacity), (instance.kg, instance.max_kg)):
        if (total := sizes @ by_truck) > 0:
            yield sizes * by_truck, np.minimum(rooms, total) + 2 * SLACK


def _fleet_cuts(instance: Instance, point: Fractional) -> Iterator[Row]:
    """The trucks that are used must hold everything: that row, rounded in units of each truck's size."""
    trucks = point.trucks.sum(axis=1)[:-1]
    for sizes, rooms in _loads(instance):
        for unit in np.unique(rooms[trucks > 0]):
            needed = sizes.sum() / unit
            if (part := needed - floor(needed)) > 1e-3:
                worth = np.floor(rooms / unit) + np.minimum(1.0, rooms / unit % 1 / part)
                if worth @ trucks < ceil(needed) - _VIOLATION:
                    scope = scope_of(instance) * np.append(worth, 0.0)[:, None]
                    yield Row(Kind.SUM, marking(instance, []), AT_LEAST, ceil(needed), scope, 1.0)


def _capacity_cuts(instance: Instance, point: Fractional) -> Iterator[Row]:
    """A set is entered at least as often as it needs trucks. Sets are grown greedily from every job at once."""
    jobs, flows = instance.jobs, point.flows()
    loads = [
        (sizes, np.cumsum([0, *np.sort(np.repeat(rooms, instance.count))[::-1]])) for sizes, rooms in _loads(instance)
    ]
    visited = point.served.sum(axis=(0, 1))
    seeds = newest = np.arange(jobs)
    order, (attached, within) = np.zeros((jobs, jobs), dtype=np.int64), np.zeros((2, jobs, jobs))
    for size in range(jobs):
        order[:, size], within[:, size] = newest, attached[seeds, newest]
        attached += flows[newest]
        attached[seeds, newest] = -np.inf
        newest = attached.argmax(axis=1)
    entries = np.cumsum(visited[order] - within, axis=1)
    needed = np.ones((jobs, jobs), dtype=np.int64)
    for sizes, fleet_room in loads:
        needed = np.maximum(needed, np.searchsorted(fleet_room, np.cumsum(sizes[order], axis=1)))
    violation = needed - entries
    sizes_of_best = (violation - 1e-3 * seeds).argmax(axis=1)
    best = violation[seeds, sizes_of_best]
    chosen: list[Floats] = []
    for seed in np.argsort(-best)[: np.count_nonzero(best > _VIOLATION)]:
        members = marking(instance, order[seed, : sizes_of_best[seed] + 1])
        if len(chosen) < _MAX_SETS and all(np.abs(members - other).sum() > 0.1 * members.sum() for other in chosen):
            chosen.append(members)
            yield Row(Kind.ENTRIES, members, AT_LEAST, float(needed[seed, sizes_of_best[seed]]))


def _stock_cuts(instance: Instance, point: Fractional, pool: Columns | None, hull_cut: HullCut) -> Iterator[Row]:
    """Orders are not divided between depots, so each depot's stock is a knapsack with a dimension for each product."""
    if pool is None:
        serves = np.isfinite(np.minimum(instance.deliver_cost, instance.collect_cost))
    else:
        serves = serving_depots(instance, pool)
    undecided = serves & (serves.sum(axis=1, keepdims=True) > 1)
    for depot, (left, shares) in enumerate(zip(stock_left(instance, serves), point.served.sum(axis=0), strict=True)):
        sizes = instance.demand * undecided[:, depot, None]
        overdrawn = np.flatnonzero((shares > 1e-6) @ sizes > left)
        if not len(overdrawn):
            continue
        scarce = sizes.sum(axis=0) > left
        cuts = [hull_cut(sizes[:, scarce], left[scarce], shares, _VIOLATION)]
        if np.count_nonzero((shares > 1e-6) & (shares < 1 - 1e-6)) > _FEW_PARTS:
            cuts += [lifted_cover(sizes[:, product], left[product], shares, _VIOLATION) for product in overdrawn]
        for weights, limit in filter(None, cuts):
            yield Row(Kind.SUM, np.append(weights, 0.0), AT_MOST, limit, scope_of(instance, depots=depot))


def _subset_rows(instance: Instance, point: Fractional) -> Iterator[Row]:
    """Of three jobs, only one tour can serve two (Jepsen, Petersen, Spoorendonk and Pisinger 2008)."""
    together, visits = point.together, point.visits
    firsts, seconds = np.nonzero(np.triu((together > 1e-6) & (together < 1 - 1e-6)))
    all_three = (visits[:, firsts] * visits[:, seconds]).T * point.shares @ visits
    twice = together[firsts, seconds, None] + together[firsts] + together[seconds] - 2 * all_three
    pairs, thirds = np.nonzero(twice > 1 + _VIOLATION)
    triples = np.sort(np.column_stack([firsts[pairs], seconds[pairs], thirds])[np.argsort(-twice[pairs, thirds])])
    uses: Counter[int] = Counter()
    for triple in dict.fromkeys(map(tuple, triples.tolist())):
        if max(uses[job] for job in triple) < _TRIPLES_PER_JOB and uses.total() < 3 * _MAX_TRIPLES:
            uses.update(triple)
            yield Row(Kind.TWICE, marking(instance, triple), AT_MOST, 1.0)
