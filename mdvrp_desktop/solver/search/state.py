"""The arrays that the search changes, as they are before it starts."""

import numpy as np

from mdvrp_desktop.solver.allotment import rough_costs, stock_prices
from mdvrp_desktop.solver.instance import Instance
from mdvrp_desktop.solver.search import layout
from mdvrp_desktop.solver.search.layout import NONE, Archive, Model, State, record
from mdvrp_desktop.solver.search.model import typical

_POOL_SLOTS = 1 << 18
_POOL_STOPS = 1 << 21
_FIRST_STOCK_FLOOR = 0.4


def blank_state(instance: Instance, model: Model, seed: int) -> State:
    jobs, slots = instance.jobs, int(min(instance.count.sum(), instance.jobs))
    totals = record(layout.TOTALS, best_cost=np.inf, best_unserved=jobs + 1, stock_floor=_FIRST_STOCK_FLOOR)
    totals["random"] = np.random.SeedSequence(seed).generate_state(1, np.uint64)[0] | np.uint64(1)
    state = State(
        totals=totals,
        visits=np.zeros(jobs + slots, layout.VISIT),
        routes=np.zeros(slots, layout.ROUTE),
        times=np.zeros((jobs + slots, 8)),
        spare=instance.count.copy(),
        stock=np.zeros(instance.stock.shape, layout.STOCK),
        penalties=np.zeros(layout.LIMITS),
        removed=np.zeros(jobs, np.int64),
        sort_keys=np.zeros(jobs),
        depot_costs=np.zeros(instance.depots),
        sequence=np.zeros(2 * jobs, np.int64),
        saved_routes=np.zeros(slots, layout.SAVED_ROUTE),
        saved_totals=np.zeros(slots, layout.ROUTE),
        saved_stops=np.zeros(jobs, np.int64),
        saved_jobs=np.zeros(jobs, layout.SAVED_JOB),
    )
    state.stock["entry"] = [model.tuning.stock_entry * typical(units) for units in instance.demand.T]
    state.stock["price"] = stock_prices(instance.demand, instance.stock, rough_costs(instance))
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


def blank_archive(instance: Instance, model: Model, state: State) -> Archive:
    """A base penalty makes one typical job's worth of excess cost what a typical job does."""
    leg_km, job_cost = model.traits["leg_km"], model.traits["job_cost"]
    leg_hours = leg_km * instance.hours_scale if instance.durations is instance.km else 1.0
    hours = leg_hours + instance.service.mean()
    sizes = [typical(instance.space), typical(instance.kg), leg_km, hours, hours, 1.0]
    return Archive(
        base_penalties=job_cost / np.array(sizes + [typical(units) for units in instance.demand.T]),
        best_visits=state.visits.copy(),
        best_routes=state.routes.copy(),
        pool=np.zeros(_POOL_SLOTS, layout.POOLED),
        pool_stops=np.zeros(_POOL_STOPS, np.int32),
        pool_totals=record(layout.POOL_TOTALS),
    )
