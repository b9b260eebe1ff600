"""The best cost and the lower bound over the seconds of the latest search."""

from math import nan
from typing import TYPE_CHECKING

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QFont
from PySide6.QtWidgets import QSizePolicy, QStackedWidget

from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.language import tr
from mdvrp_desktop.ui.document import Document
from mdvrp_desktop.ui.formatting import label, number
from mdvrp_desktop.ui.plan.widgets import Refresher
from mdvrp_desktop.ui.theme import theme

if TYPE_CHECKING:
    from mdvrp_desktop.solver.options import Progress


class History(QObject):
    """Rows of seconds, total cost and bound (NaN for none). Partial plans are not comparable, so not kept."""

    changed = Signal()

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self.points: list[tuple[float, float, float]] = []
        document.progressed.connect(self._note_progress)
        document.solving_changed.connect(self._start_or_end)
        document.loaded.connect(self._clear)

    def _clear(self) -> None:
        self.points = []

    def _note_progress(self, progress: "Progress") -> None:
        self._note(progress.seconds, progress.best)

    def _start_or_end(self) -> None:
        result = self._document.result
        if self._document.solving:
            self._clear()
        elif result is not None and (not self.points or result.seconds >= self.points[-1][0]):
            self._note(result.seconds, result)

    def _note(self, seconds: float, result: Result | None) -> None:
        if result is not None and result.status in ("optimal", "feasible"):
            bound = nan if result.lower_bound is None else result.lower_bound
            self.points.append((seconds, result.evaluation.cost.total, bound))
            self.changed.emit()


class _Axis(pg.AxisItem):  # type: ignore[misc]
    def __init__(self, side: str, pattern: str = "{seconds}") -> None:
        super().__init__(side)
        self._pattern = pattern
        font = QFont()
        font.setPointSizeF(font.pointSizeF() * 0.85)
        self.setStyle(tickFont=font, maxTickLevel=0, hideOverlappingLabels=True)
        self.setTickDensity(0.8)

    def tickStrings(self, values: list[float], _scale: float, _spacing: float) -> list[str]:
        return [self._pattern.format(seconds=number(value)) for value in values]


class ProgressChart(QStackedWidget):
    def __init__(self, document: Document, history: History) -> None:
        super().__init__()
        self._history = history
        self.title = label()
        self.title.setTextFormat(Qt.TextFormat.RichText)
        self._empty = label(tr("Press Solve to watch the cost fall."), "muted", wrap=True)
        self._empty.setAlignment(Qt.AlignmentFlag.AlignCenter)
        axes = {"left": _Axis("left"), "bottom": _Axis("bottom", tr("{seconds} s"))}
        self._plot = pg.PlotWidget(background=None, enableMenu=False, axisItems=axes)
        self._plot.setMouseEnabled(False, False)
        self._plot.hideButtons()
        self._plot.setAccessibleName(tr("Search progress"))
        self._plot.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.cost, self.bound = (self._plot.plot(antialias=True, connect="finite") for _ in range(2))
        self._end = pg.ScatterPlotItem(size=7, pen=None)
        self._plot.addItem(self._end)
        self.addWidget(self._empty)
        self.addWidget(self._plot)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        history.changed.connect(Refresher(self, document, self._refresh).request_unhurried)

    def _refresh(self) -> None:
        colors, points = theme.colors, np.array(self._history.points).reshape(-1, 3)
        keys = [(colors.accent, "━", tr("best cost"))] if len(points) else []
        keys += [(colors.good, "┅", tr("lower bound"))] if np.isfinite(points[:, 2]).any() else []
        legend = "".join(f' &nbsp;<span style="color: {colour}">{sign}</span> {text}' for colour, sign, text in keys)
        self.title.setText(tr("Search") + legend)
        self.setCurrentWidget(self._plot if len(points) else self._empty)
        if not len(points):
            return
        steps = np.repeat(points, 2, axis=0)
        seconds = steps[1:, 0]
        self.cost.setData(seconds, steps[:-1, 1], pen=pg.mkPen(colors.accent, width=2))
        bounded = np.isfinite(steps[:-1, 2])
        dashes = pg.mkPen(colors.good, width=2, style=Qt.PenStyle.DashLine)
        self.bound.setData(seconds[bounded], steps[:-1, 2][bounded], pen=dashes)
        self._end.setData(points[-1:, 0], points[-1:, 1], brush=colors.accent)
        low, high = float(np.nanmin(points[:, 1:])), float(np.nanmax(points[:, 1:]))
        margin = max((high - low) * 0.15, 1.0)
        self._plot.setRange(xRange=(0, max(points[-1, 0] * 1.06, 0.1)), yRange=(low - margin, high + margin), padding=0)
        for side in ("left", "bottom"):
            self._plot.getAxis(side).setPen(colors.outline)
            self._plot.getAxis(side).setTextPen(colors.muted)
