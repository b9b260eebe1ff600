"""The tables, the map and the plan, side by side."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QSplitter, QTabWidget, QWidget

from mdvrp_desktop.tables.schema import NODES
from mdvrp_desktop.ui import preferences
from mdvrp_desktop.ui.document import Document
from mdvrp_desktop.ui.map.view import MapView
from mdvrp_desktop.ui.plan.panel import PlanPanel
from mdvrp_desktop.ui.tables.panel import TablesPanel

_WIDE_SCREEN = 1700
_PANES = ("tables", "map", "plan")


class Workspace(QSplitter):
    def __init__(self, document: Document) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self._document = document
        self.tables, self.map, self.plan = TablesPanel(document), MapView(document), PlanPanel(document)
        self.panes: tuple[QWidget, ...] = (self.tables, self.map, self.plan)
        self._hidden: set[QWidget] = set()
        self._right = QSplitter(Qt.Orientation.Vertical)
        self._right.addWidget(self.map)
        self._right.addWidget(self.plan)
        self.addWidget(self.tables)
        self.addWidget(self._right)
        self._splitters = {"across": self, "down": self._right}
        for key, splitter in self._splitters.items():
            splitter.setHandleWidth(1)
            splitter.setChildrenCollapsible(False)
            sizes = preferences.recall(f"split-{key}", [])
            usable = len(sizes) == 2 and all(isinstance(size, int) and 0 < size < 10**6 for size in sizes)
            splitter.setSizes(sizes if usable else self._usual_sizes(key))
            splitter.splitterMoved.connect(lambda *_, key=key: self._remember(key))
        for name in preferences.recall("hidden-panes", []):
            if name in _PANES:
                self.show_pane(self.panes[_PANES.index(name)], False)
        document.revealed.connect(self._show_tables)
        document.file_changed.connect(self._show_empty_tables)

    def show_pane(self, pane: QWidget, shown: bool) -> None:
        """The last one stays."""
        hidden = self._hidden - {pane} if shown else self._hidden | {pane}
        if hidden != self._hidden and len(hidden) < len(self.panes):
            self._hidden = hidden
            pane.setVisible(shown)
            self._right.setVisible(not {self.map, self.plan} <= hidden)
            preferences.remember("hidden-panes", [_PANES[self.panes.index(each)] for each in hidden])

    def reset_layout(self) -> None:
        for pane in self.panes:
            self.show_pane(pane, True)
        for key, splitter in self._splitters.items():
            splitter.setSizes(self._usual_sizes(key))
            preferences.remember(f"split-{key}", [])
        self.tables.forget_widths()

    def focus_next_pane(self, step: int) -> None:
        panes, focused = [pane for pane in self.panes if pane.isVisible()], QApplication.focusWidget()
        here = next((i for i, pane in enumerate(panes) if focused and pane.isAncestorOf(focused)), -1)
        pane = panes[(here + step) % len(panes)]
        inside = (each for each in pane.findChildren(QWidget) if each.isVisible() and each.isEnabled())
        takers = [each for each in inside if each.focusPolicy() & Qt.FocusPolicy.TabFocus]
        takers = [each for each in takers if not isinstance(each, QTabWidget)]  # Its page is what the keys are for.
        largest = max(takers, key=lambda each: each.width() * each.height(), default=pane)
        (pane.focusProxy() or largest).setFocus(Qt.FocusReason.TabFocusReason)

    def _usual_sizes(self, key: str) -> list[int]:
        """Larger than any screen, so that Qt takes them as proportions."""
        if self.screen().availableSize().width() < _WIDE_SCREEN:
            return [4100, 5900] if key == "across" else [5000, 5000]
        return [3600, 6400] if key == "across" else [5400, 4600]

    def _show_tables(self) -> None:
        self.show_pane(self.tables, True)

    def _show_empty_tables(self) -> None:
        """In a new workbook there is nothing else to work in."""
        if self._document.title and self._document.tables[NODES].is_empty:
            self._show_tables()

    def _remember(self, key: str) -> None:
        preferences.remember(f"split-{key}", [10 * size for size in self._splitters[key].sizes()])
