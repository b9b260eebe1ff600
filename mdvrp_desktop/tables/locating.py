"""Gives nodes without coordinates the position of their town."""

from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

from mdvrp_desktop.geo.town_search import Found, search, search_exactly
from mdvrp_desktop.geo.towns import Town
from mdvrp_desktop.names import trimmed
from mdvrp_desktop.tables.cells import raw_text
from mdvrp_desktop.tables.schema import NODES
from mdvrp_desktop.tables.table import Cell, Tables


class Located(NamedTuple):
    row: int
    name: str
    candidates: tuple[Town, ...]
    """The likeliest first; none where the name is no town's."""
    sure: Town | None
    """None where the planner has to choose."""


def locate_nodes(tables: Tables) -> list[Located]:
    """Each node without coordinates, looked up by its Name, its Address, and its ID."""
    located, home = [], _home_country(tables)
    for row, (cells, _) in enumerate(tables[NODES].rows):
        name, address, id_ = (trimmed(raw_text(cells[NODES.index(column)])) for column in ("Name", "Address", "ID"))
        if any(cells[NODES.index(axis)] is not None for axis in ("Latitude", "Longitude", "X", "Y")) or not (
            name or id_
        ):
            continue
        is_code = any(map(str.isdigit, id_))
        found = [search(text, home) for text in (name, address, "" if is_code else id_) if text] or [Found((), None)]
        candidates = tuple(dict.fromkeys(place for each in found for place in each.candidates))
        # A company may be called after a town that it is not in, so an address has to agree.
        sure = next((each.sure for each in found if each.sure), None)
        if sure and address and (by_address := search(address).candidates) and sure not in by_address:
            sure = None
        ranked = (sure, *(place for place in candidates if place != sure)) if sure else candidates
        located.append(Located(row, name or id_, ranked, sure))
    return located


def _home_country(tables: Tables) -> str:
    """The country of nearly all the nodes whose names leave no doubt, if there is one."""
    names = (raw_text(name or id_) for id_, name in zip(*map(tables[NODES].values, ("ID", "Name")), strict=True))
    countries = Counter(place.country_code for name in names if (place := search_exactly(name).sure))
    return next((code for code, count in countries.items() if count >= max(2, 0.9 * countries.total())), "")


def with_positions(tables: Tables, places: Mapping[int, Town]) -> Tables:
    """Set the positions of these rows of Nodes, and mark them approximate."""
    changes: dict[tuple[int, int], Cell] = {}
    for row, place in places.items():
        changes[row, NODES.index("Latitude")] = place.latitude
        changes[row, NODES.index("Longitude")] = place.longitude
        changes[row, NODES.index("Approximate")] = True
    return tables.with_tables(tables[NODES].with_cells(changes))
