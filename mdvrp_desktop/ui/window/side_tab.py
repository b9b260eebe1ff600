"""An upright button along the window's edge, which stands in for a pane that is put away."""

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QAbstractButton, QSizePolicy

from mdvrp_desktop.ui.icons import icon
from mdvrp_desktop.ui.theme import MEDIUM, theme

_ICON = 18


class SideTab(QAbstractButton):
    def __init__(self, text: str, icon_name: str) -> None:
        super().__init__()
        self.setText(text)
        self.setIcon(icon(icon_name, "accent"))
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Expanding)

    def sizeHint(self) -> QSize:
        metrics = self.fontMetrics()
        return QSize(max(_ICON, metrics.height()) + MEDIUM + 2, metrics.horizontalAdvance(self.text()) + 4 * _ICON)

    def paintEvent(self, _event: QPaintEvent) -> None:
        colors, width, length = theme.colors, self.width() - 1, self.fontMetrics().horizontalAdvance(self.text())
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), colors.selection if self.underMouse() or self.hasFocus() else colors.window)
            painter.fillRect(width, 0, 1, self.height(), colors.border)
            icon("right", "accent").paint(painter, QRect(0, MEDIUM, width, _ICON))
            self.icon().paint(painter, QRect(0, 2 * MEDIUM + _ICON, width, _ICON))
            painter.translate(0, 3 * MEDIUM + 2 * _ICON + length)
            painter.rotate(-90)
            painter.setPen(QColor(colors.accent))
            painter.drawText(QRect(0, 0, length + 2, width), Qt.AlignmentFlag.AlignVCenter, self.text())
