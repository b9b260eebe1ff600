"""A quick test that spares working out the timetable of trips that are plainly too long or too late."""

from collections.abc import Iterator, Sequence
from math import ceil, inf, isfinite

from mdvrp_desktop.domain.plan import Plan, Trip
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.timetable.records import DAY_DRIVING, REST, WEEK_DRIVING

_DOUBT = 1e-3
"""What misses a limit by less is left to the timetable."""


def hopeless(problem: Problem, plan: Plan, trips: Sequence[Trip]) -> bool:
    """Whether one truck breaks a limit on these trips even with no weekly Hours, service or breaks."""
    vehicle, here = problem.vehicle_by_id[trips[0].vehicle], trips[0].depot
    km = driven = 0.0
    starts = [(max(0.0, vehicle.available_from), 0.0)]
    """Each time that the truck had to wait for, with the hours driven by then."""
    for place, first, last in _stays(problem, plan, trips):
        km, driven, here = km + problem.km(here, place), driven + problem.hours(here, place), place
        if not isfinite(km):
            return True
        if not isfinite(driven):
            return False
        now = max(start + _with_rests(driven - before, vehicle.regulated) for start, before in starts)
        if first > now:
            starts.append((first, driven))
        if max(now, first) > min(last, vehicle.available_until) + _DOUBT:
            return True
    too_long = _with_rests(driven, vehicle.regulated) > vehicle.max_hours + _DOUBT
    return too_long or km > vehicle.max_km + _DOUBT or (vehicle.regulated and driven > WEEK_DRIVING + _DOUBT)


def _with_rests(driving: float, regulated: bool) -> float:
    return driving + REST * max(0, ceil(driving / DAY_DRIVING - _DOUBT) - 1) if regulated else driving


def _stays(problem: Problem, plan: Plan, trips: Sequence[Trip]) -> Iterator[tuple[str, float, float]]:
    """Each place in turn, with the earliest and the latest start there."""
    for trip in trips:
        depot, orders = problem.place(trip.depot), [problem.order_by_id[load.order] for load in trip.loads]
        yield depot.id, max(depot.opens, *(order.ready for order in orders)), depot.closes
        for order in orders:
            place, sailing = problem.place(problem.place_of(order, plan) or depot.id), problem.sailing_of(order, plan)
            first = max(place.opens, order.not_before, sailing.opens if sailing else 0.0)
            last = min(place.closes, order.due, sailing.cut_off if sailing else inf)
            yield place.id, first, last - problem.settings.safety_margin
    if problem.vehicle_by_id[trips[0].vehicle].returns:
        yield trips[0].depot, 0.0, problem.place(trips[0].depot).closes
