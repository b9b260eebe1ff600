"""A problem and its plan with one thing, such as a place, an order or a sailing, under another name."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import TypeVar

from mdvrp_desktop.domain.entities import Place, Sailing
from mdvrp_desktop.domain.orders import Cuts, Load, Order
from mdvrp_desktop.domain.plan import Dispatch, Loaded, Locks, Pickup, Plan, Trip, Truck
from mdvrp_desktop.domain.problem import ByProduct, Problem
from mdvrp_desktop.tables.columns import Entity

T = TypeVar("T")


@dataclass(frozen=True)
class Renaming:
    before: Problem
    entity: Entity
    old: str
    new: str

    def clashes(self) -> bool:
        problem, new = self.before, self.new
        taken = {
            Entity.NODE: new in problem.index or new in problem.orders_by_customer,
            Entity.PRODUCT: new in problem.product_by_name,
            Entity.VEHICLE: new in problem.vehicle_by_id,
            Entity.SAILING: new in problem.sailing_by_id,
            Entity.TERM: any(order.offer(new) for order in problem.orders),
        }
        return taken.get(self.entity, False) or (self._order_id(self.old) == new and new in problem.order_by_id)

    def problem(self) -> Problem:
        problem, locks = self.before, self.before.locks
        return replace(
            problem,
            places=tuple(map(self._place, problem.places)),
            products=tuple(replace(p, name=self._name(Entity.PRODUCT, p.name)) for p in problem.products),
            vehicles=tuple(
                replace(v, id=self._name(Entity.VEHICLE, v.id), depot=v.depot and self._name(Entity.NODE, v.depot))
                for v in problem.vehicles
            ),
            orders=tuple(map(self._order, problem.orders)),
            sailings=tuple(map(self._sailing, problem.sailings)),
            stock=None if problem.stock is None else self._by_product(problem.stock),
            holding=self._by_product(problem.holding),
            locks=Locks(
                tuple(map(self._trip, locks.trips)),
                self._by_order(Entity.NODE, locks.depots),
                self._by_order(Entity.VEHICLE, locks.vehicles),
                self._by_order(Entity.TERM, locks.terms),
                self._by_order(Entity.SAILING, locks.sailings),
                self._cuts(locks.cuts),
            ),
        )

    def plan(self, plan: Plan) -> Plan:
        return Plan(
            tuple(map(self._trip, plan.trips)),
            tuple(map(self._pickup, plan.collections)),
            self._by_order(Entity.TERM, plan.terms),
            tuple(map(self._pickup, plan.by_carrier)),
            self._cuts(plan.cuts),
            self._by_order(Entity.SAILING, plan.sailings),
            self._dispatch(plan.dispatch),
        )

    def _dispatch(self, dispatch: Dispatch) -> Dispatch:
        node = partial(self._name, Entity.NODE)
        loaded = {
            self._load(load): Loaded(self._truck(truck), node(depot), loading, node(place), handover, node(next_depot))
            for load, (truck, depot, loading, place, handover, next_depot) in dispatch.loaded.items()
        }
        names = {truck: name for truck, name in dispatch.names.items() if self._truck(truck) == truck}
        return Dispatch(dispatch.moments, loaded, frozenset(map(self._truck, dispatch.out_of_service)), names)

    def _cuts(self, cuts: Cuts) -> Cuts:
        return {
            self._order_id(order): tuple(self._keys(Entity.PRODUCT, quantities) for quantities in cut)
            for order, cut in cuts.items()
        }

    def _sailing(self, sailing: Sailing) -> Sailing:
        return replace(sailing, id=self._name(Entity.SAILING, sailing.id), port=self._name(Entity.NODE, sailing.port))

    def _name(self, entity: Entity, name: str) -> str:
        return self.new if entity is self.entity and name == self.old else name

    def _order_id(self, order_id: str) -> str:
        """An order without a number goes by its customer's ID."""
        order = self.before.order_by_id.get(order_id)
        return self._name(Entity.ORDER if order and order.numbered else Entity.NODE, order_id)

    def _place(self, place: Place) -> Place:
        if self.old != place.id and self.old not in place.trucks:
            return place
        trucks = tuple(self._name(Entity.VEHICLE, vehicle) for vehicle in place.trucks)
        return replace(place, id=self._name(Entity.NODE, place.id), trucks=trucks)

    def _order(self, order: Order) -> Order:
        return replace(
            order,
            id=self._order_id(order.id),
            customer=self._name(Entity.NODE, order.customer),
            quantities=self._keys(Entity.PRODUCT, order.quantities),
            offers=tuple(replace(offer, term=self._name(Entity.TERM, offer.term)) for offer in order.offers),
        )

    def _load(self, load: Load) -> Load:
        return Load(self._order_id(load.order), load.part)

    def _pickup(self, pickup: Pickup) -> Pickup:
        return Pickup(self._load(pickup.load), self._name(Entity.NODE, pickup.depot))

    def _truck(self, truck: Truck) -> Truck:
        return Truck(self._name(Entity.VEHICLE, truck.vehicle), truck.number)

    def _trip(self, trip: Trip) -> Trip:
        return Trip(self._truck(trip.truck), self._name(Entity.NODE, trip.depot), tuple(map(self._load, trip.loads)))

    def _keys(self, entity: Entity, mapping: Mapping[str, T]) -> dict[str, T]:
        return {self._name(entity, key): value for key, value in mapping.items()}

    def _by_order(self, entity: Entity, choices: Mapping[str, str]) -> dict[str, str]:
        return {self._order_id(order): self._name(entity, name) for order, name in choices.items()}

    def _by_product(self, table: ByProduct) -> ByProduct:
        return self._keys(Entity.NODE, {depot: self._keys(Entity.PRODUCT, row) for depot, row in table.items()})
