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
def _is_promising(model: Model, state: State, fleet: Record, km: float, work: float) -> bool:
    """Some of the added work may fall into hours that the truck waits anyway."""
    draft = state.candidates[DRAFT]
    draft.floor = draft.scale * (
        draft.goods + fleet.cost_per_km * km + fleet.cost_per_hour * work * model.tuning.paid_share
    )
    return bool(draft.floor < state.totals.bar)


@routine
def _offer(model: Model, state: State, fleet: Record, km: float, driving: float, work: float) -> None:
    """Shortlist the draft, which has passed the screen with these additions to its truck."""
    draft, candidates, totals = state.candidates[DRAFT], state.candidates, state.totals
    truck = state.trucks[draft.truck]
    if truck.km + km > fleet.max_km + SLACK or (fleet.regulated and truck.driving + driving > WEEK_DRIVING + SLACK):
        return
    if uniform(totals) < model.tuning.blink or truck.size + 3 >= state.stops.shape[1]:
        return
    draft.score = draft.scale * (draft.goods + fleet.cost_per_km * km + fleet.cost_per_hour * work)
    if fleet.screened:
        candidates[BEST], totals.bar = draft, draft.score
        return
    position = min(totals.candidates, model.tuning.shortlist)
    while position and candidates[position - 1].score > draft.score:
        candidates[position] = candidates[position - 1]
        position -= 1
    candidates[position] = draft
    totals.candidates = min(totals.candidates + 1, model.tuning.shortlist)
    if totals.candidates == model.tuning.shortlist:
        totals.bar = min(totals.bar, candidates[totals.candidates - 1].score)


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
        inward, onward = model.hours[stop.place, here], model.hours[here, following.place]
        if _is_promising(model, state, fleet, km, inward + onward - stop.drive):
            before = 0.0 if stop.place == here else model.places[stop.place].work
            own = 0.0 if following.place == here and following.load != NONE else service
            begins = next_start(state, way.first, way.after, start + before + elapsed(fleet, inward, inward))
            if begins < inf and begins + own + elapsed(fleet, onward, onward) <= following.latest + SLACK:
                draft.position, driving = position + 1, inward + onward - stop.drive
                _offer(model, state, fleet, km, driving, driving + before + own - stop.hours)


@routine
def _screen_trips(model: Model, state: State, want: Want, index: int) -> None:
    truck, draft, first = state.trucks[index], state.candidates[DRAFT], 0
    fleet = model.fleets[truck.fleet]
    while first < truck.size:
        loading = state.stops[index, first]
        if loading.earliest > model.jobs[want.job].closes + SLACK:
            break
        share, goods = _goods(
            model, state, want, loading.place, fleet.capacity - loading.space, fleet.max_kg - loading.kg
        )
        if share > 0 and not (model.jobs[want.job].divisible and _holds(state, index, first, loading.end, want.job)):
            draft.truck, draft.fleet, draft.opens = index, truck.fleet, False
            for option in range(want.first_option, want.end_option):
                if model.admits[model.options[option].place, truck.fleet]:
                    _draft(model, state, option, loading.place, share, goods)
                    _screen_trip(model, state, want, index, first, loading.end, option)
        first = loading.end


