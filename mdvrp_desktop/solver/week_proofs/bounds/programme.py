"""The linear programme over single trips: its rows, and the variables that are no trips."""

from math import ceil, inf
from typing import NamedTuple

import mip
import numpy as np

from mdvrp_desktop.domain.timetable.records import REST, WEEK_DRIVING
from mdvrp_desktop.solver.exact.model.cbc import new_model
from mdvrp_desktop.solver.exact.model.linear import LinearError
from mdvrp_desktop.solver.instance import SLACK, Floats
from mdvrp_desktop.solver.week.instance import Week
from mdvrp_desktop.solver.week_proofs.bounds.lots import Lots

KM, DRIVING, BUSY, PACED = range(4)
"""What a leg takes of a truck. BUSY has the work before it and its own pauses; PACED has the pauses' average."""
_LOOSE = 1e-3
_MAX_LINKS = 1500


class FleetRows(NamedTuple):
    measures: dict[int, int]
    """By measure, the row that a trip takes it from."""
    trips: int
    flow: list[int]
    """[depot]: trips that begin there, less those that end there."""
    starts: list[int]
    """[depot]: trips that begin there are at least the trucks that have it as their home."""
    entered: list[int]
    """[depot]: trucks get there only from home or by a trip from another depot. Empty without links."""
    links: dict[tuple[int, int], list[int]]
    """By depot and whole lot: the rows by which the fleet serves it only as far as it has a truck, and one there."""


