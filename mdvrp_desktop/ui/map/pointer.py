"""What the mouse does on the map: hover, select, and drag a stop. What it leaves alone pans and zooms the canvas."""

from functools import partial
from itertools import pairwise

import numpy as np
from PySide6.QtCore import QEvent, QObject, QPoint, QPointF, Qt
from PySide6.QtGui import QColor, QHelpEvent, QMouseEvent, QPainter, QPen
from PySide6.QtWidgets import QApplication, QToolTip

from mdvrp_desktop.domain import edits
from mdvrp_desktop.domain.plan import Stop
from mdvrp_desktop.ui.formatting import tooltip
from mdvrp_desktop.ui.map.canvas import Canvas
from mdvrp_desktop.ui.map.frame import Frame, Leg
from mdvrp_desktop.ui.map.lines import arrows, draw_lines
from mdvrp_desktop.ui.plan.changes import Change, Changes
from mdvrp_desktop.ui.plan.details import node_details, route_details
from mdvrp_desktop.ui.plan.dragging import Drag
from mdvrp_desktop.ui.plan.hand import Hand
from mdvrp_desktop.ui.theme import theme

_DROP_ON_NODE, _DROP_ON_LEG = 12, 18


class Pointer(QObject):
    def __init__(self, canvas: Canvas, hand: Hand) -> None:
        super().__init__(canvas)
        self._canvas, self._hand, self._document = canvas, hand, hand.document
        self._drag: Drag | None = None
        self._pressed: QPoint | None = None
        self._holds_node = False
        self._hovered: int | None = None
        canvas.overlay = self._paint
        canvas.viewport().installEventFilter(self)

    def cancel(self) -> bool:
        """Ends a drag without a change. Says whether there was one."""
        drag, self._drag, self._hovered = self._drag, None, None
        if drag is not None:
            drag.cancel()
            self._pressed = None
            self._canvas.viewport().update()
        return drag is not None

    def details_at(self, point: QPointF) -> list[str]:
        frame = self._canvas.frame
        if frame is None:
            return []
        scene = frame.scene
        if (node := frame.node_at(point)) is not None:
            return node_details(scene.problem, scene.result, scene.problem.nodes[node])
        if scene.result and (leg := frame.leg_at(point)):
            return route_details(scene.problem, scene.result, scene.routes[leg.route])
        return []

    def eventFilter(self, _watched: QObject, event: QEvent) -> bool:
        kind = event.type()
        if kind == QEvent.Type.ToolTip and isinstance(event, QHelpEvent):
            text = "\n".join(self.details_at(QPointF(event.pos())))
            QToolTip.showText(event.globalPos(), tooltip(text), self._canvas)
            return True
        if not isinstance(event, QMouseEvent) or (frame := self._canvas.frame) is None:
            return False
        if kind == QEvent.Type.MouseMove:
            return self._move(frame, event)
        if event.button() != Qt.MouseButton.LeftButton:
            return event.button() == Qt.MouseButton.RightButton
        if kind == QEvent.Type.MouseButtonRelease:
            return self._release(frame, event)
        return self._press(frame, event)

    def _press(self, frame: Frame, event: QMouseEvent) -> bool:
        self._canvas.setFocus()
        self._pressed = event.position().toPoint()
        node = frame.node_at(event.position())
        stop = None if node is None or frame.scene.result is None else self._stop_at(frame, node)
        self._holds_node = stop is not None
        if stop is not None:
            self._drag = Drag(self._hand, self._canvas.viewport(), stop, self._pressed)
        return self._holds_node

    def _stop_at(self, frame: Frame, node: int) -> Stop | None:
        """Of a split order: the load on a selected route, else one that is unserved, else the last."""
        scene = frame.scene
        served = {load.shipment.stop: load.route for load in scene.marks[node].loads}
        selected = [stop for stop, route in served.items() if route and route.index in self._document.selection.routes]
        loads = edits.loads_of(scene.problem, scene.problem.nodes[node].id)
        missing = [stop for stop in loads if scene.result and stop not in scene.result.evaluation.shipments]
        return next(reversed(selected or missing or list(served)), None)

    def _move(self, frame: Frame, event: QMouseEvent) -> bool:
        if self._drag is not None:
            dragged = frame.scene.problem.index[self._drag.stop.customer]
            target = self._target(frame, event.position(), dragged)
            self._drag.move(event.position().toPoint(), target, partial(_change, frame, self._drag.stop, target))
            self._canvas.viewport().update()
        elif event.buttons() == Qt.MouseButton.NoButton:
            self._hover(frame, event.position())
        elif self._pressed and (event.position().toPoint() - self._pressed).manhattanLength() > (
            QApplication.startDragDistance()
        ):
            self._pressed = None
        return self._holds_node

    def _target(self, frame: Frame, point: QPointF, dragged: int) -> int | Leg | None:
        back_home = (frame.point(dragged) - point).manhattanLength() < _DROP_ON_NODE
        node = frame.node_at(point, _DROP_ON_NODE)
        if not self._canvas.rect().contains(point.toPoint()) or (back_home and node == dragged):
            return None
        if node is not None and (frame.scene.marks[node].shape == "depot" or frame.scene.marks[node].route is not None):
            return node
        return frame.leg_at(point, _DROP_ON_LEG)

    def _hover(self, frame: Frame, point: QPointF) -> None:
        node = frame.node_at(point)
        if node != self._hovered:
            self._hovered = node
            QToolTip.hideText()
            self._canvas.viewport().update()
        movable = node is not None and frame.scene.marks[node].shape not in ("depot", "idle")
        if movable and self._hand.changes:
            self._canvas.viewport().setCursor(Qt.CursorShape.OpenHandCursor)
        elif node is not None or frame.leg_at(point):
            self._canvas.viewport().setCursor(Qt.CursorShape.PointingHandCursor)
        else:
            self._canvas.viewport().unsetCursor()

    def _release(self, frame: Frame, event: QMouseEvent) -> bool:
        drag, pressed, held = self._drag, self._pressed, self._holds_node
        self._drag, self._pressed, self._holds_node = None, None, False
        if drag is not None and drag.active:
            self._canvas.viewport().update()
            self._document.select([drag.stop.customer])
            drag.drop()
        elif pressed is not None:
            self.select_at(frame, QPointF(pressed), bool(event.modifiers() & Qt.KeyboardModifier.ControlModifier))
        return held

    def select_at(self, frame: Frame, point: QPointF, toggle: bool = False) -> None:
        node = frame.node_at(point)
        leg = frame.leg_at(point) if node is None else None
        nodes, routes = set() if node is None else {frame.scene.problem.nodes[node].id}, {leg.route} if leg else set()
        if toggle:
            nodes, routes = nodes ^ self._document.selection.nodes, routes ^ self._document.selection.routes
        self._document.select(nodes, routes)

    def _paint(self, painter: QPainter, frame: Frame) -> None:
        painter.setBrush(Qt.BrushStyle.NoBrush)
        if self._drag is not None and self._drag.active:
            _paint_drag(painter, frame, self._drag)
        elif self._hovered is not None and self._hovered < len(frame.pixels):
            painter.setPen(QPen(QColor(theme.colors.text), 1.2))
            painter.drawEllipse(frame.point(self._hovered), 12, 12)


