"""Exit statuses, and output that is safe on any console or none."""

import io
import json
import os
import sys
from collections.abc import Iterable, Mapping
from typing import TextIO

from mdvrp_desktop.language import tr
from mdvrp_desktop.tables.faults import Fault

SUCCESS, NO_PLAN, BAD_INPUT, INTERRUPTED = 0, 1, 2, 130
_CONTROLS = dict.fromkeys([*range(10), *range(11, 32), *range(127, 160)], " ")  # a name must not steer the terminal


class Refusal(Exception):
    """Bad input, which ends the command."""

    def __init__(self, *faults: Fault | str) -> None:
        super().__init__(*faults)
        self.faults = faults


def prepare_streams() -> None:
    """pythonw has no streams, and a Windows pipe may lack Turkish letters."""
    sys.stdout, sys.stderr = sys.stdout or io.StringIO(), sys.stderr or io.StringIO()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")


def show(text: str) -> None:
    """The command's answer."""
    _write(sys.stdout, text)


def tell(text: str) -> None:
    """Progress and messages."""
    _write(sys.stderr, text)


def show_json(content: Mapping[str, object]) -> None:
    show(json.dumps(content, indent=2, allow_nan=False))


def fault_line(fault: Fault) -> str:
    return (tr("error: {sentence}") if fault.is_error else tr("warning: {sentence}")).format(sentence=fault)


def fault_json(fault: Fault) -> dict[str, str]:
    return {"severity": fault.severity, "sheet": fault.sheet, "cell": fault.cell, "message": fault.message}


def fail(status: int, reasons: Iterable[Fault | str], as_json: bool) -> int:
    faults = [Fault("error", reason) if isinstance(reason, str) else reason for reason in reasons]
    for fault in faults:
        tell(fault_line(fault))
    if as_json:
        from mdvrp_desktop.reports.json_form import no_result_json  # loads numpy, which --help can do without

        errors = [str(fault) for fault in faults if fault.is_error]
        content = no_result_json("invalid" if status == BAD_INPUT else "unknown", errors)
        show_json({**content, "faults": list(map(fault_json, faults))})
    return status


def _write(stream: TextIO, text: str) -> None:
    try:
        print(text.translate(_CONTROLS), file=stream, flush=True)
    except OSError:  # the reader has gone, as `head` does
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
