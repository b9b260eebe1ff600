"""What the forwarder books on each sailing. It is made to be sent on, so it has no costs."""

from math import inf

from mdvrp_desktop.domain.entities import Sailing
from mdvrp_desktop.domain.evaluation import LoadReport
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.language import tr
from mdvrp_desktop.reports.summaries.columns import (
    filled,
    goods_text,
    name_cells,
    order_column,
    sailing_cells,
    spare_column,
    term_text,
    time_cell,
    time_to_spare,
    units_column,
    weight_column,
)
from mdvrp_desktop.reports.table import Cells, Column, Row, Table, make_table


def bookings(result: Result) -> dict[Sailing, list[LoadReport]]:
    """The earliest cut-off first, and each sailing's loads as they arrive, with the haulier's last."""
    booked: dict[Sailing, list[LoadReport]] = {}
    for report in result.evaluation.served.values():
        if report.sailing and report.way != "collected":
            booked.setdefault(report.sailing, []).append(report)
    return {
        sailing: sorted(booked[sailing], key=lambda report: report.handover.start if report.handover else inf)
        for sailing in sorted(booked, key=lambda sailing: (sailing.cut_off, sailing.id))
    }


def booking_list(problem: Problem, result: Result) -> Table:
    """A row for each load. Handover stands beside Arrives only where some truck has to wait at its port."""
    rows = [booking_row(problem, report) for reports in bookings(result).values() for report in reports]
    waits = any(row.cells.get("waits") for row in rows)
    columns = [
        *_sailing_columns(rows),
        order_column(problem),
        *filled([Column("load", tr("Load"))], rows),
        Column("customer", tr("Buyer")),
        *filled([Column("term", tr("Term"))], rows),
        Column("goods", tr("Goods")),
        units_column(problem),
        weight_column(problem),
        Column("truck", tr("Truck")),
        Column("arrival", tr("Arrives"), "moment") if problem.has_times else None,
        Column("start", tr("Handover"), "moment") if waits else None,
        *filled([spare_column()], rows),
    ]
    return make_table(tr("Booking list"), columns, rows)


def sailing_totals(problem: Problem, result: Result) -> Table:
    """The space to book on each sailing."""
    rows = []
    for sailing, reports in bookings(result).items():
        cargo = [report.cargo for report in reports]
        cells = sailing_cells(problem, sailing) | {"orders": len({each.order.id for each in cargo})}
        cells |= {"units": sum(each.units for each in cargo), "kg": sum(each.kg for each in cargo)}
        rows.append(Row(cells, sailing.port))
    columns = [*_sailing_columns(rows), Column("orders", tr("Orders"), "count", summed=True)]
    return make_table(tr("Totals by sailing"), [*columns, units_column(problem), weight_column(problem)], rows)


def _sailing_columns(rows: list[Row]) -> list[Column]:
    names = [Column("sailing", tr("Sailing")), Column("port", tr("Port")), Column("destination", tr("Destination"))]
    return names + filled([Column("cut_off", tr("Cut-off"), "moment")], rows)


def booking_row(problem: Problem, report: LoadReport) -> Row:
    cargo, handover = report.cargo, report.handover
    cells: Cells = name_cells(problem, cargo) | sailing_cells(problem, report.sailing)
    cells |= {"term": term_text(problem, report), "goods": goods_text(cargo.quantities)}
    cells |= {"units": cargo.units, "kg": cargo.kg, "truck": report.trip.truck if report.trip else tr("By haulier")}
    if report.trip and handover:
        arrival = next(call.arrival for call in report.trip.calls if handover in call.handovers)
        cells |= {
            "arrival": time_cell(problem, arrival, [handover]),
            "start": time_cell(problem, handover.start, [handover]),
        }
        cells |= {"waits": round((handover.start - arrival) * 60), "spare": time_to_spare(handover)}
    port, trip = report.sailing.port if report.sailing else None, report.trip.index if report.trip else None
    return Row(cells, port, trip, order=cargo.order.id, load=cargo.load)
