"""A problem as numbered arrays, which every method of the solver works on.

Jobs (the loads outside locked routes) are places 0 to n - 1, and depot d is place n + d. Locked routes are
taken out beforehand, with their trucks and stock. Costs leave out the constant `offset`.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import inf
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mdvrp_desktop.domain.entities import TOLERANCE

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]

SLACK = TOLERANCE / 2
"""What the solver allows past a limit: less than the evaluator does, so that rounding cannot part them."""


class Tour(NamedTuple):
    fleet: int
    depot: int
    jobs: tuple[int, ...]


class Solution(NamedTuple):
    tours: tuple[Tour, ...] = ()
    collections: tuple[tuple[int, int], ...] = ()
    """Pairs of job and depot."""

    @property
    def served(self) -> int:
        return sum(len(tour.jobs) for tour in self.tours) + len(self.collections)


@dataclass(frozen=True, eq=False)
class Instance:
    """Limits that do not apply, forbidden legs and forbidden choices are infinity."""

    km: Floats
    """[place, place]. May be asymmetric and break the triangle inequality."""
    durations: Floats
    """[place, place]. Times `hours_scale`, the hours of a leg. Often the same array as `km`."""
    hours_scale: float
    service: Floats
    """[place], in hours; 0 at depots, and where it is counted in the legs that leave the place."""
    opens: Floats
    closes: Floats
    ready: Floats
    """[job]: its tour leaves no earlier."""
    space: Floats
    """[job], like `kg`."""
    kg: Floats
    demand: Floats
    """[job, product], for the products whose stock can run out somewhere."""
    stock: Floats
    """[depot, product]"""
    deliver_cost: Floats
    """[job, depot]: holding and term cost when a truck of the depot delivers it. Never negative."""
    collect_cost: Floats
    """[job, depot]: the same when the buyer or a haulier collects it there, whichever is cheaper."""
    fleet_allowed: Flags
    """[job, fleet]: false where a pin, the job's place or its size rules the fleet out."""
    count: Ints
    """[fleet]. A fleet is all the trucks that are alike; it has at least one."""
    fleet_depots: Flags
    """[fleet, depot]: where its trucks may start."""
    capacity: Floats
    max_kg: Floats
    max_km: Floats
    max_hours: Floats
    fixed_cost: Floats
    cost_per_km: Floats
    offset: float
    """A complete solution's cost plus this is the plan's total."""

    @property
    def jobs(self) -> int:
        return len(self.space)

    @property
    def depots(self) -> int:
        return len(self.stock)

    @property
    def fleets(self) -> int:
        return len(self.count)

    @property
    def has_windows(self) -> bool:
        return bool((self.opens > 0).any() or np.isfinite(self.closes).any())

    @property
    def timed(self) -> bool:
        """Whether the clock can rule a tour out."""
        return bool(np.isfinite(self.closes).any() or np.isfinite(self.max_hours).any())

    def tour_km(self, depot: int, jobs: Iterable[int]) -> float:
        place = self.jobs + depot
        return float(sum(self.km[leg] for leg in pairwise([place, *jobs, place])))

    def tour_hours(self, depot: int, jobs: Sequence[int]) -> float:
        """The shortest time from leaving to returning, or infinity where a cut-off is missed."""
        home = self.jobs + depot
        earliest, latest = self.ready[list(jobs)].max(initial=self.opens[home]), self.closes[home]  # of leaving
        hours = 0.0
        for start, end in pairwise([home, *jobs, home]):
            reach = hours + self.durations[start, end] * self.hours_scale
            if reach == inf or earliest + reach > self.closes[end] + SLACK:
                return inf
            waiting = max(0.0, self.opens[end] - reach - latest)
            earliest = max(earliest, self.opens[end] - reach - waiting)
            latest = min(latest, self.closes[end] - reach)
            hours = reach + waiting + self.service[end]
        return float(hours)

    def tour_cost(self, tour: Tour) -> float:
        """With the delivery costs of its jobs; infinity where the tour breaks a limit of its own."""
        fleet, depot, jobs = tour.fleet, tour.depot, list(tour.jobs)
        km, hours = self.tour_km(depot, jobs), self.tour_hours(depot, jobs)
        allowed = (
            max(km, hours) < inf
            and self.fleet_depots[fleet, depot]
            and self.fleet_allowed[jobs, fleet].all()
            and self.space[jobs].sum() <= self.capacity[fleet] + SLACK
            and self.kg[jobs].sum() <= self.max_kg[fleet] + SLACK
            and km <= self.max_km[fleet] + SLACK
            and hours <= self.max_hours[fleet] + SLACK
        )
        if not allowed:
            return inf
        return float(self.fixed_cost[fleet] + km * self.cost_per_km[fleet] + self.deliver_cost[jobs, depot].sum())

    def drawn(self, solution: Solution) -> Floats:
        """[depot, product]"""
        placed = [(job, tour.depot) for tour in solution.tours for job in tour.jobs] + list(solution.collections)
        jobs, depots = np.array(placed, dtype=np.int64).reshape(-1, 2).T
        drawn = np.zeros_like(self.stock)
        np.add.at(drawn, depots, self.demand[jobs])
        return drawn

    def completes(self, solution: Solution) -> bool:
        return solution.served == self.jobs

    def cost(self, solution: Solution) -> float:
        """Infinity where the solution breaks any limit. Jobs that it leaves out cost nothing."""
        used = np.bincount(np.array([tour.fleet for tour in solution.tours], dtype=np.int64), minlength=self.fleets)
        collected = {job for job, _ in solution.collections}
        delivered = {job for tour in solution.tours for job in tour.jobs}
        if (
            len(collected | delivered) < solution.served
            or (self.drawn(solution) > self.stock + SLACK).any()
            or (used > self.count).any()
        ):
            return inf
        return sum(map(self.tour_cost, solution.tours)) + float(sum(self.collect_cost[c] for c in solution.collections))


def smallest_instance() -> Instance:
    """One job, one depot and one truck, for compiling on."""
    km, one, never = np.array([[0.0, 1.0], [1.0, 0.0]]), np.ones(1), np.full(1, inf)
    table, yes = np.ones((1, 1)), np.ones((1, 1), np.bool_)
    return Instance(
        km=km, durations=km, hours_scale=1.0, service=np.zeros(2), opens=np.zeros(2), closes=np.full(2, inf),
        ready=np.zeros(1), space=one, kg=one, demand=table, stock=table, deliver_cost=table, collect_cost=table,
        fleet_allowed=yes, count=np.ones(1, np.int64), fleet_depots=yes, capacity=one, max_kg=never,
        max_km=never, max_hours=never, fixed_cost=one, cost_per_km=one, offset=0.0,
    )  # fmt: skip
