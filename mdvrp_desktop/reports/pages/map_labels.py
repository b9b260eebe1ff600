"""Places names and stop numbers on a printed map, so that none covers another."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from math import cos, sin, tau

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainterPath

from mdvrp_desktop.reports.pages.marks import Mark, Shape, Text, box
from mdvrp_desktop.reports.pages.typeface import BLACK, WHITE, Typeface
from mdvrp_desktop.reports.sheets.content import Style

_RADIUS = 5.0
_LONGEST_NAME = 80.0
_LINE_HEIGHT = 7.0
_NUMBER_OFFSETS = [
    QPointF(),
    *(QPointF(cos(tau * n / 12), sin(tau * n / 12)) * reach for reach in (10, 15, 21, 28, 36) for n in range(12)),
]


class Labels:
    """First come, first placed. A label that finds no room is left out."""

    def __init__(self, frame: QRectF, typeface: Typeface) -> None:
        self._frame, self._typeface = frame.adjusted(1, 1, -1, -1), typeface
        self._taken: list[QRectF] = []
        self._badges: list[QRectF] = []
        self._on_lines = np.empty((0, 2))

    def avoid(self, line: Sequence[QPointF]) -> None:
        """Names go where they hide the least of such lines."""
        legs = (
            np.linspace((start.x(), start.y()), (end.x(), end.y()), 2 + int((end - start).manhattanLength() / 2))
            for start, end in pairwise(line)
        )
        self._on_lines = np.concatenate([self._on_lines, *legs])

    def keep_clear(self, area: QRectF) -> None:
        self._taken.append(area)

    def reserve(self, at: QPointF, radius: float) -> None:
        self._taken.append(_around(at, radius))

    def number(self, at: QPointF, number: str) -> list[Mark]:
        """In a circle on the spot, or beside it with a line to it."""
        wider = max(0.0, self._typeface.width(number, "tiny") / 2 + 1.5 - _RADIUS)
        area = self._take(_around(at + offset, _RADIUS).adjusted(-wider, 0, wider, 0) for offset in _NUMBER_OFFSETS)
        if area is None:
            return []
        self._badges.append(area)
        centre, circle = area.center(), QPainterPath()
        circle.addRoundedRect(area, _RADIUS, _RADIUS)
        pointer = QPainterPath(at)
        pointer.lineTo(centre)
        text = Text(centre.x() - self._typeface.width(number, "tiny") / 2, centre.y() + 2.1, number, "tiny")
        return [Shape(pointer, BLACK, 0.3), Shape(circle, BLACK, 0.6, WHITE), text]

    def name(self, at: QPointF, name: str, style: Style, gap: float = 5.0) -> list[Mark]:
        text = self._typeface.elided(name, style, _LONGEST_NAME)
        width, height = self._typeface.width(text, style) + 2, _LINE_HEIGHT
        lefts, tops = (gap, -gap - width, -width / 2), (-height / 2, -gap - height, gap)
        if badge := next((area for area in self._badges if area.center() == at), None):
            wider = badge.width() / 2 - _RADIUS
            lefts = (lefts[0] + wider, lefts[1] - wider, lefts[2])
        corners = [QPointF(left, top) for top in tops for left in lefts]
        candidates = [QRectF(at.x() + corner.x(), at.y() + corner.y(), width, height) for corner in corners]
        area = self._take(sorted(candidates, key=self._hidden_by))
        if area is None:
            return []
        return [box(area, fill=WHITE), Text(area.left() + 1, area.bottom() - 1.5, text, style)]

    def _hidden_by(self, area: QRectF) -> int:
        x, y = self._on_lines.T
        return int(np.count_nonzero((x > area.left()) & (x < area.right()) & (y > area.top()) & (y < area.bottom())))

    def _take(self, candidates: Iterable[QRectF]) -> QRectF | None:
        for area in candidates:
            if self._frame.contains(area) and not any(map(area.intersects, self._taken)):
                self._taken.append(area)
                return area
        return None


def _around(at: QPointF, radius: float) -> QRectF:
    return QRectF(at.x() - radius, at.y() - radius, 2 * radius, 2 * radius)
