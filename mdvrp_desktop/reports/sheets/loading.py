"""The list that a depot loads from."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from mdvrp_desktop.domain.entities import Node
from mdvrp_desktop.domain.evaluation import RouteReport
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.domain.shipments import Shipment
from mdvrp_desktop.domain.wording import amount, counted, moment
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
)
from mdvrp_desktop.reports.summaries import has_weight
from mdvrp_desktop.reports.table import Column, Row, make_table

_LOADING_ORDER = "Load each truck from the top of its list down: the last stop's goods go in first."


def loading_lists(problem: Problem, result: Result, routes: Sequence[RouteReport]) -> Iterator[Sheet]:
    """One for each depot that loads any of these routes, or that a buyer collects from."""
    collected = defaultdict(list)
    for report in result.evaluation.shipments.values():
        if report.route is None:
            collected[report.depot].append(report.shipment)
    for depot in result.evaluation.depots:
        own = [route for route in routes if route.route.depot == depot.depot]
        if own or collected[depot.depot]:
            yield _loading_list(problem, problem.node(depot.depot), own, depot.trucks, collected[depot.depot])


def _loading_list(
    problem: Problem, depot: Node, routes: Sequence[RouteReport], all_trucks: int, collected: Sequence[Shipment]
) -> Sheet:
    delivered = [visit.shipment for route in routes for visit in route.visits]
    about = [
        Fact("Date", facts.day(problem, min((route.leaves for route in routes), default=0.0))),
        Fact("Trucks", f"{len(routes):,}"),
        Fact("Collections", f"{len(collected):,}"),
        Fact("Units", amount(sum(shipment.units for shipment in [*delivered, *collected]))),
    ]
    partial = f"This list and its totals cover {len(routes)} of this depot's {counted(all_trucks, 'truck')}."
    blocks: list[Block] = [
        Figures(about, across=4),
        Sentences(plain(partial if len(routes) < all_trucks else "", "strong")),
        _product_totals(problem, delivered, collected),
        Sentences(plain(_LOADING_ORDER if routes else "", "muted")),
        *(_truck_load(problem, route) for route in routes),
    ]
    if collected:
        columns = [*_load_columns(problem), GridColumn("Signature", "signature")]
        rows = [_load_row(problem, shipment) for shipment in collected]
        blocks.append(Grid("Collected by the buyer", columns, rows, padding=3))
    return Sheet("Loading list", depot.label, [*blocks, signatures("Loaded by", "Checked by")])


def _product_totals(problem: Problem, delivered: Sequence[Shipment], collected: Sequence[Shipment]) -> Grid:
    rows = []
    for product in problem.products:
        trucked, fetched = (sum(s.quantities.get(product.name, 0.0) for s in group) for group in (delivered, collected))
        if units := trucked + fetched:
            figures = {"trucks": trucked, "collected": fetched, "units": units, "kg": units * product.kg}
            rows.append(Row({"product": product.name, **figures}))
    columns = [
        Column("product", "Product"),
        Column("trucks", "On trucks", "quantity", summed=True) if collected else None,
        Column("collected", "Collected", "quantity", summed=True) if collected else None,
        Column("units", "Units", "quantity", summed=True),
        Column("kg", "Weight", "quantity", "kg", summed=True) if has_weight(problem) else None,
    ]
    return grid_of(make_table("Product totals", columns, rows), problem.settings)


def _truck_load(problem: Problem, route: RouteReport) -> Grid:
    rows = [
        _load_row(problem, visit.shipment, plain(str(turn), "figure"), plain(str(len(route.visits) + 1 - turn)))
        for turn, visit in enumerate(reversed(route.visits), start=1)
    ]
    sizes = _sizes(problem, sum(route.quantities.values()), route.kg)
    total = [[], [], plain("Total", "strong"), [], *(plain(size, "strong") for size in sizes), []]
    columns = [GridColumn("Load", "tag"), GridColumn("Stop", "tag"), *_load_columns(problem)]
    leaves = f" · leaves {moment(route.leaves, problem.settings)}" if problem.has_times else ""
    return Grid(route.truck + leaves, [*columns, GridColumn("Loaded", "tick")], [*rows, GridRow(total, shaded=True)], 3)


def _load_columns(problem: Problem) -> list[GridColumn]:
    weight = [GridColumn("Weight (kg)", "figure")] if has_weight(problem) else []
    return [GridColumn("Customer"), GridColumn("Goods"), GridColumn("Units", "figure"), *weight]


def _load_row(problem: Problem, shipment: Shipment, *first: Cell) -> GridRow:
    name = problem.stop_label(shipment.stop)
    sizes = map(plain, _sizes(problem, shipment.units, shipment.kg))
    note = "" if first else problem.node(shipment.stop.customer).note  # no driver's sheet carries a collection's note
    cells = [*first, [Line(name, "strong")], goods_cell(shipment.quantities), *sizes, []]
    return GridRow(cells, note and f"Note: {note}", name=name)


def _sizes(problem: Problem, units: float, kg: float) -> list[str]:
    return [amount(units), amount(kg)] if has_weight(problem) else [amount(units)]
