"""The Advice window. It searches in the background, and the main window can be used meanwhile."""

import logging
from functools import partial
from itertools import count
from typing import NamedTuple

from PySide6.QtCore import QSize
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QDialog, QHBoxLayout, QProgressBar, QWidget

from mdvrp_desktop.advice.adviser import Progress, advise, obstacle
from mdvrp_desktop.advice.report import Advice, Piece
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.language import tr
from mdvrp_desktop.names import fold
from mdvrp_desktop.solver.options import SolverError
from mdvrp_desktop.tables.scenarios import Scenario, scenarios, with_scenario
from mdvrp_desktop.tables.table import Tables
from mdvrp_desktop.ui.advice.pieces import PieceList
from mdvrp_desktop.ui.document import Document
from mdvrp_desktop.ui.formatting import label
from mdvrp_desktop.ui.plan.widgets import Line, button
from mdvrp_desktop.ui.scenarios.dialog import ScenariosDialog
from mdvrp_desktop.ui.scenarios.kept import Key
from mdvrp_desktop.ui.scenarios.runner import CURRENT, Inputs, Outcome, ScenarioRunner, inputs_of
from mdvrp_desktop.ui.solving.options import SolveOptions
from mdvrp_desktop.ui.tasks import Task
from mdvrp_desktop.ui.theme import MEDIUM, set_role, stack

log = logging.getLogger(__name__)

_SIZE = QSize(900, 600)


class Found(NamedTuple):
    advice: Advice
    inputs: Inputs
    outcomes: dict[Key, Outcome]
    """Of the base and of each piece, ready to be a scenario's."""


def show_advice(document: Document, window: QWidget, options: SolveOptions) -> "AdvicePanel":
    """Advice that still holds is shown again without a new search."""
    panel = window.findChild(AdvicePanel) or AdvicePanel(document, window)
    panel.options = options
    if not (panel.running or (panel.found and panel.holds and not panel.found.advice.effort.stopped)):
        panel.start()
    panel.show()
    panel.raise_()
    panel.activateWindow()
    return panel


