"""What a new workbook and a new place start with. Blank cells have their defaults in the schema."""

from collections.abc import Iterable
from datetime import datetime

from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.schema.settings import BY_ROADS, ESTIMATE_BY
from mdvrp_desktop.tables.table import Cell, Tables
from mdvrp_desktop.tables.versions import stays_in_format_1

OFFICE_HOURS = "Mon-Fri 08:00-18:00"
USUAL_HOURS: dict[Cell, str] = {
    schema.CUSTOMER: OFFICE_HOURS,
    schema.DEPOT: "Mon-Sat 06:00-22:00",
    schema.PORT: "Mon-Sat 08:00-20:00",
}
"""By Type. A plant loads in two shifts, so that a truck can be at its first customer when that opens."""
_NEW_SETTINGS: dict[str, Cell] = {
    "Drivers' hours": schema.AETR,
    "Safety margin (min)": 30.0,
    ESTIMATE_BY: BY_ROADS,
}


def new_workbook() -> Tables:
    tables = Tables()
    for name, value in _NEW_SETTINGS.items():
        tables = tables.with_setting(name, value)
    return tables


def with_usual_hours(tables: Tables, before: Tables, rows: Iterable[int]) -> Tables:
    """Give Hours to the new places in these rows of Nodes, unless they have times of their own.

    Without a Plan start there are no nights or weekends, so places wait for their Hours until there is one.
    """
    nodes, hours = tables[schema.NODES], schema.NODES.index("Hours")
    if not isinstance(tables.setting("Plan start"), datetime) or stays_in_format_1(tables):
        return tables
    if not isinstance(before.setting("Plan start"), datetime) and not before[schema.NODES].is_used(hours):
        rows = (at for at, row in enumerate(nodes.rows) if row.source is None)
    times = [schema.NODES.index(name) for name in ("Hours", "Opens", "Closes")]
    changes: dict[tuple[int, int], Cell] = {
        (row, hours): usual
        for row in rows
        if (usual := USUAL_HOURS.get(nodes.cell(row, schema.NODES.index("Type"))))
        and all(nodes.cell(row, column) is None for column in times)
    }
    return tables.with_tables(nodes.with_cells(changes)) if changes else tables
