"""The bound by column generation over single trips, which together keep each fleet's totals."""

from collections.abc import Callable
from contextlib import suppress

import numpy as np

from mdvrp_desktop.domain.timetable.records import REST
from mdvrp_desktop.solver.channel import Reporter
from mdvrp_desktop.solver.exact.model.linear import LinearError
from mdvrp_desktop.solver.instance import Floats
from mdvrp_desktop.solver.week.instance import Roster, Week
from mdvrp_desktop.solver.week_proofs.bounds.lots import Lots
from mdvrp_desktop.solver.week_proofs.bounds.pricing import FleetPricing, Stops, Trip
from mdvrp_desktop.solver.week_proofs.bounds.programme import Programme
from mdvrp_desktop.solver.week_proofs.bounds.stops import Stop
from mdvrp_desktop.solver.week_proofs.hours import PACE
from mdvrp_desktop.solver.week_proofs.shortcuts import with_shortcuts

_NEAR_ENOUGH = 5e-4
_PRICE_RISES = 8
_THOROUGH_EVERY = 8


def report_trip_bound(week: Week, whole: Lots, stops: list[Stop], charges: Floats, channel: Reporter[Roster]) -> None:
    """Until it can rise no further, or the time is up. `charges` are a guess at what each whole lot costs."""
    week = with_shortcuts(week)
    longest_leg = PACE * week.hours.max(where=np.isfinite(week.hours), initial=0.0) + REST + week.work.max()
    programme = Programme(week, whole, (len(stops) + 1) * float(longest_leg))
    shared = Stops(week, stops, programme)
    pricings = [FleetPricing(week, fleet, shared, programme) for fleet in range(len(week.fleets))]
    best = 0.0

    def price(duals: Floats, thorough: bool) -> tuple[float, list[Trip]]:
        nonlocal best
        priced = [pricing.price(duals, thorough) for pricing in pricings]
        if (bound := programme.bound(duals, np.array([least for least, _ in priced]))) > best:
            channel.report_bound(best := bound)
        return best, [trip for _, trips in priced for trip in trips]

    with suppress(LinearError):
        for rise in range(_PRICE_RISES):
            programme.allow_shortfalls((charges + charges.mean() / 4 + 1) * 2**rise)
            if not _generate(programme, price, channel) or not programme.has_shortfalls():
                return


def _generate(
    programme: Programme, price: Callable[[Floats, bool], tuple[float, list[Trip]]], channel: Reporter[Roster]
) -> bool:
    """Whether the programme was solved in the time. Only thorough pricing gives a good bound, so it comes regularly."""
    rounds = 0
    while channel.seconds_left() > 0:
        value, duals = programme.solve()
        bound, trips = price(duals, False)
        rounds += 1
        if len(trips) < 4 or not rounds % _THOROUGH_EVERY:
            bound, trips = price(duals, True)
        if not trips or value - bound <= _NEAR_ENOUGH * value:
            return True
        for trip in sorted(trips, key=lambda trip: trip.reduced)[: programme.rows]:
            programme.add(trip.cost, trip.entries)
    return False
