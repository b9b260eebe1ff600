"""The planner types what each load of an order holds, and the last load takes the rest."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QDoubleSpinBox,
    QHeaderView,
    QSpinBox,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from mdvrp_desktop.domain import splitting
from mdvrp_desktop.domain.entities import Quantities
from mdvrp_desktop.domain.orders import Order, size_of
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.splitting import Cut
from mdvrp_desktop.domain.wording import listed
from mdvrp_desktop.language import tr
from mdvrp_desktop.ui.formatting import goods, label, number, percent
from mdvrp_desktop.ui.plan.table_model import LEFT, RIGHT
from mdvrp_desktop.ui.plan.widgets import strip
from mdvrp_desktop.ui.theme import stack, theme

_DECIMALS, _ROWS_SHOWN, _NARROWEST, _WIDEST, _FIT_WIDTH = 3, 4, 90, 1100, 260


class SplitDialog(QDialog):
    def __init__(self, problem: Problem, order: Order, cut: Cut, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Split an order"))
        self._problem, self._order = problem, order
        self._weighed = any(problem.product_by_name[name].kg for name in order.quantities)
        self.boxes: list[dict[str, QDoubleSpinBox]] = []
        """By load, but for the last, and by product."""
        self.count = QSpinBox(minimum=2, maximum=max(len(cut), splitting.most_loads(order)))
        self.count.setKeyboardTracking(False)
        self.count.setValue(len(cut))
        self.count.setAccessibleName(tr("Number of loads"))
        self.table, self.fault = self._make_table(), label(role="bad", wrap=True)
        self.keep = QCheckBox(tr("&Pin these loads, so that Solve keeps them"))
        self.keep.setChecked(True)
        self.allow = QCheckBox(tr("This order may not be split. Set its &May split to yes in Demands"))
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.split = self.buttons.addButton(tr("Split"), QDialogButtonBox.ButtonRole.AcceptRole)
        self.split.setDefault(True)
        count = strip(label(tr("Number of loads")), self.count, label(tr("The last takes what is left."), "muted"))
        count.layout().setContentsMargins(0, 0, 0, 0)  # type: ignore[union-attr]
        title, ordered = label(problem.order_label(order.id), "heading"), label(goods(order.quantities), wrap=True)
        stack(self, title, ordered, count, self.table, self.fault, self.allow, self.keep, self.buttons)
        self.allow.setChecked(True)
        self.allow.setVisible(not problem.may_split(order))
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        self.allow.toggled.connect(self._check)
        self.count.valueChanged.connect(lambda loads: self._show(splitting.even_cut(order, loads)))
        self._show(cut)
        last = self.table.columnCount() - 1
        width = (
            sum(map(self.table.columnWidth, range(last))) + max(_FIT_WIDTH, self.table.sizeHintForColumn(last)) + 130
        )
        self.resize(min(_WIDEST, width), self.sizeHint().height())

    @property
    def cut(self) -> Cut:
        typed = [{name: box.value() for name, box in boxes.items() if box.value()} for boxes in self.boxes]
        return *typed, splitting.remainder(self._order, typed)

    def _make_table(self) -> QTableWidget:
        headings = [*self._order.quantities, *([tr("kg")] if self._weighed else []), tr("Fits")]
        table = QTableWidget(0, len(headings))
        table.setAccessibleName(tr("Loads"))
        table.setHorizontalHeaderLabels(headings)
        table.setSelectionMode(QTableWidget.SelectionMode.NoSelection)
        table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        table.setTabKeyNavigation(False)
        table.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        table.setWordWrap(False)
        table.horizontalHeader().setMinimumSectionSize(_NARROWEST)
        table.resizeColumnsToContents()
        table.horizontalHeader().setStretchLastSection(True)
        table.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        table.verticalHeader().setDefaultSectionSize(height := self.count.sizeHint().height() + 4)
        table.setSizeAdjustPolicy(QTableWidget.SizeAdjustPolicy.AdjustToContentsOnFirstShow)
        table.setMinimumHeight((_ROWS_SHOWN + 1) * height)
        return table

    def _show(self, cut: Cut) -> None:
        self.table.setRowCount(0)
        self.table.setRowCount(len(cut))
        names = [tr("Load {part} of {parts}").format(part=at + 1, parts=len(cut)) for at in range(len(cut))]
        self.table.setVerticalHeaderLabels(names)
        self.boxes = [{name: self._box(name, load) for name in self._order.quantities} for load in cut[:-1]]
        last: QWidget = self.count
        for row, boxes in enumerate(self.boxes):
            for column, (product, box) in enumerate(boxes.items()):
                box.setAccessibleName(f"{names[row]}, {product}")
                self.table.setCellWidget(row, column, box)
                self.setTabOrder(last, last := box)
        self._check()

    def _box(self, product: str, load: Quantities) -> QDoubleSpinBox:
        box = QDoubleSpinBox(decimals=0 if splitting.in_whole_units(self._order) else _DECIMALS)
        box.setMaximum(self._order.quantities[product])
        box.setValue(load.get(product, 0.0))
        box.setAlignment(RIGHT)
        box.setButtonSymbols(QDoubleSpinBox.ButtonSymbols.NoButtons)
        box.valueChanged.connect(self._check)
        return box

    def _check(self) -> None:
        cut, products, colors = self.cut, list(self._order.quantities), theme.colors
        for column, product in enumerate(products):
            units = cut[-1].get(product, 0.0)
            self._put(len(cut) - 1, column, number(units, _DECIMALS), colors.bad if units < 0 else colors.text)
        for row, load in enumerate(cut):
            sound = bool(load) and min(load.values()) > 0
            if self._weighed:
                kg = size_of(load, self._problem.product_by_name)[1]
                self._put(row, len(products), number(kg, 0) if sound else "", colors.text)
            fits = self._fits(load) if sound else ""
            text = fits or (tr("No truck holds it") if sound else "")
            self._put(row, self.table.columnCount() - 1, text, colors.text if fits else colors.bad)
        self.fault.setText(self._fault(cut))
        self.split.setEnabled(not self.fault.text())

    def _fits(self, load: Quantities) -> str:
        space, kg = size_of(load, self._problem.product_by_name)
        trucks = splitting.trucks_that_hold(self._problem, self._order, load)
        fills = {truck.id: max(space / (truck.capacity or 1), kg / (truck.max_kg or 1)) for truck in trucks}
        fullest = sorted(fills, key=lambda truck: -fills[truck])
        return listed([f"{truck} ({percent(fills[truck])})" for truck in fullest], 3)

    def _fault(self, cut: Cut) -> str:
        for product, units in cut[-1].items():
            if units < 0:
                text = tr("The loads hold {units} more of {product} than is ordered.")
                return text.format(units=number(-units, _DECIMALS), product=product)
        for part, load in enumerate(cut, start=1):
            if not load:
                text = tr("Load {part} of {parts} is empty. Give it some goods, or make fewer loads.")
                return text.format(part=part, parts=len(cut))
        return "" if self.allow.isChecked() else tr("Without May split, the order has to travel whole.")

    def _put(self, row: int, column: int, text: str, colour: str) -> None:
        item = QTableWidgetItem(text)
        item.setForeground(QColor(colour))
        item.setTextAlignment(LEFT if column == self.table.columnCount() - 1 else RIGHT)
        self.table.setItem(row, column, item)
