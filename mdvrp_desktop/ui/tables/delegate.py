"""Paints and edits cells. It paints by hand, because the style would ask Python seven questions about each cell."""

from collections.abc import Sequence
from functools import cache
from typing import Any

from PySide6.QtCore import QAbstractItemModel, QEvent, QObject, QPoint, QRect, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetrics, QKeyEvent, QPainter, QPen, QPolygon, QStandardItem, QStandardItemModel
from PySide6.QtWidgets import QApplication, QCompleter, QLineEdit, QStyle, QStyledItemDelegate, QWidget

from mdvrp_desktop.names import plain
from mdvrp_desktop.ui.icons import icon
from mdvrp_desktop.ui.tables.model import Index, Look, TableModel
from mdvrp_desktop.ui.theme import theme

_Option = Any
"""A style option, whose fields the type stubs lack."""

PADDING = 6
ARROW_WIDTH = 20
_SELECTED = QStyle.StateFlag.State_Selected
_color = cache(QColor)
_ENTER = (Qt.Key.Key_Return, Qt.Key.Key_Enter)
_ELIDE = Qt.TextElideMode.ElideRight
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextSingleLine
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextSingleLine


def tick_box(cell: QRect) -> QRect:
    return QRect(cell.center().x() - 7, cell.center().y() - 7, 15, 15)


def arrow_box(cell: QRect) -> QRect:
    return cell.adjusted(cell.width() - ARROW_WIDTH, 0, 0, 0)


class Completer(QCompleter):
    """Matches whatever the case and accents. Qt's own matching takes neither İ for i nor I for ı."""

    def __init__(self, choices: Sequence[str], editor: QLineEdit) -> None:
        super().__init__(editor)
        model = QStandardItemModel(self)
        for choice in choices:
            model.appendRow(item := QStandardItem(choice))
            item.setData(plain(choice), Qt.ItemDataRole.UserRole)
        self.setModel(model)
        self.setCompletionRole(Qt.ItemDataRole.UserRole)

    def splitPath(self, path: str) -> list[str]:
        return [plain(path)]

    def pathFromIndex(self, index: Index) -> str:
        return str(index.data())


class ListCompleter(Completer):
    """For a list such as FOB/CIF: completes what follows the last slash, and keeps what comes before."""

    def __init__(self, choices: Sequence[str], editor: QLineEdit) -> None:
        self._editor, self._kept = editor, list[str]()
        super().__init__(choices, editor)

    def splitPath(self, path: str) -> list[str]:
        """With nothing typed the whole list is open, and a choice is added to what the cell holds."""
        *kept, typed = path.split("/") if path else [*self._editor.text().split("/"), ""]
        self._kept = [name.strip() for name in kept if name.strip()]
        return super().splitPath(typed)

    def pathFromIndex(self, index: Index) -> str:
        return "/".join(dict.fromkeys([*self._kept, index.data()]))


class CellEditor(QLineEdit):
    """As in a spreadsheet, the arrow keys leave a cell that was entered by typing over it."""

    def __init__(self, parent: QWidget, choices: Sequence[str], is_list: bool = False) -> None:
        super().__init__(parent)
        self.typed_over = False
        if choices:
            completer = (ListCompleter if is_list else Completer)(choices, self)
            completer.setMaxVisibleItems(12)
            self.setCompleter(completer)

    def show_choices(self) -> None:
        if completer := self.completer():
            completer.setCompletionPrefix("")
            completer.complete()

    def event(self, event: QEvent) -> bool:
        """An open list hands keys over past the delegate, which must see those that end the editing."""
        is_press = isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress
        popup = self.completer().popup() if is_press and self.completer() else None
        if popup and popup.isVisible() and isinstance(event, QKeyEvent) and event.key() in (*_ENTER, Qt.Key.Key_Tab):
            popup.hide()
            QApplication.sendEvent(self, event)
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self.typed_over and event.key() in (Qt.Key.Key_Left, Qt.Key.Key_Right) and not event.modifiers():
            event.ignore()
        else:
            super().keyPressEvent(event)


