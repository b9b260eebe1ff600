"""A truck's row of stops: changing it, and working out what it costs and when each stop can start."""

from math import inf

import numpy as np

from mdvrp_desktop.domain.timetable.records import DAY_SPAN, STRETCH, WEEK_DRIVING
from mdvrp_desktop.solver.compiled import inline, routine
from mdvrp_desktop.solver.instance import SLACK
from mdvrp_desktop.solver.search.layout import FORBIDDEN, Record
from mdvrp_desktop.solver.week.search.layout import NONE, Model, State
from mdvrp_desktop.solver.week.timing import LEGAL, set_stay, time_truck
from mdvrp_desktop.solver.week.timing.driver import least_pauses
from mdvrp_desktop.solver.week.timing.greedy import greedy
from mdvrp_desktop.solver.week.timing.layout import CLOSES, OPENS, first_open

_DAY = 24.0
_UNKNOWN, _DOUBTFUL = -1.0, -2.0


@inline
def next_start(state: State, first: int, after: int, time: float) -> float:
    """The first moment from this one on that lies in one of the windows."""
    windows = state.sheet.windows
    while first < after and windows[first, CLOSES] < time - SLACK:
        first += 1
    return max(time, windows[first, OPENS]) if first < after else inf


@inline
def _last_start(state: State, first: int, after: int, time: float) -> float:
    windows = state.sheet.windows
    index = first_open(windows, first, after, time)
    if index < after and windows[index, OPENS] <= time + SLACK:
        return time
    return windows[index - 1, CLOSES] if index > first else -inf


@inline
def elapsed(fleet: Record, driving: float, work: float) -> float:
    """The least time in which a rested driver does this much work, of which so much is driving."""
    return work + least_pauses(driving, driving, work) if fleet.regulated and STRETCH < driving < inf else work


@inline
def latest_end(model: Model, fleet: Record, home: int) -> float:
    return min(fleet.available_until, model.places[home].closes if fleet.returns else inf)


@inline
def trip_start(state: State, truck: int, position: int) -> int:
    while state.stops[truck, position].load != NONE:
        position -= 1
    return position


@inline
def trip_end(state: State, truck: int, position: int) -> int:
    """The next loading after the position, or the truck's end."""
    position += 1
    while position < state.trucks[truck].size and state.stops[truck, position].load != NONE:
        position += 1
    return position


@inline
def position_of(state: State, load: int) -> int:
    position = 0
    while state.stops[state.loads[load].truck, position].load != load:
        position += 1
    return position


@routine
def copy_stops(state: State, source: int, first: int, end: int, target: int, at: int) -> int:
    """Between two rows. Returns where they end."""
    for position in range(first, end):
        state.stops[target, at + position - first] = state.stops[source, position]
    return at + end - first


@routine
def shift_stops(state: State, truck: int, position: int, count: int) -> None:
    """Make room for so many stops at the position, or with a negative count delete them."""
    size, stops = state.trucks[truck].size, state.stops
    if count > 0:
        for source in range(size - 1, position - 1, -1):
            stops[truck, source + count] = stops[truck, source]
    else:
        for source in range(position - count, size):
            stops[truck, source + count] = stops[truck, source]
    state.trucks[truck].size += count


@inline
def set_loading(model: Model, stop: Record, depot: int) -> None:
    stop.load, stop.place, stop.ruined = NONE, depot, 0
    stop.first, stop.after = model.places[depot].first, model.places[depot].after


@inline
def set_handover(model: Model, state: State, stop: Record, load: int, option: int) -> None:
    facts, way = state.loads[load], model.options[option]
    stop.load, stop.place, stop.first, stop.after = load, way.place, way.first, way.after
    stop.ready, stop.space, stop.kg = model.jobs[facts.job].ready, facts.space, facts.kg


