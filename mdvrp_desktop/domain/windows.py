"""When a loading or a handover may start: windows in order of time, which do not overlap."""

from collections.abc import Iterable
from math import ceil, inf

from mdvrp_desktop.domain.entities import TOLERANCE, Place, Sailing, Window
from mdvrp_desktop.domain.orders import Order
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.timetable.records import WEEK

_WEEKS_OPEN = 4
"""Weekly hours are written out for this long after the last date that anything waits for."""


def loading_windows(problem: Problem, depot: Place, ready: float = 0.0) -> tuple[Window, ...]:
    return _within(problem, depot, max(0.0, depot.opens, ready), depot.closes, 0.0)


def handover_windows(problem: Problem, place: Place, order: Order, sailing: Sailing | None) -> tuple[Window, ...]:
    first = max(0.0, place.opens, order.not_before, sailing.opens if sailing else 0.0)
    last = min(place.closes, order.due, sailing.cut_off if sailing else inf)
    return _within(problem, place, first, last, problem.settings.safety_margin)


def _within(problem: Problem, place: Place, first: float, last: float, margin: float) -> tuple[Window, ...]:
    spans = [(first, last)]
    if place.weekly_hours and (start := problem.settings.plan_start):
        monday = -(24 * start.weekday() + start.hour + start.minute / 60)
        weeks = range(int(first // WEEK) - 1, ceil(min(last, problem.last_opening + _WEEKS_OPEN * WEEK) / WEEK) + 1)
        offsets = (monday + WEEK * week for week in weeks)
        spans = sorted((at + opens, at + closes) for at in offsets for opens, closes in place.weekly_hours)
    clipped = ((max(opens, first), min(closes, last) - margin) for opens, closes in spans)
    return _merged((opens, max(opens, closes)) for opens, closes in clipped if opens <= closes + TOLERANCE / 10)


def _merged(windows: Iterable[Window]) -> tuple[Window, ...]:
    merged: list[Window] = []
    for opens, closes in windows:
        if merged and opens <= merged[-1][1]:
            merged[-1] = merged[-1][0], max(closes, merged[-1][1])
        else:
            merged.append((opens, closes))
    return tuple(merged)
