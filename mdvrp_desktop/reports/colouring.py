"""Gives each truck a place in the palette, so that neighbours differ: on the map, in the route list and on the board.

While the palette lasts, all trucks differ. Beyond that, each truck names at most five that it must differ from: the one
above it in the list and on the board, and its nearest on the map. Any group of trucks then has a member with at most
ten such ties within the group, so twelve colours always suffice when those members are coloured last.
"""

from collections.abc import Mapping, Sequence
from itertools import accumulate, pairwise
from math import ceil, isqrt

import numpy as np
from numpy.typing import NDArray

from mdvrp_desktop.domain.evaluation import TruckReport
from mdvrp_desktop.domain.plan import Truck
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.reports.map_look import COLOURS, PLAINEST, likeness

_NEAREST_THAT_DIFFER = (COLOURS - 1) // 2 - 2
_NEAREST_THAT_COUNT = 12
_MOST_MEASURED = 160_000
"""Distances. A larger plan is judged by a sample of each truck's stops."""
_MOST_WITH_LEGS = 100
"""Of more trucks, the map shows the rounds, and hardly the ways to them."""
_NO_ROAD_KM = 1e6
_FOR_VARIETY = 2.0
"""Without it, the few colours that stand furthest apart would be used for nearly all."""

Matrix = NDArray[np.float64]
Pulls = list[dict[int, float]]
"""For each truck, how much it matters that each of some others looks different."""


def colour_trucks(
    problem: Problem, trucks: Sequence[TruckReport], earlier: Mapping[Truck, int] | None = None, *, firm: bool = False
) -> dict[Truck, int]:
    """A truck keeps its `earlier` colour unless a neighbour has it, and if that is `firm`, even then."""
    wishes = {at: earlier[each.truck] for at, each in enumerate(trucks) if earlier and each.truck in earlier}
    colours = dict(wishes) if firm else {}
    if len(trucks) <= PLAINEST:
        _colour_in_order(len(trucks), wishes, colours)
    elif len(colours) < len(trucks):
        _colour_apart(*_neighbours(problem, trucks), wishes, colours)
    return {each.truck: colours[at] for at, each in enumerate(trucks)}


def _colour_in_order(count: int, wishes: dict[int, int], colours: dict[int, int]) -> None:
    for truck, colour in wishes.items():
        if colour not in colours.values():
            colours[truck] = colour
    for truck in range(count):
        colours.setdefault(truck, min(set(range(COLOURS)) - set(colours.values())))


def _colour_apart(ties: list[set[int]], pulls: Pulls, wishes: dict[int, int], colours: dict[int, int]) -> None:
    alike, expected = likeness(), wishes | colours
    uses = np.zeros(COLOURS)

    def best_for(truck: int) -> int:
        taken = {colours[other] for other in ties[truck] if other in colours}
        if truck in wishes and wishes[truck] not in taken:
            return wishes[truck]
        claimed, near = {expected[other] for other in ties[truck] if other in expected}, [0.0] * COLOURS
        for other, pull in pulls[truck].items():
            if other in expected:
                near[expected[other]] += pull
        confusion = ((alike * near).sum(axis=1) + uses * (_FOR_VARIETY / len(ties))).tolist()
        return min(range(COLOURS), key=lambda colour: (colour in taken, colour in claimed, confusion[colour]))

    turns = [truck for truck in _least_tied_last(ties) if truck not in colours]
    for truck in turns + turns:  # The second time, each knows all of its neighbours' colours.
        colours[truck] = expected[truck] = best_for(truck)
        uses[colours[truck]] += 1


def _least_tied_last(ties: list[set[int]]) -> list[int]:
    counts, order = np.array([len(each) for each in ties], dtype=np.float64), []
    for _ in ties:
        order.append(truck := int(counts.argmin()))
        counts[truck] = np.inf
        counts[list(ties[truck])] -= 1
    return order[::-1]


def _neighbours(problem: Problem, trucks: Sequence[TruckReport]) -> tuple[list[set[int]], Pulls]:
    """Those that each truck must differ from, and those that it had better not resemble."""
    everyone, rows = range(len(trucks)), {vehicle.id: row for row, vehicle in enumerate(problem.vehicles)}
    on_the_board = sorted(everyone, key=lambda at: (rows[trucks[at].truck.vehicle], trucks[at].truck.number))
    links = [(one, other, 0.5, True) for one, other in {*pairwise(everyone), *pairwise(on_the_board)}]
    nearest = _nearest(_gaps(problem, trucks))
    must_differ = len(trucks) if len(trucks) <= COLOURS else _NEAREST_THAT_DIFFER
    links += [(at, other, 1 / (1 + n), n < must_differ) for at in everyone for n, other in enumerate(nearest[at])]
    ties: list[set[int]] = [set() for _ in everyone]
    pulls: Pulls = [{} for _ in everyone]
    for one, other, pull, tied in links:
        pulls[one][other] = pulls[other][one] = pulls[one].get(other, 0.0) + pull
        if tied:
            ties[one].add(other)
            ties[other].add(one)
    return ties, pulls


def _nearest(gaps: Matrix) -> list[list[int]]:
    """Of each truck, the nearest first."""
    count = min(_NEAREST_THAT_COUNT, len(gaps) - 1)
    few = np.sort(np.argpartition(gaps, count, axis=1)[:, :count])
    order = np.argsort(np.take_along_axis(gaps, few, axis=1), kind="stable")
    return list(np.take_along_axis(few, order, axis=1).tolist())


def _gaps(problem: Problem, trucks: Sequence[TruckReport]) -> Matrix:
    """How far each truck's stops lie from each other truck's stops and legs. It goes by km, so needs no positions."""
    index, most = problem.index, max(1, isqrt(_MOST_MEASURED) // len(trucks))
    calls = ([index[each.place] for trip in truck.trips for each in trip.handovers] for truck in trucks)
    samples = [each[(step := ceil(len(each) / most)) // 2 :: step] for each in calls]
    stops, starts = _joined(samples)
    by_stop = np.minimum.reduceat(_km(problem, stops, stops), starts, axis=1)
    if len(trucks) <= _MOST_WITH_LEGS:
        path, firsts = _joined([[index[place] for trip in truck.trips for place in trip.path] for truck in trucks])
        km, legs = _km(problem, stops, path), np.minimum(problem.travel.km[path, np.roll(path, -1)], _NO_ROAD_KM)
        detours = np.abs(km + np.roll(km, -1, axis=1) - legs)
        detours[:, np.array(firsts) - 1] = np.inf  # No leg joins one truck's end to the next one's start.
        by_stop += np.minimum.reduceat(detours, firsts, axis=1)
    # The mean tells apart the many trucks that share one port.
    means = np.add.reduceat(by_stop, starts) / np.array(list(map(len, samples)))[:, None]
    gaps: Matrix = np.minimum.reduceat(by_stop, starts) + means / 4
    np.fill_diagonal(gaps, np.inf)
    return gaps


def _joined(lists: list[list[int]]) -> tuple[NDArray[np.intp], list[int]]:
    """With where each begins."""
    return np.concatenate(lists), list(accumulate(map(len, lists[:-1]), initial=0))


def _km(problem: Problem, origins: NDArray[np.intp], ends: NDArray[np.intp]) -> Matrix:
    return np.minimum(problem.travel.km[origins[:, None], ends], _NO_ROAD_KM)
