"""One timetable in one pass. It is often legal, and where it is not, it says by how much."""

from math import inf

from mdvrp_desktop.domain.entities import TOLERANCE
from mdvrp_desktop.domain.timetable.records import BREAK, DAY_SPAN, REST, SLOP
from mdvrp_desktop.solver.compiled import inline, routine
from mdvrp_desktop.solver.week.timing.driver import (
    CLOCK,
    DAY,
    FREE,
    Label,
    begun,
    break_helps,
    called,
    room_to_drive,
    span_of,
    worked,
)
from mdvrp_desktop.solver.week.timing.layout import AFTER, CLOSES, DRIVE, FIRST, HOURS, OPENS, READY, Sheet, first_open

_NEVER_OPEN = 24.0
"""The lateness that a stay with no window counts as."""


@routine
def greedy(
    sheet: Sheet, count: int, earliest: float, latest: float, regulated: bool, patience: float
) -> tuple[float, float]:
    """Its span and lateness. A late truck goes on as if it had been just in time, so that a miss counts once.

    It gives up, with no span, once it is later than `patience`.
    """
    start, due, lateness = _slot(sheet, 0, earliest)
    label = begun(start, due, sheet.stays[0, HOURS])
    for index in range(count):
        hours, left = sheet.stays[index, HOURS], sheet.stays[index, DRIVE]
        if index:
            start, due, late = _slot(sheet, index, label[CLOCK])
            if hours <= SLOP and not late:
                label = called(label, start, due)
            else:
                after = worked(label, _waited(start - label[FREE]) if regulated else 0.0, start, due, hours, 0.0)
                if regulated and hours > SLOP and after[DAY] > DAY_SPAN + TOLERANCE:
                    start, due, late = _slot(sheet, index, max(label[CLOCK], label[FREE] + REST))
                    after = worked(label, REST, start, due, hours, 0.0)
                label = after
            lateness += late
        if lateness > patience:
            return inf, lateness
        if left > SLOP:
            label = _driven(label, left) if regulated else worked(label, 0.0, label[CLOCK], inf, left, 0.0)
    if label[CLOCK] > latest + TOLERANCE:
        lateness += label[CLOCK] - latest
    return span_of(label), lateness


@inline
def _slot(sheet: Sheet, index: int, time: float) -> tuple[float, float, float]:
    """The first and last start in the next window, and the lateness where there is none."""
    first, after = sheet.ranges[index, FIRST], sheet.ranges[index, AFTER]
    time = max(time, sheet.stays[index, READY])
    at = first_open(sheet.windows, first, after, time - TOLERANCE)
    if at < after:
        start = max(time, sheet.windows[at, OPENS])
        return start, max(start, sheet.windows[at, CLOSES]), 0.0
    if first == after:
        return time, inf, _NEVER_OPEN
    closes = sheet.windows[after - 1, CLOSES]
    return closes, closes, time - closes


@inline
def _waited(hours: float) -> float:
    return REST if hours >= REST else BREAK if hours >= BREAK else 0.0


@inline
def _driven(label: Label, left: float) -> Label:
    pause = _waited(label[CLOCK] - label[FREE])
    while True:
        start = max(label[CLOCK], label[FREE] + pause)
        room = room_to_drive(label, pause, start)
        piece = left if left <= room + TOLERANCE else room
        if piece == left or piece > TOLERANCE:
            label, left = worked(label, pause, start, inf, piece, piece), left - piece
            if not left:
                return label
        elif pause > 0.0:
            pause = REST
            continue
        pause = BREAK if break_helps(label) else REST
