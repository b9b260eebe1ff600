"""What the menus of orders and routes are made of. Each choice shows what it would cost before it is made."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import chain, islice
from time import perf_counter

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QWidgetAction

from mdvrp_desktop.language import tr
from mdvrp_desktop.ui.formatting import label, menu_text, tooltip
from mdvrp_desktop.ui.icons import icon
from mdvrp_desktop.ui.plan.changes import Change, Effect
from mdvrp_desktop.ui.plan.plan_editing import PlanEditor
from mdvrp_desktop.ui.plan.worker import Worker, effect_after
from mdvrp_desktop.ui.theme import MEDIUM, SMALL, theme

_WIDEST_REMARK = 420
_PRICING_SECONDS = 0.04
_MOST_OTHERS = 20

Choice = tuple[str, Callable[[], Change] | None]
"""A text, and the change that it makes. None marks what the plan has now."""


class ChoiceMenu(QMenu):
    """Lists its choices when it opens, and prices them a few at a time so that a large plan keeps the menu lively.

    In a large week both happen on another thread, so `choices` must not touch a widget.
    """

    def __init__(
        self,
        title: str,
        parent: QMenu,
        editor: PlanEditor,
        choices: Callable[[], Iterable[Choice]],
        most: int | None = None,
    ) -> None:
        """Choices beyond the `most` go into a submenu, and are not asked for until that opens."""
        super().__init__(title, parent)
        self._editor, self._changes, self._choices, self._most = editor, editor.changes, choices, most
        self._unpriced: list[tuple[QAction, Callable[[], Change]]] = []
        self._timer, self._worker = QTimer(self, singleShot=True, interval=0), Worker(self)
        self._timer.timeout.connect(self._price)
        self.setToolTipsVisible(True)
        self.aboutToShow.connect(self._fill)
        self.aboutToHide.connect(self._timer.stop)
        parent.addMenu(self)

    def _fill(self) -> None:
        if not self.isEmpty():
            self._price()
        elif self._changes:
            self.addAction(tr("Working it out…")).setEnabled(False)
            self._worker.ask(self._changes.problem, partial(_first, self._choices, self._most), self._list)

    def _list(self, found: tuple[list[Choice], Iterator[Choice] | None]) -> None:
        choices, others = found
        self.clear()
        for text, change in choices:
            action = self.addAction(menu_text(text))
            if change is None:
                action.setIcon(icon("ok", "accent"))
            else:
                action.triggered.connect(partial(self._editor.make, change))
                self._unpriced.append((action, change))
        if others is not None:
            ChoiceMenu(tr("&Others"), self, self._editor, lambda: others, _MOST_OTHERS)
        if self.isEmpty():
            self.addAction(tr("None")).setEnabled(False)
        self._stay_on_screen()
        self._price()

    def _price(self) -> None:
        until, changes = perf_counter() + _PRICING_SECONDS, self._changes
        while changes and self._unpriced and not self._worker.busy and perf_counter() < until:
            action, change = self._unpriced.pop(0)
            self._worker.ask(changes.problem, partial(effect_after, changes, change), partial(self._show_price, action))
        if self._unpriced and not self._worker.busy:
            self._timer.start()

    def _show_price(self, action: QAction, effect: Effect) -> None:
        action.setText(f"{action.text()}\t{menu_text(effect.difference)}")
        action.setToolTip(tooltip("\n".join(effect.broken) or tr("Breaks no limit")))
        if effect.broken:
            action.setIcon(icon("warning", "bad"))
        if self.isVisible():
            self._stay_on_screen()
            self._timer.start()

    def _stay_on_screen(self) -> None:
        """Qt places a menu only as it opens, and this one grows afterwards."""
        if self.isVisible():
            room = self.screen().availableGeometry()
            x, y = min(self.x(), room.right() + 1 - self.width()), min(self.y(), room.bottom() + 1 - self.height())
            self.move(max(room.left(), x), max(room.top(), y))


def _first(choices: Callable[[], Iterable[Choice]], most: int | None) -> tuple[list[Choice], Iterator[Choice] | None]:
    """And the rest, if there are any."""
    rest = iter(choices())
    first, following = list(islice(rest, most)), list(islice(rest, 1))
    return first, chain(following, rest) if following else None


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
