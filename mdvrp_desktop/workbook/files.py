"""Open a workbook with its plan, and save one."""

import hashlib
import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING

from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.domain.revisions import Revisions
from mdvrp_desktop.domain.wording import amount
from mdvrp_desktop.language import tr
from mdvrp_desktop.names import quoted
from mdvrp_desktop.tables.building import build_problem
from mdvrp_desktop.tables.faults import Fault, WorkbookError
from mdvrp_desktop.tables.table import Tables
from mdvrp_desktop.workbook.disk import read_file
from mdvrp_desktop.workbook.grids import Progress
from mdvrp_desktop.workbook.reading import read_grids, tables_from
from mdvrp_desktop.workbook.saving.atomic import check_writable, write_atomically
from mdvrp_desktop.workbook.saving.errors import ChangedOnDiskError, SaveError
from mdvrp_desktop.workbook.saving.origin import Origin, OwnSheets, fill_last_values, find_own_sheets
from mdvrp_desktop.workbook.saving.package import is_package
from mdvrp_desktop.workbook.saving.record import revisions_in
from mdvrp_desktop.workbook.saving.scenario_plans import ScenarioPlans, read_scenario_plans, still_wanted
from mdvrp_desktop.workbook.saving.stored_plan import DamagedPlanError, StoredPlan, plan_format

if TYPE_CHECKING:
    import openpyxl

AddSheets = Callable[["openpyxl.Workbook", Problem, Result], object]
SUFFIXES = (".xlsx", ".xlsm")


@dataclass(frozen=True)
class Opened:
    tables: Tables
    problem: Problem | None
    """None where the inputs have errors."""
    faults: tuple[Fault, ...]
    """Those of `build_problem`."""
    result: Result | None
    origin: Origin
    """To be passed to the next save."""
    stored: StoredPlan | None = None
    """The file's plan. `stored.result(problem)` gives its Result once faulty inputs are mended."""
    warnings: tuple[Fault, ...] = ()
    """About the file and not its tables: a damaged plan, or formulas that await calculation."""
    plan_is_damaged: bool = False


def open_workbook(path: Path, progress: Progress | None = None) -> Opened:
    """Raises WorkbookError for a file that cannot be opened at all."""
    before = _modified(path)
    grids = read_grids(path, progress)
    try:
        content = read_file(path) if path.is_file() else b""
    except OSError as error:
        message = tr("{name} could not be read ({reason}). Open it again.")
        raise WorkbookError(message.format(name=path.name, reason=error.strerror)) from error
    if _modified(path) != before:
        raise WorkbookError(tr("{name} was being saved by another program. Open it again.").format(name=path.name))
    own = find_own_sheets(grids)
    last_values, warnings = fill_last_values(grids, own.record)
    inputs = [grid for grid in grids if grid.name not in own.names]
    tables = tables_from(inputs, own.record.real_names, plan_format(own.record_rows))
    problem, faults = build_problem(tables)
    try:
        stored, damaged = StoredPlan.from_rows(own.record_rows), False
    except DamagedPlanError as error:
        stored, damaged = None, True
        message = tr("The saved plan cannot be read, because {reason}. Mend the sheet, or solve again.")
        warnings.append(Fault("warning", message.format(reason=error), own.record_name, error.cell))
    unread = stored if problem is None else None
    origin = Origin(path.absolute(), _stamp(content), path.name, content, tables, own, last_values, unread)
    origin = replace(origin, scenario_plans=_scenario_plans(own, warnings), revisions=_revisions(own, warnings))
    result = stored.result(problem) if stored and problem else None
    if stored and result and result.status == "outdated" and stored.is_from_other_roads:
        message = tr(
            "This version of the program has another road network than the one that the saved plan was made on. "
            "The plan, which cost {total}, is shown with the new distances. Solve again, or keep its routes."
        )
        warnings.append(Fault("warning", message.format(total=amount(stored.total, 2))))
    return Opened(tables, problem, tuple(faults), result, origin, stored, tuple(warnings), damaged)


def _scenario_plans(own: OwnSheets, warnings: list[Fault]) -> ScenarioPlans:
    plans, unreadable = read_scenario_plans(own.record_rows)
    for name in unreadable:
        message = tr("The saved result of the scenario {name} cannot be read. Solve the scenarios again.")
        warnings.append(Fault("warning", message.format(name=quoted(name or tr("Current inputs"))), own.record_name))
    return plans


def _revisions(own: OwnSheets, warnings: list[Fault]) -> Revisions:
    try:
        return revisions_in(own.record_rows)
    except ValueError:
        message = tr("The record of the printed sheets cannot be read, so their revisions start again from 1.")
        warnings.append(Fault("warning", message, own.record_name))
        return Revisions()


