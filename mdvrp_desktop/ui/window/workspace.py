"""The tables, the map and the plan, side by side; or the map and the plan over the week board."""

from functools import cached_property
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QApplication, QSplitter, QTabWidget, QWidget

from mdvrp_desktop.tables.schema import NODES
from mdvrp_desktop.ui import preferences
from mdvrp_desktop.ui.document import Document
from mdvrp_desktop.ui.map.view import MapView
from mdvrp_desktop.ui.plan.panel import PlanPanel
from mdvrp_desktop.ui.plan.widgets import column
from mdvrp_desktop.ui.tables.panel import TablesPanel

if TYPE_CHECKING:
    from mdvrp_desktop.ui.board.panel import BoardPanel

_WIDE_SCREEN = 1700
_PANES = ("tables", "map", "plan")
_USUAL_SIZES = {
    "across": ([4100, 5900], [3600, 6400]),
    "down": ([5000, 5000], [5400, 4600]),
    "board": ([4400, 5600], [4600, 5400]),
    "over-board": ([4200, 5800], [4800, 5200]),
}
"""On a narrow screen and on a wide one. They are larger than any, so that Qt takes them as proportions."""


class Workspace(QSplitter):
    board_changed = Signal()
    """It has come or gone, or could now."""

    def __init__(self, document: Document) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self._document = document
        self.tables, self.map, self.plan = TablesPanel(document), MapView(document), PlanPanel(document)
        self.panes: tuple[QWidget, ...] = (self.tables, self.map, self.plan)
        self._board_pane, self.board_shown = QWidget(), False
        self._hidden: set[QWidget] = set()
        self._right = QSplitter(Qt.Orientation.Vertical)
        self._right.addWidget(self.map)
        self._right.addWidget(self.plan)
        for widget in (self.tables, self._right, self._board_pane):
            self.addWidget(widget)
        for splitter in (self, self._right):
            splitter.setHandleWidth(1)
            splitter.setChildrenCollapsible(False)
            splitter.splitterMoved.connect(self._remember_sizes)
        self._show_panes()
        self._restore_sizes()
        for name in preferences.recall("hidden-panes", []):
            if name in _PANES:
                self.show_pane(self.panes[_PANES.index(name)], False)
        document.revealed.connect(self._show_tables)
        document.file_changed.connect(self._show_empty_tables)
        for signal in (document.problem_changed, document.result_changed):
            signal.connect(self._follow_the_plan)
        self.tables.find_action.triggered.connect(self._show_tables)

    @cached_property
    def board(self) -> "BoardPanel":
        """Built when first shown, as many workbooks have no use for it."""
        from mdvrp_desktop.ui.board.panel import BoardPanel

        board = BoardPanel(self._document)
        board.close_requested.connect(self._show_tables)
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
            across, down = Qt.Orientation.Horizontal, Qt.Orientation.Vertical
            self.setOrientation(down if shown else across)
            self._right.setOrientation(across if shown else down)
            self._hidden -= {self.tables} if not shown and len(self._hidden) == len(self.panes) else set()
            pane = self.board if shown else self.tables
            self._show_panes()
            self._restore_sizes()
            (focused if focused and pane.isAncestorOf(focused) else pane).setFocus()
        self.board_changed.emit()

    def show_pane(self, pane: QWidget, shown: bool) -> None:
        """The last one stays."""
        if pane is self.tables and shown:
            self.show_board(False)
        hidden = self._hidden - {pane} if shown else self._hidden | {pane}
        if hidden != self._hidden and (self.board_shown or len(hidden) < len(self.panes)):
            self._hidden = hidden
            self._show_panes()
            preferences.remember("hidden-panes", [_PANES[self.panes.index(each)] for each in hidden])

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
        pane = panes[(here + step) % len(panes)]
        inside = (each for each in pane.findChildren(QWidget) if each.isVisible() and each.isEnabled())
        takers = [each for each in inside if each.focusPolicy() & Qt.FocusPolicy.TabFocus]
        takers = [each for each in takers if not isinstance(each, QTabWidget)]  # Its page is what the keys are for.
        largest = max(takers, key=lambda each: each.width() * each.height(), default=pane)
        (pane.focusProxy() or largest).setFocus(Qt.FocusReason.TabFocusReason)

    def _show_panes(self) -> None:
        hidden = self._hidden | {self.tables if self.board_shown else self._board_pane}
        if {self.map, self.plan} <= hidden:
            hidden.add(self._right)
        for widget in (*self.panes, self._right, self._board_pane):
            widget.setVisible(widget not in hidden)

    def _splitters(self) -> dict[str, tuple[QSplitter, slice]]:
        """Each with those of its widgets that take part."""
        if self.board_shown:
            return {"board": (self, slice(1, 3)), "over-board": (self._right, slice(2))}
        return {"across": (self, slice(2)), "down": (self._right, slice(2))}

    def _restore_sizes(self) -> None:
        wide = self.screen().availableSize().width() >= _WIDE_SCREEN
        for key, (splitter, used) in self._splitters().items():
            known, sizes = preferences.recall(f"split-{key}", []), [0] * splitter.count()
            usable = len(known) == 2 and all(isinstance(size, int) and 0 < size < 10**6 for size in known)
            sizes[used] = known if usable else _USUAL_SIZES[key][wide]
            splitter.setSizes(sizes)

    def _remember_sizes(self) -> None:
        for key, (splitter, used) in self._splitters().items():
            if splitter is self.sender():
                preferences.remember(f"split-{key}", [10 * size for size in splitter.sizes()[used]])

    def _follow_the_plan(self) -> None:
        self.show_board(self.board_shown)

    def _show_tables(self) -> None:
        self.show_pane(self.tables, True)

    def _show_empty_tables(self) -> None:
        """In a new workbook there is nothing else to work in."""
        if self._document.title and self._document.tables[NODES].is_empty:
            self._show_tables()
