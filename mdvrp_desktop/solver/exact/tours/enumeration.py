"""Every tour worth having, by a dynamic programme over sets of jobs that is vectorised a layer at a time.

A path is dropped only for one that has the same jobs and last stop, and is no worse in km or in any resource. So for
each feasible set the cheapest feasible order survives, although it need not be the shortest, and although its
subsets need not be feasible.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mdvrp_desktop.solver.exact.model.columns import Columns, Paths, driven, joined
from mdvrp_desktop.solver.exact.tours.network import BUSY, KM, SPACE, Network, advanced
from mdvrp_desktop.solver.instance import SLACK, Flags, Floats, Instance, Ints

_CELLS_AT_ONCE = 500_000
_RIVALS = 12  # how many shorter paths each is compared with; a dominated one that stays does no harm


class TooManyError(Exception):
    """The enumeration has used up its budget."""


class Sieve(NamedTuple):
    """Keeps the tours whose reduced cost is at most `gap`."""

    legs: Floats
    """[place, place]: reduced costs."""
    levels: Ints
    """[place]: the levels that a visit takes."""
    completion: Floats
    """[levels left, place]: no way home from the place has a lower reduced cost."""
    gap: float


class _Layer(NamedTuple):
    """Paths with the same number of stops."""

    paths: Paths
    last: Ints
    members: NDArray[np.uint64]
    """[path, word]: the jobs as bits."""
    resources: Floats
    """KM is always counted here, since it is the cost."""
    reduced: Floats
    level: Ints

    def only(self, which: Ints | Flags) -> "_Layer":
        return _Layer._make(field[which] for field in self)


class Enumerator:
    """The budgets count the steps from a path to a longer one: over all networks, and in any one layer."""

    def __init__(self, instance: Instance, steps: int, layer_steps: int) -> None:
        self._instance = instance
        self._steps_left = steps
        self._layer_steps = layer_steps

    def tours(self, network: Network, sieve: Sieve | None = None) -> Columns:
        home = self._instance.jobs
        layer = _Layer(
            np.zeros((1, 0), dtype=np.int16),
            np.array([home]),
            np.zeros((1, home // 64 + 1), dtype=np.uint64),
            network.start[None, :],
            np.zeros(1),
            np.zeros(1, dtype=np.int64),
        )
        found = [driven(self._instance, np.zeros((0, 1), dtype=np.int16), network.fleet, network.depot)]
        while len(layer.last):
            layer = _extended(network, sieve, layer, *self._steps(network, sieve, layer))
            layer = layer.only(_undominated(network, layer))
            layer = layer.only(self._in_stock(network.depot, layer.paths))
            if len(paths := _closed(network, sieve, layer)):
                found.append(driven(self._instance, paths, network.fleet, network.depot))
        return joined(found)

    def _steps(self, network: Network, sieve: Sieve | None, layer: _Layer) -> tuple[Ints, Ints]:
        """Pairs of a path and a next job."""
        steps, count = [], 0
        size = max(1, _CELLS_AT_ONCE // len(network.km))
        for first in range(0, len(layer.last), size):
            paths, jobs = _open_steps(network, sieve, layer.only(np.arange(first, min(first + size, len(layer.last)))))
            steps.append((paths + first, jobs))
            count += len(jobs)
            if count > min(self._steps_left, self._layer_steps):
                raise TooManyError
        self._steps_left -= count
        return np.concatenate([paths for paths, _ in steps]), np.concatenate([jobs for _, jobs in steps])

    def _in_stock(self, depot: int, paths: Paths) -> Flags:
        demand, stock = self._instance.demand, self._instance.stock[depot] + SLACK
        most = np.sort(demand, axis=0)[-paths.shape[1] :].sum(axis=0)
        enough = np.ones(len(paths), dtype=np.bool_)
        for product in np.flatnonzero(most > stock):
            enough &= demand[:, product][paths].sum(axis=1) <= stock[product]
        return enough


def _open_steps(network: Network, sieve: Sieve | None, layer: _Layer) -> tuple[Ints, Ints]:
    allowed = layer.resources[:, SPACE, None] + network.space <= network.capacity
    allowed[:, -1] = False
    np.put_along_axis(allowed, layer.paths, False, axis=1)
    paths, jobs = np.nonzero(allowed)
    if sieve is not None:
        left = len(sieve.completion) - 1 - layer.level[paths] - sieve.levels[jobs]
        hope = layer.reduced[paths] + sieve.legs[layer.last[paths], jobs] + sieve.completion[np.maximum(left, 0), jobs]
        promising = (left >= 0) & (hope <= sieve.gap)
        paths, jobs = paths[promising], jobs[promising]
    feasible = advanced(network, layer.resources[paths], layer.last[paths], jobs)[1]
    return paths[feasible], jobs[feasible]


def _extended(network: Network, sieve: Sieve | None, layer: _Layer, paths: Ints, jobs: Ints) -> _Layer:
    parents = layer.only(paths)
    parents.members[np.arange(len(jobs)), jobs // 64] |= np.uint64(1) << (jobs % 64).astype(np.uint64)
    return _Layer(
        np.column_stack([parents.paths, jobs.astype(np.int16)]),
        jobs,
        parents.members,
        advanced(network, parents.resources, parents.last, jobs)[0],
        parents.reduced + sieve.legs[parents.last, jobs] if sieve else parents.reduced,
        parents.level + sieve.levels[jobs] if sieve else parents.level,
    )


def _grouped(keys: list[NDArray[np.generic]], km: Floats) -> tuple[Ints, Flags]:
    """An order by the keys and then by km, and where in it each group begins."""
    order = np.lexsort([km, *keys])
    begins = np.arange(len(order)) == 0
    for key in keys:
        begins[1:] |= key[order[1:]] != key[order[:-1]]
    return order, begins


def _undominated(network: Network, layer: _Layer) -> Ints:
    order, begins = _grouped([layer.last.astype(np.int16), *layer.members.T], layer.resources[:, KM])
    if not network.timed and not network.flexible:
        return order[begins]
    times, group = layer.resources[order, BUSY:], np.cumsum(begins)
    kept, rest = [], np.arange(len(order))
    for _ in range(_RIVALS):
        leads = np.diff(group[rest], prepend=0) > 0
        kept.append(rest[leads])
        leaders = rest[leads][np.cumsum(leads) - 1]
        rest = rest[(times[rest] < times[leaders]).any(axis=1)]
        if not len(rest):
            break
    return np.asarray(order[np.concatenate([*kept, rest])])


def _closed(network: Network, sieve: Sieve | None, layer: _Layer) -> Paths:
    """The shortest feasible tour of each set."""
    resources, feasible = advanced(network, layer.resources, layer.last, np.full_like(layer.last, -1))
    if sieve is not None:
        feasible &= layer.reduced + sieve.legs[layer.last, -1] <= sieve.gap
    order, begins = _grouped([*layer.members[feasible].T], resources[feasible, KM])
    return layer.paths[feasible][order[begins]]
