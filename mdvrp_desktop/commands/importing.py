"""`mdvrp import`."""

from argparse import Namespace
from collections.abc import Iterator
from dataclasses import replace

from mdvrp_desktop.commands.console import BAD_INPUT, SUCCESS, Refusal, fault_line, show, tell
from mdvrp_desktop.commands.reading import open_any
from mdvrp_desktop.domain.wording import date_text
from mdvrp_desktop.language import TURKISH, language, tr
from mdvrp_desktop.reports.excel import add_result_sheets
from mdvrp_desktop.tables.defaults import new_workbook
from mdvrp_desktop.tables.faults import WorkbookError
from mdvrp_desktop.workbook.files import Opened, check_suffix, is_same_file, prepare_save
from mdvrp_desktop.workbook.foreign import is_foreign
from mdvrp_desktop.workbook.importing import Request, Review, guessed_request, read_sheets, run_import
from mdvrp_desktop.workbook.importing.review import some
from mdvrp_desktop.workbook.importing.week import unserved_goods
from mdvrp_desktop.workbook.saving.errors import SaveError
from mdvrp_desktop.workbook.saving.origin import Origin


def run(options: Namespace) -> int:
    opened = _workbook(options)
    try:
        check_suffix(options.output)
        request = guessed_request(read_sheets(options.files), opened.tables if opened else new_workbook())
        unserved = unserved_goods(opened.problem, opened.result) if opened else {}
        request = replace(request, new_week=options.new_week, unserved=unserved, carry_over=options.carry_over)
        review = run_import(request)
        show("\n".join(_report(request, review)))
        _save(options, opened, review)
    except (WorkbookError, SaveError) as error:
        raise Refusal(str(error)) from error
    tell(tr("Saved {file}").format(file=options.output))
    return SUCCESS if review.can_be_solved else BAD_INPUT


def _workbook(options: Namespace) -> Opened | None:
    if options.new_week and not options.into:
        raise Refusal(tr("--new-week needs last week's workbook. Name it with --into."))
    if options.carry_over and not options.new_week:
        raise Refusal(tr("--carry-over is for a new week. Add --new-week."))
    if any(is_same_file(options.output, path) for path in options.files):
        raise Refusal(
            tr("{file} is being imported, and is never written over. Give -o another name.").format(file=options.output)
        )
    opened = open_any(options.into) if options.into else None
    if opened and is_foreign(opened):
        raise Refusal(
            tr("{file} is not a workbook of this program yet. Import it too, without --into.").format(file=options.into)
        )
    return opened


def _report(request: Request, review: Review) -> Iterator[str]:
    for account in review.accounts:
        yield f"{account.name}: {account.summary}"
        yield from (f"  {detail}" for detail in account.details)
    yield from review.notes
    if review.plan_start:
        start = date_text(review.plan_start, "%d.%m.%Y %H:%M" if language() == TURKISH else "%Y-%m-%d %H:%M")
        yield tr("The plan starts on {start}.").format(start=start)
    if review.unserved and not request.carry_over:
        sentence = tr("Last week's plan left out {orders}. To keep them, add --carry-over.")
        yield sentence.format(orders=some(review.unserved, 20))
    for question in review.questions:
        answer = dict(question.choices)[question.answer]
        sentence = tr("{question} Taken as: {answer}.") if answer else tr("{question} Left open.")
        yield tr("question: {sentence}").format(sentence=sentence.format(question=question.text, answer=answer))
    yield from map(fault_line, review.problems)


def _save(options: Namespace, opened: Opened | None, review: Review) -> None:
    """A plan stays, to be shown as out of date, unless its orders have gone."""
    origin = opened.origin if opened else Origin()
    origin = origin.for_a_new_week() if review.is_new_week else origin
    problem, result = (opened.problem, opened.result) if opened and not review.is_new_week else (None, None)
    pending = prepare_save(options.output, review.tables, problem, result, origin=origin, add_sheets=add_result_sheets)
    for warning in pending.warnings:
        tell(tr("warning: {sentence}").format(sentence=warning))
    pending.commit()
