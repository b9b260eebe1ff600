"""Each truck's and each depot's use by calendar day, and the loadings in order of time."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate, groupby

from mdvrp_desktop.domain.days import day_of
from mdvrp_desktop.domain.evaluation import TripReport, TruckReport
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.language import tr
from mdvrp_desktop.reports.days import by_day
from mdvrp_desktop.reports.legs import progress
from mdvrp_desktop.reports.summaries.columns import (
    filled,
    goods_text,
    km_column,
    load_column,
    name_cells,
    order_column,
    trip_column,
    units_column,
    weight_column,
)
from mdvrp_desktop.reports.table import Cells, Column, Row, Table, make_table
from mdvrp_desktop.reports.unit_names import unit_name

_SPENT_ON = {"drive": "driving", "load": "handling", "service": "handling", "break": "idle", "wait": "idle"}


def trucks_by_day(problem: Problem, result: Result) -> Table:
    """A row for each day on which a truck works. A drive through midnight is shared between its days."""
    columns = [
        Column("truck", tr("Truck")),
        Column("day", tr("Day"), "day"),
        Column("begins", tr("From"), "moment"),
        Column("ends", tr("Until"), "moment"),
        Column("loadings", tr("Loadings"), "count", summed=True),
        Column("stops", tr("Stops"), "count", summed=True),
        Column("units", tr("Delivered"), "quantity", unit_name(problem.settings), summed=True),
        km_column(),
        Column("driving", tr("Driving"), "duration", summed=True),
        Column("handling", tr("Loading and unloading"), "duration", summed=True),
        Column("idle", tr("Breaks and waiting"), "duration", summed=True),
    ]
    rows = (row for truck in result.evaluation.trucks for row in _truck_days(problem, truck))
    return make_table(tr("Trucks by day"), columns, rows)


def _truck_days(problem: Problem, truck: TruckReport) -> list[Row]:
    """A row is linked to the first trip of its day."""
    sums: dict[int, dict[str, float]] = defaultdict(lambda: dict.fromkeys(("loadings", "stops", "units", "km"), 0.0))
    trips: dict[int, int] = {}
    for trip in truck.trips:
        for each in progress(trip):
            step = each.step
            for day, start, end in by_day(step.start, step.end, problem.settings) if step.activity != "rest" else ():
                cells, spent = sums[day], _SPENT_ON[step.activity]
                cells[spent] = cells.get(spent, 0.0) + end - start
                cells["km"] += each.km * ((end - start) / (step.end - step.start) if step.end > step.start else 1)
                if spent != "idle":
                    cells.setdefault("begins", start)
                    cells["ends"] = end
                trips.setdefault(day, trip.index)
        sums[day_of(trip.begins, problem.settings)]["loadings"] += 1
        for call in trip.calls:
            sums[day_of(call.handovers[0].start, problem.settings)]["stops"] += 1
        for handover in trip.handovers:
            sums[day_of(handover.start, problem.settings)]["units"] += handover.cargo.units
    return [Row({"truck": truck.name, "day": day, **sums[day]}, trip=trips.get(day)) for day in sorted(sums)]


def depots_by_day(problem: Problem, result: Result) -> Table:
    """What buyers and hauliers fetch has no timetable, and so a row of its own."""
    columns = [
        Column("depot", tr("Depot")),
        Column("day", tr("Day"), "day"),
        Column("loadings", tr("Loadings"), "count", summed=True),
        units_column(problem),
        weight_column(problem),
        Column("begins", tr("From"), "moment"),
        Column("ends", tr("Until"), "moment"),
    ]
    if any(depot.loading_hours for depot in problem.depots):
        columns.append(Column("at_once", tr("Most trucks at once"), "count"))
    rows = (row for depot in problem.depots for row in _depot_days(problem, result, depot.id))
    return make_table(tr("Depots by day"), columns, rows)


def _depot_days(problem: Problem, result: Result, depot: str) -> Iterator[Row]:
    for day, trips in loadings_by_day(problem, result.evaluation.trips, depot).items():
        cells: Cells = {
            "depot": problem.label(depot),
            "day": day,
            "loadings": len(trips),
            "units": sum(sum(trip.quantities.values()) for trip in trips),
            "kg": sum(trip.kg for trip in trips),
            "begins": trips[0].begins,
            "ends": trips[-1].timeline[0].end,
            "at_once": _most_at_once(trips),
        }
        yield Row(cells, depot)
    if fetched := [each.cargo for each in result.evaluation.served.values() if each.depot == depot and not each.trip]:
        sizes: Cells = {"units": sum(cargo.units for cargo in fetched), "kg": sum(cargo.kg for cargo in fetched)}
        yield Row({"depot": problem.label(depot), "day": tr("To be fetched"), **sizes}, depot)


def loadings_by_day(problem: Problem, trips: Sequence[TripReport], depot: str) -> dict[int, list[TripReport]]:
    """The depot's trips in order of time, by the day on which their loading starts."""
    own = sorted((trip for trip in trips if trip.trip.depot == depot), key=lambda trip: trip.begins)
    return {day: list(group) for day, group in groupby(own, lambda trip: day_of(trip.begins, problem.settings))}


def _most_at_once(trips: Sequence[TripReport]) -> int:
    loadings = [trip.timeline[0] for trip in trips]
    changes = [(round(60 * time), change) for each in loadings for time, change in ((each.start, 1), (each.end, -1))]
    return max(1, *accumulate(change for _, change in sorted(changes)))


def loading_list(problem: Problem, result: Result) -> Table:
    """Depot by depot in order of time. On each truck the last stop's goods go in first."""
    rows = [
        row
        for depot in problem.depots
        for day, trips in loadings_by_day(problem, result.evaluation.trips, depot.id).items()
        for trip in trips
        for row in _loading_rows(problem, day, trip)
    ]
    columns = [
        Column("depot", tr("Depot")),
        Column("day", tr("Day"), "day"),
        Column("begins", tr("Loads"), "moment"),
        Column("truck", tr("Truck")),
        trip_column(result),
        Column("turn", tr("Goes in"), "count"),
        Column("stop", tr("Stop"), "count"),
        order_column(problem),
        load_column(problem, result),
        Column("customer", tr("Customer")),
        *filled([Column("sailing", tr("Sailing"))], rows),
        Column("goods", tr("Goods")),
        units_column(problem),
        weight_column(problem),
        *filled([Column("order_note", tr("Note"))], rows),
    ]
    return make_table(tr("Loading list"), columns, rows)


def _loading_rows(problem: Problem, day: int, trip: TripReport) -> Iterator[Row]:
    shared: Cells = {"depot": problem.label(trip.trip.depot), "day": day, "begins": trip.begins}
    shared |= {"truck": trip.truck, "trip": trip.number}
    handovers = [(stop, each) for stop, call in enumerate(trip.calls, start=1) for each in call.handovers]
    for turn, (stop, handover) in enumerate(reversed(handovers), start=1):
        cargo = handover.cargo
        cells = shared | name_cells(problem, cargo)
        cells |= {"turn": turn, "stop": stop, "order_note": cargo.order.note}
        cells |= {"sailing": handover.sailing.id if handover.sailing else None}
        cells |= {"goods": goods_text(cargo.quantities), "units": cargo.units, "kg": cargo.kg}
        yield Row(cells, handover.place, trip.index, order=cargo.order.id, load=cargo.load)