class CellDelegate(QStyledItemDelegate):
    def __init__(self, model: TableModel, parent: QWidget) -> None:
        super().__init__(parent)
        self._model, self._view = model, parent
        self._metrics = parent.fontMetrics()
        self.current = (-1, -1)

    def paint(self, painter: QPainter, option: _Option, index: Index) -> None:
        row, column, colors = index.row(), index.column(), theme.colors
        look, cell = self._model.look(row, column), option.rect
        current = (row, column) == self.current
        if _SELECTED in option.state and not (current and look.mark):
            painter.fillRect(cell, _color(colors.selection))
        elif look.mark:
            painter.fillRect(cell, _color(colors.bad_fill if look.mark == "error" else colors.warning_fill))
        has_arrow = current and self._model.has_choices(row, column)
        if look.tick is not None:
            _paint_tick(painter, tick_box(cell), look.tick)
        elif look.text:
            _paint_text(
                painter, self._metrics, cell.adjusted(PADDING, 0, -ARROW_WIDTH if has_arrow else -PADDING, 0), look
            )
        if look.mark:
            _paint_corner(painter, cell, _color(colors.bad if look.mark == "error" else colors.warning))
        if has_arrow:
            icon("down", "muted").paint(painter, arrow_box(cell).adjusted(2, 0, -4, 0))
        if current:
            pen = QPen(_color(colors.accent if self._view.hasFocus() else colors.outline), 2)
            pen.setJoinStyle(Qt.PenJoinStyle.MiterJoin)
            painter.setPen(pen)
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRect(QRectF(cell).adjusted(1, 1, -1, -1))

    def createEditor(self, parent: QWidget, option: _Option, index: Index) -> QWidget:
        model, column = self._model, self._model.columns[index.column()]
        choices = model.days(column) if model.offers_days(index.column()) else model.sheet.choices(index.row(), column)
        editor = CellEditor(parent, choices, is_list=model.sheet.column(column).lists is not None)
        editor.setAccessibleName(self._model.heading(index.column()))
        if completer := editor.completer():
            completer.activated.connect(lambda _: self._finish(editor, QStyledItemDelegate.EndEditHint.NoHint))
        return editor

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        assert isinstance(editor, CellEditor)
        model.setData(index, editor.text())

    def updateEditorGeometry(self, editor: QWidget, option: _Option, index: Index) -> None:
        editor.setGeometry(option.rect)

    def eventFilter(self, editor: QObject, event: QEvent) -> bool:
        """Enter commits at once and asks the view to move down. Qt would commit later, and stay."""
        is_enter = isinstance(event, QKeyEvent) and event.key() in _ENTER
        if is_enter and event.type() == QEvent.Type.KeyPress:
            self._finish(editor, QStyledItemDelegate.EndEditHint.SubmitModelCache)
            return True
        return super().eventFilter(editor, event)

    def _finish(self, editor: QObject, hint: QStyledItemDelegate.EndEditHint) -> None:
        self.commitData.emit(editor)
        self.closeEditor.emit(editor, hint)


def _paint_text(painter: QPainter, metrics: QFontMetrics, room: QRect, look: Look) -> None:
    painter.setPen(_color(theme.colors.muted if look.faint else theme.colors.text))
    text = metrics.elidedText(look.text, _ELIDE, room.width())
    painter.drawText(room, _RIGHT if look.numeric else _LEFT, text)
    if look.aside:
        rest = room.adjusted(metrics.horizontalAdvance(text) + PADDING, 0, 0, 0)
        painter.setPen(_color(theme.colors.muted))
        painter.drawText(rest, _LEFT, metrics.elidedText(look.aside, _ELIDE, rest.width()))


def _paint_tick(painter: QPainter, box: QRect, ticked: bool) -> None:
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(_color(theme.colors.accent if ticked else theme.colors.outline))
    painter.setBrush(_color(theme.colors.accent if ticked else theme.colors.surface))
    painter.drawRoundedRect(QRectF(box).adjusted(0.5, 0.5, -0.5, -0.5), 3, 3)
    if ticked:
        painter.setPen(QPen(_color(theme.colors.on_accent), 1.8))
        painter.drawPolyline([box.topLeft() + QPoint(x, y) for x, y in ((4, 8), (6, 10), (11, 5))])
    painter.restore()


def _paint_corner(painter: QPainter, cell: QRect, color: QColor) -> None:
    """A shape as well as a colour, for those who cannot tell red."""
    corner = cell.topRight() + QPoint(1, 0)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(color)
    painter.drawPolygon(QPolygon([corner, corner - QPoint(9, 0), corner + QPoint(0, 9)]))
