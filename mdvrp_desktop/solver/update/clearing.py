"""Taking as few loads as possible off a plan, until it breaks no limit that can be helped."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from mdvrp_desktop.domain import edits
from mdvrp_desktop.domain.entities import TOLERANCE
from mdvrp_desktop.domain.evaluation import Evaluation, TruckReport, Violation
from mdvrp_desktop.domain.evaluator import checked_truck, evaluate
from mdvrp_desktop.domain.orders import Load
from mdvrp_desktop.domain.plan import Plan
from mdvrp_desktop.domain.problem import Delivery, Problem


def cleared(
    problem: Problem,
    plan: Plan,
    fixed: Collection[Load],
    suspects: Collection[Load],
    evaluation: Evaluation | None = None,
) -> Plan:
    """`fixed` loads stay, whatever they break. `suspects` have been altered, and are the first to go."""
    evaluation = evaluation or evaluate(problem, plan)
    while not evaluation.valid:
        clearing = _Clearing(problem, plan, evaluation, fixed, suspects)
        if (mended := next(clearing.steps(), None)) is None:
            break
        plan, evaluation = mended, evaluate(problem, mended, evaluation)
    return plan


def booked(plan: Plan, order: str, delivery: Delivery) -> Plan:
    """With the order under this term and sailing."""
    terms = {id_: term for id_, term in plan.terms.items() if id_ != order}
    sailings = {id_: ship for id_, ship in plan.sailings.items() if id_ != order}
    return replace(
        plan,
        terms=terms | ({order: delivery.offer.term} if delivery.offer else {}),
        sailings=sailings | ({order: delivery.sailing.id} if delivery.sailing else {}),
    )


def is_to_come(delivery: Delivery, now: float) -> bool:
    """Nothing can be booked on a sailing after its cut-off."""
    return delivery.sailing is None or delivery.sailing.cut_off >= now


class _Clearing:
    def __init__(
        self, problem: Problem, plan: Plan, evaluation: Evaluation, fixed: Collection[Load], suspects: Collection[Load]
    ) -> None:
        self._problem, self._plan, self._evaluation = problem, plan, evaluation
        self._fixed, self._suspects = fixed, suspects

    def steps(self) -> Iterator[Plan]:
        """Each has fewer loads or fewer broken limits, so clearing comes to an end."""
        own = {violation for truck in self._evaluation.trucks for violation in truck.violations}
        for violation in self._evaluation.violations:
            yield from self._rebooked(violation)
            if violation not in own:
                yield from self._short_stock(violation) if violation.kind == "stock" else self._its_order(violation)
        for truck in self._evaluation.trucks:
            yield from self._lightened(truck) if truck.violations else ()

    def _rebooked(self, violation: Violation) -> Iterator[Plan]:
        """A load that must stay can still take another term or ship: at the same port if it can."""
        problem, plan = self._problem, self._plan
        order = problem.order_by_id.get(violation.order or "")
        if order is None or not any(load in self._fixed for load in plan.loads_of(order.id)):
            return
        here = problem.place_of(order, plan)
        own, now = problem.sailing_of(order, plan), plan.dispatch.now
        ways = (way for way in problem.deliveries(order) if way.sailing in (None, own) or is_to_come(way, now))
        for delivery in sorted(ways, key=lambda each: (each.place != here, each.cost)):
            other = booked(plan, order.id, delivery)
            if len(evaluate(problem, other, self._evaluation).violations) < len(self._evaluation.violations):
                yield other

    def _its_order(self, violation: Violation) -> Iterator[Plan]:
        """A cut stays as it is while one of its loads does."""
        served = [load for load in self._evaluation.served if load.order == violation.order]
        if (loads := self._movable(served)) and (violation.kind != "cut" or loads == served):
            yield edits.leave_unserved(self._plan, *loads)

    def _short_stock(self, violation: Violation) -> Iterator[Plan]:
        problem, served, depot = self._problem, self._evaluation.served, violation.place or ""
        shipped = next(report.quantities for report in self._evaluation.depots if report.depot == depot)
        short = {name: units - problem.stock_of(depot, name) for name, units in shipped.items()}
        short = {name: units for name, units in short.items() if units > TOLERANCE}

        def still_short(load: Load) -> float:
            return sum(max(0.0, units - served[load].cargo.quantities.get(name, 0.0)) for name, units in short.items())

        there = [load for load, each in served.items() if each.depot == depot and short.keys() & each.cargo.quantities]
        if loads := self._movable(there):
            yield edits.leave_unserved(self._plan, min(loads, key=lambda load: (still_short(load), *self._rank(load))))

    def _lightened(self, truck: TruckReport) -> Iterator[Plan]:
        """What its fixed loads break by themselves is no reason to move the others."""
        loads = sorted(self._movable([load for trip in truck.trips for load in trip.trip.loads]), key=self._rank)
        if not loads or (hopeless := self._broken_without(truck, loads)) >= len(truck.violations):
            return
        late = {violation.order for violation in truck.violations}
        at_fault = {load for trip in truck.trips for load in trip.trip.loads if self._is_at_fault(trip.index, truck)}
        best, least = loads[0], None
        for load in sorted(loads, key=lambda load: (load not in self._suspects, load.order not in late)):
            broken = self._broken_without(truck, [load])
            rank = broken, load not in at_fault, load.order not in late, -self._evaluation.cargo[load].space
            if broken <= hopeless:
                best = load
                break
            if least is None or rank < least:
                best, least = load, rank
        yield edits.leave_unserved(self._plan, best)

    @staticmethod
    def _is_at_fault(trip: int, truck: TruckReport) -> bool:
        return any(violation.trip == trip for violation in truck.violations)

    def _broken_without(self, truck: TruckReport, loads: Sequence[Load]) -> int:
        week = edits.leave_unserved(replace(self._plan, trips=tuple(each.trip for each in truck.trips)), *loads)
        return len(checked_truck(self._problem, week, range(len(week.trips))).violations) if week.trips else 0

    def _movable(self, loads: Sequence[Load]) -> list[Load]:
        return [load for load in loads if load not in self._fixed]

    def _rank(self, load: Load) -> tuple[bool, float]:
        """A small load is the easiest to find another place for."""
        return load not in self._suspects, self._evaluation.cargo[load].space
