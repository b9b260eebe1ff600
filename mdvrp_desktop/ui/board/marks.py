"""How each activity is drawn. They differ in shape, so that colour is never needed to tell them apart."""

from typing import Literal

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPen

from mdvrp_desktop.domain.timetable import Activity
from mdvrp_desktop.ui.theme import theme

Mark = Activity | Literal["late"]

TALL, LOW = 14, 6
_LEAST_WIDTH = 5


def paint_mark(painter: QPainter, mark: Mark, left: float, right: float, y: int, colour: str) -> None:
    """Around the line at `y`. `colour` is the trip's."""
    colors, left, right = theme.colors, round(left), round(right)
    if mark == "drive":
        painter.fillRect(QRectF(left, y - LOW // 2, max(1, right - left), LOW), QColor(colour))
    elif mark == "wait":
        painter.setPen(QPen(QColor(colors.muted), 2, Qt.PenStyle.DotLine, Qt.PenCapStyle.FlatCap))
        painter.drawLine(QLineF(left, y, right, y))
    elif mark == "rest":
        painter.setPen(QColor(colors.muted))
        painter.drawLine(QLineF(left, y, right - 1, y))
        for x in (left, right - 1):
            painter.drawLine(QLineF(x, y - 3, x, y + 2))
    elif mark == "break":
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(QColor(colors.text), 1))
        painter.setBrush(QColor(colors.surface))
        painter.drawRoundedRect(_box(left, right, y, LOW + 1, LOW + 1).translated(0.5, -0.5), 3.5, 3.5)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    elif mark == "load":
        painter.setPen(QColor(colors.text))
        painter.setBrush(QColor(colors.surface))
        painter.drawRect(_box(left, right, y, TALL, _LEAST_WIDTH + 1).adjusted(0, 0, -1, -1))
    else:
        box = _box(left, right, y, TALL, _LEAST_WIDTH)
        painter.fillRect(box, QColor(colors.bad if mark == "late" else colors.text))
        if mark == "late":
            paint_cross(painter, box.center())


def paint_cross(painter: QPainter, at: QPointF) -> None:
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    for colour, width in ((theme.colors.surface, 5), (theme.colors.bad, 2.2)):
        painter.setPen(QPen(QColor(colour), width))
        for reach in (QPointF(5, 5), QPointF(5, -5)):
            painter.drawLine(at - reach, at + reach)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)


def paint_window(painter: QPainter, band: QRectF) -> None:
    """A tinted band on a bracket."""
    tint = QColor(theme.colors.good)
    painter.fillRect(QRectF(band.left(), band.bottom() - 2, band.width(), 2), tint)
    for x in (band.left(), band.right() - 1):
        painter.fillRect(QRectF(x, band.bottom() - 7, 1, 7), tint)
    tint.setAlpha(45)
    painter.fillRect(band, tint)


def night_colour() -> QColor:
    return QColor(0, 0, 0, 70) if theme.dark else QColor(40, 60, 110, 22)


def unavailable_brush() -> QBrush:
    return QBrush(QColor(theme.colors.outline), Qt.BrushStyle.BDiagPattern)


def _box(left: float, right: float, y: int, height: int, least: int) -> QRectF:
    extra = max(0, least - (right - left))
    return QRectF(left - extra // 2, y - height // 2, right - left + extra, height)
