"""What the board says of the thing under the pointer, as lines of plain text."""

from collections.abc import Iterator
from math import inf

from mdvrp_desktop.domain.entities import TOLERANCE, Vehicle
from mdvrp_desktop.domain.evaluation import Handover, TripReport, TruckReport
from mdvrp_desktop.domain.orders import Cargo
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.domain.timetable import Step
from mdvrp_desktop.domain.timetable.records import WEEK_DRIVING
from mdvrp_desktop.language import tr, trn
from mdvrp_desktop.reports.summaries.columns import due_cell
from mdvrp_desktop.reports.table import clock_time
from mdvrp_desktop.ui.board.lanes import Item, Lane
from mdvrp_desktop.ui.formatting import clock, day, duration, km, money, number, quantity
from mdvrp_desktop.ui.plan.details import trip_details
from mdvrp_desktop.ui.plan.route_rows import place_during

_MOST_ORDERS = 5


def details(problem: Problem, result: Result, lane: Lane, item: Item | None, hours: float | None) -> list[str]:
    """Of an item, or without one of its row. `hours` is the time that is pointed at, if any."""
    steps = ((trip, step) for trip in lane.trips for step in trip.timeline)
    now = [_step(problem, trip, step) for trip, step in steps if hours is not None and step.start <= hours < step.end]
    if item is None:
        if lane.report and not now:
            return truck_details(problem, lane.report) + [f"⚠ {fault}" for fault in lane.faults]
        return now or (list(_spare(problem, lane.vehicle, lane.spare)) if lane.vehicle else [])
    if item.trip is None:
        return [tr("Not served"), *_order(problem, result, item.cargo[0])]
    if item.call is None:
        return [*now, *[""] * len(now), *trip_details(problem, result, item.trip)]
    orders, place = {load.order for load in item.loads}, item.call.place
    violations = (each for each in result.evaluation.violations if each.trip == item.trip.index)
    faults = [f"⚠ {v.message}" for v in violations if (v.order in orders if v.order else v.place == place)]
    return [*_stop(problem, result, item), *faults]


def truck_details(problem: Problem, truck: TruckReport) -> list[str]:
    settings, vehicle, count = problem.settings, problem.vehicle_by_id[truck.truck.vehicle], len(truck.trips)
    text = trn("{count} trip of at most {most}, {km}", "{count} trips of at most {most}, {km}", count)
    lines = [truck.name, text.format(count=count, most=vehicle.max_trips, km=km(truck.km))]
    lines.append(tr("Cost: {cost}").format(cost=money(truck.cost.total, settings.currency)))
    if problem.has_times:
        driving = sum(s.end - s.start for trip in truck.trips for s in trip.timeline if s.activity == "drive")
        text = tr("Driving: {hours} of at most {most}") if vehicle.regulated else tr("Driving: {hours}")
        lines.append(tr("Out: {times}").format(times=between(truck.trips[0].begins, truck.trips[-1].returns, problem)))
        lines.append(text.format(hours=duration(driving), most=duration(WEEK_DRIVING)))
    lines += _limits(problem, vehicle)
    if problem.locks.holds(truck.trips[0].trip):
        lines.append(tr("Its whole week is locked"))
    return lines


def between(start: float, end: float, problem: Problem) -> str:
    """The day is not written twice."""
    settings = problem.settings
    until = clock(end, settings)
    if day(start, settings) and day(start, settings) == day(end, settings):
        until = f"{clock_time(end, settings):%H:%M}"
    return f"{clock(start, settings)} – {until}"


def _spare(problem: Problem, vehicle: Vehicle, count: int) -> Iterator[str]:
    text = trn("{vehicle}: {count} spare truck", "{vehicle}: {count} spare trucks", count)
    yield text.format(vehicle=vehicle.id, count=number(count))
    yield tr("Capacity: {capacity}").format(capacity=number(vehicle.capacity))
    yield from _limits(problem, vehicle)
    yield tr("Drop a stop or a trip here to use one.")


