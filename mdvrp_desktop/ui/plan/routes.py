"""The route list, where stops, orders and trips are dragged from one place to another."""

from collections.abc import Hashable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QEvent, QLineF, QPoint, QRectF, Qt, QTimer
from PySide6.QtGui import QColor, QHelpEvent, QKeyEvent, QKeySequence, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QMenu, QToolTip

from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.language import tr
from mdvrp_desktop.reports.table import Column, Table
from mdvrp_desktop.ui.board.hover import truck_details
from mdvrp_desktop.ui.document import Document
from mdvrp_desktop.ui.formatting import tooltip
from mdvrp_desktop.ui.plan import giving_way, linking, menus, trip_changes
from mdvrp_desktop.ui.plan.changes import Change, Changes, Loads
from mdvrp_desktop.ui.plan.details import order_details, place_details, trip_details
from mdvrp_desktop.ui.plan.dragging import Drag
from mdvrp_desktop.ui.plan.fitting import Fit, Need
from mdvrp_desktop.ui.plan.route_model import BADGE_WIDTH, RouteModel
from mdvrp_desktop.ui.plan.route_rows import Entry, RouteRows
from mdvrp_desktop.ui.plan.summaries import SummaryView
from mdvrp_desktop.ui.plan.tables import CELL_PADDING
from mdvrp_desktop.ui.theme import theme

_FOLD_ARROW_WIDTH = 26
_SCROLL_EDGE, _SCROLL_MS = 10, 70


class Target(NamedTuple):
    row: int
    below: bool
    """The pointer is in the row's lower half."""


