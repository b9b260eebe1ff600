"""Where a proof stands: the best solution known, which the search may improve at any time, and the bound reported."""

from math import inf

import numpy as np

from mdvrp_desktop.solver.channel import Channel
from mdvrp_desktop.solver.exact.model.cbc import GAP
from mdvrp_desktop.solver.instance import Floats, Instance, Solution

_IN_REACH = 0.04


class OutOfTimeError(Exception):
    pass


class Standing:
    def __init__(self, instance: Instance, channel: Channel) -> None:
        self.instance, self.channel = instance, channel
        self.best: Solution | None = None
        self.cutoff = _ceiling(instance)
        """Only cheaper solutions are of interest."""
        self._heard: Solution | None = None
        self._reported, self._patience = 0.0, -inf
        self.listen()

    def give_up_after(self, share: float) -> None:
        """Past this share of the time that is left, the work goes on only while a proof is in reach."""
        self._patience = (1 - share) * self.channel.seconds_left()

    def check_time(self) -> None:
        far = self.best is not None and self._reported < (1 - _IN_REACH) * self.cutoff
        if self.channel.seconds_left() <= 0 or (far and self.channel.seconds_left() < self._patience < inf):
            raise OutOfTimeError

    def listen(self) -> None:
        if (incumbent := self.channel.incumbent()) is not self._heard:
            self._heard = incumbent
            self._adopt(incumbent)

    def offer(self, solution: Solution | None) -> None:
        """It need not be complete or valid."""
        if solution is not None and self._adopt(solution):
            self.channel.report_solution(solution)

    def closes(self, bound: float) -> bool:
        return bound >= self.cutoff - GAP

    def report(self, bound: float) -> None:
        """A bound on the solutions below the cutoff."""
        if self.closes(bound):
            bound = inf if self.best is None else self.cutoff
        if bound > self._reported or self.closes(bound):
            self._reported = bound
            self.channel.report_bound(bound)

    def _adopt(self, solution: Solution | None) -> bool:
        if solution is None or solution.served != self.instance.jobs:
            return False
        if (cost := self.instance.cost(solution)) >= self.cutoff:
            return False
        self.best, self.cutoff = solution, cost
        return True


def _ceiling(instance: Instance) -> float:
    """More than any solution costs: each job has one leg into it, and at most one from it to a depot."""
    jobs = instance.jobs

    def most(table: Floats) -> float:
        return float(table.max(axis=1, where=np.isfinite(table), initial=0.0).sum())

    km = most(instance.km[:, :jobs].T) + most(instance.km[:jobs, jobs:])
    handling = most(np.hstack([instance.deliver_cost, instance.collect_cost]))
    return float(
        km * instance.cost_per_km.max(initial=0.0) + jobs * instance.fixed_cost.max(initial=0.0) + handling + 1
    )
