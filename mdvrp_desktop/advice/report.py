"""The advice as the planner gets it. Each plan is checked once more, on the tables as its scenario would have them."""

import logging
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from mdvrp_desktop.advice.candidates import idle_trucks
from mdvrp_desktop.advice.ledger import Ledger
from mdvrp_desktop.advice.proposals import Kind
from mdvrp_desktop.advice.scoring import score
from mdvrp_desktop.advice.trial import Finding
from mdvrp_desktop.domain.evaluator import evaluate
from mdvrp_desktop.domain.plan import Plan
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import PROOF_TOLERANCE, Result
from mdvrp_desktop.domain.wording import amount, listed, money
from mdvrp_desktop.language import tr, trn
from mdvrp_desktop.tables.scenarios import Change, changed_problem
from mdvrp_desktop.tables.table import Tables

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Piece:
    kind: Kind
    sentence: str
    title: str
    changes: tuple[Change, ...]
    problem: Problem
    result: Result
    saving: float
    """Against the base. Below 0 for what costs more."""
    serves: tuple[str, ...]
    """The orders that the base leaves out, and this does not."""


class Effort(NamedTuple):
    tried: int
    candidates: int
    stopped: bool = False
    crashed: bool = False


@dataclass(frozen=True)
class Advice:
    problem: Problem
    saved: Result
    base: Result
    """The best plan without any change: `saved` itself, unless the search has bettered that."""
    savings: tuple[Piece, ...]
    serving_more: tuple[Piece, ...]
    with_a_truck_fewer: tuple[Piece, ...]
    effort: Effort

    def groups(self) -> list[tuple[str, tuple[Piece, ...]]]:
        """Under their headings."""
        groups = [
            (tr("To serve more orders"), self.serving_more),
            (tr("To save"), self.savings),
            (tr("If you need a truck elsewhere"), self.with_a_truck_fewer),
        ]
        return [(heading, pieces) for heading, pieces in groups if pieces]

    def effect(self, piece: Piece) -> str:
        text = tr("Saves {amount}") if piece.saving > 0 else tr("Costs {amount} more")
        return text.format(amount=self._money(abs(piece.saving))) if piece.saving else tr("Costs the same")

    @property
    def headline(self) -> str:
        if count := len(self.serving_more):
            text = trn("{count} change would serve more orders.", "{count} changes would serve more orders.", count)
        elif count := len(self.savings):
            text = trn(
                "{count} change would make the plan cheaper.", "{count} changes would make the plan cheaper.", count
            )
        elif self.effort.tried:
            text = tr("None of the changes that were tried saves anything worth telling.")
        elif self.effort.candidates:
            text = tr("There was no time to try any change.")
        else:
            text = tr("There is nothing to try: no stock, truck, due date, term or split holds this plan back.")
        return text.format(count=amount(count))

    @property
    def better_plan(self) -> str:
        """Blank unless a better plan needs no change at all."""
        was, now = self.saved.evaluation, self.base.evaluation
        if self.base is self.saved:
            return ""
        if count := len(was.unserved) - len(now.unserved):
            return trn(
                "Without any change, another plan serves {count} more order. The figures are against that plan.",
                "Without any change, another plan serves {count} more orders. The figures are against that plan.",
                count,
            ).format(count=amount(count))
        text = tr("Without any change, another plan costs {amount} less than yours. The figures are against that plan.")
        return text.format(amount=self._money(_saving(self.saved, self.base)))

    @property
    def is_under_way(self) -> bool:
        dispatch = self.saved.plan.dispatch
        return bool(dispatch.moments or dispatch.out_of_service)

    def notes(self) -> Iterator[str]:
        effort, evaluation = self.effort, self.base.evaluation
        if self.is_under_way:
            yield tr(
                "This advice is for the week planned afresh from its start, with every truck in service. "
                "What has been loaded already may rule some of it out."
            )
        if self.savings:
            yield tr(
                "Each saving is for that change alone, so they do not add up. What it takes to get the stock, "
                "the truck or the buyer's consent is not counted."
            )
        if evaluation.unserved:
            text = tr("The plan leaves out {orders}. A saving is for a plan that leaves out the same.")
            yield text.format(orders=listed(list(map(self.problem.order_label, evaluation.unserved))))
        if idle := idle_trucks(self.problem, evaluation):
            trucks = [f"{amount(count)} \N{MULTIPLICATION SIGN} {vehicle}" for vehicle, count in idle.items()]
            yield tr("Not needed in this plan, and free for other work: {trucks}.").format(trucks=listed(trucks))
        if self.problem.locks:
            yield tr("Your locks and pins were kept.")
        if effort.crashed:
            yield tr("Part of the search broke down. What is shown has been checked.")
        if effort.tried < effort.candidates or effort.stopped:
            text = (
                tr("Stopped after trying {tried} of {count} changes.")
                if effort.stopped
                else tr("The {tried} most promising of {count} changes were tried.")
            )
            yield text.format(tried=amount(effort.tried), count=amount(effort.candidates))

    def _money(self, value: float) -> str:
        return f"{money(value)} {self.problem.settings.currency}".rstrip()


