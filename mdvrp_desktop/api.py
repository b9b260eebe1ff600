"""The public API: the workbook, the solver and the result sheets, joined."""

from collections.abc import Iterable
from functools import partial
from os import PathLike
from pathlib import Path

from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result, unsolved_result
from mdvrp_desktop.solver import solve
from mdvrp_desktop.solver.options import SolverError, UnsupportedError
from mdvrp_desktop.tables.faults import Fault, WorkbookError
from mdvrp_desktop.workbook.files import open_workbook, prepare_save
from mdvrp_desktop.workbook.saving.errors import SaveError

__all__ = [
    "Fault",
    "InputError",
    "Problem",
    "Result",
    "SaveError",
    "SolverError",
    "UnsupportedError",
    "Workbook",
    "read_workbook",
    "solve",
    "write_workbook",
]


class InputError(ValueError):
    """A workbook that cannot be opened, or whose inputs have errors. `faults` has them all, warnings included."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = tuple(faults)
        super().__init__("\n".join(str(fault) for fault in self.faults if fault.is_error))

    def __reduce__(self) -> tuple[type["InputError"], tuple[tuple[Fault, ...]]]:
        """So that it comes back whole from a script's pool of processes."""
        return InputError, (self.faults,)


class Workbook:
    """A workbook with valid inputs, as `read_workbook` gives it."""

    def __init__(self, path: str | PathLike[str]) -> None:
        try:
            opened = open_workbook(Path(path))
        except WorkbookError as error:
            raise InputError([Fault("error", str(error))]) from error
        faults = (*opened.faults, *opened.warnings)
        if opened.problem is None:
            raise InputError(faults)
        self.problem: Problem = opened.problem
        self.result: Result | None = opened.result
        """The plan that the file held, evaluated again."""
        self.warnings: tuple[Fault, ...] = faults
        self._tables, self._origin = opened.tables, opened.origin


def read_workbook(path: str | PathLike[str]) -> Workbook:
    """Raises InputError."""
    return Workbook(path)


def write_workbook(
    path: str | PathLike[str], workbook: Workbook, result: Result | None = None, *, truck_sheets: bool = False
) -> list[str]:
    """Save the workbook with a result, or else with the one it held. Raises SaveError.

    Returns a sentence for each thing that the saved file lacks of the original, which is never lost itself.
    """
    from mdvrp_desktop.reports.excel import add_result_sheets  # openpyxl is slow to import

    result = result or workbook.result
    if result and not _belongs_to(result, workbook.problem):
        result = unsolved_result(workbook.problem, result.plan, "outdated")
    pending = prepare_save(
        Path(path),
        workbook._tables,
        workbook.problem,
        result,
        origin=workbook._origin,
        add_sheets=partial(add_result_sheets, truck_sheets=truck_sheets),
    )
    warnings = pending.warnings
    workbook._origin = pending.commit().origin
    return warnings


def _belongs_to(result: Result, problem: Problem) -> bool:
    """An evaluation holds its problem's very own stops. A proof for other inputs says nothing of these."""
    own = set(map(id, problem.shipments))
    return all(id(stop) in own for stop in (*result.evaluation.shipments, *result.evaluation.missing))
