"""A week's trips as the tours of a plain instance, which admits every real trip at no more than its cost."""

from math import inf

import numpy as np

from mdvrp_desktop.solver.instance import Floats, Instance
from mdvrp_desktop.solver.week.instance import Option, Week
from mdvrp_desktop.solver.week_proofs.bounds.lots import Lots
from mdvrp_desktop.solver.week_proofs.hours import next_chance, with_pauses


def single_trips(week: Week, lots: Lots, options: list[Option | None], fleets: list[int]) -> Instance:
    """Each lot is a job at its option's place, with one window around all of its own. Without one it is fetched.

    A tour ends at the nearest depot where a fleet drives several trips, and at its last stop where one does not return.
    """
    kinds, jobs, depots = [week.fleets[fleet] for fleet in fleets], len(lots), week.depots
    rows = np.array([*(option.place if option else 0 for option in options), *range(depots)], dtype=np.int64)
    km, driving = week.km[np.ix_(rows, rows)], week.hours[np.ix_(rows, rows)]
    several, returns = any(kind.max_trips > 1 for kind in kinds), all(kind.returns for kind in kinds)
    for table in (km, driving) if several or not returns else ():
        table[:jobs, jobs:] = table[:jobs, jobs:].min(axis=1, keepdims=True) if returns else 0.0
    hours = with_pauses(driving) if all(kind.regulated for kind in kinds) else driving
    # A loading counts in the first leg, and a call's service in the leg that leaves its place.
    hours = hours + (rows[:, None] != rows) * week.work[rows, None]
    free = max(0.0, min(kind.available_from for kind in kinds))
    home_by = np.full(depots, week.closes.max() if returns else inf) if several or not returns else week.closes
    spans = [(option.windows[0][0], option.windows[-1][1]) if option else (0.0, inf) for option in options]
    first_loading = np.array([next_chance(windows, free) for windows in week.loading_windows])
    ready = np.array([_ready(week, job, free) for job in lots.jobs])
    loadable = week.admits[:depots, fleets].T if several else week.homes[fleets]
    prices = np.array(
        [option.cost * share if option else inf for option, share in zip(options, lots.share, strict=True)]
    )
    scarce = (week.stock < lots.goods.sum(axis=0)).any(axis=0)
    moving = (km > 0) & np.isfinite(km + driving)
    pace = float((driving[moving] / km[moving]).min()) if moving.any() else 0.0
    return Instance(
        km=km,
        durations=hours,
        hours_scale=1.0,
        service=np.zeros(len(rows)),
        opens=_floats([*(opens for opens, _ in spans), *np.nan_to_num(first_loading, posinf=0.0)]),
        closes=_floats([*(end for _, end in spans), *np.minimum(home_by, max(k.available_until for k in kinds))]),
        ready=np.nan_to_num(ready, posinf=0.0),
        space=lots.space,
        kg=lots.kg,
        demand=np.ascontiguousarray(lots.goods[:, scarce]),
        stock=np.ascontiguousarray(week.stock[:, scarce]),
        deliver_cost=lots.holding + np.where(ready < inf, prices, inf)[:, None],
        collect_cost=lots.fetching,
        fleet_allowed=(lots.fleets & week.admits[rows[:jobs]])[:, fleets],
        count=np.array([kind.count * kind.max_trips for kind in kinds], dtype=np.int64),
        fleet_depots=loadable & np.isfinite(first_loading),
        capacity=_floats([kind.capacity for kind in kinds]),
        max_kg=_floats([kind.max_kg for kind in kinds]),
        max_km=_floats([kind.max_km for kind in kinds]),
        max_hours=_floats([kind.max_hours for kind in kinds]),
        fixed_cost=_floats([k.fixed_cost / k.max_trips + k.cost_per_hour * week.work[:depots].min() for k in kinds]),
        cost_per_km=_floats([kind.cost_per_km + kind.cost_per_hour * pace for kind in kinds]),
        offset=week.offset,
    )


def _ready(week: Week, job: int, free: float) -> float:
    """The first chance to load it anywhere."""
    return min(next_chance(windows, max(free, week.job_list[job].ready)) for windows in week.loading_windows)


def _floats(values: list[float]) -> Floats:
    return np.array(values, dtype=np.float64)
