"""Moving goods and trucks with their accounts kept, and taking back an iteration's changes."""

from mdvrp_desktop.solver.compiled import inline, routine
from mdvrp_desktop.solver.search.layout import FORBIDDEN
from mdvrp_desktop.solver.week.search.layout import EXTRA_LOAD, FETCHED, NONE, Model, State
from mdvrp_desktop.solver.week.search.trucks import cost_of, position_of, saving_of, set_bounds, shift_stops


@inline
def begin(state: State) -> None:
    totals = state.totals
    totals.iteration += 1
    totals.queued = totals.touched_trucks = totals.touched_jobs = 0


@routine
def touch_truck(state: State, index: int) -> None:
    """Call before changing a truck, and `recost_truck` afterwards."""
    totals, truck = state.totals, state.trucks[index]
    if truck.touched != totals.iteration:
        state.old_trucks[index] = truck
        for position in range(truck.size + 1):
            state.old_stops[index, position] = state.stops[index, position]
        truck.touched = totals.iteration
        state.touched_trucks[totals.touched_trucks] = index
        totals.touched_trucks += 1
        totals.slots = max(totals.slots, index + 1)
    truck.changed = True


@inline
def _unit_range(model: Model, state: State, job: int) -> tuple[int, int]:
    facts = model.jobs[job]
    first = state.loads[facts.first_load].first_unit
    return first, first + (facts.end_load - facts.first_load) * (facts.end_line - facts.first_line)


@routine
def touch_job(model: Model, state: State, job: int) -> None:
    """Call before changing a job's loads, and `recost_job` afterwards."""
    totals, standing = state.totals, state.standings[job]
    if standing.touched != totals.iteration:
        state.old_standings[job] = standing
        for load in range(model.jobs[job].first_load, model.jobs[job].end_load):
            state.old_loads[load] = state.loads[load]
        first, end = _unit_range(model, state, job)
        for unit in range(first, end if model.jobs[job].divisible else first):
            state.old_units[unit] = state.units[unit]
        standing.touched = totals.iteration
        state.touched_jobs[totals.touched_jobs] = job
        totals.touched_jobs += 1


@routine
def draw_from(model: Model, state: State, index: int, depot: int) -> None:
    """Move a load's goods to the depot's account, or to none."""
    load = state.loads[index]
    if model.traits.scarce and load.depot != depot:
        job = model.jobs[load.job]
        for line in range(job.first_line, job.end_line):
            product, units = model.lines[line].product, state.units[load.first_unit + line - job.first_line]
            if load.depot != NONE:
                state.stock[load.depot, product].left += units
            if depot != NONE:
                state.stock[depot, product].left -= units
    load.depot = depot


@routine
def recost_job(model: Model, state: State, job: int) -> None:
    """A job that is queued costs nothing for now."""
    facts, standing, totals = model.jobs[job], state.standings[job], state.totals
    cost = sent = once = 0.0
    for index in range(facts.first_load, facts.end_load):
        load = state.loads[index]
        if load.truck != NONE:
            once = (facts.pickup_cost if load.truck == FETCHED else model.options[load.option].cost) - EXTRA_LOAD
            cost += EXTRA_LOAD
            for line in range(facts.first_line, facts.end_line):
                units = state.units[load.first_unit + line - facts.first_line]
                cost += units * model.holding[load.depot, model.lines[line].product]
                sent += units * model.lines[line].worth
    missing = 0.0 if standing.queued or sent > 1 - 1e-11 else 1 - sent / 2
    cost += once + missing * (model.traits.unserved_cost if totals.firm else standing.weight)
    totals.cost += cost - standing.cost
    totals.missing += missing - standing.missing
    standing.cost, standing.missing = cost, missing


@routine
def recost_truck(model: Model, state: State, index: int) -> bool:
    """False, with nothing booked, where it breaks a limit."""
    truck, cost = state.trucks[index], cost_of(model, state, index, FORBIDDEN, FORBIDDEN)
    if cost >= FORBIDDEN:
        return False
    if truck.size:
        set_bounds(model, state, index)
    else:
        state.totals.cost += truck.saving
        truck.saving = 0.0
    state.totals.cost += cost - truck.cost
    truck.cost, truck.changed = cost, False
    return True


@routine
def shorten_timetables(model: Model, state: State) -> None:
    """Book what the shortest timetables save on the changed trucks."""
    for entry in range(state.totals.touched_trucks):
        index = state.touched_trucks[entry]
        truck, saving = state.trucks[index], saving_of(model, state, index)
        state.totals.cost += truck.saving - saving
        truck.saving = saving


@routine
def unload(model: Model, state: State, job: int) -> None:
    """Take all of a job's loads back. The trucks that had them are left changed, perhaps with an empty trip."""
    touch_job(model, state, job)
    for index in range(model.jobs[job].first_load, model.jobs[job].end_load):
        load = state.loads[index]
        if load.truck >= 0:
            touch_truck(state, load.truck)
            shift_stops(state, load.truck, position_of(state, index), -1)
        load.truck = NONE
        draw_from(model, state, index, NONE)


@routine
def remove(model: Model, state: State, job: int) -> None:
    """Queue a job for insertion."""
    if not state.standings[job].queued:
        unload(model, state, job)
        state.standings[job].queued = True
        recost_job(model, state, job)
        state.queue[state.totals.queued] = job
        state.totals.queued += 1


@inline
def set_fleet(state: State, index: int, fleet: int) -> None:
    truck = state.trucks[index]
    state.spare[truck.fleet] += 1
    state.spare[fleet] -= 1
    truck.fleet = fleet


@inline
def take_truck(state: State, fleet: int) -> int:
    """An idle slot, for a spare truck of the fleet. NONE where all are in use."""
    for index in range(len(state.trucks) - 2):
        if state.trucks[index].size == 0:
            touch_truck(state, index)
            state.trucks[index].fleet = fleet
            state.spare[fleet] -= 1
            return index
    return NONE


@routine
def undo(model: Model, state: State) -> None:
    """Restore what has changed since `begin`. The caller restores the totals."""
    for entry in range(state.totals.touched_trucks):
        index = state.touched_trucks[entry]
        truck = state.trucks[index]
        state.spare[truck.fleet] += truck.size > 0
        state.trucks[index] = state.old_trucks[index]
        state.spare[truck.fleet] -= truck.size > 0
        for position in range(truck.size + 1):
            state.stops[index, position] = state.old_stops[index, position]
    for entry in range(state.totals.touched_jobs):
        job = state.touched_jobs[entry]
        facts = model.jobs[job]
        for load in range(facts.first_load, facts.end_load):
            draw_from(model, state, load, NONE)
        first, end = _unit_range(model, state, job)
        for unit in range(first, end if facts.divisible else first):
            state.units[unit] = state.old_units[unit]
        for load in range(facts.first_load, facts.end_load):
            state.loads[load] = state.old_loads[load]
            state.loads[load].depot = NONE
            draw_from(model, state, load, state.old_loads[load].depot)
        state.standings[job] = state.old_standings[job]
