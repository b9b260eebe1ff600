"""The list that a depot loads from."""

from collections.abc import Iterator, Mapping, Sequence

from mdvrp_desktop.domain.evaluation import DepotReport, TripReport
from mdvrp_desktop.domain.orders import Cargo
from mdvrp_desktop.domain.plan import Way
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.domain.wording import amount, moment
from mdvrp_desktop.language import for_tr, tr, trn
from mdvrp_desktop.reports import facts
from mdvrp_desktop.reports.facts import Fact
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
    signatures,
    times_cell,
)
from mdvrp_desktop.reports.summaries.columns import (
    ORDER_DATES,
    has_weight,
    order_cells,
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
    """One for each depot that loads any of these trips, or that a buyer or a haulier fetches from."""
    fetched = {way: result.evaluation.going(way) for way in _FETCHED}
    if any(order.ready > 0 for order in problem.orders):  # then trucks leave all through the week
        trips = sorted(trips, key=lambda trip: trip.begins)
    for depot in result.evaluation.depots:
        own = [trip for trip in trips if trip.trip.depot == depot.depot]
        leaving: dict[Way, list[Cargo]] = {"truck": [each.cargo for trip in own for each in trip.handovers]}
        leaving |= {way: [each.cargo for each in fetched[way] if each.depot == depot.depot] for way in fetched}
        if any(leaving.values()):
            yield _loading_list(problem, depot, own, leaving)


def _loading_list(problem: Problem, depot: DepotReport, trips: Sequence[TripReport], leaving: Leaving) -> Sheet:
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
    advice = tr("Load each truck from the top of its list down: the last stop's goods go in first.")
    blocks: list[Block] = [
        Figures(about, across=4),
        Sentences(plain(partial if trucks < depot.trucks else "", "strong")),
        _product_totals(problem, leaving),
        Sentences(plain(advice if trips else "", "muted")),
        *(_truck_load(problem, trip) for trip in trips),
        *(_fetched(problem, way, leaving[way]) for way in _FETCHED if leaving[way]),
        signatures(tr("Loaded by"), tr("Checked by")),
    ]
    return Sheet(tr("Loading list"), problem.label(depot.depot), blocks)


def _first_day(problem: Problem, trips: Sequence[TripReport], leaving: Leaving) -> Fact:
    ready = [max(0.0, cargo.order.ready) for way in _FETCHED for cargo in leaving[way]]
    times = [*(trip.begins for trip in trips), *filter(None, ready)] if trips else ready
    several = len({facts.day(problem, hours) for hours in times}) > 1
    return Fact(tr("From") if several else tr("Date"), facts.day(problem, min(times)))


def _product_totals(problem: Problem, leaving: Leaving) -> Grid:
    rows = []
    for product in problem.products:
        by_way = {str(way): sum(each.quantities.get(product.name, 0.0) for each in leaving[way]) for way in leaving}
        if units := sum(by_way.values()):
            rows.append(Row({"product": product.name, **by_way, "units": units, "kg": units * product.kg}))
    fetched = [way for way in _FETCHED if leaving[way]]
    ways: list[Way] = ["truck", *fetched] if fetched else []
    columns = [
        Column("product", tr("Product")),
        *(Column(way, tr(_WAYS[way]), "quantity", summed=True) for way in ways),
        units_column(problem),
        weight_column(problem),
    ]
    return grid_of(make_table(tr("Product totals"), columns, rows), problem.settings)


def _truck_load(problem: Problem, trip: TripReport) -> Grid:
    loads = [(stop, each.cargo) for stop, call in enumerate(trip.calls, start=1) for each in call.handovers]
    rows = [
        _load_row(problem, cargo, [plain(str(turn), "figure"), plain(str(stop))], _READY, [cargo.order.note])
        for turn, (stop, cargo) in enumerate(reversed(loads), start=1)
    ]
    sizes = (plain(size, "strong") for size in _sizes(problem, sum(trip.quantities.values()), trip.kg))
    rows.append(GridRow([[], [], plain(tr("Total"), "strong"), [], *sizes, []], shaded=True))
    columns = [GridColumn(tr("Load"), "tag"), GridColumn(tr("Stop"), "tag"), *_load_columns(problem)]
    title = trip.truck
    if problem.has_times:
        title = tr("{truck} · leaves {time}").format(truck=title, time=moment(trip.leaves, problem.settings))
    return Grid(title, [*columns, GridColumn(tr("Loaded"), "tick")], rows, padding=3)


def _fetched(problem: Problem, way: Way, loads: Sequence[Cargo]) -> Grid:
    rows = []
    for cargo in sorted(loads, key=lambda cargo: cargo.order.ready):
        notes = [cargo.order.note]
        if way == "collected" and cargo.order.customer in problem.index:  # no other sheet carries the buyer's note
            notes.append(problem.place(cargo.order.customer).note)
        rows.append(_load_row(problem, cargo, [], ORDER_DATES, notes))
    return Grid(tr(_FETCHED[way]), [*_load_columns(problem), GridColumn(tr("Signature"), "signature")], rows, padding=3)


def _load_columns(problem: Problem) -> list[GridColumn]:
    figures = filter(None, [units_column(problem), weight_column(problem)])
    who = GridColumn(tr("Order") if problem.has_order_numbers else tr("Customer"))
    return [who, GridColumn(tr("Goods")), *(GridColumn(column.heading, "figure") for column in figures)]


def _load_row(
    problem: Problem, cargo: Cargo, first: Sequence[Cell], dates: Mapping[str, str], notes: Sequence[str]
) -> GridRow:
    who = [Line(problem.load_label(cargo.load), "strong")]
    if cargo.order.numbered:
        who = [Line(facts.order_number(cargo), "strong"), Line(problem.label(cargo.order.customer))]
    who += times_cell(order_cells(problem, cargo.order), dates, problem.settings, weekday=True)
    cells = [*first, who, goods_cell(cargo.quantities), *map(plain, _sizes(problem, cargo.units, cargo.kg)), []]
    return GridRow(cells, "\n".join(map(facts.note_text, notes)).strip(), name=problem.load_label(cargo.load))


def _sizes(problem: Problem, units: float, kg: float) -> list[str]:
    return [amount(units), amount(kg)] if has_weight(problem) else [amount(units)]