class Programme:
    """Every row is at least, or exactly, its limit. Row n is whole lot n, which is served."""

    def __init__(self, week: Week, whole: Lots, longest_trip: float) -> None:
        self._week, self._whole = week, whole
        self._limits, self._exact = [1.0] * len(whole), [False] * len(whole)
        self._others: list[tuple[float, float, dict[int, float]]] = []
        """Cost, upper limit and coefficients."""
        short = np.argwhere(week.stock < whole.goods.sum(axis=0)).tolist()
        self.stock_rows = {(depot, product): self._row(-week.stock[depot, product] - SLACK) for depot, product in short}
        self._least_calls = {job: self._calls(job) for job, facts in enumerate(week.job_list) if facts.divisible}
        self.call_rows = {job: self._row(calls) for job, calls in self._least_calls.items()}
        self.most_trips = [self._most_trips(fleet) for fleet in range(len(week.fleets))]
        self.fleet_rows = [self._add_fleet(fleet, longest_trip) for fleet in range(len(week.fleets))]
        self._add_pickups()
        self.rows = len(self._limits)
        self._model = model = new_model()
        self._shortfalls = [model.add_var(ub=0.0) for _ in self._limits]
        self._constraints = [
            model.add_constr(shortfall == limit if exact else shortfall >= limit)
            for shortfall, limit, exact in zip(self._shortfalls, self._limits, self._exact, strict=True)
        ]
        self._table = np.zeros((len(self._others), self.rows))
        for entries, (cost, most, coefficients) in zip(self._table, self._others, strict=True):
            entries[list(coefficients)] = list(coefficients.values())
            self.add(cost, entries, most)

    def allow_shortfalls(self, prices: Floats) -> None:
        """Lots and calls may go unserved at these prices, which keeps the duals in hand and proves nothing false."""
        by_row = dict(enumerate(prices.tolist()))
        by_row |= {row: float(prices[np.array(self._whole.jobs) == job].sum()) for job, row in self.call_rows.items()}
        for row, price in by_row.items():
            self._shortfalls[row].obj, self._shortfalls[row].ub = price, mip.INF

    def has_shortfalls(self) -> bool:
        return any(shortfall.x > 1e-6 for shortfall in self._shortfalls)

    def add(self, cost: float, entries: Floats, most: float = inf) -> None:
        rows = np.flatnonzero(entries).tolist()
        column = mip.Column([self._constraints[row] for row in rows], entries[rows].tolist())
        self._model.add_var(obj=cost, ub=most, column=column)

    def solve(self) -> tuple[float, Floats]:
        """The value, and duals of the right signs."""
        if self._model.optimize(relax=True) != mip.OptimizationStatus.OPTIMAL:
            raise LinearError
        duals = np.array([constraint.pi for constraint in self._constraints])
        return float(self._model.objective_value), np.where(self._exact, duals, np.maximum(duals, 0.0))

    def bound(self, duals: Floats, least_reduced: Floats) -> float:
        """What any duals prove, given each fleet's least reduced cost of a trip."""
        costs, most = np.array([other[:2] for other in self._others]).reshape(-1, 2).T
        saved = np.minimum(0.0, costs - self._table @ duals) @ most + np.minimum(0.0, least_reduced) @ self.most_trips
        return float(duals @ self._limits + saved)

    def _row(self, limit: float = 0.0, exact: bool = False) -> int:
        self._limits.append(float(limit))
        self._exact.append(exact)
        return len(self._limits) - 1

    def _calls(self, job: int) -> int:
        """How many trips a divisible job takes at the least, if it goes by truck."""
        space, kg = self._week.size(job, self._week.job_list[job].units)
        trips = (max(space / (k.capacity + 2 * SLACK), kg / (k.max_kg + 2 * SLACK)) for k in self._week.fleets)
        return max(1, ceil(min(trips, default=1.0)))

    def _most_trips(self, fleet: int) -> int:
        kind, jobs = self._week.fleets[fleet], self._week.job_list
        loads = sum((sum(j.units) if j.whole_units else inf) if j.divisible else len(j.pieces) for j in jobs)
        return int(min(kind.count * kind.max_trips, loads))

    def _add_fleet(self, fleet: int, longest_trip: float) -> FleetRows:
        """Its trucks by home, and its hours, pay for what its trips take together."""
        week, kind = self._week, self._week.fleets[fleet]
        last = min(kind.available_until, week.closes.max() if kind.returns else inf)
        span = max(0.0, min(kind.max_hours, last - max(0.0, kind.available_from))) + _LOOSE
        limits = {KM: kind.max_km + _LOOSE, DRIVING: WEEK_DRIVING + _LOOSE if kind.regulated else inf}
        measures = {measure: self._row() for measure, limit in limits.items() if limit < inf}
        count, trips = self._row(-kind.count), self._row()
        truck = {count: -1.0, trips: float(kind.max_trips)} | {
            row: limits[measure] for measure, row in measures.items()
        }
        if kind.cost_per_hour or span < inf:
            timed = {measure: self._row() for measure in ((BUSY, PACED) if kind.regulated else (BUSY,))}
            hours, measures = dict.fromkeys(timed.values(), 1.0), measures | timed
            truck |= {timed[PACED]: REST + _LOOSE} if kind.regulated else {}
            if span < inf:
                hours[row := self._row()], truck[row] = -1.0, span
            self._others.append((kind.cost_per_hour, self.most_trips[fleet] * longest_trip, hours))
        flow, starts = ([self._row(exact=exact) for _ in range(week.depots)] for exact in (True, False))
        entered, links, by_truck = self._add_links(fleet)
        for home in np.flatnonzero(week.homes[fleet]).tolist():
            first_trip = {starts[home]: -1.0} | ({} if kind.returns else {flow[home]: -1.0})
            present = dict.fromkeys([*by_truck, *entered[home : home + 1]], 1.0)
            self._others.append((kind.fixed_cost, kind.count, truck | first_trip | present))
        return FleetRows(measures, trips, flow, starts, entered, links)

    def _add_links(self, fleet: int) -> tuple[list[int], dict[tuple[int, int], list[int]], list[int]]:
        """Without these, a sliver of a truck could drive a whole trip, and from a depot that it never gets to."""
        week, whole = self._week, self._whole
        reloading = sum(kind.max_trips > 1 for kind in week.fleets)
        if week.fleets[fleet].max_trips == 1 or reloading * (week.depots + 1) * len(whole) > _MAX_LINKS:
            return [], {}, []
        settled = [lot for lot, job in enumerate(whole.jobs) if not week.job_list[job].divisible]
        by_truck = {lot: self._row() for lot in settled if whole.fleets[lot, fleet]}
        entered, links = [self._row() for _ in range(week.depots)], dict[tuple[int, int], list[int]]()
        for depot in range(week.depots):
            there = {lot: self._row() for lot in by_truck}
            self._others.append((0.0, 1.0, {entered[depot]: -1.0} | dict.fromkeys(there.values(), 1.0)))
            links |= {(depot, lot): [row, by_truck[lot]] for lot, row in there.items()}
        return entered, links, list(by_truck.values())

    def _add_pickups(self) -> None:
        whole = self._whole
        for lot, depot in np.argwhere(np.isfinite(whole.fetching)).tolist():
            entries = {row: -whole.goods[lot, product] for (at, product), row in self.stock_rows.items() if at == depot}
            if (job := whole.jobs[lot]) in self.call_rows:
                entries[self.call_rows[job]] = self._least_calls[job] * whole.share[lot]
            self._others.append((float(whole.fetching[lot, depot]), 1.0, {lot: 1.0, **entries}))
