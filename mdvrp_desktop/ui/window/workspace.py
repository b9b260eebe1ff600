"""Arranges the tables, the map, the plan and the week board for the window's width and the work in hand.

A narrow window has no room for all. The tables have most of it until Solve, and then fold away to its edge.
"""

from functools import cached_property
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QResizeEvent, QShowEvent
from PySide6.QtWidgets import QApplication, QHBoxLayout, QSplitter, QTabWidget, QWidget

from mdvrp_desktop.domain.plan import Plan
from mdvrp_desktop.language import tr
from mdvrp_desktop.tables.schema import NODES
from mdvrp_desktop.ui import preferences
from mdvrp_desktop.ui.document import Document
from mdvrp_desktop.ui.map.view import MapView
from mdvrp_desktop.ui.plan.panel import PlanPanel
from mdvrp_desktop.ui.plan.widgets import column
from mdvrp_desktop.ui.tables.panel import TablesPanel
from mdvrp_desktop.ui.window.side_tab import SideTab

if TYPE_CHECKING:
    from mdvrp_desktop.ui.board.panel import BoardPanel

_WIDE_WINDOW = 1600
_PANES = ("tables", "map", "plan")
_USUAL_SIZES = {
    "inputs": ([6000, 4000], [3600, 6400]),
    "beside-inputs": ([7200, 2800], [5400, 4600]),
    "across": ([4000, 6000], [3600, 6400]),
    "down": ([4500, 5500], [5400, 4600]),
    "side-by-side": ([4900, 5100], [5400, 4600]),
    "side-by-side-with-times": ([3900, 6100], [4200, 5800]),
    "board": ([5400, 4600], [4600, 5400]),
    "over-board": ([3900, 6100], [4800, 5200]),
}
"""In a narrow window and in a wide one. They are larger than any, so that Qt takes them as proportions."""
_LEAST_BOARD_SHARE = 0.3


