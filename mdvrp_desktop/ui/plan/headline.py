"""The plan at a glance: its honest status, its main figures, and anything that needs attention."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QHBoxLayout, QLabel, QWidget

from mdvrp_desktop.domain import edits
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result, kept_note
from mdvrp_desktop.domain.wording import listed
from mdvrp_desktop.language import tr
from mdvrp_desktop.reports.leg_notes import distance_note
from mdvrp_desktop.ui import formatting
from mdvrp_desktop.ui.document import Document
from mdvrp_desktop.ui.formatting import label, money, number, tooltip
from mdvrp_desktop.ui.icons import icon
from mdvrp_desktop.ui.plan.plan_editing import needs_carrying_over
from mdvrp_desktop.ui.plan.widgets import Line, Refresher, button, column, strip
from mdvrp_desktop.ui.theme import MEDIUM, SMALL, set_role

_ICON_SIDE = 20


class Headline(QWidget):
    attention_requested = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._solved_total: float | None = None
        self._last: Result | None = None
        self._last_change: float | None = None
        self.sign, self.status, self.detail = QLabel(), Line("heading", most_lines=3), Line("muted", most_lines=2)
        self.total, self.distance, self.trucks, self.served = (label(role="heading") for _ in range(4))
        self.notice, self.notice_text = QFrame(), Line(most_lines=2)
        self.more = button(tr("Show all"), self.attention_requested.emit)
        self.recheck = button(tr("Keep these routes"), self._recheck)
        self.recheck.setToolTip(tooltip(tr("Cost and check this plan with the changed inputs, without solving")))
        set_role(self.notice, "notice")
        strip(self.notice_text, self.more, self.recheck, stretch=self.notice_text, parent=self.notice)
        column(self, self._figures(), self.notice)
        document.result_changed.connect(self._note_change)
        document.loaded.connect(self._forget_changes)
        Refresher(self, document, self.refresh)
        document.progressed.connect(self.refresh)
        self._forget_changes()

    def _figures(self) -> QWidget:
        bar = QFrame()
        set_role(bar, "bar")
        row, verdict = QHBoxLayout(bar), QWidget()
        row.setContentsMargins(MEDIUM, SMALL, MEDIUM, SMALL)
        row.setSpacing(MEDIUM)
        column(verdict, self.status, self.detail)
        row.addWidget(self.sign)
        row.addWidget(verdict, 1)
        captions = tr("Total cost"), tr("Distance"), tr("Trucks"), tr("Served")
        for figure, text in zip((self.total, self.distance, self.trucks, self.served), captions, strict=True):
            pair, caption = QWidget(), label(text, "muted")
            column(pair, figure, caption).setContentsMargins(SMALL, 0, 0, 0)
            for each in (figure, caption):
                each.setAlignment(Qt.AlignmentFlag.AlignRight)
            row.addWidget(pair, alignment=Qt.AlignmentFlag.AlignVCenter)
        return bar

    def _forget_changes(self) -> None:
        self._last = self._solved_total = None
        self._note_change()

    def _note_change(self) -> None:
        """Keeps what the differences are measured from."""
        result, last = self._document.shown_result, self._last
        self._last = result
        if result is None or result.status == "outdated":
            self._solved_total = self._last_change = None
        elif result.status != "edited":
            self._solved_total, self._last_change = result.evaluation.cost.total, None
        elif last is None or last.status == "outdated":
            self._last_change = None
        elif last.plan is not result.plan:
            self._last_change = result.evaluation.cost.total - last.evaluation.cost.total

    def refresh(self) -> None:
        problem, result = self._document.shown_problem, self._document.shown_result
        if problem is None or result is None:
            return
        evaluation, currency = result.evaluation, problem.settings.currency
        sound = evaluation.valid and evaluation.complete and result.status != "outdated"
        sign = icon("ok", "good") if sound else icon("warning", "warning") if evaluation.valid else icon("error", "bad")
        self.sign.setPixmap(sign.pixmap(_ICON_SIDE, _ICON_SIDE))
        details = self._details(problem, result)
        explanation = "\n".join([self._status(result), *(long for _, long in details)])
        self.status.say(self._status(result), explanation)
        self.detail.say(" · ".join(short for short, _ in details), explanation)
        self.total.setText(money(evaluation.cost.total, currency))
        self.distance.setText(formatting.km(evaluation.km))
        fleet = sum(vehicle.count for vehicle in problem.vehicles)
        self.trucks.setText(self._part(len(evaluation.trucks), fleet))
        self.served.setText(self._part(len(problem.orders) - len(evaluation.unserved), len(problem.orders)))
        self._show_notice(result)

    def _part(self, part: int, whole: int) -> str:
        return number(part) if part == whole else tr("{0} of {1}").format(number(part), number(whole))

    def _status(self, result: Result) -> str:
        if self._document.solving and result.status != "optimal":
            return tr("Searching: the best plan so far") if self._searched() else tr("Searching…")
        return formatting.status(result)

    def _searched(self) -> bool:
        return self._document.progress is not None and self._document.progress.best is not None

    def _details(self, problem: Problem, result: Result) -> list[tuple[str, str]]:
        """Each in a few words and in full."""
        evaluation, currency, details = result.evaluation, problem.settings.currency, []
        if result.status == "edited":
            details += self._differences(evaluation.cost.total, currency)
        elif result.kept and result.status == "feasible" and result.gap is None:
            details.append((tr("Cheaper plans may exist"), kept_note()))
        elif result.status == "feasible" and result.gap is not None and result.lower_bound is not None:
            text = tr(
                "No plan can cost less than {0}. The gap is measured on the transport, fixed and holding costs ({1}), "
                "without the cost of the terms, which would flatter it."
            ).format(money(result.lower_bound, currency), money(evaluation.cost.controllable, currency))
            text = tr("For the splits that were tried: {bound}").format(bound=text) if result.assumes else text
            short = tr("Gap without term costs") if evaluation.cost.incoterms else tr("Gap on the total cost")
            details.append((formatting.status(result) if self._document.solving else short, text))
        elif result.status == "feasible" and not self._document.solving:
            details.append((tr("Not proven best"), tr("How far it is from the best possible is not known.")))
        elif result.status == "optimal" and not result.assumes:
            details.append((tr("No cheaper plan exists"), tr("It is proven that no cheaper plan exists.")))
        if result.assumes:
            short = tr("Other splits may cost less") if evaluation.complete else tr("Other splits may serve more")
            details.insert(0, (short, "\n".join(result.assumes)))
        if evaluation.estimated_legs and problem.travel.ways is not None:
            short = tr("{0} of {1} legs estimated by road")
            counts = number(evaluation.estimated_legs), number(evaluation.legs)
            details.append((short.format(*counts), distance_note(problem, evaluation.trips)))
        elif evaluation.estimated_legs:
            counts = number(evaluation.estimated_legs), number(evaluation.legs)
            text = tr("{0} of {1} legs are estimated from coordinates. Enter Distances or Roads for true km.")
            details.append((tr("{0} of {1} legs estimated").format(*counts), text.format(*counts)))
        return details

    def _differences(self, total: float, currency: str) -> list[tuple[str, str]]:
        details = []
        if self._last_change is not None:
            amount = money(self._last_change, currency, signed=True)
            details.append((tr("{0} now").format(amount), tr("The last change: {0}.").format(amount)))
        if self._solved_total is not None:
            amount = money(total - self._solved_total, currency, signed=True)
            against = tr("{0} against the solved plan").format(amount)
            if self._last_change is not None and abs(self._last_change - total + self._solved_total) < 0.005:
                details.clear()
            details.append((against, against))
        return details

    def _show_notice(self, result: Result) -> None:
        evaluation, outdated = result.evaluation, result.status == "outdated"
        sentences = [violation.message for violation in evaluation.violations] + list(result.problems)
        if evaluation.missing and not result.problems:
            sentences.append(tr("Not served: {0}. Drag them onto a route, or solve again.").format(self._names()))
        sentences += result.assumes
        if outdated and self._document.problem is None:
            sentences = [tr("Mend the problems in the tables first.")]
        elif outdated:
            text = tr(
                "The inputs have changed since this plan was made. Press Update plan to keep as much of it as "
                "possible, or Solve to plan afresh."
            )
            sentences = [text]
        self.notice_text.say(" ".join(sentences[:3]), "\n".join(sentences[:10]))
        self.more.setVisible(not outdated)
        self.recheck.setVisible(needs_carrying_over(result) and self._document.problem is not None)
        self.notice.setVisible(bool(sentences) and not self._document.solving)

    def _names(self) -> str:
        problem, result = self._document.shown_problem, self._document.shown_result
        assert problem is not None and result is not None
        return listed([problem.order_label(order) for order in result.evaluation.unserved], 3)

    def _recheck(self) -> None:
        self._document.settle()
        problem, result = self._document.problem, self._document.result
        if problem is not None and result is not None:
            self._document.edit_plan(edits.carried_over(problem, result.plan), tr("Keep these routes"))
