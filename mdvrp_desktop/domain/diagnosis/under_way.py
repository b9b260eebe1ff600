"""Why an update leaves orders out: it has only the time that is left, and the trucks that are in service."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from mdvrp_desktop.domain import edits
from mdvrp_desktop.domain.diagnosis.before import diagnose
from mdvrp_desktop.domain.diagnosis.cause import Cause, Diagnosis
from mdvrp_desktop.domain.diagnosis.leftovers import explain_unserved
from mdvrp_desktop.domain.evaluation import Evaluation
from mdvrp_desktop.domain.orders import Load, Order
from mdvrp_desktop.domain.plan import Plan
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.wording import deadline, listed
from mdvrp_desktop.language import tr

_MOST_TRIED = 3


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
    ids = {load.order for load in loads} if now > 0 else set()
    orders = [order for order in problem.orders if order.id in ids]
    past = {order.id: Cause("time", text, (order.id,)) for order in orders if (text := _is_past(problem, order, now))}
    causes, hopeless = tuple(past.values()), frozenset(load for load in loads if load.order in past)
    if alone := tuple(order for order in orders if order.id not in past):
        found = diagnose(from_now_on(replace(problem, orders=alone, locks=replace(problem.locks, trips=())), now))
        causes += tuple(cause for cause in found.causes if cause.kind not in ("stock", "fleet"))
        hopeless |= {load for load in loads if load in found.hopeless or Load(load.order) in found.hopeless}
    return Diagnosis(causes, hopeless, Plan())


def explain_update(problem: Problem, plan: Plan, evaluation: Evaluation, diagnosis: Diagnosis) -> list[str]:
    # The diagnosis knows an order as a whole, where the plan may have cut it.
    left = [load for load in evaluation.missing if diagnosis.hopeless.isdisjoint([load, Load(load.order)])]
    locked = {load for trip in problem.locks.trips for load in trip.loads}.intersection(left)
    late = too_late(problem, plan.dispatch.now, [load for load in left if load not in locked])
    causes = (*diagnosis.causes, *late.causes, *_stranded_by_locks(problem, locked))
    explained = frozenset(evaluation.missing).difference(left) | late.hopeless | locked
    idle = Counter(truck.vehicle for truck in plan.dispatch.out_of_service - plan.trips_by_truck().keys())
    fleet = tuple(replace(each, count=max(0, each.count - idle[each.id])) for each in problem.vehicles)
    further = list(_further_trips(problem, plan, [load for load in left if load not in explained]))
    plan = replace(plan, dispatch=replace(plan.dispatch, out_of_service=frozenset()))  # a further truck takes any name
    known = replace(diagnosis, causes=causes, hopeless=explained)
    sentences = explain_unserved(replace(problem, vehicles=fleet), plan, evaluation, known, proven=True, updating=True)
    return [*([] if causes else [tr("The update could not place all the orders.")]), *sentences, *further]


def _further_trips(problem: Problem, plan: Plan, loads: Sequence[Load]) -> Iterator[str]:
    """Once the trucks have left, a second trip is the usual remedy. It is named only where it has been tried."""
    eased = replace(problem, vehicles=tuple(replace(each, max_trips=each.max_trips + 1) for each in problem.vehicles))
    for load in loads[:_MOST_TRIED]:
        slot = next(edits.best_slots(eased, plan, load), None)
        if slot is None or slot.breaks_a_limit or slot.trip is not None:
            continue
        vehicle = eased.vehicle_by_id[slot.truck.vehicle]
        if len(plan.trips_by_truck().get(slot.truck, ())) == vehicle.max_trips - 1:
            text = tr("Or set Max trips of “{truck}” to {count}: a truck could then come back for {order}.")
            yield text.format(truck=vehicle.id, count=vehicle.max_trips, order=problem.load_label(load, plan.cuts))


def _is_past(problem: Problem, order: Order, now: float) -> str | None:
    sailings = [delivery.sailing for delivery in problem.deliveries(order)]
    if order.due < now:
        text, time = tr("{order} was due by {time}, which is past. Give it a later Due."), order.due
    elif sailings and not problem.may_collect(order) and all(each and each.cut_off < now for each in sailings):
        text = tr("The last sailing that {order} may take had its cut-off at {time}. Add a later one in Sailings.")
        time = max(each.cut_off for each in sailings if each)
        if order.id in problem.locks.sailings:
            text = tr("{order} is pinned to a sailing whose cut-off was at {time}. Remove the pin.")
    else:
        return None
    return text.format(order=problem.order_label(order.id), time=deadline(time, problem.settings))


def _stranded_by_locks(problem: Problem, loads: Collection[Load]) -> Iterator[Cause]:
    """Their truck is out of service, or can no longer drive the route in the time that is left."""
    for trip in problem.locks.trips:
        if orders := tuple(dict.fromkeys(load.order for load in trip.loads if load in loads)):
            fact = tr("The locked route of “{truck}” from {depot} cannot be driven.")
            remedy = tr("Unlock the route, so that another truck can take {orders}.")
            names = {"truck": trip.vehicle, "depot": problem.label(trip.depot)}
            labels = listed(list(map(problem.order_label, orders)))
            yield Cause("lock", f"{fact.format(**names)} {remedy.format(orders=labels)}", orders)
