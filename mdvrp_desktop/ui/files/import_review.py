"""The one page of an import: what was understood, the real questions, and where it all goes."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from enum import Enum, auto
from functools import partial
from typing import TypeVar, cast

from PySide6.QtCore import QDate, QDateTime, Qt, QTime
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDateTimeEdit,
    QDialog,
    QDialogButtonBox,
    QFrame,
    QHBoxLayout,
    QPushButton,
    QRadioButton,
    QScrollArea,
    QWidget,
)

from mdvrp_desktop.language import tr, trn
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.columns import Entity
from mdvrp_desktop.tables.defaults import new_workbook
from mdvrp_desktop.tables.references import removed
from mdvrp_desktop.tables.table import Tables
from mdvrp_desktop.ui.files.import_page import ReviewPage
from mdvrp_desktop.ui.files.import_sheet import SheetDialog
from mdvrp_desktop.ui.formatting import label, menu_text, tooltip
from mdvrp_desktop.ui.tasks import CancelledError, run_with_progress
from mdvrp_desktop.ui.theme import LARGE, set_role, stack
from mdvrp_desktop.workbook.grids import Grid
from mdvrp_desktop.workbook.importing import Question, Request, Review, guessed_request, run_import
from mdvrp_desktop.workbook.importing.memory import MappingMemory, mappings_in, recall
from mdvrp_desktop.workbook.importing.review import some
from mdvrp_desktop.workbook.importing.same_week import absent_orders, repeats_orders
from mdvrp_desktop.workbook.importing.week import Unserved

T = TypeVar("T")
Sheets = Sequence[tuple[str, Grid]]


class Target(Enum):
    NEW_WEEK = auto()
    THIS_WORKBOOK = auto()
    NEW_WORKBOOK = auto()


@dataclass(frozen=True)
class OpenWorkbook:
    title: str
    tables: Tables
    unserved: Unserved
    has_plan: bool


class ImportDialog(QDialog):
    def __init__(
        self,
        name: str,
        sheets: Sheets,
        workbook: OpenWorkbook | None,
        target: Target | None,
        parent: QWidget,
        choose_more: Callable[[QWidget], Sheets] = lambda _: (),
    ) -> None:
        """Without a `target`, the likeliest is taken."""
        super().__init__(parent)
        self.setWindowTitle(tr("Import {files}").format(files=name))
        self.resize(900, 620)
        self.wants_solve = False
        self._sheets, self._workbook, self._choose_more, self._memory = (
            list(sheets),
            workbook,
            choose_more,
            MappingMemory(),
        )
        self.request = Request(Tables(), ())
        self._is_same_week: bool | None = None
        self.target = (target or self._wait(self._likeliest_target)) if workbook else Target.NEW_WORKBOOK
        self._scroll = QScrollArea(widgetResizable=True)
        self._scroll.setFrameShape(QFrame.Shape.NoFrame)
        self._scroll.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.targets = self._target_buttons()
        self.carry_over, self._start_name = QCheckBox(), label(tr("The &plan starts on"))
        self.remove_absent = QCheckBox()
        self.start = QDateTimeEdit(calendarPopup=True, displayFormat="ddd d MMM yyyy HH:mm")
        self._start_name.setBuddy(self.start)
        self.more_button = QPushButton(tr("Add a &file…"), autoDefault=False)
        self.import_button, self.solve_button = QPushButton(tr("&Import")), QPushButton()
        set_role(self.solve_button, "primary")
        self._lay_out()
        self._guess()

        self.carry_over.clicked.connect(lambda carry: self._change(replace(self.request, carry_over=carry)))
        self.remove_absent.clicked.connect(self._remove_absent)
        self.more_button.clicked.connect(self._add_files)
        self.import_button.clicked.connect(self.accept)
        self.solve_button.clicked.connect(self._accept_and_solve)

    @property
    def keeps_plan(self) -> bool:
        """Then the import leads on to Update plan, since solving would change sheets that may be out."""
        has_plan = self._workbook is not None and self._workbook.has_plan
        return has_plan and self.target is Target.THIS_WORKBOOK and not self.review.is_new_week

    def accept(self) -> None:
        start = cast(datetime, self.start.dateTime().toPython())
        if self.review.plan_start not in (None, start):
            self._change(replace(self.request, plan_start=start))
        self._memory.remember((sheet.name, sheet.mapping) for sheet in self.request.sheets if sheet.mapping.corrected)
        super().accept()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter after typing a town looks it up, and does not import yet."""
        box = self.focusWidget()
        if not (event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and isinstance(box, QComboBox)):
            super().keyPressEvent(event)

    def _accept_and_solve(self) -> None:
        self.wants_solve = True
        self.accept()

    def _target_buttons(self) -> dict[Target, QRadioButton]:
        if self._workbook is None:
            return {}
        title = self.fontMetrics().elidedText(self._workbook.title, Qt.TextElideMode.ElideMiddle, 220)
        texts = {
            Target.NEW_WEEK: tr("New &week: replace the orders, and keep the rest"),
            Target.THIS_WORKBOOK: tr("&Add to {workbook}").format(workbook=menu_text(title)),
            Target.NEW_WORKBOOK: tr("Start a &new workbook"),
        }
        buttons = {target: QRadioButton(text) for target, text in texts.items()}
        for target, button in buttons.items():
            button.setChecked(target is self.target)
            button.clicked.connect(partial(self._choose_target, target))
        return buttons

    def _lay_out(self) -> None:
        targets, options, ending = QHBoxLayout(), QHBoxLayout(), QHBoxLayout()
        for button in self.targets.values():
            targets.addWidget(button)
            targets.addSpacing(LARGE)
        targets.addStretch()
        options.addWidget(self._start_name)
        options.addWidget(self.start)
        options.addSpacing(LARGE)
        options.addWidget(self.carry_over)
        options.addStretch()
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        for choice in (self.import_button, self.solve_button):
            buttons.addButton(choice, QDialogButtonBox.ButtonRole.ActionRole)
        buttons.rejected.connect(self.reject)
        ending.addWidget(self.more_button)
        ending.addWidget(buttons, 1)
        layout = stack(self)
        layout.addLayout(targets)
        layout.addWidget(self._scroll, 1)
        layout.addWidget(self.remove_absent)
        layout.addLayout(options)
        layout.addLayout(ending)

    def _likeliest_target(self) -> Target:
        """Next week's export has the layout of the last. A whole other week of orders and trucks stands alone."""
        assert self._workbook is not None
        tables = self._workbook.tables
        sheets = guessed_request(self._sheets, tables).sheets
        orders = [sheet for sheet in sheets if sheet.mapping.kind == schema.DEMANDS.name]
        if not orders or tables[schema.DEMANDS].is_empty or self._repeats_orders():
            return Target.THIS_WORKBOOK
        is_whole = any(sheet.mapping.kind == schema.VEHICLES.name for sheet in sheets)
        is_familiar = any(recall(sheet.grid, mappings_in(tables)) for sheet in orders)
        return Target.NEW_WORKBOOK if is_whole and not is_familiar else Target.NEW_WEEK

    def _repeats_orders(self) -> bool:
        if self._workbook is None or not self._workbook.has_plan:
            return False
        if self._is_same_week is None:
            tables = self._workbook.tables
            request = guessed_request(self._sheets, tables, self._memory.mappings())
            self._is_same_week = repeats_orders(tables, run_import(request))
        return self._is_same_week

    def _absent(self) -> list[str]:
        if self._workbook and self.request.same_week and self.keeps_plan:
            return absent_orders(self._workbook.tables, self.review)
        return []

    def _remove_absent(self, remove: bool) -> None:
        assert self._workbook is not None
        tables, absent = self._workbook.tables, self._absent()
        kept = self._wait(lambda: removed(tables, Entity.ORDER, *absent)) if remove else tables
        self._change(replace(self.request, tables=kept))

    def _choose_target(self, target: Target, *_: object) -> None:
        self.target = target
        self._guess()

    def _add_files(self) -> None:
        if sheets := self._choose_more(self):
            self._sheets += sheets
            self._is_same_week = None
            self._guess()

    def _guess(self) -> None:
        """The planner's corrections and answers stay."""
        workbook = None if self.target is Target.NEW_WORKBOOK else self._workbook
        tables, old, sheets = workbook.tables if workbook else new_workbook(), self.request, list(self._sheets)
        guessed = self._wait(lambda: guessed_request(sheets, tables, self._memory.mappings())).sheets
        kept = {index: sheet for index, sheet in enumerate(old.sheets) if sheet.mapping.corrected}
        self._change(
            replace(
                old,
                tables=tables,
                sheets=tuple(kept.get(index, sheet) for index, sheet in enumerate(guessed)),
                new_week=self.target is Target.NEW_WEEK,
                same_week=self.target is Target.THIS_WORKBOOK and self._wait(self._repeats_orders),
                unserved=workbook.unserved if workbook else {},
            )
        )

    def _answer(self, question: Question, answer: str) -> None:
        if question in self.review.questions:  # A box reports both the choice and the end of its editing.
            at = self.review.questions.index(question)
            self._change(self.request.answered(question, answer))
            for box in self.page.answers[at : at + 1]:
                box.setFocus()

    def _edit_sheet(self, index: int) -> None:
        dialog = SheetDialog(self.request, self.review, index, self)
        if dialog.exec():
            was_removing = self.remove_absent.isChecked()
            self._show(dialog.request, dialog.review)
            if was_removing:  # Other orders may be absent now.
                self._remove_absent(False)
            self.page.change_buttons[index].setFocus()
        dialog.deleteLater()

    def _change(self, request: Request) -> None:
        start = cast(datetime, self.start.dateTime().toPython())
        if self.request.sheets and self.review.plan_start not in (None, start):
            request = replace(request, plan_start=start)
        try:
            self._show(request, self._wait(lambda: run_import(request), cancellable=True))
        except CancelledError:  # The road distances of many new places take a while.
            if not self.isVisible():
                self.deleteLater()
                raise
            self.reject()

    def _show(self, request: Request, review: Review) -> None:
        self.request, self.review, self.page = request, review, ReviewPage(request, review)
        self.page.answered.connect(self._answer, Qt.ConnectionType.QueuedConnection)
        self.page.sheet_chosen.connect(self._edit_sheet, Qt.ConnectionType.QueuedConnection)
        scrolled = self._scroll.verticalScrollBar().value()
        if old := self._scroll.takeWidget():
            old.blockSignals(True)
            old.deleteLater()
        self._scroll.setWidget(self.page)
        self._scroll.verticalScrollBar().setValue(scrolled)
        for widget in (self._start_name, self.start):
            widget.setVisible(review.plan_start is not None)
        if start := review.plan_start:
            self.start.setDateTime(
                QDateTime(QDate(start.year, start.month, start.day), QTime(start.hour, start.minute))
            )
        count, absent = len(review.unserved), self._absent()
        text = trn(
            "&Carry over {count} unserved order: {orders}", "&Carry over {count} unserved orders: {orders}", count
        )
        _offer(self.carry_over, text, review.unserved)
        text = trn(
            "{count} order is not in this export: {orders}. &Remove it as cancelled",
            "{count} orders are not in this export: {orders}. &Remove them as cancelled",
            len(absent),
        )
        _offer(self.remove_absent, text, absent)
        if self._workbook:
            self.remove_absent.setChecked(request.same_week and request.tables is not self._workbook.tables)
        self.solve_button.setText(tr("Import and &update") if self.keeps_plan else tr("Import and &solve"))
        self.import_button.setEnabled(review.brings_anything)
        can_solve = review.brings_anything and review.can_be_solved
        self.solve_button.setVisible(can_solve)
        (self.solve_button if can_solve else self.import_button).setDefault(True)
        if not self.isVisible():
            (self.solve_button if can_solve else self.import_button).setFocus()

    def _wait(self, work: Callable[[], T], *, cancellable: bool = False) -> T:
        parent = self if self.isVisible() else self.parentWidget()
        return run_with_progress(parent, tr("Reading the sheets…"), lambda _: work(), cancellable=cancellable)


def _offer(box: QCheckBox, text: str, orders: Sequence[str]) -> None:
    names = box.fontMetrics().elidedText(some(orders, 3), Qt.TextElideMode.ElideRight, 280)
    box.setText(text.format(count=len(orders), orders=menu_text(names)))
    box.setToolTip(tooltip(", ".join(orders)))
    box.setVisible(bool(orders))