def write_up(tables: Tables, problem: Problem, saved: Result, ledger: Ledger, effort: Effort) -> Advice:
    as_saved = score(problem, saved.plan)
    base = _result(problem, ledger.base.plan, saved) if as_saved and ledger.base.beats(as_saved) else saved
    idle = idle_trucks(problem, base.evaluation)
    gains = [piece for finding in ledger.worthwhile() if (piece := _piece(tables, problem, base, finding))]
    fewer = [piece for finding in ledger.with_a_truck_fewer() if (piece := _piece(tables, problem, base, finding))]
    return Advice(
        problem,
        saved,
        base,
        savings=tuple(sorted((each for each in gains if not each.serves), key=lambda each: -each.saving)),
        serving_more=tuple(each for each in gains if each.serves),
        with_a_truck_fewer=tuple(each for each in fewer if each.changes[0].target not in idle),
        effort=effort,
    )


def _piece(tables: Tables, problem: Problem, base: Result, finding: Finding) -> Piece | None:
    proposal, found = finding
    changes = proposal.changes(problem)
    changed = changed_problem(tables, changes)
    evaluation = evaluate(changed, found.plan) if changed else None
    if not (changed and evaluation and evaluation.valid and abs(evaluation.cost.total - found.total) < PROOF_TOLERANCE):
        _log.warning("As a scenario, %s does not bear its plan out", changes)
        return None
    result = Result("feasible" if evaluation.complete else "unknown", found.plan, evaluation)
    serves = tuple(order for order in base.evaluation.unserved if order not in evaluation.unserved)
    sentence = proposal.sentence(problem)
    if serves:
        lost = [order for order in evaluation.unserved if order not in base.evaluation.unserved]
        text = tr("That serves {orders}, and leaves out {others}.") if lost else tr("That serves {orders}.")
        orders, others = (listed(list(map(problem.order_label, ids))) for ids in (serves, lost))
        sentence += " " + text.format(orders=orders, others=others)
    title = proposal.title(problem)
    return Piece(proposal.kind, sentence, title, changes, changed, result, _saving(base, result), serves)


def _result(problem: Problem, plan: Plan, earlier: Result) -> Result:
    """For the same problem, so what was proven of it still holds."""
    evaluation = evaluate(problem, plan)
    if not evaluation.complete:
        return Result("infeasible" if earlier.status == "infeasible" else "unknown", plan, evaluation)
    bound = None if earlier.assumes else earlier.lower_bound
    return Result("feasible", plan, evaluation, bound if bound is not None and bound <= evaluation.cost.total else None)


def _saving(base: Result, other: Result) -> float:
    """Of the totals as they are shown, so that it adds up to the cent."""
    return round(round(base.evaluation.cost.total, 2) - round(other.evaluation.cost.total, 2), 2)
