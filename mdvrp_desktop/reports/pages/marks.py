"""What a page is made of once it is laid out, and how that is painted. Lengths are in points, from the top left."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QBrush, QColor, QImage, QPainter, QPainterPath, QPen

from mdvrp_desktop.reports.pages.typeface import BLACK, MAGNIFIED, RULE, SETTINGS, Typeface
from mdvrp_desktop.reports.sheets.content import Style


class Text(NamedTuple):
    x: float
    baseline: float
    text: str
    style: Style
    colour: str = ""
    """In place of the style's."""


class Shape(NamedTuple):
    path: QPainterPath
    outline: str = ""
    weight: float = 0.5
    fill: str = ""
    dashes: Sequence[float] = ()


class Picture(NamedTuple):
    area: QRectF
    image: QImage


class Group(NamedTuple):
    x: float
    y: float
    marks: Sequence["Mark"]
    clip: QRectF | None = None


Mark = Text | Shape | Picture | Group


@dataclass(frozen=True)
class Page:
    size: QSizeF
    marks: Sequence[Mark]
    sheet: str
    """Names the sheet that it belongs to."""

    @property
    def is_wide(self) -> bool:
        return self.size.width() > self.size.height()


def rule(left: float, y: float, right: float, colour: str = RULE, weight: float = 0.4) -> Shape:
    path = QPainterPath(QPointF(left, y))
    path.lineTo(right, y)
    return Shape(path, colour, weight)


def dotted_line(left: float, y: float, right: float) -> Shape:
    """To write on."""
    return rule(left, y, right, BLACK)._replace(dashes=(2, 3))


def box(area: QRectF, outline: str = "", weight: float = 0.5, fill: str = "") -> Shape:
    path = QPainterPath()
    path.addRect(area)
    return Shape(path, outline, weight, fill)


def paint_page(painter: QPainter, page: Page, area: QSizeF, typeface: Typeface) -> None:
    """As large as fits the area, which is in the painter's units. A wide page is turned to fit an upright area."""
    painter.save()
    if page.is_wide and area.height() > area.width():
        painter.translate(0, area.height())
        painter.rotate(-90)
        area = area.transposed()
    scale = min(area.width() / page.size.width(), area.height() / page.size.height())
    painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.SmoothPixmapTransform)
    painter.scale(scale, scale)
    _paint(painter, page.marks, typeface)
    painter.restore()


def _paint(painter: QPainter, marks: Iterable[Mark], typeface: Typeface) -> None:
    for mark in marks:
        if isinstance(mark, Text):
            transform = painter.transform()
            painter.scale(1 / MAGNIFIED, 1 / MAGNIFIED)
            painter.setFont(typeface.fonts[mark.style])
            painter.setPen(QColor(mark.colour or SETTINGS[mark.style].colour))
            painter.drawText(QPointF(mark.x * MAGNIFIED, mark.baseline * MAGNIFIED), mark.text)
            painter.setTransform(transform)
        elif isinstance(mark, Shape):
            painter.setPen(_pen(mark))
            painter.setBrush(QBrush(QColor(mark.fill)) if mark.fill else QBrush())
            painter.drawPath(mark.path)
        elif isinstance(mark, Picture):
            painter.drawImage(mark.area, mark.image)
        else:
            painter.save()
            painter.translate(mark.x, mark.y)
            if mark.clip is not None:
                painter.setClipRect(mark.clip)
            _paint(painter, mark.marks, typeface)
            painter.restore()


def _pen(shape: Shape) -> QPen:
    if not shape.outline:
        return QPen(Qt.PenStyle.NoPen)
    pen = QPen(QColor(shape.outline), shape.weight)
    pen.setCapStyle(Qt.PenCapStyle.FlatCap)
    pen.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
    if shape.dashes:
        pen.setDashPattern(list(shape.dashes))
    return pen
