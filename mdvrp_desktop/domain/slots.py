"""Where a load could go in a plan, and what it would add."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import count, pairwise
from typing import NamedTuple

from mdvrp_desktop.domain.entities import TOLERANCE, Vehicle
from mdvrp_desktop.domain.evaluator import drivable
from mdvrp_desktop.domain.orders import Cargo, Load
from mdvrp_desktop.domain.plan import Plan, Trip, Truck
from mdvrp_desktop.domain.problem import Problem

_NO_ROAD_KM = 1e9


class Slot(NamedTuple):
    breaks_a_limit: bool
    added_cost: float
    trip: int | None
    """None is a trip that the plan does not have yet."""
    truck: Truck
    depot: str


class Insertion(NamedTuple):
    added_km: float
    position: int
    drivable: bool = False


def spare_vehicles(problem: Problem, plan: Plan) -> list[Vehicle]:
    used = Counter(truck.vehicle for truck in {trip.truck for trip in plan.trips if trip.loads})
    return [vehicle for vehicle in problem.vehicles if used[vehicle.id] < vehicle.count]


def free_truck(plan: Plan, vehicle: str) -> Truck:
    """The first of the row that drives nothing, even if the row has no such truck."""
    busy = {trip.truck for trip in plan.trips if trip.loads}
    return next(truck for number in count(1) if (truck := Truck(vehicle, number)) not in busy)


def slots_for(problem: Problem, plan: Plan, cargo: Cargo) -> list[Slot]:
    """Every trip and spare truck that could take a load that the plan does not serve, best first."""
    locks, order, short = problem.locks, cargo.order.id, depots_short_of(problem, plan, cargo)
    slots = []
    for index, trip in _trips_and_spares(problem, plan):
        vehicle = problem.vehicle_by_id[trip.vehicle]
        best = best_position(problem, plan, index, trip, cargo)
        breaks = (
            not best.drivable
            or trip.depot in short
            or locks.holds(trip)
            or locks.depots.get(order, trip.depot) != trip.depot
            or locks.vehicles.get(order, trip.vehicle) != trip.vehicle
        )
        cost = best.added_km * vehicle.cost_per_km
        cost += problem.holding_cost(trip.depot, cargo.quantities) + (0.0 if trip.loads else vehicle.fixed_cost)
        slots.append(Slot(breaks, cost, index, trip.truck, trip.depot))
    return sorted(slots, key=lambda slot: slot[:2])


def best_position(problem: Problem, plan: Plan, index: int | None, trip: Trip, cargo: Cargo) -> Insertion:
    """The fewest added km that keep the truck within its limits, or just the fewest where nothing does.

    `trip` stands at `index` in the plan, or after all the others.
    """

    def km(start: str, end: str) -> float:
        return min(problem.km(start, end), _NO_ROAD_KM)

    on_board = [each for load in trip.loads if (each := problem.cargo(load, plan.cuts))]
    here, loads = cargo.order.customer, tuple(each.load for each in on_board)
    legs = pairwise([trip.depot, *(each.order.customer for each in on_board), trip.depot])
    insertions = sorted(Insertion(km(a, here) + km(here, b) - km(a, b), at) for at, (a, b) in enumerate(legs))
    space, kg = cargo.space + sum(each.space for each in on_board), cargo.kg + sum(each.kg for each in on_board)
    if problem.vehicle_by_id[trip.vehicle].carries(space, kg):
        index = len(plan.trips) if index is None else index
        before, after = (
            [other for other in others if other.truck == trip.truck and other.loads]
            for others in (plan.trips[:index], plan.trips[index + 1 :])
        )
        for insertion in insertions:
            longer = replace(trip, loads=inserted(loads, insertion.position, cargo.load))
            if drivable(problem, plan, [*before, longer, *after]):
                return insertion._replace(drivable=True)
    return insertions[0]


def inserted(loads: tuple[Load, ...], position: int, load: Load) -> tuple[Load, ...]:
    return (*loads[:position], load, *loads[position:])


def depots_short_of(problem: Problem, plan: Plan, cargo: Cargo) -> set[str]:
    if problem.stock is None:
        return set()
    needed = {depot.id: dict(cargo.quantities) for depot in problem.depots}
    for load, depot in plan.sources():
        if depot in needed and (other := problem.cargo(load, plan.cuts)):
            for product in cargo.quantities:
                needed[depot][product] += other.quantities.get(product, 0.0)
    return {
        depot
        for depot, totals in needed.items()
        if any(units > problem.stock_of(depot, product) + TOLERANCE for product, units in totals.items())
    }


def pickup_depot(problem: Problem, plan: Plan, cargo: Cargo) -> str:
    """The pinned depot, else the cheapest that has the goods, the nearest to the buyer among equals."""
    short, pinned = depots_short_of(problem, plan, cargo), problem.locks.depots.get(cargo.order.id)

    def rank(depot: str) -> tuple[bool, bool, float, float]:
        cost = problem.holding_cost(depot, cargo.quantities)
        return depot != pinned, depot in short, cost, problem.km(depot, cargo.order.customer)

    return min((depot.id for depot in problem.depots), key=rank)


def _trips_and_spares(problem: Problem, plan: Plan) -> Iterator[tuple[int | None, Trip]]:
    depots = [depot.id for depot in problem.depots]
    for index, trip in enumerate(plan.trips):
        if trip.loads:
            yield index, trip
    for vehicle in spare_vehicles(problem, plan):
        truck = free_truck(plan, vehicle.id)
        for depot in depots if vehicle.depot is None else [vehicle.depot]:
            yield None, Trip(truck, depot, ())
