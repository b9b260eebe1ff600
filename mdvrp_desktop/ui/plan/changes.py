"""The changes that the planner can make to a plan, each with its name for Undo, and what each would do."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, groupby, pairwise
from typing import NamedTuple

from mdvrp_desktop.domain import edits
from mdvrp_desktop.domain.driving import truck_name
from mdvrp_desktop.domain.evaluator import evaluate
from mdvrp_desktop.domain.orders import Cuts, Load
from mdvrp_desktop.domain.plan import Plan, Truck
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.domain.slots import Slot, free_truck
from mdvrp_desktop.domain.wording import listed
from mdvrp_desktop.language import tr, trn
from mdvrp_desktop.ui import formatting

_MOST_LIMITS = 3

Loads = Sequence[Load]
"""One load, or several that move together, as those of a call do."""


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


def name_of(problem: Problem, loads: Loads, cuts: Cuts) -> str:
    if len(loads) == 1:
        return problem.load_label(loads[0], cuts)
    orders = {load.order: problem.order_by_id[load.order].customer for load in loads}
    if len(orders) == 1:
        return problem.order_label(loads[0].order)
    customers = listed([problem.label(customer) for customer in dict.fromkeys(orders.values())], 3)
    text = trn("{count} order for {customers}", "{count} orders for {customers}", len(orders))
    return text.format(count=len(orders), customers=customers)


class Changes:
    """What can be done to one plan."""

    def __init__(self, problem: Problem, result: Result) -> None:
        self.problem, self.result, self.plan = problem, result, result.plan
        self.reports = {report.index: report for report in result.evaluation.trips}

    def truck_name(self, truck: Truck) -> str:
        return truck_name(self.problem, self.plan, truck)

    def truck(self, trip: int) -> str:
        """With the trip's number, where it drives several."""
        truck = self.plan.trips[trip].truck
        name, week = self.truck_name(truck), self.week(truck)
        text = tr("{truck} (trip {number})").format(truck=name, number=week.index(trip) + 1)
        return text if len(week) > 1 else name

    def name(self, loads: Loads) -> str:
        return name_of(self.problem, loads, self.plan.cuts)

    def week(self, truck: Truck) -> list[int]:
        return [index for index, trip in enumerate(self.plan.trips) if trip.truck == truck]

    def trip_of(self, loads: Loads) -> int | None:
        """The trip that carries them all."""
        trip = edits.trip_of(self.plan, loads[0])
        return trip if trip is not None and set(loads) <= set(self.plan.trips[trip].loads) else None

    def move(self, loads: Loads, trip: int, position: int | None = None) -> Change:
        """A position inside a call at another place is moved to the end of that call."""
        if position is not None and trip in self.reports:
            position = self._outside_other_calls(loads, trip, position)
        plan, name = edits.move_call(self.problem, self.plan, loads, trip, position), self.name(loads)
        if self.trip_of(loads) != trip:
            return Change(tr("Move {order} to {truck}").format(order=name, truck=self.truck(trip)), plan)
        after = plan.trips[trip].loads
        number = sum(1 for _ in groupby(map(self._place_of, after[: after.index(loads[0]) + 1])))
        return Change(tr("Make {order} stop {number}").format(order=name, number=number), plan)

    def _place_of(self, load: Load) -> str | None:
        return self.problem.place_of(self.problem.order_by_id[load.order], self.plan)

    def _call_starts(self, trip: int) -> list[int]:
        """Positions among the trip's loads, and last their count."""
        return list(accumulate((len(call.handovers) for call in self.reports[trip].calls), initial=0))

    def _outside_other_calls(self, loads: Loads, trip: int, position: int) -> int:
        for call, (start, end) in zip(self.reports[trip].calls, pairwise(self._call_starts(trip)), strict=True):
            if start < position < end and call.place != self._place_of(loads[0]):
                return end
        return position

    def slots(self, loads: Loads, only: Truck | None = None) -> Iterator[Slot]:
        """Best first: as for the bulkiest load, but last those that have no room for all. Each takes time to find."""
        cargo = [self.result.evaluation.cargo[load] for load in loads]

        def lacks_room(slot: Slot) -> bool:
            handovers = self.reports[slot.trip].handovers if slot.trip in self.reports else ()
            load = [*cargo, *(each.cargo for each in handovers if each.cargo.load not in loads)]
            vehicle = self.problem.vehicle_by_id[slot.truck.vehicle]
            return not vehicle.carries(sum(each.space for each in load), sum(each.kg for each in load))

        too_small = []
        for slot in edits.best_slots(self.problem, self.plan, max(cargo, key=lambda each: each.space).load, only):
            if len(loads) > 1 and lacks_room(slot):
                too_small.append(slot)
            else:
                yield slot
        yield from too_small

    def move_to(self, loads: Loads, slot: Slot) -> Change:
        if slot.trip is not None:
            return self.move(loads, slot.trip)
        plan = edits.move_to(self.problem, self.plan, loads[0], slot)
        if len(loads) > 1:
            plan = edits.move_call(self.problem, plan, loads, edits.trip_of(plan, loads[0]) or 0, 0)
        names = {"order": self.name(loads), "depot": self.problem.label(slot.depot)}
        if not self.week(slot.truck):
            text = tr("Move {order} to a new route of {vehicle} from {depot}")
            return Change(text.format(vehicle=slot.truck.vehicle, **names), plan)
        text = tr("Move {order} to a new trip of {truck} from {depot}")
        return Change(text.format(truck=self.truck_name(slot.truck), **names), plan)

    def new_route(self, loads: Loads, depot: str | None = None) -> Change | None:
        """A further trip or a spare truck. With neither it is on one truck too many, which the effect then says."""
        for slot in self.slots(loads):
            if slot.trip is None and depot in (None, slot.depot):
                return self.move_to(loads, slot)
        for slot in edits.best_slots(self.problem, Plan(cuts=self.plan.cuts), loads[0]):
            if depot in (None, slot.depot):
                return self.move_to(loads, slot._replace(truck=free_truck(self.plan, slot.truck.vehicle)))
        return None

    def shift(self, loads: Loads, steps: int) -> Change | None:
        """Earlier (-1) or later (1): past the next order within a call, and else past the next call."""
        trip = self.trip_of(loads)
        if trip is None or trip not in self.reports:
            return None
        starts, positions = self._call_starts(trip), [self.plan.trips[trip].loads.index(load) for load in loads]
        edge = min(positions) if steps < 0 else max(positions) + 1
        if edge not in starts:
            return self.move(loads, trip, edge + steps)
        beyond = starts.index(edge) + steps
        return self.move(loads, trip, starts[beyond]) if 0 <= beyond < len(starts) else None

    def leave_out(self, loads: Loads) -> Change:
        text = tr("Leave {order} unserved").format(order=self.name(loads))
        return Change(text, edits.leave_unserved(self.plan, *loads))

    def may_collect(self, loads: Loads) -> bool:
        return all(any(offer.collected for offer in self.problem.order_by_id[load.order].offers) for load in loads)

    def may_send(self, loads: Loads) -> bool:
        orders = (self.problem.order_by_id[load.order] for load in loads)
        return all(
            order.carrier_price is not None and not (order.offers and all(offer.collected for offer in order.offers))
            for order in orders
        )

    def collect(self, loads: Loads, depot: str) -> Change:
        plan = self.plan
        for load in loads:
            plan = edits.collect(self.problem, plan, load, depot)
        text = tr("Have {order} collected at {depot}")
        return Change(text.format(order=self.name(loads), depot=self.problem.label(depot)), plan)

    def send(self, loads: Loads, depot: str | None = None) -> Change:
        """By haulier. Without a depot, each goes from its best."""
        plan = self.plan
        for load in loads:
            plan = edits.send_by_carrier(self.problem, plan, load, depot)
        text = tr("Send {order} by haulier from {depot}") if depot else tr("Send {order} by haulier")
        return Change(text.format(order=self.name(loads), depot=self.problem.label(depot or "")), plan)

    def take_back(self, loads: Loads) -> Change | None:
        """From the haulier, onto the truck where they cost least."""
        slot = next(self.slots(loads), None)
        text = tr("Take {order} back from the haulier").format(order=self.name(loads))
        return Change(text, self.move_to(loads, slot).plan) if slot else None

    def term(self, order: str, term: str) -> Change:
        text = tr("Change the term of {order} to {term}").format(order=self.problem.order_label(order), term=term)
        return Change(text, edits.set_term(self.problem, self.plan, order, term))

    def reverse(self, trip: int) -> Change:
        text = tr("Reverse the route of {truck}").format(truck=self.truck(trip))
        return Change(text, edits.reverse_trip(self.plan, trip))

    def depot(self, trip: int, depot: str) -> Change:
        text = tr("Start {truck} from {depot}").format(truck=self.truck(trip), depot=self.problem.label(depot))
        return Change(text, edits.set_depot(self.plan, trip, depot))

    def vehicle(self, trip: int, vehicle: str) -> Change:
        truck = self.plan.trips[trip].truck
        text = tr("Give the route of {truck} to {vehicle}")
        if len(self.week(truck)) > 1:
            text = tr("Give all trips of {truck} to {vehicle}")
        text = text.format(truck=self.truck_name(truck), vehicle=vehicle)
        return Change(text, edits.set_vehicle(self.plan, trip, vehicle))

    def swap(self, trip: int, other: int) -> Change:
        first, second = (self.truck_name(self.plan.trips[each].truck) for each in (trip, other))
        text = tr("Swap {truck} and {other}").format(truck=first, other=second)
        return Change(text, edits.swap_trucks(self.plan, trip, other))
