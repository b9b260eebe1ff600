"""Inserting the queued jobs again, one by one, in an order drawn at random. A job is cut as it goes in."""

from mdvrp_desktop.solver.compiled import routine
from mdvrp_desktop.solver.search.chance import below, uniform
from mdvrp_desktop.solver.search.layout import FORBIDDEN
from mdvrp_desktop.solver.week.search.changes import (
    draw_from,
    recost_job,
    recost_truck,
    take_truck,
    touch_truck,
    unload,
)
from mdvrp_desktop.solver.week.search.insertion import (
    BEST,
    Want,
    best_on_spare_truck,
    best_on_trucks,
    nominate_trucks,
    put,
)
from mdvrp_desktop.solver.week.search.layout import FETCHED, NONE, Model, State
from mdvrp_desktop.solver.week.search.portions import price_depots, take_portion, unit_cost
from mdvrp_desktop.solver.week.search.settling import settle
from mdvrp_desktop.solver.week.search.trucks import trip_start

_FORCED_DELIVERY = 0.2
"""Greedy insertion would never start a trip that pays only once several orders give up being fetched."""
_OPENING_NOISE = 0.9
_SCAN_ALL = 0.05
_WHOLE_FIRST = 0.5
_BY_PRODUCT = 0.2


@routine
def _sort_queue(model: Model, state: State) -> None:
    """At random, largest first, farthest or nearest first, or by when they must be handed over."""
    totals, keys, queue = state.totals, state.sort_keys, state.queue
    rule = uniform(totals) * 14
    for end in range(totals.queued):
        job = queue[end]
        facts = model.jobs[job]
        if rule < 4:
            key = uniform(totals)
        elif rule < 8:
            key = -facts.space
        elif rule < 11:
            key = facts.depot_km * (-1 if rule < 10 else 1)
        else:
            key = min(facts.closes if rule < 12.5 else facts.slack, 1e6) + uniform(totals) * 1e-3
        position = end
        while position > 0 and keys[position - 1] > key:
            keys[position], queue[position] = keys[position - 1], queue[position - 1]
            position -= 1
        keys[position], queue[position] = key, job


@routine
def _want_all(model: Model, state: State, job: int, load: int) -> None:
    """All of a job that may be cut, or else this load of it."""
    facts = model.jobs[job]
    for index in range(facts.end_line - facts.first_line):
        own = state.units[state.loads[load].first_unit + index]
        state.wanted[index] = model.lines[facts.first_line + index].units if facts.divisible else own


@routine
def _fill(model: Model, state: State, index: int) -> bool:
    """Make the load hold what has been taken, and say whether more is wanted."""
    load = state.loads[index]
    facts, more = model.jobs[load.job], False
    load.space = load.kg = 0.0
    for line in range(facts.end_line - facts.first_line):
        units = state.units[load.first_unit + line] = state.taken[line]
        load.space += units * model.lines[facts.first_line + line].space
        load.kg += units * model.lines[facts.first_line + line].kg
        state.wanted[line] -= units
        more |= state.wanted[line] > 0
    return more


@routine
def _cheapest_depot(model: Model, state: State) -> int:
    best = 0
    for depot in range(1, model.traits.depots):
        best = depot if state.depot_costs[depot] < state.depot_costs[best] else best
    return best


@routine
def _least_unit_cost(model: Model, state: State, product: int) -> float:
    least = FORBIDDEN
    for depot in range(model.traits.depots):
        least = min(least, unit_cost(model, state, depot, product))
    return least


@routine
def _least_goods_cost(model: Model, state: State, job: int) -> float:
    """Of what is wanted. A job that no depot can fill may still be fetched from several, if it may be cut."""
    facts, cost = model.jobs[job], float(state.depot_costs[_cheapest_depot(model, state)])
    if facts.divisible and cost >= FORBIDDEN:
        cost = 0.0
        for line in range(facts.first_line, facts.end_line):
            cost += model.lines[line].units * _least_unit_cost(model, state, model.lines[line].product)
    return cost


@routine
def _depot_for_a_portion(model: Model, state: State, job: int, lines: int) -> int:
    """Where the units that it gives cost least beyond what they could."""
    facts, best, least = model.jobs[job], NONE, FORBIDDEN
    for depot in range(model.traits.depots):
        share, cost = take_portion(model, state, job, depot, FORBIDDEN, FORBIDDEN, lines)
        for index in range(facts.end_line - facts.first_line):
            cost -= state.taken[index] * _least_unit_cost(model, state, model.lines[facts.first_line + index].product)
        if share > 0 and (cost + 1e-3) / share < least:
            best, least = depot, (cost + 1e-3) / share
    return best


@routine
def _fetch(model: Model, state: State, job: int, lines: int) -> bool:
    """Have all of the job fetched, each load from the depot that suits it. False where the stock is short."""
    facts = model.jobs[job]
    _want_all(model, state, job, facts.first_load)
    for load in range(facts.first_load, facts.end_load):
        more = load + 1 < facts.end_load
        if facts.divisible:
            allowed = lines if more else len(state.wanted)
            depot = _depot_for_a_portion(model, state, job, allowed)
            if depot == NONE:
                return False
            take_portion(model, state, job, depot, FORBIDDEN, FORBIDDEN, allowed)
            more = _fill(model, state, load)
        else:
            _want_all(model, state, job, load)
            price_depots(model, state, job)
            depot = _cheapest_depot(model, state)
            if state.depot_costs[depot] >= FORBIDDEN:
                return False
        state.loads[load].truck = FETCHED
        draw_from(model, state, load, depot)
        if not more:
            return True
    return False


