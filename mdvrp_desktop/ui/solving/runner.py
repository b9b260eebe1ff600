"""Runs the solver on a background thread, and puts what it finds into the document."""

import logging
from functools import partial

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.language import tr
from mdvrp_desktop.ui.document import Document
from mdvrp_desktop.ui.formatting import tell
from mdvrp_desktop.ui.solving.options import OptionsDialog, SolveOptions
from mdvrp_desktop.ui.tasks import Task

log = logging.getLogger(__name__)


class SolveRunner(QObject):
    """The solver has the problem as it was at the start. An edit meanwhile leaves its plan out of date."""

    refused = Signal()
    """The inputs have errors."""
    stopping = Signal()
    options_changed = Signal()

    def __init__(self, document: Document, window: QWidget) -> None:
        super().__init__(window)
        self.options = SolveOptions()
        self._document, self._window = document, window
        self._task: Task | None = None
        document.solve_requested.connect(self.start)
        document.loaded.connect(self._abandon)

    def start(self) -> None:
        document = self._document
        document.settle()
        if document.solving:
            return
        if document.problem is None:
            self.refused.emit()
            return
        self._task = Task(partial(_solve, document.problem, document.result, self.options))
        self._task.progressed.connect(document.report_progress)
        self._task.succeeded.connect(self._finish)
        self._task.failed.connect(self._fail)
        document.begin_solve()
        self._task.start()

    def stop(self) -> None:
        if self._task is not None:
            self._task.cancel()
            self.stopping.emit()

    def stop_and_wait(self) -> None:
        """The best plan so far is in the document when this returns."""
        if task := self._task:
            self.stop()
            task.wait()

    def choose_options(self) -> None:
        dialog = OptionsDialog(self.options, self._window)
        if dialog.exec():
            self.options = dialog.options()
            self.options_changed.emit()

    def _abandon(self) -> None:
        if self._task is not None:
            self._task.blockSignals(True)
            self._task.cancel()
            self._finish(None)

    def _finish(self, result: Result | None) -> None:
        stopped = self._task is not None and self._task.cancelled
        self._task = None
        if stopped and result is not None and result.status == "unknown" and not result.evaluation.served:
            result = None  # Stopped before it found anything, so the earlier plan stays.
        self._document.end_solve(result)

    def _fail(self, error: Exception) -> None:
        from mdvrp_desktop.solver.options import SolverError, UnsupportedError

        progress = self._document.progress
        best = (error.best if isinstance(error, SolverError) else None) or (progress.best if progress else None)
        self._finish(best)
        if isinstance(error, UnsupportedError):
            remedy = tr("Turn the published formulation off under Plan > Solve options.")
            tell(self._window, tr("Cannot solve this way"), f"{error}\n\n{remedy}")
            return
        log.error("The solver failed", exc_info=error)
        kept = tr("The best plan that it had found is kept.") if best else tr("You can solve again.")
        text = tr("The solver broke down. Your tables are intact. {0}").format(kept)
        tell(self._window, tr("The solver stopped"), f"{text}\n\n{str(error)[-600:] or type(error).__name__}")


def _solve(problem: Problem, earlier: Result | None, options: SolveOptions, task: Task) -> Result:
    from mdvrp_desktop.solver import solve

    result = solve(
        problem,
        time_limit=options.time_limit,
        seed=options.seed,
        workers=options.workers,
        method=options.method,
        start=earlier.plan if earlier and not options.from_scratch else None,
        on_progress=task.report,
        should_stop=lambda: task.cancelled,
    )
    # The document drops a bound as soon as the inputs or the locks no longer bear it out.
    return result.with_bound_of(earlier) if earlier else result
