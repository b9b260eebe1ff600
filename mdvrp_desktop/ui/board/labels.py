"""Where the names go over a row's marks. A stop's comes first, and a depot's takes what room is left."""

from bisect import bisect
from typing import NamedTuple

_GAP, _LEAST_WIDTH = 5, 28


class Label(NamedTuple):
    x: float
    """The middle of its mark."""
    width: float
    text: str
    ink: str


class Placed(NamedTuple):
    left: float
    right: float
    label: Label


def placed(stops: list[Label], depots: list[Label], left: float, right: float) -> list[Placed]:
    """From left to right. None overlaps another, and each stands over its own mark or is left out."""
    stops, taken = [each for each in stops if left <= each.x <= right], list[Placed]()
    for at, stop in enumerate(stops):
        end = stops[at + 1].x - _GAP if at + 1 < len(stops) else right
        if found := _fitted(stop, taken[-1].right + _GAP if taken else left, end, min(stop.width, _LEAST_WIDTH)):
            taken.append(found)
    for depot in depots:
        at = bisect(taken, depot.x, key=lambda each: each.left)
        start, end = taken[at - 1].right + _GAP if at else left, taken[at].left - _GAP if at < len(taken) else right
        if found := _fitted(depot, start, end, depot.width):
            taken.insert(at, found)
    return taken


def _fitted(label: Label, start: float, end: float, least: float) -> Placed | None:
    width = min(label.width, end - start)
    if width < least or not start - _GAP <= label.x <= end + _GAP:
        return None
    left = min(max(label.x - width / 2, start), end - width)
    return Placed(left, left + width, label)
