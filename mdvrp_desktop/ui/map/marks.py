"""The map's colours and its marks, each drawn once and then stamped."""

from collections.abc import Iterable
from functools import lru_cache
from itertools import starmap
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPen, QPixmap, QPolygonF

from mdvrp_desktop.geo.projection import Points
from mdvrp_desktop.reports.map_look import route_colour
from mdvrp_desktop.ui.map.scene import Shape
from mdvrp_desktop.ui.theme import DARK, LIGHT, theme

_SIDE = 36
_OUTLINES = {"collected": ((0, -1), (1, 0), (0, 1), (-1, 0)), "carrier": ((0, -1), (1, 0.75), (-1, 0.75))}
_BESIDE = ((0.75, 0.75), (-0.75, 0.75), (-0.75, -0.75))
"""The directions of the small marks. The fourth corner is the padlock's."""


class Ground(NamedTuple):
    sea: str
    land: str
    coast: str
    border: str
    road: str


def ground() -> Ground:
    if theme.dark:
        return Ground("#141b26", "#262c35", "#41505f", "#5a6473", "#373d46")
    return Ground("#dbe9f4", "#fbfaf7", "#a9c1d4", "#bfbab2", "#e6dfd0")


def palette_colour(colour: int | None) -> str:
    return theme.colors.muted if colour is None else route_colour(colour, theme.dark)


class Look(NamedTuple):
    shape: Shape
    colour: int | None = None
    radius: float = 5.0
    number: int = 0
    approximate: bool = False
    locked: bool = False
    beside: tuple[tuple[Shape, int | None], ...] = ()
    ends: bool = False


def stamp_all(painter: QPainter, centres: Points, looks: Iterable[Look], ratio: float) -> None:
    """On whole device pixels, which keeps the marks sharp."""
    corners, dark = np.rint((centres - _SIDE / 2) * ratio) / ratio, theme.dark
    for corner, look in zip(starmap(QPointF, corners.tolist()), looks, strict=True):
        painter.drawPixmap(corner, _sprite(look, dark, ratio))


@lru_cache(maxsize=2000)
def _sprite(look: Look, dark: bool, ratio: float) -> QPixmap:
    pixmap = QPixmap(round(_SIDE * ratio), round(_SIDE * ratio))
    pixmap.setDevicePixelRatio(ratio)
    pixmap.fill(Qt.GlobalColor.transparent)
    colors = DARK if dark else LIGHT
    paper, ink = QColor(colors.surface), QColor(colors.text)
    with QPainter(pixmap) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.translate(_SIDE / 2, _SIDE / 2)
        if look.approximate:
            painter.setPen(QPen(ink, 1.1, Qt.PenStyle.DotLine))
            painter.drawEllipse(QPointF(), look.radius + 3, look.radius + 3)
        if look.ends:
            _flag(painter, look.radius, ink, paper)
        _shape(painter, look, ink, paper, QColor(colors.bad))
        for (shape, colour), direction in zip(look.beside, _BESIDE, strict=False):
            offset = QPointF(*direction) * (look.radius + 3)
            painter.translate(offset)
            _shape(
                painter,
                Look(shape, colour, 4 if shape in ("customer", "unserved") else 3),
                ink,
                paper,
                QColor(colors.bad),
            )
            painter.translate(-offset)
        if look.locked:
            painter.translate(look.radius * 0.9 + 1, -look.radius * 0.9 - 1)
            _padlock(painter, ink, paper)
    return pixmap


