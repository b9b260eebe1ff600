"""Times for work whose order, pauses and windows are settled, as a dispatcher would choose them at no extra cost."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import floor, inf

from mdvrp_desktop.domain.entities import TOLERANCE
from mdvrp_desktop.domain.timetable.records import DAY_DRIVING, DAY_SPAN, REST, SLOP, STRETCH, Shift, Stay, Work

_CUSHION = 1.0
"""No start is put off to within this of closing, or into the second half of a shorter window."""
_SLIVER = 0.5
_MORNING, _EVENING = 6.0, 22.0
_NIGHT_SLIP = 12.0
"""How much later a truck may finish so that its driver sleeps at night."""


class _Frame:
    """The limits between the works' starts. All are differences, so there is an earliest and a latest solution."""

    def __init__(self, works: list[Work], regulated: bool, longest: float) -> None:
        self.works = works
        self.firsts = [at for at, work in enumerate(works) if not at or work.pause == REST]
        self.limits = [(0, len(works) - 1, longest)]
        for first, after in pairwise([*self.firsts, len(works)]) if regulated else ():
            last = next((at for at in range(after - 1, first, -1) if works[at].hours), first)
            self.limits.append((first, last, max(DAY_SPAN, works[first].hours)))

    def earliest(self, lows: list[float]) -> list[float]:
        starts = self._forward(lows)
        moved = False
        for first, last, limit in self.limits:
            if (needed := starts[last] + self.works[last].hours - limit) > starts[first] + SLOP:
                starts[first], moved = needed, True
        return self._forward(starts) if moved else starts

    def latest(self, highs: list[float]) -> list[float]:
        starts = self._backward(highs)
        moved = False
        for first, last, limit in self.limits:
            if (needed := starts[first] + limit - self.works[last].hours) < starts[last] - SLOP:
                starts[last], moved = needed, True
        return self._backward(starts) if moved else starts

    def _forward(self, lows: list[float]) -> list[float]:
        starts: list[float] = []
        clock = free = -inf
        for (_, _, hours, pause, _, _), low in zip(self.works, lows, strict=True):
            clock = max(clock, low, free + pause)
            starts.append(clock)
            if hours or free == -inf:
                clock = free = clock + hours
        return starts

    def _backward(self, highs: list[float]) -> list[float]:
        starts = highs.copy()
        clock = free = inf
        for at in range(len(starts) - 1, -1, -1):
            _, _, hours, pause, _, _ = self.works[at]
            if hours or not at:
                clock = min(starts[at], min(clock, free) - hours)
                free = clock - pause
            else:
                clock = min(starts[at], clock)
            starts[at] = clock
        return starts


def placed(works: list[Work], shift: Shift, longest: float) -> tuple[list[Work], list[float]]:
    """The works, rid of slivers of driving, and their starts. They span no more than `longest`."""
    frame = _Frame(works, shift.regulated, longest)
    early = frame.earliest([work.opens for work in works])
    if shift.regulated:
        frame, early = _without_slivers(frame, early, longest)
    works, lows = frame.works, early
    highs = [max(start, _comfortably(work)) for work, start in zip(works, early, strict=True)]
    unhurried = frame.latest([*highs[:-1], early[-1]])[0]
    time_of_day = shift.time_of_day if len(frame.firsts) > 1 else None
    slip = 0.0 if time_of_day is None else min(_NIGHT_SLIP, shift.latest - _CUSHION - works[-1].hours - early[-1])
    highs[-1] = min(highs[-1], early[-1] + max(0.0, slip))
    late = frame.latest(highs)
    for first, after in pairwise([*frame.firsts, len(works)]):
        last = after - 1
        while after < len(works) and last > first and not works[last].hours:
            last -= 1
        busy = sum(work.hours + work.pause for work in works[first : last + 1]) - works[first].pause
        end, high = lows[last] + works[last].hours, max(lows[first], late[first])
        low = max(lows[first], min(high, end - busy))
        start = low if first else max(low, unhurried)
        if time_of_day is not None:
            start = _by_daylight(start, low, high, max(busy, end - low), time_of_day)
        if start > lows[first]:
            lows[first] = start
            lows = frame.earliest(lows)
        if not first and longest < inf:
            late = frame.latest([start, *highs[1:]])
    return works, lows


