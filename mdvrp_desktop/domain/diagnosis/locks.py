"""Locked routes that break a limit, or conflict with each other or with a pin."""

from dataclasses import replace
from itertools import islice, product

from mdvrp_desktop.domain.diagnosis.cause import Cause
from mdvrp_desktop.domain.evaluation import Evaluation, Violation
from mdvrp_desktop.domain.evaluator import drivable, evaluate
from mdvrp_desktop.domain.orders import Cuts
from mdvrp_desktop.domain.plan import Plan, Trip
from mdvrp_desktop.domain.problem import Delivery, Problem
from mdvrp_desktop.language import tr

MOST_BOOKINGS_TRIED = 1000
"""For one locked truck. A reader asks for pins where there are more."""


def sort_out_locks(problem: Problem, cuts: Cuts) -> tuple[Plan, Evaluation, list[Cause]]:
    """The plan of the locked trips that are valid together, its evaluation, and why the others are not."""
    trips, causes = list(problem.locks.trips), list[Cause]()
    while True:
        chosen: dict[str, Delivery] = {}
        for indexes in Plan(tuple(trips)).trips_by_truck().values():
            chosen |= _best_deliveries(problem, Plan(tuple(trips[at] for at in indexes), cuts=cuts), chosen)
        plan = _delivered(Plan(tuple(trips), cuts=cuts), chosen)
        evaluation = evaluate(problem, plan)
        if evaluation.valid:
            return plan, evaluation, causes
        violation = evaluation.violations[0]
        for truck in dict.fromkeys(trip.truck for trip in _at_fault(problem, trips, violation)):
            week = [trip for trip in trips if trip.truck == truck]
            trips = [trip for trip in trips if trip.truck != truck]
            orders_on_it = tuple(dict.fromkeys(load.order for trip in week for load in trip.loads))
            causes.append(Cause("lock", _sentence(problem, week[0], violation), orders_on_it))


def _delivered(plan: Plan, chosen: dict[str, Delivery]) -> Plan:
    terms = {order: way.offer.term for order, way in chosen.items() if way.offer}
    return replace(plan, terms=terms, sailings={order: way.sailing.id for order, way in chosen.items() if way.sailing})


def _best_deliveries(problem: Problem, week: Plan, settled: dict[str, Delivery]) -> dict[str, Delivery]:
    """For one locked truck. Where no pin names an order's sailing, the cheapest that the truck can keep."""
    orders = (problem.order_by_id.get(load.order) for trip in week.trips for load in trip.loads)
    ways = {o.id: [settled[o.id]] if o.id in settled else problem.deliveries(o) for o in orders if o}
    ways = {order: options for order, options in ways.items() if options}
    choices = [dict(zip(ways, each, strict=True)) for each in islice(product(*ways.values()), MOST_BOOKINGS_TRIED)]
    known = all(
        trip.vehicle in problem.vehicle_by_id
        and trip.depot in problem.index
        and any(problem.cargo(load, week.cuts) for load in trip.loads)
        for trip in week.trips
    )
    if len(choices) == 1 or not known:
        return choices[0]
    reports = ((drivable(problem, _delivered(week, chosen), week.trips), chosen) for chosen in choices)
    costs = [(sum(trip.cost.total for trip in report.trips), chosen) for report, chosen in reports if report]
    return min(costs, key=lambda pair: pair[0])[1] if costs else choices[0]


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
