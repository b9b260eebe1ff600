"""The arrays that hold one truck's stays, and the scratch space for timing them."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mdvrp_desktop.solver.compiled import inline

Floats = NDArray[np.float64]
LEGAL, ILLEGAL, TOO_LONG, UNDECIDED = range(4)
HOURS, DRIVE, READY, DEADLINE = range(4)
FIRST, AFTER = range(2)
OPENS, CLOSES = range(2)
_MOST_FORKS = 32
"""A leg leaves one fork open for each break that it may have, and a week's driving has room for 13."""


class Sheet(NamedTuple):
    windows: Floats
    stays: Floats
    """By stay: HOURS, DRIVE, READY, and the scratch DEADLINE."""
    ranges: NDArray[np.int64]
    """By stay: its FIRST window, and the one AFTER its last."""
    labels: Floats
    """Two halves, for before and after a stay."""
    forks: Floats
    """Ways to go on along a leg: a label, the pause to take, the driving left, and whether the leg has had a rest."""


def new_sheet(windows: ArrayLike, most_stays: int, most_labels: int = 2048) -> Sheet:
    return Sheet(
        np.ascontiguousarray(windows, dtype=np.float64).reshape(-1, 2),
        np.zeros((most_stays + 1, 4)),
        np.zeros((most_stays, 2), dtype=np.int64),
        np.zeros((2 * most_labels, 8)),
        np.zeros((_MOST_FORKS, 11)),
    )


@inline
def set_stay(sheet: Sheet, index: int, hours: float, drive: float, first: int, after: int, ready: float) -> None:
    sheet.stays[index, HOURS], sheet.stays[index, DRIVE], sheet.stays[index, READY] = hours, drive, ready
    sheet.ranges[index, FIRST], sheet.ranges[index, AFTER] = first, after


@inline
def first_open(windows: Floats, first: int, after: int, time: float) -> int:
    """The first of these windows that has not closed by then, or `after`."""
    while first < after:
        middle = (first + after) >> 1
        if windows[middle, CLOSES] < time:
            first = middle + 1
        else:
            after = middle
    return first