def _change(frame: Frame, stop: Stop, target: int | Leg | None, changes: Changes) -> Change | None:
    """On a leg the stop goes into that leg; on a stop, into its route; on a depot, to a new route from there."""
    if target is None:
        return None
    if isinstance(target, Leg):
        return changes.move(stop, *target)
    mark, node = frame.scene.marks[target], frame.scene.problem.nodes[target]
    if mark.route is None:
        collected = any(collection.stop == stop for collection in changes.plan.collections)
        if collected and changes.may_collect(stop.customer):
            return changes.collect(stop, node.id)
        return changes.new_route(stop, node.id)
    stops = changes.plan.routes[mark.route].stops
    if stop not in stops:
        return changes.move(stop, mark.route)
    return changes.move(stop, mark.route, mark.number - (stops.index(stop) >= mark.number))


def _paint_drag(painter: QPainter, frame: Frame, drag: Drag) -> None:
    """The route as it would be, over the plan as it is."""
    index, colors = frame.scene.problem.index, theme.colors
    colour = QColor(colors.bad if drag.breaks_a_limit else colors.text)
    route = edits.route_of(drag.change.plan, drag.stop) if drag.change else None
    if drag.change and route is not None:
        planned = drag.change.plan.routes[route]
        nodes = [index[node] for node in (planned.depot, *(stop.customer for stop in planned.stops)) if node in index]
        ends = frame.pixels[np.array(list(pairwise([*nodes, nodes[0]])))].reshape(-1, 4)
        painter.setPen(QPen(colour, 2, Qt.PenStyle.DashLine))
        draw_lines(painter, ends)
        painter.setPen(QPen(colour, 2))
        draw_lines(painter, arrows(ends, 8))
    start = frame.point(index[drag.stop.customer])
    painter.setPen(QPen(colour, 1, Qt.PenStyle.DotLine))
    painter.drawLine(start, QPointF(drag.pointer))
    painter.setPen(QPen(colour, 2))
    painter.drawEllipse(start, 11, 11)
