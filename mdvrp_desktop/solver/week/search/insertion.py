"""Finding the cheapest place for a load: in a trip, on a new trip of a truck, or on a spare truck."""

from math import inf
from typing import NamedTuple

from mdvrp_desktop.domain.timetable.records import WEEK_DRIVING
from mdvrp_desktop.solver.compiled import inline, routine
from mdvrp_desktop.solver.instance import SLACK
from mdvrp_desktop.solver.search.chance import below, uniform
from mdvrp_desktop.solver.search.layout import FORBIDDEN, Record
from mdvrp_desktop.solver.week.search.layout import NONE, Model, State
from mdvrp_desktop.solver.week.search.portions import take_portion
from mdvrp_desktop.solver.week.search.trucks import (
    copy_stops,
    cost_of,
    elapsed,
    latest_end,
    next_start,
    set_handover,
    set_loading,
    shift_stops,
    trip_end,
)

BEST, DRAFT = -1, -2
"""The last two of the candidates."""


class Want(NamedTuple):
    job: int
    load: int
    space: float
    kg: float
    first_option: int
    end_option: int
    lines: int
    """Of how many lines a part of it may be made. 0 if it has to go whole."""


@inline
def _goods(model: Model, state: State, want: Want, depot: int, space: float, kg: float) -> tuple[float, float]:
    """The share of the load that a trip with this room takes, and what those goods cost."""
    fits = want.space <= space + SLACK and want.kg <= kg + SLACK and state.depot_costs[depot] < FORBIDDEN
    if not want.lines:
        return (1.0, state.depot_costs[depot]) if fits else (0.0, 0.0)
    return take_portion(model, state, want.job, depot, space, kg, want.lines)


@inline
def _worst_listed(model: Model, state: State) -> float:
    full = state.totals.candidates == model.tuning.shortlist
    return float(state.candidates[model.tuning.shortlist - 1].score) if full else inf


@inline
def _is_promising(model: Model, state: State, cost: float) -> bool:
    """Before hours are counted."""
    return bool(cost < state.candidates[BEST].score and cost < _worst_listed(model, state))


@routine
def _offer(model: Model, state: State, fleet: Record, km: float, driving: float, work: float) -> None:
    """Shortlist the draft, which has passed the screen with these additions to its truck."""
    draft, candidates, totals = state.candidates[DRAFT], state.candidates, state.totals
    truck = state.trucks[draft.truck]
    if truck.km + km > fleet.max_km + SLACK or (fleet.regulated and truck.driving + driving > WEEK_DRIVING + SLACK):
        return
    if uniform(totals) < model.tuning.blink or truck.size + 3 >= state.stops.shape[1]:
        return
    draft.floor = draft.scale * (draft.goods + fleet.cost_per_km * km)
    draft.score = draft.floor + draft.scale * fleet.cost_per_hour * work
    if fleet.screened:
        candidates[BEST] = draft
        return
    position = min(totals.candidates, model.tuning.shortlist)
    while position and candidates[position - 1].score > draft.score:
        candidates[position] = candidates[position - 1]
        position -= 1
    candidates[position] = draft
    totals.candidates = min(totals.candidates + 1, model.tuning.shortlist)


@routine
def _holds(state: State, truck: int, first: int, end: int, job: int) -> bool:
    for position in range(first + 1, end):  # noqa: SIM110
        if state.loads[state.stops[truck, position].load].job == job:
            return True
    return False


@inline
def _draft(model: Model, state: State, option: int, depot: int, share: float, goods: float) -> Record:
    draft = state.candidates[DRAFT]
    draft.option, draft.depot, draft.goods = option, depot, goods + share * model.options[option].cost
    draft.scale = 1.0 if share >= 1 else share**-state.totals.appetite
    return draft


