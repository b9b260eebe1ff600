"""Proximal steps and pricing in turn, until the bound has caught up with the duals' value."""

from math import inf

from mdvrp_desktop.solver.exact.ascent.pricing import BucketPricing
from mdvrp_desktop.solver.exact.ascent.proximal import ProximalMaster
from mdvrp_desktop.solver.exact.branch.standing import Standing
from mdvrp_desktop.solver.exact.model.columns import from_tours
from mdvrp_desktop.solver.exact.model.rows import limit_rows
from mdvrp_desktop.solver.instance import Floats

_FIRST_REACH, _LAST_REACH, _NARROWING = 0.2, 0.02, 0.9
"""As shares of a job's average cost."""
_NEAR, _NEAR_ENOUGH = 0.01, 0.002
_QUICK_A_THOROUGH = 8
"""About how many quick rounds take as long as a thorough one."""
_MAX_ROUNDS, _THOROUGH_EVERY = 200, 25


def climb(standing: Standing, charges: Floats) -> Floats:
    """Report ever better bounds, and return the jobs' duals. `charges` are a first guess at them.

    Only a whole thorough round proves anything, so one that has begun is finished even if that takes a little longer.
    """
    instance, seconds_left = standing.instance, standing.channel.seconds_left
    pricing = BucketPricing(instance)
    master = ProximalMaster(instance, limit_rows(instance), charges)
    heard, thorough, lag, value, thorough_seconds = None, False, _NEAR, -inf, 0.0
    for step in range(_MAX_ROUNDS):
        reach = max(_LAST_REACH, _FIRST_REACH * _NARROWING**step)
        standing.listen()
        if standing.best is not None and standing.best is not heard:
            heard = standing.best
            master.add_columns(from_tours(instance, heard.tours))
        before, prices = seconds_left(), master.step(reach * max(value, charges.sum(), 1e-3) / instance.jobs)
        priced = pricing.price(prices, thorough)
        master.add_columns(priced.columns)
        standing.report(priced.bound)
        rise, value, took = prices.value - value, prices.value, before - seconds_left()
        behind = max(value - priced.estimate, 4 * rise) / max(value, 1e-3)
        if standing.closes(priced.bound) or (thorough and (behind < _NEAR_ENOUGH or seconds_left() <= took)):
            break
        thorough_seconds = took if thorough else thorough_seconds
        lag = min(lag, behind / 2) if thorough else lag
        last_chance = seconds_left() < 1.3 * (thorough_seconds or _QUICK_A_THOROUGH * took) + took
        thorough = behind < max(lag, _NEAR_ENOUGH / 2) or last_chance or (step + 1) % _THOROUGH_EVERY == 0
    return master.duals[: instance.jobs]
