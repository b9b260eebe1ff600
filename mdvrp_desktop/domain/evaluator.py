"""The one evaluator: costs, loads, times and broken limits, for solved, edited and reopened plans alike."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise
from math import isfinite

from mdvrp_desktop.domain import rules
from mdvrp_desktop.domain.entities import Vehicle
from mdvrp_desktop.domain.evaluation import Cost, DepotReport, Evaluation, RouteReport, ShipmentReport, Visit
from mdvrp_desktop.domain.plan import Plan, Route, Stop
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.schedule import schedule
from mdvrp_desktop.domain.shipments import Shipment


def evaluate(problem: Problem, plan: Plan, earlier: Evaluation | None = None) -> Evaluation:
    """Any plan can be evaluated: what the problem does not know is left out of the figures, and is a violation.

    `earlier`, of another plan for the same problem, only saves time: the figures of unchanged routes are taken from it.
    """
    depot_ids = {depot.id for depot in problem.depots}
    used: Counter[str] = Counter()
    routes, served, unchanged = [], [], _unchanged_routes(plan, earlier) if earlier else {}
    for index, route in enumerate(plan.routes):
        known = any(stop in problem.shipments for stop in route.stops)
        if known and route.vehicle in problem.vehicle_by_id and route.depot in depot_ids:
            used[route.vehicle] += 1
            report, loads = unchanged.get(index, (None, []))
            if report is None or report.truck != _truck_name(problem.vehicle_by_id[route.vehicle], used[route.vehicle]):
                report = _report_route(problem, plan, index, route, used[route.vehicle])
                loads = [_report_shipment(problem, plan, v.shipment, route.depot, report) for v in report.visits]
            routes.append(report)
            served += loads
    served += [
        _report_shipment(problem, plan, problem.shipments[collection.stop], collection.depot, None)
        for collection in plan.collections
        if collection.stop in problem.shipments and collection.depot in depot_ids
    ]
    depots = _report_depots(problem, routes, served)
    by_stop: dict[Stop, ShipmentReport] = {report.shipment.stop: report for report in served}
    return Evaluation(
        cost=_added(depot.cost for depot in depots),
        routes=tuple(routes),
        depots=depots,
        shipments={stop: by_stop[stop] for stop in problem.shipments if stop in by_stop},
        missing=tuple(stop for stop in problem.shipments if stop not in by_stop),
        violations=tuple(rules.violations(problem, plan, routes, served, depots)),
    )


def route_is_drivable(problem: Problem, route: Route) -> bool:
    """Whether the route keeps its own limits, whatever the stock and the rest of the plan."""
    return not any(rules.route_violations(problem, _report_route(problem, Plan(), 0, route, 1)))


def _unchanged_routes(plan: Plan, earlier: Evaluation) -> dict[int, tuple[RouteReport, list[ShipmentReport]]]:
    """Those with the same place in the plan, the same stops and the same terms."""
    unchanged = {}
    for report in earlier.routes:
        if report.route in plan.routes[report.index : report.index + 1]:
            loads = [earlier.shipments[visit.shipment.stop] for visit in report.visits]
            if all(_still_holds(load, report, plan) for load in loads):
                unchanged[report.index] = report, loads
    return unchanged


def _still_holds(load: ShipmentReport, route: RouteReport, plan: Plan) -> bool:
    term = load.offer.term if load.offer else None
    return load.route is route and term == plan.terms.get(load.shipment.stop.customer)


def _truck_name(vehicle: Vehicle, number: int) -> str:
    return f"{vehicle.id} #{number}" if max(vehicle.count, number) > 1 else vehicle.id


def _report_route(problem: Problem, plan: Plan, index: int, route: Route, number: int) -> RouteReport:
    vehicle, travel = problem.vehicle_by_id[route.vehicle], problem.travel
    shipments = [problem.shipments[stop] for stop in route.stops if stop in problem.shipments]
    depot = problem.index[route.depot]
    places = [problem.index[shipment.stop.customer] for shipment in shipments]
    legs = list(pairwise([depot, *places, depot]))
    leg_km = [_finite(float(travel.km[leg])) for leg in legs]
    times = schedule(
        problem.nodes[depot], [problem.nodes[place] for place in places], [_finite(travel.hours(*leg)) for leg in legs]
    )
    space, kg = sum(s.space for s in shipments), sum(s.kg for s in shipments)
    left, running_km, visits = (sum(s.units for s in shipments), space, kg), 0.0, []
    for shipment, km, call in zip(shipments, leg_km, times.calls, strict=False):
        running_km += km
        left = (_less(left[0], shipment.units), _less(left[1], shipment.space), _less(left[2], shipment.kg))
        visits.append(Visit(shipment, km, running_km, *call, *left))
    quantities = _quantities(problem, shipments)
    return RouteReport(
        index=index,
        route=route,
        truck=_truck_name(vehicle, number),
        visits=tuple(visits),
        km=sum(leg_km),
        estimated_legs=sum(bool(travel.estimated[leg]) for leg in legs),
        leaves=times.leaves,
        returns=times.returns,
        quantities=quantities,
        space=space,
        kg=kg,
        fill=max(_share(space, vehicle.capacity), _share(kg, vehicle.max_kg)),
        cost=Cost(
            transport=sum(leg_km) * vehicle.cost_per_km,
            fixed=vehicle.fixed_cost,
            holding=problem.holding_cost(route.depot, quantities),
            incoterms=sum(_term_cost(problem, plan, shipment) for shipment in shipments),
        ),
    )


def _report_shipment(
    problem: Problem, plan: Plan, shipment: Shipment, depot: str, route: RouteReport | None
) -> ShipmentReport:
    customer = shipment.stop.customer
    share = _share(shipment.units, sum(route.quantities.values())) if route else 0.0
    of_route = route.cost if route else Cost()
    cost = Cost(
        transport=share * of_route.transport,
        fixed=share * of_route.fixed,
        holding=problem.holding_cost(depot, shipment.quantities),
        incoterms=_term_cost(problem, plan, shipment),
    )
    return ShipmentReport(shipment, depot, route, problem.offer(customer, plan.terms.get(customer)), cost)


def _term_cost(problem: Problem, plan: Plan, shipment: Shipment) -> float:
    """The loads of a split order share its term's cost by units, so per-shipment costs count once."""
    customer = shipment.stop.customer
    offer = problem.offer(customer, plan.terms.get(customer))
    return offer.net * _share(shipment.units, sum(problem.demands[customer].values())) if offer else 0.0


