"""Every way to place breaks and rests and to choose windows that no other way beats, stay by stay.

solver/week/labelling.py is the same method, compiled: change both or neither.
"""

from bisect import bisect_left
from collections.abc import Sequence
from math import ceil, inf
from operator import itemgetter
from typing import NamedTuple

from mdvrp_desktop.domain.entities import TOLERANCE
from mdvrp_desktop.domain.timetable.records import (
    BREAK,
    DAY_DRIVING,
    DAY_SPAN,
    GAIN,
    REST,
    SLOP,
    STRETCH,
    WEEK,
    Activity,
    Shift,
    Stay,
    Work,
)

_Trail = tuple["_Trail", tuple[Activity, int, float, float, float, float]] | None
"""What went before, and the fields of the last `Work`."""
_Label = tuple[float, float, float, float, float, float, float, float, _Trail]
"""A driver's state. It is a bare tuple for speed, of:

free       the earliest end of the last work that took time
span       the least hours from the first loading until then
day        the least hours from the day's first work until then
stretch    driving since the last break
driven     driving since the last rest
clock      the earliest time for what comes next: later than `free` after waiting for a stay of no length
start_by   the latest time of the first loading
day_by     the latest time of the day's first work
trail
"""
_closes = itemgetter(1)


class Outline(NamedTuple):
    """A timetable without its times. It can finish this early and be this short at once."""

    finish: float
    span: float
    trail: _Trail

    def works(self) -> list[Work]:
        works, trail = [], self.trail
        while trail:
            trail, fields = trail
            works.append(Work(*fields))
        return works[::-1]


def earliest_outline(stays: Sequence[Stay], shift: Shift) -> Outline | None:
    """The first to finish, whatever Max hours. None where a window or the end of the shift must be missed."""
    return min(_outlines(stays, shift, inf, inf), key=itemgetter(0, 1), default=None)


def short_outlines(stays: Sequence[Stay], shift: Shift, longest: float) -> list[Outline]:
    """Those no longer than this, but for any that another beats in both span and finish."""
    return _outlines(stays, shift, longest, inf)


def shortest_outline(stays: Sequence[Stay], shift: Shift, best: Outline) -> Outline:
    """The first of the shortest. Each window of the first loading is tried alone, which gives it a close deadline."""
    last_start = _last_useful_start(stays, shift.earliest)
    for opens, closes in stays[0].windows:
        first, last, longest = max(opens, shift.earliest), min(closes, last_start), best.span - GAIN
        if first <= last + TOLERANCE:
            within = shift._replace(earliest=first, latest=min(shift.latest, last + longest))
            found = _outlines(stays, within, longest, last)
            best = min(found, key=lambda each: (round(each.span, 7), each.finish), default=best)
    return best


def forgiving_outline(stays: Sequence[Stay], shift: Shift) -> Outline:
    """Each stay is in a window if it still can be, and otherwise as early as it can be."""
    labels: list[_Label] = []
    for index, stay in enumerate(stays):
        done = _stay(labels, index, stay, shift, inf, inf, False)
        if not done:
            opens = stay.windows[-1][0] if stay.windows else -inf
            late = _stay(labels, index, stay._replace(windows=((opens, inf),)), shift, inf, inf, False)
            start = min(label[5] for label in late) - stay.hours
            done = _stay(labels, index, stay._replace(windows=((start, start),)), shift, inf, inf, False)
        labels = _unbeaten(_drive(done, index, stay.drive, shift.regulated), shift.regulated, False)
    return min(map(_outline, labels), key=itemgetter(0, 1))


def _outlines(stays: Sequence[Stay], shift: Shift, longest: float, last_start: float) -> list[Outline]:
    """With no limit on the span, spans are not compared either, which leaves far fewer labels."""
    by_span, regulated = longest < inf, shift.regulated
    deadlines = _deadlines(stays, shift.latest)
    driving = sum(stay.drive for stay in stays)
    work = driving + sum(stay.hours for stay in stays)
    labels: list[_Label] = []
    for index, stay in enumerate(stays):
        done = _stay(labels, index, stay, shift, deadlines[index], last_start, by_span)
        driving, work = driving - stay.drive, work - stay.drive - stay.hours
        deadline = deadlines[index + 1] + TOLERANCE
        spare, last_free = longest + TOLERANCE - work, shift.latest + TOLERANCE - work
        labels = [label for label in _drive(done, index, stay.drive, regulated) if label[5] <= deadline]
        if by_span:
            labels = [
                label
                for label in labels
                if min(spare - label[1], last_free - label[0]) >= (regulated and _least_pauses(label, driving, work))
            ]
        if not labels:
            return []
        labels = _unbeaten(labels, regulated, by_span)
    return [each for each in map(_outline, labels) if each.span <= longest + TOLERANCE]


