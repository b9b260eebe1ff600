"""An earlier plan under the new inputs, with a record of what has been loaded and which trucks are out of service."""

from collections.abc import Collection, Iterator
from dataclasses import replace

from mdvrp_desktop.domain import edits
from mdvrp_desktop.domain.entities import TOLERANCE
from mdvrp_desktop.domain.handout import Handout
from mdvrp_desktop.domain.orders import Load
from mdvrp_desktop.domain.plan import Dispatch, Loaded, Plan, Trip, Truck
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.slots import free_truck
from mdvrp_desktop.language import tr


class UpdateError(ValueError):
    """Its message is for the planner."""


def dispatch_of(
    problem: Problem, earlier: Plan, told: Handout, now: float | None, out_of_service: Collection[Truck] | None
) -> Dispatch:
    """What is not given stays as the last update had it. Raises UpdateError."""
    last, moved = earlier.dispatch, told.plan_start != problem.settings.plan_start
    if moved and (now is not None or last.moments):
        raise UpdateError(
            tr(
                "The Plan start has changed since this plan was made, so its times no longer hold. "
                "Set it back in Settings, or solve afresh."
            )
        )
    moments = last.moments if now is None else (*(each for each in last.moments if each < now), now)
    stopped = last.out_of_service if out_of_service is None else frozenset(out_of_service)
    return Dispatch(
        moments,
        dict(_loaded(problem, earlier, told, moments[-1])) if moments else {},
        frozenset(truck for truck in stopped if truck.vehicle in problem.vehicle_by_id),
        {truck: name for truck, name in told.names.items() if name != problem.truck_label(truck)},
    )


def carried(problem: Problem, earlier: Plan, dispatch: Dispatch, locked: Plan) -> Plan:
    """It names only what the problem has, and holds the `locked` trucks. It may break limits."""
    plan = edits.still_meaningful(problem, replace(earlier, dispatch=dispatch))
    for truck, week in locked.weeks().items():
        loads = [load for _, _, on_trip in week for load in on_trip]
        if week not in plan.weeks().values() and dispatch.loaded.keys().isdisjoint(loads):
            plan = _with_locked_week(plan, locked, truck, loads)
    return plan


def fixed_loads(problem: Problem, plan: Plan) -> frozenset[Load]:
    """Those that are loaded, or on a locked truck. What was ready to be fetched may be gone, so it stays too."""
    now, orders = plan.dispatch.now, problem.order_by_id
    locked = (load for trip in plan.trips if problem.locks.holds(trip) for load in trip.loads)
    fetched = (pickup.load for pickup, _ in plan.pickups() if max(0.0, orders[pickup.load.order].ready) < now)
    return frozenset({*plan.dispatch.loaded, *locked, *fetched})


def lost_trips(problem: Problem, plan: Plan) -> list[Trip]:
    """The unloaded trips of trucks that are out of service, or beyond their row's Count: the highest numbers go."""
    dispatch, weeks = plan.dispatch, plan.trips_by_truck()
    begun = {trip.truck for trip in plan.trips if dispatch.loading_of(trip)}
    locked = {trip.truck for trip in plan.trips if problem.locks.holds(trip)}
    lost = set(dispatch.out_of_service)
    for vehicle in problem.vehicles:
        own = [truck for truck in weeks if truck.vehicle == vehicle.id and (truck in begun or truck not in lost)]
        idle = sum(each.vehicle == vehicle.id and each.number <= vehicle.count for each in lost.difference(own))
        own.sort(key=lambda truck: (truck not in begun, truck not in locked, truck.number))
        lost.update(own[max(0, vehicle.count - idle) :])
    return [trip for trip in plan.trips if trip.truck in lost and dispatch.loading_of(trip) is None]


def _loaded(problem: Problem, earlier: Plan, told: Handout, now: float) -> Iterator[tuple[Load, Loaded]]:
    """An order whose Ready has been put off past its loading cannot have been loaded."""
    for truck, indexes in earlier.trips_by_truck().items():
        trips, vehicle = [earlier.trips[index] for index in indexes], problem.vehicle_by_id.get(truck.vehicle)
        ends = [*(trip.depot for trip in trips[1:]), trips[0].depot if vehicle and vehicle.returns else ""]
        for trip, end in zip(trips, ends, strict=True) if vehicle else ():
            for load in trip.loads:
                facts, order = told.loads.get(load), problem.order_by_id.get(load.order)
                if facts and facts.place and order and order.ready - TOLERANCE <= facts.loading < now:
                    yield load, Loaded(truck, trip.depot, facts.loading, facts.place, facts.handover, end)


def _with_locked_week(plan: Plan, locked: Plan, truck: Truck, loads: list[Load]) -> Plan:
    """On the truck of its row that had its first load, if that is left with nothing else, or else on a free one."""
    had = next((trip.truck for trip in plan.trips if loads[0] in trip.loads and trip.vehicle == truck.vehicle), None)
    plan, orders = edits.leave_unserved(plan, *loads), {load.order for load in loads}
    own = had if had and had not in plan.trips_by_truck() else free_truck(plan, truck.vehicle)
    return replace(
        plan,
        trips=(*plan.trips, *(replace(trip, truck=own) for trip in locked.trips if trip.truck == truck)),
        terms={**plan.terms, **{order: term for order, term in locked.terms.items() if order in orders}},
        sailings={**plan.sailings, **{order: ship for order, ship in locked.sailings.items() if order in orders}},
    )
