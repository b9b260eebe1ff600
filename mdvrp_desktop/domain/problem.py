"""A planning problem: valid and immutable, so that nothing downstream checks its inputs."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from math import inf

from mdvrp_desktop.domain.entities import Place, Product, Quantities, Settings, Vehicle
from mdvrp_desktop.domain.orders import Cargo, Cuts, Load, Order, size_of
from mdvrp_desktop.domain.plan import Locks, Truck
from mdvrp_desktop.domain.terms import Offer
from mdvrp_desktop.domain.travel import Travel
from mdvrp_desktop.language import tr

ByProduct = Mapping[str, Mapping[str, float]]


@dataclass(frozen=True, eq=False)
class Problem:
    places: tuple[Place, ...]
    products: tuple[Product, ...]
    vehicles: tuple[Vehicle, ...]
    orders: tuple[Order, ...]
    """Each has some goods."""
    travel: Travel
    stock: ByProduct | None = None
    """By depot and product; what is missing is 0. None limits nothing."""
    holding: ByProduct = field(default_factory=dict)
    geographic: bool = False
    settings: Settings = field(default_factory=Settings)
    locks: Locks = field(default_factory=Locks)

    @cached_property
    def index(self) -> Mapping[str, int]:
        """A place's row and column in the travel matrices."""
        return {place.id: index for index, place in enumerate(self.places)}

    @cached_property
    def depots(self) -> tuple[Place, ...]:
        return tuple(place for place in self.places if place.is_depot)

    @cached_property
    def order_by_id(self) -> Mapping[str, Order]:
        return {order.id: order for order in self.orders}

    @cached_property
    def orders_by_customer(self) -> Mapping[str, tuple[Order, ...]]:
        """Only the customers that have an order."""
        groups: dict[str, list[Order]] = {}
        for order in self.orders:
            groups.setdefault(order.customer, []).append(order)
        return {customer: tuple(orders) for customer, orders in groups.items()}

    @cached_property
    def vehicle_by_id(self) -> Mapping[str, Vehicle]:
        return {vehicle.id: vehicle for vehicle in self.vehicles}

    @cached_property
    def product_by_name(self) -> Mapping[str, Product]:
        return {product.name: product for product in self.products}

    @cached_property
    def has_terms(self) -> bool:
        return any(order.offers for order in self.orders)

    @cached_property
    def has_order_numbers(self) -> bool:
        return any(order.numbered for order in self.orders)

    @cached_property
    def has_times(self) -> bool:
        """Whether the planner gave anything about time, so that times are worth showing."""
        return (
            self.settings.plan_start is not None
            or self.travel.durations is not None
            or any(p.service_hours or p.loading_hours or p.opens or p.closes < inf for p in self.places)
            or any(order.ready or order.not_before or order.due < inf for order in self.orders)
            or any(
                min(v.max_hours, v.available_until) < inf or v.available_from or v.cost_per_hour or v.regulated
                for v in self.vehicles
            )
        )

    def place(self, place_id: str) -> Place:
        return self.places[self.index[place_id]]

    def label(self, place_id: str) -> str:
        """The place's name, or the ID where it has none or is unknown."""
        return self.place(place_id).label if place_id in self.index else place_id

    def order_label(self, order_id: str) -> str:
        """SO-1001 (Ege Yapı), or the customer alone where the order has no number."""
        order = self.order_by_id.get(order_id)
        return f"{order.id} ({self.label(order.customer)})" if order and order.numbered else self.label(order_id)

    def load_label(self, load: Load) -> str:
        name = self.order_label(load.order)
        return tr("{order} (load {part})").format(order=name, part=load.part) if load.part else name

    def truck_label(self, truck: Truck) -> str:
        """The vehicle's ID, numbered where its row has several trucks."""
        vehicle = self.vehicle_by_id.get(truck.vehicle)
        several = truck.number > 1 or (vehicle is not None and vehicle.count > 1)
        return f"{truck.vehicle} #{truck.number}" if several else truck.vehicle

    def cargo(self, load: Load, cuts: Cuts) -> Cargo | None:
        """None for a load that the orders, so cut, do not have."""
        cut = cuts.get(load.order)
        if not cut:
            return self._whole_orders.get(load)
        if load.order not in self.order_by_id or not 0 < load.part <= len(cut):
            return None
        quantities = {name: units for name, units in cut[load.part - 1].items() if name in self.product_by_name}
        space, kg = size_of(quantities, self.product_by_name)
        return Cargo(load, self.order_by_id[load.order], quantities, space, kg, len(cut))

    def all_cargo(self, cuts: Cuts) -> Mapping[Load, Cargo]:
        """Everything that a complete plan with these cuts serves, order by order."""
        if not cuts:
            return self._whole_orders
        parts = ((order.id, range(1, len(cuts.get(order.id, ())) + 1)) for order in self.orders)
        loads = (Load(order, part) for order, numbers in parts for part in numbers or [0])
        return {load: cargo for load in loads if (cargo := self.cargo(load, cuts))}

    @cached_property
    def _whole_orders(self) -> Mapping[Load, Cargo]:
        return {
            Load(order.id): Cargo(
                Load(order.id), order, order.quantities, *size_of(order.quantities, self.product_by_name)
            )
            for order in self.orders
        }

    def km(self, start: str, end: str) -> float:
        return float(self.travel.km[self.index[start], self.index[end]])

    def hours(self, start: str, end: str) -> float:
        return self.travel.hours(self.index[start], self.index[end])

    def stock_of(self, depot: str, product: str) -> float:
        return inf if self.stock is None else self.stock.get(depot, {}).get(product, 0.0)

    def holding_cost(self, depot: str, quantities: Quantities) -> float:
        rates = self.holding.get(depot, {})
        return sum(units * rates.get(product, 0.0) for product, units in quantities.items())

    def best_offer(self, order: Order, collected: bool) -> Offer | None:
        """The collected or delivered term of least net cost that the buyer accepts and the pins leave."""
        pinned = self.locks.terms.get(order.id)
        offers = (offer for offer in order.offers if offer.collected == collected and pinned in (None, offer.term))
        return min(offers, key=lambda offer: offer.net, default=None)

    def may_deliver(self, order: Order) -> bool:
        return not order.offers or self.best_offer(order, collected=False) is not None

    def may_collect(self, order: Order) -> bool:
        return order.id not in self.locks.vehicles and self.best_offer(order, collected=True) is not None

    def may_go_by_carrier(self, order: Order) -> bool:
        return order.carrier_price is not None and order.id not in self.locks.vehicles and self.may_deliver(order)
