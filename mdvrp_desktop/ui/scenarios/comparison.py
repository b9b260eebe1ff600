"""Solved scenarios side by side, and the customers that each treats differently from the current inputs."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from PySide6.QtCore import Qt

from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.language import tr
from mdvrp_desktop.reports.table import Column, Kind, Row, Table, Value
from mdvrp_desktop.ui import formatting
from mdvrp_desktop.ui.plan.table_model import TableModel
from mdvrp_desktop.ui.plan.tables import TableView
from mdvrp_desktop.ui.scenarios.runner import Outcome
from mdvrp_desktop.ui.theme import theme

Named = Sequence[tuple[str, Outcome | None]]
"""The current inputs first."""

_COST_PARTS = ("transport", "fixed", "holding", "incoterms")
_NARROWEST, _WIDEST = 150, 240


class Service(NamedTuple):
    depots: frozenset[str]
    term: str | None


def services(result: Result) -> dict[str, Service]:
    """By customer, for those who are served. The loads of a split order may come from several depots."""
    depots: dict[str, set[str]] = {}
    for stop, load in result.evaluation.shipments.items():
        depots.setdefault(stop.customer, set()).add(load.depot)
    return {customer: Service(frozenset(each), result.plan.terms.get(customer)) for customer, each in depots.items()}


def side_by_side(outcomes: Named, currency: str, outdated: bool = False) -> Table:
    """A column for each scenario and a row for each figure."""
    base = outcomes[0][1].result if outcomes[0][1] else None
    figures = [_figures(outcome, base if number else None, outdated) for number, (_, outcome) in enumerate(outcomes)]
    rows = []
    for key, title, kind in _measures():
        values = {str(number): cells.get(key) for number, cells in enumerate(figures)}
        if key not in (*_COST_PARTS[1:], "unserved") or any(values.values()):
            name = f"{title} ({currency})" if kind == "money" and currency else title
            rows.append(Row({"name": name, "key": key, "kind": kind, **values}, marked=key == "total"))
    columns = [Column(str(number), name, "quantity") for number, (name, _) in enumerate(outcomes)]
    return Table("Scenarios", (Column("name", ""), *columns), tuple(rows))


def _measures() -> list[tuple[str, str, Kind]]:
    return [
        ("status", tr("Status"), "text"),
        ("total", tr("Total cost"), "money"),
        ("difference", tr("Against the current inputs"), "money"),
        ("transport", tr("Transport"), "money"),
        ("fixed", tr("Fixed"), "money"),
        ("holding", tr("Holding"), "money"),
        ("incoterms", tr("Terms"), "money"),
        ("km", tr("Distance (km)"), "km"),
        ("trucks", tr("Trucks"), "count"),
        ("unserved", tr("Orders not served"), "count"),
        ("depots", tr("Customers with another depot"), "count"),
        ("terms", tr("Customers with another term"), "count"),
    ]


def _figures(outcome: Outcome | None, base: Result | None, outdated: bool) -> dict[str, Value]:
    if outcome is None or outcome.result is None:
        failure = outcome.failure if outcome else ""
        status = tr("Cannot be solved") if failure else tr("Not solved yet")
        return {"status": status}
    result, evaluation = outcome.result, outcome.result.evaluation
    status = tr("Out of date") if outdated else formatting.status(result)
    if outcome.stopped or outcome.failure:
        status = tr("{0} (stopped early)").format(status)
    figures: dict[str, Value] = {key: getattr(evaluation.cost, key) for key in (*_COST_PARTS, "total")}
    figures.update(status=status, km=evaluation.km, trucks=len(evaluation.routes), unserved=len(evaluation.unserved))
    if base is not None:
        # A plan that serves fewer orders costs less for that reason alone.
        comparable = set(evaluation.unserved) == set(base.evaluation.unserved)
        # Of the totals as they are shown above it, so that it adds up to the cent.
        difference = round(evaluation.cost.total, 2) - round(base.evaluation.cost.total, 2)
        figures["difference"] = difference if comparable else tr("not comparable")
        was, now = services(base), services(result)
        both = was.keys() & now.keys()
        figures["depots"] = sum(was[customer].depots != now[customer].depots for customer in both)
        figures["terms"] = sum(was[customer].term != now[customer].term for customer in both)
    return figures


def changed_customers(outcomes: Named) -> Table:
    titles = {
        "scenario": tr("Scenario"),
        "customer": tr("Customer"),
        "old depot": tr("Depot now"),
        "new depot": tr("New depot"),
        "old term": tr("Term now"),
        "new term": tr("New term"),
    }
    base, rows = outcomes[0][1], list[Row]()
    for name, outcome in outcomes[1:]:
        if base and base.problem and base.result and outcome and outcome.result:
            rows += _changed(name, base.problem, services(base.result), services(outcome.result))
    return Table("Changed customers", tuple(Column(key, title) for key, title in titles.items()), tuple(rows))


def _changed(name: str, problem: Problem, was: dict[str, Service], now: dict[str, Service]) -> Iterator[Row]:
    def depots(service: Service) -> str:
        return ", ".join(sorted(map(problem.label, service.depots))) or tr("Not served")

    nothing = Service(frozenset(), None)
    for node in problem.customers:
        old, new = was.get(node.id, nothing), now.get(node.id, nothing)
        if old != new:
            cells: dict[str, Value] = {"scenario": name, "customer": node.label}
            cells |= {"old depot": depots(old), "new depot": depots(new) if new.depots != old.depots else None}
            yield Row(cells | {"old term": old.term, "new term": new.term if new.term != old.term else None}, node.id)


class ComparisonModel(TableModel):
    """Here the kind of a figure goes by its row."""

    def kind(self, row: Row, column: Column) -> Kind:
        kind: Any = row.cells["kind"]
        return kind if column.numeric else "text"

    def text(self, row: Row, column: Column) -> str:
        value = row[column]
        if row.cells["key"] == "difference" and isinstance(value, float):
            return formatting.money(value, signed=True)
        return super().text(row, column)

    def ink(self, row: Row, column: Column) -> str:
        value = row[column]
        if row.cells["key"] in ("difference", "unserved") and isinstance(value, int | float) and round(value, 2):
            return theme.colors.good if value < 0 else theme.colors.bad
        return theme.colors.text


class ComparisonView(TableView):
    def __init__(self, name: str) -> None:
        super().__init__(name, ComparisonModel(), sortable=False)
        self.cells.striped = True
        self.horizontalHeader().setTextElideMode(Qt.TextElideMode.ElideRight)

    def widths(self, two_lines: bool) -> list[int]:
        names, scenarios = super().widths(two_lines)[:1], self.rows_model.columnCount() - 1
        return names + [min(max(_NARROWEST, (self.room - sum(names)) // max(1, scenarios)), _WIDEST)] * scenarios

    def fit_columns(self) -> None:
        """The status has two lines."""
        super().fit_columns()
        self.setRowHeight(0, 2 * self.fontMetrics().lineSpacing() + 8)
