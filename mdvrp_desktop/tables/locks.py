"""The planner's locks as rows of the tables Pins and Locked routes."""

from collections.abc import Sequence

from mdvrp_desktop.domain.plan import Locks
from mdvrp_desktop.tables.schema import LOCKED_ROUTES, PINS
from mdvrp_desktop.tables.table import Cell, Row, Table, Tables


def with_locks(tables: Tables, locks: Locks) -> Tables:
    """The tables holding exactly these locks."""
    pinned = dict.fromkeys([*locks.depots, *locks.vehicles, *locks.terms])
    known = [customer for customer in tables[PINS].values("Customer") if isinstance(customer, str)]
    pins: list[tuple[Cell, ...]] = [
        (customer, locks.depots.get(customer), locks.vehicles.get(customer), locks.terms.get(customer))
        for customer in dict.fromkeys([*known, *pinned])
        if customer in pinned
    ]
    stops: list[tuple[Cell, ...]] = [
        (str(number), route.vehicle, route.depot, stop.customer, float(stop.part) or None)
        for number, route in enumerate(locks.routes, start=1)
        for stop in route.stops
    ]
    return tables.with_tables(
        _holding(tables[PINS], pins, slice(0, 1)), _holding(tables[LOCKED_ROUTES], stops, slice(3, 5))
    )


def _holding(table: Table, rows: Sequence[tuple[Cell, ...]], key: slice) -> Table:
    """A row that stays keeps its place in the file, and so the planner's notes beside it."""
    if [row.cells for row in table.rows] == list(rows):
        return table
    sources = {row.cells[key]: row.source for row in table.rows}
    return table.with_rows(Row(cells, sources.pop(cells[key], None)) for cells in rows)
