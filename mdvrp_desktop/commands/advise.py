"""`mdvrp advise`."""

from argparse import Namespace
from collections.abc import Iterator
from time import monotonic

from mdvrp_desktop.advice.adviser import Progress, advise, obstacle
from mdvrp_desktop.advice.report import Advice, Piece
from mdvrp_desktop.commands.console import (
    BAD_INPUT,
    NO_PLAN,
    SUCCESS,
    Refusal,
    fault_json,
    fault_line,
    show,
    show_json,
    tell,
)
from mdvrp_desktop.commands.reading import open_valid
from mdvrp_desktop.commands.solve import stop_on_interrupt
from mdvrp_desktop.domain.wording import percent
from mdvrp_desktop.language import tr
from mdvrp_desktop.reports.json_form import result_json
from mdvrp_desktop.solver.options import SolverError
from mdvrp_desktop.tables.cells import raw_text
from mdvrp_desktop.tables.faults import Fault

_SECONDS_BETWEEN_LINES = 3.0


def run(options: Namespace) -> int:
    try:
        return _advise(options)
    except Refusal as refusal:
        return _fail(BAD_INPUT, refusal.faults, options.json)
    except SolverError as error:
        return _fail(NO_PLAN, (str(error),), options.json)


def _advise(options: Namespace) -> int:
    opened, problem = open_valid(options.workbook)
    if (result := opened.result) is None:
        message = tr("{file} holds no plan. Make one first with mdvrp solve and its option -o.")
        raise Refusal(message.format(file=options.workbook.name))
    if reason := obstacle(result):
        raise Refusal(reason)
    with stop_on_interrupt() as should_stop:
        limit, lines = options.time_limit, _ProgressLines()
        advice = advise(opened.tables, problem, result, time_limit=limit, on_progress=lines, should_stop=should_stop)
    if options.json:
        show_json({**_as_json(advice), "faults": list(map(fault_json, (*opened.faults, *opened.warnings)))})
    else:
        show("\n".join(_as_text(advice)))
    return SUCCESS


def _fail(status: int, reasons: tuple[Fault | str, ...], as_json: bool) -> int:
    faults = [Fault("error", reason) if isinstance(reason, str) else reason for reason in reasons]
    for fault in faults:
        tell(fault_line(fault))
    if as_json:
        show_json({"advice": [], "faults": list(map(fault_json, faults))})
    return status


class _ProgressLines:
    def __init__(self) -> None:
        self._due = 0.0

    def __call__(self, progress: Progress) -> None:
        if monotonic() >= self._due:
            self._due = monotonic() + _SECONDS_BETWEEN_LINES
            tell(f"{percent(progress.share):>5}  {progress.text}")


def _as_text(advice: Advice) -> Iterator[str]:
    yield from filter(None, (advice.headline, advice.better_plan))
    groups = advice.groups()
    width = max((len(advice.effect(piece)) for _, pieces in groups for piece in pieces), default=0)
    for heading, pieces in groups:
        yield from ("", heading, *(f"  {advice.effect(piece):<{width}}  {piece.sentence}" for piece in pieces))
    if notes := list(advice.notes()):
        yield from ("", *notes)


def _as_json(advice: Advice) -> dict[str, object]:
    saved, base = (round(result.evaluation.cost.total, 2) for result in (advice.saved, advice.base))
    return {
        "advice": list(map(_piece_json, advice.savings)),
        "serves_more": list(map(_piece_json, advice.serving_more)),
        "one_truck_fewer": list(map(_piece_json, advice.with_a_truck_fewer)),
        "saved_total": saved,
        "base_total": base,
        "better_plan": result_json(advice.problem, advice.base) if advice.better_plan else None,
        "notes": [*filter(None, [advice.better_plan]), *advice.notes()],
        "tried": advice.effort.tried,
        "candidates": advice.effort.candidates,
    }


def _piece_json(piece: Piece) -> dict[str, object]:
    rows = [
        {
            "change": change.kind,
            "for": change.target,
            "item": change.item,
            "value": change.value if isinstance(change.value, float) else raw_text(change.value),
        }
        for change in piece.changes
    ]
    return {
        "change": piece.sentence,
        "saving": piece.saving,
        "kind": piece.kind,
        "serves": list(piece.serves),
        "scenario": rows,
        "plan": result_json(piece.problem, piece.result),
    }
