"""`mdvrp distances`."""

from argparse import Namespace

from mdvrp_desktop.commands.console import SUCCESS, Refusal, show, tell
from mdvrp_desktop.commands.reading import open_valid
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.wording import amount
from mdvrp_desktop.geo.roads.lines import CREDIT
from mdvrp_desktop.language import tr, trn
from mdvrp_desktop.reports.excel import add_result_sheets
from mdvrp_desktop.tables import distances
from mdvrp_desktop.tables.building import build_problem
from mdvrp_desktop.tables.table import Tables
from mdvrp_desktop.workbook.files import check_suffix, prepare_save
from mdvrp_desktop.workbook.saving.atomic import check_writable
from mdvrp_desktop.workbook.saving.errors import SaveError


def run(options: Namespace) -> int:
    try:
        check_suffix(options.output)
        check_writable(options.output)
        _write(options)
    except (SaveError, distances.TooManyLegsError) as error:
        raise Refusal(str(error)) from error
    tell(tr("Saved {file}").format(file=options.output))
    return SUCCESS


def _write(options: Namespace) -> None:
    opened, problem = open_valid(options.workbook)
    tables = opened.tables
    if options.roads and not problem.settings.by_roads:
        if not problem.geographic:
            raise Refusal(tr("--roads needs latitudes and longitudes in Nodes."))
        tables = distances.with_roads(tables)
        problem = _built(tables)
    comparison = distances.comparison_of(problem)
    if comparison or options.calibrate:
        show("\n".join(distances.comparison_sentences(problem, comparison)))
    if comparison and comparison.is_worth_calibrating:
        if options.calibrate:
            tables = distances.calibrated(tables, problem, comparison)
            problem = _built(tables)
            show(tr("Calibrated: the factor is now {factor}.").format(factor=amount(comparison.factor, 4)))
        else:
            show(tr("To calibrate the estimates before they are written, add --calibrate."))
    if distances.could_use_roads(problem):
        show(tr("The estimates are by the straight line. For the road network, add --roads."))
    tables, count = distances.with_legs_written(tables, problem)
    written = trn("Wrote {count} leg into Distances.", "Wrote {count} legs into Distances.", count)
    show(written.format(count=amount(count)))
    if count and problem.travel.ways is not None:
        show(tr(CREDIT))
    problem = _built(tables)
    result = opened.stored.result(problem) if opened.stored else None
    if result and opened.result and result.status != opened.result.status:
        tell(tr("warning: {sentence}").format(sentence=tr("The saved plan is now out of date. Solve again.")))
    pending = prepare_save(options.output, tables, problem, result, origin=opened.origin, add_sheets=add_result_sheets)
    for warning in pending.warnings:
        tell(tr("warning: {sentence}").format(sentence=warning))
    pending.commit()


def _built(tables: Tables) -> Problem:
    problem, faults = build_problem(tables)
    if problem is None:
        raise Refusal(*faults)
    return problem
