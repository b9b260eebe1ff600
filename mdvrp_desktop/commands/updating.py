"""`mdvrp solve --keep`."""

from argparse import Namespace
from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import datetime, time, timedelta

from mdvrp_desktop.commands.console import Refusal, tell
from mdvrp_desktop.domain.handout import Handout
from mdvrp_desktop.domain.plan import Truck
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import handout_of
from mdvrp_desktop.domain.wording import listed, moment
from mdvrp_desktop.language import tr
from mdvrp_desktop.names import fold, quoted
from mdvrp_desktop.solver.options import SolverError
from mdvrp_desktop.solver.update import Afresh, Update, UpdateError, plan_afresh, update
from mdvrp_desktop.tables.cells import objection, parse_cell
from mdvrp_desktop.tables.cells.conventions import Locale
from mdvrp_desktop.tables.cells.parsing import since_midnight
from mdvrp_desktop.tables.cells.windows import moments_in
from mdvrp_desktop.tables.schema import DEMANDS
from mdvrp_desktop.workbook.files import Opened

_AFRESH_SECONDS = 1.2
_ORDERS_A_SECOND = 100
"""The comparison is short, since someone is waiting for the update."""
_HOUR = timedelta(hours=1)
_FAR_HOURS = 24 * 366


def check_flags(options: Namespace) -> None:
    only_with = {"--now": options.now is not None, "--out-of-service": options.stopped, "--in-service": options.mended}
    never_with = {"--method arc": options.method == "arc", "--iterations": options.iterations}
    for flag in (flag for flag, given in (never_with if options.keep else only_with).items() if given):
        text = tr("{flag} cannot be used with --keep.") if options.keep else tr("{flag} needs --keep.")
        raise Refusal(text.format(flag=flag))


def updated(
    opened: Opened, problem: Problem, options: Namespace, should_stop: Callable[[], bool]
) -> tuple[Opened, Update, Afresh]:
    """The workbook with its sheets' revisions, the update, and what planning afresh would give."""
    if (earlier := opened.result) is None:
        message = tr("{file} holds no plan to keep. Make one first with mdvrp solve and its option -o.")
        raise Refusal(message.format(file=options.workbook.name))
    told, now = handout_of(problem, earlier), None if options.now is None else _hours(options.now, problem)
    stopped = {*earlier.plan.dispatch.out_of_service, *_trucks(options.stopped, problem, told)}
    stopped -= set(_trucks(options.mended, problem, told))
    if now is not None:
        tell(tr("Keeping what has been loaded by {time}.").format(time=moment(now, problem.settings)))
    try:
        found = update(problem, earlier, told, now=now, out_of_service=stopped, should_stop=should_stop)
    except UpdateError as error:
        raise Refusal(str(error)) from error
    seconds = options.time_limit or max(_AFRESH_SECONDS, len(problem.orders) / _ORDERS_A_SECOND)
    try:
        afresh = plan_afresh(
            problem, found, time_limit=seconds, seed=options.seed, workers=options.workers, should_stop=should_stop
        )
    except SolverError as error:
        afresh = Afresh(None, 0.0, str(error))
    # `mdvrp sheets` writes nothing to a workbook, so the saved plan's sheets are taken to be out.
    # They are as they were saved: a new address or note changes a sheet, though the plan is still up to date.
    out = opened.stored.told if opened.stored and opened.stored.told else told
    revisions = opened.origin.revisions.superseded(out.sheets)
    return replace(opened, origin=replace(opened.origin, revisions=revisions)), found, afresh


def after_earlier_updates(opened: Opened) -> Opened:
    """Once sheets are out, a plan that is solved afresh must not repeat the saved plan's revision numbers."""
    revisions, told = opened.origin.revisions, opened.stored and opened.stored.told
    if not (revisions.issues and told):
        return opened
    return replace(opened, origin=replace(opened.origin, revisions=revisions.superseded(told.sheets)))


def _hours(text: str, problem: Problem) -> float:
    """It is typed like Ready."""
    start, column = problem.settings.plan_start, DEMANDS.columns[DEMANDS.index("Ready")]
    cell = datetime.now() if text == "now" else parse_cell(text, column, Locale(near=start))
    if reason := objection(cell, column):
        raise Refusal(f"--now: {reason}")
    match moments_in(cell):
        case [datetime() as when] if start and abs(when - start) < _FAR_HOURS * _HOUR:
            return (when - start) / _HOUR
        case [datetime()] if start:
            reason = tr("It is more than a year from the Plan start. Correct one of them.")
        case [datetime()]:
            reason = tr("A date needs a Plan start. Add one in Settings, or type hours after the start here.")
        case [time() | timedelta() as clock]:
            return (since_midnight(clock) - since_midnight(start.time() if start else time())) / _HOUR
        case [float(hours)]:
            return hours
        case _:
            reason = tr("Give one moment, such as 2027-03-09 10:00.")
    raise Refusal(f"--now {quoted(text)}: {reason}")


def _trucks(names: Sequence[str], problem: Problem, told: Handout) -> list[Truck]:
    fleet = (Truck(row.id, number + 1) for row in problem.vehicles for number in range(min(row.count, 1000)))
    known = {problem.truck_label(truck): truck for truck in fleet} | {name: each for each, name in told.names.items()}
    by_key = {fold(name): truck for name, truck in known.items()}
    for name in names:
        if name not in known and fold(name) not in by_key:
            text = tr("The fleet has no truck {name}. Its trucks are {trucks}.")
            raise Refusal(text.format(name=quoted(name), trucks=listed(list(known), most=20)))
    return [known.get(name) or by_key[fold(name)] for name in names]
