"""The Locked loads table: how the planner has split orders."""

from mdvrp_desktop.domain.orders import Cuts, Order, breaks_a_unit, cut_adds_up
from mdvrp_desktop.domain.wording import exact
from mdvrp_desktop.language import tr
from mdvrp_desktop.names import quoted
from mdvrp_desktop.tables.building.nodes import Nodes
from mdvrp_desktop.tables.building.orders import Orders
from mdvrp_desktop.tables.building.records import Checked, Record


def read_cuts(checked: Checked, nodes: Nodes, orders: Orders) -> Cuts:
    rows: dict[str, list[Record]] = {}
    for record in checked.records():
        if (id_ := _order_id(record, nodes, orders)) in orders.by_id:
            rows.setdefault(str(id_), []).append(record)
    return {id_: cut for id_, records in rows.items() if (cut := _cut(orders.by_id[id_], records, orders))}


def _order_id(record: Record, nodes: Nodes, orders: Orders) -> str | None:
    customer = nodes.resolve(record, "Customer")
    if record.is_typed("Order"):
        return orders.resolve(record, customer, "warning")
    ids, name = orders.by_customer.get(customer or "", []), quoted(record.text("Customer"))
    if len(ids) > 1:
        message = tr("{name} has several orders. Type the number of the one whose load this is.")
        record.error("Order", message.format(name=name))
    elif customer and not ids:
        record.warn("Customer", tr("{name} has no order, so this row has no effect. Delete it.").format(name=name))
    return ids[0] if len(ids) == 1 else None


def _cut(order: Order, records: list[Record], orders: Orders) -> tuple[dict[str, float], ...]:
    """Empty where it is faulty."""
    products = [_product(record, order, orders) for record in records]
    loads: dict[int, dict[str, float]] = {}
    for record, product in zip(records, products, strict=True):
        part, units = int(record.number("Load")), record.number("Quantity")
        if not (product and part and units):
            return ()
        load = loads.setdefault(part, {})
        load[product] = load.get(product, 0.0) + units
    if missing := next((part for part in range(1, len(loads) + 1) if part not in loads), None):
        message = tr("{order} has no load {number}. Number its loads 1, 2 and so on.")
        records[-1].error("Load", message.format(order=quoted(order.id), number=missing))
        return ()
    cut = tuple(loads[part] for part in sorted(loads))
    if breaks_a_unit(order, cut):
        record = next(record for record in records if not float(record.number("Quantity")).is_integer())
        message = tr("{order} is ordered in whole units, so its loads have to be whole too. Type a whole number.")
        record.error("Quantity", message.format(order=quoted(order.id)))
        return ()
    if cut_adds_up(order, cut):
        return cut
    held = {product: sum(load.get(product, 0.0) for load in cut) for product in order.quantities}
    product = max(held, key=lambda name: abs(held[name] - order.quantities[name]))
    message = tr(
        "The loads of {order} hold {held} of {product}, and {ordered} are ordered. "
        "Make them add up, or delete the order's rows to leave the split to the plan."
    )
    figures = {"held": exact(held[product]), "ordered": exact(order.quantities[product])}
    record = records[products.index(product) if product in products else 0]
    record.error("Quantity", message.format(order=quoted(order.id), product=quoted(product), **figures))
    return ()


def _product(record: Record, order: Order, orders: Orders) -> str | None:
    text = record.text("Product")
    if not text and len(order.quantities) == 1:
        return next(iter(order.quantities))
    if (product := orders.products.find(text)) in order.quantities:
        return product
    if text:
        message = tr("{order} has no {product}. Correct the product, or delete the row.")
    else:
        message = tr("{order} has several products. Type the one that this row is for.")
    record.error("Product", message.format(order=quoted(order.id), product=quoted(text)))
    return None
