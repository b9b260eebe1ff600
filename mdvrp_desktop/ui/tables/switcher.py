"""Tabs for the tables that wrap onto further lines, so that none hides behind a scroll arrow."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import QRect, QSize, Qt, Signal
from PySide6.QtGui import QIcon, QResizeEvent
from PySide6.QtWidgets import QButtonGroup, QMenu, QSizePolicy, QToolButton, QWidget

from mdvrp_desktop.ui.formatting import tooltip
from mdvrp_desktop.ui.icons import icon
from mdvrp_desktop.ui.theme import MEDIUM, SMALL
from mdvrp_desktop.workbook.faults import Severity
from mdvrp_desktop.workbook.schema import SCHEMA

_GAP = 2


class TableSwitcher(QWidget):
    chosen = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        self.buttons: dict[str, QToolButton] = {}
        self.more = QToolButton(self, popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        self.more.setText(self.tr("More…"))
        self.more.setAccessibleName(self.tr("More tables"))
        self.more.setMenu(QMenu(self.more, toolTipsVisible=True))
        self._shown: Sequence[str] = ()
        group = QButtonGroup(self)
        for spec in SCHEMA:
            button = self.buttons[spec.name] = QToolButton(self)
            button.setText(spec.name)
            button.setCheckable(True)
            button.setIconSize(QSize(14, 14))
            button.setToolTip(tooltip(spec.help))
            button.clicked.connect(lambda _=False, name=spec.name: self.chosen.emit(name))
            group.addButton(button)
            action = self.more.menu().addAction(spec.name, button.click)
            action.setToolTip(tooltip(spec.help))

    def show_tables(self, names: Sequence[str], current: str, marks: Mapping[str, Severity]) -> None:
        self._shown = names
        for (name, button), action in zip(self.buttons.items(), self.more.menu().actions(), strict=True):
            mark = marks.get(name)
            button.setVisible(name in names)
            button.setIcon(icon(mark, "bad" if mark == "error" else "warning") if mark else QIcon())
            style = Qt.ToolButtonStyle.ToolButtonTextBesideIcon if mark else Qt.ToolButtonStyle.ToolButtonTextOnly
            button.setToolButtonStyle(style)
            action.setVisible(name not in names)
        self.buttons[current].setChecked(True)
        self.more.setVisible(len(names) < len(self.buttons))
        self._arrange()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def _arrange(self) -> None:
        left, top, height = MEDIUM, MEDIUM - _GAP, self.fontMetrics().height() + MEDIUM
        for button in (*(self.buttons[name] for name in self._shown), self.more):
            marked = 0 if button.icon().isNull() else 20
            width = self.fontMetrics().horizontalAdvance(button.text()) + 2 * MEDIUM + marked
            if left > MEDIUM and left + width > self.width() - MEDIUM:
                left, top = MEDIUM, top + height + _GAP
            button.setGeometry(QRect(left, top, width, height))
            left += width + _GAP
        self.setFixedHeight(top + height + SMALL)
