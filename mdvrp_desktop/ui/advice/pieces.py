"""The pieces of advice under their headings. Sentences wrap, so the list never scrolls sideways."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QResizeEvent
from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem

from mdvrp_desktop.advice.report import Advice, Piece
from mdvrp_desktop.language import tr
from mdvrp_desktop.ui.formatting import for_spreadsheet
from mdvrp_desktop.ui.theme import MEDIUM, theme


class PieceList(QTableWidget):
    def __init__(self) -> None:
        super().__init__(0, 2)
        self._pieces: dict[int, Piece] = {}
        self._advice: Advice | None = None
        self.setAccessibleName(tr("Advice"))
        self.setSelectionBehavior(QTableWidget.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollMode(QTableWidget.ScrollMode.ScrollPerPixel)
        self.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.setShowGrid(False)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        self.horizontalHeader().hide()
        self.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        theme.changed.connect(self._fill)

    @property
    def piece(self) -> Piece | None:
        return self._pieces.get(self.currentRow())

    def show_advice(self, advice: Advice | None) -> None:
        self._advice = advice
        self._fill()

    def as_text(self) -> str:
        """For a spreadsheet or a mail."""
        rows = ([self.item(row, column) for column in (0, 1)] for row in range(self.rowCount()))
        return "".join("\t".join(for_spreadsheet(item.text()) for item in row if item) + "\n" for row in rows)

    def _fill(self) -> None:
        advice, self._pieces, colors = self._advice, {}, theme.colors
        self.setRowCount(0)
        for heading, pieces in advice.groups() if advice else ():
            assert advice is not None
            self._add_row(_item(heading, colors.muted, bold=True, chosen=False), _item("", colors.muted, chosen=False))
            for piece in pieces:
                self._pieces[self.rowCount()] = piece
                effect = _item(advice.effect(piece), colors.good if piece.saving > 0 else colors.text, bold=True)
                effect.setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
                self._add_row(_item(" ".join(piece.sentence.split()), colors.text), effect)
        self.setColumnWidth(1, self.sizeHintForColumn(1) + 3 * MEDIUM)
        self._fit_rows()
        self.setCurrentCell(min(self._pieces, default=-1), 0)

    def _add_row(self, *items: QTableWidgetItem) -> None:
        self.insertRow(row := self.rowCount())
        for column, item in enumerate(items):
            self.setItem(row, column, item)

    def _fit_rows(self) -> None:
        for row in range(self.rowCount()):
            self.setRowHeight(row, self.sizeHintForRow(row) + MEDIUM)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_rows()


def _item(text: str, ink: str, bold: bool = False, chosen: bool = True) -> QTableWidgetItem:
    item = QTableWidgetItem(text)
    item.setFlags(Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable if chosen else Qt.ItemFlag.NoItemFlags)
    item.setForeground(QColor(ink))
    font = item.font()
    font.setBold(bold)
    item.setFont(font)
    return item
