"""`mdvrp solve`."""

import signal
import threading
from argparse import Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from mdvrp_desktop.commands.console import (
    BAD_INPUT,
    NO_PLAN,
    SUCCESS,
    Refusal,
    fail,
    fault_json,
    fault_line,
    show,
    show_json,
    tell,
)
from mdvrp_desktop.commands.plan_text import described
from mdvrp_desktop.commands.reading import open_valid
from mdvrp_desktop.commands.updating import after_earlier_updates, check_flags, updated
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.domain.wording import fixed, money
from mdvrp_desktop.language import tr
from mdvrp_desktop.reports.json_form import result_json
from mdvrp_desktop.solver import solve
from mdvrp_desktop.solver.options import Progress, SolverError, UnsupportedError
from mdvrp_desktop.solver.update import Afresh, Update
from mdvrp_desktop.tables.faults import Fault, Severity, has_errors
from mdvrp_desktop.workbook.files import Opened, check_suffix, free_path, prepare_save
from mdvrp_desktop.workbook.saving.atomic import check_writable
from mdvrp_desktop.workbook.saving.errors import NeedsNewWorkbookError, SaveError, as_save_error

_SECONDS_BETWEEN_LINES = 2.0


def run(options: Namespace) -> int:
    check_flags(options)
    if options.output:
        _check_output(options.output)
    opened, problem = open_valid(options.workbook)
    faults: list[Fault] = []
    comparison: tuple[Update, Afresh] | None = None
    try:
        if options.keep:
            with stop_on_interrupt() as should_stop:
                opened, update, afresh = updated(opened, problem, options, should_stop)
            result, comparison = update.result, (update, afresh)
        else:
            opened = after_earlier_updates(opened)
            result = _solve(problem, options)
    except UnsupportedError as error:
        raise Refusal(str(error)) from error
    except SolverError as error:
        if error.best is None or options.keep:
            return fail(NO_PLAN, [str(error)], options.json)
        result = error.best
        faults.append(Fault("warning", tr("{error} This is the best plan that it had found.").format(error=error)))
    for fault in faults:
        tell(fault_line(fault))
    if options.output:
        faults += _save(options, opened, problem, result)
    if options.json:
        all_faults = (*opened.faults, *opened.warnings, *faults)
        changes = _changes_json(*comparison) if comparison else {}
        show_json({**result_json(problem, result), **changes, "faults": list(map(fault_json, all_faults))})
    else:
        show("\n".join(described(problem, result)))
        if comparison:
            show("\n".join(["", *(comparison[0].changes or [tr("No order has moved.")]), comparison[1].sentence]))
    if has_errors(faults):
        return BAD_INPUT
    return SUCCESS if result.evaluation.complete and result.evaluation.valid else NO_PLAN


def _changes_json(update: Update, afresh: Afresh) -> dict[str, object]:
    moved = afresh.better.moved if afresh.better else update.moved
    instead = {"saving": round(afresh.saving, 6), "moved": list(moved), "sentence": afresh.sentence}
    return {"changes": list(update.changes), "moved": list(update.moved), "afresh": instead}


def _check_output(path: Path) -> None:
    """Before solving, so that no time is spent on a plan that cannot be saved."""
    try:
        check_suffix(path)
        check_writable(path)
    except SaveError as error:
        raise Refusal(str(error)) from error


def _solve(problem: Problem, options: Namespace) -> Result:
    with stop_on_interrupt() as should_stop:
        return solve(
            problem,
            time_limit=options.time_limit,
            seed=options.seed,
            workers=options.workers,
            method=options.method,
            iterations=options.iterations,
            on_progress=_ProgressLines(),
            should_stop=should_stop,
        )


@contextmanager
def stop_on_interrupt() -> Iterator[Callable[[], bool]]:
    """The first Ctrl+C ends the solving and keeps the best plan; a second one ends the command."""
    asked = threading.Event()
    if threading.current_thread() is not threading.main_thread():
        yield asked.is_set
        return

    def stop(*_: object) -> None:
        asked.set()
        signal.signal(signal.SIGINT, signal.default_int_handler)

    previous = signal.signal(signal.SIGINT, stop)
    try:
        yield asked.is_set
    finally:
        signal.signal(signal.SIGINT, previous)


class _ProgressLines:
    """A line for each phase, and one now and then while the figures improve."""

    def __init__(self) -> None:
        self._phase, self._figures, self._seconds = "", "", 0.0

    def __call__(self, progress: Progress) -> None:
        best = progress.best
        figures = f"{money(best.evaluation.cost.total)}  {best.headline}" if best else ""
        due = figures != self._figures and progress.seconds - self._seconds >= _SECONDS_BETWEEN_LINES
        if due or progress.phase != self._phase:
            self._phase, self._figures, self._seconds = progress.phase, figures, progress.seconds
            seconds = tr("{seconds} s").format(seconds=fixed(progress.seconds, 1))
            tell(f"{seconds:>8}  {tr(progress.phase)}  {figures}".rstrip())


def _save(options: Namespace, opened: Opened, problem: Problem, result: Result) -> list[Fault]:
    """Raises nothing, so that the plan is printed whatever happens here."""
    faults = []

    def report(severity: Severity, message: str) -> None:
        faults.append(Fault(severity, message))
        tell(fault_line(faults[-1]))

    def save_as(path: Path) -> None:
        from mdvrp_desktop.reports.excel import add_result_sheets  # openpyxl is slow to import

        add_sheets = partial(add_result_sheets, truck_sheets=options.truck_sheets)
        pending = prepare_save(path, opened.tables, problem, result, origin=opened.origin, add_sheets=add_sheets)
        for warning in pending.warnings:
            report("warning", warning)
        pending.commit()
        tell(tr("Saved {path}").format(path=path))

    try:
        try:
            save_as(options.output)
        except NeedsNewWorkbookError:  # nobody is here to be asked for another name
            beside = free_path(options.output, "rescued")
            message = tr("{name} holds something that cannot be edited here. The plan goes to {other} instead.")
            report("error", message.format(name=options.output.name, other=beside.name))
            save_as(beside)
    except Exception as error:
        report("error", str(as_save_error(options.output, error)))
    return faults
