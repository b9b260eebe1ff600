"""A scene seen through a view: where everything falls in pixels, and what lies under the pointer."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QPointF, QSizeF
from PySide6.QtGui import QTransform

from mdvrp_desktop.geo.projection import Box, Points
from mdvrp_desktop.ui.map.scene import LEG_END, LEG_POSITION, LEG_ROUTE, LEG_START, Scene

CROWD = 250
"""With more nodes than this in view, marks are small and only what stands out is labelled."""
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

    @property
    def transform(self) -> QTransform:
        return QTransform(self.scale, 0, 0, -self.scale, -self.box.left * self.scale, self.box.top * self.scale)

    def point(self, node: int) -> QPointF:
        return QPointF(*self.pixels[node].tolist())

    def node_at(self, point: QPointF, reach: float = 10.0) -> int | None:
        nodes = self.in_view
        distances = np.hypot(*(self.pixels[nodes] - (point.x(), point.y())).T)
        return int(nodes[distances.argmin()]) if len(nodes) and distances.min() <= reach else None

    def leg_at(self, point: QPointF, reach: float = 5.0) -> Leg | None:
        legs = self.scene.legs
        start = self.pixels[legs[:, LEG_START]]
        along, to_point = self.pixels[legs[:, LEG_END]] - start, (point.x(), point.y()) - start
        share = np.clip((along * to_point).sum(axis=1) / np.maximum((along**2).sum(axis=1), 1e-9), 0, 1)
        distances = np.hypot(*(to_point - along * share[:, None]).T)
        if not len(legs) or distances.min() > reach:
            return None
        return Leg(*legs[distances.argmin(), [LEG_ROUTE, LEG_POSITION]].tolist())
