"""Where a load could go in a plan, and what it would add."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import count, pairwise
from typing import NamedTuple

from mdvrp_desktop.domain.driving import report_truck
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
    before: int | None = None
    """The trip of the same truck that a new one goes ahead of. None is after them all."""


class Insertion(NamedTuple):
    added_cost: float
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
    """Every trip, further trip and spare truck that could take a load that the plan does not serve, best first."""
    locks, order, short = problem.locks, cargo.order.id, depots_short_of(problem, plan, cargo)
    slots = []
    for index, trip, before in _trips_and_spares(problem, plan):
        best = best_position(problem, plan, index, trip, cargo, before)
        breaks = (
            not best.drivable
            or trip.depot in short
            or any(locks.holds(other) for other in plan.trips if locks.trips and other.truck == trip.truck)
            or locks.depots.get(order, trip.depot) != trip.depot
            or locks.vehicles.get(order, trip.vehicle) != trip.vehicle
        )
        cost = best.added_cost + problem.holding_cost(trip.depot, cargo.quantities)
        slots.append(Slot(breaks, cost, index, trip.truck, trip.depot, before))
    return sorted(slots, key=lambda slot: slot[:2])


def best_position(
    problem: Problem, plan: Plan, index: int | None, trip: Trip, cargo: Cargo, before: int | None = None
) -> Insertion:
    """The fewest added km that keep the truck within its limits, or just the fewest where nothing does.

    `trip` stands at `index` in the plan, or else is new and goes before the trip `before`, or after all.
    """
    vehicle, at = (
        problem.vehicle_by_id[trip.vehicle],
        next(n for n in (index, before, len(plan.trips)) if n is not None),
    )
    earlier, later = (
        [other for other in others if other.truck == trip.truck and other.loads]
        for others in (plan.trips[:at], plan.trips[at + (index is not None) :])
    )
    on_board = [each for load in trip.loads if (each := problem.cargo(load, plan.cuts))]
    loads, here = tuple(each.load for each in on_board), problem.place_of(cargo.order, plan) or trip.depot
    home = (earlier[0] if earlier else trip).depot if vehicle.returns else None
    end = later[0].depot if later else home
    path = [trip.depot, *(problem.place_of(each.order, plan) or trip.depot for each in on_board), end]

    def km(start: str | None, end: str | None) -> float:
        return min(problem.km(start, end), _NO_ROAD_KM) if start and end else 0.0

    opening = 0.0 if loads or earlier or later else vehicle.fixed_cost
    if not loads:
        last = problem.place_of(problem.order_by_id[earlier[-1].loads[-1].order], plan) if earlier else None
        opening += vehicle.cost_per_km * (km(last, trip.depot) + km(trip.depot, end) - km(last, end))
    detours = sorted((km(a, here) + km(here, b) - km(a, b), position) for position, (a, b) in enumerate(pairwise(path)))
    insertions = [Insertion(opening + vehicle.cost_per_km * detour, position) for detour, position in detours]
    space, kg = cargo.space + sum(each.space for each in on_board), cargo.kg + sum(each.kg for each in on_board)
    for insertion in insertions if vehicle.carries(space, kg) else ():
        longer = replace(trip, loads=inserted(loads, insertion.position, cargo.load))
        if report := drivable(problem, plan, [*earlier, longer, *later]):
            hours = 0.0
            if vehicle.cost_per_hour:
                week = (*earlier, *([trip] if loads else []), *later)
                hours = report.hours
                hours -= report_truck(problem, replace(plan, trips=week), range(len(week))).hours if week else 0.0
            return Insertion(insertion.added_cost + vehicle.cost_per_hour * hours, insertion.position, True)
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
    goal = problem.place_of(cargo.order, plan) or cargo.order.customer

    def rank(depot: str) -> tuple[bool, bool, float, float]:
        cost = problem.holding_cost(depot, cargo.quantities)
        return depot != pinned, depot in short, cost, problem.km(depot, goal) if goal in problem.index else 0.0

    return min((depot.id for depot in problem.depots), key=rank)


def _trips_and_spares(problem: Problem, plan: Plan) -> Iterator[tuple[int | None, Trip, int | None]]:
    """A further trip is loaded at home, ahead of a truck's first or after its last."""
    depots = [depot.id for depot in problem.depots]
    for truck, indexes in plan.trips_by_truck().items():
        driven = [index for index in indexes if plan.trips[index].loads]
        yield from ((index, plan.trips[index], None) for index in driven)
        if 0 < len(driven) < problem.vehicle_by_id[truck.vehicle].max_trips:
            yield from ((None, Trip(truck, plan.trips[driven[0]].depot, ()), before) for before in (None, driven[0]))
    for vehicle in spare_vehicles(problem, plan):
        truck = free_truck(plan, vehicle.id)
        for depot in depots if vehicle.depot is None else [vehicle.depot]:
            yield None, Trip(truck, depot, ()), None
