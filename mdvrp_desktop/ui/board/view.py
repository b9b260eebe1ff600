"""What the mouse and the keys do on the board: hover, select, drag, and the menus."""

from functools import partial

from PySide6.QtCore import QEvent, QPoint, Qt, QTimer
from PySide6.QtGui import QContextMenuEvent, QFocusEvent, QHelpEvent, QKeyEvent, QKeySequence, QMouseEvent, QWheelEvent
from PySide6.QtWidgets import QApplication, QToolTip, QWidget

from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.language import tr
from mdvrp_desktop.ui.board import drops
from mdvrp_desktop.ui.board.canvas import ZOOM_STEP, Canvas, Preview, Spot
from mdvrp_desktop.ui.board.hover import details
from mdvrp_desktop.ui.board.lanes import Item
from mdvrp_desktop.ui.document import Document
from mdvrp_desktop.ui.formatting import tooltip
from mdvrp_desktop.ui.plan import menus
from mdvrp_desktop.ui.plan.dragging import Drag
from mdvrp_desktop.ui.plan.plan_editing import PlanEditor
from mdvrp_desktop.ui.plan.trip_changes import shift_trip
from mdvrp_desktop.ui.plan.widgets import Refresher
from mdvrp_desktop.ui.selection import Picked
from mdvrp_desktop.ui.theme import theme

_SCROLL_EDGE, _SCROLL_MS = 10, 50
_AFTER_THE_LIST_MS = 240
_SHIFTS = {menus.EARLIER_KEY: -1, "Alt+Left": -1, menus.LATER_KEY: 1, "Alt+Right": 1}
_EDITING_KEYS = (*_SHIFTS, menus.LEAVE_OUT_KEY, menus.LOCK_KEY)
_ZOOMS = {"+": ZOOM_STEP, "=": ZOOM_STEP, "-": 1 / ZOOM_STEP}


class BoardDrag(Drag):
    def __init__(self, editor: PlanEditor, widget: QWidget, problem: Problem, held: Item, origin: QPoint) -> None:
        prompt = tr("Drop it on a trip, or in a truck's free time. Shift makes it a trip of its own. Esc cancels.")
        if not held.cargo:
            prompt = tr("Drop the trip on another truck, or before or after another trip. Esc cancels.")
        super().__init__(editor, widget, held.key[1], origin, prompt)
        self.problem, self.held = problem, held
        self.target: drops.Drop | None = None

    @property
    def landed(self) -> Item | None:
        return drops.landing(self.held, self.effect.result.evaluation) if self.effect else None

    def remarks(self) -> list[tuple[str, str]]:
        """A drop that would change nothing still says why the day stays."""
        stays = self.held if self.held.trip and not self.effect else None
        lines = drops.remarks(self.problem, self.held, self.target, self.landed or stays)
        colors = theme.colors
        return [(text, colors.warning if warns else colors.text) for text, warns in lines if warns or self.effect]


