"""Tours of low reduced cost for a large problem, and the Lagrangian bound that the least of them give."""

from math import inf

import numpy as np

from mdvrp_desktop.solver.exact.ascent.buckets import (
    PARENT,
    PLACE,
    Arcs,
    Graph,
    Memories,
    Tables,
    label_buckets,
    new_tables,
)
from mdvrp_desktop.solver.exact.model.columns import Columns, Paths, collections, driven, joined, least
from mdvrp_desktop.solver.exact.model.rows import Prices
from mdvrp_desktop.solver.exact.tours.levels import levels
from mdvrp_desktop.solver.exact.tours.pricing import Priced
from mdvrp_desktop.solver.instance import SLACK, Floats, Instance, Ints

_MAX_LABELS = 6_000_000
_NEIGHBOURS, _QUICK_NEIGHBOURS = 6, 1
_BUCKETS = 32
_QUICK_RANKS = 16
_LEVELS_A_STOP = 25
_TOURS_A_JOB = 3


class BucketPricing:
    """Of a tour's limits it sees the tightest, as levels, and the clock."""

    def __init__(self, instance: Instance) -> None:
        self._instance, jobs = instance, instance.jobs
        self._pairs: list[list[int]] = np.argwhere(instance.fleet_depots).tolist()
        self._taken, self._limits = levels(instance, _LEVELS_A_STOP)
        self._collections = collections(instance)
        self._opens = np.maximum(instance.opens[:jobs], instance.ready)
        self._hours = instance.durations * instance.hours_scale + instance.service[:, None]
        late = self._opens[:, None] + self._hours[:jobs, :jobs] > instance.closes[:jobs] + 2 * SLACK
        self._km = np.where(late | np.eye(jobs, dtype=np.bool_), inf, instance.km[:jobs, :jobs])
        self._near = _memories(self._km)
        self._all_arcs, self._quick_arcs = self._arcs(self._km, jobs), self._arcs(self._km, _QUICK_RANKS)
        limit, buckets = self._limits.max(), _BUCKETS if instance.timed else 1
        self._tables = new_tables(_MAX_LABELS, self._all_arcs, limit, 1 << self._near.of.shape[1], buckets)
        self._quick_tables = new_tables(_MAX_LABELS, self._quick_arcs, limit, 1 << _QUICK_NEIGHBOURS, buckets)

    def price(self, prices: Prices, thorough: bool) -> Priced:
        """A quick round tries few legs and heeds little of a path's memory, so it proves nothing."""
        jobs = self._instance.jobs
        arcs, tables = (self._all_arcs, self._tables) if thorough else (self._quick_arcs, self._quick_tables)
        tours, ends = np.zeros((self._limits.max() + 1, jobs)), np.zeros(jobs, dtype=np.int64)
        found, whole = [], thorough
        for fleet, depot in self._pairs:
            graph = self._graph(fleet, depot, prices)
            whole &= label_buckets(graph, arcs, self._near, tables, ends, tours)
            last = np.flatnonzero(ends >= 0)
            last = last[tables.reduced[ends[last]] + graph.back[last] < 0]
            found.append(driven(self._instance, _paths(tables, ends[last]), fleet, depot))
        columns = joined([self._collections[:0], *found])
        columns = columns[least(prices.reduced(columns), _TOURS_A_JOB * jobs)]
        if thorough:
            self._favour(columns)
        reduced, by_job = prices.reduced(self._collections), np.zeros(jobs)
        np.minimum.at(by_job, self._collections.paths[:, 0], reduced)
        estimate = prices.value + by_job.sum() + _most_saved(tours, int(self._taken[:-1].sum()))
        return Priced(joined([columns, self._collections[reduced < 0]]), estimate if whole else -inf, estimate)

    def _favour(self, columns: Columns) -> None:
        """Quick rounds try these tours' legs before the shortest."""
        favoured = np.zeros((columns.home + 1, columns.home + 1), dtype=np.bool_)
        favoured[columns.paths[:, :-1], columns.paths[:, 1:]] = True
        self._quick_arcs = self._arcs(np.where(favoured[:-1, :-1], self._km / 1000, self._km), _QUICK_RANKS)

    def _arcs(self, lengths: Floats, count: int) -> Arcs:
        start, end = np.argsort(lengths.T, axis=1)[:, :count], np.arange(len(lengths))[:, None]
        return Arcs(*map(np.ascontiguousarray, (start, self._km[start, end], self._hours[start, end])))

    def _graph(self, fleet: int, depot: int, prices: Prices) -> Graph:
        instance, jobs = self._instance, self._instance.jobs
        home, rate = jobs + depot, float(instance.cost_per_km[fleet])
        # Where nothing makes a truck wait, it may as well leave at once, and then its hours are a closing time.
        waits = self._opens.max() > instance.opens[home]
        home_by = min(instance.closes[home], inf if waits else instance.opens[home] + instance.max_hours[fleet])
        closes = np.minimum(instance.closes[:jobs], home_by)
        horizon = np.minimum(closes, closes.max(where=closes < inf, initial=0.0))
        visit = instance.deliver_cost[:, depot] - prices.visit[fleet, depot, :-1]
        return Graph(
            visit=np.where(instance.fleet_allowed[:, fleet], visit, inf),
            out=_cost(instance.km[home, :jobs], rate) + instance.fixed_cost[fleet] - prices.truck[fleet, depot],
            back=_cost(instance.km[:jobs, home], rate),
            taken=self._taken,
            arrives=np.maximum(instance.opens[home], instance.ready) + self._hours[home, :jobs],
            opens=self._opens,
            closes=closes + 2 * SLACK,
            last_call=home_by + 2 * SLACK - np.nan_to_num(self._hours[:jobs, home], posinf=0.0),
            bucket_hours=np.maximum(horizon - self._opens, SLACK) / self._tables.front.shape[2],
            cost_per_km=rate,
            limit=int(self._limits[fleet]),
        )


def _paths(tables: Tables, ends: Ints) -> Paths:
    """Backwards from the last stops, then turned round."""
    links, home, backwards = tables.links, len(tables.front), list[Ints]()
    while not backwards or (ends >= 0).any():
        backwards.append(np.where(ends >= 0, links[ends, PLACE], home))
        ends = np.where(ends >= 0, links[ends, PARENT], -1)
    paths = np.array(backwards[::-1], dtype=np.int16).T
    return np.take_along_axis(paths, np.argsort(paths == home, axis=1, kind="stable"), axis=1)


def _cost(km: Floats, rate: float) -> Floats:
    return np.where(km < inf, np.nan_to_num(km, posinf=0.0) * rate, inf)


def _memories(km: Floats) -> Memories:
    """A job is worth remembering where a path could go there and come back."""
    nearest = np.argsort(km + km.T, axis=1, kind="stable")[:, :_NEIGHBOURS].copy()
    bit = np.zeros(km.shape, dtype=np.int64)
    np.put_along_axis(bit, nearest, 1 << np.arange(nearest.shape[1]), axis=1)
    return Memories(nearest, bit)


def _most_saved(tours: Floats, all_levels: int) -> float:
    """A bound on the reduced costs of a solution's tours together, from the least by [level, last job].

    Each job ends at most one tour, and the tours share `all_levels`. Any price on a level gives a bound.
    """
    level = np.arange(len(tours))[:, None]
    dearest = -(tours[1:] / level[1:]).min(initial=0.0)
    prices = dearest * np.linspace(0, 1, 17) ** 2
    return max(float((tours + price * level).min(axis=0).sum() - price * all_levels) for price in prices)
