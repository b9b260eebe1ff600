"""What is left to solve beside the locked trucks, and how a solver's choices become a plan."""

from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Mapping, Sequence
from dataclasses import replace
from math import inf
from typing import NamedTuple

import numpy as np

from mdvrp_desktop.domain.entities import Quantities, Vehicle
from mdvrp_desktop.domain.evaluator import evaluate
from mdvrp_desktop.domain.lock_edits import renumbered
from mdvrp_desktop.domain.orders import Cargo, Cuts, Load, Order
from mdvrp_desktop.domain.plan import Pickup, Plan, Trip, Truck, Way
from mdvrp_desktop.domain.problem import Delivery, Problem
from mdvrp_desktop.solver.instance import SLACK, Floats


class Fetching(NamedTuple):
    """The cheaper of the buyer and a haulier. They differ alike at every depot, so a method need know only one."""

    cost: float
    way: Way
    delivery: Delivery


class Remainder:
    def __init__(self, problem: Problem, locked: Plan, left_out: Container[Load] = ()) -> None:
        """`locked` is a valid plan of the trucks that are settled, with the cuts that are."""
        self.problem, self.locked = problem, locked
        self._taken = evaluate(problem, locked)
        self.cargo = [self._taken.cargo[load] for load in self._taken.missing if load not in left_out]
        self.fleets = self._group_trucks()
        on_locked_trips = {load.order for load in self._taken.served}
        orders = {cargo.order.id: cargo.order for cargo in self.cargo}
        self.deliveries = {id_: problem.deliveries(order) for id_, order in orders.items()}
        self.fetching = {
            id_: None if id_ in on_locked_trips else self._cheapest(order) for id_, order in orders.items()
        }

    @property
    def locked_cost(self) -> float:
        return self._taken.cost.total

    def by_product(self, rows: Sequence[Quantities]) -> Floats:
        column = {product.name: index for index, product in enumerate(self.problem.products)}
        table = np.zeros((len(rows), len(column)))
        for index, row in enumerate(rows):
            for name in row.keys() & column.keys():
                table[index, column[name]] = row[name]
        return table

    def stock(self) -> Floats:
        """[depot, product]"""
        problem = self.problem
        held = [
            {name: problem.stock_of(depot.id, name) for name in problem.product_by_name} for depot in problem.depots
        ]
        return np.maximum(
            0.0, self.by_product(held) - self.by_product([each.quantities for each in self._taken.depots])
        )

    def holding(self) -> Floats:
        """[depot, product]"""
        return self.by_product([self.problem.holding.get(depot.id, {}) for depot in self.problem.depots])

    def fetching_cost(self, order: Order) -> float:
        return fetching.cost if (fetching := self.fetching[order.id]) else inf

    def plan(
        self,
        weeks: Iterable[tuple[int, Sequence[tuple[int, tuple[Load, ...]]]]],
        fetched: Iterable[tuple[Load, int]],
        deliveries: Mapping[str, Delivery],
        cuts: Cuts,
    ) -> Plan:
        """From each truck's fleet with its trips' depots and loads, and each fetched load with its depot."""
        problem, rows = self.problem, [iter(fleet) for fleet in self.fleets]
        by_truck = [[self.locked.trips[at] for at in week] for week in self.locked.trips_by_truck().values()]
        for fleet, week in weeks:
            truck = Truck(next(rows[fleet]).id, -len(by_truck))
            by_truck.append([Trip(truck, problem.depots[depot].id, loads) for depot, loads in week])
        by_truck.sort(key=lambda week: problem.index[week[0].depot])
        chosen, pickups = dict(deliveries), defaultdict(list)
        for load, depot in fetched:
            fetching = self.fetching[load.order]
            assert fetching is not None
            chosen[load.order] = fetching.delivery
            pickups[fetching.way].append(Pickup(load, problem.depots[depot].id))
        terms = {**self.locked.terms, **{order: each.offer.term for order, each in chosen.items() if each.offer}}
        plan = Plan(
            trips=renumbered(trip for week in by_truck for trip in week),
            collections=tuple(pickups["collected"]),
            terms={order.id: terms[order.id] for order in problem.orders if order.id in terms},
            by_carrier=tuple(pickups["carrier"]),
            cuts={**self.locked.cuts, **cuts},
            sailings={**self.locked.sailings, **{o: each.sailing.id for o, each in chosen.items() if each.sailing}},
        )
        return _fetched_from_nearest_depots(problem, plan) if pickups["collected"] or pickups["carrier"] else plan

    def _cheapest(self, order: Order) -> Fetching | None:
        problem, ways = self.problem, []
        if problem.may_collect(order) and (offer := problem.best_offer(order, collected=True)):
            ways.append(Fetching(offer.net, "collected", Delivery(order.customer, None, offer)))
        if problem.may_go_by_carrier(order):
            # A haulier has no timetable. Among sailings that cost the same, the last gives it the most time.
            best = min(
                self.deliveries[order.id], key=lambda way: (way.cost, -way.sailing.cut_off if way.sailing else 0)
            )
            ways.append(Fetching(best.cost + (order.carrier_price or 0.0), "carrier", best))
        return min(ways, key=lambda way: way.cost, default=None)

    def _most_loads(self, cargo: Cargo) -> float:
        if cargo.load.part or not self.problem.may_split(cargo.order):
            return 1
        return cargo.units if all(float(units).is_integer() for units in cargo.quantities.values()) else inf

    def _group_trucks(self) -> list[list[Vehicle]]:
        """One entry a spare truck, grouped by kind. Rows that differ only in name would make the models symmetric."""
        problem = self.problem
        taken = Counter(report.truck.vehicle for report in self._taken.trucks)
        pinned, gates = set(problem.locks.vehicles.values()), {place.trucks for place in problem.places}
        most = int(min(sum(map(self._most_loads, self.cargo)), sum(truck.count for truck in problem.vehicles)))
        kinds: dict[object, list[Vehicle]] = defaultdict(list)
        for vehicle in problem.vehicles:
            if (spare := min(vehicle.count - taken[vehicle.id], most)) > 0:
                kind = replace(vehicle, id=vehicle.id if vehicle.id in pinned else "", count=0)
                kinds[kind, tuple(vehicle.id in gate for gate in gates)] += [vehicle] * spare
        return [trucks[:most] for trucks in kinds.values()]


