"""Tells the order lines that go to a port from those that a truck takes to the customer's door."""

import re
from collections import Counter
from collections.abc import Sequence

from mdvrp_desktop.geo.town_address import search_address
from mdvrp_desktop.language import tr
from mdvrp_desktop.names import NameIndex
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.cells import raw_text
from mdvrp_desktop.tables.cells.term_lists import is_by_sea
from mdvrp_desktop.tables.columns import Entity
from mdvrp_desktop.tables.references import destination_in, index_of
from mdvrp_desktop.tables.table import Tables
from mdvrp_desktop.workbook.importing import fields as f
from mdvrp_desktop.workbook.importing.lines import Line
from mdvrp_desktop.workbook.importing.review import Account, some

_NAMED_DESTINATION = re.compile(r"(?:CFR|CIF|C&F|CNF)[ ,:-]+([^/;]+)$", re.IGNORECASE)


def settle_destinations(lines: Sequence[Line], tables: Tables, account: Account) -> None:
    """A buyer abroad on sea terms gets a Destination. One at home that no sailing serves is the customer's town."""
    served, home, shipped = index_of(tables, Entity.DESTINATION), None, []
    for line in lines:
        typed, terms = destination_in(line.cells.pop("Destination", None)), line.text("Terms")
        if not (typed or served.ids or is_by_sea(terms)):
            continue
        home = _home_country(tables, lines) if home is None else home
        if typed and typed not in served and home and _country(typed) == home:
            line.cells |= {} if line.text(*f.LOCALITY, "Address") else {f.TOWN: typed}
        elif typed:
            line.cells["Destination"] = _served(typed, served) or typed
        elif destination := _implied_destination(line, served, home):
            line.cells["Destination"] = destination
            shipped.append(line.text("Order", *f.BUYERS))
    if shipped:
        sentence = tr("For buyers abroad, and so given a Destination, for which the plan chooses a port: {orders}.")
        account.details.append(sentence.format(orders=some(dict.fromkeys(shipped))))


def _implied_destination(line: Line, served: NameIndex, home: str) -> str:
    terms = line.text("Terms")
    named = match[1].strip() if (match := _NAMED_DESTINATION.match(terms)) else ""
    named = "" if is_by_sea(named) else named
    town, country = named or line.text(*f.LOCALITY), _country(named or _address(line))
    if found := _served(town, served):
        return found if country != home else ""
    return town or line.text(f.COUNTRY) if is_by_sea(terms) and home and country not in ("", home) else ""


def _served(text: str, served: NameIndex) -> str | None:
    """“Haifa, Israel” is Haifa."""
    return served.find(text) or served.find(re.split(r"[,(/]", text)[0])


def _address(line: Line) -> str:
    return ", ".join(filter(None, map(line.text, ("Address", *f.LOCALITY, f.COUNTRY))))


def _country(address: str) -> str:
    found = search_address(address)
    return next((town.country_code for town in (found.sure, *found.candidates) if town), "")


def _home_country(tables: Tables, lines: Sequence[Line]) -> str:
    """That of the depots and ports, or else of the lines that go by road."""
    places = zip(*map(tables[schema.NODES].values, ("Type", "Address", "Name", "ID")), strict=True)
    own = (raw_text(address or name or id_) for type_, address, name, id_ in places if type_ != schema.CUSTOMER)
    by_road = (_address(line) for line in lines if not is_by_sea(line.text("Terms")))
    for addresses in (own, by_road):
        if countries := Counter(filter(None, map(_country, set(addresses)))):
            return min(countries, key=lambda code: (-countries[code], code))
    return ""
