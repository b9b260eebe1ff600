"""The planner's changes to a plan, as pure functions.

A change is made as asked even where it breaks a limit: the evaluator then says which. Trips are named by their
place in the plan, and a trip that loses its last load is dropped. The plan names only what the problem has, which
`carried_over` sees to.
"""

from collections.abc import Collection, Iterator
from dataclasses import replace
from itertools import count

from mdvrp_desktop.domain.cutting import full_loads, locked_cuts
from mdvrp_desktop.domain.entities import Sailing
from mdvrp_desktop.domain.orders import Cargo, Cuts, Load, cut_adds_up
from mdvrp_desktop.domain.plan import Pickup, Plan, Trip, Truck, Way
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.slots import Slot, best_position, free_truck, inserted, pickup_depot, slots_for


def move_load(problem: Problem, plan: Plan, load: Load, trip: int, position: int | None = None) -> Plan:
    """Put a load before the one now at `position` in a trip, or at its best place there."""
    already_passed = position is not None and load in plan.trips[trip].loads[:position]
    plan = _with_term_for(problem, _removed(plan, {load}), load.order, collected=False)
    target = plan.trips[trip]
    if position is None:
        position = best_position(problem, plan, trip, _cargo(problem, plan, load)).position
    plan = _with_trip(plan, trip, replace(target, loads=inserted(target.loads, position - already_passed, load)))
    return _tidied(_delivered(problem, plan, load.order))


def move_call(problem: Problem, plan: Plan, loads: Collection[Load], trip: int, position: int | None = None) -> Plan:
    """Like `move_load`, for loads that stay together and in this order."""
    first, *others = loads
    if position is not None:
        position -= sum(load in others for load in plan.trips[trip].loads[:position])
    plan = move_load(problem, _removed(plan, others), first, trip, position)
    for before, load in zip(loads, others, strict=False):
        at = trip_of(plan, before) or 0
        plan = move_load(problem, plan, load, at, plan.trips[at].loads.index(before) + 1)
    return plan


def move_to_new_trip(
    problem: Problem, plan: Plan, load: Load, truck: Truck, depot: str, before: int | None = None
) -> Plan:
    """Ahead of the trip now at `before`, or else as the truck's last."""
    plan = _with_trip_added(_removed(plan, {load}), Trip(truck, depot, (load,)), before)
    return _tidied(_delivered(problem, plan, load.order))


def move_to(problem: Problem, plan: Plan, load: Load, slot: Slot) -> Plan:
    if slot.trip is None:
        return move_to_new_trip(problem, plan, load, slot.truck, slot.depot, slot.before)
    return move_load(problem, plan, load, slot.trip)


def slots(problem: Problem, plan: Plan, load: Load) -> list[Slot]:
    """All of `best_slots`, which in a large week takes seconds."""
    return list(best_slots(problem, plan, load))


def best_slots(problem: Problem, plan: Plan, load: Load, only: Truck | None = None) -> Iterator[Slot]:
    """The trips and spare trucks that could take a load, best first, each worked out as it is asked for."""
    plan = _with_term_for(problem, _removed(plan, {load}), load.order, collected=False)
    return slots_for(problem, plan, _cargo(problem, plan, load), only)


def leave_unserved(plan: Plan, *loads: Load) -> Plan:
    return _tidied(_removed(plan, loads))


def collect(problem: Problem, plan: Plan, load: Load, depot: str | None = None) -> Plan:
    """Have the buyer fetch a load. An order goes one way, so its other loads are collected too."""
    return _fetched(problem, _with_term_for(problem, plan, load.order, collected=True), load, depot, "collected")


def send_by_carrier(problem: Problem, plan: Plan, load: Load, depot: str | None = None) -> Plan:
    """Have a haulier fetch a load, and the others of its order."""
    return _fetched(problem, _with_term_for(problem, plan, load.order, collected=False), load, depot, "carrier")


def move_trip(plan: Plan, trip: int, truck: Truck, before: int | None = None) -> Plan:
    """Give a trip to a truck, ahead of the trip now at `before`, or else as its last."""
    moved = plan.trips[trip]
    return _tidied(
        _with_trip_added(_with_trip(plan, trip, replace(moved, loads=())), replace(moved, truck=truck), before)
    )


def reverse_trip(plan: Plan, trip: int) -> Plan:
    return _with_trip(plan, trip, replace(plan.trips[trip], loads=plan.trips[trip].loads[::-1]))


def set_depot(plan: Plan, trip: int, depot: str) -> Plan:
    return _with_trip(plan, trip, replace(plan.trips[trip], depot=depot))


def set_vehicle(plan: Plan, trip: int, vehicle: str) -> Plan:
    """Give all that this trip's truck drives to a truck of this row that drives nothing yet."""
    truck = plan.trips[trip].truck
    return plan if truck.vehicle == vehicle else _renamed(plan, {truck: free_truck(plan, vehicle)})