@routine
def _screen_trip(model: Model, state: State, want: Want, index: int, first: int, end: int, option: int) -> None:
    """Each place between the stops of the trip, for the draft."""
    stops, draft, way = state.stops, state.candidates[DRAFT], model.options[option]
    fleet, here, service = model.fleets[state.trucks[index].fleet], way.place, model.places[way.place].work
    delayed = model.jobs[want.job].ready  # when the stops can start at the earliest, with this load on board
    for position in range(first, end):
        stop, following = stops[index, position], stops[index, position + 1]
        start = stop.earliest
        if delayed > start:
            start = next_start(state, stop.first, stop.after, delayed)
            if start == inf or start > stop.latest + SLACK:
                return
            delayed = start + stop.hours + elapsed(fleet, stop.drive, stop.drive)
        km = model.km[stop.place, here] + model.km[here, following.place] - stop.leg
        if _is_promising(model, state, draft.scale * (draft.goods + fleet.cost_per_km * km)):
            inward, onward = model.hours[stop.place, here], model.hours[here, following.place]
            before = 0.0 if stop.place == here else model.places[stop.place].work
            own = 0.0 if following.place == here and following.load != NONE else service
            begins = next_start(state, way.first, way.after, start + before + elapsed(fleet, inward, inward))
            if begins < inf and begins + own + elapsed(fleet, onward, onward) <= following.latest + SLACK:
                draft.position, driving = position + 1, inward + onward - stop.drive
                _offer(model, state, fleet, km, driving, driving + before + own - stop.hours)


@routine
def _screen_new_trip(model: Model, state: State, want: Want, index: int, position: int) -> None:
    """The draft as a trip of its own, before the loading or the end at the position."""
    draft, fleet = state.candidates[DRAFT], model.fleets[state.trucks[index].fleet]
    way, depot, following = model.options[draft.option], model.places[draft.depot], state.stops[index, position]
    km = model.km[draft.depot, way.place] + model.km[way.place, following.place]
    clock, driving = fleet.available_from, 0.0
    if position:
        last = state.stops[index, position - 1]
        km += model.km[last.place, draft.depot] - last.leg
        approach = model.hours[last.place, draft.depot]
        clock, driving = last.earliest + last.hours + elapsed(fleet, approach, approach), approach - last.drive
    if _is_promising(model, state, draft.scale * (draft.goods + fleet.cost_per_km * km)):
        outward, onward = model.hours[draft.depot, way.place], model.hours[way.place, following.place]
        service = model.places[way.place].work
        loads = next_start(state, depot.first, depot.after, max(clock, model.jobs[want.job].ready))
        begins = next_start(state, way.first, way.after, loads + depot.work + elapsed(fleet, outward, outward))
        work = depot.work + outward + service + onward
        done = max(begins + service + elapsed(fleet, onward, onward), loads + elapsed(fleet, outward + onward, work))
        if done < inf and done <= following.latest + SLACK:
            draft.position = position
            _offer(model, state, fleet, km, driving + outward + onward, driving + work)


@routine
def _screen_truck(model: Model, state: State, want: Want, index: int) -> None:
    truck, stops = state.trucks[index], state.stops
    if truck.size == 0 or truck.scanned == state.totals.scan or not model.job_fleets[want.job, truck.fleet]:
        return
    truck.scanned = state.totals.scan
    fleet, draft = model.fleets[truck.fleet], state.candidates[DRAFT]
    draft.truck, draft.fleet, draft.opens = index, truck.fleet, False
    first = 0
    while first < truck.size:
        loading, end = stops[index, first], trip_end(state, index, first)
        share, goods = _goods(
            model, state, want, loading.place, fleet.capacity - loading.space, fleet.max_kg - loading.kg
        )
        if share > 0 and not (model.jobs[want.job].divisible and _holds(state, index, first, end, want.job)):
            for option in range(want.first_option, want.end_option):
                if model.admits[model.options[option].place, truck.fleet]:
                    _draft(model, state, option, loading.place, share, goods)
                    _screen_trip(model, state, want, index, first, end, option)
        first = end
    draft.opens = True
    for depot in range(model.traits.depots if truck.trips < fleet.max_trips else 0):
        share, goods = _goods(model, state, want, depot, fleet.capacity, fleet.max_kg)
        for option in range(want.first_option, want.end_option if share > 0 else want.first_option):
            if model.admits[model.options[option].place, truck.fleet] and model.admits[depot, truck.fleet]:
                _draft(model, state, option, depot, share, goods)
                for position in range(0 if depot == stops[index, 0].place else 2, truck.size + 1):
                    if stops[index, position].load == NONE and (
                        position == 0 or stops[index, position - 1].load != NONE
                    ):
                        _screen_new_trip(model, state, want, index, position)


