"""Sharing out scarce stock: a price for each depot's product, and a depot for each job, before any routing."""

import numpy as np

from mdvrp_desktop.solver.instance import SLACK, Floats, Instance, Ints

_PRICE_STEPS = 300
_MOST_MOVES = 3000
_TABU_MOVES = 7
_COST_WEIGHT = 0.1


def rough_costs(instance: Instance) -> Floats:
    """[job, depot]: handling, and the job's share of a full truck's round trip. 0 throughout for a hopeless job."""
    jobs = instance.jobs
    round_trip = instance.km[:jobs, jobs:] + instance.km[jobs:, :jobs].T
    round_trip = np.minimum(round_trip, round_trip.max(where=np.isfinite(round_trip), initial=0.0))
    rate = (instance.cost_per_km / np.maximum(instance.capacity, 1e-9)).min() if instance.fleets else 0.0
    costs = instance.deliver_cost + rate * instance.space[:, None] * round_trip
    costs[~(instance.fleet_allowed @ instance.fleet_depots)] = np.inf
    costs = np.minimum(costs, instance.collect_cost)
    return np.where(np.isfinite(costs).any(axis=1, keepdims=True), costs, 0.0)


def stock_prices(demand: Floats, stock: Floats, costs: Floats) -> Floats:
    """[depot, product]: what a unit is worth. These are the duals of the assignment, by subgradient steps."""
    prices = np.zeros_like(stock)
    if demand.any():
        fair_share = np.maximum(demand.sum(axis=0), 1e-9) / len(stock)
        for step in np.geomspace(0.3, 0.003, _PRICE_STEPS) * _typical_cost(costs) * len(costs) / demand.sum():
            over = _drawn(demand, len(stock), (costs + demand @ prices.T).argmin(axis=1)) - stock
            prices = np.maximum(0.0, prices + step * np.clip(over / fair_share, -1, 1))
    return prices


def allot_depots(instance: Instance) -> Ints:
    """[job]: a cheap depot, within the stock if that is found soon.

    Jobs leave an overdrawn depot one at a time. A shortage that stays gains weight, until a move that mends it pays.
    """
    costs, demand = rough_costs(instance), instance.demand
    costs = costs + demand @ stock_prices(demand, instance.stock, costs).T
    depots: Ints = costs.argmin(axis=1)
    over = _drawn(demand, instance.depots, depots) - instance.stock
    unit = 1 / np.maximum(demand.sum(axis=0) / np.maximum((demand > 0).sum(axis=0), 1), 1e-9)
    weights, costs = np.ones_like(over) * unit, costs * _COST_WEIGHT / _typical_cost(costs)
    free_from, rng = np.zeros(instance.jobs, np.int64), np.random.default_rng(0)
    hopeless = (demand.sum(axis=0) > instance.stock.sum(axis=0) + SLACK).any()
    for move in range(0 if hopeless else _MOST_MOVES):
        if not len(short := np.argwhere(over > SLACK)):
            break
        depot, product = short[rng.integers(len(short))]
        jobs = np.flatnonzero((depots == depot) & (demand[:, product] > 0) & (free_from <= move))
        if not len(jobs):
            continue
        relief = np.minimum(demand[jobs], np.maximum(over[depot], 0)) @ weights[depot]
        burden = (np.clip(over + demand[jobs, None], 0, demand[jobs, None]) * weights).sum(axis=2)
        changes = burden - relief[:, None] + costs[jobs] - costs[jobs, depot, None]
        changes[:, depot] = np.inf
        row, target = np.unravel_index(changes.argmin(), changes.shape)
        if changes[row, target] < 0:
            depots[jobs[row]], free_from[jobs[row]] = target, move + _TABU_MOVES
            over[depot] -= demand[jobs[row]]
            over[target] += demand[jobs[row]]
        else:
            weights[depot, product] += max(unit[product], 0.01 * weights[depot, product])
    return depots


def _drawn(demand: Floats, count: int, depots: Ints) -> Floats:
    return np.asarray(np.eye(count)[depots].T @ demand)


def _typical_cost(costs: Floats) -> float:
    return float(costs.mean(where=np.isfinite(costs))) or 1.0
