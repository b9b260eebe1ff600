"""The Sailings table, and how the orders' destinations and terms fit it."""

import re
from collections.abc import Sequence
from dataclasses import replace

from mdvrp_desktop.domain.entities import Place, Sailing
from mdvrp_desktop.domain.orders import Order
from mdvrp_desktop.domain.terms import BY_ROAD
from mdvrp_desktop.language import tr
from mdvrp_desktop.names import NameIndex, closest, fold, plain, quoted
from mdvrp_desktop.tables.building.moments import Clock
from mdvrp_desktop.tables.building.nodes import Nodes
from mdvrp_desktop.tables.building.orders import Orders
from mdvrp_desktop.tables.building.records import Checked, Record, Unique
from mdvrp_desktop.tables.faults import Cause

_PORT_WORDS = re.compile(r"\b(?:(?:sea)?ports?|harbou?r|terminal\w*|docks?|quay|liman\w*|iskele\w*|rihtim\w*)\b")
_MISSPELT = 0.8
_COSTS = ("Freight per unit", "Freight per shipment", "Port charges per unit", "Port charges per shipment")


def read_sailings(checked: Checked, nodes: Nodes, orders: Orders, clock: Clock) -> tuple[Sailing, ...]:
    """Each destination keeps its first spelling."""
    sailings, doubtful, spellings = [], [], dict[str, str]()
    wanted = NameIndex(order.destination for order in orders.by_id.values() if order.destination)
    unique = Unique("ID", tr("Give each row its own ID, even for the same ship."))
    for record in checked.records():
        id_, port, destination = record.text("ID"), _port(record, nodes), record.text("Destination")
        opens, cut_off = clock.window(record, "Opens", "Cut-off")
        if id_ and unique.admits(record, fold(id_)) and port and destination:
            if destination not in wanted and (near := closest(destination, wanted.ids, _MISSPELT)):
                doubtful.append((record, near))
            destination = spellings.setdefault(fold(destination), destination)
            sailings.append(Sailing(id_, port, destination, opens, cut_off, *map(record.number, _COSTS)))
    for record, near in doubtful:
        if fold(near) in spellings:  # else the order is told that it has no sailing
            message = tr("No order goes to {name}, so this sailing is not used. Did you mean {other}?")
            record.warn("Destination", message.format(name=quoted(record.text("Destination")), other=quoted(near)))
    return tuple(sailings)


def _port(record: Record, nodes: Nodes) -> str | None:
    """A forwarder's schedule may list ports that the planner never uses."""
    text = record.text("Port")
    if not text or not nodes.by_id or text in nodes.index:
        return nodes.resolve(record, "Port")
    one = tr("The port {name} is not in Nodes, so its sailings are not used.").format(name=quoted(text))
    hint = nodes.index.suggestion(text) or " " + tr("Add it there, with the Type Port.")
    many = tr("{count} ports are not in Nodes ({names}), so their sailings are not used. Add them, with the Type Port.")
    record.warn("Port", one + hint, Cause(many, text))
    return None


def with_destinations(offered: Sequence[Order], orders: Orders, sailings: Sequence[Sailing]) -> tuple[Order, ...]:
    """Spelt as the sailings spell them."""
    served = NameIndex(sailing.destination for sailing in sailings)
    matched = []
    for order in offered:
        found = served.find(order.destination) if order.destination else None
        matched.append(replace(order, destination=found) if found else order)
        if order.destination and not found and not (order.offers and all(offer.collected for offer in order.offers)):
            record = next(line for line in orders.lines[order.id] if line.text("Destination"))
            one = tr("No sailing goes to {name}, so its orders cannot be sent.").format(name=quoted(order.destination))
            remedy = tr("Add one in Sailings, or clear the Destination if a truck goes to the customer's door.")
            many = tr(
                "No sailing goes to {count} destinations ({names}), so their orders cannot be sent. "
                "Add their sailings, or correct the names."
            )
            hint = served.suggestion(order.destination)
            record.warn("Destination", one + (hint or " " + remedy), None if hint else Cause(many, order.destination))
    return tuple(matched)


def remark_on_sea_terms(offered: Sequence[Order], orders: Orders, nodes: Nodes, sailings: Sequence[Sailing]) -> None:
    """In the study's model a customer stands for its port, so only a workbook that tells them apart is checked.

    It does so by having ports or sailings, or by giving orders Terms of their own.
    """
    ports = {sailing.port for sailing in sailings} | {id_ for id_, place in nodes.by_id.items() if place.is_port}
    for order in offered:
        record, place = orders.records[order.id], nodes.by_id.get(order.customer)
        if order.destination or place is None or place.id in ports or not (ports or record.text("Terms")):
            continue
        for offer in order.offers if not _is_named_as_a_port(place) else ():
            if offer.term in BY_ROAD and not offer.collected:
                message = tr(
                    "{term} is only for carriage by sea, and this order goes by road. The usual term for that is "
                    "{other}. If it does go by sea, type its Destination, or give its place the Type Port."
                )
                column = "Terms" if record.text("Terms") else "Customer"
                record.warn(column, message.format(term=offer.term, other=BY_ROAD[offer.term]))


def _is_named_as_a_port(place: Place) -> bool:
    return any(_PORT_WORDS.search(plain(text)) for text in (place.id, place.name, place.address))
