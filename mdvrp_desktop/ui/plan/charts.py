"""The cost split, each truck's fill, each depot's capacity used, and the search's progress, side by side."""

from functools import partial
from itertools import groupby
from math import isfinite

from PySide6.QtWidgets import QFrame, QGridLayout, QLabel, QWidget

from mdvrp_desktop.domain.entities import TOLERANCE
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.language import tr
from mdvrp_desktop.reports import summaries
from mdvrp_desktop.reports.map_look import route_colour
from mdvrp_desktop.reports.summaries.columns import has_further_trips
from mdvrp_desktop.ui.document import Document
from mdvrp_desktop.ui.formatting import label, money, number, percent
from mdvrp_desktop.ui.plan.bars import Bar, BarChart, Span
from mdvrp_desktop.ui.plan.details import trip_name
from mdvrp_desktop.ui.plan.progress import History, ProgressChart
from mdvrp_desktop.ui.plan.widgets import Refresher, column
from mdvrp_desktop.ui.theme import MEDIUM, SMALL, set_role, theme


def cost_bars(problem: Problem, result: Result) -> list[Bar]:
    """A part that recharges make negative runs left from zero."""
    rows = summaries.cost_split(problem, result).rows
    costs = [float(row.cells["cost"] or 0) for row in rows]
    low, high = min(0.0, *costs), max(0.0, *costs)
    bars = []
    for row, cost in zip(rows, costs, strict=True):
        name, share = str(row.cells["part"]), row.cells["share"]
        start, end = ((value - low) / (high - low or 1) for value in sorted((0.0, cost)))
        details = f"{name}: {money(cost, problem.settings.currency)}"
        details += f" ({percent(share, 1)})" if isinstance(share, float) else ""
        span = Span(start, end, theme.colors.accent if cost >= 0 else theme.colors.good)
        bars.append(Bar(name, money(cost), (span,), details))
    return bars


def fill_bars(document: Document, problem: Problem, result: Result) -> list[Bar]:
    bars: list[Bar] = []
    grouped = has_further_trips(result)
    for report in (trip for truck in result.evaluation.trucks for trip in truck.trips):
        vehicle, name = problem.vehicle_by_id[report.trip.vehicle], trip_name(result, report)
        lines = [
            name,
            tr("Space: {0} of {1}").format(number(report.space), number(vehicle.capacity)),
        ]
        if isfinite(vehicle.max_kg):
            lines.append(tr("Weight: {0} of {1} kg").format(number(report.kg), number(vehicle.max_kg)))
        colour = route_colour(document.trip_colours[report.index], theme.dark)
        over = not vehicle.carries(report.space, report.kg)
        spans = _gauge(report.fill, theme.colors.bad if over else colour)
        if grouped:  # Under its truck's name, which a narrow chart would cut short.
            bars += [Bar(report.truck, trip=report.index)] if report.number == 1 else []
            name = tr("Trip {number}").format(number=report.number)
        bars.append(Bar(name, percent(report.fill), spans, "\n".join(lines), None, report.index, over))
    return bars


def depot_bars(problem: Problem, result: Result) -> list[Bar]:
    """Against the capacity where there is one, else against the largest quantity shipped."""
    rows = summaries.depot_products(problem, result).rows
    most = max((float(row.cells["units"] or 0) for row in rows), default=0.0) or 1.0
    bars = []
    for depot, products in groupby(rows, key=lambda row: row.place):
        bars.append(Bar(problem.label(str(depot)), place=depot))
        for row in products:
            name, units, held = (
                str(row.cells["product"]),
                float(row.cells["units"] or 0),
                float(row.cells["capacity"] or 0),
            )
            details = tr("{0}: {1} of {2}").format(name, number(units), number(held))
            over = units > held + TOLERANCE
            if not isfinite(held):
                bars.append(Bar(name, number(units), (Span(0, units / most, theme.colors.outline),), details, depot))
            else:
                spans = _gauge(units / held if held else 1.0, theme.colors.bad if over else theme.colors.accent)
                figure = percent(units / held) if held else tr("none held")
                bars.append(Bar(name, figure, spans, details, depot, None, over))
    return bars


def _gauge(share: float, colour: str) -> tuple[Span, ...]:
    return Span(0, 1, theme.colors.hover), Span(0, share, colour)


class ChartsPage(QWidget):
    def __init__(self, document: Document, history: History) -> None:
        super().__init__()
        self._document = document
        self.cost = BarChart(document, tr("Cost split"), cost_bars)
        self.fill = BarChart(document, tr("Truck fill"), partial(fill_bars, document))
        self.depots = BarChart(document, tr("Depot capacity used"), depot_bars)
        self.progress = ProgressChart(document, history)
        self._cost_title, self._depots_title = label(), label()
        grid = QGridLayout(self)
        grid.setContentsMargins(SMALL, SMALL, SMALL, SMALL)
        grid.setSpacing(SMALL)
        grid.addWidget(_card(self._cost_title, self.cost), 0, 0)
        grid.addWidget(_card(self.progress.title, self.progress), 1, 0)
        grid.addWidget(_card(label(tr("Truck fill")), self.fill), 0, 1, 2, 1)
        grid.addWidget(_card(self._depots_title, self.depots), 0, 2, 2, 1)
        grid.setRowStretch(1, 1)
        for place, stretch in enumerate((5, 4, 4)):
            grid.setColumnStretch(place, stretch)
        Refresher(self, document, self._refresh)

    def _refresh(self) -> None:
        problem, result = self._document.shown_problem, self._document.shown_result
        if problem is not None and result is not None:
            currency, unlimited = problem.settings.currency, problem.stock is None
            self._cost_title.setText(tr("Cost split") + (f" ({currency})" if currency else ""))
            self._depots_title.setText(tr("Shipped by each depot") if unlimited else tr("Depot capacity used"))
            self.cost.setMaximumHeight(len(summaries.cost_split(problem, result).rows) * self.cost.row_height + 2)


def _card(title: QLabel, chart: QWidget) -> QFrame:
    card = QFrame()
    set_role(card, "card")
    set_role(title, "muted")
    title.setContentsMargins(MEDIUM, 1, MEDIUM, 1)
    column(card, title, chart, stretch=chart).setContentsMargins(1, 1, 1, 3)
    return card
