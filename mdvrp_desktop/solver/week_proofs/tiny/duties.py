"""Every week that one truck can drive, but for how much of a divisible order each trip takes."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from math import inf
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from mdvrp_desktop.domain.timetable.records import REST, WEEK_DRIVING
from mdvrp_desktop.solver.instance import SLACK
from mdvrp_desktop.solver.week.instance import Drop, Duty, Run, Week
from mdvrp_desktop.solver.week_proofs.hours import PACE, driving_cost, next_chance

_MAX_STEPS, _MAX_TIMETABLES = 60_000, 6_000


class TooLargeError(Exception):
    pass


class Placed(NamedTuple):
    """A load whose goods are settled, on a trip."""

    job: int
    piece: int
    option: int
    depot: int
    """-1 where no stock depends on it."""


class Room(NamedTuple):
    """What a trip has left for the divisible orders that it calls with."""

    fleet: int
    depot: int
    space: float
    kg: float
    visits: tuple[tuple[int, int], ...]
    """Jobs and options."""


class Column(NamedTuple):
    duty: Duty
    """A drop of a divisible job has no units."""
    cost: float
    """With the holding of the settled loads."""
    placed: tuple[Placed, ...]
    rooms: tuple[Room | None, ...]
    """[trip]"""


class _Path(NamedTuple):
    """A truck at a loading or a handover. Its times leave out the driver's pauses, so they only rule weeks out."""

    trips: tuple[Run, ...]
    placed: tuple[Placed, ...]
    rooms: tuple[Room, ...]
    place: int
    km: float
    driving: float
    busy: float
    clock: float
    since_loading: float
    holding: float


def every_column(week: Week, cutoff: float, has_time: Callable[[], bool]) -> list[Column]:
    """The cheapest of the weeks that are alike in what they serve, as far as they cost no more than the cutoff."""
    lister = _Lister(week, cutoff, has_time)
    for fleet in range(len(week.fleets)):
        lister.explore(fleet)
    return list(lister.cheapest())


