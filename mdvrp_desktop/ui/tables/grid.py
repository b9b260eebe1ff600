"""A table view that moves, selects and types like a spreadsheet."""

from collections.abc import Iterable, Sequence
from itertools import groupby

from PySide6.QtCore import QEvent, QItemSelection, QItemSelectionModel, QItemSelectionRange, QPoint, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QMouseEvent, QResizeEvent
from PySide6.QtWidgets import QAbstractItemDelegate, QHeaderView, QTableView, QWidget

from mdvrp_desktop.language import tr
from mdvrp_desktop.tables.schema import SETTINGS
from mdvrp_desktop.ui import preferences
from mdvrp_desktop.ui.tables.delegate import PADDING, CellDelegate, CellEditor, arrow_box, tick_box
from mdvrp_desktop.ui.tables.hours_dialog import HoursDialog
from mdvrp_desktop.ui.tables.model import Index, TableModel
from mdvrp_desktop.ui.tables.widths import MEASURED_ROWS, WIDEST, cell_width, natural_widths

Key = Qt.Key
_STEPS = {Key.Key_Up: (-1, 0), Key.Key_Down: (1, 0), Key.Key_Left: (0, -1), Key.Key_Right: (0, 1)}
_TABS = (Key.Key_Tab, Key.Key_Backtab)
_MEASURED_COLUMNS, _WIDEST_DRAGGED = 5, 5000
_BESIDE_THE_COLUMNS = 50


