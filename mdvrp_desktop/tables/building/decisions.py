"""The planner's pins and locked routes. Only names are checked: locks that conflict are for the diagnosis."""

from collections import Counter
from collections.abc import Container, Mapping, Sequence

from mdvrp_desktop.domain.diagnosis.locks import MOST_BOOKINGS_TRIED
from mdvrp_desktop.domain.entities import Sailing
from mdvrp_desktop.domain.lock_edits import PIN_KINDS, renumbered
from mdvrp_desktop.domain.orders import Load, Order
from mdvrp_desktop.domain.plan import Locks, Trip, Truck
from mdvrp_desktop.domain.terms import canonical_term
from mdvrp_desktop.language import tr
from mdvrp_desktop.names import NameIndex, fold, quoted
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.building.cuts import read_cuts
from mdvrp_desktop.tables.building.fleet import vehicle_named
from mdvrp_desktop.tables.building.nodes import Nodes
from mdvrp_desktop.tables.building.orders import Orders
from mdvrp_desktop.tables.building.records import Checked, Record, Unique
from mdvrp_desktop.tables.turkish import local_word


def read_locks(
    checked: Mapping[str, Checked],
    nodes: Nodes,
    fleet: NameIndex,
    orders: Orders,
    offered: Sequence[Order],
    sailings: Sequence[Sailing],
) -> Locks:
    known_terms = NameIndex(offer.term for order in offered for offer in order.offers)
    ships = _Ships(sailings, offered)
    general: list[dict[str, str]] = [{} for _ in PIN_KINDS]
    particular: list[dict[str, str]] = [{} for _ in PIN_KINDS]
    customers, numbers = Unique("Customer"), Unique("Order")
    for record in checked[schema.PINS.name].records():
        customer, term = nodes.resolve(record, "Customer"), canonical_term(record.text("Term"))
        values = (nodes.resolve(record, "Depot"), _vehicle(record, fleet), known_terms.find(term) or term)
        if record.is_typed("Order"):
            order = orders.resolve(record, customer, "warning")
            found, ids = particular, [order] if order and numbers.admits(record, order) else []
        else:
            found, ids = general, _ids_of(customer, orders) if customer and customers.admits(record, customer) else []
        pins = [*(dict.fromkeys(ids, value) if value else {} for value in values), ships.pins(record, ids)]
        for pinned, added in zip(found, pins, strict=True):
            pinned |= added
    depots, vehicles, terms, by_ship = (wide | narrow for wide, narrow in zip(general, particular, strict=True))
    trips = _locked_trips(checked[schema.LOCKED_ROUTES.name], nodes, fleet, orders, ships.open_choices(by_ship))
    return Locks(trips, depots, vehicles, terms, by_ship, read_cuts(checked[schema.LOCKED_LOADS.name], nodes, orders))


class _Ships:
    def __init__(self, sailings: Sequence[Sailing], orders: Sequence[Order]) -> None:
        self._goes_to = {sailing.id: sailing.destination for sailing in sailings}
        self._index = NameIndex(self._goes_to)
        self._bound_for = {order.id: order.destination for order in orders}

    def open_choices(self, pinned: Container[str]) -> dict[str, int]:
        """How many sailings each order may take, where it has a choice."""
        counts = Counter(self._goes_to.values())
        return {id_: counts[to] for id_, to in self._bound_for.items() if counts[to] > 1 and id_ not in pinned}

    def pins(self, record: Record, ids: Sequence[str]) -> dict[str, str]:
        """A customer's row holds for those of its orders that go where the sailing does."""
        text, ids = record.text("Sailing"), [id_ for id_ in ids if id_ in self._bound_for]
        if not (text and ids):
            return {}
        if (ship := self._index.find(text)) is None:
            message = tr("{name} is not among the sailings that can be used.").format(name=quoted(text))
            record.error("Sailing", message + (self._index.suggestion(text) or " " + tr("Correct or clear this cell.")))
            return {}
        pins = {id_: ship for id_ in ids if self._bound_for[id_] == self._goes_to[ship]}
        if not pins:
            message = tr("{name} goes to {destination}, and no order of this row does. Correct or clear this cell.")
            record.error("Sailing", message.format(name=quoted(ship), destination=quoted(self._goes_to[ship])))
        return pins


