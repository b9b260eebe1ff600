"""Breaks a sheet into pages: between rows where it can, and within a row that is too long to move whole."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from mdvrp_desktop.reports.pages.marks import Group, Mark

_LARGEST_GAP = 0.3
"""The share of a page that may be left empty to keep a row whole."""
_MOST_UNBROKEN_LINES = 12
_LEAST_START = 70.0
"""A row that must be broken starts on a page only where it has this much room."""


class Band(NamedTuple):
    """A strip across the page that is never broken. One without marks is a gap."""

    height: float
    marks: Sequence[Mark] = ()


@dataclass(frozen=True)
class Chunk:
    """Bands that belong on one page."""

    bands: Sequence[Band]
    repeated: Sequence[Band] = ()
    """Heads a page that starts with this chunk."""
    continued: Sequence[Band] = ()
    """Heads a page that starts within it."""
    opening: int = 1
    """How many of the first bands are never parted, like a title and the line under it."""


def height_of(bands: Iterable[Band]) -> float:
    return sum(band.height for band in bands)


def stacked(bands: Iterable[Band], x: float = 0.0, y: float = 0.0) -> list[Mark]:
    marks: list[Mark] = []
    for band in bands:
        if band.marks:
            marks.append(Group(x, y, band.marks))
        y += band.height
    return marks


def side_by_side(columns: Sequence[Sequence[Sequence[Mark]]], leading: float) -> list[Band]:
    """Columns of lines. A few lines make one band, whose text reads and copies column by column."""
    depth = max(map(len, columns), default=0)
    if depth <= _MOST_UNBROKEN_LINES:
        return [Band(depth * leading, [Group(0, n * leading, line) for c in columns for n, line in enumerate(c)])]
    lines = ([mark for column in columns if n < len(column) for mark in column[n]] for n in range(depth))
    return [Band(leading, marks) for marks in lines]


def paginate(chunks: Sequence[Chunk], room: float) -> list[list[Band]]:
    """The last two chunks stay together, so that no page holds only the lines to sign on."""
    if len(chunks) > 1:
        chunks = [*chunks[:-2], replace(chunks[-2], bands=[*chunks[-2].bands, *chunks[-1].bands])]
    pages: list[list[Band]] = [[]]
    left = room
    for chunk in chunks:
        height = height_of(chunk.bands)
        movable = height + height_of(chunk.repeated) <= room and left <= _LARGEST_GAP * room
        start = height_of(chunk.bands[: chunk.opening])
        if height > left and pages[-1] and (movable or left < max(start, _LEAST_START)):
            pages.append(list(chunk.repeated))
            left = room - height_of(chunk.repeated)
        for band in chunk.bands:
            if band.marks and band.height > left:
                pages.append(list(chunk.continued))
                left = room - height_of(chunk.continued)
            pages[-1].append(band)
            left -= band.height
    return pages
