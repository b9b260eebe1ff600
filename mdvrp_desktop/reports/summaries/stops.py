"""A trip stop by stop. A stop is a call, however many orders it hands over."""

from collections.abc import Iterator
from math import inf
from typing import NamedTuple

from mdvrp_desktop.domain.evaluation import Call, Handover, TripReport
from mdvrp_desktop.domain.named_places import named_term
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.language import tr
from mdvrp_desktop.reports.days import opening_hours
from mdvrp_desktop.reports.summaries.columns import (
    cargo_label,
    date_columns,
    goods_text,
    has_weight,
    load_column,
    name_cells,
    order_cells,
    order_column,
    sailing_cells,
    spare_column,
    time_cell,
    time_to_spare,
    trip_column,
    units_column,
)
from mdvrp_desktop.reports.table import Cells, Column, Row, Table, make_table
from mdvrp_desktop.reports.unit_names import unit_name


class Stop(NamedTuple):
    place: str
    cells: Cells
    """What holds for the stop as a whole."""
    orders: tuple[tuple[Handover, Cells], ...] = ()
    """Empty at a depot."""

    @property
    def itemised(self) -> bool:
        """Whether its orders need headings of their own. One without a number, at its customer's door, does not."""
        return len(self.orders) > 1 or any(each.cargo.order.numbered or each.sailing for each, _ in self.orders)


def stops_of(problem: Problem, result: Result, trip: TripReport) -> Iterator[Stop]:
    """Leaving the depot, the numbered stops, and the return if there is one."""
    depot = problem.place(trip.trip.depot)
    start: Cells = {"place": depot.label, "address": depot.address, "note": depot.note, "departure": trip.leaves}
    yield Stop(depot.id, start | {"running": 0.0, "left": sum(trip.quantities.values()), "kg_left": trip.kg})
    for number, call in enumerate(trip.calls, start=1):
        yield stop_at(problem, result, call, number)
    if end := trip.ends_at:
        leg = max(0.0, trip.km - trip.handovers[-1].running_km)
        cells: Cells = {"place": problem.label(end), "leg": leg, "running": trip.km, "arrival": trip.returns}
        yield Stop(end, cells | {"closes": _closes(problem, end)})


def stop_at(problem: Problem, result: Result, call: Call, number: int) -> Stop:
    place, last = problem.place(call.place), call.handovers[-1]
    cells: Cells = {
        "number": number,
        "place": place.label,
        "address": place.address,
        "open": opening_hours(place),
        "note": place.note,
        "units": sum(handover.cargo.units for handover in call.handovers),
        "leg": call.leg_km,
        "running": last.running_km,
        "left": last.units_left,
        "kg_left": last.kg_left,
        "arrival": time_cell(problem, call.arrival, call.handovers),
        "waiting": call.waiting or None,
        "departure": time_cell(problem, call.departure, call.handovers),
        "closes": _closes(problem, call.place),
    }
    stop = Stop(call.place, cells, tuple((each, _handover_cells(problem, result, each)) for each in call.handovers))
    if not stop.itemised:
        cells["place"] = cargo_label(problem, last.cargo)
    return stop


def _handover_cells(problem: Problem, result: Result, handover: Handover) -> Cells:
    cargo, order = handover.cargo, handover.cargo.order
    known = name_cells(problem, cargo) | order_cells(problem, order) | sailing_cells(problem, handover.sailing)
    term = named_term(problem, order, order.offer(result.plan.terms.get(order.id)), handover.sailing, None)
    return known | {
        "term": term or result.plan.terms.get(order.id),
        "goods": goods_text(cargo.quantities),
        "units": cargo.units,
        "spare": time_to_spare(handover),
    }


def _closes(problem: Problem, place: str) -> float | None:
    closes = problem.place(place).closes
    return closes if closes < inf else None


def stop_list(problem: Problem, result: Result, trip: TripReport | None = None) -> Table:
    """Of every trip, or the one given. Each order has a row, and those of one stop share its number and times."""
    reports = [trip] if trip else [each for truck in result.evaluation.trucks for each in truck.trips]
    rows = (row for each in reports for stop in stops_of(problem, result, each) for row in _rows(problem, each, stop))
    return make_table(tr("Stops"), stop_columns(problem, result), rows)


def stop_columns(problem: Problem, result: Result) -> list[Column]:
    places, orders = problem.places, problem.orders
    sailings = [each.sailing for each in result.evaluation.going("truck") if each.sailing]
    cut_offs, dues = any(each.cut_off < inf for each in sailings), any(order.due < inf for order in orders)
    columns = [
        Column("truck", tr("Truck")),
        trip_column(result),
        Column("number", tr("Stop"), "count"),
        Column("place", tr("Place")),
        Column("address", tr("Address")) if any(place.address for place in places) else None,
        order_column(problem),
        load_column(problem, result),
        Column("term", tr("Term")) if problem.has_terms else None,
        Column("sailing", tr("Sailing")) if sailings else None,
        Column("goods", tr("Goods")),
        units_column(problem),
        Column("leg", tr("Leg"), "km", "km", summed=True),
        Column("running", tr("Running"), "km", "km"),
        Column("left", tr("Left on board"), "quantity", unit_name(problem.settings)),
        Column("kg_left", tr("Left on board"), "quantity", "kg") if has_weight(problem) else None,
    ]
    if problem.has_times:
        _, not_before, due = date_columns()
        columns += [
            Column("arrival", tr("Arrives"), "moment"),
            Column("waiting", tr("Waits"), "duration"),
            Column("departure", tr("Leaves"), "moment"),
            Column("closes", tr("Cut-off"), "moment") if cut_offs or any(p.closes < inf for p in places) else None,
            not_before if any(order.not_before > 0 for order in orders) else None,
            due if dues else None,
            spare_column() if dues or cut_offs else None,
        ]
    columns += [
        Column("note", tr("Note")) if any(place.note for place in places) else None,
        Column("order_note", tr("Order's note")) if any(order.note for order in orders) else None,
    ]
    return list(filter(None, columns))


def _rows(problem: Problem, trip: TripReport, stop: Stop) -> Iterator[Row]:
    shared: Cells = {**stop.cells, "truck": trip.truck, "trip": trip.number}
    if not stop.orders:
        yield Row(shared, stop.place, trip.index, marked=True)
    for turn, (handover, cells) in enumerate(stop.orders):
        cargo = handover.cargo
        own: Cells = {
            "place": shared["place"] if cargo.order.numbered else _place_and_order(problem, handover),
            "closes": min(
                (float(at) for at in (shared["closes"], cells.get("cut_off")) if at is not None), default=None
            ),
            "leg": None if turn else handover.leg_km,
            "left": handover.units_left,
            "kg_left": handover.kg_left,
            "waiting": handover.waiting or None,
        }
        yield Row(shared | cells | own, stop.place, trip.index, order=cargo.order.id, load=cargo.load)


def _place_and_order(problem: Problem, handover: Handover) -> str:
    """An order without a number goes by its customer, who at a port is not the place."""
    name = cargo_label(problem, handover.cargo)
    return f"{problem.label(handover.place)}: {name}" if handover.sailing else name
