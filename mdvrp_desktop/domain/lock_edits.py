"""The planner's changes to the locks, as pure functions."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Literal

from mdvrp_desktop.domain.orders import Load
from mdvrp_desktop.domain.plan import Locks, Plan, Trip, Truck

PinKind = Literal["depots", "vehicles", "terms"]
PIN_KINDS: tuple[PinKind, ...] = ("depots", "vehicles", "terms")


def lock_trip(locks: Locks, trip: Trip) -> Locks:
    """Earlier locks on the same loads give way."""
    kept = (locked for locked in locks.trips if set(trip.loads).isdisjoint(locked.loads))
    return replace(locks, trips=on_own_trucks([*kept, trip]))


def unlock_trip(locks: Locks, trip: Trip) -> Locks:
    return replace(locks, trips=on_own_trucks(locked for locked in locks.trips if locked.route != trip.route))


def on_own_trucks(trips: Iterable[Trip]) -> tuple[Trip, ...]:
    """Each on the next truck of its row."""
    used: dict[str, int] = {}
    numbered = []
    for trip in trips:
        used[trip.vehicle] = used.get(trip.vehicle, 0) + 1
        numbered.append(replace(trip, truck=Truck(trip.vehicle, used[trip.vehicle])))
    return tuple(numbered)


def pins_of(locks: Locks, kind: PinKind) -> dict[str, str]:
    return dict(getattr(locks, kind))


def set_pin(locks: Locks, kind: PinKind, order: str, value: str | None) -> Locks:
    """Pin an order to a depot, a vehicle or a term. None removes the pin."""
    pins = {kind: pins_of(locks, kind) for kind in PIN_KINDS}
    if value is None:
        pins[kind].pop(order, None)
    else:
        pins[kind][order] = value
    return Locks(locks.trips, pins["depots"], pins["vehicles"], pins["terms"])


def locks_broken(locks: Locks, before: Plan, after: Plan) -> Locks:
    """The locks that a change goes against. Those that the plan broke already do not count."""
    if not locks:
        return locks
    was, now = _pin_values(before), _pin_values(after)
    lost = {trip.route for trip in before.trips} - {trip.route for trip in after.trips}
    broken = Locks(tuple(trip for trip in locks.trips if trip.route in lost))
    for kind in PIN_KINDS:
        for order, pinned in pins_of(locks, kind).items():
            old, new = was[kind].get(order, set()), now[kind].get(order, set())
            if new - old - {pinned} or (old == {pinned} and not new):
                broken = set_pin(broken, kind, order, pinned)
    return broken


def without(locks: Locks, removed: Locks) -> Locks:
    for trip in removed.trips:
        locks = unlock_trip(locks, trip)
    for kind in PIN_KINDS:
        for order in pins_of(removed, kind):
            locks = set_pin(locks, kind, order, None)
    return locks


def _pin_values(plan: Plan) -> dict[PinKind, dict[str, set[str | None]]]:
    values: dict[PinKind, dict[str, set[str | None]]] = {kind: {} for kind in PIN_KINDS}
    served: list[tuple[Load, str, str | None]] = [(pickup.load, pickup.depot, None) for pickup, _ in plan.pickups()]
    served += [(load, trip.depot, trip.vehicle) for trip in plan.trips for load in trip.loads]
    for load, depot, vehicle in served:
        for kind, value in zip(PIN_KINDS, (depot, vehicle, plan.terms.get(load.order)), strict=True):
            values[kind].setdefault(load.order, set()).add(value)
    return values
