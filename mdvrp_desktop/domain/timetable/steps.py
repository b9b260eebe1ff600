"""Timed work as a timeline, with idle time named as a driver would read it."""

from mdvrp_desktop.domain.entities import TOLERANCE
from mdvrp_desktop.domain.timetable.records import BREAK, REST, SLOP, STRETCH, Activity, Step, Work

_LONGEST_BREAK = 1.0
"""A longer stop is a break of the legal length, and then waiting."""


def steps_of(works: list[Work], starts: list[float], regulated: bool) -> tuple[Step, ...]:
    steps: list[Step] = []
    pauses = _pauses(works, starts) if regulated else {}
    clock = starts[0]
    pause: tuple[Activity, float] = ("wait", clock)
    for at, (work, start) in enumerate(zip(works, starts, strict=True)):
        name, until = pause
        if min(until, start) > clock + SLOP:
            steps.append(Step(name, clock, clock := until if until < start - SLOP else start, steps[-1].stay))
        if start > clock + SLOP:
            steps.append(Step("wait", clock, clock := start, steps[-1].stay))
        if work.activity == "drive" and steps[-1].activity == "drive":
            steps[-1] = steps[-1]._replace(end=(clock := clock + work.hours))
        else:
            steps.append(Step(work.activity, clock, clock := clock + work.hours, work.stay))
        pause = pauses.get(at, pause)
    return tuple(steps)


def _pauses(works: list[Work], starts: list[float]) -> dict[int, tuple[Activity, float]]:
    """By the work that it follows: each rest, and each break that the driver needs, with its end."""
    pauses: dict[int, tuple[Activity, float]] = {}
    stretch, following = 0.0, starts[-1]
    # The nearest later stop that could be a break: its work, its end, and the stretch that it would cut off.
    chance: tuple[int, float, float] | None = None

    for at in range(len(works) - 1, -1, -1):
        work = works[at]
        if at and not work.hours:
            continue
        end = starts[at] + work.hours
        if following - end >= REST - TOLERANCE:
            pauses[at], stretch, chance = ("rest", following), 0.0, None
        elif following - end >= BREAK - TOLERANCE:
            chance = at, following if following - end <= _LONGEST_BREAK else end + BREAK, stretch
        stretch += work.hours if work.activity == "drive" else 0.0
        if chance and stretch > STRETCH + TOLERANCE:
            pauses[chance[0]], stretch, chance = ("break", chance[1]), stretch - chance[2], None
        following = starts[at]
    return pauses
