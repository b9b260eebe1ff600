"""Changing routes, and taking back an iteration's changes."""

from mdvrp_desktop.solver.compiled import inline, step
from mdvrp_desktop.solver.instance import Ints
from mdvrp_desktop.solver.search.layout import COLLECTED, NONE, REMOVED, UNSERVED, Model, State
from mdvrp_desktop.solver.search.pricing import draw_from, reprice
from mdvrp_desktop.solver.search.timing import time_route


@inline
def link(model: Model, state: State, first: int, second: int) -> None:
    start, end = state.visits[first], state.visits[second]
    start.next, end.previous = second, first
    start.leg = model.km[start.place, end.place]


@inline
def read_jobs(model: Model, state: State, index: int, target: Ints, first: int) -> int:
    """Copy the route's jobs to `target` from `first` on, and return where they end."""
    home = model.traits.jobs + index
    visit = state.visits[home].next
    while visit != home:
        target[first] = visit
        first += 1
        visit = state.visits[visit].next
    return first


@inline
def job_admits(model: Model, job: int, fleet: int) -> bool:
    return bool(not model.jobs[job].choosy or model.admits[job, fleet])


@step
def run_admits(model: Model, state: State, visit: int, forward: bool, fleet: int) -> bool:
    """Whether the fleet may serve the jobs from the visit to the depot."""
    while visit < model.traits.jobs:
        if not job_admits(model, visit, fleet):
            return False
        visit = state.visits[visit].next if forward else state.visits[visit].previous
    return True


@inline
def route_admits(model: Model, state: State, index: int, fleet: int) -> bool:
    """Whether the fleet may start at the route's depot and serve its jobs."""
    route = state.routes[index]
    if not model.fleet_depots[fleet, route.depot]:
        return False
    return not route.choosy or run_admits(model, state, state.visits[model.traits.jobs + index].next, True, fleet)


@inline
def touch(model: Model, state: State, index: int) -> None:
    """Call before changing a route, so that `undo` can restore it."""
    totals, route = state.totals, state.routes[index]
    if route.touched != totals.iteration:
        saved = state.saved_routes[totals.saved_routes]
        saved.route, saved.first = index, totals.saved_stops
        state.saved_totals[totals.saved_routes] = route
        route.touched = totals.iteration
        totals.saved_routes += 1
        totals.saved_stops = read_jobs(model, state, index, state.saved_stops, totals.saved_stops)


@inline
def retime(model: Model, state: State, index: int) -> None:
    route, traits = state.routes[index], model.traits
    route.hours, route.lateness = time_route(
        state.visits, state.times, model.places, model.durations, traits.hours_scale, traits.jobs + index, route.ready
    )


@step
def refresh(model: Model, state: State, index: int) -> None:
    """Work out a route's sums and cost afresh from its ring. An emptied route gives its truck back."""
    route, traits = state.routes[index], model.traits
    home = traits.jobs + index
    visit = state.visits[home]
    km, gaps, driving = visit.leg, int(visit.leg >= traits.no_road_km), 0.0
    space = kg = ready = handling = service = 0.0
    size = choosy = 0
    while True:
        job = visit.next
        if traits.timed:
            driving += model.durations[visit.place, state.visits[job].place]
        if job == home:
            break
        visit = state.visits[job]
        size += 1
        km += visit.leg
        gaps += visit.leg >= traits.no_road_km
        space += model.jobs[job].space
        kg += model.jobs[job].kg
        ready = max(ready, model.jobs[job].ready)
        choosy += model.jobs[job].choosy
        service += model.places[job].service
        handling += model.deliver_cost[job, route.depot]
    state.spare[route.fleet] += int(route.size > 0) - int(size > 0)
    route.size, route.choosy, route.gaps, route.ready = size, choosy, gaps, ready
    route.km, route.space, route.kg, route.handling = km, space, kg, handling
    route.hours = driving * traits.hours_scale + service
    if traits.windows:
        retime(model, state, index)
    reprice(model, state, route)


@inline
def _thread(model: Model, state: State, index: int, jobs: Ints, first: int, end: int) -> None:
    depot, last = state.routes[index].depot, model.traits.jobs + index
    state.visits[last].place = model.traits.jobs + depot
    for position in range(first, end):
        job = jobs[position]
        link(model, state, last, job)
        state.visits[job].route = index
        draw_from(model, state, job, depot)
        last = job
    link(model, state, last, model.traits.jobs + index)


@inline
def set_fleet(state: State, index: int, fleet: int) -> None:
    route = state.routes[index]
    if route.size:
        state.spare[route.fleet] += 1
        state.spare[fleet] -= 1
    route.fleet = fleet


@step
def rewrite(model: Model, state: State, index: int, fleet: int, depot: int, first: int, end: int) -> None:
    """Make a touched route drive `state.sequence[first:end]`."""
    set_fleet(state, index, fleet)
    state.routes[index].depot = depot
    state.totals.slots = max(state.totals.slots, index + 1)
    _thread(model, state, index, state.sequence, first, end)
    refresh(model, state, index)


@inline
def empty_route(state: State) -> int:
    """There are as many slots as trucks, so a spare truck has one."""
    index = 0
    while state.routes[index].size:
        index += 1
    return index


@inline
def _account_off_route(model: Model, state: State, job: int, sign: int) -> None:
    visit = state.visits[job]
    if visit.route == UNSERVED:
        state.totals.unserved += sign
        state.totals.cost += sign * model.traits.unserved_cost
    elif visit.route == COLLECTED:
        state.totals.cost += sign * model.collect_cost[job, visit.depot]


@inline
def set_aside(model: Model, state: State, job: int, kind: int, depot: int) -> None:
    """Leave a removed job UNSERVED, or have it COLLECTED at the depot."""
    state.visits[job].route = kind
    draw_from(model, state, job, depot)
    _account_off_route(model, state, job, 1)


@inline
def remove(model: Model, state: State, job: int) -> None:
    """Queue the job for insertion. Its route must have been touched, and needs a `refresh` afterwards."""
    totals, visit = state.totals, state.visits[job]
    if visit.route >= 0:
        link(model, state, visit.previous, visit.next)
    else:
        saved = state.saved_jobs[totals.saved_jobs]
        saved.job, saved.route, saved.depot = job, visit.route, visit.depot
        totals.saved_jobs += 1
        _account_off_route(model, state, job, -1)
    visit.route = REMOVED
    draw_from(model, state, job, NONE)
    state.removed[totals.removed] = job
    totals.removed += 1


@inline
def begin(state: State) -> None:
    totals = state.totals
    totals.iteration += 1
    totals.removed = totals.saved_routes = totals.saved_stops = totals.saved_jobs = 0


@step
def undo(model: Model, state: State) -> None:
    """Restore what has changed since `begin`. The caller restores the totals."""
    for entry in range(state.totals.saved_routes):
        index, first = state.saved_routes[entry].route, state.saved_routes[entry].first
        route = state.routes[index]
        state.spare[route.fleet] += route.size > 0
        state.routes[index] = state.saved_totals[entry]
        state.spare[route.fleet] -= route.size > 0
        _thread(model, state, index, state.saved_stops, first, first + route.size)
        if model.traits.windows:
            retime(model, state, index)
    for entry in range(state.totals.saved_jobs):
        saved = state.saved_jobs[entry]
        state.visits[saved.job].route = saved.route
        draw_from(model, state, saved.job, saved.depot)
