"""The search's view of an instance, which does not change while it runs."""

import numpy as np
from numpy.typing import NDArray

from mdvrp_desktop.solver.allotment import rough_costs
from mdvrp_desktop.solver.instance import SLACK, Floats, Instance
from mdvrp_desktop.solver.search import layout
from mdvrp_desktop.solver.search.layout import FORBIDDEN, Model, Record, Records, Tuning, record, records

_NEIGHBOURS = 100
_SHORTCUT_NEIGHBOURS = 8
_TIGHT = 1.15
_OVERHEAD_SHARE = 0.25
"""How much of a job's share of its route's fixed part counts towards a typical leg."""
_WINDOW_STRETCH = 1.5
"""How much longer than those to the nearest jobs the legs get when every job has a closing time."""


def build_model(instance: Instance, tuning: Tuning) -> Model:
    km, no_road_km = _without_infinity(instance.km)
    durations = km if instance.durations is instance.km else _without_infinity(instance.durations)[0]
    km_into = km if np.array_equal(km, km.T) else np.ascontiguousarray(km.T)
    neighbours = _neighbours(instance, km, km_into)
    lines, starts = np.argwhere(instance.demand > 0), np.argwhere(instance.fleet_depots)
    fleets = {name: getattr(instance, name) for name in layout.FLEET.names or () if name != "entry"}
    model = Model(
        traits=_traits(instance, km, no_road_km),
        tuning=tuning,
        jobs=_jobs(instance, km, neighbours),
        places=records(layout.PLACE, service=instance.service, opens=instance.opens, closes=instance.closes),
        lines=records(layout.LINE, product=lines[:, 1], units=instance.demand[instance.demand > 0]),
        fleets=records(layout.FLEET, **fleets, entry=tuning.load_entry * typical(instance.space)),
        starts=records(layout.START, fleet=starts[:, 0], depot=starts[:, 1]),
        fleet_depots=np.ascontiguousarray(instance.fleet_depots),
        admits=np.ascontiguousarray(instance.fleet_allowed),
        km=km,
        km_into=km_into,
        durations=durations,
        deliver_cost=np.ascontiguousarray(np.minimum(instance.deliver_cost, FORBIDDEN)),
        collect_cost=np.ascontiguousarray(np.minimum(instance.collect_cost, FORBIDDEN)),
        rough_cost=np.ascontiguousarray(
            np.minimum(rough_costs(instance), FORBIDDEN) if tuning.trade_stock else np.zeros((0, 0))
        ),
        demand=np.ascontiguousarray(instance.demand),
        neighbours=neighbours,
    )
    _measure_scales(instance, model)
    return model


def tuning_for(instance: Instance) -> Tuning:
    """Where most stock is tight, the search stays short for longer and trades its way back. Elsewhere that costs."""
    tight = instance.stock.sum(axis=0) < _TIGHT * instance.demand.sum(axis=0)
    return Tuning(short_share=0.88, spare_credit=0.8, trade_stock=0.4) if 2 * tight.sum() > len(tight) else Tuning()


def typical(sizes: Floats) -> float:
    return float(sizes[sizes > 0].mean()) if (sizes > 0).any() else 1.0


def _measure_scales(instance: Instance, model: Model) -> None:
    """Typical magnitudes, from which temperatures and penalties are set whatever the units."""
    traits, weights = model.traits, instance.count if instance.fleets else None
    capacity, rate, fixed = (
        np.average(values if instance.fleets else [1.0], weights=weights)
        for values in (instance.capacity, instance.cost_per_km, instance.fixed_cost)
    )
    routes_per_job = np.clip(instance.space.mean() / max(capacity, 1e-9), 1 / instance.jobs, 1.0)
    near = model.km[np.arange(instance.jobs)[:, None], model.neighbours[:, 1:6]]
    near_km, stem_km = near.mean() if near.size else 0.0, 2 * model.jobs["depot_km"].mean() * routes_per_job
    handling = np.where(np.isfinite(instance.deliver_cost), instance.deliver_cost, np.nan)
    spread = np.nan_to_num(np.fmax.reduce(handling, axis=1) - np.fmin.reduce(handling, axis=1)).mean()
    overhead = rate * stem_km + fixed * routes_per_job + spread
    stretch = 1 + _WINDOW_STRETCH * np.isfinite(instance.closes[: instance.jobs]).mean()
    traits["leg_km"] = near_km + stem_km or 1.0
    traits["leg_cost"] = stretch * (rate * near_km + _OVERHEAD_SHARE * overhead) or 1.0
    traits["job_cost"] = stretch * (rate * near_km + overhead) or 1.0
    traits["refit_gain"] = traits["mixed"] * model.tuning.refit_gain * traits["job_cost"]


