"""Rows that every solution keeps and a fractional one breaks."""

from collections.abc import Iterator
from math import ceil, floor

import numpy as np

from mdvrp_desktop.solver.exact.columns import Columns
from mdvrp_desktop.solver.exact.covers import lifted_cover
from mdvrp_desktop.solver.exact.rows import AT_LEAST, AT_MOST, Kind, Row, marking, scope_of
from mdvrp_desktop.solver.instance import SLACK, Floats, Instance, Ints

_VIOLATION = 0.02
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


def violated_cuts(instance: Instance, point: Fractional, pooled: bool) -> list[Row]:
    cuts = [*_fleet_cuts(instance, point), *_capacity_cuts(instance, point), *_stock_cuts(instance, point)]
    return [*cuts, *_subset_rows(instance, point)] if pooled else cuts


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
    order, attached = np.zeros((jobs, jobs), dtype=np.int64), np.zeros((jobs, jobs))
    for size in range(jobs):
        order[:, size] = newest
        attached += flows[newest]
        attached[seeds, newest] = -np.inf
        newest = attached.argmax(axis=1)
    within = np.array([np.tril(flows[np.ix_(members, members)]).sum(axis=1) for members in order])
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


def _stock_cuts(instance: Instance, point: Fractional) -> Iterator[Row]:
    """Orders are not divided between depots, so each depot's stock of a product is a knapsack."""
    assigned = point.served.sum(axis=0)
    drawn = (assigned > 1e-6) @ instance.demand
    for depot, product in np.argwhere(drawn > instance.stock + 2 * SLACK).tolist():
        held = instance.stock[depot, product] + 2 * SLACK
        if cover := lifted_cover(instance.demand[:, product], held, assigned[depot], _VIOLATION):
            weights, limit = cover
            yield Row(Kind.SUM, np.append(weights, 0.0), AT_MOST, limit, scope_of(instance, depots=depot))


def _subset_rows(instance: Instance, point: Fractional) -> Iterator[Row]:
    """Of three jobs, only one tour can serve two (Jepsen, Petersen, Spoorendonk and Pisinger 2008)."""
    found: dict[tuple[int, ...], float] = {}
    together = point.together
    for job in range(instance.jobs):
        others: Ints = np.flatnonzero((together[job] > 1e-6) & (together[job] < 1 - 1e-6))
        visits = point.visits[:, others]
        all_three = (visits.T * (point.shares * point.visits[:, job])) @ visits
        twice = together[job, others, None] + together[job, others] + together[np.ix_(others, others)] - 2 * all_three
        for first, second in np.argwhere(np.triu(twice, 1) > 1 + _VIOLATION).tolist():
            found[tuple(sorted((job, others[first], others[second])))] = twice[first, second]
    uses = np.zeros(instance.jobs)
    for triple in sorted(found, key=found.__getitem__, reverse=True):
        if uses[list(triple)].max() < _TRIPLES_PER_JOB and uses.sum() < 3 * _MAX_TRIPLES:
            uses[list(triple)] += 1
            yield Row(Kind.TWICE, marking(instance, triple), AT_MOST, 1.0)