@dataclass(frozen=True)
class Saved:
    origin: Origin
    """To be passed to the next save."""
    backup: Path | None = None
    """A copy of the file that was replaced, where some of it would otherwise have been lost."""


@dataclass(frozen=True)
class PendingSave:
    """A workbook that is ready in memory. Nothing on disk has been touched."""

    path: Path
    content: bytes = field(repr=False)
    origin: Origin
    notices: Sequence[str] = ()
    losses: Sequence[str] = ()

    @property
    def warnings(self) -> list[str]:
        """Sentences to show before `commit`. Those that an earlier save has shown are left out."""
        warnings = [text for text in (*self.losses, *self.notices) if text not in self.origin.told]
        if self._loses_original:
            warnings.append(tr("A copy of the original will be kept as {name}.").format(name=free_path(self.path).name))
        return warnings

    def commit(self, overwrite: bool = False) -> Saved:
        """Raises a SaveError, after which it can be tried again.

        `overwrite` goes ahead despite a change on disk, keeping a copy of that version, and despite a lock file.
        """
        check_writable(self.path, overwrite)
        changed = self._replaces_origin and changed_on_disk(self.origin)
        if changed and not overwrite:
            raise ChangedOnDiskError(self.path)
        backup = free_path(self.path) if changed or self._loses_original else None
        if backup:
            write_atomically(backup, _read_for_backup(self.path))
        write_atomically(self.path, self.content, overwrite)
        told = self.origin.told | {*self.losses, *self.notices}
        return Saved(replace(self.origin, path=self.path.absolute(), stamp=_stamp(self.content), told=told), backup)

    @property
    def _replaces_origin(self) -> bool:
        return self.origin.path is not None and is_same_file(self.path, self.origin.path)

    @property
    def _loses_original(self) -> bool:
        return self._replaces_origin and not self.origin.told.issuperset(self.losses)


def prepare_save(
    path: Path,
    tables: Tables,
    problem: Problem | None = None,
    result: Result | None = None,
    *,
    origin: Origin | None = None,
    add_sheets: AddSheets | None = None,
    progress: Progress | None = None,
) -> PendingSave:
    """The slow part of saving. `problem` is the one that `result` was evaluated on. Raises SaveError."""
    from mdvrp_desktop.workbook.saving.compose import Draft  # opening needs no openpyxl
    from mdvrp_desktop.workbook.saving.rescue import compose_or_rescue

    origin = origin or Origin()
    check_suffix(path)
    replaces_origin = origin.path is not None and is_same_file(path, origin.path)
    if path.suffix.lower() == ".xlsm" and not (replaces_origin or is_package(origin.content)):
        raise SaveError(
            tr("There are no macros to keep. Save {name} as {stem}.xlsx.").format(name=path.name, stem=path.stem)
        )
    solved = (problem, result) if problem and result else None
    plans, revisions = still_wanted(origin.scenario_plans, tables), origin.revisions
    draft = Draft(path, tables, solved, origin, add_sheets, progress or (lambda share, text: None), plans, revisions)
    content, outcome, origin = compose_or_rescue(draft, replaces_origin)
    return PendingSave(
        path, content, replace(origin, scenario_plans=plans, revisions=revisions), outcome.notices, outcome.losses
    )


def check_suffix(path: Path) -> None:
    if path.suffix.lower() not in SUFFIXES:
        message = tr("Workbooks are saved as .xlsx. Save {name} as {stem}.xlsx.")
        raise SaveError(message.format(name=path.name, stem=path.stem))


def changed_on_disk(origin: Origin) -> bool:
    """Whether the file differs from what was last opened or saved. One that is gone has nothing to lose."""
    try:
        return origin.path is not None and _stamp(read_file(origin.path)) != origin.stamp
    except OSError:
        return False


def is_same_file(first: Path, second: Path) -> bool:
    try:
        return first.samefile(second)
    except OSError:
        return False


def _stamp(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _modified(path: Path) -> tuple[int, int] | None:
    try:
        status = path.stat()
    except (OSError, ValueError):
        return None
    return status.st_mtime_ns, status.st_size


def free_path(path: Path, mark: str = "") -> Path:
    """Such as `week (original).xlsx`, numbered if that is taken."""
    mark = mark or tr("original")
    marks = (mark if number == 1 else f"{mark} {number}" for number in count(1))
    return next(copy for mark in marks if not os.path.lexists(copy := path.with_stem(f"{path.stem} ({mark})")))


def _read_for_backup(path: Path) -> bytes:
    try:
        return read_file(path)
    except OSError as error:
        message = tr("No copy of {name} could be kept ({reason}). Save under another name.")
        raise SaveError(message.format(name=path.name, reason=error.strerror)) from error
