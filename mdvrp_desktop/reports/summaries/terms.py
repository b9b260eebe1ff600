"""The delivery terms that a plan uses, and those that it could have."""

from collections import defaultdict
from collections.abc import Iterator

from mdvrp_desktop.domain.evaluation import LoadReport
from mdvrp_desktop.domain.orders import Order
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.domain.terms import SELLER_PAYS
from mdvrp_desktop.language import tr
from mdvrp_desktop.reports.summaries.columns import money_column, order_column, units_column
from mdvrp_desktop.reports.table import Cells, Column, Row, Table, make_table


def term_summary(problem: Problem, result: Result) -> Table:
    served: dict[str, list[LoadReport]] = defaultdict(list)
    for report in result.evaluation.served.values():
        if report.offer:
            served[report.offer.term].append(report)
    rows = [
        Row(
            {
                "term": term,
                "orders": len({report.cargo.order.id for report in reports}),
                "units": sum(report.cargo.units for report in reports),
                "net": sum(report.cost.incoterms for report in reports),
            }
        )
        for term, reports in sorted(served.items())
    ]
    columns = [Column("term", tr("Term")), Column("orders", tr("Orders"), "count", summed=True), units_column(problem)]
    return make_table(tr("Terms"), [*columns, money_column(problem, "net", _net_title(problem))], rows)


def term_choices(problem: Problem, result: Result) -> Table:
    """Every allowed term of each order, by operation. The difference leaves out the truck, which EXW saves."""
    charged = dict.fromkeys(name for order in problem.orders for offer in order.offers for name, _ in offer.parts)
    operations = [name for name in dict.fromkeys([*SELLER_PAYS, *charged]) if name in charged]
    amounts = {"net": _net_title(problem), "difference": tr("Against the chosen")}
    if _has_recharges(problem):
        amounts |= {"cost": tr("Cost"), "recharge": tr("Recharge")}
    if len(operations) > 1 or any(name in SELLER_PAYS for name in operations):
        amounts |= {f"operation:{name}": name for name in operations}
    columns = [
        order_column(problem),
        Column("customer", tr("Customer")),
        Column("term", tr("Term")),
        Column("choice", tr("Choice")),
        *(money_column(problem, key, title, summed=False) for key, title in amounts.items()),
    ]
    rows = (row for order in problem.orders for row in _choice_rows(problem, result, order))
    return make_table(tr("Choice of terms"), columns, rows)


def _choice_rows(problem: Problem, result: Result, order: Order) -> Iterator[Row]:
    chosen = order.offer(result.plan.terms.get(order.id))
    others = sorted((offer for offer in order.offers if offer != chosen), key=lambda offer: offer.net)
    for rank, offer in enumerate([chosen, *others] if chosen else others):
        cells: Cells = {
            "order": order.id if order.numbered else None,
            "customer": problem.label(order.customer),
            "term": offer.term,
            "choice": (tr("Next best") if rank else tr("Chosen")) if chosen and rank < 2 else None,
            "cost": offer.cost,
            "recharge": offer.recharge,
            "net": offer.net,
            "difference": offer.net - chosen.net if chosen and rank else None,
        }
        cells |= {f"operation:{name}": cost for name, cost in offer.parts}
        yield Row(cells, order.customer, marked=offer is chosen, order=order.id)


def _has_recharges(problem: Problem) -> bool:
    return any(offer.recharge for order in problem.orders for offer in order.offers)


def _net_title(problem: Problem) -> str:
    return tr("Net cost") if _has_recharges(problem) else tr("Cost")
