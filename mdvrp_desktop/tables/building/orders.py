"""The Demands table as orders, and the cells of other tables that name one."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeVar

from mdvrp_desktop.domain.orders import Order
from mdvrp_desktop.language import tr
from mdvrp_desktop.names import NameIndex, fold, quoted
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.building.moments import Clock
from mdvrp_desktop.tables.building.nodes import Nodes
from mdvrp_desktop.tables.building.product_columns import amounts_in, product_columns
from mdvrp_desktop.tables.building.records import Checked, Record, Unique
from mdvrp_desktop.tables.cells import raw_text
from mdvrp_desktop.tables.cells.term_lists import term_keys
from mdvrp_desktop.tables.cells.units import without_unit
from mdvrp_desktop.tables.faults import Cause, Severity
from mdvrp_desktop.tables.limits import count_refusal
from mdvrp_desktop.tables.references import buyers_abroad, destination_in
from mdvrp_desktop.tables.table import Tables
from mdvrp_desktop.tables.turkish import local_word

T = TypeVar("T")


@dataclass(frozen=True)
class Orders:
    checked: Checked
    columns: dict[str, int]
    """The column of Demands for each product."""
    by_id: dict[str, Order]
    """Those that have goods, as yet without their offers."""
    records: dict[str, Record]
    """The row that stands for each order, with or without goods: the one that has its Terms, or else its first."""
    customers: dict[str, str]
    """Of each order, with or without goods."""
    lines: dict[str, list[Record]]
    """All of each order's rows."""

    @property
    def products(self) -> NameIndex:
        """Finds “Tiles (pallets)” as Tiles too."""
        return NameIndex(self.columns, {name: without_unit(name) for name in self.columns})

    @property
    def ordered(self) -> list[str]:
        """The products that someone has ordered."""
        wanted = {product for order in self.by_id.values() for product in order.quantities}
        return [product for product in self.columns if product in wanted]

    @cached_property
    def by_customer(self) -> dict[str, list[str]]:
        groups: dict[str, list[str]] = {}
        for order in self.by_id.values():
            groups.setdefault(order.customer, []).append(order.id)
        return groups

    @cached_property
    def _index(self) -> NameIndex:
        return NameIndex(self.records)

    def resolve(self, record: Record, customer: str | None, if_unknown: Severity) -> str | None:
        """The ID in another table's Order; None if it is blank or faulty. `customer` is the one beside it."""
        text = record.text("Order")
        found = self._index.find(text) if text else None
        if text and found is None and if_unknown == "error":
            message = tr("The order {name} is not in Demands.").format(name=quoted(text))
            record.error("Order", message + (self._index.suggestion(text) or " " + tr("Correct or delete this row.")))
        elif text and found is None:
            one = tr("The order {name} is not in Demands, so this row has no effect. Correct or delete it.")
            many = tr("{count} orders are not in Demands ({names}), so their rows have no effect. Delete those rows.")
            record.warn("Order", one.format(name=quoted(text)), Cause(many, text))
        elif found and customer and self.customers.get(found, customer) != customer:
            message = tr("The order {order} is for {customer}. Correct the Order, or clear the Customer.")
            record.error("Order", message.format(order=quoted(found), customer=quoted(self.customers[found])))
            return None
        return found


def with_buyers_abroad(nodes: Nodes, tables: Tables) -> Nodes:
    buyers = NameIndex(buyers_abroad(tables[schema.DEMANDS], nodes.index))
    return replace(nodes, buyers=buyers, has_sailings=not tables[schema.SAILINGS].is_empty)


def read_orders(checked: Checked, nodes: Nodes, clock: Clock) -> Orders:
    columns = product_columns(checked, NameIndex())
    orders = Orders(checked, columns, {}, {}, {}, {})
    amounts: dict[int, dict[str, float]] = {}
    groups: dict[tuple[bool, str], list[tuple[Record, str | None]]] = {}
    for record in checked.records():
        amounts[record.row], number = amounts_in(record, columns), record.text("Order")
        if not (amounts[record.row] or number) and nodes.is_other_kind(record, "Customer"):
            continue
        customer = nodes.resolve(record, "Customer")
        key = fold(number) if number else customer or f"\n{record.row}"
        groups.setdefault((bool(number), key), []).append((record, customer))
    table = checked.table
    has_customers = table.is_used(0) or not (table.source and table.source.rows and table.headings[0].source is None)
    own_ids = {fold(key) for (numbered, key), lines in groups.items() if not numbered and amounts[lines[0][0].row]}
    for (numbered, key), lines in groups.items():
        records, named = [record for record, _ in lines], {record.row: customer for record, customer in lines}
        customer = _agreed(records, "Customer", lambda record: named[record.row])  # noqa: B023
        id_ = records[0].text("Order") or customer
        order = _order(id_ or "", customer or "", records, amounts, clock)
        if numbered and has_customers and not any(record.is_typed("Customer") for record in records):
            records[0].error("Customer", tr("Customer is missing. Fill it in, or delete the row."))
        if customer and customer not in nodes.by_id and not order.destination and order.quantities:
            message = tr(
                "{name} is not in Nodes, and this order has no Destination. Type one, or add the customer there."
            )
            records[0].error("Destination", message.format(name=quoted(customer)))
            continue
        if numbered and key in own_ids:
            message = tr("{name} is also the ID of a customer whose order has no number. Give that order a number.")
            records[0].error("Order", message.format(name=quoted(id_)))
        elif id_ and (order.quantities or id_ not in orders.records):
            orders.records[id_] = next((record for record in records if record.text("Terms")), records[0])
            orders.lines[id_] = records
            if customer:
                orders.customers[id_] = customer
            if customer and order.quantities:
                orders.by_id[id_] = order
    if refusal := count_refusal(products=len(columns)):
        checked.note("error", refusal)
    if orders.records and has_customers and not columns:
        checked.note("error", tr("There is no product. Add a column for each, with its name as the heading."), None, 0)
    _remark_on_numbers(orders, nodes)
    return orders


