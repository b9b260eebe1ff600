"""The optimum of a tiny problem by trying everything. It shares nothing with the solver but the evaluator."""

from dataclasses import replace
from functools import cache
from itertools import combinations, permutations, product
from math import inf

from mdvrp_desktop.domain.cutting import full_loads
from mdvrp_desktop.domain.evaluator import evaluate
from mdvrp_desktop.domain.lock_edits import on_own_trucks
from mdvrp_desktop.domain.plan import Pickup, Plan, Trip, Truck


def brute_force(problem):
    """The least total of a complete, valid plan, or infinity."""
    return _Search(problem, partial=False).best[1]


def brute_force_partial(problem):
    """The fewest loads that a valid plan leaves out, and the least total of such a plan."""
    return _Search(problem, partial=True).best


class _Search:
    def __init__(self, problem, partial):
        self.problem, self.partial, self.cuts = problem, partial, full_loads(problem)
        self.unlocked = replace(problem, locks=replace(problem.locks, trips=()))
        self.pieces = cache(self._pieces)
        self.best = (inf, inf)
        locked = {stop for route in problem.locks.trips for stop in route.loads}
        self._grow(problem.locks.trips, tuple(stop for stop in problem.all_cargo(self.cuts) if stop not in locked), 0)

    def _grow(self, pieces, stops, left_out):
        if left_out > self.best[0]:
            return
        if not stops:
            self.best = min(self.best, self._judged(pieces, left_out))
            return
        first, rest = stops[0], stops[1:]
        for size in range(len(rest), -1, -1):
            for others in combinations(rest, size):
                for piece in self.pieces((first, *others)):
                    if self._has_trucks((*pieces, piece)):
                        self._grow((*pieces, piece), tuple(stop for stop in rest if stop not in others), left_out)
        if self.partial:
            self._grow(pieces, rest, left_out + 1)

    def _has_trucks(self, pieces):
        taken = [piece.vehicle for piece in pieces if isinstance(piece, Trip)]
        return all(taken.count(vehicle.id) <= vehicle.count for vehicle in self.problem.vehicles)

    def _pieces(self, stops):
        """Each truck's and depot's best valid route through the stops, and the valid pickups of a single one."""
        choices = [
            [Trip(Truck(vehicle.id), depot.id, order) for order in permutations(stops)]
            for vehicle, depot in product(self.problem.vehicles, self.problem.depots)
        ]
        if len(stops) == 1:
            choices += [
                [(way, Pickup(stops[0], d.id))] for d in self.problem.depots for way in ("collected", "carrier")
            ]
        best = [min(((self._total(self.unlocked, (p,)), p) for p in ps), key=lambda pair: pair[0]) for ps in choices]
        return [piece for total, piece in best if total < inf]

    def _judged(self, pieces, left_out):
        total = self._total(self.problem, pieces)
        return (left_out, total) if total < inf else (inf, inf)

    def _total(self, problem, pieces):
        trips = on_own_trucks(piece for piece in pieces if isinstance(piece, Trip))
        collections, by_carrier = (
            tuple(piece[1] for piece in pieces if isinstance(piece, tuple) and piece[0] == way)
            for way in ("collected", "carrier")
        )
        plan = Plan(trips, collections, {}, by_carrier, self.cuts)
        collects = {load.order: False for load, _ in plan.sources()} | {p.load.order: True for p in collections}
        terms = {order: term for order in collects if (term := self._term(order, collects[order]))}
        evaluation = evaluate(problem, replace(plan, terms=terms))
        return evaluation.cost.total if evaluation.valid else inf

    def _term(self, order, collects):
        offers = [offer for offer in self.problem.order_by_id[order].offers if offer.collected == collects]
        cheapest = min(offers, key=lambda offer: offer.net).term if offers else None
        return self.problem.locks.terms.get(order, cheapest)
