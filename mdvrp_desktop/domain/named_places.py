"""A term with its named place, as a contract writes it."""

from mdvrp_desktop.domain.entities import Sailing
from mdvrp_desktop.domain.orders import Order
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.terms import INCOTERMS, MAIN_CARRIAGE, SELLER_PAYS, Offer
from mdvrp_desktop.names import plain


def named_term(problem: Problem, order: Order, offer: Offer | None, sailing: Sailing | None, depot: str | None) -> str:
    """EXW Bursa, FOB Gemlik or CFR Haifa: the depot, the port of shipment or the destination.

    The term stands alone for an order with no destination, and where its place is not chosen yet.
    """
    if offer is None or not order.destination:
        return offer.term if offer else ""
    # A standard rule names its place whatever the planner's table of who pays says.
    abroad = offer.term in SELLER_PAYS[MAIN_CARRIAGE] if offer.term in INCOTERMS else offer.pays_freight
    if offer.collected:
        place = problem.label(depot or "")
    elif abroad:
        place = order.destination
    else:
        place = problem.label(sailing.port) if sailing else ""
    return offer.term if plain(offer.term).endswith(f" {plain(place)}") else f"{offer.term} {place}".strip()
