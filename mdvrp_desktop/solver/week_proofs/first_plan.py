"""A first roster without compiled code: the most urgent order first, each where it adds least at a truck's end."""

from collections.abc import Callable, Iterator
from math import floor, inf
from typing import NamedTuple

import numpy as np

from mdvrp_desktop.domain.entities import Vehicle
from mdvrp_desktop.solver.instance import SLACK, Floats
from mdvrp_desktop.solver.week.instance import Drop, Duty, Fetch, Roster, Run, Units, Week
from mdvrp_desktop.solver.week_proofs.hours import driving_cost

_TRIES = 4
"""How many timetables are tried for a load on trucks that are out already."""
_MOST_LOADS = 200


class _Move(NamedTuple):
    cost_per_unit: float
    """An estimate, from the km."""
    truck: int
    """One past the last is a further truck."""
    fleet: int
    depot: int
    joins: bool
    """The load joins the truck's last trip."""
    drop: Drop


def first_roster(week: Week, has_time: Callable[[], bool]) -> Roster:
    """It is valid, and may be partial."""

    def urgency(job: int) -> tuple[bool, float, int]:
        facts = week.job_list[job]
        due = max((option.windows[-1][1] for option in facts.options), default=inf)
        return facts.divisible, due, facts.options[0].place if facts.options else 0

    draft = _Draft(week)
    for job in sorted(range(week.jobs), key=urgency):
        if not has_time():
            break
        draft.serve(job)
    return Roster(tuple(draft.duties), tuple(draft.fetches))


