"""The planner's locks as rows of the tables Pins, Locked routes and Locked loads."""

from collections.abc import Callable, Iterator, Sequence

from mdvrp_desktop.domain.lock_edits import PIN_KINDS, pins_of
from mdvrp_desktop.domain.plan import Locks, Plan
from mdvrp_desktop.names import NameIndex
from mdvrp_desktop.tables.cells import raw_text
from mdvrp_desktop.tables.columns import Entity
from mdvrp_desktop.tables.references import index_of, orders_in
from mdvrp_desktop.tables.schema import LOCKED_LOADS, LOCKED_ROUTES, PINS
from mdvrp_desktop.tables.table import Cell, Row, Table, Tables

Cells = tuple[Cell, ...]


def with_locks(tables: Tables, locks: Locks) -> Tables:
    """The tables holding exactly these locks."""
    owners = _Owners(tables)
    stops: list[Cells] = [
        (str(route), vehicle, depot, customer, float(load.part) or None, order, float(trip) if len(week) > 1 else None)
        for route, week in enumerate(Plan(locks.trips).weeks().values(), start=1)
        for trip, (vehicle, depot, loads) in enumerate(week, start=1)
        for load in loads
        for customer, order in [owners.cells_for(load.order)]
    ]
    parts: list[Cells] = [
        (*owners.cells_for(order), float(part), product, float(units))
        for order, cut in locks.cuts.items()
        for part, quantities in enumerate(cut, start=1)
        for product, units in quantities.items()
    ]
    return tables.with_tables(
        _holding(tables[PINS], list(_pin_rows(tables[PINS], locks, owners)), lambda cells: owners.key(*cells[::4])),
        _holding(tables[LOCKED_ROUTES], stops, lambda cells: (owners.key(cells[3], cells[5]), cells[4])),
        _holding(tables[LOCKED_LOADS], parts, lambda cells: (owners.key(*cells[:2]), *cells[2:4])),
    )


class _Owners:
    """Which customer each order is for, and how a row names it."""

    def __init__(self, tables: Tables) -> None:
        orders = orders_in(tables)
        self._customers = {order.id: order.customer for order in orders}
        self._numbered = {order.id for order in orders if order.numbered}
        self._nodes, self._ids = index_of(tables, Entity.CUSTOMER), NameIndex(self._customers)
        self.orders: dict[str, list[str]] = {}
        for order in orders:
            if order.has_goods:
                self.orders.setdefault(order.customer, []).append(order.id)

    def cells_for(self, order: str) -> tuple[str, str | None]:
        """Customer and Order."""
        customer = self._customers.get(order, order)
        return customer, order if order in self._numbered or len(self.orders.get(customer, ())) > 1 else None

    def key(self, customer: Cell, order: Cell) -> tuple[bool, str]:
        """Whether a row is for an order, and the ID of that or of its customer."""
        text = raw_text(order or customer)
        return bool(order), (self._ids if order else self._nodes).find(text) or text


def _pin_rows(table: Table, locks: Locks, owners: _Owners) -> Iterator[Cells]:
    """A customer's row keeps each pin that still holds for one of its orders, if all the others have one too."""
    pins, blank = [pins_of(locks, kind) for kind in PIN_KINDS], (None,) * len(PIN_KINDS)
    present = {owners.key(*row.cells[::4]): (*row.cells[1:4], row.cells[5]) for row in table.rows}
    wanted: dict[tuple[bool, str], tuple[str, str | None, Cells]] = {}
    for (is_order, customer), cells in present.items():
        if not is_order and (orders := owners.orders.get(customer)):
            values = (
                _common([pinned.get(id_) for id_ in orders], cell) for pinned, cell in zip(pins, cells, strict=True)
            )
            wanted[False, customer] = (customer, None, tuple(values))
    for id_ in dict.fromkeys(id_ for pinned in pins for id_ in pinned):
        customer, order = owners.cells_for(id_)
        order = id_ if (True, id_) in present else order
        general = wanted[False, customer][2] if order and (False, customer) in wanted else blank
        own = (None if pinned.get(id_) == cell else pinned.get(id_) for pinned, cell in zip(pins, general, strict=True))
        wanted[bool(order), order or customer] = (customer, order, tuple(own))
    rows = (wanted[key] for key in present | wanted if key in wanted)
    return ((customer, *pinned[:3], order, pinned[3]) for customer, order, pinned in rows if any(pinned))


def _common(values: Sequence[str | None], typed: Cell) -> str | None:
    names = [value for value in values if value]
    if typed is None or len(names) < len(values):
        return None
    return NameIndex(names).find(raw_text(typed)) or (names[0] if len(names) > 1 and len(set(names)) == 1 else None)


def _holding(table: Table, rows: Sequence[Cells], key: Callable[[Cells], object]) -> Table:
    """A row that stays keeps its place in the file, and so the planner's notes beside it."""
    if [row.cells for row in table.rows] == list(rows):
        return table
    sources = {key(row.cells): row.source for row in table.rows}
    return table.with_rows(Row(cells, sources.pop(key(cells), None)) for cells in rows)
