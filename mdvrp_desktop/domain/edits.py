"""The planner's changes to a plan, as pure functions.

A change is made as asked even where it breaks a limit: the evaluator then says which. Routes are named by their
place in the plan, and a route that loses its last stop is dropped. The plan names only what the problem has, which
`carried_over` sees to.
"""

from collections import Counter
from collections.abc import Collection as Group
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from mdvrp_desktop.domain.entities import TOLERANCE, Vehicle
from mdvrp_desktop.domain.evaluator import route_is_drivable
from mdvrp_desktop.domain.plan import Collection, Plan, Route, Stop
from mdvrp_desktop.domain.problem import Problem

_NO_ROAD_KM = 1e9


class Place(NamedTuple):
    """Where a stop could go. Places sort best first."""

    breaks_a_limit: bool
    added_cost: float
    route: int | None
    """None is a truck that the plan does not use yet."""
    vehicle: str
    depot: str


def move_stop(problem: Problem, plan: Plan, stop: Stop, route: int, position: int | None = None) -> Plan:
    """Put a stop before the one now at `position` in a route, or at its best place there."""
    target = plan.routes[route]
    others = tuple(other for other in target.stops if other != stop)
    if position is None:
        position = _best_position(problem, replace(target, stops=others), stop).position
    elif stop in target.stops[:position]:
        position -= 1
    plan = _removed(plan, {stop})
    plan = _with_route(plan, route, replace(target, stops=(*others[:position], stop, *others[position:])))
    return _tidied(_delivered(problem, plan, stop.customer))


def move_to_new_truck(problem: Problem, plan: Plan, stop: Stop, vehicle: str, depot: str) -> Plan:
    plan = _removed(plan, {stop})
    plan = replace(plan, routes=(*plan.routes, Route(vehicle, depot, (stop,))))
    return _tidied(_delivered(problem, plan, stop.customer))


def leave_unserved(plan: Plan, *stops: Stop) -> Plan:
    return _tidied(_removed(plan, stops))


def collect(problem: Problem, plan: Plan, stop: Stop, depot: str) -> Plan:
    """Have the buyer fetch a load from a depot. An order has one term, so its other loads are collected too."""
    term = next(offer.term for offer in problem.offers[stop.customer] if offer.collected)
    plan = _removed(set_term(problem, plan, stop.customer, term), {stop})
    return replace(plan, collections=(*plan.collections, Collection(stop, depot)))


def reverse_route(plan: Plan, route: int) -> Plan:
    return _with_route(plan, route, replace(plan.routes[route], stops=plan.routes[route].stops[::-1]))


def set_depot(plan: Plan, route: int, depot: str) -> Plan:
    return _with_route(plan, route, replace(plan.routes[route], depot=depot))


def set_vehicle(plan: Plan, route: int, vehicle: str) -> Plan:
    return _with_route(plan, route, replace(plan.routes[route], vehicle=vehicle))


def swap_vehicles(plan: Plan, first: int, second: int) -> Plan:
    return set_vehicle(set_vehicle(plan, first, plan.routes[second].vehicle), second, plan.routes[first].vehicle)


def set_term(problem: Problem, plan: Plan, customer: str, term: str) -> Plan:
    """Change an order's term, and serve every load of it accordingly: collected under EXW, else on a truck."""
    offer = problem.offer(customer, term)
    plan = replace(plan, terms={**plan.terms, customer: term})
    loads = loads_of(problem, customer)
    if offer is None or not offer.collected:
        return _tidied(_put_on_trucks(problem, plan, loads))
    for stop in loads:
        if all(collection.stop != stop for collection in plan.collections):
            plan = _removed(plan, {stop})
            collection = Collection(stop, _depot_to_collect_from(problem, plan, stop))
            plan = replace(plan, collections=(*plan.collections, collection))
    return _tidied(plan)


def carried_over(problem: Problem, plan: Plan) -> Plan:
    """An earlier plan for changed inputs. What they no longer have is dropped, and new orders stay unserved."""
    depots = {depot.id for depot in problem.depots}
    routes = tuple(
        replace(route, stops=tuple(stop for stop in route.stops if stop in problem.shipments))
        for route in plan.routes
        if route.depot in depots and route.vehicle in problem.vehicle_by_id
    )
    collections = tuple(c for c in plan.collections if c.stop in problem.shipments and c.depot in depots)
    terms = {customer: term for customer, term in plan.terms.items() if problem.offer(customer, term)}
    on_trucks = {stop.customer for route in routes for stop in route.stops}
    for customer in on_trucks - terms.keys():
        if best := problem.best_offer(customer, collected=False):
            terms[customer] = best.term
    return _tidied(Plan(routes, collections, terms))


def loads_of(problem: Problem, customer: str) -> list[Stop]:
    whole = Stop(customer)
    return [whole] if whole in problem.shipments else [stop for stop in problem.shipments if stop.customer == customer]


def route_of(plan: Plan, stop: Stop) -> int | None:
    return next((index for index, route in enumerate(plan.routes) if stop in route.stops), None)


def spare_vehicles(problem: Problem, plan: Plan) -> list[Vehicle]:
    used = Counter(route.vehicle for route in plan.routes if route.stops)
    return [vehicle for vehicle in problem.vehicles if used[vehicle.id] < vehicle.count]


