"""The list that a haulier collects and delivers by."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.domain.revisions import SheetKey
from mdvrp_desktop.domain.wording import amount
from mdvrp_desktop.language import for_tr, tr
from mdvrp_desktop.reports import facts, summaries
from mdvrp_desktop.reports.facts import Fact
from mdvrp_desktop.reports.sheets.content import (
    Block,
    Cell,
    Figures,
    Grid,
    GridColumn,
    GridRow,
    Line,
    Sheet,
    goods_cell,
    open_cell,
    plain,
    sailing_cell,
    signatures,
    term_cell,
    times_cell,
)
from mdvrp_desktop.reports.summaries.columns import ORDER_DATES, cargo_label
from mdvrp_desktop.reports.table import Column, Row, Table, cell_text

_DATES = ORDER_DATES | {"cut_off": for_tr("Cut-off")}


def haulier_lists(problem: Problem, result: Result, show_costs: bool) -> Iterator[Sheet]:
    """One, with a table for each depot, or none where no order goes by haulier."""
    table = summaries.haulier_list(problem, result, show_costs)
    if not (total := table.total):
        return
    about = [Fact(tr("Orders"), amount(len({row.order for row in table.rows})))]
    about += [Fact(each.heading, _text(problem, total, each)) for each in table.columns if each.summed]
    by_depot = groupby(table.rows, lambda row: row.load and result.evaluation.served[row.load].depot)
    blocks: list[Block] = [
        Figures(about, across=4),
        *(_depot_grid(problem, result, table, list(rows)) for _, rows in by_depot),
        signatures(tr("Haulier"), tr("Accepted by")),
    ]
    yield Sheet(tr("Haulier's list"), tr("Orders to collect and deliver"), blocks, SheetKey("haulier"))


def _depot_grid(problem: Problem, result: Result, table: Table, rows: Sequence[Row]) -> Grid:
    figures = [column for column in table.columns if column.summed]
    dated = any(column.key in _DATES for column in table.columns)
    columns = [
        GridColumn(tr("Consignee")),
        GridColumn(tr("Goods")),
        *([GridColumn(tr("Dates"), "tag")] if dated else []),
        *(GridColumn(column.heading, "figure") for column in figures),
    ]

    def order_row(row: Row) -> GridRow:
        assert row.load is not None
        cargo, name = result.evaluation.cargo[row.load], str(row.cells["customer"])
        port = str(row.cells.get("port") or "")
        cells: list[Cell] = [
            [
                Line(facts.order_heading(cargo) if cargo.order.numbered else "", "strong"),
                Line(name, "strong"),
                Line(port and tr("Deliver to the port {port}").format(port=port), "strong"),
                Line(str(row.cells["address"] or "")),
                *open_cell(row.cells["open"]),
                *term_cell(row.cells),
                *sailing_cell(row.cells, buyer=False),
            ],
            goods_cell(cargo.quantities),
            *([times_cell(row.cells, _DATES, problem.settings, weekday=True)] if dated else []),
            *(plain(_text(problem, row, column)) for column in figures),
        ]
        return GridRow(cells, facts.note_text(row.cells["note"]), name=cargo_label(problem, cargo))

    lines = [order_row(row) for row in rows]
    if len(rows) > 1 and (total := Table("", table.columns, tuple(rows)).total):
        sums = [plain(_text(problem, total, column), "strong") for column in figures]
        blanks: list[Cell] = [[], []] if dated else [[]]
        lines.append(GridRow([plain(tr("Total"), "strong"), *blanks, *sums], shaded=True))
    depot = " · ".join(
        str(rows[0].cells[key]) for key in ("depot", "depot_address", "depot_open") if rows[0].cells[key]
    )
    return Grid(tr("Collect from {depot}").format(depot=depot), columns, lines, padding=4)


def _text(problem: Problem, row: Row, column: Column) -> str:
    return cell_text(row[column], column.kind, problem.settings)
