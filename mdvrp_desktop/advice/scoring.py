"""A plan that the evaluator has passed, with the figures by which advice compares it."""

from typing import NamedTuple

from mdvrp_desktop.domain.evaluator import evaluate
from mdvrp_desktop.domain.plan import Plan
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import PROOF_TOLERANCE


class Scored(NamedTuple):
    plan: Plan
    total: float
    left_out: dict[str, float]
    """The units of each order that are not served."""

    def serves_more_than(self, other: "Scored") -> bool:
        return len(self.left_out) < len(other.left_out)

    def saving_against(self, other: "Scored") -> float | None:
        """None where the two do not ship the same goods, since leaving more out is always cheaper."""
        return other.total - self.total if self.left_out == other.left_out else None

    def beats(self, other: "Scored") -> bool:
        return self.serves_more_than(other) or (self.saving_against(other) or 0.0) > PROOF_TOLERANCE


def score(problem: Problem, plan: Plan) -> Scored | None:
    """None for a plan that breaks a limit."""
    evaluation, left_out = evaluate(problem, plan), dict[str, float]()
    for load in evaluation.missing:
        left_out[load.order] = round(left_out.get(load.order, 0.0) + evaluation.cargo[load].units, 6)
    return Scored(plan, evaluation.cost.total, left_out) if evaluation.valid else None