def places_for(problem: Problem, plan: Plan, stop: Stop) -> list[Place]:
    """Every route and spare truck that could take a stop, best first."""
    plan = _removed(plan, {stop})
    shipment, locks = problem.shipments[stop], problem.locks
    short = _depots_short_of(problem, plan, stop)
    places = []
    for index, route in _routes_and_spares(problem, plan):
        vehicle = problem.vehicle_by_id[route.vehicle]
        best = _best_position(problem, route, stop)
        breaks = (
            not best.drivable
            or route.depot in short
            or route in locks.routes
            or locks.depots.get(stop.customer, route.depot) != route.depot
            or locks.vehicles.get(stop.customer, route.vehicle) != route.vehicle
        )
        cost = best.added_km * vehicle.cost_per_km
        cost += problem.holding_cost(route.depot, shipment.quantities) + (0.0 if route.stops else vehicle.fixed_cost)
        places.append(Place(breaks, cost, index, route.vehicle, route.depot))
    return sorted(places, key=lambda place: place[:2])


def move_to(problem: Problem, plan: Plan, stop: Stop, place: Place) -> Plan:
    if place.route is None:
        return move_to_new_truck(problem, plan, stop, place.vehicle, place.depot)
    return move_stop(problem, plan, stop, place.route)


def _with_route(plan: Plan, index: int, route: Route) -> Plan:
    return replace(plan, routes=(*plan.routes[:index], route, *plan.routes[index + 1 :]))


def _removed(plan: Plan, stops: Group[Stop]) -> Plan:
    """The routes keep their places, even if empty."""
    gone = set(stops)
    routes = tuple(
        route if gone.isdisjoint(route.stops) else replace(route, stops=tuple(s for s in route.stops if s not in gone))
        for route in plan.routes
    )
    return Plan(routes, tuple(collection for collection in plan.collections if collection.stop not in gone), plan.terms)


def _tidied(plan: Plan) -> Plan:
    served = {stop.customer for route in plan.routes for stop in route.stops}
    served.update(collection.stop.customer for collection in plan.collections)
    terms = {customer: term for customer, term in plan.terms.items() if customer in served}
    return Plan(tuple(route for route in plan.routes if route.stops), plan.collections, terms)


def _delivered(problem: Problem, plan: Plan, customer: str) -> Plan:
    """Give an order that has just been put on a truck a delivered term, if it lacks one."""
    offers = problem.offers.get(customer, ())
    current = problem.offer(customer, plan.terms.get(customer))
    if not offers or (current and not current.collected):
        return plan
    best = problem.best_offer(customer, collected=False) or min(offers, key=lambda offer: (offer.collected, offer.net))
    plan = replace(plan, terms={**plan.terms, customer: best.term})
    collected = [collection.stop for collection in plan.collections if collection.stop.customer == customer]
    return plan if best.collected else _put_on_trucks(problem, plan, collected)


def _put_on_trucks(problem: Problem, plan: Plan, stops: list[Stop]) -> Plan:
    """Each stop that is not on a truck goes to its best place. With no truck at all it is left unserved."""
    for stop in stops:
        if route_of(plan, stop) is None:
            plan = _removed(plan, {stop})
            if places := places_for(problem, plan, stop):
                plan = move_to(problem, plan, stop, places[0])
    return plan


def _routes_and_spares(problem: Problem, plan: Plan) -> Iterator[tuple[int | None, Route]]:
    depots = [depot.id for depot in problem.depots]
    for index, route in enumerate(plan.routes):
        if route.stops:
            yield index, route
    for vehicle in spare_vehicles(problem, plan):
        for depot in depots if vehicle.depot is None else [vehicle.depot]:
            yield None, Route(vehicle.id, depot, ())


class _Insertion(NamedTuple):
    added_km: float
    position: int
    drivable: bool = False


def _best_position(problem: Problem, route: Route, stop: Stop) -> _Insertion:
    """The fewest added km that keep the route within its limits, or just the fewest where nothing does."""

    def km(start: str, end: str) -> float:
        return min(problem.km(start, end), _NO_ROAD_KM)

    stops, here = route.stops, stop.customer
    legs = pairwise([route.depot, *(other.customer for other in stops), route.depot])
    insertions = sorted(_Insertion(km(a, here) + km(here, b) - km(a, b), at) for at, (a, b) in enumerate(legs))
    load = [problem.shipments[each] for each in (stop, *stops)]
    if problem.vehicle_by_id[route.vehicle].carries(sum(part.space for part in load), sum(part.kg for part in load)):
        for insertion in insertions:
            at = insertion.position
            if route_is_drivable(problem, replace(route, stops=(*stops[:at], stop, *stops[at:]))):
                return insertion._replace(drivable=True)
    return insertions[0]


def _depots_short_of(problem: Problem, plan: Plan, stop: Stop) -> set[str]:
    if problem.stock is None:
        return set()
    wanted = problem.shipments[stop].quantities
    needed = {depot.id: dict(wanted) for depot in problem.depots}
    served = [(other, route.depot) for route in plan.routes for other in route.stops]
    for other, depot in served + [(collection.stop, collection.depot) for collection in plan.collections]:
        if other in problem.shipments and depot in needed:
            for product in wanted:
                needed[depot][product] += problem.shipments[other].quantities.get(product, 0.0)
    return {
        depot
        for depot, totals in needed.items()
        if any(units > problem.stock_of(depot, product) + TOLERANCE for product, units in totals.items())
    }


def _depot_to_collect_from(problem: Problem, plan: Plan, stop: Stop) -> str:
    """The pinned depot, else the cheapest that has the goods, the nearest among equals."""
    short, quantities = _depots_short_of(problem, plan, stop), problem.shipments[stop].quantities
    pinned = problem.locks.depots.get(stop.customer)

    def rank(depot: str) -> tuple[bool, bool, float, float]:
        cost = problem.holding_cost(depot, quantities)
        return depot != pinned, depot in short, cost, problem.km(depot, stop.customer)

    return min((depot.id for depot in problem.depots), key=rank)