def _report_depots(
    problem: Problem, routes: Sequence[RouteReport], served: Sequence[ShipmentReport]
) -> tuple[DepotReport, ...]:
    routes_of, served_by = defaultdict(list), defaultdict(list)
    for route in routes:
        routes_of[route.route.depot].append(route)
    for report in served:
        served_by[report.depot].append(report)
    return tuple(
        DepotReport(
            depot=depot.id,
            trucks=len(routes_of[depot.id]),
            km=sum(route.km for route in routes_of[depot.id]),
            quantities=_quantities(problem, [report.shipment for report in served_by[depot.id]]),
            cost=_added(
                [route.cost for route in routes_of[depot.id]]
                + [report.cost for report in served_by[depot.id] if report.route is None]
            ),
        )
        for depot in problem.depots
    )


def _quantities(problem: Problem, shipments: Iterable[Shipment]) -> dict[str, float]:
    totals: dict[str, float] = defaultdict(float)
    for shipment in shipments:
        for product, units in shipment.quantities.items():
            totals[product] += units
    return {name: totals[name] for name in problem.product_by_name if name in totals}


def _added(costs: Iterable[Cost]) -> Cost:
    parts = [(cost.transport, cost.fixed, cost.holding, cost.incoterms) for cost in costs]
    return Cost(*(float(sum(part)) for part in zip(*parts, strict=True)))


def _finite(value: float) -> float:
    return value if isfinite(value) else 0.0


def _less(total: float, part: float) -> float:
    return total - part if total - part > 1e-9 else 0.0


def _share(part: float, whole: float) -> float:
    return part / whole if whole > 0 else 0.0
