"""The Vehicles table, and the cells of other tables that name its rows."""

from dataclasses import replace
from math import inf

from mdvrp_desktop.domain.entities import Place, Vehicle
from mdvrp_desktop.language import tr
from mdvrp_desktop.names import NameIndex, fold, quoted
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.building.moments import Clock
from mdvrp_desktop.tables.building.nodes import Nodes, flag_lookalikes
from mdvrp_desktop.tables.building.records import Checked, Record, Unique
from mdvrp_desktop.tables.cells.name_lists import split_names
from mdvrp_desktop.tables.cells.words import ANY_TRUCK
from mdvrp_desktop.tables.faults import Cause


def read_vehicles(checked: Checked, nodes: Nodes, clock: Clock, regulated: bool) -> tuple[Vehicle, ...]:
    """`regulated` is what the setting says of drivers' hours."""
    vehicles, records = [], {}
    unique = Unique("ID", tr("Give each row its own ID, or keep one row with a Count."))
    for record in checked.records():
        depot = None if nodes.means_any(record, "Depot") else nodes.resolve(record, "Depot")
        first, last = clock.window(record, "Available from", "Available until")
        rules = record.text("Drivers' hours")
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
                    max_trips=int(record.number("Max trips")),
                    available_from=first,
                    available_until=last,
                    cost_per_hour=record.number("Cost per hour"),
                    returns=record.text("Returns") != schema.NO,
                    regulated=rules == schema.AETR if rules else regulated,
                )
            )
    flag_lookalikes(records)
    return tuple(vehicles)


def with_admitted_trucks(nodes: Nodes, fleet: NameIndex) -> tuple[Place, ...]:
    places = []
    for id_, place in nodes.by_id.items():
        record = nodes.records[id_]
        if (text := record.text("Trucks")) and (text in fleet or fold(text) not in ANY_TRUCK):
            found = (vehicle_named(name, record, "Trucks", fleet) for name in split_names(text, fleet) or [text])
            place = replace(place, trucks=tuple(sorted(set(filter(None, found)))))
        places.append(place)
    return tuple(places)


def vehicle_named(text: str, record: Record, column: str, fleet: NameIndex) -> str | None:
    found = fleet.find(text)
    if text and found is None and fleet.ids:
        one = tr("{name} is not in Vehicles.").format(name=quoted(text))
        hint = fleet.suggestion(text) or " " + tr("Add it there, or correct the ID.")
        many = tr("{count} names are not in Vehicles ({names}). Add them there, or correct the IDs.")
        record.error(column, one + hint, Cause(many, text))
    return found
