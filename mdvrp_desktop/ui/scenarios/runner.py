"""Solves the current inputs and every scenario in turn, on a background thread."""

import logging
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from mdvrp_desktop import solver
from mdvrp_desktop.domain.plan import Plan
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.solver.options import Progress, SolverError
from mdvrp_desktop.tables.scenarios import Change, Scenario, scenario_problem, scenarios
from mdvrp_desktop.tables.schema import SCENARIOS
from mdvrp_desktop.tables.table import Table, Tables
from mdvrp_desktop.ui.document import Document
from mdvrp_desktop.ui.solving.options import USUAL, SolveOptions
from mdvrp_desktop.ui.tasks import Task

log = logging.getLogger(__name__)

CURRENT = Scenario("")
"""The inputs as they stand."""

Key = tuple[Change, ...]
"""An outcome belongs to a set of changes, so it outlives a new name."""


@dataclass(frozen=True)
class Outcome:
    problem: Problem | None = None
    result: Result | None = None
    failure: str = ""
    stopped: bool = False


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
        self._document = document
        self._outcomes: dict[Key, Outcome] = {}
        self._inputs: list[Table] = []
        self._task: Task | None = None
        document.loaded.connect(self._forget)

    @classmethod
    def of(cls, document: Document) -> "ScenarioRunner":
        return document.findChild(cls) or cls(document)

    @property
    def running(self) -> bool:
        return self._task is not None

    @property
    def outdated(self) -> bool:
        return bool(self._outcomes) and self._inputs != _inputs_of(self._document.tables)

    def outcome(self, scenario: Scenario) -> Outcome | None:
        return self._outcomes.get(scenario.changes)

    def start(self, options: SolveOptions = USUAL) -> None:
        document = self._document
        document.settle()
        if self.running or document.problem is None:
            return
        proven = {key: o for key, o in self._outcomes.items() if o.result and o.result.status == "optimal"}
        self._outcomes, self._inputs = {} if self.outdated else proven, _inputs_of(document.tables)
        result = document.result
        if result is not None and result.status == "optimal":
            self._outcomes[CURRENT.changes] = Outcome(document.problem, result)
        start = result.plan if result and not options.from_scratch else None
        work = _Run(document.tables, document.problem, start, options, dict(self._outcomes))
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

    def _forget(self) -> None:
        self.stop_and_wait()
        self._outcomes = {}

    def _note_step(self, step: Step) -> None:
        if step.outcomes.keys() != self._outcomes.keys():
            self._outcomes = dict(step.outcomes)
            self.changed.emit()
        self.progressed.emit(step)

    def _finish(self, outcomes: Mapping[Key, Outcome]) -> None:
        self._task, self._outcomes = None, dict(outcomes)
        self.changed.emit()

    def _fail(self, error: Exception) -> None:
        self._finish(self._outcomes)
        raise error


def _inputs_of(tables: Tables) -> list[Table]:
    """Tables are immutable and compare by identity, so this list changes with any edit."""
    return [table for table in tables if table.spec is not SCENARIOS]


@dataclass
class _Run:
    tables: Tables
    problem: Problem
    start: Plan | None
    options: SolveOptions
    outcomes: dict[Key, Outcome]

    def solve_all(self, task: Task) -> dict[Key, Outcome]:
        everything = [CURRENT, *scenarios(self.tables)]
        for number, scenario in enumerate(everything):
            if not task.cancelled and scenario.changes not in self.outcomes:
                step = Step(scenario.name, number + 1, len(everything), number / len(everything), dict(self.outcomes))
                task.report(step)
                self.outcomes[scenario.changes] = self._solve(scenario, task, step)
            if scenario is CURRENT and (base := self.outcomes.get(CURRENT.changes)) and base.result:
                # From a common start, what differs is due to the scenario and not to the search's luck.
                self.start = base.result.plan
        return self.outcomes

    def _solve(self, scenario: Scenario, task: Task, step: Step) -> Outcome:
        problem, faults = (self.problem, []) if scenario is CURRENT else scenario_problem(self.tables, scenario.name)
        if problem is None:
            return Outcome(failure=" ".join(fault.message for fault in faults[:2]))
        try:
            result = solver.solve(
                problem,
                time_limit=self.options.time_limit,
                seed=self.options.seed,
                workers=self.options.workers,
                start=self.start,
                on_progress=partial(_report, task, step),
                should_stop=lambda: task.cancelled,
            )
        except SolverError as error:
            log.error("The solver failed on a scenario", exc_info=error)
            return Outcome(problem, error.best, str(error))
        stopped = task.cancelled and result.status in ("feasible", "unknown")
        outcome = Outcome(problem, result, stopped=stopped)
        return replace(outcome, result=None) if stopped and not result.evaluation.served else outcome


def _report(task: Task, step: Step, progress: Progress) -> None:
    task.report(step._replace(share=step.share + min(1.0, progress.seconds / progress.time_limit) / step.total))