def _shape(painter: QPainter, look: Look, ink: QColor, paper: QColor, bad: QColor) -> None:
    colour = QColor(palette_colour(look.colour))
    painter.setPen(QPen(paper, 1.3 if look.radius > 4 else 0.8))
    if look.shape == "depot":
        _depot(painter, look.radius, ink if look.colour is None else colour, paper)
    elif look.shape == "port":
        _port(painter, look.radius, colour, paper)
    elif look.shape == "unserved":
        _cross(painter, look.radius, bad, paper)
    elif look.shape in _OUTLINES:
        painter.setPen(QPen(ink if look.colour is None else colour, 2 if look.radius > 3 else 1.5))
        painter.setBrush(paper)
        painter.drawPolygon(QPolygonF([QPointF(x, y) * (look.radius + 1) for x, y in _OUTLINES[look.shape]]))
    elif look.shape == "idle":
        painter.setPen(QPen(colour, 1.2))
        painter.setBrush(paper)
        painter.drawEllipse(QPointF(), 3, 3)
    else:
        _dot(painter, look, colour)


def _depot(painter: QPainter, radius: float, fill: QColor, paper: QColor) -> None:
    painter.setBrush(fill)
    painter.drawRoundedRect(QRectF(-radius, -radius, 2 * radius, 2 * radius), 3, 3)
    shed = [(-6, 5), (-6, -2), (0, -6), (6, -2), (6, 5), (2.5, 5), (2.5, 0), (-2.5, 0), (-2.5, 5)]
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(paper)
    painter.drawPolygon(QPolygonF([QPointF(x, y) * (radius / 10) for x, y in shed]))


def _port(painter: QPainter, radius: float, fill: QColor, paper: QColor) -> None:
    """An anchor on a disc."""
    painter.setBrush(fill)
    painter.drawEllipse(QPointF(), radius, radius)
    painter.save()
    painter.scale(radius / 10, radius / 10)
    painter.setPen(QPen(paper, 1.6, c=Qt.PenCapStyle.RoundCap))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawEllipse(QPointF(0, -5), 1.3, 1.3)
    painter.drawLines([QLineF(0, -3.5, 0, 6), QLineF(-2.6, -1.6, 2.6, -1.6)])
    painter.drawArc(QRectF(-5.2, -4, 10.4, 10), 190 * 16, 160 * 16)
    painter.restore()


def _flag(painter: QPainter, radius: float, ink: QColor, paper: QColor) -> None:
    top = -radius - 7.5
    painter.setPen(QPen(paper, 1))
    painter.setBrush(ink)
    painter.drawPolygon(QPolygonF([QPointF(0, top - 0.5), QPointF(8, top + 2.75), QPointF(0, top + 6)]))
    painter.setPen(QPen(ink, 1.2))
    painter.drawLine(QLineF(0, 0, 0, top))


def _cross(painter: QPainter, radius: float, colour: QColor, paper: QColor) -> None:
    arm = radius * 0.8
    for pen_colour, width in ((paper, 5.0), (colour, 2.6)):
        painter.setPen(QPen(pen_colour, width, c=Qt.PenCapStyle.RoundCap))
        painter.drawLines([QLineF(-arm, -arm, arm, arm), QLineF(-arm, arm, arm, -arm)])


def _dot(painter: QPainter, look: Look, colour: QColor) -> None:
    painter.setBrush(colour)
    painter.drawEllipse(QPointF(), look.radius, look.radius)
    if look.number:
        font = QFont()
        font.setPixelSize(10 if look.number < 10 else 9)
        font.setBold(True)
        painter.setFont(font)
        brightness = 0.3 * colour.red() + 0.59 * colour.green() + 0.11 * colour.blue()
        painter.setPen(QColor("black" if brightness > 125 else "white"))
        painter.drawText(QRectF(-12, -12, 24, 24), Qt.AlignmentFlag.AlignCenter, str(look.number))


def _padlock(painter: QPainter, ink: QColor, paper: QColor) -> None:
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(paper)
    painter.drawRoundedRect(QRectF(-4.5, -5.5, 9, 10.5), 3, 3)
    painter.fillRect(QRectF(-3.2, -1, 6.4, 4.8), ink)
    painter.setPen(QPen(ink, 1.2))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRoundedRect(QRectF(-2, -4.2, 4, 6), 2, 2)
