"""From tables to a problem, with every fault found on the way."""

from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.wording import listed
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.building.fleet import read_locks, read_vehicles
from mdvrp_desktop.tables.building.goods import read_depot_table, read_orders, read_products
from mdvrp_desktop.tables.building.nodes import read_nodes
from mdvrp_desktop.tables.building.records import Checked
from mdvrp_desktop.tables.building.settings import read_settings
from mdvrp_desktop.tables.building.terms import read_offers
from mdvrp_desktop.tables.building.travel import read_travel
from mdvrp_desktop.tables.faults import Fault, has_errors
from mdvrp_desktop.tables.table import Table, Tables


def build_problem(tables: Tables) -> tuple[Problem | None, list[Fault]]:
    """The problem, unless there are errors, and the faults: errors first, in the order of the tables and cells.

    A problem that cannot be served in full is still a problem; the diagnosis explains that.
    """
    faults = [remark for table in tables for remark in table.remarks]
    faults += [
        _lacking(table) for table in tables if table.spec.required and table.is_empty and not has_errors(table.remarks)
    ]
    checked = {table.name: Checked(table, faults) for table in tables}
    settings = read_settings(checked[schema.SETTINGS.name])
    start_is_faulty = settings.plan_start is None and tables.setting("Plan start") is not None
    nodes = read_nodes(checked[schema.NODES.name], settings, start_is_faulty)
    orders = read_orders(checked[schema.DEMANDS.name], nodes)
    products = read_products(checked[schema.PRODUCTS.name], orders)
    stock = read_depot_table(checked[schema.CAPACITIES.name], nodes, orders, limits=True)
    holding = read_depot_table(checked[schema.HOLDING_COSTS.name], nodes, orders, limits=False)
    vehicles = read_vehicles(checked[schema.VEHICLES.name], nodes)
    offers = read_offers(checked, nodes, orders, products)
    locks = read_locks(checked[schema.PINS.name], checked[schema.LOCKED_ROUTES.name], nodes, vehicles, offers)
    travel = read_travel(checked, nodes, list(orders.amounts), settings)
    if not orders.amounts and not has_errors(faults):
        faults.append(
            tables[schema.DEMANDS].fault("warning", "No customer has an order. Type the quantities.", None, 0)
        )
    order = list(schema.SPECS)
    faults.sort(key=lambda f: (not f.is_error, order.index(f.table), -1 if f.row is None else f.row, f.column or 0))
    if travel is None or has_errors(faults):
        return None, faults
    problem = Problem(
        nodes=tuple(nodes.by_id.values()),
        products=products,
        vehicles=vehicles,
        demands=orders.amounts,
        travel=travel,
        stock=stock,
        holding=holding or {},
        offers=offers,
        geographic=nodes.geographic,
        settings=settings,
        locks=locks,
    )
    return problem, faults


def _lacking(table: Table) -> Fault:
    spec = table.spec
    columns = [column.name for column in spec.columns if column.required] + ["one for each product"] * bool(spec.wide)
    state = "is empty" if table.source else "is missing or empty"
    message = f"{spec.name} {state}. Fill it in, or bring it in with Import. Its columns are {listed(columns)}."
    return table.fault("error", message, None, 0)
