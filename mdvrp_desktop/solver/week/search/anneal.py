"""The annealing loop, and the search's entry point from Python."""

from math import inf, log

from mdvrp_desktop.solver.compiled import kernel, routine
from mdvrp_desktop.solver.search.chance import uniform
from mdvrp_desktop.solver.search.reference import refer
from mdvrp_desktop.solver.week.search.changes import begin, recost_job, remove, shorten_timetables, touch_truck, undo
from mdvrp_desktop.solver.week.search.layout import NONE, Best, Model, State
from mdvrp_desktop.solver.week.search.ports import choose_ports
from mdvrp_desktop.solver.week.search.recreate import recreate
from mdvrp_desktop.solver.week.search.reshape import refit_trucks, reshape
from mdvrp_desktop.solver.week.search.ruin import choose_seed, ruin
from mdvrp_desktop.solver.week.search.settling import book_loads, settle, starts_empty
from mdvrp_desktop.solver.week.search.trucks import set_handover, set_loading

_ADAPT_EVERY = 50
_PATIENCE = 0.7


@routine
def _record(model: Model, state: State, best: Best) -> None:
    """Keep the solution if it leaves out less than the best, or as much for less."""
    totals = state.totals
    cost, missing = totals.cost, totals.missing if totals.missing > 0.1 else 0.0
    if missing > totals.best_missing + 1e-9:
        return
    for job in range(model.traits.jobs if missing else 0):
        standing = state.standings[job]
        cost -= standing.missing * (model.traits.unserved_cost if totals.firm else standing.weight)
    if missing < totals.best_missing - 1e-9 or cost < totals.best_cost - 1e-5:
        totals.best_cost, totals.best_missing = cost, missing
        for index in range(len(state.trucks)):
            best.trucks[index] = state.trucks[index]
            best.trucks[index].size *= index < totals.slots
            for position in range(best.trucks[index].size):
                stop = state.stops[index, position]
                best.stops[index, position] = ~stop.place if stop.load == NONE else stop.load
        for index in range(len(state.loads)):
            best.loads[index] = state.loads[index]
        for index in range(len(state.units)):
            best.units[index] = state.units[index]


@routine
def _recount(model: Model, state: State, adapting: bool) -> None:
    """Add up the totals afresh. Leaving a job out gets dearer while it stays out, and cheaper while it is served."""
    totals, tuning = state.totals, model.tuning
    while totals.slots and state.trucks[totals.slots - 1].size == 0:
        totals.slots -= 1
    totals.cost = totals.missing = 0.0
    for index in range(totals.slots):
        totals.cost += state.trucks[index].cost - state.trucks[index].saving
    for job in range(model.traits.jobs):
        standing = state.standings[job]
        if adapting:
            weight = standing.weight * (tuning.weight_rise if standing.missing else tuning.weight_fall)
            standing.weight = min(max(weight, model.jobs[job].alone), model.traits.unserved_cost)
        standing.cost = standing.missing = 0.0
        recost_job(model, state, job)


@routine
def _is_sound(state: State) -> bool:
    for entry in range(state.totals.touched_trucks):  # noqa: SIM110
        if starts_empty(state, state.touched_trucks[entry]):
            return False
    return True


@routine
def _iterate(model: Model, state: State, best: Best, temperature: float) -> None:
    totals = state.totals
    cost, missing = totals.cost, totals.missing
    threshold = cost - temperature * log(1.0 - uniform(totals))
    seed = choose_seed(model, state)
    begin(state)
    if not (reshape(model, state, seed) and uniform(totals) < model.tuning.trade_only):
        ruin(model, state, seed)
    settle(model, state, _PATIENCE)
    leeway = max(model.traits.mixed, model.traits.choices) * model.tuning.refit_gain * model.traits.leg_cost
    timing_gain = model.tuning.timing_gain * model.traits.hour_cost
    finished = recreate(model, state, threshold + leeway + timing_gain) and _is_sound(state)
    if finished and model.traits.choices and totals.cost < threshold + leeway + timing_gain:
        choose_ports(model, state)
    if finished and model.traits.mixed and totals.cost < threshold + leeway + timing_gain:
        refit_trucks(model, state)
    if finished and totals.cost < threshold + timing_gain:
        shorten_timetables(model, state)
    if finished and totals.cost < threshold:
        if totals.missing > 0.1 or totals.cost < totals.best_cost or totals.best_missing:
            _record(model, state, best)
    else:
        undo(model, state)
        totals.cost, totals.missing = cost, missing


@routine
def _load(model: Model, state: State, best: Best) -> None:
    begin(state)
    for index in range(state.totals.slots):
        touch_truck(state, index)
        for position in range(state.trucks[index].size):
            stop = state.stops[index, position]
            if stop.load == NONE:
                set_loading(model, stop, stop.place)
            else:
                set_handover(model, state, stop, stop.load, state.loads[stop.load].option)
        book_loads(model, state, index)
    _recount(model, state, False)
    for job in range(model.traits.jobs):
        if state.standings[job].missing:
            remove(model, state, job)
    settle(model, state, 0.0)
    recreate(model, state, inf)
    shorten_timetables(model, state)
    _recount(model, state, False)
    if _is_sound(state):
        _record(model, state, best)


@kernel
def anneal(model: Model, state: State, best: Best, iterations: int, temperature: float) -> None:
    """Iterate at one temperature. A blank state is first made valid, and the jobs that it leaves out are inserted."""
    model_ref, state_ref, best_ref = refer(model), refer(state), refer(best)
    if state.totals.blank:
        state.totals.blank = False
        _load(model_ref, state_ref, best_ref)
    _recount(model_ref, state_ref, False)
    for _ in range(iterations):
        _iterate(model_ref, state_ref, best_ref, temperature)
        if state.totals.iteration % _ADAPT_EVERY == 0:
            _recount(model_ref, state_ref, True)
