"""The delivery terms that a plan uses, and those that it could have."""

from collections import defaultdict
from collections.abc import Iterator

from mdvrp_desktop.domain.entities import Sailing
from mdvrp_desktop.domain.evaluation import LoadReport
from mdvrp_desktop.domain.orders import Order
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.domain.terms import FREIGHT, PORT_CHARGES, SELLER_PAYS, Offer, operation_name
from mdvrp_desktop.language import tr
from mdvrp_desktop.names import sort_key
from mdvrp_desktop.reports.summaries.columns import filled, money_column, order_column, units_column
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
        for term, reports in sorted(served.items(), key=lambda item: sort_key(item[0]))
    ]
    columns = [Column("term", tr("Term")), Column("orders", tr("Orders"), "count", summed=True), units_column(problem)]
    return make_table(tr("Terms"), [*columns, money_column(problem, "net", _net_title(problem))], rows)


def term_choices(problem: Problem, result: Result) -> Table:
    """Every allowed term of each order, by operation. The difference leaves out the truck, which EXW saves."""
    rows = [row for order in problem.orders for row in _choice_rows(problem, result, order)]
    charged = dict.fromkeys(name for order in problem.orders for offer in order.offers for name, _ in offer.parts)
    at_sea = filled(
        [money_column(problem, f"operation:{name}", tr(name), False) for name in (PORT_CHARGES, FREIGHT)], rows
    )
    operations = [name for name in dict.fromkeys([*SELLER_PAYS, *charged]) if name in charged]
    amounts = {"net": _net_title(problem), "difference": tr("Against the chosen")}
    if _has_recharges(problem):
        amounts |= {"cost": tr("Cost"), "recharge": tr("Recharge")}
    if at_sea or len(operations) > 1 or any(name in SELLER_PAYS for name in operations):
        amounts |= {f"operation:{name}": operation_name(name) for name in operations}
    columns = [
        order_column(problem),
        Column("customer", tr("Customer")),
        Column("term", tr("Term")),
        Column("choice", tr("Choice")),
        *filled([Column("sailing", tr("Sailing"))], rows),
        *(money_column(problem, key, title, summed=False) for key, title in amounts.items()),
        *at_sea,
    ]
    return make_table(tr("Choice of terms"), columns, rows)


def _choice_rows(problem: Problem, result: Result, order: Order) -> Iterator[Row]:
    sailings = {offer.term: _sailing_under(problem, result, order, offer) for offer in order.offers}
    offers = {offer.term: offer.on(sailings[offer.term], order.units) for offer in order.offers}
    chosen = offers.get(result.plan.terms.get(order.id, ""))
    others = sorted((offer for offer in offers.values() if offer is not chosen), key=lambda offer: offer.net)
    for rank, offer in enumerate([chosen, *others] if chosen else others):
        cells: Cells = {
            "order": order.id if order.numbered else None,
            "customer": problem.label(order.customer),
            "term": offer.term,
            "choice": (tr("Next best") if rank else tr("Chosen")) if chosen and rank < 2 else None,
            "sailing": sailing.id if (sailing := sailings[offer.term]) else None,
            "cost": offer.cost,
            "recharge": offer.recharge,
            "net": offer.net,
            "difference": offer.net - chosen.net if chosen and rank else None,
        }
        cells |= {f"operation:{name}": cost for name, cost in offer.parts}
        place = order.customer if order.customer in problem.index else None
        yield Row(cells, place, marked=offer is chosen, order=order.id)


def _sailing_under(problem: Problem, result: Result, order: Order, offer: Offer) -> Sailing | None:
    """The plan's. For an export order that has none, the cheapest under this term."""
    if offer.collected or not order.destination:
        return None
    return problem.sailing_of(order, result.plan) or min(
        problem.sailings_for(order), key=lambda sailing: offer.on(sailing, order.units).net, default=None
    )


def _has_recharges(problem: Problem) -> bool:
    return any(offer.recharge for order in problem.orders for offer in order.offers)


def _net_title(problem: Problem) -> str:
    return tr("Net cost") if _has_recharges(problem) else tr("Cost")
