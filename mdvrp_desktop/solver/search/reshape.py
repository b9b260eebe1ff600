"""Moves of whole routes: another truck, another depot, exchanged tails. Ruin and recreate then mends the seams."""

from math import inf

from mdvrp_desktop.solver.compiled import inline, step
from mdvrp_desktop.solver.search.chance import below, uniform
from mdvrp_desktop.solver.search.layout import NONE, Model, State
from mdvrp_desktop.solver.search.pricing import cost_with_truck, reprice
from mdvrp_desktop.solver.search.routes import (
    empty_route,
    read_jobs,
    rewrite,
    route_admits,
    run_admits,
    set_fleet,
    touch,
)

_TAIL_NEIGHBOURS = 10


@step
def _give_truck(model: Model, state: State, index: int, fleet: int) -> None:
    touch(model, state, index)
    set_fleet(state, index, fleet)
    reprice(model, state, state.routes[index])


@inline
def _may_trade(model: Model, state: State, index: int, other_index: int) -> bool:
    route, other = state.routes[index], state.routes[other_index]
    if other.size == 0 or other.fleet == route.fleet:
        return False
    return route_admits(model, state, index, other.fleet) and route_admits(model, state, other_index, route.fleet)


@step
def refit_trucks(model: Model, state: State) -> None:
    """Give each changed route the best truck: a spare one, or another route's in exchange."""
    penalties = state.penalties
    for entry in range(state.totals.saved_routes):
        index = state.saved_routes[entry].route
        route = state.routes[index]
        if route.size == 0:
            continue
        own = route.fleet
        best_gain, best_fleet, partner = 1e-9, NONE, NONE
        for fleet in range(len(model.fleets)):
            gain = route.cost - cost_with_truck(penalties, model.fleets[fleet], route)
            if gain <= best_gain or not route_admits(model, state, index, fleet):
                continue
            if state.spare[fleet] > 0:
                best_gain, best_fleet, partner = gain, fleet, NONE
                continue
            for other in range(state.totals.slots):
                if state.routes[other].fleet == fleet and _may_trade(model, state, index, other):
                    loss = cost_with_truck(penalties, model.fleets[own], state.routes[other]) - state.routes[other].cost
                    if gain - loss > best_gain:
                        best_gain, best_fleet, partner = gain - loss, fleet, other
        if best_fleet != NONE:
            _give_truck(model, state, index, best_fleet)
            if partner != NONE:
                _give_truck(model, state, partner, own)


@inline
def _change_truck(model: Model, state: State, seed: int) -> None:
    """Take a spare truck of a random fleet, or else trade with the nearest route that has one."""
    index = state.visits[seed].route
    own, fleet = state.routes[index].fleet, below(state.totals, len(model.fleets))
    if fleet == own or not route_admits(model, state, index, fleet):
        return
    if state.spare[fleet] > 0:
        _give_truck(model, state, index, fleet)
        return
    for rank in range(model.neighbours.shape[1]):
        other = state.visits[model.neighbours[seed, rank]].route
        if other >= 0 and state.routes[other].fleet == fleet and _may_trade(model, state, index, other):
            _give_truck(model, state, index, fleet)
            _give_truck(model, state, other, own)
            return


@inline
def _spare_fleet(model: Model, state: State, depot: int) -> int:
    """A random fleet with a truck to spare at the depot."""
    fleets = len(model.fleets)
    first = below(state.totals, fleets)
    for offset in range(fleets):
        fleet = (first + offset) % fleets
        if state.spare[fleet] > 0 and model.fleet_depots[fleet, depot]:
            return fleet
    return NONE


