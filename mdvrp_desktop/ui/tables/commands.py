"""The commands of the Edit menu and the tables' context menus, which act on the table in view."""

from collections.abc import Callable
from functools import partial
from typing import TypeVar

from PySide6.QtCore import QObject, QPoint, Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QApplication, QInputDialog, QLineEdit, QMenu, QWidget

from mdvrp_desktop.language import tr
from mdvrp_desktop.tables.columns import Entity
from mdvrp_desktop.tables.table import Cell
from mdvrp_desktop.ui.actions import make_action
from mdvrp_desktop.ui.tables import clipboard, edits
from mdvrp_desktop.ui.tables.grid import Grid
from mdvrp_desktop.ui.tasks import run_with_progress

T = TypeVar("T")

_MANY_CELLS = 5_000
"""More are worked on in the background."""


class TableCommands(QObject):
    noted = Signal(str)
    """What a command did beyond the obvious, or why it did nothing."""

    def __init__(self, panel: QWidget, current_grid: Callable[[], Grid]) -> None:
        super().__init__(panel)
        self._panel, self._grid = panel, current_grid
        self.cut = self._action(tr("Cu&t"), self._cut, "Ctrl+X")
        self.copy = self._action(tr("&Copy"), self._copy, "Ctrl+C")
        self.copy_headed = self._action(tr("Copy with &headings"), partial(self._copy, True), "Ctrl+Shift+C")
        self.paste = self._action(tr("&Paste"), self._paste, "Ctrl+V")
        self.clear = self._action(tr("C&lear"), self._clear, "Del", "Backspace")
        self.fill_down = self._action(tr("Fill &down"), self._fill_down, "Ctrl+D")
        self.insert_rows = self._action(tr("&Insert rows"), self._insert_rows, "Ctrl++", "Ctrl+=", icon="add")
        self.delete_rows = self._action(tr("Delete ro&ws"), self._delete_rows, "Ctrl+-", icon="remove")
        self.sort_up = self._action(tr("Sort &A to Z"), partial(self._sort, False))
        self.sort_down = self._action(tr("Sort &Z to A"), partial(self._sort, True))
        self.add_column = self._action("", self._add_column)
        self.rename_column = self._action("", self._rename_column)
        self.delete_columns = self._action("", self._delete_columns)
        self.groups = (
            (self.cut, self.copy, self.copy_headed, self.paste, self.clear, self.fill_down),
            (self.insert_rows, self.delete_rows, self.sort_up, self.sort_down),
            (self.add_column, self.rename_column, self.delete_columns),
        )

    def attach(self, grid: Grid) -> None:
        """The shortcuts work only while the grid has the focus: the map and the plan have their own."""
        grid.addActions([action for group in self.groups for action in group])
        for part in (grid, grid.horizontalHeader(), grid.verticalHeader()):
            part.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
            part.customContextMenuRequested.connect(partial(self._show_menu, part))
        grid.horizontalHeader().sectionDoubleClicked.connect(self.rename_column.trigger)
        grid.table.refused.connect(self.noted)

    def update(self) -> None:
        grid = self._grid()
        across, chosen = grid.table.spec.across, bool(self._selected_across())
        texts = {
            Entity.PRODUCT: (tr("Add product…"), tr("Rename product…"), tr("Delete product")),
            Entity.TERM: (tr("Add term…"), tr("Rename term…"), tr("Delete term")),
            Entity.NODE: ("", tr("Rename column…"), tr("Delete column")),
        }
        for action, text in zip(self.groups[2], texts[across] if across else ("", "", ""), strict=True):
            action.setText(text)
            action.setVisible(bool(text))
            action.setEnabled(bool(text) and (chosen or action is self.add_column))

    def _action(self, text: str, command: Callable[[], None], *keys: str, icon: str = "") -> QAction:
        def run() -> None:
            self._grid().commit_typing()
            try:
                command()
            except edits.RefusedError as refusal:
                self.noted.emit(str(refusal))

        action = make_action(self, text, run, *keys, icon=icon)
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        return action

    def _show_menu(self, part: QWidget, point: QPoint) -> None:
        grid = self._grid()
        if part is grid.horizontalHeader() and (column := grid.columnAt(point.x())) >= 0:
            if grid.table.columns[column] not in grid.selected_columns():
                grid.selectColumn(column)
        elif part is grid.verticalHeader() and (row := grid.rowAt(point.y())) not in (-1, *grid.selected_rows()):
            grid.selectRow(row)
        menu = QMenu(grid)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for group in self.groups:
            menu.addActions(group)
            menu.addSeparator()
        menu.popup((grid.viewport() if part is grid else part).mapToGlobal(point))

    def _work(self, cells: int, text: str, work: Callable[[], T]) -> T:
        return run_with_progress(self._panel, text, lambda _: work()) if cells > _MANY_CELLS else work()

    def _copy(self, headings: bool = False) -> None:
        grid = self._grid()
        sheet, columns = grid.table.sheet, grid.selected_columns()
        rows = [row for row in grid.selected_rows() if row < len(sheet.keys)]
        work = partial(clipboard.copied_text, sheet, rows, columns, headings=headings)
        QApplication.clipboard().setText(self._work(len(rows) * len(columns), tr("Copying…"), work))

    def _cut(self) -> None:
        self._copy()
        self._clear()

    def _clear(self) -> None:
        cells = self._grid().selected_cells()
        self._set_cells(cells, lambda _row, _column: None, tr("Clear"))

    def _fill_down(self) -> None:
        """From the top of the selection or, where that is one row, from the row above."""
        grid = self._grid()
        rows, sheet = grid.selected_rows(), grid.table.sheet
        top = rows[0] - (len(rows) == 1) if rows else -1
        if top >= 0:
            cells = [at for at in grid.selected_cells() if sheet.column(at[1], at[0]) is sheet.column(at[1], top)]
            self._set_cells(cells, lambda _row, column: sheet.cell(top, column), tr("Fill down"))

    def _set_cells(self, cells: list[tuple[int, int]], value: Callable[[int, int], Cell], text: str) -> None:
        model = self._grid().table
        if cells:
            edit = self._work(len(cells), text, lambda: edits.set_cells(model.sheet, {at: value(*at) for at in cells}))
            model.apply(edit, text, *cells[0])

    def _paste(self) -> None:
        grid, text = self._grid(), QApplication.clipboard().text()
        model, rows, columns = grid.table, grid.selected_rows(), grid.selected_columns()
        if not text or not rows:
            return
        last = max(rows[0], min(rows[-1], len(model.sheet.keys) - 1))
        first = model.columns.index(columns[0])
        is_block = len(rows) == rows[-1] - rows[0] + 1 and model.columns[first : first + len(columns)] == columns
        span, width = (range(rows[0], last + 1), len(columns)) if is_block else (range(rows[0], rows[0] + 1), 1)
        pasted = self._work(
            max(len(text) // 4, len(span) * width),
            tr("Pasting…"),
            lambda: clipboard.paste(model.sheet, clipboard.read_block(text), span, model.columns[first:], width),
        )
        model.apply(pasted.edit, tr("Paste"), rows[0], columns[0])
        filled = set(pasted.columns)
        if shown := [index for index, column in enumerate(model.columns) if column in filled]:
            grid.select_block([row for row in pasted.rows if row < model.rowCount()], shown)
        grid.fit_columns()
        if pasted.left_out:
            note = tr("Columns that had no place in {0} were left out: {1}. Use Columns to show more.")
            self.noted.emit(note.format(model.spec.title, pasted.left_out))

    def _insert_rows(self) -> None:
        model, rows = self._grid().table, self._grid().selected_rows()
        if rows:
            model.apply(edits.insert_rows(model.sheet, rows[0], len(rows)), tr("Insert rows"), rows[0])

    def _delete_rows(self) -> None:
        grid = self._grid()
        model, rows, column = grid.table, grid.selected_rows(), grid.currentIndex().column()
        if not rows:
            return
        edit = self._work(len(rows) * 100, tr("Deleting…"), partial(edits.delete_rows, model.sheet, rows))
        if edit.tables is model.sheet.tables and rows[0] < len(model.sheet.keys):
            self.noted.emit(tr("Grey rows follow from the other tables, and hold nothing to delete."))
        self._apply_removal(edit, tr("Delete rows"), rows[0])
        grid.go_to(rows[0], column)

    def _apply_removal(self, edit: edits.Edit, text: str, row: int | None = None) -> None:
        model = self._grid().table
        others = [t.title for t in edit.tables if t is not model.sheet.tables[t.name] and t.spec is not model.spec]
        model.apply(edit, text, row)
        if others:
            self.noted.emit(tr("Also removed from {0}. Undo brings it all back.").format(", ".join(others)))

    def _sort(self, descending: bool) -> None:
        grid = self._grid()
        model, column = grid.table, grid.table.columns[grid.currentIndex().column()]
        text = tr("Sort by {0}").format(model.sheet.title(column))
        model.apply(edits.sort_rows(model.sheet, column, descending=descending), text, 0, column)

    def _selected_across(self) -> list[int]:
        grid = self._grid()
        return [column for column in grid.selected_columns() if grid.table.sheet.is_across(column)]

    def _ask_name(self, action: QAction, name: str = "") -> str:
        title = action.text().rstrip("…")
        text, accepted = QInputDialog.getText(self._panel, title, tr("Name:"), QLineEdit.EchoMode.Normal, name)
        return " ".join(text.split()) if accepted and text != name else ""

    def _add_column(self) -> None:
        grid = self._grid()
        if name := self._ask_name(self.add_column):
            grid.table.apply(edits.add_column(grid.table.sheet, name), tr("Add {0}").format(name))
            grid.go_to(0, grid.table.columns.index(len(grid.table.sheet.headings) - 1))
            grid.setFocus()

    def _rename_column(self) -> None:
        model, column = self._grid().table, self._selected_across()[0]
        old = model.sheet.headings[column]
        if name := self._ask_name(self.rename_column, old):
            edit = edits.rename_column(model.sheet, column, name)
            model.apply(edit, tr("Rename {0}").format(old), None, column)

    def _delete_columns(self) -> None:
        sheet, columns = self._grid().table.sheet, self._selected_across()
        edit = self._work(len(columns) * 1000, tr("Deleting…"), partial(edits.delete_columns, sheet, columns))
        self._apply_removal(edit, self.delete_columns.text())