@routine
def _choose(model: Model, state: State, want: Want, most: float, opening: bool) -> bool:
    """Whether a truck takes the load for less than `most`. The best candidate then says how."""
    best = state.candidates[BEST]
    best.score, best.option = most, NONE
    if opening:
        best_on_spare_truck(model, state, want, _OPENING_NOISE)
    for the_rest in range(2 if best.option == NONE else 0):
        lost = best.option == NONE and most >= FORBIDDEN
        if the_rest and not lost and uniform(state.totals) >= _SCAN_ALL:
            break
        nominees = nominate_trucks(model, state, want.job, the_rest != 0)
        best_on_trucks(model, state, want, nominees, False)
        if not the_rest and best.score > model.jobs[want.job].on_spare_truck:
            best_on_spare_truck(model, state, want, 0.0)
        if model.traits.reloads:
            best_on_trucks(model, state, want, nominees, True)
    return bool(best.option != NONE)


@routine
def _place(model: Model, state: State, want: Want) -> tuple[bool, bool]:
    """Carry out the best candidate. Whether that could be done, and whether more of the job is wanted."""
    best, job = state.candidates[BEST], model.jobs[want.job]
    fleet, index, more = model.fleets[best.fleet], best.truck, want.load + 1 < job.end_load
    if job.divisible:
        space, kg = fleet.capacity, fleet.max_kg
        if not best.opens:
            loading = state.stops[index, trip_start(state, index, best.position - 1)]
            space, kg = space - loading.space, kg - loading.kg
        if want.lines:
            take_portion(model, state, want.job, best.depot, space, kg, want.lines)
        for line in range(0 if want.lines else job.end_line - job.first_line):
            state.taken[line] = state.wanted[line]
        more = _fill(model, state, want.load)
    if index == NONE:
        index = take_truck(state, best.fleet)
        if index == NONE:
            return False, more
    touch_truck(state, index)
    put(model, state, index, want.load, best)
    state.loads[want.load].truck, state.loads[want.load].option = index, best.option
    draw_from(model, state, want.load, best.depot)
    return recost_truck(model, state, index), more


@routine
def _insert(model: Model, state: State, job: int, opening: bool, delivering: bool) -> None:
    facts, totals = model.jobs[job], state.totals
    first, end, lines, whole_first = facts.first_option, facts.end_option, 0, True
    if facts.divisible:
        width = facts.end_line - facts.first_line
        lines = 1 + below(totals, width) if uniform(totals) < _BY_PRODUCT else width
        totals.first_line, totals.appetite = below(totals, width), 0.6 + uniform(totals)
        whole_first = uniform(totals) < _WHOLE_FIRST
    fetchable, placed, more = facts.pickup_cost < FORBIDDEN, True, True
    for load in range(facts.first_load, facts.end_load):
        if load == facts.first_load or not facts.divisible:
            _want_all(model, state, job, load)
        space, kg = price_depots(model, state, job)
        most = FORBIDDEN
        if fetchable and not delivering and load == facts.first_load:
            most = min(most, facts.pickup_cost + _least_goods_cost(model, state, job))
        want = Want(job, load, space, kg, first, end, 0)
        found = whole_first and _choose(model, state, want, most, opening)
        if lines and not found:
            want = Want(job, load, space, kg, first, end, lines if load + 1 < facts.end_load else len(state.wanted))
            found = _choose(model, state, want, most, opening)
        if not found:
            break
        first, end = state.candidates[BEST].option, state.candidates[BEST].option + 1
        placed, more = _place(model, state, want)
        if not (placed and more):
            break
    if not placed or (more and fetchable):
        unload(model, state, job)
        if not (fetchable and _fetch(model, state, job, max(lines, 1))):
            unload(model, state, job)
        settle(model, state, 1.0)


@routine
def recreate(model: Model, state: State, give_up_at: float) -> bool:
    """False, with jobs still queued, as soon as the cost is bound to pass `give_up_at`."""
    totals = state.totals
    _sort_queue(model, state)
    opening, delivering = uniform(totals) < model.tuning.open_truck, uniform(totals) < _FORCED_DELIVERY
    totals.price_weight = 0.3 + 0.9 * uniform(totals)
    totals.room_price = model.tuning.room_worth * max(0.0, 1.1 * uniform(totals) - 0.1) * model.traits.space_cost
    while totals.queued:
        still_to_pay, totals.queued_space = 0.0, -model.jobs[state.queue[0]].space
        for position in range(totals.queued):
            totals.queued_space += model.jobs[state.queue[position]].space
            still_to_pay += model.jobs[state.queue[position]].least_cost
        if totals.cost + still_to_pay > give_up_at:
            return False
        job = state.queue[0]
        totals.queued -= 1
        for position in range(totals.queued):
            state.queue[position] = state.queue[position + 1]
        _insert(model, state, job, opening, delivering)
        state.standings[job].queued = opening = delivering = False
        recost_job(model, state, job)
    return True
