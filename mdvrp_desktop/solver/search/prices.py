"""What a unit of each depot's stock is worth: the duals of a rough assignment of jobs to depots."""

import numpy as np

from mdvrp_desktop.solver.instance import Floats, Instance

_STEPS = 400


def stock_prices(instance: Instance, km: Floats) -> Floats:
    """[depot, product], by subgradient steps. A job's rough cost is its share of a full truck's round trip."""
    prices = np.zeros_like(instance.stock)
    if not (instance.fleets and prices.size):
        return prices
    jobs = instance.jobs
    rate = (instance.cost_per_km / np.maximum(instance.capacity, 1e-9)).min()
    costs = instance.deliver_cost + rate * instance.space[:, None] * (km[:jobs, jobs:] + km[jobs:, :jobs].T)
    costs = np.minimum(costs, instance.collect_cost)
    possible = np.isfinite(costs).any(axis=1)
    costs, demand = costs[possible], instance.demand[possible]
    if not demand.any():
        return prices
    unit_cost = costs.mean(where=np.isfinite(costs)) * len(costs) / demand.sum()
    wanted = np.maximum(demand.sum(axis=0), 1e-9)
    for step in np.geomspace(0.3, 0.003, _STEPS) * unit_cost:
        drawn = np.eye(instance.depots)[(costs + demand @ prices.T).argmin(axis=1)].T @ demand
        prices = np.maximum(0.0, prices + step * np.clip((drawn - instance.stock) / wanted * instance.depots, -1, 1))
    return prices
