"""The places alone, so that the map has something to show while other inputs are missing or wrong."""

from mdvrp_desktop.domain.entities import Place, Settings
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.travel import build_travel
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.limits import MOST_NODES
from mdvrp_desktop.tables.table import Tables

_FARTHEST = 1e8


def sketch(tables: Tables) -> Problem | None:
    """The nodes that have a usable position, without orders or trucks."""
    table = tables[schema.NODES]
    geographic = table.is_used(schema.NODES.index("Latitude"))
    names, most_x, most_y = (("Longitude", "Latitude"), 180, 90) if geographic else (("X", "Y"), _FARTHEST, _FARTHEST)
    columns = map(table.values, ("ID", "Type", "Name", "Approximate", *names))
    nodes = {
        key: Place(
            key,
            kind == schema.DEPOT,
            name if isinstance(name, str) else "",
            x,
            y,
            approximate=rough is True,
            is_port=kind == schema.PORT,
        )
        for key, kind, name, rough, x, y in zip(*columns, strict=True)
        if isinstance(key, str) and isinstance(x, float) and isinstance(y, float)
        if abs(x) <= most_x and abs(y) <= most_y
    }
    if not 0 < len(nodes) <= MOST_NODES:
        return None
    places = tuple(nodes.values())
    return Problem(places, (), (), (), build_travel(places, geographic, Settings()), geographic=geographic)
