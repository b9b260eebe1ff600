"""The optimum of a tiny week over every cut in whole units, sailing, term and week of a truck.

It shares nothing with the solver but the evaluator.
"""

import os
from dataclasses import replace
from functools import cache
from itertools import combinations, permutations, product
from math import inf

from mdvrp_desktop.domain.evaluator import drivable, evaluate
from mdvrp_desktop.domain.plan import Pickup, Plan, Trip, Truck
from tests.solver.random_weeks import WEEK, random_week

SEEDS = range(int(os.environ.get("WEEK_SEEDS", "40")))


def week_brute_force(problem, partial=False):
    """The least total of a complete, valid plan, or infinity. With `partial`, where there is none: the fewest
    orders that a valid plan leaves out."""
    search = _Search(problem, partial)
    return search.best[0] if partial else search.best[1]


@cache
def solved_week(seed, features=WEEK):
    """A random week of up to three orders, or of two where one may be split, and its optimum."""
    problem = random_week(seed, min(3, 1 + seed % 4), features)
    if any(order.may_split for order in problem.orders):
        problem = random_week(seed, min(2, 1 + seed % 4), features)
    return problem, week_brute_force(problem)


class _Search:
    def __init__(self, problem, partial):
        self.problem, self.partial, self.best = problem, partial, (inf, inf)
        self._driving = {}
        locked = {load for trip in problem.locks.trips for load in trip.loads}
        whole = {load.order for load in locked if not load.part}
        cuts = [[()] if order.id in whole else self._cuts(order) for order in problem.orders]
        for cut, ways in product(product(*cuts), product(*map(self._ways, problem.orders))):
            if self._breaks_a_pin(ways):
                continue
            self.way = {order.id: way for order, (way, _, _) in zip(problem.orders, ways, strict=True)}
            self.base = Plan(
                terms={order.id: term for order, (_, term, _) in zip(problem.orders, ways, strict=True) if term},
                sailings={order.id: ship for order, (_, _, ship) in zip(problem.orders, ways, strict=True) if ship},
                cuts={order.id: each for order, each in zip(problem.orders, cut, strict=True) if each},
            )
            self.cargo, self.weeks = problem.all_cargo(self.base.cuts), cache(self._weeks)
            self._grow(problem.locks.trips, (), tuple(load for load in self.cargo if load not in locked))

    def _breaks_a_pin(self, ways):
        pins = (self.problem.locks.sailings.get(order.id) for order in self.problem.orders)
        return not self.partial and any(pin not in (None, way[2]) for pin, way in zip(pins, ways, strict=True))

    def _cuts(self, order):
        if order.id in self.problem.locks.cuts:
            return [self.problem.locks.cuts[order.id]]
        if not self.problem.may_split(order):
            return [()]
        units = tuple(name for name, count in order.quantities.items() for _ in range(int(count)))
        cuts = sorted({tuple(sorted(groups)) for groups in _partitions(units) if len(groups) > 1})
        return [(), *(tuple({name: group.count(name) for name in group} for group in cut) for cut in cuts)]

    def _ways(self, order):
        """Each way of going and sailing, with the term that is cheapest for them."""
        ways, pin = [], self.problem.locks.terms.get(order.id)
        sailings = [each for each in self.problem.sailings if each.destination == order.destination] or [None]
        carried = ["truck", *["carrier"] * (order.carrier_price is not None)]
        for way, sailing in [("collected", None), *product(carried, sailings)]:
            offers = [o for o in order.offers if o.collected == (way == "collected") and pin in (None, o.term)]
            best = min(offers, key=lambda offer: offer.on(sailing, order.units).net, default=None)
            if best or way != "collected":
                ways.append((way, best and best.term, sailing and sailing.id))
        return ways

    def _grow(self, trips, pickups, loads):
        if self.partial and self.best[0] <= 1:
            return
        if not loads:
            self._judge(trips, pickups)
            return
        first, rest = loads[0], loads[1:]
        if self.partial:
            self._grow(trips, pickups, rest)
        if self.way[first.order] != "truck":
            for depot in self.problem.depots:
                self._grow(trips, (*pickups, Pickup(first, depot.id)), rest)
            return
        driven = [load for load in rest if self.way[load.order] == "truck"]
        for others in (group for size in range(len(driven) + 1) for group in combinations(driven, size)):
            for vehicle in self.problem.vehicles:
                used = len({trip.truck for trip in trips if trip.vehicle == vehicle.id})
                for week in self.weeks(vehicle.id, (first, *others)) if used < vehicle.count else ():
                    mine = tuple(replace(trip, truck=Truck(vehicle.id, used + 1)) for trip in week)
                    self._grow((*trips, *mine), pickups, tuple(load for load in rest if load not in others))

    def _weeks(self, vehicle, loads):
        """For each choice of the loads' depots, the cheapest week that the truck can drive."""
        best, kind = {}, self.problem.vehicle_by_id[vehicle]
        for order, count in product(permutations(loads), range(kind.max_trips)):
            for ends in combinations(range(1, len(loads)), count):
                groups = [order[start:end] for start, end in zip((0, *ends), (*ends, None), strict=True)]
                for depots in product(self.problem.depots, repeat=len(groups)):
                    week = [Trip(Truck(vehicle), d.id, group) for d, group in zip(depots, groups, strict=True)]
                    sources = frozenset((load, trip.depot) for trip in week for load in trip.loads)
                    if (cost := self._cost(kind, week)) < best.get(sources, (inf,))[0]:
                        best[sources] = cost, week
        return [week for _, week in best.values()]

    def _cost(self, kind, week):
        cargo = [[self.cargo[load] for load in trip.loads] for trip in week]
        if not all(kind.carries(sum(c.space for c in trip), sum(c.kg for c in trip)) for trip in cargo):
            return inf
        # Km and times do not depend on the cut.
        stops = [[(load.order, self.base.sailings.get(load.order)) for load in trip.loads] for trip in week]
        key = repr((kind.id, [trip.depot for trip in week], stops))
        if key not in self._driving:
            report = drivable(self.problem, self.base, week) if kind.depot in (None, week[0].depot) else None
            self._driving[key] = sum(trip.cost.transport for trip in report.trips) if report else inf
        return self._driving[key]

    def _judge(self, trips, pickups):
        collections, by_carrier = (
            tuple(pickup for pickup in pickups if self.way[pickup.load.order] == way)
            for way in ("collected", "carrier")
        )
        plan = replace(self.base, trips=trips, collections=collections, by_carrier=by_carrier)
        left_out = {load.order for load in self.cargo.keys() - {load for load, _ in plan.sources()}}
        if len(left_out) >= self.best[0] if self.partial else self._least_total(plan) >= self.best[1] - 1e-9:
            return
        if (evaluation := evaluate(self.problem, plan)).valid:
            self.best = min(self.best, (len(evaluation.unserved), evaluation.cost.total))

    def _least_total(self, plan):
        """Without the haulier. It only spares the evaluator the plans that are plainly too dear."""
        problem = self.problem
        total = sum(problem.holding_cost(depot, self.cargo[load].quantities) for load, depot in plan.sources())
        total += sum(offer.net for order in problem.orders if (offer := problem.offer_of(order, plan)))
        for truck, indexes in plan.trips_by_truck().items():
            kind = problem.vehicle_by_id[truck.vehicle]
            total += kind.fixed_cost + self._cost(kind, [plan.trips[index] for index in indexes])
        return total


def _partitions(units):
    if not units:
        yield []
        return
    for groups in _partitions(units[1:]):
        yield [units[:1], *groups]
        for at in range(len(groups)):
            yield [*groups[:at], units[:1] + groups[at], *groups[at + 1 :]]
