"""How much of what a job still wants one trip can take, and what those goods cost at a depot."""

from math import floor, inf

from mdvrp_desktop.solver.compiled import inline, routine
from mdvrp_desktop.solver.instance import SLACK
from mdvrp_desktop.solver.search.layout import FORBIDDEN
from mdvrp_desktop.solver.week.search.layout import Model, State

_ROOM = SLACK / 4


@inline
def unit_cost(model: Model, state: State, depot: int, product: int) -> float:
    """With what the unit is worth to the other jobs."""
    return float(model.holding[depot, product] + state.totals.price_weight * state.stock[depot, product].price)


@routine
def price_depots(model: Model, state: State, job: int) -> tuple[float, float]:
    """Cost all that is wanted at each depot, and return its space and kg."""
    facts, space, kg = model.jobs[job], 0.0, 0.0
    for depot in range(model.traits.depots):
        state.depot_costs[depot] = 0.0 if model.job_depots[job, depot] else FORBIDDEN
    for index in range(facts.end_line - facts.first_line):
        line, units = model.lines[facts.first_line + index], state.wanted[index]
        space, kg = space + units * line.space, kg + units * line.kg
        for depot in range(model.traits.depots if units > 0 else 0):
            short = units > state.stock[depot, line.product].left + _ROOM
            state.depot_costs[depot] += FORBIDDEN if short else units * unit_cost(model, state, depot, line.product)
    return space, kg


@routine
def take_portion(
    model: Model, state: State, job: int, depot: int, space: float, kg: float, lines: int
) -> tuple[float, float]:
    """Fill `taken` with what the room and the stock allow, from at most so many lines. Its share and its cost.

    Lines are taken in turn from one that is drawn for the job, so that other iterations cut it otherwise.
    """
    facts = model.jobs[job]
    width = facts.end_line - facts.first_line
    cost = taken = wanted = 0.0
    for turn in range(width):
        index = (state.totals.first_line + turn) % width
        line = model.lines[facts.first_line + index]
        fits = min(
            (space + _ROOM) / line.space if line.space > 0 else inf,
            (kg + _ROOM) / line.kg if line.kg > 0 else inf,
            state.stock[depot, line.product].left + _ROOM,
        )
        units = state.wanted[index]
        if lines <= 0 or not model.job_depots[job, depot]:
            units = 0.0
        elif fits < units:
            # Parts of a unit are cut to a few decimals, as a person would write them.
            units = max(0.0, float(floor(fits)) if facts.whole else floor(fits * 1e3) / 1e3)
        state.taken[index] = units
        lines -= units > 0
        space, kg = space - units * line.space, kg - units * line.kg
        cost += units * unit_cost(model, state, depot, line.product)
        taken, wanted = taken + units * line.worth, wanted + state.wanted[index] * line.worth
    return taken / wanted, cost