@routine
def put(model: Model, state: State, index: int, load: int, choice: Record) -> None:
    """Write the choice into a truck's row."""
    shift_stops(state, index, choice.position, 1 + choice.opens)
    if choice.opens:
        set_loading(model, state.stops[index, choice.position], choice.depot)
    set_handover(model, state, state.stops[index, choice.position + choice.opens], load, choice.option)


@routine
def _try(model: Model, state: State, want: Want, choice: Record, noise: float) -> bool:
    """Give the choice its exact timetable, and make it the best if it is."""
    trial, best, before, size = len(state.trucks) - 1, state.candidates[BEST], 0.0, 0
    if choice.truck != NONE:
        before, size = state.trucks[choice.truck].cost, state.trucks[choice.truck].size
        copy_stops(state, choice.truck, 0, size, trial, 0)
    state.trucks[trial].size, state.trucks[trial].fleet = size, choice.fleet
    put(model, state, trial, want.load, choice)
    stop = state.stops[trial, choice.position + choice.opens]
    stop.space = stop.kg = 0.0  # the room has been checked, for a load that may not be cut yet
    scale = choice.scale * noise
    cost = cost_of(model, state, trial, before + best.score / scale - choice.goods)
    choice.score = scale * (cost - before + choice.goods)
    if cost >= FORBIDDEN or choice.score >= best.score:
        return False
    state.candidates[BEST] = choice
    return True


@routine
def best_on_trucks(model: Model, state: State, want: Want, everywhere: bool) -> None:
    """Among the trucks of the nearest jobs, the changed ones and a few others; or among all the rest."""
    totals, tuning = state.totals, model.tuning
    totals.candidates = 0
    if not everywhere:
        totals.scan += 1
        for rank in range(min(tuning.near_jobs, model.neighbours.shape[1])):
            index = state.loads[model.jobs[model.neighbours[want.job, rank]].first_load].truck
            if index >= 0:
                _screen_truck(model, state, want, index)
        for entry in range(totals.touched_trucks):
            _screen_truck(model, state, want, state.touched_trucks[entry])
    first = below(totals, totals.slots)
    for turn in range(totals.slots if everywhere else min(totals.slots, tuning.other_trucks)):
        _screen_truck(model, state, want, (first + turn) % totals.slots)
    tries, passed = tuning.rivals, False
    for rank in range(totals.candidates):
        if tries and state.candidates[rank].floor < state.candidates[BEST].score:
            tries -= passed
            passed |= _try(model, state, want, state.candidates[rank], 1.0)


@routine
def best_on_spare_truck(model: Model, state: State, want: Want, noise: float) -> None:
    """With noise, each start's cost is scaled at random, so that a larger truck or a farther depot gets its chance."""
    draft = state.candidates[DRAFT]
    for index in range(len(model.fleets)):
        fleet = model.fleets[index]
        usable = state.spare[index] > 0 and model.job_fleets[want.job, index]
        for depot in range(model.traits.depots if usable else 0):
            if not model.homes[index, depot]:
                continue
            share, goods = _goods(model, state, want, depot, fleet.capacity, fleet.max_kg)
            end = depot if fleet.returns else model.traits.nowhere
            for option in range(want.first_option, want.end_option if share > 0 else want.first_option):
                here, luck = model.options[option].place, 1.0 - noise * uniform(state.totals)
                _draft(model, state, option, depot, share, goods)
                driving = model.hours[depot, here] + model.hours[here, end]
                cost = fleet.fixed_cost + fleet.cost_per_km * (model.km[depot, here] + model.km[here, end])
                if driving < inf and fleet.available_from + driving <= latest_end(model, fleet, depot) + SLACK:
                    hours = elapsed(fleet, driving, driving + model.places[depot].work + model.places[here].work)
                    if (
                        luck * draft.scale * (draft.goods + cost + fleet.cost_per_hour * hours)
                        < state.candidates[BEST].score
                    ):
                        draft.truck, draft.fleet, draft.position, draft.opens = NONE, index, 0, True
                        _try(model, state, want, draft, luck)
