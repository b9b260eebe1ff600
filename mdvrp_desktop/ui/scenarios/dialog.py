"""The Scenarios window: edit them above, solve them in one go, and compare them below."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QHBoxLayout,
    QProgressBar,
    QSplitter,
    QStackedWidget,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from mdvrp_desktop.domain.entities import Settings
from mdvrp_desktop.language import tr
from mdvrp_desktop.tables.scenarios import apply_scenario, scenarios
from mdvrp_desktop.ui import formatting
from mdvrp_desktop.ui.document import Document
from mdvrp_desktop.ui.plan.tables import TableView
from mdvrp_desktop.ui.plan.widgets import EmptyState, Line, button
from mdvrp_desktop.ui.scenarios.comparison import ComparisonView, Named, by_order, changed_orders, side_by_side
from mdvrp_desktop.ui.scenarios.editor import ScenarioEditor
from mdvrp_desktop.ui.scenarios.runner import CURRENT, Outcome, ScenarioRunner, Step
from mdvrp_desktop.ui.solving.options import USUAL, SolveOptions
from mdvrp_desktop.ui.theme import LARGE, MEDIUM, set_role

_SIZE = QSize(1000, 700)
_MOST_REMARKS = 3
_TIME_LIMITS = (5, 30, 120, 600)


class ScenariosDialog(QDialog):
    def __init__(self, document: Document, parent: QWidget | None = None, options: SolveOptions = USUAL) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Scenarios"))
        self._document, self.runner = document, ScenarioRunner.of(document)
        self._options = options
        self.editor = ScenarioEditor(document)
        self.comparison = ComparisonView(tr("Side by side"))
        self.orders = TableView(tr("Changed orders"))
        self.time_limit = QComboBox()
        self.time_limit.setAccessibleName(tr("Time for each scenario"))
        self.time_limit.addItem(tr("Usual time for each"), None)
        for seconds in sorted({*_TIME_LIMITS, options.time_limit or _TIME_LIMITS[0]}):
            self.time_limit.addItem(tr("At most {0} s each").format(formatting.number(seconds)), float(seconds))
            if seconds == options.time_limit:
                self.time_limit.setCurrentIndex(self.time_limit.count() - 1)
        self.solve = button(tr("&Solve all"), self._solve_or_stop)
        self.adopt = button(tr("Make it the &plan…"), self._adopt)
        self.adopt.setToolTip(tr("Put the chosen scenario's changes into the tables, and its plan on the map"))
        self.copy = button(tr("Cop&y"), self._copy)
        self.copy.setToolTip(tr("Copy the table, to paste it into Excel"))
        self.status, self.bar = Line("muted"), QProgressBar(maximum=1000)
        self.remark = formatting.label(role="warning", wrap=True)
        self._lay_out()
        self.runner.changed.connect(self._refresh)
        self.runner.progressed.connect(self._show_step)
        self.editor.chosen.connect(self._refresh)
        document.solving_changed.connect(self._refresh)
        document.problem_changed.connect(self._refresh)
        self._opened_at = document.undo_stack.index()
        QShortcut(QKeySequence.StandardKey.Undo, self, self._undo)
        self.resize(_SIZE.boundedTo(self.screen().availableSize() - QSize(40, 70)))
        self._refresh()

    def _lay_out(self) -> None:
        self.tabs = QTabWidget(documentMode=True)
        self.tabs.addTab(self.comparison, self.comparison.accessibleName())
        self.tabs.addTab(self.orders, self.orders.accessibleName())
        advice = tr("What if other terms were allowed, a depot closed, or the fleet changed? Press New to try it.")
        self._results = QStackedWidget()
        self._results.addWidget(EmptyState(tr("No scenarios yet"), advice))
        self._results.addWidget(self.tabs)
        splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False, handleWidth=1)
        splitter.addWidget(self.editor)
        splitter.addWidget(self._results)
        splitter.setSizes([3000, 6000])
        set_role(self.solve, "primary")
        self.bar.setFixedWidth(120)
        foot = QHBoxLayout()
        foot.setSpacing(MEDIUM)
        close = button(tr("Close"), self.reject)
        for widget in (self.solve, self.time_limit, self.bar, self.status, self.adopt, self.copy, close):
            foot.addWidget(widget, int(widget is self.status))
        layout = QVBoxLayout(self)
        layout.setContentsMargins(LARGE, MEDIUM, LARGE, LARGE)
        layout.setSpacing(MEDIUM)
        layout.addWidget(splitter, 1)
        layout.addWidget(self.remark)
        layout.addLayout(foot)

    def _refresh(self) -> None:
        runner, document = self.runner, self._document
        named = scenarios(document.tables)
        outcomes = [(self._name(each.name), runner.outcome(each)) for each in (CURRENT, *named)]
        self._show_results(outcomes)
        self._results.setCurrentIndex(int(bool(named)))
        self.solve.setText(tr("&Stop") if runner.running else tr("&Solve all"))
        self.solve.setEnabled(runner.running or (bool(named) and not self._obstacle()))
        self.bar.setVisible(runner.running)
        self.editor.setEnabled(not runner.running)
        self.time_limit.setEnabled(not runner.running)
        self.copy.setEnabled(bool(named))
        self.adopt.setEnabled(self._adoptable() is not None)
        self.remark.setText("\n".join(islice(_remarks(outcomes), _MOST_REMARKS)))
        self.remark.setVisible(bool(self.remark.text()))
        if not runner.running:
            self.bar.reset()
            self.status.say(self._obstacle() or (tr("The inputs have changed.") if runner.outdated else ""))

    def _name(self, name: str) -> str:
        return name or tr("Current inputs")

    def _show_results(self, outcomes: Named) -> None:
        problem = self._document.drawable_problem
        settings = problem.settings if problem else Settings()
        self.comparison.show_table(side_by_side(outcomes, settings.currency, self.runner.outdated), settings)
        changed = changed_orders(outcomes)
        self.orders.setAccessibleName(tr("Changed orders") if by_order(outcomes) else tr("Changed customers"))
        self.orders.show_table(changed, settings)
        self.tabs.setTabText(1, f"{self.orders.accessibleName()} ({formatting.number(len(changed.rows))})")

    def _obstacle(self) -> str:
        if self._document.solving:
            return tr("Wait for the main window's search, or stop it.")
        return tr("Mend the problems in the tables first.") if self._document.problem is None else ""

    def _show_step(self, step: Step) -> None:
        self.bar.setValue(round(1000 * step.share))
        self.status.say(tr("{0} of {1}: {2}").format(step.number, step.total, self._name(step.name)))

    def _solve_or_stop(self) -> None:
        if self.runner.running:
            self.runner.stop()
        else:
            self.runner.start(replace(self._options, time_limit=self.time_limit.currentData()))

    def _undo(self) -> None:
        """Only what was done in this window, since nothing else can be seen from here."""
        if not self.runner.running and self._document.undo_stack.index() > self._opened_at:
            self._document.undo_stack.undo()

    def _copy(self) -> None:
        (self.orders if self.tabs.currentIndex() else self.comparison).copy(everything=True)

    def _adoptable(self) -> Outcome | None:
        scenario, runner = self.editor.scenario, self.runner
        outcome = runner.outcome(scenario) if scenario else None
        idle = not (runner.running or runner.outdated or self._obstacle())
        return outcome if idle and outcome and outcome.result else None

    def _adopt(self) -> None:
        scenario, outcome, document = self.editor.scenario, self._adoptable(), self._document
        if scenario is None or outcome is None:
            return
        question = tr("The changes of “{0}” go into the tables, and its plan replaces the current one.")
        text = f"{question.format(scenario.name)}\n\n{tr('Undo takes it all back.')}"
        if formatting.ask(self, self.windowTitle(), text, tr("Make it the plan")) == 0:
            step = tr("Use the scenario {0}").format(scenario.name)
            with document.step(step):
                document.set_tables(apply_scenario(document.tables, scenario.name)[0], step)
                document.set_result(outcome.result, step, outcome.problem)
            self.accept()

    def done(self, result: int) -> None:
        self.runner.stop_and_wait()
        super().done(result)


def _remarks(outcomes: Named) -> Iterator[str]:
    """Why a scenario has no plan, or only a partial one."""
    for name, outcome in outcomes:
        reasons = [outcome.failure, *(outcome.result.problems if outcome.result else ())] if outcome else []
        if reason := next(filter(None, reasons), None):
            yield f"{name}: {reason}"
