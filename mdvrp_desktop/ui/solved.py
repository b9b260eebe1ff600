"""A result together with the problem that it was made for, and how it stands once the inputs have changed."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeVar

from mdvrp_desktop.domain.evaluator import evaluate
from mdvrp_desktop.domain.plan import Collection, Locks, Plan, Route, Stop
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result, Status
from mdvrp_desktop.tables.columns import Entity

T = TypeVar("T")

_ROUNDING = 1e-6
_UNPROVEN: dict[Status, Status] = {"optimal": "feasible", "infeasible": "unknown"}


@dataclass(frozen=True, eq=False)
class Solved:
    result: Result
    problem: Problem
    colours: tuple[int, ...] = ()
    """Of the routes, once the plan has been changed by hand. Until then they follow the palette in order."""

    def against(self, problem: Problem | None) -> "Solved":
        """Out of date unless the inputs still bear the plan out, in which case it takes on their names and locks."""
        if problem is self.problem:
            return self
        if problem is None or problem.fingerprint != self.problem.fingerprint:
            return self._outdated()
        result = self.result
        if not _keeps(problem.locks, self.problem.locks):
            # What was proven under a lock says nothing of the plans that its removal allows.
            result = replace(result, status=_UNPROVEN.get(result.status, result.status), lower_bound=None)
        evaluation = evaluate(problem, result.plan)
        if result.status != "edited" and len(evaluation.violations) > len(result.evaluation.violations):
            return self._outdated()
        try:
            return Solved(replace(result, evaluation=evaluation), problem, self.colours)
        except ValueError:  # A change too small for the fingerprint has moved the total past its proof.
            return self._outdated()

    def renamed(self, entity: Entity, old: str, new: str) -> "Solved":
        """The same plan for the same problem, with one node, product, term or vehicle under another name."""
        rename = _Renaming(entity.family, old, new)
        if rename.clashes(self.problem):
            return self
        problem, plan = rename.problem(self.problem), rename.plan(self.result.plan)
        evaluation, was = evaluate(problem, plan), self.result.evaluation
        same_rules = len(evaluation.violations) == len(was.violations) and len(evaluation.missing) == len(was.missing)
        if not same_rules or abs(evaluation.cost.total - was.cost.total) > _ROUNDING:
            return self  # The name meant something, as EXW does, so the plan goes out of date.
        return Solved(replace(self.result, plan=plan, evaluation=evaluation), problem, self.colours)

    def is_as_outdated_as(self, other: "Solved | None") -> bool:
        """Further edits change nothing in a plan that is out of date, so nothing need be drawn again."""
        if other is None or not self.result.status == other.result.status == "outdated":
            return False
        return self.result.evaluation is other.result.evaluation and self.problem is other.problem

    def _outdated(self) -> "Solved":
        return replace(self, result=replace(self.result, status="outdated", lower_bound=None, problems=()))


@dataclass(frozen=True, eq=False)
class Renamed:
    """A renaming that waits for the background check, since it evaluates the whole plan again."""

    before: "Solved | Renamed"
    entity: Entity
    old: str
    new: str

    def against(self, problem: Problem | None) -> Solved:
        return self._solved.against(problem)

    @cached_property
    def _solved(self) -> Solved:
        before = self.before if isinstance(self.before, Solved) else self.before._solved
        return before.renamed(self.entity, self.old, self.new)


def _keeps(locks: Locks, earlier: Locks) -> bool:
    return set(earlier.routes) <= set(locks.routes) and all(
        getattr(earlier, pins).items() <= getattr(locks, pins).items() for pins in ("depots", "vehicles", "terms")
    )


@dataclass(frozen=True)
class _Renaming:
    entity: Entity
    old: str
    new: str

    def clashes(self, problem: Problem) -> bool:
        names: dict[Entity, object] = {
            Entity.NODE: self.new in problem.index,
            Entity.PRODUCT: self.new in problem.product_by_name,
            Entity.VEHICLE: self.new in problem.vehicle_by_id,
            Entity.TERM: any(offer.term == self.new for offers in problem.offers.values() for offer in offers),
        }
        return bool(names.get(self.entity))

    def problem(self, problem: Problem) -> Problem:
        locks = problem.locks
        return replace(
            problem,
            nodes=tuple(replace(n, id=self.new) if self._is(Entity.NODE, n.id) else n for n in problem.nodes),
            products=tuple(replace(p, name=self._name(Entity.PRODUCT, p.name)) for p in problem.products),
            vehicles=tuple(
                replace(v, id=self._name(Entity.VEHICLE, v.id), depot=v.depot and self._name(Entity.NODE, v.depot))
                for v in problem.vehicles
            ),
            demands=self._by_product(problem.demands),
            stock=None if problem.stock is None else self._by_product(problem.stock),
            holding=self._by_product(problem.holding),
            offers={
                customer: tuple(replace(o, term=self.new) if self._is(Entity.TERM, o.term) else o for o in offers)
                for customer, offers in self._keys(Entity.NODE, problem.offers).items()
            },
            locks=Locks(
                tuple(map(self._route, locks.routes)),
                self._by_customer(Entity.NODE, locks.depots),
                self._by_customer(Entity.VEHICLE, locks.vehicles),
                self._by_customer(Entity.TERM, locks.terms),
            ),
        )

    def plan(self, plan: Plan) -> Plan:
        return Plan(
            tuple(map(self._route, plan.routes)),
            tuple(Collection(self._stop(c.stop), self._name(Entity.NODE, c.depot)) for c in plan.collections),
            self._by_customer(Entity.TERM, plan.terms),
        )

    def _is(self, entity: Entity, name: str) -> bool:
        return entity is self.entity and name == self.old

    def _name(self, entity: Entity, name: str) -> str:
        return self.new if self._is(entity, name) else name

    def _stop(self, stop: Stop) -> Stop:
        return Stop(self._name(Entity.NODE, stop.customer), stop.part)

    def _route(self, route: Route) -> Route:
        vehicle, depot = self._name(Entity.VEHICLE, route.vehicle), self._name(Entity.NODE, route.depot)
        return Route(vehicle, depot, tuple(map(self._stop, route.stops)))

    def _keys(self, entity: Entity, mapping: Mapping[str, T]) -> dict[str, T]:
        return {self._name(entity, key): value for key, value in mapping.items()}

    def _by_customer(self, entity: Entity, choices: Mapping[str, str]) -> dict[str, str]:
        return self._keys(Entity.NODE, {customer: self._name(entity, name) for customer, name in choices.items()})

    def _by_product(self, table: Mapping[str, Mapping[str, float]]) -> dict[str, dict[str, float]]:
        return self._keys(Entity.NODE, {node: self._keys(Entity.PRODUCT, row) for node, row in table.items()})
