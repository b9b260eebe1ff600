"""What the menus of orders and routes are made of. Each choice shows what it would cost before it is made."""

from collections.abc import Callable, Iterable
from functools import partial
from time import perf_counter

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QWidgetAction

from mdvrp_desktop.language import tr
from mdvrp_desktop.ui.formatting import label, menu_text, tooltip
from mdvrp_desktop.ui.icons import icon
from mdvrp_desktop.ui.plan.changes import Change, effect_of
from mdvrp_desktop.ui.plan.plan_editing import PlanEditor
from mdvrp_desktop.ui.theme import MEDIUM, SMALL, theme

_WIDEST_REMARK = 420
_PRICING_SECONDS = 0.04

Choice = tuple[str, Callable[[], Change] | None]
"""A text, and the change that it makes. None marks what the plan has now."""


class ChoiceMenu(QMenu):
    """Lists its choices when it opens, and prices them a few at a time so that a large plan keeps the menu lively."""

    def __init__(self, title: str, parent: QMenu, editor: PlanEditor, choices: Callable[[], Iterable[Choice]]) -> None:
        super().__init__(title, parent)
        self._editor, self._changes, self._choices = editor, editor.changes, choices
        self._unpriced: list[tuple[QAction, Callable[[], Change]]] = []
        self._timer = QTimer(self, singleShot=True, interval=0)
        self._timer.timeout.connect(self._price)
        self.setToolTipsVisible(True)
        self.aboutToShow.connect(self._fill)
        self.aboutToHide.connect(self._timer.stop)
        parent.addMenu(self)

    def _fill(self) -> None:
        for text, change in self._choices() if self.isEmpty() else ():
            action = self.addAction(menu_text(text))
            if change is None:
                action.setIcon(icon("ok", "accent"))
            else:
                action.triggered.connect(partial(self._choose, change))
                self._unpriced.append((action, change))
        if self.isEmpty():
            self.addAction(tr("None")).setEnabled(False)
        self._price()

    def _choose(self, change: Callable[[], Change]) -> None:
        self._editor.apply(change())

    def _price(self) -> None:
        until = perf_counter() + _PRICING_SECONDS
        while self._changes and self._unpriced and perf_counter() < until:
            action, change = self._unpriced.pop(0)
            effect = effect_of(self._changes.problem, self._changes.result, change().plan)
            action.setText(f"{action.text()}\t{menu_text(effect.difference)}")
            action.setToolTip(tooltip("\n".join(effect.broken) or tr("Breaks no limit")))
            if effect.broken:
                action.setIcon(icon("warning", "bad"))
        if self._unpriced:
            self._timer.start()


def add_action(menu: QMenu, text: str, slot: Callable[[], object] | None, key: str = "") -> QAction:
    """Without a slot the action is disabled. The key is only shown: the lists handle it."""
    keys = QKeySequence(key).toString(QKeySequence.SequenceFormat.NativeText)
    action = menu.addAction(f"{text}\t{keys}" if key else text)
    action.setEnabled(slot is not None)
    if slot is not None:
        action.triggered.connect(lambda: slot())
    return action


def add_title(menu: QMenu, text: str) -> None:
    if not menu.isEmpty():
        menu.addSeparator()
    add_remark(menu, text)


def add_remark(menu: QMenu, text: str) -> None:
    """Readable, where a disabled action would be faint."""
    line = label(menu.fontMetrics().elidedText(" ".join(text.split()), Qt.TextElideMode.ElideRight, _WIDEST_REMARK))
    line.setContentsMargins(MEDIUM, SMALL, MEDIUM, SMALL)
    line.setStyleSheet(f"color: {theme.colors.muted}")
    action = QWidgetAction(menu)
    action.setText(menu_text(text))
    action.setDefaultWidget(line)
    action.setEnabled(False)
    menu.addAction(action)


def add_lazy_menu(menu: QMenu, title: str, fill: Callable[[QMenu], None]) -> None:
    """Filled when it opens, since a place may have many orders."""
    submenu = menu.addMenu(menu_text(title))
    submenu.aboutToShow.connect(lambda: fill(submenu) if submenu.isEmpty() else None)
