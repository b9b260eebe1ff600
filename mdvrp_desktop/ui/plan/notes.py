"""Lists of sentences: what is wrong with the plan, and what the planner has locked."""

from collections.abc import Iterator
from typing import NamedTuple

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QGuiApplication, QKeySequence, QShortcut
from PySide6.QtWidgets import QFrame, QListWidget, QListWidgetItem, QWidget

from mdvrp_desktop.domain import lock_edits
from mdvrp_desktop.domain.plan import Locks
from mdvrp_desktop.language import tr
from mdvrp_desktop.reports.summaries import goods_text
from mdvrp_desktop.ui.document import Document
from mdvrp_desktop.ui.formatting import for_spreadsheet
from mdvrp_desktop.ui.icons import icon
from mdvrp_desktop.ui.plan import linking, menus
from mdvrp_desktop.ui.plan.lock_notes import pins
from mdvrp_desktop.ui.plan.plan_editing import PlanEditor
from mdvrp_desktop.ui.plan.widgets import Line, Refresher, button, column, strip


class Note(NamedTuple):
    text: str
    icon: tuple[str, str]
    """Its name and colour."""
    place: str | None = None
    trip: int | None = None
    order: str | None = None
    locks: Locks = Locks()


class NotePage(QWidget):
    """Picking a sentence selects what it is about."""

    def __init__(self, document: Document, name: str) -> None:
        super().__init__()
        self._document, self._editor = document, PlanEditor(document, self)
        self._notes: list[Note] = []
        self.list = QListWidget()
        self.list.setAccessibleName(name)
        self.list.setWordWrap(True)
        self.list.setSpacing(2)
        self.list.setFrameShape(QFrame.Shape.NoFrame)
        self.list.setSelectionMode(QListWidget.SelectionMode.ExtendedSelection)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.list.setLayoutMode(QListWidget.LayoutMode.Batched)
        self.list.itemSelectionChanged.connect(self._select)
        QShortcut(QKeySequence.StandardKey.Copy, self.list, self._copy, context=Qt.ShortcutContext.WidgetShortcut)
        Refresher(self, document, self.refresh)

    def notes(self) -> Iterator[Note]:
        raise NotImplementedError

    def refresh(self) -> None:
        notes = list(self.notes())
        if notes != self._notes:
            self._notes = notes
            self.list.blockSignals(True)
            self.list.clear()
            for note in notes:
                self.list.addItem(QListWidgetItem(icon(*note.icon), note.text))
            self.list.blockSignals(False)

    def _chosen(self) -> list[Note]:
        return [self._notes[row] for row in sorted(index.row() for index in self.list.selectedIndexes())]

    def _select(self) -> None:
        linking.select(self._document, self._chosen())

    def _copy(self) -> None:
        lines = (for_spreadsheet(note.text) for note in self._chosen() or self._notes)
        QGuiApplication.clipboard().setText("\n".join(lines))


class AttentionPage(NotePage):
    """Broken limits, why orders are left out, what the verdict assumes, and then the orders left out."""

    def __init__(self, document: Document, name: str) -> None:
        super().__init__(document, name)
        self.list.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.list.customContextMenuRequested.connect(self._show_menu)
        column(self, self.list)

    def notes(self) -> Iterator[Note]:
        problem, result = self._document.shown_problem, self._document.shown_result
        if problem is None or result is None:
            return
        for violation in result.evaluation.violations:
            yield Note(violation.message, ("error", "bad"), violation.place, violation.trip, violation.order)
        yield from (Note(sentence, ("help", "accent")) for sentence in (*result.problems, *result.assumes))
        for cargo in map(result.evaluation.cargo.__getitem__, result.evaluation.missing):
            text = tr("{order} is not served ({goods}).")
            text = text.format(order=problem.cargo_label(cargo), goods=goods_text(cargo.quantities))
            yield Note(text, ("warning", "warning"), order=cargo.order.id)

    def _show_menu(self, position: QPoint) -> None:
        for note in self._chosen()[:1]:
            menu = menus.menu_for(self._editor, linking.orders_of(self._document, note), note.trip)
            menu.addSeparator()
            menu.addAction(tr("Copy"), self._copy)
            menu.popup(self.list.viewport().mapToGlobal(position))


class LocksPage(NotePage):
    def __init__(self, document: Document, name: str) -> None:
        super().__init__(document, name)
        self.remove = button(tr("Remove"), self._remove)
        self.remove_all = button(tr("Remove all"), self._remove_all)
        advice = Line("muted")
        advice.say(tr("Solve keeps these and plans the rest around them."))
        column(self, self.list, strip(advice, self.remove, self.remove_all, stretch=advice))
        QShortcut(QKeySequence.StandardKey.Delete, self.list, self._remove, context=Qt.ShortcutContext.WidgetShortcut)
        self.list.itemSelectionChanged.connect(self._enable)

    def notes(self) -> Iterator[Note]:
        problem, result, locks = self._document.drawable_problem, self._document.shown_result, self._document.locks
        if problem is None:
            return
        indexes = {trip.route: index for index, trip in enumerate(result.plan.trips if result else ())}
        for trip in locks.trips:
            text = self._editor.trip_sentence(problem, trip)
            yield Note(text, ("lock", "text"), trip=indexes.get(trip.route), locks=Locks((trip,)))
        for pin in pins(problem, locks):
            yield Note(pin.sentence, ("place", "text"), order=pin.order, locks=pin.locks)

    def refresh(self) -> None:
        super().refresh()
        self._enable()

    def _enable(self) -> None:
        editable = self._document.problem is not None and not self._document.solving
        self.remove.setEnabled(editable and bool(self._chosen()))
        self.remove_all.setEnabled(editable)

    def _remove(self) -> None:
        if self.remove.isEnabled():
            locks = self._document.locks
            for note in self._chosen():
                locks = lock_edits.without(locks, note.locks)
            self._document.set_locks(locks, tr("Remove locks"))

    def _remove_all(self) -> None:
        self._document.set_locks(Locks(), tr("Remove all locks"))
