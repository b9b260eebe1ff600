"""A truck's week as its driver reads it: one entry for each thing to do, in order of time."""

from collections.abc import Iterator
from itertools import groupby
from typing import Literal, NamedTuple

from mdvrp_desktop.domain.days import day_of
from mdvrp_desktop.domain.evaluation import Call, TripReport, TruckReport
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.domain.timetable import Activity
from mdvrp_desktop.domain.wording import amount
from mdvrp_desktop.language import for_tr, tr
from mdvrp_desktop.reports.days import day_name, time_on
from mdvrp_desktop.reports.legs import Progress, progress
from mdvrp_desktop.reports.summaries.stops import Stop, stop_at

_HALF_A_MINUTE = 1 / 120
_AT_A_PLACE = {
    "break": for_tr("Break of {time} at {place}"),
    "rest": for_tr("Rest of {time} at {place}"),
    "wait": for_tr("Wait {time} at {place}"),
}
_ON_THE_ROAD = {
    "break": for_tr("Break of {time}, about {behind} km after {origin} and {ahead} km before {target}"),
    "rest": for_tr("Rest of {time}, about {behind} km after {origin} and {ahead} km before {target}"),
    "wait": for_tr("Wait {time}, about {behind} km after {origin} and {ahead} km before {target}"),
}


class Entry(NamedTuple):
    activity: Activity | Literal["end"]
    trip: TripReport
    start: float
    end: float
    text: str
    """What to do. For a handover, the place's name."""
    km: float | None = None
    stop: Stop | None = None
    number: str = ""
    """A stop's: 3, or 2.3 for the third of the second trip."""


def itinerary(problem: Problem, result: Result, truck: TruckReport) -> Iterator[Entry]:
    for trip in truck.trips:
        for handing_over, group in groupby(progress(trip), lambda each: each.step.activity == "service"):
            steps = list(group)
            if handing_over:
                yield from _stops(problem, result, truck, trip, steps)
            else:
                yield from filter(None, (_entry(problem, truck, trip, each) for each in steps))
    last = truck.trips[-1]
    text = tr("Back at {place}") if last.ends_at else tr("The hire ends at {place}")
    yield Entry("end", last, last.returns, last.returns, text.format(place=problem.label(last.path[-1])))


def under_days(problem: Problem, result: Result, truck: TruckReport) -> Iterator[tuple[str, Entry]]:
    """Each entry, with its day's heading if it is the day's first. A plan without times has no days."""
    current = None
    for entry in itinerary(problem, result, truck):
        before, current = current, day_of(entry.start, problem.settings)
        yield day_name(current, problem.settings) if current != before and problem.has_times else "", entry


def span_text(problem: Problem, start: float, end: float) -> str:
    """07:00–11:30 or 16:45–Tue 03:45, under the day of its start."""
    day = day_of(start, problem.settings)
    return "–".join(dict.fromkeys(time_on(day, hours, problem.settings) for hours in (start, end)))


def stop_number(truck: TruckReport, trip: TripReport, stop: int) -> str:
    return f"{trip.number}.{stop}" if len(truck.trips) > 1 else str(stop)


def _stops(
    problem: Problem, result: Result, truck: TruckReport, trip: TripReport, steps: list[Progress]
) -> Iterator[Entry]:
    """A call at which the truck waits between two orders comes here in parts, which share its number."""
    numbers = [number for number, call in enumerate(trip.calls, start=1) for _ in call.handovers]
    for number, group in groupby((each.step.stay - 1 for each in steps), numbers.__getitem__):
        handovers = tuple(trip.handovers[at] for at in group)
        stop = stop_at(problem, result, Call(handovers[0].place, handovers), number)
        times = handovers[0].start, handovers[-1].departure
        yield Entry("service", trip, *times, str(stop.cells["place"]), None, stop, stop_number(truck, trip, number))


def _entry(problem: Problem, truck: TruckReport, trip: TripReport, at: Progress) -> Entry | None:
    activity, start, end, _ = at.step
    origin, target = problem.label(at.origin), problem.label(at.target)
    if activity == "load":
        text = tr("Trip {number} of {trips}: load at {depot}") if len(truck.trips) > 1 else tr("Load at {depot}")
        return Entry(activity, trip, start, end, text.format(number=trip.number, trips=len(truck.trips), depot=origin))
    if end - start < _HALF_A_MINUTE and at.km < 0.05:
        return None
    if activity == "drive":
        text = tr("Drive to {place}") if at.has_arrived else tr("Drive towards {place}")
        return Entry(activity, trip, start, end, text.format(place=target), at.km)
    time = _length(end - start)
    if at.has_arrived or not at.has_left:
        text = tr(_AT_A_PLACE[activity]).format(time=time, place=target if at.has_arrived else origin)
    else:
        behind, ahead = (_roughly(km) for km in (at.km_behind, at.km_ahead))
        text = tr(_ON_THE_ROAD[activity]).format(time=time, behind=behind, origin=origin, ahead=ahead, target=target)
    return Entry(activity, trip, start, end, text)


def _length(hours: float) -> str:
    """Not as 11:00, which among clock times would be taken for one."""
    whole, minutes = divmod(round(hours * 60), 60)
    sentence = tr("{hours} h {minutes} min") if whole and minutes else tr("{hours} h") if whole else tr("{minutes} min")
    return sentence.format(hours=amount(whole), minutes=minutes)


def _roughly(km: float) -> str:
    return amount(5 * round(km / 5) if km > 10 else max(1, round(km)))
