"""A bound for a week of any size: each lot is charged its share of a full trip that goes there and on to a depot.

Stock and each fleet's trips and driving are priced in by subgradient steps.
"""

from collections.abc import Iterator

import numpy as np

from mdvrp_desktop.domain.timetable.records import WEEK_DRIVING
from mdvrp_desktop.solver.exact.shares import Charges
from mdvrp_desktop.solver.exact.tours.network import shortest_from
from mdvrp_desktop.solver.instance import SLACK, Floats
from mdvrp_desktop.solver.week.instance import Week
from mdvrp_desktop.solver.week_proofs.bounds.lots import Lots
from mdvrp_desktop.solver.week_proofs.hours import with_pauses

_STEPS = 150
_MAX_CHOICES = 5_000_000  # of a lot, an option, a fleet and a depot
_MAX_CELLS = 30_000_000  # the same, over all steps


def rising_charges(week: Week, lots: Lots) -> Iterator[Charges]:
    """Ever better bounds, with what each lot is charged. Infinite where one cannot be served at all."""
    options = max(1, *(len(job.options) for job in week.job_list))
    if not 0 < len(lots) * options * (len(week.fleets) + 1) * week.depots <= _MAX_CHOICES:
        return
    costs, used = _choices(week, lots, options)
    limits = np.array([[*(kind.count * kind.max_trips for kind in week.fleets), np.inf], _driving_limits(week)])
    stock, scale = week.stock + SLACK, lots.goods.mean(axis=0) + SLACK
    fleet_scale = np.array([[1.0], [WEEK_DRIVING / 4]])
    stock_prices, fleet_prices = np.zeros(stock.shape), np.zeros(limits.shape)
    every, best, boldness = np.arange(len(lots)), -np.inf, 0.03
    for _ in range(min(_STEPS, 1 + _MAX_CELLS // costs.size)):
        priced = costs + np.einsum("mlofd,mf->lofd", used, fleet_prices) + (lots.goods @ stock_prices.T)[:, None, None]
        chosen = (every, *np.unravel_index(priced.reshape(len(lots), -1).argmin(axis=1), priced.shape[1:]))
        bound = float(priced[chosen].sum() - _worth(stock, stock_prices) - _worth(limits, fleet_prices))
        if bound > best:
            best = bound
            yield Charges(bound, priced[chosen])
        else:
            boldness *= 0.9
        drawn = np.zeros(stock.shape)
        np.add.at(drawn, chosen[3], lots.goods)
        taken = np.array([np.bincount(chosen[2], each[chosen], limits.shape[1]) for each in used])
        stock_slope = _slope((drawn - stock) / scale, stock_prices)
        fleet_slope = _slope((taken - limits) / fleet_scale, fleet_prices)
        steepness = (stock_slope**2).sum() + (fleet_slope**2).sum()
        if steepness < 1e-9 or best == np.inf:
            return
        step = boldness * best / steepness
        stock_prices = np.maximum(0.0, stock_prices + step * stock_slope / scale)
        fleet_prices = np.maximum(0.0, fleet_prices + step * fleet_slope / fleet_scale)


def _worth(limits: Floats, prices: Floats) -> float:
    return float((np.where(prices > 0, limits, 0.0) * prices).sum())


def _slope(excess: Floats, prices: Floats) -> Floats:
    return np.where(prices > 0, excess, np.maximum(excess, 0.0))


def _driving_limits(week: Week) -> list[float]:
    limits = []
    for kind in week.fleets:
        hours = min(kind.max_hours, kind.available_until - max(0.0, kind.available_from))
        limits.append(kind.count * (max(0.0, min(hours, WEEK_DRIVING if kind.regulated else np.inf)) + 2 * SLACK))
    return [*limits, np.inf]


def _choices(week: Week, lots: Lots, options: int) -> tuple[Floats, Floats]:
    """[lot, option, fleet or pickup, depot]: the costs, and the trips and the hours of driving that are taken."""
    places, prices = np.zeros((week.jobs, options), np.int64), np.full((week.jobs, options), np.inf)
    for job, facts in enumerate(week.job_list):
        for at, option in enumerate(facts.options):
            places[job, at], prices[job, at] = option.place, option.cost
    places, prices = places[lots.jobs], prices[lots.jobs] * lots.share[:, None]
    costs = np.full((len(lots), options, len(week.fleets) + 1, week.depots), np.inf)
    costs[:, 0, -1], used = lots.fetching, np.zeros((2, *costs.shape))
    km, hours = _Ways(week, week.km), _Ways(week, week.hours)
    for fleet, kind in enumerate(week.fleets):
        by_size = [
            sizes / (min(room, sizes.sum()) + SLACK)
            for sizes, room in ((lots.space, kind.capacity), (lots.kg, kind.max_kg))
        ]
        share = max(by_size, key=np.sum)[:, None, None]
        length, driving = km.trips(fleet)[places], hours.trips(fleet)[places]
        loadable = week.admits[: week.depots, fleet] if kind.max_trips > 1 else week.homes[fleet]
        allowed = (lots.fleets[:, fleet, None] & week.admits[places, fleet])[:, :, None] & loadable
        allowed &= np.isfinite(length + driving)
        length, driving = np.where(allowed, length, 0.0), np.where(allowed, driving, 0.0)
        paid = (
            (with_pauses(driving) if kind.regulated else driving) + week.work[: week.depots] + week.work[places, None]
        )
        trip = kind.fixed_cost / kind.max_trips + length * kind.cost_per_km + paid * kind.cost_per_hour
        costs[:, :, fleet] = np.where(allowed, share * trip + prices[:, :, None] + lots.holding[:, None], np.inf)
        used[0, :, :, fleet], used[1, :, :, fleet] = share, share * driving
    return costs, used


class _Ways:
    """Shortest paths, since km and hours need not be metric."""

    def __init__(self, week: Week, lengths: Floats) -> None:
        self._week = week
        self._out, self._back = (
            np.array([shortest_from(table, depot) for depot in range(week.depots)]).T for table in (lengths, lengths.T)
        )

    def trips(self, fleet: int) -> Floats:
        """[place, depot]: the shortest trip that is loaded at the depot and calls at the place."""
        kind = self._week.fleets[fleet]
        if not kind.returns:
            return self._out
        return np.asarray(self._out + (self._back.min(axis=1, keepdims=True) if kind.max_trips > 1 else self._back))
