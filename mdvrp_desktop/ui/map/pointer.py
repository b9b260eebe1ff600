"""What the mouse does on the map: hover, select, and drag a stop. What it leaves alone pans and zooms the canvas."""

from functools import partial
from itertools import groupby, pairwise

import numpy as np
from PySide6.QtCore import QEvent, QObject, QPoint, QPointF, Qt
from PySide6.QtGui import QColor, QHelpEvent, QMouseEvent, QPainter, QPen
from PySide6.QtWidgets import QApplication, QToolTip

from mdvrp_desktop.domain.orders import Load
from mdvrp_desktop.geo.courses import Strokes
from mdvrp_desktop.reports.leg_notes import leg_sentence
from mdvrp_desktop.ui.formatting import km, tooltip
from mdvrp_desktop.ui.map.canvas import Canvas
from mdvrp_desktop.ui.map.frame import Frame, Leg
from mdvrp_desktop.ui.map.lines import arrows, draw_lines
from mdvrp_desktop.ui.map.scene import LEG_END, LEG_ROUTE, LEG_START
from mdvrp_desktop.ui.places import orders_at
from mdvrp_desktop.ui.plan.changes import Change, Changes, Loads
from mdvrp_desktop.ui.plan.details import place_details, trip_details
from mdvrp_desktop.ui.plan.dragging import Drag
from mdvrp_desktop.ui.plan.plan_editing import PlanEditor
from mdvrp_desktop.ui.selection import Picked
from mdvrp_desktop.ui.theme import theme

_DROP_ON_NODE, _DROP_ON_LEG = 12, 18


class Pointer(QObject):
    def __init__(self, canvas: Canvas, editor: PlanEditor) -> None:
        super().__init__(canvas)
        self._canvas, self._editor, self._document = canvas, editor, editor.document
        self._drag: Drag | None = None
        self._pressed: QPoint | None = None
        self._holds_node = False
        self._dragged = 0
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
            return place_details(scene.problem, scene.result, scene.problem.places[node])
        if scene.result and (row := frame.leg_row_at(point)) is not None:
            problem, leg = scene.problem, scene.legs[row].tolist()
            start, end = problem.places[leg[LEG_START]].id, problem.places[leg[LEG_END]].id
            about = [leg_sentence(problem, start, end, km(problem.km(start, end)))] if scene.shows_roads else []
            return trip_details(problem, scene.result, scene.routes[leg[LEG_ROUTE]]) + about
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
        loads = [] if node is None else self._loads_at(frame, node)
        self._holds_node = bool(loads)
        if node is not None and loads:
            self._drag, self._dragged = Drag(self._editor, self._canvas.viewport(), loads, self._pressed), node
        return self._holds_node

    def _loads_at(self, frame: Frame, node: int) -> list[Load]:
        """What a drag takes from a place: of the picked orders or else of all, those that go the same way.

        Those on a picked route come first, then the unserved, then those that the mark stands for.
        """
        problem, result, picked = frame.scene.problem, frame.scene.result, self._document.selection.picked
        if result is None or frame.scene.is_depot[node]:
            return []
        here = {order.id for order in orders_at(problem, result.plan, problem.places[node].id)}
        wanted = here & picked.orders or here
        served = [load for load in frame.scene.marks[node].loads if load.cargo.order.id in wanted]
        on_picked = [load for load in served if load.trip and load.trip.index in picked.trips]
        loads = [load for load in result.evaluation.missing if load.order in wanted]
        if on_picked or not loads:
            groups = groupby(on_picked or served, lambda load: (load.way, load.depot, load.trip and load.trip.index))
            loads = next(([load.cargo.load for load in group] for _, group in groups), [])
        return list({load.order: load for load in loads}.values())  # One load of a split order fills a truck.

    def _move(self, frame: Frame, event: QMouseEvent) -> bool:
        if self._drag is not None:
            target = self._target(frame, event.position(), self._dragged)
            self._drag.move(event.position().toPoint(), target, partial(_change, frame, self._drag.loads, target))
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
        if node is not None and self._loads_at(frame, node) and self._editor.changes:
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
            self._document.selection.pick_orders(frame.scene.problem, [load.order for load in drag.loads])
            drag.drop()
        elif pressed is not None:
            self.select_at(frame, QPointF(pressed), bool(event.modifiers() & Qt.KeyboardModifier.ControlModifier))
        return held

    def select_at(self, frame: Frame, point: QPointF, toggle: bool = False) -> None:
        node = frame.node_at(point)
        leg = frame.leg_at(point) if node is None else None
        nodes, routes = set() if node is None else {frame.scene.problem.places[node].id}, {leg.route} if leg else set()
        before = self._document.selection.picked if toggle else Picked()
        self._document.selection.pick(nodes ^ before.places, routes ^ before.trips, before.orders)

    def _paint(self, painter: QPainter, frame: Frame) -> None:
        painter.setBrush(Qt.BrushStyle.NoBrush)
        if self._drag is not None and self._drag.active:
            _paint_drag(painter, frame, self._drag, self._dragged)
        elif self._hovered is not None and self._hovered < len(frame.pixels):
            painter.setPen(QPen(QColor(theme.colors.text), 1.2))
            painter.drawEllipse(frame.point(self._hovered), 12, 12)


def _change(frame: Frame, loads: Loads, target: int | Leg | None, changes: Changes) -> Change | None:
    """On a leg the loads go into that leg; on a stop, into its route; on a depot, to a new route from there.

    What is fetched from a depot is fetched from the one that it is dropped on.
    """
    if target is None:
        return None
    if isinstance(target, Leg):
        return changes.move(loads, *target)
    mark, place = frame.scene.marks[target], frame.scene.problem.places[target].id
    if mark.route is None or mark.shape == "depot":
        ways = {way for pickup, way in changes.plan.pickups() if pickup.load in loads}
        if "collected" in ways and changes.may_collect(loads):
            return changes.collect(loads, place)
        return changes.send(loads, place) if "carrier" in ways else changes.new_route(loads, place)
    if changes.trip_of(loads) != mark.route:
        return changes.move(loads, mark.route)
    on_board, call = changes.plan.trips[mark.route].loads, changes.reports[mark.route].calls[mark.number - 1]
    start = on_board.index(call.handovers[0].cargo.load)
    return changes.move(loads, mark.route, start if on_board.index(loads[0]) > start else start + len(call.handovers))


def _paint_drag(painter: QPainter, frame: Frame, drag: Drag, dragged: int) -> None:
    """The route as it would be, over the plan as it is."""
    index, colors = frame.scene.problem.index, theme.colors
    colour = QColor(colors.bad if drag.breaks_a_limit else colors.text)
    if drag.path:
        ends = frame.pixels[np.array(list(pairwise(index[place] for place in drag.path)))].reshape(-1, 4)
        painter.setPen(QPen(colour, 2, Qt.PenStyle.DashLine))
        draw_lines(painter, ends)
        painter.setPen(QPen(colour, 2))
        draw_lines(painter, arrows(Strokes(ends, np.arange(len(ends))), 8))
    start = frame.point(dragged)
    painter.setPen(QPen(colour, 1, Qt.PenStyle.DotLine))
    painter.drawLine(start, QPointF(drag.pointer))
    painter.setPen(QPen(colour, 2))
    painter.drawEllipse(start, 11, 11)
