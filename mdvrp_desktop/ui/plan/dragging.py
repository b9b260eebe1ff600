"""A stop, an order or a trip being dragged, in any view of the plan, with a hint of what dropping it would do."""

from collections.abc import Callable, Hashable
from functools import partial
from html import escape

from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QApplication, QLabel, QWidget

from mdvrp_desktop.language import tr
from mdvrp_desktop.ui.plan.changes import Change, Changes, Effect, Loads, effect_of
from mdvrp_desktop.ui.plan.plan_editing import PlanEditor
from mdvrp_desktop.ui.plan.worker import Worker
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
    """Starts with a press on a stop or a trip, and becomes `active` once the pointer has moved far enough."""

    def __init__(self, editor: PlanEditor, widget: QWidget, loads: Loads, origin: QPoint, prompt: str = "") -> None:
        """`prompt` says where to drop it, if not on a route."""
        self.loads, self.pointer = loads, origin
        self.change: Change | None = None
        self.effect: Effect | None = None
        self._editor, self._widget, self._origin, self._prompt = editor, widget, origin, prompt
        self._changes, self._previews = editor.changes, Worker()
        self._hint: Hint | None = None
        self._target: Hashable = self

    @property
    def active(self) -> bool:
        return self._hint is not None

    @property
    def working(self) -> bool:
        """The preview is still being worked out."""
        return self._previews.busy

    @property
    def breaks_a_limit(self) -> bool:
        return bool(self.effect and self.effect.broken)

    @property
    def path(self) -> list[str]:
        """Of the trip that would carry the loads, if any."""
        load = self.effect.result.evaluation.served.get(self.loads[0]) if self.effect else None
        return load.trip.path if load and load.trip else []

    def move(self, pointer: QPoint, target: Hashable, change_for: Callable[[Changes], Change | None]) -> None:
        """The change is worked out only when `target` differs from the last one, and maybe on another thread."""
        self.pointer = pointer
        if self._hint is None:
            if (pointer - self._origin).manhattanLength() < QApplication.startDragDistance():
                return
            self._hint = Hint(self._widget)
            self._widget.setCursor(Qt.CursorShape.ClosedHandCursor if self._changes else Qt.CursorShape.ForbiddenCursor)
        if target != self._target:
            self._target, self.change, self.effect = target, None, None
            if self._changes is None:
                self._hint.say((self._editor.refusal, theme.colors.warning))
            else:
                self._previews.ask(self._changes.problem, partial(_preview, self._changes, change_for), self._show)
                if self.working:
                    self._hint.say((tr("Working it out…"), theme.colors.muted))
        self._hint.follow(pointer)

    def remarks(self) -> list[tuple[str, str]]:
        """Further lines of the hint."""
        return []

    def _show(self, preview: tuple[Change, Effect] | None) -> None:
        assert self._hint is not None and self._changes is not None
        colors, (self.change, self.effect) = theme.colors, preview or (None, None)
        if preview is None:
            name = self._changes.name(self.loads)
            prompt = self._prompt or tr("Drop {order} on a route. Esc cancels.").format(order=name)
            self._hint.say((prompt, colors.muted), *self.remarks())
        else:
            change, effect = preview
            cost = tr("Change in cost: {difference}").format(difference=effect.difference)
            self._hint.say(
                (change.text, colors.text),
                (cost, colors.good if effect.saves else colors.text),
                *self.remarks(),
                *((f"⚠ {limit}", colors.bad) for limit in effect.broken),
            )
        self._hint.follow(self.pointer)
        self._widget.update()

    def cancel(self) -> None:
        self._previews.forget()
        if self._hint is not None:
            self._hint.hide()
            self._hint.deleteLater()
            self._widget.unsetCursor()

    def drop(self) -> None:
        """A drop that comes before its preview waits for it."""
        self._previews.finish(self._widget)
        self.cancel()
        now = self._editor.changes
        if self.effect and now and self._changes and now.plan == self._changes.plan:
            self._editor.apply(self.change, self.effect.result if now.problem is self._changes.problem else None)


def _preview(changes: Changes, change_for: Callable[[Changes], Change | None]) -> tuple[Change, Effect] | None:
    change = change_for(changes)
    if change is None or change.plan == changes.plan:
        return None
    return change, effect_of(changes.problem, changes.result, change.plan)
