"""One picture of the map, for the screen and for export. Lines go to Qt in one batch for each pen."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import starmap

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPen

from mdvrp_desktop.reports.geometry import Points
from mdvrp_desktop.ui.document import Selection
from mdvrp_desktop.ui.map import labels
from mdvrp_desktop.ui.map.backdrop import paint_backdrop
from mdvrp_desktop.ui.map.frame import CROWD, Frame
from mdvrp_desktop.ui.map.legend import broken_pen, paint_legend
from mdvrp_desktop.ui.map.marks import Look, palette_colour, stamp
from mdvrp_desktop.ui.map.scene import LEG_END, LEG_ROUTE, LEG_START
from mdvrp_desktop.ui.theme import theme

_NUMBERED, _PLAIN, _CROWDED, _DEPOT = 8.0, 4.5, 3.0, 9.0
"""The radii of marks."""
_AREA_FOR_A_NUMBER, _AREA_FOR_A_LABEL = 4500, 11_000
"""In square pixels. Where a node has less than the first, marks carry no numbers and only some are labelled."""
_BUSY_LEGS = 150
_LEAST_LEG_WITH_ARROW = 34
_MOST_LABELS = 120


class Picture:
    """The frame, painted at `ratio` device pixels to a pixel."""

    def __init__(self, frame: Frame, selection: Selection, ratio: float = 1.0) -> None:
        self._frame, self._scene, self._ratio = frame, frame.scene, ratio
        scene, index = frame.scene, frame.scene.problem.index
        self._picked = {index[node] for node in selection.nodes if node in index}
        on_routes = (load.route.index for node in self._picked for load in scene.marks[node].loads if load.route)
        self._routes = (selection.routes or set(on_routes)) & scene.routes.keys()
        """The routes that stand out."""
        self._numbers = {
            node: (route, number) for route in self._routes for number, node in enumerate(scene.nodes_of(route))
        }
        self._dense = len(frame.in_view) * _AREA_FOR_A_NUMBER > frame.size.width() * frame.size.height()
        self.labels: list[tuple[labels.Label, QRectF]] = []
        self.image = QImage((frame.size * ratio).toSize(), QImage.Format.Format_RGB32)
        self.image.setDevicePixelRatio(ratio)
        with QPainter(self.image) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            paint_backdrop(painter, frame)
            self._paint_routes(painter)
            looks = self._looks()
            self._paint_marks(painter, looks)
            self._paint_labels(painter, looks, paint_legend(painter, frame, ratio))

    def _paint_routes(self, painter: QPainter) -> None:
        scene, frame = self._scene, self._frame
        painter.setPen(QPen(QColor(theme.colors.muted), 1, Qt.PenStyle.DotLine))
        draw_lines(painter, frame.pixels[scene.pickups].reshape(-1, 4))
        legs = scene.legs[_crosses_view(frame, scene.legs)]
        painter.setPen(broken_pen())
        draw_lines(painter, _ends(frame, legs[np.isin(legs[:, LEG_ROUTE], list(scene.broken))]))
        stands_out = np.isin(legs[:, LEG_ROUTE], list(self._routes))
        busy = len(legs) > _BUSY_LEGS
        painter.setOpacity(0.3 if self._routes else 1.0)
        if busy:
            # Hairlines to and from the depots keep the rounds themselves readable, and are quick to draw.
            stem = scene.is_depot[legs[:, [LEG_START, LEG_END]]].any(axis=1)
            self._paint_legs(painter, legs[~stands_out & stem], 0, alpha=110)
            self._paint_legs(painter, legs[~stands_out & ~stem], 1.5)
        else:
            self._paint_legs(painter, legs[~stands_out], 1.5 if self._dense else 2)
        painter.setOpacity(1.0)
        if len(self._routes) < 10:
            painter.setPen(QPen(QColor(theme.colors.surface), 5))
            draw_lines(painter, _ends(frame, legs[stands_out & ~np.isin(legs[:, LEG_ROUTE], list(scene.broken))]))
        self._paint_legs(painter, legs[stands_out], 3 if len(self._routes) < 10 else 1.5)

    def _paint_legs(self, painter: QPainter, legs: NDArray[np.intp], width: float, alpha: int = 255) -> None:
        by_colour = defaultdict(list)
        for route in np.unique(legs[:, LEG_ROUTE]).tolist():
            by_colour[palette_colour(self._scene.route_colour(route))].append(route)
        for name, routes in by_colour.items():
            colour, ends = QColor(name), _ends(self._frame, legs[np.isin(legs[:, LEG_ROUTE], routes)])
            colour.setAlpha(alpha)
            painter.setPen(QPen(colour, width))
            draw_lines(painter, np.concatenate([ends, arrows(ends, 3 + width * 1.5)]) if width else ends)

    def _looks(self) -> dict[int, Look]:
        """For each node in view, in the order of drawing: what matters most lies on top."""
        frame, marks = self._frame, self._scene.marks
        crowded = frame.crowded
        roomy = set() if crowded or self._dense else _with_room(frame)
        looks = {}
        for node in frame.in_view.tolist():
            mark = marks[node]
            colour, number, radius = mark.colour, 0, _CROWDED if crowded else _PLAIN
            if mark.shape == "depot":
                radius = _DEPOT
            elif mark.shape != "customer":
                radius += 1
            elif node in self._numbers and len(self._numbers) <= CROWD:
                (route, number), radius = self._numbers[node], _NUMBERED
                colour = route if self._scene.colouring == "truck" else colour
            elif mark.number and node in roomy:
                number, radius = mark.number, _NUMBERED
            looks[node] = Look(mark.shape, colour, radius, number, mark.approximate, mark.locked)
        return dict(sorted(looks.items(), key=lambda item: self._rank(item[0]), reverse=True))

    def _rank(self, node: int) -> int:
        shape = self._scene.marks[node].shape
        if node in self._picked:
            return 0
        return 1 if shape == "depot" else 2 if node in self._numbers else 3 if shape == "unserved" else 4

    def _paint_marks(self, painter: QPainter, looks: dict[int, Look]) -> None:
        pixels = self._frame.pixels.tolist()
        for node, look in looks.items():
            if self._routes:
                painter.setOpacity(0.45 if self._rank(node) == 4 else 1.0)
            stamp(painter, pixels[node][0], pixels[node][1], look, self._ratio)
        painter.setOpacity(1.0)
        painter.setPen(QPen(QColor(theme.colors.accent), 2.5 if len(self._picked) < CROWD else 1))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for node in self._picked & looks.keys():
            painter.drawEllipse(self._frame.point(node), looks[node].radius + 4, looks[node].radius + 4)

    def _paint_labels(self, painter: QPainter, looks: dict[int, Look], covered: list[QRectF]) -> None:
        """What stands out is labelled first, and covers lesser marks if it must."""
        size, pixels = self._frame.size, self._frame.pixels.tolist()
        first = [node for node in reversed(looks) if self._rank(node) < 3][:_MOST_LABELS]
        rest = [node for node in reversed(looks) if self._rank(node) >= 3]
        room, at_a_pinch = labels.Room(size, covered), labels.Room(size, covered)
        self._take_marks(at_a_pinch, {node: looks[node] for node in first}, pixels)
        if self._frame.crowded:
            self.labels = labels.place(self._labels(first, looks), [at_a_pinch])
        else:
            self._take_marks(room, looks, pixels)
            self.labels = labels.place(self._labels(first, looks), [room, at_a_pinch])
        leading = len(self.labels)
        if not self._frame.crowded:
            most = int(size.width() * size.height() / _AREA_FOR_A_LABEL) if self._dense else _MOST_LABELS
            self.labels += labels.place(self._labels(rest, looks), [room], most, term_alone=not self._dense)
        for number, (label, rect) in enumerate(self.labels):
            painter.setOpacity(0.6 if self._routes and number >= leading else 1.0)
            labels.paint_label(painter, label, rect)

    @staticmethod
    def _take_marks(room: labels.Room, looks: dict[int, Look], pixels: list[list[float]]) -> None:
        for node, look in looks.items():
            (x, y), radius = pixels[node], look.radius
            room.take(x - radius, y - radius, 2 * radius, 2 * radius)

    def _labels(self, nodes: list[int], looks: dict[int, Look]) -> Iterable[labels.Label]:
        for node in nodes:
            mark, look, name = self._scene.marks[node], looks[node], self._scene.problem.nodes[node].label
            if mark.number and not look.number and not self._dense:
                name = f"{mark.number}. {name}"
            x, y = self._frame.pixels[node].tolist()
            radius = look.radius + (3 if node in self._picked or mark.approximate or mark.locked else 0)
            yield labels.Label(x, y, radius, name, mark.term, mark.shape == "depot" or node in self._picked)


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
    barbs = tips + np.concatenate([back * np.exp(0.55j), back * np.exp(-0.55j)])
    return np.column_stack([tips.real, tips.imag, barbs.real, barbs.imag])


def _ends(frame: Frame, legs: NDArray[np.intp]) -> Points:
    return frame.pixels[legs[:, [LEG_START, LEG_END]]].reshape(-1, 4)


def _crosses_view(frame: Frame, legs: NDArray[np.intp]) -> NDArray[np.bool_]:
    ends = frame.pixels[legs[:, [LEG_START, LEG_END]]]
    size = (frame.size.width(), frame.size.height())
    return np.asarray(((ends.max(axis=1) >= 0) & (ends.min(axis=1) <= size)).all(axis=1))


def _with_room(frame: Frame) -> set[int]:
    """The nodes in view that stand far enough from all others for a numbered mark."""
    points = frame.pixels[frame.in_view] @ np.array([1, 1j])
    close = np.abs(points[:, None] - points) < 1.75 * _NUMBERED
    return set(frame.in_view[close.sum(axis=1) == 1].tolist())
