"""Why an update leaves orders out: it has only the time that is left, and the trucks that are in service."""

from collections import Counter
from collections.abc import Collection
from dataclasses import replace

from mdvrp_desktop.domain.diagnosis.before import diagnose
from mdvrp_desktop.domain.diagnosis.cause import Diagnosis
from mdvrp_desktop.domain.diagnosis.leftovers import explain_unserved
from mdvrp_desktop.domain.evaluation import Evaluation
from mdvrp_desktop.domain.orders import Load, Order
from mdvrp_desktop.domain.plan import Plan
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.language import tr


def from_now_on(problem: Problem, now: float) -> Problem:
    """No truck begins before `now`, and nobody fetches what was due by then: an order that must be fetched goes."""

    def open_order(order: Order) -> Order:
        if order.due >= now:
            return replace(order, may_split=problem.may_split(order))
        return replace(order, carrier_price=None, offers=tuple(each for each in order.offers if not each.collected))

    return replace(
        problem,
        vehicles=tuple(replace(each, available_from=max(each.available_from, now)) for each in problem.vehicles),
        orders=tuple(open_order(each) for each in problem.orders if each.due >= now or problem.may_deliver(each)),
        sailings=tuple(sailing for sailing in problem.sailings if sailing.cut_off >= now),
    )


def too_late(problem: Problem, now: float, loads: Collection[Load]) -> Diagnosis:
    """What stops these loads from now on, even with every truck and all the stock to themselves."""
    orders = {load.order for load in loads} if now > 0 else set()
    alone = tuple(order for order in problem.orders if order.id in orders)
    if not alone:
        return Diagnosis((), frozenset(), Plan())
    found = diagnose(from_now_on(replace(problem, orders=alone, locks=replace(problem.locks, trips=())), now))
    return replace(found, causes=tuple(cause for cause in found.causes if cause.kind not in ("stock", "fleet")))


def explain_update(problem: Problem, plan: Plan, evaluation: Evaluation, diagnosis: Diagnosis) -> list[str]:
    late = too_late(problem, plan.dispatch.now, [load for load in evaluation.missing if load not in diagnosis.hopeless])
    known = replace(diagnosis, causes=diagnosis.causes + late.causes, hopeless=diagnosis.hopeless | late.hopeless)
    idle = Counter(truck.vehicle for truck in plan.dispatch.out_of_service - plan.trips_by_truck().keys())
    fleet = tuple(replace(each, count=max(0, each.count - idle[each.id])) for each in problem.vehicles)
    plan = replace(plan, dispatch=replace(plan.dispatch, out_of_service=frozenset()))  # a further truck takes any name
    sentences = explain_unserved(replace(problem, vehicles=fleet), plan, evaluation, known, proven=True)
    return sentences if known.causes else [tr("The update found no place for every order."), *sentences]
