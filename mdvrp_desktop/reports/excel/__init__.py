"""A plan's result sheets, formatted and ready to forward. They hold values, never formulas."""

from collections.abc import Iterator

from openpyxl import Workbook

from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.language import tr
from mdvrp_desktop.reports import facts, summaries
from mdvrp_desktop.reports.excel.truck import route_columns, write_route
from mdvrp_desktop.reports.excel.truck_week import write_week
from mdvrp_desktop.reports.excel.writer import SheetWriter
from mdvrp_desktop.reports.leg_notes import distance_note
from mdvrp_desktop.workbook.saving.result_names import result_name

_MANY_COLUMNS = 14
_CROWDED_WIDTH = 24
"""Of a column among many, so that the sheet can still be read when it is printed one page wide."""
_LEFT_TO_THE_DRIVERS = {"running", "kg_left", "not_before"}
"""Columns of the stops that give way to those of trips and sailings."""


def add_result_sheets(book: Workbook, problem: Problem, result: Result, truck_sheets: bool = False) -> list[str]:
    """Append the sheets and give their names, which all start with "Plan" and were all free."""
    names = [_summary_sheet(book, problem, result)]
    tables = {
        "Plan trucks": summaries.vehicle_summary,
        "Plan stops": summaries.stop_list,
        "Plan customers": summaries.customer_summary,
        "Plan products": summaries.depot_products,
        "Plan terms": summaries.term_choices,
    }
    if summaries.has_days(problem, result):
        tables |= {
            "Plan trucks by day": summaries.trucks_by_day,
            "Plan depots by day": summaries.depots_by_day,
            "Plan loading": summaries.loading_list,
        }
    crowded = summaries.has_week(problem, result) or bool(problem.sailings)
    for name, summarise in tables.items():
        if (table := summarise(problem, result)).rows:
            writer = _start(book, result_name(name), table.title, problem, result)
            if crowded and summarise is summaries.stop_list:
                table = table.without(_LEFT_TO_THE_DRIVERS)
            if (crowded or problem.has_order_numbers) and len(table.columns) > _MANY_COLUMNS:
                writer.widest = _CROWDED_WIDTH
            writer.table(table.without({"address", "note"}), main=True)
            names.append(writer.finish())
    if result.evaluation.going("carrier"):
        names.append(_haulier_sheet(book, problem, result))
    if summaries.bookings(result):
        names.append(_booking_sheet(book, problem, result))
    if truck_sheets:
        names += _truck_sheets(book, problem, result)
    return names


def _start(book: Workbook, name: str, title: str, problem: Problem, result: Result) -> SheetWriter:
    writer = SheetWriter(book, name, problem.settings)
    writer.sentence(title, "title")
    warnings = facts.warnings(result)
    for warning in warnings:
        writer.sentence(warning, "warning")
    assert writer.sheet.oddHeader is not None
    writer.sheet.oddHeader.center.text = ", ".join(warning.partition(":")[0] for warning in warnings) or None
    return writer


def _summary_sheet(book: Workbook, problem: Problem, result: Result) -> str:
    evaluation = result.evaluation
    writer = _start(book, result_name("Plan summary"), tr("Delivery plan"), problem, result)
    writer.fact(tr("Status"), f"{result.headline}. {facts.gap_note(result)}".strip())
    for sentence in result.assumes:
        writer.fact(tr("Assumes"), sentence)
    if day := facts.day(problem):
        writer.fact(tr("Plan start"), day)
    for fact in facts.plan_facts(problem, result):
        writer.fact(*fact)
    if note := distance_note(problem, evaluation.trips):
        writer.fact(tr("Estimates"), note)
    if note := facts.hours_note(problem, evaluation.trucks):
        writer.fact(tr("Drivers' hours"), note)
    writer.gap()
    for title, sentences in (
        (tr("Broken limits"), facts.broken_limits(result)),
        (tr("Why not everyone is served"), result.problems),
    ):
        if sentences:
            writer.sentence(title, "section")
            for sentence in sentences:
                writer.sentence(sentence)
            writer.gap()
    for table in (
        summaries.unserved_orders(problem, result).without({"goods"}),
        summaries.cost_split(problem, result),
        summaries.depot_summary(problem, result),
        summaries.term_summary(problem, result),
    ):
        if table.rows:
            writer.table(table)
    return writer.finish()


def _haulier_sheet(book: Workbook, problem: Problem, result: Result) -> str:
    """Without prices, like the drivers' sheets, as it is made to be sent on."""
    table = summaries.haulier_list(problem, result)
    writer = _start(book, result_name("Plan haulier"), table.title, problem, result)
    writer.widest = _CROWDED_WIDTH
    keys = ("depot", "depot_address", "depot_open")
    for depot, *details in dict.fromkeys(tuple(str(row.cells[key]) for key in keys) for row in table.rows):
        if any(details):
            writer.sentence(" · ".join(filter(None, [depot, *details])), "subtitle")
    writer.table(table, main=True)
    return writer.finish()


def _booking_sheet(book: Workbook, problem: Problem, result: Result) -> str:
    table = summaries.booking_list(problem, result)
    writer = _start(book, result_name("Plan bookings"), table.title, problem, result)
    writer.widest = _CROWDED_WIDTH
    writer.table(table, main=True)
    writer.table(summaries.sailing_totals(problem, result))
    return writer.finish()


def _truck_sheets(book: Workbook, problem: Problem, result: Result) -> Iterator[str]:
    columns, weekly = route_columns(problem, result), summaries.has_week(problem, result)
    for truck in result.evaluation.trucks:
        title = tr("Route sheet: {truck}").format(truck=truck.name)
        writer = _start(book, f"Plan - {truck.name}", title, problem, result)
        if weekly:
            write_week(writer, problem, result, truck)
        else:
            write_route(writer, problem, result, truck, columns)
        yield writer.finish()
