"""How a plan differs from an earlier one, in the planner's words."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from mdvrp_desktop.domain.entities import TOLERANCE
from mdvrp_desktop.domain.evaluation import Evaluation, TruckReport
from mdvrp_desktop.domain.handout import Handout, Told
from mdvrp_desktop.domain.orders import Load, Order, cut_adds_up
from mdvrp_desktop.domain.plan import Plan, Truck, Way
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.revisions import digest
from mdvrp_desktop.domain.wording import amount, listed, moment
from mdvrp_desktop.language import tr

_NOTICEABLE_HOURS = 0.25

_Sentence = tuple[str, dict[str, str]]
"""With what its placeholders stand for."""


class Whereabouts(NamedTuple):
    way: Way
    truck: Truck | None
    depot: str


def whereabouts(plan: Plan) -> dict[Load, Whereabouts]:
    on_trucks = {load: Whereabouts("truck", trip.truck, trip.depot) for trip in plan.trips for load in trip.loads}
    return on_trucks | {pickup.load: Whereabouts(way, None, pickup.depot) for pickup, way in plan.pickups()}


def moved_orders(before: Plan, after: Plan) -> list[str]:
    """Those that both plans serve, and that use a truck or a depot that they did not."""
    was, now = _by_order(before), _by_order(after)
    return [order for order in now if order in was and not set(now[order]) <= set(was[order])]


def rebooked_orders(before: Plan, after: Plan) -> set[str]:
    """Those that have another sailing than they had."""
    return {order for order, sailing in after.sailings.items() if before.sailings.get(order, sailing) != sailing}


def changes(problem: Problem, before: Plan, told: Handout, after: Plan, evaluation: Evaluation) -> list[str]:
    """`told` belongs to `before`, and `evaluation` to `after`."""
    comparison = _Comparison(problem, before, told, after, evaluation)
    return [*comparison.cancelled(), *comparison.orders(), *comparison.trucks()]


def _by_order(plan: Plan) -> dict[str, list[Whereabouts]]:
    orders: dict[str, list[Whereabouts]] = defaultdict(list)
    for load, where in whereabouts(plan).items():
        orders[load.order].append(where)
    return dict(orders)


class _Comparison:
    def __init__(self, problem: Problem, before: Plan, told: Handout, after: Plan, evaluation: Evaluation) -> None:
        self._problem, self._before, self._after = problem, before, after
        self._told, self._evaluation = told, evaluation
        self._was, self._now = _by_order(before), _by_order(after)
        self._names: Mapping[Truck, str] = {**told.names, **{each.truck: each.name for each in evaluation.trucks}}
        self._told_by_order: dict[str, list[Told]] = defaultdict(list)
        for load, each in told.loads.items():
            self._told_by_order[load.order].append(each)

    def cancelled(self) -> Iterator[str]:
        for order in self._was:
            if order not in self._problem.order_by_id:
                if self._told_loaded(order):
                    text = tr("{order} is no longer ordered, but has been loaded ({where}). See to its goods.")
                else:
                    text = tr("{order} is no longer ordered, and is taken off the plan ({where}).")
                # An order's number may happen to be the ID of some place.
                places = {each.place for each in self._told_by_order.get(order, ())}
                by_customer = order in places or not (any(places) or self._problem.has_order_numbers)
                name = self._problem.label(order) if by_customer else order
                yield text.format(order=name, where=self._where(self._was[order]))

    def orders(self) -> Iterator[str]:
        for order in self._problem.orders:
            was, now = self._was.get(order.id, []), self._now.get(order.id, [])
            names = {"order": self._problem.order_label(order.id), "old": self._where(was), "new": self._where(now)}
            facts = [*self._placing(order.id, was, now), *(self._altered(order) if was and now else ())]
            yield from (text.format(**names | more) for text, more in facts)

    def trucks(self) -> Iterator[str]:
        before, after = self._before.trips_by_truck(), self._after.trips_by_truck()
        stopped = self._after.dispatch.out_of_service - self._before.dispatch.out_of_service
        for truck in sorted({*before, *stopped}):
            if truck in stopped and truck in after:
                text = tr("{truck} is out of service. What it has loaded stays on it, and it gets nothing more.")
                yield text.format(truck=self._name(truck))
            elif truck not in after:
                text = tr("{truck} is out of service.") if truck in stopped else tr("{truck} is no longer used.")
                yield text.format(truck=self._name(truck))
        for truck in after:
            if truck not in before:
                yield tr("{truck} is now used too.").format(truck=self._name(truck))
        was = whereabouts(self._before)
        for report in self._evaluation.trucks:
            here = ((load, trip.trip.depot) for trip in report.trips for load in trip.trip.loads)
            staying = {load for load, depot in here if was.get(load) == ("truck", report.truck, depot)}
            staying = {load for load in staying if self._is_cut_alike(load.order)}
            yield from list(self._new_times(report, staying)) or self._new_sequence(report, staying)

    def _placing(self, id_: str, was: list[Whereabouts], now: list[Whereabouts]) -> Iterator[_Sentence]:
        is_new, was_whole = not was and id_ not in self._told_by_order, len(was) >= len(self._before.loads_of(id_))
        if not now:
            if was or is_new:
                yield tr("{order} is now left out ({old}).") if was else tr("{order} is new, and does not fit in."), {}
        elif len(now) < len(self._after.loads_of(id_)):
            if was_whole or Counter(was) != Counter(now):
                yield tr("Only a part of {order} fits in: {new}. The rest is left out."), {}
        elif not was_whole:
            yield tr("{order} is new: {new}.") if is_new else tr("{order} now fits in: {new}."), {}
        elif set(was) != set(now):
            left, joined = [each for each in was if each not in now], [each for each in now if each not in was]
            if left and joined and len(left) < len(was):
                facts = {"old": self._where(left), "new": self._where(joined)}
                yield tr("A load of {order} moves. It was: {old}. It is now: {new}."), facts
            else:
                yield tr("{order} moves. It was: {old}. It is now: {new}."), {}

    def _altered(self, order: Order) -> Iterator[_Sentence]:
        id_ = order.id
        yield from self._other_goods(order)
        if (cut := self._after.cuts.get(id_, ())) != self._before.cuts.get(id_, ()):
            text = tr("{order} now travels in loads of {units} units.") if cut else tr("{order} is no longer split.")
            yield text, {"units": listed([amount(sum(goods.values())) for goods in cut], most=len(cut))}
        for text, old, new in (
            (tr("{order} now takes the sailing {now}, not {was}."), self._before.sailings, self._after.sailings),
            (tr("{order} is now sold {now}, not {was}."), self._before.terms, self._after.terms),
        ):
            if id_ in old and id_ in new and old[id_] != new[id_]:
                yield text, {"now": new[id_], "was": old[id_]}
        was = next((each.place for each in self._told_by_order.get(id_, ()) if each.place), None)
        place = self._problem.place_of(order, self._after) if self._now[id_][0].truck else None
        if was and place and was != place:
            facts = {"now": self._problem.label(place), "was": self._problem.label(was)}
            if any(each.handover < self._after.dispatch.now for each in self._told_loaded(id_)):
                yield tr("{order} now goes to {now}, but has been handed over at {was}. See to its goods."), facts
            else:
                yield tr("{order} now goes to {now}, not {was}."), facts

    def _other_goods(self, order: Order) -> Iterator[_Sentence]:
        told, cut = self._told_by_order.get(order.id), self._before.cuts.get(order.id)
        if not told or (cut_adds_up(order, cut) if cut else told[0].goods == digest(order.quantities)):
            return
        units, loaded = sum(each.units for each in told), self._told_loaded(order.id)
        on_board = (self._evaluation.cargo[load] for load in self._after.dispatch.loaded if load.order == order.id)
        goods = Counter(digest(cargo.quantities) for cargo in on_board)
        unlike_its_load = goods and goods != Counter(each.goods for each in loaded)
        if abs(units - order.units) <= 1e-9 * max(1.0, units):
            if unlike_its_load:
                yield tr("{order} now has other goods than were loaded. See to the difference."), {}
            else:
                yield tr("{order} now has other goods."), {}
        elif unlike_its_load:
            facts = {"now": amount(order.units), "was": amount(sum(each.units for each in loaded))}
            yield tr("{order} is now {now} units, but was loaded with {was}. See to the difference."), facts
        else:
            yield tr("{order} is now {now} units, not {was}."), {"now": amount(order.units), "was": amount(units)}

    def _new_times(self, truck: TruckReport, staying: set[Load]) -> Iterator[str]:
        """Of the loads that stay on their truck, whose customers may have been told a time. Else of their loading."""
        problem, settings = self._problem, self._problem.settings
        if not problem.has_times or self._told.plan_start != settings.plan_start:
            return
        times, loadings = [], {}
        for begins, each in ((trip.begins, each) for trip in truck.trips for each in trip.handovers):
            if each.cargo.load in staying and (told := self._told.loads.get(each.cargo.load)) and told.place:
                if abs(told.handover - each.start) >= _NOTICEABLE_HOURS:
                    facts = {"now": moment(each.start, settings), "was": moment(told.handover, settings)}
                    times.append(
                        tr("{order} at {now}, not {was}").format(order=problem.cargo_label(each.cargo), **facts)
                    )
                if abs(told.loading - begins) >= _NOTICEABLE_HOURS:
                    loadings[begins] = told.loading
        if times:
            yield tr("{truck} has new times: {times}.").format(truck=truck.name, times="; ".join(times))
        for now, was in () if times else loadings.items():
            text = tr("{truck} now loads at {now}, not {was}.")
            yield text.format(truck=truck.name, now=moment(now, settings), was=moment(was, settings))

    def _new_sequence(self, truck: TruckReport, staying: set[Load]) -> Iterator[str]:
        def sequence(plan: Plan) -> list[list[Load]]:
            return [own for trip in plan.trips if (own := [load for load in trip.loads if load in staying])]

        if sequence(self._before) != sequence(self._after):
            label = self._problem.cargo_label
            trips = "; ".join(" → ".join(label(each.cargo) for each in trip.handovers) for trip in truck.trips)
            yield tr("{truck} now delivers in another order: {trips}.").format(truck=truck.name, trips=trips)

    def _is_cut_alike(self, order: str) -> bool:
        """Otherwise a load's number may now stand for another."""
        return len(self._before.loads_of(order)) <= len(self._after.loads_of(order))

    def _told_loaded(self, order: str) -> list[Told]:
        now = self._after.dispatch.now
        return [each for each in self._told_by_order.get(order, ()) if each.place and each.loading < now - TOLERANCE]

    def _name(self, truck: Truck) -> str:
        return self._names.get(truck) or self._problem.truck_label(truck)

    def _where(self, places: list[Whereabouts]) -> str:
        phrases = {
            "truck": tr("{truck} from {depot}"),
            "collected": tr("collected from {depot}"),
            "carrier": tr("by haulier from {depot}"),
        }
        return listed(
            [
                phrases[way].format(truck=truck and self._name(truck), depot=self._problem.label(depot))
                for way, truck, depot in dict.fromkeys(places)
            ]
        )
