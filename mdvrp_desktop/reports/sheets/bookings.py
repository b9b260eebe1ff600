"""The list that a forwarder books by: a table for each sailing."""

from collections.abc import Iterator, Sequence

from mdvrp_desktop.domain.entities import Sailing
from mdvrp_desktop.domain.evaluation import LoadReport
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.domain.revisions import SheetKey
from mdvrp_desktop.domain.wording import amount, deadline
from mdvrp_desktop.language import for_tr, tr
from mdvrp_desktop.reports import facts, summaries
from mdvrp_desktop.reports.facts import Fact
from mdvrp_desktop.reports.sheets.content import (
    Block,
    Figures,
    Grid,
    GridColumn,
    GridRow,
    Line,
    Sheet,
    goods_cell,
    plain,
    term_cell,
    times_cell,
)
from mdvrp_desktop.reports.summaries.bookings import booking_row
from mdvrp_desktop.reports.summaries.columns import cargo_label
from mdvrp_desktop.reports.table import Column, Row, Table, cell_text

_ARRIVAL = {"arrival": for_tr("Arrives")}
_WITH_WAITING = _ARRIVAL | {"start": for_tr("Handover")}


def booking_lists(problem: Problem, result: Result) -> Iterator[Sheet]:
    """One, or none where no order takes a sailing."""
    table, booked = summaries.booking_list(problem, result), summaries.bookings(result)
    if not (total := table.total):
        return
    sizes = [column for column in table.columns if column.summed]
    about = [Fact(tr("Sailings"), amount(len(booked))), Fact(tr("Orders"), amount(len({r.order for r in table.rows})))]
    about += [Fact(each.heading, cell_text(total[each], each.kind, problem.settings)) for each in sizes]
    blocks: list[Block] = [Figures(about, across=4), *(_grid(problem, sizes, *each) for each in booked.items())]
    yield Sheet(tr("Booking list"), tr("Orders by sailing"), blocks, SheetKey("bookings"))


def _grid(problem: Problem, sizes: Sequence[Column], sailing: Sailing, reports: Sequence[LoadReport]) -> Grid:
    settings = problem.settings
    columns = [
        GridColumn(tr("Order") if problem.has_order_numbers else tr("Buyer")),
        GridColumn(tr("Goods")),
        GridColumn(tr("Comes by")),
        *(GridColumn(column.heading, "figure") for column in sizes),
    ]

    def line(report: LoadReport, row: Row) -> GridRow:
        cargo, times = report.cargo, _WITH_WAITING if row.cells.get("waits") else _ARRIVAL
        arrival = times_cell(row.cells, times, settings, weekday=True) if problem.has_times else []
        number = facts.order_number(cargo) if cargo.order.numbered else ""
        cells = [
            [Line(number, "strong"), Line(str(row.cells["customer"])), *term_cell(row.cells)],
            goods_cell(cargo.quantities),
            [Line(report.trip.truck if report.trip else tr("Haulier, time not planned")), *arrival],
            *(plain(cell_text(row[column], column.kind, settings)) for column in sizes),
        ]
        return GridRow(cells, name=cargo_label(problem, cargo))

    rows = tuple(booking_row(problem, report) for report in reports)
    lines = list(map(line, reports, rows))
    if len(rows) > 1 and (total := Table("", tuple(sizes), rows).total):
        sums = [plain(cell_text(total[column], column.kind, settings), "strong") for column in sizes]
        lines.append(GridRow([plain(tr("Total"), "strong"), [], [], *sums], shaded=True))
    cut_off = deadline(sailing.cut_off, settings)
    title = (
        tr("{sailing} · {port} to {destination} · cut-off {time}")
        if cut_off
        else tr("{sailing} · {port} to {destination}")
    )
    names = {"sailing": sailing.id, "port": problem.label(sailing.port), "destination": sailing.destination}
    return Grid(title.format(**names, time=cut_off), columns, lines, padding=4, like="bookings")
