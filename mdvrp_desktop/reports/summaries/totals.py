"""A plan added up: by part of the cost, by depot and by truck."""

from math import fsum, inf

from mdvrp_desktop.domain.evaluation import TripReport, TruckReport
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.language import tr
from mdvrp_desktop.reports.summaries.columns import (
    cost_cells,
    cost_parts,
    has_further_trips,
    has_holding,
    has_space,
    km_column,
    money_column,
    trip_column,
    units_column,
    weight_column,
)
from mdvrp_desktop.reports.table import Cells, Column, Row, Table, make_table


def cost_split(problem: Problem, result: Result) -> Table:
    """Hours and hauliers have their own rows of transport. Shares are left out where a part is negative."""
    evaluation, cost = result.evaluation, result.evaluation.cost
    parts = [(column.title, float(getattr(cost, column.key))) for column in cost_parts(problem)[:-1]]
    driven, hauled = fsum(trip.cost.transport for trip in evaluation.trips), evaluation.going("carrier")
    hourly = fsum(each.hours * problem.vehicle_by_id[each.truck.vehicle].cost_per_hour for each in evaluation.trucks)
    if hourly:
        parts[:1] = [(tr("Transport: distance"), max(0.0, driven - hourly)), (tr("Transport: hours"), hourly)]
    elif hauled:
        parts[:1] = [(tr("Transport: own trucks"), driven)]
    if hauled:
        parts.insert(2 if hourly else 1, (tr("Transport: hauliers"), fsum(each.cost.transport for each in hauled)))
    shared = cost.total > 0 and all(value >= 0 for _, value in parts)
    columns = [
        Column("part", tr("Part")),
        money_column(problem, "cost", tr("Cost")),
        Column("share", tr("Share"), "share", summed=True) if shared else None,
    ]
    rows = (Row({"part": name, "cost": part, "share": part / cost.total if shared else None}) for name, part in parts)
    return make_table(tr("Cost"), columns, rows)


def depot_summary(problem: Problem, result: Result) -> Table:
    """Trucks are not added up where one loads at several depots."""
    rows, evaluation = [], result.evaluation
    for report in evaluation.depots:
        cells: Cells = {"depot": problem.label(report.depot), "trucks": report.trucks, "km": report.km}
        cells["trips"] = sum(trip.trip.depot == report.depot for trip in evaluation.trips)
        rows.append(Row(cells | {"units": sum(report.quantities.values())} | cost_cells(report.cost), report.depot))
    once = sum(report.trucks for report in evaluation.depots) == len(evaluation.trucks)
    columns = [
        Column("depot", tr("Depot")),
        Column("trucks", tr("Trucks"), "count", summed=once),
        _trips_column(result),
    ]
    return make_table(tr("Depots"), [*columns, km_column(), units_column(problem), *cost_parts(problem)], rows)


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
    """A row for each trip, truck by truck. Its paid time runs on to the truck's next loading."""
    trips = [trip for truck in result.evaluation.trucks for trip in truck.trips]
    round_trips = all(trip.ends_at == trip.trip.depot for trip in trips)
    loading = any(depot.loading_hours for depot in problem.depots)
    paid = has_further_trips(result) and any(problem.vehicle_by_id[trip.trip.vehicle].cost_per_hour for trip in trips)
    columns = [
        Column("truck", tr("Truck")),
        trip_column(result),
        Column("depot", tr("Depot")),
        None if round_trips else Column("ends_at", tr("Ends at")),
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
            Column("begins", tr("Loads"), "moment") if loading else Column("leaves", tr("Leaves"), "moment"),
            Column("returns", tr("Returns") if round_trips else tr("Ends"), "moment"),
            Column("hours", tr("Time out"), "duration", summed=True),
            Column("paid", tr("Paid time"), "duration", summed=True) if paid else None,
        ]
    rows = (_vehicle_row(problem, trip) for trip in trips)
    return make_table(tr("Trucks"), [*columns, *cost_parts(problem)], rows)


def _vehicle_row(problem: Problem, report: TripReport) -> Row:
    vehicle = problem.vehicle_by_id[report.trip.vehicle]
    cells: Cells = {
        "truck": report.truck,
        "trip": report.number,
        "depot": problem.label(report.trip.depot),
        "ends_at": problem.label(report.path[-1]),
        "stops": len(report.calls),
        "orders": len({handover.cargo.order.id for handover in report.handovers}),
        "units": sum(report.quantities.values()),
        "space": report.space,
        "capacity": vehicle.capacity,
        "kg": report.kg,
        "fill": report.fill,
        "km": report.km,
        "leaves": report.leaves,
        "begins": report.begins,
        "returns": report.returns,
        "hours": report.hours,
        "paid": report.timeline[-1].end - report.begins if vehicle.cost_per_hour else None,
    }
    return Row(cells | cost_cells(report.cost), trip=report.index)


def truck_summary(problem: Problem, result: Result) -> Table:
    """A row for each truck, with all its trips. Its depot is its home, and its fill the mean of its trips'."""
    trips = vehicle_summary(problem, result).only({"truck", "depot", "stops", "orders", "units", "fill", "km", "total"})
    columns = [*trips.columns[:2], _trips_column(result), *trips.columns[2:]]
    return make_table(trips.title, columns, (_truck_row(problem, truck) for truck in result.evaluation.trucks))


def _truck_row(problem: Problem, truck: TruckReport) -> Row:
    trips = truck.trips
    cells: Cells = {
        "truck": truck.name,
        "depot": problem.label(trips[0].trip.depot),
        "trips": len(trips),
        "stops": sum(len(trip.calls) for trip in trips),
        "orders": len({handover.cargo.order.id for trip in trips for handover in trip.handovers}),
        "units": sum(sum(trip.quantities.values()) for trip in trips),
        "fill": fsum(trip.fill for trip in trips) / len(trips),
        "km": truck.km,
        "total": truck.cost.total,
    }
    return Row(cells, trip=trips[0].index)


def _trips_column(result: Result) -> Column | None:
    return Column("trips", tr("Trips"), "count", summed=True) if has_further_trips(result) else None
