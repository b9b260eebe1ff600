"""Where a load could go in a plan, and what it would add."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from heapq import heapify, heappop, heappush
from itertools import count, pairwise
from typing import NamedTuple

from mdvrp_desktop.domain.driving import report_truck
from mdvrp_desktop.domain.entities import TOLERANCE, Vehicle
from mdvrp_desktop.domain.evaluator import drivable
from mdvrp_desktop.domain.orders import Cargo, Load
from mdvrp_desktop.domain.plan import Plan, Trip, Truck
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.screening import hopeless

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
    driving = {trip.truck for trip in plan.trips if trip.loads}
    rows = problem.vehicle_by_id
    # A truck that is out of service may have been taken off its row's Count as well.
    idle = {each for each in plan.dispatch.out_of_service if each.vehicle in rows}
    idle = {each for each in idle if each.number <= rows[each.vehicle].count}
    used = Counter(truck.vehicle for truck in driving | idle)
    return [vehicle for vehicle in problem.vehicles if used[vehicle.id] < vehicle.count]


def free_truck(plan: Plan, vehicle: str) -> Truck:
    """The first of the row that drives nothing, even if the row has no such truck."""
    busy = {trip.truck for trip in plan.trips if trip.loads} | plan.dispatch.out_of_service
    return next(truck for number in count(1) if (truck := Truck(vehicle, number)) not in busy)


def slots_for(problem: Problem, plan: Plan, cargo: Cargo, only: Truck | None = None) -> Iterator[Slot]:
    """For a load that the plan does not serve: every trip, each truck's best further trip and the spare trucks.

    The best come first. A truck is timed only when its km put it next in line, so the first few are cheap.
    """
    locks, order, short = problem.locks, cargo.order.id, depots_short_of(problem, plan, cargo)
    weeks, locked = plan.trips_by_truck(), {trip.truck for trip in plan.trips if locks.holds(trip)}
    queue: list[tuple[bool, float, int, _Opening, bool]] = []
    for index, trip, before in _trips_and_spares(problem, plan):
        if only in (None, trip.truck):
            opening = _Opening(problem, plan, weeks.get(trip.truck, []), index, trip, cargo, before)
            barred = (
                not opening.has_room
                or trip.depot in short
                or trip.truck in locked
                or _is_closed(plan, trip, before)
                or locks.depots.get(order, trip.depot) != trip.depot
                or locks.vehicles.get(order, trip.vehicle) != trip.vehicle
            )
            cost = opening.insertions[0].added_cost + problem.holding_cost(trip.depot, cargo.quantities)
            queue.append((barred, cost, len(queue), opening, barred))
    heapify(queue)
    extended: set[Truck] = set()
    while queue:
        breaks, cost, turn, opening, settled = heappop(queue)
        trip = opening.trip
        if opening.is_further_trip and trip.truck in extended:
            continue
        if settled:
            extended.update([trip.truck] if opening.is_further_trip else [])
            yield Slot(breaks, cost, opening.index, trip.truck, trip.depot, opening.before)
        else:
            best = opening.best()
            cost = best.added_cost + problem.holding_cost(trip.depot, cargo.quantities)
            heappush(queue, (not best.drivable, cost, turn, opening, True))


def _is_closed(plan: Plan, trip: Trip, before: int | None) -> bool:
    """Nothing joins a trip that is loaded, goes ahead of one, or goes on a truck that is out of service."""
    dispatch = plan.dispatch
    loaded = dispatch.loading_of(trip if before is None else plan.trips[before])
    return loaded is not None or trip.truck in dispatch.out_of_service


def best_position(problem: Problem, plan: Plan, index: int, cargo: Cargo) -> Insertion:
    """In a trip of the plan: the fewest added km that keep the truck within its limits, or else just the fewest."""
    trip = plan.trips[index]
    return _Opening(problem, plan, plan.trips_by_truck()[trip.truck], index, trip, cargo, None).best()


class _Opening:
    """A trip that might take a load. It stands at `index` in the plan, or is new and goes ahead of `before`."""

    def __init__(
        self,
        problem: Problem,
        plan: Plan,
        week: list[int],
        index: int | None,
        trip: Trip,
        cargo: Cargo,
        before: int | None,
    ) -> None:
        self._problem, self._plan, self._cargo = problem, plan, cargo
        self.index, self.trip, self.before = index, trip, before
        self._vehicle = problem.vehicle_by_id[trip.vehicle]
        at = next(n for n in (index, before, len(plan.trips)) if n is not None)
        others = [other for other in week if other != index and plan.trips[other].loads]
        self._earlier = [plan.trips[other] for other in others if other < at]
        self._later = [plan.trips[other] for other in others if other >= at]
        self.is_further_trip = index is None and bool(others)
        on_board = [each for load in trip.loads if (each := problem.cargo(load, plan.cuts))]
        self._loads = tuple(each.load for each in on_board)
        goods = [cargo, *on_board]
        self.has_room = self._vehicle.carries(sum(each.space for each in goods), sum(each.kg for each in goods))
        self.insertions = self._by_km()

    def best(self) -> Insertion:
        problem, plan, rate = self._problem, self._plan, self._vehicle.cost_per_hour
        for insertion in self.insertions if self.has_room else ():
            longer = replace(self.trip, loads=inserted(self._loads, insertion.position, self._cargo.load))
            week = [*self._earlier, longer, *self._later]
            if not hopeless(problem, plan, week) and (report := drivable(problem, plan, week)):
                wages = rate * (report.hours - self._hours_now()) if rate else 0.0
                return Insertion(insertion.added_cost + wages, insertion.position, True)
        return self.insertions[0]

    def _hours_now(self) -> float:
        week = (*self._earlier, *([self.trip] if self._loads else []), *self._later)
        return report_truck(self._problem, replace(self._plan, trips=week), range(len(week))).hours if week else 0.0

    def _by_km(self) -> list[Insertion]:
        vehicle, depot, earlier, later, km = self._vehicle, self.trip.depot, self._earlier, self._later, self._km
        home = (earlier[0].depot if earlier else depot) if vehicle.returns else None
        end, here = later[0].depot if later else home, self._place(self._cargo.load)
        fixed, empty_km = 0.0 if self._loads or earlier or later else vehicle.fixed_cost, 0.0
        if not self._loads:
            last = self._place(earlier[-1].loads[-1]) if earlier else None
            empty_km = km(last, depot) + km(depot, end) - km(last, end)
            if later and home and not earlier:  # The week now ends at this depot too.
                last = self._place(later[-1].loads[-1])
                empty_km += km(last, home) - km(last, later[0].depot)
        legs = enumerate(pairwise([depot, *map(self._place, self._loads), end]))
        detours = sorted((km(a, here) + km(here, b) - km(a, b), position) for position, (a, b) in legs)
        return [Insertion(fixed + vehicle.cost_per_km * (empty_km + detour), position) for detour, position in detours]

    def _place(self, load: Load) -> str:
        return self._problem.place_of(self._problem.order_by_id[load.order], self._plan) or self.trip.depot

    def _km(self, start: str | None, end: str | None) -> float:
        return min(self._problem.km(start, end), _NO_ROAD_KM) if start and end else 0.0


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


def depots_for(problem: Problem, truck: Truck, first: bool) -> list[str]:
    """Where a trip may be loaded: a truck's first at its base, if it has one, and any other anywhere."""
    base = problem.vehicle_by_id[truck.vehicle].depot
    return [base] if first and base is not None else [depot.id for depot in problem.depots]


def _trips_and_spares(problem: Problem, plan: Plan) -> Iterator[tuple[int | None, Trip, int | None]]:
    for truck, indexes in plan.trips_by_truck().items():
        driven = [index for index in indexes if plan.trips[index].loads]
        yield from ((index, plan.trips[index], None) for index in driven)
        if 0 < len(driven) < problem.vehicle_by_id[truck.vehicle].max_trips:
            for before in (None, *reversed(driven)):
                depots = depots_for(problem, truck, first=before == driven[0])
                yield from ((None, Trip(truck, depot, ()), before) for depot in depots)
    for vehicle in spare_vehicles(problem, plan):
        truck = free_truck(plan, vehicle.id)
        yield from ((None, Trip(truck, depot, ()), None) for depot in depots_for(problem, truck, first=True))
