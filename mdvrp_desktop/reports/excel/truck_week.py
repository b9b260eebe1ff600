"""A truck's week as a worksheet: day by day, with every loading, drive, stop, break and rest."""

from collections.abc import Iterator, Mapping
from itertools import zip_longest

from mdvrp_desktop.domain.evaluation import TruckReport
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.domain.wording import moment
from mdvrp_desktop.language import for_tr, tr
from mdvrp_desktop.reports import facts
from mdvrp_desktop.reports.days import opening_hours
from mdvrp_desktop.reports.excel.writer import Look, SheetWriter
from mdvrp_desktop.reports.itinerary import Entry, under_days
from mdvrp_desktop.reports.summaries.columns import has_weight, units_column
from mdvrp_desktop.reports.table import Cells, Column, Row
from mdvrp_desktop.reports.unit_names import unit_name

_LIMITS = {
    "closes": for_tr("Closes {time}"),
    "not_before": for_tr("Not before {time}"),
    "due": for_tr("Due {time}"),
    "cut_off": for_tr("Cut-off {time}"),
}
_WIDEST = 46


def write_week(writer: SheetWriter, problem: Problem, result: Result, truck: TruckReport) -> None:
    writer.widest = _WIDEST
    for sentence in facts.broken_limits(result, truck):
        writer.sentence(sentence, "warning")
    for fact in facts.week_facts(problem, truck):
        writer.fact(*fact)
    for note in facts.week_notes(problem, truck):
        writer.sentence(note, "subtitle")
    writer.gap()
    columns = _columns(problem)
    writer.headings(columns, repeat=True)
    for day, entry in under_days(problem, result, truck):
        writer.sentence(day, "section")
        lines = list(_lines(problem, entry))
        for number, line in enumerate(lines, start=1):
            closed: Look = "bold" if line.marked else "cell"
            unclosed: Look = "open bold" if line.marked else "open cell"
            look = "total" if entry.activity == "load" and number == 1 else closed if number == len(lines) else unclosed
            writer.cells(columns, line, look)


def _columns(problem: Problem) -> list[Column]:
    times = [Column("start", tr("From"), "moment"), Column("end", tr("Until"), "moment")]
    return [
        *(times if problem.has_times else []),
        Column("number", tr("Stop")),
        Column("place", tr("What and where")),
        Column("goods", tr("Product")),
        units_column(problem),
        Column("km", tr("Distance"), "km", "km"),
        Column("left", tr("On board"), "quantity", unit_name(problem.settings)),
        *([Column("kg_left", tr("On board"), "quantity", "kg")] if has_weight(problem) else []),
        Column("signature", tr("Signature")),
    ]


def _lines(problem: Problem, entry: Entry) -> Iterator[Row]:
    first: Cells = {"start": entry.start, "end": entry.end if entry.end > entry.start else None, "place": entry.text}
    trip, stop = entry.trip, entry.stop
    if entry.activity == "load":
        depot = problem.place(trip.trip.depot)
        first |= {"left": sum(trip.quantities.values()), "kg_left": trip.kg}
        known: Cells = {"address": depot.address, "open": opening_hours(depot), "note": depot.note}
        yield Row(first, marked=True)
        yield from _block({"place": facts.orders_on(problem, trip)}, _details(problem, known), trip.quantities, False)
    elif stop is None:
        yield Row(first | {"km": entry.km}, marked=entry.activity != "drive")
    else:
        first |= {"number": entry.number, "left": stop.cells["left"], "kg_left": stop.cells["kg_left"]}
        first["signature"] = "." * 24
        if not stop.itemised:
            handover, cells = stop.orders[0]
            yield from _block(first, _details(problem, stop.cells | cells), handover.cargo.quantities)
            return
        yield from _block(first | {"goods": facts.stop_total(problem, stop)}, _details(problem, stop.cells), {})
        for handover, cells in stop.orders:
            heading: Cells = {"place": facts.order_heading(handover.cargo)}
            yield from _block(heading, _details(problem, cells), handover.cargo.quantities)


def _details(problem: Problem, known: Cells) -> list[str]:
    limits = ((text, known.get(key)) for key, text in _LIMITS.items())
    return [
        str(known.get("address") or ""),
        tr("Open {hours}").format(hours=known["open"]) if known.get("open") else "",
        tr("Term {term}").format(term=known["term"]) if known.get("term") else "",
        *facts.sailing_lines(known),
        *(tr(text).format(time=moment(float(at), problem.settings)) for text, at in limits if at is not None),
        *(facts.note_text(known.get(key)) for key in ("note", "order_note")),
    ]


def _block(first: Cells, details: list[str], goods: Mapping[str, float], bold: bool = True) -> Iterator[Row]:
    """The details and the products, each running down its own columns."""
    places: list[Cells] = [first]
    places += ({"place": text} for text in details if text)
    products: list[Cells] = [{"goods": name, "units": units} for name, units in goods.items()]
    for number, (place, product) in enumerate(zip_longest(places, products, fillvalue=Cells())):
        yield Row(place | product, marked=bold and not number)
