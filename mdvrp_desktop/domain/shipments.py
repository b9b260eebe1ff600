"""Orders as the loads that are planned: whole, or cut into full loads and a remainder."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import floor, inf

from mdvrp_desktop.domain.entities import TOLERANCE, Product, Vehicle
from mdvrp_desktop.domain.plan import Stop

Order = Mapping[str, float]


@dataclass(frozen=True)
class Shipment:
    stop: Stop
    quantities: Order
    space: float
    kg: float

    @property
    def units(self) -> float:
        return sum(self.quantities.values())


def make_shipment(stop: Stop, quantities: Order, products: Mapping[str, Product]) -> Shipment:
    space = sum(units * products[name].space for name, units in quantities.items())
    kg = sum(units * products[name].kg for name, units in quantities.items())
    return Shipment(stop, quantities, space, kg)


def split_orders(
    orders: Sequence[Shipment], products: Mapping[str, Product], vehicles: Sequence[Vehicle]
) -> dict[str, list[Shipment]]:
    """The loads of each order that no truck can carry.

    A truck drives one route, so each full load is cut for the largest truck that no earlier load has taken.
    When the fleet runs out, what is left stays one load, which the diagnosis then explains.
    """
    fleet = [vehicle for vehicle in vehicles if vehicle.count]
    spare = {vehicle.id: vehicle.count for vehicle in fleet}
    loads: dict[str, list[Shipment]] = {}
    for order in sorted(orders, key=lambda order: (-order.space, -order.kg, order.stop)):
        if any(vehicle.carries(order.space, order.kg) for vehicle in fleet):
            continue
        parts, rest = [], order
        while available := [vehicle for vehicle in fleet if spare[vehicle.id]]:
            truck = max(available, key=lambda vehicle: _share_carried(rest, vehicle))
            if truck.carries(rest.space, rest.kg) or not (load := _full_load(rest, truck, products)):
                break
            spare[truck.id] -= 1
            parts.append(load)
            left = {name: units - load.get(name, 0.0) for name, units in rest.quantities.items()}
            rest = make_shipment(order.stop, {name: units for name, units in left.items() if units > 1e-9}, products)
        if parts:
            loads[order.stop.customer] = [
                make_shipment(Stop(order.stop.customer, number), quantities, products)
                for number, quantities in enumerate([*parts, rest.quantities], start=1)
            ]
    return loads


def _share_carried(shipment: Shipment, vehicle: Vehicle) -> float:
    return min(_times(vehicle.capacity, shipment.space), _times(vehicle.max_kg, shipment.kg))


def _times(room: float, size: float) -> float:
    return room / size if size > 0 else inf


def _full_load(rest: Shipment, truck: Vehicle, products: Mapping[str, Product]) -> dict[str, float]:
    """The same share of every product, in whole units where the order is in whole units."""
    share = _share_carried(rest, truck)
    load = {name: units * share for name, units in rest.quantities.items()}
    if all(float(units).is_integer() for units in rest.quantities.values()):
        load = {name: float(floor(units + 1e-9)) for name, units in load.items()}
        for name, units in rest.quantities.items():
            packed = make_shipment(rest.stop, load, products)
            fits = min(
                _times(truck.capacity - packed.space + TOLERANCE / 100, products[name].space),
                _times(truck.max_kg - packed.kg + TOLERANCE / 100, products[name].kg),
            )
            load[name] += max(0, floor(min(fits, units - load[name])))
    return {name: units for name, units in load.items() if units > 0}