def swap_trucks(plan: Plan, first: int, second: int) -> Plan:
    """The trucks of these two trips take over all of each other's."""
    one, other = plan.trips[first].truck, plan.trips[second].truck
    return _renamed(plan, {one: other, other: one})


def set_term(problem: Problem, plan: Plan, order: str, term: str) -> Plan:
    """Change an order's term, and serve every load of it accordingly: collected, or else by haulier or on a truck."""
    offer, loads = problem.order_by_id[order].offer(term), plan.loads_of(order)
    plan = replace(plan, terms={**plan.terms, order: term})
    if offer and offer.collected:
        return collect(problem, plan, loads[0])
    plan = _with_sailing(problem, plan, order)
    if any(pickup.load.order == order for pickup in plan.by_carrier):
        return plan
    return _tidied(_put_on_trucks(problem, plan, loads))


def carried_over(problem: Problem, plan: Plan) -> Plan:
    return _within_the_fleet(problem, still_meaningful(problem, plan))


def still_meaningful(problem: Problem, plan: Plan) -> Plan:
    """An earlier plan for changed inputs. What they no longer have is dropped, and new orders stay unserved."""
    depots, cuts = {depot.id for depot in problem.depots}, _cuts_carried_over(problem, plan)
    cargo, orders = problem.all_cargo(cuts), problem.order_by_id
    trips = tuple(
        replace(trip, loads=tuple(load for load in trip.loads if load in cargo))
        for trip in plan.trips
        if trip.depot in depots and trip.vehicle in problem.vehicle_by_id
    )
    collections, by_carrier = (
        tuple(pickup for pickup in pickups if pickup.load in cargo and pickup.depot in depots)
        for pickups in (plan.collections, plan.by_carrier)
    )
    terms = {order: term for order, term in plan.terms.items() if order in orders and orders[order].offer(term)}
    ships = {
        order: ship
        for order, ship in plan.sailings.items()
        if order in orders and problem.sailing_by_id.get(ship) in problem.sailings_for(orders[order])
    }
    plan = Plan(trips, collections, terms, by_carrier, cuts, ships, plan.dispatch)
    for order in {load.order for trip in trips for load in trip.loads} | {pickup.load.order for pickup in by_carrier}:
        if order not in terms and (best := problem.best_offer(orders[order], collected=False)):
            terms[order] = best.term
        plan = _with_sailing(problem, plan, order)
    return _tidied(plan)


def _cuts_carried_over(problem: Problem, plan: Plan) -> Cuts:
    """A cut that no longer adds up gives way to full loads. What is loaded cannot be cut otherwise."""
    cuts, by_rule = {}, full_loads(problem) if plan.cuts else {}
    for id_, cut in plan.cuts.items():
        if (order := problem.order_by_id.get(id_)) and problem.may_split(order):
            cuts[id_] = cut if cut_adds_up(order, cut) else by_rule.get(id_, ())
    cuts |= locked_cuts(problem)
    for id_ in {load.order for load in plan.dispatch.loaded} & problem.order_by_id.keys():
        if not (cut := plan.cuts.get(id_, ())) or cut_adds_up(problem.order_by_id[id_], cut):
            cuts[id_] = cut
    return {order: cut for order, cut in cuts.items() if cut}


def trip_of(plan: Plan, load: Load) -> int | None:
    return next((index for index, trip in enumerate(plan.trips) if load in trip.loads), None)


def _cargo(problem: Problem, plan: Plan, load: Load) -> Cargo:
    cargo = problem.cargo(load, plan.cuts)
    assert cargo is not None
    return cargo


def _with_trip(plan: Plan, index: int, trip: Trip) -> Plan:
    return replace(plan, trips=(*plan.trips[:index], trip, *plan.trips[index + 1 :]))


def _with_trip_added(plan: Plan, trip: Trip, before: int | None) -> Plan:
    """A truck's trips stay together."""
    if before is None:
        before = 1 + max(plan.trips_by_truck().get(trip.truck, [len(plan.trips)]))
    return replace(plan, trips=(*plan.trips[:before], trip, *plan.trips[before:]))


def _removed(plan: Plan, loads: Collection[Load]) -> Plan:
    """The trips keep their places, even if empty."""
    gone = set(loads)
    trips = tuple(
        trip if gone.isdisjoint(trip.loads) else replace(trip, loads=tuple(x for x in trip.loads if x not in gone))
        for trip in plan.trips
    )
    collections, by_carrier = (
        tuple(pickup for pickup in pickups if pickup.load not in gone)
        for pickups in (plan.collections, plan.by_carrier)
    )
    return replace(plan, trips=trips, collections=collections, by_carrier=by_carrier)


