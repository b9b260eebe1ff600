"""A truck's route sheet as a worksheet. Each stop takes a few rows, which keeps the page narrow enough to read."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import zip_longest

from mdvrp_desktop.domain.evaluation import RouteReport
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.reports import facts, summaries
from mdvrp_desktop.reports.excel.writer import SheetWriter
from mdvrp_desktop.reports.table import Column, Row, Value

Cells = dict[str, Value]

_TIMES = {"arrival": "Arrives", "departure": "Leaves", "closes": "Cut-off"}
_ROOM_TO_SIGN: list[Cells] = [{}, {}, {"signature": "." * 24}]


def write_route(writer: SheetWriter, problem: Problem, result: Result, route: RouteReport) -> None:
    for sentence in facts.broken_limits(result, route):
        writer.sentence(sentence, "warning")
    for fact in facts.truck_facts(problem, route):
        writer.fact(*fact)
    writer.sentence(facts.estimate_note(route.estimated_legs, len(route.visits) + 1), "subtitle")
    writer.gap()
    stops = summaries.stop_list(problem, result, route)
    shown = stops.without({"truck", "address", "note", "waiting", *_TIMES}).columns
    columns = [replace(column, title="Product") if column.key == "goods" else column for column in shown]
    if problem.has_times:
        columns += [Column("event", "Event"), Column("time", "Time", "moment")]
    columns.append(Column("signature", "Signature"))
    writer.headings(columns, repeat=True)
    loads = [{}, *(visit.shipment.quantities for visit in route.visits), {}]
    for row, load in zip(stops.rows, loads, strict=True):
        lines, note = _lines(row, load), row.cells.get("note")
        for line in lines:
            writer.cells(columns, line, "cell" if line is lines[-1] and not note else "open cell")
        if note:
            writer.remark(f"Note: {note}", columns)


def _lines(stop: Row, load: Mapping[str, float]) -> list[Row]:
    """The stop's place, products and times, each running down its own columns."""
    cells = stop.cells
    place: list[Cells] = [dict(cells), *([{"place": cells["address"]}] if cells.get("address") else [])]
    goods: list[Cells] = [{"goods": name, "units": units} for name, units in load.items()]
    times: list[Cells] = [
        {"event": label, "time": cells[key]} for key, label in _TIMES.items() if cells.get(key) is not None
    ]
    lines = zip_longest(place, goods, times, _ROOM_TO_SIGN if load else [], fillvalue=Cells())
    return [Row({key: value for part in line for key, value in part.items()}) for line in lines]
