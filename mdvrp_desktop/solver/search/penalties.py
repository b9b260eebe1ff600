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
_URGENCY = 0.01
"""How much faster a penalty rises for each adaptation in a row that has seen no valid solution."""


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


@step
def adapt_penalties(model: Model, state: State, archive: Archive) -> None:
    tuning, bits, totals = model.tuning, _broken_limits(model, state), state.totals
    totals.broken_for = totals.broken_for + 1 if totals.broken else 0
    urgency = min(4.0, 1 + tuning.urgency * totals.broken_for)
    relief = 1.0 if totals.broken_for < tuning.patience else 0.0  # or two limits could be broken in turn for ever
    rise = exp(urgency * tuning.penalty_step * (1 - tuning.broken_share))
    fall = exp(-relief * tuning.penalty_step * tuning.broken_share)
    for limit in range(LIMITS):
        penalty, base = state.penalties[limit] * (rise if bits >> limit & 1 else fall), archive.base_penalties[limit]
        state.penalties[limit] = min(max(penalty, base * _LOWEST), base * _HIGHEST)
    rise, fall = (
        exp(urgency * tuning.stock_step * (1 - tuning.short_share)),
        exp(-relief * tuning.stock_step * tuning.short_share),
    )
    for depot in range(state.stock.shape[0]):
        for product in range(state.stock.shape[1]):
            stock, base = state.stock[depot, product], archive.base_penalties[LIMITS + product]
            penalty = stock.penalty * (rise if excess(0.0, stock.left) > 0 else fall)
            stock.penalty = min(max(penalty, base * _LOWEST), base * _HIGHEST)
    recount(model, state)
