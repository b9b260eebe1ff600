"""Making changed trucks keep every limit again, by taking jobs off them."""

from mdvrp_desktop.solver.compiled import inline, routine
from mdvrp_desktop.solver.instance import SLACK
from mdvrp_desktop.solver.search.chance import below, uniform
from mdvrp_desktop.solver.week.search.changes import draw_from, recost_job, recost_truck, remove, touch_job
from mdvrp_desktop.solver.week.search.layout import NONE, Model, State
from mdvrp_desktop.solver.week.search.trucks import add_up, shift_stops, trip_end


@routine
def book_loads(model: Model, state: State, index: int) -> None:
    """After stops have been moved about: tell each load of the truck where it is, and draw it from its trip's depot."""
    depot = NONE
    for position in range(state.trucks[index].size):
        stop = state.stops[index, position]
        if stop.load == NONE:
            depot = stop.place
            continue
        load = state.loads[stop.load]
        if load.truck != index or load.depot != depot:
            touch_job(model, state, load.job)
            load.truck = index
            draw_from(model, state, stop.load, depot)
            recost_job(model, state, load.job)


@inline
def starts_empty(state: State, index: int) -> bool:
    """An empty first trip only stands in for one from home, while the next is loaded elsewhere."""
    return bool(state.trucks[index].size and state.stops[index, 1].load == NONE)


@routine
def _drop_empty_trips(model: Model, state: State, index: int) -> None:
    truck, stops = state.trucks[index], state.stops
    if truck.size == 0:
        return
    for position in range(truck.size - 1, -1, -1):
        empty = stops[index, position].load == NONE and trip_end(state, index, position) == position + 1
        if empty and (position or truck.size == 1 or model.homes[truck.fleet, stops[index, 1].place]):
            shift_stops(state, index, position, -1)
    state.spare[truck.fleet] += truck.size == 0


@routine
def _misplaced_job(model: Model, state: State, index: int) -> int:
    """One that may not come from its trip's depot, or of whose goods the depot ships more than it has."""
    for position in range(state.trucks[index].size):
        if state.stops[index, position].load != NONE:
            load = state.loads[state.stops[index, position].load]
            job = model.jobs[load.job]
            if not model.job_depots[load.job, load.depot]:
                return int(load.job)
            for line in range(job.first_line, job.end_line if model.traits.scarce else job.first_line):
                has_some = state.units[load.first_unit + line - job.first_line] > 0
                if has_some and state.stock[load.depot, model.lines[line].product].left < -SLACK:
                    return int(load.job)
    return NONE


@routine
def _job_to_give_up(model: Model, state: State, index: int) -> int:
    """One that the truck may not serve, else one of an overloaded trip, else any."""
    truck, stops = state.trucks[index], state.stops
    fleet, first, end = model.fleets[truck.fleet], 0, truck.size
    add_up(model, state, index)
    for position in range(truck.size):
        stop = stops[index, position]
        if stop.load == NONE:
            if stop.space > fleet.capacity + SLACK or stop.kg > fleet.max_kg + SLACK:
                first, end = position, trip_end(state, index, position)
        elif not (model.admits[stop.place, truck.fleet] and model.job_fleets[state.loads[stop.load].job, truck.fleet]):
            return int(state.loads[stop.load].job)
    position = first + below(state.totals, end - first)
    while stops[index, position].load == NONE:
        position += 1
    return int(state.loads[stops[index, position].load].job)


@routine
def settle(model: Model, state: State, patience: float) -> None:
    """`patience` is the chance that an empty first trip is left for a job to fill."""
    entry = 0
    while entry < state.totals.touched_trucks:
        index = state.touched_trucks[entry]
        entry += 1
        if not state.trucks[index].changed:
            continue
        _drop_empty_trips(model, state, index)
        job = _misplaced_job(model, state, index)
        if job == NONE and starts_empty(state, index) and uniform(state.totals) >= patience:
            job = state.loads[state.stops[index, 2].load].job
        if job == NONE and not recost_truck(model, state, index):
            job = _job_to_give_up(model, state, index)
        if job != NONE:
            remove(model, state, job)
            entry = 0  # its other loads may have been on trucks that were settled
