"""The sheet that a driver takes along."""

from mdvrp_desktop.domain.evaluation import RouteReport, Visit
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.domain.wording import moment
from mdvrp_desktop.reports import facts, summaries
from mdvrp_desktop.reports.sheets.content import (
    Block,
    Cell,
    Figures,
    Grid,
    GridColumn,
    GridRow,
    Line,
    Sentences,
    Sheet,
    WithMap,
    goods_cell,
    plain,
    signatures,
)
from mdvrp_desktop.reports.table import Kind, Row, cell_text, clock_time

_TIMES = {"arrival": "Arrive", "waiting": "Wait", "departure": "Leave", "closes": "Cut-off"}


def truck_sheet(problem: Problem, result: Result, route: RouteReport, show_costs: bool) -> Sheet:
    about = facts.truck_facts(problem, route, show_costs)
    depot_and_date, totals = about[:2], about[2:]
    stops = summaries.stop_list(problem, result, route).rows
    visits = [None, *route.visits, None]
    columns = [
        GridColumn("Stop", "tag"),
        GridColumn("Deliver to"),
        GridColumn("Goods"),
        GridColumn("Leg km\nRunning", "figure"),
        GridColumn("Left on\nboard", "figure"),
        *([GridColumn("Times", "tag")] if problem.has_times else []),
        GridColumn("Signature", "signature"),
    ]
    rows = [_stop_row(problem, stop, visit) for stop, visit in zip(stops, visits, strict=True)]
    figures: list[Block] = [
        Figures(depot_and_date, 2),
        Figures(totals, 2 if len(totals) <= 4 else 3),
        Sentences(plain(facts.estimate_note(route.estimated_legs, len(route.visits) + 1), "muted")),
    ]
    blocks: list[Block] = [
        WithMap(figures, route, share=0.44, height=160 if len(route.visits) < 20 else 215),
        Sentences([Line(text, "strong") for text in facts.broken_limits(result, route)], "Broken limits"),
        Grid("", columns, rows, padding=4),
        signatures("Driver", "Number plate", "Driver's signature"),
    ]
    return Sheet("Route sheet", route.truck, blocks)


def _stop_row(problem: Problem, stop: Row, visit: Visit | None) -> GridRow:
    def text(key: str, kind: Kind = "text") -> str:
        return cell_text(stop.cells.get(key), kind, problem.settings)

    place = [Line(text("place"), "strong"), Line(text("address")), Line(text("term"), "strong", lead="Term")]
    weight = text("kg_left", "quantity") if summaries.has_weight(problem) else ""
    goods = goods_cell(visit.shipment.quantities) if visit else plain("Return" if text("leg") else "Load", "muted")
    cells = [
        plain(text("number", "count"), "figure"),
        [line for line in place if line.text],
        goods,
        [Line(text("leg", "km")), Line(text("running", "km"), "muted")] if text("leg") else [],
        [Line(text("left", "quantity")), Line(weight and f"{weight} kg", "muted")],
        *([_times(problem, stop)] if problem.has_times else []),
        [],
    ]
    note = text("note") and f"Note: {text('note')}"
    return GridRow(cells, note, shaded=visit is None, name=f"{text('number', 'count')} {text('place')}".strip())


def _times(problem: Problem, stop: Row) -> Cell:
    lines = []
    for key, label in _TIMES.items():
        hours = stop.cells.get(key)
        if isinstance(hours, int | float):
            if key == "waiting":
                text = cell_text(hours, "duration", problem.settings)
            else:
                time = clock_time(hours, problem.settings)
                text = f"{time:%d %b %H:%M}" if time else moment(hours, problem.settings)
            lines.append(Line(text, "strong" if key == "closes" else "body", lead=label))
    return lines
