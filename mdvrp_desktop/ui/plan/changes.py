"""The changes that the planner can make to a plan, each with its name for Undo, and what each would do."""

from dataclasses import dataclass
from typing import NamedTuple

from mdvrp_desktop.domain import edits
from mdvrp_desktop.domain.evaluator import evaluate
from mdvrp_desktop.domain.plan import Plan, Stop
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.language import tr
from mdvrp_desktop.ui import formatting

_MOST_LIMITS = 3


class Change(NamedTuple):
    text: str
    plan: Plan


@dataclass(frozen=True)
class Effect:
    difference: str
    """In the total cost, signed and with the currency."""
    saves: bool
    broken: tuple[str, ...]
    """The limits that the change breaks, or breaks differently."""
    result: Result


def edited(problem: Problem, result: Result, plan: Plan) -> Result:
    return Result("edited", plan, evaluate(problem, plan, result.evaluation))


def effect_of(problem: Problem, result: Result, plan: Plan) -> Effect:
    changed = edited(problem, result, plan)
    before, after = result.evaluation, changed.evaluation
    known = {violation.message for violation in before.violations}
    broken = [violation.message for violation in after.violations if violation.message not in known]
    if len(broken) > _MOST_LIMITS:
        broken[_MOST_LIMITS:] = [tr("And {0} more.").format(len(broken) - _MOST_LIMITS)]
    difference = after.cost.total - before.cost.total
    text = formatting.money(difference, problem.settings.currency, signed=True)
    return Effect(text, round(difference, 2) < 0, tuple(broken), changed)


class Changes:
    """What can be done to one plan."""

    def __init__(self, problem: Problem, result: Result) -> None:
        self.problem, self.result, self.plan = problem, result, result.plan
        self.reports = {report.index: report for report in result.evaluation.routes}

    def truck(self, route: int) -> str:
        return self.reports[route].truck if route in self.reports else self.plan.routes[route].vehicle

    def move(self, stop: Stop, route: int, position: int | None = None) -> Change:
        plan = edits.move_stop(self.problem, self.plan, stop, route, position)
        name = self.problem.stop_label(stop)
        if stop in self.plan.routes[route].stops:
            number = plan.routes[edits.route_of(plan, stop) or 0].stops.index(stop) + 1
            return Change(tr("Make {0} stop {1}").format(name, number), plan)
        return Change(tr("Move {0} to {1}").format(name, self.truck(route)), plan)

    def move_to(self, stop: Stop, place: edits.Place) -> Change:
        if place.route is not None:
            return self.move(stop, place.route)
        text = tr("Move {0} to a new route of {1} from {2}")
        names = self.problem.stop_label(stop), place.vehicle, self.problem.label(place.depot)
        return Change(text.format(*names), edits.move_to(self.problem, self.plan, stop, place))

    def new_route(self, stop: Stop, depot: str | None = None) -> Change | None:
        """On the best spare truck. With none to spare, on one more than the fleet has, which the effect then says."""
        problem = self.problem
        for plan in (self.plan, Plan()):
            for place in edits.places_for(problem, plan, stop):
                if place.route is None and depot in (None, place.depot):
                    return self.move_to(stop, place)
        return None

    def shift(self, stop: Stop, steps: int) -> Change | None:
        """One place earlier (-1) or later (1) in its route."""
        route = edits.route_of(self.plan, stop)
        if route is None:
            return None
        stops = self.plan.routes[route].stops
        position = stops.index(stop) + steps
        return self.move(stop, route, position + (steps > 0)) if 0 <= position < len(stops) else None

    def leave_out(self, *stops: Stop) -> Change:
        name = self.problem.stop_label(stops[0]) if len(stops) == 1 else tr("several orders")
        return Change(tr("Leave {0} unserved").format(name), edits.leave_unserved(self.plan, *stops))

    def may_collect(self, customer: str) -> bool:
        return any(offer.collected for offer in self.problem.offers.get(customer, ()))

    def collect(self, stop: Stop, depot: str) -> Change:
        text = tr("Let {0} collect at {1}")
        names = self.problem.stop_label(stop), self.problem.label(depot)
        return Change(text.format(*names), edits.collect(self.problem, self.plan, stop, depot))

    def term(self, customer: str, term: str) -> Change:
        text = tr("Change the term of {0} to {1}").format(self.problem.label(customer), term)
        return Change(text, edits.set_term(self.problem, self.plan, customer, term))

    def reverse(self, route: int) -> Change:
        text = tr("Reverse the route of {0}").format(self.truck(route))
        return Change(text, edits.reverse_route(self.plan, route))

    def depot(self, route: int, depot: str) -> Change:
        text = tr("Start {0} from {1}").format(self.truck(route), self.problem.label(depot))
        return Change(text, edits.set_depot(self.plan, route, depot))

    def vehicle(self, route: int, vehicle: str) -> Change:
        text = tr("Give the route of {0} to {1}").format(self.truck(route), vehicle)
        return Change(text, edits.set_vehicle(self.plan, route, vehicle))

    def swap(self, route: int, other: int) -> Change:
        text = tr("Swap {0} and {1}").format(self.truck(route), self.truck(other))
        return Change(text, edits.swap_vehicles(self.plan, route, other))
