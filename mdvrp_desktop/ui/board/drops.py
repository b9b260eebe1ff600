"""What a drop on the board means. A plan holds each truck's sequence and no times, so a time only says where in it."""

from collections.abc import Iterable
from typing import NamedTuple

from mdvrp_desktop.domain.days import day_of
from mdvrp_desktop.domain.evaluation import Evaluation
from mdvrp_desktop.domain.plan import Truck
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.slots import Slot, depots_for, depots_short_of
from mdvrp_desktop.language import tr
from mdvrp_desktop.reports.days import day_begins
from mdvrp_desktop.ui.board.hover import between
from mdvrp_desktop.ui.board.lanes import Item, Lane, stops_of, trip_item
from mdvrp_desktop.ui.formatting import clock, day
from mdvrp_desktop.ui.plan.changes import Change, Changes, Loads, edited
from mdvrp_desktop.ui.plan.trip_changes import best_on_truck, give_trip, move_trip

_MOST_DEPOTS_TRIED = 5


class Drop(NamedTuple):
    """Equal for all the points that mean the same, so that a drag asks for few previews."""

    truck: Truck | None
    """None leaves the orders unserved."""
    day: int | None = None
    trip: int | None = None
    position: int = 0
    """The trip to join, and the place among its loads that is pointed at."""
    before: int | None = None
    """Without a trip to join: the truck's trip that comes next."""
    anywhere: bool = False
    """On the truck's name, which leaves the place in its week open."""


def drop_at(problem: Problem, held: Item, lane: Lane, hours: float | None, own_trip: bool) -> Drop | None:
    """Orders join the trip that is under way then. In free time they get a new one, if the truck may drive another."""
    if lane.vehicle is None:
        return Drop(None) if held.cargo else None
    if hours is None:
        return Drop(lane.truck, anywhere=True)
    on_day = day_of(hours, problem.settings) if problem.settings.plan_start else None
    joined = lane.trip_at(hours) if held.cargo and not own_trip else None
    staying = [trip for trip in lane.trips if set(trip.trip.loads) != set(held.loads)]
    if held.cargo and not (joined or own_trip) and len(staying) >= lane.vehicle.max_trips:
        joined = min(staying, key=lambda trip: max(trip.begins - hours, hours - trip.returns), default=None)
    if joined:
        passed = (stop for stop in stops_of(joined) if (stop.start + stop.end) / 2 < hours)
        return Drop(lane.truck, on_day, joined.index, sum(len(stop.cargo) for stop in passed))
    later = (trip.index for trip in lane.trips if (trip.begins + trip.returns) / 2 > hours)
    return Drop(lane.truck, on_day, before=next(later, None))


def change_for(held: Item, drop: Drop | None, changes: Changes) -> Change | None:
    if drop is None:
        return None
    if drop.truck is None:
        return changes.leave_out(held.loads)
    if held.trip and not held.cargo:
        if drop.anywhere:
            return give_trip(changes, held.trip.index, drop.truck)
        return move_trip(changes, held.trip.index, drop.truck, drop.before)
    if drop.anywhere:
        return best_on_truck(changes, held.loads, drop.truck)
    if drop.trip is None:
        return _best(changes, held, drop, _new_trips(changes, held.loads, drop.truck, drop.before))
    there = changes.move(held.loads, drop.trip, drop.position)
    if held.trip and held.trip.index == drop.trip:
        return there
    return _best(changes, held, drop, [there, changes.move(held.loads, drop.trip)])


def landing(held: Item, evaluation: Evaluation) -> Item | None:
    """The held trip or orders in another plan."""
    load = evaluation.served.get(held.key[1][0])
    if load is None or load.trip is None:
        return None
    if not held.cargo:
        return trip_item(load.trip)
    return next(stop for stop in stops_of(load.trip) if load.cargo.load in stop.loads)


def remarks(problem: Problem, held: Item, drop: Drop | None, landed: Item | None) -> list[tuple[str, bool]]:
    """When the held thing would really take place, each line with whether it warns of another day than the drop's."""
    if drop is None or landed is None:
        return []
    settings = problem.settings
    if held.cargo:
        lines = [(tr("Handed over {time}").format(time=clock(landed.start, settings)), False)]
    else:
        lines = [(tr("Under way {times}").format(times=between(landed.start, landed.end, problem)), False)]
    if off := _days_off(problem, drop, landed):
        if off > 0:
            text = tr("Not on {day}: the trips before it, the distance, or the dates and hours make it later.")
        elif held.cargo:
            text = tr("Not on {day}: a truck does not wait without a reason. Give the order a Not before to hold it.")
        else:
            text = tr("Not on {day}: a truck does not wait without a reason. Give an order a Ready to hold it.")
        lines.append((text.format(day=day(day_begins(drop.day or 0, settings), settings)), True))
    return lines


def _days_off(problem: Problem, drop: Drop, landed: Item | None) -> int:
    """Negative where it is over before the day of the drop, and positive where it begins after."""
    if drop.day is None or landed is None:
        return 0
    first, last = (day_of(hours, problem.settings) for hours in (landed.start, landed.end))
    return max(0, first - drop.day) + min(0, last - drop.day)


def _new_trips(changes: Changes, loads: Loads, truck: Truck, before: int | None) -> Iterable[Change]:
    """From the likeliest depots: the pinned one, then the nearest that have the goods."""
    problem, plan, cargo = changes.problem, changes.plan, changes.result.evaluation.cargo[loads[0]]
    earlier = (plan.trips[at] for at in changes.week(truck) if before is None or at < before)
    first = all(set(trip.loads) <= set(loads) for trip in earlier)
    now = served.depot if (served := changes.result.evaluation.served.get(loads[0])) else None
    short, pinned = depots_short_of(problem, plan, cargo) - {now}, problem.locks.depots.get(cargo.order.id)
    place = problem.place_of(cargo.order, plan)

    def rank(depot: str) -> tuple[bool, bool, float]:
        return depot != pinned, depot in short, problem.km(depot, place) if place else 0.0

    for depot in sorted(depots_for(problem, truck, first), key=rank)[:_MOST_DEPOTS_TRIED]:
        yield changes.move_to(loads, Slot(False, 0.0, None, truck, depot, before))


def _best(changes: Changes, held: Item, drop: Drop, candidates: Iterable[Change]) -> Change:
    """The one that breaks the fewest limits, then falls on the day of the drop, then costs least."""

    def rank(change: Change) -> tuple[int, bool, float]:
        after = edited(changes.problem, changes.result, change.plan).evaluation
        other_day = bool(_days_off(changes.problem, drop, landing(held, after)))
        return len(after.violations), other_day, round(after.cost.total, 6)

    first, *others = candidates
    others = [change for change in others if change.plan != first.plan]
    return min([first, *others], key=rank) if others else first
