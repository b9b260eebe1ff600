"""The best solution that can be put together from a pool of tours. It proves nothing."""

from collections.abc import Iterable
from contextlib import suppress
from math import inf
from time import monotonic

import numpy as np

from mdvrp_desktop.solver.exact.model.cbc import GAP
from mdvrp_desktop.solver.exact.model.columns import Columns, collections, from_tours, joined, least
from mdvrp_desktop.solver.exact.model.integer import IntegerModel
from mdvrp_desktop.solver.exact.model.master import LinearError, Master
from mdvrp_desktop.solver.exact.model.rows import limit_rows
from mdvrp_desktop.solver.instance import Floats, Instance, Solution, Tour

_COLUMNS_A_ROUND = 300
_COLUMNS_KEPT = (300, 700, 1_500, 3_000)
"""CBC often improves on the start at once with few columns, and finds nothing in the time with many."""


def recombine(instance: Instance, tours: Iterable[Tour], start: Solution | None, seconds: float) -> Solution | None:
    """A complete, valid solution that is cheaper than `start`, if one is found in about `seconds`."""
    deadline = monotonic() + seconds
    own = from_tours(instance, start.tours if start else ())
    pool = joined([from_tours(instance, [*own.tours(), *tours]), collections(instance)])
    cutoff = instance.cost(start) - GAP if start and start.served == instance.jobs else inf
    if not len(pool):
        return None
    best = None
    with suppress(LinearError):
        value, reduced = _relax(instance, pool, len(own), deadline)
        reduced[: len(own)] = -inf  # with these, a few new tours are enough to improve on the start
        for count in (len(own) + count for count in _COLUMNS_KEPT):
            useful = int((reduced < cutoff - value).sum())
            if value >= cutoff or monotonic() > deadline:
                break
            model = IntegerModel(instance, pool[least(reduced, min(count, useful))], proving=False)
            solution, _ = model.cheapest(deadline - monotonic(), cutoff)
            if solution is not None and instance.cost(solution) < cutoff:
                best, cutoff = solution, instance.cost(solution) - GAP
            if useful <= count:
                break
    return best


def _relax(instance: Instance, pool: Columns, first: int, deadline: float) -> tuple[float, Floats]:
    """The value of the pool's linear relaxation and its reduced costs, starting from the first columns."""
    master = Master(instance, limit_rows(instance), pool[:first], penalty=100 * pool.cost.max() + 1)
    unused = np.arange(len(pool)) >= first
    while True:
        master.solve()
        reduced = master.prices().reduced(pool)
        wanted = np.flatnonzero(unused & (reduced < -GAP))
        if not len(wanted) or monotonic() > deadline:
            return master.value, reduced
        wanted = wanted[least(reduced[wanted], _COLUMNS_A_ROUND)]
        unused[wanted] = False
        master.add_columns(pool[wanted])
