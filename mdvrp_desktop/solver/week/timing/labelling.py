"""domain/timetable/labelling.py, compiled: change both or neither."""

from math import inf

from mdvrp_desktop.domain.entities import TOLERANCE
from mdvrp_desktop.domain.timetable.records import BREAK, DAY_DRIVING, DAY_SPAN, GAIN, REST, SLOP, STRETCH, WEEK
from mdvrp_desktop.solver.compiled import inline, routine
from mdvrp_desktop.solver.week.timing.driver import (
    CLOCK,
    DAY,
    DAY_BY,
    DRIVEN,
    FREE,
    SPAN,
    START_BY,
    STRETCHED,
    Label,
    begun,
    break_helps,
    called,
    least_pauses,
    read,
    room_to_drive,
    span_of,
    worked,
    write,
)
from mdvrp_desktop.solver.week.timing.layout import (
    AFTER,
    CLOSES,
    DEADLINE,
    DRIVE,
    FIRST,
    HOURS,
    OPENS,
    READY,
    Floats,
    Sheet,
    first_open,
)

OVERFLOW = -1
_PAUSE, _LEFT, _RESTED = 8, 9, 10
_Leg = tuple[float, float, float, float, float, float]
"""Its hours, the latest arrival, the driving and the work that follow it, and the longest span and latest end."""


@routine
def shortest(
    sheet: Sheet,
    count: int,
    earliest: float,
    latest: float,
    regulated: bool,
    longest: float,
    driving: float,
    work: float,
) -> float:
    """The least span up to `longest`, or inf. Each window of the first loading is tried alone, for a close deadline."""
    least, last_start = inf, _last_useful_start(sheet, count, earliest, latest - work)
    for at in range(sheet.ranges[0, FIRST], sheet.ranges[0, AFTER]):
        first, last = max(sheet.windows[at, OPENS], earliest), min(sheet.windows[at, CLOSES], last_start)
        if first <= last + TOLERANCE:
            span = explore(sheet, count, first, last, min(latest, last + longest), regulated, longest, driving, work)
            if span == OVERFLOW:
                return span
            if span < least:
                least, longest = span, span - GAIN
    return least


@inline
def _set_deadlines(sheet: Sheet, count: int, latest: float) -> None:
    """The latest start of each stay for a driver who never pauses, and then the latest end."""
    stays, windows = sheet.stays, sheet.windows
    stays[count, DEADLINE] = latest
    for index in range(count - 1, -1, -1):
        first, after = sheet.ranges[index, FIRST], sheet.ranges[index, AFTER]
        latest -= stays[index, HOURS] + stays[index, DRIVE]
        at = first_open(windows, first, after, latest)
        if at == after or windows[at, OPENS] > latest + TOLERANCE:
            latest = windows[at - 1, CLOSES] if at > first else -inf
        if latest + TOLERANCE < stays[index, READY]:
            latest = -inf
        stays[index, DEADLINE] = latest


@routine
def explore(
    sheet: Sheet,
    count: int,
    earliest: float,
    last_start: float,
    latest: float,
    regulated: bool,
    longest: float,
    driving: float,
    work: float,
) -> float:
    """The least span up to `longest`, or if that is inf, any span. inf where there is none."""
    _set_deadlines(sheet, count, latest)
    stays, windows, labels = sheet.stays, sheet.windows, sheet.labels
    by_span, reach, half = longest < inf, REST if regulated else 0.0, len(labels) // 2
    source, target, size = 0, half, 1
    write(labels, source, begun(earliest, inf, 0.0))
    for index in range(count):
        hours, drive, deadline = stays[index, HOURS], stays[index, DRIVE], stays[index, DEADLINE]
        if not index:
            deadline = min(deadline, last_start)
        driving, work = driving - drive, work - drive - hours
        leg = drive, stays[index + 1, DEADLINE], driving, work, longest, latest
        first, after, end = sheet.ranges[index, FIRST], sheet.ranges[index, AFTER], target
        for row in range(source, source + size):
            label = read(labels, row)
            clock, needless = max(label[CLOCK], stays[index, READY]), inf
            for at in range(first_open(windows, first, after, clock - TOLERANCE), after):
                ready, due = max(clock, windows[at, OPENS]), min(windows[at, CLOSES], deadline)
                if ready >= needless or ready > deadline + TOLERANCE:
                    break
                for kind in range(3):
                    pause = _pause(kind)
                    start = max(ready, label[FREE] + pause)
                    if start > due + TOLERANCE:
                        break
                    if not (regulated and index and hours > SLOP):
                        if pause > 0.0:
                            break
                    elif not _worth_trying(label, pause, ready, hours):
                        continue
                    if not index:
                        done = begun(start, max(due, start), hours)
                    elif hours <= SLOP:
                        done = called(label, start, max(due, start))
                    else:
                        done = worked(label, pause, start, max(due, start), hours, 0.0)
                        if regulated and done[DAY] > DAY_SPAN + TOLERANCE:
                            continue
                    if not by_span:
                        needless = min(needless, start + reach)
                    elif index and done[START_BY] >= label[START_BY]:
                        needless = min(needless, max(start, label[START_BY] + label[SPAN] + pause) + reach)
                    end = _drive(labels, sheet.forks, target, end, done, leg, regulated)
                    if end == OVERFLOW:
                        return float(OVERFLOW)
        source, target, size = target, source, end - target
        if not size:
            return inf
    least = inf
    for row in range(source, source + size):
        least = min(least, span_of(read(labels, row)))
    return least if least <= longest + TOLERANCE else inf