@routine
def add_up(model: Model, state: State, index: int) -> bool:
    """Work out a truck's legs and sums, and say whether it keeps all limits but those of time and stock."""
    truck, stops = state.trucks[index], state.stops
    fleet, home = model.fleets[truck.fleet], stops[index, 0].place
    end = stops[index, truck.size]
    end.load, end.place = NONE, home if fleet.returns else model.traits.nowhere
    km = driving = ready = space = kg = 0.0
    trips, after, allowed = 0, truck.size, model.homes[truck.fleet, home]
    for position in range(truck.size - 1, -1, -1):
        stop, following = stops[index, position], stops[index, position + 1]
        stop.leg, stop.drive = model.km[stop.place, following.place], model.hours[stop.place, following.place]
        stop.hours = 0.0 if stop.place == following.place and following.load != NONE else model.places[stop.place].work
        km += stop.leg
        driving += stop.drive
        allowed &= model.admits[stop.place, truck.fleet] and not (fleet.regulated and stop.hours > DAY_SPAN)
        if stop.load == NONE:
            stop.ready, stop.space, stop.kg = ready, space, kg
            allowed &= space <= fleet.capacity + SLACK and kg <= fleet.max_kg + SLACK
            ready = space = kg = 0.0
            stop.end, after = after, position
            trips += 1
        else:
            ready, space, kg = max(ready, stop.ready), space + stop.space, kg + stop.kg
            allowed &= model.job_fleets[state.loads[stop.load].job, truck.fleet]
    truck.km, truck.driving, truck.trips = km, driving, trips
    return bool(allowed and trips <= fleet.max_trips and km < inf and km <= fleet.max_km + SLACK)


@routine
def _write_sheet(state: State, index: int) -> None:
    for position in range(state.trucks[index].size):
        stop = state.stops[index, position]
        ready = stop.ready if stop.load == NONE else 0.0
        set_stay(state.sheet, position, stop.hours, stop.drive, stop.first, stop.after, ready)


@routine
def _key_of(state: State, index: int) -> np.uint64:
    """A hash of all that a truck's timetable depends on."""
    key = np.uint64(state.trucks[index].fleet + 1)
    for position in range(state.trucks[index].size):
        stop = state.stops[index, position]
        ready = np.int64(stop.ready * 1e6) if stop.load == NONE else np.int64(-1)
        key = (key ^ np.uint64(np.int64(stop.place) << 32 | stop.first)) * np.uint64(0x9E3779B97F4A7C15)
        key = (key ^ (key >> np.uint64(29)) ^ np.uint64(ready + stop.after)) * np.uint64(0xBF58476D1CE4E5B9)
    return key


@inline
def _timed(state: State, index: int) -> Record:
    """What is known of the truck's timetables."""
    key = _key_of(state, index)
    known = state.timed[np.int64(key >> np.uint64(40)) & (len(state.timed) - 1)]
    if known.key != key:
        known.key, known.quick, known.shortest = key, _UNKNOWN, _UNKNOWN
    return known


@routine
def _exact_span(model: Model, state: State, index: int, least: bool) -> float:
    """Of a legal timetable, or of the shortest, for a truck that has been added up. Infinity where there is none."""
    truck, fleet = state.trucks[index], model.fleets[state.trucks[index].fleet]
    _write_sheet(state, index)
    earliest, latest = fleet.available_from, latest_end(model, fleet, state.stops[index, 0].place)
    regulated = fleet.regulated != 0
    verdict, span = time_truck(state.sheet, truck.size, earliest, latest, fleet.max_hours, least, regulated, inf)
    return span if verdict == LEGAL else inf


@routine
def _greedy_span(model: Model, state: State, index: int, doubt: float) -> float:
    """_DOUBTFUL for one that is late by more than `doubt` hours. One that is less late is looked into."""
    truck, fleet, loading = state.trucks[index], model.fleets[state.trucks[index].fleet], state.stops[index, 0]
    _write_sheet(state, index)
    earliest, latest = fleet.available_from, latest_end(model, fleet, loading.place)
    span, lateness = greedy(state.sheet, truck.size, earliest, latest, fleet.regulated != 0, doubt)
    if lateness > doubt:
        return _DOUBTFUL
    if lateness > 0 or span > fleet.max_hours:
        return _exact_span(model, state, index, False)
    for _ in range(model.tuning.later_starts if fleet.cost_per_hour > 0 else 0):
        earliest = next_start(state, loading.first, loading.after, max(earliest, loading.ready)) + _DAY
        later, lateness = greedy(state.sheet, truck.size, earliest, latest, fleet.regulated != 0, 0.0)
        if lateness > 0:
            break
        span = min(span, later)
    return span


