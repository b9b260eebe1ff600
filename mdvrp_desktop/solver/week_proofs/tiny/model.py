"""The integer programme that chooses trucks' weeks, pickups, sailings, and how much each load holds."""

from collections import Counter, defaultdict
from collections.abc import Callable
from itertools import pairwise
from math import dist, inf
from typing import NamedTuple

import mip

from mdvrp_desktop.solver.exact.model.cbc import new_model, optimize
from mdvrp_desktop.solver.instance import SLACK
from mdvrp_desktop.solver.week.instance import Duty, Fetch, Roster, Run, Units, Week
from mdvrp_desktop.solver.week_proofs.tiny.duties import Column, Room, TooLargeError

_MAX_VARIABLES = 8_000
_FETCHED = -1
"""The option of a job that the buyer or a haulier fetches."""

_Goods = list[mip.LinExpr]
"""Units of each of a job's products."""


class Outcome(NamedTuple):
    roster: Roster | None
    cost: float
    """Infinity without a roster."""
    proven: bool


class WeekModel:
    """A `partial` one may leave out jobs, or parts of those that go by truck."""

    def __init__(self, week: Week, columns: list[Column], partial: bool, seconds_left: Callable[[], float]) -> None:
        self._week, self._columns, self._seconds_left = week, columns, seconds_left
        self._model = new_model()
        self._costs: list[mip.LinExpr] = []
        self._loads: list[mip.Var] = []
        """Of the divisible jobs."""
        self._sent: dict[tuple[int, int, int], list[mip.LinExpr]] = defaultdict(list)
        """By job, option, and its piece or, if it is divisible, its product: terms of the share that is sent."""
        self._drawn: dict[tuple[int, int], list[mip.LinExpr]] = defaultdict(list)
        self._driven = [self._add_column(column) for column in columns]
        self._slots = self._add_rooms()
        self._fetches = [fetch for job in range(week.jobs) for fetch in self._add_fetches(job)]
        self._served = mip.xsum(self._add_job(job, partial) for job in range(week.jobs))
        self._add_limits()
        self._cost = mip.xsum(self._costs) + 0 * self._variable(0)

    def fullest(self) -> bool:
        """From here on, serve as many orders as can be, and then as much of the others. Whether that is proven."""
        outcome = self._least(-1000 * self._served)
        if outcome.roster is not None:
            self._model.add_constr(self._served >= self._served.x - 1e-7)
        return outcome.roster is not None and outcome.proven

    def cheapest(self) -> Outcome:
        """Among rosters that cost the same, one with the fewest loads."""
        best = self._least(self._cost)
        if best.roster is None or not best.proven or sum(load.x for load in self._loads) < 1.5:
            return best
        self._model.add_constr(self._cost <= best.cost + 1e-7)
        fewest = self._least(mip.xsum(self._loads))
        return best._replace(roster=fewest.roster) if fewest.cost <= best.cost + 1e-6 else best

    def _least(self, objective: mip.LinExpr) -> Outcome:
        self._model.objective = objective
        solved, proven = optimize(self._model, min(self._seconds_left(), 1e6))
        return Outcome(self._roster(), float(self._cost.x), proven) if solved else Outcome(None, inf, proven)

    def _variable(self, most: float, whole: bool = True) -> mip.Var:
        if self._model.num_cols > _MAX_VARIABLES:
            raise TooLargeError
        return self._model.add_var(ub=most, var_type=mip.INTEGER if whole else mip.CONTINUOUS)

    def _add_column(self, column: Column) -> mip.Var:
        driven = self._variable(self._most(column))
        self._costs.append(column.cost * driven)
        for job, piece, option, depot in column.placed:
            facts = self._week.job_list[job]
            self._sent[job, option, piece].append(1 * driven)
            for product, units in zip(facts.products, facts.pieces[piece], strict=True) if depot >= 0 else ():
                self._drawn[depot, product].append(units * driven)
        return driven

    def _most(self, column: Column) -> int:
        return 1 if column.placed else self._week.fleets[column.duty.fleet].count

    def _add_rooms(self) -> dict[Room, list[tuple[mip.Var, dict[int, _Goods]]]]:
        """Each trip with room for divisible jobs takes a slot, which has quantities of its own."""
        trips, most = defaultdict(list), Counter[Room]()
        for column, driven in zip(self._columns, self._driven, strict=True):
            for room in filter(None, column.rooms):
                trips[room].append(driven)
                most[room] += self._most(column)
        slots = {}
        for room, drivens in trips.items():
            kind, jobs = self._week.fleets[room.fleet], (self._week.job_list[job] for job, _ in room.visits)
            count = min([most[room], kind.count * kind.max_trips, *(sum(j.units) for j in jobs if j.whole_units)])
            slots[room] = [self._add_slot(room) for _ in range(int(count))]
            used = [slot[0] for slot in slots[room]]
            self._model.add_constr(mip.xsum(used) == mip.xsum(drivens))
            for earlier, later in pairwise(used):
                self._model.add_constr(earlier >= later)
        return slots

    def _add_slot(self, room: Room) -> tuple[mip.Var, dict[int, _Goods]]:
        week, used = self._week, self._variable(1)
        goods = {job: self._add_load(job, option, room.depot, used) for job, option in room.visits}
        for sizes, limit in ((week.unit_space, room.space), (week.unit_kg, room.kg)):
            terms = [
                float(sizes[product]) * units
                for job, load in goods.items()
                for product, units in zip(week.job_list[job].products, load, strict=True)
            ]
            if limit < inf:
                self._model.add_constr(mip.xsum(terms) <= max(0.0, limit) * used)
        return used, goods

    def _add_load(self, job: int, option: int, depot: int, used: mip.Var) -> _Goods:
        """Of a divisible job. One that is not in whole units may come out empty, which only relaxes the model."""
        facts = self._week.job_list[job]
        goods = [1 * self._variable(units, facts.whole_units) for units in facts.units]
        for at, (product, ordered, units) in enumerate(zip(facts.products, facts.units, goods, strict=True)):
            self._model.add_constr(units <= ordered * used)
            self._sent[job, option, at].append(units / ordered)
            self._drawn[depot, product].append(units)
            self._costs.append(float(self._week.holding[depot, product]) * units)
        if facts.whole_units:
            self._model.add_constr(mip.xsum(goods) >= used)
        self._loads.append(used)
        return goods

    def _add_fetches(self, job: int) -> list[tuple[int, int, _Goods]]:
        week, facts, fetches = self._week, self._week.job_list[job], []
        for depot in range(week.depots) if facts.pickup_cost < inf else ():
            for piece, units in enumerate(facts.pieces) if week.job_depots[job, depot] else ():
                used = self._variable(1)
                if facts.divisible:
                    fetches.append((job, depot, self._add_load(job, _FETCHED, depot, used)))
                    continue
                fetches.append((job, depot, [each * used for each in units]))
                self._sent[job, _FETCHED, piece].append(1 * used)
                self._costs.append(week.holding_cost(job, depot, units) * used)
                for product, each in zip(facts.products, units, strict=True):
                    self._drawn[depot, product].append(each * used)
        return fetches

    def _add_job(self, job: int, partial: bool) -> mip.LinExpr:
        """One option for all of its loads. Returns 1 if it is served in full, plus the share that is."""
        facts, model = self._week.job_list[job], self._model
        prices = {at: option.cost for at, option in enumerate(facts.options)}
        prices |= {_FETCHED: facts.pickup_cost} if facts.pickup_cost < inf else {}
        weights = facts.units if facts.divisible else list(map(sum, facts.pieces))
        taken, full = {option: self._variable(1) for option in prices}, self._variable(1)
        shares = defaultdict(list)
        for option, chosen in taken.items():
            self._costs.append(prices[option] * chosen)
            for part, weight in enumerate(weights):
                shares[part].append(sent := mip.xsum(self._sent[job, option, part]))
                unsent = (weight if facts.divisible else 1) * (chosen - sent)
                model.add_constr(unsent >= 0 if partial and option != _FETCHED else unsent == 0)
        model.add_constr(mip.xsum(taken.values()) + 0 * full <= 1)
        for part in range(len(weights)):
            model.add_constr(mip.xsum(shares[part]) - full >= 0)
        full.lb = float(not partial)
        return full + mip.xsum(weight / sum(weights) * mip.xsum(shares[part]) for part, weight in enumerate(weights))

    def _add_limits(self) -> None:
        for (depot, product), drawn in self._drawn.items():
            if (held := float(self._week.stock[depot, product])) < inf:
                self._model.add_constr(mip.xsum(drawn) <= held + SLACK / 100)
        for fleet, kind in enumerate(self._week.fleets):
            if own := [x for x, column in zip(self._driven, self._columns, strict=True) if column.duty.fleet == fleet]:
                self._model.add_constr(mip.xsum(own) <= kind.count)

    def _roster(self) -> Roster:
        slots = {room: (goods for used, goods in each if used.x > 0.5) for room, each in self._slots.items()}
        duties = []
        for column, driven in zip(self._columns, self._driven, strict=True):
            for _ in range(round(driven.x)):
                trips = []
                for (depot, drops), room in zip(column.duty.trips, column.rooms, strict=True):
                    goods = next(slots[room]) if room else {}
                    filled = (d if d.units else d._replace(units=self._units(d.job, goods[d.job])) for d in drops)
                    trips.append(Run(depot, tuple(drop for drop in filled if any(drop.units))))
                duties.append(Duty(column.duty.fleet, tuple(trip for trip in trips if trip.drops)))
        fetches = (Fetch(job, depot, self._units(job, goods)) for job, depot, goods in self._fetches)
        return Roster(tuple(duty for duty in duties if duty.trips), tuple(f for f in fetches if any(f.units)))

    def _units(self, job: int, goods: _Goods) -> Units:
        facts, values = self._week.job_list[job], [float(units.x) for units in goods]
        if not facts.divisible:
            nearest = min([(0.0,) * len(goods), *facts.pieces], key=lambda piece: dist(piece, values))
            return tuple(nearest)
        return tuple(float(round(units)) if facts.whole_units else units * (units > 1e-9) for units in values)
