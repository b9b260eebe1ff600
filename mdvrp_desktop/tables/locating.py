"""Gives nodes without coordinates the position of their town."""

from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

from mdvrp_desktop.geo.town_address import search_address
from mdvrp_desktop.geo.town_search import search, search_exactly
from mdvrp_desktop.geo.towns import Town
from mdvrp_desktop.names import trimmed
from mdvrp_desktop.tables.cells import raw_text
from mdvrp_desktop.tables.schema import NODES
from mdvrp_desktop.tables.table import Cell, Tables

_HOME_SHARE = 0.7


class Located(NamedTuple):
    row: int
    name: str
    candidates: tuple[Town, ...]
    """The likeliest first; none where the name is no town's."""
    sure: Town | None
    """None where the planner has to choose."""
    address: str = ""


def locate_nodes(tables: Tables) -> list[Located]:
    """Each node without coordinates, looked up by its Address, its Name, and its ID."""
    located = []
    unplaced = [
        (row, [trimmed(raw_text(cells[NODES.index(column)])) for column in ("Name", "Address", "ID")])
        for row, (cells, _) in enumerate(tables[NODES].rows)
        if all(cells[NODES.index(axis)] is None for axis in ("Latitude", "Longitude", "X", "Y"))
    ]
    home = _home_country(tables) if unplaced else ""
    for row, (name, address, id_) in unplaced:
        if name or id_:
            names = [text for text in (name, "" if any(map(str.isdigit, id_)) else id_) if text]
            located.append(Located(row, name or id_, *_look_up(names, address, home), address))
    return located


def _look_up(names: list[str], address: str, home: str) -> tuple[tuple[Town, ...], Town | None]:
    """A company may be called after a town that it is not in, so the address comes first."""
    by_address = search_address(address, home)
    if by_address.sure:
        return tuple(dict.fromkeys((by_address.sure, *by_address.candidates))), by_address.sure
    found = [search(text, home) for text in names]
    sure = next((each.sure for each in found if each.sure), None)
    if by_address.candidates and sure not in by_address.candidates:
        sure = None
    towns = (*filter(None, [sure]), *by_address.candidates, *(town for each in found for town in each.candidates))
    return tuple(dict.fromkeys(towns)), sure


def _home_country(tables: Tables) -> str:
    """The country of most of the nodes whose addresses or names leave no doubt, if there is one."""
    towns = (
        search_address(raw_text(address)).sure or search_exactly(raw_text(name or id_)).sure
        for id_, name, address in zip(*map(tables[NODES].values, ("ID", "Name", "Address")), strict=True)
    )
    countries = Counter(town.country_code for town in towns if town)
    return next((code for code, count in countries.items() if count >= max(2, _HOME_SHARE * countries.total())), "")


def with_positions(tables: Tables, places: Mapping[int, Town]) -> Tables:
    """Set the positions of these rows of Nodes, and mark them approximate."""
    changes: dict[tuple[int, int], Cell] = {}
    for row, place in places.items():
        changes[row, NODES.index("Latitude")] = place.latitude
        changes[row, NODES.index("Longitude")] = place.longitude
        changes[row, NODES.index("Approximate")] = True
    return tables.with_tables(tables[NODES].with_cells(changes))
