"""Each term, sailing and way of going that an order could have, and what it costs with the rest of the plan kept."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import islice
from math import isfinite
from typing import NamedTuple

from mdvrp_desktop.domain import edits, lock_edits
from mdvrp_desktop.domain.entities import TOLERANCE
from mdvrp_desktop.domain.evaluation import Cost, Evaluation, LoadReport
from mdvrp_desktop.domain.evaluator import evaluate
from mdvrp_desktop.domain.orders import Load, Order
from mdvrp_desktop.domain.plan import Locks, Plan, Way
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.wording import deadline, moment
from mdvrp_desktop.language import tr

_SLOTS_TRIED = 3
"""A slot's cost is an estimate, so the evaluator decides among the best few."""


class Option(NamedTuple):
    way: Way
    term: str | None
    sailing: str | None = None


@dataclass(frozen=True)
class Choice:
    option: Option
    plan: Plan | None = None
    """The whole plan with this option. None where it cannot be had, and then `refusal` says why."""
    loads: tuple[LoadReport, ...] = ()
    difference: Cost = field(default_factory=Cost)
    """Against the plan as it is."""
    refusal: str = ""
    hopeless: bool = False
    """It failed even with every truck free, and no other split could mend that."""


class _Attempt(NamedTuple):
    plan: Plan
    evaluation: Evaluation
    broken: list[str]

    @property
    def rank(self) -> tuple[int, float]:
        return len(self.broken), round(self.evaluation.cost.total, 6)


def options(problem: Problem, order: Order) -> list[Option]:
    """Whatever the dates and the pins."""
    delivered = [offer.term for offer in order.offers if not offer.collected] if order.offers else [None]
    sailings = [sailing.id for sailing in problem.sailings_for(order)] if order.destination else [None]
    ways: list[Way] = ["truck"] if order.carrier_price is None else ["truck", "carrier"]
    return [
        *(Option(way, term, sailing) for way in ways for sailing in sailings for term in delivered),
        *(Option("collected", offer.term) for offer in order.offers if offer.collected),
    ]


def loads_served(plan: Plan, evaluation: Evaluation, order: str) -> tuple[LoadReport, ...]:
    return tuple(evaluation.served[load] for load in plan.loads_of(order) if load in evaluation.served)


def option_taken(plan: Plan, evaluation: Evaluation, order: str) -> Option | None:
    """None where the order is left out, wholly or in part."""
    loads = loads_served(plan, evaluation, order)
    if len(loads) < len(plan.loads_of(order)):
        return None
    return Option(loads[0].way, plan.terms.get(order), plan.sailings.get(order))


def slack(loads: tuple[LoadReport, ...]) -> float | None:
    """Hours from the start of the last handover to the cut-off. None without a cut-off, or a truck of our own."""
    hours = [load.sailing.cut_off - load.handover.start for load in loads if load.sailing and load.handover]
    return min(filter(isfinite, hours), default=None)


def other_choices(problem: Problem, plan: Plan, evaluation: Evaluation, order: str) -> Iterator[Choice]:
    """One at a time, since each may time every truck.

    The option that the order has is among them if it has a better place, lest that saving seem due to another term.
    The order's own term and sailing pins, and a lock on its truck, are set aside: the planner may give them up.
    """
    chooser, taken = _Chooser(problem, plan, evaluation, order), option_taken(plan, evaluation, order)
    for choice in map(chooser.choice, options(problem, chooser.order)):
        moves = choice.plan not in (None, plan) and (
            choice.option.way == "truck" or choice.difference.total < -TOLERANCE
        )
        if choice.option != taken or moves:
            yield choice


def pinned_to(locks: Locks, order: str, option: Option | None) -> Locks:
    """With the option's term and sailing pinned. None removes both pins."""
    locks = lock_edits.set_pin(locks, "terms", order, option.term if option else None)
    locks = lock_edits.set_pin(locks, "sailings", order, option.sailing if option else None)
    return lock_edits.set_pin(locks, "vehicles", order, None) if option and option.way != "truck" else locks


def is_pinned(locks: Locks, order: str, option: Option) -> bool:
    pins = locks.terms.get(order), locks.sailings.get(order)
    return any(pins) and pins == (option.term, option.sailing)


