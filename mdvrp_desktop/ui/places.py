"""Where an order shows: at its sailing's port, or else at its customer, who need not be a place."""

from mdvrp_desktop.domain.orders import Order
from mdvrp_desktop.domain.plan import Plan
from mdvrp_desktop.domain.problem import Problem


def place_shown(problem: Problem, plan: Plan | None, order: Order) -> str | None:
    port = problem.place_of(order, plan) if plan else None
    return port or (order.customer if order.customer in problem.index else None)


def orders_at(problem: Problem, plan: Plan | None, place: str) -> list[Order]:
    """Its own orders, and those that are booked through it."""
    booked = (problem.order_by_id.get(order) for order in (plan.sailings if plan else ()))
    through = (order for order in booked if order and order.customer != place)
    own = problem.orders_by_customer.get(place, ())
    return [*own, *(order for order in through if place_shown(problem, plan, order) == place)]


def ports_of(problem: Problem) -> set[str]:
    return {place.id for place in problem.places if place.is_port} | {sailing.port for sailing in problem.sailings}
