"""Everything that can be proven without solving."""

from collections.abc import Iterator

from mdvrp_desktop.domain.cutting import locked_cuts
from mdvrp_desktop.domain.diagnosis.cause import Cause, CauseKind, Diagnosis
from mdvrp_desktop.domain.diagnosis.fleet import fleet_causes
from mdvrp_desktop.domain.diagnosis.locks import sort_out_locks
from mdvrp_desktop.domain.diagnosis.orders import OrderCheck
from mdvrp_desktop.domain.diagnosis.stock import stock_causes
from mdvrp_desktop.domain.diagnosis.supply import Supply
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.wording import amount, listed
from mdvrp_desktop.language import tr

_MOST_ALIKE = 4
_MOST_NAMED = 30


def diagnose(problem: Problem) -> Diagnosis:
    locked, evaluation, causes = sort_out_locks(problem, locked_cuts(problem))
    hopeless = {load for trip in problem.locks.trips for load in trip.loads}.intersection(evaluation.missing)
    supply = Supply(problem, evaluation)
    check, rest = OrderCheck(supply), []
    alike: dict[tuple[CauseKind, str], list[Cause]] = {}
    for cargo in (evaluation.cargo[load] for load in evaluation.missing if load not in hopeless):
        if verdict := check.verdict(cargo):
            cause = Cause(verdict.kind, verdict.message, (cargo.order.id,))
            alike.setdefault((verdict.kind, verdict.rule), []).append(cause)
            hopeless.add(cargo.load)
        else:
            rest.append(cargo)
    causes += [cause for group in alike.values() for cause in _summed_up(problem, _merged(group))]
    causes += [*stock_causes(supply, rest), *fleet_causes(supply, rest)]
    return Diagnosis(_merged(causes), frozenset(hopeless), locked)


def obvious_causes(problem: Problem) -> list[Cause]:
    return list(diagnose(problem).causes)


def _summed_up(problem: Problem, alike: tuple[Cause, ...]) -> Iterator[Cause]:
    """The first few in full, and the others by name."""
    shown = alike if len(alike) <= _MOST_ALIKE else alike[: _MOST_ALIKE - 1]
    yield from shown
    if orders := tuple(dict.fromkeys(order for cause in alike[len(shown) :] for order in cause.orders)):
        text = tr("The same rule stops {count} more: {orders}.")
        names = listed(list(map(problem.order_label, orders)), _MOST_NAMED)
        yield Cause(alike[0].kind, text.format(count=amount(len(orders)), orders=names), orders)


def _merged(causes: list[Cause]) -> tuple[Cause, ...]:
    """One cause for each sentence, which may hold for many orders."""
    orders: dict[str, dict[str, None]] = {}
    for cause in causes:
        orders.setdefault(cause.message, {}).update(dict.fromkeys(cause.orders))
    kinds = {cause.message: cause.kind for cause in causes}
    return tuple(Cause(kinds[message], message, tuple(ids)) for message, ids in orders.items())
