"""The routes' lines and arrows, which go to Qt in one batch for each pen."""

from cmath import rect
from collections.abc import Collection

import numpy as np
from numpy.typing import NDArray
from pyqtgraph.Qt.internals import PrimitiveArray
from PySide6.QtCore import QLineF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from mdvrp_desktop.geo.courses import Strokes
from mdvrp_desktop.geo.projection import Points
from mdvrp_desktop.ui.map.frame import BUSY_LEGS, Frame
from mdvrp_desktop.ui.map.marks import palette_colour
from mdvrp_desktop.ui.map.scene import LEG_END, LEG_ROUTE, LEG_START
from mdvrp_desktop.ui.theme import theme

_LEAST_LEG_WITH_ARROW = 34

Chosen = NDArray[np.bool_]
"""An entry for each of the scene's legs."""


def paint_all_routes(painter: QPainter, frame: Frame) -> None:
    scene = frame.scene
    painter.setPen(QPen(QColor(theme.colors.muted), 1, Qt.PenStyle.DotLine))
    draw_lines(painter, frame.pixels[scene.pickups].reshape(-1, 4))
    legs = _in_view(frame)
    _underline(painter, frame, legs, scene.broken, broken_pen())
    if legs.sum() > BUSY_LEGS:
        # Hairlines to and from the depots keep the rounds themselves readable, and are quick to draw.
        stem = np.asarray(scene.is_depot[scene.legs[:, [LEG_START, LEG_END]]].any(axis=1))
        _paint_legs(painter, frame, legs & stem, 0, alpha=110)
        _paint_legs(painter, frame, legs & ~stem, 1 if frame.crowded else 1.5)
    else:
        _paint_legs(painter, frame, legs, 1.5 if frame.dense else 2)


def paint_chosen_routes(painter: QPainter, frame: Frame, routes: set[int]) -> None:
    scene = frame.scene
    legs = _in_view(frame) & np.isin(scene.legs[:, LEG_ROUTE], list(routes))
    if legs.sum() <= BUSY_LEGS:
        _underline(painter, frame, legs, routes - scene.broken, QPen(QColor(theme.colors.surface), 5))
    _underline(painter, frame, legs, scene.broken, broken_pen())
    _paint_legs(painter, frame, legs, 3 if legs.sum() <= BUSY_LEGS else 1.5)


def broken_pen() -> QPen:
    colour = QColor(theme.colors.bad)
    colour.setAlpha(170)
    pen = QPen(colour, 9, c=Qt.PenCapStyle.FlatCap)
    pen.setDashPattern([0.2, 0.4])  # hatching tells it from a red route, with or without colour vision
    return pen


def _underline(painter: QPainter, frame: Frame, legs: Chosen, routes: Collection[int | None], pen: QPen) -> None:
    if routes:
        painter.setPen(pen)
        draw_lines(
            painter, frame.strokes.of(legs & np.isin(frame.scene.legs[:, LEG_ROUTE], np.array(list(routes)))).ends
        )


def _paint_legs(painter: QPainter, frame: Frame, legs: Chosen, width: float, alpha: int = 255) -> None:
    scene = frame.scene
    names, of_route = np.unique([palette_colour(scene.route_colour(r)) for r in scene.routes], return_inverse=True)
    of_leg = of_route[np.searchsorted(list(scene.routes), scene.legs[:, LEG_ROUTE])]
    cap = Qt.PenCapStyle.SquareCap if scene.courses.bends else Qt.PenCapStyle.FlatCap  # Square ends close the bends.
    for number in np.unique(of_leg[legs]).tolist():
        colour, strokes = QColor(str(names[number])), frame.strokes.of(legs & (of_leg == number))
        colour.setAlpha(alpha)
        painter.setPen(QPen(colour, width, c=cap))
        draw_lines(painter, np.concatenate([strokes.ends, arrows(strokes, 4 + width * 1.5)]) if width else strokes.ends)


def draw_lines(painter: QPainter, ends: Points) -> None:
    """Each row is x1, y1, x2, y2."""
    if len(ends):
        lines = PrimitiveArray(QLineF, 4)  # hands Qt the numbers without an object for each line
        lines.resize(len(ends))
        lines.ndarray()[:] = ends
        painter.drawLines(*lines.drawargs())


def arrows(strokes: Strokes, size: float) -> Points:
    """The two strokes of an arrowhead a little past the middle of each leg that is long enough."""
    at, ahead = (points @ np.array([1, 1j]) for points in strokes.middles(0.6, _LEAST_LEG_WITH_ARROW))
    tips, back = np.tile(at, 2), -size * ahead
    barbs = tips + np.concatenate([back * rect(1, 0.55), back * rect(1, -0.55)])  # np.exp would abort under Wine
    return np.column_stack([tips.real, tips.imag, barbs.real, barbs.imag])


def _in_view(frame: Frame) -> Chosen:
    return np.bincount(frame.strokes.legs, minlength=len(frame.scene.legs)) > 0
