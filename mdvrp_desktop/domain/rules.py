"""The limits that a plan can break, each said in the planner's words."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import isinf

from mdvrp_desktop.domain.entities import TOLERANCE
from mdvrp_desktop.domain.evaluation import DepotReport, RouteReport, ShipmentReport, Violation, ViolationKind
from mdvrp_desktop.domain.plan import Plan
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.wording import amount, counted, moment


def violations(
    problem: Problem,
    plan: Plan,
    routes: Sequence[RouteReport],
    served: Sequence[ShipmentReport],
    depots: Sequence[DepotReport],
) -> Iterator[Violation]:
    yield from _unknown_names(problem, plan)
    for stop, count in Counter(report.shipment.stop for report in served).items():
        if count > 1:
            yield Violation("repeated", f"{problem.stop_label(stop)} is served {count} times.", node=stop.customer)
    for route in routes:
        yield from route_violations(problem, route)
    yield from _fleet(problem, routes)
    yield from _stock(problem, depots)
    for report in served:
        yield from _term(problem, plan, report)
        yield from _pins(problem, plan, report)
    placed = {report.shipment.stop for report in served}
    for locked in problem.locks.routes:
        if locked not in plan.routes and placed.intersection(locked.stops):
            text = f"The locked route of {locked.vehicle} from {problem.label(locked.depot)} is not in the plan."
            yield Violation("lock", text)


def route_violations(problem: Problem, report: RouteReport) -> Iterator[Violation]:
    yield from _truck_limits(problem, report)
    yield from _roads_and_cut_offs(problem, report)


def _unknown_names(problem: Problem, plan: Plan) -> Iterator[Violation]:
    depots = {depot.id for depot in problem.depots}
    groups = [(index, route.depot, route.stops) for index, route in enumerate(plan.routes)]
    for index, depot, stops in [*groups, *((None, c.depot, (c.stop,)) for c in plan.collections)]:
        if depot not in depots:
            yield Violation("unknown", f"The plan ships from {problem.label(depot)}, which is not a depot.", index)
        for stop in stops:
            if stop not in problem.shipments:
                text = f"The plan serves {problem.stop_label(stop)}, but there is no such order."
                yield Violation("unknown", text, index, stop.customer)
    for index, route in enumerate(plan.routes):
        if route.vehicle not in problem.vehicle_by_id:
            yield Violation("unknown", f"The plan uses {route.vehicle}, which is not in Vehicles.", index)


def _truck_limits(problem: Problem, report: RouteReport) -> Iterator[Violation]:
    vehicle = problem.vehicle_by_id[report.route.vehicle]
    limits: tuple[tuple[ViolationKind, float, float, str], ...] = (
        ("space", report.space, vehicle.capacity, "has a load that takes up {}, and room for {}"),
        ("weight", report.kg, vehicle.max_kg, "carries {} kg and may carry {} kg"),
        ("km", report.km, vehicle.max_km, "drives {} km and may drive {} km"),
        ("hours", report.hours, vehicle.max_hours, "is out for {} hours and may be out for {}"),
    )
    for kind, used, limit, sentence in limits:
        if used > limit + TOLERANCE:
            yield Violation(kind, f"{report.truck} {sentence.format(amount(used), amount(limit))}.", report.index)
    if vehicle.depot is not None and vehicle.depot != report.route.depot:
        base, start = problem.label(vehicle.depot), problem.label(report.route.depot)
        yield Violation("base", f"{report.truck} is based at {base} and cannot start from {start}.", report.index)


def _roads_and_cut_offs(problem: Problem, report: RouteReport) -> Iterator[Violation]:
    depot = report.route.depot
    customers = [visit.shipment.stop.customer for visit in report.visits]
    for start, end in pairwise([depot, *customers, depot]):
        if isinf(problem.km(start, end)):
            text = f"{report.truck} has no road from {problem.label(start)} to {problem.label(end)}."
            yield Violation("no road", text, report.index, end)
    starts = [visit.arrival + visit.waiting for visit in report.visits]
    for node_id, time in zip([*customers, depot], [*starts, report.returns], strict=True):
        node = problem.node(node_id)
        if time > node.closes + TOLERANCE:
            reached, closes = moment(time, problem.settings), moment(node.closes, problem.settings)
            text = f"{report.truck} reaches {node.label} at {reached}, after it closes at {closes}."
            yield Violation("late", text, report.index, node_id)


def _fleet(problem: Problem, routes: Sequence[RouteReport]) -> Iterator[Violation]:
    used: Counter[str] = Counter()
    for report in routes:
        vehicle = problem.vehicle_by_id[report.route.vehicle]
        used[vehicle.id] += 1
        if used[vehicle.id] > vehicle.count:
            text = (
                f"The plan needs {counted(used[vehicle.id], 'truck')} of {vehicle.id}; the fleet has {vehicle.count}."
            )
            yield Violation("fleet", text, report.index)


def _stock(problem: Problem, depots: Sequence[DepotReport]) -> Iterator[Violation]:
    for report in depots:
        for product, units in report.quantities.items():
            held = problem.stock_of(report.depot, product)
            if units > held + TOLERANCE:
                text = f"{problem.label(report.depot)} ships {amount(units)} of {product} and holds {amount(held)}."
                yield Violation("stock", text, node=report.depot)


def _term(problem: Problem, plan: Plan, report: ShipmentReport) -> Iterator[Violation]:
    customer = report.shipment.stop.customer
    name, term, collected = problem.label(customer), plan.terms.get(customer), report.route is None
    if report.offer is None and (term is not None or problem.offers.get(customer)):
        text = f"{name} has no term." if term is None else f"{name} does not accept {term}."
    elif collected and not (report.offer and report.offer.collected):
        text = f"{name} collects the order, which needs the term EXW."
    elif not collected and report.offer and report.offer.collected:
        text = f"{name} is on a truck, but under EXW the buyer collects."
    else:
        return
    yield Violation("term", text, report.route.index if report.route else None, customer)


def _pins(problem: Problem, plan: Plan, report: ShipmentReport) -> Iterator[Violation]:
    customer, locks = report.shipment.stop.customer, problem.locks
    vehicle = report.route.route.vehicle if report.route else None
    for pins, actual in (
        (locks.depots, report.depot),
        (locks.vehicles, vehicle),
        (locks.terms, plan.terms.get(customer)),
    ):
        pinned = pins.get(customer)
        if pinned is not None and pinned != actual:
            text = (
                f"{problem.label(customer)} is pinned to {problem.label(pinned) if pins is locks.depots else pinned}."
            )
            yield Violation("lock", text, report.route.index if report.route else None, customer)
