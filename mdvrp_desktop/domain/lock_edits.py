"""The planner's changes to the locks, as pure functions."""

from dataclasses import replace
from typing import Literal

from mdvrp_desktop.domain.plan import Locks, Plan, Route, Stop

PinKind = Literal["depots", "vehicles", "terms"]
PIN_KINDS: tuple[PinKind, ...] = ("depots", "vehicles", "terms")


def lock_route(locks: Locks, route: Route) -> Locks:
    """Earlier locks on the same stops give way."""
    kept = (locked for locked in locks.routes if set(route.stops).isdisjoint(locked.stops))
    return replace(locks, routes=(*kept, route))


def unlock_route(locks: Locks, route: Route) -> Locks:
    return replace(locks, routes=tuple(locked for locked in locks.routes if locked != route))


def pins_of(locks: Locks, kind: PinKind) -> dict[str, str]:
    return dict(getattr(locks, kind))


def set_pin(locks: Locks, kind: PinKind, customer: str, value: str | None) -> Locks:
    """Pin a customer to a depot, a vehicle or a term. None removes the pin."""
    pins = {kind: pins_of(locks, kind) for kind in PIN_KINDS}
    if value is None:
        pins[kind].pop(customer, None)
    else:
        pins[kind][customer] = value
    return Locks(locks.routes, pins["depots"], pins["vehicles"], pins["terms"])


def locks_broken(locks: Locks, before: Plan, after: Plan) -> Locks:
    """The locks that a change goes against. Those that the plan broke already do not count."""
    if not locks:
        return locks
    was, now = _pin_values(before), _pin_values(after)
    broken = Locks(tuple(route for route in locks.routes if route in before.routes and route not in after.routes))
    for kind in PIN_KINDS:
        for customer, pinned in pins_of(locks, kind).items():
            old, new = was[kind].get(customer, set()), now[kind].get(customer, set())
            if new - old - {pinned} or (old == {pinned} and not new):
                broken = set_pin(broken, kind, customer, pinned)
    return broken


def without(locks: Locks, removed: Locks) -> Locks:
    for route in removed.routes:
        locks = unlock_route(locks, route)
    for kind in PIN_KINDS:
        for customer in pins_of(removed, kind):
            locks = set_pin(locks, kind, customer, None)
    return locks


def _pin_values(plan: Plan) -> dict[PinKind, dict[str, set[str | None]]]:
    values: dict[PinKind, dict[str, set[str | None]]] = {kind: {} for kind in PIN_KINDS}
    served: list[tuple[Stop, str, str | None]] = [(c.stop, c.depot, None) for c in plan.collections]
    served += [(stop, route.depot, route.vehicle) for route in plan.routes for stop in route.stops]
    for stop, depot, vehicle in served:
        for kind, value in zip(PIN_KINDS, (depot, vehicle, plan.terms.get(stop.customer)), strict=True):
            values[kind].setdefault(stop.customer, set()).add(value)
    return values
