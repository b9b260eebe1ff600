"""From a problem to an instance, and between plans and solutions."""

from math import inf

import numpy as np

from mdvrp_desktop.domain.plan import Plan
from mdvrp_desktop.domain.windows import handover_windows
from mdvrp_desktop.solver.instance import SLACK, Flags, Floats, Instance, Ints, Solution, Tour
from mdvrp_desktop.solver.remainder import Remainder


class Encoding:
    def __init__(self, remainder: Remainder, assumes: tuple[str, ...] = ()) -> None:
        self._remainder, self.assumes = remainder, assumes
        self.problem, self.cargo, self.fleets = remainder.problem, remainder.cargo, remainder.fleets
        self.instance = self._build()

    def plan(self, solution: Solution) -> Plan:
        tours = sorted(solution.tours, key=lambda tour: (tour.depot, tour.fleet, tour.jobs))
        weeks = [(fleet, [(depot, tuple(self.cargo[job].load for job in jobs))]) for fleet, depot, jobs in tours]
        orders = (self.cargo[job].order.id for tour in tours for job in tour.jobs)
        fetched = [(self.cargo[job].load, depot) for job, depot in sorted(solution.collections)]
        return self._remainder.plan(weeks, fetched, {id_: self._remainder.deliveries[id_][0] for id_ in orders}, {})

    def solution(self, plan: Plan) -> Solution:
        """As much of an earlier plan as still has a meaning. It may be partial, and may break limits."""
        jobs = {cargo.load: job for job, cargo in enumerate(self.cargo)}
        depots = {depot.id: index for index, depot in enumerate(self.problem.depots)}
        fleets = {vehicle.id: index for index, fleet in enumerate(self.fleets) for vehicle in fleet}
        spare, tours = self.instance.count.copy(), []
        for trip in plan.trips:
            fleet, depot = fleets.get(trip.vehicle), depots.get(trip.depot)
            if fleet is None or depot is None or not spare[fleet] or not self.instance.fleet_depots[fleet, depot]:
                continue
            if kept := tuple(jobs.pop(load) for load in trip.loads if load in jobs):
                spare[fleet] -= 1
                tours.append(Tour(fleet, depot, kept))
        pickups = [
            (jobs.pop(p.load), depots[p.depot]) for p, _ in plan.pickups() if p.load in jobs and p.depot in depots
        ]
        return Solution(tuple(tours), tuple(pickups))

    def _build(self) -> Instance:
        problem, travel, kinds = self.problem, self.problem.travel, [fleet[0] for fleet in self.fleets]
        places = [problem.place(cargo.order.customer) for cargo in self.cargo] + list(problem.depots)
        rows = np.array([problem.index[place.id] for place in places], dtype=np.int64)
        km = np.ascontiguousarray(travel.km[np.ix_(rows, rows)])
        service = _floats([0.0 if place.is_depot else place.service_hours for place in places])
        durations, hours_scale, service = self._legs(rows, km, service)
        windows = [
            handover_windows(problem, place, cargo.order, None)
            for place, cargo in zip(places, self.cargo, strict=False)
        ]
        spans = [each[0] if each else (0.0, inf) for each in windows]
        spans += [(max(0.0, depot.opens), depot.closes) for depot in problem.depots]
        demand = self._remainder.by_product([cargo.quantities for cargo in self.cargo])
        stock = self._remainder.stock()
        scarce = (stock < demand.sum(axis=0)).any(axis=0)
        fleet_allowed = self._fleet_allowed()
        deliver_cost, collect_cost, least_term_costs = self._job_costs(demand, stock)
        deliver_cost[~fleet_allowed.any(axis=1) | np.array([not each for each in windows], dtype=np.bool_)] = np.inf
        fleet_depots = [[kind.depot in (None, d.id) and d.admits(kind.id) for d in problem.depots] for kind in kinds]
        return Instance(
            km=km,
            durations=durations,
            hours_scale=hours_scale,
            service=service,
            opens=_floats([opens for opens, _ in spans]),
            closes=_floats([closes for _, closes in spans]),
            ready=_floats([max(0.0, cargo.order.ready) for cargo in self.cargo]),
            space=_floats([cargo.space for cargo in self.cargo]),
            kg=_floats([cargo.kg for cargo in self.cargo]),
            demand=np.ascontiguousarray(demand[:, scarce]),
            stock=np.ascontiguousarray(stock[:, scarce]),
            deliver_cost=deliver_cost,
            collect_cost=collect_cost,
            fleet_allowed=fleet_allowed,
            count=np.array([len(fleet) for fleet in self.fleets], dtype=np.int64),
            fleet_depots=np.array(fleet_depots, dtype=np.bool_).reshape(len(kinds), len(problem.depots)),
            capacity=_floats([kind.capacity for kind in kinds]),
            max_kg=_floats([kind.max_kg for kind in kinds]),
            max_km=_floats([kind.max_km for kind in kinds]),
            max_hours=_floats([kind.max_hours for kind in kinds]),
            fixed_cost=_floats([kind.fixed_cost for kind in kinds]),
            cost_per_km=_floats([kind.cost_per_km for kind in kinds]),
            offset=self._remainder.locked_cost + least_term_costs,
        )

    def _legs(self, rows: Ints, km: Floats, service: Floats) -> tuple[Floats, float, Floats]:
        """Durations, their scale and service times.

        Jobs at one place share a call, so there its service goes into the legs that leave it for another place.
        Without any such place, the km serve as the durations too, which spares a matrix.
        """
        travel = self.problem.travel
        durations, scale = km, 1 / travel.speed_kmh
        if travel.durations is not None:
            durations, scale = np.ascontiguousarray(travel.durations[np.ix_(rows, rows)]), 1.0
        folded = np.where(np.bincount(rows)[rows] > 1, service, 0.0)
        if folded.any():
            durations = durations + (rows[:, None] != rows) * (folded / scale)[:, None]
        return durations, scale, service - folded

    def _fleet_allowed(self) -> Flags:
        allowed = np.zeros((len(self.cargo), len(self.fleets)), dtype=np.bool_)
        for job, cargo in enumerate(self.cargo):
            pin, place = self.problem.locks.vehicles.get(cargo.order.id), self.problem.place(cargo.order.customer)
            allowed[job] = [
                kind.carries(cargo.space, cargo.kg) and pin in (None, kind.id) and place.admits(kind.id)
                for kind in (fleet[0] for fleet in self.fleets)
            ]
        return allowed

    def _job_costs(self, demand: Floats, stock: Floats) -> tuple[Floats, Floats, float]:
        """Delivery and collection costs above each job's least, and the sum of those least costs."""
        problem, remainder = self.problem, self._remainder
        holding = demand @ remainder.holding().T
        terms = np.zeros((len(self.cargo), 2))
        for job, cargo in enumerate(self.cargo):
            order = cargo.order
            delivered = min((delivery.cost for delivery in remainder.deliveries[order.id]), default=inf)
            terms[job] = cargo.share * delivered, cargo.share * remainder.fetching_cost(order)
            holding[job, (demand[job] > stock + SLACK).any(axis=1)] = np.inf
            if (pin := problem.locks.depots.get(order.id)) is not None:
                holding[job, [depot.id != pin for depot in problem.depots]] = np.inf
        least = np.nan_to_num(terms.min(axis=1), posinf=0.0)
        extra = terms - least[:, None]
        return holding + extra[:, :1], holding + extra[:, 1:], float(least.sum())


def _floats(values: list[float]) -> Floats:
    return np.array(values, dtype=np.float64)
