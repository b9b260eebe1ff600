"""Building the search's arrays from an instance."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mdvrp_desktop.solver.instance import SLACK, Floats, Instance
from mdvrp_desktop.solver.search import layout
from mdvrp_desktop.solver.search.layout import FORBIDDEN, NONE, Archive, Model, Record, Records, State, Tuning

_NEIGHBOURS = 100
_SHORTCUT_NEIGHBOURS = 8
_POOL_SLOTS = 1 << 18
_POOL_STOPS = 1 << 21


class Scales(NamedTuple):
    """Typical magnitudes, from which temperatures and penalties are set."""

    leg_km: float
    leg_cost: float
    job_cost: float
    """A job's share of a route's cost."""


def build_model(instance: Instance, tuning: Tuning) -> Model:
    km, no_road_km = _without_infinity(instance.km)
    durations = km if instance.durations is instance.km else _without_infinity(instance.durations)[0]
    km_into = km if np.array_equal(km, km.T) else np.ascontiguousarray(km.T)
    neighbours = _neighbours(instance, km, km_into)
    lines, starts = np.argwhere(instance.demand > 0), np.argwhere(instance.fleet_depots)
    return Model(
        traits=_traits(instance, km, no_road_km),
        tuning=tuning,
        jobs=_jobs(instance, km, neighbours),
        places=_records(layout.PLACE, service=instance.service, opens=instance.opens, closes=instance.closes),
        lines=_records(layout.LINE, product=lines[:, 1], units=instance.demand[instance.demand > 0]),
        fleets=_records(layout.FLEET, entry=np.full(instance.fleets, tuning.load_entry * _typical(instance.space)), **{name: getattr(instance, name) for name in layout.FLEET.names[:-1]}),
        starts=_records(layout.START, fleet=starts[:, 0], depot=starts[:, 1]),
        fleet_depots=np.ascontiguousarray(instance.fleet_depots),
        km=km,
        km_into=km_into,
        durations=durations,
        deliver_cost=np.ascontiguousarray(np.minimum(instance.deliver_cost, FORBIDDEN)),
        collect_cost=np.ascontiguousarray(np.minimum(instance.collect_cost, FORBIDDEN)),
        neighbours=neighbours,
    )


def measure_scales(instance: Instance, model: Model) -> Scales:
    if not instance.fleets:
        return Scales(1.0, 1.0, 1.0)
    near = model.km[np.arange(instance.jobs)[:, None], model.neighbours[:, 1:6]]
    capacity = np.average(instance.capacity, weights=instance.count)
    routes_per_job = np.clip(instance.space.mean() / max(capacity, 1e-9), 1 / instance.jobs, 1.0)
    stem_km = 2 * model.jobs["depot_km"].mean() * routes_per_job
    near_km = near.mean() if near.size else 0.0
    rate, fixed = (np.average(values, weights=instance.count) for values in (instance.cost_per_km, instance.fixed_cost))
    handling = np.where(np.isfinite(instance.deliver_cost), instance.deliver_cost, np.nan)
    spread = np.nan_to_num(np.fmax.reduce(handling, axis=1) - np.fmin.reduce(handling, axis=1)).mean()
    leg_km = float(near_km + stem_km) or 1.0
    leg_cost = float(rate * (near_km + 0.25 * stem_km) + 0.25 * fixed * routes_per_job + 0.25 * spread) or 1.0
    return Scales(leg_km, leg_cost, float(rate * leg_km + fixed * routes_per_job + spread) or 1.0)


def blank_state(instance: Instance, seed: int) -> State:
    jobs, slots = instance.jobs, _slots(instance)
    totals = _one(layout.TOTALS, best_cost=np.inf, best_unserved=jobs + 1)
    totals["random"] = np.random.SeedSequence(seed).generate_state(1, np.uint64)[0] | np.uint64(1)
    state = State(
        totals=totals,
        visits=np.zeros(jobs + slots, layout.VISIT),
        routes=np.zeros(slots, layout.ROUTE),
        times=np.zeros((jobs + slots, 8)),
        spare=instance.count.copy(),
        stock=np.zeros(instance.stock.shape, layout.STOCK),
        penalties=np.ones(layout.LIMITS),
        removed=np.zeros(jobs, np.int64),
        sort_keys=np.zeros(jobs),
        depot_costs=np.zeros(instance.depots),
        sequence=np.zeros(2 * jobs, np.int64),
        saved_routes=np.zeros(slots, layout.SAVED_ROUTE),
        saved_totals=np.zeros(slots, layout.ROUTE),
        saved_stops=np.zeros(jobs, np.int64),
        saved_jobs=np.zeros(jobs, layout.SAVED_JOB),
    )
    clear_routes(instance, state)
    return state


def clear_routes(instance: Instance, state: State) -> None:
    """Remove every job. Penalties and the best solution stay."""
    visits, own = state.visits, np.arange(len(state.visits))
    visits["next"] = visits["previous"] = own
    visits["place"] = np.minimum(own, instance.jobs)
    visits["route"], visits["depot"], visits["leg"] = layout.REMOVED, NONE, 0.0
    state.routes[:] = 0
    state.spare[:] = instance.count
    state.stock["left"] = instance.stock
    for name in ("cost", "broken", "unserved", "slots"):
        state.totals[name] = 0
    state.totals["blank"] = True


def blank_archive(instance: Instance, state: State, scales: Scales) -> Archive:
    """A base penalty makes one typical job's worth of excess cost what a typical job does."""
    leg_hours = scales.leg_km * instance.hours_scale if instance.durations is instance.km else 1.0
    hours = leg_hours + instance.service.mean()
    sizes = [_typical(instance.space), _typical(instance.kg), scales.leg_km, hours, hours, 1.0]
    return Archive(
        base_penalties=scales.job_cost / np.array(sizes + [_typical(units) for units in instance.demand.T]),
        best_visits=state.visits.copy(),
        best_routes=state.routes.copy(),
        pool=np.zeros(_POOL_SLOTS, layout.POOLED),
        pool_stops=np.zeros(_POOL_STOPS, np.int32),
        pool_totals=_one(layout.POOL_TOTALS),
    )


