"""From tables to a problem, with every fault found on the way."""

from dataclasses import replace

from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.wording import listed
from mdvrp_desktop.language import tr
from mdvrp_desktop.names import NameIndex
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.building.decisions import read_locks
from mdvrp_desktop.tables.building.fleet import read_vehicles, with_admitted_trucks
from mdvrp_desktop.tables.building.goods import read_depot_table, read_products
from mdvrp_desktop.tables.building.moments import Clock
from mdvrp_desktop.tables.building.nodes import read_nodes
from mdvrp_desktop.tables.building.orders import read_orders, with_buyers_abroad
from mdvrp_desktop.tables.building.records import Checked
from mdvrp_desktop.tables.building.sailings import read_sailings, remark_on_sea_terms, with_destinations
from mdvrp_desktop.tables.building.settings import read_settings
from mdvrp_desktop.tables.building.terms import with_offers
from mdvrp_desktop.tables.building.travel import read_travel
from mdvrp_desktop.tables.cells.units import common_unit
from mdvrp_desktop.tables.faults import Fault, by_cause, has_errors
from mdvrp_desktop.tables.table import Table, Tables
from mdvrp_desktop.tables.versions import stays_in_format_1


def build_problem(tables: Tables) -> tuple[Problem | None, list[Fault]]:
    """The problem, unless there are errors, and a fault for each cause: errors first, by table and cell.

    A problem that cannot be served in full is still a problem; the diagnosis explains that.
    """
    faults = [remark for table in tables for remark in table.remarks]
    faults += [
        _lacking(table) for table in tables if table.spec.required and table.is_empty and not has_errors(table.remarks)
    ]
    checked = {table.name: Checked(table, faults) for table in tables}
    in_format_1 = stays_in_format_1(tables)
    settings, regulated = read_settings(checked[schema.SETTINGS.name], in_format_1)
    clock = Clock(settings.plan_start, settings.plan_start is None and tables.setting("Plan start") is not None)
    nodes = with_buyers_abroad(read_nodes(checked[schema.NODES.name], clock, in_format_1), tables)
    orders = read_orders(checked[schema.DEMANDS.name], nodes, clock)
    products = read_products(checked[schema.PRODUCTS.name], orders)
    stock = read_depot_table(checked[schema.CAPACITIES.name], nodes, orders, limits=True)
    holding = read_depot_table(checked[schema.HOLDING_COSTS.name], nodes, orders, limits=False)
    vehicles = read_vehicles(checked[schema.VEHICLES.name], nodes, clock, regulated)
    fleet = NameIndex(vehicle.id for vehicle in vehicles)
    places = with_admitted_trucks(nodes, fleet)
    sailings = read_sailings(checked[schema.SAILINGS.name], nodes, orders, clock)
    offered = with_destinations(with_offers(checked, nodes, orders, products), orders, sailings)
    remark_on_sea_terms(offered, orders, nodes, sailings)
    locks = read_locks(checked, nodes, fleet, orders, offered, sailings)
    destinations = {order.destination for order in offered}
    visited = [order.customer for order in offered if not order.destination]
    visited += [sailing.port for sailing in sailings if sailing.destination in destinations]
    travel = read_travel(checked, nodes, list(dict.fromkeys(visited)), settings)
    if not offered and not has_errors(faults):
        faults.append(
            tables[schema.DEMANDS].fault("warning", tr("No customer has an order. Type the quantities."), None, 0)
        )
    order = list(schema.SPECS)
    faults.sort(key=lambda f: (not f.is_error, order.index(f.table), -1 if f.row is None else f.row, f.column or 0))
    if travel is None or has_errors(faults):
        return None, by_cause(faults)
    source = tables[schema.DEMANDS].source
    unit = settings.unit or common_unit(orders.ordered) or (source.unit if source else "")
    problem = Problem(
        places=places,
        products=products,
        vehicles=vehicles,
        orders=offered,
        travel=travel,
        stock=stock,
        holding=holding or {},
        geographic=nodes.geographic,
        settings=replace(settings, unit=unit),
        locks=locks,
        sailings=sailings,
    )
    return problem, by_cause(faults)


def _lacking(table: Table) -> Fault:
    spec = table.spec
    columns = [column.title for column in spec.columns if column.required]
    columns += [tr("one for each product")] * bool(spec.wide)
    if table.source:
        message = tr("{table} is empty. Fill it in, or bring it in with Import. Its columns are {columns}.")
    else:
        message = tr("{table} is missing or empty. Fill it in, or bring it in with Import. Its columns are {columns}.")
    return table.fault("error", message.format(table=spec.title, columns=listed(columns)), None, 0)
