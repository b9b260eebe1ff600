"""The search's view of a week, which does not change while it runs."""

from itertools import accumulate
from math import ceil, inf

import numpy as np
from numpy.typing import NDArray

from mdvrp_desktop.domain.entities import Window
from mdvrp_desktop.solver.instance import Floats
from mdvrp_desktop.solver.search.layout import FORBIDDEN, Records, record, records
from mdvrp_desktop.solver.week.instance import Job, Week
from mdvrp_desktop.solver.week.search import layout
from mdvrp_desktop.solver.week.search.layout import Model, Tuning

_NEIGHBOURS = 100
_SPARE_LOADS = 4
"""How many loads a job may have beyond those that the smallest truck would need."""
_MOST_LOADS = 2000
_OVERHEAD_SHARE = 0.25


def build_model(week: Week, tuning: Tuning) -> tuple[Model, list[Window]]:
    """With the table of windows that its ranges refer to."""
    ranges: dict[tuple[Window, ...], tuple[int, int]] = {}
    windows: list[Window] = []
    options = [option for job in week.job_list for option in job.options]
    for each in (*week.loading_windows, *(option.windows for option in options)):
        if each not in ranges:
            ranges[each] = len(windows), len(windows) + len(each)
            windows += each
    places = records(layout.PLACE, work=np.append(week.work, 0.0), closes=inf)
    places["closes"][: week.depots] = week.closes
    places["first"][: week.depots], places["after"][: week.depots] = np.array(
        [ranges[w] for w in week.loading_windows]
    ).T
    spans = np.array([ranges[option.windows] for option in options], np.int64).reshape(-1, 2)
    near, depot_km = _job_distances(week)
    model = Model(
        traits=record(
            layout.TRAITS,
            jobs=week.jobs,
            depots=week.depots,
            nowhere=len(week.km),
            scarce=bool((week.stock < demand(week).sum(axis=0)).any()),
            reloads=any(kind.max_trips > 1 for kind in week.fleets),
            choices=any(len(job.options) > 1 for job in week.job_list),
            mixed=len(week.fleets) > 1,
        ),
        tuning=tuning,
        jobs=_jobs(week, depot_km),
        lines=_lines(week),
        options=records(
            layout.OPTION,
            cost=[option.cost for option in options],
            place=[option.place for option in options],
            first=spans[:, 0],
            after=spans[:, 1],
        ),
        places=places,
        fleets=_fleets(week),
        homes=np.ascontiguousarray(week.homes),
        admits=np.ascontiguousarray(week.admits),
        job_fleets=np.ascontiguousarray(week.job_fleets),
        job_depots=np.ascontiguousarray(week.job_depots),
        holding=np.ascontiguousarray(week.holding),
        km=np.pad(week.km, (0, 1)),
        hours=np.pad(week.hours, (0, 1)),
        neighbours=np.ascontiguousarray(near[0]),
    )
    _measure_scales(week, model, near[1])
    return model, windows


def tuning_for(week: Week) -> Tuning:
    """With no timetables to work out, an insertion is cheap, so more is ruined and the ports are chosen more often."""
    return Tuning() if week.timed else Tuning(mean_removed=8.0, refit_gain=3.0)


def demand(week: Week) -> Floats:
    """[job, product]"""
    table = np.zeros((week.jobs, len(week.unit_space)))
    for row, job in zip(table, week.job_list, strict=True):
        row[list(job.products)] = job.units
    return table


def rough_costs(week: Week) -> Floats:
    """[job, depot]: holding, and the job's share of a full truck's round trip."""
    units, depots = demand(week), week.depots
    km = np.minimum(week.km, week.km.max(where=np.isfinite(week.km), initial=0.0))
    rate = min((kind.cost_per_km / max(kind.capacity, 1e-9) for kind in week.fleets), default=0.0)
    costs = np.zeros((week.jobs, depots))
    for row, job, space in zip(costs, week.job_list, units @ week.unit_space, strict=True):
        ways = [o.cost + rate * space * (km[:depots, o.place] + km[o.place, :depots]) for o in job.options]
        row[:] = np.nan_to_num(np.min([np.full(depots, job.pickup_cost), *ways], axis=0), posinf=0.0)
    return np.where(week.job_depots | ~week.job_depots.any(axis=1, keepdims=True), costs + units @ week.holding.T, inf)


def _fleets(week: Week) -> Records:
    names = [name for name in layout.FLEET.names or () if name != "screened"]
    fleets = records(layout.FLEET, **{name: [getattr(kind, name) for kind in week.fleets] for name in names})
    fleets["available_from"] = np.maximum(fleets["available_from"], 0.0)
    fleets["screened"] = [not (kind.regulated or kind.cost_per_hour or kind.max_hours < inf) for kind in week.fleets]
    return fleets


def _lines(week: Week) -> Records:
    products = np.array([product for job in week.job_list for product in job.products], np.int64)
    lines = records(layout.LINE, product=products, space=week.unit_space[products], kg=week.unit_kg[products])
    lines["units"] = [units for job in week.job_list for units in job.units]
    for own in np.split(lines, list(accumulate(len(job.products) for job in week.job_list))[:-1]):
        worth = (
            sum(size / (size @ own["units"] or inf) for size in (own["space"], own["kg"])) + 0.1 / own["units"].sum()
        )
        own["worth"] = worth / (worth @ own["units"])
    return lines