@routine
def _quick_span(model: Model, state: State, index: int, doubt: float) -> float:
    """That of a greedy timetable, or for a few stops of the shortest."""
    truck, fleet = state.trucks[index], model.fleets[state.trucks[index].fleet]
    if fleet.regulated and truck.driving > WEEK_DRIVING + SLACK:
        return inf
    known = _timed(state, index)
    if known.quick == _UNKNOWN or (known.quick == _DOUBTFUL and doubt > model.tuning.doubt):
        if truck.size <= model.tuning.timed_exactly:
            known.quick = _exact_span(model, state, index, fleet.cost_per_hour > 0)
        else:
            known.quick = _greedy_span(model, state, index, doubt)
    return inf if known.quick == _DOUBTFUL else float(known.quick)


@routine
def cost_of(model: Model, state: State, index: int, most: float, doubt: float) -> float:
    """What a truck costs with a quick timetable. FORBIDDEN where it breaks a limit, and perhaps above `most`."""
    truck = state.trucks[index]
    if truck.size == 0:
        return 0.0
    if not add_up(model, state, index):
        return FORBIDDEN
    fleet = model.fleets[truck.fleet]
    cost: float = fleet.fixed_cost + fleet.cost_per_km * truck.km
    if cost + fleet.cost_per_hour * truck.driving > most:
        return FORBIDDEN
    if fleet.screened:
        return cost if _set_earliest(model, state, index) else FORBIDDEN
    truck.span = _quick_span(model, state, index, doubt)
    return cost + fleet.cost_per_hour * truck.span if truck.span < inf else FORBIDDEN


@routine
def saving_of(model: Model, state: State, index: int) -> float:
    """What the shortest timetable saves on the quick one, for a truck that has been costed."""
    truck, rate = state.trucks[index], model.fleets[state.trucks[index].fleet].cost_per_hour
    if truck.size <= model.tuning.timed_exactly or rate == 0:
        return 0.0
    known = _timed(state, index)
    if known.shortest == _UNKNOWN:
        known.shortest = _exact_span(model, state, index, True)
    return float(rate * max(0.0, truck.span - known.shortest))


@routine
def _set_earliest(model: Model, state: State, index: int) -> bool:
    """A driver's rests are counted on each leg, and on all since the first and since the last loading."""
    truck, stops = state.trucks[index], state.stops
    fleet = model.fleets[truck.fleet]
    clock = fleet.available_from
    began = loaded = driving = work = trip_driving = trip_work = 0.0
    for position in range(truck.size):
        stop = stops[index, position]
        stop.earliest = next_start(state, stop.first, stop.after, max(clock, stop.ready))
        if stop.load == NONE:
            began = began if position else stop.earliest
            loaded, trip_driving, trip_work = stop.earliest, 0.0, 0.0
        clock = stop.earliest + stop.hours + elapsed(fleet, stop.drive, stop.drive)
        if fleet.regulated:
            driving, work = driving + stop.drive, work + stop.hours + stop.drive
            trip_driving, trip_work = trip_driving + stop.drive, trip_work + stop.hours + stop.drive
            clock = max(clock, began + elapsed(fleet, driving, work), loaded + elapsed(fleet, trip_driving, trip_work))
    return bool(clock < inf and clock <= latest_end(model, fleet, stops[index, 0].place) + SLACK)


@routine
def set_bounds(model: Model, state: State, index: int) -> None:
    """Each stop's earliest and latest start, for a truck that has just been costed."""
    truck, stops = state.trucks[index], state.stops
    fleet = model.fleets[truck.fleet]
    if not fleet.screened:
        _set_earliest(model, state, index)
    ends = due = latest_end(model, fleet, stops[index, 0].place)
    stops[index, truck.size].latest = ends
    driving = work = trip_driving = trip_work = 0.0
    for position in range(truck.size - 1, -1, -1):
        stop = stops[index, position]
        clock = stops[index, position + 1].latest - elapsed(fleet, stop.drive, stop.drive) - stop.hours
        if fleet.regulated:
            driving, work = driving + stop.drive, work + stop.hours + stop.drive
            trip_driving, trip_work = trip_driving + stop.drive, trip_work + stop.hours + stop.drive
            clock = min(clock, ends - elapsed(fleet, driving, work), due - elapsed(fleet, trip_driving, trip_work))
        stop.latest = _last_start(state, stop.first, stop.after, clock)
        if stop.load == NONE:
            due, trip_driving, trip_work = stop.latest, 0.0, 0.0