class AdvicePanel(QDialog):
    def __init__(self, document: Document, window: QWidget) -> None:
        super().__init__(window)
        self.setWindowTitle(tr("Advice"))
        self._document, self.options = document, SolveOptions()
        self.found: Found | None = None
        self._task: Task | None = None
        self._inputs: Inputs = ()
        self._failure = ""
        self.headline, self.notes = label(role="heading", wrap=True), label(role="muted", wrap=True)
        self.warning, self.better = label(role="warning", wrap=True), label(wrap=True)
        self.pieces, self.bar, self.status = PieceList(), QProgressBar(maximum=1000), Line("muted")
        self.use_better = button(tr("&Use that plan"), self._use_better_plan)
        self.open_scenario = button(tr("&Open as a scenario"), self._open_scenario)
        self.search = button("", self._start_or_cancel)
        self.copy = button(tr("Cop&y"), lambda: QGuiApplication.clipboard().setText(self.pieces.as_text()))
        self._lay_out()
        self.pieces.itemSelectionChanged.connect(self._refresh)
        self.pieces.activated.connect(self._open_scenario)
        for signal in (document.tables_changed, document.result_changed, document.solving_changed):
            signal.connect(self._follow_document)
        document.problem_changed.connect(self._refresh)
        document.loaded.connect(self._forget)

    def _lay_out(self) -> None:
        set_role(self.open_scenario, "primary")
        self.bar.setFixedWidth(140)
        layout, offer, foot = stack(self, self.headline, self.warning), QHBoxLayout(), QHBoxLayout()
        offer.addWidget(self.better, 1)
        offer.addWidget(self.use_better)
        foot.setSpacing(MEDIUM)
        for widget in (
            self.search,
            self.bar,
            self.status,
            self.open_scenario,
            self.copy,
            button(tr("Close"), self.reject),
        ):
            foot.addWidget(widget, int(widget is self.status))
        layout.addLayout(offer)
        layout.addWidget(self.pieces, 1)
        layout.addWidget(self.notes)
        layout.addLayout(foot)
        self._layout = layout

    @property
    def running(self) -> bool:
        return self._task is not None

    @property
    def holds(self) -> bool:
        """Whether the advice is for these inputs and this plan."""
        result = self._document.result
        if self.found is None or result is None or self.found.inputs != inputs_of(self._document.tables):
            return False
        return result.plan in (self.found.advice.saved.plan, self.found.advice.base.plan)

    def start(self) -> None:
        document = self._document
        document.settle()
        self.found, self._failure, self._inputs = None, "", inputs_of(document.tables)
        self._show_pieces(None)
        if document.problem and document.result and not self._obstacle():
            work = partial(_find, document.tables, document.problem, document.result, self.options)
            self._task = Task.run(work, self._finish, self._fail)
            self._task.progressed.connect(self._show_progress)
            self.destroyed.connect(self._task.cancel)
            self._show_progress(Progress(0.0, ""))
        self._refresh()
        self._fit()

    def done(self, result: int) -> None:
        if self._task is not None:
            self._task.cancel()
        super().done(result)

    def _obstacle(self) -> str:
        if self._document.solving:
            return tr("Wait for the main window's search, or stop it.")
        if self._document.problem is None:
            return tr("Mend the problems in the tables first.")
        return obstacle(self._document.result)

    def _start_or_cancel(self) -> None:
        if self._task is None:
            self.start()
        else:
            self._task.cancel()

    def _follow_document(self) -> None:
        """Advice for inputs that are gone is of no use, and a solve needs the cores."""
        if self._task is not None and (self._document.solving or self._inputs != inputs_of(self._document.tables)):
            self._task.cancel()
        self._refresh()

    def _forget(self) -> None:
        if self._task is not None:
            self._task.blockSignals(True)
        self.reject()
        self._task = self.found = None

    def _show_pieces(self, advice: Advice | None) -> None:
        self.pieces.show_advice(advice)
        self.pieces.setVisible(self.pieces.rowCount() > 0)
        self.pieces.setFocus()

    def _fit(self) -> None:
        """Without a list it is only a strip, which leaves the main window in sight."""
        room = self.screen().availableGeometry().adjusted(20, 40, -20, -10)
        size = _SIZE.boundedTo(room.size())
        if self.pieces.isHidden():
            self._layout.activate()
            size.setHeight(self._layout.totalHeightForWidth(size.width()))
        self.resize(size)
        if self.isVisible() and self.geometry().bottom() > room.bottom():
            self.move(self.x(), self.y() - (self.geometry().bottom() - room.bottom()))

    def _show_progress(self, progress: Progress) -> None:
        self.bar.setValue(round(1000 * min(1.0, progress.share)))
        self.status.say(progress.text)

    def _finish(self, found: Found) -> None:
        self._task, self.found = None, found
        self._show_pieces(found.advice)
        self._refresh()
        self._fit()

    def _fail(self, error: Exception) -> None:
        self._task, self._failure = None, str(error)
        self._refresh()
        if not isinstance(error, SolverError):
            raise error
        log.error("The search for advice failed", exc_info=error)

    def _refresh(self) -> None:
        advice, holds = self.found.advice if self.found else None, self.holds and not self._document.solving
        if self.running:
            self.headline.setText(tr("Looking for changes that would make the plan cheaper…"))
            self.notes.setText(tr("You can go on reading the plan meanwhile. Cancel keeps what has been found so far."))
        else:
            self.headline.setText(advice.headline if advice else self._failure or self._obstacle())
            self.notes.setText("\n".join(advice.notes()) if advice else "")
            self.status.say("")
        stale = tr("The inputs or the plan have changed since this advice was found.")
        self.warning.setText(stale if advice and not self.holds else "")
        in_use = advice and self._document.result and self._document.result.plan == advice.base.plan
        self.better.setText(advice.better_plan if advice and not in_use else "")
        for line in (self.warning, self.better, self.notes):
            line.setVisible(bool(line.text()))
        self.use_better.setVisible(bool(advice and self.better.text() and not advice.is_under_way))
        self.use_better.setEnabled(holds)
        self.bar.setVisible(self.running)
        self.search.setText(tr("Cancel") if self.running else tr("&Search again"))
        self.search.setEnabled(self.running or not self._obstacle())
        self.open_scenario.setEnabled(holds and self.pieces.piece is not None)
        for each in (self.open_scenario, self.copy):
            each.setVisible(self.pieces.rowCount() > 0)

    def _use_better_plan(self) -> None:
        if self.found is not None and self.holds:
            self._document.set_result(self.found.advice.base, tr("Use the better plan"))

    def _open_scenario(self) -> None:
        document, found, piece = self._document, self.found, self.pieces.piece
        if found is None or piece is None or not self.open_scenario.isEnabled():
            return
        scenario = _scenario_for(piece, document.tables)
        if scenario not in scenarios(document.tables):
            document.set_tables(with_scenario(document.tables, scenario), tr("Add a scenario"))
            document.settle()
        runner = ScenarioRunner.of(document)
        runner.read_saved(self)
        for key in (CURRENT.changes, piece.changes):
            runner.keep(key, found.outcomes[key])
        dialog = ScenariosDialog(document, self, self.options)
        dialog.editor.choose(scenario.name)
        if dialog.exec():  # It has become the plan.
            self.accept()
        dialog.deleteLater()


def _scenario_for(piece: Piece, tables: Tables) -> Scenario:
    """The one that has these changes already, or else a new one with a name of its own."""
    known = scenarios(tables)
    taken = {fold(scenario.name) for scenario in known}
    names = (" ".join([*piece.title.split(), *[str(number)] * (number > 1)]) for number in count(1))
    new = Scenario(next(name for name in names if fold(name) not in taken), piece.changes)
    return next((scenario for scenario in known if scenario.changes == piece.changes), new)


def _find(tables: Tables, problem: Problem, result: Result, options: SolveOptions, task: Task) -> Found:
    advice = advise(
        tables,
        problem,
        result,
        seed=options.seed,
        workers=options.workers,
        on_progress=task.report,
        should_stop=lambda: task.cancelled,
    )
    inputs, solved = inputs_of(tables), {CURRENT.changes: (problem, advice.base)}
    solved |= {piece.changes: (piece.problem, piece.result) for _, pieces in advice.groups() for piece in pieces}
    return Found(
        advice, inputs, {key: Outcome(*each, inputs=inputs).with_stored_plan() for key, each in solved.items()}
    )
