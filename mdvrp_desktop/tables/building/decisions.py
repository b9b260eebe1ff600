"""The planner's pins and locked routes. Only names are checked: locks that conflict are for the diagnosis."""

from collections.abc import Sequence

from mdvrp_desktop.domain.lock_edits import PIN_KINDS, on_own_trucks
from mdvrp_desktop.domain.orders import Load, Order
from mdvrp_desktop.domain.plan import Locks, Trip, Truck
from mdvrp_desktop.domain.terms import canonical_term
from mdvrp_desktop.language import tr
from mdvrp_desktop.names import NameIndex, fold, quoted
from mdvrp_desktop.tables.building.fleet import vehicle_named
from mdvrp_desktop.tables.building.nodes import Nodes
from mdvrp_desktop.tables.building.orders import Orders
from mdvrp_desktop.tables.building.records import Checked, Record, Unique


def read_locks(
    pins: Checked, routes: Checked, nodes: Nodes, fleet: NameIndex, orders: Orders, offered: Sequence[Order]
) -> Locks:
    known_terms = NameIndex(offer.term for order in offered for offer in order.offers)
    general: list[dict[str, str]] = [{} for _ in PIN_KINDS[:3]]
    particular: list[dict[str, str]] = [{} for _ in PIN_KINDS[:3]]
    customers, numbers = Unique("Customer"), Unique("Order")
    for record in pins.records():
        customer, term = nodes.resolve(record, "Customer"), canonical_term(record.text("Term"))
        values = (nodes.resolve(record, "Depot"), _vehicle(record, fleet), known_terms.find(term) or term)
        if record.is_typed("Order"):
            order = orders.resolve(record, customer, "warning")
            found, ids = particular, [order] if order and numbers.admits(record, order) else []
        else:
            found, ids = general, _ids_of(customer, orders) if customer and customers.admits(record, customer) else []
        for pinned, value in zip(found, values, strict=True):
            pinned |= dict.fromkeys(ids, value) if value else {}
    depots, vehicles, terms = (wide | narrow for wide, narrow in zip(general, particular, strict=True))
    return Locks(_locked_trips(routes, nodes, fleet, orders), depots, vehicles, terms)


def _ids_of(customer: str, orders: Orders) -> list[str]:
    """A customer without an order keeps its locks under its own ID, unless that is another's order number."""
    return orders.by_customer.get(customer) or ([] if customer in orders.by_id else [customer])


def _locked_trips(checked: Checked, nodes: Nodes, fleet: NameIndex, orders: Orders) -> tuple[Trip, ...]:
    groups: dict[str, list[Record]] = {}
    for record in checked.records():
        groups.setdefault(fold(record.text("Route")), []).append(record)
    trips = []
    for records in groups.values():
        vehicle = _shared(records, "Vehicle", [_vehicle(record, fleet) for record in records])
        depot = _shared(records, "Depot", [nodes.resolve(record, "Depot") for record in records])
        trips.append((vehicle, depot, [(record, _loads(record, nodes, orders)) for record in records]))
    # A customer's row stands for those of its orders that no row names.
    named = {load.order for *_, stops in trips for record, loads in stops if record.is_typed("Order") for load in loads}

    def kept(stops: Sequence[tuple[Record, list[Load]]]) -> tuple[Load, ...]:
        return tuple(
            load
            for record, loads in stops
            for load in loads
            if record.is_typed("Order") or load.order not in named or load.part
        )

    return on_own_trucks(
        Trip(Truck(vehicle), depot, kept(stops)) for vehicle, depot, stops in trips if vehicle and depot
    )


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
    """What a route's rows say of its truck or depot. One row may say it for all."""
    first = next(filter(None, values), None)
    if not any(record.is_typed(column) for record in records):
        message = tr("This route has no {column}. Fill it in, or delete the route.")
        records[0].error(column, message.format(column=column))
    for record, value in zip(records, values, strict=True):
        if value not in (None, first):
            message = tr("An earlier stop of this route has {name}. Give them the same {column}.")
            record.error(column, message.format(name=quoted(first), column=column))
    return first


def _vehicle(record: Record, fleet: NameIndex) -> str | None:
    return vehicle_named(record.text("Vehicle"), record, "Vehicle", fleet)
