"""A week as numbers: trucks of several trips under real hours, orders with a choice of place, and cuts to be chosen.

Depot d is place d. Locked trucks are taken out beforehand, with their stock. Costs leave out the constant `offset`.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from math import inf
from typing import NamedTuple

import numpy as np

from mdvrp_desktop.domain.entities import Vehicle, Window
from mdvrp_desktop.domain.timetable import Shift, Stay, timetable
from mdvrp_desktop.solver.instance import SLACK, Flags, Floats

Units = tuple[float, ...]
"""Of each of a job's `products`."""


class Option(NamedTuple):
    """One place to hand a job over: its customer's door, or the port of a sailing."""

    place: int
    windows: tuple[Window, ...]
    """At least one."""
    cost: float
    """Of the best term there, paid once for the job. Never negative."""


class Job(NamedTuple):
    """An order. All of its loads take the same option, or else all are fetched from depots."""

    products: tuple[int, ...]
    pieces: tuple[Units, ...]
    """The loads in which it travels: one, unless the planner has cut it."""
    divisible: bool
    """Its one piece may be cut at will, in whole units if all of its units are whole."""
    ready: float
    options: tuple[Option, ...]
    pickup_cost: float
    """Paid once where the buyer or a haulier fetches it. Never negative, and infinite where neither may."""

    @property
    def units(self) -> Units:
        return tuple(map(sum, zip(*self.pieces, strict=True)))

    @property
    def whole_units(self) -> bool:
        return all(float(units).is_integer() for units in self.units)


class Drop(NamedTuple):
    job: int
    option: int
    units: Units


class Run(NamedTuple):
    """A trip: what is loaded at a depot, in the order of its handovers."""

    depot: int
    drops: tuple[Drop, ...]


class Duty(NamedTuple):
    """One truck's week. Its first trip's depot is its home."""

    fleet: int
    trips: tuple[Run, ...]


class Fetch(NamedTuple):
    job: int
    depot: int
    units: Units


class Roster(NamedTuple):
    """A solution, which may leave out jobs or parts of them."""

    duties: tuple[Duty, ...] = ()
    fetches: tuple[Fetch, ...] = ()

    @property
    def served(self) -> int:
        """The jobs that it serves, wholly or in part."""
        return len({job for job, *_ in self.loads()})

    def loads(self) -> Iterator[tuple[int, int | None, int, Units]]:
        """Job, option (None where fetched), depot and units."""
        for trip in (trip for duty in self.duties for trip in duty.trips):
            yield from ((job, option, trip.depot, units) for job, option, units in trip.drops)
        yield from ((job, None, depot, units) for job, depot, units in self.fetches)


