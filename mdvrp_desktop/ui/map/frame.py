"""A scene seen through a view: where everything falls in pixels, and what lies under the pointer."""

from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QPointF, QSizeF

from mdvrp_desktop.geo.courses import Strokes
from mdvrp_desktop.geo.projection import Box, Points
from mdvrp_desktop.ui.map.scene import LEG_END, LEG_POSITION, LEG_ROUTE, LEG_START, Scene

CROWD = 250
"""With more nodes than this in view, marks are small and only what stands out is labelled."""
BUSY_LEGS = 150
_LANE, _THIN_LANE = 2.8, 1.2
"""Pixels between routes that share a road."""
_AREA_FOR_A_NUMBER = 4500
_MARGIN = 12
_APART, _APART_WHEN_DENSE, _APART_FROM_DEPOT = 16, 5, 17
_NUDGES, _LONGEST_NUDGE = 6, 4


class Leg(NamedTuple):
    route: int
    position: int
    """Among the trip's loads, of the first that is handed over where the leg leads."""


class Frame:
    def __init__(self, scene: Scene, box: Box, size: QSizeF) -> None:
        self.scene, self.box, self.size = scene, box, size
        self.scale = size.width() / box.width
        """Pixels to a map unit."""
        self.pixels: Points = (scene.layout.xy - (box.left, box.top)) * (self.scale, -self.scale) + scene.spread
        beyond = (size.width() + _MARGIN, size.height() + _MARGIN)
        inside = ((self.pixels > -_MARGIN) & (self.pixels < beyond)).all(axis=1)
        self.in_view: NDArray[np.intp] = np.flatnonzero(inside & scene.shown)
        self.crowded = len(self.in_view) > CROWD
        self.dense = len(self.in_view) * _AREA_FOR_A_NUMBER > size.width() * size.height()
        """Too little room for numbered marks, or for a label on every node."""
        if not self.crowded:
            self._nudge_apart()

    def _nudge_apart(self) -> None:
        """Marks that would hide each other move aside by a few pixels. Depots stay put."""
        is_depot, points = self.scene.is_depot[self.in_view], self.pixels[self.in_view] @ np.array([1, 1j])
        with_depot = is_depot[:, None] | is_depot
        least = np.where(with_depot, _APART_FROM_DEPOT, _APART_WHEN_DENSE if self.dense else _APART)
        # Only pairs that start near each other can come to touch.
        first, second = np.nonzero((np.abs(points[:, None] - points) < 3 * least) & ~is_depot[:, None])
        share = np.where(is_depot[second], 1.0, 0.5)
        for _ in range(_NUDGES):
            away = points[first] - points[second]
            distances = np.abs(away)
            overlap = np.maximum(0.0, least[first, second] - distances)
            push = np.zeros_like(points)
            np.add.at(push, first, away / np.maximum(distances, 1e-12) * overlap * share)
            points += push * np.minimum(1.0, _LONGEST_NUDGE / np.maximum(np.abs(push), 1e-12))
        self.pixels[self.in_view] = np.column_stack([points.real, points.imag])

    def point(self, node: int) -> QPointF:
        return QPointF(*self.pixels[node].tolist())

    def node_at(self, point: QPointF, reach: float = 10.0) -> int | None:
        nodes = self.in_view
        distances = np.hypot(*(self.pixels[nodes] - (point.x(), point.y())).T)
        return int(nodes[distances.argmin()]) if len(nodes) and distances.min() <= reach else None

    @cached_property
    def strokes(self) -> Strokes:
        """The straight pieces of the scene's legs that may be in view."""
        ends = self.pixels[self.scene.legs[:, [LEG_START, LEG_END]]]
        lane, detail = (_THIN_LANE, 1.5) if len(ends) > BUSY_LEGS else (_LANE, 0.6)
        ends, legs = self.scene.courses.strokes(self.box, self.scale, ends, lane, detail)
        low, high = np.minimum(ends[:, :2], ends[:, 2:]), np.maximum(ends[:, :2], ends[:, 2:])
        seen = ((high >= 0) & (low <= (self.size.width(), self.size.height()))).all(axis=1)
        return Strokes(ends[seen], legs[seen])

    def leg_at(self, point: QPointF, reach: float = 5.0) -> Leg | None:
        row = self.leg_row_at(point, reach)
        return None if row is None else Leg(*self.scene.legs[row, [LEG_ROUTE, LEG_POSITION]].tolist())

    def leg_row_at(self, point: QPointF, reach: float = 5.0) -> int | None:
        ends, legs = self.strokes
        along, to_point = ends[:, 2:] - ends[:, :2], (point.x(), point.y()) - ends[:, :2]
        share = np.clip((along * to_point).sum(axis=1) / np.maximum((along**2).sum(axis=1), 1e-9), 0, 1)
        distances = np.hypot(*(to_point - along * share[:, None]).T)
        return int(legs[distances.argmin()]) if len(legs) and distances.min() <= reach else None