@inline
def _last_useful_start(sheet: Sheet, count: int, earliest: float, enough: float) -> float:
    """Any timetable that starts after this could be driven a week sooner. It is not sought beyond `enough`."""
    windows, last = sheet.windows, earliest + WEEK
    for index in range(count):
        if last >= enough:
            return inf
        last = max(last, sheet.stays[index, READY] + WEEK)
        first, before = sheet.ranges[index, FIRST], sheet.ranges[index, AFTER] - 1
        for at in range(before, first - 1, -1):
            closes = windows[at, CLOSES]
            if closes <= last:
                break
            while before > first and windows[before - 1, CLOSES] >= closes - WEEK - SLOP:
                before -= 1
            if windows[before, OPENS] + WEEK > windows[at, OPENS] + SLOP:
                last = max(last, min(windows[before, OPENS] + WEEK, closes))
    return last


@inline
def _pause(kind: int) -> float:
    return REST if kind == 2 else BREAK * kind


@inline
def _worth_trying(label: Label, pause: float, ready: float, hours: float) -> bool:
    """A pause is worth taking before it is due only where the truck would wait anyway."""
    if ready <= label[FREE] + SLOP:
        return pause == (0.0 if label[DAY] + hours <= DAY_SPAN + TOLERANCE else REST)
    return pause != BREAK or label[STRETCHED] > max(0.0, label[DRIVEN] - STRETCH)


@routine
def _drive(labels: Floats, forks: Floats, first: int, end: int, label: Label, leg: _Leg, regulated: bool) -> int:
    """Add each way to arrive to `labels[first:end]`, and give their new end."""
    hours = leg[0]
    if hours <= SLOP or not regulated:
        label = worked(label, 0.0, label[CLOCK], inf, hours, 0.0) if hours > SLOP else label
        return _keep(labels, first, end, label, leg, regulated)
    pending = 0
    for kind in range(3):
        pause = _pause(2 - kind)
        if _worth_trying(label, pause, label[CLOCK], 0.0):
            pending = _fork(forks, pending, label, pause, hours, 0.0)
    while pending and end != OVERFLOW:
        pending -= 1
        label, pause, left = read(forks, pending), forks[pending, _PAUSE], forks[pending, _LEFT]
        rested = 1.0 if pause == REST else forks[pending, _RESTED]
        start = max(label[CLOCK], label[FREE] + pause)
        room = room_to_drive(label, pause, start)
        piece = left if left <= room + TOLERANCE else room
        if piece == left or piece > TOLERANCE:
            label, left = worked(label, pause, start, inf, piece, piece), left - piece
        elif pause > 0.0 or label[CLOCK] > label[FREE] + SLOP:
            continue
        if not left:
            end = _keep(labels, first, end, label, leg, True)
            continue
        may_break = break_helps(label)
        if not may_break or not rested or left <= DAY_DRIVING + TOLERANCE:
            pending = _fork(forks, pending, label, REST, left, rested)
        if may_break:
            pending = _fork(forks, pending, label, BREAK, left, rested)
    return end


@inline
def _fork(forks: Floats, at: int, label: Label, pause: float, left: float, rested: float) -> int:
    write(forks, at, label)
    forks[at, _PAUSE], forks[at, _LEFT], forks[at, _RESTED] = pause, left, rested
    return at + 1


@routine
def _keep(labels: Floats, first: int, end: int, label: Label, leg: _Leg, regulated: bool) -> int:
    """Add the label to `labels[first:end]` unless it is hopeless or beaten, and drop those that it beats."""
    _, deadline, driving, work, longest, latest = leg
    by_span, reach = longest < inf, REST if regulated else 0.0
    if label[CLOCK] > deadline + TOLERANCE:
        return end
    if regulated:
        work += least_pauses(label[STRETCHED] + driving, label[DRIVEN] + driving, label[DAY] + work)
    if label[SPAN] + work > longest + TOLERANCE or label[FREE] + work > latest + TOLERANCE:
        return end
    for row in range(end - 1, first - 1, -1):
        other = read(labels, row)
        if _beats(other, label, by_span, reach):
            return end
        if _beats(label, other, by_span, reach):
            end -= 1
            write(labels, row, read(labels, end))
    if end - first == len(labels) // 2:
        return OVERFLOW
    write(labels, end, label)
    return end + 1


@inline
def _beats(one: Label, other: Label, by_span: bool, reach: float) -> bool:
    """It is no worse in anything: as it is, after a break, or after a rest."""
    if one[CLOCK] > other[CLOCK] + SLOP or (by_span and one[START_BY] < other[START_BY] - SLOP):
        return False
    lead = min(other[FREE] - one[FREE], other[SPAN] - one[SPAN] if by_span else inf) + SLOP
    if lead >= reach:
        return True
    pause = 0.0 if one[STRETCHED] <= other[STRETCHED] + SLOP else BREAK
    return (
        lead >= pause
        and one[DAY] + pause <= other[DAY] + SLOP
        and one[DRIVEN] <= other[DRIVEN] + SLOP
        and one[DAY_BY] >= other[DAY_BY] - SLOP
    )
