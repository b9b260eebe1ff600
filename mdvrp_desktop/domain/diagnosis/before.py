"""Everything that can be proven without solving."""

from mdvrp_desktop.domain.diagnosis.cause import Cause, Diagnosis
from mdvrp_desktop.domain.diagnosis.fleet import fleet_causes
from mdvrp_desktop.domain.diagnosis.locks import sort_out_locks
from mdvrp_desktop.domain.diagnosis.orders import OrderCheck
from mdvrp_desktop.domain.diagnosis.stock import stock_causes
from mdvrp_desktop.domain.diagnosis.supply import Supply
from mdvrp_desktop.domain.problem import Problem


def diagnose(problem: Problem) -> Diagnosis:
    kept, evaluation, causes = sort_out_locks(problem)
    on_locked_routes = {stop for route in problem.locks.routes for stop in route.stops}
    hopeless = {stop for stop in evaluation.missing if stop in on_locked_routes}
    supply = Supply(problem, evaluation)
    check, rest = OrderCheck(supply), []
    for shipment in (problem.shipments[stop] for stop in evaluation.missing if stop not in hopeless):
        if cause := check.cause(shipment):
            causes.append(cause)
            hopeless.add(shipment.stop)
        else:
            rest.append(shipment)
    causes += [*stock_causes(supply, rest), *fleet_causes(supply, rest)]
    return Diagnosis(_merged(causes), frozenset(hopeless), kept)


def obvious_causes(problem: Problem) -> list[Cause]:
    return list(diagnose(problem).causes)


def _merged(causes: list[Cause]) -> tuple[Cause, ...]:
    """One cause for each sentence, which may hold for many orders."""
    customers: dict[str, dict[str, None]] = {}
    for cause in causes:
        customers.setdefault(cause.message, {}).update(dict.fromkeys(cause.customers))
    kinds = {cause.message: cause.kind for cause in causes}
    return tuple(Cause(kinds[message], message, tuple(names)) for message, names in customers.items())
