"""The lists that a depot loads from."""

from collections.abc import Iterator, Mapping, Sequence

from mdvrp_desktop.domain.evaluation import DepotReport, TripReport
from mdvrp_desktop.domain.orders import Cargo
from mdvrp_desktop.domain.plan import Way
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.domain.revisions import SheetKey
from mdvrp_desktop.domain.wording import amount, moment
from mdvrp_desktop.language import for_tr, tr, trc, trn
from mdvrp_desktop.reports import facts
from mdvrp_desktop.reports.days import day_name
from mdvrp_desktop.reports.facts import Fact
from mdvrp_desktop.reports.itinerary import span_text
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
    goods_cell,
    grid_of,
    plain,
    sailing_cell,
    signatures,
    times_cell,
)
from mdvrp_desktop.reports.summaries.by_day import loadings_by_day
from mdvrp_desktop.reports.summaries.columns import (
    ORDER_DATES,
    cargo_label,
    has_days,
    has_weight,
    order_cells,
    sailing_cells,
    units_column,
    weight_column,
)
from mdvrp_desktop.reports.table import Column, Row, make_table

Leaving = Mapping[Way, Sequence[Cargo]]

_FETCHED: dict[Way, str] = {"collected": for_tr("Collected by the buyer"), "carrier": for_tr("Fetched by the haulier")}
_WAYS: dict[Way, str] = {
    "truck": for_tr("On trucks"),
    "collected": for_tr("Collected"),
    "carrier": for_tr("By haulier"),
}
_READY = {"ready": ORDER_DATES["ready"]}


def loading_lists(problem: Problem, result: Result, trips: Sequence[TripReport]) -> Iterator[Sheet]:
    """One for each depot that loads any of these trips, or that a buyer or a haulier fetches from.

    In a week it has one for each day, and one for what is fetched, which has no timetable.
    """
    fetched = {way: result.evaluation.going(way) for way in _FETCHED}
    if any(order.ready > 0 for order in problem.orders):  # then trucks leave all through the week
        trips = sorted(trips, key=lambda trip: trip.begins)
    for depot in result.evaluation.depots:
        own = [trip for trip in trips if trip.trip.depot == depot.depot]
        leaving: dict[Way, list[Cargo]] = {"truck": [each.cargo for trip in own for each in trip.handovers]}
        leaving |= {way: [each.cargo for each in fetched[way] if each.depot == depot.depot] for way in fetched}
        if has_days(problem, result):
            yield from _daily_lists(problem, result, depot.depot, own, leaving)
        elif any(leaving.values()):
            yield _loading_list(problem, result, depot, own, leaving)


def _daily_lists(
    problem: Problem, result: Result, depot: str, trips: Sequence[TripReport], leaving: Leaving
) -> Iterator[Sheet]:
    name, planned = problem.label(depot), loadings_by_day(problem, result.evaluation.trips, depot)
    for day, own in loadings_by_day(problem, trips, depot).items():
        cargo = [each.cargo for trip in own for each in trip.handovers]
        about = [
            Fact(tr("Loadings"), amount(len(own))),
            Fact(tr("Time"), span_text(problem, own[0].begins, own[-1].timeline[0].end)),
            Fact(units_column(problem).heading, amount(sum(each.units for each in cargo))),
            Fact(tr("Date"), day_name(day, problem.settings)),
        ]
        partial = trn(
            "This list and its totals cover {some} of this day's {count} loading.",
            "This list and its totals cover {some} of this day's {count} loadings.",
            len(planned[day]),
        ).format(some=amount(len(own)), count=amount(len(planned[day])))
        blocks: list[Block] = [
            Figures(about, across=4),
            Sentences(plain(partial if own != planned[day] else "", "strong")),
        ]
        blocks += _goods(problem, result, own, {"truck": cargo, "collected": [], "carrier": []})
        title = f"{name} · {day_name(day, problem.settings, brief=True)}"
        yield Sheet(tr("Loading list"), title, blocks, SheetKey("loading", depot, day), own == planned[day])
    if any(leaving[way] for way in _FETCHED):
        note = tr("The plan gives these orders no time. Hand each over when it is called for, within its dates.")
        blocks = [Sentences(plain(note, "muted")), *_goods(problem, result, [], {**leaving, "truck": []})]
        title = tr("{depot} · to be fetched").format(depot=name)
        yield Sheet(tr("Loading list"), title, blocks, SheetKey("fetched", depot))


def _loading_list(
    problem: Problem, result: Result, depot: DepotReport, trips: Sequence[TripReport], leaving: Leaving
) -> Sheet:
    trucks, everything = len({trip.trip.truck for trip in trips}), [each for way in leaving.values() for each in way]
    about = [
        _first_day(problem, trips, leaving),
        Fact(tr("Trucks"), amount(trucks)),
        Fact(tr("Collections"), amount(sum(len(leaving[way]) for way in _FETCHED))),
        Fact(units_column(problem).heading, amount(sum(cargo.units for cargo in everything))),
    ]
    partial = trn(
        "This list and its totals cover {some} of this depot's {count} truck.",
        "This list and its totals cover {some} of this depot's {count} trucks.",
        depot.trucks,
    ).format(some=amount(trucks), count=amount(depot.trucks))
    blocks: list[Block] = [
        Figures(about, across=4),
        Sentences(plain(partial if trucks < depot.trucks else "", "strong")),
        *_goods(problem, result, trips, leaving),
    ]
    key = SheetKey("loading", depot.depot)
    return Sheet(tr("Loading list"), problem.label(depot.depot), blocks, key, trucks == depot.trucks)