@routine
def _screen_gap(model: Model, state: State, want: Want, index: int, position: int, free: float) -> None:
    """A trip of the load's own, from each depot, before the loading or the end at the position.

    It is credited for its spare room, or the first job would always take the smallest truck that holds it alone.
    """
    truck, following, job = state.trucks[index], state.stops[index, position], model.jobs[want.job]
    fleet, last = model.fleets[truck.fleet], state.stops[index, max(position - 1, 0)]
    credit = state.totals.room_price * max(0.0, min(state.totals.queued_space, fleet.capacity - want.space))
    for place in range(0 if position else last.place, model.traits.depots if position else last.place + 1):
        depot, km, approach, driving = model.places[place], 0.0, 0.0, 0.0
        if position:
            approach = model.hours[last.place, place]
            km, driving = model.km[last.place, place] - last.leg, approach - last.drive
        soonest = max(free + approach, job.ready)
        if soonest + job.quickest > min(following.latest, job.closes) + SLACK or not model.admits[place, truck.fleet]:
            continue
        share, goods = _goods(model, state, want, place, fleet.capacity, fleet.max_kg)
        for option in range(want.first_option, want.end_option if share > 0 else want.first_option):
            way = model.options[option]
            outward, onward = model.hours[place, way.place], model.hours[way.place, following.place]
            service = model.places[way.place].work
            work = depot.work + outward + service + onward
            if soonest + work > following.latest + SLACK:
                continue
            draft = _draft(model, state, option, place, share, goods - credit)
            added = km + model.km[place, way.place] + model.km[way.place, following.place]
            if not _is_promising(model, state, fleet, added, driving + work):
                continue
            loads = max(free + elapsed(fleet, approach, approach), job.ready)
            loads = next_start(state, depot.first, depot.after, loads)
            begins = next_start(state, way.first, way.after, loads + depot.work + elapsed(fleet, outward, outward))
            done = max(
                begins + service + elapsed(fleet, onward, onward), loads + elapsed(fleet, outward + onward, work)
            )
            if done < inf and done <= following.latest + SLACK and model.admits[way.place, truck.fleet]:
                draft.truck, draft.fleet, draft.position, draft.opens = index, truck.fleet, position, True
                _offer(model, state, fleet, added, driving + outward + onward, driving + work)


@inline
def _screen_gaps(model: Model, state: State, want: Want, index: int) -> None:
    truck, job, position = state.trucks[index], model.jobs[want.job], 0
    fleet = model.fleets[truck.fleet]
    too_large = not want.lines and (want.space > fleet.capacity + SLACK or want.kg > fleet.max_kg + SLACK)
    if truck.trips >= fleet.max_trips or too_large:
        return
    free, follows_a_trip = fleet.available_from, True
    while max(free, job.ready) + job.quickest <= job.closes + SLACK:
        arrives = max(free, job.ready) + job.quickest
        if follows_a_trip and arrives <= state.stops[index, position].latest + SLACK:
            _screen_gap(model, state, want, index, position, free)
        if position == truck.size:
            break
        first, position = position, state.stops[index, position].end
        last, follows_a_trip = state.stops[index, position - 1], position > first + 1
        free = last.earliest + last.hours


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
    cost = cost_of(model, state, trial, before + best.score / scale - choice.goods, model.tuning.doubt)
    choice.score = scale * (cost - before + choice.goods)
    if cost >= FORBIDDEN or choice.score >= best.score:
        return False
    state.candidates[BEST] = choice
    return True


@inline
def _nominate(model: Model, state: State, job: int, index: int, count: int) -> int:
    if index < 0 or state.trucks[index].scanned == state.totals.scan:
        return count
    truck = state.trucks[index]
    truck.scanned, state.nominees[count] = state.totals.scan, index
    return count + int(truck.size > 0 and model.job_fleets[job, truck.fleet])


@routine
def nominate_trucks(model: Model, state: State, job: int, the_rest: bool) -> int:
    """Those of the nearest jobs, the changed ones and a few others; or else all the rest. Returns how many."""
    totals, tuning, count = state.totals, model.tuning, 0
    if not the_rest:
        totals.scan += 1
        for rank in range(min(tuning.near_jobs, model.neighbours.shape[1])):
            near = model.jobs[model.neighbours[job, rank]]
            count = _nominate(model, state, job, state.loads[near.first_load].truck, count)
        for entry in range(totals.touched_trucks):
            count = _nominate(model, state, job, state.touched_trucks[entry], count)
    index = below(totals, totals.slots)
    for _ in range(totals.slots if the_rest else min(totals.slots, tuning.other_trucks * model.traits.reloads)):
        index = index + 1 if index + 1 < totals.slots else 0
        count = _nominate(model, state, job, index, count)
    return count


@routine
def best_on_trucks(model: Model, state: State, want: Want, nominees: int, new_trip: bool) -> None:
    """In the trips that they drive, or on a new one."""
    totals = state.totals
    totals.candidates, totals.bar = 0, state.candidates[BEST].score
    for entry in range(nominees):
        if new_trip:
            _screen_gaps(model, state, want, state.nominees[entry])
        else:
            _screen_trips(model, state, want, state.nominees[entry])
    tries, passed = model.tuning.rivals, False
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
