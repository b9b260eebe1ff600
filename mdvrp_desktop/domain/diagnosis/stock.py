"""Products of which the depots hold too little for the orders that depend on them: a maximum flow for each."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import inf

from mdvrp_desktop.domain.diagnosis.cause import Cause
from mdvrp_desktop.domain.diagnosis.supply import Supply, orders_of
from mdvrp_desktop.domain.entities import TOLERANCE
from mdvrp_desktop.domain.orders import Cargo
from mdvrp_desktop.domain.wording import amount, listed
from mdvrp_desktop.language import tr, trn

_Depots = tuple[str, ...]


def stock_causes(supply: Supply, loads: Sequence[Cargo]) -> Iterator[Cause]:
    if supply.problem.stock is None:
        return
    groups: dict[str, dict[_Depots, list[Cargo]]] = defaultdict(lambda: defaultdict(list))
    for cargo in loads:
        depots = _usable_depots(supply, cargo)
        for product in cargo.quantities:
            groups[product][depots].append(cargo)
    for product, by_depots in groups.items():
        held = {depot: stock[product] for depot, stock in supply.stock.items()}
        needed = {depots: sum(each.quantities[product] for each in group) for depots, group in by_depots.items()}
        starved = _starved_groups(held, needed)
        depots = tuple(depot for depot in held if any(depot in group for group in starved))
        need, have = sum(needed[group] for group in starved), sum(held[depot] for depot in depots)
        if need > have + TOLERANCE * (1 + len(depots)):
            orders = orders_of(cargo for group in starved for cargo in by_depots[group])
            yield Cause("stock", _sentence(supply, product, orders, depots, need, have), orders)


def _usable_depots(supply: Supply, cargo: Cargo) -> _Depots:
    depots = supply.stocked_depots(cargo)
    if not supply.needs_truck(cargo):
        return tuple(depots)
    trucks = supply.allowed_trucks(cargo)
    return tuple(depot for depot in depots if any(supply.may_load(truck, depot) for truck in trucks))


def _starved_groups(held: dict[str, float], needed: dict[_Depots, float]) -> list[_Depots]:
    """The groups of orders on the short side of a minimum cut."""
    if _greedy_suffices(dict(held), needed):
        return []
    import networkx as nx  # slow to import, and seldom needed

    network: nx.DiGraph[object] = nx.DiGraph()
    # Flows run from the stock to the orders. Fractions, because networkx's flows go wrong with rounding errors.
    for depots, units in needed.items():
        network.add_edge(depots, "orders", capacity=Fraction(units))
        network.add_edges_from((("depot", depot, None), depots) for depot in depots)
    for depot, units in held.items():
        network.add_edge("stock", ("depot", depot, None), **({"capacity": Fraction(units)} if units < inf else {}))
    _, (_, short_side) = nx.minimum_cut(network, "stock", "orders")
    return [depots for depots in needed if depots in short_side]


def _greedy_suffices(held: dict[str, float], needed: dict[_Depots, float]) -> bool:
    for depots, units in sorted(needed.items(), key=lambda group: len(group[0])):
        for depot in sorted(depots, key=held.__getitem__, reverse=True):
            drawn = min(units, held[depot])
            held[depot] -= drawn
            units -= drawn
        if units > TOLERANCE:
            return False
    return True


def _sentence(supply: Supply, product: str, orders: Sequence[str], depots: _Depots, need: float, have: float) -> str:
    if len(depots) == len(supply.stock):
        fact = trn(
            "The orders of {orders} need {need} of {product}; {depots} holds {have}.",
            "The orders of {orders} need {need} of {product}; {depots} hold {have}.",
            len(depots),
        )
        remedy = tr("Add at least {more} of {product} in Capacities.")
    else:
        fact = trn(
            "The orders of {orders} need {need} of {product} and can come only from {depots}, which holds {have}.",
            "The orders of {orders} need {need} of {product} and can come only from {depots}, which hold {have}.",
            len(depots),
        )
        remedy = tr("Add at least {more} of {product} there.")
    problem = supply.problem
    who, where = listed(list(map(problem.order_label, orders))), listed(list(map(problem.label, depots)))
    fact = fact.format(orders=who, need=amount(need), product=product, depots=where, have=amount(have))
    return supply.said(fact, remedy.format(more=amount(need - have), product=product))