@inline
def _change_depot(model: Model, state: State, index: int) -> None:
    """Join the route's ring of stops to a random depot, at the leg where that adds least."""
    route, sequence = state.routes[index], state.sequence
    depot = below(state.totals, model.traits.depots)
    fleet = route.fleet if model.fleet_depots[route.fleet, depot] else _spare_fleet(model, state, depot)
    if fleet == NONE or not run_admits(model, state, state.visits[model.traits.jobs + index].next, True, fleet):
        return
    size, place = read_jobs(model, state, index, sequence, 0), model.traits.jobs + depot
    least, first = inf, 0
    for position in range(size):
        job = sequence[size + position] = sequence[position]
        before = sequence[position - 1 if position else size - 1]
        added = model.km[before, place] + model.km[place, job] - model.km[before, job]
        if added < least:
            least, first = added, position
    touch(model, state, index)
    rewrite(model, state, index, fleet, depot, first, first + size)


@step
def _append_run(state: State, jobs: int, end: int, visit: int, forward: bool, flipped: bool) -> int:
    """Append to `sequence` the jobs from the visit to the depot, in that order or flipped."""
    sequence, first = state.sequence, end
    while visit < jobs:
        sequence[end] = visit
        end += 1
        visit = state.visits[visit].next if forward else state.visits[visit].previous
    for offset in range((end - first) // 2 if flipped else 0):
        sequence[first + offset], sequence[end - 1 - offset] = sequence[end - 1 - offset], sequence[first + offset]
    return end


@inline
def _swap_tails(model: Model, state: State, job: int) -> None:
    """Make a near job of another route follow this one (2-opt*), with that route read in either direction."""
    jobs, visits = model.traits.jobs, state.visits
    near = model.neighbours[job, below(state.totals, min(_TAIL_NEIGHBOURS, model.neighbours.shape[1]))]
    index, other_index = visits[job].route, visits[near].route
    if other_index < 0 or other_index == index:
        return
    forward = model.traits.windows != 0 or uniform(state.totals) < 0.5
    route, other = state.routes[index], state.routes[other_index]
    if (route.choosy or other.choosy) and not (
        run_admits(model, state, near, forward, route.fleet)
        and run_admits(model, state, visits[job].next, True, other.fleet)
    ):
        return
    behind = visits[near].previous if forward else visits[near].next
    middle = _append_run(state, jobs, _append_run(state, jobs, 0, job, False, True), near, forward, False)
    end = _append_run(state, jobs, middle, behind, not forward, True)
    end = _append_run(state, jobs, end, visits[job].next, True, False)
    touch(model, state, index)
    touch(model, state, other_index)
    rewrite(model, state, index, route.fleet, route.depot, 0, middle)
    rewrite(model, state, other_index, other.fleet, other.depot, middle, end)


@inline
def _split_route(model: Model, state: State, index: int) -> None:
    route = state.routes[index]
    fleet = _spare_fleet(model, state, route.depot)
    if fleet == NONE or route.size < 2:
        return
    size, new_index = read_jobs(model, state, index, state.sequence, 0), empty_route(state)
    middle = 1 + below(state.totals, size - 1)
    if not run_admits(model, state, state.sequence[middle], True, fleet):
        return
    touch(model, state, index)
    touch(model, state, new_index)
    rewrite(model, state, index, route.fleet, route.depot, 0, middle)
    rewrite(model, state, new_index, fleet, route.depot, middle, size)


@step
def reshape(model: Model, state: State, seed: int) -> None:
    """Perhaps change the seed's route as a whole."""
    index, tuning = state.visits[seed].route, model.tuning
    if index < 0:
        return
    draw = uniform(state.totals)
    if draw < tuning.change_depot:
        _change_depot(model, state, index)
        return
    draw -= tuning.change_depot
    if draw >= tuning.swap_tails + tuning.split_route + tuning.change_truck:
        return
    if draw >= tuning.swap_tails + tuning.split_route:
        _change_truck(model, state, seed)
        return
    if draw < tuning.swap_tails:
        _swap_tails(model, state, seed)
    else:
        _split_route(model, state, index)
    if model.traits.mixed:
        refit_trucks(model, state)
