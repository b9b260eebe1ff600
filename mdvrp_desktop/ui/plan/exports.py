"""The Exports tab: each export order's term, port and sailing, and what every other choice would cost."""

from collections.abc import Hashable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QEvent, QPoint, Qt
from PySide6.QtGui import QHelpEvent, QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QMenu, QToolTip, QWidget

from mdvrp_desktop.domain import choices
from mdvrp_desktop.domain.choices import Choice
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.language import tr
from mdvrp_desktop.reports.table import Row, Table
from mdvrp_desktop.ui.document import Document
from mdvrp_desktop.ui.formatting import money, tooltip
from mdvrp_desktop.ui.plan import giving_way, linking
from mdvrp_desktop.ui.plan.changes import Change, Changes
from mdvrp_desktop.ui.plan.export_rows import (
    MORE,
    PIN,
    TAKE,
    ExportModel,
    ExportRow,
    ExportRows,
    exports_of,
    option_name,
)
from mdvrp_desktop.ui.plan.menu_parts import add_action
from mdvrp_desktop.ui.plan.summaries import SummaryView
from mdvrp_desktop.ui.plan.widgets import Line, column, strip
from mdvrp_desktop.ui.tasks import Task
from mdvrp_desktop.ui.theme import set_role

TAKE_KEY, PIN_KEY = "Enter", "P"


