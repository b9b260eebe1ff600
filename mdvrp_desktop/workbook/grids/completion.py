"""Puts what a survey found into the grid that calamine gave."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date, datetime, time
from operator import length_hint

from mdvrp_desktop.language import tr
from mdvrp_desktop.tables.cells import Percent
from mdvrp_desktop.tables.limits import MOST_CHARACTERS
from mdvrp_desktop.workbook.grids.grid import Grid, Raw, Survey, padded, within_length

_MAC_DAY_ZERO = datetime(1904, 1, 1)
_FIRST_TRUE_DATE = datetime(1900, 3, 1)  # Excel counts a 29 February before it


def completed_grid(grid: Grid, survey: Survey) -> Grid:
    rows = grid.rows
    _convert(rows, survey.percents, _percent)
    _convert(rows, survey.clocks, _duration)
    if survey.values:
        rows += [[] for _ in range(len(rows), max(row for row, _ in survey.values) + 1)]
        rows = padded(rows, max(len(rows[0]), max(column for _, column in survey.values) + 1))
        for row in {row for row, _ in survey.values}:
            rows[row] = rows[row].copy()
        for (row, column), value in survey.values.items():
            rows[row][column] = value
    grid = replace(grid, rows=rows, merges=tuple(dict.fromkeys((*survey.merges, *grid.merges))))
    if _merged_area(grid) > 2 * len(rows) * grid.width:
        message = tr("The merged cells of the sheet “{sheet}” lie on top of each other. Unmerge them.")
        return Grid(grid.name, [], refusal=message.format(sheet=grid.name))
    return grid


def mark_overlong_texts(rows: list[list[Raw]]) -> None:
    for row in rows:
        if sum(map(length_hint, row)) > MOST_CHARACTERS:
            row[:] = map(within_length, row)


def _convert(rows: list[list[Raw]], places: list[tuple[int, int]], conversion: Callable[[Raw], Raw]) -> None:
    for row, column in places:
        if row < len(rows) and column < len(rows[row]):
            rows[row][column] = conversion(rows[row][column])


def _percent(raw: Raw) -> Raw:
    return Percent(raw) if isinstance(raw, int | float) and not isinstance(raw, bool) else raw


def _duration(raw: Raw) -> Raw:
    """Under a format without brackets, such as h:mm, calamine gives 36:00 as a date at the calendar's start."""
    if not isinstance(raw, date) or raw.year not in (_FIRST_TRUE_DATE.year, _MAC_DAY_ZERO.year):
        return raw
    moment = raw if isinstance(raw, datetime) else datetime.combine(raw, time())
    if moment >= _MAC_DAY_ZERO:
        return moment - _MAC_DAY_ZERO
    return moment - datetime(1899, 12, 31 if moment < _FIRST_TRUE_DATE else 30)


def _merged_area(grid: Grid) -> int:
    """Within the grid. Each merged cell is filled in later, so many overlapping ones could take hours."""
    height, width = len(grid.rows), grid.width
    return sum(
        max(0, min(bottom + 1, height) - top) * max(0, min(right + 1, width) - left)
        for top, left, bottom, right in grid.merges
    )
