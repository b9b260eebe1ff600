"""The stock and the trucks that are left beside some trips."""

from collections import Counter
from collections.abc import Iterable

from mdvrp_desktop.domain.entities import TOLERANCE, Vehicle
from mdvrp_desktop.domain.evaluation import Evaluation
from mdvrp_desktop.domain.orders import Cargo
from mdvrp_desktop.domain.problem import Problem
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

    def said(self, fact: str, remedy: str) -> str:
        """Both sentences, and between them that the fact's figures are what the locks leave."""
        return " ".join([fact, *[tr("That is beside the locked routes.")] * self._has_locks, remedy])

    def needs_truck(self, cargo: Cargo) -> bool:
        """Neither the buyer nor a haulier may fetch it."""
        order, problem = cargo.order, self.problem
        return order.id in self._on_trucks or not (problem.may_collect(order) or problem.may_go_by_carrier(order))

    def allowed_depots(self, cargo: Cargo) -> list[str]:
        pin = self.problem.locks.depots.get(cargo.order.id)
        return [depot for depot in self.stock if pin in (None, depot)]

    def allowed_trucks(self, cargo: Cargo, among: Iterable[Vehicle] | None = None) -> list[Vehicle]:
        """Those that its pin leaves, its place admits and its size fits."""
        pin, place = self.problem.locks.vehicles.get(cargo.order.id), self.problem.place(cargo.order.customer)
        return [
            truck
            for truck in (self.trucks if among is None else among)
            if pin in (None, truck.id) and place.admits(truck.id) and truck.carries(cargo.space, cargo.kg)
        ]

    def may_load(self, truck: Vehicle, depot: str) -> bool:
        return truck.depot in (None, depot) and self.problem.place(depot).admits(truck.id)

    def shortfall(self, cargo: Cargo, depot: str) -> dict[str, float]:
        held = self.stock[depot]
        return {name: units - held[name] for name, units in cargo.quantities.items() if units > held[name] + TOLERANCE}

    def stocked_depots(self, cargo: Cargo) -> list[str]:
        depots = self.allowed_depots(cargo)
        for name, units in cargo.quantities.items():
            depots = [depot for depot in depots if units <= self.stock[depot][name] + TOLERANCE]
        return depots

    def least_top_up(self, cargo: Cargo, depots: list[str]) -> str:
        """The smallest addition of stock after which one of the depots can fill the order."""
        return self.top_up(cargo, min(depots, key=lambda depot: sum(self.shortfall(cargo, depot).values())))

    def top_up(self, cargo: Cargo, depot: str) -> str:
        goods = [
            tr("{units} of {product}").format(units=amount(units), product=name)
            for name, units in self.shortfall(cargo, depot).items()
        ]
        return tr("Add {goods} at {depot}.").format(goods=listed(goods), depot=self.problem.label(depot))


def orders_of(cargo: Iterable[Cargo]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(each.order.id for each in cargo))