def _typical(sizes: Floats) -> float:
    return float(sizes[sizes > 0].mean()) if (sizes > 0).any() else 1.0


def _slots(instance: Instance) -> int:
    return int(min(instance.count.sum(), instance.jobs))


def _records(kind: np.dtype[np.void], **columns: NDArray[np.generic]) -> Records:
    records = np.zeros(len(next(iter(columns.values()))), kind)
    for name, values in columns.items():
        records[name] = values
    return records


def _one(kind: np.dtype[np.void], **fields: float) -> Record:
    return (
        _records(kind, **{name: np.array([value]) for name, value in fields.items()})[0]
        if fields
        else np.zeros(1, kind)[0]
    )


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
    return _one(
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
    pinned = (fits & ~instance.fleet_allowed).any(axis=1)
    sibling = np.arange(count)
    for loads in instance.linked:
        sibling[list(loads)] = np.roll(loads, 1)
    lines = (instance.demand > 0).sum(axis=1)
    least_cost = np.minimum(instance.deliver_cost, instance.collect_cost).min(axis=1)
    return _records(
        layout.JOB,
        space=instance.space,
        kg=instance.kg,
        least_cost=np.nan_to_num(least_cost, posinf=0.0),
        alone=alone,
        shortcut=_shortcuts(km, neighbours),
        depot_km=round_trip.min(axis=1) / 2,
        key=np.random.default_rng(0).integers(1 << 64, size=count, dtype=np.uint64),
        fleet=np.where(pinned, instance.fleet_allowed.argmax(axis=1) if instance.fleets else NONE, NONE),
        sibling=sibling,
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
