"""Moves of whole trips and trucks, which insertion alone would hardly reach. Ruin and recreate then mends the seams."""

from mdvrp_desktop.solver.compiled import routine
from mdvrp_desktop.solver.search.chance import below, uniform
from mdvrp_desktop.solver.search.layout import FORBIDDEN
from mdvrp_desktop.solver.week.search.changes import recost_truck, set_fleet, take_truck, touch_truck
from mdvrp_desktop.solver.week.search.exchange import trade_trips
from mdvrp_desktop.solver.week.search.layout import NONE, Model, State
from mdvrp_desktop.solver.week.search.settling import book_loads
from mdvrp_desktop.solver.week.search.trucks import (
    copy_stops,
    cost_of,
    position_of,
    set_loading,
    shift_stops,
    trip_end,
    trip_start,
)

_TAIL_NEIGHBOURS = 15
_PLACES_FOR_A_TRIP = 12


@routine
def refit_trucks(model: Model, state: State) -> None:
    """Give each changed week the spare truck that drives it most cheaply."""
    trial = len(state.trucks) - 1
    for entry in range(state.totals.touched_trucks):
        index = state.touched_trucks[entry]
        truck = state.trucks[index]
        for fleet in range(len(model.fleets) if truck.size else 0):
            other = model.fleets[fleet]
            if fleet == truck.fleet or state.spare[fleet] <= 0 or truck.trips > other.max_trips:
                continue
            km = truck.km - (0.0 if other.returns else state.stops[index, truck.size - 1].leg)
            hopeful = other.fixed_cost + other.cost_per_km * km < truck.cost
            if (
                hopeful
                and state.stops[index, 0].space <= other.capacity
                and model.homes[fleet, state.stops[index, 0].place]
            ):
                state.trucks[trial].fleet, state.trucks[trial].size = (
                    fleet,
                    copy_stops(state, index, 0, truck.size, trial, 0),
                )
                if cost_of(model, state, trial, truck.cost, model.tuning.doubt) < truck.cost - 1e-9:
                    set_fleet(state, index, fleet)
                    recost_truck(model, state, index)


@routine
def _home_for(model: Model, state: State, fleet: int, wanted: int) -> int:
    """This depot if the fleet may start there, else one drawn from those where it may."""
    first = wanted if model.homes[fleet, wanted] else below(state.totals, model.traits.depots)
    for offset in range(model.traits.depots):
        if model.homes[fleet, (first + offset) % model.traits.depots]:
            return int((first + offset) % model.traits.depots)
    return wanted


@routine
def _give_truck(model: Model, state: State, index: int, fleet: int) -> None:
    touch_truck(state, index)
    set_fleet(state, index, fleet)
    set_loading(model, state.stops[index, 0], _home_for(model, state, fleet, state.stops[index, 0].place))
    book_loads(model, state, index)


@routine
def _change_truck(model: Model, state: State, seed: int, index: int) -> None:
    """Take a spare truck of a random fleet, or else trade with the nearest truck of it."""
    own, fleet = state.trucks[index].fleet, below(state.totals, len(model.fleets))
    for rank in range(model.neighbours.shape[1] if fleet != own and state.spare[fleet] <= 0 else 0):
        other = state.loads[model.jobs[model.neighbours[seed, rank]].first_load].truck
        if other >= 0 and state.trucks[other].fleet == fleet:
            _give_truck(model, state, other, own)
            break
    if fleet != own and state.spare[fleet] > 0:
        _give_truck(model, state, index, fleet)


@routine
def _change_depot(model: Model, state: State, index: int, first: int) -> None:
    depot = below(state.totals, model.traits.depots)
    if first or model.homes[state.trucks[index].fleet, depot]:
        touch_truck(state, index)
        set_loading(model, state.stops[index, first], depot)
        book_loads(model, state, index)


@routine
def _reverse(state: State, index: int, position: int) -> None:
    """The handovers between this one and another of its trip, or all of them (2-opt)."""
    first, last = trip_start(state, index, position) + 1, trip_end(state, index, position) - 1
    if uniform(state.totals) < 0.5:
        other = first + below(state.totals, last + 1 - first)
        first, last = min(position, other), max(position, other)
    touch_truck(state, index)
    trial = len(state.trucks) - 1
    copy_stops(state, index, first, last + 1, trial, first)
    for source in range(first, last + 1):
        state.stops[index, first + last - source] = state.stops[trial, source]


@routine
def _with_trip(model: Model, state: State, target: int, fleet: int, position: int, size: int, depot: int) -> None:
    """Make the last row a truck, or a spare one, with the trip of the row before at the position."""
    trial = len(state.trucks) - 1
    end = copy_stops(state, trial - 1, 0, size, trial, position)
    if target != NONE:
        copy_stops(state, target, 0, position, trial, 0)
        end = copy_stops(state, target, position, state.trucks[target].size, trial, end)
    set_loading(model, state.stops[trial, position], depot)
    state.trucks[trial].fleet, state.trucks[trial].size = fleet, end


