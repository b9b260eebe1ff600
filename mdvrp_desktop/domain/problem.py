"""A planning problem: valid and immutable, so that nothing downstream checks its inputs."""

import copy
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from math import inf
from typing import NamedTuple

from mdvrp_desktop.domain.entities import Place, Product, Quantities, Sailing, Settings, Vehicle
from mdvrp_desktop.domain.orders import Cargo, Cuts, Load, Order, size_of
from mdvrp_desktop.domain.plan import Locks, Plan, Truck
from mdvrp_desktop.domain.terms import Offer
from mdvrp_desktop.domain.travel import Travel
from mdvrp_desktop.language import tr

ByProduct = Mapping[str, Mapping[str, float]]


class Delivery(NamedTuple):
    """One way to hand an order over."""

    place: str
    sailing: Sailing | None
    offer: Offer | None
    """With the sailing's costs."""

    @property
    def cost(self) -> float:
        return self.offer.net if self.offer else 0.0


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
    sailings: tuple[Sailing, ...] = ()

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
        """Only the customers that have an order. A buyer abroad need not be a place."""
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
    def sailing_by_id(self) -> Mapping[str, Sailing]:
        return {sailing.id: sailing for sailing in self.sailings}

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
            or any(sailing.opens or sailing.cut_off < inf for sailing in self.sailings)
            or any(order.ready or order.not_before or order.due < inf for order in self.orders)
            or any(
                min(v.max_hours, v.available_until) < inf or v.available_from or v.cost_per_hour or v.regulated
                for v in self.vehicles
            )
        )

    @cached_property
    def last_opening(self) -> float:
        """By this time, all that waits for a date has come."""
        return max(
            0.0,
            *(place.opens for place in self.places),
            *(sailing.opens for sailing in self.sailings),
            *(vehicle.available_from for vehicle in self.vehicles),
            *(max(order.ready, order.not_before) for order in self.orders),
            0.0,
        )

    def with_locks(self, locks: Locks) -> "Problem":
        """A copy that keeps what the problem has worked out, none of which depends on locks."""
        other = copy.copy(self)
        object.__setattr__(other, "locks", locks)
        return other

    def place(self, place_id: str) -> Place:
        return self.places[self.index[place_id]]

    def label(self, place_id: str) -> str:
        """The place's name, or the ID where it has none or is unknown."""
        return self.place(place_id).label if place_id in self.index else place_id

    def order_label(self, order_id: str) -> str:
        """SO-1001 (Ege Yapı), or the customer alone where the order has no number."""
        order = self.order_by_id.get(order_id)
        return f"{order.id} ({self.label(order.customer)})" if order and order.numbered else self.label(order_id)

    def load_label(self, load: Load, cuts: Cuts | None = None) -> str:
        return self._load_label(load, len((cuts or {}).get(load.order, ())))

    def cargo_label(self, cargo: Cargo) -> str:
        return self._load_label(cargo.load, cargo.parts)

    def _load_label(self, load: Load, parts: int) -> str:
        name = self.order_label(load.order)
        if 0 < load.part <= parts:
            return tr("{order}, load {part} of {parts}").format(order=name, part=load.part, parts=parts)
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

    def sailings_for(self, order: Order) -> list[Sailing]:
        """Those to its destination, whatever their dates and the pins."""
        return [sailing for sailing in self.sailings if sailing.destination == order.destination]

    def deliveries(self, order: Order) -> list[Delivery]:
        """Each sailing that the pins leave, or else the customer's door, under its cheapest delivered term."""
        term, pinned = self.locks.terms.get(order.id), self.locks.sailings.get(order.id)
        offers = [offer for offer in order.offers if not offer.collected and term in (None, offer.term)]
        sailings: Sequence[Sailing | None] = self.sailings_for(order) if order.destination else [None]
        return [
            Delivery(
                sailing.port if sailing else order.customer,
                sailing,
                min((offer.on(sailing, order.units) for offer in offers), key=lambda offer: offer.net, default=None),
            )
            for sailing in (sailings if offers or not order.offers else ())
            if pinned is None or (sailing and sailing.id == pinned)
        ]

    def sailing_of(self, order: Order, plan: Plan) -> Sailing | None:
        return self.sailing_by_id.get(plan.sailings.get(order.id, "")) if order.destination else None

    def offer_of(self, order: Order, plan: Plan) -> Offer | None:
        """The plan's term for the order, with its sailing's costs."""
        offer = order.offer(plan.terms.get(order.id))
        return offer.on(self.sailing_of(order, plan), order.units) if offer else None

    def place_of(self, order: Order, plan: Plan) -> str | None:
        """Where a truck hands the order over. None where it has a destination and the plan gives it no sailing."""
        if not order.destination:
            return order.customer
        return sailing.port if (sailing := self.sailing_of(order, plan)) else None

    def may_split(self, order: Order) -> bool:
        if order.may_split is not None or not self.settings.split_oversize:
            return bool(order.may_split)
        if order.offers and all(offer.collected for offer in order.offers):
            return False
        whole = self._whole_orders[Load(order.id)]
        return not any(truck.carries(whole.space, whole.kg) for truck in self.fleet_for(order))

    def fleet_for(self, order: Order) -> list[Vehicle]:
        """The rows with a truck that is admitted where the order may be handed over."""
        places = [sailing.port for sailing in self.sailings_for(order)] if order.destination else [order.customer]
        return [truck for truck in self.vehicles if truck.count and any(self.place(p).admits(truck.id) for p in places)]

    def may_deliver(self, order: Order) -> bool:
        return bool(self.deliveries(order))

    def may_collect(self, order: Order) -> bool:
        pinned = order.id in self.locks.vehicles or order.id in self.locks.sailings
        return not pinned and self.best_offer(order, collected=True) is not None

    def may_go_by_carrier(self, order: Order) -> bool:
        return order.carrier_price is not None and order.id not in self.locks.vehicles and self.may_deliver(order)
