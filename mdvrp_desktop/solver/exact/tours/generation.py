"""Columns from labelling, for problems with too many tours to list."""

from collections.abc import Callable
from math import inf

import numpy as np

from mdvrp_desktop.solver.exact.model.columns import Columns, collections, driven, joined, least
from mdvrp_desktop.solver.exact.model.rows import Prices
from mdvrp_desktop.solver.exact.tours import labelling
from mdvrp_desktop.solver.exact.tours.enumeration import Enumerator, Sieve, TooManyError
from mdvrp_desktop.solver.exact.tours.labelling import LEVEL, PLACE, REDUCED, Effort
from mdvrp_desktop.solver.exact.tours.levels import levels
from mdvrp_desktop.solver.exact.tours.network import Network, advanced, networks
from mdvrp_desktop.solver.exact.tours.pricing import NEGATIVE, Pool, Priced
from mdvrp_desktop.solver.instance import Floats, Instance

_MAX_LABELS = 400_000
_QUICK = Effort(thorough=False, width=2, rivals=6)
_LABELS_A_ROUND = 300_000
"""A thorough round that makes more than this narrows the next ones."""
_NARROWEST, _WIDEST = 32, 128
_MAX_STEPS, _MAX_LAYER_STEPS = 3_000_000, 400_000


class Generator:
    def __init__(self, instance: Instance, check_time: Callable[[], None]) -> None:
        self._instance, self._check_time = instance, check_time
        self._networks = networks(instance)
        self._collections = collections(instance)
        self._levels, self._fine_levels = levels(instance, per_stop=10), levels(instance, per_stop=60)
        self._near = labelling.nearest_neighbours(instance.km[: instance.jobs, : instance.jobs])
        self._labels = labelling.new_labels(_MAX_LABELS, self._levels.limit.max(), instance.jobs)
        self._failed_gap = inf
        self._width = _WIDEST

    def price(self, prices: Prices, thorough: bool) -> Priced:
        instance = self._instance
        # [proven or seen, fleet, level]: the least reduced cost of a tour
        lowest = np.zeros((2, instance.fleets, self._levels.limit.max() + 1))
        reduced = prices.reduced(self._collections)
        found = [self._collections[reduced < NEGATIVE]]
        for network in self._networks:
            self._check_time()
            found += self._label(network, prices, thorough, lowest[:, network.fleet])
        by_job = np.zeros(instance.jobs)
        np.minimum.at(by_job, self._collections.paths[:, 0], reduced)
        bound, estimate = (prices.value + by_job.sum() + self._most_saved(table) for table in lowest)
        columns = joined(found)
        return Priced(columns[least(prices.reduced(columns), 30 + instance.jobs)], bound, estimate)

    def pool(self, prices: Prices, gap: float) -> Pool | None:
        if gap > 0.75 * self._failed_gap:
            return None
        enumerator = Enumerator(self._instance, _MAX_STEPS, _MAX_LAYER_STEPS)
        taken, limits = self._fine_levels
        found = [self._collections]
        try:
            for network in self._networks:
                self._check_time()
                legs = prices.legs(self._instance, network)
                completion = labelling.completion_bounds(legs.T.copy(), taken, limits[network.fleet])
                found.append(enumerator.tours(network, Sieve(legs, taken, completion, gap)))
        except TooManyError:
            self._failed_gap = gap
            return None
        return Pool(joined(found))

    def _most_saved(self, lowest: Floats) -> float:
        """A bound on the reduced costs of a solution's tours together: by its trucks, or by the levels it takes."""
        by_trucks = self._instance.count @ lowest.min(axis=1)
        per_level = (lowest[:, 1:] / np.arange(1, lowest.shape[1])).min(initial=0.0)
        return float(max(by_trucks, per_level * self._levels.taken[:-1].sum()))

    def _label(self, network: Network, prices: Prices, thorough: bool, lowest: Floats) -> list[Columns]:
        """The best tours of one network. Lowers `lowest` to what is proven of them, and to what was seen."""
        instance, (values, links, _), taken = self._instance, self._labels, self._levels.taken
        into = prices.legs(instance, network).T.copy()
        completion = labelling.completion_bounds(into, taken, self._levels.limit[network.fleet])
        values[0], links[0] = (*network.start, 0.0), (instance.jobs, 0, 0, 0, 0)
        effort = Effort(True, self._width, rivals=20 + self._width // 2) if thorough else _QUICK
        count, whole = labelling.make_labels(network, into, taken, completion, self._near, effort, self._labels)
        if thorough and count * len(self._networks) > _LABELS_A_ROUND:
            self._width = max(_NARROWEST, self._width // 2)
        reduced = values[1:count, REDUCED] + into[-1, links[1:count, PLACE]]
        ends = 1 + np.flatnonzero(reduced < 0)
        ends = ends[advanced(network, values[ends, :REDUCED], links[ends, PLACE], np.full(len(ends), -1))[1]]
        for table in lowest if whole else lowest[1:]:
            np.minimum.at(table, links[ends, LEVEL], reduced[ends - 1])
        if not whole:
            left = np.arange(len(completion))[:, None] - taken[:-1]
            relaxed = into[:-1, -1] + completion[np.maximum(left, 0), np.arange(instance.jobs)]
            proven = lowest[0, : len(completion)]
            np.minimum(proven, relaxed.min(axis=1, where=left >= 0, initial=0.0), out=proven)
        ends = ends[reduced[ends - 1] < NEGATIVE]
        if not len(ends):
            return []
        ends = ends[np.argsort(reduced[ends - 1])]
        ends = ends[np.unique(links[ends, PLACE], return_index=True)[1]]  # one for each last stop, for variety
        ends = ends[least(reduced[ends - 1], 10 + 2 * instance.jobs // len(self._networks))]
        return [driven(instance, labelling.paths_to(self._labels, ends), network.fleet, network.depot)]
