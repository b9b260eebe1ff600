"""The body of the review page: the questions, what each sheet became, and what is still wrong."""

from functools import partial

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtWidgets import QComboBox, QFrame, QGridLayout, QHBoxLayout, QLabel, QPushButton, QWidget

from mdvrp_desktop.language import tr
from mdvrp_desktop.ui.files.import_sheet import kind_name
from mdvrp_desktop.ui.formatting import label
from mdvrp_desktop.ui.icons import icon
from mdvrp_desktop.ui.theme import LARGE, MEDIUM, SMALL, set_role, stack
from mdvrp_desktop.workbook.importing import Account, Question, Request, Review, Sheet
from mdvrp_desktop.workbook.importing.mapping import meaning_title
from mdvrp_desktop.workbook.importing.review import Topic

_MOST_PROBLEMS = 12
_ANSWER_WIDTH = 300
_ARROW = "\N{NO-BREAK SPACE}→\N{NO-BREAK SPACE}"


class ReviewPage(QWidget):
    answered = Signal(object, str)
    sheet_chosen = Signal(int)

    def __init__(self, request: Request, review: Review) -> None:
        super().__init__()
        self.answers: list[QComboBox] = []
        self.change_buttons: list[QPushButton] = []
        self._layout = stack(self, margin=0)
        if review.questions:
            self._add_heading(tr("Please check"))
        for question in review.questions:
            self._add_question(question)
        self._add_heading(tr("What was understood"))
        for index, (sheet, account) in enumerate(zip(request.sheets, review.accounts, strict=True)):
            self._add_sheet(index, sheet, account)
        if review.notes:
            self._layout.addWidget(label("\n".join(review.notes), wrap=True))
        if review.problems:
            self._add_heading(tr("To know") if review.can_be_solved else tr("To mend before solving"))
        for fault in review.problems[:_MOST_PROBLEMS]:
            self._add_row(_mark("error", "bad") if fault.is_error else _mark("warning", "warning"), str(fault))
        if (more := len(review.problems) - _MOST_PROBLEMS) > 0:
            self._layout.addWidget(
                label(tr("And {count} more, which you can mend after importing.").format(count=more))
            )
        self._layout.addStretch()

    def _add_heading(self, text: str) -> None:
        heading = label(text, "heading")
        heading.setContentsMargins(0, MEDIUM if self._layout.count() else 0, 0, 0)
        self._layout.addWidget(heading)

    def _add_row(self, mark: QLabel, text: str) -> QHBoxLayout:
        row = QHBoxLayout()
        row.addWidget(mark)
        row.addWidget(label(text, wrap=True), 1)
        self._layout.addLayout(row)
        return row

    def _add_question(self, question: Question) -> None:
        box = QComboBox(editable=question.topic is Topic.TOWN, insertPolicy=QComboBox.InsertPolicy.NoInsert)
        box.setAccessibleName(question.text)
        box.setFixedWidth(_ANSWER_WIDTH)
        box.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        for answer, wording in question.choices:
            box.addItem(wording, answer)
        box.setCurrentIndex(box.findData(question.answer))
        box.activated.connect(lambda: self._answer(question, box.currentData()))
        if typed := box.lineEdit():
            typed.setPlaceholderText(tr("Choose, or type a town nearby"))
            typed.editingFinished.connect(lambda: self._answer(question, typed.text().strip()))
        self.answers.append(box)
        self._add_row(_mark("help", "warning"), question.text).addWidget(box)

    def _answer(self, question: Question, answer: str) -> None:
        if answer != question.answer or question.topic is Topic.ROLE:
            self.answered.emit(question, answer)

    def _add_sheet(self, index: int, sheet: Sheet, account: Account) -> None:
        card, button = QFrame(), QPushButton(tr("Change…"), autoDefault=False)
        set_role(card, "card")
        button.setAccessibleName(tr("Change how {sheet} is read").format(sheet=sheet.name))
        button.clicked.connect(partial(self._choose_sheet, index))
        self.change_buttons.append(button)
        is_used, mapping = bool(account.used), sheet.mapping
        title = label(sheet.name, wrap=True)
        title.setStyleSheet("font-weight: 600;")
        used = [
            heading if heading == (name := meaning_title(mapping.kind, meaning)) else f"{heading}{_ARROW}{name}"
            for heading, meaning in zip(mapping.titles, mapping.meanings, strict=True)
            if meaning and heading and not mapping.spec.is_matrix
        ]
        reading = tr("{kind}, read as last time: {columns}") if mapping.remembered else tr("{kind}: {columns}")
        lines = (
            [reading.format(kind=kind_name(mapping.kind), columns="  ·  ".join(used[:30]))] if used and is_used else []
        )
        grid = QGridLayout(card)
        grid.setContentsMargins(LARGE - SMALL, MEDIUM, MEDIUM, MEDIUM)
        grid.setVerticalSpacing(SMALL // 2)
        grid.addWidget(_mark("ok", "good") if is_used else _mark("close", "muted"), 0, 0)
        grid.addWidget(title, 0, 1)
        grid.addWidget(label(" ".join([account.summary, *account.details]), wrap=True), 1, 1)
        if lines:
            grid.addWidget(label(lines[0], "muted", wrap=True), 2, 1)
        grid.addWidget(button, 0, 2, 2, 1, Qt.AlignmentFlag.AlignTop)
        grid.setColumnStretch(1, 1)
        self._layout.addWidget(card)

    def _choose_sheet(self, index: int, *_: object) -> None:
        self.sheet_chosen.emit(index)


def _mark(name: str, colour: str) -> QLabel:
    picture = QLabel()
    picture.setPixmap(icon(name, colour).pixmap(QSize(18, 18), picture.devicePixelRatioF()))
    return picture
