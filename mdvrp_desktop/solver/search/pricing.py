"""What routes and stock cost, with the penalties for broken limits."""

from mdvrp_desktop.solver.compiled import inline
from mdvrp_desktop.solver.instance import Floats
from mdvrp_desktop.solver.search.layout import (
    GAPS,
    HOURS,
    KM,
    LATENESS,
    MARGIN,
    NONE,
    SPACE,
    WEIGHT,
    Model,
    Record,
    State,
)


@inline
def excess(used: float, limit: float) -> float:
    return used - limit if used - limit > MARGIN else 0.0


@inline
def _charged(used: float, limit: float, entry: float) -> float:
    return used - limit + entry if used - limit > MARGIN else 0.0


@inline
def shortage(stock: Record, drawn: float) -> float:
    """The penalty of a stock once more is drawn from it."""
    return float(stock.penalty * _charged(drawn, stock.left, stock.entry))


@inline
def load_penalty(penalties: Floats, fleet: Record, space: float, kg: float) -> float:
    return float(
        penalties[SPACE] * _charged(space, fleet.capacity, fleet.entry) + penalties[WEIGHT] * excess(kg, fleet.max_kg)
    )


@inline
def trip_penalty(penalties: Floats, fleet: Record, km: float, hours: float, lateness: float, gaps: int) -> float:
    return float(
        penalties[KM] * excess(km, fleet.max_km)
        + penalties[HOURS] * excess(hours, fleet.max_hours)
        + penalties[LATENESS] * excess(lateness, 0.0)
        + penalties[GAPS] * gaps
    )


@inline
def route_penalty(penalties: Floats, fleet: Record, route: Record) -> float:
    trip = trip_penalty(penalties, fleet, route.km, route.hours, route.lateness, route.gaps)
    return trip + load_penalty(penalties, fleet, route.space, route.kg)


@inline
def cost_with_truck(penalties: Floats, fleet: Record, route: Record) -> float:
    plain: float = fleet.fixed_cost + fleet.cost_per_km * route.km + route.handling
    return plain + route_penalty(penalties, fleet, route)


@inline
def reprice(model: Model, state: State, route: Record) -> None:
    """Bring the route's cost, and the totals, in line with its sums."""
    cost = penalty = 0.0
    if route.size:
        fleet = model.fleets[route.fleet]
        penalty = route_penalty(state.penalties, fleet, route)
        cost = fleet.fixed_cost + fleet.cost_per_km * route.km + route.handling + penalty
    state.totals.cost += cost - route.cost
    state.totals.broken += int(penalty > 0) - int(route.penalty > 0)
    route.cost, route.penalty = cost, penalty


@inline
def shortage_cost(model: Model, state: State, job: int, depot: int) -> float:
    """The penalty that drawing the job from the depot would add."""
    cost = 0.0
    for index in range(model.jobs[job].first_line, model.jobs[job].end_line):
        line = model.lines[index]
        stock = state.stock[depot, line.product]
        cost += (
            shortage(stock, line.units) - shortage(stock, 0.0) + state.totals.price_weight * stock.price * line.units
        )
    return cost


@inline
def _draw(model: Model, state: State, job: int, depot: int, sign: float) -> None:
    for index in range(model.jobs[job].first_line, model.jobs[job].end_line):
        line = model.lines[index]
        stock = state.stock[depot, line.product]
        before = shortage(stock, 0.0)
        stock.left -= sign * line.units
        after = shortage(stock, 0.0)
        state.totals.cost += after - before
        state.totals.drawn_worth += sign * line.units * stock.price
        state.totals.broken += int(after > 0) - int(before > 0)


@inline
def draw_from(model: Model, state: State, job: int, depot: int) -> None:
    """Move the job's goods to the depot's account, or to none."""
    visit = state.visits[job]
    if model.traits.scarce and visit.depot != depot:
        if visit.depot != NONE:
            _draw(model, state, job, visit.depot, -1.0)
        if depot != NONE:
            _draw(model, state, job, depot, 1.0)
    visit.depot = depot
