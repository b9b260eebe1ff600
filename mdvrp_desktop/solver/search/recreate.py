"""Inserting the removed jobs again, one by one, in an order drawn at random."""

from math import inf

from mdvrp_desktop.solver.compiled import inline, step
from mdvrp_desktop.solver.search.chance import uniform
from mdvrp_desktop.solver.search.insertion import (
    NEW_ROUTE,
    Choice,
    best_collection,
    best_in_routes,
    best_new_route,
    price_depots,
)
from mdvrp_desktop.solver.search.layout import NONE, UNSERVED, Model, State
from mdvrp_desktop.solver.search.pricing import draw_from, reprice
from mdvrp_desktop.solver.search.routes import empty_route, link, rewrite, set_aside, set_fleet, touch
from mdvrp_desktop.solver.search.timing import time_around, time_with

_FORCED_DELIVERY = 0.2
"""Greedy insertion would never start a route that pays only once several buyers give up collecting."""
_OPENING_NOISE = 0.9


@inline
def _sort_removed(model: Model, state: State) -> None:
    """At random, largest first, farthest first or nearest first; with windows, also by their width and their end."""
    totals, keys, removed = state.totals, state.sort_keys, state.removed
    rule = uniform(totals) * (15 if model.traits.windows else 11)
    for end in range(totals.removed):
        job = removed[end]
        if rule < 4:
            key = uniform(totals)
        elif rule < 8:
            key = -model.jobs[job].space
        elif rule < 11:
            key = model.jobs[job].depot_km * (-1 if rule < 10 else 1)
        else:
            key = model.places[job].closes - (model.places[job].opens if rule < 13 else 0.0)
        position = end
        while position > 0 and keys[position - 1] > key:
            keys[position], removed[position] = keys[position - 1], removed[position - 1]
            position -= 1
        keys[position], removed[position] = key, job


@inline
def _insert(model: Model, state: State, job: int, choice: Choice) -> None:
    index, after = choice.route, choice.where
    route, facts, visit, no_road = state.routes[index], model.jobs[job], state.visits[after], model.traits.no_road_km
    touch(model, state, index)
    set_fleet(state, index, choice.fleet)
    if model.traits.timed and not model.traits.windows:
        route.hours = time_with(model, state, route, job, after)[0]
    replaced = visit.leg
    link(model, state, job, visit.next)
    link(model, state, after, job)
    inward, onward = visit.leg, state.visits[job].leg
    state.visits[job].route = index
    draw_from(model, state, job, route.depot)
    route.size += 1
    route.choosy += facts.choosy
    route.ready = max(route.ready, facts.ready)
    route.gaps += int(inward >= no_road) + int(onward >= no_road) - int(replaced >= no_road)
    route.km += inward + onward - replaced
    route.space += facts.space
    route.kg += facts.kg
    route.handling += model.deliver_cost[job, route.depot]
    if model.traits.windows:
        home, scale = model.traits.jobs + index, model.traits.hours_scale
        route.hours, route.lateness = time_around(
            state.visits, state.times, model.places, model.durations, scale, home, job, route.ready
        )
    reprice(model, state, route)


@step
def _place_off_routes(model: Model, state: State, job: int, choice: Choice) -> None:
    if choice.route == NEW_ROUTE:
        index = empty_route(state)
        touch(model, state, index)
        state.sequence[0] = job
        rewrite(model, state, index, choice.fleet, choice.where, 0, 1)
    else:
        set_aside(model, state, job, choice.route, choice.where)


@step
def recreate(model: Model, state: State, give_up_at: float, zeal: float) -> bool:
    """False, with jobs still removed, as soon as the cost is bound to pass `give_up_at`.

    A job that could be collected is delivered even where that costs `zeal` more, as later ones may share the detour.
    """
    totals = state.totals
    _sort_removed(model, state)
    opening = uniform(totals) < model.tuning.open_route
    delivering = uniform(totals) < _FORCED_DELIVERY
    totals.price_weight = 0.5 + 0.5 * uniform(totals)
    still_to_pay = 0.0
    for position in range(totals.removed):
        still_to_pay += model.jobs[state.removed[position]].least_cost
    for position in range(totals.removed):
        if totals.cost + still_to_pay > give_up_at:
            return False
        job = state.removed[position]
        still_to_pay -= model.jobs[job].least_cost
        best = Choice(model.traits.unserved_cost, UNSERVED, NONE, NONE)
        price_depots(model, state, job)
        if opening and position == 0:
            best = best_new_route(model, state, job, best, _OPENING_NOISE)
        opened = best.route != UNSERVED
        if model.jobs[job].collectable and not (delivering and position == 0 and opened):
            best = best_collection(model, state, job, best, inf if delivering and position == 0 else zeal)
        if not opened:
            best = best_in_routes(model, state, job, best)
            if best.cost > model.jobs[job].alone:
                best = best_new_route(model, state, job, best, 0.0)
        if best.route >= 0:
            _insert(model, state, job, best)
        else:
            _place_off_routes(model, state, job, best)
    return True