class RouteList(SummaryView):
    def __init__(self, document: Document, name: str) -> None:
        self._drag: Drag | None = None
        self._target: Target | None = None
        self._held_trip: int | None = None
        self._folded: set[int] = set()
        self._listed: RouteRows | None = None
        self.entries, self._heading_width = RouteModel(), 0
        super().__init__(document, name, self._rows, self.entries)
        self.giving_way, self.filler = giving_way.ROUTES, "goods"
        self._scroller = QTimer(self, interval=_SCROLL_MS)
        self._scroller.timeout.connect(self._scroll_at_edge)
        document.result_changed.connect(self._end_drag)
        document.loaded.connect(self._unfold_all)
        document.solving_changed.connect(self._unfold_all)

    def _rows(self, problem: Problem, result: Result) -> Table:
        self.entries.ratio, self.entries.colours = self.devicePixelRatioF(), self.document.trip_colours
        self.frozen_columns = 2 if problem.has_order_numbers else 1
        self._listed = RouteRows(problem, result, self.document.locks, self._folded, self._listed)
        return self._listed.table()

    def sources(self, problem: Problem, result: Result) -> tuple[object, ...]:
        return *super().sources(problem, result), frozenset(self._folded)

    def table_of(self, problem: Problem, result: Result) -> Table:
        table = self._rows(problem, result)
        rows = linking.filtered(self.document, table.rows)
        only = self.document.selection.filter
        if only.depot is not None or only.trip is not None:
            parts = {"truck", "new", "collected", "carrier"} if only.trip is None else {"truck", "new"}
            passed, trips = set(map(id, rows)), {row.trip for row in rows}
            entries = [row for row in table.rows if isinstance(row, Entry) and row.part in parts]
            rows = [row for row in entries if id(row) in passed or trips.intersection(row.week)]
        return replace(table, rows=tuple(rows))

    def measure_cells(self) -> list[int]:
        """Only a stop's name must fit the first column. The other lines run on over empty cells."""
        names, rows = self.entries.table.columns[0], self.entries.rows
        self._heading_width = BADGE_WIDTH + self.widest(names, [row for row in rows if row.marked]) + CELL_PADDING
        stops = self.widest(names, [row for row in rows if row.place and not row.marked])
        return [BADGE_WIDTH + stops, *self.widest_cells(self.entries.table.columns[1:])]

    def widths(self, two_lines: bool) -> list[int]:
        widths = super().widths(two_lines)
        pairs = zip(widths, self.entries.table.columns, strict=False)
        beside = sum(width for width, column in pairs if column.key in ("order", "term"))
        return [max(first, self._heading_width - beside) for first in widths[:1]] + widths[1:]

    def need(self, column: Column, wanted: int, title: int) -> Need:
        badge = BADGE_WIDTH if column.key == "place" else 0
        return Need(*(width + badge for width in super().need(column, wanted - badge, title)))

    def fit(self, needs: dict[str, Need]) -> Fit:
        """Due and Cut-off share a column before the km give way."""
        apart = super().fit({key: need for key, need in needs.items() if key != "deadline"})
        if "deadline" not in needs or "km" not in apart.left_out:
            return apart
        shared = super().fit({key: need for key, need in needs.items() if key not in ("due", "closes")})
        return shared._replace(left_out=[*shared.left_out, "due", "closes"])

    def identity(self, row: int) -> Hashable:
        entry = self.entries.entry(row)
        return entry.loads or (entry.trip, entry.marked, bool(entry.week))

    def rows_picked(self) -> list[int]:
        """A stop goes with its orders, and a truck with all of its trips."""
        entries, trips = self.entries, self.document.selection.picked.trips
        rows = [row for row in super().rows_picked() if trips.issuperset(entries.entry(row).week)]
        chosen = set(rows)
        stops = [row - 1 for row in rows if row and entries.entry(row - 1).heads_orders]
        whole = [at for at in stops if chosen.issuperset(range(at + 1, at + 1 + len(entries.entry(at).loads)))]
        return sorted({*rows, *whole})

    def pick_rows(self, rows: list[int]) -> None:
        """A stop stands for its own orders, and not for those that other trucks bring to the place."""
        entries = [self.entries.entry(row) for row in rows]
        orders = [load.order for entry in entries if entry.heads_orders for load in entry.loads]
        later = [replace(entry, trip=trip) for entry in entries for trip in entry.week[1:]]
        linking.select(self.document, [entry for entry in entries + later if not entry.heads_orders], orders)

    def menu_for(self, row: int) -> QMenu:
        entry = self.entries.entry(row)
        menu = menus.menu_for(self.editor, [load.order for load in entry.loads], entry.trip, entry.loads)
        menu.addSeparator()
        if self._folded:
            menu.addAction(tr("Unfold all routes"), self._unfold_all)
        else:
            menu.addAction(tr("Fold all routes"), self._fold_all)
        return menu

    def _unfold_all(self) -> None:
        self._folded.clear()
        self.refresher.request()

    def _fold_all(self) -> None:
        result = self.document.shown_result
        self._folded.update(range(len(result.plan.trips) if result else 0))
        self.refresher.request()

    def _fold(self, heading: Entry, folded: bool) -> None:
        self._folded = self._folded | set(heading.trips) if folded else self._folded - set(heading.trips)
        self.refresh()

    def _entry_at(self, point: QPoint) -> Entry | None:
        row = self.rowAt(point.y())
        return self.entries.entry(row) if row >= 0 else None

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.refresher.catch_up()
        if self._drag is not None:
            self._end_drag()
            return
        super().mousePressEvent(event)
        point = event.position().toPoint()
        entry = self._entry_at(point)
        if entry is None or event.button() != Qt.MouseButton.LeftButton or event.modifiers():
            return
        if entry.loads:
            self._drag = Drag(self.editor, self.viewport(), entry.loads, point)
        elif entry.marked and entry.trip is not None and point.x() - self.columnViewportPosition(0) < _FOLD_ARROW_WIDTH:
            self._fold(entry, not entry.folded)
        elif entry.marked and entry.trip is not None and not entry.week:
            self._hold_trip(entry.trip, point)

    def _hold_trip(self, trip: int, point: QPoint) -> None:
        changes = self.editor.changes
        if changes and trip_changes.has_weeks(changes):
            prompt = tr("Drop the trip on a truck, or between two trips. Esc cancels.")
            self._drag = Drag(self.editor, self.viewport(), changes.plan.trips[trip].loads, point, prompt)
            self._held_trip = trip

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        entry = self._entry_at(event.position().toPoint())
        if entry and entry.marked and entry.trip is not None:
            self._fold(entry, not entry.folded)
        else:
            self.mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._drag is not None:
            self._drag_to(event.position().toPoint())
        elif event.modifiers():
            super().mouseMoveEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if (drag := self._drag) is not None and drag.active:
            self._drag = None
            self._end_drag()
            drag.drop()
            self.viewport().update()
            self.refresher.catch_up()
        else:
            self._end_drag()
            super().mouseReleaseEvent(event)

    def _drag_to(self, point: QPoint) -> None:
        assert self._drag is not None
        row = self.rowAt(point.y()) if self.viewport().rect().contains(point) else -1
        entry = self.entries.entry(row) if row >= 0 else None
        below = point.y() - self.rowViewportPosition(row) > self.rowHeight(row) / 2
        if self._held_trip is not None:
            self._target = self._place_for_a_trip(row) if entry and entry.trip is not None else None
            entry = self.entries.entry(self._target.row) if self._target else None
            change = partial(_trip_change, self._held_trip, entry, bool(self._target and self._target.below))
        else:
            below = below and entry is not None and len(entry.loads) == 1
            self._target = Target(row, below) if entry else None
            change = partial(_change, self._drag.loads, entry, below, self.document.selection.filter.depot)
        self._drag.move(point, self._target, change)
        if self._drag.active and not self._scroller.isActive():
            self._scroller.start()
        if self._drag.active:
            self.viewport().update()

    def _place_for_a_trip(self, row: int) -> Target:
        """A truck's heading, the top of a trip's heading, or else the foot of the trip that the row belongs to."""
        entries = self.entries
        if entries.entry(row).marked:
            return Target(row, False)
        while not entries.entry(row + 1).marked and entries.entry(row + 1).trip is not None:
            row += 1
        return Target(row, True)

    def _scroll_at_edge(self) -> None:
        if self._drag is not None:
            y, bar = self._drag.pointer.y(), self.verticalScrollBar()
            past = min(0, y - _SCROLL_EDGE) + max(0, y - self.viewport().height() + _SCROLL_EDGE)
            if past:
                bar.setValue(bar.value() + (1 + abs(past) // 12) * (1 if past > 0 else -1))
                self._drag_to(self._drag.pointer)

    def _end_drag(self) -> None:
        if self._drag is not None:
            self._drag.cancel()
            if self._drag.active:
                self.viewport().update()
        self._drag = self._target = self._held_trip = None
        self._scroller.stop()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self._drag is None or self._drag.change is None or self._target is None:
            return
        row, width = self._target.row, self.viewport().width()
        entry, top, height = self.entries.entry(row), self.rowViewportPosition(row), self.rowHeight(row)
        with QPainter(self.viewport()) as painter:
            painter.setPen(QPen(QColor(theme.colors.bad if self._drag.breaks_a_limit else theme.colors.accent), 2))
            if entry.trip is None or (entry.marked and (self._held_trip is None or bool(entry.week))):
                painter.drawRect(QRectF(1, top + 1, width - 2, height - 2))
            else:
                y = top + height * self._target.below
                painter.drawLine(QLineF(BADGE_WIDTH - 20, y, width, y))

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent) and _is_ours(event):
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        self.refresher.catch_up()
        row = self.currentIndex().row()
        entry = self.entries.entry(row) if row >= 0 else None
        if event.key() == Qt.Key.Key_Escape and self._drag is not None:
            self._end_drag()
        elif entry is not None and _is_ours(event):
            self._edit_by_key(row, entry, QKeySequence(event.keyCombination()).toString())
        elif entry is not None and event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.show_menu(row)
        elif entry and entry.marked and entry.trip is not None and event.key() in (Qt.Key.Key_Left, Qt.Key.Key_Right):
            self._fold(entry, event.key() == Qt.Key.Key_Left)
        else:
            super().keyPressEvent(event)

    def _edit_by_key(self, row: int, entry: Entry, key: str) -> None:
        changes, selected = self.editor.changes, [self.entries.entry(each) for each in self.selected_rows()]
        if changes is None:
            place = self.viewport().mapToGlobal(self.visualRect(self.entries.index(row, 0)).center())
            QToolTip.showText(place, tooltip(self.editor.refusal), self)
        elif key == menus.LOCK_KEY:
            self.editor.toggle_lock(sorted({each.trip for each in selected if each.trip is not None}))
        elif key == menus.LEAVE_OUT_KEY:
            loads = list(dict.fromkeys(load for each in selected for load in each.loads))
            self.editor.apply(changes.leave_out(loads) if loads else None)
        elif entry.loads:
            self.editor.apply(changes.shift(entry.loads, -1 if key == menus.EARLIER_KEY else 1))
        elif entry.under_truck and entry.trip is not None:
            self.editor.apply(trip_changes.shift_trip(changes, entry.trip, -1 if key == menus.EARLIER_KEY else 1))

    def viewportEvent(self, event: QEvent) -> bool:
        if event.type() != QEvent.Type.ToolTip or not isinstance(event, QHelpEvent):
            return super().viewportEvent(event)
        self.refresher.catch_up()
        entry, problem, result = self._entry_at(event.pos()), self.document.shown_problem, self.document.shown_result
        lines = []
        if entry and problem and result:
            report = next((each for each in result.evaluation.trips if each.index == entry.trip), None)
            if entry.place is not None and entry.place in problem.index:
                lines = place_details(problem, result, problem.place(entry.place), [each.order for each in entry.loads])
            elif entry.order and entry.order in problem.order_by_id:
                lines = order_details(problem, result, problem.order_by_id[entry.order])
            elif entry.week:
                lines = truck_details(problem, next(t for t in result.evaluation.trucks if t.trips[0] is report))
            elif report is not None:
                lines = trip_details(problem, result, report)
        QToolTip.showText(event.globalPos(), tooltip("\n".join(lines)), self)
        return True


def _change(loads: Loads, entry: Entry | None, below: bool, depot: str | None, changes: Changes) -> Change | None:
    """Between two stops the loads go just there; on a heading, to the cheapest place in that trip or truck."""
    if entry is None:
        return None
    if entry.week:
        return trip_changes.best_on_truck(changes, loads, changes.plan.trips[entry.week[0]].truck)
    if entry.trip is not None:
        return changes.move(loads, entry.trip, None if entry.marked else entry.position + below)
    if entry.part == "carrier":
        return changes.send(loads, entry.depot) if changes.may_send(loads) else None
    if entry.depot is not None:
        return changes.collect(loads, entry.depot) if changes.may_collect(loads) else None
    return changes.new_route(loads, depot) if entry.part == "new" else changes.leave_out(loads)


def _trip_change(trip: int, entry: Entry | None, after: bool, changes: Changes) -> Change | None:
    if entry is None or entry.trip is None:
        return None
    truck = changes.plan.trips[entry.trip].truck
    if entry.week:
        return trip_changes.give_trip(changes, trip, truck)
    before = next((each for each in changes.week(truck) if each >= entry.trip + after), None)
    return trip_changes.move_trip(changes, trip, truck, before)


def _is_ours(event: QKeyEvent) -> bool:
    keys = menus.EARLIER_KEY, menus.LATER_KEY, menus.LEAVE_OUT_KEY, menus.LOCK_KEY
    return QKeySequence(event.keyCombination()).toString() in keys