def _tidied(plan: Plan) -> Plan:
    served = {load.order for load, _ in plan.sources()}
    terms = {order: term for order, term in plan.terms.items() if order in served}
    shipped = served - {pickup.load.order for pickup in plan.collections}
    sailings = {order: ship for order, ship in plan.sailings.items() if order in shipped}
    return replace(plan, trips=tuple(trip for trip in plan.trips if trip.loads), terms=terms, sailings=sailings)


def _within_the_fleet(problem: Problem, plan: Plan) -> Plan:
    """A truck whose number its row no longer has hands its trips to one that stands idle."""
    busy, names = {*plan.trips_by_truck(), *plan.dispatch.out_of_service}, {}
    for truck in sorted(plan.trips_by_truck().keys() - {each.truck for each in plan.dispatch.loaded.values()}):
        idle = next(other for number in count(1) if (other := Truck(truck.vehicle, number)) not in busy)
        if idle.number <= problem.vehicle_by_id[truck.vehicle].count < truck.number:
            names[truck] = idle
            busy.add(idle)
    return _renamed(plan, names)


def _renamed(plan: Plan, names: dict[Truck, Truck]) -> Plan:
    return replace(plan, trips=tuple(replace(trip, truck=names.get(trip.truck, trip.truck)) for trip in plan.trips))


def _with_term_for(problem: Problem, plan: Plan, order_id: str, collected: bool) -> Plan:
    """Give an order a term and a sailing that suit its way of going, if it lacks them."""
    order = problem.order_by_id[order_id]
    current = order.offer(plan.terms.get(order_id))
    if order.offers and not (current and current.collected == collected):
        sailing = problem.sailing_of(order, plan)
        ways = [] if collected else [way for way in problem.deliveries(order) if sailing in (None, way.sailing)]
        best = min(ways, key=lambda way: way.cost).offer if ways else problem.best_offer(order, collected)
        best = best or min(order.offers, key=lambda offer: (offer.collected != collected, offer.net))
        plan = replace(plan, terms={**plan.terms, order_id: best.term})
    return plan if collected else _with_sailing(problem, plan, order_id)


def _with_sailing(problem: Problem, plan: Plan, order_id: str) -> Plan:
    """An export order without one takes the pinned sailing, else the cheapest under its term that it could make.

    What is loaded stays with its port if it can.
    """
    order = problem.order_by_id[order_id]
    if not order.destination or order_id in plan.sailings:
        return plan
    if not (sailings := [each for each in problem.sailings_for(order) if each.cut_off >= plan.dispatch.now]):
        return plan
    offer, pinned = order.offer(plan.terms.get(order_id)), problem.locks.sailings.get(order_id)
    bound_for = {each.place for load, each in plan.dispatch.loaded.items() if load.order == order_id}

    def rank(sailing: Sailing) -> tuple[bool, bool, bool, float, float]:
        km = min(problem.km(depot.id, sailing.port) for depot in problem.depots)
        soonest = order.ready + min(problem.hours(depot.id, sailing.port) for depot in problem.depots)
        cost = offer.on(sailing, order.units).net if offer else 0.0
        return sailing.id != pinned, soonest > sailing.cut_off, sailing.port not in bound_for, cost, km

    return replace(plan, sailings={**plan.sailings, order_id: min(sailings, key=rank).id})


def _fetched(problem: Problem, plan: Plan, load: Load, depot: str | None, way: Way) -> Plan:
    """Every load of the order goes this way. One that does so already keeps its depot, unless another is named."""
    for each in plan.loads_of(load.order):
        named = depot if each == load else None
        if named or not any(pickup.load == each and goes == way for pickup, goes in plan.pickups()):
            plan = _removed(plan, {each})
            pickup = Pickup(each, named or pickup_depot(problem, plan, _cargo(problem, plan, each)))
            if way == "collected":
                plan = replace(plan, collections=(*plan.collections, pickup))
            else:
                plan = replace(plan, by_carrier=(*plan.by_carrier, pickup))
    return _tidied(plan)


def _delivered(problem: Problem, plan: Plan, order: str) -> Plan:
    """After a load has been put on a truck, its order's term and other loads follow."""
    plan = _with_term_for(problem, plan, order, collected=False)
    offer = problem.order_by_id[order].offer(plan.terms.get(order))
    fetched = [pickup.load for pickup, _ in plan.pickups() if pickup.load.order == order]
    return plan if offer and offer.collected else _put_on_trucks(problem, plan, fetched)


def _put_on_trucks(problem: Problem, plan: Plan, loads: list[Load]) -> Plan:
    """Each load that is not on a truck goes to its best slot. With no truck at all it is left unserved."""
    for load in loads:
        if trip_of(plan, load) is None:
            plan = _removed(plan, {load})
            if best := next(best_slots(problem, plan, load), None):
                plan = move_to(problem, plan, load, best)
    return plan