def _least_pauses(label: _Label, driving: float, work: float) -> float:
    """The hours of rest and break that must still come."""
    rests = ceil(max((label[4] + driving) / DAY_DRIVING, (label[2] + work) / DAY_SPAN) - TOLERANCE * 100) - 1
    breaks = ceil((label[3] + driving) / STRETCH - TOLERANCE * 100) - 1
    return REST * max(0, rests) + BREAK * max(0, breaks - max(0, rests)) if work > TOLERANCE else 0.0


def _outline(label: _Label) -> Outline:
    _, span, _, _, _, clock, start_by, _, trail = label
    return Outline(clock, max(span, clock - start_by), trail)


def _deadlines(stays: Sequence[Stay], latest: float) -> list[float]:
    """The latest start of each stay for a driver who never pauses, and then the latest end."""
    deadlines = [latest]
    for stay in reversed(stays):
        latest -= stay.hours + stay.drive
        at = bisect_left(stay.windows, (latest + TOLERANCE, inf))
        latest = min(latest, stay.windows[at - 1][1]) if at else -inf
        deadlines.append(latest)
    return deadlines[::-1]


def _last_useful_start(stays: Sequence[Stay], earliest: float) -> float:
    """Any timetable that starts after this could be driven a week sooner."""
    last = earliest + WEEK
    for windows in {stay.windows for stay in stays}:
        for opens, closes in reversed(windows):
            if closes <= last:
                break
            before = windows[bisect_left(windows, closes - WEEK - SLOP, key=_closes)][0] + WEEK
            if before > opens + SLOP:
                last = max(last, min(before, closes))
    return last


def _stay(
    labels: list[_Label], index: int, stay: Stay, shift: Shift, deadline: float, last_start: float, by_span: bool
) -> list[_Label]:
    if not index:
        return _begin(stay, shift, min(deadline, last_start), by_span)
    activity, hours, windows, _ = stay
    regulated = shift.regulated
    done: list[_Label] = []
    after: _Trail
    reach, day_limit = REST * regulated, max(DAY_SPAN, hours) + TOLERANCE if regulated else inf
    for label in labels:
        free, span, day, stretch, driven, clock, start_by, day_by, trail = label
        needless = inf
        for at in range(bisect_left(windows, clock - TOLERANCE, key=_closes), len(windows)):
            opens, closes = windows[at]
            if opens >= needless or opens > deadline + TOLERANCE:
                break
            ready, due = max(clock, opens), min(closes, deadline)
            if hours <= SLOP:
                due, after = max(due, ready), (trail, (activity, index, 0.0, 0.0, opens, closes))
                latest = min(start_by, due - span), min(day_by, due - day)
                done.append((free, span, day, stretch, driven, ready, *latest, after))
                if not by_span or latest[0] >= start_by:
                    needless = min(needless, (max(ready, start_by + span) if by_span else ready) + reach)
                continue
            for pause in _pauses(label, ready, hours) if regulated else (0.0,):
                start = max(ready, free + pause)
                if start > due + TOLERANCE:
                    break
                after = trail, (activity, index, hours, pause, opens, closes)
                new = _work(label, pause, start, max(due, start), hours, 0.0, after)
                if new[2] <= day_limit:
                    done.append(new)
                    if not by_span or new[6] >= start_by:
                        needless = min(needless, (max(start, start_by + span + pause) if by_span else start) + reach)
    return done


def _begin(stay: Stay, shift: Shift, deadline: float, by_span: bool) -> list[_Label]:
    """The first loading begins the driver's day even if it takes no time."""
    labels: list[_Label] = []
    hours, needless = stay.hours, inf
    for opens, closes in stay.windows:
        start, due = max(opens, shift.earliest), min(closes, deadline)
        if start <= due + TOLERANCE and start < needless:
            due, trail = max(due, start), (None, (stay.activity, 0, hours, 0.0, start, closes))
            labels.append((start + hours, hours, hours, 0.0, 0.0, start + hours, due, due, trail))
            needless = inf if by_span else min(needless, start + REST * shift.regulated)
    return labels


