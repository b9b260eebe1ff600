"""Products, and the tables that have a column for each: Capacities and Holding costs."""

import re

from mdvrp_desktop.domain.entities import Product
from mdvrp_desktop.language import tr
from mdvrp_desktop.names import NameIndex, closest, quoted
from mdvrp_desktop.tables.building.nodes import Nodes
from mdvrp_desktop.tables.building.orders import Orders
from mdvrp_desktop.tables.building.product_columns import amounts_in, product_columns
from mdvrp_desktop.tables.building.records import Checked, Record, Unique
from mdvrp_desktop.tables.columns import TableSpec
from mdvrp_desktop.tables.faults import Cause
from mdvrp_desktop.tables.headings import match_heading

Amounts = dict[str, dict[str, float]]


def read_products(checked: Checked, orders: Orders) -> tuple[Product, ...]:
    index, unique = orders.products, Unique("Product")
    listed: dict[str, Product] = {}
    records = {}
    for record in checked.records():
        name = index.find(record.text("Product")) or record.text("Product")
        if name and unique.admits(record, name):
            listed[name] = Product(name, *map(record.number, ("Space per unit", "Kg per unit", "Value per unit")))
            records[name] = record
    for product in orders.ordered if listed else ():
        if product in listed:
            continue
        if typo := _misspelling(product, [name for name in listed if name not in index]):
            records[typo].error("Product", _misspelt(typo, product))
        else:
            one = tr(
                "{name} is not in Products, so a unit takes a space of 1 and has no weight or value. Add it there."
            )
            many = tr(
                "{count} products are not in Products ({names}), so a unit takes a space of 1 and has no weight or "
                "value. Add them there."
            )
            message = one.format(name=quoted(product))
            orders.checked.note("warning", message, None, orders.columns[product], Cause(many, product))
    return tuple(listed.get(name) or Product(name) for name in orders.columns)


def read_depot_table(checked: Checked, nodes: Nodes, orders: Orders, limits: bool) -> Amounts | None:
    """Capacities, which are `limits`, or Holding costs. None where the table says nothing."""
    table = checked.table
    columns = product_columns(checked, orders.products)
    if len(columns) == 1 and _names_no_product(table.spec, next(iter(columns)), orders):
        if len(orders.columns) == 1:
            columns = dict(zip(orders.columns, columns.values(), strict=True))
        elif limits and not table.is_empty and orders.columns:
            message = tr("A depot's capacity is by product. Give each product a column.")
            checked.note("error", message, None, 1)
            return None
    amounts, records = _amounts(checked, nodes, columns)
    if not records or not columns:
        return None
    for product in orders.ordered:
        if product in columns:
            continue
        spare = [name for name in columns if name not in orders.columns]
        if typo := _misspelling(product, spare):
            checked.note("error", _misspelt(typo, product), None, columns[typo])
            continue
        if limits:
            one = tr(
                "{name} is ordered, and has no column in Capacities, so no depot has any. "
                "Add one, with “unlimited” where there is no limit."
            )
            many = tr(
                "{count} products are ordered, and have no column in Capacities ({names}), so no depot has any. "
                "Add their columns, with “unlimited” where there is no limit."
            )
        else:
            one = tr(
                "{name} is ordered, and has no column in Holding costs, so it costs nothing to hold. "
                "Add a column if it does."
            )
            many = tr(
                "{count} products are ordered, and have no column in Holding costs ({names}), so they cost nothing "
                "to hold. Add their columns if they do."
            )
        message = one.format(name=quoted(product)) + (NameIndex(spare).suggestion(product) if limits else "")
        orders.checked.note("warning", message, None, orders.columns[product], Cause(many, product))
    for id_, node in nodes.by_id.items():
        if node.is_depot and id_ not in records:
            message = (
                tr("The depot {name} has no row in Capacities, so it can ship nothing. Add a row for it.")
                if limits
                else tr("The depot {name} has no row in Holding costs, so it holds goods at no cost. Add a row for it.")
            )
            nodes.records[id_].warn("ID", message.format(name=quoted(node.label)), Cause(message))
    return {
        depot: {name: value for name, value in row.items() if name in orders.columns} for depot, row in amounts.items()
    }


def _names_no_product(spec: TableSpec, heading: str, orders: Orders) -> bool:
    """Whether the heading only says what the numbers are, as Capacity and Cost do."""
    return heading not in orders.columns and spec.wide is not None and match_heading(heading, [spec.wide]) is not None


def _amounts(checked: Checked, nodes: Nodes, columns: dict[str, int]) -> tuple[Amounts, dict[str, Record]]:
    key = checked.table.spec.columns[0].name
    amounts: Amounts = {}
    records, unique = {}, Unique(key)
    for record in checked.records():
        row = amounts_in(record, columns)
        if not row and nodes.is_other_kind(record, key):
            continue
        if (id_ := nodes.resolve(record, key)) is not None and unique.admits(record, id_):
            amounts[id_], records[id_] = row, record
    return amounts, records


def _misspelt(typo: str, product: str) -> str:
    return tr("{name} is not in Demands. Did you mean {other}?").format(name=quoted(typo), other=quoted(product))


def _misspelling(product: str, others: list[str]) -> str | None:
    """Tiles 30x60 and Tiles 60x60 are two products, however alike."""
    return closest(product, [name for name in others if re.findall(r"\d+", name) == re.findall(r"\d+", product)], 0.88)