class Grid(QTableView):
    moved = Signal()
    """The current cell or the selection has changed."""

    def __init__(self, model: TableModel) -> None:
        super().__init__()
        self.table = model
        self._delegate = CellDelegate(model, self)
        self._tabbed_from: int | None = None
        self._dragged_widths = _remembered_widths(model.spec.name)
        self._fitting, self._natural = False, list[tuple[int, int]]()
        model.setParent(self)
        self.setModel(model)
        self.setItemDelegate(self._delegate)
        self.setAccessibleName(model.spec.title)
        self.setAccessibleDescription(tr(model.spec.help))
        self.setObjectName("flush")
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setEditTriggers(QTableView.EditTrigger.EditKeyPressed | QTableView.EditTrigger.AnyKeyPressed)
        for header in (self.horizontalHeader(), self.verticalHeader()):
            # A header that knows the selection asks about every cell of a selected row or column.
            header.setSelectionModel(QItemSelectionModel(model, header))
            header.setTextElideMode(Qt.TextElideMode.ElideRight)
        rows = self.verticalHeader()
        rows.setDefaultSectionSize(self.fontMetrics().height() + 8)
        rows.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        rows.setDefaultAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.horizontalHeader().sectionResized.connect(self._remember_width)
        self.horizontalScrollBar().valueChanged.connect(self._name_rows, Qt.ConnectionType.QueuedConnection)
        model.repaint_needed.connect(self._repaint)
        model.columns_changed.connect(self.fit_columns)
        model.refilled.connect(self.fit_columns)
        self.fit_columns()
        self.go_to(0, 1 if model.spec.wide or model.spec is SETTINGS else 0)  # Their first column fills itself.

    def selected_rows(self) -> list[int]:
        return sorted({row for part in self._ranges() for row in range(part.top(), part.bottom() + 1)})

    def selected_columns(self) -> list[int]:
        """As columns of the table, like `selected_cells`, in the order shown."""
        shown = {at for part in self._ranges() for at in range(part.left(), part.right() + 1)}
        return [column for at, column in enumerate(self.table.columns) if at in shown]

    def selected_cells(self) -> list[tuple[int, int]]:
        """The blank last row counts only when it alone is selected."""
        last = len(self.table.sheet.keys) - 1
        return [
            (row, column)
            for part in self._ranges()
            for row in range(part.top(), max(part.top(), min(part.bottom(), last)) + 1)
            for column in self.table.columns[part.left() : part.right() + 1]
        ]

    def go_to(self, row: int, shown_column: int) -> None:
        index = self.table.index(
            max(0, min(row, self.table.rowCount() - 1)), max(0, min(shown_column, self.table.columnCount() - 1))
        )
        self.selectionModel().setCurrentIndex(index, QItemSelectionModel.SelectionFlag.ClearAndSelect)

    def select_block(self, rows: Iterable[int], shown_columns: Sequence[int]) -> None:
        selection, at = QItemSelection(), self.table.index
        for _, run in groupby(enumerate(sorted(rows)), key=lambda pair: pair[1] - pair[0]):
            members = [row for _, row in run]
            selection.select(at(members[0], min(shown_columns)), at(members[-1], max(shown_columns)))
        self.selectionModel().select(selection, QItemSelectionModel.SelectionFlag.ClearAndSelect)

    def commit_typing(self) -> None:
        if editor := self._editor():
            self.commitData(editor)
            self.closeEditor(editor, QAbstractItemDelegate.EndEditHint.NoHint)

    def fit_columns(self) -> None:
        model = self.table
        columns = range(min(model.columnCount(), _MEASURED_COLUMNS) if model.spec.is_matrix else model.columnCount())
        self._natural = [natural_widths(model, self.fontMetrics(), column) for column in columns]
        self._set_widths()
        self._fit_row_headings()

    def _headings_to_break(self) -> set[int]:
        """Long ones go on two lines where the table is too wide otherwise."""
        too_wide = sum(one for one, _ in self._natural) > self.width() - _BESIDE_THE_COLUMNS
        worth_it = {column for column, (one, two) in enumerate(self._natural) if two < one}
        return worth_it if too_wide and not self.table.spec.is_matrix else set()

    def _set_widths(self) -> None:
        self._fitting, model = True, self.table
        model.two_line_headings = broken = self._headings_to_break()
        widths = [both[column in broken] for column, both in enumerate(self._natural)]
        if model.spec.is_matrix and len(widths) > 1:
            self.horizontalHeader().setDefaultSectionSize(max(widths[1:]))
            del widths[1:]
        for column, width in enumerate(widths):
            self.setColumnWidth(column, self._dragged_widths.get(model.heading(column)) or width)
        # Qt would shorten a heading as if its two lines were one.
        self.horizontalHeader().setTextElideMode(Qt.TextElideMode.ElideNone if broken else Qt.TextElideMode.ElideRight)
        self.horizontalHeader().setFixedHeight(self.fontMetrics().lineSpacing() * (1 + bool(broken)) + 8)
        self.updateGeometries()
        self._fitting = False

    def forget_widths(self) -> None:
        self._dragged_widths.clear()
        self.fit_columns()

    def widen_current_column(self) -> None:
        index = self.currentIndex()
        needed = min(WIDEST, cell_width(self.table, self.fontMetrics(), index.row(), index.column()))
        if needed > self.columnWidth(index.column()) and self.table.heading(index.column()) not in self._dragged_widths:
            self._fitting = True
            self.setColumnWidth(index.column(), needed)
            self._fitting = False

    def currentChanged(self, current: Index, previous: Index) -> None:
        self._delegate.current = current.row(), current.column()
        if current.row() != previous.row():
            self._tabbed_from = None
        super().currentChanged(current, previous)
        self.moved.emit()

    def selectionChanged(self, selected: QItemSelection, deselected: QItemSelection) -> None:
        super().selectionChanged(selected, deselected)
        self.moved.emit()

    def focusInEvent(self, event: QFocusEvent) -> None:
        """Qt would repaint every cell, twice for each one that is typed in. Only the current cell's frame changes."""
        self.setAttribute(Qt.WidgetAttribute.WA_InputMethodEnabled)
        self.update(self.currentIndex())

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self.update(self.currentIndex())

    def resizeEvent(self, event: QResizeEvent) -> None:
        """The list of problems may grow over the cell that is being typed in."""
        was_in_view = 0 <= self.visualRect(self.currentIndex()).top() < event.oldSize().height()
        super().resizeEvent(event)
        if self._headings_to_break() != self.table.two_line_headings:
            self._set_widths()
        if was_in_view and event.size().height() < event.oldSize().height():
            sideways = self.horizontalScrollBar().value()
            self.scrollTo(self.currentIndex())
            self.horizontalScrollBar().setValue(sideways)

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        hints = QAbstractItemDelegate.EndEditHint
        super().closeEditor(editor, hints.NoHint)
        self.widen_current_column()
        if hint == hints.SubmitModelCache:
            self._move_down()
        elif hint in (hints.EditNextItem, hints.EditPreviousItem):
            self._tab(1 if hint == hints.EditNextItem else -1)

    def event(self, event: QEvent) -> bool:
        """Tab moves along the row, and Ctrl+Tab leaves the table."""
        if not (isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress and event.key() in _TABS):
            return super().event(event)
        forward = event.key() == Key.Key_Tab
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            return QWidget.focusNextPrevChild(self.window(), forward)
        self._tab(1 if forward else -1)
        return True

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, modifiers, index = Key(event.key()), event.modifiers(), self.currentIndex()
        if key in (Key.Key_Return, Key.Key_Enter):
            self._move_down()
        elif key == Key.Key_Escape:
            self.table.document.selection.pick()
        elif key == Key.Key_Down and modifiers & Qt.KeyboardModifier.AltModifier:
            self._open_editor(show_choices=True)
        elif key in _STEPS and modifiers & Qt.KeyboardModifier.ControlModifier:
            self._jump(*_STEPS[key], extend=bool(modifiers & Qt.KeyboardModifier.ShiftModifier))
        elif key == Key.Key_Space and modifiers & Qt.KeyboardModifier.ShiftModifier:
            self.selectRow(index.row())
        elif key == Key.Key_Space and modifiers & Qt.KeyboardModifier.ControlModifier:
            self.selectColumn(index.column())
        elif key == Key.Key_Space and self.table.look(index.row(), index.column()).tick is not None:
            self._toggle(index, self.selected_cells())
        else:
            was_editing = self._editor() is not None
            super().keyPressEvent(event)
            if not was_editing and (editor := self._editor()):
                editor.typed_over = key != Key.Key_F2
                if key == Key.Key_F2:
                    editor.end(False)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        point = event.position().toPoint()
        index, was_current = self.indexAt(point), self.indexAt(point) == self.currentIndex()
        self._tabbed_from = None
        super().mousePressEvent(event)
        if not index.isValid() or event.button() != Qt.MouseButton.LeftButton or event.modifiers():
            return
        on_arrow = was_current and arrow_box(self.visualRect(index)).contains(point)
        if self._is_on_tick(point):
            self._toggle(index, [(index.row(), self.table.columns[index.column()])])
        elif on_arrow and self.table.has_choices(index.row(), index.column()):
            self._open_editor(show_choices=True)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        index = self.indexAt(event.position().toPoint())
        if index != self.currentIndex() or self.table.look(index.row(), index.column()).tick is not None:
            self.mousePressEvent(event)
        elif event.button() == Qt.MouseButton.LeftButton:
            self._open_editor(show_choices=True)

    def _repaint(self, rows: list[int] | None) -> None:
        if rows is None or len(rows) > MEASURED_ROWS:
            self._fit_row_headings()
            self.viewport().update()
        else:
            for row in rows:
                self.viewport().update(0, self.rowViewportPosition(row), self.width(), self.rowHeight(row))
        self.verticalHeader().viewport().update()

    def _ranges(self) -> list[QItemSelectionRange]:
        selection = self.selectionModel().selection()
        return [selection.at(index) for index in range(selection.count())]

    def _editor(self) -> CellEditor | None:
        editor = self.indexWidget(self.currentIndex())
        return editor if isinstance(editor, CellEditor) else None

    def _open_editor(self, *, show_choices: bool) -> None:
        if self._editor() is None and show_choices and self.table.holds_hours(self.currentIndex().column()):
            self._ask_hours()
        elif self._editor() is None:
            self.setState(QTableView.State.NoState)
            self.edit(self.currentIndex())
        if show_choices and (editor := self._editor()):
            editor.show_choices()

    def _ask_hours(self) -> None:
        """For every selected row."""
        row, column = self.currentIndex().row(), self.table.columns[self.currentIndex().column()]
        cells = [at for at in self.selected_cells() if at[1] == column] or [(row, column)]
        typed = self.table.sheet.cell(row, column)
        dialog = HoursDialog(typed if isinstance(typed, str) else "", self)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)

        def take() -> None:
            self.table.set_cells(dict.fromkeys(cells, dialog.text() or None), tr("Edit Hours"))
            self.widen_current_column()

        dialog.accepted.connect(take)
        dialog.open()

    def _is_on_tick(self, point: QPoint) -> bool:
        index = self.indexAt(point)
        near = tick_box(self.visualRect(index)).adjusted(-4, -4, 4, 4).contains(point)
        return near and self.table.look(index.row(), index.column()).tick is not None

    def _toggle(self, index: Index, cells: Iterable[tuple[int, int]]) -> None:
        sheet = self.table.sheet
        kind = sheet.column(self.table.columns[index.column()], index.row()).kind
        value = None if self.table.look(index.row(), index.column()).tick else True
        changes = {(row, column): value for row, column in cells if sheet.column(column, row).kind is kind}
        self.table.set_cells(changes, tr("Tick") if value else tr("Untick"))

    def _move_down(self) -> None:
        """Back to the column where a run of tabs began, for typing row after row."""
        index = self.currentIndex()
        self.go_to(index.row() + 1, index.column() if self._tabbed_from is None else self._tabbed_from)

    def _tab(self, step: int) -> None:
        index, count = self.currentIndex(), self.table.columnCount()
        if self._tabbed_from is None:
            self._tabbed_from = index.column()
        self.go_to(*divmod(max(0, index.row() * count + index.column() + step), count))

    def _jump(self, down: int, right: int, *, extend: bool) -> None:
        """To the edge of the table."""
        index, last_row = self.currentIndex(), max(0, len(self.table.sheet.keys) - 1)
        row = {-1: 0, 0: index.row(), 1: last_row}[down]
        column = {-1: 0, 0: index.column(), 1: self.table.columnCount() - 1}[right]
        if extend:
            rows = [row, *self.selected_rows()]
            columns = [column, *map(self.table.columns.index, self.selected_columns())]
            self.select_block(range(min(rows), max(rows) + 1), columns)
            flag = QItemSelectionModel.SelectionFlag.NoUpdate
            self.selectionModel().setCurrentIndex(self.table.index(row, column), flag)
        else:
            self.go_to(row, column)

    def _name_rows(self) -> None:
        hidden = self.horizontalScrollBar().value() > 0.6 * self.columnWidth(0)
        if hidden != self.table.names_rows:
            current = self.visualRect(self.currentIndex())
            was_in_view = self.viewport().rect().contains(current)
            self.table.names_rows = hidden
            self._fit_row_headings()
            self.verticalHeader().viewport().update()
            if hidden and was_in_view:
                self.scrollTo(self.currentIndex())

    def _fit_row_headings(self) -> None:
        count = len(self.table.sheet.keys)
        rows = (*range(0, count, 1 + count // MEASURED_ROWS), max(0, count - 1))
        widest = max(self.fontMetrics().horizontalAdvance(self.table.row_heading(row)) for row in rows)
        self.verticalHeader().setFixedWidth(max(30, widest + 2 * PADDING + 6))
        self.updateGeometries()

    def _remember_width(self, column: int, _old: int, width: int) -> None:
        if not self._fitting and column < len(self.table.columns):
            self._dragged_widths[self.table.heading(column)] = width
            preferences.remember(
                "widths", preferences.recall("widths", {}) | {self.table.spec.name: self._dragged_widths}
            )


def _remembered_widths(table: str) -> dict[str, int]:
    widths = preferences.recall("widths", {}).get(table)
    pairs = widths.items() if isinstance(widths, dict) else ()
    return {heading: width for heading, width in pairs if isinstance(width, int) and 0 < width < _WIDEST_DRAGGED}
