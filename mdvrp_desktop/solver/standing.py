"""The best plan and the best bound of a run, and what may honestly be said of them."""

import logging
from math import inf
from typing import Any

from mdvrp_desktop.domain.diagnosis import Diagnosis, explain_unserved
from mdvrp_desktop.domain.evaluation import Evaluation
from mdvrp_desktop.domain.evaluator import evaluate
from mdvrp_desktop.domain.result import PROOF_TOLERANCE, Result, Status
from mdvrp_desktop.solver.encoding import Encoding
from mdvrp_desktop.solver.instance import Solution
from mdvrp_desktop.solver.week.encoding import WeekEncoding
from mdvrp_desktop.solver.week.instance import Roster

_log = logging.getLogger(__name__)
_LEAST_GAIN = 1e-6


class Standing:
    def __init__(self, encoding: Encoding | WeekEncoding, diagnosis: Diagnosis) -> None:
        self._encoding, self._diagnosis = encoding, diagnosis
        blank: Any = Solution() if isinstance(encoding, Encoding) else Roster()
        self.solution = blank
        self._plan = encoding.plan(self.solution)
        self._evaluation = evaluate(encoding.problem, self._plan)
        self._bound = -inf

    def offer(self, solution: Any) -> bool:
        """Keep the solution if the evaluator passes it and it serves more, or as much for less."""
        plan = self._encoding.plan(solution)
        evaluation = evaluate(self._encoding.problem, plan)
        if not evaluation.valid:
            _log.warning("The evaluator refused a plan: %s", evaluation.violations[0].message)
            return False
        if not self._improves(evaluation):
            return False
        self.solution, self._plan, self._evaluation = solution, plan, evaluation
        return True

    def raise_bound(self, cost: float) -> None:
        self._bound = max(self._bound, cost + self._encoding.instance.offset)

    @property
    def serves_all_it_can(self) -> bool:
        """All but the orders that the diagnosis ruled out beforehand."""
        return self._encoding.instance.completes(self.solution)

    @property
    def proven(self) -> bool:
        bound = self._sound_bound()
        return self.serves_all_it_can and bound is not None and self._evaluation.cost.total - bound <= PROOF_TOLERANCE

    def result(self, seconds: float, explained: bool = False, notes: tuple[str, ...] = ()) -> Result:
        status: Status
        bound, problems, assumes = None, notes, self._encoding.assumes
        if self._evaluation.complete:
            status = "optimal" if self.proven else "feasible"
            bound = self._evaluation.cost.total if self.proven else self._sound_bound()
        else:
            impossible = self._diagnosis.causes or (self._bound == inf and not assumes)
            status, assumes = ("infeasible", ()) if impossible else ("unknown", assumes)
            if explained:
                facts = self._encoding.problem, self._plan, self._evaluation, self._diagnosis
                reasons = explain_unserved(*facts, status == "infeasible", one_split=bool(assumes))
                problems = (*reasons, *notes)
        return Result(status, self._plan, self._evaluation, bound, seconds, problems, assumes)

    def _improves(self, evaluation: Evaluation) -> bool:
        gained = _left_out(self._evaluation) - _left_out(evaluation)
        cheaper = evaluation.cost.total < self._evaluation.cost.total - _LEAST_GAIN
        as_cheap = evaluation.cost.total < self._evaluation.cost.total + _LEAST_GAIN
        fewer_loads = len(evaluation.cargo) < len(self._evaluation.cargo)
        return gained > _LEAST_GAIN or (gained > -_LEAST_GAIN and (cheaper or (as_cheap and fewer_loads)))

    def _sound_bound(self) -> float | None:
        """A bound that a checked plan undercuts is no bound, and proves nothing."""
        return self._bound if -inf < self._bound <= self._evaluation.cost.total + PROOF_TOLERANCE else None


def _left_out(evaluation: Evaluation) -> float:
    """Orders, of which one that is served in part counts for less than 1 and more than a half."""
    return (len(evaluation.unserved) + sum(evaluation.cargo[load].share for load in evaluation.missing)) / 2
