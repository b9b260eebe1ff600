"""Keeping the best solution, and the routes of good ones for CBC to recombine."""

import numpy as np

from mdvrp_desktop.solver.compiled import step
from mdvrp_desktop.solver.search.layout import Archive, Model, State


@step
def keep_best(model: Model, state: State, archive: Archive) -> None:
    totals = state.totals
    totals.best_cost, totals.best_unserved = totals.cost, totals.unserved
    totals.improvements += 1
    for visit in range(model.traits.jobs + totals.slots):
        archive.best_visits[visit] = state.visits[visit]
    for index in range(len(state.routes)):
        if index < totals.slots:
            archive.best_routes[index] = state.routes[index]
        else:
            archive.best_routes[index].size = 0


@step
def pool_route(model: Model, state: State, archive: Archive, index: int) -> None:
    """Enter a valid route under its set of jobs, fleet and depot, with its best order and best solution's cost."""
    route, pool, totals = state.routes[index], archive.pool, archive.pool_totals
    if route.size == 0 or route.penalty > 0:
        return
    home = model.traits.jobs + index
    key = np.uint64(1 + route.fleet * model.traits.depots + route.depot) * np.uint64(0x9E3779B97F4A7C15)
    job = state.visits[home].next
    for _ in range(route.size):
        key += model.jobs[job].key
        job = state.visits[job].next
    slot = np.int64(key >> np.uint64(32)) % len(pool)
    while pool[slot].size and (pool[slot].key != key or pool[slot].size != route.size):
        slot = (slot + 1) % len(pool)
    entry = pool[slot]
    if entry.size == 0:
        if 2 * totals.entries >= len(pool) or totals.stops + route.size > len(archive.pool_stops):
            return
        entry.key, entry.fleet, entry.depot, entry.size = key, route.fleet, route.depot, route.size
        entry.first, entry.cost, entry.score = totals.stops, np.inf, np.inf
        totals.entries += 1
        totals.stops += route.size
    entry.score = min(entry.score, state.totals.cost)
    if route.cost < entry.cost - 1e-9:
        entry.cost = route.cost
        for position in range(route.size):
            job = state.visits[job].next
            archive.pool_stops[entry.first + position] = job
