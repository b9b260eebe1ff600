"""The best solution that can be put together from a pool of tours. It proves nothing."""

from collections.abc import Iterable
from math import inf
from time import monotonic

import numpy as np

from mdvrp_desktop.solver.exact.columns import collections, from_tours, joined, least
from mdvrp_desktop.solver.exact.integer import IntegerModel
from mdvrp_desktop.solver.exact.master import Master
from mdvrp_desktop.solver.exact.rows import limit_rows
from mdvrp_desktop.solver.instance import Instance, Solution, Tour


def recombine(instance: Instance, tours: Iterable[Tour], start: Solution | None, seconds: float) -> Solution | None:
    """A complete, valid solution that is cheaper than `start`, if one is found in about `seconds`."""
    deadline = monotonic() + seconds
    pool = joined([from_tours(instance, [*(start.tours if start else ()), *tours]), collections(instance)])
    if not len(pool):
        return None
    cutoff = instance.cost(start) if start and start.served == instance.jobs else inf
    master = Master(instance, limit_rows(instance), pool[: instance.jobs], 100 * pool.cost.max() + 1)
    while True:
        master.solve()
        reduced = master.rows.prices(master.duals).reduced(pool)
        if reduced.min() > -1e-4 or monotonic() > deadline:
            break
        master.add_columns(pool[least(reduced, min(300, np.count_nonzero(reduced < -1e-4)))])
    kept = pool[least(reduced, min(3000, np.count_nonzero(reduced < cutoff - master.value)))]
    solution = IntegerModel(instance, kept).cheapest(deadline - monotonic(), cutoff - 0.005)[0] if len(kept) else None
    return solution if solution and instance.cost(solution) < cutoff else None
