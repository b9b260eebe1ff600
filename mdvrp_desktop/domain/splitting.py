"""Splitting an order by hand, and joining its loads again."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice

from mdvrp_desktop.domain import edits
from mdvrp_desktop.domain.entities import Quantities, Vehicle
from mdvrp_desktop.domain.evaluator import drivable
from mdvrp_desktop.domain.orders import Load, Order, cut_adds_up, size_of
from mdvrp_desktop.domain.plan import Pickup, Plan
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.slots import depots_short_of

Cut = tuple[Quantities, ...]

MOST_LOADS = 50


def in_whole_units(order: Order) -> bool:
    return all(float(units).is_integer() for units in order.quantities.values())


def most_loads(order: Order) -> int:
    return min(MOST_LOADS, int(order.units)) if in_whole_units(order) else MOST_LOADS


def remainder(order: Order, loads: Sequence[Quantities]) -> dict[str, float]:
    """What these loads leave of the order. It is negative where they hold too much."""
    left = {name: units - sum(load.get(name, 0.0) for load in loads) for name, units in order.quantities.items()}
    return {name: round(units, 9) for name, units in left.items() if abs(units) > 1e-9}


def trucks_that_hold(problem: Problem, order: Order, load: Quantities) -> list[Vehicle]:
    size = size_of(load, problem.product_by_name)
    return [truck for truck in problem.fleet_for(order) if truck.carries(*size)]


def even_cut(order: Order, count: int) -> Cut:
    """Odd units go to each load in turn, so that none is empty."""
    loads: list[dict[str, float]] = [{} for _ in range(count)]
    whole, turn = in_whole_units(order), 0
    for name, units in order.quantities.items():
        each, odd = divmod(int(units), count) if whole else (int(100 * units / count) / 100, 0)
        for at, load in enumerate(loads):
            if share := each + ((at - turn) % count < odd):
                load[name] = float(share)
        turn += odd
    return *loads[:-1], remainder(order, loads[:-1])


def suggested_cut(problem: Problem, order: Order) -> Cut:
    """The fewest even loads that each fit a truck, or else two."""
    cuts = (even_cut(order, count) for count in range(2, most_loads(order) + 1))
    fitting = (cut for cut in cuts if all(trucks_that_hold(problem, order, load) for load in cut))
    return next(fitting, even_cut(order, 2))


def recut(problem: Problem, plan: Plan, order: str, cut: Cut) -> Plan:
    """The order in these loads, or with none, whole. It keeps its term, its sailing and its way of going.

    A load stays where the one of its number was, if it fits there. Any other goes to its best legal place, apart from
    the order's other loads if it can. With no legal place, an old load stays and a new one is left unserved.
    """
    if cut and not cut_adds_up(problem.order_by_id[order], cut):
        raise ValueError("the loads do not add up to the order")
    way = next((way for pickup, way in plan.pickups() if pickup.load.order == order), "truck")
    plan = _renumbered(plan, order, cut)
    loads = plan.loads_of(order)
    if way != "truck":
        return (edits.collect if way == "collected" else edits.send_by_carrier)(problem, plan, loads[0])
    for load in loads:
        if not (cut and _fits_where_it_is(problem, plan, load)):
            taken = {edits.trip_of(plan, other) for other in loads if other != load} - {None}
            best = islice(edits.best_slots(problem, plan, load), len(taken) + 1)
            legal = (slot for slot in best if not slot.breaks_a_limit)
            if slot := min(legal, key=lambda slot: slot.trip in taken, default=None):
                plan = edits.move_to(problem, plan, load, slot)
    return plan


def _renumbered(plan: Plan, order: str, cut: Cut) -> Plan:
    """The new loads take the places of the old ones, as far as there are both."""
    cuts = {other: each for other, each in plan.cuts.items() if other != order} | ({order: cut} if cut else {})
    old, new = plan.loads_of(order), Plan(cuts=cuts).loads_of(order)
    if not cut:
        served = {load for load, _ in plan.sources()}
        old.sort(key=lambda load: load not in served)
    names = dict(zip(old, new, strict=False))
    plan = edits.leave_unserved(plan, *old[len(new) :])
    trips = tuple(replace(trip, loads=tuple(names.get(load, load) for load in trip.loads)) for trip in plan.trips)
    collections, by_carrier = (
        tuple(Pickup(names.get(each.load, each.load), each.depot) for each in pickups)
        for pickups in (plan.collections, plan.by_carrier)
    )
    return replace(plan, trips=trips, collections=collections, by_carrier=by_carrier, cuts=cuts)


def _fits_where_it_is(problem: Problem, plan: Plan, load: Load) -> bool:
    at, cargo = edits.trip_of(plan, load), problem.cargo(load, plan.cuts)
    if at is None or cargo is None:
        return False
    trip = plan.trips[at]
    if trip.depot in depots_short_of(problem, edits.leave_unserved(plan, load), cargo):
        return False
    return drivable(problem, plan, [other for other in plan.trips if other.truck == trip.truck]) is not None