@dataclass(frozen=True, eq=False)
class Week:
    """Limits that do not apply and forbidden legs are infinity."""

    km: Floats
    """[place, place]. May be asymmetric and break the triangle inequality, like `hours`."""
    hours: Floats
    """[place, place], of driving alone."""
    work: Floats
    """[place]: the hours of a depot's loading, or of the service with which a call ends."""
    loading_windows: tuple[tuple[Window, ...], ...]
    """[depot]"""
    closes: Floats
    """[depot]: a truck that ends here is back by then."""
    admits: Flags
    """[place, fleet]"""
    job_list: tuple[Job, ...]
    job_fleets: Flags
    """[job, fleet]: false where a pin rules the fleet out."""
    job_depots: Flags
    """[job, depot]: the same."""
    unit_space: Floats
    """[product], like `unit_kg`."""
    unit_kg: Floats
    stock: Floats
    """[depot, product], like `holding`."""
    holding: Floats
    fleets: tuple[Vehicle, ...]
    """All the trucks that are alike, with their count. `homes` stands for their `depot`."""
    homes: Flags
    """[fleet, depot]: where a first trip may be loaded."""
    offset: float
    """A complete roster's cost plus this is the plan's total."""

    @property
    def jobs(self) -> int:
        return len(self.job_list)

    @property
    def depots(self) -> int:
        return len(self.stock)

    @property
    def timed(self) -> bool:
        """Whether the clock can rule a truck's week out, or costs anything."""
        options = (option for job in self.job_list for option in job.options)
        return any(
            windows[-1][1] < inf for windows in (*self.loading_windows, *(o.windows for o in options)) if windows
        ) or any(k.regulated or k.cost_per_hour or min(k.max_hours, k.available_until) < inf for k in self.fleets)

    def size(self, job: int, units: Units) -> tuple[float, float]:
        """Space and kg."""
        products = list(self.job_list[job].products)
        return float(self.unit_space[products] @ units), float(self.unit_kg[products] @ units)

    def holding_cost(self, job: int, depot: int, units: Units) -> float:
        return float(self.holding[depot, list(self.job_list[job].products)] @ units)

    def shift(self, fleet: int, home: int) -> Shift:
        kind = self.fleets[fleet]
        latest = min(kind.available_until, float(self.closes[home]) if kind.returns else inf)
        return Shift(max(0.0, kind.available_from), latest, kind.max_hours, kind.cost_per_hour > 0, kind.regulated)

    def path(self, duty: Duty) -> list[int]:
        """The place of each stay, and last where the work ends."""
        places = []
        for depot, drops in duty.trips:
            places += [depot, *(self.job_list[job].options[option].place for job, option, _ in drops)]
        return [*places, places[0] if self.fleets[duty.fleet].returns else places[-1]]

    def stays(self, duty: Duty) -> list[Stay]:
        path, stays = self.path(duty), list[Stay]()
        for depot, drops in duty.trips:
            ready = max(self.job_list[drop.job].ready for drop in drops)
            windows = tuple((max(opens, ready), end) for opens, end in self.loading_windows[depot] if end >= ready)
            stays.append(Stay("load", float(self.work[depot]), windows, float(self.hours[depot, path[len(stays) + 1]])))
            for number, (job, option, _) in enumerate(drops, start=1):
                here, following = path[len(stays) : len(stays) + 2]
                hours = float(self.work[here]) if here != following or number == len(drops) else 0.0
                windows = self.job_list[job].options[option].windows
                stays.append(Stay("service", hours, windows, float(self.hours[here, following])))
        return stays

    def driving_cost(self, duty: Duty) -> float:
        """The truck's fixed cost, km and hours; infinity where it breaks a limit other than those of its goods."""
        kind, path, home = self.fleets[duty.fleet], self.path(duty), duty.trips[0].depot
        km = float(self.km[path[:-1], path[1:]].sum())
        allowed = self.homes[duty.fleet, home] and self.admits[path, duty.fleet].all()
        if not allowed or len(duty.trips) > kind.max_trips or km == inf or km > kind.max_km + SLACK:
            return inf
        steps, legal = timetable(self.stays(duty), self.shift(duty.fleet, home))
        hours = steps[-1].end - steps[0].start
        return kind.fixed_cost + km * kind.cost_per_km + hours * kind.cost_per_hour if legal else inf

    def completes(self, roster: Roster) -> bool:
        sent: dict[int, float] = defaultdict(float)
        for job, _, _, units in roster.loads():
            sent[job] += sum(units)
        return all(sent[job] >= sum(facts.units) * (1 - 1e-9) for job, facts in enumerate(self.job_list))

    def cost(self, roster: Roster) -> float:
        """Infinity where it breaks any limit. What it leaves out costs nothing."""
        drawn, options, cost = np.zeros_like(self.stock), dict[int, int | None](), 0.0
        for job, option, depot, units in roster.loads():
            if options.setdefault(job, option) != option or not self.job_depots[job, depot]:
                return inf
            drawn[depot, list(self.job_list[job].products)] += units
            cost += self.holding_cost(job, depot, units)
        used = np.bincount([duty.fleet for duty in roster.duties], minlength=len(self.fleets))
        if (drawn > self.stock + SLACK).any() or any(used > [kind.count for kind in self.fleets]):
            return inf
        for fleet, trips in roster.duties:
            for _, drops in trips:
                space, kg = np.sum([self.size(job, units) for job, _, units in drops], axis=0)
                if not (self.fleets[fleet].carries(space, kg) and all(self.job_fleets[d.job, fleet] for d in drops)):
                    return inf
        for job, option in options.items():
            cost += self.job_list[job].pickup_cost if option is None else self.job_list[job].options[option].cost
        return cost + sum(map(self.driving_cost, roster.duties))


def smallest_week() -> Week:
    """One job, one depot and one truck, for compiling on."""
    km, yes, table, always = (
        np.array([[0.0, 1.0], [1.0, 0.0]]),
        np.ones((1, 1), np.bool_),
        np.ones((1, 1)),
        ((0.0, inf),),
    )
    return Week(
        km=km, hours=km, work=np.zeros(2), loading_windows=(always,), closes=np.full(1, inf),
        admits=np.ones((2, 1), np.bool_), job_list=(Job((0,), ((1.0,),), False, 0.0, (Option(1, always, 0.0),), inf),),
        job_fleets=yes, job_depots=yes, unit_space=np.ones(1), unit_kg=np.ones(1), stock=table, holding=table,
        fleets=(Vehicle("", 1.0),), homes=yes, offset=0.0,
    )  # fmt: skip