class _Chooser:
    def __init__(self, problem: Problem, plan: Plan, evaluation: Evaluation, order: str) -> None:
        locks = problem.locks
        for trip in problem.locks.trips:
            if any(load.order == order for load in trip.loads):
                locks = lock_edits.unlock_truck(locks, trip)
        self._problem = problem = replace(problem, locks=pinned_to(locks, order, None))
        self._plan, self._evaluation, self.order = plan, evaluation, problem.order_by_id[order]
        self._loads = sorted(plan.loads_of(order), key=lambda load: -evaluation.cargo[load].space)
        self._rest = edits.leave_unserved(plan, *self._loads)
        # What the plan breaks without this order is no fault of a choice, unless taking the order out broke it.
        self._rest_evaluation = evaluate(problem, self._rest, evaluation)
        kinds = {violation.kind for violation in evaluation.violations}
        self._excused = {each.message for each in self._rest_evaluation.violations if each.kind in kinds}
        self._by_sailing: dict[str | None, _Attempt | Choice] = {}

    def choice(self, option: Option) -> Choice:
        if option.way != "truck":
            attempt = self._fetched(option)
        else:
            # The term changes what an order costs, and not where it fits.
            if option.sailing not in self._by_sailing:
                self._by_sailing[option.sailing] = self._on_trucks(option)
            if isinstance(placed := self._by_sailing[option.sailing], Choice):
                return replace(placed, option=option)
            attempt = self._tried(self._with(placed.plan, option), placed.evaluation)
        if attempt.broken:
            return Choice(option, refusal=attempt.broken[0])
        was, now = self._evaluation.cost, attempt.evaluation.cost
        difference = Cost(
            now.transport - was.transport,
            now.fixed - was.fixed,
            now.holding - was.holding,
            now.incoterms - was.incoterms,
        )
        return Choice(option, attempt.plan, loads_served(attempt.plan, attempt.evaluation, self.order.id), difference)

    def _with(self, plan: Plan, option: Option) -> Plan:
        order = self.order.id
        terms = {**plan.terms, order: option.term} if option.term else plan.terms
        sailings = {**plan.sailings, order: option.sailing} if option.sailing else plan.sailings
        return replace(plan, terms=terms, sailings=sailings)

    def _tried(self, plan: Plan, earlier: Evaluation | None, problem: Problem | None = None) -> _Attempt:
        evaluation = evaluate(problem or self._problem, plan, earlier)
        return _Attempt(plan, evaluation, [v.message for v in evaluation.violations if v.message not in self._excused])

    def _fetched(self, option: Option) -> _Attempt:
        problem = replace(self._problem, locks=pinned_to(self._problem.locks, self.order.id, option))
        fetch = edits.collect if option.way == "collected" else edits.send_by_carrier
        plan = fetch(problem, self._with(self._rest, option), self._loads[0])
        return self._tried(plan, self._rest_evaluation, problem)

    def _on_trucks(self, option: Option) -> _Attempt | Choice:
        """The best legal place, or else the refusal."""
        order, settings = self.order, self._problem.settings
        sailing = self._problem.sailing_by_id.get(option.sailing or "")
        if sailing and order.ready > sailing.cut_off + TOLERANCE:
            text = tr("The order is ready at {time}, after the cut-off at {limit}.")
            text = text.format(time=moment(order.ready, settings), limit=deadline(sailing.cut_off, settings))
            return Choice(option, refusal=text, hopeless=True)
        attempts = []
        if all(edits.trip_of(self._plan, load) is not None for load in self._loads):
            attempts.append(self._tried(self._with(self._plan, option), self._evaluation))
        attempts += filter(None, [self._inserted(self._rest, self._rest_evaluation, option, self._loads)])
        best = min(attempts, key=lambda attempt: attempt.rank, default=None)
        return best if best and not best.broken else self._refused(option, best)

    def _refused(self, option: Option, nearest: _Attempt | None) -> Choice:
        """What stops a load on a free truck says more than what stops it on a busy one."""
        empty, largest = Plan(cuts=self._plan.cuts), self._evaluation.cargo[self._loads[0]]
        hopeless, fleet = not self._problem.may_split(self.order), self._problem.fleet_for(self.order)
        if fleet and not any(truck.carries(largest.space, largest.kg) for truck in fleet):
            text = tr("No truck holds {order}. Split it into smaller loads.")
            return Choice(option, refusal=text.format(order=self._problem.cargo_label(largest)), hopeless=hopeless)
        alone = self._inserted(empty, None, option, self._loads[:1], every_slot=True)
        if alone is None:
            return Choice(option, refusal=tr("There is no truck to take it."), hopeless=True)
        if alone.broken:
            text = tr("{limit} No truck can take it, even with nothing else to do.")
            return Choice(option, refusal=text.format(limit=alone.broken[0]), hopeless=hopeless)
        text = tr("No truck can take it with the rest of the plan kept: pin it and solve. {limit}")
        return Choice(option, refusal=text.format(limit=nearest.broken[0] if nearest else "").strip())

    def _inserted(
        self, plan: Plan, earlier: Evaluation | None, option: Option, loads: list[Load], every_slot: bool = False
    ) -> _Attempt | None:
        """Each load in turn at its best place. None where a load has no truck at all."""
        best = None
        for load in loads:
            plan = self._with(plan, option)
            slots = edits.best_slots(self._problem, plan, load)
            first = list(islice(slots, _SLOTS_TRIED))
            legal = [slot for slot in first if not slot.breaks_a_limit]
            tried = legal or ([*first, *slots] if every_slot else first[:1])
            attempts = [self._tried(edits.move_to(self._problem, plan, load, slot), earlier) for slot in tried]
            # Of the trucks that fail, one that holds the load tells what the real obstacle is.
            best = min(attempts, key=lambda attempt: (self._too_small(attempt), attempt.rank), default=None)
            if best is None or best.broken:
                break
            plan, earlier = best.plan, best.evaluation
        return best

    def _too_small(self, attempt: _Attempt) -> bool:
        violations = attempt.evaluation.violations
        return any(each.kind in ("space", "weight", "access") and each.message in attempt.broken for each in violations)
