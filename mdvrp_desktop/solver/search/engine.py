"""The compiled search behind a small Python face."""

from collections.abc import Hashable
from random import Random

import numpy as np

from mdvrp_desktop.solver.channel import SearchChannel
from mdvrp_desktop.solver.instance import Instance, Solution, Tour, smallest_instance
from mdvrp_desktop.solver.search import crossing
from mdvrp_desktop.solver.search.anneal import anneal
from mdvrp_desktop.solver.search.layout import COLLECTED, LIMITS, Tuning
from mdvrp_desktop.solver.search.model import build_model, tuning_for
from mdvrp_desktop.solver.search.state import blank_archive, blank_state, clear_routes

_TOURS_SHARED = 6000
_LARGEST_RECOMBINED = 500
_NO_ROWS = np.zeros((0, 3), np.int64)
_STARTING_PENALTIES = (2.0, 100.0)
"""What the search has learnt of a route's penalties carries over a restart, within these multiples of their base."""


class Engine:
    blank = Solution()

    def __init__(self, instance: Instance, seed: int, tuning: Tuning | None = None) -> None:
        self.instance, self.recombines = instance, instance.jobs <= _LARGEST_RECOMBINED
        self._model = build_model(instance, tuning or tuning_for(instance))
        self._state = blank_state(instance, self._model, seed)
        self._archive = blank_archive(instance, self._model, self._state)

    def restart(self, start: Solution) -> None:
        """Go on from a solution that may be partial or break limits, and forget the best one so far."""
        state, base = self._state, self._archive.base_penalties
        clear_routes(self.instance, state)
        state.totals["best_cost"], state.totals["best_unserved"] = np.inf, self.instance.jobs + 1
        state.penalties[:] = np.clip(state.penalties, *(times * base[:LIMITS] for times in _STARTING_PENALTIES))
        state.stock["penalty"] = np.maximum(state.stock["penalty"], base[LIMITS:]) if start.tours else base[LIMITS:]
        start = self._allowed_part(start)
        jobs = [job for tour in start.tours for job in tour.jobs]
        state.sequence[: len(jobs)] = jobs
        tours = np.array([(tour.fleet, tour.depot, len(tour.jobs)) for tour in start.tours], np.int64).reshape(-1, 3)
        collections = np.array(start.collections, np.int64).reshape(-1, 2)
        anneal(self._model, state, self._archive, tours, collections, 0, 0.0)

    def run(self, iterations: int, heat: float, pool_reach: float = 0.0) -> None:
        """Heat and reach are in typical legs' costs. Routes are pooled from solutions within reach of the best."""
        leg_cost = self._model.traits["leg_cost"]
        self._archive.pool_totals["reach"] = pool_reach * leg_cost
        anneal(self._model, self._state, self._archive, _NO_ROWS, _NO_ROWS, iterations, heat * leg_cost)

    @property
    def best_rank(self) -> tuple[int, float]:
        """The jobs left out and the cost of the best solution since the restart, as the search reckons them."""
        return int(self._state.totals["best_unserved"]), float(self._state.totals["best_cost"])

    def best(self) -> Solution | None:
        if self.best_rank[0] > self.instance.jobs:
            return None
        jobs, visits, routes = self.instance.jobs, self._archive.best_visits, self._archive.best_routes
        following, tours = visits["next"].tolist(), []
        for index in np.flatnonzero(routes["size"]).tolist():
            stops = [following[jobs + index]]
            while following[stops[-1]] < jobs:
                stops.append(following[stops[-1]])
            tours.append(Tour(int(routes["fleet"][index]), int(routes["depot"][index]), tuple(stops)))
        collected = np.flatnonzero(visits["route"][:jobs] == COLLECTED)
        return Solution(tuple(tours), tuple((int(job), int(visits["depot"][job])) for job in collected))

    def features(self, solution: Solution) -> frozenset[Hashable]:
        return crossing.legs(solution)

    def crossed(self, base: Solution, donor: Solution, rng: Random) -> Solution:
        return crossing.crossed(self.instance, base, donor, rng)

    def recombined(self, channel: SearchChannel, best: Solution | None, seconds: float) -> Solution | None:
        """A better one out of the tours that all the searches have pooled."""
        from mdvrp_desktop.solver.exact.partition import recombine  # loads CBC

        channel.report_tours(self.take_pool(_TOURS_SHARED))
        return recombine(self.instance, channel.pool(), best, seconds)

    def take_pool(self, most: int) -> list[tuple[float, Tour]]:
        """Empty the pool. Returns the routes of the best solutions, each with the cost of its best solution."""
        pool, stops = self._archive.pool, self._archive.pool_stops
        used = np.flatnonzero(pool["size"])
        chosen = pool[used[np.argsort(pool["score"][used], kind="stable")[:most]]]
        pool["size"][used] = 0
        self._archive.pool_totals["entries"] = self._archive.pool_totals["stops"] = 0
        return [
            (score, Tour(fleet, depot, tuple(stops[first : first + size].tolist())))
            for score, fleet, depot, first, size in chosen[["score", "fleet", "depot", "first", "size"]].tolist()
        ]

    def _allowed_part(self, start: Solution) -> Solution:
        """Without what no penalty expresses: forbidden trucks and depots."""
        instance, choosy = self.instance, self._model.jobs["choosy"] > 0
        collections = [pair for pair in start.collections if np.isfinite(instance.collect_cost[pair])]
        tours = []
        for fleet, depot, jobs in start.tours:
            allowed = np.isfinite(instance.deliver_cost[:, depot]) & (~choosy | instance.fleet_allowed[:, fleet])
            if kept := tuple(job for job in jobs if allowed[job]):
                tours.append(Tour(fleet, depot, kept))
        return Solution(tuple(tours), tuple(collections))


def warm_up() -> None:
    """Compile the search, or load it from the cache."""
    Engine(smallest_instance(), seed=0).restart(Solution())
