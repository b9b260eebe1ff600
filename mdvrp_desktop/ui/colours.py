"""Each truck's place in the palette, which it keeps while the plan is changed by hand. They are given by trip."""

from collections import Counter
from collections.abc import Sequence
from itertools import count

from mdvrp_desktop.domain.plan import Plan, Truck


def truck_colours(plan: Plan) -> tuple[int, ...]:
    colours = {truck: colour for colour, truck in enumerate(plan.trips_by_truck())}
    return tuple(colours[trip.truck] for trip in plan.trips)


def carried_colours(before: Plan, colours: Sequence[int], after: Plan) -> tuple[int, ...]:
    """A truck takes the colour of the earlier one that had most of its loads, and a new truck a free one."""
    was, now = ({truck: trips[0] for truck, trips in plan.trips_by_truck().items()} for plan in (before, after))
    earlier = {load: trip.truck for trip in before.trips for load in trip.loads}
    shared = Counter((trip.truck, earlier[load]) for trip in after.trips for load in trip.loads if load in earlier)

    def claim(pair: tuple[Truck, Truck]) -> tuple[int, bool, int]:
        new, old = now[pair[0]], was[pair[1]]
        same_truck = after.trips[new].route[:2] == before.trips[old].route[:2]
        return shared[pair], same_truck, -abs(new - old)

    kept: dict[Truck, int] = {}
    taken: set[int] = set()
    for new, old in sorted(shared, key=claim, reverse=True):
        if new not in kept and colours[was[old]] not in taken:
            kept[new] = colours[was[old]]
            taken.add(kept[new])
    free = (colour for colour in count() if colour not in taken)
    kept |= {truck: next(free) for truck in now if truck not in kept}
    return tuple(kept[trip.truck] for trip in after.trips)
