"""The compiled search for a week behind a small Python face."""

from collections.abc import Hashable
from itertools import pairwise
from random import Random

import numpy as np

from mdvrp_desktop.solver.week.instance import Duty, Roster, Run, Week, smallest_week
from mdvrp_desktop.solver.week.search.anneal import anneal
from mdvrp_desktop.solver.week.search.layout import Tuning
from mdvrp_desktop.solver.week.search.model import build_model, tuning_for
from mdvrp_desktop.solver.week.search.state import blank_best, blank_state, read_roster, write_roster

_FIRM_BELOW = 0.05
"""At this heat the search stops leaving jobs out on its way to other plans."""


class WeekEngine:
    blank = Roster()
    recombines = False

    def __init__(self, week: Week, seed: int, tuning: Tuning | None = None) -> None:
        self.instance = week
        self._model, windows = build_model(week, tuning or tuning_for(week))
        self._state = blank_state(week, self._model, windows, seed)
        self._best = blank_best(self._state)

    def restart(self, start: Roster) -> None:
        """Go on from a roster that may be partial or break limits, and forget the best one so far."""
        write_roster(self.instance, self._model, self._state, start)
        anneal(self._model, self._state, self._best, 0, 0.0)

    def run(self, iterations: int, heat: float, pool_reach: float = 0.0) -> None:
        """Heat is in typical legs' costs."""
        self._state.totals["firm"] = heat < _FIRM_BELOW
        anneal(self._model, self._state, self._best, iterations, heat * self._model.traits["leg_cost"])

    @property
    def best_rank(self) -> tuple[float, float]:
        """How much the best roster since the restart leaves out, and its cost, as the search reckons them."""
        return round(float(self._state.totals["best_missing"]), 6), float(self._state.totals["best_cost"])

    def best(self) -> Roster | None:
        return read_roster(self._model, self._best) if self.best_rank[0] < np.inf else None

    def features(self, roster: Roster) -> frozenset[Hashable]:
        features: set[Hashable] = {(job, ~depot) for job, depot, _ in roster.fetches}
        for duty in roster.duties:
            stops = [stop for depot, drops in duty.trips for stop in (~depot, *(drop.job for drop in drops))]
            features.update(pairwise([~(self.instance.depots + duty.fleet), *stops]))
        return frozenset(features)

    def crossed(self, base: Roster, donor: Roster, rng: Random) -> Roster:
        """The donor's trucks around a random job replace the base's that they overlap most. `restart` mends it."""
        near = self._model.neighbours[rng.randrange(self.instance.jobs)].tolist()
        rank = {job: place for place, job in enumerate(near)}
        nearest = sorted(donor.duties, key=lambda duty: min(rank.get(job, len(near)) for job in _jobs(duty)))
        duties = nearest[: rng.randint(1, max(1, len(nearest) // 2))]
        taken = {job for duty in duties for job in _jobs(duty)}
        rest = [(_without(duty, taken), len(_jobs(duty))) for duty in base.duties]
        rest.sort(key=lambda pair: -len(_jobs(pair[0])) / pair[1])
        room = max(len(base.duties), len(donor.duties)) - len(duties)
        duties += [duty for duty, _ in rest if duty.trips][:room]
        return Roster(tuple(duties), tuple(fetch for fetch in base.fetches if fetch.job not in taken))

    def recombined(self, channel: object, best: Roster | None, seconds: float) -> Roster | None:
        return None


def _jobs(duty: Duty) -> list[int]:
    return [drop.job for trip in duty.trips for drop in trip.drops]


def _without(duty: Duty, jobs: set[int]) -> Duty:
    trips = (Run(depot, tuple(drop for drop in drops if drop.job not in jobs)) for depot, drops in duty.trips)
    return Duty(duty.fleet, tuple(trip for trip in trips if trip.drops))


def warm_up() -> None:
    """Compile the search, or load it from the cache."""
    WeekEngine(smallest_week(), seed=0).restart(Roster())
