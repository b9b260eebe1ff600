"""A result as rows of cells, and back. Only the decisions are trusted: the plan is evaluated again on opening."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self, cast, get_args

from mdvrp_desktop.domain.cutting import full_loads, locked_cuts
from mdvrp_desktop.domain.diagnosis import diagnose
from mdvrp_desktop.domain.evaluation import Evaluation
from mdvrp_desktop.domain.evaluator import evaluate
from mdvrp_desktop.domain.fingerprint import fingerprint
from mdvrp_desktop.domain.handout import Handout
from mdvrp_desktop.domain.lock_edits import PIN_KINDS, pins_of
from mdvrp_desktop.domain.orders import Cuts
from mdvrp_desktop.domain.plan import Locks, Plan
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import PROOF_TOLERANCE, Result, Status, handout_of
from mdvrp_desktop.domain.rewording import reworded
from mdvrp_desktop.domain.wording import listed
from mdvrp_desktop.geo.roads.legs import EDITION
from mdvrp_desktop.language import ENGLISH, language, tr
from mdvrp_desktop.workbook.saving.decision_rows import (
    FORMAT_1_HEADINGS,
    HEADINGS,
    DamagedPlanError,
    decision_rows,
    read_decisions,
)
from mdvrp_desktop.workbook.saving.dispatch_rows import MARKS, dispatch_rows, handout_rows, read_dispatch, read_handout

__all__ = ["HEADINGS", "DamagedPlanError", "Rows", "StoredPlan", "as_text", "digest", "plan_format"]

Rows = Sequence[Sequence[object]]


@dataclass(frozen=True)
class StoredPlan:
    plan: Plan
    status: Status
    total: float = 0.0
    lower_bound: float | None = None
    seconds: float = 0.0
    problems: tuple[str, ...] = ()
    fingerprint: str = ""
    locks: frozenset[str] = frozenset()
    """A digest of each lock that the plan was solved under, for its bound holds only while they do."""
    version: int = 2
    """Format 1 named a split order's loads by number alone, so its plan has no cuts until `result` gives them."""
    assumes: tuple[str, ...] = ()
    road_network: str = ""
    """The edition that estimated its legs, if any did."""
    kept: bool = False
    told: Handout | None = None
    language: str = ENGLISH
    """Of `problems`."""

    @classmethod
    def of(cls, problem: Problem, result: Result) -> Self:
        bound = None if result.lower_bound is None else float(result.lower_bound)
        claims = (float(result.evaluation.cost.total), bound, float(result.seconds), result.problems)
        digests = fingerprint(problem), _digests(problem.locks)
        stored = cls(result.plan, result.status, *claims, *digests, assumes=result.assumes)
        stored = replace(stored, kept=result.kept, told=handout_of(problem, result), language=language())
        by_roads = problem.travel.ways is not None and problem.travel.estimated.any()
        return replace(stored, road_network=str(EDITION)) if by_roads else stored

    @property
    def is_from_other_roads(self) -> bool:
        return self.road_network not in ("", str(EDITION))

    def result(self, problem: Problem) -> Result:
        """What was claimed of the plan is claimed again only if the inputs and the plan are as they were."""
        cuts = full_loads(problem) if self.version == 1 else None
        plan = replace(self.plan, cuts=_as_locked(self.plan.cuts if cuts is None else cuts, problem.locks))
        evaluation = evaluate(problem, plan)
        # The fingerprint ignores the Plan start, but what has been loaded cannot move to another day with it.
        shifted = plan.dispatch.loaded and self.told and self.told.plan_start != problem.settings.plan_start
        if self.fingerprint != fingerprint(problem, cuts) or self.status == "outdated" or shifted:
            return self._outdated(problem, plan, evaluation)
        if self.status == "edited":
            return Result(self.status, plan, evaluation)
        same_cost = abs(evaluation.cost.total - self.total) <= PROOF_TOLERANCE
        if same_cost and self._locks_allow(problem, evaluation):
            status, assumes = self._verdict(problem)
            try:
                claims = self.lower_bound, self.seconds, self.problems, assumes, self.kept
                result = Result(status, plan, evaluation, *claims)
                return result if self.language == language() else reworded(problem, result)
            except ValueError:
                pass
        return self._outdated(problem, plan, evaluation)

    def _locks_allow(self, problem: Problem, evaluation: Evaluation) -> bool:
        """An update may leave limits broken by what is loaded or locked, though not by a lock that came after it."""
        locks = _digests(problem.locks)
        if evaluation.valid or not (self.kept or self.plan.dispatch.moments):
            return evaluation.valid and self.locks <= locks
        return self.locks == locks or (
            self.locks < locks and all(each.kind != "lock" for each in evaluation.violations)
        )

    def _outdated(self, problem: Problem, plan: Plan, evaluation: Evaluation) -> Result:
        """Format 1 did not save what it told. An order that it lacks is taken to be new, and its sheets are unknown."""
        if (told := self.told) is None:
            told, served = Handout.of(problem, evaluation), {load.order for load in evaluation.served}
            told = replace(told, loads={x: each for x, each in told.loads.items() if x.order in served}, sheets={})
        return Result("outdated", plan, evaluation, told=told)

    def _verdict(self, problem: Problem) -> tuple[Status, tuple[str, ...]]:
        """Format 1 tried one split of each order, and gave its verdict as if it held for all."""
        settled = locked_cuts(problem)
        orders = [order.id for order in problem.orders if problem.may_split(order) and order.id not in settled]
        if self.version > 1 or not orders or (self.status == "infeasible" and diagnose(problem).causes):
            return self.status, self.assumes
        text = tr("This plan was made with just one split of {orders}, into full loads. Solve again to try others.")
        assumes = (text.format(orders=listed(list(map(problem.order_label, orders)))),)
        return "unknown" if self.status == "infeasible" else self.status, assumes

    def to_rows(self) -> Rows:
        """Figures are text, since a spreadsheet would round them and break the seal."""
        return [
            ["Status", self.status],
            ["Total", repr(self.total)],
            ["Lower bound", None if self.lower_bound is None else repr(self.lower_bound)],
            ["Seconds", repr(self.seconds)],
            *(["Problem", problem] for problem in self.problems),
            *(["Assumes", sentence] for sentence in self.assumes),
            *(["Lock", lock] for lock in sorted(self.locks)),
            *([["Road network", self.road_network]] if self.road_network else []),
            ["Inputs", self.fingerprint],
            ["Seal", self._seal()],
            *([["Language", self.language]] if self.problems else []),
            *([["Kept", "yes"]] if self.kept else []),
            [],
            list(FORMAT_1_HEADINGS if self.version == 1 else HEADINGS),
            *decision_rows(self.plan, self.version),
            [],
            *dispatch_rows(self.plan.dispatch),
            *(handout_rows(self.told) if self.told else ()),
        ]

    @classmethod
    def from_rows(cls, rows: Rows) -> Self | None:
        """None where the rows hold no plan. Raises DamagedPlanError."""
        texts = [[as_text(cell) for cell in (*row, *[""] * len(HEADINGS))[: len(HEADINGS)]] for row in rows]
        start = next((number for number, row in enumerate(texts) if _version_headed(row)), None)
        facts = {row[0]: row[1] for row in texts[:start]}
        if start is None:
            if facts.keys() & {"Status", "Seal"}:
                raise DamagedPlanError(tr("the headings {names} are missing").format(names=", ".join(HEADINGS)))
            return None
        version = _version_headed(texts[start])
        plan = read_decisions([[""] * len(row) if row[0] in MARKS else row for row in texts], start + 1, version)
        try:
            plan, told = replace(plan, dispatch=read_dispatch(texts[start:])), read_handout(texts[start:])
        except ValueError as error:
            raise DamagedPlanError(tr("its record of the loadings and their times is damaged")) from error
        edited = cls(plan, "edited", fingerprint=facts.get("Inputs", ""), version=version, told=told)
        edited = replace(edited, road_network=facts.get("Road network", ""))
        try:
            stored = replace(
                edited,
                status=cast(Status, facts["Status"]),
                total=float(facts["Total"]),
                lower_bound=float(facts["Lower bound"]) if facts["Lower bound"] else None,
                seconds=float(facts["Seconds"]),
                language=facts.get("Language", ENGLISH),
                kept="Kept" in facts,
                problems=tuple(row[1] for row in texts[:start] if row[0] == "Problem"),
                assumes=tuple(row[1] for row in texts[:start] if row[0] == "Assumes"),
                locks=frozenset(row[1] for row in texts[:start] if row[0] == "Lock"),
            )
        except (KeyError, ValueError):
            return edited
        return stored if stored.status in get_args(Status) and stored._seal() == facts.get("Seal") else edited

    def _seal(self) -> str:
        decisions = [[as_text(cell) for cell in row] for row in decision_rows(self.plan, self.version)]
        claims = (self.status, self.total, self.lower_bound, self.fingerprint, sorted(self.locks), decisions)
        # A verdict must not outlive its limits. Their number is sealed, since a cell may not keep every character.
        return digest((*claims, len(self.assumes)) if self.assumes else claims)


