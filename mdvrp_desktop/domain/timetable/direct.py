"""The timetable of a plain trip: no loading time, one window a stay, and no drivers' hours."""

from collections.abc import Sequence
from math import inf

from mdvrp_desktop.domain.entities import TOLERANCE
from mdvrp_desktop.domain.timetable.records import Shift, Stay, Step, Timetable


def is_plain(stays: Sequence[Stay], shift: Shift) -> bool:
    if shift.regulated or stays[0].hours or len(stays[0].windows) > 1:
        return False
    return all(len(stay.windows) <= 1 and stay.activity == "service" for stay in stays[1:])


def plain_timetable(stays: Sequence[Stay], shift: Shift) -> Timetable:
    """The shortest working time: the truck starts late only while that saves waiting and misses no cut-off."""
    early = _drive(stays, shift.earliest)
    waited, slack = 0.0, inf
    for step in early:
        if step.activity == "wait":
            waited += step.end - step.start
        elif step.activity != "drive":
            closes = next((end for _, end in stays[step.stay].windows if end >= step.start), step.start)
            slack = min(slack, waited + closes - step.start)
    delay = min(waited, slack)
    steps = _drive(stays, early[0].start + delay) if delay > 0 else early
    on_time = all(
        any(start - TOLERANCE <= step.start <= end + TOLERANCE for start, end in stays[step.stay].windows)
        for step in steps
        if step.activity in ("load", "service")
    )
    end = steps[-1].end
    return Timetable(tuple(steps), on_time and end <= min(shift.latest, steps[0].start + shift.max_hours) + TOLERANCE)


def _drive(stays: Sequence[Stay], clock: float) -> list[Step]:
    steps: list[Step] = []
    for index, stay in enumerate(stays):
        opens = next((start for start, end in stay.windows if end + TOLERANCE >= clock), clock)
        if opens - clock > 1e-9:
            steps += [Step("wait", clock, opens, index - 1)] if index else []
            clock = opens
        steps.append(Step(stay.activity, clock, clock := clock + stay.hours, index))
        if stay.drive:
            steps.append(Step("drive", clock, clock := clock + stay.drive, index))
    return steps
