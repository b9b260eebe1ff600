"""Names that one table defines and the others use, and edits that carry through all of them."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from mdvrp_desktop.domain.terms import SELLER_PAYS, canonical_term
from mdvrp_desktop.names import NameIndex, fold, trimmed
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.cells import raw_text
from mdvrp_desktop.tables.cells.name_lists import split_names
from mdvrp_desktop.tables.cells.term_lists import split_terms
from mdvrp_desktop.tables.columns import Entity
from mdvrp_desktop.tables.table import Cell, Table, Tables

NODE_TYPES: dict[Entity | None, str] = {
    Entity.CUSTOMER: schema.CUSTOMER,
    Entity.DEPOT: schema.DEPOT,
    Entity.PORT: schema.PORT,
}
_TERM_CHANGES = ("Allowed terms", "Further terms")
_ORDER_CHANGES = (*_TERM_CHANGES, "Due date", "May split")
"""The changes that are for a customer or for one order."""
_SCENARIO_TARGETS = {
    **dict.fromkeys(_ORDER_CHANGES, Entity.NODE),
    "Close depot": Entity.NODE,
    "Stock": Entity.NODE,
    "Truck count": Entity.VEHICLE,
    "Truck capacity": Entity.VEHICLE,
    "Fixed cost": Entity.VEHICLE,
    "Cost per km": Entity.VEHICLE,
}


class OrderRows(NamedTuple):
    id: str
    customer: str
    """Its ID, or as typed where Nodes lacks it."""
    numbered: bool
    has_goods: bool
    rows: tuple[int, ...]
    """In Demands."""


def orders_in(tables: Tables) -> list[OrderRows]:
    """The orders under the IDs that the problem gives them, even where the tables have faults."""
    table, nodes = tables[schema.DEMANDS], index_of(tables, Entity.CUSTOMER)
    customers = set(names_of(tables, Entity.CUSTOMER))
    found: dict[tuple[bool, str], OrderRows] = {}
    for row, (named, typed) in enumerate(zip(table.values("Customer"), table.values("Order"), strict=True)):
        text, number = trimmed(raw_text(named)), trimmed(raw_text(typed))
        customer = next((id_ for id_ in nodes.candidates(text) if id_ in customers), text)
        if number or customer:
            key = (bool(number), fold(number) or customer)
            order = found.get(key, OrderRows(number or customer, customer, bool(number), False, ()))
            has_goods = order.has_goods or any(table.rows[row].cells[len(table.spec.columns) :])
            found[key] = OrderRows(order.id, order.customer or customer, order.numbered, has_goods, (*order.rows, row))
    return list(found.values())


def destination_in(cell: Cell) -> str:
    """An export may have a dash where there is none."""
    text = trimmed(raw_text(cell))
    return text if text.strip("-–— ") else ""


def buyers_abroad(demands: Table, nodes: NameIndex) -> list[str]:
    """The customers that are no places, and have an order with a Destination. Each keeps its first spelling."""
    if not demands.is_used(schema.DEMANDS.index("Destination")):
        return []
    rows = list(zip(*map(demands.values, ("Customer", "Order", "Destination")), strict=True))
    exports = {fold(raw_text(number)) for _, number, to in rows if destination_in(to)} - {""}
    names = [name for name, number, to in rows if destination_in(to) or fold(raw_text(number)) in exports]
    return [name for name in _merged([], names) if name not in nodes]


def other_customers(tables: Tables) -> list[str]:
    """Those that Nodes does not list as such: ports with orders of their own, and buyers abroad."""
    demands, ports = tables[schema.DEMANDS], names_of(tables, Entity.PORT)
    if not (ports or demands.is_used(schema.DEMANDS.index("Destination"))):
        return []
    nodes = index_of(tables, Entity.NODE)
    ordering = {id_ for name in _distinct(demands.values("Customer")) for id_ in nodes.candidates(name)}
    return [port for port in ports if port in ordering] + buyers_abroad(demands, nodes)


def names_of(tables: Tables, entity: Entity) -> list[str]:
    """Every name of this kind that the tables define, once each. Customers include `other_customers`."""
    if entity.family is Entity.NODE:
        nodes = tables[schema.NODES]
        wanted = NODE_TYPES.get(entity)
        rows = zip(nodes.values("ID"), nodes.values("Type"), strict=True)
        names = _distinct([id_ for id_, type_ in rows if wanted in (None, type_)])
        return names + other_customers(tables) if entity is Entity.CUSTOMER else names
    if entity is Entity.SAILING:
        return _distinct(tables[schema.SAILINGS].values("ID"))
    if entity is Entity.DESTINATION:
        return _merged([], tables[schema.SAILINGS].values("Destination"))
    if entity is Entity.ORDER:
        return _merged([], tables[schema.DEMANDS].values("Order"))
    if entity is Entity.VEHICLE:
        return _distinct(tables[schema.VEHICLES].values("ID"))
    if entity is Entity.PRODUCT:
        return _merged(list(tables[schema.DEMANDS].across), tables[schema.PRODUCTS].values("Product"))
    if entity is Entity.TERM:
        terms = [*tables[schema.TERMS].values("Term"), *tables[schema.ALLOWANCES].across]
        listed = _merged([], [canonical_term(term) for term in terms if isinstance(term, str)])
        known, lists = NameIndex(listed), _distinct(tables[schema.DEMANDS].values("Terms"))
        return _merged([*listed], [term for text in lists for term in split_terms(text, known) if term.strip("-–—")])
    operations = tables[schema.WHO_PAYS].values("Operation") + tables[schema.EXPORT_COSTS].values("Operation")
    return _merged(list(SELLER_PAYS), operations)


def index_of(tables: Tables, entity: Entity) -> NameIndex:
    """Finds names as the reader does. Nodes are also found by their Name."""
    if entity.family is not Entity.NODE:
        return NameIndex(names_of(tables, entity))
    rows = zip(tables[schema.NODES].values("ID"), tables[schema.NODES].values("Name"), strict=True)
    labels = {trimmed(id_): name for id_, name in rows if isinstance(id_, str) and isinstance(name, str)}
    others = other_customers(tables) if entity is Entity.CUSTOMER else []
    return NameIndex([*names_of(tables, Entity.NODE), *others], labels)


def renamed(tables: Tables, entity: Entity, old: str, new: str) -> Tables:
    """Rename everywhere, the defining cell included. Cells that call a node by its Name stay as they are."""
    means_old = _matcher(tables, entity, [old], by_label=False)
    edited, known = [], _list_names(tables, entity, [old])
    # An order without a number goes by its customer's ID.
    is_order_id = entity.family is Entity.NODE and old not in index_of(tables, Entity.ORDER)
    for table in tables:
        changes: dict[tuple[int, int], Cell] = dict.fromkeys(_cells_naming(table, entity, means_old), new)
        if is_order_id:
            changes |= dict.fromkeys(_cells_naming(table, Entity.ORDER, means_old), new)
        for place, names in _lists_naming(table, entity, means_old, known):
            changes[place] = "/".join(dict.fromkeys(new if means_old(name) else name for name in names))
        for column in _columns_naming(table, entity, means_old):
            table = table.with_column_renamed(column, new)
        edited.append(table.with_cells(changes) if changes else table)
    return tables.with_tables(*edited)


def removed(tables: Tables, entity: Entity, *names: str) -> Tables:
    """Remove their rows and columns everywhere. A truck based at one, or a pin to one, is set free.

    A customer's orders go with it, and a port's sailings.
    The last name in a list of Trucks or Terms stays, since a blank would allow others.
    """
    means_it = _matcher(tables, entity, names, by_label=True)
    if entity.family is Entity.NODE:
        orders = [order.id for order in orders_in(tables) if order.numbered and means_it(order.customer)]
        tables = removed(tables, Entity.ORDER, *orders) if orders else tables
        calls = zip(*map(tables[schema.SAILINGS].values, ("ID", "Port")), strict=True)
        sailings = _distinct([id_ for id_, port in calls if means_it(port)])
        tables = removed(tables, Entity.SAILING, *sailings) if sailings else tables
    edited, known = [], _list_names(tables, entity, names)
    for table in tables:
        shortened: dict[tuple[int, int], Cell] = {
            place: "/".join(rest)
            for place, listed in _lists_naming(table, entity, means_it, known)
            if (rest := [name for name in listed if not means_it(name)])
        }
        table = table.with_cells(shortened) if shortened else table
        places = list(_cells_naming(table, entity, means_it))
        if table.spec is schema.ROADS:
            places = []  # the place stays as a junction, or the roads through it would be cut
        if table.spec in (schema.VEHICLES, schema.PINS) and entity is not Entity.ORDER:
            freed = [(row, column) for row, column in places if column > 0]
            table = table.with_cells(dict.fromkeys(freed)) if freed else table
            places = [place for place in places if place not in freed]
        if places:
            table = _without_rows(table, {row for row, _ in places}, {column for _, column in places})
        columns = _columns_naming(table, entity, means_it)
        edited.append(table.without_column(*columns) if columns else table)
    return tables.with_tables(*edited)


def _without_rows(table: Table, rows: set[int], columns: set[int]) -> Table:
    if table.spec is not schema.LOCKED_ROUTES:
        return table.without_rows(rows)
    routes = table.values("Route")
    if not columns <= {table.spec.index("Customer"), table.spec.index("Order")}:
        gone = {routes[row] for row in rows}
        return table.without_rows(row for row, route in enumerate(routes) if route in gone)
    # A route's truck, and a trip's number and depot, may stand only on the row that goes.
    numbers: dict[Cell, Cell] = {}
    trips = []
    for route, number in zip(routes, table.values("Trip"), strict=True):
        numbers[route] = number or numbers.get(route, 1.0)
        trips.append((route, numbers[route]))
    shared: dict[str, Sequence[object]] = {"Vehicle": routes, "Depot": trips, "Trip": trips}
    handed_on = {
        (other, column): table.cell(row, column)
        for row in rows
        for column, groups in zip(map(table.spec.index, shared), shared.values(), strict=True)
        for other, group in enumerate(groups)
        if group == groups[row] and table.cell(other, column) is None and table.cell(row, column) is not None
    }
    return table.with_cells(handed_on).without_rows(rows)


def _matcher(tables: Tables, entity: Entity, names: Sequence[str], by_label: bool) -> Callable[[Cell], bool]:
    if entity is Entity.TERM:
        keys = {fold(canonical_term(name)) for name in names}
        return lambda cell: isinstance(cell, str) and fold(canonical_term(cell)) in keys
    index = index_of(tables, entity)
    # A name whose defining cell has been edited already is no longer in the index.
    gone = [trimmed(name) for name in names if not index.by_id(name)]
    index = NameIndex([*index.ids, *gone]) if gone else index
    wanted = {id_ for name in names for id_ in index.by_id(name)}
    find = index.candidates if by_label else index.by_id
    return lambda cell: isinstance(cell, str) and bool(found := find(cell)) and wanted.issuperset(found)


def _cells_naming(table: Table, entity: Entity, means: Callable[[Cell], bool]) -> Iterator[tuple[int, int]]:
    for column, spec in enumerate(table.spec.columns):
        if (named := spec.defines or spec.refers) and named.family is entity.family:
            yield from ((row, column) for row in range(len(table.rows)) if means(table.cell(row, column)))
    if table.spec is schema.SCENARIOS:
        target, item = table.spec.index("For"), table.spec.index("Item")
        for row, change in enumerate(table.values("Change")):
            is_for_order = change in _ORDER_CHANGES and entity is Entity.ORDER
            if (is_for_order or _SCENARIO_TARGETS.get(str(change)) is entity.family) and means(table.cell(row, target)):
                yield row, target
            if change == "Stock" and entity is Entity.PRODUCT and means(table.cell(row, item)):
                yield row, item


def _columns_naming(table: Table, entity: Entity, means: Callable[[Cell], bool]) -> list[int]:
    if table.spec.across is not entity.family:
        return []
    return [column for column, name in enumerate(table.across, len(table.spec.columns)) if means(name)]


def _list_names(tables: Tables, entity: Entity, edited: Sequence[str]) -> NameIndex:
    """The names that a list may hold, by which it is split."""
    if entity is Entity.TERM:
        return NameIndex(
            [*_distinct([*tables[schema.TERMS].values("Term"), *tables[schema.ALLOWANCES].across]), *edited]
        )
    return NameIndex([*names_of(tables, entity), *edited] if entity is Entity.VEHICLE else ())


def _lists_naming(
    table: Table, entity: Entity, means: Callable[[Cell], bool], known: NameIndex
) -> Iterator[tuple[tuple[int, int], list[str]]]:
    columns = [at for at, column in enumerate(table.spec.columns) if column.lists is entity]
    places = [(row, column) for column in columns for row in range(len(table.rows))]
    if table.spec is schema.SCENARIOS and entity is Entity.TERM:
        value = table.spec.index("Value")
        places += [(row, value) for row, change in enumerate(table.values("Change")) if change in _TERM_CHANGES]
    split = split_terms if entity is Entity.TERM else split_names
    for place in places:
        if isinstance(text := table.cell(*place), str) and any(map(means, names := split(text, known))):
            yield place, names


def _distinct(cells: list[Cell]) -> list[str]:
    return list(dict.fromkeys(trimmed(cell) for cell in cells if isinstance(cell, str) and trimmed(cell)))


def _merged(first: list[Cell], others: list[Cell]) -> list[str]:
    """The first names, then those of the others that are not just another way of typing one."""
    names = _distinct(first)
    keys = set(map(fold, names))
    for name in _distinct(others):
        if fold(name) not in keys:
            keys.add(fold(name))
            names.append(name)
    return names
