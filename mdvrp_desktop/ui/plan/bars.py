"""A bar chart as a list, so that it scrolls through 200 trucks and is picked from like any other list."""

from collections.abc import Callable
from typing import Any, NamedTuple

from PySide6.QtCore import QAbstractListModel, QItemSelection, QItemSelectionModel, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFont, QPainter
from PySide6.QtWidgets import QFrame, QListView, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.ui.document import Document
from mdvrp_desktop.ui.formatting import tooltip
from mdvrp_desktop.ui.plan import linking
from mdvrp_desktop.ui.plan.table_model import TOP, Index, Role
from mdvrp_desktop.ui.plan.widgets import Refresher
from mdvrp_desktop.ui.theme import MEDIUM, theme

_MIDDLE = Qt.AlignmentFlag.AlignVCenter


class Span(NamedTuple):
    start: float
    end: float
    """From 0 to 1 along the track."""
    colour: str
    thickness: float = 10.0


class Bar(NamedTuple):
    name: str
    figure: str = ""
    spans: tuple[Span, ...] | None = None
    """None makes the row a heading."""
    details: str = ""
    place: str | None = None
    trip: int | None = None
    over: bool = False
    order: str | None = None


class _Model(QAbstractListModel):
    def __init__(self, parent: QListView) -> None:
        super().__init__(parent)
        self.bars: list[Bar] = []

    def rowCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else len(self.bars)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        bar = self.bars[index.row()]
        if role == Role.ToolTipRole:
            return tooltip(bar.details or bar.name)
        return f"{bar.name} {bar.figure}" if role == Role.DisplayRole else None


class BarChart(QListView):
    def __init__(self, document: Document, name: str, bars_of: Callable[[Problem, Result], list[Bar]]) -> None:
        self._following = True
        super().__init__()
        self._document, self._bars_of, self._model = document, bars_of, _Model(self)
        self._name_width = self._figure_width = 0
        self.setModel(self._model)
        self.setItemDelegate(_Delegate(self))
        self.setAccessibleName(name)
        self.setUniformItemSizes(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setStyleSheet("QListView { border: none }")
        self.setMinimumSize(100, 30)
        self.setSelectionMode(QListView.SelectionMode.ExtendedSelection)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._following = False
        self._refresher = Refresher(self, document, self.refresh)
        document.selection.changed.connect(self._follow_selection)

    @property
    def bars(self) -> list[Bar]:
        return self._model.bars

    @property
    def row_height(self) -> int:
        return self.fontMetrics().height() + 5

    def refresh(self) -> None:
        problem, result = self._document.shown_problem, self._document.shown_result
        scrolled = self.verticalScrollBar().value()
        self._model.beginResetModel()
        self._model.bars = (
            linking.filtered(self._document, self._bars_of(problem, result)) if problem and result else []
        )
        self._model.endResetModel()
        self._name_width = self._widest([bar.name for bar in self.bars if bar.spans is not None])
        self._figure_width = self._widest([bar.figure for bar in self.bars])
        self.doItemsLayout()
        self.verticalScrollBar().setValue(scrolled)
        self._follow_selection(scroll=False)

    def _widest(self, texts: list[str]) -> int:
        return max(map(self.fontMetrics().horizontalAdvance, sorted(texts, key=len)[-5:]), default=0)

    def track(self) -> tuple[float, float]:
        """Where the bars start and end across the list."""
        width = self.viewport().width()
        right = width - self._figure_width - 2 * MEDIUM
        return min(self._name_width + 2, 0.55 * right, 220) + 2 * MEDIUM, right

    def _follow_selection(self, scroll: bool = True) -> None:
        if not self.isVisible():
            self._refresher.request()
        elif not self._following:
            rows, selection = linking.selected_among(self._document, self.bars), QItemSelection()
            for row in rows:
                selection.select(self._model.index(row), self._model.index(row))
            self._following = True
            self.selectionModel().select(selection, QItemSelectionModel.SelectionFlag.ClearAndSelect)
            self._following = False
            if rows and scroll:
                self.scrollTo(self._model.index(rows[0]))

    def selectionChanged(self, selected: QItemSelection, deselected: QItemSelection) -> None:
        super().selectionChanged(selected, deselected)
        if not self._following:
            self._following = True
            linking.select(self._document, [self.bars[index.row()] for index in self.selectedIndexes()])
            self._following = False


class _Delegate(QStyledItemDelegate):
    def __init__(self, chart: BarChart) -> None:
        super().__init__(chart)
        self._chart = chart

    def sizeHint(self, _option: QStyleOptionViewItem, _index: Index) -> QSize:
        return QSize(50, self._chart.row_height)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        chart, colors = self._chart, theme.colors
        bar, row = chart.bars[index.row()], QRectF(chart.visualRect(index))
        left, right = chart.track()
        painter.save()
        if option.state & QStyle.StateFlag.State_Selected:  # type: ignore[attr-defined]
            painter.fillRect(row, QColor(colors.selection))
        font = QFont(chart.font())
        font.setWeight(QFont.Weight.DemiBold if bar.spans is None else QFont.Weight.Normal)
        painter.setFont(font)
        painter.setPen(QColor(colors.text))
        place = QRectF(MEDIUM, row.top(), (row.width() if bar.spans is None else left) - 2 * MEDIUM, row.height())
        name = painter.fontMetrics().elidedText(
            " ".join(bar.name.split()), Qt.TextElideMode.ElideMiddle, int(place.width())
        )
        painter.drawText(place, _MIDDLE, name)
        painter.setPen(QColor(colors.bad if bar.over else colors.text))
        painter.drawText(row.adjusted(0, 0, -MEDIUM, 0), _MIDDLE | Qt.AlignmentFlag.AlignRight, bar.figure)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(Qt.PenStyle.NoPen)
        for span in bar.spans or ():
            start, end = (left + (right - left) * min(1.0, max(0.0, share)) for share in span[:2])
            if span.end > span.start:
                painter.setBrush(QColor(span.colour))
                top = row.center().y() - span.thickness / 2
                painter.drawRoundedRect(QRectF(start, top, max(2.0, end - start), span.thickness), 2, 2)
        painter.restore()
