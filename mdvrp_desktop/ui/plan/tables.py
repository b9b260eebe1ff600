"""A summary table on screen, with columns that fit and names that stay in sight."""

from collections.abc import Sequence
from math import isfinite

from PySide6.QtCore import QItemSelection, QItemSelectionModel, Qt
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QHeaderView, QTableView, QToolButton

from mdvrp_desktop.domain.entities import Settings
from mdvrp_desktop.language import tr
from mdvrp_desktop.reports.table import Column, Row, Table
from mdvrp_desktop.ui.formatting import number, tooltip
from mdvrp_desktop.ui.plan.cells import Cells
from mdvrp_desktop.ui.plan.fitting import Fit, Need, share_out
from mdvrp_desktop.ui.plan.table_model import TableModel, on_two_lines, value_text

_WIDEST_COLUMN = 280
CELL_PADDING = 15
_SCROLL_BAR = 14
_WORTH_A_LINE = 60
_ENOUGH_LETTERS, _LEAST_LETTERS = 27, 13
_BUTTON = 34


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
        self.frozen_columns = 1
        self.giving_way: Sequence[str] | None = None
        """The keys of the columns that go, in turn, where the table is too wide. With None, it scrolls."""
        self.filler = ""
        """The key of a column that takes what room is left."""
        self.more_columns = QToolButton(self)
        self.more_columns.setObjectName("columns")
        self.more_columns.setCheckable(True)
        self.more_columns.hide()
        self.more_columns.toggled.connect(self._show_more_columns)
        self.tall_rows: dict[int, int] = {}
        """The heights of those that have a remark under them."""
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
        self._cell_widths = self.measure_cells()
        self.fit_columns()
        self.doItemsLayout()
        self.horizontalScrollBar().setValue(across)
        self.verticalScrollBar().setValue(down)

    def measure_cells(self) -> list[int]:
        return self.widest_cells(self.rows_model.table.columns)

    def widest_cells(self, columns: Sequence[Column]) -> list[int]:
        model = self.rows_model
        plain, bold = ([row for row in model.rows if row.marked == marked] for marked in (False, True))
        return [max(self.widest(column, plain), self.widest(column, bold)) for column in columns]

    def widest(self, column: Column, rows: Sequence[Row]) -> int:
        """Of rows that share a font. It measures only the longest cells, where Qt would ask about every one."""
        settings, key = self.rows_model.settings, column.key
        values = {row.cells.get(key): None for row in rows}
        texts = sorted([value for value in values if isinstance(value, str)], key=len)[-8:]
        if column.numeric and (numbers := [v for v in values if v is not None and not isinstance(v, str)]):
            finite = list(filter(isfinite, numbers)) or numbers
            samples = [min(finite), max(finite), max(numbers)]
            if column.kind in ("moment", "day"):  # The widest day's name may lie between the extremes.
                samples += {
                    (value // 6 % 28 if column.kind == "moment" else value % 7): value for value in finite
                }.values()
            if column.kind == "quantity" and any(value % 1 for value in finite):
                samples.append(max(finite) // 1 + 0.88)
            texts += [value_text(value, column.kind, settings) for value in samples]
        width = max(map(self.cells.metrics[rows[0].marked].horizontalAdvance, texts)) if texts else 0
        return min(width, _WIDEST_COLUMN)

    @property
    def room(self) -> int:
        """For the columns, whether or not there is a scroll bar just now."""
        return self.width() - _SCROLL_BAR

    def fit_columns(self) -> None:
        """Headings go on two lines where that keeps more of the table in sight."""
        model, on_one, on_two = self.rows_model, self.fit(self.needs(False)), self.fit(self.needs(True))
        two_lines = len(on_two.left_out) < len(on_one.left_out) or on_one.lacking > on_two.lacking
        if self.giving_way is None:
            two_lines = on_one.lacking > 0 and sum(self.widths(False)) - sum(self.widths(True)) > _WORTH_A_LINE
        if two_lines != model.two_line_headings:
            model.two_line_headings = two_lines
            model.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, model.columnCount() - 1)
        self.horizontalHeader().setFixedHeight(self.fontMetrics().lineSpacing() * (1 + two_lines) + 8)
        widths, left_out, _ = on_two if two_lines else on_one
        if left_out and self.more_columns.isChecked():
            widths = {key: need.wanted for key, need in self.needs(two_lines).items() if key != model.stand_in_key}
        elif self.filler in widths:
            widths[self.filler] += max(0, self.room - _BUTTON * bool(left_out) - sum(widths.values()))
        for at, column in enumerate(model.table.columns):
            self.setColumnHidden(at, column.key not in widths)
            self.setColumnWidth(at, widths.get(column.key, 0))
        self._offer([column.heading for column in model.table.columns if column.key in left_out])
        self._make_room_for_remarks()
        self.updateGeometries()
        self._place_overlays()

    def widths(self, two_lines: bool) -> list[int]:
        """What each column would take, given room."""
        return [
            max(cells + CELL_PADDING, title)
            for cells, title in zip(self._cell_widths, self._titles(two_lines), strict=False)
        ]

    def _titles(self, two_lines: bool) -> list[int]:
        sorted_by, widths = self.horizontalHeader().sortIndicatorSection(), []
        for at, column in enumerate(self.rows_model.table.columns):
            lines = on_two_lines(column.heading).split("\n") if two_lines else [column.heading]
            widths.append(max(map(self.fontMetrics().horizontalAdvance, lines)) + CELL_PADDING + 24 * (at == sorted_by))
        return widths

    def need(self, column: Column, wanted: int, title: int) -> Need:
        if column.numeric or self.giving_way is None:
            return Need(wanted, wanted, wanted)
        letter = self.fontMetrics().horizontalAdvance("a")
        enough, least = (max(title, letter * count + CELL_PADDING) for count in (_ENOUGH_LETTERS, _LEAST_LETTERS))
        if column.key == self.filler:
            return Need(max(title, _WIDEST_COLUMN), least, least)
        return Need(wanted, min(wanted, enough), min(wanted, least))

    def needs(self, two_lines: bool) -> dict[str, Need]:
        sizes = zip(self.rows_model.table.columns, self.widths(two_lines), self._titles(two_lines), strict=False)
        return {each.key: self.need(each, *size) for each, *size in sizes if each.key != self.rows_model.remarks_key}

    def fit(self, needs: dict[str, Need]) -> Fit:
        staying = self.rows_model.sorted_by
        turns = [
            key
            for name in self.giving_way or ()
            for key in reversed(needs)
            if key != staying and (key.startswith(name) if name.endswith(":") else key == name)
        ]
        return share_out(needs, self.room, turns, _BUTTON)

    def _offer(self, headings: list[str]) -> None:
        button = self.more_columns
        text = tr("Show only the columns that fit") if button.isChecked() else tr("Show more columns")
        button.setText("«" if button.isChecked() else f"+{number(len(headings))}")
        button.setAccessibleName(text)
        button.setToolTip(
            tooltip(text if button.isChecked() else "\n".join([text, *(f"  {each}" for each in headings)]))
        )
        button.setVisible(bool(headings))

    def _show_more_columns(self) -> None:
        self.fit_columns()
        self.horizontalScrollBar().setValue(0)

    def _make_room_for_remarks(self) -> None:
        model, usual = self.rows_model, self.verticalHeader().defaultSectionSize()
        key = model.remarks_key
        remarks = ((at, model.remark(row)) for at, row in enumerate(model.rows) if row.cells.get(key))
        heights = {at: usual + self.cells.height_of(text, self.room) for at, text in remarks if text}
        for row, height in (dict.fromkeys(self.tall_rows, usual) | heights).items():
            self.setRowHeight(row, height)
        self.tall_rows = heights

    def _place_overlays(self) -> None:
        header = self.horizontalHeader().geometry()
        self.more_columns.setGeometry(header.right() + 1 - _BUTTON, header.top(), _BUTTON, header.height())
        self.more_columns.raise_()
        self._place_frozen()

    def _place_frozen(self) -> None:
        """While the table is scrolled sideways, a second view over it keeps the naming columns in sight."""
        frozen, widths = self._frozen, [self.columnWidth(at) for at in range(self.frozen_columns)]
        shown = self.horizontalScrollBar().value() > 0 and sum(widths) < 0.6 * self.viewport().width()
        if shown and frozen is None:
            frozen = self._frozen = _Frozen(self)
        if frozen is not None:
            frozen.setVisible(shown)
            frozen.cover(widths)

    def paintEvent(self, event: QPaintEvent) -> None:
        self.cells.paint(self, event.rect(), set(self.selected_rows()), self.room)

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
        self._place_overlays()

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
        self._table, self._tall_rows = table, list[int]()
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
        self._table.cells.paint(self, event.rect(), set(self._table.selected_rows()), self._table.room)

    def cover(self, widths: list[int]) -> None:
        table = self._table
        self.horizontalHeader().setFixedHeight(table.horizontalHeader().height())
        for row in {0, *self._tall_rows, *table.tall_rows}:
            self.setRowHeight(row, table.rowHeight(row))
        self._tall_rows = list(table.tall_rows)
        for at in range(table.rows_model.columnCount()):
            self.setColumnHidden(at, at >= len(widths))
        for at, width in enumerate(widths):
            self.setColumnWidth(at, width)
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
