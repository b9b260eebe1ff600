"""Finding places for the loads that a plan leaves out, by moving as few others as possible: an ejection chain."""

from collections import Counter
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace
from itertools import combinations, islice, product

from mdvrp_desktop.domain import edits
from mdvrp_desktop.domain.changes import moved_orders, rebooked_orders, whereabouts
from mdvrp_desktop.domain.entities import TOLERANCE, Quantities
from mdvrp_desktop.domain.evaluation import Evaluation, TripReport
from mdvrp_desktop.domain.evaluator import evaluate
from mdvrp_desktop.domain.orders import Cargo, Load
from mdvrp_desktop.domain.plan import Plan, Trip, Truck
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.solver.update.placing import Placer
from mdvrp_desktop.solver.update.restocking import restocked

MOST_MOVES = 3
"""Of other loads, to make room for one."""
_TRIES = 60
"""Sets of loads that are lifted out for one load, at each number of moves. Counted, not timed, so that runs repeat."""
_ENOUGH_CHAINS = 4
_SETS_A_PLACE = 4
_SETS_LOOKED_AT = 5000
_NEAR_TRIPS = 10

Score = tuple[int, int, int, int, float]


class Fitter:
    def __init__(
        self, problem: Problem, earlier: Plan, fixed: Collection[Load], should_stop: Callable[[], bool]
    ) -> None:
        self._problem, self._earlier, self._fixed, self._should_stop = problem, earlier, fixed, should_stop
        self._placer, self._tries = Placer(problem, earlier), 0
        self._depots = {depot.id for depot in problem.depots}
        self._last: Evaluation | None = None
        self.promised = {load.order for load, _ in earlier.sources()}
        """The orders that the earlier plan served."""

    def evaluation(self, plan: Plan) -> Evaluation:
        self._last = evaluate(self._problem, plan, self._last)
        return self._last

    def score(self, plan: Plan) -> Score:
        """Less is better: broken limits, promised orders left out, any left out, orders moved, and last the cost."""
        found = self.evaluation(plan)
        left_out = len(self.promised.intersection(found.unserved)), len(found.unserved)
        return len(found.violations), *left_out, len(moved_orders(self._earlier, plan)), found.cost.total

    def fit(self, plan: Plan, skipped: Collection[Load] = (), make_room: bool = True) -> Plan:
        """The promised orders come first, so that no new one takes their place."""
        evaluation = self.evaluation(plan)
        waiting = [evaluation.cargo[load] for load in evaluation.missing if load not in skipped]
        waiting.sort(key=lambda cargo: (cargo.order.id not in self.promised, -cargo.space, cargo.order.due))
        for order in dict.fromkeys(cargo.order.id for cargo in waiting):
            if not self._should_stop():
                plan = self._with_order(plan, order, make_room) or plan
        return plan

    def improved(self, plan: Plan) -> Plan:
        """Each load that is new, moved or rebooked is placed once more, now that the others have their places."""
        moved = {*moved_orders(self._earlier, plan), *rebooked_orders(self._earlier, plan)}
        score = self.score(plan)
        for load in [load for load, _ in plan.sources() if load.order in moved or load.order not in self.promised]:
            if load not in self._fixed and not self._should_stop():
                placed = self._placer.place(edits.leave_unserved(plan, load), load)
                if placed and (better := self.score(placed.plan)) < score:
                    plan, score = placed.plan, better
        return plan

    def restored(self, plan: Plan) -> Plan:
        """After the solver: whole trips, and then single loads, go back to their depots and trucks where they can."""
        was, score = whereabouts(self._earlier), self.score(plan)
        for index in range(len(plan.trips)):
            trip = plan.trips[index]
            homes = Counter(was[load] for load in trip.loads if load in was and was[load].truck)
            for _, truck, depot in (where for where, _ in homes.most_common(2) if trip.loads[0] not in self._fixed):
                other = next((at for at, each in enumerate(plan.trips) if each.truck == truck), index)
                at_home = edits.set_depot(plan, index, depot)
                swapped = edits.swap_trucks(at_home, index, other)
                for trial in (at_home, swapped) if self._fixed_trips(swapped) == self._fixed_trips(plan) else [at_home]:
                    if depot in self._depots and (better := self.score(trial)) < score:
                        plan, score = trial, better
        while (improved := self.improved(plan)) is not plan:
            plan = improved
        return plan

    def _fixed_trips(self, plan: Plan) -> list[Trip]:
        return [trip for trip in plan.trips if any(load in self._fixed for load in trip.loads)]

    def _with_order(self, plan: Plan, order_id: str, make_room: bool) -> Plan | None:
        loads, starts = plan.loads_of(order_id), [plan]
        if len(loads) > 1 and order_id not in self._problem.locks.cuts and not any(x in self._fixed for x in loads):
            cuts = {order: cut for order, cut in plan.cuts.items() if order != order_id}
            starts.append(replace(edits.leave_unserved(plan, *loads), cuts=cuts))
        for start in starts:
            if found := self._with_loads(start, start.loads_of(order_id), 0):
                return found
        for start in starts:
            if found := self._in_pieces(start, order_id):
                return found
        return self._with_others_moved(starts, order_id) if make_room else None

    def _with_others_moved(self, starts: Sequence[Plan], order_id: str) -> Plan | None:
        """By a chain on the trucks or by changes of depot, whichever moves fewer."""
        needed, by_depots = self._restocked(starts[-1], order_id)
        for moves, start in product(range(1, min(MOST_MOVES + 1, max(2, needed))), starts):
            self._tries = _TRIES
            if found := self._with_loads(start, start.loads_of(order_id), moves):
                return min(filter(None, (found, by_depots)), key=self.score)
        return by_depots

    def _restocked(self, plan: Plan, order_id: str) -> tuple[int, Plan | None]:
        evaluation = self.evaluation(plan)
        waiting = [load for load in evaluation.missing if load.order == order_id]
        facts = self._problem, self._earlier, plan, evaluation
        for moves, found in restocked(*facts, waiting[0], self._fixed, self._should_stop) if len(waiting) == 1 else ():
            if self.score(found)[0] <= len(evaluation.violations):
                return moves, found
        return MOST_MOVES + 1, None

    def _in_pieces(self, plan: Plan, order_id: str) -> Plan | None:
        """Each of its loads that has no place is cut further."""
        served = {load for load, _ in plan.sources()}
        for load in (load for load in plan.loads_of(order_id) if load not in served):
            placed = self._placer.place(plan, load) if load.part else None
            if (found := placed.plan if placed else self._placer.place_split(plan, load)) is None:
                return None
            plan = found
        return plan

    def _with_loads(self, plan: Plan, loads: Sequence[Load], moves: int, held: Collection[Load] = ()) -> Plan | None:
        """All of them or none. One of them may move up to `moves` others, though none that is `held`."""
        served = {load for load, _ in plan.sources()}
        for load in (load for load in loads if load not in served):
            if placed := self._placer.place(plan, load):
                plan = placed.plan
            elif moves and (found := self._making_room(plan, load, moves, {*held, *loads})):
                plan, moves = found, 0
            else:
                return None
        return plan

    def _making_room(self, plan: Plan, load: Load, moves: int, held: Collection[Load]) -> Plan | None:
        broken, chains = len(self.evaluation(plan).violations), list[tuple[Score, Plan]]()
        for lifted, truck in self._liftings(self.evaluation(plan), load, moves, held):
            if self._tries <= 0 or len(chains) >= _ENOUGH_CHAINS or self._should_stop():
                break
            self._tries -= 1
            placed = self._placer.place(edits.leave_unserved(plan, *lifted), load, truck)
            found = placed and self._with_loads(placed.plan, lifted, moves - len(lifted), held)
            if found and (score := self.score(found))[0] <= broken:
                chains.append((score, found))
        return min(chains, key=lambda chain: chain[0])[1] if chains else None

    def _liftings(
        self, evaluation: Evaluation, load: Load, moves: int, held: Collection[Load]
    ) -> Iterator[tuple[tuple[Load, ...], Truck | None]]:
        """Loads whose going may leave the room, the time or the stock, with the truck if it is one that they free."""
        cargo = evaluation.cargo[load]
        movable = {each: report for each, report in evaluation.served.items() if each not in self._fixed}
        movable = {each: report for each, report in movable.items() if each not in held}
        short = {report.depot: self._shortage(cargo, report.depot, report.quantities) for report in evaluation.depots}
        trips = [trip for trip in evaluation.trips if any(each in movable for each in trip.trip.loads)]
        trips = sorted(trips, key=lambda trip: self._nearness(cargo, trip))[:_NEAR_TRIPS]
        depots = sorted((depot for depot in short if short[depot]), key=lambda depot: sum(short[depot].values()))
        for count in range(moves, 0, -1):
            for trip in trips:
                vehicle = self._problem.vehicle_by_id[trip.trip.vehicle]
                on_board = [movable[each].cargo for each in trip.trip.loads if each in movable]
                sets = (
                    goods
                    for goods in self._covering(on_board, count, short[trip.trip.depot])
                    if vehicle.carries(
                        trip.space + cargo.space - sum(each.space for each in goods),
                        trip.kg + cargo.kg - sum(each.kg for each in goods),
                    )
                )
                for goods in islice(sets, _SETS_A_PLACE):
                    yield tuple(each.load for each in goods), trip.trip.truck
            for depot in depots:
                there = [report.cargo for report in movable.values() if report.depot == depot]
                there = [each for each in there if short[depot].keys() & each.quantities]
                for goods in islice(self._covering(there, count, short[depot]), 2 * _SETS_A_PLACE):
                    yield tuple(each.load for each in goods), None

    def _shortage(self, cargo: Cargo, depot: str, shipped: Quantities) -> dict[str, float]:
        lacking = {
            name: shipped.get(name, 0.0) + units - self._problem.stock_of(depot, name)
            for name, units in cargo.quantities.items()
        }
        return {name: units for name, units in lacking.items() if units > TOLERANCE}

    @staticmethod
    def _covering(cargo: list[Cargo], count: int, short: dict[str, float]) -> Iterator[tuple[Cargo, ...]]:
        """The sets of this many that hold what is short, the smallest loads first."""
        for goods in islice(combinations(sorted(cargo, key=lambda each: each.space), count), _SETS_LOOKED_AT):
            if all(
                sum(e.quantities.get(name, 0.0) for e in goods) >= units - TOLERANCE for name, units in short.items()
            ):
                yield goods

    def _nearness(self, cargo: Cargo, trip: TripReport) -> float:
        problem = self._problem
        places = {delivery.place for delivery in problem.deliveries(cargo.order)}
        return min((problem.km(stop, place) for stop in trip.path for place in places), default=0.0)
