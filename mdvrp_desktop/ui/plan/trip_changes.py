"""The changes to a truck's week: a further trip, and a whole trip moved."""

from collections.abc import Callable, Iterator
from functools import partial

from mdvrp_desktop.domain import edits
from mdvrp_desktop.domain.plan import Truck
from mdvrp_desktop.domain.trip_slots import depot_after_move, trip_slots
from mdvrp_desktop.language import tr
from mdvrp_desktop.ui.plan.changes import Change, Changes, Loads


def has_weeks(changes: Changes) -> bool:
    """Whether any truck drives more than one trip, or may."""
    evaluation, vehicles = changes.result.evaluation, changes.problem.vehicles
    return len(evaluation.trips) > len(evaluation.trucks) or any(vehicle.max_trips > 1 for vehicle in vehicles)


def move_trip(changes: Changes, trip: int, truck: Truck, before: int | None = None) -> Change | None:
    """Ahead of the trip `before`, or else as the truck's last. None where that is its place already."""
    problem, plan, moved = changes.problem, changes.plan, changes.plan.trips[trip]
    others = [at for at in plan.trips_by_truck().get(truck, []) if at != trip]
    number = 1 + sum(before is None or at < before for at in others)
    if truck == moved.truck and number == 1 + sum(at < trip for at in others):
        return None
    depot = depot_after_move(problem, moved, truck, first=number == 1)
    if depot != moved.depot:
        text = tr("Move the route of {trip} to {truck}, as its first trip, loaded at {depot}")
    elif truck == moved.truck:
        text = tr("Drive the route of {trip} as trip {number}")
    elif others:
        text = tr("Move the route of {trip} to {truck}, as trip {number}")
    else:
        text = tr("Move the route of {trip} to {truck}")
    names = {"trip": changes.truck(trip), "truck": changes.truck_name(truck), "depot": problem.label(depot)}
    text = text.format(number=number, **names)
    return Change(text, edits.move_trip(edits.set_depot(plan, trip, depot), trip, truck, before))


def shift_trip(changes: Changes, trip: int, steps: int) -> Change | None:
    """One place earlier (-1) or later (1) among its truck's trips."""
    truck = changes.plan.trips[trip].truck
    week = changes.plan.trips_by_truck()[truck]
    place = week.index(trip) + steps
    if not 0 <= place < len(week):
        return None
    return move_trip(changes, trip, truck, [*(at for at in week if at != trip), None][place])


def give_trip(changes: Changes, trip: int, truck: Truck) -> Change | None:
    """At its best place in another truck's week."""
    if truck == changes.plan.trips[trip].truck:
        return None
    return move_trip(changes, trip, truck, next(trip_slots(changes.problem, changes.plan, trip, truck)).before)


def best_on_truck(changes: Changes, loads: Loads, truck: Truck) -> Change | None:
    """Into whichever of the truck's trips suits them, or a further one."""
    slot = next(changes.slots(loads, truck), None)
    return changes.move_to(loads, slot) if slot else None


def other_trucks(changes: Changes, trip: int) -> Iterator[tuple[str, Callable[[], Change]]]:
    """The choices of the menu that moves a trip."""
    weeks = changes.plan.trips_by_truck()

    def change(truck: Truck, before: int | None) -> Change:
        return move_trip(changes, trip, truck, before) or Change("", changes.plan)

    for slot in trip_slots(changes.problem, changes.plan, trip):
        week = [*weeks.get(slot.truck, []), None]
        text = tr("{truck}, as trip {number}") if len(week) > 1 else tr("{truck} (spare)")
        text = text.format(truck=changes.truck_name(slot.truck), number=week.index(slot.before) + 1)
        yield text, partial(change, slot.truck, slot.before)
