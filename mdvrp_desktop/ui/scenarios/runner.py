"""Solves the current inputs and every scenario in turn, on a background thread."""

import logging
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from itertools import takewhile
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from mdvrp_desktop import solver
from mdvrp_desktop.domain.plan import Plan
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.language import tr
from mdvrp_desktop.solver.options import Progress, SolverError
from mdvrp_desktop.tables.scenarios import Scenario, scenario_problem, scenarios
from mdvrp_desktop.tables.schema import SCENARIOS
from mdvrp_desktop.tables.table import Table, Tables
from mdvrp_desktop.ui.document import Document
from mdvrp_desktop.ui.scenarios.kept import KeptPlans, Key
from mdvrp_desktop.ui.solving.options import USUAL, SolveOptions
from mdvrp_desktop.ui.tasks import CancelledError, Task, run_with_progress
from mdvrp_desktop.workbook.saving.stored_plan import StoredPlan

log = logging.getLogger(__name__)

CURRENT = Scenario("")
"""The inputs as they stand."""

Inputs = tuple[Table, ...]


def inputs_of(tables: Tables) -> Inputs:
    """Tables are immutable and compare by identity, so these change with any edit."""
    return tuple(table for table in tables if table.spec is not SCENARIOS)


@dataclass(frozen=True)
class Outcome:
    problem: Problem | None = None
    result: Result | None = None
    failure: str = ""
    stopped: bool = False
    inputs: Inputs = ()
    """Those that it was solved for."""
    outdated: bool = False
    stored: StoredPlan | None = None
    """What to save of it, where the file does not have that already."""

    def with_stored_plan(self) -> "Outcome":
        """Slow for a large problem."""
        if self.problem is None or self.result is None:
            return self
        return replace(self, stored=replace(StoredPlan.of(self.problem, self.result), told=None))


class Step(NamedTuple):
    name: str
    number: int
    total: int
    share: float
    """Of the whole run."""
    outcomes: Mapping[Key, Outcome]


class ScenarioRunner(QObject):
    """One for each document, so that the comparison is still there when the dialog opens again."""

    changed = Signal()
    progressed = Signal(object)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document, self._kept = document, KeptPlans.of(document)
        self._outcomes: dict[Key, Outcome] = {}
        self._task: Task | None = None
        self._kept.replaced.connect(self._forget)

    @classmethod
    def of(cls, document: Document) -> "ScenarioRunner":
        return document.findChild(cls) or cls(document)

    @property
    def running(self) -> bool:
        return self._task is not None

    def outcome(self, scenario: Scenario) -> Outcome | None:
        outcome = self._outcomes.get(scenario.changes)
        is_stale = outcome is not None and outcome.inputs != inputs_of(self._document.tables)
        return replace(outcome, outdated=True) if outcome and is_stale else outcome

    def keep(self, key: Key, outcome: Outcome) -> None:
        """One that was solved elsewhere, unless as good a one is known."""
        known = self._fresh(Scenario("", key))
        if not (known and known.result and outcome.result and _rank(known.result) <= _rank(outcome.result)):
            self._take({key: outcome})

    def read_saved(self, parent: QWidget | None) -> None:
        """Evaluates the plans that came with the workbook, on the inputs as they are now."""
        tables, problem = self._document.tables, self._document.problem
        unread = [each for each in (CURRENT, *scenarios(tables)) if self._is_unread(each)]
        if unread and problem is not None:
            work = partial(_evaluated, tables, problem, {each: self._kept.plans[each.changes] for each in unread})
            with suppress(CancelledError):
                self._take(run_with_progress(parent, tr("Checking the saved scenarios…"), work, cancellable=True))

    def start(self, options: SolveOptions = USUAL) -> None:
        document = self._document
        document.settle()
        if self.running or document.problem is None:
            return
        tables, result = document.tables, document.result
        earlier = {each.changes: fresh for each in (CURRENT, *scenarios(tables)) if (fresh := self._fresh(each))}
        work = _Run(tables, document.problem, result, options, earlier)
        self._task = Task.run(work.solve_all, self._finish, self._fail)
        self._task.progressed.connect(self._note_step)
        self.changed.emit()

    def stop(self) -> None:
        if self._task is not None:
            self._task.cancel()

    def stop_and_wait(self) -> None:
        if task := self._task:
            task.cancel()
            task.wait()

    def _fresh(self, scenario: Scenario) -> Outcome | None:
        outcome = self.outcome(scenario)
        return outcome if outcome and outcome.result and not outcome.outdated else None

    def _is_unread(self, scenario: Scenario) -> bool:
        """One that was saved for other inputs is read again after an edit, which may have brought those back."""
        known = self._outcomes.get(scenario.changes)
        may_be_back = known and known.outdated and known.inputs != inputs_of(self._document.tables)
        return scenario.changes in self._kept.plans and bool(known is None or may_be_back)

    def _forget(self) -> None:
        self.stop_and_wait()
        self._outcomes = {}

    def _take(self, outcomes: Mapping[Key, Outcome]) -> None:
        new = {key: outcome for key, outcome in outcomes.items() if outcome is not self._outcomes.get(key)}
        self._outcomes |= new
        for key, outcome in new.items():
            if outcome.stored is not None:
                self._kept.add(key, outcome.stored)
        if new:
            self.changed.emit()

    def _note_step(self, step: Step) -> None:
        self._take(step.outcomes)
        self.progressed.emit(step)

    def _finish(self, outcomes: Mapping[Key, Outcome]) -> None:
        self._task = None
        self._take(outcomes)
        self.changed.emit()

    def _fail(self, error: Exception) -> None:
        self._finish({})
        raise error


