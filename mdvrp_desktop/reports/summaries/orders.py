"""A plan order by order: all of them, those left out, and the haulier's. A split order has a row for each load."""

from mdvrp_desktop.domain.evaluation import LoadReport
from mdvrp_desktop.domain.orders import Cargo
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.language import tr
from mdvrp_desktop.reports.summaries.columns import (
    cost_cells,
    cost_parts,
    date_columns,
    due_cell,
    filled,
    goods_text,
    load_column,
    money_column,
    name_cells,
    order_cells,
    order_column,
    spare_column,
    time_cell,
    time_to_spare,
    units_column,
    weight_column,
)
from mdvrp_desktop.reports.table import Cells, Column, Row, Table, make_table


def customer_summary(problem: Problem, result: Result) -> Table:
    """A truck's costs are shared out by units."""
    served = result.evaluation.served
    rows = [_order_row(problem, cargo, served.get(load)) for load, cargo in result.evaluation.cargo.items()]
    dates = filled(date_columns(), rows)
    columns = [
        order_column(problem),
        load_column(problem, result),
        Column("customer", tr("Customer")),
        Column("id", tr("ID")) if any(problem.label(each) != each for each in problem.orders_by_customer) else None,
        Column("depot", tr("Depot")),
        Column("truck", tr("Truck")),
        Column("term", tr("Term")) if problem.has_terms else None,
        units_column(problem),
        *dates,
        Column("start", tr("Delivery"), "moment") if dates else None,
        *filled([spare_column()], rows),
        *cost_parts(problem),
        *filled([Column("order_note", tr("Note"))], rows),
    ]
    return make_table(tr("Orders") if problem.has_order_numbers else tr("Customers"), columns, rows)


def _order_row(problem: Problem, cargo: Cargo, report: LoadReport | None) -> Row:
    order = cargo.order
    cells = name_cells(problem, cargo) | order_cells(problem, order) | {"id": order.customer}
    if report is None:
        return Row(cells | {"truck": tr("Not served")}, order.customer, marked=True, order=order.id, load=cargo.load)
    cells |= cost_cells(report.cost) | {
        "depot": problem.label(report.depot),
        "term": report.offer.term if report.offer else None,
        "units": cargo.units,
    }
    if report.trip and (handover := report.handover):
        start = time_cell(problem, handover.start, [handover])
        cells |= {"truck": report.trip.truck, "start": start, "spare": time_to_spare(handover)}
        return Row(cells, handover.place, report.trip.index, order=order.id, load=cargo.load)
    cells["truck"] = tr("By haulier") if report.way == "carrier" else tr("Collected by the buyer")
    return Row(cells, order.customer, order=order.id, load=cargo.load)


def unserved_orders(problem: Problem, result: Result) -> Table:
    rows = []
    for cargo in map(result.evaluation.cargo.__getitem__, result.evaluation.missing):
        cells = name_cells(problem, cargo) | order_cells(problem, cargo.order) | _goods_cells(cargo)
        rows.append(Row(cells, cargo.order.customer, order=cargo.order.id, load=cargo.load))
    columns = [order_column(problem), *filled([Column("load", tr("Load"))], rows)]
    columns += [Column("customer", tr("Customer")), Column("goods", tr("Goods"))]
    return make_table(tr("Orders not served"), [*columns, units_column(problem), *filled(date_columns(), rows)], rows)


def haulier_list(problem: Problem, result: Result, show_costs: bool = False) -> Table:
    """Depot by depot, and the earliest due first."""

    def turn(report: LoadReport) -> tuple[int, float]:
        return problem.index[report.depot], _delivery_window(problem, report.cargo)[1]

    rows = [_haulier_row(problem, report) for report in sorted(result.evaluation.going("carrier"), key=turn)]
    columns = [
        order_column(problem),
        *filled([Column("load", tr("Load"))], rows),
        Column("depot", tr("Collect from")),
        Column("customer", tr("Consignee")),
        *filled([Column("address", tr("Address")), Column("term", tr("Term"))], rows),
        Column("goods", tr("Goods")),
        units_column(problem),
        weight_column(problem),
        *filled(date_columns(), rows),
        money_column(problem, "price", tr("Price")) if show_costs else None,
        *filled([Column("note", tr("Note"))], rows),
    ]
    return make_table(tr("Orders for the haulier"), columns, rows)


def _delivery_window(problem: Problem, cargo: Cargo) -> tuple[float, float]:
    """The order's dates within its customer's Opens and Closes, for a haulier, who has no timetable to go by."""
    order = cargo.order
    if order.customer not in problem.index:
        return order.not_before, order.due
    place = problem.place(order.customer)
    return max(order.not_before, place.opens), min(order.due, place.closes)


def _haulier_row(problem: Problem, report: LoadReport) -> Row:
    cargo, order, depot = report.cargo, report.cargo.order, problem.place(report.depot)
    place = problem.place(order.customer) if order.customer in problem.index else None
    ready, (first, last) = max(order.ready, depot.opens), _delivery_window(problem, cargo)
    cells: Cells = {
        "depot": depot.label,
        "depot_address": depot.address,
        "address": place.address if place else None,
        "term": report.offer.term if report.offer else None,
        "ready": ready if ready > 0 else None,
        "not_before": first if first > 0 else None,
        "due": due_cell(problem, last),
        "price": report.cost.transport,
        "note": " · ".join(filter(None, dict.fromkeys([order.note, place.note if place else ""]))),
    }
    cells |= name_cells(problem, cargo) | _goods_cells(cargo)
    return Row(cells, order.customer, order=order.id, load=cargo.load)


def _goods_cells(cargo: Cargo) -> Cells:
    return {"goods": goods_text(cargo.quantities), "units": cargo.units, "kg": cargo.kg}
