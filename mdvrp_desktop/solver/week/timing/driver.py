"""A driver's state, and what work does to it."""

from math import ceil

from mdvrp_desktop.domain.entities import TOLERANCE
from mdvrp_desktop.domain.timetable.records import BREAK, DAY_DRIVING, DAY_SPAN, REST, STRETCH
from mdvrp_desktop.solver.compiled import inline
from mdvrp_desktop.solver.week.timing.layout import Floats

Label = tuple[float, float, float, float, float, float, float, float]
"""As in domain/timetable/labelling.py, without the trail."""
FREE, SPAN, DAY, STRETCHED, DRIVEN, CLOCK, START_BY, DAY_BY = range(8)


@inline
def read(rows: Floats, at: int) -> Label:
    return rows[at, 0], rows[at, 1], rows[at, 2], rows[at, 3], rows[at, 4], rows[at, 5], rows[at, 6], rows[at, 7]


@inline
def write(rows: Floats, at: int, label: Label) -> None:
    rows[at, 0], rows[at, 1], rows[at, 2], rows[at, 3], rows[at, 4], rows[at, 5], rows[at, 6], rows[at, 7] = label


@inline
def begun(start: float, due: float, hours: float) -> Label:
    """After the first loading."""
    return start + hours, hours, hours, 0.0, 0.0, start + hours, due, due


@inline
def worked(label: Label, pause: float, start: float, due: float, hours: float, driving: float) -> Label:
    """After a pause, and work that can begin between `start` and `due`."""
    _, span, day, stretch, driven, _, start_by, day_by = label
    end = start + hours
    start_by = min(start_by, due - span - pause)
    span = max(span + pause + hours, end - start_by)
    if pause == REST:
        return end, span, hours, driving, driving, end, start_by, due
    day_by = min(day_by, due - day - pause)
    day = max(day + pause + hours, end - day_by)
    if pause > 0.0:
        stretch = max(0.0, driven - STRETCH)
    return end, span, day, stretch + driving, driven + driving, end, start_by, day_by


@inline
def called(label: Label, start: float, due: float) -> Label:
    """After a stay of no length, which interrupts no pause."""
    free, span, day, stretch, driven, _, start_by, day_by = label
    return free, span, day, stretch, driven, start, min(start_by, due - span), min(day_by, due - day)


@inline
def room_to_drive(label: Label, pause: float, start: float) -> float:
    if pause == REST:
        return STRETCH
    stretch = 0.0 if pause > 0.0 else label[STRETCHED]
    day = max(label[DAY] + pause, start - label[DAY_BY])
    return min(STRETCH - stretch, min(DAY_DRIVING - label[DRIVEN], DAY_SPAN - day))


@inline
def break_helps(label: Label) -> bool:
    return label[DRIVEN] < DAY_DRIVING - TOLERANCE and label[DAY] + BREAK < DAY_SPAN - TOLERANCE


@inline
def span_of(label: Label) -> float:
    return max(label[SPAN], label[CLOCK] - label[START_BY])


@inline
def least_pauses(stretch: float, driving: float, work: float) -> float:
    """The hours of pause that so much since the last break, and so much driving and work since the last rest, need."""
    rests = max(0, ceil(max(driving * (1 / DAY_DRIVING), work * (1 / DAY_SPAN)) - 100 * TOLERANCE) - 1)
    return REST * rests + BREAK * max(0, ceil(stretch * (1 / STRETCH) - 100 * TOLERANCE) - 1 - rests)
