"""The stock and the trucks that are left beside some trips."""

from collections import Counter
from collections.abc import Iterable

from mdvrp_desktop.domain.entities import TOLERANCE, Place, Quantities, Vehicle
from mdvrp_desktop.domain.evaluation import Evaluation
from mdvrp_desktop.domain.orders import Cargo, Order
from mdvrp_desktop.domain.problem import Delivery, Problem
from mdvrp_desktop.domain.wording import amount, listed
from mdvrp_desktop.language import tr


class Supply:
    def __init__(self, problem: Problem, taken: Evaluation) -> None:
        self.problem = problem
        self.stock = {
            report.depot: {
                name: max(0.0, problem.stock_of(report.depot, name) - report.quantities.get(name, 0.0))
                for name in problem.product_by_name
            }
            for report in taken.depots
        }
        used = Counter(report.truck.vehicle for report in taken.trucks)
        self.spare = {vehicle.id: vehicle.count - used[vehicle.id] for vehicle in problem.vehicles}
        self.trucks = [vehicle for vehicle in problem.vehicles if self.spare[vehicle.id] > 0]
        self._has_locks = bool(taken.trips)
        self._on_trucks = {report.cargo.order.id for report in taken.going("truck")}
        self._deliveries: dict[str, list[Delivery]] = {}

    def said(self, fact: str, remedy: str) -> str:
        """Both sentences, and between them that the fact's figures are what the locks leave."""
        return " ".join([fact, *[tr("That is beside the locked routes.")] * self._has_locks, remedy])

    def needs_truck(self, cargo: Cargo) -> bool:
        """Neither the buyer nor a haulier may fetch it."""
        order, problem = cargo.order, self.problem
        return order.id in self._on_trucks or not (problem.may_collect(order) or problem.may_go_by_carrier(order))

    def deliveries(self, order: Order) -> list[Delivery]:
        if order.id not in self._deliveries:
            self._deliveries[order.id] = self.problem.deliveries(order)
        return self._deliveries[order.id]

    def places(self, order: Order) -> list[Place]:
        """Where a truck may hand it over."""
        return list(map(self.problem.place, dict.fromkeys(delivery.place for delivery in self.deliveries(order))))

    def divisible(self, cargo: Cargo) -> bool:
        """Its cut is open, so what is said of it must hold for every cut."""
        return not cargo.load.part and self.problem.may_split(cargo.order)

    def carries_some(self, truck: Vehicle, cargo: Cargo, product: str) -> bool:
        """The least of the product that a load of this order can hold."""
        unit = self.problem.product_by_name[product]
        if all(float(units).is_integer() for units in cargo.quantities.values()):
            return truck.carries(unit.space, unit.kg)
        return (truck.capacity > 0 or not unit.space) and (truck.max_kg > 0 or not unit.kg)

    def fits(self, truck: Vehicle, cargo: Cargo) -> bool:
        """All of it, or where it may be split, some."""
        return truck.carries(cargo.space, cargo.kg) or (
            self.divisible(cargo) and any(self.carries_some(truck, cargo, product) for product in cargo.quantities)
        )

    def allowed_depots(self, cargo: Cargo) -> list[str]:
        pin = self.problem.locks.depots.get(cargo.order.id)
        return [depot for depot in self.stock if pin in (None, depot)]

    def allowed_trucks(self, cargo: Cargo, among: Iterable[Vehicle] | None = None) -> list[Vehicle]:
        """Those that its pin leaves, its place admits and its size fits."""
        pin, places = self.problem.locks.vehicles.get(cargo.order.id), self.places(cargo.order)
        return [
            truck
            for truck in (self.trucks if among is None else among)
            if pin in (None, truck.id) and any(place.admits(truck.id) for place in places) and self.fits(truck, cargo)
        ]

    def may_load(self, truck: Vehicle, depot: str) -> bool:
        """A later trip may be loaded away from home."""
        return (truck.depot in (None, depot) or truck.max_trips > 1) and self.problem.place(depot).admits(truck.id)

    def shortfall(self, cargo: Cargo, depot: str) -> dict[str, float]:
        held = self.stock[depot]
        return {name: units - held[name] for name, units in cargo.quantities.items() if units > held[name] + TOLERANCE}

    def stocked_depots(self, cargo: Cargo) -> list[str]:
        """Those that hold all of it, or where it may be split, some."""
        depots = self.allowed_depots(cargo)
        if self.divisible(cargo):
            return [depot for depot in depots if any(self.stock[depot][name] > 0 for name in cargo.quantities)]
        for name, units in cargo.quantities.items():
            depots = [depot for depot in depots if units <= self.stock[depot][name] + TOLERANCE]
        return depots

    def least_top_up(self, cargo: Cargo, depots: list[str]) -> str:
        """The smallest addition of stock after which one of the depots can fill the order."""
        depot = min(depots, key=lambda depot: sum(self.shortfall(cargo, depot).values()))
        return self.top_up(self.shortfall(cargo, depot), depot)

    def top_up(self, lacking: Quantities, depot: str) -> str:
        goods = [
            tr("{units} of {product}").format(units=amount(units), product=name) for name, units in lacking.items()
        ]
        return tr("Add {goods} at {depot}.").format(goods=listed(goods), depot=self.problem.label(depot))

    def hold_enough_together(self, cargo: Cargo, depots: list[str]) -> bool:
        goods = cargo.quantities.items()
        return all(sum(self.stock[depot][name] for depot in depots) >= units - TOLERANCE for name, units in goods)


def orders_of(cargo: Iterable[Cargo]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(each.order.id for each in cargo))
