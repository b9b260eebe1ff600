"""Which column of the schema a heading means."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from mdvrp_desktop.names import bare, plain
from mdvrp_desktop.tables.cells.conventions import UnreadableError
from mdvrp_desktop.tables.cells.units import in_column_unit, unit_named
from mdvrp_desktop.tables.columns import Column, Kind

_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_LONGEST_HEADING = 120
_LOOSE_RANK = 1000


class Match(NamedTuple):
    rank: int
    """Lower is surer: how much of the heading was left aside, and then the alias's place in the list."""
    column: Column
    unit: str | None
    """The unit that the heading names, where the column's numbers have to be converted from it."""


def match_heading(title: str, columns: Sequence[Column]) -> Match | None:
    if not any(map(str.isalpha, title)):  # the rows of a large matrix are tried as headings too
        return None
    matches = [
        Match(_ranks(column)[key] + _LOOSE_RANK * loose, column, _converting(unit, column))
        for loose, (key, unit) in enumerate(_readings(title))
        for column in columns
        if key in _ranks(column) and _suits(unit, column)
    ]
    return min(matches, key=lambda match: match.rank, default=None)


def unit_in(titles: Iterable[str], column: Column) -> str | None:
    """The unit in a title such as “Driving times (min)” or “Distances in metres”."""
    for title in titles:
        phrases = [title, *_BRACKETS.findall(title), *re.findall(r"(?<=\bin )\w+|\w+(?= cinsinden)", plain(title))]
        for unit in filter(None, map(unit_named, phrases)):
            if unit == column.unit or _converting(unit, column):
                return _converting(unit, column)
    return None


@cache
def _ranks(column: Column) -> dict[str, int]:
    names = [column.name, *filter(None, column.aliases.split(","))]
    return {bare(name): rank for rank, name in reversed(list(enumerate(names)))}


@lru_cache(maxsize=5000)
def _readings(title: str) -> tuple[tuple[str, str | None], ...]:
    return () if len(title) > _LONGEST_HEADING else tuple(_each_reading(title))


def _each_reading(title: str) -> Iterator[tuple[str, str | None]]:
    """The heading whole; without what is in brackets; without a unit at its end; and each half of two languages."""
    notes = _BRACKETS.findall(title)
    unit = next(filter(None, map(unit_named, notes)), None)
    yield bare(title), unit
    base = _BRACKETS.sub(" ", title).strip()
    yield bare(base), unit
    if (last := re.fullmatch(r"(.+?)(?:[ _,]+in)?[ _,]+(\S+)", base)) and (last_unit := unit_named(last[2])):
        yield bare(last[1]), last_unit
    if len(halves := re.split(r" / | - |\n", base)) == 2:
        yield from ((bare(half), unit) for half in halves)


def _suits(unit: str | None, column: Column) -> bool:
    """“Capacity (m3)” may be a capacity, but “Max time (km)” is no time."""
    if unit is None or column.kind not in (Kind.NUMBER, Kind.MOMENT) or column.unit in ("", "money"):
        return True
    return unit == column.unit or _converting(unit, column) is not None


def _converting(unit: str | None, column: Column) -> str | None:
    try:
        return unit if in_column_unit(1.0, unit, column) != 1.0 else None
    except UnreadableError:
        return None
