"""The planner's changes to the locks, as pure functions."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from typing import Literal

from mdvrp_desktop.domain.orders import Load
from mdvrp_desktop.domain.plan import Locks, Plan, Trip, Truck

PinKind = Literal["depots", "vehicles", "terms", "sailings"]
PIN_KINDS: tuple[PinKind, ...] = ("depots", "vehicles", "terms", "sailings")


def lock_truck(locks: Locks, plan: Plan, truck: Truck) -> Locks:
    """Lock all of its trips, with their loads' sailings and cuts. Earlier locks on the same loads give way."""
    trips = [trip for trip in plan.trips if trip.truck == truck]
    loads = {load for trip in trips for load in trip.loads}
    for locked in locks.trips:
        if not loads.isdisjoint(locked.loads):
            locks = unlock_truck(locks, locked)
    orders, own = {load.order for load in loads}, Truck(truck.vehicle, len(locks.trips) + 1)
    return replace(
        locks,
        trips=renumbered([*locks.trips, *(replace(trip, truck=own) for trip in trips)]),
        sailings={**locks.sailings, **{order: ship for order, ship in plan.sailings.items() if order in orders}},
        cuts={**locks.cuts, **{order: cut for order, cut in plan.cuts.items() if order in orders}},
    )


def unlock_truck(locks: Locks, trip: Trip) -> Locks:
    """Free the truck that is locked to this trip, with the sailings and cuts that no other lock needs."""
    trucks = {locked.truck for locked in locks.trips if locked.route == trip.route}
    kept = renumbered(locked for locked in locks.trips if locked.truck not in trucks)
    freed = {load.order for locked in locks.trips for load in locked.loads}
    freed -= {load.order for locked in kept for load in locked.loads}
    return replace(
        locks,
        trips=kept,
        sailings={order: ship for order, ship in locks.sailings.items() if order not in freed},
        cuts={order: cut for order, cut in locks.cuts.items() if order not in freed},
    )


def renumbered(trips: Iterable[Trip]) -> tuple[Trip, ...]:
    """Each row's trucks get the numbers 1, 2, ... in the order of their first trips."""
    used: Counter[str] = Counter()
    names: dict[Truck, Truck] = {}
    numbered = []
    for trip in trips:
        if trip.truck not in names:
            used[trip.vehicle] += 1
            names[trip.truck] = Truck(trip.vehicle, used[trip.vehicle])
        numbered.append(replace(trip, truck=names[trip.truck]))
    return tuple(numbered)


def on_own_trucks(trips: Iterable[Trip]) -> tuple[Trip, ...]:
    """Each on the next truck of its row."""
    return renumbered(replace(trip, truck=Truck(trip.vehicle, number)) for number, trip in enumerate(trips))


def pins_of(locks: Locks, kind: PinKind) -> dict[str, str]:
    return dict(getattr(locks, kind))


def set_pin(locks: Locks, kind: PinKind, order: str, value: str | None) -> Locks:
    """Pin an order to a depot, a vehicle, a term or a sailing. None removes the pin."""
    pins = {kind: pins_of(locks, kind) for kind in PIN_KINDS}
    if value is None:
        pins[kind].pop(order, None)
    else:
        pins[kind][order] = value
    return Locks(locks.trips, pins["depots"], pins["vehicles"], pins["terms"], pins["sailings"], locks.cuts)


def locks_broken(locks: Locks, before: Plan, after: Plan) -> Locks:
    """The locks that a change goes against. Those that the plan broke already do not count."""
    if not locks:
        return locks
    was, now = _pin_values(before), _pin_values(after)
    lost = set(before.weeks().values()) - set(after.weeks().values())
    trucks = {truck for truck, week in Plan(locks.trips).weeks().items() if week in lost}
    recut = {order: cut for order, cut in locks.cuts.items() if before.cuts.get(order) == cut != after.cuts.get(order)}
    broken = Locks(tuple(trip for trip in locks.trips if trip.truck in trucks), cuts=recut)
    for kind in PIN_KINDS:
        for order, pinned in pins_of(locks, kind).items():
            old, new = was[kind].get(order, set()), now[kind].get(order, set())
            if new - old - {pinned} or (old == {pinned} and not new):
                broken = set_pin(broken, kind, order, pinned)
    return broken


def without(locks: Locks, removed: Locks) -> Locks:
    for trip in removed.trips:
        locks = unlock_truck(locks, trip)
    for kind in PIN_KINDS:
        for order in pins_of(removed, kind):
            locks = set_pin(locks, kind, order, None)
    return replace(locks, cuts={order: cut for order, cut in locks.cuts.items() if order not in removed.cuts})


def _pin_values(plan: Plan) -> dict[PinKind, dict[str, set[str | None]]]:
    values: dict[PinKind, dict[str, set[str | None]]] = {kind: {} for kind in PIN_KINDS}
    served: list[tuple[Load, str, str | None]] = [(pickup.load, pickup.depot, None) for pickup, _ in plan.pickups()]
    served += [(load, trip.depot, trip.vehicle) for trip in plan.trips for load in trip.loads]
    for load, depot, vehicle in served:
        chosen = depot, vehicle, plan.terms.get(load.order), plan.sailings.get(load.order)
        for kind, value in zip(PIN_KINDS, chosen, strict=True):
            values[kind].setdefault(load.order, set()).add(value)
    return values
