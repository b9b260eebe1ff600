"""How a plan differs from an earlier one, in the planner's words."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from mdvrp_desktop.domain.evaluation import Evaluation
from mdvrp_desktop.domain.handout import Handout
from mdvrp_desktop.domain.orders import Load
from mdvrp_desktop.domain.plan import Plan, Truck, Way
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.revisions import digest
from mdvrp_desktop.domain.wording import amount, listed, moment
from mdvrp_desktop.language import tr

_NOTICEABLE_HOURS = 0.25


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
        self._loaded = {load.order for load, each in told.loads.items() if each.place and self._is_past(each.loading)}
        self._units: dict[str, float] = defaultdict(float)
        for load, each in told.loads.items():
            self._units[load.order] += each.units

    def cancelled(self) -> Iterator[str]:
        for order in self._was:
            if order not in self._problem.order_by_id:
                if order in self._loaded:
                    text = tr("{order} is no longer ordered, but has been loaded ({where}). See to its goods.")
                else:
                    text = tr("{order} is no longer ordered, and is taken off the plan ({where}).")
                yield text.format(order=self._problem.label(order), where=self._where(self._was[order]))

    def orders(self) -> Iterator[str]:
        unserved = set(self._evaluation.unserved)
        for order in self._problem.orders:
            id_, was, now = order.id, self._was.get(order.id, []), self._now.get(order.id, [])
            names = {"order": self._problem.order_label(id_), "old": self._where(was), "new": self._where(now)}
            if id_ in unserved and (id_ not in self._units or set(was) - set(now)):
                text = tr("{order} is now left out ({old}).") if was else tr("{order} is new, and does not fit in.")
                yield text.format(**names)
            elif now and not was:
                text = tr("{order} now fits in: {new}.") if id_ in self._units else tr("{order} is new: {new}.")
                yield text.format(**names)
            elif set(was) != set(now):
                left, joined = [each for each in was if each not in now], [each for each in now if each not in was]
                if left and joined and len(left) < len(was):
                    text = tr("A load of {order} moves. It was: {old}. It is now: {new}.")
                    yield text.format(**names | {"old": self._where(left), "new": self._where(joined)})
                else:
                    yield tr("{order} moves. It was: {old}. It is now: {new}.").format(**names)
            if was and now:
                yield from (text.format(**names, **facts) for text, facts in self._altered(id_))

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
        yield from self._new_times() if self._problem.has_times else ()

    def _altered(self, order_id: str) -> Iterator[tuple[str, dict[str, str]]]:
        order, told = self._problem.order_by_id[order_id], self._told.loads.get(Load(order_id))
        units = self._units.get(order_id, order.units)
        if abs(units - order.units) > 1e-9 * max(1.0, units):
            if order_id in self._loaded:
                text = tr("{order} is now {now} units, but was loaded with {was}. See to the difference.")
            else:
                text = tr("{order} is now {now} units, not {was}.")
            yield text, {"now": amount(order.units), "was": amount(units)}
        elif told and told.goods != digest(order.quantities):
            if order_id in self._loaded:
                yield tr("{order} now has other goods than were loaded. See to the difference."), {}
            else:
                yield tr("{order} now has other goods."), {}
        for text, old, new in (
            (tr("{order} now takes the sailing {now}, not {was}."), self._before.sailings, self._after.sailings),
            (tr("{order} is now sold {now}, not {was}."), self._before.terms, self._after.terms),
        ):
            if order_id in old and order_id in new and old[order_id] != new[order_id]:
                yield text, {"now": new[order_id], "was": old[order_id]}

    def _new_times(self) -> Iterator[str]:
        """Of the loads that stay on their truck, whose customers may have been told a time."""
        was, settings = whereabouts(self._before), self._problem.settings
        for truck in self._evaluation.trucks if self._told.plan_start == settings.plan_start else ():
            times = [
                tr("{order} at {now}, not {was}").format(
                    order=self._problem.cargo_label(each.cargo),
                    now=moment(each.start, settings),
                    was=moment(told.handover, settings),
                )
                for trip in truck.trips
                for each in trip.handovers
                if was.get(each.cargo.load) == ("truck", truck.truck, trip.trip.depot)
                and (told := self._told.loads.get(each.cargo.load))
                and told.place
                and abs(told.handover - each.start) >= _NOTICEABLE_HOURS
            ]
            if times:
                yield tr("{truck} has new times: {times}.").format(truck=truck.name, times="; ".join(times))

    def _is_past(self, hours: float) -> bool:
        return hours < self._after.dispatch.now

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
