"""Products of which the depots hold too little for the orders that depend on them: a maximum flow for each."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import inf

from mdvrp_desktop.domain.diagnosis.cause import Cause
from mdvrp_desktop.domain.diagnosis.supply import Supply
from mdvrp_desktop.domain.entities import TOLERANCE
from mdvrp_desktop.domain.shipments import Shipment
from mdvrp_desktop.domain.wording import amount, listed

_Depots = tuple[str, ...]


def stock_causes(supply: Supply, shipments: Sequence[Shipment]) -> Iterator[Cause]:
    if supply.problem.stock is None:
        return
    groups: dict[str, dict[_Depots, list[Shipment]]] = defaultdict(lambda: defaultdict(list))
    for shipment in shipments:
        depots = _usable_depots(supply, shipment)
        for product in shipment.quantities:
            groups[product][depots].append(shipment)
    for product, by_depots in groups.items():
        held = {depot: stock[product] for depot, stock in supply.stock.items()}
        needed = {depots: sum(s.quantities[product] for s in group) for depots, group in by_depots.items()}
        starved = _starved_groups(held, needed)
        depots = tuple(depot for depot in held if any(depot in group for group in starved))
        need, have = sum(needed[group] for group in starved), sum(held[depot] for depot in depots)
        if need > have + TOLERANCE * (1 + len(depots)):
            customers = tuple(dict.fromkeys(s.stop.customer for group in starved for s in by_depots[group]))
            yield Cause("stock", _sentence(supply, product, customers, depots, need, have), customers)


def _usable_depots(supply: Supply, shipment: Shipment) -> _Depots:
    depots = supply.stocked_depots(shipment)
    if supply.may_collect(shipment):
        return tuple(depots)
    bases = {truck.depot for truck in supply.allowed_trucks(shipment) if truck.carries(shipment.space, shipment.kg)}
    return tuple(depot for depot in depots if None in bases or depot in bases)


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


def _sentence(supply: Supply, product: str, customers: _Depots, depots: _Depots, need: float, have: float) -> str:
    label = supply.problem.label
    who, places = listed([label(customer) for customer in customers]), listed([label(depot) for depot in depots])
    fact = f"The orders of {who} need {amount(need)} of {product}"
    holds = f"{'holds' if len(depots) == 1 else 'hold'} {amount(have)}{supply.beside_locks}"
    if len(depots) == len(supply.stock):
        return f"{fact}; {places} {holds}. Add at least {amount(need - have)} of {product} in Capacities."
    return (
        f"{fact} and can come only from {places}, which {holds}. Add at least {amount(need - have)} of {product} there."
    )
