"""The Scenarios window: edit them above, solve them in one go, and compare them below."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QGuiApplication, QKeySequence, QShortcut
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
from mdvrp_desktop.ui.plan.widgets import EmptyState, Line, button
from mdvrp_desktop.ui.scenarios.comparison import Named, by_order, changed_orders, side_by_side
from mdvrp_desktop.ui.scenarios.editor import ScenarioEditor
from mdvrp_desktop.ui.scenarios.runner import CURRENT, Outcome, ScenarioRunner, Step
from mdvrp_desktop.ui.scenarios.views import ChangedOrdersView, ComparisonModel, ComparisonView
from mdvrp_desktop.ui.solving.options import USUAL, SolveOptions
from mdvrp_desktop.ui.theme import LARGE, MEDIUM, set_role

_SIZE = QSize(1280, 720)
_MOST_REMARKS = 3
_TIME_LIMITS = (5, 30, 120, 600)


class ScenariosDialog(QDialog):
    def __init__(self, document: Document, parent: QWidget | None = None, options: SolveOptions = USUAL) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Scenarios"))
        self._document, self.runner = document, ScenarioRunner.of(document)
        self._options = options
        self._outcomes: Named = []
        self.editor = ScenarioEditor(document)
        self.comparison = ComparisonView(tr("Side by side"))
        self.orders = ChangedOrdersView(tr("Changed orders"))
        self.time_limit = QComboBox()
        self.time_limit.setAccessibleName(tr("Time for each scenario"))
        self.time_limit.addItem(tr("Usual time for each"), None)
        for seconds in sorted({*_TIME_LIMITS, options.time_limit or _TIME_LIMITS[0]}):
            self.time_limit.addItem(
                tr("At most {seconds} s each").format(seconds=formatting.number(seconds)), float(seconds)
            )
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
        self.runner.read_saved(parent)
        self.comparison.resized.connect(self._show_comparison, Qt.ConnectionType.QueuedConnection)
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
        self.shown = formatting.label(role="muted")
        self.tabs.setCornerWidget(self.shown)
        self.tabs.currentChanged.connect(lambda tab: self.shown.setVisible(tab == 0))
        advice = tr("What if other terms were allowed, a depot closed, or the fleet changed? Press New to try it.")
        self._results = QStackedWidget()
        self._results.addWidget(EmptyState(tr("No scenarios yet"), advice))
        self._results.addWidget(self.tabs)
        splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False, handleWidth=1)
        splitter.addWidget(self.editor)
        splitter.addWidget(self._results)
        splitter.setSizes([2400, 6600])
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
        outdated = any(outcome and outcome.outdated for _, outcome in outcomes)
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
            self.status.say(self._obstacle() or (tr("The inputs have changed.") if outdated else ""))

    def _name(self, name: str) -> str:
        return name or tr("Current inputs")

    @property
    def _settings(self) -> Settings:
        problem = self._document.drawable_problem
        return problem.settings if problem else Settings()

    def _show_comparison(self) -> None:
        """Where there is no room for all, the current inputs and the page of scenarios that has the chosen one."""
        current, *others = self._outcomes
        room = self.comparison.most_columns - 1
        first = min(max(0, self.editor.names.currentRow()) // room * room, max(0, len(others) - room))
        shown = [current, *others[first : first + room]]
        self.comparison.show_table(side_by_side(shown, self._settings.currency), self._settings)
        text = tr("Showing {first}–{last} of {count}. Choose a scenario above to see the others.")
        self.shown.setText(text.format(first=first + 1, last=first + room, count=len(others)) * (len(others) > room))

    def _show_results(self, outcomes: Named) -> None:
        self._outcomes, settings = outcomes, self._settings
        self._show_comparison()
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
        self.status.say(
            tr("{number} of {total}: {name}").format(number=step.number, total=step.total, name=self._name(step.name))
        )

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
        if self.tabs.currentIndex():
            self.orders.copy(everything=True)
        else:  # With the scenarios that the window has no room for.
            model = ComparisonModel()
            model.show(side_by_side(self._outcomes, self._settings.currency), self._settings)
            QGuiApplication.clipboard().setText(model.as_text(model.rows))

    def _adoptable(self) -> Outcome | None:
        scenario, runner = self.editor.scenario, self.runner
        outcome = runner.outcome(scenario) if scenario else None
        idle = not (runner.running or self._obstacle())
        return outcome if idle and outcome and outcome.result and not outcome.outdated else None

    def _adopt(self) -> None:
        scenario, outcome, document = self.editor.scenario, self._adoptable(), self._document
        if scenario is None or outcome is None:
            return
        question = tr("The changes of “{name}” go into the tables, and its plan replaces the current one.")
        text = question.format(name=scenario.name) + "\n\n" + tr("Undo takes it all back.")
        if formatting.ask(self, self.windowTitle(), text, tr("Make it the plan")) == 0:
            step = tr("Use the scenario {name}").format(name=scenario.name)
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