def _without_infinity(matrix: Floats) -> tuple[Floats, float]:
    """Forbidden legs get a length beyond every other, by which they are recognised."""
    finite = np.isfinite(matrix)
    beyond = 1.5 * float(matrix.max(where=finite, initial=0.0)) + 1.0
    return (matrix if finite.all() else np.where(finite, matrix, beyond)), beyond


def _neighbours(instance: Instance, km: Floats, km_into: Floats) -> NDArray[np.uint32]:
    jobs, count = instance.jobs, min(instance.jobs, _NEIGHBOURS)
    neighbours = np.empty((jobs, count), np.uint32)
    for job in range(jobs):
        distance = np.minimum(km[job, :jobs], km_into[job, :jobs])
        distance[job] = -1.0
        nearest = np.argpartition(distance, count - 1)[:count]
        neighbours[job] = nearest[np.lexsort((nearest, distance[nearest]))]
    return neighbours


def _traits(instance: Instance, km: Floats, no_road_km: float) -> Record:
    gaps = km is not instance.km
    handling = np.concatenate([instance.deliver_cost, instance.collect_cost])
    dearest_trip = instance.fixed_cost.max(initial=0.0) + 2 * no_road_km * instance.cost_per_km.max(initial=0.0)
    mixed = bool((instance.fleet_depots.sum(axis=0) > 1).any())
    return record(
        layout.TRAITS,
        hours_scale=instance.hours_scale,
        no_road_km=no_road_km,
        unserved_cost=min(
            10 * (1 + dearest_trip + handling.max(where=np.isfinite(handling), initial=0.0)), FORBIDDEN / 1e4
        ),
        jobs=instance.jobs,
        depots=instance.depots,
        windows=instance.timed and instance.has_windows,
        timed=instance.timed,
        gaps=gaps,
        limited=instance.timed or gaps or bool(np.isfinite(instance.max_km).any()),
        mixed=mixed,
        collections=bool(np.isfinite(instance.collect_cost).any()),
        scarce=instance.demand.shape[1] > 0,
    )


def _jobs(instance: Instance, km: Floats, neighbours: NDArray[np.uint32]) -> Records:
    count = instance.jobs
    round_trip = km[:count, count:] + km[count:, :count].T
    alone = np.full(count, np.inf)
    for fleet, depots in enumerate(instance.fleet_depots):
        costs = instance.fixed_cost[fleet] + instance.cost_per_km[fleet] * round_trip + instance.deliver_cost
        alone = np.minimum(alone, costs.min(axis=1, where=depots, initial=np.inf))
    fits = (instance.space[:, None] <= instance.capacity + SLACK) & (instance.kg[:, None] <= instance.max_kg + SLACK)
    lines = (instance.demand > 0).sum(axis=1)
    least_cost = np.minimum(instance.deliver_cost, instance.collect_cost).min(axis=1)
    return records(
        layout.JOB,
        space=instance.space,
        kg=instance.kg,
        ready=instance.ready,
        least_cost=np.nan_to_num(least_cost, posinf=0.0),
        alone=alone,
        shortcut=_shortcuts(km, neighbours),
        depot_km=round_trip.min(axis=1) / 2,
        key=np.random.default_rng(0).integers(1 << 64, size=count, dtype=np.uint64),
        choosy=(fits & ~instance.fleet_allowed).any(axis=1),
        first_line=lines.cumsum() - lines,
        end_line=lines.cumsum(),
        collectable=np.isfinite(instance.collect_cost).any(axis=1),
    )


def _shortcuts(km: Floats, neighbours: NDArray[np.uint32]) -> Floats:
    """Road tables break the triangle inequality, so a stop can shorten a route. Estimated from the nearest jobs."""
    return np.array(
        [
            (km[near] - km[near, job, None] - km[job]).max(initial=0.0)
            for job, near in enumerate(neighbours[:, : _SHORTCUT_NEIGHBOURS + 1])
        ]
    )
