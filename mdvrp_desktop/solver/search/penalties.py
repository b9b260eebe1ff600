"""Penalties rise while their limit is broken and fall while it is kept, so the search stays near the boundary."""

from math import exp

from mdvrp_desktop.solver.compiled import inline, step
from mdvrp_desktop.solver.search.layout import (
    COLLECTED,
    GAPS,
    HOURS,
    KM,
    LATENESS,
    LIMITS,
    SPACE,
    UNSERVED,
    WEIGHT,
    Archive,
    Model,
    State,
)
from mdvrp_desktop.solver.search.pricing import excess, reprice, shortage

_LOWEST, _HIGHEST = 1e-2, 1e7
"""Times the base penalty."""
_URGENCY, _MOST_URGENT = 0.005, 4.0
"""How much faster a penalty rises for each adaptation in a row that has met a broken limit."""
_PATIENCE = 60
"""After this many of those nothing falls, or two limits could be broken in turn for ever."""


@inline
def _broken_limits(model: Model, state: State) -> int:
    """One bit a kind of limit."""
    bits = 0
    for index in range(state.totals.slots):
        route = state.routes[index]
        if route.penalty > 0:
            fleet = model.fleets[route.fleet]
            bits |= int(excess(route.space, fleet.capacity) > 0) << SPACE
            bits |= int(excess(route.kg, fleet.max_kg) > 0) << WEIGHT
            bits |= int(excess(route.km, fleet.max_km) > 0) << KM
            bits |= int(excess(route.hours, fleet.max_hours) > 0) << HOURS
            bits |= int(excess(route.lateness, 0.0) > 0) << LATENESS
            bits |= int(route.gaps > 0) << GAPS
    return bits


@step
def recount(model: Model, state: State) -> None:
    """Add up the totals afresh, after the penalties have changed."""
    totals = state.totals
    while totals.slots and state.routes[totals.slots - 1].size == 0:
        totals.slots -= 1
    totals.cost = 0.0
    totals.broken = totals.unserved = 0
    for index in range(totals.slots):
        state.routes[index].cost = state.routes[index].penalty = 0.0
        reprice(model, state, state.routes[index])
    for job in range(model.traits.jobs):
        visit = state.visits[job]
        if visit.route == COLLECTED:
            totals.cost += model.collect_cost[job, visit.depot]
        totals.unserved += visit.route == UNSERVED
    totals.cost += totals.unserved * model.traits.unserved_cost
    for depot in range(state.stock.shape[0]):
        for product in range(state.stock.shape[1]):
            stock = state.stock[depot, product]
            totals.cost += shortage(stock, 0.0)
            totals.broken += excess(0.0, stock.left) > 0


@inline
def _adapt_routes(model: Model, state: State, archive: Archive, urgency: float, relief: float) -> None:
    tuning, bits = model.tuning, _broken_limits(model, state)
    rise = exp(urgency * tuning.route_step * (1 - tuning.broken_share))
    fall = exp(-relief * tuning.route_step * tuning.broken_share)
    for limit in range(LIMITS):
        penalty, base = state.penalties[limit] * (rise if bits >> limit & 1 else fall), archive.base_penalties[limit]
        state.penalties[limit] = min(max(penalty, base * _LOWEST), base * _HIGHEST)


@inline
def _adapt_stock(model: Model, state: State, archive: Archive, urgency: float) -> None:
    """A shortage that persists gets dearer until it moves to another stock; the floor makes it vanish at times."""
    tuning, totals, any_short = model.tuning, state.totals, False
    rise, fall = exp(tuning.stock_rise), exp(-tuning.stock_fall)
    for depot in range(state.stock.shape[0]):
        for product in range(state.stock.shape[1]):
            stock, base = state.stock[depot, product], archive.base_penalties[LIMITS + product]
            short = excess(0.0, stock.left) > 0
            any_short |= short
            stock.penalty = min(
                max(stock.penalty * (rise if short else fall), base * totals.stock_floor), base * _HIGHEST
            )
    floor = totals.stock_floor * exp(urgency * tuning.floor_step * (any_short - tuning.short_share))
    totals.stock_floor = min(max(floor, _LOWEST), _HIGHEST)


@step
def adapt_penalties(model: Model, state: State, archive: Archive) -> None:
    totals = state.totals
    totals.broken_for = totals.broken_for + 1 if totals.broken else 0
    urgency = min(_MOST_URGENT, 1 + _URGENCY * totals.broken_for)
    _adapt_routes(model, state, archive, urgency, 1.0 if totals.broken_for < _PATIENCE else 0.0)
    _adapt_stock(model, state, archive, urgency)
    recount(model, state)
