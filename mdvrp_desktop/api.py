"""The public API: the workbook, the solver and the result sheets, joined."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import starmap
from os import PathLike
from pathlib import Path
from typing import NamedTuple

from mdvrp_desktop import solver
from mdvrp_desktop.domain import plan as plans
from mdvrp_desktop.domain import result as results
from mdvrp_desktop.domain.evaluation import Evaluation
from mdvrp_desktop.domain.orders import Load
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.solver import options
from mdvrp_desktop.solver.options import Method, UnsupportedError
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


class _Pair(NamedTuple):
    customer: str
    part: int


class Stop(_Pair):
    """It unpacks and compares as a customer and a part."""

    order: str = ""


@dataclass(frozen=True)
class Route:
    vehicle: str
    depot: str
    stops: tuple[Stop, ...]
    truck: str
    trip: int


@dataclass(frozen=True)
class Collection:
    stop: Stop
    depot: str


@dataclass(frozen=True)
class Plan:
    """A plan as programs see it."""

    routes: tuple[Route, ...]
    collections: tuple[Collection, ...]
    by_carrier: tuple[Collection, ...]
    terms: Mapping[str, str]
    sailings: Mapping[str, str]
    _decisions: plans.Plan


@dataclass(frozen=True, repr=False)
class Result:
    """A checked plan, with what is known of how good it is."""

    status: results.Status
    evaluation: Evaluation
    lower_bound: float | None
    gap: float | None
    seconds: float
    problems: tuple[str, ...]
    assumes: tuple[str, ...]
    headline: str
    _whole: results.Result

    @cached_property
    def plan(self) -> Plan:
        plan, reports = self._whole.plan, {report.index: report for report in self.evaluation.trips}
        customers = {load.order: cargo.order.customer for load, cargo in self.evaluation.cargo.items()}

        def stop(load: Load) -> Stop:
            shown = Stop(customers.get(load.order, load.order), load.part)
            shown.order = load.order
            return shown

        def route(index: int, trip: plans.Trip) -> Route:
            truck, number = (report.truck, report.number) if (report := reports.get(index)) else (trip.vehicle, 1)
            return Route(trip.vehicle, trip.depot, tuple(map(stop, trip.loads)), truck, number)

        collections, by_carrier = (
            tuple(Collection(stop(pickup.load), pickup.depot) for pickup in pickups)
            for pickups in (plan.collections, plan.by_carrier)
        )
        return Plan(
            tuple(starmap(route, enumerate(plan.trips))), collections, by_carrier, plan.terms, plan.sailings, plan
        )

    def __repr__(self) -> str:
        return f"<Result {self.status}, total {self.evaluation.cost.total:.2f}>"


def _shown(whole: results.Result) -> Result:
    facts = whole.lower_bound, whole.gap, whole.seconds, whole.problems, whole.assumes, whole.headline
    return Result(whole.status, whole.evaluation, *facts, whole)


class SolverError(RuntimeError):
    """The solver broke down. `best` is the best checked plan that it had found, if any."""

    def __init__(self, message: str, best: Result | None = None) -> None:
        super().__init__(message)
        self.best = best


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
        self.result: Result | None = _shown(opened.result) if opened.result else None
        """The plan that the file held, evaluated again."""
        self.warnings: tuple[Fault, ...] = faults
        self._tables, self._origin = opened.tables, opened.origin


def read_workbook(path: str | PathLike[str]) -> Workbook:
    """Raises InputError."""
    return Workbook(path)


def solve(
    problem: Problem,
    *,
    time_limit: float | None = None,
    seed: int = 0,
    workers: int | None = None,
    method: Method = "auto",
    iterations: int | None = None,
    start: Plan | None = None,
    on_progress: Callable[[options.Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Result:
    """The best checked plan that is found before a proof, the time limit or `should_stop` ends the run."""
    try:
        return _shown(
            solver.solve(
                problem,
                time_limit=time_limit,
                seed=seed,
                workers=workers,
                method=method,
                iterations=iterations,
                start=start._decisions if start else None,
                on_progress=on_progress,
                should_stop=should_stop,
            )
        )
    except options.SolverError as error:
        raise SolverError(str(error), _shown(error.best) if error.best else None) from error


def write_workbook(
    path: str | PathLike[str], workbook: Workbook, result: Result | None = None, *, truck_sheets: bool = False
) -> list[str]:
    """Save the workbook with a result, or else with the one it held. Raises SaveError.

    Returns a sentence for each thing that the saved file lacks of the original, which is never lost itself.
    """
    from mdvrp_desktop.reports.excel import add_result_sheets  # openpyxl is slow to import

    whole = shown._whole if (shown := result or workbook.result) else None
    if whole and not _belongs_to(whole, workbook.problem):
        whole = results.unsolved_result(workbook.problem, whole.plan, "outdated")
    pending = prepare_save(
        Path(path),
        workbook._tables,
        workbook.problem,
        whole,
        origin=workbook._origin,
        add_sheets=partial(add_result_sheets, truck_sheets=truck_sheets),
    )
    warnings = pending.warnings
    workbook._origin = pending.commit().origin
    return warnings


def _belongs_to(result: results.Result, problem: Problem) -> bool:
    """An evaluation holds its problem's very own orders. A proof for other inputs says nothing of these."""
    return {id(cargo.order) for cargo in result.evaluation.cargo.values()} == set(map(id, problem.orders))
