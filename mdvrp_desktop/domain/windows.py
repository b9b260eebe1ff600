"""When a loading or a handover may start: windows in order of time, which do not overlap."""

from collections.abc import Iterable
from math import ceil

from mdvrp_desktop.domain.entities import TOLERANCE, Place, Settings, Window
from mdvrp_desktop.domain.orders import Order
from mdvrp_desktop.domain.timetable.records import WEEK

_WEEKS_OPEN = 4
"""Weekly hours are written out for this long after the goods are ready and wanted, unless a date ends them sooner."""


def loading_windows(depot: Place, ready: float, settings: Settings) -> tuple[Window, ...]:
    return _within(depot, max(0.0, depot.opens, ready), depot.closes, ready, 0.0, settings)


def handover_windows(place: Place, order: Order, settings: Settings) -> tuple[Window, ...]:
    first, last = max(0.0, place.opens, order.not_before), min(place.closes, order.due)
    return _within(place, first, last, order.ready, settings.safety_margin, settings)


def _within(
    place: Place, first: float, last: float, ready: float, margin: float, settings: Settings
) -> tuple[Window, ...]:
    spans = [(first, last)]
    if place.weekly_hours and (start := settings.plan_start):
        monday = -(24 * start.weekday() + start.hour + start.minute / 60)
        ahead = ceil(max(first, ready) / WEEK) + _WEEKS_OPEN
        weeks = range(int(first // WEEK) - 1, ceil(min(ahead, last / WEEK + 1)) + 1)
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
