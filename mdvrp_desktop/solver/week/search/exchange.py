"""Trading runs of whole trips between two trucks (CROSS-exchange), at about the same time of the week.

Busy trucks have no gap into which a trip could simply move, and trips that are traded keep their depots and stock.
"""

from mdvrp_desktop.solver.compiled import inline, routine
from mdvrp_desktop.solver.search.chance import below, uniform
from mdvrp_desktop.solver.search.layout import FORBIDDEN
from mdvrp_desktop.solver.week.search.changes import touch_truck
from mdvrp_desktop.solver.week.search.layout import Model, State
from mdvrp_desktop.solver.week.search.settling import book_loads
from mdvrp_desktop.solver.week.search.trucks import copy_stops, cost_of

Trips = tuple[int, int, int]
"""A truck, and the range of its stops that they take up."""
_PARTNERS = 30
_TO_THE_END = 0.35
_ONE_MORE = 0.2
_FOR_NOTHING = 0.25


@inline
def _run_from(state: State, truck: int, first: int, to_the_end: bool) -> Trips:
    size, end = state.trucks[truck].size, first
    while end < size and (end == first or to_the_end or uniform(state.totals) < _ONE_MORE):
        end = state.stops[truck, end].end
    return truck, first, end


@inline
def _boundary_near(state: State, truck: int, time: float) -> int:
    """The first loading that can start at this time or later, or else the truck's end."""
    position = 0
    while position < state.trucks[truck].size and state.stops[truck, position].earliest < time:
        position = state.stops[truck, position].end
    return position


@routine
def _write_traded(state: State, row: int, own: Trips, other: Trips) -> bool:
    """Make a trial row the truck with the other's trips for its own. False where it would be empty or too long."""
    truck, first, end = own
    size = state.trucks[truck].size - (end - first) + other[2] - other[1]
    if size == 0 or size + 1 >= state.stops.shape[1]:
        return False
    at = copy_stops(state, other[0], other[1], other[2], row, copy_stops(state, truck, 0, first, row, 0))
    copy_stops(state, truck, end, state.trucks[truck].size, row, at)
    state.trucks[row].size, state.trucks[row].fleet = size, state.trucks[truck].fleet
    return True


@routine
def _cost_of_trade(model: Model, state: State, own: Trips, other: Trips) -> float:
    trial = len(state.trucks) - 1
    if not (_write_traded(state, trial - 1, other, own) and _write_traded(state, trial, own, other)):
        return FORBIDDEN
    cost = cost_of(model, state, trial - 1, FORBIDDEN, model.tuning.doubt)
    if cost < FORBIDDEN:
        cost += cost_of(model, state, trial, FORBIDDEN, model.tuning.doubt)
    return float(cost - state.trucks[own[0]].cost - state.trucks[other[0]].cost)


@routine
def _adopt(model: Model, state: State, row: int, truck: int) -> None:
    touch_truck(state, truck)
    state.trucks[truck].size = copy_stops(state, row, 0, state.trucks[row].size, truck, 0)
    book_loads(model, state, truck)


@routine
def trade_trips(model: Model, state: State, seed: int, index: int, first: int) -> bool:
    """The best of some trades of the trip at `first` that keep every limit. False where there is none."""
    totals, trial, loading = state.totals, len(state.trucks) - 1, state.stops[index, first]
    length = state.stops[index, loading.end - 1].earliest - loading.earliest
    least, nothing = FORBIDDEN / 2, (index, first, first)
    given = taken = nothing
    for _ in range(model.tuning.trades_tried):
        near = model.neighbours[seed, below(totals, min(_PARTNERS, model.neighbours.shape[1]))]
        partner = state.loads[model.jobs[near].first_load].truck
        if partner < 0 or partner == index:
            continue
        start = _boundary_near(state, partner, loading.earliest + length * (1 - 3 * uniform(totals)))
        to_the_end = uniform(totals) < _TO_THE_END
        own, other = _run_from(state, index, first, to_the_end), _run_from(state, partner, start, to_the_end)
        if not to_the_end and uniform(totals) < _FOR_NOTHING:
            other = partner, start, start
        cost = _cost_of_trade(model, state, own, other)
        if cost < least:
            least, given, taken = cost, own, other
    if taken[0] == index:
        return False
    _write_traded(state, trial - 1, taken, given)
    _write_traded(state, trial, given, taken)
    _adopt(model, state, trial - 1, taken[0])
    _adopt(model, state, trial, index)
    return True
