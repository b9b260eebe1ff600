"""Which changes are worth a trial. Each kind is ranked by a rough guess, which is never shown as a saving."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain, zip_longest
from math import ceil, inf

from mdvrp_desktop.advice.proposals import AllowSplit, LaterDue, OneMoreTruck, OneTruckFewer, Proposal
from mdvrp_desktop.advice.stock import stock_candidates
from mdvrp_desktop.domain.entities import Vehicle
from mdvrp_desktop.domain.evaluation import Evaluation, LoadReport
from mdvrp_desktop.domain.orders import Load, Order
from mdvrp_desktop.domain.problem import Problem

_DAY, _WEEK = 24, 168
_MOST_TRUCKS_TAKEN_AWAY = 4


def candidates(problem: Problem, evaluation: Evaluation, terms: Iterable[Proposal]) -> list[Proposal]:
    """The kinds take turns, so that each has had its best tried whenever the time runs out."""
    locked = {load.order for trip in problem.locks.trips for load in trip.loads}
    free = [order for order in problem.orders if order.id not in locked]
    more, fewer = _trucks(problem, evaluation)
    kinds = (
        stock_candidates(problem, evaluation, free),
        more,
        _best_first(_later_dues(free, evaluation)),
        terms,
        _best_first(_splits(problem, free, evaluation)),
        fewer[:_MOST_TRUCKS_TAKEN_AWAY],
    )
    return list(filter(None, chain.from_iterable(zip_longest(*kinds))))


def idle_trucks(problem: Problem, evaluation: Evaluation) -> dict[str, int]:
    used = Counter(report.truck.vehicle for report in evaluation.trucks)
    return {row.id: row.count - used[row.id] for row in problem.vehicles if row.count > used[row.id]}


def _best_first(guesses: Iterable[tuple[float, Proposal]]) -> list[Proposal]:
    return [proposal for _, proposal in sorted(guesses, key=lambda guess: -guess[0])]


def _trucks(problem: Problem, evaluation: Evaluation) -> tuple[list[Proposal], list[Proposal]]:
    """One row for each kind of truck that is all in use: to add one, the cheapest to run first, and to take one."""
    idle, pinned = idle_trucks(problem, evaluation), set(problem.locks.vehicles.values())
    gates = {place.trucks for place in problem.places}
    kinds: dict[object, list[Vehicle]] = {}
    for row in problem.vehicles:
        alike = replace(row, id=row.id if row.id in pinned else "", count=0), tuple(row.id in gate for gate in gates)
        kinds.setdefault(alike, []).append(row)
    busy = [max(rows, key=lambda row: row.count) for rows in kinds.values() if not any(r.id in idle for r in rows)]
    busy.sort(key=lambda row: row.cost_per_km / row.capacity)
    return [OneMoreTruck(row.id) for row in busy], [OneTruckFewer(row.id) for row in reversed(busy) if row.count]


def _later_dues(orders: Iterable[Order], evaluation: Evaluation) -> Iterator[tuple[float, Proposal]]:
    """An order that is dear to carry, and is handed over near its due date or not by a truck of our own."""
    unserved, reports = set(evaluation.unserved), {load.order: each for load, each in evaluation.served.items()}
    for order in (order for order in orders if order.due < inf):
        if order.id in unserved:
            yield inf, LaterDue(order.id, _WEEK + _DAY * ceil(max(0.0, -order.due) / _DAY))
        else:
            report = reports[order.id]
            slack = max(0.0, order.due - report.handover.start) if report.handover else 0.0
            yield _carrying_cost(report) / (1 + slack / _DAY), LaterDue(order.id, _DAY)


def _splits(problem: Problem, orders: Iterable[Order], evaluation: Evaluation) -> Iterator[tuple[float, Proposal]]:
    """An order that is dear to carry, above all on a trip that is far from full."""
    for order in orders:
        if problem.may_split(order) or order.id in problem.locks.cuts or order.units == 1:
            continue
        report = evaluation.served.get(Load(order.id))
        fill = report.trip.fill if report and report.trip else 0.5
        yield _carrying_cost(report) * (1.5 - fill) if report else inf, AllowSplit(order.id)


def _carrying_cost(report: LoadReport) -> float:
    return report.cost.transport + report.cost.fixed
