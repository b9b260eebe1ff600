"""A checked plan, with what is known of how good it is."""

from dataclasses import dataclass, replace
from math import ceil, inf
from typing import Literal

from mdvrp_desktop.domain.evaluation import Evaluation
from mdvrp_desktop.domain.evaluator import evaluate
from mdvrp_desktop.domain.handout import Handout
from mdvrp_desktop.domain.plan import Plan
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.wording import amount, percent
from mdvrp_desktop.language import tr, trn

Status = Literal["optimal", "feasible", "infeasible", "unknown", "edited", "outdated"]
"""The solver gives the first four. `edited` is a plan changed by hand; `outdated` is one whose inputs changed."""

PROOF_TOLERANCE = 0.005
"""A bound this near the total proves it to the cent."""


@dataclass(frozen=True)
class Result:
    status: Status
    plan: Plan
    evaluation: Evaluation
    lower_bound: float | None = None
    """No complete plan has a lower total."""
    seconds: float = 0.0
    problems: tuple[str, ...] = ()
    """Why not everyone is served, and what would mend it."""
    assumes: tuple[str, ...] = ()
    """Sentences that limit the verdict and the bound, which then hold only for the splits that were tried."""
    kept: bool = False
    """It is an earlier plan, updated with as few changes as could be found, so cheaper ones may well exist."""
    told: Handout | None = None
    """Of a plan that was out of date when its file was opened: what it said under the inputs that are gone."""

    def __post_init__(self) -> None:
        if self.status in ("optimal", "feasible") and not (self.evaluation.valid and self.evaluation.complete):
            raise ValueError(f"a plan that breaks a limit or leaves an order out cannot be {self.status}")
        if self.status == "infeasible" and self.assumes:
            raise ValueError("a plan for other splits may exist")
        if self.status == "optimal" and (
            self.lower_bound is None or self.evaluation.cost.total - self.lower_bound > 2 * PROOF_TOLERANCE
        ):
            raise ValueError("a plan is optimal only with a bound that proves it")

    @property
    def gap(self) -> float | None:
        """How far above the best possible the plan is at most, as a share of that plan's controllable cost."""
        if self.lower_bound is None or self.status not in ("optimal", "feasible"):
            return None
        excess = max(0.0, self.evaluation.cost.total - self.lower_bound)
        if excess <= PROOF_TOLERANCE:
            return 0.0
        least = self.evaluation.cost.controllable - excess
        return excess / least if least > 0 else None

    @property
    def headline(self) -> str:
        """The status in the planner's words."""
        return self.limited(self._verdict())

    def with_bound_of(self, earlier: "Result") -> "Result":
        """For the same problem. A run that is stopped early need not forget what an earlier one proved."""
        bound, total = earlier.lower_bound, self.evaluation.cost.total
        if self.status != "feasible" or bound is None or earlier.assumes or bound > total + PROOF_TOLERANCE:
            return self
        if total - bound <= PROOF_TOLERANCE:
            return replace(self, status="optimal", lower_bound=total)
        return self if (self.lower_bound or -inf) >= bound else replace(self, lower_bound=bound)

    def limited(self, verdict: str) -> str:
        return tr("{verdict}, for the splits that were tried").format(verdict=verdict) if self.assumes else verdict

    def _verdict(self) -> str:
        if self.status == "feasible" and self.gap is not None and self.gap < 1:
            share = max(1, ceil(self.gap * 1000 - 1e-9)) / 1000
            return tr("At most {0} above the best possible").format(percent(share, 1))
        count = len(self.evaluation.unserved)
        if self.kept and self.status == "feasible":
            return tr("Updated, with few changes")
        if self.status == "unknown" and not count:
            return tr("What is loaded or locked breaks a limit")
        return {
            "optimal": tr("Optimal"),
            "feasible": tr("Best plan found"),
            "infeasible": trn(
                "Not everyone can be served: {count} order left out",
                "Not everyone can be served: {count} orders left out",
                count,
            ),
            "unknown": trn(
                "No complete plan found: {count} order left out",
                "No complete plan found: {count} orders left out",
                count,
            ),
            "edited": tr("Edited by hand"),
            "outdated": tr("Out of date"),
        }[self.status].format(count=amount(count))


def kept_note() -> str:
    return tr("This plan keeps as much as it can of the earlier one. Cheaper plans may exist.")


def handout_of(problem: Problem, result: Result) -> Handout:
    """`problem` is the one that the result was evaluated on."""
    return result.told or Handout.of(problem, result.evaluation)


def unsolved_result(problem: Problem, plan: Plan, status: Literal["edited", "outdated"]) -> Result:
    """A plan that no longer comes from the solver, so nothing is claimed of it."""
    return Result(status, plan, evaluate(problem, plan))
