"""A bound for any size: each job is charged its share of a full truck that drives there and back.

A tour is no shorter than the round trip to its farthest job, nor than the shortest legs into its jobs, and so no
shorter than any blend of the two. Stock and fleet sizes are priced in by subgradient steps.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from mdvrp_desktop.solver.channel import Channel
from mdvrp_desktop.solver.exact.tours.levels import least_into
from mdvrp_desktop.solver.exact.tours.network import shortest_from
from mdvrp_desktop.solver.instance import SLACK, Floats, Instance

_STEPS = 150
_MAX_CHOICES = 5_000_000  # of a job, a fleet and a depot
_MAX_CELLS = 30_000_000  # of job, fleet and depot, over all steps


class Charges(NamedTuple):
    bound: float
    by_job: Floats


def report_simple_bound(instance: Instance, channel: Channel) -> Charges | None:
    """None for an instance that is empty, or too large even for this."""
    charges = None
    if 0 < instance.jobs * instance.fleets * instance.depots <= _MAX_CHOICES:
        for charges in rising_bounds(instance):
            channel.report_bound(charges.bound)
    return charges


def rising_bounds(instance: Instance) -> Iterator[Charges]:
    """Ever better bounds; an infinite one where some job cannot be served at all."""
    shares = _shares(instance)
    costs = max(_costs(instance, shares), key=lambda costs: costs.min(axis=(1, 2)).sum())
    jobs, limited = np.arange(instance.jobs), np.isfinite(instance.stock)
    stock, scale = np.where(limited, instance.stock + SLACK, 0.0), instance.demand.mean(axis=0) + SLACK
    stock_prices, truck_prices = np.zeros(stock.shape), np.zeros(instance.fleets + 1)
    trucks, best, boldness = np.append(instance.count, 0), -np.inf, 0.03
    for _ in range(min(_STEPS, 1 + _MAX_CELLS // costs.size)):
        priced = costs + (shares * truck_prices)[:, :, None] + (instance.demand @ stock_prices.T)[:, None, :]
        fleets, depots = np.divmod(priced.reshape(instance.jobs, -1).argmin(axis=1), instance.depots)
        by_job = priced[jobs, fleets, depots]
        bound = float(by_job.sum() - (stock * stock_prices).sum() - trucks @ truck_prices)
        if bound > best:
            best = bound
            yield Charges(bound, by_job)
        else:
            boldness *= 0.9
        drawn = np.zeros(stock.shape)
        np.add.at(drawn, depots, instance.demand)
        stock_slope = _slope((drawn - stock) / scale * limited, stock_prices)
        truck_slope = _slope(np.bincount(fleets, shares[jobs, fleets], len(trucks)) - trucks, truck_prices)
        steepness = (stock_slope**2).sum() + (truck_slope**2).sum()
        if steepness < 1e-9 or best == np.inf:
            return
        step = boldness * best / steepness
        stock_prices = np.maximum(0.0, stock_prices + step * stock_slope / scale)
        truck_prices = np.maximum(0.0, truck_prices + step * truck_slope)


def _slope(excess: Floats, prices: Floats) -> Floats:
    return np.where(prices > 0, excess, np.maximum(excess, 0.0))


def _shares(instance: Instance) -> Floats:
    """[job, fleet or collection]: a tour's add up to at most 1."""
    space, kg = (
        sizes[:, None] / (np.minimum(rooms, sizes.sum()) + SLACK)
        for sizes, rooms in ((instance.space, instance.capacity), (instance.kg, instance.max_kg))
    )
    return np.column_stack([np.where(space.sum(axis=0) > kg.sum(axis=0), space, kg), np.zeros(instance.jobs)])


def _costs(instance: Instance, shares: Floats) -> Iterator[Floats]:
    """[job, fleet or collection, depot], for each blend."""
    jobs = instance.jobs
    trips = np.array([_round_trips(instance, depot) for depot in range(instance.depots)]).T[:, None, :]
    possible = instance.fleet_allowed[:, :, None] & instance.fleet_depots & np.isfinite(trips)
    share, legs = shares[:, :-1, None], least_into(instance.km, jobs)[:, None, None]
    for blend in (1.0, 0.5, 0.0):
        km = blend * share * np.nan_to_num(trips, posinf=0.0) + (1 - blend) * legs
        cost = share * instance.fixed_cost[:, None] + km * instance.cost_per_km[:, None]
        delivered = np.where(possible, cost + instance.deliver_cost[:, None, :], np.inf)
        yield np.concatenate([delivered, instance.collect_cost[:, None, :]], axis=1)


def _round_trips(instance: Instance, depot: int) -> Floats:
    """[job]: the shortest way there and back, which may lead through other places since km need not be metric."""
    home = instance.jobs + depot
    return (shortest_from(instance.km, home) + shortest_from(instance.km.T, home))[: instance.jobs]