@routine
def _move_trip(model: Model, state: State, index: int, first: int) -> None:
    """To the best of some places between any truck's trips or on a spare truck, perhaps from another depot."""
    totals, trial, own_depot = state.totals, len(state.trucks) - 1, state.stops[index, first].place
    size = copy_stops(state, index, first, trip_end(state, index, first), trial - 1, 0)
    least, best = FORBIDDEN, (NONE, NONE, 0, 0)
    for _ in range(_PLACES_FOR_A_TRIP):
        target, position = below(totals, totals.slots + 1), 0
        before, fleet = 0.0, below(totals, len(model.fleets))
        if target == totals.slots or state.trucks[target].size == 0:
            target = NONE
            if state.spare[fleet] <= 0:
                continue
        else:
            truck = state.trucks[target]
            before, fleet, position = (
                truck.cost,
                truck.fleet,
                trip_start(state, target, below(totals, truck.size + 2) % (truck.size + 1)),
            )
            full = truck.trips >= model.fleets[fleet].max_trips or truck.size + size + 1 >= state.stops.shape[1]
            if target == index or full:
                continue
        depot = own_depot if uniform(totals) < 0.7 else below(totals, model.traits.depots)
        depot = depot if position else _home_for(model, state, fleet, depot)
        _with_trip(model, state, target, fleet, position, size, depot)
        added = cost_of(model, state, trial, before + least, model.tuning.doubt) - before
        if added < min(least, FORBIDDEN / 2):
            least, best = added, (target, fleet, position, depot)
    target, fleet, position, depot = best
    if fleet == NONE:
        return
    _with_trip(model, state, target, fleet, position, size, depot)
    target = take_truck(state, fleet) if target == NONE else target
    if target != NONE:
        touch_truck(state, target)
        touch_truck(state, index)
        state.trucks[target].size = copy_stops(state, trial, 0, state.trucks[trial].size, target, 0)
        shift_stops(state, index, first + 1, 1 - size)
        book_loads(model, state, target)


@routine
def _postpone_trip(state: State, index: int, first: int) -> None:
    """Let the next trip go first."""
    middle, trial = trip_end(state, index, first), len(state.trucks) - 1
    if middle < state.trucks[index].size:
        end = trip_end(state, index, middle)
        touch_truck(state, index)
        copy_stops(state, index, first, middle, trial, copy_stops(state, index, middle, end, trial, first))
        copy_stops(state, trial, first, end, index, first)


@routine
def _swap_tails(model: Model, state: State, seed: int, index: int, position: int) -> None:
    """Exchange all that follows with another truck (2-opt*): from a near job on, or from the next loading on."""
    near = model.neighbours[seed, below(state.totals, min(_TAIL_NEIGHBOURS, model.neighbours.shape[1]))]
    load, trial = model.jobs[near].first_load, len(state.trucks) - 1
    other = state.loads[load].truck
    if other < 0 or other == index:
        return
    cut, other_cut = position + 1, position_of(state, load)
    if state.trucks[index].trips + state.trucks[other].trips > 2 and uniform(state.totals) < 0.6:
        cut, other_cut = trip_end(state, index, position), trip_end(state, other, other_cut)
    size, other_size = state.trucks[index].size, state.trucks[other].size
    if max(cut + other_size - other_cut, other_cut + size - cut) + 1 < state.stops.shape[1]:
        touch_truck(state, index)
        touch_truck(state, other)
        copy_stops(state, index, cut, size, trial, 0)
        state.trucks[index].size = copy_stops(state, other, other_cut, other_size, index, cut)
        state.trucks[other].size = copy_stops(state, trial, 0, size - cut, other, other_cut)
        book_loads(model, state, index)
        book_loads(model, state, other)


@routine
def reshape(model: Model, state: State, seed: int) -> bool:
    """Perhaps change the seed's trip or truck as a whole. True where that has left nothing to mend."""
    load, tuning, draw = model.jobs[seed].first_load, model.tuning, uniform(state.totals)
    index = state.loads[load].truck
    if index < 0:
        return False
    position = position_of(state, load)
    first = trip_start(state, index, position)
    if (draw := draw - tuning.trade_trips * model.traits.reloads) < 0:
        return trade_trips(model, state, seed, index, first)
    if (draw := draw - tuning.change_truck) < 0:
        _change_truck(model, state, seed, index)
    elif (draw := draw - tuning.change_depot) < 0:
        _change_depot(model, state, index, first)
    elif (draw := draw - tuning.move_trip) < 0:
        _move_trip(model, state, index, first)
    elif (draw := draw - tuning.swap_tails) < 0:
        _swap_tails(model, state, seed, index, position)
    elif (draw := draw - tuning.reverse) < 0:
        _reverse(state, index, position)
    elif draw < tuning.reverse:
        _postpone_trip(state, index, first)
        if not model.homes[state.trucks[index].fleet, state.stops[index, 0].place]:
            _give_truck(model, state, index, state.trucks[index].fleet)
    return False
