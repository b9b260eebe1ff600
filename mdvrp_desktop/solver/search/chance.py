"""Random numbers from a state of the search's own (xorshift64*), so that a seed repeats on every platform."""

import numpy as np

from mdvrp_desktop.solver.compiled import inline
from mdvrp_desktop.solver.search.layout import Record


@inline
def uniform(totals: Record) -> float:
    bits = totals.random
    bits ^= bits >> np.uint64(12)
    bits ^= bits << np.uint64(25)
    bits ^= bits >> np.uint64(27)
    totals.random = bits
    return float(np.int64((bits * np.uint64(0x2545F4914F6CDD1D)) >> np.uint64(11))) * 2.0**-53


@inline
def below(totals: Record, limit: int) -> int:
    return int(uniform(totals) * limit)
