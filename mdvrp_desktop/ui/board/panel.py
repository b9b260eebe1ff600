"""The board with its key and its buttons."""

from collections.abc import Callable
from functools import partial
from math import inf

from PySide6.QtCore import QRectF, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QFrame, QSizePolicy, QToolButton, QWidget

from mdvrp_desktop.language import tr
from mdvrp_desktop.reports.map_look import route_colour
from mdvrp_desktop.ui.board.canvas import ZOOM_STEP
from mdvrp_desktop.ui.board.marks import Mark, night_colour, paint_mark, paint_window, unavailable_brush
from mdvrp_desktop.ui.board.view import BoardView
from mdvrp_desktop.ui.document import Document
from mdvrp_desktop.ui.icons import icon
from mdvrp_desktop.ui.plan.widgets import Refresher, column, strip
from mdvrp_desktop.ui.theme import LARGE, SMALL, set_role, theme

_SAMPLE = 20


class BoardPanel(QWidget):
    close_requested = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.view, self.key = BoardView(document), Key(document)
        self.setFocusProxy(self.view)
        buttons = (
            _button("zoom-in", tr("Zoom in (+)"), partial(self.view.zoom, ZOOM_STEP)),
            _button("zoom-out", tr("Zoom out (-)"), partial(self.view.zoom, 1 / ZOOM_STEP)),
            _button("fit", tr("Zoom to fit (Home)"), self.view.fit),
            _button("close", tr("Close the board"), self.close_requested.emit),
        )
        self._bar = bar = QFrame()
        set_role(bar, "bar")
        column(self, strip(self.key, *buttons, stretch=self.key, parent=bar, margin=0), self.view, stretch=self.view)

    def height_needed(self) -> int:
        """For every row, and one more for a truck that an edit may bring in."""
        self.view.refresher.catch_up()
        look = self.view.look
        return self._bar.sizeHint().height() + look.head + look.row * (len(self.view.lanes) + 1)


class Key(QWidget):
    """Explains the marks that this plan has."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.entries: list[tuple[Mark, str]] = []
        self._shades: list[tuple[bool, str]] = []
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        Refresher(self, document, self._refresh)

    def _refresh(self) -> None:
        problem, result = self._document.shown_problem, self._document.shown_result
        trips = result.evaluation.trips if result else ()
        used: set[str] = {"load", "drive", "service", *(step.activity for trip in trips for step in trip.timeline)}
        used |= {"late" for trip in trips for each in trip.handovers if each.window is None}
        names: dict[Mark, str] = {
            "load": tr("Loading"),
            "drive": tr("Driving"),
            "service": tr("At a stop"),
            "wait": tr("Waiting"),
            "break": tr("Break"),
            "rest": tr("Rest"),
            "late": tr("Too late"),
        }
        self.entries = [(mark, name) for mark, name in names.items() if mark in used]
        self._shades = [(True, tr("Night"))] if problem and problem.settings.plan_start else []
        if problem and any(each.available_from > 0 or each.available_until < inf for each in problem.vehicles):
            self._shades.append((False, tr("Not available")))
        self.update()

    def paintEvent(self, _event: QPaintEvent) -> None:
        x, y = 0, self.height() // 2
        with QPainter(self) as painter:
            for mark, name in self.entries:
                width = _SAMPLE if mark in ("drive", "wait", "rest") else 8
                paint_mark(painter, mark, x + 1, x + width, y, route_colour(0, theme.dark))
                x = self._name(painter, x + width, name)
            paint_window(painter, QRectF(x, y - 7, _SAMPLE, 14))
            x = self._name(painter, x + _SAMPLE, tr("A stop's window"))
            for night, name in self._shades:
                painter.setPen(QColor(theme.colors.outline))
                painter.setBrush(night_colour() if night else unavailable_brush())
                painter.drawRect(x, y - 7, _SAMPLE, 13)
                x = self._name(painter, x + _SAMPLE, name)

    def _name(self, painter: QPainter, x: int, name: str) -> int:
        width = self.fontMetrics().horizontalAdvance(name)
        painter.setPen(QColor(theme.colors.muted))
        painter.drawText(QRectF(x + SMALL + 1, 0, width + 2, self.height()), Qt.AlignmentFlag.AlignVCenter, name)
        return x + width + SMALL + LARGE


def _button(icon_name: str, tip: str, slot: Callable[[], object]) -> QToolButton:
    button = QToolButton()
    button.setIcon(icon(icon_name))
    button.setToolTip(tip)
    button.setAccessibleName(tip)
    button.clicked.connect(lambda: slot())
    return button
