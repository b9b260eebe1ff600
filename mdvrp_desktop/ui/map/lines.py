"""The routes' lines and arrows, which go to Qt in one batch for each pen."""

from cmath import rect
from collections.abc import Collection
from itertools import starmap

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QLineF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from mdvrp_desktop.geo.projection import Points
from mdvrp_desktop.ui.map.frame import Frame
from mdvrp_desktop.ui.map.marks import palette_colour
from mdvrp_desktop.ui.map.scene import LEG_END, LEG_ROUTE, LEG_START
from mdvrp_desktop.ui.theme import theme

_BUSY_LEGS = 150
_LEAST_LEG_WITH_ARROW = 34


def paint_all_routes(painter: QPainter, frame: Frame) -> None:
    scene = frame.scene
    painter.setPen(QPen(QColor(theme.colors.muted), 1, Qt.PenStyle.DotLine))
    draw_lines(painter, frame.pixels[scene.pickups].reshape(-1, 4))
    legs = scene.legs[_crosses_view(frame, scene.legs)]
    _underline(painter, frame, legs, scene.broken, broken_pen())
    if len(legs) > _BUSY_LEGS:
        # Hairlines to and from the depots keep the rounds themselves readable, and are quick to draw.
        stem = scene.is_depot[legs[:, [LEG_START, LEG_END]]].any(axis=1)
        _paint_legs(painter, frame, legs[stem], 0, alpha=110)
        _paint_legs(painter, frame, legs[~stem], 1 if frame.crowded else 1.5)
    else:
        _paint_legs(painter, frame, legs, 1.5 if frame.dense else 2)


def paint_chosen_routes(painter: QPainter, frame: Frame, routes: set[int]) -> None:
    scene = frame.scene
    legs = scene.legs[_crosses_view(frame, scene.legs) & np.isin(scene.legs[:, LEG_ROUTE], list(routes))]
    if len(legs) <= _BUSY_LEGS:
        _underline(painter, frame, legs, routes - scene.broken, QPen(QColor(theme.colors.surface), 5))
    _underline(painter, frame, legs, scene.broken, broken_pen())
    _paint_legs(painter, frame, legs, 3 if len(legs) <= _BUSY_LEGS else 1.5)


def broken_pen() -> QPen:
    colour = QColor(theme.colors.bad)
    colour.setAlpha(170)
    pen = QPen(colour, 9, c=Qt.PenCapStyle.FlatCap)
    pen.setDashPattern([0.2, 0.4])  # hatching tells it from a red route, with or without colour vision
    return pen


def _underline(
    painter: QPainter, frame: Frame, legs: NDArray[np.intp], routes: Collection[int | None], pen: QPen
) -> None:
    painter.setPen(pen)
    draw_lines(painter, _ends(frame, legs[np.isin(legs[:, LEG_ROUTE], np.array(list(routes)))]))


def _paint_legs(painter: QPainter, frame: Frame, legs: NDArray[np.intp], width: float, alpha: int = 255) -> None:
    colours = np.array([palette_colour(frame.scene.route_colour(route)) for route in frame.scene.routes])
    of_leg = colours[np.searchsorted(list(frame.scene.routes), legs[:, LEG_ROUTE])]
    for name in np.unique(of_leg).tolist():
        colour, ends = QColor(name), _ends(frame, legs[of_leg == name])
        colour.setAlpha(alpha)
        painter.setPen(QPen(colour, width, c=Qt.PenCapStyle.FlatCap))
        draw_lines(painter, np.concatenate([ends, arrows(ends, 4 + width * 1.5)]) if width else ends)


def draw_lines(painter: QPainter, ends: Points) -> None:
    """Each row is x1, y1, x2, y2."""
    if len(ends):
        painter.drawLines(list(starmap(QLineF, ends.tolist())))


def arrows(ends: Points, size: float) -> Points:
    """The two strokes of an arrowhead a little past the middle of each line that is long enough."""
    start, end = ends[:, 0] + 1j * ends[:, 1], ends[:, 2] + 1j * ends[:, 3]
    long = np.abs(end - start) >= _LEAST_LEG_WITH_ARROW
    along = (end - start)[long]
    tips = np.tile(start[long] + along * 0.6, 2)
    back = -size * along / np.abs(along)
    barbs = tips + np.concatenate([back * rect(1, 0.55), back * rect(1, -0.55)])  # np.exp would abort under Wine
    return np.column_stack([tips.real, tips.imag, barbs.real, barbs.imag])


def _ends(frame: Frame, legs: NDArray[np.intp]) -> Points:
    return frame.pixels[legs[:, [LEG_START, LEG_END]]].reshape(-1, 4)


def _crosses_view(frame: Frame, legs: NDArray[np.intp]) -> NDArray[np.bool_]:
    ends = frame.pixels[legs[:, [LEG_START, LEG_END]]]
    size = (frame.size.width(), frame.size.height())
    return np.asarray(((ends.max(axis=1) >= 0) & (ends.min(axis=1) <= size)).all(axis=1))
