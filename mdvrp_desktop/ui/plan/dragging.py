"""A stop or an order being dragged, on the map or in the route list, with a hint of what dropping it would do."""

from collections.abc import Callable, Hashable
from html import escape

from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QApplication, QLabel, QWidget

from mdvrp_desktop.language import tr
from mdvrp_desktop.ui.plan.changes import Change, Changes, Effect, Loads, effect_of, name_of
from mdvrp_desktop.ui.plan.plan_editing import PlanEditor
from mdvrp_desktop.ui.theme import theme

_WIDEST_HINT = 380
_CLEAR_OF_POINTER = 18


class Hint(QLabel):
    """A card beside the pointer. Unlike a tooltip it stays while a button is held."""

    def __init__(self, over: QWidget) -> None:
        super().__init__(over.window())
        self._over = over
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.setTextFormat(Qt.TextFormat.RichText)
        colors = theme.colors
        self.setStyleSheet(
            f"background: {colors.surface}; border: 1px solid {colors.outline}; border-radius: 5px; padding: 5px"
        )

    def say(self, *lines: tuple[str, str]) -> None:
        """Each line is a text and its colour."""
        self.setText("".join(f'<div style="color: {colour}">{escape(text)}</div>' for text, colour in lines))
        self.setWordWrap(False)
        width = min(self.sizeHint().width(), _WIDEST_HINT)
        self.setWordWrap(True)
        self.resize(width, self.heightForWidth(width))

    def follow(self, pointer: QPoint) -> None:
        window = self.window()
        at = self._over.mapTo(window, pointer)
        x = min(at.x() + _CLEAR_OF_POINTER, window.width() - self.width() - 2)
        y = at.y() + _CLEAR_OF_POINTER
        self.move(max(0, x), y if y + self.height() < window.height() else at.y() - _CLEAR_OF_POINTER - self.height())
        self.show()
        self.raise_()


class Drag:
    """Starts with a press on a stop, and becomes `active` once the pointer has moved far enough."""

    def __init__(self, editor: PlanEditor, widget: QWidget, loads: Loads, origin: QPoint) -> None:
        self.loads, self.pointer = loads, origin
        self.change: Change | None = None
        self._effect: Effect | None = None
        self._editor, self._widget, self._origin = editor, widget, origin
        self._changes = editor.changes
        self._hint: Hint | None = None
        self._target: Hashable = self

    @property
    def active(self) -> bool:
        return self._hint is not None

    @property
    def breaks_a_limit(self) -> bool:
        return bool(self.change and self._effect and self._effect.broken)

    @property
    def path(self) -> list[str]:
        """Of the trip that would carry the loads, if any."""
        load = self._effect.result.evaluation.served.get(self.loads[0]) if self.change and self._effect else None
        return load.trip.path if load and load.trip else []

    def move(self, pointer: QPoint, target: Hashable, change_for: Callable[[Changes], Change | None]) -> None:
        """The change is worked out only when `target` differs from the last one."""
        self.pointer = pointer
        if self._hint is None:
            if (pointer - self._origin).manhattanLength() < QApplication.startDragDistance():
                return
            self._hint = Hint(self._widget)
            self._widget.setCursor(Qt.CursorShape.ClosedHandCursor if self._changes else Qt.CursorShape.ForbiddenCursor)
        if target != self._target:
            self._target = target
            change = change_for(self._changes) if self._changes else None
            self.change = change if change and self._changes and change.plan != self._changes.plan else None
            self._hint.say(*self._lines())
        self._hint.follow(pointer)

    def _lines(self) -> list[tuple[str, str]]:
        colors = theme.colors
        if self._changes is None:
            return [(self._editor.refusal, colors.warning)]
        if self.change is None:
            name = name_of(self._changes.problem, self.loads)
            return [(tr("Drop {order} on a route. Esc cancels.").format(order=name), colors.muted)]
        effect = self._effect = effect_of(self._changes.problem, self._changes.result, self.change.plan)
        return [
            (self.change.text, colors.text),
            (effect.difference, colors.good if effect.saves else colors.text),
            *((f"⚠ {limit}", colors.bad) for limit in effect.broken),
        ]

    def cancel(self) -> None:
        if self._hint is not None:
            self._hint.hide()
            self._hint.deleteLater()
            self._widget.unsetCursor()

    def drop(self) -> None:
        self.cancel()
        self._editor.apply(self.change, self._effect.result if self._effect else None)