class ExportList(SummaryView):
    """The picked order is open. It is priced first, and then the others that are in sight, on another thread."""

    def __init__(self, document: Document, name: str) -> None:
        self.opened: str | None = None
        self._in_full: str | None = None
        """The order whose choices are all listed."""
        self.priced: dict[str, list[Choice]] = {}
        self._priced_for: tuple[Problem, Result] | None = None
        self._task: Task | None = None
        self._pricing: str | None = None
        self._scrolled_to: str | None = None
        self._at: Hashable = None
        self._pressed: tuple[ExportRow, str] | None = None
        super().__init__(document, name, self.table_of, ExportModel())
        self.giving_way, self.filler = giving_way.EXPORTS, MORE
        self.setMouseTracking(True)
        document.selection.changed.connect(self.refresher.request)
        self.verticalScrollBar().valueChanged.connect(self._price_next)

    @property
    def busy(self) -> bool:
        return self._task is not None

    def entry(self, row: int) -> ExportRow | None:
        found = self.rows_model.rows[row] if 0 <= row < len(self.rows_model.rows) else None
        return found if isinstance(found, ExportRow) else None

    def refresh(self) -> None:
        problem, result, editable = self.document.shown_problem, self.document.shown_result, self.editor.changes
        if problem is None or result is None:
            return
        old = self._priced_for
        if not (editable and old and old[0] is problem and old[1].evaluation is result.evaluation):
            self.priced, self._priced_for = {}, (problem, result) if editable else None
            if self._task is not None:
                self._task.cancel()
        exports = [order.id for order in exports_of(problem)]
        picked = set(self.document.selection.picked.all_orders(problem, result.plan))
        wanted = [order for order in exports if order in picked or len(exports) == 1]
        if self.opened not in wanted:
            self.opened = next(iter(wanted), None)
        shown = self.opened if self.opened in self.priced else None
        super().refresh()
        if shown and shown != self._scrolled_to:
            self._bring_into_sight(shown)
        self._scrolled_to = shown or self._scrolled_to
        self._price_next()

    def _bring_into_sight(self, order: str) -> None:
        """Its choices, as far as its own row stays in sight."""
        rows = [at for at, row in enumerate(self.rows_model.rows) if row.order == order]
        for at in rows[-1:] + rows[:1]:
            self.scrollTo(self.rows_model.index(at, 0))

    def sources(self, problem: Problem, result: Result) -> tuple[object, ...]:
        return *super().sources(problem, result), self.opened, self._in_full, len(self.priced), self._priced_for is None

    def table_of(self, problem: Problem, result: Result) -> Table:
        rows = ExportRows(problem, result, self.document.locks, editable=self._priced_for is not None)
        table = rows.table(self.priced, self.opened, self._in_full == self.opened)
        return replace(table, rows=tuple(linking.filtered(self.document, table.rows)))

    def measure_cells(self) -> list[int]:
        """As if all were bold, priced and pinned, so that opening an order moves no column under the pointer."""
        model, measure = self.rows_model, self.cells.metrics[True].horizontalAdvance
        kept = {TAKE: [tr("Take")], PIN: [tr("Pin"), tr("Unpin")], "difference": [money(8888, signed=True)]}
        rows = [Row(row.cells, marked=True) for row in model.rows]
        return [max([self.widest(each, rows), *map(measure, kept.get(each.key, ()))]) for each in model.table.columns]

    def identity(self, row: int) -> Hashable:
        entry = self.entry(row)
        return entry and (entry.order, entry.choice and entry.option, entry.more)

    def rows_picked(self) -> list[int]:
        """An order's own row, unless the planner is on one of its choices."""
        rows = super().rows_picked()
        orders = [row for row in rows if (entry := self.entry(row)) and entry.is_order]
        return [row for row in rows if row not in orders and self.identity(row) == self._at] or orders

    def pick_rows(self, rows: list[int]) -> None:
        self._at = self.identity(rows[0]) if len(rows) == 1 else None
        super().pick_rows(rows)

    def _price_next(self) -> None:
        if self._priced_for is None or not self.isVisible():
            return
        if self._task is not None:
            if self.opened and self.opened not in self.priced and self._pricing != self.opened:
                self._task.cancel()
            return
        first = max(0, self.rowAt(0))
        in_sight = self.rows_model.rows[first : first + 1 + self.height() // self.verticalHeader().defaultSectionSize()]
        wanted = (order for order in (self.opened, *(row.order for row in in_sight)) if order not in self.priced)
        if order := next(filter(None, wanted), None):
            self._pricing = order
            self._task = Task.run(partial(_price, *self._priced_for, order), self._take_prices, self._fail)

    def _take_prices(self, found: list[Choice]) -> None:
        task, self._task = self._task, None
        if task and not task.cancelled and self._pricing:
            self.priced[self._pricing] = found
        self.refresher.request()

    def _fail(self, error: Exception) -> None:
        self._task = None
        self.priced[self._pricing or ""] = []
        raise error

    def _changes(self) -> Changes | None:
        """None also while the rows are still those of an earlier plan."""
        changes = self.editor.changes
        return changes if changes and self._priced_for and changes.plan is self._priced_for[1].plan else None

    def take(self, entry: ExportRow) -> bool:
        """Says whether it was taken: the planner may keep a lock that it goes against."""
        changes, choice = self._changes(), entry.choice
        if changes is None or choice is None or choice.plan is None:
            return False
        self._at = None
        self.editor.apply(Change(_named(tr("Send {order} {choice}"), changes.problem, entry), choice.plan))
        return self.document.shown_plan is choice.plan

    def pin(self, entry: ExportRow) -> None:
        """A choice is taken as well. One that the plan has no room for is left to Solve."""
        changes, document = self._changes(), self.document
        if changes is None or entry.order is None or entry.option is None:
            return
        unpin = choices.is_pinned(document.locks, entry.order, entry.option)
        text = tr("Unpin {order} from {choice}") if unpin else tr("Pin {order} to {choice}")
        with document.step(text := _named(text, changes.problem, entry)):
            if unpin or not (entry.choice and entry.choice.plan) or self.take(entry):
                document.set_locks(
                    choices.pinned_to(document.locks, entry.order, None if unpin else entry.option), text
                )

    def _link_at(self, point: QPoint) -> tuple[ExportRow, str] | None:
        index = self.indexAt(point)
        entry = self.entry(index.row())
        key = self.rows_model.table.columns[index.column()].key if entry else ""
        return (entry, key) if entry and key in entry.links else None

    def _follow(self, entry: ExportRow, key: str) -> None:
        if entry.more:
            self._in_full = entry.order
            self.refresher.request()
        elif key in entry.links:
            (self.take if key == TAKE else self.pin)(entry)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        # Noted first, since opening another order moves the rows under the pointer.
        self._pressed = (
            self._link_at(event.position().toPoint()) if event.button() == Qt.MouseButton.LeftButton else None
        )
        super().mousePressEvent(event)

    def mouseDoubleClickEvent(self, _event: QMouseEvent) -> None:
        """The first click has moved the rows, so the second would hit another choice."""

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        pressed, self._pressed = self._pressed, None
        if pressed:
            self._follow(*pressed)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        link = self._link_at(event.position().toPoint())
        self.viewport().setCursor(Qt.CursorShape.PointingHandCursor if link else Qt.CursorShape.ArrowCursor)
        if link is None:
            self._pressed = None

    def keyPressEvent(self, event: QKeyEvent) -> None:
        keys: dict[int, str] = {Qt.Key.Key_Return: TAKE, Qt.Key.Key_Enter: TAKE, Qt.Key.Key_P: PIN}
        plain = not event.modifiers() & ~Qt.KeyboardModifier.KeypadModifier
        if plain and event.key() in keys and (entry := self.entry(self.currentIndex().row())):
            self._follow(entry, keys[event.key()])
        else:
            super().keyPressEvent(event)

    def viewportEvent(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ToolTip and isinstance(event, QHelpEvent):
            entry = self.entry(self.indexAt(event.pos()).row())
            QToolTip.showText(event.globalPos(), tooltip(entry.details if entry else ""), self)
            return True
        return super().viewportEvent(event)

    def menu_for(self, row: int) -> QMenu:
        entry = self.entry(row)
        if entry is None or entry.choice is None:
            return super().menu_for(row)
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for key, shortcut in ((TAKE, TAKE_KEY), (PIN, PIN_KEY)):
            if text := entry.cells.get(key):
                add_action(menu, str(text), partial(self._follow, entry, key), shortcut)
        return menu


def _price(problem: Problem, result: Result, order: str, task: Task) -> list[Choice]:
    found = []
    for choice in choices.other_choices(problem, result.plan, result.evaluation, order):
        if task.cancelled:
            break
        found.append(choice)
    return found


def _named(text: str, problem: Problem, entry: ExportRow) -> str:
    assert entry.order is not None and entry.option is not None
    name = option_name(
        problem, problem.order_by_id[entry.order], entry.option, entry.choice.loads if entry.choice else ()
    )
    return text.format(order=problem.order_label(entry.order), choice=name)


class ExportsPage(QWidget):
    """The list, over a line that explains the row that the planner is on."""

    def __init__(self, document: Document, name: str) -> None:
        super().__init__()
        self.view, self.note = ExportList(document, name), Line("muted", most_lines=2)
        column(self, self.view, strip(self.note, stretch=self.note), stretch=self.view)
        self.view.refreshed.connect(self._describe)
        self.view.selectionModel().selectionChanged.connect(self._describe)

    def _describe(self) -> None:
        view, rows = self.view, self.view.selected_rows()
        entry = view.entry(rows[0]) if len(rows) == 1 else None
        on_choice = entry is not None and entry.choice is not None
        if view.editor.changes is None:
            self.note.say(view.editor.refusal)
        elif view.opened and view.opened not in view.priced:
            self.note.say(tr("Working out the other choices…"))
        elif view.opened and not view.priced[view.opened]:
            self.note.say(tr("No other term or sailing is open to this order."))
        elif entry and entry.details:
            self.note.say(entry.details.splitlines()[0], entry.details)
        else:
            self.note.say(tr("Click an order for its other choices. Each is priced with the rest of the plan kept."))
        set_role(self.note, "" if on_choice else "muted")
