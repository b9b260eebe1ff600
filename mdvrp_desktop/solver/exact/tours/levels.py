"""The tightest limit on a tour, in whole steps. Rounding only ever makes room, so no feasible tour is lost."""

from typing import NamedTuple

import numpy as np

from mdvrp_desktop.solver.instance import SLACK, Floats, Instance, Ints

_MOST = 250


class Levels(NamedTuple):
    taken: Ints
    """[place]: at least 1, so that every path ends."""
    limit: Ints
    """[fleet]"""


def levels(instance: Instance, per_stop: float) -> Levels:
    """An average job takes about `per_stop` levels, where tours are short enough for that."""
    sizes, rooms = _tightest(instance)
    count = min(_MOST, per_stop * instance.jobs * rooms.max() / (sizes.sum() + SLACK))
    whole = (sizes == np.floor(sizes)).all() and rooms.max() <= 1.5 * count
    unit = 1.0 if whole or not sizes.any() else rooms.max() / count
    taken = np.maximum(1, np.floor(sizes / unit + 1e-9))
    rounded_up = np.maximum(0.0, 1 - sizes / unit).sum()
    limit = np.minimum(np.floor(rooms / unit + rounded_up + 1e-6), taken.sum())
    return Levels(np.append(taken, 1).astype(np.int64), limit.astype(np.int64))


def _tightest(instance: Instance) -> tuple[Floats, Floats]:
    """What each job takes of a truck at the least, and what each fleet's trucks have."""
    jobs = instance.jobs
    day = max(0.0, (instance.closes - instance.opens)[jobs:].max())
    hours = least_into(instance.durations, jobs) * instance.hours_scale + instance.service[:jobs]
    measures = [
        (instance.space, instance.capacity),
        (instance.kg, instance.max_kg),
        (hours, np.minimum(instance.max_hours, day)),
        (least_into(instance.km, jobs), instance.max_km),
    ]
    sizes, rooms = max(measures, key=lambda measure: measure[0].sum() / (measure[1].max() + SLACK))
    if sizes.sum() <= rooms.min():  # nothing binds, so levels just count the stops
        sizes = np.zeros(jobs)
    return sizes, np.minimum(rooms, sizes.sum()) + SLACK


def least_into(lengths: Floats, jobs: int) -> Floats:
    """[job]: the shortest leg into it, or 0 where there is none."""
    others = ~np.eye(len(lengths), jobs, dtype=np.bool_)
    return np.asarray(np.nan_to_num(lengths[:, :jobs].min(axis=0, where=others, initial=np.inf), posinf=0.0))
