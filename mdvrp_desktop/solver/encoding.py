"""From a problem to an instance, and between plans and solutions."""

from collections import Counter, defaultdict
from collections.abc import Container, Sequence
from dataclasses import replace

import numpy as np

from mdvrp_desktop.domain.entities import Vehicle
from mdvrp_desktop.domain.evaluator import evaluate
from mdvrp_desktop.domain.plan import Collection, Plan, Route, Stop
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.solver.instance import SLACK, Flags, Floats, Instance, Solution, Tour


class Encoding:
    def __init__(
        self, problem: Problem, locked_routes: Sequence[Route] | None = None, left_out: Container[Stop] = ()
    ) -> None:
        """`locked_routes` must be valid together; they are the problem's own unless given."""
        self.problem = problem
        self._locked_routes = problem.locks.routes if locked_routes is None else locked_routes
        locked = {stop for route in self._locked_routes for stop in route.stops}
        self._on_locked_route = {stop.customer for stop in locked}
        self.shipments = [
            shipment for stop, shipment in problem.shipments.items() if stop not in locked and stop not in left_out
        ]
        self.fleets = self._group_trucks()
        self.instance = self._build()

    def plan(self, solution: Solution) -> Plan:
        problem = self.problem
        trucks = [iter(fleet) for fleet in self.fleets]
        routes = list(self._locked_routes)
        for fleet, depot, jobs in sorted(solution.tours, key=lambda tour: (tour.depot, tour.fleet, tour.jobs)):
            stops = tuple(self.shipments[job].stop for job in jobs)
            routes.append(Route(next(trucks[fleet]).id, problem.depots[depot].id, stops))
        routes.sort(key=lambda route: problem.index[route.depot])
        collections = [
            Collection(self.shipments[j].stop, problem.depots[d].id) for j, d in sorted(solution.collections)
        ]
        collected = {stop.customer: False for route in routes for stop in route.stops}
        collected |= {collection.stop.customer: True for collection in collections}
        offers = {c.id: problem.best_offer(c.id, collected[c.id]) for c in problem.customers if c.id in collected}
        return Plan(tuple(routes), tuple(collections), {c: offer.term for c, offer in offers.items() if offer})

    def solution(self, plan: Plan) -> Solution:
        """As much of an earlier plan as still has a meaning. It may be partial, and may break limits."""
        jobs = {shipment.stop: job for job, shipment in enumerate(self.shipments)}
        depots = {depot.id: index for index, depot in enumerate(self.problem.depots)}
        fleets = {vehicle.id: index for index, fleet in enumerate(self.fleets) for vehicle in fleet}
        spare, tours = self.instance.count.copy(), []
        for route in plan.routes:
            fleet, depot = fleets.get(route.vehicle), depots.get(route.depot)
            if fleet is None or depot is None or not spare[fleet] or not self.instance.fleet_depots[fleet, depot]:
                continue
            if kept := tuple(jobs.pop(stop) for stop in route.stops if stop in jobs):
                spare[fleet] -= 1
                tours.append(Tour(fleet, depot, kept))
        collections = [
            (jobs.pop(c.stop), depots[c.depot]) for c in plan.collections if c.stop in jobs and c.depot in depots
        ]
        return Solution(tuple(tours), tuple(collections))

    def _group_trucks(self) -> list[list[Vehicle]]:
        """One entry a spare truck, grouped by kind. Rows that differ only in name would make the models symmetric."""
        taken = Counter(route.vehicle for route in self._locked_routes)
        pinned = set(self.problem.locks.vehicles.values())
        kinds: dict[Vehicle, list[Vehicle]] = defaultdict(list)
        for vehicle in self.problem.vehicles:
            if (spare := min(vehicle.count - taken[vehicle.id], len(self.shipments))) > 0:
                kinds[replace(vehicle, id=vehicle.id if vehicle.id in pinned else "", count=0)] += [vehicle] * spare
        return [trucks[: len(self.shipments)] for trucks in kinds.values()]

    def _build(self) -> Instance:
        problem, travel, kinds = self.problem, self.problem.travel, [fleet[0] for fleet in self.fleets]
        nodes = [problem.node(shipment.stop.customer) for shipment in self.shipments] + list(problem.depots)
        rows = np.array([problem.index[node.id] for node in nodes], dtype=np.int64)
        km = np.ascontiguousarray(travel.km[np.ix_(rows, rows)])
        locked = evaluate(problem, self.plan(Solution()))
        demand = self._by_product([dict(shipment.quantities) for shipment in self.shipments])
        stock = self._by_product(
            [{p.name: problem.stock_of(d.id, p.name) for p in problem.products} for d in problem.depots]
        )
        stock = np.maximum(0.0, stock - self._by_product([dict(depot.quantities) for depot in locked.depots]))
        scarce = (stock < demand.sum(axis=0)).any(axis=0)
        fleet_allowed = self._fleet_allowed()
        deliver_cost, collect_cost, least_term_costs = self._job_costs(demand, stock)
        deliver_cost[~fleet_allowed.any(axis=1)] = np.inf
        fleet_depots = [[kind.depot in (None, depot.id) for depot in problem.depots] for kind in kinds]
        return Instance(
            km=km,
            durations=km if travel.durations is None else np.ascontiguousarray(travel.durations[np.ix_(rows, rows)]),
            hours_scale=1 / travel.speed_kmh if travel.durations is None else 1.0,
            service=_floats([0.0 if node.is_depot else node.service_hours for node in nodes]),
            opens=_floats([max(0.0, node.opens) for node in nodes]),
            closes=_floats([node.closes for node in nodes]),
            space=_floats([shipment.space for shipment in self.shipments]),
            kg=_floats([shipment.kg for shipment in self.shipments]),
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
            offset=locked.cost.total + least_term_costs,
        )

    def _by_product(self, rows: list[dict[str, float]]) -> Floats:
        column = {product.name: index for index, product in enumerate(self.problem.products)}
        table = np.zeros((len(rows), len(column)))
        for index, row in enumerate(rows):
            for name in row.keys() & column.keys():
                table[index, column[name]] = row[name]
        return table

    def _fleet_allowed(self) -> Flags:
        allowed = np.zeros((len(self.shipments), len(self.fleets)), dtype=np.bool_)
        for job, shipment in enumerate(self.shipments):
            pin = self.problem.locks.vehicles.get(shipment.stop.customer)
            allowed[job] = [f[0].carries(shipment.space, shipment.kg) and pin in (None, f[0].id) for f in self.fleets]
        return allowed

    def _may_collect(self, customer: str) -> bool:
        return self.problem.may_collect(customer) and customer not in self._on_locked_route

    def _job_costs(self, demand: Floats, stock: Floats) -> tuple[Floats, Floats, float]:
        """Delivery and collection costs above each job's least term cost, and the sum of those least costs."""
        problem = self.problem
        holding = demand @ self._by_product([dict(problem.holding.get(d.id, {})) for d in problem.depots]).T
        terms = np.full((len(self.shipments), 2), np.inf)
        for job, shipment in enumerate(self.shipments):
            customer = shipment.stop.customer
            share = shipment.units / sum(problem.demands[customer].values())
            for collected, allowed in enumerate((problem.may_deliver(customer), self._may_collect(customer))):
                if allowed:
                    offer = problem.best_offer(customer, bool(collected))
                    terms[job, collected] = offer.net * share if offer else 0.0
            holding[job, (demand[job] > stock + SLACK).any(axis=1)] = np.inf
            if (pin := problem.locks.depots.get(customer)) is not None:
                holding[job, [depot.id != pin for depot in problem.depots]] = np.inf
        least = np.nan_to_num(terms.min(axis=1), posinf=0.0)
        extra = terms - least[:, None]
        return holding + extra[:, :1], holding + extra[:, 1:], float(least.sum())

    def _linked(self) -> tuple[tuple[int, ...], ...]:
        loads = defaultdict(list)
        for job, (customer, part) in enumerate(shipment.stop for shipment in self.shipments):
            if part and self._may_collect(customer) and self.problem.may_deliver(customer):
                loads[customer].append(job)
        return tuple(tuple(jobs) for jobs in loads.values())


def _floats(values: list[float]) -> Floats:
    return np.array(values, dtype=np.float64)
