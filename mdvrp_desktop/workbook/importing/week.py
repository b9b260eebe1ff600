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
from mdvrp_desktop.tables.cells.hours import read_hours
from mdvrp_desktop.tables.columns import Entity, Kind
from mdvrp_desktop.tables.references import index_of, names_of, removed
from mdvrp_desktop.tables.table import Cell, Row, Table, Tables
from mdvrp_desktop.workbook.importing.review import some

Unserved = Mapping[str, Mapping[str, float]]
"""By order and product: what a plan leaves out."""

_CUSTOMER, _ORDER = schema.DEMANDS.index("Customer"), schema.DEMANDS.index("Order")
_MOMENTS = [at for at, column in enumerate(schema.DEMANDS.columns) if column.kind is Kind.MOMENT]
_MORNING = time(6)
_DAYS_TO_A_PORT = 2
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
    """Locked routes and loads, and the rows of any table that are for an order that has gone."""
    gone = set(map(fold, order_ids(before))) - set(map(fold, order_ids(tables)))
    numbers = gone & {fold(raw_text(cell)) for cell in before[schema.DEMANDS].values("Order")}
    for table in tables:
        columns = [at for at, column in enumerate(table.spec.columns) if column.refers is Entity.ORDER]
        columns += [table.spec.index("For")] if table.spec is schema.SCENARIOS else []
        rows = [
            at
            for at, row in enumerate(table.rows)
            if (table.spec in (schema.LOCKED_ROUTES, schema.LOCKED_LOADS) and table is before[table.spec])
            or any(fold(raw_text(row.cells[column])) in numbers for column in columns)
        ]
        if rows:
            tables = tables.with_tables(table.without_rows(rows))
            sentence = trn(
                "{count} row of {table} was for last week's orders, and is removed.",
                "{count} rows of {table} were for last week's orders, and are removed.",
                len(rows),
            )
            notes.append(sentence.format(count=len(rows), table=table.title))
    return _without_old_sailings(tables, notes)


def _without_old_sailings(tables: Tables, notes: list[str]) -> Tables:
    """With the pins to them, and to those that a new schedule has replaced."""
    start, sailings = tables.setting("Plan start"), tables[schema.SAILINGS]
    gone = [
        id_
        for id_, cut_off in zip(sailings.values("ID"), sailings.values("Cut-off"), strict=True)
        if isinstance(id_, str) and isinstance(cut_off, datetime) and isinstance(start, datetime) and cut_off < start
    ]
    if gone:
        notes.append(tr("Removed from Sailings, since the cut-off has passed: {sailings}.").format(sailings=some(gone)))
    known = index_of(tables, Entity.SAILING)
    gone += [pin for pin in tables[schema.PINS].values("Sailing") if isinstance(pin, str) and pin not in known]
    return removed(tables, Entity.SAILING, *gone) if gone else tables


def proposed_start(tables: Tables, earlier: Cell = None) -> datetime | None:
    """The morning of the first day that the orders name, or earlier if a truck needs that to be in time.

    `earlier` is last week's start, beside which the dates of last week's sailings and trucks say nothing new.
    """
    nodes, index = tables[schema.NODES], index_of(tables, Entity.NODE)
    hours = dict(zip(map(raw_text, nodes.values("ID")), nodes.values("Hours"), strict=True))
    places = zip(*map(nodes.values, ("ID", "Latitude", "Longitude")), strict=True)
    points = {raw_text(id_): (y, x) for id_, y, x in places if isinstance(y, float) and isinstance(x, float)}
    depots = [depot for depot in names_of(tables, Entity.DEPOT) if depot in points]
    hours_per_km = _number(tables, "Detour factor") / _number(tables, "Speed (km/h)")
    starts = []
    for row in tables[schema.DEMANDS].rows:
        starts += [datetime.combine(cell, _MORNING) for at in _MOMENTS if isinstance(cell := row.cells[at], datetime)]
        if isinstance(due := row.cells[schema.DEMANDS.index("Due")], datetime):
            place = index.find(raw_text(row.cells[_CUSTOMER])) or ""
            legs = ((km_apart(points[depot], points[place]), depot) for depot in depots if place in points)
            km, depot = min(legs, default=(0.0, ""))
            latest = _last_open(due + timedelta(days=due.time() == time()), hours.get(place))
            latest = _last_open(latest - _journey(km * hours_per_km, tables), hours.get(depot))
            starts.append(datetime.combine(latest - timedelta(hours=_MORNING.hour), _MORNING))
    return min(starts or ([] if earlier else _other_starts(tables)), default=None)


def _journey(driving: float, tables: Tables) -> timedelta:
    hours = driving + driving // _HOURS_A_DAY * (24 - _HOURS_A_DAY)
    if tables.setting("Drivers' hours") == schema.AETR:
        hours += 0.75 * (driving % _HOURS_A_DAY > _HOURS_A_DAY / 2)
    margin = tables.setting("Safety margin (min)")
    return timedelta(hours=min(hours + (margin / 60 if isinstance(margin, float) and margin > 0 else 0), 24 * 30))


def _last_open(moment: datetime, hours: Cell) -> datetime:
    if not isinstance(hours, str):
        return moment
    days = (datetime.combine(moment - timedelta(days=back), time()) for back in range(8))
    spans = ((day, span) for day in days for span in read_hours(hours)[day.weekday()])
    ends = (day + timedelta(minutes=span.end) for day, span in spans if day + timedelta(minutes=span.start) <= moment)
    return min(moment, max(ends, default=moment))


def _other_starts(tables: Tables) -> list[datetime]:
    """Where the orders name no day, the sailings or the trucks may."""
    days = [cell for cell in tables[schema.VEHICLES].values("Available from") if isinstance(cell, datetime)]
    cut_offs = (cell for cell in tables[schema.SAILINGS].values("Cut-off") if isinstance(cell, datetime))
    days += [cut_off - timedelta(days=_DAYS_TO_A_PORT) for cut_off in cut_offs]
    return [datetime.combine(day, _MORNING) for day in days]


def _order_id(row: Row, nodes: NameIndex) -> str:
    customer = raw_text(row.cells[_CUSTOMER])
    return raw_text(row.cells[_ORDER]).strip() or nodes.find(customer) or customer


def _is_ahead(cell: Cell, start: datetime) -> bool:
    return isinstance(cell, datetime) and (cell > start or (cell.time() == time() and cell.date() == start.date()))


def _number(tables: Tables, setting: str) -> float:
    value = tables.setting(setting)
    return value if isinstance(value, float) and value > 0 else float(schema.SETTING_VALUES[setting].default or 1)
