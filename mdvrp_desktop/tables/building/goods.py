"""Products, and the tables that have a column for each: Demands, Capacities and Holding costs."""

import re
from dataclasses import dataclass

from mdvrp_desktop.domain.entities import Product
from mdvrp_desktop.names import NameIndex, closest, fold, quoted, trimmed
from mdvrp_desktop.tables.building.nodes import Nodes
from mdvrp_desktop.tables.building.records import Checked, Record, Unique
from mdvrp_desktop.tables.cells.units import without_unit
from mdvrp_desktop.tables.columns import TableSpec
from mdvrp_desktop.tables.headings import match_heading
from mdvrp_desktop.tables.limits import count_refusal

Amounts = dict[str, dict[str, float]]
_SURELY_IN_RANGE = 1e9  # most cells need no closer look, and there may be a million


@dataclass(frozen=True)
class Orders:
    checked: Checked
    columns: dict[str, int]
    """The column of Demands for each product."""
    amounts: Amounts
    records: dict[str, Record]

    @property
    def index(self) -> NameIndex:
        """Finds “Tiles (pallets)” as Tiles too."""
        return NameIndex(self.columns, {name: without_unit(name) for name in self.columns})

    @property
    def ordered(self) -> list[str]:
        """The products that someone has ordered."""
        wanted = {product for order in self.amounts.values() for product in order}
        return [product for product in self.columns if product in wanted]


def read_orders(checked: Checked, nodes: Nodes) -> Orders:
    columns = _product_columns(checked, NameIndex())
    amounts, records = _amounts(checked, nodes, columns)
    if refusal := count_refusal(products=len(columns)):
        checked.note("error", refusal)
    if records and not columns:
        checked.note("error", "There is no product. Add a column for each, with its name as the heading.", None, 0)
    orders = {customer: order for customer, order in amounts.items() if order}
    return Orders(checked, columns, orders, records)


def read_products(checked: Checked, orders: Orders) -> tuple[Product, ...]:
    index, unique = orders.index, Unique("Product")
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
            records[typo].error("Product", f"{quoted(typo)} is not in Demands. Did you mean {quoted(product)}?")
        else:
            message = f"{quoted(product)} is not in Products, so a unit takes a space of 1 and has no weight or value."
            orders.checked.note("warning", f"{message} Add it there.", None, orders.columns[product])
    return tuple(listed.get(name) or Product(name) for name in orders.columns)


def read_depot_table(checked: Checked, nodes: Nodes, orders: Orders, limits: bool) -> Amounts | None:
    """Capacities, which are `limits`, or Holding costs. None where the table says nothing."""
    table = checked.table
    columns = _product_columns(checked, orders.index)
    if len(columns) == 1 and _names_no_product(table.spec, next(iter(columns)), orders):
        if len(orders.columns) == 1:
            columns = dict(zip(orders.columns, columns.values(), strict=True))
        elif limits and not table.is_empty and orders.columns:
            checked.note("error", "A depot's capacity is by product. Give each product a column.", None, 1)
            return None
    amounts, records = _amounts(checked, nodes, columns)
    if not records or not columns:
        return None
    for product in orders.ordered:
        if product in columns:
            continue
        spare = [name for name in columns if name not in orders.columns]
        if typo := _misspelling(product, spare):
            checked.note(
                "error", f"{quoted(typo)} is not in Demands. Did you mean {quoted(product)}?", None, columns[typo]
            )
            continue
        missing = f"{quoted(product)} is ordered, and has no column in {table.name}"
        if limits:
            hint = NameIndex(spare).suggestion(product)
            message = f"{missing}, so no depot has any. Add one, with “unlimited” where there is no limit.{hint}"
        else:
            message = f"{missing}, so it costs nothing to hold. Add a column if it does."
        orders.checked.note("warning", message, None, orders.columns[product])
    for id_, node in nodes.by_id.items():
        if node.is_depot and id_ not in records:
            result = "can ship nothing" if limits else "holds goods at no cost"
            message = f"The depot {quoted(node.label)} has no row in {table.name}, so it {result}. Add a row for it."
            nodes.records[id_].warn("ID", message)
    return {
        depot: {name: value for name, value in row.items() if name in orders.columns} for depot, row in amounts.items()
    }


def _names_no_product(spec: TableSpec, heading: str, orders: Orders) -> bool:
    """Whether the heading only says what the numbers are, as Capacity and Cost do."""
    return heading not in orders.columns and spec.wide is not None and match_heading(heading, [spec.wide]) is not None


def _product_columns(checked: Checked, known: NameIndex) -> dict[str, int]:
    columns: dict[str, int] = {}
    for position, heading in enumerate(checked.table.across, len(checked.table.spec.columns)):
        name = known.find(heading) or next(iter(known.by_id(without_unit(heading))), trimmed(heading))
        if not name:
            checked.note("error", "This column has no heading. Type its product's name.", None, position)
        elif name in columns:
            checked.note("error", f"{quoted(heading)} has two columns. Merge them, or rename one.", None, position)
        else:
            columns[name] = position
    alike: dict[str, str] = {}
    for name, position in columns.items():
        if (first := alike.setdefault(fold(name), name)) != name:
            message = (
                f"{quoted(name)} looks like {quoted(first)}, and is kept apart from it. If they are one, merge them."
            )
            checked.note("warning", message, None, position)
    return columns


def _amounts(checked: Checked, nodes: Nodes, columns: dict[str, int]) -> tuple[Amounts, dict[str, Record]]:
    key = checked.table.spec.columns[0].name
    amounts: Amounts = {}
    records, unique = {}, Unique(key)
    for record in checked.records():
        cells = checked.table.rows[record.row].cells
        row = {}
        for name, position in columns.items():
            cell = cells[position]
            if cell is not None and not (type(cell) is float and 0 <= cell <= _SURELY_IN_RANGE):
                cell = checked.cell(record.row, position)
            if isinstance(cell, float) and cell:
                row[name] = cell
        if not row and nodes.is_other_kind(record, key):
            continue
        if (id_ := nodes.resolve(record, key)) is not None and unique.admits(record, id_):
            amounts[id_], records[id_] = row, record
    return amounts, records


def _misspelling(product: str, others: list[str]) -> str | None:
    """Tiles 30x60 and Tiles 60x60 are two products, however alike."""
    return closest(product, [name for name in others if re.findall(r"\d+", name) == re.findall(r"\d+", product)], 0.88)
