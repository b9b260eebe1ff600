"""Everything that can be proven without solving."""

from mdvrp_desktop.domain.cutting import locked_cuts
from mdvrp_desktop.domain.diagnosis.cause import Cause, Diagnosis
from mdvrp_desktop.domain.diagnosis.fleet import fleet_causes
from mdvrp_desktop.domain.diagnosis.locks import sort_out_locks
from mdvrp_desktop.domain.diagnosis.orders import OrderCheck
from mdvrp_desktop.domain.diagnosis.stock import stock_causes
from mdvrp_desktop.domain.diagnosis.supply import Supply
from mdvrp_desktop.domain.problem import Problem


def diagnose(problem: Problem) -> Diagnosis:
    locked, evaluation, causes = sort_out_locks(problem, locked_cuts(problem))
    hopeless = {load for trip in problem.locks.trips for load in trip.loads}.intersection(evaluation.missing)
    supply = Supply(problem, evaluation)
    check, rest = OrderCheck(supply), []
    for cargo in (evaluation.cargo[load] for load in evaluation.missing if load not in hopeless):
        if cause := check.cause(cargo):
            causes.append(cause)
            hopeless.add(cargo.load)
        else:
            rest.append(cargo)
    causes += [*stock_causes(supply, rest), *fleet_causes(supply, rest)]
    return Diagnosis(_merged(causes), frozenset(hopeless), locked)


def obvious_causes(problem: Problem) -> list[Cause]:
    return list(diagnose(problem).causes)


def _merged(causes: list[Cause]) -> tuple[Cause, ...]:
    """One cause for each sentence, which may hold for many orders."""
    orders: dict[str, dict[str, None]] = {}
    for cause in causes:
        orders.setdefault(cause.message, {}).update(dict.fromkeys(cause.orders))
    kinds = {cause.message: cause.kind for cause in causes}
    return tuple(Cause(kinds[message], message, tuple(ids)) for message, ids in orders.items())
