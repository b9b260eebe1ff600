"""Fleets that are too small for the orders, by counting space, weight and trucks."""

from collections.abc import Callable, Iterator, Sequence
from math import ceil, inf

from mdvrp_desktop.domain.diagnosis.cause import Cause
from mdvrp_desktop.domain.diagnosis.supply import Supply, orders_of
from mdvrp_desktop.domain.entities import TOLERANCE, Vehicle
from mdvrp_desktop.domain.orders import Cargo
from mdvrp_desktop.domain.wording import amount, listed
from mdvrp_desktop.language import for_tr, tr, trn

_MEASURES: tuple[tuple[Callable[[Cargo], float], Callable[[Vehicle], float], str], ...] = (
    (
        lambda cargo: cargo.space,
        lambda truck: truck.capacity,
        for_tr("The orders take up {need}, and the fleet has room for {have}."),
    ),
    (
        lambda cargo: cargo.kg,
        lambda truck: truck.max_kg,
        for_tr("The orders weigh {need} kg, and the fleet has a payload of {have} kg."),
    ),
)


def fleet_causes(supply: Supply, loads: Sequence[Cargo]) -> Iterator[Cause]:
    """For the whole fleet, and for each part of it that a pin or a place confines orders to."""
    problem, delivered = supply.problem, [cargo for cargo in loads if supply.needs_truck(cargo)]
    confined: dict[frozenset[str], list[Cargo]] = {}
    for cargo in delivered:
        pin = problem.locks.vehicles.get(cargo.order.id)
        gates = [place.trucks for place in supply.places(cargo.order)]
        if rows := [pin] if pin else [row for gate in gates for row in gate if all(gates)]:
            confined.setdefault(frozenset(rows), []).append(cargo)
    for part in confined:
        trucks = [truck for truck in supply.trucks if truck.id in part]
        within = [cargo for other, group in confined.items() if other <= part for cargo in group]
        if len(trucks) < len(supply.trucks) and (cause := _shortage(supply, within, trucks)):
            pinned = any(order in problem.locks.vehicles for order in cause.orders)
            text = (
                tr("Some orders are pinned to {trucks}. Counting only those: {shortage} Or remove a pin.")
                if pinned
                else tr("Some places admit only {trucks}. Counting only those: {shortage} Or admit more in Trucks.")
            )
            names = listed([f"“{truck.id}”" for truck in trucks])
            yield Cause("lock" if pinned else "fleet", text.format(trucks=names, shortage=cause.message), cause.orders)
    if cause := _shortage(supply, delivered, supply.trucks):
        yield cause


def _shortage(supply: Supply, loads: list[Cargo], trucks: list[Vehicle]) -> Cause | None:
    if not loads or not trucks:
        return None
    trips = {truck.id: supply.spare[truck.id] * truck.max_trips for truck in trucks}
    count, several = sum(trips.values()), any(truck.max_trips > 1 for truck in trucks)
    for size, limit, sentence in _MEASURES:
        largest = max(trucks, key=limit)
        need, have = sum(map(size, loads)), sum(limit(truck) * trips[truck.id] for truck in trucks)
        if have < inf and need > have + TOLERANCE * (1 + count):
            more = more_trucks(ceil((need - have) / limit(largest) / largest.max_trips - 1e-9) if limit(largest) else 1)
            fact = tr(sentence).format(need=amount(need), have=amount(have))
            remedy = tr("Add at least {more_trucks} like “{truck}”.").format(more_trucks=more, truck=largest.id)
            if several:
                remedy = f"{tr('That counts every trip that Max trips allows.')} {remedy}"
            return Cause("fleet", supply.said(fact, remedy), orders_of(loads))
        alone = [cargo for cargo in loads if 2 * size(cargo) > limit(largest) + TOLERANCE]
        if len(alone := [cargo for cargo in alone if not supply.divisible(cargo)]) > count:
            return Cause("fleet", _too_many_alone(supply, alone, count, several), orders_of(alone))
    return None


def _too_many_alone(supply: Supply, alone: list[Cargo], count: int, several_trips: bool) -> str:
    if several_trips:
        fact = tr("No two of these {orders} orders fit on one truck ({names}), and the fleet may drive {count} trips.")
        remedy = tr("Raise Max trips, add a truck, or set May split to yes.")
    else:
        fact = trn(
            "No two of these {orders} orders fit on one truck ({names}), and the fleet has {count} truck.",
            "No two of these {orders} orders fit on one truck ({names}), and the fleet has {count} trucks.",
            count,
        )
        remedy = tr("Add at least {more_trucks}.").format(more_trucks=more_trucks(len(alone) - count))
    names = listed([supply.problem.cargo_label(cargo) for cargo in alone])
    return supply.said(fact.format(orders=len(alone), names=names, count=count), remedy)


def more_trucks(count: int) -> str:
    return tr("one more truck") if count <= 1 else tr("{count} more trucks").format(count=amount(count))
