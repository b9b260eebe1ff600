"""The left of the window: the tables, their tools and their problems."""

from collections.abc import Iterator
from contextlib import contextmanager

from PySide6.QtCore import QItemSelectionModel, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFrame, QHBoxLayout, QMenu, QStackedWidget, QToolButton

from mdvrp_desktop.domain.plan import Plan
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.language import tr
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.faults import Severity
from mdvrp_desktop.ui import preferences
from mdvrp_desktop.ui.actions import make_action, tool_button
from mdvrp_desktop.ui.document import CellAddress, Document
from mdvrp_desktop.ui.formatting import label, tooltip
from mdvrp_desktop.ui.icons import icon
from mdvrp_desktop.ui.selection import Picked
from mdvrp_desktop.ui.tables.commands import TableCommands
from mdvrp_desktop.ui.tables.find import FindBar, find_next
from mdvrp_desktop.ui.tables.grid import Grid
from mdvrp_desktop.ui.tables.model import TableModel
from mdvrp_desktop.ui.tables.problems import ProblemList
from mdvrp_desktop.ui.tables.sheet import Sheet
from mdvrp_desktop.ui.tables.switcher import TableSwitcher
from mdvrp_desktop.ui.theme import MEDIUM, SMALL, set_role, stack

_OWN_PANELS = (schema.PINS, schema.LOCKED_ROUTES, schema.LOCKED_LOADS, schema.SCENARIOS)
"""Filled from the plan and the Scenarios window, so they appear here only on request or with a fault."""


