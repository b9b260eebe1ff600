"""Menu and toolbar actions."""

from collections.abc import Callable

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QToolButton

from mdvrp_desktop.ui import icons


def make_action(parent: QObject, text: str, command: Callable[[], object], *keys: str, icon: str = "") -> QAction:
    action = QAction(text, parent)
    action.setShortcuts([QKeySequence(key) for key in keys])
    action.setShortcutVisibleInContextMenu(True)
    action.triggered.connect(lambda: command())
    if keys:
        action.setToolTip(f"{action.toolTip()} ({action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)})")
    if icon:
        action.setIcon(icons.icon(icon))
        action.setIconVisibleInMenu(False)
    return action


def tool_button(action: QAction) -> QToolButton:
    button = QToolButton()
    button.setDefaultAction(action)
    return button