class Workspace(QWidget):
    board_changed = Signal()
    """It has come or gone, or could now."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.tables, self.map, self.plan = TablesPanel(document), MapView(document), PlanPanel(document)
        self.panes: tuple[QWidget, ...] = (self.tables, self.map, self.plan)
        self._board_pane, self.board_shown = QWidget(), False
        self._hidden: set[QWidget] = set()
        """By the planner's choice, which is remembered."""
        self._tables_folded = False
        """Only for this plan."""
        self._outdated_plan: Plan | None = None
        self._arranged: tuple[object, ...] = ()
        self.tables_tab = SideTab(tr("Tables"), "table")
        self.tables_tab.setToolTip(tr("Show the tables (Ctrl+1)"))
        self.splitter, self._right = QSplitter(), QSplitter()
        self._lay_out()
        self._arrange()
        for name in preferences.recall("hidden-panes", []):
            if name in _PANES:
                self.show_pane(self.panes[_PANES.index(name)], False)
        for signal in (self.tables.wanted, self.tables_tab.clicked):
            signal.connect(self._show_tables)
        self.tables.fold_action.triggered.connect(self._fold_tables)
        document.file_changed.connect(self._show_empty_tables)
        document.loaded.connect(self._start_afresh)
        document.solving_changed.connect(self._follow_the_solve)
        for signal in (document.problem_changed, document.result_changed):
            signal.connect(self._follow_the_plan)

    def _lay_out(self) -> None:
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(0)
        row.addWidget(self.tables_tab)
        row.addWidget(self.splitter)
        self._right.addWidget(self.map)
        self._right.addWidget(self.plan)
        for widget in (self.tables, self._right, self._board_pane):
            self.splitter.addWidget(widget)
        for splitter in (self.splitter, self._right):
            splitter.setHandleWidth(1)
            splitter.setChildrenCollapsible(False)
            splitter.splitterMoved.connect(self._remember_sizes)

    @cached_property
    def board(self) -> "BoardPanel":
        """Built when first shown, as many workbooks have no use for it."""
        from mdvrp_desktop.ui.board.panel import BoardPanel

        board = BoardPanel(self._document)
        board.close_requested.connect(lambda: self.show_board(False))
        column(self._board_pane, board)
        board.show()
        return board

    @property
    def has_times(self) -> bool:
        problem = self._document.shown_problem
        return problem is not None and problem.has_times

    @property
    def can_show_board(self) -> bool:
        return self.has_times and self._document.shown_result is not None

    def show_board(self, shown: bool) -> None:
        """A week needs the window's whole width, so the board and the tables take turns."""
        if (shown := shown and self.can_show_board) != self.board_shown:
            self.board_shown, focused = shown, QApplication.focusWidget()
            self._hidden -= {self.tables} if not shown and len(self._hidden) == len(self.panes) else set()
            self._arrange()
            pane = self.board if shown else self.plan if self.tables.isHidden() else self.tables
            (focused if focused and pane.isAncestorOf(focused) else self._for_the_keys(pane)).setFocus()
        self.board_changed.emit()

    def show_pane(self, pane: QWidget, shown: bool) -> None:
        """The last one stays."""
        was_hidden, focused = pane.isHidden(), QApplication.focusWidget()
        if pane is self.tables and shown:
            self._tables_folded = False
            self.show_board(False)
        hidden = self._hidden - {pane} if shown else self._hidden | {pane}
        if hidden != self._hidden and (self.board_shown or len(hidden) < len(self.panes)):
            self._hidden = hidden
            preferences.remember("hidden-panes", [_PANES[self.panes.index(each)] for each in hidden])
        self._arrange()
        if pane is self.tables and shown and was_hidden and not (focused and pane.isAncestorOf(focused)):
            pane.setFocus()

    def reset_layout(self) -> None:
        for pane in self.panes:
            self.show_pane(pane, True)
        for key in _USUAL_SIZES:
            preferences.remember(f"split-{key}", [])
        self._restore_sizes()
        self.tables.forget_widths()

    def focus_next_pane(self, step: int) -> None:
        panes = [pane for pane in self.panes if pane.isVisible()] + ([self.board] if self.board_shown else [])
        focused = QApplication.focusWidget()
        here = next((i for i, pane in enumerate(panes) if focused and pane.isAncestorOf(focused)), -1)
        self._for_the_keys(panes[(here + step) % len(panes)]).setFocus(Qt.FocusReason.TabFocusReason)

    def showEvent(self, event: QShowEvent) -> None:
        """The first workbook may have been opened before this was built."""
        if not event.spontaneous():
            self._start_afresh()

    def resizeEvent(self, _event: QResizeEvent) -> None:
        self._arrange()

    def _for_the_keys(self, pane: QWidget) -> QWidget:
        inside = (each for each in pane.findChildren(QWidget) if each.isVisible() and each.isEnabled())
        takers = [each for each in inside if each.focusPolicy() & Qt.FocusPolicy.TabFocus]
        takers = [each for each in takers if not isinstance(each, QTabWidget)]  # Its page is what the keys are for.
        return pane.focusProxy() or max(takers, key=lambda each: each.width() * each.height(), default=pane)

    @property
    def _narrow(self) -> bool:
        return self.window().width() <= _WIDE_WINDOW

    @property
    def _has_plan(self) -> bool:
        return self._document.solving or self._document.shown_result is not None

    def _arrange(self) -> None:
        hidden = self._hidden | {self.tables if self.board_shown else self._board_pane}
        if {self.map, self.plan} <= hidden:
            hidden.add(self._right)
        elif self._tables_folded:
            hidden.add(self.tables)
        self.tables.fold_action.setEnabled(self._has_plan and self._right not in hidden)
        arranged = hidden, self._narrow, self._narrow and self._has_plan, self.tables in hidden and self.has_times
        if arranged != self._arranged:
            self._arranged, focused = arranged, QApplication.focusWidget()
            across, down = Qt.Orientation.Horizontal, Qt.Orientation.Vertical
            self.splitter.setOrientation(down if self.board_shown else across)
            self._right.setOrientation(across if self.tables in hidden else down)
            for widget in (*self.panes, self._right, self._board_pane):
                widget.setVisible(widget not in hidden)
            self.tables_tab.setVisible(self.tables in hidden and not self.board_shown)
            self._restore_sizes()
            self._take_keys_from_hidden_tables(focused)

    def _take_keys_from_hidden_tables(self, focused: QWidget | None = None) -> None:
        """Typing must not go into a table that cannot be seen."""
        focused = focused or self.window().focusWidget()
        if focused and self.tables.isHidden() and self.tables.isAncestorOf(focused):
            self._for_the_keys(self.map if self.plan.isHidden() else self.plan).setFocus()

    def _splitters(self) -> dict[str, tuple[QSplitter, slice]]:
        """Each with those of its widgets that take part."""
        if self.board_shown:
            return {"board": (self.splitter, slice(1, 3)), "over-board": (self._right, slice(2))}
        if self.tables.isHidden():
            return {"side-by-side-with-times" if self.has_times else "side-by-side": (self._right, slice(2))}
        across, down = ("inputs", "beside-inputs") if self._narrow and not self._has_plan else ("across", "down")
        return {across: (self.splitter, slice(2)), down: (self._right, slice(2))}

    def _restore_sizes(self) -> None:
        for key, (splitter, used) in self._splitters().items():
            known, sizes = preferences.recall(f"split-{key}", []), [0] * splitter.count()
            usable = len(known) == 2 and all(isinstance(size, int) and 0 < size < 10**6 for size in known)
            sizes[used] = known if usable else self._usual_sizes(key)
            splitter.setSizes(sizes)

    def _usual_sizes(self, key: str) -> list[int]:
        """The board takes no more than its rows need."""
        first, second = _USUAL_SIZES[key][not self._narrow]
        if key != "board":
            return [first, second]
        share = max(_LEAST_BOARD_SHARE, self.board.height_needed() / max(1, self.height()))
        board = min(second, round(share * (first + second)))
        return [first + second - board, board]

    def _remember_sizes(self) -> None:
        for key, (splitter, used) in self._splitters().items():
            if splitter is self.sender():
                preferences.remember(f"split-{key}", [10 * size for size in splitter.sizes()[used]])

    def _start_afresh(self) -> None:
        """A workbook that was saved with its plan opens at the plan."""
        result = self._document.result
        self._tables_folded = False
        if result is not None and result.status != "outdated":
            self._make_room_for_the_plan()
        self._arrange()
        QTimer.singleShot(0, self, self._take_keys_from_hidden_tables)

    def _follow_the_solve(self) -> None:
        if self._document.solving:
            self._make_room_for_the_plan()
        self._follow_the_plan()

    def _make_room_for_the_plan(self) -> None:
        if self._narrow and not self._hidden:
            self._tables_folded = True

    def _follow_the_plan(self) -> None:
        result, outdated = self._document.result, self._outdated_plan
        self._outdated_plan = result.plan if result and result.status == "outdated" else None
        if outdated and result and result.kept and not self._outdated_plan and result.plan is not outdated:
            self._make_room_for_the_plan()  # It has just been updated.
        self._tables_folded = self._tables_folded and self._has_plan
        self.show_board(self.board_shown)
        self._arrange()

    def _fold_tables(self) -> None:
        self._tables_folded = True
        self._arrange()

    def _show_tables(self) -> None:
        self.show_pane(self.tables, True)

    def _show_empty_tables(self) -> None:
        """In a new workbook there is nothing else to work in."""
        if self._document.title and self._document.tables[NODES].is_empty:
            self._show_tables()
