"""The comparison's two tables, which fit the width that they are given and never scroll sideways."""

from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QResizeEvent

from mdvrp_desktop.reports.table import Column, Kind, Row
from mdvrp_desktop.ui import formatting
from mdvrp_desktop.ui.plan.table_model import TableModel
from mdvrp_desktop.ui.plan.tables import TableView
from mdvrp_desktop.ui.theme import theme

_WIDEST = 240
_LINES = 5
"""For a scenario's name, and for its status."""
_PADDING = 16


class ComparisonModel(TableModel):
    """Here the kind of a figure goes by its row."""

    def kind(self, row: Row, column: Column) -> Kind:
        kind: Any = row.cells["kind"]
        return kind if column.numeric else "text"

    def text(self, row: Row, column: Column) -> str:
        value = row[column]
        if row.cells["key"] == "difference" and isinstance(value, float):
            return formatting.money(value, signed=True)
        return super().text(row, column)

    def ink(self, row: Row, column: Column) -> str:
        value = row[column]
        if row.cells["key"] in ("difference", "unserved") and isinstance(value, int | float) and round(value, 2):
            return theme.colors.good if value < 0 else theme.colors.bad
        return theme.colors.text

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if orientation != Qt.Orientation.Horizontal or section >= len(self.table.columns):
            return None
        name = self.table.columns[section].heading
        if role == Qt.ItemDataRole.TextAlignmentRole:
            return (Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignTop).value | Qt.TextFlag.TextWordWrap.value
        return {Qt.ItemDataRole.DisplayRole: name, Qt.ItemDataRole.ToolTipRole: formatting.tooltip(name)}.get(
            Qt.ItemDataRole(role)
        )


class ComparisonView(TableView):
    resized = Signal()

    def __init__(self, name: str) -> None:
        super().__init__(name, ComparisonModel(), sortable=False)
        self.cells.striped = True

    @property
    def most_columns(self) -> int:
        """Of figures, each with room for tens of millions."""
        narrowest = self.cells.metrics[True].horizontalAdvance(formatting.money(88_888_888.0)) + _PADDING
        return max(2, (self.room - sum(super().widths(False)[:1])) // narrowest)

    def widths(self, two_lines: bool) -> list[int]:
        names, scenarios = super().widths(False)[:1], self.rows_model.columnCount() - 1
        return names + [min((self.room - sum(names)) // max(1, scenarios), _WIDEST)] * scenarios

    def fit_columns(self) -> None:
        super().fit_columns()
        model = self.rows_model
        if model.rows:
            columns = model.table.columns[1:]
            self.horizontalHeader().setFixedHeight(self._height_for([column.heading for column in columns]))
            self.setRowHeight(0, self._height_for([model.text(model.rows[0], column) for column in columns]))

    def _height_for(self, texts: list[str]) -> int:
        metrics, width = self.fontMetrics(), int(0.9 * (self.columnWidth(1) - _PADDING))
        heights = (metrics.boundingRect(0, 0, width, 0, Qt.TextFlag.TextWordWrap, text).height() for text in texts)
        return min(max(heights, default=0), _LINES * metrics.lineSpacing()) + 8

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self.resized.emit()


class ChangedOrdersView(TableView):
    def fit_columns(self) -> None:
        """Rows have two lines where the columns had to give way."""
        super().fit_columns()
        lines = 1 + (sum(super().widths(True)) > self.room)
        self.verticalHeader().setDefaultSectionSize(lines * self.fontMetrics().height() + 6)

    def widths(self, two_lines: bool) -> list[int]:
        """The widest columns give way. A cell that is cut short has its whole text as its tooltip."""
        widths = super().widths(two_lines)
        most = max(widths, default=0)
        while most > 40 and sum(min(w, most) for w in widths) > self.room:
            most -= 2
        return [min(width, most) for width in widths]
