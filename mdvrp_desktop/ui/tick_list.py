"""A list of names with a box to tick before each."""

from collections.abc import Iterable, Mapping

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from mdvrp_desktop.ui.formatting import tooltip

_NAME = Qt.ItemDataRole.UserRole


class TickList(QListWidget):
    """A click anywhere on a row ticks it, and typing finds a name."""

    def __init__(self) -> None:
        super().__init__()
        self.setUniformItemSizes(True)
        # A row as high as its text would cut the top and the bottom off its box.
        self.setStyleSheet("QListView::item { min-height: 20px }")
        self._was = Qt.CheckState.Unchecked
        self.itemPressed.connect(self._note_state)
        self.itemClicked.connect(self._toggle)

    def offer(self, names: Mapping[str, str], ticked: Iterable[str] = ()) -> None:
        ticked = set(ticked)
        self.clear()
        for name, text in names.items():
            item = QListWidgetItem(text)
            item.setToolTip(tooltip(text))
            item.setData(_NAME, name)
            item.setCheckState(Qt.CheckState.Checked if name in ticked else Qt.CheckState.Unchecked)
            self.addItem(item)
        self.setCurrentRow(next((row for row, name in enumerate(names) if name in ticked), -1))

    def ticked(self) -> list[str]:
        items = map(self.item, range(self.count()))
        return [item.data(_NAME) for item in items if item.checkState() == Qt.CheckState.Checked]

    def _note_state(self, item: QListWidgetItem) -> None:
        self._was = item.checkState()

    def _toggle(self, item: QListWidgetItem) -> None:
        item.setCheckState(Qt.CheckState.Checked if self._was == Qt.CheckState.Unchecked else Qt.CheckState.Unchecked)