def _rank(result: Result) -> tuple[int, float]:
    return len(result.evaluation.unserved), round(result.evaluation.cost.total, 2)


def _problem_of(tables: Tables, current: Problem, scenario: Scenario) -> Outcome:
    problem, faults = (current, []) if scenario is CURRENT else scenario_problem(tables, scenario.name)
    return Outcome(problem, failure=" ".join(fault.message for fault in faults[:2]), inputs=inputs_of(tables))


def _evaluated(
    tables: Tables, current: Problem, plans: Mapping[Scenario, StoredPlan], task: Task
) -> dict[Key, Outcome]:
    """The figures of a plan for other inputs would mislead, so it is only marked."""
    outcomes = {}
    for scenario in takewhile(lambda _: not task.cancelled, plans):
        outcome = _problem_of(tables, current, scenario)
        if outcome.problem is not None:
            result = plans[scenario].result(outcome.problem)
            holds = result.status != "outdated" and result.evaluation.valid
            outcome = replace(outcome, result=result) if holds else replace(outcome, outdated=True)
        outcomes[scenario.changes] = outcome
    return outcomes


@dataclass
class _Run:
    tables: Tables
    problem: Problem
    start: Result | None
    options: SolveOptions
    earlier: dict[Key, Outcome]
    """What is known for these very inputs."""

    def solve_all(self, task: Task) -> dict[Key, Outcome]:
        outcomes = {key: each for key, each in self.earlier.items() if each.result and each.result.status == "optimal"}
        if self.start is not None and self.start.status == "optimal" and not self.start.kept:
            proven = Outcome(self.problem, self.start, inputs=inputs_of(self.tables))
            outcomes.setdefault(CURRENT.changes, proven.with_stored_plan())
        if self.options.from_scratch:
            self.start, self.earlier = None, {}
        everything = [CURRENT, *scenarios(self.tables)]
        for number, scenario in enumerate(everything):
            if not task.cancelled and scenario.changes not in outcomes:
                step = Step(scenario.name, number + 1, len(everything), number / len(everything), dict(outcomes))
                task.report(step)
                outcome = self._solve(scenario, task, step)
                if outcome.result or not outcome.stopped:
                    outcomes[scenario.changes] = outcome.with_stored_plan()
            if scenario is CURRENT and (base := outcomes.get(CURRENT.changes)) and base.result:
                # From a common start, what differs is due to the scenario and not to the search's luck.
                self.start = base.result
        return outcomes

    def _start_for(self, scenario: Scenario) -> Plan | None:
        """Its own earlier plan where that is the better one, so that solving again never loses a saving."""
        own, common = self.earlier.get(scenario.changes, Outcome()).result, self.start
        if own and (common is None or common.status == "outdated" or _rank(own) < _rank(common)):
            return own.plan
        return common.plan if common else None

    def _solve(self, scenario: Scenario, task: Task, step: Step) -> Outcome:
        outcome = _problem_of(self.tables, self.problem, scenario)
        if outcome.problem is None:
            return outcome
        try:
            result = solver.solve(
                outcome.problem,
                time_limit=self.options.time_limit,
                seed=self.options.seed,
                workers=self.options.workers,
                start=self._start_for(scenario),
                on_progress=partial(_report, task, step),
                should_stop=lambda: task.cancelled,
            )
        except SolverError as error:
            log.error("The solver failed on a scenario", exc_info=error)
            return replace(outcome, result=error.best, failure=str(error))
        stopped = task.cancelled and result.status in ("feasible", "unknown")
        if (own := self.earlier.get(scenario.changes)) and own.result and _rank(own.result) < _rank(result):
            return own
        return replace(outcome, result=None if stopped and not result.evaluation.served else result, stopped=stopped)


def _report(task: Task, step: Step, progress: Progress) -> None:
    task.report(step._replace(share=step.share + min(1.0, progress.seconds / progress.time_limit) / step.total))
