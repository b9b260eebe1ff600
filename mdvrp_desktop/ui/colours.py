"""The trips' places in the palette, and how a truck keeps its colour from one plan to the next."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from mdvrp_desktop.domain.plan import Plan, Truck
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result


class Coloured(NamedTuple):
    plan: Plan
    colours: Sequence[int]
    """By trip."""


def trip_colours(problem: Problem, result: Result, *earlier: Coloured | None) -> tuple[int, ...]:
    """A truck's trips share one. It comes from the first of the `earlier` plans that had some of the truck's loads.

    Neither a hand edit nor an update recolours a truck. In a new plan, one that is like its neighbour gives way.
    """
    from mdvrp_desktop.reports.colouring import colour_trucks  # not before the window is up

    inherited: dict[Truck, int] = {}
    for before in filter(None, earlier):
        inherited = _inherited(before, result.plan) | inherited
    colours = colour_trucks(problem, result.evaluation.trucks, inherited, firm=result.status == "edited" or result.kept)
    return tuple(colours.get(trip.truck, 0) for trip in result.plan.trips)


def _inherited(earlier: Coloured, after: Plan) -> dict[Truck, int]:
    """Each earlier truck hands its colour to the one that now has most of its loads."""
    before = earlier.plan
    was, now = ({truck: trips[0] for truck, trips in plan.trips_by_truck().items()} for plan in (before, after))
    carriers = {load: trip.truck for trip in before.trips for load in trip.loads}
    shared = Counter((trip.truck, carriers[load]) for trip in after.trips for load in trip.loads if load in carriers)

    def claim(pair: tuple[Truck, Truck]) -> tuple[int, bool, int]:
        new, old = now[pair[0]], was[pair[1]]
        same_truck = after.trips[new].route[:2] == before.trips[old].route[:2]
        return shared[pair], same_truck, -abs(new - old)

    kept: dict[Truck, int] = {}
    for new, old in sorted(shared, key=claim, reverse=True):
        if new not in kept and old in was:
            kept[new] = earlier.colours[was.pop(old)]
    return kept