class _Lister:
    def __init__(self, week: Week, cutoff: float, has_time: Callable[[], bool]) -> None:
        self._week, self._cutoff, self._has_time = week, cutoff + 1e-6, has_time
        self._km, self._hours, self._work = week.km.tolist(), week.hours.tolist(), week.work.tolist()
        self._steps = 0
        self._alike: dict[object, list[tuple[float, int, _Path]]] = defaultdict(list)
        demand = np.zeros(len(week.unit_space))
        for job in week.job_list:
            demand[list(job.products)] += job.units
        self._scarce = [bool((week.stock < demand)[:, list(job.products)].any()) for job in week.job_list]

    def explore(self, fleet: int) -> None:
        week, kind = self._week, self._week.fleets[fleet]
        self._fleet, self._kind = fleet, kind
        self._loads = [list(self._loads_from(depot)) for depot in range(week.depots)]
        starts = (
            _Path((), (), (), home, 0.0, 0.0, 0.0, max(0.0, kind.available_from), 0.0, 0.0)
            for home in np.flatnonzero(week.homes[fleet]).tolist()
        )
        pending = [path for start in starts for path in self._loaded(start, start.place)]
        while pending:
            path = pending.pop()
            self._steps += 1
            if self._steps > _MAX_STEPS or not (self._steps % 1000 or self._has_time()):
                raise TooLargeError
            pending += self._handed_over(path)
            if path.trips[-1].drops:
                self._note(path)
                for depot in range(week.depots) if len(path.trips) < kind.max_trips else ():
                    pending += self._loaded(path, depot)

    def cheapest(self) -> Iterator[Column]:
        timetables = 0
        for candidates in self._alike.values():
            best, most = None, self._cutoff
            for least, fleet, path in sorted(candidates, key=itemgetter(0)):
                if least >= most:
                    break
                timetables += 1
                if timetables > _MAX_TIMETABLES or not self._has_time():
                    raise TooLargeError
                duty = Duty(fleet, path.trips)
                if (cost := driving_cost(self._week, duty) + path.holding) < most:
                    rooms = tuple(room if room.visits else None for room in path.rooms)
                    best, most = Column(duty, cost, path.placed, rooms), cost - 1e-9
            if best:
                yield best

    def _loads_from(self, depot: int) -> Iterator[tuple[Drop, int, float, float, float]]:
        """Each with its piece, and the space, kg and holding of its settled goods."""
        week, fleet = self._week, self._fleet
        for job, facts in enumerate(week.job_list):
            if not (week.job_fleets[job, fleet] and week.job_depots[job, depot] and week.admits[depot, fleet]):
                continue
            held = week.stock[depot, list(facts.products)]
            for option in (at for at, each in enumerate(facts.options) if week.admits[each.place, fleet]):
                if facts.divisible and held.any():
                    yield Drop(job, option, ()), 0, 0.0, 0.0, 0.0
                for piece, units in enumerate(() if facts.divisible else facts.pieces):
                    if (held + SLACK >= units).all():
                        yield (
                            Drop(job, option, units),
                            piece,
                            *week.size(job, units),
                            week.holding_cost(job, depot, units),
                        )

    def _loaded(self, path: _Path, depot: int) -> list[_Path]:
        hours = self._hours[path.place][depot] if path.trips else 0.0
        busy = hours + (self._work[path.place] if path.trips else 0.0)
        longer = _Path(
            (*path.trips, Run(depot, ())),
            path.placed,
            (*path.rooms, Room(self._fleet, depot, self._kind.capacity, self._kind.max_kg, ())),
            depot,
            path.km + (self._km[path.place][depot] if path.trips else 0.0),
            path.driving + hours,
            path.busy + busy,
            next_chance(self._week.loading_windows[depot], path.clock + busy),
            0.0,
            path.holding,
        )
        return [longer] if self._loads[depot] and self._least_cost(longer) < self._cutoff else []

    def _handed_over(self, path: _Path) -> Iterator[_Path]:
        (depot, drops), room = path.trips[-1], path.rooms[-1]
        for drop, piece, space, kg, holding in self._loads[depot]:
            if space > room.space + SLACK or kg > room.kg + SLACK or not self._may_take(path, drop, piece):
                continue
            facts = self._week.job_list[drop.job]
            place, windows, _ = facts.options[drop.option]
            hours = self._hours[path.place][place]
            busy = hours + (self._work[path.place] if place != path.place or not drops else 0.0)
            placed = Placed(drop.job, piece, drop.option, depot if self._scarce[drop.job] else -1)
            visits = room.visits if drop.units else tuple(sorted([*room.visits, (drop.job, drop.option)]))
            longer = _Path(
                (*path.trips[:-1], Run(depot, (*drops, drop))),
                (*path.placed, placed) if drop.units else path.placed,
                (
                    *path.rooms[:-1],
                    Room(room.fleet, depot, round(room.space - space, 9), round(room.kg - kg, 9), visits),
                ),
                place,
                path.km + self._km[path.place][place],
                path.driving + hours,
                path.busy + busy,
                next_chance(windows, max(path.clock, facts.ready + path.since_loading) + busy),
                path.since_loading + busy,
                path.holding + holding,
            )
            if self._least_cost(longer) < self._cutoff:
                yield longer

    def _may_take(self, path: _Path, drop: Drop, piece: int) -> bool:
        """A job's loads share an option, and a trip calls once with a divisible one."""
        if drop.units:
            return all(job != drop.job or (at != piece and way == drop.option) for job, at, way, _ in path.placed)
        facts = self._week.job_list[drop.job]
        options = [option for room in path.rooms for job, option in room.visits if job == drop.job]
        if (options and options[0] != drop.option) or (facts.whole_units and len(options) >= sum(facts.units)):
            return False
        return (drop.job, drop.option) not in path.rooms[-1].visits

    def _least_cost(self, path: _Path) -> float:
        """Of any week that begins so."""
        kind, hours = self._kind, path.busy
        if max(path.km, path.clock) == inf or path.km > kind.max_km + SLACK:
            return inf
        if kind.regulated:
            hours += max(0.0, (PACE - 1) * path.driving - REST - 1e-3)
        overrun = max(hours - kind.max_hours, max(path.clock, kind.available_from + hours) - kind.available_until)
        if overrun > 2 * SLACK or (kind.regulated and path.driving > WEEK_DRIVING + 2 * SLACK):
            return inf
        return kind.fixed_cost + path.km * kind.cost_per_km + hours * kind.cost_per_hour + path.holding

    def _note(self, path: _Path) -> None:
        end = path.trips[0].depot if self._kind.returns else path.place
        km, hours = self._km[path.place][end], self._hours[path.place][end]
        busy = self._work[path.place] + hours
        ended = path._replace(
            km=path.km + km, driving=path.driving + hours, busy=path.busy + busy, clock=path.clock + busy
        )
        if (least := self._least_cost(ended)) < self._cutoff:
            rooms = tuple(sorted(room for room in path.rooms if room.visits))
            self._alike[self._fleet, frozenset(path.placed), rooms].append((least, self._fleet, path))
