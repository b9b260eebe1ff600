"""A plan's result sheets, formatted and ready to forward. They hold values, never formulas."""

from collections.abc import Iterator

from openpyxl import Workbook

from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.language import tr
from mdvrp_desktop.reports import facts, summaries
from mdvrp_desktop.reports.excel.truck import route_columns, write_route
from mdvrp_desktop.reports.excel.writer import SheetWriter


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
    for name, summarise in tables.items():
        if (table := summarise(problem, result)).rows:
            writer = _start(book, name, table.title, problem, result)
            writer.table(table.without({"address", "note"}), main=True)
            names.append(writer.finish())
    if (hauled := summaries.haulier_list(problem, result)).rows:
        writer = _start(book, "Plan haulier", hauled.title, problem, result)
        writer.table(hauled, main=True)
        names.append(writer.finish())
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
    writer = _start(book, "Plan summary", tr("Delivery plan"), problem, result)
    writer.fact(tr("Status"), f"{result.headline}. {facts.gap_note(result)}".strip())
    if day := facts.day(problem):
        writer.fact(tr("Plan start"), day)
    for fact in facts.plan_facts(problem, result):
        writer.fact(*fact)
    if note := facts.estimate_note(evaluation.estimated_legs, evaluation.legs):
        writer.fact(tr("Estimates"), note)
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


def _truck_sheets(book: Workbook, problem: Problem, result: Result) -> Iterator[str]:
    columns = route_columns(problem)
    for trip in result.evaluation.trips:
        title = tr("Route sheet: {truck}").format(truck=trip.truck)
        writer = _start(book, f"Plan - {trip.truck}", title, problem, result)
        write_route(writer, problem, result, trip, columns)
        yield writer.finish()