class TablesPanel(QFrame):
    wanted = Signal()
    """A command needs the tables in sight."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._grids: dict[str, Grid] = {}
        self._shown: set[str] = set()
        self._following = self._leading = False
        self._pages = QStackedWidget()
        self.switcher, self.find_bar, self.problems = TableSwitcher(), FindBar(), ProblemList(document)
        self.commands = TableCommands(self, lambda: self.grid)
        self.find_action = make_action(self, tr("&Find…"), self.find_bar.open, "Ctrl+F", icon="find")
        self.fold_action = QAction(icon("left"), tr("Put the tables away, to make room for the plan"), self)
        self.columns_menu = QMenu(tr("&Columns"), self, toolTipsVisible=True)
        self.columns_menu.aboutToShow.connect(self._list_columns)
        self._help = label(role="muted", wrap=True)
        self._lay_out()

        # A drag or a held arrow key moves faster than the map should follow.
        self._share_timer = QTimer(self, singleShot=True, interval=0)
        self._share_timer.timeout.connect(self._share_selection)
        for action in (self.find_action, *(action for group in self.commands.groups for action in group)):
            action.triggered.connect(self.wanted)
        self.switcher.chosen.connect(self.show_table)
        self.find_bar.sought.connect(self._find)
        self.find_bar.closed.connect(lambda: self.grid.setFocus())
        document.loaded.connect(self._start_afresh)
        document.tables_changed.connect(self._refresh)
        document.problem_changed.connect(self._refresh)
        document.selection.changed.connect(self._follow_selection)
        document.revealed.connect(self.reveal)
        self._start_afresh()

    @property
    def grid(self) -> Grid:
        grid = self._pages.currentWidget()
        assert isinstance(grid, Grid)
        return grid

    @property
    def table_names(self) -> list[str]:
        return [spec.name for spec in schema.SCHEMA if spec.name in self._shown]

    def show_table(self, name: str) -> None:
        self._shown.add(name)
        with self._quietly():
            if name not in self._grids:
                grid = self._grids[name] = Grid(TableModel(self._document, schema.SPECS[name]))
                grid.moved.connect(self._moved)
                self.commands.attach(grid)
                self._pages.addWidget(grid)
            had_focus = self._pages.currentWidget() is not None and self.grid.hasFocus()
            self._pages.setCurrentWidget(self._grids[name])
        self.setFocusProxy(self.grid)
        self._refresh()
        self._follow_selection()
        if had_focus or not (self.switcher.buttons[name].hasFocus() or self.find_bar.field.hasFocus()):
            self.grid.setFocus()

    def forget_widths(self) -> None:
        preferences.remember("widths", {})
        for grid in self._grids.values():
            grid.forget_widths()

    def step_table(self, step: int) -> None:
        self.wanted.emit()
        names = self.table_names
        self.show_table(names[(names.index(self.grid.table.spec.name) + step) % len(names)])

    def reveal(self, place: CellAddress) -> None:
        if place.table != self.grid.table.spec.name:
            self.show_table(place.table)
        self.wanted.emit()
        grid, columns = self.grid, self.grid.table.columns
        if place.row is not None or place.column is not None:
            with self._quietly():
                grid.go_to(place.row or 0, columns.index(place.column) if place.column in columns else 0)
            grid.scrollTo(grid.currentIndex())
        if not self.find_bar.field.hasFocus():
            grid.setFocus()

    def _lay_out(self) -> None:
        self._add_column = tool_button(self.commands.add_column)
        self._columns = QToolButton(popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        self._columns.setText(tr("Columns"))
        self._columns.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self._columns.setIcon(icon("columns"))
        self._columns.setToolTip(tr("Show more columns"))
        self._columns.setMenu(self.columns_menu)
        self._help.setMinimumHeight(2 * self.fontMetrics().height())
        tools = QHBoxLayout()
        tools.setContentsMargins(MEDIUM + SMALL, 0, SMALL, SMALL)
        tools.setSpacing(0)
        tools.addWidget(self._help, 1)
        actions = (self.commands.insert_rows, self.commands.delete_rows, self.find_action)
        for button in (self._add_column, self._columns, *map(tool_button, actions)):
            button.setIconSize(QSize(18, 18))
            tools.addWidget(button)
        head = QFrame()
        set_role(head, "bar")
        tabs = QHBoxLayout()
        tabs.setContentsMargins(0, 0, SMALL, 0)
        tabs.addWidget(self.switcher, 1)
        tabs.addWidget(tool_button(self.fold_action))
        rows = stack(head, self.find_bar, margin=0, spacing=0)
        rows.insertLayout(0, tabs)
        rows.insertLayout(1, tools)
        stack(self, head, self._pages, self.problems, margin=0, spacing=0).setStretch(1, 1)
        self.setMinimumWidth(340)

    @contextmanager
    def _quietly(self) -> Iterator[None]:
        """Moves that the user did not make in the table are not shared with the map."""
        was, self._following = self._following, True
        try:
            yield
        finally:
            self._following = was

    def _start_afresh(self) -> None:
        with self._quietly():
            for grid in self._grids.values():
                grid.moved.disconnect(self._moved)
                self._pages.removeWidget(grid)
                grid.deleteLater()
        self._grids.clear()
        self._shown = {spec.name for spec in schema.SCHEMA if spec.core}
        self.find_bar.hide()
        self.show_table(schema.NODES.name)

    def _refresh(self) -> None:
        document = self._document
        faults = (fault for line in document.faults for fault in line.each)
        marks: dict[str, Severity] = {f.table: f.severity for f in sorted(faults, key=lambda f: f.is_error)}
        self._shown.update(marks, (t.name for t in document.tables if t.rows and t.spec not in _OWN_PANELS))
        with self._quietly():
            self.grid.table.refresh()
        spec = self.grid.table.spec
        self.switcher.show_tables(self.table_names, spec.name, marks)
        self._show_help()
        self._columns.setVisible(not all(column.core for column in spec.columns))
        self._add_column.setVisible(spec.wide is not None and not spec.is_matrix)
        self.commands.update()

    def _show_help(self) -> None:
        model, spec = self.grid.table, self.grid.table.spec
        text = model.sheet.column(1, self.grid.currentIndex().row()).help if spec is schema.SETTINGS else spec.help
        unit = model.unit(spec.wide) if spec.wide and spec.wide.unit == "money" else ""
        self._help.setText(tr("{0} In {1}.").format(tr(text), unit) if unit else tr(text))

    def _list_columns(self) -> None:
        model = self.grid.table
        self.columns_menu.clear()
        for index, column in enumerate(model.spec.columns):
            action = self.columns_menu.addAction(column.title)
            action.setToolTip(tooltip(tr(column.help)))
            action.setCheckable(True)
            action.setChecked(index in model.columns)
            action.setEnabled(model.can_hide(index))
            action.toggled.connect(lambda shown, index=index: self._choose_column(index, shown))

    def _choose_column(self, column: int, shown: bool) -> None:
        self.grid.table.choose_column(column, shown)
        self.reveal(CellAddress(self.grid.table.spec.name, self.grid.currentIndex().row(), column))

    def _find(self, query: str, step: int) -> None:
        model, index = self.grid.table, self.grid.currentIndex()
        start = CellAddress(model.spec.name, index.row(), model.columns[index.column()])
        if found := find_next(self._document.tables, self.table_names, start, query, step):
            self.reveal(found)
            self._share_timer.start()
        else:
            self.find_bar.outcome.setText(tr("Not found"))

    def _moved(self) -> None:
        self.commands.update()
        if not self._following:
            self._share_timer.start()

    def _share_selection(self) -> None:
        model, rows, result = self.grid.table, self.grid.selected_rows(), self._document.shown_result
        index = self.grid.currentIndex()
        self.problems.point_at(CellAddress(model.spec.name, index.row(), model.columns[index.column()]))
        self._show_help()
        self._leading = True
        if model.spec is schema.VEHICLES:
            vehicles = {model.sheet.cell(row, 0) for row in rows}
            routes = enumerate(result.plan.trips if result else ())
            self._document.selection.pick(trips=[index for index, route in routes if route.vehicle in vehicles])
        else:
            sheet = model.sheet
            places = (sheet.node_at(row) for row in rows if sheet.order_at(row) is None)
            orders = filter(None, map(sheet.order_at, rows))
            self._document.selection.pick_orders(self._document.drawable_problem, orders, filter(None, places))
        self._leading = False

    def _follow_selection(self) -> None:
        grid, selection, result = self.grid, self._document.selection.picked, self._document.shown_result
        if self._leading or grid.state() == Grid.State.EditingState or (self._document.solving and grid.hasFocus()):
            return
        sheet = grid.table.sheet
        routes = [route for i, route in enumerate(result.plan.trips if result else ()) if i in selection.trips]
        if sheet.spec is schema.VEHICLES:
            vehicles = {route.vehicle for route in routes}
            rows = [row for row, key in enumerate(sheet.keys) if key in vehicles]
        else:
            if not (selection.places or selection.orders):
                selection = Picked(orders=frozenset(load.order for route in routes for load in route.loads))
            rows = _rows_of(sheet, selection, self._document.shown_problem, self._document.shown_plan)
        index = grid.currentIndex()
        with self._quietly():
            if rows:
                first = grid.table.index(rows[0], max(0, index.column()))
                grid.selectionModel().setCurrentIndex(first, QItemSelectionModel.SelectionFlag.NoUpdate)
                grid.select_block(rows, (0, grid.table.columnCount() - 1))
            else:
                grid.go_to(index.row(), index.column())


def _rows_of(sheet: Sheet, picked: Picked, problem: Problem | None, plan: Plan | None) -> list[int]:
    """A picked order has its own rows, and those of its customer that name no order."""
    places = picked.all_places(problem) if problem else picked.places
    orders = {*picked.orders, *(picked.all_orders(problem, plan) if problem else ())}

    def is_picked(row: int) -> bool:
        order = sheet.order_at(row)
        return sheet.node_at(row) in places if order is None else order in orders or sheet.node_at(row) in picked.places

    return list(filter(is_picked, range(len(sheet.keys)))) if places or orders else []
