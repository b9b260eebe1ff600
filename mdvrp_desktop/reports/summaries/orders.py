"""A plan order by order: all of them, those left out, and the haulier's. A split order has a row for each load."""

from math import inf

from mdvrp_desktop.domain.entities import Place
from mdvrp_desktop.domain.evaluation import LoadReport
from mdvrp_desktop.domain.orders import Cargo, Order
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.language import tr
from mdvrp_desktop.reports.days import opening_hours
from mdvrp_desktop.reports.summaries.columns import (
    cost_cells,
    cost_parts,
    date_columns,
    due_cell,
    filled,
    goods_text,
    has_days,
    load_column,
    money_column,
    name_cells,
    order_cells,
    order_column,
    sailing_cells,
    spare_column,
    term_text,
    time_cell,
    time_to_spare,
    trip_column,
    units_column,
    weight_column,
)
from mdvrp_desktop.reports.table import Cells, Column, Row, Table, make_table


def customer_summary(problem: Problem, result: Result) -> Table:
    """A truck's costs are shared out by units."""
    served = result.evaluation.served
    rows = [_order_row(problem, cargo, served.get(load)) for load, cargo in result.evaluation.cargo.items()]
    dates = filled([*date_columns(), _cut_off_column()], rows)
    columns = [
        order_column(problem),
        load_column(problem, result),
        Column("customer", tr("Customer")),
        Column("id", tr("ID")) if any(problem.label(each) != each for each in problem.orders_by_customer) else None,
        Column("depot", tr("Depot")),
        Column("truck", tr("Truck")),
        trip_column(result),
        Column("term", tr("Term")) if problem.has_terms else None,
        *filled([Column("port", tr("Port")), Column("sailing", tr("Sailing"))], rows),
        units_column(problem),
        *dates,
        Column("start", tr("Delivery"), "moment") if dates or has_days(problem, result) else None,
        *filled([spare_column()], rows),
        *cost_parts(problem),
        *filled([Column("order_note", tr("Note"))], rows),
    ]
    return make_table(tr("Orders") if problem.has_order_numbers else tr("Customers"), columns, rows)


def _order_row(problem: Problem, cargo: Cargo, report: LoadReport | None) -> Row:
    order = cargo.order
    cells = name_cells(problem, cargo) | order_cells(problem, order) | {"id": order.customer}
    if report is None:
        return Row(
            cells | {"truck": tr("Not served")}, _home(problem, order), marked=True, order=order.id, load=cargo.load
        )
    cells |= cost_cells(report.cost) | sailing_cells(problem, report.sailing)
    cells |= {
        "depot": problem.label(report.depot),
        "term": term_text(problem, report),
        "units": cargo.units,
    }
    if report.trip and (handover := report.handover):
        start = time_cell(problem, handover.start, [handover])
        cells |= {
            "truck": report.trip.truck,
            "trip": report.trip.number,
            "start": start,
            "spare": time_to_spare(handover),
        }
        return Row(cells, handover.place, report.trip.index, order=order.id, load=cargo.load)
    cells["truck"] = tr("By haulier") if report.way == "carrier" else tr("Collected by the buyer")
    return Row(cells, report.sailing.port if report.sailing else _home(problem, order), order=order.id, load=cargo.load)


def _home(problem: Problem, order: Order) -> str | None:
    """A buyer abroad need not be a place."""
    return order.customer if order.customer in problem.index else None


def _cut_off_column() -> Column:
    return Column("cut_off", tr("Cut-off"), "moment")


def unserved_orders(problem: Problem, result: Result) -> Table:
    rows = []
    for cargo in map(result.evaluation.cargo.__getitem__, result.evaluation.missing):
        cells = name_cells(problem, cargo) | order_cells(problem, cargo.order) | _goods_cells(cargo)
        cells["destination"] = cargo.order.destination
        rows.append(Row(cells, _home(problem, cargo.order), order=cargo.order.id, load=cargo.load))
    columns = [order_column(problem), *filled([Column("load", tr("Load"))], rows)]
    columns += [Column("customer", tr("Customer")), *filled([Column("destination", tr("Destination"))], rows)]
    columns.append(Column("goods", tr("Goods")))
    return make_table(tr("Orders not served"), [*columns, units_column(problem), *filled(date_columns(), rows)], rows)


def haulier_list(problem: Problem, result: Result, show_costs: bool = False) -> Table:
    """Depot by depot, and the earliest due first."""

    def turn(report: LoadReport) -> tuple[int, float]:
        cut_off = report.sailing.cut_off if report.sailing else inf
        return problem.index[report.depot], min(_delivery_window(problem, report)[1], cut_off)

    rows = [_haulier_row(problem, report) for report in sorted(result.evaluation.going("carrier"), key=turn)]
    columns = [
        order_column(problem),
        *filled([Column("load", tr("Load"))], rows),
        Column("depot", tr("Collect from")),
        Column("customer", tr("Consignee")),
        *filled([Column("port", tr("To the port")), Column("sailing", tr("Sailing"))], rows),
        *filled([Column("address", tr("Address")), Column("open", tr("Open")), Column("term", tr("Term"))], rows),
        Column("goods", tr("Goods")),
        units_column(problem),
        weight_column(problem),
        *filled([*date_columns(), _cut_off_column()], rows),
        money_column(problem, "price", tr("Price")) if show_costs else None,
        *filled([Column("note", tr("Note"))], rows),
    ]
    return make_table(tr("Orders for the haulier"), columns, rows)


def _delivered_at(problem: Problem, report: LoadReport) -> Place | None:
    order = report.cargo.order
    place = (report.sailing.port if report.sailing else None) if order.destination else _home(problem, order)
    return problem.place(place) if place else None


def _delivery_window(problem: Problem, report: LoadReport) -> tuple[float, float]:
    """The order's dates within its place's Opens and Closes, for a haulier, who has no timetable to go by."""
    order, place = report.cargo.order, _delivered_at(problem, report)
    first = max(order.not_before, place.opens if place else 0.0, report.sailing.opens if report.sailing else 0.0)
    return first, min(order.due, place.closes if place else inf)


def _haulier_row(problem: Problem, report: LoadReport) -> Row:
    cargo, order, depot = report.cargo, report.cargo.order, problem.place(report.depot)
    place = _delivered_at(problem, report)
    ready, (first, last) = max(order.ready, depot.opens), _delivery_window(problem, report)
    cells: Cells = {
        "depot": depot.label,
        "depot_address": depot.address,
        "depot_open": opening_hours(depot),
        "address": place.address if place else None,
        "open": opening_hours(place) if place else None,
        "term": term_text(problem, report),
        "ready": ready if ready > 0 else None,
        "not_before": first if first > 0 else None,
        "due": due_cell(problem, last),
        "price": report.cost.transport,
        "note": " · ".join(filter(None, dict.fromkeys([order.note, place.note if place else ""]))),
    }
    cells |= name_cells(problem, cargo) | _goods_cells(cargo) | sailing_cells(problem, report.sailing)
    return Row(cells, place.id if place else None, order=order.id, load=cargo.load)


def _goods_cells(cargo: Cargo) -> Cells:
    return {"goods": goods_text(cargo.quantities), "units": cargo.units, "kg": cargo.kg}
