"""The stops that trips are priced over: a lot at one of its job's options."""

from math import floor, inf
from typing import NamedTuple

import numpy as np

from mdvrp_desktop.solver.instance import SLACK, Flags
from mdvrp_desktop.solver.week.instance import Week
from mdvrp_desktop.solver.week_proofs.bounds.lots import Lot, Lots, of_one_product

_GRAINS = 31


class Stop(NamedTuple):
    lot: Lot
    option: int
    covers: dict[int, float]
    """By whole lot, the share of it that counts as served."""
    is_door: bool = False
    """It holds nothing, and begins a trip's call with a divisible job."""


def stops_of(week: Week, whole: Lots) -> list[Stop]:
    """A divisible job has a door and then lots of 1, 2, 4 and more grains, some of which add up to any load."""
    parts: list[list[int]] = [[] for _ in week.job_list]
    for index, job in enumerate(whole.jobs):
        parts[job].append(index)
    stops = []
    for job, facts in enumerate(week.job_list):
        for option in range(len(facts.options)):
            if facts.divisible:
                stops += _grains(week, job, option, parts[job])
            else:
                stops += [Stop(whole.list[part], option, {part: 1.0}) for part in parts[job]]
    return stops


def _grains(week: Week, job: int, option: int, parts: list[int]) -> list[Stop]:
    """Where a grain is not one unit, a load is rounded down for its size and cost, and the door covers one more."""
    facts = week.job_list[job]
    stops = [door := Stop(of_one_product(week, job, 0, 0.0), option, {}, True)]
    for at, (part, product, ordered) in enumerate(zip(parts, facts.products, facts.units, strict=True)):
        space, kg = float(week.unit_space[product]), float(week.unit_kg[product])
        fit = max((min(_times(k.capacity, space), _times(k.max_kg, kg), ordered) for k in week.fleets), default=0.0)
        grain, left = 1.0, floor(fit)
        if not facts.whole_units or left > _GRAINS:
            grain, left = fit / _GRAINS, _GRAINS
            door.covers[part] = grain / ordered
        count = 1
        while count := min(count, left):
            stops.append(Stop(of_one_product(week, job, at, count * grain), option, {part: count * grain / ordered}))
            count, left = 2 * count, left - count
    return stops


def _times(room: float, size: float) -> float:
    return (room + 2 * SLACK) / size if size > 0 else inf


def may_follow(week: Week, stops: list[Stop]) -> Flags:
    """[stop or depot, stop]. A job keeps its option, and grains are taken in order after their door."""
    jobs, options = np.array([(stop.lot.job, stop.option) for stop in stops]).T
    doors = np.array([stop.is_door for stop in stops])
    divisible = np.array([job.divisible for job in week.job_list])[jobs]
    same_job, same_option = jobs[:, None] == jobs, options[:, None] == options
    entered = ~divisible | doors
    later = np.arange(len(stops))[:, None] < np.arange(len(stops))
    return np.vstack([np.where(same_job, same_option & (later | ~divisible), entered), entered])
