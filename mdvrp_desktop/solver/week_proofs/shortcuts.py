"""A relaxed week in which no trip gains by handing over the same order twice."""

from collections import Counter
from dataclasses import replace

import numpy as np

from mdvrp_desktop.solver.instance import Floats
from mdvrp_desktop.solver.week.instance import Week


def with_shortcuts(week: Week) -> Week:
    """The week itself wherever that is so already, as it is if km and hours keep the triangle inequality.

    A second load can serve to pass through its place. It can also put a call's service off until after a rest, which
    a trip needs twice only where two other loads go to that place.
    """
    places = sorted({option.place for job in week.job_list if job.divisible for option in job.options})
    loads = Counter[int]()
    for job in week.job_list:
        loads.update({option.place: 2 if job.divisible else len(job.pieces) for option in job.options})
    work = week.work.copy()
    if any(kind.regulated for kind in week.fleets):
        work[[place for place in places if loads[place] >= 4]] = 0.0
    km, hours = _by_way_of(week.km, places), _by_way_of(week.hours, places)
    if (km + 1e-9 >= week.km).all() and (hours + 1e-9 >= week.hours).all() and (work == week.work).all():
        return week
    return replace(week, km=km, hours=hours, work=work)


def _by_way_of(lengths: Floats, places: list[int]) -> Floats:
    for place in places:
        lengths = np.minimum(lengths, lengths[:, place, None] + lengths[place])
    return lengths