class BoardView(Canvas):
    def __init__(self, document: Document) -> None:
        self.drag: BoardDrag | None = None
        super().__init__(document)
        self.editor, self._picking = PlanEditor(document, self), False
        self.setAccessibleName(tr("Week board"))
        self.viewport().setMouseTracking(True)
        self._scroller = QTimer(self, interval=_SCROLL_MS)
        self._scroller.timeout.connect(self._scroll_at_edge)
        self.refresher = Refresher(self, document, self.refresh, lag_ms=_AFTER_THE_LIST_MS)
        document.result_changed.connect(self._end_drag)
        document.selection.changed.connect(self._follow_selection)
        document.loaded.connect(self._start_afresh)

    def preview(self) -> Preview | None:
        drag = self.drag
        return Preview(drag.effect.result, drag.landed, drag.breaks_a_limit) if drag and drag.effect else None

    def marked_time(self) -> float | None:
        spot = self.spot_at(self.drag.pointer) if self.drag and self.drag.active else None
        return spot.hours if spot else None

    def refresh(self) -> None:
        """The keys stay with what they were on, wherever that has gone."""
        row, item, _ = self.current or Spot(0)
        super().refresh()
        self.current = None
        if self.document.solving:
            return
        if item and (found := self._find(item.key[0], set(item.key[1]))):
            self.current = found
            if found.row != row:
                self.reveal(found)
        else:
            self._follow_selection()

    def details_at(self, spot: Spot | None) -> list[str]:
        if spot is None or self.problem is None or self.result is None:
            return []
        return details(self.problem, self.result, self.lanes[spot.row], spot.item, spot.hours)

    def _find(self, whole_trip: bool, loads: set[object]) -> Spot | None:
        for row, lane in enumerate(self.lanes):
            if lane.unserved or any(not loads.isdisjoint(trip.trip.loads) for trip in lane.trips):
                alike = [i for i in lane.items if i.key[0] == whole_trip and not loads.isdisjoint(i.key[1])]
                if alike:
                    return Spot(row, min(alike, key=lambda item: len(loads ^ set(item.key[1]))))
        return None

    def _start_afresh(self) -> None:
        self.current = None
        self.verticalScrollBar().setValue(0)
        self.fit()

    def _follow_selection(self) -> None:
        picked = self.document.selection.picked
        self.viewport().update()
        if self._picking or self.result is None:
            return
        self.current = None
        for row, lane in enumerate(self.lanes if picked != Picked() and self.isVisible() else ()):
            for item in lane.items:
                whole_trip = item.trip and not item.cargo and item.trip.index in picked.trips
                if whole_trip or (item.cargo and item.picked_cargo(picked) == item.cargo):
                    self.current = Spot(row, item)
                    self.reveal(self.current)
                    return

    def _pick(self, spot: Spot | None, toggle: bool = False) -> None:
        """A truck's name stands for all of its trips, and its free time for nothing."""
        item, selection = spot.item if spot else None, self.document.selection
        orders, trips = {load.order for load in item.loads} if item else set(), set()
        if item and item.trip and not orders:
            trips = {item.trip.index}
        elif spot and not item and spot.hours is None:
            trips = {trip.index for trip in self.lanes[spot.row].trips}
        if toggle and self.problem:
            orders ^= set(selection.picked.all_orders(self.problem, self.document.shown_plan))
            trips ^= selection.picked.trips
        self.current, self._picking = spot, True
        selection.pick_orders(self.problem, orders, (), trips)
        self._picking = False
        self.viewport().update()

    def _narrowed(self, spot: Spot | None) -> Spot | None:
        """Where only some of a stop's orders are selected, it is those that are dragged and that the menu is for."""
        some = spot.item.picked_cargo(self.document.selection.picked) if spot and spot.item else ()
        return spot._replace(item=spot.item._replace(cargo=some)) if spot and spot.item and some else spot

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.refresher.catch_up()
        point = event.position().toPoint()
        if self.drag is not None:
            self._end_drag()
        elif event.button() == Qt.MouseButton.LeftButton:
            toggle, spot = bool(event.modifiers() & Qt.KeyboardModifier.ControlModifier), self.spot_at(point)
            self._pick(spot := spot if toggle else self._narrowed(spot), toggle)
            if spot and spot.item and self.problem and not toggle:
                self.drag = BoardDrag(self.editor, self.viewport(), self.problem, spot.item, point)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self.drag is not None:
            self._drag_to(event.position().toPoint(), event.modifiers())
        else:
            self._hover(self.spot_at(event.position().toPoint()))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        drag, self.drag = self.drag, None
        self._scroller.stop()
        if drag is not None and drag.active:
            drag.drop()
            self.refresher.catch_up()
        elif drag is not None:
            self._pick(self.spot_at(event.position().toPoint()))
        self.viewport().update()

    def wheelEvent(self, event: QWheelEvent) -> None:
        super().wheelEvent(event)
        if self.drag is not None:
            self._drag_to(self.drag.pointer, event.modifiers())

    def _hover(self, spot: Spot | None) -> None:
        was, now = (each.item.key if each and each.item else None for each in (self.hovered, spot))
        self.hovered = spot
        if was != now:
            QToolTip.hideText()
            self.viewport().setCursor(Qt.CursorShape.OpenHandCursor if now else Qt.CursorShape.ArrowCursor)
            self.viewport().update()

    def _drag_to(self, point: QPoint, modifiers: Qt.KeyboardModifier) -> None:
        drag, spot, self.hovered = self.drag, self.spot_at(point), None
        assert drag is not None
        drag.target = None
        if spot is not None:
            lane, own_trip = self.lanes[spot.row], bool(modifiers & Qt.KeyboardModifier.ShiftModifier)
            drag.target = drops.drop_at(drag.problem, drag.held, lane, spot.hours, own_trip)
        drag.move(point, drag.target, partial(drops.change_for, drag.held, drag.target))
        if drag.active:
            self.viewport().update()
            if not self._scroller.isActive():
                self._scroller.start()

    def _scroll_at_edge(self) -> None:
        if self.drag is None:
            return
        at, size = self.drag.pointer, self.viewport().size()
        for bar, here, low, high in (
            (self.verticalScrollBar(), at.y(), self.look.head, size.height()),
            (self.horizontalScrollBar(), at.x(), round(self.scale.left), size.width()),
        ):
            before = bar.value()
            bar.setValue(before + 2 * (min(0, here - low) + max(0, here - high + _SCROLL_EDGE)))
            if bar.value() != before:
                self._drag_to(at, QApplication.keyboardModifiers())

    def _end_drag(self) -> None:
        if self.drag is not None:
            self.drag.cancel()
            self.viewport().update()
        self.drag = None
        self._scroller.stop()

    def viewportEvent(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Leave:
            self._hover(None)
        elif event.type() == QEvent.Type.ToolTip and isinstance(event, QHelpEvent):
            self.refresher.catch_up()
            QToolTip.showText(event.globalPos(), tooltip("\n".join(self.details_at(self.spot_at(event.pos())))), self)
            return True
        return super().viewportEvent(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        self.viewport().update()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self.refresher.catch_up()
        if event.reason() == QContextMenuEvent.Reason.Mouse:
            spot = self._narrowed(self.spot_at(event.pos()))
            if not (spot and spot.item and spot.item.picked_cargo(self.document.selection.picked)):
                self._pick(spot)
            self._show_menu(spot, event.globalPos())
        else:
            self._show_menu(self.current, self._beside(self.current))

    def _show_menu(self, spot: Spot | None, at: QPoint) -> None:
        item, trips = spot.item if spot else None, self.lanes[spot.row].trips if spot else ()
        trip = item.trip if item else next(iter(trips), None)
        loads = item.loads if item else ()
        menu = menus.menu_for(self.editor, [load.order for load in loads], trip.index if trip else None, loads)
        menu.addSeparator()
        menu.addAction(tr("Zoom to fit"), self.fit)
        menu.popup(at)

    def _beside(self, spot: Spot | None) -> QPoint:
        scale = self.scale
        hours = min(max(spot.item.start, scale.first), scale.last) if spot and spot.item else scale.first
        return self.viewport().mapToGlobal(self.point_of(spot.row if spot else 0, hours))

    def event(self, event: QEvent) -> bool:
        if (
            event.type() == QEvent.Type.ShortcutOverride
            and isinstance(event, QKeyEvent)
            and _name(event) in _EDITING_KEYS
        ):
            event.accept()
            return True
        return super().event(event)

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        if self.drag is not None and event.key() == Qt.Key.Key_Shift:
            self._drag_to(self.drag.pointer, Qt.KeyboardModifier.NoModifier)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        self.refresher.catch_up()
        key = _name(event)
        if self.drag is not None:
            if event.key() == Qt.Key.Key_Escape:
                self._end_drag()
            elif event.key() == Qt.Key.Key_Shift:
                self._drag_to(self.drag.pointer, Qt.KeyboardModifier.ShiftModifier)
        elif key in ("Left", "Right", "Up", "Down") and self.lanes:
            self._go(self._neighbour(key))
        elif key in _EDITING_KEYS and self.current:
            self._edit_by_key(self.current, key)
        elif key in ("Return", "Enter"):
            self._show_menu(self.current, self._beside(self.current))
        elif event.text() in _ZOOMS:
            self.zoom(_ZOOMS[event.text()])
        elif key in ("Home", "0"):
            self.fit()
        elif key == "Esc":
            self._pick(None)
        else:
            super().keyPressEvent(event)

    def _neighbour(self, key: str) -> Spot:
        """Sideways through a row's items, and up or down to the one of the same kind that is nearest in time."""
        row, item, _ = self.current or Spot(0)
        if self.current and key in ("Up", "Down"):
            row = min(max(row + (1 if key == "Down" else -1), 0), len(self.lanes) - 1)
            alike = [each for each in self.lanes[row].items if not each.trip or (item and each.key[0] == item.key[0])]
            return Spot(row, min(alike, key=lambda each: abs(each.start - (item or each).start), default=None))
        items = [None, *self.lanes[row].items]
        at = next((at for at, each in enumerate(items) if each and item and each.key == item.key), 0)
        return Spot(row, items[min(max(at + (1 if key != "Left" else -1), 0), len(items) - 1)])

    def _go(self, spot: Spot) -> None:
        self._pick(spot)
        self.reveal(spot)
        text = "\n".join(self.details_at(spot))
        self.setAccessibleDescription(text)
        QToolTip.showText(self._beside(spot), tooltip(text), self)

    def _edit_by_key(self, spot: Spot, key: str) -> None:
        changes, item = self.editor.changes, spot.item
        if changes is None:
            QToolTip.showText(self._beside(spot), tooltip(self.editor.refusal), self)
        elif key == menus.LOCK_KEY:
            own = [trip.index for trip in self.lanes[spot.row].trips]
            self.editor.toggle_lock(sorted({*own, *self.document.selection.picked.trips}))
        elif key == menus.LEAVE_OUT_KEY and item and item.cargo:
            picked = self.document.selection.picked.all_orders(changes.problem, changes.plan)
            others = set(picked) - {load.order for load in item.loads}
            loads = [*item.loads, *(load for load in changes.result.evaluation.served if load.order in others)]
            self.editor.apply(changes.leave_out(loads))
        elif key in _SHIFTS and item and item.trip:
            steps = _SHIFTS[key]
            self.editor.apply(
                changes.shift(item.loads, steps) if item.cargo else shift_trip(changes, item.trip.index, steps)
            )


def _name(event: QKeyEvent) -> str:
    return QKeySequence(event.keyCombination()).toString().replace("Num+", "")
