"""Removing strings of consecutive stops from routes that pass near one another."""

from mdvrp_desktop.solver.compiled import inline, step
from mdvrp_desktop.solver.search.chance import below, uniform
from mdvrp_desktop.solver.search.layout import FORBIDDEN, NONE, REMOVED, UNSERVED, Model, State
from mdvrp_desktop.solver.search.pricing import shortage
from mdvrp_desktop.solver.search.routes import refresh, remove, touch

_LONGEST_DROPPED_ROUTE = 25
_LONG_DROP = 0.1
_UNSERVED_RETRIED = 3
_AIMED_TRIES = 50
_COUNTERPARTS = 100


@inline
def _remove_string(model: Model, state: State, job: int, length: int, kept: int) -> None:
    """Remove `length` stops around the job, but for a run of `kept` stops among them."""
    visits, jobs, span = state.visits, model.traits.jobs, length + kept
    first = last = job
    covered, forward = 1, below(state.totals, span)
    while covered <= forward and visits[last].next < jobs:
        last = visits[last].next
        covered += 1
    while covered < span and visits[first].previous < jobs:
        first = visits[first].previous
        covered += 1
    gap = 1 + below(state.totals, length - 1)
    for position in range(span):
        following = visits[first].next
        if not gap <= position < gap + kept:
            remove(model, state, first)
        first = following


@inline
def _ruin_around(model: Model, state: State, seed: int) -> None:
    totals, tuning = state.totals, model.tuning
    longest = min(tuning.longest_string, model.traits.jobs / max(1, totals.slots))
    strings = int(1 + uniform(totals) * max(1.0, 4 * tuning.mean_removed / (1 + longest) - 1))
    collected = tuning.mean_removed * (2 * uniform(totals) if model.traits.collections else 1.0)
    for rank in range(model.neighbours.shape[1]):
        job = model.neighbours[seed, rank]
        index = state.visits[job].route
        if index == REMOVED or (index >= 0 and state.routes[index].ruined == totals.iteration):
            continue
        if index < 0:
            if totals.saved_jobs < collected:
                remove(model, state, job)
            continue
        route = state.routes[index]
        touch(model, state, index)
        route.ruined = totals.iteration
        length, kept = min(route.size, int(1 + uniform(totals) * min(route.size, longest))), 0
        if 1 < length < route.size and uniform(totals) < tuning.split_string:
            kept = route.size - length if uniform(totals) < 0.5 else 1 + below(totals, route.size - length)
        _remove_string(model, state, job, length, kept)
        strings -= 1
        if strings == 0:
            break


@step
def _remove_one(model: Model, state: State, job: int) -> None:
    index = state.visits[job].route
    if index >= 0:
        touch(model, state, index)
        state.routes[index].ruined = state.totals.iteration
    if index != REMOVED:
        remove(model, state, job)


@inline
def _retry_unserved(model: Model, state: State) -> None:
    jobs, left = model.traits.jobs, _UNSERVED_RETRIED
    start = below(state.totals, jobs)
    for offset in range(jobs):
        job = start + offset - (jobs if start + offset >= jobs else 0)
        if state.visits[job].route == UNSERVED:
            _remove_one(model, state, job)
            left -= 1
        if left == 0 or state.totals.unserved == 0:
            break


@step
def _counterpart(model: Model, state: State, job: int) -> int:
    """The job that best trades depots with this one, by the stock's penalties and the rough costs. Or NONE."""
    totals, costs, own = state.totals, model.rough_cost, state.visits[job].depot
    least, best, other = FORBIDDEN / 2, NONE, below(totals, model.traits.jobs)
    for _ in range(min(model.traits.jobs, _COUNTERPARTS) if own != NONE else 0):
        other = other + 1 if other + 1 < model.traits.jobs else 0
        depot = state.visits[other].depot
        if depot < 0 or depot == own:
            continue
        change = costs[job, depot] - costs[job, own] + costs[other, own] - costs[other, depot]
        change += model.tuning.trade_noise * model.traits.leg_cost * uniform(totals)
        for product in range(model.demand.shape[1]):
            moved = model.demand[job, product] - model.demand[other, product]
            here, there = state.stock[own, product], state.stock[depot, product]
            change += shortage(here, -moved) - shortage(here, 0.0) + shortage(there, moved) - shortage(there, 0.0)
        if change < least:
            least, best = change, other
    return best


@step
def _remove_traders(model: Model, state: State, seed: int) -> None:
    """Two jobs whose goods suit each other's depots, wherever they lie, and perhaps a neighbour of each."""
    other = _counterpart(model, state, seed)
    for job in (seed, seed if other == NONE else other):
        for rank in range(min(1 + below(state.totals, 2), model.neighbours.shape[1])):
            _remove_one(model, state, model.neighbours[job, rank])


@inline
def _is_in_trouble(model: Model, state: State, job: int) -> bool:
    visit = state.visits[job]
    if visit.depot != NONE:
        for index in range(model.jobs[job].first_line, model.jobs[job].end_line):
            if shortage(state.stock[visit.depot, model.lines[index].product], 0.0) > 0:
                return True
    return bool(visit.route >= 0 and state.routes[visit.route].penalty > 0)


@step
def choose_seed(model: Model, state: State) -> int:
    """Any job; while a limit is broken, often one that has a part in that."""
    totals = state.totals
    job = below(totals, model.traits.jobs)
    if totals.broken and uniform(totals) < model.tuning.aim:
        for _ in range(_AIMED_TRIES):
            if _is_in_trouble(model, state, job):
                break
            job = below(totals, model.traits.jobs)
    return job


@step
def ruin(model: Model, state: State, seed: int) -> None:
    totals, tuning = state.totals, model.tuning
    index = state.visits[seed].route
    chance = tuning.drop_route
    if index >= 0 and state.routes[index].size > _LONGEST_DROPPED_ROUTE:
        chance *= model.traits.collections * _LONG_DROP  # other routes would hardly take so many
    if index >= 0 and chance and uniform(totals) < chance:
        home = model.traits.jobs + index
        while state.visits[home].next != home:
            _remove_one(model, state, state.visits[home].next)
    if model.traits.scarce and uniform(totals) < tuning.trade_stock:
        _remove_traders(model, state, seed)
    else:
        _ruin_around(model, state, seed)
    if totals.unserved:
        _retry_unserved(model, state)
    for entry in range(totals.saved_routes):
        index = state.saved_routes[entry].route
        if state.routes[index].ruined == totals.iteration:
            refresh(model, state, index)
