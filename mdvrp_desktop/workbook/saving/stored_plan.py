"""A result as rows of cells, and back. Only the decisions are trusted: the plan is evaluated again on opening."""

import hashlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Self, cast, get_args

from mdvrp_desktop.domain.evaluator import evaluate
from mdvrp_desktop.domain.plan import Collection, Locks, Plan, Route, Stop
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import PROOF_TOLERANCE, Result, Status
from mdvrp_desktop.tables.faults import address

HEADINGS = ("Route", "Vehicle", "Depot", "Customer", "Load", "Term")
COLLECTED = "collected"
Rows = Sequence[Sequence[object]]


class DamagedPlanError(ValueError):
    def __init__(self, message: str, cell: str = "") -> None:
        super().__init__(message)
        self.cell = cell


@dataclass(frozen=True)
class StoredPlan:
    plan: Plan
    status: Status
    total: float = 0.0
    lower_bound: float | None = None
    seconds: float = 0.0
    problems: tuple[str, ...] = ()
    fingerprint: str = ""
    locks: frozenset[str] = frozenset()
    """A digest of each lock that the plan was solved under, for its bound holds only while they do."""

    @classmethod
    def of(cls, problem: Problem, result: Result) -> Self:
        bound = None if result.lower_bound is None else float(result.lower_bound)
        claims = (float(result.evaluation.cost.total), bound, float(result.seconds), result.problems)
        return cls(result.plan, result.status, *claims, problem.fingerprint, _digests(problem.locks))

    def result(self, problem: Problem) -> Result:
        """What was claimed of the plan is claimed again only if the inputs and the plan are as they were."""
        evaluation = evaluate(problem, self.plan)
        if self.fingerprint != problem.fingerprint:
            return Result("outdated", self.plan, evaluation)
        if self.status in ("edited", "outdated"):
            return Result(self.status, self.plan, evaluation)
        same_cost = abs(evaluation.cost.total - self.total) <= PROOF_TOLERANCE
        if same_cost and evaluation.valid and self.locks <= _digests(problem.locks):
            try:
                return Result(self.status, self.plan, evaluation, self.lower_bound, self.seconds, self.problems)
            except ValueError:
                pass
        return Result("outdated", self.plan, evaluation)

    def to_rows(self) -> Rows:
        """Figures are text, since a spreadsheet would round them and break the seal."""
        return [
            ["Status", self.status],
            ["Total", repr(self.total)],
            ["Lower bound", None if self.lower_bound is None else repr(self.lower_bound)],
            ["Seconds", repr(self.seconds)],
            *(["Problem", problem] for problem in self.problems),
            *(["Lock", lock] for lock in sorted(self.locks)),
            ["Inputs", self.fingerprint],
            ["Seal", self._seal()],
            [],
            list(HEADINGS),
            *_decision_rows(self.plan),
        ]

    @classmethod
    def from_rows(cls, rows: Rows) -> Self | None:
        """None where the rows hold no plan. Raises DamagedPlanError."""
        texts = [[as_text(cell) for cell in (*row, *[""] * len(HEADINGS))[: len(HEADINGS)]] for row in rows]
        start = next((number for number, row in enumerate(texts) if tuple(row) == HEADINGS), None)
        facts = {row[0]: row[1] for row in texts[:start]}
        if start is None:
            if facts.keys() & {"Status", "Seal"}:
                raise DamagedPlanError(f"the headings {', '.join(HEADINGS)} are missing")
            return None
        plan = _read_decisions(texts, start + 1)
        edited = cls(plan, "edited", fingerprint=facts.get("Inputs", ""))
        try:
            stored = replace(
                edited,
                status=cast(Status, facts["Status"]),
                total=float(facts["Total"]),
                lower_bound=float(facts["Lower bound"]) if facts["Lower bound"] else None,
                seconds=float(facts["Seconds"]),
                problems=tuple(row[1] for row in texts[:start] if row[0] == "Problem"),
                locks=frozenset(row[1] for row in texts[:start] if row[0] == "Lock"),
            )
        except (KeyError, ValueError):
            return edited
        return stored if stored.status in get_args(Status) and stored._seal() == facts.get("Seal") else edited

    def _seal(self) -> str:
        decisions = [[as_text(cell) for cell in row] for row in _decision_rows(self.plan)]
        return digest((self.status, self.total, self.lower_bound, self.fingerprint, sorted(self.locks), decisions))


def digest(facts: object) -> str:
    return hashlib.sha256(ascii(facts).encode()).hexdigest()[:16]


def as_text(cell: object) -> str:
    """An ID typed into a cell may have become a number."""
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return "" if cell is None else str(cell)


def _digests(locks: Locks) -> frozenset[str]:
    routes = [(route.vehicle, route.depot, [tuple(stop) for stop in route.stops]) for route in locks.routes]
    pins = [
        (kind, *pin) for kind, pins in enumerate((locks.depots, locks.vehicles, locks.terms)) for pin in pins.items()
    ]
    return frozenset(map(digest, [*routes, *pins]))


def _decision_rows(plan: Plan) -> Iterable[list[object]]:
    def stop_cells(stop: Stop) -> list[object]:
        served.add(stop.customer)
        return [stop.customer, stop.part or None, plan.terms.get(stop.customer)]

    served: set[str] = set()
    for number, route in enumerate(plan.routes, start=1):
        for cells in [stop_cells(stop) for stop in route.stops] or [[]]:
            yield [number, route.vehicle, route.depot, *cells]
    for collection in plan.collections:
        yield [COLLECTED, None, collection.depot, *stop_cells(collection.stop)]
    for customer in sorted(plan.terms.keys() - served):
        yield [None, None, None, customer, None, plan.terms[customer]]


def _read_decisions(rows: Sequence[Sequence[str]], start: int) -> Plan:
    routes: dict[tuple[str, str, str], list[Stop]] = {}
    collections, terms = [], dict[str, str]()
    for number, (route, vehicle, depot, customer, load, term) in enumerate(rows[start:], start):
        if load and not (load.isdecimal() and len(load) < 9):
            raise DamagedPlanError("a load's number is not a whole number", address(number, HEADINGS.index("Load")))
        stop = Stop(customer, int(load or 0))
        if customer and term and terms.setdefault(customer, term) != term:
            raise DamagedPlanError(f"{customer} has two terms", address(number, HEADINGS.index("Term")))
        if route == COLLECTED and depot and customer:
            collections.append(Collection(stop, depot))
        elif route and vehicle and depot:
            routes.setdefault((route, vehicle, depot), []).extend([stop] if customer else [])
        elif route or vehicle or depot:
            raise DamagedPlanError("a stop lacks its route, truck or depot", address(number, 0))
    return Plan(
        tuple(Route(vehicle, depot, tuple(stops)) for (_, vehicle, depot), stops in routes.items()),
        tuple(collections),
        terms,
    )
