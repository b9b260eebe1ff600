"""Which other truck could drive a whole trip, and where in its week."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from math import isfinite

from mdvrp_desktop.domain.evaluator import drivable
from mdvrp_desktop.domain.plan import Plan, Trip, Truck
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.screening import hopeless
from mdvrp_desktop.domain.slots import Slot, depots_for, free_truck, spare_vehicles


def trip_slots(problem: Problem, plan: Plan, index: int, only: Truck | None = None) -> Iterator[Slot]:
    """Each other truck's best place for the trip: by the cost of its km, and last those that break a limit."""
    return slots_for_trip(problem, plan, plan.trips[index], only)


def slots_for_trip(problem: Problem, plan: Plan, moved: Trip, only: Truck | None = None) -> Iterator[Slot]:
    """The same for a trip that need not be in the plan."""
    weeks = plan.trips_by_truck()
    alone = [plan.trips[at] for at in weeks.pop(moved.truck, [])] == [moved]
    spares = (vehicle for vehicle in spare_vehicles(problem, plan) if not (alone and vehicle.id == moved.vehicle))
    weeks |= {free_truck(plan, vehicle.id): [] for vehicle in spares}
    goods = [cargo for load in moved.loads if (cargo := problem.cargo(load, plan.cuts))]
    space, kg = sum(each.space for each in goods), sum(each.kg for each in goods)
    places: list[tuple[Slot, list[Trip]]] = []
    for truck, indexes in weeks.items() if only is None else [(only, weeks.get(only, []))]:
        vehicle, week = problem.vehicle_by_id[truck.vehicle], [plan.trips[at] for at in indexes]
        barred = len(week) >= vehicle.max_trips or not vehicle.carries(space, kg) or any(map(problem.locks.holds, week))
        cost_now = _cost(problem, plan, week)
        for gap, before in enumerate([*indexes, None]):
            depot = depot_after_move(problem, moved, truck, first=not gap)
            longer = [*week[:gap], replace(moved, truck=truck, depot=depot), *week[gap:]]
            places.append((Slot(barred, _cost(problem, plan, longer) - cost_now, None, truck, depot, before), longer))
    places.sort(key=lambda place: place[0][:2])
    offered: set[Truck] = set()
    for slot, week in places:
        if slot.breaks_a_limit or slot.truck in offered or hopeless(problem, plan, week):
            continue
        if drivable(problem, plan, week):
            offered.add(slot.truck)
            yield slot
    for slot, _ in places:
        if slot.truck not in offered:
            offered.add(slot.truck)
            yield slot._replace(breaks_a_limit=True)


def depot_after_move(problem: Problem, trip: Trip, truck: Truck, first: bool) -> str:
    """A trip keeps its depot, unless it is to be the first of a truck that is based elsewhere."""
    allowed = depots_for(problem, truck, first)
    return trip.depot if trip.depot in allowed else allowed[0]


def _cost(problem: Problem, plan: Plan, week: Sequence[Trip]) -> float:
    """Without what is paid by the hour. A leg with no road counts nothing, and makes the week `hopeless`."""
    if not week:
        return 0.0
    vehicle, path = problem.vehicle_by_id[week[0].vehicle], []
    for trip in week:
        places = (problem.place_of(problem.order_by_id[load.order], plan) for load in trip.loads)
        path += [trip.depot, *filter(None, places)]
    legs = (problem.km(*leg) for leg in pairwise([*path, path[0]] if vehicle.returns else path))
    return vehicle.fixed_cost + vehicle.cost_per_km * sum(filter(isfinite, legs))
