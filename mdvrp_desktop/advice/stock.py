"""The products of which a depot could use more: by the duals of sharing out the stock, and by what the plan leaves."""

from collections import Counter
from collections.abc import Sequence
from itertools import chain, zip_longest
from math import ceil

import numpy as np

from mdvrp_desktop.advice.proposals import MoreStock, Proposal
from mdvrp_desktop.domain.entities import TOLERANCE
from mdvrp_desktop.domain.evaluation import Evaluation
from mdvrp_desktop.domain.orders import Order, size_of
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.solver.allotment import stock_prices
from mdvrp_desktop.solver.instance import Floats

_MOST_PRODUCTS = 3
"""In one piece of advice. An order moves to another depot only if that has all of its products."""
_SHARE_ADDED = 0.25

Lack = tuple[int, tuple[int, ...]]
"""A depot and some products, by their numbers."""


def stock_candidates(problem: Problem, evaluation: Evaluation, orders: Sequence[Order]) -> list[Proposal]:
    """Each adds a quarter of the depot's stock, or one order's worth if that is more."""
    if problem.stock is None or not orders:
        return []
    depots, products = [depot.id for depot in problem.depots], list(problem.product_by_name)
    demand = np.array([[order.quantities.get(name, 0.0) for name in products] for order in orders])
    ordered = np.array([sum(order.quantities.get(name, 0.0) for order in problem.orders) for name in products])
    stock = np.minimum([[problem.stock_of(depot, name) for name in products] for depot in depots], ordered)
    shipped = np.array([[report.quantities.get(name, 0.0) for name in products] for report in evaluation.depots])
    extra = np.maximum(np.maximum(demand.max(axis=0), _SHARE_ADDED * stock), ordered - stock.sum(axis=0))
    costs = _rough_costs(problem, evaluation, orders)
    worth = stock_prices(demand, stock, costs) * extra * (stock < ordered)
    priced = Counter({(int(depot), (int(product),)): worth[depot, product] for depot, product in np.argwhere(worth)})
    lacked = _lacked(depots, evaluation, orders, costs, demand[:, None] > stock - shipped + TOLERANCE)
    rankings = ([lack for lack, _ in each.most_common()] for each in (lacked, priced, _dearest_together(worth)))
    in_turn = chain.from_iterable(zip_longest(*rankings))
    return [
        MoreStock(depots[depot], {products[product]: float(ceil(extra[depot, product])) for product in wanted})
        for depot, wanted in dict.fromkeys(filter(None, in_turn))
    ]


def _dearest_together(worth: Floats) -> Counter[Lack]:
    """At each depot, the few products whose prices promise the most."""
    dearest = (np.argsort(-row)[: min(_MOST_PRODUCTS, np.count_nonzero(row))] for row in worth)
    return Counter({(d, tuple(sorted(few.tolist()))): worth[d, few].sum() for d, few in enumerate(dearest) if len(few)})


def _lacked(
    depots: list[str], evaluation: Evaluation, orders: Sequence[Order], costs: Floats, short: np.ndarray
) -> Counter[Lack]:
    """What keeps orders from a cheaper depot, with the sum of their gains. `short` is [order, depot, product]."""
    source = {load.order: depots.index(report.depot) for load, report in evaluation.served.items()}
    gains, unserved, above_all = Counter[Lack](), set(evaluation.unserved), 1 + costs.sum()
    for number, order in enumerate(orders):
        now = above_all if order.id in unserved else costs[number, source[order.id]]
        for depot in np.flatnonzero(costs[number] < now).tolist():
            if 0 < len(wanted := tuple(np.flatnonzero(short[number, depot]).tolist())) <= _MOST_PRODUCTS:
                gains[depot, wanted] += now - costs[number, depot]
    return gains


def _rough_costs(problem: Problem, evaluation: Evaluation, orders: Sequence[Order]) -> Floats:
    """[order, depot]: holding, and for what we carry, its share of a full truck's round trip."""
    rate = min((truck.cost_per_km / truck.capacity for truck in problem.vehicles if truck.count), default=0.0)
    reports = {load.order: report for load, report in evaluation.served.items()}
    depots, km = [problem.index[depot.id] for depot in problem.depots], problem.travel.km
    costs = np.array([[problem.holding_cost(d.id, order.quantities) for d in problem.depots] for order in orders])
    for number, order in enumerate(orders):
        report = reports.get(order.id)
        place = report.handover.place if report and report.handover else None if report else order.customer
        if place is not None and place in problem.index:
            round_trips = km[depots, problem.index[place]] + km[problem.index[place], depots]
            longest = round_trips.max(where=np.isfinite(round_trips), initial=0.0)
            space = size_of(order.quantities, problem.product_by_name)[0]
            costs[number] += rate * space * np.minimum(round_trips, longest)
    return costs
