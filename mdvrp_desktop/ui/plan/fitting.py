"""Shares a pane's width among a table's columns. Details give way first, and then long names are shortened."""

from bisect import bisect_right
from collections.abc import Mapping, Sequence
from typing import NamedTuple


class Need(NamedTuple):
    """Of one column, in pixels. A figure needs all three alike."""

    wanted: int
    enough: int
    """Details give way to keep it this wide."""
    least: int


class Fit(NamedTuple):
    widths: dict[str, int]
    """Of the columns that are shown."""
    left_out: list[str]
    lacking: int
    """Pixels, for every column that is shown to have enough."""


def share_out(needs: Mapping[str, Need], room: int, giving_way: Sequence[str], room_for_button: int) -> Fit:
    """`giving_way` has the least important first. The button is the one that brings those columns back."""
    shown, left_out = dict(needs), list[str]()
    for key in giving_way:
        if sum(need.enough for need in shown.values()) <= room - room_for_button * bool(left_out):
            break
        left_out.append(key)
        del shown[key]
    room -= room_for_button * bool(left_out)
    lacking = max(0, sum(need.enough for need in shown.values()) - room)
    ranges = {key: (need.least, need.enough) if lacking else (need.enough, need.wanted) for key, need in shown.items()}
    return Fit(_levelled(ranges, room), left_out, lacking)


def _levelled(ranges: Mapping[str, tuple[int, int]], room: int) -> dict[str, int]:
    """Each within its range. The widest are cut down to one level, the highest at which all fit."""

    def at(level: int) -> dict[str, int]:
        return {key: max(low, min(level, high)) for key, (low, high) in ranges.items()}

    levels = range(max((high for _, high in ranges.values()), default=0) + 1)
    return at(bisect_right(levels, room, key=lambda level: sum(at(level).values())) - 1)
