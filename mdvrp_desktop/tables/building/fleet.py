"""The Vehicles table, and the planner's pins and locked routes."""

from collections.abc import Mapping, Sequence
from math import inf

from mdvrp_desktop.domain.entities import Vehicle
from mdvrp_desktop.domain.plan import Locks, Route, Stop
from mdvrp_desktop.domain.terms import Offer, canonical_term
from mdvrp_desktop.names import NameIndex, fold, quoted
from mdvrp_desktop.tables.building.nodes import Nodes, flag_lookalikes
from mdvrp_desktop.tables.building.records import Checked, Record, Unique


def read_vehicles(checked: Checked, nodes: Nodes) -> tuple[Vehicle, ...]:
    vehicles, records = [], {}
    unique = Unique("ID", "Give each row its own ID, or keep one row with a Count.")
    for record in checked.records():
        depot = None if nodes.means_any(record, "Depot") else nodes.resolve(record, "Depot")
        if (id_ := record.text("ID")) and unique.admits(record, id_):
            records[id_] = record
            vehicles.append(
                Vehicle(
                    id=id_,
                    capacity=record.number("Capacity"),
                    count=int(record.number("Count")),
                    depot=depot,
                    fixed_cost=record.number("Fixed cost"),
                    cost_per_km=record.number("Cost per km"),
                    max_km=record.number("Max km", inf),
                    max_hours=record.number("Max hours", inf),
                    max_kg=record.number("Max kg", inf),
                )
            )
    flag_lookalikes(records)
    return tuple(vehicles)


def read_locks(
    pins: Checked, routes: Checked, nodes: Nodes, vehicles: Sequence[Vehicle], offers: Mapping[str, Sequence[Offer]]
) -> Locks:
    """Only the names are checked here. Locks that conflict are not bad input: the diagnosis explains them."""
    fleet = NameIndex(vehicle.id for vehicle in vehicles)
    known_terms = NameIndex(offer.term for accepted in offers.values() for offer in accepted)
    depots, trucks, terms = {}, {}, {}
    unique = Unique("Customer")
    for record in pins.records():
        customer, depot = nodes.resolve(record, "Customer"), nodes.resolve(record, "Depot")
        vehicle, term = _vehicle(record, fleet), canonical_term(record.text("Term"))
        if customer is None or not unique.admits(record, customer):
            continue
        if depot:
            depots[customer] = depot
        if vehicle:
            trucks[customer] = vehicle
        if term:
            terms[customer] = known_terms.find(term) or term
    return Locks(_locked_routes(routes, nodes, fleet), depots, trucks, terms)


def _locked_routes(checked: Checked, nodes: Nodes, fleet: NameIndex) -> tuple[Route, ...]:
    groups: dict[str, list[Record]] = {}
    for record in checked.records():
        groups.setdefault(fold(record.text("Route")), []).append(record)
    routes = []
    for records in groups.values():
        vehicle = _shared(records, "Vehicle", [_vehicle(record, fleet) for record in records])
        depot = _shared(records, "Depot", [nodes.resolve(record, "Depot") for record in records])
        customers = [(nodes.resolve(record, "Customer"), int(record.number("Load"))) for record in records]
        if vehicle and depot:
            routes.append(
                Route(vehicle, depot, tuple(Stop(customer, load) for customer, load in customers if customer))
            )
    return tuple(routes)


def _shared(records: Sequence[Record], column: str, values: Sequence[str | None]) -> str | None:
    """What a route's rows say of its truck or depot. One row may say it for all."""
    first = next(filter(None, values), None)
    if not any(record.is_typed(column) for record in records):
        records[0].error(column, f"This route has no {column}. Fill it in, or delete the route.")
    for record, value in zip(records, values, strict=True):
        if value not in (None, first):
            record.error(column, f"An earlier stop of this route has {quoted(first)}. Give them the same {column}.")
    return first


def _vehicle(record: Record, fleet: NameIndex) -> str | None:
    text = record.text("Vehicle")
    found = fleet.find(text)
    if text and found is None and fleet.ids:
        hint = fleet.suggestion(text) or " Add it there, or correct the ID."
        record.error("Vehicle", f"{quoted(text)} is not in Vehicles.{hint}")
    return found
