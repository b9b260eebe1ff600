"""The arrays that the search changes, and rosters written into them and read from them."""

from collections import defaultdict

import numpy as np

from mdvrp_desktop.domain.entities import Window
from mdvrp_desktop.solver.allotment import stock_prices
from mdvrp_desktop.solver.search.layout import record, records
from mdvrp_desktop.solver.week.instance import Drop, Duty, Fetch, Roster, Run, Units, Week
from mdvrp_desktop.solver.week.search import layout
from mdvrp_desktop.solver.week.search.layout import FETCHED, NONE, Best, Model, State
from mdvrp_desktop.solver.week.search.model import demand, rough_costs
from mdvrp_desktop.solver.week.timing import new_sheet

_TIMETABLES_KEPT = 1 << 18
_MOST_STOPS_IN_ALL = 1_500_000
_TRIALS = 2


def blank_state(week: Week, model: Model, windows: list[Window], seed: int) -> State:
    jobs = model.jobs
    owners = np.repeat(np.arange(week.jobs), jobs["end_load"] - jobs["first_load"])
    widths = (jobs["end_line"] - jobs["first_line"])[owners]
    loads = records(layout.LOAD, job=owners, first_unit=widths.cumsum() - widths)
    slots = min(sum(kind.count for kind in week.fleets), len(loads))
    shape = slots + _TRIALS, min(_most_stops(week, model), max(200, _MOST_STOPS_IN_ALL // (slots + 1))) + 3
    totals = record(layout.TOTALS)
    totals["random"] = np.random.SeedSequence(seed).generate_state(1, np.uint64)[0] | np.uint64(1)
    state = State(
        totals=totals,
        trucks=np.zeros(shape[0], layout.TRUCK),
        stops=np.zeros(shape, layout.STOP),
        loads=loads,
        units=np.zeros(widths.sum()),
        standings=records(layout.STANDING, weight=2 * jobs["alone"]),
        spare=np.zeros(len(week.fleets), np.int64),
        stock=np.zeros(week.stock.shape, layout.STOCK),
        queue=np.zeros(week.jobs, np.int64),
        sort_keys=np.zeros(week.jobs),
        nominees=np.zeros(shape[0], np.int64),
        wanted=np.zeros(widths.max()),
        taken=np.zeros(widths.max()),
        depot_costs=np.zeros(week.depots),
        candidates=np.zeros(model.tuning.shortlist + 3, layout.CANDIDATE),
        ways=np.zeros((shape[1], max(1, (jobs["end_option"] - jobs["first_option"]).max())), layout.WAY),
        sheet=new_sheet(windows, shape[1]),
        timed=np.zeros(_TIMETABLES_KEPT, layout.TIMED),
        touched_trucks=np.zeros(shape[0], np.int64),
        touched_jobs=np.zeros(week.jobs, np.int64),
        old_trucks=np.zeros(shape[0], layout.TRUCK),
        old_stops=np.zeros(shape, layout.STOP),
        old_loads=loads.copy(),
        old_units=np.zeros(widths.sum()),
        old_standings=np.zeros(week.jobs, layout.STANDING),
    )
    if model.traits["scarce"]:
        state.stock["price"] = stock_prices(demand(week), week.stock, rough_costs(week))
    return state


def blank_best(state: State) -> Best:
    return Best(state.trucks.copy(), np.zeros(state.stops.shape, np.int32), state.loads.copy(), state.units.copy())


def write_roster(week: Week, model: Model, state: State, roster: Roster) -> None:
    """As far as it has room. The kernel then takes out what breaks a limit, and inserts what is left."""
    state.trucks[:], state.loads["truck"], state.loads["depot"] = 0, NONE, NONE
    state.spare[:], state.stock["left"] = [kind.count for kind in week.fleets], week.stock
    free: dict[int, list[tuple[int, Units | None]]] = defaultdict(list)
    for job, facts in enumerate(week.job_list):
        for number, load in enumerate(range(model.jobs["first_load"][job], model.jobs["end_load"][job])):
            free[job].append((load, None if facts.divisible else facts.pieces[number]))
            if not facts.divisible:
                _fill(week, state, load, job, facts.pieces[number])
    ways: dict[int, int] = {}

    def claim(job: int, option: int, units: Units, truck: int) -> int | None:
        slot = next((slot for slot in free[job] if slot[1] in (None, units)), None)
        if slot is None or ways.setdefault(job, option) != option:
            return None
        free[job].remove(slot)
        _fill(week, state, slot[0], job, units)
        state.loads["truck"][slot[0]] = truck
        state.loads["option"][slot[0]] = model.jobs["first_option"][job] + option
        return slot[0]

    slots = 0
    for fleet, trips in roster.duties:
        if not state.spare[fleet] or slots == len(state.trucks) - _TRIALS:
            continue
        row: list[tuple[int, int]] = []
        for depot, drops in trips:
            if len(row) + len(drops) + 3 < state.stops.shape[1]:
                claimed = (claim(*drop, slots) for drop in drops)
                row += [(NONE, depot), *((load, 0) for load in claimed if load is not None)]
        if row:
            state.stops["load"][slots, : len(row)], state.stops["place"][slots, : len(row)] = zip(*row, strict=True)
            state.trucks["fleet"][slots], state.trucks["size"][slots] = fleet, len(row)
            state.spare[fleet] -= 1
            slots += 1
    for job, depot, units in roster.fetches:
        products = list(week.job_list[job].products)
        allowed = week.job_list[job].pickup_cost < np.inf and week.job_depots[job, depot]
        in_stock = (state.stock["left"][depot, products] >= units).all()
        if allowed and in_stock and (slot := claim(job, NONE, units, FETCHED)) is not None:
            state.loads["depot"][slot] = depot
            if model.traits["scarce"]:  # no account is kept otherwise
                state.stock["left"][depot, products] -= units
    totals = state.totals
    totals["slots"], totals["blank"], totals["best_cost"], totals["best_missing"] = slots, True, np.inf, np.inf


def read_roster(model: Model, best: Best) -> Roster:
    jobs, units = model.jobs, best.units.tolist()
    widths, first_options = (jobs["end_line"] - jobs["first_line"]).tolist(), jobs["first_option"].tolist()
    loads = best.loads[["job", "truck", "depot", "option", "first_unit"]].tolist()

    def drop(load: int) -> Drop:
        job, _, _, option, first = loads[load]
        return Drop(job, option - first_options[job], tuple(units[first : first + widths[job]]))

    duties = []
    for truck in np.flatnonzero(best.trucks["size"]).tolist():
        trips: list[tuple[int, list[Drop]]] = []
        for stop in best.stops[truck, : best.trucks["size"][truck]].tolist():
            if stop < 0:
                trips.append((~stop, []))
            else:
                trips[-1][1].append(drop(stop))
        duties.append(Duty(int(best.trucks["fleet"][truck]), tuple(Run(at, tuple(drops)) for at, drops in trips)))
    fetched = (load for load, facts in enumerate(loads) if facts[1] == FETCHED)
    return Roster(tuple(duties), tuple(Fetch(loads[load][0], loads[load][2], drop(load).units) for load in fetched))


def _fill(week: Week, state: State, load: int, job: int, units: Units) -> None:
    first = state.loads["first_unit"][load]
    state.units[first : first + len(units)] = units
    state.loads["space"][load], state.loads["kg"][load] = week.size(job, units)


def _most_stops(week: Week, model: Model) -> int:
    """That one truck can make, by how many of the smallest loads it holds."""
    loads, most = int(model.jobs["end_load"][-1]), 2
    cut = model.jobs["end_load"] - model.jobs["first_load"] > 1
    smallest_first = np.sort(np.where(cut, 0.0, model.jobs["space"])).cumsum()
    extra = loads - week.jobs
    for kind in week.fleets:
        trips = min(kind.max_trips, loads)
        held = int(np.searchsorted(smallest_first, kind.capacity * trips + 1e-3, side="right")) + extra
        most = max(most, min(held, loads) + trips)
    return most
