"""A channel for the methods of a week, which keeps what it is told and has the evaluator check each roster."""

from math import inf
from time import monotonic

from mdvrp_desktop.domain.diagnosis.locks import sort_out_locks
from mdvrp_desktop.domain.evaluator import evaluate
from mdvrp_desktop.solver.remainder import Remainder
from mdvrp_desktop.solver.week.encoding import WeekEncoding


class WeekRecorder:
    def __init__(self, problem, seconds=60.0):
        self.encoding = WeekEncoding(Remainder(problem, sort_out_locks(problem, problem.locks.cuts)[0]))
        self.problem, self.week, self.deadline = problem, self.encoding.instance, monotonic() + seconds
        self.evaluations, self.bound, self.total, self._best = [], -inf, inf, None

    def seconds_left(self):
        return self.deadline - monotonic()

    def incumbent(self):
        return self._best

    def report_phase(self, phase):
        assert phase

    def report_solution(self, roster):
        evaluation = evaluate(self.problem, self.encoding.plan(roster))
        assert evaluation.valid, evaluation.violations
        self.evaluations.append(evaluation)
        if evaluation.complete and evaluation.cost.total < self.total:
            self.total, self._best = evaluation.cost.total, roster

    def report_bound(self, cost):
        self.bound = max(self.bound, cost + self.week.offset)