def _goods(problem: Problem, result: Result, trips: Sequence[TripReport], leaving: Leaving) -> list[Block]:
    advice = tr("Load each truck from the top of its list down: the last stop's goods go in first.")
    return [
        _product_totals(problem, leaving, on_trucks=bool(trips) or not has_days(problem, result)),
        Sentences(plain(advice if trips else "", "muted")),
        *(_truck_load(problem, result, trip) for trip in trips),
        *(_fetched(problem, result, way, leaving[way]) for way in _FETCHED if leaving[way]),
        signatures(tr("Loaded by"), tr("Checked by")),
    ]


def _first_day(problem: Problem, trips: Sequence[TripReport], leaving: Leaving) -> Fact:
    ready = [max(0.0, cargo.order.ready) for way in _FETCHED for cargo in leaving[way]]
    times = [*(trip.begins for trip in trips), *filter(None, ready)] if trips else ready
    several = len({facts.day(problem, hours) for hours in times}) > 1
    return Fact(tr("From") if several else tr("Date"), facts.day(problem, min(times)))


def _product_totals(problem: Problem, leaving: Leaving, on_trucks: bool) -> Grid:
    rows = []
    for product in problem.products:
        by_way = {str(way): sum(each.quantities.get(product.name, 0.0) for each in leaving[way]) for way in leaving}
        if units := sum(by_way.values()):
            rows.append(Row({"product": product.name, **by_way, "units": units, "kg": units * product.kg}))
    fetched = [way for way in _FETCHED if leaving[way]]
    ways: list[Way] = ["truck", *fetched] if fetched and on_trucks else fetched if len(fetched) > 1 else []
    columns = [
        Column("product", tr("Product")),
        *(Column(way, tr(_WAYS[way]), "quantity", summed=True) for way in ways),
        units_column(problem),
        weight_column(problem),
    ]
    return grid_of(make_table(tr("Product totals"), columns, rows), problem.settings)


def _truck_load(problem: Problem, result: Result, trip: TripReport) -> Grid:
    loads = [(stop, each) for stop, call in enumerate(trip.calls, start=1) for each in call.handovers]
    rows = [
        _load_row(problem, result, each.cargo, [plain(str(turn), "figure"), plain(str(stop))], _READY, [])
        for turn, (stop, each) in enumerate(reversed(loads), start=1)
    ]
    sizes = (plain(size, "strong") for size in _sizes(problem, sum(trip.quantities.values()), trip.kg))
    rows.append(GridRow([[], [], plain(tr("Total"), "strong"), [], *sizes, []], shaded=True))
    columns = [GridColumn(trc("loading order", "Load"), "tag"), GridColumn(tr("Stop"), "tag"), *_load_columns(problem)]
    title, daily = trip.truck, has_days(problem, result)
    if sum(each.truck == trip.truck for each in result.evaluation.trips) > 1:
        title = tr("{truck}, trip {number}").format(truck=title, number=trip.number)
    if daily:
        title = f"{span_text(problem, trip.begins, trip.timeline[0].end)} · {title}"
    elif problem.has_times:
        title = tr("{truck} · leaves {time}").format(truck=title, time=moment(trip.leaves, problem.settings))
    return Grid(title, [*columns, GridColumn(tr("Loaded"), "tick")], rows, padding=3, like="trucks" if daily else "")


def _fetched(problem: Problem, result: Result, way: Way, loads: Sequence[Cargo]) -> Grid:
    rows = []
    for cargo in sorted(loads, key=lambda cargo: cargo.order.ready):
        notes = []
        if way == "collected" and cargo.order.customer in problem.index:  # no other sheet carries the buyer's note
            notes.append(problem.place(cargo.order.customer).note)
        rows.append(_load_row(problem, result, cargo, [], ORDER_DATES, notes))
    return Grid(tr(_FETCHED[way]), [*_load_columns(problem), GridColumn(tr("Signature"), "signature")], rows, padding=3)


def _load_columns(problem: Problem) -> list[GridColumn]:
    figures = filter(None, [units_column(problem), weight_column(problem)])
    who = GridColumn(tr("Order") if problem.has_order_numbers else tr("Customer"))
    return [who, GridColumn(tr("Goods")), *(GridColumn(column.heading, "figure") for column in figures)]


def _load_row(
    problem: Problem,
    result: Result,
    cargo: Cargo,
    first: Sequence[Cell],
    dates: Mapping[str, str],
    notes: Sequence[str],
) -> GridRow:
    who = [Line(cargo_label(problem, cargo), "strong")]
    if cargo.order.numbered:
        who = [Line(facts.order_number(cargo), "strong"), Line(problem.label(cargo.order.customer))]
    known = order_cells(problem, cargo.order) | sailing_cells(problem, result.evaluation.served[cargo.load].sailing)
    who += [*sailing_cell(known, buyer=False), *times_cell(known, dates, problem.settings, weekday=True)]
    cells = [*first, who, goods_cell(cargo.quantities), *map(plain, _sizes(problem, cargo.units, cargo.kg)), []]
    return GridRow(
        cells, "\n".join(map(facts.note_text, [cargo.order.note, *notes])).strip(), name=cargo_label(problem, cargo)
    )


def _sizes(problem: Problem, units: float, kg: float) -> list[str]:
    return [amount(units), amount(kg)] if has_weight(problem) else [amount(units)]
