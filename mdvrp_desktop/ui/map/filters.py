"""The two lists that narrow the map and the plan's tables to a depot or a truck."""

from PySide6.QtWidgets import QComboBox, QHBoxLayout, QWidget

from mdvrp_desktop.language import tr
from mdvrp_desktop.ui.document import Document
from mdvrp_desktop.ui.theme import SMALL


class Filters(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.depots = compact_box(tr("Show only one depot"))
        self.trucks = compact_box(tr("Show only one truck"))
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(SMALL)
        layout.addWidget(self.depots)
        layout.addWidget(self.trucks)
        self.depots.activated.connect(self._choose_depot)
        self.trucks.activated.connect(self._choose_truck)

    def refresh(self) -> None:
        problem, result, only = (
            self._document.shown_problem,
            self._document.shown_result,
            self._document.selection.filter,
        )
        depots = [(depot.label, depot.id) for depot in problem.depots] if problem and result else []
        trucks, shown = [], None
        for truck in result.evaluation.trucks if result else ():
            if any(only.depot in (None, report.trip.depot) for report in truck.trips):
                trucks.append((truck.name, truck.trips[0].index))
            if any(report.index == only.trip for report in truck.trips):
                shown = truck.trips[0].index
        _fill(self.depots, [(tr("All depots"), None), *depots], only.depot)
        _fill(self.trucks, [(tr("All trucks"), None), *trucks], shown)

    def _choose_depot(self) -> None:
        self._document.selection.set_filter(self.depots.currentData(), None)

    def _choose_truck(self) -> None:
        self._document.selection.set_filter(self._document.selection.filter.depot, self.trucks.currentData())


def compact_box(name: str) -> QComboBox:
    box = QComboBox(maxVisibleItems=20, minimumContentsLength=11)
    box.setToolTip(name)
    box.setAccessibleName(name)
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    box.setMinimumWidth(70)
    box.view().setMinimumWidth(200)
    return box


def _fill(box: QComboBox, items: list[tuple[str, object]], current: object) -> None:
    if items != [(box.itemText(row), box.itemData(row)) for row in range(box.count())]:
        box.clear()
        for text, value in items:
            box.addItem(text, value)
    box.setCurrentIndex(next((row for row, (_, value) in enumerate(items) if value == current), 0))
    box.setEnabled(len(items) > 1)
