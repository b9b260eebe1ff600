"""A result together with the problem that it was made for, and how it stands once the inputs have changed."""

from dataclasses import dataclass, replace
from functools import cached_property

from mdvrp_desktop.domain.evaluator import evaluate
from mdvrp_desktop.domain.fingerprint import fingerprint
from mdvrp_desktop.domain.lock_edits import PIN_KINDS
from mdvrp_desktop.domain.plan import Locks
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result, Status
from mdvrp_desktop.tables.columns import Entity
from mdvrp_desktop.ui.colours import trip_colours
from mdvrp_desktop.ui.renaming import Renaming

_ROUNDING = 1e-6
_UNPROVEN: dict[Status, Status] = {"optimal": "feasible", "infeasible": "unknown"}


@dataclass(frozen=True, eq=False)
class ResultWithInputs:
    result: Result
    problem: Problem
    colours: tuple[int, ...] = ()
    """Of the trips. They are worked out afresh where none are given."""

    def __post_init__(self) -> None:
        if self.result.plan.trips and not self.colours:
            object.__setattr__(self, "colours", trip_colours(self.problem, self.result))

    def against(self, problem: Problem | None) -> "ResultWithInputs":
        """Out of date unless the inputs still bear the plan out, in which case it takes on their names and locks."""
        if problem is self.problem:
            return self
        if problem is None or fingerprint(problem) != fingerprint(self.problem):
            return self._outdated()
        result = self.result
        if not _keeps(problem.locks, self.problem.locks):
            # What was proven under a lock says nothing of the plans that its removal allows.
            result = replace(result, status=_UNPROVEN.get(result.status, result.status), lower_bound=None)
        evaluation = evaluate(problem, result.plan)
        if result.status != "edited" and len(evaluation.violations) > len(result.evaluation.violations):
            return self._outdated()
        try:
            return ResultWithInputs(replace(result, evaluation=evaluation), problem, self.colours)
        except ValueError:  # A change too small for the fingerprint has moved the total past its proof.
            return self._outdated()

    def renamed(self, entity: Entity, old: str, new: str) -> "ResultWithInputs":
        """The same plan for the same problem, with one place, order, product, term or vehicle under another name."""
        rename = Renaming(self.problem, entity.family, old, new)
        if rename.clashes():
            return self
        problem, plan = rename.problem(), rename.plan(self.result.plan)
        evaluation, was = evaluate(problem, plan), self.result.evaluation
        same_rules = len(evaluation.violations) == len(was.violations) and len(evaluation.missing) == len(was.missing)
        if not same_rules or abs(evaluation.cost.total - was.cost.total) > _ROUNDING:
            return self  # The name meant something, as EXW does, so the plan goes out of date.
        return ResultWithInputs(replace(self.result, plan=plan, evaluation=evaluation), problem, self.colours)

    def is_as_outdated_as(self, other: "ResultWithInputs | None") -> bool:
        """Further edits change nothing in a plan that is out of date, so nothing need be drawn again."""
        if other is None or not self.result.status == other.result.status == "outdated":
            return False
        return self.result.evaluation is other.result.evaluation and self.problem is other.problem

    def _outdated(self) -> "ResultWithInputs":
        return replace(self, result=replace(self.result, status="outdated", lower_bound=None, problems=(), assumes=()))


@dataclass(frozen=True, eq=False)
class Renamed:
    """A renaming that waits for the background check, since it evaluates the whole plan again."""

    before: "ResultWithInputs | Renamed"
    entity: Entity
    old: str
    new: str

    def against(self, problem: Problem | None) -> ResultWithInputs:
        return self._done.against(problem)

    @cached_property
    def _done(self) -> ResultWithInputs:
        before = self.before if isinstance(self.before, ResultWithInputs) else self.before._done
        return before.renamed(self.entity, self.old, self.new)


def _keeps(locks: Locks, earlier: Locks) -> bool:
    return all(map(locks.holds, earlier.trips)) and all(
        getattr(earlier, pins).items() <= getattr(locks, pins).items() for pins in (*PIN_KINDS, "cuts")
    )
