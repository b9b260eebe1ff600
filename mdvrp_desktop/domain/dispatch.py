"""What a plan's `Dispatch` asks of a truck: loaded trips keep their times, and nothing else begins in the past."""

from collections.abc import Iterator, Sequence
from math import inf

from mdvrp_desktop.domain.entities import TOLERANCE, Window
from mdvrp_desktop.domain.evaluation import TripReport, TruckReport, Violation
from mdvrp_desktop.domain.orders import Load
from mdvrp_desktop.domain.plan import Dispatch, Loaded, Trip
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.timetable import Shift, Stay, Timetable, timetable
from mdvrp_desktop.domain.wording import moment
from mdvrp_desktop.language import tr

_SAME_TIME = 1 / 120

Stops = Sequence[tuple[Load, str]]
"""A trip's loads, each with its place."""


def held_timetable(
    stays: Sequence[Stay], shift: Shift, dispatch: Dispatch, trips: Sequence[tuple[Trip, Stops]]
) -> Timetable:
    """The timetable of the earliest update that still holds, so that a truck which nothing touches keeps its times."""
    times = timetable(stays, shift)
    if not dispatch.moments:
        return times
    held = [_held(stays, dispatch, trips, now) for now in dispatch.moments]
    for limited in held:
        if _starts_within(times, held[-1]):
            break
        times = timetable(limited, shift)
    return times


def dispatch_violations(problem: Problem, dispatch: Dispatch, truck: TruckReport) -> Iterator[Violation]:
    previous = None
    for trip in truck.trips:
        if (loaded := dispatch.loading_of(trip.trip)) is not None:
            facts = {"truck": truck.name, "time": moment(loaded.loading, problem.settings)}
            added = [load for load in trip.trip.loads if dispatch.on_board(trip.trip, load) is None]
            for load in added:
                text = tr("{truck} was loaded at {time}, without {order}.")
                yield Violation(
                    "late", text.format(**facts, order=problem.load_label(load)), trip.index, None, load.order
                )
            if not added and abs(trip.begins - loaded.loading) > _SAME_TIME:
                text = tr("{truck} was loaded at {time}, which the plan and the tables no longer allow.")
                yield Violation("late", text.format(**facts), trip.index)
        elif truck.truck in dispatch.out_of_service:
            yield Violation("fleet", tr("{truck} is out of service.").format(truck=truck.name), trip.index)
        elif previous is not None and _has_set_off_elsewhere(dispatch, previous, trip.trip.depot):
            text = tr("{truck} has left its last stop, and is not on its way to {depot}.")
            yield Violation("late", text.format(truck=truck.name, depot=problem.label(trip.trip.depot)), trip.index)
        previous = trip


def _has_set_off_elsewhere(dispatch: Dispatch, trip: TripReport, depot: str) -> bool:
    loaded = dispatch.loading_of(trip.trip)
    return loaded is not None and loaded.next_depot != depot and trip.handovers[-1].departure < dispatch.now


def _held(stays: Sequence[Stay], dispatch: Dispatch, trips: Sequence[tuple[Trip, Stops]], now: float) -> list[Stay]:
    """The stays with the windows that are left to them at this moment."""
    limited: list[Stay] = []
    for trip, stops in trips:
        loaded = dispatch.loading_of(trip)
        is_loaded = loaded is not None and loaded.loading < now
        stay = stays[len(limited)]
        done = _clipped(stay.windows, loaded.loading, loaded.loading) if loaded and is_loaded else ()
        limited.append(stay._replace(windows=done or _clipped(stay.windows, now, inf)))
        for load, place in stops:
            stay = stays[len(limited)]
            if is_loaded:
                stay = stay._replace(windows=_handover(stay.windows, dispatch.on_board(trip, load), place, now))
            limited.append(stay)
    return limited


def _handover(windows: Sequence[Window], loaded: Loaded | None, place: str, now: float) -> tuple[Window, ...]:
    """One that is past stays where it was. One to come is not brought forward, since the driver has its time."""
    if loaded is None or loaded.place != place:
        return _clipped(windows, now, inf)
    done = _clipped(windows, loaded.handover, loaded.handover) if loaded.handover < now else ()
    return done or _clipped(windows, max(now, loaded.handover), inf)


def _clipped(windows: Sequence[Window], first: float, last: float) -> tuple[Window, ...]:
    spans = ((max(opens, first), min(closes, last)) for opens, closes in windows)
    return tuple((opens, max(opens, closes)) for opens, closes in spans if opens <= closes + TOLERANCE)


def _starts_within(times: Timetable, stays: Sequence[Stay]) -> bool:
    return all(
        any(opens - TOLERANCE <= step.start <= closes + TOLERANCE for opens, closes in stays[step.stay].windows)
        for step in times.steps
        if step.activity in ("load", "service")
    )
