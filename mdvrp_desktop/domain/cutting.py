"""Cutting the orders that no truck holds into full loads and a remainder.

A plan saved in format 1 names its loads by number alone, so this rule must go on giving the same ones.
"""

from collections.abc import Mapping
from math import floor, inf

from mdvrp_desktop.domain.entities import TOLERANCE, Product, Quantities, Vehicle
from mdvrp_desktop.domain.orders import Cuts, size_of
from mdvrp_desktop.domain.problem import Problem


def full_loads(problem: Problem) -> Cuts:
    """Each full load is cut for the largest truck that no earlier load has taken.

    When the fleet runs out, what is left stays one load, which the diagnosis then explains.
    """
    products, cuts = problem.product_by_name, {}
    spare = {vehicle.id: vehicle.count for vehicle in problem.vehicles}
    for whole in sorted(problem.all_cargo({}).values(), key=lambda cargo: (-cargo.space, -cargo.kg, cargo.load)):
        order = whole.order
        if not problem.may_split(order):
            continue
        fleet = problem.fleet_for(order)
        if any(truck.carries(whole.space, whole.kg) for truck in fleet):
            continue
        parts, rest = [], order.quantities
        while available := [truck for truck in fleet if spare[truck.id]]:
            size = size_of(rest, products)
            truck = max(available, key=lambda truck: _share_carried(*size, truck))
            if truck.carries(*size) or not (load := full_load(rest, truck, products)):
                break
            spare[truck.id] -= 1
            parts.append(load)
            left = {name: units - load.get(name, 0.0) for name, units in rest.items()}
            rest = {name: units for name, units in left.items() if units > 1e-9}
        if parts:
            cuts[order.id] = (*parts, rest)
    return cuts


def locked_cuts(problem: Problem) -> Cuts:
    """The planner's own cuts. A locked load whose goods are not given is one of `full_loads`."""
    cuts = {order: cut for order, cut in problem.locks.cuts.items() if order in problem.order_by_id}
    named = {load.order for trip in problem.locks.trips for load in trip.loads if load.part} - cuts.keys()
    return cuts | {order: cut for order, cut in full_loads(problem).items() if order in named} if named else cuts


def _share_carried(space: float, kg: float, vehicle: Vehicle) -> float:
    return min(_times(vehicle.capacity, space), _times(vehicle.max_kg, kg))


def _times(room: float, size: float) -> float:
    return room / size if size > 0 else inf


def full_load(rest: Quantities, truck: Vehicle, products: Mapping[str, Product]) -> Quantities:
    """The same share of every product, in whole units where the order is in whole units."""
    share = _share_carried(*size_of(rest, products), truck)
    load = {name: units * share for name, units in rest.items()}
    if all(float(units).is_integer() for units in rest.values()):
        load = {name: float(floor(units + 1e-9)) for name, units in load.items()}
        for name, units in rest.items():
            space, kg = size_of(load, products)
            fits = min(
                _times(truck.capacity - space + TOLERANCE / 100, products[name].space),
                _times(truck.max_kg - kg + TOLERANCE / 100, products[name].kg),
            )
            load[name] += max(0, floor(min(fits, units - load[name])))
    return {name: units for name, units in load.items() if units > 0}
