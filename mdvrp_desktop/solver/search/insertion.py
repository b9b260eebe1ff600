"""Finding the cheapest place for one job: in a route, on a new truck, or collected."""

from typing import NamedTuple

from mdvrp_desktop.solver.compiled import inline, step
from mdvrp_desktop.solver.search.chance import uniform
from mdvrp_desktop.solver.search.layout import COLLECTED, FORBIDDEN, GAPS, NONE, Model, Record, State
from mdvrp_desktop.solver.search.pricing import load_penalty, shortage_cost, trip_penalty
from mdvrp_desktop.solver.search.routes import job_admits, route_admits
from mdvrp_desktop.solver.search.timing import time_alone, time_with

NEW_ROUTE = -4


class Choice(NamedTuple):
    cost: float
    route: int
    """A route's index, NEW_ROUTE, COLLECTED or UNSERVED."""
    fleet: int
    where: int
    """In a route, the visit to follow; otherwise the depot."""


@inline
def price_depots(model: Model, state: State, job: int) -> None:
    for depot in range(model.traits.depots):
        state.depot_costs[depot] = model.deliver_cost[job, depot]
        if model.traits.scarce:
            state.depot_costs[depot] += shortage_cost(model, state, job, depot)


@inline
def _truck_for(model: Model, state: State, index: int, job: int) -> tuple[int, float]:
    """The fleet that takes the route with the job's load most cheaply, and what that adds before any detour."""
    route, facts, penalties = state.routes[index], model.jobs[job], state.penalties
    current, space, kg = model.fleets[route.fleet], route.space + facts.space, route.kg + facts.kg
    best = route.fleet
    added = load_penalty(penalties, current, space, kg) if job_admits(model, job, best) else FORBIDDEN
    if added > 0:
        if model.traits.mixed:
            running = current.fixed_cost + current.cost_per_km * route.km
            for fleet in range(len(model.fleets)):
                if state.spare[fleet] > 0:
                    other = model.fleets[fleet]
                    cost = other.fixed_cost + other.cost_per_km * route.km - running
                    cost += load_penalty(penalties, other, space, kg)
                    if cost < added and job_admits(model, job, fleet) and route_admits(model, state, index, fleet):
                        best, added = fleet, cost
        added -= load_penalty(penalties, current, route.space, route.kg)
    return best, added


@inline
def _trip_penalty_added(model: Model, state: State, route: Record, fleet: Record, job: int, after: int) -> float:
    visit, no_road = state.visits[after], model.traits.no_road_km
    inward, onward = model.km_into[job, visit.place], model.km[job, state.visits[visit.next].place]
    gaps = route.gaps + int(inward >= no_road) + int(onward >= no_road) - int(visit.leg >= no_road)
    hours, lateness = time_with(model, state, route, job, after) if model.traits.timed else (0.0, 0.0)
    before = trip_penalty(state.penalties, model.fleets[route.fleet], route.km, route.hours, route.lateness, route.gaps)
    return trip_penalty(state.penalties, fleet, route.km + inward + onward - visit.leg, hours, lateness, gaps) - before


@inline
def _try_route(model: Model, state: State, job: int, index: int, best: Choice) -> Choice:
    route, facts, visits = state.routes[index], model.jobs[job], state.visits
    if route.size == 0:
        return best
    fleet, base = _truck_for(model, state, index, job)
    base += state.depot_costs[route.depot]
    rate = model.fleets[fleet].cost_per_km
    floor = base - state.penalties[GAPS] if route.gaps else base
    if floor - rate * facts.shortcut >= best.cost and not route.gaps:
        return best
    home = after = model.traits.jobs + index
    place = visits[home].place
    for _ in range(route.size + 1):
        visit = visits[after]
        following = visit.next if visit.next != home else visits[home].place
        detour = rate * (model.km_into[job, place] + model.km[job, following] - visit.leg)
        if floor + detour < best.cost and uniform(state.totals) >= model.tuning.blink:
            cost = base + detour
            if model.traits.limited:
                cost += _trip_penalty_added(model, state, route, model.fleets[fleet], job, after)
            if cost < best.cost:
                best = Choice(cost, index, fleet, after)
        after, place = visit.next, following
    return best


@inline
def best_in_routes(model: Model, state: State, job: int, best: Choice) -> Choice:
    """Try the routes of the nearest jobs and the ruined ones; all others only now and then, or where those are poor."""
    totals = state.totals
    totals.scan += 1
    near = min(model.tuning.near_jobs, model.neighbours.shape[1])
    usual = near + totals.saved_routes
    for turn in range(1, usual + totals.slots):
        if turn < near:
            index = state.visits[model.neighbours[job, turn]].route
        elif turn < usual:
            index = state.saved_routes[turn - near].route
        elif turn == usual and best.cost < model.jobs[job].alone and uniform(totals) >= model.tuning.scan_all:
            break
        else:
            index = turn - usual
        if index >= 0 and state.routes[index].scanned != totals.scan:
            state.routes[index].scanned = totals.scan
            best = _try_route(model, state, job, index, best)
    return best


@step
def best_new_route(model: Model, state: State, job: int, best: Choice, noise: float) -> Choice:
    """With noise, each start's cost is scaled at random, so that a larger truck or a farther depot gets its chance."""
    facts, traits = model.jobs[job], model.traits
    for start in model.starts:
        if state.spare[start.fleet] <= 0 or not job_admits(model, job, start.fleet):
            continue
        fleet, place = model.fleets[start.fleet], traits.jobs + start.depot
        inward, onward = model.km_into[job, place], model.km[job, place]
        cost = fleet.fixed_cost + fleet.cost_per_km * (inward + onward) + state.depot_costs[start.depot]
        if cost >= FORBIDDEN:
            continue
        scale = 1.0 - noise * uniform(state.totals)
        if cost * scale < best.cost:
            cost += load_penalty(state.penalties, fleet, facts.space, facts.kg)
            if traits.limited:
                hours, lateness = time_alone(model, job, place)
                gaps = int(inward >= traits.no_road_km) + int(onward >= traits.no_road_km)
                cost += trip_penalty(state.penalties, fleet, inward + onward, hours, lateness, gaps)
            if cost * scale < best.cost:
                best = Choice(cost * scale, NEW_ROUTE, start.fleet, start.depot)
    return best


@step
def best_collection(model: Model, state: State, job: int, best: Choice, surcharge: float) -> Choice:
    surcharge = min(surcharge, model.traits.unserved_cost / 2)
    for depot in range(model.traits.depots):
        cost = model.collect_cost[job, depot] + shortage_cost(model, state, job, depot) + surcharge
        if cost < best.cost:
            best = Choice(cost, COLLECTED, NONE, depot)
    return best
