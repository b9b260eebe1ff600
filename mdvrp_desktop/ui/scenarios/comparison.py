"""Solved scenarios side by side, and the orders that each treats differently from the current inputs."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from mdvrp_desktop.domain.entities import Sailing
from mdvrp_desktop.domain.named_places import named_term
from mdvrp_desktop.domain.orders import Order
from mdvrp_desktop.domain.plan import Way
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.domain.terms import Offer
from mdvrp_desktop.language import tr
from mdvrp_desktop.reports.table import Column, Kind, Row, Table, Value, make_table
from mdvrp_desktop.ui import formatting
from mdvrp_desktop.ui.plan.lock_notes import sailing_name
from mdvrp_desktop.ui.scenarios.runner import Outcome

Named = Sequence[tuple[str, Outcome | None]]
"""The current inputs first."""

_COST_PARTS = ("transport", "fixed", "holding", "incoterms")


class Service(NamedTuple):
    depots: frozenset[str]
    term: str | None
    way: Way | None = None
    sailing: Sailing | None = None
    loads: int = 0

    @property
    def sailing_id(self) -> str | None:
        return self.sailing.id if self.sailing else None

    @property
    def port(self) -> str | None:
        return self.sailing.port if self.sailing else None


def services(result: Result) -> dict[str, Service]:
    """By order, for those that are served. The loads of a split order may come from several depots."""
    found: dict[str, Service] = {}
    for load, report in result.evaluation.served.items():
        depots = found[load.order].depots if load.order in found else frozenset()
        term, loads = result.plan.terms.get(load.order), report.cargo.parts
        found[load.order] = Service(depots | {report.depot}, term, report.way, report.sailing, loads)
    return found


def side_by_side(outcomes: Named, currency: str) -> Table:
    """A column for each scenario and a row for each figure."""
    base = outcomes[0][1]
    figures = [_figures(each, _base_for(each, base) if number else None) for number, (_, each) in enumerate(outcomes)]
    rows = []
    for key, title, kind in _measures(by_order(outcomes)):
        values = {str(number): cells.get(key) for number, cells in enumerate(figures)}
        if key not in (*_COST_PARTS[1:], "unserved", "carrier", "trips", "ports", "sailings") or any(values.values()):
            name = f"{title} ({currency})" if kind == "money" and currency else title
            rows.append(Row({"name": name, "key": key, "kind": kind, **values}, marked=key == "total"))
    columns = [Column(str(number), name, "quantity") for number, (name, _) in enumerate(outcomes)]
    return Table("Scenarios", (Column("name", ""), *columns), tuple(rows))


def by_order(outcomes: Named) -> bool:
    """Without order numbers, an order is called by its customer."""
    return any(outcome and outcome.problem and outcome.problem.has_order_numbers for _, outcome in outcomes)


def _measures(numbered: bool) -> list[tuple[str, str, Kind]]:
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
        ("trips", tr("Further trips"), "count"),
        ("unserved", tr("Orders not served"), "count"),
        ("carrier", tr("Orders by haulier"), "count"),
        ("depots", tr("Orders with another depot") if numbered else tr("Customers with another depot"), "count"),
        ("terms", tr("Orders with another term") if numbered else tr("Customers with another term"), "count"),
        ("sailings", tr("Orders on another sailing"), "count"),
        ("ports", tr("Orders through another port"), "count"),
    ]


def _base_for(outcome: Outcome | None, base: Outcome | None) -> Result | None:
    """Only one that was solved for the same inputs."""
    return base.result if outcome and base and outcome.inputs == base.inputs else None


def _figures(outcome: Outcome | None, base: Result | None) -> dict[str, Value]:
    if outcome is None:
        return {"status": tr("Not solved yet")}
    if outcome.result is None:
        return {"status": tr("Out of date") if outcome.outdated else tr("Cannot be solved")}
    result, evaluation = outcome.result, outcome.result.evaluation
    status = tr("Out of date") if outcome.outdated else formatting.status(result)
    if outcome.stopped or outcome.failure:
        status = tr("{status} (stopped early)").format(status=status)
    figures: dict[str, Value] = {key: getattr(evaluation.cost, key) for key in (*_COST_PARTS, "total")}
    figures.update(status=status, km=evaluation.km, trucks=len(evaluation.trucks), unserved=len(evaluation.unserved))
    figures["trips"] = len(evaluation.trips) - len(evaluation.trucks)
    figures["carrier"] = len({pickup.load.order for pickup in result.plan.by_carrier})
    if base is not None:
        # A plan that serves fewer orders costs less for that reason alone.
        comparable = set(evaluation.unserved) == set(base.evaluation.unserved)
        # Of the totals as they are shown above it, so that it adds up to the cent.
        difference = round(evaluation.cost.total, 2) - round(base.evaluation.cost.total, 2)
        figures["difference"] = difference if comparable else tr("not comparable")
        was, now = services(base), services(result)
        both = was.keys() & now.keys()
        figures["depots"] = sum(was[order].depots != now[order].depots for order in both)
        figures["terms"] = sum(was[order].term != now[order].term for order in both)
        figures["sailings"] = sum(was[order].sailing_id != now[order].sailing_id for order in both)
        figures["ports"] = sum(was[order].port != now[order].port for order in both)
    return figures


def changed_orders(outcomes: Named) -> Table:
    base, rows = outcomes[0][1], list[Row]()
    for name, outcome in outcomes[1:]:
        if base and base.problem and outcome and outcome.result and (before := _base_for(outcome, base)):
            rows += _changed(name, base.problem, services(before), services(outcome.result))
    columns = [
        Column("scenario", tr("Scenario")),
        Column("order", tr("Order")) if by_order(outcomes) else None,
        Column("customer", tr("Customer")),
        Column("old depot", tr("Depot now")),
        Column("new depot", tr("New depot")),
        Column("old term", tr("Term now")),
        Column("new term", tr("New term")),
    ]
    if any(row.cells["old sailing"] or row.cells["new sailing"] for row in rows):
        columns += [Column("old sailing", tr("Sailing now")), Column("new sailing", tr("New sailing"))]
    return make_table("Changed orders", columns, rows)


def _changed(name: str, problem: Problem, was: dict[str, Service], now: dict[str, Service]) -> Iterator[Row]:
    def source(service: Service) -> str:
        depots = ", ".join(sorted(map(problem.label, service.depots))) or tr("Not served")
        if service.loads > 1:
            depots = tr("{depot}, in {count} loads").format(depot=depots, count=service.loads)
        return tr("{depot}, by haulier").format(depot=depots) if service.way == "carrier" else depots

    def told(order: Order, service: Service) -> dict[str, str | None]:
        sailing, depot = service.sailing, min(service.depots, default=None)
        # The scenario may have a term that the current inputs lack.
        offer = order.offer(service.term) or Offer(service.term or "", collected=service.way == "collected")
        return {
            "depot": source(service),
            "term": named_term(problem, order, offer, sailing, depot) if service.term else None,
            "sailing": sailing_name(problem, sailing.id) if sailing else None,
        }

    nothing = Service(frozenset(), None)
    for order in problem.orders:
        before, after = was.get(order.id, nothing), now.get(order.id, nothing)
        old, new = told(order, before), told(order, after)
        if old != new or before.way != after.way:
            cells: dict[str, Value] = {
                "scenario": name,
                "order": order.id if order.numbered else None,
                "customer": problem.label(order.customer),
                **{f"old {key}": text for key, text in old.items()},
                **{f"new {key}": text if text != old[key] else None for key, text in new.items()},
            }
            yield Row(cells, order=order.id)
