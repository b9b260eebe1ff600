"""The plan's summary tables, tied to the document's plan, filter and selection."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QItemSelection, Qt, Signal
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtWidgets import QButtonGroup, QMenu, QToolButton, QWidget

from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.language import tr
from mdvrp_desktop.reports import summaries
from mdvrp_desktop.reports.table import Column, Table
from mdvrp_desktop.ui.document import Document
from mdvrp_desktop.ui.plan import giving_way, linking, menus
from mdvrp_desktop.ui.plan.changes import Change, Effect
from mdvrp_desktop.ui.plan.plan_editing import PlanEditor
from mdvrp_desktop.ui.plan.table_model import TableModel
from mdvrp_desktop.ui.plan.tables import TableView
from mdvrp_desktop.ui.plan.widgets import Line, Refresher, button, column, strip
from mdvrp_desktop.ui.plan.worker import Worker, effect_after
from mdvrp_desktop.ui.theme import set_role, theme

Summary = Callable[[Problem, Result], Table]

_AFTER_THE_MAP_MS = 120


class SummaryView(TableView):
    refreshed = Signal()

    def __init__(self, document: Document, name: str, summary: Summary, model: TableModel | None = None) -> None:
        self._following = True
        """The view's selection is being set from the document's, or the other way round."""
        super().__init__(name, model, sortable=model is None)
        self.document, self.editor, self.summary = document, PlanEditor(document, self), summary
        self.giving_way = giving_way.SUMMARIES.get(summary, ())
        self._following = False
        self._shown: tuple[Problem, Result] | None = None
        self._made_from: tuple[object, ...] = ()
        self.refresher = Refresher(self, document, self.refresh, lag_ms=_AFTER_THE_MAP_MS)
        document.selection.changed.connect(self._follow_if_seen)
        document.loaded.connect(self._scroll_to_start)
        self.horizontalHeader().sortIndicatorChanged.connect(self._follow_if_seen)

    def show_summary(self, summary: Summary) -> None:
        self.summary, self.giving_way = summary, giving_way.SUMMARIES.get(summary, ())
        self.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.refresh()

    def refresh(self) -> None:
        problem, result = self.document.shown_problem, self.document.shown_result
        if problem is None or result is None:
            return
        current = self.currentIndex().row()
        identity = self.identity(current) if current >= 0 else None
        if (sources := self.sources(problem, result)) != self._made_from:
            self._made_from, self._shown = sources, (problem, result)
            table = self.table_of(problem, result)
            self._following = True
            self.show_table(table, problem.settings)
            self._following = False
        self.follow_selection(identity)
        self.refreshed.emit()

    def sources(self, problem: Problem, result: Result) -> tuple[object, ...]:
        """All that the table depends on. An edit that only puts the plan out of date changes none of it.

        The identities stay unique because `_shown` keeps their objects alive.
        """
        return (
            id(problem),
            id(result.evaluation),
            self.summary,
            self.document.locks,
            self.document.selection.filter,
            theme.dark,
        )

    def table_of(self, problem: Problem, result: Result) -> Table:
        table = self.summary(problem, result)
        rows = tuple(linking.filtered(self.document, table.rows))
        return replace(table, columns=_total_first(table.columns), rows=rows)

    def identity(self, row: int) -> Hashable:
        """What finds a row again in the next plan."""
        found = self.rows_model.rows[row]
        return found.place, found.order, found.cells.get("term"), found.cells.get("product")

    def rows_picked(self) -> list[int]:
        return linking.selected_among(self.document, self.rows_model.rows)

    def pick_rows(self, rows: list[int]) -> None:
        linking.select(self.document, (self.rows_model.rows[row] for row in rows))

    def follow_selection(self, current: Hashable = None) -> None:
        rows = self.rows_picked()
        kept = next((row for row in rows if self.identity(row) == current), None)
        self._following = True
        # A new plan leaves the list scrolled where it is, unless the planner is working in it or on the plan.
        result = self.document.result
        working = self.hasFocus() or (result is not None and result.status == "edited")
        self.setAutoScroll(current is None or (working and not self.document.solving))
        self.select_rows(rows, next(iter(rows), None) if kept is None else kept)
        self.setAutoScroll(True)
        self._following = False

    def _scroll_to_start(self) -> None:
        self.verticalScrollBar().setValue(0)
        self.horizontalScrollBar().setValue(0)

    def _follow_if_seen(self) -> None:
        if not self.isVisible():
            self.refresher.request()
        elif not self._following:
            self.follow_selection()

    def selectionChanged(self, selected: QItemSelection, deselected: QItemSelection) -> None:
        super().selectionChanged(selected, deselected)
        if not self._following:
            self._following = True
            self.pick_rows(self.selected_rows())
            self._following = False

    def menu_for(self, row: int) -> QMenu:
        found = self.rows_model.rows[row]
        return menus.menu_for(
            self.editor, linking.orders_of(self.document, found), found.trip, [found.load] if found.load else []
        )

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        by_mouse = event.reason() == QContextMenuEvent.Reason.Mouse
        self.show_menu(
            self.indexAt(event.pos()).row() if by_mouse else self.currentIndex().row(), event if by_mouse else None
        )

    def show_menu(self, row: int, at: QContextMenuEvent | None = None) -> None:
        menu = self.menu_for(row) if row >= 0 else menus.menu_for(self.editor)
        menu.addSeparator()
        menu.addAction(tr("Copy the table"), partial(self.copy, everything=True))
        below_row = self.visualRect(self.rows_model.index(row, 0)).bottomLeft()
        menu.popup(at.globalPos() if at else self.viewport().mapToGlobal(below_row))


def _total_first(columns: tuple[Column, ...]) -> tuple[Column, ...]:
    """Before its parts, so that a narrow pane shows the total without scrolling."""
    keys = [each.key for each in columns]
    if not {"transport", "total"} <= set(keys):
        return columns
    start, total = keys.index("transport"), keys.index("total")
    return *columns[:start], columns[total], *columns[start:total], *columns[total + 1 :]


class SwitchedSummary(QWidget):
    """One table with buttons that choose what it shows."""

    def __init__(self, document: Document, name: str, choices: Mapping[str, Summary]) -> None:
        super().__init__()
        self._summaries = list(choices.values())
        self.view = SummaryView(document, name, self._summaries[0])
        self.buttons = QButtonGroup(self)
        for number, text in enumerate(choices):
            choice = QToolButton()
            choice.setText(text)
            choice.setCheckable(True)
            choice.setChecked(number == 0)
            self.buttons.addButton(choice, number)
        self.buttons.idClicked.connect(self._switch)
        self.note = Line("muted", most_lines=2)
        self.note.setContentsMargins(8, 0, 0, 0)
        self.strip = strip(*self.buttons.buttons(), self.note, stretch=self.note)
        column(self, self.strip, self.view)

    def _switch(self, number: int) -> None:
        self.view.show_summary(self._summaries[number])


class TermsPage(SwitchedSummary):
    """Every allowed term by operation. Picking a row shows what that term would do to the whole plan."""

    def __init__(self, document: Document, name: str) -> None:
        choices = {
            tr("By order"): summaries.term_choices,
            tr("By term"): summaries.term_summary,
        }
        super().__init__(document, name, choices)
        self._worker = Worker(self)
        self.use = button(tr("Use this term"), self._use)
        layout = self.strip.layout()
        assert layout is not None
        layout.addWidget(self.use)
        self.view.selectionModel().selectionChanged.connect(self._describe)
        self.view.refreshed.connect(self._describe)
        self.view.activated.connect(self._use)

    def _change(self) -> Callable[[], Change] | None:
        changes, current = self.view.editor.changes, self.view.currentIndex().row()
        row = self.view.rows_model.rows[current] if current in self.view.selected_rows() else None
        if changes is None or row is None or row.order is None or row.marked:
            return None
        order = changes.problem.order_by_id.get(row.order)
        known = order and order.offer(str(row.cells["term"]))
        return partial(changes.term, row.order, known.term) if known else None

    def _describe(self) -> None:
        editor, change = self.view.editor, self._change()
        changes, keys = editor.changes, [each.key for each in self.view.rows_model.table.columns]
        self.view.frozen_columns = keys.index("term") + 1 if "term" in keys else 1
        by_order = "order" in keys
        self.buttons.button(0).setText(tr("By order") if by_order else tr("By customer"))
        self.use.setEnabled(change is not None)
        if change and changes:
            self.note.say(tr("Working it out…"))
            set_role(self.note, "muted")
            self._worker.ask(changes.problem, partial(effect_after, changes, change), self._show_effect)
        else:
            self._worker.forget()
            self.note.say(tr("Pick another term to see what it would change") if changes else editor.refusal)
            set_role(self.note, "muted")

    def _show_effect(self, effect: Effect) -> None:
        self.note.say(" ".join([tr("{0} on the whole plan.").format(effect.difference), *effect.broken]))
        set_role(self.note, "bad" if effect.broken else "")

    def _use(self) -> None:
        if change := self._change():
            self.view.editor.make(change)
