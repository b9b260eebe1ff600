"""Sea, land and borders under a geographic map; a plain ground under any other."""

from functools import lru_cache
from math import ceil, floor, log2

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen

from mdvrp_desktop.geo.basemap import base_map
from mdvrp_desktop.geo.projection import Box, Points
from mdvrp_desktop.ui.map.frame import Frame
from mdvrp_desktop.ui.map.marks import ground
from mdvrp_desktop.ui.theme import theme


def paint_backdrop(painter: QPainter, frame: Frame) -> None:
    colours, geographic = ground(), frame.scene.layout.kind == "geographic"
    painter.fillRect(QRectF(QPointF(), frame.size), QColor(colours.sea if geographic else theme.colors.surface))
    if not geographic:
        return
    land, borders = _paths(_snapped(frame.box))
    painter.save()
    painter.setTransform(frame.transform, combine=True)
    # The coast's line smooths the land's edge, at a fraction of the cost of an antialiased fill.
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    painter.fillPath(land, QColor(colours.land))
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.strokePath(land, QPen(QColor(colours.coast), 0))
    painter.strokePath(borders, QPen(QColor(colours.border), 0))
    painter.restore()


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
