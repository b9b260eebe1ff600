"""The stock and the trucks that are left beside some routes."""

from collections import Counter

from mdvrp_desktop.domain.entities import TOLERANCE, Vehicle
from mdvrp_desktop.domain.evaluation import Evaluation
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.shipments import Shipment
from mdvrp_desktop.domain.wording import amount, listed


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
        used = Counter(report.route.vehicle for report in taken.routes)
        self.spare = {vehicle.id: vehicle.count - used[vehicle.id] for vehicle in problem.vehicles}
        self.trucks = [vehicle for vehicle in problem.vehicles if self.spare[vehicle.id] > 0]
        self.beside_locks = " beside the locked routes" if taken.routes else ""
        self._delivered = {stop.customer for stop, report in taken.shipments.items() if report.route}

    def may_collect(self, shipment: Shipment) -> bool:
        return self.problem.may_collect(shipment.stop.customer) and shipment.stop.customer not in self._delivered

    def allowed_depots(self, shipment: Shipment) -> list[str]:
        pin = self.problem.locks.depots.get(shipment.stop.customer)
        return [depot for depot in self.stock if pin in (None, depot)]

    def allowed_trucks(self, shipment: Shipment, among: list[Vehicle] | None = None) -> list[Vehicle]:
        pin = self.problem.locks.vehicles.get(shipment.stop.customer)
        return [truck for truck in (self.trucks if among is None else among) if pin in (None, truck.id)]

    def shortfall(self, shipment: Shipment, depot: str) -> dict[str, float]:
        held = self.stock[depot]
        return {
            name: units - held[name] for name, units in shipment.quantities.items() if units > held[name] + TOLERANCE
        }

    def stocked_depots(self, shipment: Shipment) -> list[str]:
        depots = self.allowed_depots(shipment)
        for name, units in shipment.quantities.items():
            depots = [depot for depot in depots if units <= self.stock[depot][name] + TOLERANCE]
        return depots

    def least_top_up(self, shipment: Shipment, depots: list[str]) -> str:
        """The smallest addition of stock after which one of the depots can fill the order."""
        return self.top_up(shipment, min(depots, key=lambda depot: sum(self.shortfall(shipment, depot).values())))

    def top_up(self, shipment: Shipment, depot: str) -> str:
        parts = [f"{amount(units)} of {name}" for name, units in self.shortfall(shipment, depot).items()]
        return f"Add {listed(parts)} at {self.problem.label(depot)}"
