"""A summary table for the screen: in the user's locale, sortable, and copied as Excel pastes it."""

import csv
import io
from collections.abc import Iterable, Sequence
from math import isinf
from typing import Any

from PySide6.QtCore import (
    QAbstractTableModel,
    QLocale,
    QModelIndex,
    QPersistentModelIndex,
    Qt,
)
from PySide6.QtGui import QPixmap

from mdvrp_desktop.domain.entities import Settings
from mdvrp_desktop.domain.wording import date_text
from mdvrp_desktop.names import sort_key
from mdvrp_desktop.reports.table import Column, Kind, Row, Table, Value, cell_text, clock_time
from mdvrp_desktop.ui import formatting
from mdvrp_desktop.ui.theme import theme

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
TOP = QModelIndex()

LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_DISPLAY, _ALIGNMENT, _TOOLTIP = Role.DisplayRole, Role.TextAlignmentRole, Role.ToolTipRole
_HOURS_IN_SIX_DAYS = 144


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
            # Within the plan's first week the weekday says which day it is.
            when = clock_time(value, settings) if 0 <= value < _HOURS_IN_SIX_DAYS else None
            return date_text(when, "%a %H:%M") if when else formatting.clock(value, settings)
        case "duration":
            return formatting.duration(value)
        case "day":
            return cell_text(value, kind, settings)
    return formatting.number(value)


def on_two_lines(text: str) -> str:
    """Broken at the space nearest the middle."""
    spaces = [at for at, letter in enumerate(text) if letter == " "]
    at = min(spaces, key=lambda space: abs(space - len(text) / 2), default=None)
    return text if at is None else f"{text[:at]}\n{text[at + 1 :]}"


class TableModel(QAbstractTableModel):
    remarks_key = ""
    """Of a column of sentences, which are shown under their rows and not beside them."""
    spilling_key = ""
    """Of a column whose text runs on over empty cells, as in a spreadsheet."""
    stand_in_key = ""
    """Of a column that only stands in for others where room is short."""

    def __init__(self) -> None:
        super().__init__()
        self.table, self.settings = Table("", (), ()), Settings()
        self.rows: list[Row] = []
        """As shown: sorted, and with the total last."""
        self.two_line_headings = False
        self._order: tuple[str, bool] | None = None

    def show(self, table: Table, settings: Settings) -> None:
        """The same columns keep their widths, which a reset would have the view lay out and paint twice."""
        by = next((column for column in table.columns if self._order and column.key == self._order[0]), None)
        rows = [*(self._sorted(table.rows, by) if by else table.rows), *filter(None, [table.total])]
        if table.columns != self.table.columns or not rows or not self.rows:
            self.beginResetModel()
            self.table, self.settings, self.rows = table, settings, rows
            self.endResetModel()
            return
        before, after = len(self.rows), len(rows)
        if after > before:
            self.beginInsertRows(TOP, before, after - 1)
        elif after < before:
            self.beginRemoveRows(TOP, after, before - 1)
        self.table, self.settings, self.rows = table, settings, rows
        if after > before:
            self.endInsertRows()
        elif after < before:
            self.endRemoveRows()
        self.dataChanged.emit(self.index(0, 0), self.index(after - 1, len(table.columns) - 1))

    def _sorted(self, rows: Sequence[Row], column: Column) -> list[Row]:
        filled = [row for row in rows if row[column] is not None]
        key: Any = (lambda row: row[column]) if column.numeric else lambda row: sort_key(str(row[column]))
        filled.sort(key=key, reverse=bool(self._order and self._order[1]))
        return filled + [row for row in rows if row[column] is None]

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        known = 0 <= column < len(self.table.columns)
        self._order = (self.table.columns[column].key, order == Qt.SortOrder.DescendingOrder) if known else None
        self.show(self.table, self.settings)

    @property
    def sorted_by(self) -> str | None:
        return self._order[0] if self._order else None

    def remark(self, row: Row) -> str:
        return ""

    def kind(self, row: Row, column: Column) -> Kind:
        return column.kind

    def text(self, row: Row, column: Column) -> str:
        return value_text(row[column], self.kind(row, column), self.settings)

    def fill(self, row: Row) -> str | None:
        """The row's own background."""
        return None

    def ink(self, row: Row, column: Column) -> str:
        return theme.colors.text

    def badge(self, row: Row) -> QPixmap | None:
        """Drawn before the first column's text."""
        return None

    def rowCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else len(self.table.columns)

    def data(self, index: Index, role: int = _DISPLAY) -> Any:
        if role == _DISPLAY:
            return self.text(self.rows[index.row()], self.table.columns[index.column()])
        if role == _TOOLTIP and self.kind(self.rows[index.row()], self.table.columns[index.column()]) == "text":
            return formatting.tooltip(self.data(index))
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _DISPLAY) -> Any:
        if role not in (_DISPLAY, _ALIGNMENT) or orientation != Qt.Orientation.Horizontal:
            return None
        if section >= len(self.table.columns):
            return None
        column = self.table.columns[section]
        if role == _DISPLAY:
            return on_two_lines(column.heading) if self.two_line_headings else column.heading
        return RIGHT if column.numeric else LEFT

    def as_text(self, rows: Iterable[Row]) -> str:
        """Tab-separated under the headings."""
        columns, text = self.table.without([self.stand_in_key]).columns, io.StringIO()
        lines = [[column.heading for column in columns]]
        lines += [[self._pasteable(row, column) for column in columns] for row in rows]
        lines[0] = [formatting.for_spreadsheet(title) for title in lines[0]]
        csv.writer(text, dialect="excel-tab", lineterminator="\n").writerows(lines)
        return text.getvalue()

    def _pasteable(self, row: Row, column: Column) -> str:
        text = self.text(row, column)
        if isinstance(row[column], str):
            return formatting.for_spreadsheet(text)
        if column.kind in ("moment", "duration", "day"):
            return text
        shown, pasted = QLocale(), formatting.spreadsheet_locale()
        text = text.replace(shown.groupSeparator(), "").replace(shown.negativeSign(), "-")
        return text.replace(shown.decimalPoint(), pasted.decimalPoint())
