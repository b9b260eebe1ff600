"""Paints a summary's rows directly. Qt's own painting asks a Python model a dozen questions for each cell."""

from itertools import takewhile

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QFont, QFontMetrics, QPainter
from PySide6.QtWidgets import QTableView

from mdvrp_desktop.reports.table import Column, Row
from mdvrp_desktop.ui.plan.table_model import LEFT, RIGHT, TableModel
from mdvrp_desktop.ui.theme import theme

_PADDING = 6
_REMARK_INDENT, _MOST_REMARK_LINES = 56, 4
_FLAGS = {False: LEFT.value, True: RIGHT.value}
_WRAP = Qt.TextFlag.TextWordWrap.value

Place = tuple[Column, int, int]
"""A column that is shown, with its left edge and its width."""


class Cells:
    def __init__(self, model: TableModel, font: QFont, striped: bool) -> None:
        self._model, self.striped = model, striped
        bold = QFont(font)
        bold.setWeight(QFont.Weight.DemiBold)
        self._fonts = {False: font, True: bold}
        self.metrics = {marked: QFontMetrics(each) for marked, each in self._fonts.items()}
        self._line = self.metrics[False].height()

    def height_of(self, remark: str, room: int) -> int:
        needed = self.metrics[False].boundingRect(0, 0, room - _REMARK_INDENT - _PADDING, 0, _WRAP, remark).height()
        return min(needed, _MOST_REMARK_LINES * self.metrics[False].lineSpacing()) + 3

    def paint(self, view: QTableView, area: QRect, selected: set[int], room: int) -> None:
        model, colors, first = self._model, theme.colors, view.rowAt(area.top())
        places = self.places(view)
        seen = [each for each in places if each[1] <= area.right() and each[1] + each[2] > area.left()]
        seen += [each for each in places if each[0].key == model.spilling_key and each not in seen]
        focused, usual = (
            view.currentIndex().row() if view.hasFocus() else -1,
            view.verticalHeader().defaultSectionSize(),
        )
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
                if remark := model.remark(row):
                    painter.setFont(self._fonts[False])
                    painter.setPen(colors.bad)
                    under = QRect(_REMARK_INDENT, band.top() + usual, room - _REMARK_INDENT - _PADDING, 0)
                    under.setBottom(band.bottom() - 3)
                    painter.drawText(under, _WRAP, remark)
                    band.setHeight(usual)
                painter.setFont(self._fonts[row.marked])
                for place in seen:
                    width = self.reach(row, place, places) - _PADDING
                    self._paint_cell(painter, row, place[0], QRect(place[1], band.top(), width, band.height()))

    def places(self, view: QTableView) -> list[Place]:
        columns = [(at, each) for at, each in enumerate(self._model.table.columns) if not view.isColumnHidden(at)]
        return [(column, view.columnViewportPosition(at), view.columnWidth(at)) for at, column in columns]

    def reach(self, row: Row, place: Place, places: list[Place]) -> int:
        """The width that a cell's text may take."""
        column, _, width = place
        if column.key == self._model.spilling_key:
            empty = takewhile(lambda each: not self._model.text(row, each[0]), places[places.index(place) + 1 :])
            width += sum(each[2] for each in empty)
        return width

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
