"""A first valid solution by cheapest insertion, in numpy alone: it shows while numba loads or compiles."""

from math import inf

import numpy as np

from mdvrp_desktop.solver.allotment import allot_depots
from mdvrp_desktop.solver.instance import SLACK, Floats, Instance, Ints, Solution, Tour

_PLACES_CHECKED = 10


def construct(instance: Instance) -> Solution:
    """Jobs that find no place are left out."""
    if not (instance.jobs and instance.depots):
        return Solution()
    builder = _Builder(instance)
    for job in _hardest_first(instance):
        builder.place(job)
    return builder.solution()


def _hardest_first(instance: Instance) -> list[int]:
    """Large jobs, which pack badly later; then far ones, which make good seeds for routes."""
    jobs = instance.jobs
    depot_km = np.nan_to_num(instance.km[jobs:, :jobs].min(axis=0, initial=inf), posinf=0.0)
    size = np.floor(4 * instance.space / instance.capacity.max(initial=1e-9))
    choices = np.minimum(2, np.isfinite(instance.deliver_cost).sum(axis=1))
    return [int(job) for job in np.lexsort((-depot_km, -size, choices))]


class _Builder:
    """Leg j < jobs leaves job j; leg jobs + t leaves the depot of tour t."""

    def __init__(self, instance: Instance) -> None:
        self._instance, self._tours = instance, list[Tour]()
        self._collections: list[tuple[int, int]] = []
        self._stock, self._spare = instance.stock.copy(), instance.count.copy()
        self._allotted = allot_depots(instance)
        np.subtract.at(self._stock, self._allotted, instance.demand)
        legs = 2 * instance.jobs
        self._tour, self._start, self._end = np.full(legs, -1), np.zeros(legs, np.int64), np.zeros(legs, np.int64)
        self._fleet, self._depot = np.zeros(legs, np.int64), np.zeros(legs, np.int64)
        self._km, self._leaves, self._due = np.zeros(legs), np.zeros(legs), np.zeros(legs)
        self._latest_start = np.zeros(legs)  # of the leg's tour
        self._room = np.full((3, legs), -inf)  # what the leg's tour has left of space, kg and km

    def place(self, job: int) -> None:
        """Stock is set aside for every job at its allotted depot, so another depot can give only what is over."""
        instance, units = self._instance, self._instance.demand[job]
        self._stock[self._allotted[job]] += units
        fits = np.where(((units <= self._stock + SLACK) | (units == 0)).all(axis=1), 0.0, inf)
        collect = instance.collect_cost[job] + fits
        deliver = instance.deliver_cost[job] + fits
        if collect.min() < deliver.min() or not self._deliver(job, deliver):
            self._collect(job, collect)

    def solution(self) -> Solution:
        for index, tour in enumerate(self._tours):
            self._spare[tour.fleet] += 1
            trucks = [tour._replace(fleet=int(fleet)) for fleet in np.flatnonzero(self._spare)]
            self._tours[index] = min(trucks, key=self._instance.tour_cost)
            self._spare[self._tours[index].fleet] -= 1
        return Solution(tuple(self._tours), tuple(self._collections))

    def _collect(self, job: int, costs: Floats) -> None:
        if np.isfinite(costs).any():
            self._collections.append((job, int(costs.argmin())))
            self._stock[costs.argmin()] -= self._instance.demand[job]

    def _deliver(self, job: int, depot_costs: Floats) -> bool:
        options = [option for option in (self._insertion(job, depot_costs), self._opening(job, depot_costs)) if option]
        if options:
            _, index, tour = min(options)
            self._store(index, tour)
            self._stock[tour.depot] -= self._instance.demand[job]
        return bool(options)

    def _insertion(self, job: int, depot_costs: Floats) -> tuple[float, int, Tour] | None:
        instance, room = self._instance, self._room + SLACK
        legs = np.flatnonzero((room[0] >= instance.space[job]) & (room[1] >= instance.kg[job]))
        start, end, fleet = self._start[legs], self._end[legs], self._fleet[legs]
        detour = instance.km[start, job] + instance.km[job, end] - self._km[legs]
        fits = (detour < inf) & (detour <= room[2, legs]) & instance.fleet_allowed[job, fleet]
        if instance.timed:
            begins = np.maximum(self._leaves[legs] + self._hours(start, job), instance.opens[job])
            fits &= instance.ready[job] <= self._latest_start[legs]
            fits &= (begins <= instance.closes[job]) & (
                begins + instance.service[job] + self._hours(job, end) <= self._due[legs]
            )
        legs = legs[fits]
        costs = detour[fits] * instance.cost_per_km[fleet[fits]] + depot_costs[self._depot[legs]]
        for rank in np.argsort(costs, kind="stable")[:_PLACES_CHECKED]:
            leg, index = int(legs[rank]), int(self._tour[legs[rank]])
            tour = self._tours[index]
            position = tour.jobs.index(leg) + 1 if leg < instance.jobs else 0
            longer = tour._replace(jobs=(*tour.jobs[:position], job, *tour.jobs[position:]))
            if costs[rank] < inf and (not instance.timed or instance.tour_cost(longer) < inf):
                return float(costs[rank]), index, longer
        return None

    def _opening(self, job: int, depot_costs: Floats) -> tuple[float, int, Tour] | None:
        """A new tour on the largest truck that can drive it; `solution` hands back room that stays unused."""
        instance, places = self._instance, self._instance.jobs + np.arange(self._instance.depots)
        km = instance.km[places, job] + instance.km[job, places]
        for depot in np.argsort(
            km * (instance.cost_per_km.max(initial=0.0) or 1.0) + depot_costs, kind="stable"
        ).tolist():
            fleets = np.flatnonzero(instance.fleet_depots[:, depot] & instance.fleet_allowed[job] & (self._spare > 0))
            for fleet in fleets[np.argsort(-instance.capacity[fleets], kind="stable")].tolist():
                tour = Tour(fleet, depot, (job,))
                if depot_costs[depot] < inf and (cost := instance.tour_cost(tour)) < inf:
                    return cost + depot_costs[depot] - instance.deliver_cost[job, depot], len(self._tours), tour
        return None

    def _hours(self, start: int | Ints, end: int | Ints) -> Floats:
        return np.asarray(self._instance.durations[start, end] * self._instance.hours_scale)

    def _store(self, index: int, tour: Tour) -> None:
        instance, (fleet, depot, jobs) = self._instance, tour
        if index == len(self._tours):
            self._spare[fleet] -= 1
        self._tours[index : index + 1] = [tour]
        legs, places = (
            np.array([instance.jobs + index, *jobs]),
            np.array([instance.jobs + depot, *jobs, instance.jobs + depot]),
        )
        self._tour[legs], self._fleet[legs], self._depot[legs] = index, fleet, depot
        self._start[legs], self._end[legs], self._km[legs] = (
            places[:-1],
            places[1:],
            instance.km[places[:-1], places[1:]],
        )
        self._room[0, legs] = instance.capacity[fleet] - instance.space[legs[1:]].sum()
        self._room[1, legs] = instance.max_kg[fleet] - instance.kg[legs[1:]].sum()
        self._room[2, legs] = instance.max_km[fleet] - self._km[legs].sum()
        if instance.timed:
            offsets = np.concatenate(
                [[0.0], (instance.service[places[:-1]] + self._hours(places[:-1], places[1:])).cumsum()]
            )
            begins = offsets + np.maximum.accumulate(instance.opens[places] - offsets).clip(
                instance.ready[legs[1:]].max()
            )
            latest = offsets + np.minimum.accumulate((instance.closes[places] - offsets)[::-1])[::-1]
            self._leaves[legs], self._due[legs] = (begins + instance.service[places])[:-1], latest[1:]
            self._latest_start[legs] = latest[0]
