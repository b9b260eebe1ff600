"""Choosing the places of a trip's handovers together, as a shortest path through their options.

Insertion chooses for one job at a time, so jobs that share a call would never move to another port together.
"""

from math import inf

from mdvrp_desktop.solver.compiled import inline, routine
from mdvrp_desktop.solver.week.search.changes import recost_job, recost_truck, touch_job
from mdvrp_desktop.solver.week.search.layout import Model, State
from mdvrp_desktop.solver.week.search.trucks import copy_stops, cost_of, set_handover

_GAIN = 1e-6


@inline
def _options_at(model: Model, state: State, index: int, position: int) -> tuple[int, int]:
    """A job of several loads keeps its option, since they all share it."""
    load = state.loads[state.stops[index, position].load]
    job = model.jobs[load.job]
    if job.end_load - job.first_load > 1 and state.loads[job.first_load + 1].truck >= 0:
        return load.option, load.option + 1
    return job.first_option, job.end_option


@routine
def _cheapest_way(model: Model, state: State, index: int, first: int, end: int) -> int:
    """Fill `ways` for the trip, by km and options alone. Returns the last stop's option, or -1 for no gain."""
    fleet, stops, ways = state.trucks[index].fleet, state.stops, state.ways
    rate, low, high = model.fleets[fleet].cost_per_km, 0, 0
    present = rate * stops[index, first].leg
    for position in range(first + 1, end):
        stop, (lowest, highest) = stops[index, position], _options_at(model, state, index, position)
        present += rate * stop.leg + model.options[state.loads[stop.load].option].cost
        for option in range(lowest, highest):
            way, place = ways[position, option - lowest], model.options[option].place
            way.cost = inf if high else rate * model.km[stops[index, first].place, place]
            for before in range(low, high):
                cost = ways[position - 1, before - low].cost + rate * model.km[model.options[before].place, place]
                if cost < way.cost:
                    way.cost, way.before = cost, before
            way.cost += model.options[option].cost if model.admits[place, fleet] else inf
        low, high = lowest, highest
    least, last = present - _GAIN, -1
    for option in range(low, high):
        cost = ways[end - 1, option - low].cost + rate * model.km[model.options[option].place, stops[index, end].place]
        if cost < least:
            least, last = cost, option
    return last


@routine
def _take_way(model: Model, state: State, index: int, row: int, first: int, end: int, option: int) -> float:
    """Write the way into the truck's own row or a trial's. Returns what its options cost more."""
    added = 0.0
    for position in range(end - 1, first, -1):
        stop = state.stops[row, position]
        load, lowest = state.loads[stop.load], _options_at(model, state, index, position)[0]
        added += model.options[option].cost - model.options[load.option].cost
        set_handover(model, state, stop, stop.load, option)
        if row == index and load.option != option:
            touch_job(model, state, load.job)
            load.option = option
            recost_job(model, state, load.job)
        option = state.ways[position, option - lowest].before
    return added


@routine
def choose_ports(model: Model, state: State) -> None:
    """For each trip of the changed trucks, where the truck then costs less with its timetable."""
    trial = len(state.trucks) - 1
    for entry in range(state.totals.touched_trucks):
        index, first = state.touched_trucks[entry], 0
        truck = state.trucks[index]
        while first < truck.size:
            end = state.stops[index, first].end
            last = _cheapest_way(model, state, index, first, end)
            if last >= 0:
                state.trucks[trial].fleet = truck.fleet
                state.trucks[trial].size = copy_stops(state, index, 0, truck.size, trial, 0)
                most = truck.cost - _take_way(model, state, index, trial, first, end, last) - _GAIN
                if cost_of(model, state, trial, most, model.tuning.doubt) < most:
                    _take_way(model, state, index, index, first, end, last)
                    recost_truck(model, state, index)
            first = end
