"""Locked routes that break a limit, or conflict with each other or with a pin."""

from mdvrp_desktop.domain.diagnosis.cause import Cause
from mdvrp_desktop.domain.evaluation import Evaluation, Violation
from mdvrp_desktop.domain.evaluator import evaluate
from mdvrp_desktop.domain.orders import Cuts
from mdvrp_desktop.domain.plan import Plan, Trip
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.language import tr


def sort_out_locks(problem: Problem, cuts: Cuts) -> tuple[Plan, Evaluation, list[Cause]]:
    """The plan of the locked trips that are valid together, its evaluation, and why the others are not."""
    trips, causes = list(problem.locks.trips), list[Cause]()
    while True:
        orders = (problem.order_by_id.get(load.order) for trip in trips for load in trip.loads)
        chosen = {order.id: ways[0] for order in orders if order and (ways := problem.deliveries(order))}
        terms = {order: way.offer.term for order, way in chosen.items() if way.offer}
        sailings = {order: sailing for order, sailing in problem.locks.sailings.items() if order in chosen}
        plan = Plan(tuple(trips), terms=terms, cuts=cuts, sailings=sailings)
        evaluation = evaluate(problem, plan)
        if evaluation.valid:
            return plan, evaluation, causes
        violation = evaluation.violations[0]
        for truck in dict.fromkeys(trip.truck for trip in _at_fault(problem, trips, violation)):
            week = [trip for trip in trips if trip.truck == truck]
            trips = [trip for trip in trips if trip.truck != truck]
            orders_on_it = tuple(dict.fromkeys(load.order for trip in week for load in trip.loads))
            causes.append(Cause("lock", _sentence(problem, week[0], violation), orders_on_it))


def _sentence(problem: Problem, trip: Trip, violation: Violation) -> str:
    fault = violation.message
    if violation.kind == "term" and violation.order is not None:
        fault = tr("{order} has no term under which a truck delivers.").format(
            order=problem.order_label(violation.order)
        )
    remedy = (
        tr("Unlock the route, or remove the pin.")
        if violation.kind == "lock"
        else tr("Unlock the route, or change what it breaks.")
    )
    fact = tr("The locked route of “{truck}” from {depot} cannot be driven.")
    return f"{fact.format(truck=trip.vehicle, depot=problem.label(trip.depot))} {fault} {remedy}"


def _at_fault(problem: Problem, trips: list[Trip], violation: Violation) -> list[Trip]:
    if violation.trip is not None:
        return [trips[violation.trip]]
    if violation.kind == "stock":
        return [trip for trip in trips if trip.depot == violation.place][-1:]
    if violation.order is not None:
        return [trip for trip in trips if any(load.order == violation.order for load in trip.loads)]
    dropped = {load for trip in problem.locks.trips if trip not in trips for load in trip.loads}
    return [trip for trip in trips if dropped.intersection(trip.loads)]
