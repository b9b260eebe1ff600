"""A summary table on screen: in the user's locale, sortable, and copied as Excel pastes it."""

import csv
import io
from collections.abc import Iterable, Sequence
from math import isinf
from typing import Any

from PySide6.QtCore import (
    QAbstractTableModel,
    QCollator,
    QCoreApplication,
    QItemSelection,
    QItemSelectionModel,
    QLocale,
    QModelIndex,
    QPersistentModelIndex,
    Qt,
)
from PySide6.QtGui import QFont, QFontMetrics, QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QFrame, QHeaderView, QTableView

from mdvrp_desktop.domain.entities import Settings
from mdvrp_desktop.reports.table import Column, Kind, Row, Table, Value
from mdvrp_desktop.ui import formatting

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
TOP = QModelIndex()

_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_DISPLAY, _ALIGNMENT, _FONT, _TOOLTIP = Role.DisplayRole, Role.TextAlignmentRole, Role.FontRole, Role.ToolTipRole
_WIDEST_COLUMN = 280
_CELL_PADDING = 18


def value_text(value: Value, kind: Kind, settings: Settings) -> str:
    if value is None or isinstance(value, str):
        return " ".join((value or "").split())
    if isinf(value):
        return "" if kind == "moment" else formatting.number(value)
    match kind:
        case "money":
            return formatting.money(value)
        case "km":
            return formatting.number(value, 1, trim=False)
        case "share":
            return formatting.percent(value)
        case "moment":
            return formatting.clock(value, settings)
        case "duration":
            return formatting.duration(value)
    return formatting.number(value)


def heading(column: Column) -> str:
    title = QCoreApplication.translate("summaries", column.title)
    return f"{title} ({column.unit})" if column.unit else title


class TableModel(QAbstractTableModel):
    def __init__(self) -> None:
        super().__init__()
        self.table, self.settings = Table("", (), ()), Settings()
        self.rows: list[Row] = []
        """As shown: sorted, and with the total last."""
        self.bold = QFont()
        self.bold.setWeight(QFont.Weight.DemiBold)
        self._order: tuple[str, bool] | None = None

    def show(self, table: Table, settings: Settings) -> None:
        self.beginResetModel()
        self.table, self.settings, self.rows = table, settings, list(table.rows)
        if column := next((c for c in table.columns if self._order and c.key == self._order[0]), None):
            self._sort_rows(column)
        if total := table.total:
            self.rows.append(total)
        self.endResetModel()

    def _sort_rows(self, column: Column) -> None:
        collator = QCollator(QLocale() if QLocale() != QLocale.c() else QLocale("en"))
        collator.setNumericMode(True)
        filled = [row for row in self.rows if row[column] is not None]
        key: Any = (lambda row: row[column]) if column.numeric else lambda row: collator.sortKey(str(row[column]))
        filled.sort(key=key, reverse=bool(self._order and self._order[1]))
        self.rows = filled + [row for row in self.rows if row[column] is None]

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        known = 0 <= column < len(self.table.columns)
        self._order = (self.table.columns[column].key, order == Qt.SortOrder.DescendingOrder) if known else None
        self.show(self.table, self.settings)

    def kind(self, row: Row, column: Column) -> Kind:
        return column.kind

    def text(self, row: Row, column: Column) -> str:
        return value_text(row[column], self.kind(row, column), self.settings)

    def rowCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else len(self.table.columns)

    def data(self, index: Index, role: int = _DISPLAY) -> Any:
        if role == _DISPLAY:
            return self.text(self.rows[index.row()], self.table.columns[index.column()])
        if role == _ALIGNMENT:
            return _RIGHT if self.table.columns[index.column()].numeric else _LEFT
        if role == _FONT:
            return self.bold if self.rows[index.row()].marked else None
        if role == _TOOLTIP and not self.table.columns[index.column()].numeric:
            return formatting.tooltip(self.data(index))
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _DISPLAY) -> Any:
        if role not in (_DISPLAY, _ALIGNMENT) or orientation != Qt.Orientation.Horizontal:
            return None
        if section >= len(self.table.columns):
            return None
        column = self.table.columns[section]
        return heading(column) if role == _DISPLAY else _RIGHT if column.numeric else _LEFT

    def as_text(self, rows: Iterable[Row]) -> str:
        """Tab-separated under the headings. A name that Excel would take for a formula gets an apostrophe."""
        columns, text = self.table.columns, io.StringIO()
        lines = [[heading(column) for column in columns]]
        lines += [[self._pasteable(row, column) for column in columns] for row in rows]
        lines[0] = [_as_plain(title) for title in lines[0]]
        csv.writer(text, dialect="excel-tab", lineterminator="\n").writerows(lines)
        return text.getvalue()

    def _pasteable(self, row: Row, column: Column) -> str:
        text = self.text(row, column)
        if isinstance(row[column], str):
            return _as_plain(text)
        locale = QLocale()
        if column.kind in ("moment", "duration"):
            return text
        return text.replace(locale.groupSeparator(), "").replace(locale.negativeSign(), "-")


def _as_plain(text: str) -> str:
    return f"'{text}" if text.startswith(("=", "+", "-", "@")) else text


class TableView(QTableView):
    def __init__(self, name: str, model: TableModel | None = None, sortable: bool = True) -> None:
        super().__init__()
        self.rows_model = model or TableModel()
        self.rows_model.setParent(self)
        self.setModel(self.rows_model)
        self.setAccessibleName(name)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setAlternatingRowColors(sortable)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(1)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        header.setSectionsClickable(sortable)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorClearable(True)
        header.sortIndicatorChanged.connect(self._sort)
        self.first_column_extra = 0
        """Room for what is drawn before the first column's text."""

    def _sort(self, column: int, order: Qt.SortOrder) -> None:
        # The arrow takes room in every heading, so it is shown only while it says something.
        self.horizontalHeader().setSortIndicatorShown(column >= 0)
        self.rows_model.sort(column, order)
        self._fit_columns()

    def show_table(self, table: Table, settings: Settings) -> None:
        across, down = self.horizontalScrollBar().value(), self.verticalScrollBar().value()
        self.rows_model.show(table, settings)
        self._fit_columns()
        self.doItemsLayout()
        self.horizontalScrollBar().setValue(across)
        self.verticalScrollBar().setValue(down)

    def _fit_columns(self) -> None:
        """Measures only each column's longest cell, where Qt would ask the model about every one."""
        model, metrics = self.rows_model, QFontMetrics(self.rows_model.bold)
        sorted_by = self.horizontalHeader().sortIndicatorSection()
        for number, column in enumerate(model.table.columns):
            values = [value for row in model.rows if (value := row.cells.get(column.key)) is not None]
            texts = sorted({value for value in values if isinstance(value, str)}, key=len)[-3:]
            if numbers := [value for value in values if not isinstance(value, str)]:
                texts += [value_text(pick(numbers), column.kind, model.settings) for pick in (min, max)]
            cells = max(map(metrics.horizontalAdvance, texts), default=0) + (0 if number else self.first_column_extra)
            title = self.fontMetrics().horizontalAdvance(heading(column)) + (20 if number == sorted_by else 0)
            self.setColumnWidth(number, max(min(cells, _WIDEST_COLUMN), title) + _CELL_PADDING)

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
            across = self.horizontalScrollBar().value()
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
