"""A truck's route sheet as a worksheet. Each stop takes a few rows, which keeps the page narrow enough to read."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import zip_longest

from mdvrp_desktop.domain.evaluation import TruckReport
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.language import for_tr, tr
from mdvrp_desktop.reports import facts
from mdvrp_desktop.reports.excel.writer import Look, SheetWriter
from mdvrp_desktop.reports.leg_notes import distance_note
from mdvrp_desktop.reports.summaries.stops import Stop, stop_columns, stops_of
from mdvrp_desktop.reports.table import Cells, Column, Row

_TIMES = {
    "arrival": for_tr("Arrives"),
    "departure": for_tr("Leaves"),
    "closes": for_tr("Cut-off"),
    "not_before": for_tr("Not before"),
    "due": for_tr("Due"),
    "cut_off": for_tr("Cut-off"),
}
_SHOWN = ("number", "place", "term", "goods", "units", "leg", "running", "left", "kg_left")
_ROOM_TO_SIGN: list[Cells] = [{}, {}, {"signature": "." * 24}]


def route_columns(problem: Problem, result: Result) -> list[Column]:
    shown = [column for column in stop_columns(problem, result) if column.key in _SHOWN]
    columns = [replace(column, title=tr("Product")) if column.key == "goods" else column for column in shown]
    if problem.has_times:
        columns += [Column("event", tr("Event")), Column("time", tr("Time"), "moment")]
    return [*columns, Column("signature", tr("Signature"))]


def write_route(
    writer: SheetWriter, problem: Problem, result: Result, truck: TruckReport, columns: list[Column]
) -> None:
    trip = truck.trips[0]
    for sentence in facts.broken_limits(result, truck):
        writer.sentence(sentence, "warning")
    for fact in facts.truck_facts(problem, trip):
        writer.fact(*fact)
    writer.sentence(distance_note(problem, [trip]), "subtitle")
    writer.gap()
    writer.headings(columns, repeat=True)
    for stop in stops_of(problem, result, trip):
        *lines, last = _stop_lines(problem, stop)
        for line in lines:
            if isinstance(line, str):
                writer.sentence(line, column=2)
            else:
                heading: Look = "total" if "number" in line.cells else "open bold"
                writer.cells(columns, line, heading if line.marked else "open cell")
        if isinstance(last, str):
            writer.remark(last, columns)
        else:
            writer.cells(columns, last, "bold" if last.marked else "cell")


def _stop_lines(problem: Problem, stop: Stop) -> Iterator[Row | str]:
    """Rows, and the notes that run across the columns."""
    if not stop.orders:
        yield from _lines(stop.cells, {})
    elif not stop.itemised:
        handover, cells = stop.orders[0]
        yield from _lines(stop.cells | cells, handover.cargo.quantities, signed=True)
    else:
        total: Cells = {"goods": facts.stop_total(problem, stop), "units": None}
        yield from _lines(stop.cells | total, {}, signed=True, bold=True)
        for handover, cells in stop.orders:
            named = cells | {"place": facts.order_heading(handover.cargo)}
            yield from _lines(named, handover.cargo.quantities, bold=True)


def _lines(cells: Cells, load: Mapping[str, float], signed: bool = False, bold: bool = False) -> Iterator[Row | str]:
    """The place, the products and the times, each running down its own columns."""
    place: list[Cells] = [cells]
    place += ({"place": text} for text in (cells.get("address"), *facts.sailing_lines(cells)) if text)
    goods: list[Cells] = [{"goods": name, "units": units} for name, units in load.items()]
    times: list[Cells] = [
        {"event": tr(label), "time": cells[key]} for key, label in _TIMES.items() if cells.get(key) is not None
    ]
    lines = zip_longest(place, goods, times, _ROOM_TO_SIGN if signed else [], fillvalue=Cells())
    for number, line in enumerate(lines):
        yield Row({key: value for part in line for key, value in part.items()}, marked=bold and not number)
    yield from (facts.note_text(cells[key]) for key in ("note", "order_note") if cells.get(key))