def _pauses(label: _Label, ready: float, hours: float) -> tuple[float, ...]:
    """A pause is worth taking before it is due only where the truck would wait anyway."""
    free, _, day, stretch, driven, _, _, _, _ = label
    if ready <= free + SLOP:
        return (0.0,) if day + hours <= DAY_SPAN + TOLERANCE else (REST,)
    return (0.0, BREAK, REST) if stretch > max(0.0, driven - STRETCH) else (0.0, REST)


def _work(label: _Label, pause: float, start: float, due: float, hours: float, driving: float, trail: _Trail) -> _Label:
    """After a pause, work that can begin between `start` and `due`."""
    _, span, day, stretch, driven, _, start_by, day_by, _ = label
    # The hottest lines, where `min` and `max` are too slow.
    end, slack = start + hours, due - pause
    start_by = start_by if start_by < slack - span else slack - span
    span = span + pause + hours if start_by + span + pause > start else end - start_by
    if pause == REST:
        return end, span, hours, driving, driving, end, start_by, due, trail
    day_by = day_by if day_by < slack - day else slack - day
    day = day + pause + hours if day_by + day + pause > start else end - day_by
    if pause:
        stretch = max(0.0, driven - STRETCH)  # No more than the day's driving forbids anyway, and easier to beat.
    return end, span, day, stretch + driving, driven + driving, end, start_by, day_by, trail


def _drive(labels: list[_Label], index: int, hours: float, regulated: bool) -> list[_Label]:
    """Drive until a rule forbids it, then break or rest."""
    if hours <= SLOP:
        return labels
    if not regulated:
        fields: tuple[Activity, int, float, float, float, float] = ("drive", index, hours, 0.0, -inf, inf)
        return [_work(label, 0.0, label[5], inf, hours, 0.0, (label[8], fields)) for label in labels]
    arrived = []
    pending = [(label, pause, hours, False) for label in labels for pause in _pauses(label, label[5], 0.0)]
    while pending:
        label, pause, left, rested = pending.pop()
        free, _, day, stretch, driven, clock, _, day_by, trail = label
        start = clock if clock > free + pause else free + pause
        if pause == REST:
            room, rested = STRETCH, True
        else:
            room = min(
                STRETCH - (0.0 if pause else stretch), DAY_DRIVING - driven, DAY_SPAN - max(day + pause, start - day_by)
            )
        piece = left if left <= room + TOLERANCE else room
        if piece == left or piece > TOLERANCE:
            label = _work(label, pause, start, inf, piece, piece, (trail, ("drive", index, piece, pause, -inf, inf)))
            left -= piece
        elif pause or clock > free + SLOP:
            continue
        if not left:
            arrived.append(label)
            continue
        may_break = label[4] < DAY_DRIVING - TOLERANCE and label[2] + BREAK < DAY_SPAN - TOLERANCE
        if may_break:
            pending.append((label, BREAK, left, rested))
        # Whole days within a leg can change places, so only the last of them need be a short one.
        if not may_break or not rested or left <= DAY_DRIVING + TOLERANCE:
            pending.append((label, REST, left, rested))
    return arrived


def _unbeaten(labels: list[_Label], regulated: bool, by_span: bool) -> list[_Label]:
    """One label beats another if it is no worse in anything: as it is, after a break, or after a rest."""
    if len(labels) < 2:
        return labels
    labels.sort(key=itemgetter(0, 5, 1, 2, 3, 4))
    kept: list[_Label] = []
    for label in labels:
        free, span, day, stretch, driven, clock, start_by, day_by, _ = label
        for other in reversed(kept):
            if (by_span and other[6] < start_by - SLOP) or other[5] > clock + SLOP:
                continue
            lead = (min(free - other[0], span - other[1]) if by_span else free - other[0]) + SLOP
            if lead >= REST * regulated:
                break
            if lead >= 0 and other[4] <= driven + SLOP and other[7] >= day_by - SLOP:
                pause = 0.0 if other[3] <= stretch + SLOP else BREAK
                if lead >= pause and other[2] + pause <= day + SLOP:
                    break
        else:
            kept.append(label)
    return kept
