"""The document's content at one moment, and the check that works out what follows from it."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.language import tr
from mdvrp_desktop.tables.faults import Fault
from mdvrp_desktop.tables.table import Tables
from mdvrp_desktop.ui.result_with_inputs import Renamed, ResultWithInputs
from mdvrp_desktop.ui.sketch import sketch
from mdvrp_desktop.ui.tasks import CancelledError, Task, measuring

if TYPE_CHECKING:
    from mdvrp_desktop.domain.diagnosis import Cause
    from mdvrp_desktop.workbook.saving.stored_plan import StoredPlan


@dataclass(frozen=True)
class State:
    """All that undo restores."""

    tables: Tables
    kept: ResultWithInputs | Renamed | None = None
    unread: "StoredPlan | None" = None
    """The file's plan, where faults in the inputs kept it from being evaluated."""

    def result_for(self, problem: Problem | None) -> ResultWithInputs | None:
        if self.kept is not None:
            return self.kept.against(problem)
        return ResultWithInputs(self.unread.result(problem), problem) if self.unread and problem else None


@dataclass(frozen=True)
class Checked:
    """What follows from the tables and the plan."""

    state: State
    problem: Problem | None
    faults: tuple[Fault, ...]
    causes: tuple["Cause", ...]
    current: ResultWithInputs | None
    sketch: Problem | None = None
    stopped: bool = False


def check_or_stop(state: State, sketching: bool, task: Task) -> Checked:
    """Only the road distances take long enough to be cancelled."""
    try:
        return measuring(lambda _: check(state, sketching), task)
    except CancelledError:
        fault = Fault("error", tr("Working out the road distances was cancelled. Press Solve to go on with it."))
        return Checked(state, None, (fault,), (), state.result_for(None), stopped=True)


def build(tables: Tables) -> tuple[Problem | None, Iterable[Fault]]:
    from mdvrp_desktop.tables.building import build_problem  # not before the window is up

    return build_problem(tables)


def causes_of(problem: Problem) -> tuple["Cause", ...]:
    from mdvrp_desktop.domain.diagnosis import obvious_causes

    return tuple(obvious_causes(problem))


def check(state: State, sketching: bool) -> Checked:
    problem, faults = build(state.tables)
    causes = causes_of(problem) if problem else ()
    places = sketch(state.tables) if sketching and problem is None else None
    return Checked(state, problem, tuple(faults), causes, state.result_for(problem), places)