def _jobs(week: Week, depot_km: Floats) -> Records:
    facts, units = week.job_list, demand(week)
    widest = [max(((o.windows[-1][1], -o.windows[0][0]) for o in job.options), default=(0.0, 0.0)) for job in facts]
    jobs = records(
        layout.JOB,
        ready=[job.ready for job in facts],
        pickup_cost=[min(job.pickup_cost, FORBIDDEN) for job in facts],
        least_cost=(units * week.holding.min(axis=0)).sum(axis=1),
        on_spare_truck=[_least_on_spare_truck(week, job) for job in facts],
        space=units @ week.unit_space,
        depot_km=depot_km,
        closes=[closes for closes, _ in widest],
        slack=[sum(span) for span in widest],
        quickest=[_quickest(week, job) for job in facts],
        divisible=[job.divisible for job in facts],
        whole=[job.whole_units for job in facts],
    )
    counts = {
        "line": [len(job.products) for job in facts],
        "option": [len(job.options) for job in facts],
        "load": [_most_loads(week, job) for job in range(week.jobs)],
    }
    for name, sizes in counts.items():
        jobs[f"end_{name}"] = np.cumsum(sizes)
        jobs[f"first_{name}"] = jobs[f"end_{name}"] - sizes
    return jobs


def _quickest(week: Week, job: Job) -> float:
    places = [option.place for option in job.options]
    return float((week.work[: week.depots, None] + week.hours[: week.depots, places]).min(initial=inf))


def _least_on_spare_truck(week: Week, job: Job) -> float:
    places, least = [option.place for option in job.options], inf
    if job.divisible or not places:
        return 0.0
    out, back = week.km[: week.depots, places], week.km[places, : week.depots].T
    for kind, homes in zip(week.fleets, week.homes, strict=True):
        if (km := (out + back if kind.returns else out)[homes].min(initial=inf)) < inf:
            least = min(least, kind.fixed_cost + kind.cost_per_km * km)
    return least


def _most_loads(week: Week, job: int) -> int:
    facts = week.job_list[job]
    if not facts.divisible:
        return len(facts.pieces)
    space, kg = week.size(job, facts.units)
    needed = max((max(space / max(k.capacity, 1e-9), kg / max(k.max_kg, 1e-9)) for k in week.fleets), default=0.0)
    trips = sum(kind.count * kind.max_trips for kind in week.fleets)
    wanted = max(min(ceil(2 * needed) + _SPARE_LOADS + week.depots, trips, _MOST_LOADS), week.depots)
    return int(min(wanted, sum(facts.units))) if facts.whole_units else wanted


def _job_distances(week: Week) -> tuple[tuple[NDArray[np.uint32], Floats], Floats]:
    """Each job's nearest jobs with their km, and its km from the nearest depot. All by the options that suit best."""
    places = [[option.place for option in job.options] or [0] for job in week.job_list]
    every, starts = np.concatenate(places), [0, *accumulate(map(len, places))][:-1]
    beyond, count = 2 * week.km.max(where=np.isfinite(week.km), initial=0.0), min(week.jobs, _NEIGHBOURS)
    neighbours, near_km, depot_km = np.empty((week.jobs, count), np.uint32), np.empty((week.jobs, count)), []
    shuffle = np.random.default_rng(0)  # many jobs may share a port
    for job, own in enumerate(places):
        to_places = np.minimum(np.minimum(week.km[own].min(axis=0), week.km[:, own].min(axis=1)), beyond)
        distance = np.minimum.reduceat(to_places[every], starts) + 1e-6 * shuffle.random(week.jobs)
        distance[job] = -1.0
        nearest = np.argpartition(distance, count - 1)[:count]
        neighbours[job] = nearest[np.argsort(distance[nearest])]
        near_km[job] = distance[neighbours[job]]
        depot_km.append(to_places[: week.depots].min())
    return (neighbours, near_km), np.array(depot_km)


def _measure_scales(week: Week, model: Model, near_km: Floats) -> None:
    """Typical magnitudes, from which temperatures and the price of leaving out are set whatever the units."""
    fleets, jobs = model.fleets, model.jobs
    usable = np.isfinite(week.km) & (week.km > 0)
    pace = week.hours.sum(where=usable) / (week.km.sum(where=usable) or 1.0)
    rates = fleets["cost_per_km"] + 2 * pace * fleets["cost_per_hour"]
    capacity, rate, fixed = (
        float(np.mean(values)) if len(fleets) else 1.0
        for values in (fleets["capacity"], rates, fleets["fixed_cost"] / np.sqrt(fleets["max_trips"]))
    )
    trips_per_job = np.clip(jobs["space"].mean() / max(capacity, 1e-9), 1 / week.jobs, 1.0)
    handling = demand(week) @ week.holding.T
    overhead = (2 * rate * jobs["depot_km"].mean() + fixed) * trips_per_job + np.ptp(handling, axis=1).mean()
    leg_cost = rate * (near_km[:, 1:6].mean() if week.jobs > 1 else 0.0) + _OVERHEAD_SHARE * overhead or 1.0
    stretch = 1 + np.isfinite(jobs["closes"]).mean()
    model.traits["leg_cost"] = stretch * leg_cost
    model.traits["space_cost"] = 2 * rate * jobs["depot_km"].mean() / max(capacity, 1e-9)
    model.traits["hour_cost"] = fleets["cost_per_hour"].max(initial=0.0)
    trips = np.maximum(1.0, jobs["space"] / max(capacity, 1e-9))
    jobs["alone"] = trips * (fixed + 2 * rate * jobs["depot_km"]) + handling.max(axis=1) + leg_cost
    dearest_trip = fleets["fixed_cost"].max(initial=0) + 4 * rates.max(initial=0) * week.km.max(where=usable, initial=0)
    extras = np.concatenate([model.options["cost"], jobs["pickup_cost"][jobs["pickup_cost"] < FORBIDDEN]])
    most = trips.max() * (dearest_trip + 168 * fleets["cost_per_hour"].max(initial=0)) + extras.max(initial=0)
    model.traits["unserved_cost"] = min(20 * (1 + most + handling.max()), FORBIDDEN / 1e4)
