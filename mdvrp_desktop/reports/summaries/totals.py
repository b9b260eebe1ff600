"""A plan added up: by part of the cost, by depot and by truck."""

from math import fsum, inf

from mdvrp_desktop.domain.evaluation import TripReport
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.language import tr
from mdvrp_desktop.reports.summaries.columns import (
    cost_cells,
    cost_parts,
    has_holding,
    has_space,
    km_column,
    money_column,
    units_column,
    weight_column,
)
from mdvrp_desktop.reports.table import Cells, Column, Row, Table, make_table


def cost_split(problem: Problem, result: Result) -> Table:
    """Transport takes two rows where hauliers have a part in it. Shares are left out where a part is negative."""
    evaluation, cost = result.evaluation, result.evaluation.cost
    parts = [(column.title, float(getattr(cost, column.key))) for column in cost_parts(problem)[:-1]]
    if hauled := evaluation.going("carrier"):
        parts[:1] = [
            (tr("Transport: own trucks"), fsum(trip.cost.transport for trip in evaluation.trips)),
            (tr("Transport: hauliers"), fsum(report.cost.transport for report in hauled)),
        ]
    shared = cost.total > 0 and all(value >= 0 for _, value in parts)
    columns = [
        Column("part", tr("Part")),
        money_column(problem, "cost", tr("Cost")),
        Column("share", tr("Share"), "share", summed=True) if shared else None,
    ]
    rows = (Row({"part": name, "cost": part, "share": part / cost.total if shared else None}) for name, part in parts)
    return make_table(tr("Cost"), columns, rows)


def depot_summary(problem: Problem, result: Result) -> Table:
    rows = []
    for report in result.evaluation.depots:
        cells: Cells = {"depot": problem.label(report.depot), "trucks": report.trucks, "km": report.km}
        rows.append(Row(cells | {"units": sum(report.quantities.values())} | cost_cells(report.cost), report.depot))
    columns = [Column("depot", tr("Depot")), Column("trucks", tr("Trucks"), "count", summed=True), km_column()]
    return make_table(tr("Depots"), [*columns, units_column(problem), *cost_parts(problem)], rows)


def depot_products(problem: Problem, result: Result) -> Table:
    """A row for each product that a depot ships or has a stated capacity for."""
    rows = []
    for report in result.evaluation.depots:
        for product in problem.product_by_name:
            units, held = report.quantities.get(product, 0.0), problem.stock_of(report.depot, product)
            if units or 0 < held < inf:
                cells: Cells = {
                    "depot": problem.label(report.depot),
                    "product": product,
                    "units": units,
                    "capacity": held,
                    "used": units / held if 0 < held < inf else None,
                    "holding": problem.holding_cost(report.depot, {product: units}),
                }
                rows.append(Row(cells, report.depot))
    columns = [Column("depot", tr("Depot")), Column("product", tr("Product")), units_column(problem)]
    if problem.stock is not None:
        columns += [Column("capacity", tr("Capacity"), "quantity"), Column("used", tr("Used"), "share")]
    if has_holding(problem):
        columns.append(money_column(problem, "holding", tr("Holding")))
    return make_table(tr("Products by depot"), columns, rows)


def vehicle_summary(problem: Problem, result: Result) -> Table:
    """A row for each trip."""
    columns = [
        Column("truck", tr("Truck")),
        Column("depot", tr("Depot")),
        Column("stops", tr("Stops"), "count", summed=True),
        Column("orders", tr("Orders"), "count", summed=not result.plan.cuts) if problem.has_order_numbers else None,
        units_column(problem),
        Column("space", tr("Space"), "quantity", summed=True) if has_space(problem) else None,
        Column("capacity", tr("Capacity"), "quantity"),
        weight_column(problem),
        Column("fill", tr("Fill"), "share"),
        km_column(),
    ]
    if problem.has_times:
        columns += [
            Column("leaves", tr("Leaves"), "moment"),
            Column("returns", tr("Returns"), "moment"),
            Column("hours", tr("Time out"), "duration", summed=True),
        ]
    rows = (_vehicle_row(problem, report) for report in result.evaluation.trips)
    return make_table(tr("Trucks"), [*columns, *cost_parts(problem)], rows)


def _vehicle_row(problem: Problem, report: TripReport) -> Row:
    cells: Cells = {
        "truck": report.truck,
        "depot": problem.label(report.trip.depot),
        "stops": len(report.calls),
        "orders": len({handover.cargo.order.id for handover in report.handovers}),
        "units": sum(report.quantities.values()),
        "space": report.space,
        "capacity": problem.vehicle_by_id[report.trip.vehicle].capacity,
        "kg": report.kg,
        "fill": report.fill,
        "km": report.km,
        "leaves": report.leaves,
        "returns": report.returns if report.ends_at else None,
        "hours": report.hours,
    }
    return Row(cells | cost_cells(report.cost), trip=report.index)
