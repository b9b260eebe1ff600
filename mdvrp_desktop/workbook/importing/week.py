"""New week: last week's orders go, with all that speaks of them. And the Plan start that the dates suggest."""

from collections.abc import Mapping
from datetime import datetime, time, timedelta

from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.geo.town_address import km_apart
from mdvrp_desktop.language import tr, trn
from mdvrp_desktop.names import NameIndex, fold
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.cells import raw_text
from mdvrp_desktop.tables.columns import Entity, Kind
from mdvrp_desktop.tables.references import index_of
from mdvrp_desktop.tables.table import Cell, Row, Table, Tables
from mdvrp_desktop.workbook.importing.review import some

Unserved = Mapping[str, Mapping[str, float]]
"""By order and product: what a plan leaves out."""

_CUSTOMER, _ORDER = schema.DEMANDS.index("Customer"), schema.DEMANDS.index("Order")
_MOMENTS = [at for at, column in enumerate(schema.DEMANDS.columns) if column.kind is Kind.MOMENT]
_MORNING = time(6)
_HOURS_A_DAY = 9
"""Of driving."""


def order_ids(tables: Tables) -> list[str]:
    """Of each row of Demands."""
    nodes = index_of(tables, Entity.NODE)
    return [_order_id(row, nodes) for row in tables[schema.DEMANDS].rows]


def unserved_goods(problem: Problem | None, result: Result | None) -> Unserved:
    """Of a split order, only the loads that were left behind."""
    goods: dict[str, dict[str, float]] = {}
    if problem and result:
        for load in result.evaluation.missing:
            cargo = problem.cargo(load, result.plan.cuts)
            for product, amount in cargo.quantities.items() if cargo else ():
                amounts = goods.setdefault(load.order, {})
                amounts[product] = amounts.get(product, 0.0) + amount
    return goods


def left_behind(before: Tables, after: Tables, unserved: Unserved) -> list[str]:
    """The unserved orders that the new export does not bring again under their numbers."""
    again = {fold(raw_text(number)) for number in after[schema.DEMANDS].values("Order")}
    offered = set(map(fold, order_ids(before))) - again
    return [order for order in unserved if fold(order) in offered]


def carried_rows(before: Tables, orders: Unserved, start: datetime | None, notes: list[str]) -> Table:
    """A date that has passed would make the order unservable again, so it is cleared."""
    fixed, products = (
        len(schema.DEMANDS.columns),
        list(dict.fromkeys(name for goods in orders.values() for name in goods)),
    )
    details: dict[str, list[Cell]] = {}
    for id_, row in zip(order_ids(before), before[schema.DEMANDS].rows, strict=True):
        known = details.get(fold(id_), [None] * fixed)  # An order may have a row for each line.
        details[fold(id_)] = [new if old is None else old for old, new in zip(known, row.cells, strict=False)]
    rows, cleared = [], []
    for order, goods in orders.items():
        cells = details[fold(order)]
        past = [at for at in _MOMENTS if start and cells[at] is not None and not _is_ahead(cells[at], start)]
        cleared += [order] * bool(past)
        rows.append([*(None if at in past else cell for at, cell in enumerate(cells)), *map(goods.get, products)])
    notes.append(tr("Carried over: {orders}.").format(orders=some(orders, 8)))
    if cleared:
        notes.append(tr("The dates of {orders} have passed, and are cleared.").format(orders=some(cleared)))
    return Table.new(schema.DEMANDS, products, rows)


def without_old_decisions(before: Tables, tables: Tables, notes: list[str]) -> Tables:
    """Locked routes, and the rows of any table that are for an order that has gone."""
    gone = set(map(fold, order_ids(before))) - set(map(fold, order_ids(tables)))
    numbers = gone & {fold(raw_text(cell)) for cell in before[schema.DEMANDS].values("Order")}
    for table in tables:
        columns = [at for at, column in enumerate(table.spec.columns) if column.refers is Entity.ORDER]
        columns += [table.spec.index("For")] if table.spec is schema.SCENARIOS else []
        rows = [
            at
            for at, row in enumerate(table.rows)
            if (table.spec is schema.LOCKED_ROUTES and table is before[table.spec])
            or any(fold(raw_text(row.cells[column])) in numbers for column in columns)
        ]
        if rows:
            tables = tables.with_tables(table.without_rows(rows))
            sentence = trn(
                "{count} row of {table} was for last week's orders, and is removed.",
                "{count} rows of {table} were for last week's orders, and are removed.",
                len(rows),
            )
            notes.append(sentence.format(count=len(rows), table=table.name))
    return tables


def proposed_start(tables: Tables) -> datetime | None:
    """The morning of the first day that the orders name, or earlier if a truck needs that to be in time."""
    nodes, index = tables[schema.NODES], index_of(tables, Entity.NODE)
    points = {
        raw_text(id_): (type_, (latitude, longitude))
        for id_, type_, latitude, longitude in zip(
            *map(nodes.values, ("ID", "Type", "Latitude", "Longitude")), strict=True
        )
        if isinstance(latitude, float) and isinstance(longitude, float)
    }
    depots = [point for type_, point in points.values() if type_ == schema.DEPOT]
    hours_per_km = _number(tables, "Detour factor") / _number(tables, "Speed (km/h)")
    starts = []
    for row in tables[schema.DEMANDS].rows:
        starts += [datetime.combine(cell, _MORNING) for at in _MOMENTS if isinstance(cell := row.cells[at], datetime)]
        due, place = (
            row.cells[schema.DEMANDS.index("Due")],
            points.get(index.find(raw_text(row.cells[_CUSTOMER])) or ""),
        )
        if isinstance(due, datetime):
            driving = hours_per_km * min((km_apart(depot, place[1]) for depot in depots if place), default=0)
            journey = timedelta(hours=min(driving + driving // _HOURS_A_DAY * (24 - _HOURS_A_DAY), 24 * 30))
            latest = due + timedelta(days=due.time() == time()) - journey
            starts.append(datetime.combine(latest - timedelta(hours=_MORNING.hour), _MORNING))
    return min(starts, default=None)


def _order_id(row: Row, nodes: NameIndex) -> str:
    customer = raw_text(row.cells[_CUSTOMER])
    return raw_text(row.cells[_ORDER]).strip() or nodes.find(customer) or customer


def _is_ahead(cell: Cell, start: datetime) -> bool:
    return isinstance(cell, datetime) and (cell > start or (cell.time() == time() and cell.date() == start.date()))


def _number(tables: Tables, setting: str) -> float:
    value = tables.setting(setting)
    return value if isinstance(value, float) and value > 0 else float(schema.SETTING_VALUES[setting].default or 1)
