"""Paints a summary's rows directly. Qt's own painting asks a Python model a dozen questions for each cell."""

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QFont, QFontMetrics, QPainter
from PySide6.QtWidgets import QTableView

from mdvrp_desktop.reports.table import Column, Row
from mdvrp_desktop.ui.plan.table_model import LEFT, RIGHT, TableModel
from mdvrp_desktop.ui.theme import theme

_PADDING = 6
_FLAGS = {False: LEFT.value, True: RIGHT.value}
_WRAP = Qt.TextFlag.TextWordWrap.value


class Cells:
    def __init__(self, model: TableModel, font: QFont, striped: bool) -> None:
        self._model, self.striped = model, striped
        bold = QFont(font)
        bold.setWeight(QFont.Weight.DemiBold)
        self._fonts = {False: font, True: bold}
        self.metrics = {marked: QFontMetrics(each) for marked, each in self._fonts.items()}
        self._line = self.metrics[False].height()

    def paint(self, view: QTableView, area: QRect, selected: set[int]) -> None:
        model, colors, first = self._model, theme.colors, view.rowAt(area.top())
        places = [
            (c, view.columnViewportPosition(at), view.columnWidth(at)) for at, c in enumerate(model.table.columns)
        ]
        seen = [(column, x, width) for column, x, width in places if x <= area.right() and x + width > area.left()]
        focused = view.currentIndex().row() if view.hasFocus() else -1
        with QPainter(view.viewport()) as painter:
            for at in range(first, len(model.rows)) if first >= 0 else ():
                row, band = model.rows[at], QRect(0, view.rowViewportPosition(at), area.right() + 1, view.rowHeight(at))
                if band.top() > area.bottom():
                    break
                stripe = colors.stripe if self.striped and at % 2 else None
                if fill := colors.selection if at in selected else model.fill(row) or stripe:
                    painter.fillRect(band, fill)
                if at == focused:
                    painter.fillRect(0, band.top(), 2, band.height(), colors.accent)
                painter.setFont(self._fonts[row.marked])
                for column, x, width in seen:
                    self._paint_cell(painter, row, column, QRect(x, band.top(), width - _PADDING, band.height()))

    def _paint_cell(self, painter: QPainter, row: Row, column: Column, rect: QRect) -> None:
        model, indent = self._model, _PADDING
        if column is model.table.columns[0] and (badge := model.badge(row)):
            size = badge.deviceIndependentSize().toSize()
            painter.drawPixmap(rect.left() + 3, rect.center().y() - size.height() // 2 + 1, badge)
            indent += size.width()
        if text := model.text(row, column):
            rect.adjust(indent, 0, 0, 0)
            lines = max(1, rect.height() // self._line)
            room = rect.width() if lines == 1 else int(0.85 * lines * rect.width())
            text = self.metrics[row.marked].elidedText(text, Qt.TextElideMode.ElideRight, room)
            painter.setPen(model.ink(row, column))
            painter.drawText(rect, _FLAGS[column.numeric] | (_WRAP if lines > 1 else 0), text)
