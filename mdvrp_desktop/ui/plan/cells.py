"""Paints a summary's cells directly. Qt's own delegate asks a Python model seven questions for each."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QFont, QFontMetrics, QPainter
from PySide6.QtWidgets import QStyledItemDelegate, QStyleOptionViewItem, QTableView

from mdvrp_desktop.ui.plan.table_model import LEFT, RIGHT, Index, TableModel
from mdvrp_desktop.ui.theme import theme

_PADDING = 6
_FLAGS = {False: LEFT.value, True: RIGHT.value}
_WRAP = Qt.TextFlag.TextWordWrap.value


class Cells(QStyledItemDelegate):
    def __init__(self, view: QTableView, model: TableModel, striped: bool) -> None:
        super().__init__(view)
        self._view, self._model, self.striped = view, model, striped
        bold = QFont(view.font())
        bold.setWeight(QFont.Weight.DemiBold)
        self._fonts = {False: view.font(), True: bold}
        self.metrics = {marked: QFontMetrics(font) for marked, font in self._fonts.items()}
        self._line = self.metrics[False].height()

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        model, at, across = self._model, index.row(), index.column()
        row, column = model.rows[at], model.table.columns[across]
        rect = option.rect  # type: ignore[attr-defined]
        if self._view.selectionModel().isSelected(index):
            painter.fillRect(rect, theme.colors.selection)
        elif fill := model.fill(row) or (self.striped and at % 2 and theme.colors.stripe):
            painter.fillRect(rect, fill)
        indent = _PADDING
        if across == 0 and (badge := model.badge(row)):
            size = badge.deviceIndependentSize().toSize()
            painter.drawPixmap(rect.left() + 3, rect.center().y() - size.height() // 2 + 1, badge)
            indent += size.width()
        if text := model.text(row, column):
            rect = rect.adjusted(indent, 0, -_PADDING, 0)
            lines = max(1, rect.height() // self._line)
            room = rect.width() if lines == 1 else int(0.85 * lines * rect.width())
            text = self.metrics[row.marked].elidedText(text, Qt.TextElideMode.ElideRight, room)
            painter.setFont(self._fonts[row.marked])
            painter.setPen(model.ink(row, column))
            painter.drawText(rect, _FLAGS[column.numeric] | (_WRAP if lines > 1 else 0), text)
