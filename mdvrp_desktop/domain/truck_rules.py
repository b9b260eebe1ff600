"""The limits that one truck can break by itself, each said in the planner's words."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from math import isinf

from mdvrp_desktop.domain.entities import TOLERANCE
from mdvrp_desktop.domain.evaluation import Handover, TripReport, TruckReport, Violation, ViolationKind
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.timetable.records import DAY_SPAN, WEEK_DRIVING
from mdvrp_desktop.domain.windows import handover_windows, loading_windows
from mdvrp_desktop.domain.wording import amount, deadline, listed, moment
from mdvrp_desktop.language import tr


def truck_violations(problem: Problem, truck: TruckReport) -> Iterator[Violation]:
    yield from _sizes(problem, truck)
    vehicle, first = problem.vehicle_by_id[truck.truck.vehicle], truck.trips[0]
    if vehicle.depot not in (None, first.trip.depot):
        text = tr("{truck} is based at {base} and cannot start from {depot}.")
        base, depot = problem.label(vehicle.depot or ""), problem.label(first.trip.depot)
        yield Violation("base", text.format(truck=truck.name, base=base, depot=depot), first.index)
    for trip in truck.trips:
        yield from _roads(problem, trip)
    if not truck.on_time:
        text = tr("{truck} has no timetable that keeps the opening hours and the driver's hours.")
        yield from list(_times(problem, truck)) or [Violation("hours", text.format(truck=truck.name), first.index)]


def _sizes(problem: Problem, truck: TruckReport) -> Iterator[Violation]:
    vehicle, last = problem.vehicle_by_id[truck.truck.vehicle], truck.trips[-1]
    limits: list[tuple[ViolationKind, float, float, TripReport]] = []
    for trip in truck.trips:
        limits += [("space", trip.space, vehicle.capacity, trip), ("weight", trip.kg, vehicle.max_kg, trip)]
    limits += [("km", truck.km, vehicle.max_km, last), ("trips", len(truck.trips), vehicle.max_trips, last)]
    for kind, used, limit, trip in limits:
        if used > limit + TOLERANCE:
            text = {
                "space": tr("{truck} has a load that takes up {used}, and room for {limit}."),
                "weight": tr("{truck} carries {used} kg and may carry {limit} kg."),
                "km": tr("{truck} drives {used} km and may drive {limit} km."),
                "trips": tr("{truck} drives {used} trips and may drive {limit}."),
            }[kind]
            yield Violation(kind, text.format(truck=truck.name, used=amount(used), limit=amount(limit)), trip.index)


def _roads(problem: Problem, trip: TripReport) -> Iterator[Violation]:
    path = trip.path
    for start, end in pairwise(path):
        if isinf(problem.km(start, end)):
            text = tr("{truck} has no road from {start} to {end}.")
            names = {"start": problem.label(start), "end": problem.label(end)}
            yield Violation("no road", text.format(truck=trip.truck, **names), trip.index, end)
    for place in map(problem.place, dict.fromkeys(path[: 1 + len(trip.calls)])):
        if not place.admits(trip.trip.vehicle):
            text = tr("{truck} may not call at {place}, which admits only {trucks}.")
            names = {"place": place.label, "trucks": listed(place.trucks)}
            yield Violation("access", text.format(truck=trip.truck, **names), trip.index, place.id)


def _times(problem: Problem, truck: TruckReport) -> Iterator[Violation]:
    vehicle, last = problem.vehicle_by_id[truck.truck.vehicle], truck.trips[-1]
    if truck.hours > vehicle.max_hours + TOLERANCE:
        text = tr("{truck} is out for {used} hours and may be out for {limit}.")
        hours = {"used": amount(truck.hours), "limit": amount(vehicle.max_hours)}
        yield Violation("hours", text.format(truck=truck.name, **hours), last.index)
    if vehicle.regulated:
        yield from _driver(problem, truck)
    for trip in truck.trips:
        yield from _loading(problem, trip)
        yield from (_missed(problem, truck, trip, each) for each in trip.handovers if each.window is None)
    if last.ends_at and last.returns > problem.place(last.ends_at).closes + TOLERANCE:
        yield _after_closing(problem, last, last.ends_at, last.returns)
    if last.returns > vehicle.available_until + TOLERANCE:
        text = tr("{truck} is done at {time}, and is available only until {until}.")
        time, until = (moment(hours, problem.settings) for hours in (last.returns, vehicle.available_until))
        yield Violation("late", text.format(truck=truck.name, time=time, until=until), last.index)


def _driver(problem: Problem, truck: TruckReport) -> Iterator[Violation]:
    """What no placing of breaks and rests can mend."""
    driving = sum(step.end - step.start for trip in truck.trips for step in trip.timeline if step.activity == "drive")
    if driving > WEEK_DRIVING + TOLERANCE:
        text = tr("{truck} drives for {used} hours, and one driver may drive {limit} in a week.")
        message = text.format(truck=truck.name, used=amount(driving), limit=amount(WEEK_DRIVING))
        yield Violation("hours", message, truck.trips[-1].index)
    for trip in truck.trips:
        for step in trip.timeline:
            if step.activity not in ("load", "service") or step.end - step.start <= DAY_SPAN + TOLERANCE:
                continue
            if step.activity == "load":
                place = trip.trip.depot
                text = tr("{truck} takes {used} hours to load at {place}, and a driver's day may last {limit}.")
            else:
                place = trip.handovers[step.stay - 1].place
                text = tr("{truck} takes {used} hours to unload at {place}, and a driver's day may last {limit}.")
            hours = {"used": amount(step.end - step.start), "limit": amount(DAY_SPAN)}
            message = text.format(truck=truck.name, place=problem.label(place), **hours)
            yield Violation("hours", message, trip.index, place)


def _loading(problem: Problem, trip: TripReport) -> Iterator[Violation]:
    depot, settings = problem.place(trip.trip.depot), problem.settings
    cargo = max((handover.cargo for handover in trip.handovers), key=lambda each: each.order.ready)
    windows = loading_windows(problem, depot, cargo.order.ready)
    if any(opens - TOLERANCE <= trip.begins <= closes + TOLERANCE for opens, closes in windows):
        return
    free = problem.vehicle_by_id[trip.trip.vehicle].available_from
    time, limit, order = trip.begins, depot.closes, None
    if cargo.order.ready > depot.closes + TOLERANCE:
        text = tr("{truck} cannot load {order}: it is ready at {time}, after {place} closes at {limit}.")
        time, order = cargo.order.ready, cargo.order.id
    elif free > depot.closes + TOLERANCE:
        text, time = tr("{truck} is available from {time}, after {place} closes at {limit}."), free
    elif trip.begins > depot.closes + TOLERANCE:
        yield _after_closing(problem, trip, depot.id, trip.begins)
        return
    elif windows:
        text = tr("{truck} can load at {place} at {time}, and the last chance within its Hours is at {limit}.")
        limit = windows[-1][1]
    elif loading_windows(problem, depot):
        text = tr("{truck} cannot load {order}: it is ready at {time}, and {place} does not open again.")
        time, order = cargo.order.ready, cargo.order.id
    else:
        text = tr("{truck} cannot load at {place}, whose Hours never fall between its Opens and Closes.")
    names = {"truck": trip.truck, "order": problem.cargo_label(cargo), "place": depot.label}
    message = text.format(time=moment(time, settings), limit=deadline(limit, settings), **names)
    yield Violation("late", message, trip.index, depot.id, order)


def _after_closing(problem: Problem, trip: TripReport, place_id: str, hours: float) -> Violation:
    place = problem.place(place_id)
    text = tr("{truck} reaches {place} at {time}, after it closes at {closes}.")
    time, closes = moment(hours, problem.settings), moment(place.closes, problem.settings)
    return Violation(
        "late", text.format(truck=trip.truck, place=place.label, time=time, closes=closes), trip.index, place_id
    )


def _missed(problem: Problem, truck: TruckReport, trip: TripReport, handover: Handover) -> Violation:
    order, place, settings = handover.cargo.order, problem.place(handover.place), problem.settings
    if place.closes <= order.due and handover.start > place.closes + TOLERANCE:
        return _after_closing(problem, trip, place.id, handover.start)
    windows = handover_windows(problem, place, order, sailing := handover.sailing)
    steps = (step for each in truck.trips for step in each.timeline if step.start < handover.start)
    if sailing and handover.start > sailing.cut_off + TOLERANCE:
        text = tr("{truck} reaches {place} with {order} at {time}, after the cut-off at {limit}.")
        limit = sailing.cut_off
    elif handover.start > order.due + TOLERANCE and any(step.activity == "rest" for step in steps):
        text = tr("{order} is due by {limit}. With the driver's rest, {truck} hands it over at {time} at the earliest.")
        limit = order.due
    elif handover.start > order.due + TOLERANCE:
        text, limit = tr("{truck} hands over {order} at {time}, and it is due by {limit}."), order.due
    elif windows:
        text, limit = tr("{truck} hands over {order} at {time}, and the last chance is at {limit}."), windows[-1][1]
    elif handover_windows(replace(problem, settings=replace(settings, safety_margin=0.0)), place, order, sailing):
        text, limit = tr("{truck} cannot hand over {order}: the safety margin leaves no time at {place}."), 0.0
    else:
        text, limit = tr("{truck} cannot hand over {order}: {place} is never open between the order's dates."), 0.0
    message = text.format(
        truck=trip.truck,
        order=problem.cargo_label(handover.cargo),
        place=place.label,
        time=moment(handover.start, settings),
        limit=deadline(limit, settings),
    )
    return Violation("late", message, trip.index, place.id, order.id)
