"""A channel that keeps what it is told."""

from math import inf
from time import monotonic

import pytest

from mdvrp_desktop.domain.cutting import full_loads
from mdvrp_desktop.domain.diagnosis.locks import sort_out_locks
from mdvrp_desktop.domain.evaluator import evaluate
from mdvrp_desktop.domain.result import PROOF_TOLERANCE
from mdvrp_desktop.solver.encoding import Encoding
from mdvrp_desktop.solver.remainder import Remainder


class Recorder:
    def __init__(self, problem, seconds=60.0, start=None):
        self.encoding = Encoding(Remainder(problem, sort_out_locks(problem, full_loads(problem))[0]))
        self.instance = self.encoding.instance
        self.deadline = monotonic() + seconds
        self.solutions = [] if start is None else [start]
        self.bounds = []

    def seconds_left(self):
        return self.deadline - monotonic()

    def incumbent(self):
        complete = [solution for solution in self.solutions if solution.served == self.instance.jobs]
        return min(complete, key=self.instance.cost, default=None)

    def pool(self):
        return []

    def report_phase(self, phase):
        assert phase

    def report_solution(self, solution):
        assert self.instance.cost(solution) < inf
        self.solutions.append(solution)

    def report_bound(self, cost):
        self.bounds.append(cost + self.instance.offset)

    @property
    def bound(self):
        """The best bound, as a plan's total."""
        return max(self.bounds, default=-inf)

    @property
    def total(self):
        best = self.incumbent()
        return inf if best is None else self.instance.cost(best) + self.instance.offset


def assert_proves(method, problem, optimum, start=None):
    """The method ends with the optimum, or infinity, as both its plan and its bound, and no bound was ever above."""
    channel = Recorder(problem, start=start)
    method(channel.instance, channel)
    assert channel.total == pytest.approx(optimum, abs=PROOF_TOLERANCE)
    assert channel.bound == pytest.approx(optimum, abs=PROOF_TOLERANCE)
    if optimum < inf:
        evaluation = evaluate(problem, channel.encoding.plan(channel.incumbent()))
        assert evaluation.valid
        assert evaluation.complete
        assert evaluation.cost.total == pytest.approx(optimum, abs=PROOF_TOLERANCE)
