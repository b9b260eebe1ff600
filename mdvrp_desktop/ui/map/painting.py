"""The map's picture, for the screen and for export: the whole plan, and over it what is selected."""

from collections.abc import Iterable

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPen

from mdvrp_desktop.ui.map import labels, lines
from mdvrp_desktop.ui.map.backdrop import paint_backdrop
from mdvrp_desktop.ui.map.frame import CROWD, Frame
from mdvrp_desktop.ui.map.legend import paint_legend
from mdvrp_desktop.ui.map.marks import Look, stamp_all
from mdvrp_desktop.ui.places import orders_at
from mdvrp_desktop.ui.selection import Picked
from mdvrp_desktop.ui.theme import theme

_NUMBERED, _PLAIN, _CROWDED, _DEPOT, _PORT, _IDLE_PORT = 8.0, 4.5, 3.0, 9.0, 9.5, 7.0
"""The radii of marks."""
_AREA_FOR_A_LABEL = 11_000
"""In square pixels, on a dense map."""
_MOST_LABELS, _MOST_NUMBERS = 120, 2


class Sheet:
    """The frame with nothing selected and no labels, at `ratio` device pixels to a pixel. This is the slow part."""

    def __init__(self, frame: Frame, ratio: float = 1.0) -> None:
        self.frame, self.ratio = frame, ratio
        self.looks = _looks(frame)
        self.image = QImage((frame.size * ratio).toSize(), QImage.Format.Format_RGB32)
        self.image.setDevicePixelRatio(ratio)
        with QPainter(self.image) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            paint_backdrop(painter, frame)
            lines.paint_all_routes(painter, frame)
            stamp_all(painter, frame.pixels[list(self.looks)], self.looks.values(), ratio)


