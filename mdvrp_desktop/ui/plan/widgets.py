"""Small parts that the map, the plan panel and the scenarios share."""

from collections.abc import Callable
from time import monotonic

from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtGui import QGuiApplication, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QHBoxLayout, QLabel, QPushButton, QSizePolicy, QVBoxLayout, QWidget

from mdvrp_desktop.ui.document import Document
from mdvrp_desktop.ui.formatting import label, tooltip
from mdvrp_desktop.ui.theme import LARGE, MEDIUM, SMALL, Role, set_role, theme

_SHORTEST_MS, _LONGEST_MS = 250, 3000
_AFTER_AN_EDIT_MS = 600


class Refresher(QObject):
    """Calls `refresh` once for each burst of changes to the document, and only while the widget can be seen."""

    def __init__(self, widget: QWidget, document: Document, refresh: Callable[[], None], lag_ms: int = 0) -> None:
        """During a search `lag_ms` keeps two slow refreshes apart, so that keys and clicks get in between."""
        super().__init__(widget)
        self._widget, self._document, self._refresh, self._stale = widget, document, refresh, True
        self._next_ms, self._lag_ms = 0.0, lag_ms
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._refresh_if_seen)
        for signal in (document.solving_changed, document.selection.filter_changed, theme.changed):
            signal.connect(self.request)
        for signal in (document.problem_changed, document.result_changed):
            signal.connect(self.request_unhurried)
        document.tables_changed.connect(self._give_way)
        widget.installEventFilter(self)

    def request(self) -> None:
        self._stale = True
        self._timer.start(0)

    def catch_up(self) -> None:
        if self._stale:
            self._stale = False
            self._refresh()

    def request_unhurried(self) -> None:
        """A search finds better plans faster than they are worth drawing, the more so the larger they are."""
        self._stale = True
        problem = self._document.shown_problem
        if problem is None or not self._document.solving:
            self._timer.start(0)
        elif not self._timer.isActive():
            now = 1000 * monotonic()
            wait = max(0.0, self._next_ms - now)
            self._next_ms = now + wait + min(_SHORTEST_MS + len(problem.places), _LONGEST_MS)
            self._timer.start(round(wait) + self._lag_ms)

    def _give_way(self) -> None:
        """During a search, an edit and its check come before the next plan."""
        if self._document.solving:
            self._next_ms = max(self._next_ms, 1000 * monotonic() + _AFTER_AN_EDIT_MS)
            if self._timer.isActive():
                self._timer.start(max(self._timer.remainingTime(), _AFTER_AN_EDIT_MS + self._lag_ms))

    def _refresh_if_seen(self) -> None:
        if self._document.solving and QGuiApplication.mouseButtons() != Qt.MouseButton.NoButton:
            self._timer.start(_SHORTEST_MS)  # the planner is panning or scrolling, which comes first
        elif self._widget.isVisible():
            self.catch_up()

    def eventFilter(self, _watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Show:
            self.catch_up()
        return False


class EmptyState(QWidget):
    """Stands in for a panel with nothing to show, and says what to do next."""

    def __init__(self, title: str = "", advice: str = "") -> None:
        super().__init__()
        self.title, self.advice = label(title, "heading"), label(advice, "muted", wrap=True)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(LARGE, MEDIUM, LARGE, MEDIUM)
        layout.addStretch()
        for line in (self.title, self.advice):
            line.setAlignment(Qt.AlignmentFlag.AlignCenter)
            layout.addWidget(line)
        layout.addStretch()

    def say(self, title: str, advice: str) -> None:
        self.title.setText(title)
        self.advice.setText(advice)


class Line(QLabel):
    """Plain text that takes as few lines as it needs. Past `most_lines` it is shortened, but whole in its tooltip."""

    def __init__(self, role: Role = "", most_lines: int = 1) -> None:
        super().__init__()
        self._most_lines = most_lines
        self.lines: list[str] = []
        """As shown."""
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        set_role(self, role)

    def say(self, text: str, more: str = "") -> None:
        self.setText(" ".join(text.split()))
        self.setToolTip(tooltip(more or text))
        self._break_lines()

    def _break_lines(self) -> None:
        metrics, room, lines = self.fontMetrics(), self.contentsRect().width(), [self.text()]
        while len(lines) < self._most_lines and metrics.horizontalAdvance(rest := lines[-1]) > room:
            fitting = len(metrics.elidedText(rest, Qt.TextElideMode.ElideRight, room))
            if (space := rest.rfind(" ", 0, fitting)) <= 0:
                break
            lines[-1:] = rest[:space].removesuffix(" ·"), rest[space + 1 :].removeprefix("· ")
        self.lines = [*lines[:-1], metrics.elidedText(lines[-1], Qt.TextElideMode.ElideRight, room)]
        self.setMinimumHeight(metrics.height() * len(lines))

    def resizeEvent(self, _event: QResizeEvent) -> None:
        self._break_lines()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.FontChange:
            self._break_lines()

    def paintEvent(self, _event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.drawText(self.contentsRect(), Qt.AlignmentFlag.AlignVCenter, "\n".join(self.lines))


def button(text: str, slot: Callable[[], object]) -> QPushButton:
    widget = QPushButton(text, autoDefault=False)
    widget.clicked.connect(lambda: slot())
    return widget


def column(parent: QWidget, *widgets: QWidget, stretch: QWidget | None = None) -> QVBoxLayout:
    layout = QVBoxLayout(parent)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(0)
    for widget in widgets:
        layout.addWidget(widget, int(widget is stretch))
    return layout


def strip(*widgets: QWidget, stretch: QWidget | None = None, parent: QWidget | None = None, margin: int = 2) -> QWidget:
    """A slim row of controls."""
    row = parent or QWidget()
    layout = QHBoxLayout(row)
    layout.setContentsMargins(MEDIUM, margin, MEDIUM, margin)
    layout.setSpacing(SMALL)
    for widget in widgets:
        layout.addWidget(widget, int(widget is stretch))
    if stretch is None:
        layout.addStretch()
    return row
