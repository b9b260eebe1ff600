"""Tabs for the tables that wrap onto further lines, so that none hides behind a scroll arrow."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import QRect, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QButtonGroup, QMenu, QSizePolicy, QToolButton, QWidget

from mdvrp_desktop.language import tr
from mdvrp_desktop.tables.faults import Severity
from mdvrp_desktop.tables.schema import SCHEMA
from mdvrp_desktop.ui.formatting import tooltip
from mdvrp_desktop.ui.theme import MEDIUM, SMALL, theme

_GAP = 2


class _Tab(QToolButton):
    """A mark in the corner, so that no tab moves when a fault comes or goes."""

    mark: Severity | None = None

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self.mark:
            with QPainter(self) as painter:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                painter.setPen(Qt.PenStyle.NoPen)
                painter.setBrush(QColor(theme.colors.bad if self.mark == "error" else theme.colors.warning))
                painter.drawEllipse(self.width() - 8, 1, 7, 7)


class TableSwitcher(QWidget):
    chosen = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        self.buttons: dict[str, _Tab] = {}
        self.more = QToolButton(self, popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        self.more.setText(tr("More…"))
        self.more.setAccessibleName(tr("More tables"))
        self.more.setMenu(QMenu(self.more, toolTipsVisible=True))
        self._shown: Sequence[str] = ()
        self._marks: Mapping[str, Severity] = {}
        group = QButtonGroup(self)
        for spec in SCHEMA:
            button = self.buttons[spec.name] = _Tab(self)
            button.setText(spec.title)
            button.setCheckable(True)
            button.setToolTip(tooltip(tr(spec.help)))
            button.clicked.connect(lambda _=False, name=spec.name: self.chosen.emit(name))
            group.addButton(button)
            action = self.more.menu().addAction(spec.title, button.click)
            action.setToolTip(tooltip(tr(spec.help)))

    def show_tables(self, names: Sequence[str], current: str, marks: Mapping[str, Severity]) -> None:
        self.buttons[current].setChecked(True)
        if (names, marks) == (self._shown, self._marks):
            return
        self._shown, self._marks = names, marks
        for (name, button), action in zip(self.buttons.items(), self.more.menu().actions(), strict=True):
            button.mark = marks.get(name)
            button.setVisible(name in names)
            button.setAccessibleDescription(tr("Has problems") if button.mark else "")
            button.update()
            action.setVisible(name not in names)
        self.more.setVisible(len(names) < len(self.buttons))
        self._arrange()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def _arrange(self) -> None:
        left, top, height = MEDIUM, MEDIUM - _GAP, self.fontMetrics().height() + MEDIUM
        for button in (*(self.buttons[name] for name in self._shown), self.more):
            width = self.fontMetrics().horizontalAdvance(button.text()) + 2 * MEDIUM
            if left > MEDIUM and left + width > self.width() - MEDIUM:
                left, top = MEDIUM, top + height + _GAP
            button.setGeometry(QRect(left, top, width, height))
            left += width
        self.setFixedHeight(top + height + SMALL)
