"""A planning problem: valid and immutable, so that nothing downstream checks its inputs."""

import hashlib
from collections.abc import Iterable, Mapping
from dataclasses import astuple, dataclass, field
from functools import cached_property
from math import inf

import numpy as np

from mdvrp_desktop.domain.entities import Node, Product, Settings, Vehicle
from mdvrp_desktop.domain.plan import Locks, Stop
from mdvrp_desktop.domain.shipments import Shipment, make_shipment, split_orders
from mdvrp_desktop.domain.terms import Offer
from mdvrp_desktop.domain.travel import Travel

ByProduct = Mapping[str, Mapping[str, float]]


@dataclass(frozen=True, eq=False)
class Problem:
    nodes: tuple[Node, ...]
    products: tuple[Product, ...]
    vehicles: tuple[Vehicle, ...]
    demands: ByProduct
    """Positive quantities by customer and product. A customer without any is left out."""
    travel: Travel
    stock: ByProduct | None = None
    """By depot and product; what is missing is 0. None limits nothing."""
    holding: ByProduct = field(default_factory=dict)
    offers: Mapping[str, tuple[Offer, ...]] = field(default_factory=dict)
    """Each customer's allowed terms. Empty where no terms are chosen."""
    geographic: bool = False
    settings: Settings = field(default_factory=Settings)
    locks: Locks = field(default_factory=Locks)

    @cached_property
    def index(self) -> Mapping[str, int]:
        """A node's row and column in the travel matrices."""
        return {node.id: index for index, node in enumerate(self.nodes)}

    def node(self, node_id: str) -> Node:
        return self.nodes[self.index[node_id]]

    def label(self, node_id: str) -> str:
        """The node's name, or the ID where it has none or is unknown."""
        return self.node(node_id).label if node_id in self.index else node_id

    def stop_label(self, stop: Stop) -> str:
        return self.label(stop.customer) + (f" (load {stop.part})" if stop.part else "")

    @cached_property
    def depots(self) -> tuple[Node, ...]:
        return tuple(node for node in self.nodes if node.is_depot)

    @cached_property
    def customers(self) -> tuple[Node, ...]:
        """The customers that have an order."""
        return tuple(node for node in self.nodes if self.demands.get(node.id))

    @cached_property
    def vehicle_by_id(self) -> Mapping[str, Vehicle]:
        return {vehicle.id: vehicle for vehicle in self.vehicles}

    @cached_property
    def product_by_name(self) -> Mapping[str, Product]:
        return {product.name: product for product in self.products}

    @cached_property
    def shipments(self) -> Mapping[Stop, Shipment]:
        """Everything that a complete plan delivers or has collected, in the order of the nodes."""
        orders = [make_shipment(Stop(node.id), self.demands[node.id], self.product_by_name) for node in self.customers]
        loads = {}
        if self.settings.split_oversize:
            deliverable = [order for order in orders if self._accepts_delivery(order.stop.customer)]
            loads = split_orders(deliverable, self.product_by_name, self.vehicles)
        return {part.stop: part for order in orders for part in loads.get(order.stop.customer, [order])}

    @cached_property
    def has_times(self) -> bool:
        """Whether the planner gave anything about time, so that times are worth showing."""
        return (
            self.settings.plan_start is not None
            or self.travel.durations is not None
            or any(node.service_hours or node.opens or node.closes < inf for node in self.nodes)
            or any(vehicle.max_hours < inf for vehicle in self.vehicles)
        )

    def km(self, start: str, end: str) -> float:
        return float(self.travel.km[self.index[start], self.index[end]])

    def hours(self, start: str, end: str) -> float:
        return self.travel.hours(self.index[start], self.index[end])

    def stock_of(self, depot: str, product: str) -> float:
        return inf if self.stock is None else self.stock.get(depot, {}).get(product, 0.0)

    def holding_cost(self, depot: str, quantities: Mapping[str, float]) -> float:
        rates = self.holding.get(depot, {})
        return sum(units * rates.get(product, 0.0) for product, units in quantities.items())

    def offer(self, customer: str, term: str | None) -> Offer | None:
        return next((offer for offer in self.offers.get(customer, ()) if offer.term == term), None)

    def best_offer(self, customer: str, collected: bool) -> Offer | None:
        """The collected or delivered term of least net cost that the customer accepts and the pins leave."""
        pinned = self.locks.terms.get(customer)
        offers = (offer for offer in self.offers.get(customer, ()) if offer.collected == collected)
        return min((offer for offer in offers if pinned in (None, offer.term)), key=lambda o: o.net, default=None)

    def may_deliver(self, customer: str) -> bool:
        return not self.offers.get(customer) or self.best_offer(customer, collected=False) is not None

    def may_collect(self, customer: str) -> bool:
        return customer not in self.locks.vehicles and self.best_offer(customer, collected=True) is not None

    def _accepts_delivery(self, customer: str) -> bool:
        offers = self.offers.get(customer)
        return not offers or any(not offer.collected for offer in offers)

    @cached_property
    def fingerprint(self) -> str:
        """Changes with any input that bears on a plan's cost or validity. Names, notes and locks do not.

        Numbers are rounded, because spreadsheets keep 15 digits.
        """
        order = sorted(range(len(self.nodes)), key=lambda index: self.nodes[index].id)
        facts = (
            [(n.id, n.is_depot, n.service_hours, n.opens, n.closes) for n in map(self.nodes.__getitem__, order)],
            sorted((astuple(vehicle) for vehicle in self.vehicles), key=lambda row: row[0]),
            sorted((s.stop, sorted(s.quantities.items()), s.space, s.kg) for s in self.shipments.values()),
            _nonzero(self.stock) if self.stock is not None else None,
            _nonzero(self.holding),
            sorted((customer, o.term, o.net) for customer, offers in self.offers.items() for o in offers),
            self.travel.speed_kmh,
        )
        digest = hashlib.sha256(repr(_rounded(facts)).encode("utf-8", "backslashreplace"))
        columns = np.array(order, dtype=np.intp)
        for matrix in (self.travel.km, self.travel.durations):
            for row in order if matrix is not None else ():
                assert matrix is not None
                digest.update(matrix[row, columns].astype(np.float32).tobytes())
        return digest.hexdigest()[:24]


def _nonzero(table: ByProduct) -> Iterable[tuple[str, str, float]]:
    return sorted((depot, name, value) for depot, row in table.items() for name, value in row.items() if value)


def _rounded(value: object) -> object:
    if isinstance(value, list | tuple):
        return [_rounded(item) for item in value]
    return f"{value:.10g}" if isinstance(value, int | float) else value
