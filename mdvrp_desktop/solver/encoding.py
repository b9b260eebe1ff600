"""From a problem to an instance, and between plans and solutions."""

from collections import Counter, defaultdict
from collections.abc import Container, Iterable
from dataclasses import replace
from math import inf

import numpy as np

from mdvrp_desktop.domain.entities import Quantities, Vehicle
from mdvrp_desktop.domain.evaluator import evaluate
from mdvrp_desktop.domain.lock_edits import on_own_trucks
from mdvrp_desktop.domain.orders import Load, Order
from mdvrp_desktop.domain.plan import Pickup, Plan, Trip, Truck, Way
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.windows import handover_windows
from mdvrp_desktop.solver.instance import SLACK, Flags, Floats, Instance, Ints, Solution, Tour


class Encoding:
    def __init__(self, problem: Problem, locked: Plan, left_out: Container[Load] = ()) -> None:
        """`locked` is a valid plan of the trips that are settled, with the cuts that the rest is solved for."""
        self.problem, self._locked = problem, locked
        self._taken = evaluate(problem, locked)
        self._on_locked_trip = {load.order for load in self._taken.served}
        self.cargo = [self._taken.cargo[load] for load in self._taken.missing if load not in left_out]
        self.fleets = self._group_trucks()
        self.instance = self._build()

    def plan(self, solution: Solution) -> Plan:
        problem = self.problem
        trucks = [iter(fleet) for fleet in self.fleets]
        trips = list(self._locked.trips)
        for fleet, depot, jobs in sorted(solution.tours, key=lambda tour: (tour.depot, tour.fleet, tour.jobs)):
            loads = tuple(self.cargo[job].load for job in jobs)
            trips.append(Trip(Truck(next(trucks[fleet]).id), problem.depots[depot].id, loads))
        trips.sort(key=lambda trip: problem.index[trip.depot])
        ways: dict[str, Way] = {load.order: "truck" for trip in trips for load in trip.loads}
        pickups = defaultdict(list)
        for job, depot in sorted(self._at_nearest_depots(solution)):
            cargo = self.cargo[job]
            ways[cargo.order.id] = way = self._cheapest_pickup(cargo.order)[1]
            pickups[way].append(Pickup(cargo.load, problem.depots[depot].id))
        offers = {o.id: problem.best_offer(o, ways[o.id] == "collected") for o in problem.orders if o.id in ways}
        terms = {order: offer.term for order, offer in offers.items() if offer}
        collections, by_carrier = tuple(pickups["collected"]), tuple(pickups["carrier"])
        return Plan(on_own_trucks(trips), collections, terms, by_carrier, self._locked.cuts)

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

    def _at_nearest_depots(self, solution: Solution) -> Iterable[tuple[int, int]]:
        """The collections, each moved to the depot nearest to its buyer that costs no more and has the goods."""
        instance, depot_of = self.instance, dict(solution.collections)
        left, moved = instance.stock - instance.drawn(solution), True
        while moved:
            moved = False
            for job, depot in depot_of.items():
                km, costs, units = instance.km[instance.jobs :, job], instance.collect_cost[job], instance.demand[job]
                nearer = (km < km[depot]) & (costs <= costs[depot] + 1e-9)
                if nearer.any() and (nearer := nearer & (units <= left + SLACK).all(axis=1)).any():
                    depot_of[job], moved = int(np.where(nearer, km, inf).argmin()), True
                    left[depot] += units
                    left[depot_of[job]] -= units
        return depot_of.items()

    def _group_trucks(self) -> list[list[Vehicle]]:
        """One entry a spare truck, grouped by kind. Rows that differ only in name would make the models symmetric."""
        taken = Counter(report.truck.vehicle for report in self._taken.trucks)
        pinned = set(self.problem.locks.vehicles.values())
        gates = {place.trucks for place in self.problem.places}
        kinds: dict[object, list[Vehicle]] = defaultdict(list)
        for vehicle in self.problem.vehicles:
            if (spare := min(vehicle.count - taken[vehicle.id], len(self.cargo))) > 0:
                kind = replace(vehicle, id=vehicle.id if vehicle.id in pinned else "", count=0)
                kinds[kind, tuple(vehicle.id in gate for gate in gates)] += [vehicle] * spare
        return [trucks[: len(self.cargo)] for trucks in kinds.values()]

    def _build(self) -> Instance:
        problem, travel, kinds = self.problem, self.problem.travel, [fleet[0] for fleet in self.fleets]
        places = [problem.place(cargo.order.customer) for cargo in self.cargo] + list(problem.depots)
        rows = np.array([problem.index[place.id] for place in places], dtype=np.int64)
        km = np.ascontiguousarray(travel.km[np.ix_(rows, rows)])
        service = _floats([0.0 if place.is_depot else place.service_hours for place in places])
        durations, hours_scale, service = self._legs(rows, km, service)
        windows = [
            handover_windows(place, cargo.order, problem.settings)
            for place, cargo in zip(places, self.cargo, strict=False)
        ]
        spans = [each[0] if each else (0.0, inf) for each in windows]
        spans += [(max(0.0, depot.opens), depot.closes) for depot in problem.depots]
        demand = self._by_product([cargo.quantities for cargo in self.cargo])
        stock = self._by_product(
            [{p.name: problem.stock_of(d.id, p.name) for p in problem.products} for d in problem.depots]
        )
        stock = np.maximum(0.0, stock - self._by_product([depot.quantities for depot in self._taken.depots]))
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
            linked=self._linked(),
            count=np.array([len(fleet) for fleet in self.fleets], dtype=np.int64),
            fleet_depots=np.array(fleet_depots, dtype=np.bool_).reshape(len(kinds), len(problem.depots)),
            capacity=_floats([kind.capacity for kind in kinds]),
            max_kg=_floats([kind.max_kg for kind in kinds]),
            max_km=_floats([kind.max_km for kind in kinds]),
            max_hours=_floats([kind.max_hours for kind in kinds]),
            fixed_cost=_floats([kind.fixed_cost for kind in kinds]),
            cost_per_km=_floats([kind.cost_per_km for kind in kinds]),
            offset=self._taken.cost.total + least_term_costs,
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

    def _by_product(self, rows: list[Quantities]) -> Floats:
        column = {product.name: index for index, product in enumerate(self.problem.products)}
        table = np.zeros((len(rows), len(column)))
        for index, row in enumerate(rows):
            for name in row.keys() & column.keys():
                table[index, column[name]] = row[name]
        return table

    def _fleet_allowed(self) -> Flags:
        allowed = np.zeros((len(self.cargo), len(self.fleets)), dtype=np.bool_)
        for job, cargo in enumerate(self.cargo):
            pin, place = self.problem.locks.vehicles.get(cargo.order.id), self.problem.place(cargo.order.customer)
            allowed[job] = [
                kind.carries(cargo.space, cargo.kg) and pin in (None, kind.id) and place.admits(kind.id)
                for kind in (fleet[0] for fleet in self.fleets)
            ]
        return allowed

    def _delivered_term_cost(self, order: Order) -> float:
        offer = self.problem.best_offer(order, collected=False)
        return offer.net if offer else 0.0 if self.problem.may_deliver(order) else inf

    def _cheapest_pickup(self, order: Order) -> tuple[float, Way]:
        """The buyer and the haulier differ by the same amount at every depot, so the methods need know only one."""
        problem, ways = self.problem, list[tuple[float, Way]]()
        if order.id not in self._on_locked_trip:
            if problem.may_collect(order) and (offer := problem.best_offer(order, collected=True)):
                ways.append((offer.net, "collected"))
            if problem.may_go_by_carrier(order):
                ways.append((self._delivered_term_cost(order) + (order.carrier_price or 0.0), "carrier"))
        return min(ways, key=lambda way: way[0], default=(inf, "collected"))

    def _job_costs(self, demand: Floats, stock: Floats) -> tuple[Floats, Floats, float]:
        """Delivery and collection costs above each job's least, and the sum of those least costs."""
        problem = self.problem
        holding = demand @ self._by_product([problem.holding.get(depot.id, {}) for depot in problem.depots]).T
        terms = np.zeros((len(self.cargo), 2))
        for job, cargo in enumerate(self.cargo):
            order = cargo.order
            terms[job] = cargo.share * self._delivered_term_cost(order), cargo.share * self._cheapest_pickup(order)[0]
            holding[job, (demand[job] > stock + SLACK).any(axis=1)] = np.inf
            if (pin := problem.locks.depots.get(order.id)) is not None:
                holding[job, [depot.id != pin for depot in problem.depots]] = np.inf
        least = np.nan_to_num(terms.min(axis=1), posinf=0.0)
        extra = terms - least[:, None]
        return holding + extra[:, :1], holding + extra[:, 1:], float(least.sum())

    def _linked(self) -> tuple[tuple[int, ...], ...]:
        loads = defaultdict(list)
        for job, cargo in enumerate(self.cargo):
            if (
                cargo.load.part
                and self._cheapest_pickup(cargo.order)[0] < inf
                and self.problem.may_deliver(cargo.order)
            ):
                loads[cargo.order.id].append(job)
        return tuple(tuple(jobs) for jobs in loads.values())


def _floats(values: list[float]) -> Floats:
    return np.array(values, dtype=np.float64)