def _limits(problem: Problem, vehicle: Vehicle) -> Iterator[str]:
    if vehicle.depot is not None:
        yield tr("Based at {depot}").format(depot=problem.label(vehicle.depot))
    if vehicle.available_from > 0:
        yield tr("Available from {time}").format(time=clock(vehicle.available_from, problem.settings))
    if (until := due_cell(problem, vehicle.available_until)) is not None:
        yield tr("Available until {time}").format(time=clock(until, problem.settings))
    if not vehicle.returns:
        yield tr("One way: its work ends with its last handover")


def _step(problem: Problem, trip: TripReport, step: Step) -> str:
    place = None if step.activity == "drive" else place_during(trip, step)
    if step.activity == "drive":
        place = [*(each.place for each in trip.handovers), trip.ends_at][step.stay]
    text = {
        "load": tr("Loading at {place}: {times} ({hours})"),
        "service": tr("At {place}: {times} ({hours})"),
        "drive": tr("Driving to {place}: {times} ({hours})"),
        "wait": tr("Waiting at {place}: {times} ({hours})") if place else tr("Waiting on the road: {times} ({hours})"),
        "break": tr("Break at {place}: {times} ({hours})") if place else tr("Break on the road: {times} ({hours})"),
        "rest": tr("Rest at {place}: {times} ({hours})") if place else tr("Rest on the road: {times} ({hours})"),
    }[step.activity]
    times, hours = between(step.start, step.end, problem), duration(step.end - step.start)
    return text.format(place=problem.label(place or ""), times=times, hours=hours)


def _stop(problem: Problem, result: Result, item: Item) -> Iterator[str]:
    assert item.call is not None
    call, settings, handovers = item.call, problem.settings, item.handovers
    yield problem.label(call.place)
    text = tr("Arrives {arrival}, leaves {departure}")
    if call.waiting >= 1 / 120:
        text = tr("Arrives {arrival}, waits {wait}, leaves {departure}")
    times = {"arrival": clock(call.arrival, settings), "departure": clock(call.departure, settings)}
    yield text.format(wait=duration(call.waiting), **times)
    for handover in handovers[:_MOST_ORDERS]:
        yield from _order(problem, result, handover.cargo)
        yield from (f"    {line}" for line in _window(problem, handover))
    if (more := len(handovers) - _MOST_ORDERS) > 0:
        yield trn("and {count} more order", "and {count} more orders", more).format(count=more)
    if settings.safety_margin and any(each.window and each.window[1] < inf for each in handovers):
        yield tr("A window ends early by the safety margin of {margin}.").format(
            margin=duration(settings.safety_margin)
        )


def _order(problem: Problem, result: Result, cargo: Cargo) -> Iterator[str]:
    order, settings = cargo.order, problem.settings
    yield f"{problem.load_label(cargo.load, result.plan.cuts)}  ·  {quantity(cargo.units, settings)}"
    dates = [
        (tr("Ready {time}"), order.ready or None),
        (tr("Not before {time}"), order.not_before or None),
        (tr("Due {time}"), due_cell(problem, order.due)),
    ]
    if known := [text.format(time=clock(time, settings)) for text, time in dates if time is not None]:
        yield "    " + "  ·  ".join(known)


def _window(problem: Problem, handover: Handover) -> Iterator[str]:
    settings, sailing = problem.settings, handover.sailing
    if sailing and (cut_off := due_cell(problem, sailing.cut_off)) is not None:
        yield tr("Sailing {sailing}, cut-off {time}").format(sailing=sailing.id, time=clock(cut_off, settings))
    if handover.window is None:
        yield tr("Misses its window")
        return
    opens, closes = handover.window
    if (last := due_cell(problem, closes)) is None:
        text = tr("Window: from {time} on") if opens > TOLERANCE else tr("Window: any time")
        yield text.format(time=clock(opens, settings))
    else:
        text = tr("Window: {times}. Slack: {slack}")
        yield text.format(
            times=between(opens, max(opens, last), problem), slack=duration(max(0, closes - handover.start))
        )
