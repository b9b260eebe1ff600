"""What a tree works with. The defaults need no numba; where it is loaded anyway, there are faster ones."""

from collections.abc import Callable
from typing import NamedTuple

from mdvrp_desktop.solver.exact.cuts.knapsack import HullCut, hull_cut
from mdvrp_desktop.solver.exact.model.linear import CbcLinear, Linear


class Tools(NamedTuple):
    linear: Callable[[], Linear] = CbcLinear
    hull_cut: HullCut = hull_cut
    trials: int = 8
    """How many candidates for a branch are tried out, at the most."""
