"""Sea, land, roads and borders under a geographic map; a plain ground under any other."""

from functools import lru_cache
from math import ceil, floor, log2
from typing import NamedTuple

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, QSizeF
from PySide6.QtGui import QColor, QImage, QPainter, QPainterPath, QPen, QTransform

from mdvrp_desktop.geo.basemap import base_map
from mdvrp_desktop.geo.projection import Box, Points
from mdvrp_desktop.geo.roads.lines import roads_within
from mdvrp_desktop.ui.map.frame import Frame
from mdvrp_desktop.ui.map.lines import draw_lines
from mdvrp_desktop.ui.map.marks import Ground, ground
from mdvrp_desktop.ui.theme import theme

_MOST_SMOOTH_ROADS = 12_000
_SPARE = 0.2
"""How far past each edge a panned backdrop is painted, as a share of the view."""


class _Look(NamedTuple):
    scale: float
    ratio: float
    colours: Ground
    roads: bool


class _Backdrops:
    """Paints afresh while the map is zoomed, and slides one larger picture while it is panned."""

    def __init__(self) -> None:
        self._look: _Look | None = None
        self._kept: tuple[Box, QImage] | None = None

    def paint(self, painter: QPainter, frame: Frame) -> None:
        view, ratio = frame.box, painter.device().devicePixelRatioF()
        look = _Look(float(f"{frame.scale:.7g}"), ratio, ground(), frame.scene.shows_roads)
        if look != self._look:
            self._look, self._kept = look, None
            _paint_map(painter, view, look)
            return
        if self._kept is None or not _holds(self._kept[0], view):
            box = view.padded(_SPARE)
            image = QImage((QSizeF(box.width, box.height) * look.scale * ratio).toSize(), QImage.Format.Format_RGB32)
            image.setDevicePixelRatio(ratio)
            with QPainter(image) as larger:
                _paint_map(larger, box, look)
            self._kept = box, image
        box, image = self._kept
        left, top = (round(edge * look.scale * ratio) / ratio for edge in (box.left - view.left, view.top - box.top))
        painter.fillRect(QRectF(QPointF(), frame.size), QColor(look.colours.sea))
        painter.drawImage(QPointF(left, top), image)


_backdrops = _Backdrops()


def paint_backdrop(painter: QPainter, frame: Frame) -> None:
    if frame.scene.layout.kind == "geographic":
        _backdrops.paint(painter, frame)
    else:
        painter.fillRect(QRectF(QPointF(), frame.size), QColor(theme.colors.surface))


def _paint_map(painter: QPainter, box: Box, look: _Look) -> None:
    colours, scale = look.colours, look.scale
    painter.fillRect(QRectF(0, 0, box.width * scale + 1, box.height * scale + 1), QColor(colours.sea))
    land, borders = _paths(_snapped(box))
    painter.save()
    painter.setTransform(QTransform(scale, 0, 0, -scale, -box.left * scale, box.top * scale), combine=True)
    # The coast's line smooths the land's edge, at a fraction of the cost of an antialiased fill.
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    painter.fillPath(land, QColor(colours.land))
    if look.roads:
        roads = roads_within(box, 1 / scale)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, len(roads) < _MOST_SMOOTH_ROADS)
        painter.setPen(QPen(QColor(colours.road), 0))
        draw_lines(painter, roads)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.strokePath(land, QPen(QColor(colours.coast), 0))
    painter.strokePath(borders, QPen(QColor(colours.border), 0))
    painter.restore()


def _holds(outer: Box, inner: Box) -> bool:
    across = outer.left <= inner.left and inner.right <= outer.right
    return across and outer.bottom <= inner.bottom and inner.top <= outer.top


def _snapped(box: Box) -> Box:
    """Grown to a coarse grid, so that most steps of a pan reuse the same shapes."""
    step = 2.0 ** floor(log2(max(box.width, box.height) / 4))
    return Box(
        *(step * floor(edge / step) for edge in (box.left, box.bottom)),
        *(step * ceil(edge / step) for edge in (box.right, box.top)),
    )


@lru_cache(maxsize=16)
def _paths(box: Box) -> tuple[QPainterPath, QPainterPath]:
    shapes = base_map(box)
    return _path(shapes.land), _path(shapes.borders)


def _path(shapes: list[Points]) -> QPainterPath:
    if not shapes:
        return QPainterPath()
    points = np.concatenate(shapes)
    joined = np.ones(len(points), dtype=np.bool_)
    joined[np.cumsum([len(shape) for shape in shapes]) - 1] = False
    path: QPainterPath = pg.arrayToQPath(points[:, 0], points[:, 1], joined, finiteCheck=False)
    return path