def plan_format(rows: Rows) -> int | None:
    """The format that these rows were saved in, even if their plan is damaged."""
    return next(filter(None, (_version_headed([as_text(cell) for cell in row]) for row in rows)), None)


def _version_headed(row: Sequence[str]) -> int:
    """0 for a row that is not the decisions' headings."""
    return next((n for n, names in enumerate((FORMAT_1_HEADINGS, HEADINGS), 1) if tuple(row[: len(names)]) == names), 0)


def digest(facts: object) -> str:
    return hashlib.sha256(ascii(facts).encode()).hexdigest()[:16]


def as_text(cell: object) -> str:
    """An ID typed into a cell may have become a number."""
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return "" if cell is None else str(cell)


def _digests(locks: Locks) -> frozenset[str]:
    weeks = [
        [(vehicle, depot, [tuple(load) for load in loads]) for vehicle, depot, loads in week]
        for week in Plan(locks.trips).weeks().values()
    ]
    trucks = [week if len(week) > 1 else week[0] for week in weeks]  # one trip alone is as in format 1
    pins = [(number, *pin) for number, kind in enumerate(PIN_KINDS) for pin in pins_of(locks, kind).items()]
    return frozenset(map(digest, [*trucks, *pins, *_rounded(locks.cuts).items()]))


def _as_locked(cuts: Cuts, locks: Locks) -> Cuts:
    """A spreadsheet rounds the quantities in Locked loads to 15 digits, which does not make them other loads."""
    locked = _rounded(locks.cuts)
    return {id_: locks.cuts[id_] if cut == locked.get(id_) else cuts[id_] for id_, cut in _rounded(cuts).items()}


def _rounded(cuts: Cuts) -> dict[str, list[list[tuple[str, str]]]]:
    return {
        order: [sorted((product, f"{units:.10g}") for product, units in load.items()) for load in cut]
        for order, cut in cuts.items()
    }
