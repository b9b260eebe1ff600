"""The workbook that a command is given."""

from pathlib import Path

from mdvrp_desktop.commands.console import Refusal, fault_line, tell
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.tables.faults import WorkbookError
from mdvrp_desktop.workbook.files import Opened, open_workbook


def open_any(path: Path) -> Opened:
    try:
        return open_workbook(path)
    except WorkbookError as error:
        raise Refusal(str(error)) from error


def open_valid(path: Path) -> tuple[Opened, Problem]:
    opened = open_any(path)
    faults = (*opened.faults, *opened.warnings)
    if opened.problem is None:
        raise Refusal(*faults)
    for fault in faults:
        tell(fault_line(fault))
    return opened, opened.problem
