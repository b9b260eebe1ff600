"""What a workbook and a printed page say of a plan or a truck, above the tables."""

from math import inf
from typing import NamedTuple

from mdvrp_desktop.domain.evaluation import RouteReport
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.domain.wording import amount, counted, moment
from mdvrp_desktop.reports.summaries import cost_parts, has_space, has_weight
from mdvrp_desktop.reports.table import Kind, cell_text, clock_time


class Fact(NamedTuple):
    label: str
    text: str


def warnings(result: Result) -> list[str]:
    """Why the plan should not be dispatched as it stands. Every page and sheet carries these."""
    evaluation, found = result.evaluation, []
    if result.status == "outdated":
        found.append("OUT OF DATE: the inputs have changed since this plan was made. Solve again before dispatch.")
    if not evaluation.valid:
        found.append(f"INVALID PLAN: it breaks {counted(len(evaluation.violations), 'limit')}. Do not dispatch.")
    if not evaluation.complete:
        found.append(f"INCOMPLETE PLAN: {counted(len(evaluation.unserved), 'order')} not served.")
    return found


def broken_limits(result: Result, route: RouteReport | None = None) -> list[str]:
    violations = result.evaluation.violations
    return [violation.message for violation in violations if route is None or violation.route == route.index]


def estimate_note(estimated: int, legs: int) -> str:
    if not estimated:
        return ""
    which = f"All {legs:,} legs" if estimated == legs else f"{estimated:,} of {legs:,} legs"
    return f"{which} {'is' if estimated == 1 else 'are'} estimated from coordinates, not measured on the road."


def day(problem: Problem, hours: float = 0.0) -> str:
    """The date, where the plan has a start."""
    time = clock_time(hours, problem.settings)
    return f"{time:%A} {time.day} {time:%B %Y}" if time else ""


def plan_facts(problem: Problem, result: Result) -> list[Fact]:
    evaluation = result.evaluation
    served = len(problem.customers) - len(evaluation.unserved)
    facts = [
        Fact("Total cost", _figure(problem, evaluation.cost.total, "money")),
        Fact("Orders served", f"{served:,} of {len(problem.customers):,}"),
        Fact("Trucks used", f"{len(evaluation.routes):,} of {sum(vehicle.count for vehicle in problem.vehicles):,}"),
        Fact("Distance", _figure(problem, evaluation.km, "km")),
    ]
    if result.lower_bound is not None and result.status == "feasible":
        facts.append(Fact("No plan costs less than", _figure(problem, result.lower_bound, "money")))
    return facts


def gap_note(result: Result) -> str:
    """What the status means."""
    match result.status:
        case "optimal":
            return "Gap 0%: it is proven that no plan costs less."
        case "feasible" if result.gap is not None and result.gap < 1:
            return "The gap is measured on the transport, fixed and holding costs."
        case "feasible" | "edited":
            return "It is not known how near this plan is to the best possible."
    return ""


def truck_facts(problem: Problem, route: RouteReport, show_costs: bool = False) -> list[Fact]:
    vehicle, depot = problem.vehicle_by_id[route.route.vehicle], problem.node(route.route.depot)
    units = f"{amount(sum(route.quantities.values()))} units"
    facts = [
        Fact("Depot", depot.label),
        Fact("Date", day(problem, route.leaves)),
        Fact("Stops", f"{len(route.visits):,}"),
        Fact("Distance", _figure(problem, route.km, "km")),
        Fact("Load", units),
    ]
    if has_space(problem):
        facts.append(Fact("Space", _out_of(route.space, vehicle.capacity)))
    if has_weight(problem):
        facts.append(Fact("Weight (kg)", _out_of(route.kg, vehicle.max_kg)))
    facts.append(Fact("Fill", _figure(problem, route.fill, "share")))
    if problem.has_times:
        facts += [
            Fact("Leaves", moment(route.leaves, problem.settings)),
            Fact("Returns", moment(route.returns, problem.settings)),
        ]
    if show_costs:
        facts += [
            Fact(column.title, _figure(problem, getattr(route.cost, column.key), "money"))
            for column in cost_parts(problem)
        ]
    return facts


def _out_of(used: float, limit: float) -> str:
    return f"{amount(used)} of {amount(limit)}" if limit < inf else amount(used)


def _figure(problem: Problem, value: float, kind: Kind) -> str:
    unit = {"money": problem.settings.currency, "km": "km"}.get(kind, "")
    return f"{cell_text(value, kind, problem.settings)} {unit}".strip()
