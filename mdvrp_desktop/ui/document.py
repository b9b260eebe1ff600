"""The open workbook: its tables and plan, one undo history for both, and the running solve.

An edit replaces the tables at once. The problem, the faults and the plan's status follow from a background check.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtCore import QObject, QSignalBlocker, QTimer, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from mdvrp_desktop.domain.fingerprint import fingerprint
from mdvrp_desktop.domain.plan import Locks, Plan
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result, unsolved_result
from mdvrp_desktop.language import tr
from mdvrp_desktop.tables.columns import Entity
from mdvrp_desktop.tables.faults import Fault
from mdvrp_desktop.tables.schema import NODES
from mdvrp_desktop.tables.schema.settings import BY_ROADS, ESTIMATE_BY
from mdvrp_desktop.tables.table import Tables
from mdvrp_desktop.ui.colours import Coloured, trip_colours
from mdvrp_desktop.ui.result_with_inputs import Renamed, ResultWithInputs
from mdvrp_desktop.ui.selection import Selection
from mdvrp_desktop.ui.state import Checked, State, build, causes_of, check_or_stop
from mdvrp_desktop.ui.tasks import Task, wait_for

if TYPE_CHECKING:
    from mdvrp_desktop.domain.diagnosis import Cause
    from mdvrp_desktop.solver.options import Progress
    from mdvrp_desktop.workbook.saving.stored_plan import StoredPlan

_CHECK_DELAY_MS = 150
"""The edit is painted first, and a run of edits is checked once."""


class CellAddress(NamedTuple):
    table: str
    row: int | None = None
    column: int | None = None


class Rename(NamedTuple):
    entity: Entity
    old: str
    new: str


class Document(QObject):
    loaded = Signal()
    file_changed = Signal()
    tables_changed = Signal()
    problem_changed = Signal()
    """Also for the faults, the causes and the locks."""
    result_changed = Signal()
    solving_changed = Signal()
    progressed = Signal(object)
    measured = Signal(float)
    """The share done of the road distances that the background check needs."""
    solve_requested = Signal()
    revealed = Signal(object)
    """A CellAddress that the tables should show."""

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.undo_stack = QUndoStack(self, undoLimit=200)
        self.path: Path | None = None
        self.title = ""
        self.problem: Problem | None = None
        """None while the inputs have errors."""
        self.drawable_problem: Problem | None = None
        """The latest valid problem."""
        self.faults: tuple[Fault, ...] = ()
        self.file_warnings: tuple[Fault, ...] = ()
        """About the file as it was opened, and not its tables."""
        self.causes: tuple[Cause, ...] = ()
        """Why not everyone can be served, as far as is known without solving."""
        self.solving = self.measuring_stopped = False
        self.progress: Progress | None = None
        self.selection = Selection(self)
        self.state = State(Tables())
        self._current: ResultWithInputs | None = None
        self._solving_problem: Problem | None = None
        self._searched: Coloured | None = None
        """The running solve's plan that was shown last."""
        self._sketch: Problem | None = None
        self._in_step = self._unchecked = False
        self._checker: Task | None = None
        self._check_timer = QTimer(self, singleShot=True, interval=_CHECK_DELAY_MS)
        self._check_timer.timeout.connect(self._start_check)

    @property
    def tables(self) -> Tables:
        return self.state.tables

    @property
    def result(self) -> Result | None:
        return self._current.result if self._current else None

    @property
    def result_problem(self) -> Problem | None:
        """The problem that the result's figures belong to. It differs from `problem` when the plan is out of date."""
        return self._current.problem if self._current else None

    @property
    def shown_result(self) -> Result | None:
        return self.progress.best if self.progress and self.progress.best else self.result

    @property
    def shown_plan(self) -> Plan | None:
        return result.plan if (result := self.shown_result) else None

    @property
    def shown_problem(self) -> Problem | None:
        if self.progress and self.progress.best:
            return self._solving_problem
        return self.result_problem or self.drawable_problem or self._sketch

    @property
    def trip_colours(self) -> Sequence[int]:
        """A place in the palette for each trip of the shown result. A truck's trips share one."""
        best, problem = self.progress and self.progress.best, self._solving_problem
        if not best or problem is None:
            return self._current.colours if self._current else ()
        if self._searched is None or self._searched.plan is not best.plan:
            self._searched = Coloured(best.plan, self._colours_for(problem, best))
        return self._searched.colours

    def _colours_for(self, problem: Problem, result: Result) -> tuple[int, ...]:
        current = Coloured(self._current.result.plan, self._current.colours) if self._current else None
        return trip_colours(problem, result, current, self._searched)

    @property
    def locks(self) -> Locks:
        return self.drawable_problem.locks if self.drawable_problem else Locks()

    @property
    def can_edit_plan(self) -> bool:
        return self.result is not None and self.problem is not None and not self.solving

    @property
    def modified(self) -> bool:
        return not self.undo_stack.isClean()

    def load(
        self,
        tables: Tables,
        result: Result | None = None,
        built: tuple[Problem | None, Iterable[Fault]] | None = None,
        unread: "StoredPlan | None" = None,
    ) -> None:
        """Starts afresh. `built` is what `build_problem` gave for these tables, where the caller has it already."""
        self.stop_measuring()
        problem, faults = built or build(tables)
        self.state = State(tables, ResultWithInputs(result, problem) if result and problem else None, unread)
        self.undo_stack.clear()
        self.drawable_problem = self.progress = None
        with QSignalBlocker(self.selection):  # The views hear of it once they have the new tables.
            self.selection.pick()
            self.selection.set_filter()
        self._take(Checked(self.state, problem, tuple(faults), (), self.state.result_for(problem)))
        for signal in (self.tables_changed, self.problem_changed, self.result_changed, self.loaded):
            signal.emit()
        self.selection.changed.emit()
        self.selection.filter_changed.emit()
        if problem is not None:
            Task.run(lambda _: (problem, causes_of(problem), fingerprint(problem)), self._take_causes)
        elif not tables[NODES].is_empty:
            self._unchecked = True  # For the sketch.
            self._check_timer.start()

    def set_file(self, path: Path | None, title: str) -> None:
        self.path, self.title = path, title
        self.file_changed.emit()

    def settle(self) -> None:
        """Returns once the problem and the result have caught up with the last edit, or the planner cancels that."""
        self.resume_measuring()
        while self._unchecked:
            self._start_check()
            assert self._checker is not None
            wait_for(self._checker, None, tr("Checking the tables…"), cancellable=self._by_roads)

    def stop_measuring(self) -> None:
        if self._checker is not None:
            self._checker.cancel()

    def resume_measuring(self) -> None:
        if self.measuring_stopped:
            self.measuring_stopped, self._unchecked = False, True
            self._check_timer.start()

    @property
    def _by_roads(self) -> bool:
        return self.tables.setting(ESTIMATE_BY) == BY_ROADS

    def set_tables(
        self, tables: Tables, text: str, place: CellAddress | None = None, renames: Iterable[Rename] = ()
    ) -> None:
        """Undo and redo go to `place`. The plan follows the `renames`, which the tables hold already."""
        kept = self.state.kept
        for rename in renames:
            kept = kept and Renamed(kept, *rename)
        self._change(replace(self.state, tables=tables, kept=kept), text, place)

    def set_result(self, result: Result | None, text: str, problem: Problem | None = None) -> None:
        """`problem` is the one that the result was made for, by default the current one."""
        problem = problem or self.problem
        kept = ResultWithInputs(result, problem, self._colours_for(problem, result)) if result and problem else None
        self._change(State(self.tables, kept), text)

    def edit_plan(self, plan: Plan, text: str) -> None:
        if self.problem is not None:
            self.set_result(unsolved_result(self.problem, plan, "edited"), text)

    def set_locks(self, locks: Locks, text: str) -> None:
        from mdvrp_desktop.tables.locks import with_locks

        self.set_tables(with_locks(self.tables, locks), text)
        if self.problem is not None:
            self.problem = self.drawable_problem = self.problem.with_locks(locks)
            self.problem_changed.emit()

    @contextmanager
    def step(self, text: str) -> Iterator[None]:
        """Joins the changes made inside it into one step of undo."""
        before, outer, self._in_step = self.state, self._in_step, True
        try:
            yield
        finally:
            self._in_step = outer
            if not outer and self.state is not before:
                self.undo_stack.push(_Change(self, before, self.state, text))

    def begin_solve(self) -> None:
        self.solving, self._solving_problem = True, self.problem
        self.selection.pick()  # A selection dims the rest of the map, where the new routes are about to appear.
        self.solving_changed.emit()

    def report_progress(self, progress: "Progress") -> None:
        shown, self.progress = self.shown_result, progress
        self.progressed.emit(progress)
        if progress.best is not None and (shown is None or progress.best.plan is not shown.plan):
            self.selection.forget_trips()
            self.result_changed.emit()

    def end_solve(self, result: Result | None) -> None:
        problem, self._solving_problem = self._solving_problem, None
        self.solving, self.progress = False, None
        self.selection.forget_trips()
        if result is None:
            self.result_changed.emit()
        else:
            self.set_result(result, tr("Solve"), problem)
        self._searched = None
        self.solving_changed.emit()

    def restore(self, state: State) -> None:
        before, self.state = self.state, state
        if state.tables is not before.tables:
            self.stop_measuring()  # The next check takes up the legs that are done.
            self._unchecked = True
            self._check_timer.start()
            self.tables_changed.emit()
        elif state is not before:
            self._current = state.result_for(self.problem)
            self._announce_result()

    def _change(self, state: State, text: str, place: CellAddress | None = None) -> None:
        if self._in_step:
            self.restore(state)
        else:
            self.undo_stack.push(_Change(self, self.state, state, text, place))

    def _start_check(self) -> None:
        self._check_timer.stop()
        if self._checker is None and self._unchecked:
            state, sketching = self.state, self.drawable_problem is None
            self._checker = Task.run(partial(check_or_stop, state, sketching), self._finish_check, self._fail_check)
            self._checker.progressed.connect(self._report_measuring)

    def _report_measuring(self, progress: tuple[float, str]) -> None:
        if self._unchecked:
            self.measured.emit(progress[0])

    def _finish_check(self, checked: Checked) -> None:
        self._checker = None
        if checked.state is not self.state:
            self._check_timer.start()
            return
        before = self._current
        self._take(checked)
        unchanged = self._current is before or (before is not None and before.is_as_outdated_as(self._current))
        if unchanged:
            self._current = before
        self.problem_changed.emit()
        if not unchanged:
            self._announce_result()

    def _fail_check(self, error: Exception) -> None:
        fault = Fault("error", tr("The tables could not be checked. Undo the last change."))
        self._finish_check(Checked(self.state, None, (fault,), (), self.state.result_for(None)))
        raise error

    def _take(self, checked: Checked) -> None:
        self._unchecked, self.measuring_stopped = False, checked.stopped
        self.problem, self.faults, self.causes = checked.problem, checked.faults, checked.causes
        self.drawable_problem = checked.problem or self.drawable_problem
        self._current, self._sketch = checked.current, checked.sketch

    def _take_causes(self, found: tuple[Problem, tuple["Cause", ...], str]) -> None:
        if found[0] is self.problem and found[1]:
            self.causes = found[1]
            self.problem_changed.emit()

    def _announce_result(self) -> None:
        self.selection.forget_trips_from(len(self.shown_result.plan.trips) if self.shown_result else 0)
        self.result_changed.emit()


class _Change(QUndoCommand):
    def __init__(
        self, document: Document, before: State, after: State, text: str, place: CellAddress | None = None
    ) -> None:
        super().__init__(" ".join(text.split()))
        self._document, self._before, self._after, self._place = document, before, after, place
        self._done_once = False

    def redo(self) -> None:
        self._go(self._after)
        self._done_once = True

    def undo(self) -> None:
        self._go(self._before)

    def _go(self, state: State) -> None:
        self._document.restore(state)
        if self._done_once and self._place is not None:
            self._document.revealed.emit(self._place)
