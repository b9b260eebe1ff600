"""The terms that a buyer could be asked to accept: those that like orders accept, where the workbook prices them."""

from collections import defaultdict
from collections.abc import Iterator
from math import inf

from mdvrp_desktop.advice.proposals import FurtherTerm
from mdvrp_desktop.domain.evaluation import Evaluation, LoadReport
from mdvrp_desktop.domain.orders import Order
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.terms import BY_ROAD, INCOTERMS, Offer
from mdvrp_desktop.tables.building import build_problem
from mdvrp_desktop.tables.order_changes import with_further_terms
from mdvrp_desktop.tables.references import orders_in
from mdvrp_desktop.tables.table import Tables


def term_candidates(tables: Tables, problem: Problem, evaluation: Evaluation) -> list[FurtherTerm]:
    """The most promising first: for each buyer, one term under which we deliver and one under which it collects."""
    reports, unserved = defaultdict[str, list[LoadReport]](list), set(evaluation.unserved)
    for load, report in evaluation.served.items():
        reports[load.order].append(report)
    offers, gains = defaultdict[tuple[str, str], dict[str, Offer]](dict), defaultdict[tuple[str, str], float](float)
    for order, offer in _priced_offers(tables, problem):
        if order.id in unserved:
            alike = [each.net for each in order.offers if each.collected == offer.collected]
            gain = min(alike, default=inf) - offer.net  # Another way of going may serve it.
        else:
            gain = _most_gained(problem, order, offer, reports[order.id])
        if gain > 0:
            offers[order.customer, offer.term][order.id] = offer
            gains[order.customer, offer.term] += gain
    best: dict[tuple[str, bool], FurtherTerm] = {}
    for customer, term in sorted(gains, key=lambda key: -gains[key]):
        collected = any(offer.collected for offer in offers[customer, term].values())
        best.setdefault((customer, collected), FurtherTerm(customer, term, offers[customer, term]))
    return list(best.values())


def changes_routes(problem: Problem, proposal: FurtherTerm) -> bool:
    """Otherwise the term adds the same to every plan, and no search is needed to know what it saves."""
    for id_, offer in proposal.offers.items():
        order = problem.order_by_id[id_]
        if any(each.collected for each in (offer, *order.offers)) or len(problem.sailings_for(order)) > 1:
            return True
    return False


def _priced_offers(tables: Tables, problem: Problem) -> Iterator[tuple[Order, Offer]]:
    # A term of the planner's own, such as Internal, is nothing to offer a buyer, nor to take from one.
    orders = [order for order in problem.orders if any(offer.term in INCOTERMS for offer in order.offers)]
    usual = defaultdict[bool, dict[str, set[frozenset[str]]]](dict)
    for order in orders:
        for offer in (offer for offer in order.offers if offer.term in INCOTERMS):
            usual[_goes_by_sea(order)].setdefault(offer.term, set()).add(_cost_items(offer))
    asked = {order.id: usual[_goes_by_sea(order)] for order in orders if order.id not in problem.locks.terms}
    further = {rows: list(asked[rows.id]) for rows in orders_in(tables) if rows.id in asked}
    widened = build_problem(with_further_terms(tables, further))[0] if further else None
    for order in (problem.order_by_id[id_] for id_ in asked) if widened else ():
        assert widened is not None
        for offer in widened.order_by_id[order.id].offers:
            # A rate that the others have and this order lacks, such as its freight, would pass for a saving.
            is_priced = offer.parts and any(
                items <= _cost_items(offer) for items in asked[order.id].get(offer.term, ())
            )
            if is_priced and not order.offer(offer.term) and _freight_is_known(problem, order, offer):
                yield order, offer


def _goes_by_sea(order: Order) -> bool:
    return bool(order.destination) or any(offer.term in BY_ROAD for offer in order.offers)


def _cost_items(offer: Offer) -> frozenset[str]:
    return frozenset(name for name, _ in offer.parts)


def _freight_is_known(problem: Problem, order: Order, offer: Offer) -> bool:
    """Where sailings carry the freight, it may have been left blank for those on which the buyer pays it."""
    priced = {each.id for each in problem.sailings if each.freight_per_unit or each.freight_per_shipment}
    return not (priced and offer.pays_freight) or all(each.id in priced for each in problem.sailings_for(order))


def _most_gained(problem: Problem, order: Order, offer: Offer, reports: list[LoadReport]) -> float:
    """On its best sailing, and with all of its carrying saved if that may change."""
    sailings = problem.sailings_for(order) if order.destination and not offer.collected else []
    least = min((offer.on(sailing, order.units).net for sailing in sailings), default=offer.net)
    now = sum(report.cost.incoterms for report in reports)
    carrying = sum(report.cost.transport + report.cost.fixed for report in reports)
    return now - least + (carrying if offer.collected else 0.0)
