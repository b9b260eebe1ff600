"""The one evaluator: costs, loads, times and broken limits, for solved, edited and reopened plans alike."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from mdvrp_desktop.domain import rules
from mdvrp_desktop.domain.dispatch import dispatch_violations
from mdvrp_desktop.domain.driving import report_truck, share, term_cost, total_quantities
from mdvrp_desktop.domain.evaluation import Cost, DepotReport, Evaluation, LoadReport, TripReport, TruckReport, added
from mdvrp_desktop.domain.orders import Cargo
from mdvrp_desktop.domain.plan import Plan, Trip, Way
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.truck_rules import truck_violations


def evaluate(problem: Problem, plan: Plan, earlier: Evaluation | None = None) -> Evaluation:
    """Any plan can be evaluated: what the problem does not know is left out of the figures, and is a violation.

    `earlier`, of another plan for the same problem, only saves time: the figures of unchanged trucks are taken from it.
    """
    cargo, depot_ids = problem.all_cargo(plan.cuts), {depot.id for depot in problem.depots}
    before = {report.truck: report for report in earlier.trucks} if earlier else {}
    trucks, served = [], []
    for truck, indexes in plan.trips_by_truck().items():
        known = [
            at for at in indexes if plan.trips[at].depot in depot_ids and any(map(cargo.get, plan.trips[at].loads))
        ]
        if not known or truck.vehicle not in problem.vehicle_by_id:
            continue
        if earlier and truck in before and (loads := _unchanged_loads(plan, known, before[truck], earlier)):
            report, loads = _reindexed(before[truck], loads, known)
            trucks.append(report)
            served += loads
            continue
        trucks.append(checked_truck(problem, plan, known))
        for trip in trucks[-1].trips:
            served += [_report_load(problem, plan, h.cargo, trip.trip.depot, "truck", trip) for h in trip.handovers]
    served += [
        _report_load(problem, plan, cargo[pickup.load], pickup.depot, way, None)
        for pickup, way in plan.pickups()
        if pickup.load in cargo and pickup.depot in depot_ids
    ]
    trips = sorted((trip for truck in trucks for trip in truck.trips), key=lambda trip: trip.index)
    depots = _report_depots(problem, trips, served)
    by_load = {report.cargo.load: report for report in served}
    return Evaluation(
        cost=added(depot.cost for depot in depots),
        trucks=tuple(trucks),
        trips=tuple(trips),
        depots=depots,
        cargo=cargo,
        served={load: by_load[load] for load in cargo if load in by_load},
        missing=tuple(load for load in cargo if load not in by_load),
        violations=tuple(rules.violations(problem, plan, trucks, served, depots)),
    )


def drivable(problem: Problem, plan: Plan, trips: Sequence[Trip]) -> TruckReport | None:
    """One truck on these trips in place of the plan's, if it keeps its own limits, whatever the stock."""
    report = checked_truck(problem, replace(plan, trips=tuple(trips)), range(len(trips)))
    return None if report.violations else report


def checked_truck(problem: Problem, plan: Plan, indexes: Sequence[int]) -> TruckReport:
    report = report_truck(problem, plan, indexes)
    broken = *truck_violations(problem, report), *dispatch_violations(problem, plan.dispatch, report)
    return replace(report, violations=broken)


def _unchanged_loads(plan: Plan, indexes: list[int], truck: TruckReport, earlier: Evaluation) -> list[LoadReport]:
    """Those of a truck with the same trips, and the same goods, terms and sailings."""
    if [trip.trip for trip in truck.trips] != [plan.trips[index] for index in indexes]:
        return []
    loads = []
    for trip in truck.trips:
        for load in trip.trip.loads:
            report, cut = earlier.served.get(load), plan.cuts.get(load.order, ())
            if report is None or report.trip is not trip:
                return []
            same_goods = cut[load.part - 1 : load.part] == (report.cargo.quantities,) and len(cut) == report.cargo.parts
            same_term = (report.offer.term if report.offer else None) == plan.terms.get(load.order)
            same_sailing = (report.sailing.id if report.sailing else None) == plan.sailings.get(load.order)
            if not (same_term and same_sailing and (same_goods if load.part else not cut)):
                return []
            loads.append(report)
    return loads


def _reindexed(truck: TruckReport, loads: list[LoadReport], indexes: list[int]) -> tuple[TruckReport, list[LoadReport]]:
    """A trip that is added or dropped moves all later ones in the plan, which is no reason to time them again."""
    if [trip.index for trip in truck.trips] == indexes:
        return truck, loads
    trips = {trip.index: replace(trip, index=index) for trip, index in zip(truck.trips, indexes, strict=True)}
    violations = (
        each if each.trip is None else replace(each, trip=trips[each.trip].index) for each in truck.violations
    )
    moved = replace(truck, trips=tuple(trips.values()), violations=tuple(violations))
    return moved, [replace(load, trip=trips[load.trip.index]) for load in loads if load.trip]


def _report_load(
    problem: Problem, plan: Plan, cargo: Cargo, depot: str, way: Way, trip: TripReport | None
) -> LoadReport:
    order, transport, fixed = cargo.order, 0.0, 0.0
    if trip:
        part = share(cargo.units, sum(trip.quantities.values()))
        transport, fixed = part * trip.cost.transport, part * trip.cost.fixed
    elif way == "carrier":
        transport = cargo.share * (order.carrier_price or 0.0)
    cost = Cost(transport, fixed, problem.holding_cost(depot, cargo.quantities), term_cost(problem, plan, cargo))
    return LoadReport(cargo, depot, way, trip, problem.offer_of(order, plan), problem.sailing_of(order, plan), cost)


def _report_depots(
    problem: Problem, trips: Sequence[TripReport], served: Sequence[LoadReport]
) -> tuple[DepotReport, ...]:
    trips_from, served_by = defaultdict(list), defaultdict(list)
    for trip in trips:
        trips_from[trip.trip.depot].append(trip)
    for report in served:
        served_by[report.depot].append(report)
    return tuple(
        DepotReport(
            depot=depot.id,
            trucks=len({trip.trip.truck for trip in trips_from[depot.id]}),
            km=sum(trip.km for trip in trips_from[depot.id]),
            quantities=total_quantities(problem, [report.cargo for report in served_by[depot.id]]),
            cost=added(
                [trip.cost for trip in trips_from[depot.id]]
                + [report.cost for report in served_by[depot.id] if report.trip is None]
            ),
        )
        for depot in problem.depots
    )
