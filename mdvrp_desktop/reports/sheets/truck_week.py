"""The sheet that a driver takes along for a week: day by day, with every loading, drive, stop, break and rest."""

from dataclasses import replace

from mdvrp_desktop.domain.evaluation import Handover, TruckReport
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.domain.revisions import SheetKey
from mdvrp_desktop.domain.wording import amount
from mdvrp_desktop.language import for_tr, tr
from mdvrp_desktop.reports import facts
from mdvrp_desktop.reports.days import opening_hours
from mdvrp_desktop.reports.itinerary import Entry, span_text, under_days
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
    open_cell,
    plain,
    sailing_cell,
    signatures,
    term_cell,
    times_cell,
)
from mdvrp_desktop.reports.summaries.columns import has_weight
from mdvrp_desktop.reports.summaries.stops import Stop
from mdvrp_desktop.reports.table import Cells, Value, cell_text

_LIMITS = {
    "closes": for_tr("Closes"),
    "not_before": for_tr("Not before"),
    "due": for_tr("Due"),
    "cut_off": for_tr("Cut-off"),
}


def week_sheet(problem: Problem, result: Result, truck: TruckReport, show_costs: bool) -> Sheet:
    about = facts.week_facts(problem, truck, show_costs)
    columns = [
        *([GridColumn(facts.time_title(problem), "tag")] if problem.has_times else []),
        GridColumn(tr("Stop"), "tag"),
        GridColumn(tr("Place")),
        GridColumn(tr("Goods")),
        GridColumn(tr("On board\nafter"), "figure"),
        GridColumn(tr("Signature"), "signature"),
    ]
    rows = [replace(_row(problem, entry), heading=day) for day, entry in under_days(problem, result, truck)]
    figures: list[Block] = [
        Figures(about[:2], 2),
        Figures(about[2:], 3),
        Sentences([Line(text, "muted") for text in facts.week_notes(problem, truck)]),
    ]
    stops = sum(len(trip.calls) for trip in truck.trips)
    blocks: list[Block] = [
        WithMap(figures, truck, share=0.44, height=160 if stops < 10 else 215),
        Sentences([Line(text, "strong") for text in facts.broken_limits(result, truck)], tr("Broken limits")),
        Grid("", columns, rows, padding=4),
        signatures(tr("Driver"), tr("Number plate"), tr("Driver's signature")),
    ]
    return Sheet(tr("Route sheet"), truck.name, blocks, SheetKey("truck", truck.name))


def _row(problem: Problem, entry: Entry) -> GridRow:
    if entry.stop:
        return _stop_row(problem, entry, entry.stop)
    if entry.activity == "load":
        return _loading_row(problem, entry)
    text = entry.text if entry.km is None else f"{entry.text}, {amount(entry.km, 0)} km"
    driving = entry.activity == "drive"
    cells = [*_time(problem, entry, bold=not driving), [], [], [], [], []]
    return GridRow(cells, across=Line(text, "body" if driving else "strong"))


def _loading_row(problem: Problem, entry: Entry) -> GridRow:
    trip, depot = entry.trip, problem.place(entry.trip.trip.depot)
    place = [Line(entry.text, "strong"), Line(depot.address), *open_cell(opening_hours(depot))]
    load = _on_board(problem, sum(trip.quantities.values()), trip.kg)
    cells = [*_time(problem, entry), [], place, goods_cell(trip.quantities), load, []]
    return GridRow(cells, f"{facts.orders_on(problem, trip)}\n{facts.note_text(depot.note)}".strip(), shaded=True)


def _stop_row(problem: Problem, entry: Entry, stop: Stop) -> GridRow:
    known = stop.cells if stop.itemised else stop.cells | stop.orders[0][1]
    place = [Line(entry.text, "strong"), Line(str(known["address"])), *open_cell(known["open"])]
    goods = plain(facts.stop_total(problem, stop), "muted")
    cells = [
        *_time(problem, entry),
        plain(entry.number, "figure"),
        [*place, *_limits(problem, known)],
        goods if stop.itemised else goods_cell(stop.orders[0][0].cargo.quantities),
        _on_board(problem, known["left"], known["kg_left"]),
        [],
    ]
    return GridRow(
        cells,
        "\n".join(facts.note_text(known.get(key)) for key in ("note", "order_note")).strip(),
        name=f"{entry.number} {entry.text}",
        items=[_order_row(problem, *each) for each in stop.orders] if stop.itemised else (),
    )


def _order_row(problem: Problem, handover: Handover, known: Cells) -> GridRow:
    name = [Line(facts.order_heading(handover.cargo), "strong"), *_limits(problem, known)]
    cells: list[Cell] = [*([[]] if problem.has_times else []), [], name, goods_cell(handover.cargo.quantities), [], []]
    return GridRow(cells, facts.note_text(known["order_note"]))


def _limits(problem: Problem, known: Cells) -> Cell:
    return [*term_cell(known), *sailing_cell(known), *times_cell(known, _LIMITS, problem.settings, weekday=True)]


def _time(problem: Problem, entry: Entry, bold: bool = True) -> list[Cell]:
    return (
        [plain(span_text(problem, entry.start, entry.end), "strong" if bold else "body")] if problem.has_times else []
    )


def _on_board(problem: Problem, units: Value, kg: Value) -> Cell:
    weight = f"{cell_text(kg, 'quantity', problem.settings)} kg" if has_weight(problem) else ""
    return [Line(cell_text(units, "quantity", problem.settings)), Line(weight, "muted")]