def _fetched_from_nearest_depots(problem: Problem, plan: Plan) -> Plan:
    """Each fetched load moves to the depot nearest to its buyer or port that costs no more and has the goods."""
    cargo, drawn = problem.all_cargo(plan.cuts), defaultdict[str, Counter[str]](Counter)
    for load, depot in plan.sources() if problem.stock is not None else ():
        drawn[depot].update(cargo[load].quantities)
    depot_of, moved = {pickup.load: pickup.depot for pickup, _ in plan.pickups()}, True
    while moved:
        moved = False
        for load, now in depot_of.items():
            order, goods = cargo[load].order, cargo[load].quantities
            goal = problem.place_of(order, plan) or order.customer
            if order.id in problem.locks.depots or goal not in problem.index:
                continue
            km, cost = problem.km(now, goal), problem.holding_cost(now, goods)
            nearer = [
                depot.id
                for depot in problem.depots
                if problem.km(depot.id, goal) < km
                and problem.holding_cost(depot.id, goods) <= cost + 1e-9
                and all(
                    drawn[depot.id][p] + units <= problem.stock_of(depot.id, p) + SLACK for p, units in goods.items()
                )
            ]
            if nearer:
                depot_of[load], moved = min(nearer, key=lambda depot: problem.km(depot, goal)), True
                drawn[now].subtract(goods)
                drawn[depot_of[load]].update(goods)
    collections, by_carrier = (
        tuple(Pickup(pickup.load, depot_of[pickup.load]) for pickup in pickups)
        for pickups in (plan.collections, plan.by_carrier)
    )
    return replace(plan, collections=collections, by_carrier=by_carrier)