class _Draft:
    def __init__(self, week: Week) -> None:
        self._week, self._stock = week, week.stock.copy()
        self.duties: list[Duty] = []
        self.fetches: list[Fetch] = []
        self._costs: list[float] = []
        self._on_board: list[tuple[float, float]] = []
        """[truck]: the space and kg of its last trip."""

    def serve(self, job: int) -> None:
        """Wholly or not at all."""
        before = self._state()
        fetched = self._fetch(job)
        by_pickup = self._state()
        self._restore(before)
        if (driven := self._drive(job)) > fetched or driven == inf:
            self._restore(by_pickup if fetched < inf else before)

    def _state(self) -> tuple[Floats, list[Duty], list[Fetch], list[float], list[tuple[float, float]]]:
        return self._stock.copy(), self.duties[:], self.fetches[:], self._costs[:], self._on_board[:]

    def _restore(self, state: tuple[Floats, list[Duty], list[Fetch], list[float], list[tuple[float, float]]]) -> None:
        self._stock, self.duties, self.fetches, self._costs, self._on_board = state
        self._stock, self.duties, self.fetches, self._costs, self._on_board = self._state()

    def _fetch(self, job: int) -> float:
        week, cost = self._week, self._week.job_list[job].pickup_cost
        for rest in week.job_list[job].pieces if cost < inf else ():
            for depot in np.argsort([week.holding_cost(job, depot, rest) for depot in range(week.depots)]).tolist():
                if any(rest) and any(units := self._portion(job, rest, depot, inf, inf)):
                    self.fetches.append(Fetch(job, depot, units))
                    cost, rest = cost + self._draw(job, depot, units), _less(rest, units)
            if any(rest):
                return inf
        return cost

    def _drive(self, job: int) -> float:
        facts, cost = self._week.job_list[job], 0.0
        options = list(range(len(facts.options)))
        for rest in facts.pieces:
            for _ in range(_MOST_LOADS):
                if (made := self._first_drivable(sorted(self._moves(job, rest, options)))) is None:
                    return inf
                drop, added = made
                cost, rest, options = cost + added, _less(rest, drop.units), [drop.option]
                if not any(rest):
                    break
            else:
                return inf
        return cost + facts.options[options[0]].cost

    def _moves(self, job: int, rest: Units, options: list[int]) -> Iterator[_Move]:
        week = self._week
        for truck, fleet, depot, joins, last, fixed in self._openings():
            kind = week.fleets[fleet]
            if not (week.job_fleets[job, fleet] and week.admits[depot, fleet]):
                continue
            space, kg = self._on_board[truck] if joins else (0.0, 0.0)
            if not any(units := self._portion(job, rest, depot, kind.capacity - space, kind.max_kg - kg)):
                continue
            cost = fixed + week.holding_cost(job, depot, units)
            for option in options:
                place, _, price = week.job_list[job].options[option]
                if week.admits[place, fleet] and (km := self._added_km(kind, last, depot, joins, place)) < inf:
                    estimate = (cost + km * kind.cost_per_km) / sum(units) + price / sum(rest)
                    yield _Move(estimate, truck, fleet, depot, joins, Drop(job, option, units))

    def _added_km(self, kind: Vehicle, last: int, depot: int, joins: bool, place: int) -> float:
        km = self._week.km
        there = km.item(last, place) if joins else km.item(last, depot) + km.item(depot, place)
        back, saved = (km.item(place, depot), km.item(last, depot)) if kind.returns else (0.0, 0.0)
        return float(there + back - (saved if saved < inf else 0.0))

    def _openings(self) -> Iterator[tuple[int, int, int, bool, int, float]]:
        """Truck, fleet, depot, whether that is its last trip, its last place, and the fixed cost."""
        week, used = self._week, [0] * len(self._week.fleets)
        for truck, (fleet, trips) in enumerate(self.duties):
            used[fleet] += 1
            job, option, _ = trips[-1].drops[-1]
            last = week.job_list[job].options[option].place
            yield truck, fleet, trips[-1].depot, True, last, 0.0
            for depot in range(week.depots) if len(trips) < week.fleets[fleet].max_trips else ():
                yield truck, fleet, depot, False, last, 0.0
        for fleet, depot in np.argwhere(week.homes).tolist():
            if used[fleet] < week.fleets[fleet].count:
                yield len(self.duties), fleet, depot, False, depot, week.fleets[fleet].fixed_cost

    def _first_drivable(self, moves: list[_Move]) -> tuple[Drop, float] | None:
        """Make that move, and return what it adds."""
        tries = 0
        for _, truck, fleet, depot, joins, drop in moves:
            known = truck < len(self.duties)
            tries += known
            if known and tries > _TRIES:
                continue
            trips = self.duties[truck].trips if known else ()
            run = Run(depot, (*(trips[-1].drops if joins else ()), drop))
            duty = Duty(fleet, (*(trips[:-1] if joins else trips), run))
            if (cost := driving_cost(self._week, duty)) < inf:
                added = cost - (self._costs[truck] if known else 0.0) + self._draw(drop.job, depot, drop.units)
                space, kg = np.sum([self._week.size(job, units) for job, _, units in run.drops], axis=0).tolist()
                at = slice(truck, truck + 1)
                self.duties[at], self._costs[at], self._on_board[at] = [duty], [cost], [(space, kg)]
                return drop, added
        return None

    def _portion(self, job: int, rest: Units, depot: int, space: float, kg: float) -> Units:
        """As much as the depot has and the room takes. Of a load that may not be cut, all or nothing."""
        week, facts, units = self._week, self._week.job_list[job], []
        for product, wanted in zip(facts.products, rest, strict=True) if week.job_depots[job, depot] else ():
            unit_space, unit_kg = week.unit_space.item(product), week.unit_kg.item(product)
            most = min(self._stock.item(depot, product), _times(space, unit_space), _times(kg, unit_kg))
            if most < wanted - SLACK / 100 and not facts.divisible:
                return ()
            taken = wanted if most >= wanted - SLACK / 100 else floor(most + 1e-9) if facts.whole_units else most
            units.append(float(taken) if taken > 1e-9 else 0.0)
            space, kg = space - taken * unit_space, kg - taken * unit_kg
        return tuple(units)

    def _draw(self, job: int, depot: int, units: Units) -> float:
        self._stock[depot, list(self._week.job_list[job].products)] -= units
        return self._week.holding_cost(job, depot, units)


def _times(room: float, size: float) -> float:
    return room / size if size > 0 else inf


def _less(rest: Units, units: Units) -> Units:
    return tuple(a - b if a - b > 1e-9 else 0.0 for a, b in zip(rest, units, strict=True))
