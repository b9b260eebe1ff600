"""Each truck's day along one clock: driving, waiting and the stops."""

from math import ceil, isfinite

from PySide6.QtCore import QDate, QLineF, QLocale, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from mdvrp_desktop.domain.entities import TOLERANCE
from mdvrp_desktop.domain.evaluation import Handover, TripReport
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.language import tr
from mdvrp_desktop.reports.summaries.columns import due_cell
from mdvrp_desktop.ui.document import Document
from mdvrp_desktop.ui.formatting import clock, duration, label
from mdvrp_desktop.ui.plan.bars import Bar, BarChart, Span
from mdvrp_desktop.ui.plan.widgets import column, strip
from mdvrp_desktop.ui.theme import theme

_TICK_HOURS = (0.25, 0.5, 1, 2, 3, 6, 12, 24, 48, 168)
_MOST_STOPS_DETAILED = 25


class Timeline(QWidget):
    def __init__(self, document: Document, name: str) -> None:
        super().__init__()
        self._document = document
        self.start, self.end = 0.0, 1.0
        self.chart = BarChart(document, name, self._bars)
        self._axis = _Axis(self, document)
        self._key = label(role="muted")
        self._key.setTextFormat(Qt.TextFormat.RichText)
        column(self, self._axis, self.chart, strip(self._key), stretch=self.chart)
        self.chart.verticalScrollBar().rangeChanged.connect(self._redraw_axis)

    def _redraw_axis(self) -> None:
        self._axis.update()

    def _bars(self, problem: Problem, result: Result) -> list[Bar]:
        routes, colors = result.evaluation.trips, theme.colors
        self.start = min((report.leaves for report in routes), default=0.0)
        self.end = max(self.start + 1, max((report.returns for report in routes), default=0.0))
        keys = (
            (colors.accent, "▬", tr("Driving")),
            (colors.outline, "━", tr("Waiting")),
            (colors.text, "▮", tr("At a stop")),
            (colors.bad, "▮", tr("Too late")),
        )
        self._key.setText(" &nbsp; ".join(f'<span style="color: {c}">{sign}</span> {text}' for c, sign, text in keys))
        self._axis.update()
        return [self._bar(problem, report) for report in routes]

    def share(self, hours: float) -> float:
        return (hours - self.start) / (self.end - self.start)

    def _bar(self, problem: Problem, report: TripReport) -> Bar:
        colors, settings, colour = theme.colors, problem.settings, theme.colors.accent
        legs, stops, left = [], [], report.leaves
        lines = [report.truck, tr("{0}  leaves").format(clock(report.leaves, settings))]
        for call in report.calls:
            legs.append(Span(self.share(left), self.share(call.arrival), colour, 8))
            for each in call.handovers:
                legs.append(Span(self.share(each.arrival), self.share(each.start), colors.outline, 3))
                ink = colors.bad if each.window is None else colors.text
                stops.append(Span(self.share(each.start), self.share(each.departure) + 1e-9, ink, 14))
                lines.append(_handover_line(problem, each))
            left = call.departure
        stops.sort(key=lambda span: span.colour == colors.bad)  # A late order shows over the others of its call.
        legs.append(Span(self.share(left), self.share(report.returns), colour, 8))
        if len(lines) > _MOST_STOPS_DETAILED:
            lines[_MOST_STOPS_DETAILED:] = ["…"]
        lines.append(tr("{0}  returns").format(clock(report.returns, settings)))
        over = report.hours > problem.vehicle_by_id[report.trip.vehicle].max_hours + TOLERANCE
        return Bar(report.truck, duration(report.hours), (*legs, *stops), "\n".join(lines), None, report.index, over)


def _handover_line(problem: Problem, handover: Handover) -> str:
    settings, due, closes = (
        problem.settings,
        due_cell(problem, handover.cargo.order.due),
        problem.place(handover.place).closes,
    )
    facts = [f"{clock(handover.arrival, settings)}  {problem.load_label(handover.cargo.load)}"]
    if handover.waiting:
        facts.append(tr("waits {duration}").format(duration=duration(handover.waiting)))
    if due is not None:
        facts.append(tr("due {time}").format(time=clock(due, settings)))
    if isfinite(closes):
        facts.append(tr("cut-off {time}").format(time=clock(closes, settings)))
    return ", ".join(facts)


class _Axis(QWidget):
    def __init__(self, timeline: Timeline, document: Document) -> None:
        super().__init__()
        self._timeline, self._document = timeline, document
        self.setFixedHeight(self.fontMetrics().height() + 8)

    def ticks(self) -> list[tuple[float, str]]:
        """On round clock times, with the day at each midnight and at the first tick."""
        timeline, problem = self._timeline, self._document.shown_problem
        if problem is None:
            return []
        (left, right), start = timeline.chart.track(), problem.settings.plan_start
        least = (
            (timeline.end - timeline.start)
            * 1.2
            * self.fontMetrics().horizontalAdvance("Wed 00:00")
            / max(1, right - left)
        )
        step = next((hours for hours in _TICK_HOURS if hours >= least), 24 * ceil(least / 24))
        offset = start.hour + start.minute / 60 if start else 0.0
        hours, ticks = ceil((timeline.start + offset) / step - 1e-9) * step - offset, list[tuple[float, str]]()
        while hours <= timeline.end:
            text, days = duration(hours), int((hours + offset + 1e-6) // 24)
            if start is not None:
                day = QDate(start.year, start.month, start.day).addDays(days)
                text = clock(hours, problem.settings).split()[-1]
                if step >= 24 or text == "00:00":
                    text = QLocale().toString(day, "ddd d")
                elif not ticks:
                    text = f"{QLocale().toString(day, 'ddd')} {text}"
            ticks.append((hours, text))
            hours += step
        return ticks

    def paintEvent(self, _event: QPaintEvent) -> None:
        left, right = self._timeline.chart.track()
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(theme.colors.stripe))
            painter.setPen(QColor(theme.colors.muted))
            for hours, text in self.ticks():
                x = round(left + (right - left) * self._timeline.share(hours))
                painter.drawLine(QLineF(x, self.height() - 4, x, self.height()))
                painter.drawText(QRectF(x - 60, 0, 120, self.height() - 3), Qt.AlignmentFlag.AlignCenter, text)
