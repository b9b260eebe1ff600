"""Names beside the marks, wherever there is room for them."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter

from mdvrp_desktop.geo.projection import Points
from mdvrp_desktop.ui.theme import theme

_CELL = 2
_SAMPLES_ON_A_LINE = 80
_PADDING = 3
_WIDEST_NAME = 150


class Label(NamedTuple):
    node: int
    x: float
    y: float
    radius: float
    """Of the mark that it stands beside."""
    name: str
    term: str = ""
    bold: bool = False


class Room:
    """Which parts of the picture are taken."""

    def __init__(self, size: QSizeF, covered: Iterable[QRectF]) -> None:
        self._width, self._height = size.width(), size.height()
        self._taken = np.zeros((int(self._height) // _CELL + 2, int(self._width) // _CELL + 2), dtype=np.bool_)
        for rect in covered:
            self.take(rect.x(), rect.y(), rect.width(), rect.height())

    def take(self, left: float, top: float, width: float, height: float) -> None:
        self._taken[_cells(top, height), _cells(left, width)] = True

    def take_lines(self, ends: Points) -> None:
        """Each row is x1, y1, x2, y2."""
        shares = np.linspace(0, 1, _SAMPLES_ON_A_LINE)[:, None, None]
        points = (ends[:, :2] + (ends[:, 2:] - ends[:, :2]) * shares).reshape(-1, 2)
        inside = points[((points >= 0) & (points < (self._width, self._height))).all(axis=1)]
        across, down = (inside // _CELL).astype(np.intp).T
        self._taken[down, across] = True

    def is_free(self, left: float, top: float, width: float, height: float) -> bool:
        if left < 0 or top < 0 or left + width > self._width or top + height > self._height:
            return False
        return not np.count_nonzero(self._taken[_cells(top, height), _cells(left, width)])


def _cells(start: float, length: float) -> slice:
    return slice(max(0, int(start) // _CELL), max(0, int(start + length) // _CELL + 1))


def place(
    labels: Iterable[Label], rooms: Sequence[Room], most: int | None = None, term_alone: bool = False
) -> list[tuple[Label, QRectF]]:
    """Earlier labels choose first, from the first room that has a place. The term alone may fit where a name won't."""
    placed: list[tuple[Label, QRectF]] = []
    height = text_height()
    for whole in labels:
        for label in (whole, whole._replace(name="")) if whole.term and term_alone else (whole,):
            width = _width(label)
            free = (c for room in rooms for c in _corners(label, width, height) if room.is_free(*c, width, height))
            if corner := next(free, None):
                for room in rooms:
                    room.take(*corner, width, height)
                placed.append((label, QRectF(int(corner[0]), int(corner[1]), width, height)))
                break
        if len(placed) == most:
            break
    return placed


def _corners(label: Label, width: float, height: float) -> Iterable[tuple[float, float]]:
    x, y, gap = label.x, label.y, label.radius + 3
    yield from ((x + gap, y - height / 2), (x - gap - width, y - height / 2))
    yield from ((x - width / 2, y - gap - height), (x - width / 2, y + gap))
    yield from ((x + gap, y - height), (x + gap, y), (x - gap - width, y - height), (x - gap - width, y))


def paint_label(painter: QPainter, label: Label, rect: QRectF) -> None:
    paper = QColor(theme.colors.surface)
    paper.setAlpha(175)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(paper)
    painter.drawRoundedRect(rect, 3, 3)
    inner = rect.adjusted(_PADDING, 0, -_PADDING, 0)
    for text, bold, colour, side in (
        (label.name, label.bold, theme.colors.text, Qt.AlignmentFlag.AlignLeft),
        (label.term, True, theme.colors.muted, Qt.AlignmentFlag.AlignRight),
    ):
        if text:
            painter.setFont(map_font(bold))
            painter.setPen(QColor(colour))
            painter.drawText(inner, side | Qt.AlignmentFlag.AlignVCenter, fitted(text, bold)[0])


def _width(label: Label) -> float:
    parts = [fitted(text, bold)[1] for text, bold in ((label.name, label.bold), (label.term, True)) if text]
    return sum(parts) + _PADDING * (len(parts) + 1) + len(parts)


@lru_cache(maxsize=2)
def map_font(bold: bool = False) -> QFont:
    """Sized in pixels, so that an exported picture has the screen's layout."""
    font = QFont()
    font.setPixelSize(max(10, round(QFontMetricsF(font).height() * 0.66)))
    font.setBold(bold)
    return font


def text_height() -> float:
    return map_font().pixelSize() + 4


@lru_cache(maxsize=20_000)
def fitted(text: str, bold: bool = False) -> tuple[str, float]:
    """The text on one line, shortened if it is long, and its width."""
    metrics = QFontMetricsF(map_font(bold))
    text = metrics.elidedText(" ".join(text.split()), Qt.TextElideMode.ElideRight, _WIDEST_NAME)
    return text, metrics.horizontalAdvance(text)
