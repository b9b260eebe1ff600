"""A public instance in the peers' terms.

They work in integers. Durations are rounded up, so that what they find feasible passes the evaluator.
"""

from collections.abc import Iterable
from math import ceil, inf
from typing import NamedTuple

import numpy as np

from mdvrp_desktop.solver.instance import Ints
from mdvrp_desktop.solver.week.instance import Drop, Duty, Fetch, Roster, Run, Week

SCALE = 1000
FOREVER = 10**9


class Visit(NamedTuple):
    """One of the places at which a job may be handed over."""

    job: int
    option: int
    place: int
    space: int
    service: int
    opens: int
    closes: int
    ready: int


def scaled(values: object) -> Ints:
    return np.minimum(np.round(np.asarray(values) * SCALE), FOREVER).astype(np.int64)


def visits_of(week: Week) -> list[Visit]:
    visits = []
    for job, facts in enumerate(week.job_list):
        for option, (place, (window,), _) in enumerate(facts.options):
            sizes = week.size(job, facts.units)[0], week.work[place], *window, facts.ready
            visits.append(Visit(job, option, place, *scaled(sizes).tolist()))
    return visits


def has_windows(week: Week) -> bool:
    return any(option.windows[0][1] < inf for job in week.job_list for option in job.options)


def is_timed(week: Week) -> bool:
    return has_windows(week) or any(kind.max_hours < inf for kind in week.fleets)


def durations(week: Week) -> Ints:
    return np.ceil(week.hours * SCALE - 1e-6).astype(np.int64)


def home(week: Week, fleet: int) -> int:
    (depot,) = np.flatnonzero(week.homes[fleet])  # no peer lets a truck choose its depot
    return int(depot)


def loads_needed(week: Week, capacity: float) -> int:
    """A quarter more than could carry everything: more trucks, or more reloads, only slow these solvers down."""
    return ceil(1.25 * sum(week.size(job, facts.units)[0] for job, facts in enumerate(week.job_list)) / capacity) + 1


def trucks_of(week: Week) -> list[int]:
    """Each truck's fleet. Windows may need more trucks than the loads do, so with them all are kept."""
    most = [kind.count if has_windows(week) else loads_needed(week, kind.capacity) for kind in week.fleets]
    return [fleet for fleet, kind in enumerate(week.fleets) for _ in range(min(kind.count, most[fleet]))]


def roster(week: Week, routes: Iterable[tuple[int, list[Visit | None]]]) -> Roster:
    """From each truck's fleet and visits, with None for a reloading. A haulier takes what is left, where one may."""
    duties, jobs = [], week.job_list
    for fleet, visits in routes:
        trips: list[list[Drop]] = [[]]
        for visit in visits:
            if visit is None:
                trips.append([])
            else:
                trips[-1].append(Drop(visit.job, visit.option, jobs[visit.job].units))
        if runs := tuple(Run(home(week, fleet), tuple(drops)) for drops in trips if drops):
            duties.append(Duty(fleet, runs))
    served = {job for job, *_ in Roster(tuple(duties)).loads()}
    left = (job for job, facts in enumerate(jobs) if job not in served and facts.pickup_cost < inf)
    return Roster(tuple(duties), tuple(Fetch(job, 0, jobs[job].units) for job in left))
