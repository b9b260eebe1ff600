"""Update plan: runs it, lists its changes, and offers the plan that solving afresh would give."""

import logging
from dataclasses import replace
from datetime import datetime
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QGridLayout, QPlainTextEdit, QPushButton

from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import handout_of
from mdvrp_desktop.language import tr
from mdvrp_desktop.tables import schema
from mdvrp_desktop.ui.actions import make_action, tool_button
from mdvrp_desktop.ui.document import Document
from mdvrp_desktop.ui.files.workbooks import Workbooks
from mdvrp_desktop.ui.formatting import label, tell
from mdvrp_desktop.ui.solving.runner import SolveRunner
from mdvrp_desktop.ui.state import State
from mdvrp_desktop.ui.tasks import CancelledError, Task, run_with_progress
from mdvrp_desktop.ui.theme import MEDIUM, SMALL, set_role

if TYPE_CHECKING:
    from mdvrp_desktop.solver.update import Afresh, Update

log = logging.getLogger(__name__)

_LINES = 4
_OFFER_WIDTH = 400


class UpdateBar(QFrame):
    """It speaks of one state of the document, and goes once that has passed."""

    print_requested = Signal()

    def __init__(self, document: Document, files: Workbooks, runner: SolveRunner) -> None:
        super().__init__()
        self._document, self._files, self._runner = document, files, runner
        self._state: State | None = None
        self._comparing: Task | None = None
        self._afresh: Update | None = None
        self.changes, self.offer = QPlainTextEdit(readOnly=True), label(wrap=True)
        self.take_afresh, self.print_changed = QPushButton(tr("Use that plan")), QPushButton(tr("Print what changed…"))
        self.take_afresh.clicked.connect(self._take_afresh)
        self.print_changed.clicked.connect(self.print_requested)
        self._arrange()
        for signal in (document.tables_changed, document.result_changed, document.solving_changed):
            signal.connect(self._follow)
        self.hide()

    def start(self) -> None:
        from mdvrp_desktop.solver.options import SolverError
        from mdvrp_desktop.solver.update import UpdateError, update
        from mdvrp_desktop.ui.solving.update_dialog import UpdateDialog

        document, window, title = self._document, self.window(), tr("Update plan")
        document.settle()
        problem, made_for, earlier = document.problem, document.result_problem, document.result
        if problem is None:
            self._runner.refused.emit()
        if problem is None or made_for is None or earlier is None or document.solving:
            return
        told = run_with_progress(window, title, lambda _: handout_of(made_for, earlier))
        dialog = UpdateDialog(problem, earlier.plan, told, datetime.now(), window)
        accepted = dialog.exec()
        work = partial(update, problem, earlier, told, now=dialog.now, out_of_service=dialog.out_of_service)
        dialog.deleteLater()
        if not accepted:
            return
        self._dismiss()
        try:
            text = tr("Updating the plan…")
            found = run_with_progress(window, text, lambda t: work(should_stop=lambda: t.cancelled), cancellable=True)
        except CancelledError:
            return
        except (UpdateError, SolverError) as error:
            tell(window, title, str(error))
            return
        origin = self._files.origin
        self._files.origin = replace(origin, revisions=origin.revisions.before_update(told.sheets))
        self._show(found, title)
        self._compare(problem, found)

    def _arrange(self) -> None:
        self.changes.setAccessibleName(tr("Changes"))
        self.changes.setFrameShape(QFrame.Shape.NoFrame)
        self.changes.setStyleSheet("QPlainTextEdit { background: transparent; border: none; padding: 0 }")
        self.changes.document().setDocumentMargin(0)
        self.changes.setFixedHeight(_LINES * self.fontMetrics().height())
        self.changes.setTabChangesFocus(True)
        self.offer.setFixedWidth(_OFFER_WIDTH)
        self.offer.setAlignment(Qt.AlignmentFlag.AlignTop)
        layout = QGridLayout(self)
        layout.setContentsMargins(MEDIUM + SMALL, SMALL, MEDIUM, SMALL)
        layout.setHorizontalSpacing(MEDIUM)
        layout.setVerticalSpacing(0)
        layout.addWidget(self.changes, 0, 0, 2, 1)
        layout.addWidget(self.offer, 0, 1, 1, 2)
        layout.addWidget(self.take_afresh, 1, 1)
        layout.addWidget(self.print_changed, 1, 2)
        layout.addWidget(tool_button(make_action(self, tr("Close"), self._dismiss, icon="close")), 0, 3)
        layout.setColumnStretch(0, 1)
        set_role(self, "notice")

    def _show(self, found: "Update", step: str) -> None:
        self._state = None
        self._document.set_result(found.result, step)
        self._state = self._document.state
        self.changes.setPlainText("\n".join(f"• {text}" for text in found.changes or [tr("No order has moved.")]))
        self.take_afresh.hide()
        self.offer.clear()
        self.show()

    def _compare(self, problem: Problem, found: "Update") -> None:
        from mdvrp_desktop.solver.update import plan_afresh

        options = self._runner.options

        def work(task: Task) -> "Afresh":
            effort = partial(plan_afresh, time_limit=options.time_limit, seed=options.seed, workers=options.workers)
            return effort(problem, found, should_stop=lambda: task.cancelled)

        self.offer.setText(tr("Working out what planning afresh would save…"))
        self._comparing = Task.run(work, self._offer, self._fail)

    def _offer(self, afresh: "Afresh") -> None:
        self._comparing, self._afresh = None, afresh.better
        self.offer.setText(afresh.sentence)
        self.take_afresh.setVisible(afresh.better is not None)

    def _fail(self, error: Exception) -> None:
        log.error("Planning afresh failed", exc_info=error)
        self._comparing = None
        self.offer.setText(tr("What planning afresh would save could not be worked out."))

    def _take_afresh(self) -> None:
        if self._afresh is not None:
            self._show(self._afresh, tr("Plan afresh"))

    def _follow(self) -> None:
        if self._state is not None and (self._document.solving or self._has_passed(self._state)):
            self._dismiss()

    def _has_passed(self, state: State) -> bool:
        """A scenario changes neither the plan nor its inputs, and the changes may still have to be printed."""
        now = self._document.state
        if now.kept is not state.kept:
            return True
        return any(each is not state.tables[each.spec] for each in now.tables if each.spec is not schema.SCENARIOS)

    def _dismiss(self) -> None:
        if self._comparing is not None:
            self._comparing.blockSignals(True)
            self._comparing.cancel()
        self._state = self._comparing = self._afresh = None
        self.hide()
