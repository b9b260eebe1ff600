"""Locked routes that break a limit, or conflict with each other or with a pin."""

from mdvrp_desktop.domain.diagnosis.cause import Cause
from mdvrp_desktop.domain.evaluation import Evaluation, Violation
from mdvrp_desktop.domain.evaluator import evaluate
from mdvrp_desktop.domain.plan import Plan, Route
from mdvrp_desktop.domain.problem import Problem


def sort_out_locks(problem: Problem) -> tuple[tuple[Route, ...], Evaluation, list[Cause]]:
    """The locked routes that are valid together, their evaluation, and why the others are not."""
    routes, causes = list(problem.locks.routes), list[Cause]()
    while True:
        customers = {stop.customer for route in routes for stop in route.stops}
        offers = {customer: problem.best_offer(customer, collected=False) for customer in customers}
        terms = {customer: offer.term for customer, offer in offers.items() if offer}
        evaluation = evaluate(problem, Plan(tuple(routes), (), terms))
        if evaluation.valid:
            return tuple(routes), evaluation, causes
        violation = evaluation.violations[0]
        for route in _at_fault(problem, routes, violation):
            routes.remove(route)
            fault = violation.message
            if violation.kind == "term" and violation.node is not None:
                fault = f"{problem.label(violation.node)} has no term under which a truck delivers."
            message = (
                f"The locked route of “{route.vehicle}” from {problem.label(route.depot)} cannot be driven. {fault} "
                f"Unlock the route, or {'remove the pin' if violation.kind == 'lock' else 'change what it breaks'}."
            )
            causes.append(Cause("lock", message, tuple(dict.fromkeys(stop.customer for stop in route.stops))))


def _at_fault(problem: Problem, routes: list[Route], violation: Violation) -> list[Route]:
    if violation.route is not None:
        return [routes[violation.route]]
    if violation.kind == "stock":
        return [route for route in routes if route.depot == violation.node][-1:]
    if violation.node is not None:
        return [route for route in routes if any(stop.customer == violation.node for stop in route.stops)]
    dropped = {stop for route in problem.locks.routes if route not in routes for stop in route.stops}
    return [route for route in routes if dropped.intersection(route.stops)]
