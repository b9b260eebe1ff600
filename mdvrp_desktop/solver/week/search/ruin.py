"""Removing strings of consecutive handovers from trips that pass near one another."""

from mdvrp_desktop.solver.compiled import routine
from mdvrp_desktop.solver.search.chance import below, uniform
from mdvrp_desktop.solver.week.search.changes import remove, touch_truck
from mdvrp_desktop.solver.week.search.layout import NONE, Model, State
from mdvrp_desktop.solver.week.search.trucks import position_of, trip_end, trip_start

_LONGEST_DROPPED_TRUCK = 30
_LEFT_OUT_RETRIED = 3
_AIM = 0.5
_RIVALS_FOR_STOCK = 3


@routine
def _remove_string(model: Model, state: State, truck: int, position: int, length: int, across_trips: bool) -> None:
    """So many handovers around the position."""
    first, end = 0, state.trucks[truck].size
    if not across_trips:
        first, end = trip_start(state, truck, position) + 1, trip_end(state, truck, position)
    length = min(length, end - first)
    position = max(first, min(position - below(state.totals, length), end - length))
    while length and position < state.trucks[truck].size:
        load = state.stops[truck, position].load
        if load == NONE:
            position += 1
        else:
            remove(model, state, state.loads[load].job)
            length -= 1


@routine
def _ruin_around(model: Model, state: State, seed: int) -> None:
    totals, tuning = state.totals, model.tuning
    wanted = totals.queued + 1 + uniform(totals) * (2 * tuning.mean_removed - 1)
    across_trips, stamp = uniform(totals) < tuning.across_trips, totals.iteration & 0x3FFFFFFF
    for rank in range(model.neighbours.shape[1]):
        job = model.neighbours[seed, rank]
        load = model.jobs[job].first_load
        truck = state.loads[load].truck
        if totals.queued >= wanted:
            break
        if truck < 0:
            remove(model, state, job)
            continue
        position = position_of(state, load)
        first = trip_start(state, truck, position)
        if state.stops[truck, first].ruined != stamp:
            touch_truck(state, truck)
            state.stops[truck, first].ruined = stamp
            size = state.trucks[truck].size if across_trips else trip_end(state, truck, position) - first
            length = int(1 + uniform(totals) * min(size, tuning.longest_string, wanted))
            _remove_string(model, state, truck, position, length, across_trips)


@routine
def _remove_rivals_for_stock(model: Model, state: State, seed: int) -> None:
    """Jobs from anywhere that draw one of the seed's products."""
    totals, facts, left = state.totals, model.jobs[seed], _RIVALS_FOR_STOCK
    product = model.lines[facts.first_line + below(totals, facts.end_line - facts.first_line)].product
    for _ in range(5 * _RIVALS_FOR_STOCK):
        job = below(totals, model.traits.jobs)
        for line in range(model.jobs[job].first_line, model.jobs[job].end_line):
            if left and model.lines[line].product == product:
                remove(model, state, job)
                left -= 1


@routine
def _next_left_out(model: Model, state: State, start: int) -> int:
    for offset in range(model.traits.jobs):
        job = (start + offset) % model.traits.jobs
        if state.standings[job].missing:
            return int(job)
    return start


@routine
def choose_seed(model: Model, state: State) -> int:
    """Any job; while some are left out, often one of those."""
    job = below(state.totals, model.traits.jobs)
    aimed = state.totals.missing > 0.1 and uniform(state.totals) < _AIM
    return _next_left_out(model, state, job) if aimed else job


@routine
def ruin(model: Model, state: State, seed: int) -> None:
    totals, tuning = state.totals, model.tuning
    truck = state.loads[model.jobs[seed].first_load].truck
    if truck >= 0 and state.trucks[truck].size <= _LONGEST_DROPPED_TRUCK and uniform(totals) < tuning.drop_truck:
        _remove_string(model, state, truck, 0, _LONGEST_DROPPED_TRUCK, True)
    _ruin_around(model, state, seed)
    if model.traits.scarce and uniform(totals) < tuning.free_stock:
        _remove_rivals_for_stock(model, state, seed)
    for _ in range(_LEFT_OUT_RETRIED):
        if totals.missing > 0.1:
            remove(model, state, _next_left_out(model, state, below(totals, model.traits.jobs)))
