"""What a new workbook and a new place start with. Blank cells have their defaults in the schema."""

from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.schema.settings import BY_ROADS, ESTIMATE_BY
from mdvrp_desktop.tables.table import Cell, Tables

_NEW_SETTINGS: dict[str, Cell] = {ESTIMATE_BY: BY_ROADS}
_NEW_PLACES: dict[str, dict[str, Cell]] = {
    schema.DEPOT: {"Type": schema.DEPOT},
    schema.CUSTOMER: {"Type": schema.CUSTOMER},
}


def new_workbook() -> Tables:
    tables = Tables()
    for name, value in _NEW_SETTINGS.items():
        tables = tables.with_setting(name, value)
    return tables


def new_place(type_: str) -> dict[str, Cell]:
    """Cells of Nodes, by the column's name."""
    return dict(_NEW_PLACES.get(type_, {"Type": type_}))
