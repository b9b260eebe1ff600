"""A huge number that is typed for “no road” would be driven, and paid for."""

import numpy as np

from mdvrp_desktop.domain.travel import Matrix

_BEYOND_ANY_ROAD = {"km": 9_999.0, "h": 160.0}
_LEAST_NINES = {"km": 999.0, "h": 99.0}
_GAP, _GAP_BELOW_NINES = 20, 3
_MOST_KINDS = 4


def least_stand_in(values: Matrix, unit: str) -> float | None:
    """The smallest of the numbers that stand far above all the real legs; None if there are none."""
    found, top = None, _largest_below(values, np.inf)
    for _ in range(_MOST_KINDS):
        is_nines = top >= _LEAST_NINES[unit] and set(f"{top:.12g}") <= set("9.")
        if not (is_nines or top >= _BEYOND_ANY_ROAD[unit]):
            break
        below = _largest_below(values, top)
        stands_apart = top >= below * (_GAP_BELOW_NINES if is_nines else _GAP) and (below or is_nines)
        if stands_apart or (is_nines and top >= _BEYOND_ANY_ROAD[unit]):
            found = top
        top = below
    return found


def _largest_below(values: Matrix, limit: float) -> float:
    return float(values.max(initial=0.0, where=values < limit))
