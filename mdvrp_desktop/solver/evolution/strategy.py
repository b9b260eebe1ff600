"""The course of one search.

With few iterations for its size, a problem gets one long anneal. With more, short anneals found a population, whose
children are annealed in turn while it shrinks. At times CBC picks the best plan out of all the routes seen.
"""

from collections.abc import Hashable
from math import inf
from random import Random
from typing import Any, Generic, NamedTuple, Protocol

from mdvrp_desktop.language import for_tr
from mdvrp_desktop.solver.channel import Reporter
from mdvrp_desktop.solver.evolution.budget import Budget
from mdvrp_desktop.solver.evolution.population import Member, Population, Rank, S

_PROBE_ITERATIONS = 3000
_CHUNK = 500
_STAGES = 12
_ANY_SIZE = 1000


class Schedule(NamedTuple):
    """Heats are temperatures in typical legs' costs; shares are of the whole budget."""

    hot: float = 1.0
    warm: float = 0.4
    """Where a child, or an earlier plan, starts."""
    cold: float = 0.04
    crowding: float = 0.4
    """Members for each jobs² iterations."""
    fewest: int = 4
    most: int = 40
    founding_share: float = 0.2
    children_each: float = 8.0
    niche: float = 0.2
    pool_reach: float = 3.0
    recombinations: int = 2
    recombining_share: float = 0.04
    polishing_share: float = 0.03


SCARCE = Schedule(hot=0.6, warm=0.25, cold=0.06, crowding=0.04, fewest=3, founding_share=0.4, children_each=6.0)
"""Under tight stock, an anneal needs long to settle on plans that keep it."""
WEEK = Schedule(hot=0.3, warm=0.18, cold=0.055, crowding=0.2, fewest=3, founding_share=0.3)
"""A week's iterations are slow, and its legs long."""
UNTIMED_WEEK = WEEK._replace(hot=0.6, warm=0.4, cold=0.1, crowding=0.5)


class Engine(Protocol[S]):
    """A compiled search, for single trips or for a week."""

    @property
    def instance(self) -> Any: ...
    @property
    def blank(self) -> S: ...
    @property
    def recombines(self) -> bool: ...
    @property
    def best_rank(self) -> Rank: ...
    def restart(self, start: S) -> None: ...
    def run(self, iterations: int, heat: float, pool_reach: float) -> None: ...
    def best(self) -> S | None: ...
    def features(self, solution: S) -> frozenset[Hashable]: ...
    def crossed(self, base: S, donor: S, rng: Random) -> S: ...
    def recombined(self, channel: Any, best: S | None, seconds: float) -> S | None: ...


def search(
    engine: Engine[S], schedule: Schedule, channel: Reporter[S], seed: int, iterations: int | None, start: S | None
) -> None:
    channel.report_phase(for_tr("Searching for cheaper plans"))
    Strategy(engine, channel, Budget(channel, iterations), schedule, Random(seed)).run(start)


class Strategy(Generic[S]):
    def __init__(
        self, engine: Engine[S], channel: Reporter[S], budget: Budget, schedule: Schedule, rng: Random
    ) -> None:
        self._engine, self._channel, self._budget, self._schedule = engine, channel, budget, schedule
        self._instance, self._rng = engine.instance, rng
        self._population = Population[S]()
        self._reported: Rank = (engine.instance.jobs + 1, 0.0)
        self._report_due = inf
        self._recombines = budget.timed and engine.recombines

    def run(self, start: S | None) -> None:
        schedule, budget = self._schedule, self._budget
        heat = schedule.hot if start is None else schedule.warm / 2
        self._engine.restart(start or self._engine.blank)
        self._report()
        for _ in range(_PROBE_ITERATIONS // _CHUNK):
            self._run(_CHUNK, heat)
        size = int(min(schedule.most, schedule.crowding * budget.expected_iterations / self._instance.jobs**2))
        if size < schedule.fewest:
            self._anneal_until(1 - schedule.polishing_share - self._recombines * schedule.recombining_share, heat)
            start = self._recombined()
        else:
            self._found(size, heat)
            self._breed(size)
            start = None
        if best := start or self._best_known():
            self._engine.restart(best)
        self._schedule = schedule._replace(cold=schedule.cold / 10)
        self._anneal_until(1.0, schedule.cold)

    def _found(self, size: int, first_heat: float) -> None:
        schedule = self._schedule
        for number in range(size):
            if number:
                self._engine.restart(self._engine.blank)
            self._anneal_until(schedule.founding_share * (number + 1) / size, schedule.hot if number else first_heat)
            while not self._population.members and self._budget.used < 1:  # no limit may be broken in at least one
                self._run(_CHUNK, schedule.warm)
                self._finish_round()

    def _breed(self, size: int) -> None:
        schedule, budget, population = self._schedule, self._budget, self._population
        first, last = budget.used, 1 - schedule.polishing_share
        child_share, recombined = (last - first) / (size * schedule.children_each), 0
        while budget.used < last:
            progress = (budget.used - first) / (last - first)
            start = None
            if progress * (schedule.recombinations + 0.3) >= recombined + 1:
                recombined += 1
                start = self._recombined() or self._best_known()
            self._engine.restart(start or self._engine.crossed(*population.parents(self._rng), self._rng))
            kept = max(2, round(size * (1 - progress)))
            self._anneal_until(
                min(last, budget.used + child_share), schedule.warm, kept, schedule.niche * (1 - progress)
            )

    def _anneal_until(self, end: float, heat: float, size: int = _ANY_SIZE, niche: float = 0.0) -> None:
        """Cool from `heat` until the share `end` of the budget is used, and offer the result to the population."""
        budget, cold = self._budget, self._schedule.cold
        first = budget.used
        chunk = int(min(4 * _CHUNK, max(50, (end - first) * budget.expected_iterations / _STAGES)))
        while (used := budget.used) < end:
            progress = (used - first) / (end - first)
            self._run(chunk, heat * (cold / heat) ** progress, pooling=self._recombines and progress > 0.3)
        self._finish_round(size, niche)

    def _run(self, iterations: int, heat: float, pooling: bool = False) -> None:
        self._engine.run(self._budget.take(iterations), heat, self._schedule.pool_reach if pooling else 0.0)
        if self._channel.seconds_left() <= self._report_due:
            self._report()

    def _finish_round(self, size: int = _ANY_SIZE, niche: float = 0.0) -> None:
        self._report()
        if best := self._engine.best():
            self._population.admit(Member(self._engine.best_rank, best, self._engine.features(best)), size, niche)

    def _report(self) -> None:
        """Each report is checked and drawn, so the larger the problem, the longer the pause after one."""
        if self._engine.best_rank < self._reported and (best := self._engine.best()):
            self._reported = self._engine.best_rank
            self._channel.report_solution(best)
            self._report_due = self._channel.seconds_left() - 0.3 - self._instance.jobs / 1500

    def _best_known(self) -> S | None:
        """Another search's plan may be better than any of this one."""
        own = self._population.members[0] if self._population.members else None
        shared = self._channel.incumbent()
        if shared is not None and (own is None or (0, self._instance.cost(shared) + 1e-6) < own.rank):
            return shared
        return own.solution if own else None

    def _recombined(self) -> S | None:
        if not self._recombines:
            return None
        seconds = self._schedule.recombining_share * self._budget.seconds
        better = self._engine.recombined(self._channel, self._best_known(), seconds)
        if better is not None:
            self._channel.report_solution(better)
        return better
