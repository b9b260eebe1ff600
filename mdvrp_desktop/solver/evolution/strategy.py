"""The course of one search.

With few iterations for its size, a problem gets one long anneal. With more, short anneals found a population, whose
children are annealed in turn while it shrinks. At times CBC picks the best plan out of all the routes seen.
"""

from random import Random
from typing import NamedTuple

from mdvrp_desktop.solver.channel import SearchChannel
from mdvrp_desktop.solver.evolution.budget import Budget
from mdvrp_desktop.solver.evolution.population import Member, Population, Rank, member
from mdvrp_desktop.solver.instance import Instance, Solution
from mdvrp_desktop.solver.search.engine import Engine

_PROBE_ITERATIONS = 3000
_CHUNK = 500
_STAGES = 12
_ANY_SIZE = 1000
_TOURS_SHARED = 6000
_LARGEST_RECOMBINED = 500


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


SCARCE = Schedule(hot=0.6, warm=0.25, cold=0.06, crowding=0.04, fewest=3, founding_share=0.4)
"""Under tight stock, an anneal needs long to settle on plans that keep it."""


def search(
    instance: Instance, channel: SearchChannel, seed: int, iterations: int | None, start: Solution | None
) -> None:
    channel.report_phase("Searching for cheaper plans")
    schedule = SCARCE if instance.demand.size else Schedule()
    Strategy(Engine(instance, seed), channel, Budget(channel, iterations), schedule, Random(seed)).run(start)


class Strategy:
    def __init__(self, engine: Engine, channel: SearchChannel, budget: Budget, schedule: Schedule, rng: Random) -> None:
        self._engine, self._channel, self._budget, self._schedule = engine, channel, budget, schedule
        self._instance = engine.instance
        self._population = Population(engine.instance, rng)
        self._reported: Rank = (engine.instance.jobs + 1, 0.0)
        self._report_due = float("inf")
        self._recombines = budget.timed and engine.instance.jobs <= _LARGEST_RECOMBINED

    def run(self, start: Solution | None) -> None:
        schedule, budget = self._schedule, self._budget
        heat = schedule.hot if start is None else schedule.warm / 2
        self._engine.restart(start or Solution())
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
                self._engine.restart(Solution())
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
            self._engine.restart(start or population.cross())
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
            self._population.admit(member(self._engine.best_rank, best), size, niche)

    def _report(self) -> None:
        """Each report is checked and drawn, so the larger the problem, the longer the pause after one."""
        if self._engine.best_rank < self._reported and (best := self._engine.best()):
            self._reported = self._engine.best_rank
            self._channel.report_solution(best)
            self._report_due = self._channel.seconds_left() - 0.3 - self._instance.jobs / 1500

    def _best_known(self) -> Solution | None:
        """Another search's plan may be better than any of this one."""
        own: Member | None = self._population.members[0] if self._population.members else None
        shared = self._channel.incumbent()
        if shared is not None and (own is None or (0, self._instance.cost(shared) + 1e-6) < own.rank):
            return shared
        return own.solution if own else None

    def _recombined(self) -> Solution | None:
        if not self._recombines:
            return None
        from mdvrp_desktop.solver.exact.partition import recombine  # loads CBC

        self._channel.report_tours(self._engine.take_pool(_TOURS_SHARED))
        seconds = self._schedule.recombining_share * self._budget.seconds
        better = recombine(self._instance, self._channel.pool(), self._best_known(), seconds)
        if better is not None:
            self._channel.report_solution(better)
        return better
