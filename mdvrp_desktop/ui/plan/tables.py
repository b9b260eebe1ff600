"""A summary table on screen, with columns that fit and names that stay in sight."""

from collections.abc import Sequence
from math import isfinite

from PySide6.QtCore import QItemSelection, QItemSelectionModel, Qt
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QHeaderView, QTableView

from mdvrp_desktop.domain.entities import Settings
from mdvrp_desktop.reports.table import Table
from mdvrp_desktop.ui.plan.cells import Cells
from mdvrp_desktop.ui.plan.table_model import TableModel, on_two_lines, value_text

_WIDEST_COLUMN = 280
_CELL_PADDING = 15
_SCROLL_BAR = 14
_WORTH_A_LINE = 60


class TableView(QTableView):
    def __init__(self, name: str, model: TableModel | None = None, sortable: bool = True) -> None:
        super().__init__()
        self.rows_model = model or TableModel()
        self.rows_model.setParent(self)
        self.setModel(self.rows_model)
        self.setAccessibleName(name)
        self.cells = Cells(self.rows_model, self.font(), striped=sortable)
        _style(self)
        header = self.horizontalHeader()
        header.setSectionsClickable(sortable)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorClearable(True)
        header.sortIndicatorChanged.connect(self._sort)
        self.first_column_extra = 0
        """Room for what is drawn before the first column's text."""
        self.frozen_columns = 1
        self._frozen: _Frozen | None = None
        self._cell_widths: list[int] = []
        self._fitted_to = 0
        self.horizontalScrollBar().valueChanged.connect(self._place_frozen)
        # Qt would repaint only the cells, but a row's band runs the whole width.
        for signal in (self.selectionModel().selectionChanged, self.selectionModel().currentChanged):
            signal.connect(self._repaint)
        self.horizontalScrollBar().valueChanged.connect(self._repaint)

    def _repaint(self) -> None:
        self.viewport().update()

    def _sort(self, column: int, order: Qt.SortOrder) -> None:
        # The arrow takes room in every heading, so it is shown only while it says something.
        self.horizontalHeader().setSortIndicatorShown(column >= 0)
        self.rows_model.sort(column, order)
        self.fit_columns()

    def show_table(self, table: Table, settings: Settings) -> None:
        across, down = self.horizontalScrollBar().value(), self.verticalScrollBar().value()
        self.rows_model.show(table, settings)
        self._measure_cells()
        self.fit_columns()
        self.doItemsLayout()
        self.horizontalScrollBar().setValue(across)
        self.verticalScrollBar().setValue(down)

    def _measure_cells(self) -> None:
        """Only each column's longest cells, where Qt would ask the model about every one."""
        model, metrics = self.rows_model, self.cells.metrics[True]
        self._cell_widths = []
        for number, column in enumerate(model.table.columns):
            values = {row.cells.get(column.key) for row in model.rows}
            texts = sorted((value for value in values if isinstance(value, str)), key=len)[-3:]
            if numbers := [value for value in values if isinstance(value, int | float)]:
                finite = list(filter(isfinite, numbers)) or numbers
                extremes = min(finite), max(finite), max(numbers)
                texts += [value_text(value, column.kind, model.settings) for value in extremes]
                if column.kind == "moment":  # The widest day's name may lie between the extremes.
                    spread = {value // 6 % 28: value for value in finite}
                    texts += [value_text(value, column.kind, model.settings) for value in spread.values()]
                if column.kind == "quantity" and any(value % 1 for value in finite):
                    texts.append(value_text(max(finite) // 1 + 0.88, column.kind, model.settings))
            width = max(map(metrics.horizontalAdvance, texts), default=0) + (0 if number else self.first_column_extra)
            self._cell_widths.append(min(width, _WIDEST_COLUMN))

    @property
    def room(self) -> int:
        """For the columns, whether or not there is a scroll bar just now."""
        return self.width() - _SCROLL_BAR

    def fit_columns(self) -> None:
        """Headings go on two lines where the table is too wide otherwise."""
        model = self.rows_model
        on_one_line, on_two = sum(self.widths(False)), sum(self.widths(True))
        two_lines = on_one_line > self.room and on_one_line - on_two > _WORTH_A_LINE
        if two_lines != model.two_line_headings:
            model.two_line_headings = two_lines
            model.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, model.columnCount() - 1)
        self.horizontalHeader().setFixedHeight(self.fontMetrics().lineSpacing() * (1 + two_lines) + 8)
        for number, width in enumerate(self.widths(two_lines)):
            self.setColumnWidth(number, width)
        self.updateGeometries()
        self._place_frozen()

    def widths(self, two_lines: bool) -> list[int]:
        sorted_by, widths = self.horizontalHeader().sortIndicatorSection(), []
        for number, (column, cells) in enumerate(zip(self.rows_model.table.columns, self._cell_widths, strict=False)):
            lines = on_two_lines(column.heading).split("\n") if two_lines else [column.heading]
            title = max(map(self.fontMetrics().horizontalAdvance, lines)) + (24 if number == sorted_by else 0)
            widths.append(max(cells, title) + _CELL_PADDING)
        return widths

    def _place_frozen(self) -> None:
        """While the table is scrolled sideways, a second view over it keeps the naming columns in sight."""
        frozen, widths = self._frozen, [self.columnWidth(number) for number in range(self.frozen_columns)]
        shown = self.horizontalScrollBar().value() > 0 and sum(widths) < 0.6 * self.viewport().width()
        if shown and frozen is None:
            frozen = self._frozen = _Frozen(self)
        if frozen is not None:
            frozen.setVisible(shown)
            frozen.cover(widths)

    def paintEvent(self, event: QPaintEvent) -> None:
        self.cells.paint(self, event.rect(), set(self.selected_rows()))

    def resizeEvent(self, event: QResizeEvent) -> None:
        """The strip that names a broken limit may push the row that was just moved out of sight."""
        current = self.currentIndex().row()
        was_in_view = current >= 0 and 0 <= self.rowViewportPosition(current) < event.oldSize().height()
        super().resizeEvent(event)
        if was_in_view and event.size().height() < event.oldSize().height():
            across = self.horizontalScrollBar().value()
            self.scrollTo(self.currentIndex())
            self.horizontalScrollBar().setValue(across)
        if self._fitted_to != self.width():
            self._fitted_to = self.width()
            self.fit_columns()
        self._place_frozen()

    def selected_rows(self) -> list[int]:
        ranges = self.selectionModel().selection()
        spans = (range(ranges.at(i).top(), ranges.at(i).bottom() + 1) for i in range(ranges.count()))
        return sorted({row for span in spans for row in span})

    def select_rows(self, rows: Sequence[int], current: int | None = None) -> None:
        model, selection, start = self.rows_model, QItemSelection(), 0
        for at, row in enumerate(rows):
            if at + 1 == len(rows) or rows[at + 1] != row + 1:
                selection.select(model.index(rows[start], 0), model.index(row, model.columnCount() - 1))
                start = at + 1
        if current is not None:
            across, top = self.horizontalScrollBar().value(), self.rowViewportPosition(current)
            if self.hasAutoScroll() and not 0 <= top <= self.viewport().height() - self.rowHeight(current):
                self.scrollTo(model.index(current, 0), QTableView.ScrollHint.PositionAtCenter)
            self.selectionModel().setCurrentIndex(model.index(current, 0), QItemSelectionModel.SelectionFlag.NoUpdate)
            self.horizontalScrollBar().setValue(across)
        self.selectionModel().select(selection, QItemSelectionModel.SelectionFlag.ClearAndSelect)

    def copy(self, everything: bool = False) -> None:
        """The selected rows, or all where none is selected."""
        rows = self.rows_model.rows
        chosen = [] if everything else [rows[row] for row in self.selected_rows()]
        QGuiApplication.clipboard().setText(self.rows_model.as_text(chosen or rows))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        else:
            super().keyPressEvent(event)


class _Frozen(QTableView):
    """Only a picture: clicks go through it to the same rows beneath."""

    def __init__(self, table: TableView) -> None:
        super().__init__(table)
        self._table = table
        self.setModel(table.rows_model)
        self.setSelectionModel(table.selectionModel())
        _style(self)
        self.setAutoScroll(False)
        self.setStyleSheet("QTableView { border-left: none; border-bottom: none }")
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        table.verticalScrollBar().valueChanged.connect(self.verticalScrollBar().setValue)

    def paintEvent(self, event: QPaintEvent) -> None:
        self._table.cells.paint(self, event.rect(), set(self._table.selected_rows()))

    def cover(self, widths: list[int]) -> None:
        table = self._table
        self.horizontalHeader().setFixedHeight(table.horizontalHeader().height())
        self.setRowHeight(0, table.rowHeight(0))
        for number, width in enumerate(widths):
            self.setColumnWidth(number, width)
        self.setGeometry(table.frameWidth(), 0, sum(widths) + 1, table.viewport().geometry().bottom() + 1)
        self.doItemsLayout()
        self.verticalScrollBar().setValue(table.verticalScrollBar().value())


def _style(view: QTableView) -> None:
    view.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
    view.setShowGrid(False)
    view.viewport().setAttribute(Qt.WidgetAttribute.WA_Hover, False)
    view.setTabKeyNavigation(False)
    view.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
    view.horizontalHeader().setHighlightSections(False)
    rows = view.verticalHeader()
    rows.hide()
    rows.setMinimumSectionSize(1)
    rows.setDefaultSectionSize(view.fontMetrics().height() + 6)
    rows.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
