"""update(): the earlier plan, changed as little as the new inputs allow."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from time import monotonic

from mdvrp_desktop.domain import edits
from mdvrp_desktop.domain.changes import changes, moved_orders, rebooked_orders
from mdvrp_desktop.domain.diagnosis import Diagnosis, diagnose
from mdvrp_desktop.domain.diagnosis.under_way import explain_update, too_late
from mdvrp_desktop.domain.evaluation import Evaluation
from mdvrp_desktop.domain.evaluator import evaluate
from mdvrp_desktop.domain.handout import Handout
from mdvrp_desktop.domain.orders import Load
from mdvrp_desktop.domain.plan import Plan, Trip, Truck
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import PROOF_TOLERANCE, Result, Status
from mdvrp_desktop.domain.revisions import digest
from mdvrp_desktop.domain.slots import free_truck, spare_vehicles
from mdvrp_desktop.domain.trip_slots import slots_for_trip
from mdvrp_desktop.solver.supervisor import solve
from mdvrp_desktop.solver.update.carrying import (
    carried,
    check_still_at_their_ports,
    dispatch_of,
    fixed_loads,
    lost_trips,
)
from mdvrp_desktop.solver.update.clearing import cleared
from mdvrp_desktop.solver.update.fitting import Fitter
from mdvrp_desktop.solver.update.replanning import OpenPart

_SECOND_CHANCES = 3
_FIRST_RING = 2
_RING_SECONDS = 2.0
_ORDERS_A_SECOND = 40


@dataclass(frozen=True)
class Update:
    result: Result
    changes: tuple[str, ...]
    moved: tuple[str, ...]
    """The orders that have another truck or depot."""
    earlier: Plan
    told: Handout


def update(
    problem: Problem,
    earlier: Result,
    told: Handout,
    *,
    now: float | None = None,
    out_of_service: Collection[Truck] | None = None,
    should_stop: Callable[[], bool] = lambda: False,
) -> Update:
    """`told` is what the earlier plan said when it was made. Raises UpdateError and SolverError."""
    started, diagnosis = monotonic(), diagnose(problem)
    dispatch = dispatch_of(problem, earlier.plan, told, now, out_of_service)
    plan = carried(problem, earlier.plan, dispatch, diagnosis.locked)
    mending = _Mending(problem, earlier.plan, told, plan, diagnosis, should_stop)
    plan = mending.mended(plan)
    check_still_at_their_ports(problem, earlier.plan, plan)
    evaluation = evaluate(problem, plan)
    if _still_stands(earlier, plan, evaluation):
        result = replace(earlier, plan=plan, evaluation=evaluation, seconds=monotonic() - started)
    else:
        result = replace(checked_result(problem, plan, evaluation, diagnosis), kept=True, seconds=monotonic() - started)
    sentences = changes(problem, earlier.plan, told, plan, evaluation)
    return Update(result, tuple(sentences), tuple(moved_orders(earlier.plan, plan)), earlier.plan, told)


def checked_result(problem: Problem, plan: Plan, evaluation: Evaluation, diagnosis: Diagnosis) -> Result:
    """With no bound: nothing is claimed of how good a plan is that was made under these restrictions."""
    if evaluation.complete:
        return Result("feasible" if evaluation.valid else "unknown", plan, evaluation)
    status: Status = "infeasible" if diagnosis.causes else "unknown"
    return Result(status, plan, evaluation, problems=tuple(explain_update(problem, plan, evaluation, diagnosis)))


def _still_stands(earlier: Result, plan: Plan, evaluation: Evaluation) -> bool:
    """Where neither the inputs nor the decisions have changed, what was proven still is."""
    return (
        earlier.status != "outdated"
        and replace(plan, dispatch=earlier.plan.dispatch) == earlier.plan
        and len(evaluation.violations) == len(earlier.evaluation.violations)
        and abs(evaluation.cost.total - earlier.evaluation.cost.total) < PROOF_TOLERANCE / 10
    )


class _Mending:
    def __init__(
        self,
        problem: Problem,
        earlier: Plan,
        told: Handout,
        plan: Plan,
        diagnosis: Diagnosis,
        should_stop: Callable[[], bool],
    ) -> None:
        self._problem, self._diagnosis, self._should_stop = problem, diagnosis, should_stop
        self._lost = lost_trips(problem, plan)
        self._fixed = fixed_loads(problem, plan) - _loads_of(self._lost)
        self._fitter = Fitter(problem, earlier, self._fixed, should_stop)
        goods = {load: digest(cargo.quantities) for load, cargo in problem.all_cargo(plan.cuts).items()}
        self._altered = {load for load, each in told.loads.items() if goods.get(load) != each.goods}
        rebooked = rebooked_orders(earlier, plan)
        self._altered |= {load for load in goods if load.order in rebooked}
        self._left_out_before = {load.order for load in told.loads} - self._fitter.promised
        locked = {load for trip in problem.locks.trips for load in trip.loads}
        self._skipped = {*diagnosis.hopeless, *locked}

    def mended(self, plan: Plan) -> Plan:
        """First for the orders that were promised, so that no new one takes the room that they need."""
        fitter = self._fitter
        plan = edits.leave_unserved(plan, *(self._diagnosis.hopeless - self._fixed))
        new = {load for load in self._problem.all_cargo(plan.cuts) if load.order not in fitter.promised}
        fitted = (fitter.fit(each, self._skipped | new, make_room=False) for each in self._without_lost_trucks(plan))
        best = self._with_room_made(min(fitted, key=fitter.score), self._skipped | new)
        if not new:
            return best
        skipped = self._skipped | (set(fitter.evaluation(best).missing) - new)
        return self._with_room_made(fitter.fit(best, skipped, make_room=False), skipped)

    def _with_room_made(self, plan: Plan, skipped: set[Load]) -> Plan:
        """Of the orders that the earlier plan left out too, only a few get a chain, lest a full week take minutes."""
        fitter = self._fitter
        plan = fitter.improved(plan)
        if waiting := self._waiting(plan, skipped):
            again = [load for load in waiting if load.order in self._left_out_before]
            again.sort(key=lambda load: load not in self._altered)
            chained = set(waiting).difference(again[_SECOND_CHANCES:])
            plan = fitter.improved(fitter.fit(plan, set(fitter.evaluation(plan).missing) - chained))
        return self._with_the_solver(plan, skipped)

    def _waiting(self, plan: Plan, skipped: Collection[Load]) -> list[Load]:
        """The loads left out that it is worth moving others for."""
        loads = [load for load in self._fitter.evaluation(plan).missing if load not in skipped]
        hopeless = self._diagnosis.hopeless | too_late(self._problem, plan.dispatch.now, loads).hopeless
        return [load for load in loads if hopeless.isdisjoint([load, Load(load.order)])]

    def _without_lost_trucks(self, plan: Plan) -> list[Plan]:
        """Their loads left over one by one; their trips given to other trucks; their weeks given to spare trucks.

        Where spares of their own row drive just what they drove, no other driver is troubled, so nothing else is tried.
        """
        bare = edits.leave_unserved(plan, *_loads_of(self._lost))
        if not self._lost:
            return [self._cleared(bare)]
        rows, spares = {trip.vehicle for trip in self._lost}, []
        for vehicle in sorted(spare_vehicles(self._problem, bare), key=lambda vehicle: vehicle.id not in rows):
            spares.append(self._cleared(self._weeks_given_to(plan, bare, vehicle.id)))
            if {trip.route for trip in self._lost} <= {trip.route for trip in spares[-1].trips}:
                return spares[-1:]
        best_spare = sorted(spares, key=self._fitter.score)[:1]
        return [self._cleared(bare), self._cleared(self._trips_given_away(plan)), *best_spare]

    def _cleared(self, plan: Plan) -> Plan:
        return cleared(self._problem, plan, self._fixed, self._altered, self._fitter.evaluation(plan))

    def _trips_given_away(self, plan: Plan) -> Plan:
        whole, plan = plan, edits.leave_unserved(plan, *_loads_of(self._lost))
        for trip in self._lost:
            booked = replace(plan, terms=whole.terms, sailings=whole.sailings)
            slot = next(slots_for_trip(self._problem, booked, trip), None)
            if slot and not slot.breaks_a_limit:
                trial = replace(booked, trips=(*plan.trips, trip))
                trial = edits.set_depot(trial, len(plan.trips), slot.depot)
                plan = edits.move_trip(trial, len(plan.trips), slot.truck, slot.before)
        return plan

    def _weeks_given_to(self, whole: Plan, plan: Plan, vehicle: str) -> Plan:
        for truck in dict.fromkeys(trip.truck for trip in self._lost):
            if any(spare.id == vehicle for spare in spare_vehicles(self._problem, plan)):
                spare = free_truck(plan, vehicle)
                week = (replace(trip, truck=spare) for trip in self._lost if trip.truck == truck)
                plan = replace(plan, trips=(*plan.trips, *week))
        return edits.leave_unserved(replace(plan, terms=whole.terms, sailings=whole.sailings))

    def _with_the_solver(self, plan: Plan, skipped: Collection[Load]) -> Plan:
        """Where no short chain of moves makes room, ever more of the nearest trucks are planned again."""

        def waiting(plan: Plan) -> list[Load]:
            return [load for load in self._waiting(plan, skipped) if load.order not in self._left_out_before]

        fitter, size, best = self._fitter, _FIRST_RING, plan
        trucks = self._nearest_trucks(plan, waiting(plan))
        while waiting(best) and not self._is_short_in_all() and not self._should_stop():
            everything, opened = size >= len(trucks), set(trucks[:size])
            free = {load for trip in plan.trips if trip.truck in opened for load in trip.loads}
            settled = [load for load, _ in plan.sources() if load in self._fixed or not (everything or load in free)]
            part = OpenPart(self._problem, plan, [*settled, *skipped])
            seconds = _RING_SECONDS + len(part.problem.orders) / _ORDERS_A_SECOND
            found = solve(part.problem, time_limit=seconds, start=part.start, should_stop=self._should_stop)
            whole = cleared(self._problem, part.whole(found.plan), self._fixed, ())
            whole = fitter.restored(fitter.fit(whole, skipped, make_room=False))
            best, size = min(best, whole, key=fitter.score), 2 * size
            if everything:
                break
        return best

    def _is_short_in_all(self) -> bool:
        """Too little stock or too few trucks, beyond what stops single loads, leaves nothing to be gained."""
        hopeless = {load.order for load in self._diagnosis.hopeless}
        causes = (cause for cause in self._diagnosis.causes if cause.kind in ("stock", "fleet"))
        return any(not cause.orders or not hopeless.issuperset(cause.orders) for cause in causes)

    def _nearest_trucks(self, plan: Plan, loads: list[Load]) -> list[Truck]:
        problem = self._problem
        places = {way.place for load in loads for way in problem.deliveries(problem.order_by_id[load.order])}
        nearness: dict[Truck, float] = {}
        for trip in self._fitter.evaluation(plan).trips if places else ():
            if not self._fixed.issuperset(trip.trip.loads):
                km = min(problem.km(stop, place) for stop in trip.path[1:] for place in places)
                nearness[trip.trip.truck] = min(km, nearness.get(trip.trip.truck, km))
        return sorted(nearness, key=nearness.__getitem__)


def _loads_of(trips: Collection[Trip]) -> frozenset[Load]:
    return frozenset(load for trip in trips for load in trip.loads)
