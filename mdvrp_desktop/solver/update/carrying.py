"""An earlier plan under the new inputs, with a record of what has been loaded and which trucks are out of service."""

from collections.abc import Collection, Iterator
from dataclasses import replace

from mdvrp_desktop.domain import edits
from mdvrp_desktop.domain.entities import TOLERANCE
from mdvrp_desktop.domain.handout import Handout
from mdvrp_desktop.domain.orders import Load
from mdvrp_desktop.domain.plan import Dispatch, Loaded, Plan, Trip, Truck
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.slots import free_truck, spare_vehicles
from mdvrp_desktop.domain.wording import moment
from mdvrp_desktop.language import tr
from mdvrp_desktop.solver.update.recutting import with_cuts_adjusted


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
    loaded = dict(_loaded(problem, earlier, told, moments[-1])) if moments else {}
    for each in loaded.values():
        _check_still_known(problem, each, told)
    return Dispatch(
        moments,
        loaded,
        frozenset(truck for truck in stopped if truck.vehicle in problem.vehicle_by_id),
        {truck: name for truck, name in told.names.items() if name != problem.truck_label(truck)},
    )


def carried(problem: Problem, earlier: Plan, dispatch: Dispatch, locked: Plan) -> Plan:
    """It names only what the problem has, and holds the `locked` trucks. It may break limits."""
    plan = replace(earlier, dispatch=dispatch)
    plan = edits.still_meaningful(problem, with_cuts_adjusted(problem, plan, _gone(problem, plan)))
    for truck, week in locked.weeks().items():
        loads = [load for _, _, on_trip in week for load in on_trip]
        if week not in plan.weeks().values() and dispatch.loaded.keys().isdisjoint(loads):
            plan = _with_locked_week(problem, plan, locked, truck, loads)
    return plan


def check_still_at_their_ports(problem: Problem, earlier: Plan, plan: Plan) -> None:
    """Raises UpdateError. A sailing from elsewhere, or one that opens later, would have a past trip driven anew."""
    for load, loaded in plan.dispatch.loaded.items():
        order = problem.order_by_id[load.order]
        if loaded.handover >= plan.dispatch.now or not order.destination or loaded.place not in problem.index:
            continue
        ship = problem.sailing_of(order, plan)
        is_open_there = ship and ship.port == loaded.place and ship.opens <= loaded.handover + TOLERANCE
        if order.id in earlier.sailings and not is_open_there:
            text = tr(
                "{order} was handed over at {port} at {time}, and has no sailing left that was open there then. "
                "Add one in Sailings, or clear its Opens. If the goods are still on their way, give an earlier time."
            )
            names = {"order": problem.order_label(order.id), "port": problem.label(loaded.place)}
            raise UpdateError(text.format(**names, time=moment(loaded.handover, problem.settings)))


def fixed_loads(problem: Problem, plan: Plan) -> frozenset[Load]:
    """Those that have left their depot, or are on a locked truck."""
    return _gone(problem, plan).union(load for trip in plan.trips if problem.locks.holds(trip) for load in trip.loads)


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


def _gone(problem: Problem, plan: Plan) -> frozenset[Load]:
    """What is loaded, and what was ready to be fetched, since that may be gone too."""
    orders = ((pickup.load, problem.order_by_id.get(pickup.load.order)) for pickup, _ in plan.pickups())
    fetched = (load for load, order in orders if order and max(0.0, order.ready) < plan.dispatch.now)
    return frozenset({*plan.dispatch.loaded, *fetched})


def _loaded(problem: Problem, earlier: Plan, told: Handout, now: float) -> Iterator[tuple[Load, Loaded]]:
    """An order whose Ready has been put off past its loading cannot have been loaded."""
    for truck, indexes in earlier.trips_by_truck().items():
        trips, vehicle = [earlier.trips[index] for index in indexes], problem.vehicle_by_id.get(truck.vehicle)
        ends = [*(trip.depot for trip in trips[1:]), trips[0].depot if vehicle and vehicle.returns else ""]
        for trip, end in zip(trips, ends, strict=True):
            for load in trip.loads:
                facts, order = told.loads.get(load), problem.order_by_id.get(load.order)
                if facts and facts.place and order and order.ready - TOLERANCE <= facts.loading < now - TOLERANCE:
                    yield load, Loaded(truck, trip.depot, facts.loading, facts.place, facts.handover, end)


def _check_still_known(problem: Problem, loaded: Loaded, told: Handout) -> None:
    """Otherwise goods that are on the road, or delivered, would be sent a second time."""
    if loaded.truck.vehicle not in problem.vehicle_by_id:
        text = tr(
            "{truck} was loaded at {time}, and is no longer in Vehicles. Put its row back under its old ID. "
            "If it has broken down, update with that truck out of service."
        )
    elif all(depot.id != loaded.depot for depot in problem.depots):
        text = tr(
            "{truck} was loaded at {time} at {depot}, which is no longer a depot. "
            "Put that depot back in Nodes under its old ID."
        )
    else:
        return
    name = told.names.get(loaded.truck) or problem.truck_label(loaded.truck)
    time = moment(loaded.loading, problem.settings)
    raise UpdateError(text.format(truck=name, time=time, depot=problem.label(loaded.depot)))


def _with_locked_week(problem: Problem, plan: Plan, locked: Plan, truck: Truck, loads: list[Load]) -> Plan:
    """On the truck of its row that had its first load, if that is left with nothing else, or else on a free one.

    With none free it takes a truck from other orders, unless the row is short because one is out of service.
    """
    had = next((trip.truck for trip in plan.trips if loads[0] in trip.loads and trip.vehicle == truck.vehicle), None)
    plan, orders = edits.leave_unserved(plan, *loads), {load.order for load in loads}
    if had and had not in plan.trips_by_truck():
        own = had
    elif any(spare.id == truck.vehicle for spare in spare_vehicles(problem, plan)):
        own = free_truck(plan, truck.vehicle)
    else:
        held = {trip.truck for trip in plan.trips if problem.locks.holds(trip) or plan.dispatch.loading_of(trip)}
        others = [each for each in plan.trips_by_truck().keys() - held if each.vehicle == truck.vehicle]
        if not others or any(each.vehicle == truck.vehicle for each in plan.dispatch.out_of_service):
            return plan
        own = had if had in others else max(others)
        plan = edits.leave_unserved(plan, *(load for trip in plan.trips if trip.truck == own for load in trip.loads))
    return replace(
        plan,
        trips=(*plan.trips, *(replace(trip, truck=own) for trip in locked.trips if trip.truck == truck)),
        terms={**plan.terms, **{order: term for order, term in locked.terms.items() if order in orders}},
        sailings={**plan.sailings, **{order: ship for order, ship in locked.sailings.items() if order in orders}},
    )
