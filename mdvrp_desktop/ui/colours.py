"""Each trip's place in the palette, which it keeps while the plan is changed by hand."""

from collections import Counter
from collections.abc import Sequence
from itertools import count

from mdvrp_desktop.domain.plan import Plan


def carried_colours(before: Plan, colours: Sequence[int], after: Plan) -> tuple[int, ...]:
    """A trip takes the colour of the earlier one that had most of its loads, and a new trip a free one."""
    earlier = {load: index for index, trip in enumerate(before.trips) for load in trip.loads}
    shared = Counter(
        (new, earlier[load]) for new, trip in enumerate(after.trips) for load in trip.loads if load in earlier
    )

    def claim(pair: tuple[int, int]) -> tuple[int, bool, int]:
        now, was = after.trips[pair[0]], before.trips[pair[1]]
        same_truck = (now.vehicle, now.depot) == (was.vehicle, was.depot)
        return shared[pair], same_truck, -abs(pair[0] - pair[1])

    kept: dict[int, int] = {}
    taken: set[int] = set()
    for new, old in sorted(shared, key=claim, reverse=True):
        if new not in kept and colours[old] not in taken:
            kept[new] = colours[old]
            taken.add(colours[old])
    free = (colour for colour in count() if colour not in taken)
    return tuple(kept[index] if index in kept else next(free) for index in range(len(after.trips)))
