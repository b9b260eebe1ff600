"""When a truck loads, drives, waits and hands over."""

from collections.abc import Sequence
from math import inf
from typing import Literal, NamedTuple

from mdvrp_desktop.domain.entities import TOLERANCE, Window

Activity = Literal["load", "drive", "service", "wait", "break", "rest"]


class Stay(NamedTuple):
    """A loading or a handover, and the leg that follows it."""

    activity: Literal["load", "service"]
    hours: float
    windows: tuple[Window, ...]
    """When it may start, in order of time. Without any it cannot be done."""
    drive: float


class Shift(NamedTuple):
    """What limits a truck's work as a whole."""

    earliest: float = 0.0
    latest: float = inf
    max_hours: float = inf
    paid_by_hour: bool = False
    regulated: bool = False


class Step(NamedTuple):
    activity: Activity
    start: float
    end: float
    stay: int
    """The index of the stay that this is, or that it follows."""


class Timetable(NamedTuple):
    steps: tuple[Step, ...]
    """In order and without gaps. Each stay has one, even if it takes no time."""
    legal: bool
    """It keeps every limit. If not, then no timetable does, and this one shows what is missed."""


def timetable(stays: Sequence[Stay], shift: Shift) -> Timetable:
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