def _order(id_: str, customer: str, lines: list[Record], amounts: dict[int, dict[str, float]], clock: Clock) -> Order:
    """One line may give a detail for all of them."""
    faults_before, numbered = len(lines[0].checked.faults), bool(lines[0].text("Order"))
    quantities: dict[str, float] = {}
    for record in lines:
        for product, units in amounts[record.row].items():
            quantities[product] = quantities.get(product, 0.0) + units
    if len(lines) > 1:
        _agreed(lines, "Terms", lambda record: term_keys(record.text("Terms")))
    ready = _agreed(lines, "Ready", lambda record: clock.earliest(record, "Ready"))
    price = _agreed(lines, "Carrier price", lambda record: record.optional("Carrier price"))
    may_split = _agreed(lines, "May split", lambda record: record.text("May split") == schema.YES)
    _agreed(lines, "Destination", lambda record: fold(destination_in(record.cells["Destination"])) or None)
    destination = next(filter(None, (destination_in(record.cells["Destination"]) for record in lines)), "")
    not_before, due = _window(lines, clock)
    if not numbered and len(lines[0].checked.faults) == faults_before:
        unique = Unique("Customer", tr("Merge the rows, or give each an Order number."))
        for record in lines:
            unique.admits(record, customer)
    note = "; ".join(dict.fromkeys(filter(None, (record.text("Note") for record in lines))))
    return Order(
        id_, customer, quantities, (), numbered, ready or 0.0, not_before, due, price, note, destination, may_split
    )


def _window(lines: Sequence[Record], clock: Clock) -> tuple[float, float]:
    names = ("Not before", "Due")
    windows = {record.row: clock.window(record, *names) for record in lines}
    if len(lines) == 1:
        return windows[lines[0].row]
    for end, name in enumerate(names):
        _agreed(lines, name, lambda record: windows[record.row][end])  # noqa: B023
    not_before, due = max(first for first, _ in windows.values()), min(last for _, last in windows.values())
    if 0 <= due < not_before and all(first <= last for first, last in windows.values()):
        record = next(record for record in lines if windows[record.row][1] == due)
        record.error("Due", tr("Due is earlier than the Not before of another line of this order. Correct one."))
    return not_before, due


def _agreed(lines: Sequence[Record], column: str, value_of: Callable[[Record], T]) -> T | None:
    """What the lines of one order say in a column, with a fault at each that says something else."""
    values = [(record, value_of(record)) for record in lines if record.cells[column] is not None]
    values = [(record, value) for record, value in values if value is not None]
    for record, value in values[1:]:
        if value == values[0][1]:
            continue
        if name := record.text("Order"):
            one = tr(
                "An earlier line of the order {name} has {value} in {column}. "
                "Make them the same, or give this line an Order number of its own."
            )
            many = tr("The lines of {count} orders disagree ({names}). Make them agree, or number them apart.")
        else:
            name = record.text("Customer")
            one = tr(
                "An earlier line for {name} has {value} in {column}, and without numbers a customer has one order. "
                "Give each line an Order number, or make them the same."
            )
            many = tr(
                "{count} customers have lines with different dates, terms or prices ({names}), and without numbers "
                "a customer has one order. Give each line an Order number."
            )
        earlier = quoted(raw_text(values[0][0].cells[column]))
        record.error(column, one.format(name=quoted(name), value=earlier, column=local_word(column)), Cause(many, name))
    return values[0][1] if values else None


def _remark_on_numbers(orders: Orders, nodes: Nodes) -> None:
    has_numbers = any(order.numbered for order in orders.by_id.values())
    for id_, record in orders.records.items():
        order = orders.by_id.get(id_)
        if order and has_numbers and not order.numbered:
            one = tr("This has no Order number, and is planned as an order of its own for {name}. Give it a number.")
            many = tr(
                "{count} customers have rows without an Order number ({names}), which are planned as one order "
                "for each. Give them numbers."
            )
            name = nodes.label(order.customer)
            record.warn("Order", one.format(name=quoted(name)), Cause(many, name))
        elif order is None and record.text("Order") and id_ in orders.customers and not _has_goods_typed(record):
            one = tr("The order {name} has no quantity, and is not planned. Type one, or delete the row.")
            many = tr("{count} orders have no quantity, and are not planned ({names}). Type theirs, or delete them.")
            record.warn("Order", one.format(name=quoted(id_)), Cause(many, id_))


def _has_goods_typed(record: Record) -> bool:
    table = record.checked.table
    return any(table.rows[record.row].cells[len(table.spec.columns) :])
