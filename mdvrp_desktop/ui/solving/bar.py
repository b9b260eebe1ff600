"""The Solve button, which becomes Stop, and the solver's progress beside it."""

from PySide6.QtCore import QElapsedTimer, QSize, Qt, QTimer
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QPushButton, QSizePolicy, QToolButton, QVBoxLayout, QWidget

from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.language import tr, trc
from mdvrp_desktop.ui import formatting
from mdvrp_desktop.ui.document import Document
from mdvrp_desktop.ui.icons import icon
from mdvrp_desktop.ui.solving.options import SolveOptions
from mdvrp_desktop.ui.solving.runner import SolveRunner
from mdvrp_desktop.ui.theme import MEDIUM, SMALL, set_role

_WIDTH = 440


class SolveBar(QWidget):
    def __init__(self, document: Document, runner: SolveRunner) -> None:
        super().__init__()
        self._document, self._runner = document, runner
        self.status = formatting.label(role="muted")
        self.status.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.status.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._bar = QProgressBar(maximum=1000)
        self._bar.setFixedHeight(4)
        self._bar.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self._bar.setAccessibleName(tr("Time used"))
        options = QToolButton()
        options.setIcon(icon("options"))
        options.setToolTip(tr("Solve options"))
        options.setAccessibleName(tr("Solve options"))
        options.clicked.connect(runner.choose_options)
        self.button = QPushButton()
        self.button.setMinimumSize(124, 30)
        self.button.clicked.connect(self._toggle)
        set_role(self.button, "primary")

        progress = QVBoxLayout()
        progress.setSpacing(2)
        progress.addWidget(self.status)
        progress.addWidget(self._bar)
        layout = self._layout = QHBoxLayout(self)
        layout.setContentsMargins(MEDIUM, 0, SMALL, 0)
        layout.setSpacing(MEDIUM)
        layout.addLayout(progress, 1)
        layout.addWidget(options)
        layout.addWidget(self.button)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)

        self._clock, self._ticker = QElapsedTimer(), QTimer(self, interval=250)
        self._ticker.timeout.connect(self._show_progress)
        document.solving_changed.connect(self._show_state)
        runner.options_changed.connect(self._show_options)
        runner.stopping.connect(self._show_stopping)
        self._show_state()

    def sizeHint(self) -> QSize:
        """The same in every state, so that nothing on the toolbar moves when a solve begins."""
        return QSize(_WIDTH, super().sizeHint().height())

    def add_beside(self, update: QAction) -> None:
        """It is there only once there is a plan to update."""
        button = QPushButton(update.icon(), tr("Update plan"))
        button.setMinimumHeight(self.button.minimumHeight())
        button.setToolTip(tr("Fit in what has changed, and move as little else as possible (Ctrl+F5)"))
        button.clicked.connect(update.trigger)
        update.enabledChanged.connect(button.setVisible)
        self._layout.insertWidget(self._layout.indexOf(self.button), button)

    def _toggle(self) -> None:
        if self._document.solving:
            self._runner.stop()
        else:
            self._runner.start()

    def _show_state(self) -> None:
        solving = self._document.solving
        self.button.setText(trc("button", "Stop") if solving else tr("Solve"))
        self.button.setIcon(icon("stop" if solving else "solve", "on_accent"))
        self.button.setToolTip(
            tr("Stop, and keep the best plan so far (Shift+F5)") if solving else tr("Find the best plan (F5)")
        )
        self._bar.setVisible(solving)
        if solving:
            self._clock.start()
            self._ticker.start()
            self._show_progress()
        else:
            self._ticker.stop()
            self._show_options()

    def _show_stopping(self) -> None:
        self._ticker.stop()
        self.status.setText(tr("Stopping…"))

    def _show_options(self) -> None:
        """An unusual choice stays in sight, so that nobody wonders why a solve is slow."""
        options, usual = self._runner.options, SolveOptions()
        choices = (
            (options.method != usual.method, tr("Published formulation")),
            (options.time_limit, tr("Time limit {0} s").format(formatting.number(options.time_limit or 0))),
            (options.from_scratch, tr("From scratch")),
        )
        self.status.setText("  ·  ".join(text for chosen, text in choices if chosen))

    def _show_progress(self) -> None:
        progress, seconds = self._document.progress, self._clock.elapsed() // 1000
        if progress is None:
            self._bar.setValue(0)
            self.status.setText(tr("Starting  ·  {0} s").format(seconds))
            return
        self._bar.setValue(min(1000, round(1000 * progress.seconds / max(progress.time_limit, 1e-3))))
        time = tr("{0} s of {1} s").format(int(progress.seconds), formatting.number(progress.time_limit, 0))
        parts, metrics = [tr(progress.phase), time, *self._figures(progress.best)], self.fontMetrics()
        while parts[2:] and metrics.horizontalAdvance("  ·  ".join(parts)) > self.status.width():
            parts.pop()  # The plan's headline has the figures too.
        self.status.setText(metrics.elidedText("  ·  ".join(parts), Qt.TextElideMode.ElideLeft, self.status.width()))

    def _figures(self, best: Result | None) -> list[str]:
        problem = self._document.shown_problem
        if best is None or problem is None:
            return []
        if not best.evaluation.complete:
            return [tr("orders still to place: {0}").format(len(best.evaluation.unserved))]
        cost = tr("best {0}").format(formatting.money(best.evaluation.cost.total, problem.settings.currency))
        if best.gap is None:
            return [cost]
        return [cost, tr("gap {0}").format(formatting.gap(best.gap))]
