"""A toolbar that gives up its buttons' names before it gives up the Solve button."""

from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtGui import QAction, QResizeEvent
from PySide6.QtWidgets import QToolBar, QToolButton

from mdvrp_desktop.language import tr

_Style = Qt.ToolButtonStyle


class ToolBar(QToolBar):
    def __init__(self) -> None:
        super().__init__(tr("Toolbar"), movable=False, iconSize=QSize(20, 20))
        self._named: list[QToolButton] = []

    def name(self, action: QAction, text: str, first: bool = False) -> None:
        """The buttons that are named last are the first to lose their names."""
        action.setIconText(text)
        button = self.widgetForAction(action)
        assert isinstance(button, QToolButton)
        self._named.insert(0 if first else len(self._named), button)
        action.visibleChanged.connect(self._fit)
        self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()
        super().resizeEvent(event)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() in (QEvent.Type.StyleChange, QEvent.Type.FontChange):
            self._fit()

    def _fit(self) -> None:
        for button in self._named:
            button.setToolButtonStyle(_Style.ToolButtonTextBesideIcon)
        for button in reversed(self._named):
            if self._needed() > self.width():
                button.setToolButtonStyle(_Style.ToolButtonIconOnly)

    def _needed(self) -> int:
        layout = self.layout()
        assert layout is not None
        shown = (self.widgetForAction(action) for action in self.actions() if action.isVisible())
        margins = layout.contentsMargins()
        return sum(each.sizeHint().width() + layout.spacing() for each in shown) + margins.left() + margins.right()
