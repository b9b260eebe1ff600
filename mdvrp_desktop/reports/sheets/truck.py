"""The sheet that a driver takes along on one trip, where the plan has no week."""

from mdvrp_desktop.domain.evaluation import Handover, TruckReport
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.domain.revisions import SheetKey
from mdvrp_desktop.language import for_tr, tr, trc
from mdvrp_desktop.reports import facts, summaries
from mdvrp_desktop.reports.leg_notes import distance_note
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
    sailing_cell,
    signatures,
    term_cell,
    times_cell,
)
from mdvrp_desktop.reports.summaries.stops import Stop, stops_of
from mdvrp_desktop.reports.table import Cells, Kind, cell_text

_TIMES = {
    "arrival": for_tr("Arrive"),
    "waiting": for_tr("Wait"),
    "departure": for_tr("Leave"),
    "closes": for_tr("Cut-off"),
    "not_before": for_tr("Not before"),
    "due": for_tr("Due"),
    "cut_off": for_tr("Cut-off"),
}


def truck_sheet(problem: Problem, result: Result, truck: TruckReport, show_costs: bool) -> Sheet:
    trip = truck.trips[0]
    about = facts.truck_facts(problem, trip, show_costs)
    depot_and_date, totals = about[:2], about[2:]
    columns = [
        GridColumn(tr("Stop"), "tag"),
        GridColumn(tr("Deliver to")),
        GridColumn(tr("Goods")),
        GridColumn(tr("Leg km\nRunning"), "figure"),
        GridColumn(tr("Left on\nboard"), "figure"),
        *([GridColumn(tr("Times"), "tag")] if problem.has_times else []),
        GridColumn(tr("Signature"), "signature"),
    ]
    weighed = summaries.has_weight(problem)
    rows = [_stop_row(problem, stop, weighed) for stop in stops_of(problem, result, trip)]
    figures: list[Block] = [
        Figures(depot_and_date, 2),
        Figures(totals, 2 if len(totals) <= 4 else 3),
        Sentences(plain(distance_note(problem, [trip]), "muted")),
    ]
    blocks: list[Block] = [
        WithMap(figures, truck, share=0.44, height=160 if len(trip.calls) < 20 else 215),
        Sentences([Line(text, "strong") for text in facts.broken_limits(result, truck)], tr("Broken limits")),
        Grid("", columns, rows, padding=4),
        signatures(tr("Driver"), tr("Number plate"), tr("Driver's signature")),
    ]
    return Sheet(tr("Route sheet"), trip.truck, blocks, SheetKey("truck", truck.name))


def _stop_row(problem: Problem, stop: Stop, weighed: bool) -> GridRow:
    known = stop.cells if stop.itemised or not stop.orders else stop.cells | stop.orders[0][1]

    def text(key: str, kind: Kind = "text") -> str:
        return cell_text(known.get(key), kind, problem.settings)

    weight = text("kg_left", "quantity") if weighed else ""
    cells = [
        plain(text("number", "count"), "figure"),
        [Line(text("place"), "strong"), Line(text("address")), *term_cell(known)],
        _goods(problem, stop),
        [Line(text("leg", "km")), Line(text("running", "km"), "muted")] if text("leg") else [],
        [Line(text("left", "quantity")), Line(weight and f"{weight} kg", "muted")],
        *_times(problem, known),
        [],
    ]
    return GridRow(
        cells,
        "\n".join(facts.note_text(known.get(key)) for key in ("note", "order_note")).strip(),
        shaded=not stop.orders,
        name=f"{text('number', 'count')} {text('place')}".strip(),
        items=[_order_row(problem, *each) for each in stop.orders] if stop.itemised else (),
    )


def _goods(problem: Problem, stop: Stop) -> Cell:
    if not stop.orders:
        return plain(tr("Return") if "leg" in stop.cells else trc("event", "Load"), "muted")
    if stop.itemised:
        return plain(facts.stop_total(problem, stop), "muted")
    return goods_cell(stop.orders[0][0].cargo.quantities)


def _order_row(problem: Problem, handover: Handover, known: Cells) -> GridRow:
    name = [Line(facts.order_heading(handover.cargo), "strong"), *term_cell(known), *sailing_cell(known)]
    cells = [[], name, goods_cell(handover.cargo.quantities), [], [], *_times(problem, known), []]
    return GridRow(cells, facts.note_text(known["order_note"]))


def _times(problem: Problem, known: Cells) -> list[Cell]:
    return [times_cell(known, _TIMES, problem.settings)] if problem.has_times else []