def _ids_of(customer: str, orders: Orders) -> list[str]:
    """A customer without an order keeps its locks under its own ID, unless that is another's order number."""
    return orders.by_customer.get(customer) or ([] if customer in orders.by_id else [customer])


def _locked_trips(
    checked: Checked, nodes: Nodes, fleet: NameIndex, orders: Orders, choices: Mapping[str, int]
) -> tuple[Trip, ...]:
    groups: dict[str, list[Record]] = {}
    for record in checked.records():
        groups.setdefault(fold(record.text("Route")), []).append(record)
    trips = []
    for number, records in enumerate(groups.values()):
        vehicle = _shared(records, "Vehicle", [_vehicle(record, fleet) for record in records])
        week = []
        for rows in _by_trip(records):
            depot = _shared(rows, "Depot", [nodes.resolve(record, "Depot") for record in rows])
            stops = [(record, _loads(record, nodes, orders)) for record in rows]
            trips.append((Truck(vehicle, number) if vehicle else None, depot, stops))
            week += stops
        _require_sailings(week, choices)
    # A customer's row stands for those of its orders that no row names.
    named = {load.order for *_, stops in trips for record, loads in stops if record.is_typed("Order") for load in loads}

    def kept(stops: Sequence[tuple[Record, list[Load]]]) -> tuple[Load, ...]:
        return tuple(
            load
            for record, loads in stops
            for load in loads
            if record.is_typed("Order") or load.order not in named or load.part
        )

    return renumbered(Trip(truck, depot, kept(stops)) for truck, depot, stops in trips if truck and depot)


def _require_sailings(stops: Sequence[tuple[Record, list[Load]]], choices: Mapping[str, int]) -> None:
    """A locked truck's sailings are settled before the rest, which is exact only where it alone decides them."""
    bookings, counted = 1, set[str]()
    for record, loads in stops:
        for load in (load for load in loads if load.order in choices and load.order not in counted):
            counted.add(load.order)
            if load.part:
                text = tr("{order} is split, and this load is locked. Give the order a Sailing in Pins, or unlock it.")
            elif bookings * choices[load.order] > MOST_BOOKINGS_TRIED:
                text = tr("This route leaves too many sailings open. Give {order} a Sailing in Pins.")
            else:
                bookings *= choices[load.order]
                continue
            record.error("Order" if record.is_typed("Order") else "Customer", text.format(order=quoted(load.order)))


def _by_trip(records: Sequence[Record]) -> list[list[Record]]:
    trips, number = dict[float, list[Record]](), 1.0
    for record in records:
        number = record.number("Trip", number)
        trips.setdefault(number, []).append(record)
    return [trips[number] for number in sorted(trips)]


def _loads(record: Record, nodes: Nodes, orders: Orders) -> list[Load]:
    customer, part = nodes.resolve(record, "Customer"), int(record.number("Load"))
    if record.is_typed("Order"):
        order = orders.resolve(record, customer, "error")
        return [Load(order, part)] if order else []
    ids = _ids_of(customer, orders) if customer else []
    if part and len(ids) > 1:
        message = tr("{name} has several orders. Type the number of the one whose load this is.")
        record.error("Order", message.format(name=quoted(record.text("Customer"))))
    return [Load(id_, part) for id_ in ids]


def _shared(records: Sequence[Record], column: str, values: Sequence[str | None]) -> str | None:
    """What a route's rows say of its truck, or a trip's of its depot. One row may say it for all."""
    first = next(filter(None, values), None)
    if not any(record.is_typed(column) for record in records):
        message = tr("This route has no {column}. Fill it in, or delete the route.")
        records[0].error(column, message.format(column=local_word(column)))
    for record, value in zip(records, values, strict=True):
        if value not in (None, first):
            message = tr("An earlier stop of this route has {name}. Give them the same {column}.")
            hint = " " + tr("For a further trip, fill in Trip.") if column == "Depot" else ""
            record.error(column, message.format(name=quoted(first), column=local_word(column)) + hint)
    return first


def _vehicle(record: Record, fleet: NameIndex) -> str | None:
    return vehicle_named(record.text("Vehicle"), record, "Vehicle", fleet)