class Picture:
    def __init__(self, sheet: Sheet, selection: Picked) -> None:
        frame, scene = sheet.frame, sheet.frame.scene
        self._sheet, self._frame, self._scene = sheet, frame, scene
        index, self._orders = scene.problem.index, set(selection.all_orders(scene.problem, scene.plan))
        self._picked = {index[place] for place in selection.all_places(scene.problem, scene.plan) if place in index}
        loads = (load for node in self._picked for load in scene.marks[node].loads)
        on_routes = {load.trip.index for load in loads if load.trip and load.cargo.order.id in self._orders}
        self._routes = scene.routes.keys() & (selection.trips or on_routes)
        self._leading = self._leading_looks()
        """What stands out, the most important first."""
        self.image = sheet.image.copy()
        with QPainter(self.image) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self._paint_selection(painter)
            self.labels = self._place_labels(paint_legend(painter, frame, sheet.ratio))
            for label, rect in self.labels:
                painter.setOpacity(0.6 if self._routes and label.node not in self._leading else 1.0)
                labels.paint_label(painter, label, rect)

    def _leading_looks(self) -> dict[int, Look]:
        scene, looks = self._scene, self._sheet.looks
        stops = {node: (route, at) for route in self._routes for at, node in enumerate(scene.nodes_of(route)) if at}
        depots = np.flatnonzero(scene.is_depot).tolist()
        ports = [] if stops else [node for node, look in looks.items() if look.radius == _PORT]
        leading = {node: looks[node] for node in (*sorted(self._picked), *depots, *stops, *ports) if node in looks}
        for node, (route, number) in stops.items() if len(stops) <= CROWD else ():
            if node in leading and not scene.is_depot[node]:
                colour = scene.route_colour(route) if scene.colouring == "truck" else looks[node].colour
                mark = scene.marks[node]
                beside = tuple(way for way in (("customer", mark.colour), *mark.beside) if way != ("customer", colour))
                radius = max(_NUMBERED, looks[node].radius)
                leading[node] = looks[node]._replace(colour=colour, radius=radius, number=number, beside=beside)
        return leading

    def _paint_selection(self, painter: QPainter) -> None:
        frame = self._frame
        if self._routes:
            veil = QColor(theme.colors.surface)
            veil.setAlpha(130)
            painter.fillRect(QRectF(QPointF(), frame.size), veil)
            lines.paint_chosen_routes(painter, frame, self._routes)
        nodes = list(reversed(self._leading))
        stamp_all(painter, frame.pixels[nodes], map(self._leading.__getitem__, nodes), self._sheet.ratio)
        painter.setPen(QPen(QColor(theme.colors.accent), 2.5 if len(self._picked) < CROWD else 0))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for node in self._picked & self._leading.keys():
            radius = self._leading[node].radius + 4
            painter.drawEllipse(frame.point(node), radius, radius)

    def _place_labels(self, covered: list[QRectF]) -> list[tuple[labels.Label, QRectF]]:
        """What stands out is labelled first, and covers lesser marks if it must."""
        frame, size = self._frame, self._frame.size
        first = dict(list(self._leading.items())[:_MOST_LABELS])
        at_a_pinch = self._room(covered, first)
        if frame.crowded:
            return labels.place(self._labels(first), [at_a_pinch])
        clear_of_marks, clear_of_all = (self._room(covered, self._sheet.looks | self._leading) for _ in range(2))
        clear_of_all.take_lines(frame.strokes.ends)
        rooms = [clear_of_all, clear_of_marks]
        rest = {node: look for node, look in reversed(self._sheet.looks.items()) if node not in first}
        most = int(size.width() * size.height() / _AREA_FOR_A_LABEL) if frame.dense else _MOST_LABELS
        placed = labels.place(self._labels(first), [*rooms, at_a_pinch])
        return placed + labels.place(self._labels(rest), rooms, most, term_alone=not frame.dense)

    def _room(self, covered: list[QRectF], looks: dict[int, Look]) -> labels.Room:
        room = labels.Room(self._frame.size, covered)
        for (x, y), look in zip(self._frame.pixels[list(looks)].tolist(), looks.values(), strict=True):
            room.take(x - look.radius, y - look.radius, 2 * look.radius, 2 * look.radius)
        return room

    def _labels(self, looks: dict[int, Look]) -> Iterable[labels.Label]:
        for node, look in looks.items():
            mark, name, picked = self._scene.marks[node], self._scene.problem.places[node].label, node in self._picked
            if mark.shape == "port":  # Several trucks call there, so only a picked route's number means anything.
                name = f"{look.number}. {name}" if look.number else name
            elif mark.number and not look.number and not self._frame.dense and mark.shape != "depot":
                name = f"{mark.number}. {name}"
            x, y = self._frame.pixels[node].tolist()
            radius = look.radius + (3 if picked or mark.approximate or mark.locked or mark.beside else 0)
            yield labels.Label(
                node, x, y, radius, name, self._aside(node), mark.shape == "depot" or look.radius == _PORT or picked
            )

    def _aside(self, node: int) -> str:
        """The terms, after the picked orders' numbers or else the count of several orders."""
        problem, terms = self._scene.problem, "/".join(self._scene.marks[node].terms)
        orders = orders_at(problem, self._scene.plan, problem.places[node].id)
        numbers = [order.id for order in orders if order.numbered and order.id in self._orders]
        if 0 < len(numbers) <= _MOST_NUMBERS:
            return ", ".join(numbers)
        if len(orders) > 1 and self._scene.marks[node].shape == "port":
            return f"×{len(orders)}"  # with all its terms, the label would hide the stops around it
        return f"×{len(orders)} {terms}".strip() if len(orders) > 1 else terms


def _looks(frame: Frame) -> dict[int, Look]:
    """For each node in view, in the order of drawing: plain customers, then the others, then depots."""
    roomy = set() if frame.crowded or frame.dense else _with_room(frame)
    radius = _CROWDED if frame.crowded else _PLAIN
    customers, others, depots = (dict[int, Look]() for _ in range(3))
    for node in frame.in_view.tolist():
        mark = frame.scene.marks[node]
        look = Look(mark.shape, mark.colour, radius, 0, mark.approximate, mark.locked, mark.beside, mark.ends)
        if mark.shape == "depot":
            depots[node] = look._replace(radius=_DEPOT)
        elif mark.shape == "port":
            (others if mark.loads else customers)[node] = look._replace(radius=_PORT if mark.loads else _IDLE_PORT)
        elif mark.shape != "customer":
            others[node] = look._replace(radius=radius + 1)
        elif mark.number and node in roomy:
            customers[node] = look._replace(radius=_NUMBERED, number=mark.number)
        else:
            customers[node] = look
    return customers | others | depots


def _with_room(frame: Frame) -> set[int]:
    """The nodes in view that stand far enough from all others for a numbered mark."""
    points = frame.pixels[frame.in_view] @ np.array([1, 1j])
    close = np.abs(points[:, None] - points) < 1.75 * _NUMBERED
    return set(frame.in_view[close.sum(axis=1) == 1].tolist())