def together(works: list[Work], starts: list[float], stays: Sequence[Stay]) -> list[float]:
    """The starts with the orders of one call handed over at once, in whichever of their windows allows it."""
    starts = starts.copy()
    for at in range(len(works) - 2, 0, -1):
        work, then = works[at], starts[at + 1]
        if not work.hours and work.activity == works[at + 1].activity == "service":
            windows = ((work.opens, work.closes), *stays[work.stay].windows)
            if any(opens <= then <= closes for opens, closes in windows):
                starts[at] = then
    return starts


def _comfortably(work: Work) -> float:
    return work.closes - min(_CUSHION, (work.closes - work.opens) / 2)


def _by_daylight(preferred: float, low: float, high: float, hours: float, time_of_day: float) -> float:
    """The start of a day's work that leaves least of it in the night, and is nearest to the one preferred."""
    midnight = 24 * floor((preferred + time_of_day) / 24) - time_of_day

    def at_night(start: float) -> float:
        days = (midnight + 24 * day for day in range(-1, 4))
        return hours - sum(max(0.0, min(start + hours, at + _EVENING) - max(start, at + _MORNING)) for at in days)

    if at_night(preferred) < TOLERANCE:
        return preferred
    edges = (midnight + day + hour for day in (-24, 0, 24) for hour in (_MORNING, _EVENING - hours))
    starts = [preferred, *(min(max(edge, low), high) for edge in edges)]
    return min(starts, key=lambda start: (round(at_night(start), 6), abs(start - preferred)))


def _without_slivers(frame: _Frame, early: list[float], longest: float) -> tuple[_Frame, list[float]]:
    """Move each pause that cuts a few minutes off a leg, unless that breaks a rule, hurries a stop or ends later."""
    finish = early[-1] + frame.works[-1].hours
    for at in range(len(early) - 1, 1, -1):
        for works in _evened(frame.works, at):
            trial = _Frame(works, True, longest)
            starts = trial.earliest([work.opens for work in works])
            before = (start for work, start in zip(frame.works, early, strict=True) if work.activity != "drive")
            stays = ((work, start) for work, start in zip(works, starts, strict=True) if work.activity != "drive")
            if (
                _driving_allowed(works)
                and starts[-1] + works[-1].hours <= finish + SLOP
                and all(starts[b] + works[b].hours - starts[a] <= limit + SLOP for a, b, limit in trial.limits)
                and all(new <= max(old, _comfortably(w)) + SLOP for old, (w, new) in zip(before, stays, strict=True))
            ):
                frame, early = trial, starts
                break
    return frame, early


def _evened(works: list[Work], at: int) -> Iterator[list[Work]]:
    """Other ways to take the pause before `at`: at the stop before, or sooner on the road."""
    first, second = works[at - 1], works[at]
    if not first.activity == second.activity == "drive" or min(first.hours, second.hours) >= _SLIVER:
        return
    both = first.hours + second.hours
    if first.hours < _SLIVER or both < 2 * _SLIVER:
        yield [*works[: at - 1], second._replace(hours=both, pause=max(first.pause, second.pause)), *works[at + 1 :]]
    if first.hours < _SLIVER:
        # The pieces that follow may be as long as they can be, so the minutes go to the leg's last.
        last = next((n for n in range(at, len(works)) if works[n].activity != "drive"), len(works)) - 1
        if last > at:
            pause, longer = max(first.pause, second.pause), works[last]._replace(hours=works[last].hours + first.hours)
            yield [*works[: at - 1], second._replace(pause=pause), *works[at + 1 : last], longer, *works[last + 1 :]]
    if second.hours < _SLIVER and both >= 2 * _SLIVER:
        for hours in (both / 2, _SLIVER):
            yield [*works[: at - 1], first._replace(hours=both - hours), second._replace(hours=hours), *works[at + 1 :]]


def _driving_allowed(works: list[Work]) -> bool:
    stretch = driven = 0.0
    for work in works:
        driving = work.hours if work.activity == "drive" else 0.0
        stretch = driving + (0.0 if work.pause else stretch)
        driven = driving + (0.0 if work.pause == REST else driven)
        if stretch > STRETCH + TOLERANCE or driven > DAY_DRIVING + TOLERANCE:
            return False
    return True
