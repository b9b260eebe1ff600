"""What hovering over a place or a route says, as lines of plain text."""

from collections.abc import Iterator
from math import isfinite

from mdvrp_desktop.domain import edits
from mdvrp_desktop.domain.entities import Node
from mdvrp_desktop.domain.evaluation import RouteReport, ShipmentReport
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.language import tr
from mdvrp_desktop.ui.formatting import clock, duration, km, money, number, percent

_MOST_PRODUCTS = 6


def node_details(problem: Problem, result: Result | None, node: Node) -> list[str]:
    lines = [f"{node.name} ({node.id})" if node.label != node.id else node.id, node.address]
    lines += _depot(problem, result, node) if node.is_depot else _customer(problem, result, node)
    if isfinite(node.closes):
        lines.append(tr("Closes {0}").format(clock(node.closes, problem.settings)))
    if node.x is None or node.y is None:
        lines.append(tr("No coordinates: placed from the distances"))
    elif node.approximate:
        lines.append(tr("Approximate position: the town's centre"))
    lines.append(node.note)
    lines += [f"⚠ {v.message}" for v in (result.evaluation.violations if result else ()) if v.node == node.id]
    return list(filter(None, lines))


def route_details(problem: Problem, result: Result, report: RouteReport) -> list[str]:
    settings = problem.settings
    lines = [
        tr("{0} from {1}").format(report.truck, problem.label(report.route.depot)),
        tr("Stops: {0}, {1}, {2} full").format(len(report.visits), km(report.km), percent(report.fill)),
        tr("Cost: {0}").format(money(report.cost.total, settings.currency)),
    ]
    if problem.has_times:
        times = clock(report.leaves, settings), clock(report.returns, settings)
        lines.append(tr("Leaves {0}, returns {1}").format(*times))
    if report.estimated_legs:
        text = tr("Legs estimated from coordinates: {0} of {1}")
        lines.append(text.format(report.estimated_legs, len(report.visits) + 1))
    if report.route in problem.locks.routes:
        lines.append(tr("Locked"))
    return lines + [f"⚠ {v.message}" for v in result.evaluation.violations if v.route == report.index]


def _depot(problem: Problem, result: Result | None, node: Node) -> Iterator[str]:
    report = next((each for each in result.evaluation.depots if each.depot == node.id), None) if result else None
    if report is None:
        yield tr("Depot")
        return
    yield tr("Depot. Trucks: {0}, {1}").format(report.trucks, km(report.km))
    lines = []
    for product, units in report.quantities.items():
        held = problem.stock_of(node.id, product)
        text = tr("{0}: {1} of {2}") if isfinite(held) else "{0}: {1}"
        lines.append(text.format(product, number(units), number(held)))
    yield from _shortened(lines)


def _customer(problem: Problem, result: Result | None, node: Node) -> Iterator[str]:
    order = problem.demands.get(node.id, {})
    yield from _shortened([f"{product}: {number(units)}" for product, units in order.items()])
    if not order:
        yield tr("No order")
    for stop in edits.loads_of(problem, node.id) if result else ():
        load = result.evaluation.shipments.get(stop) if result else None
        prefix = tr("Load {0}: ").format(stop.part) if stop.part else ""
        yield prefix + (_load(problem, load) if load else tr("Not served"))
    if offer := result and problem.offer(node.id, result.plan.terms.get(node.id)):
        yield tr("Term: {0}, {1}").format(offer.term, money(offer.net, problem.settings.currency))
    locks = problem.locks
    pins = [problem.label(locks.depots.get(node.id, "")), locks.vehicles.get(node.id), locks.terms.get(node.id)]
    if any(pins):
        yield tr("Pinned to {0}").format(", ".join(filter(None, pins)))


def _load(problem: Problem, load: ShipmentReport) -> str:
    depot = problem.label(load.depot)
    if load.route is None:
        return tr("Collected by the buyer at {0}").format(depot)
    position, visit = next((i, v) for i, v in enumerate(load.route.visits) if v.shipment.stop == load.shipment.stop)
    text = tr("Stop {0} of {1} from {2}").format(position + 1, load.route.truck, depot)
    if problem.has_times:
        text += tr("\nArrives {0}").format(clock(visit.arrival, problem.settings))
        text += tr(", waits {0}").format(duration(visit.waiting)) if visit.waiting else ""
        text += tr(", leaves {0}").format(clock(visit.departure, problem.settings))
    return text


def _shortened(lines: list[str]) -> list[str]:
    if len(lines) <= _MOST_PRODUCTS:
        return lines
    more = tr("and {0} more products").format(len(lines) - _MOST_PRODUCTS + 1)
    return [*lines[: _MOST_PRODUCTS - 1], more]
