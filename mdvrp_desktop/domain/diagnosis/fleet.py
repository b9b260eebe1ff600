"""Fleets that are too small for the orders, by counting space, weight and trucks."""

from collections.abc import Callable, Iterator, Sequence
from math import ceil, inf

from mdvrp_desktop.domain.diagnosis.cause import Cause
from mdvrp_desktop.domain.diagnosis.supply import Supply
from mdvrp_desktop.domain.entities import TOLERANCE, Vehicle
from mdvrp_desktop.domain.shipments import Shipment
from mdvrp_desktop.domain.wording import amount, counted, listed

_MEASURES: tuple[tuple[Callable[[Shipment], float], Callable[[Vehicle], float], str], ...] = (
    (lambda shipment: shipment.space, lambda truck: truck.capacity, "take up {}, and {} room for {}"),
    (lambda shipment: shipment.kg, lambda truck: truck.max_kg, "weigh {} kg, and {} a payload of {} kg"),
)


def fleet_causes(supply: Supply, shipments: Sequence[Shipment]) -> Iterator[Cause]:
    delivered = [shipment for shipment in shipments if not supply.may_collect(shipment)]
    for pin in dict.fromkeys(supply.problem.locks.vehicles.values()):
        pinned = [s for s in delivered if supply.problem.locks.vehicles.get(s.stop.customer) == pin]
        if cause := _shortage(supply, pinned, [truck for truck in supply.trucks if truck.id == pin], pin):
            yield Cause("lock", f"{cause.message.removesuffix('.')}, or remove a pin.", cause.customers)
    if cause := _shortage(supply, delivered, supply.trucks, None):
        yield cause


def _shortage(supply: Supply, shipments: list[Shipment], trucks: list[Vehicle], pin: str | None) -> Cause | None:
    if not shipments or not trucks:
        return None
    subject = "The orders" if pin is None else f"The orders pinned to “{pin}”"
    owner = "the fleet has" if pin is None else f"“{pin}” has"
    count = sum(supply.spare[truck.id] for truck in trucks)
    for size, limit, sentence in _MEASURES:
        largest = max(trucks, key=limit)
        need, have = sum(map(size, shipments)), sum(limit(truck) * supply.spare[truck.id] for truck in trucks)
        if have < inf and need > have + TOLERANCE * (1 + count):
            more = more_trucks(ceil((need - have) / limit(largest) - 1e-9) if limit(largest) else 1)
            fact = f"{subject} {sentence.format(amount(need), owner, amount(have))}{supply.beside_locks}"
            return Cause("fleet", f"{fact}. Add at least {more} like “{largest.id}”.", _customers(shipments))
        alone = [shipment for shipment in shipments if 2 * size(shipment) > limit(largest) + TOLERANCE]
        if len(alone) > count:
            names = listed([supply.problem.stop_label(shipment.stop) for shipment in alone])
            fact = (
                f"No two of these {len(alone)} orders fit on one truck ({names}), and {owner} {counted(count, 'truck')}"
            )
            return Cause(
                "fleet",
                f"{fact}{supply.beside_locks}. Add at least {more_trucks(len(alone) - count)}.",
                _customers(alone),
            )
    return None


def more_trucks(trucks: int) -> str:
    return "one more truck" if trucks <= 1 else f"{trucks:,} more trucks"


def _customers(shipments: list[Shipment]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(shipment.stop.customer for shipment in shipments))
