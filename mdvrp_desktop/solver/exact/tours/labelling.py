"""Tours of negative reduced cost, by labelling over ng-routes (Baldacci, Mingozzi and Roberti 2011).

A path remembers a job only while it stays among places that have the job as a neighbour, and may return to one that
it has forgotten. So ng-routes include every real tour, and the least reduced cost among them is a lower bound.
Labels are made a level at a time, and dropped where even the best conceivable way home leaves them positive. Where
there are too many for one level and place, the dearest are merged, which only admits more paths.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mdvrp_desktop.solver.compiled import inline, kernel
from mdvrp_desktop.solver.exact.model.columns import Paths
from mdvrp_desktop.solver.exact.tours.network import BUSY, CLOCK, HASTE, KG, KM, RESOURCES, SPACE, Network
from mdvrp_desktop.solver.instance import Floats, Ints

NEIGHBOURS = 8
_PLACES_BEFORE = 16

PLACE, MEMORY, PARENT, LEVEL, EARLIER = range(5)
"""A label's links. MEMORY has a bit for each neighbour of the place; EARLIER is the place's previous label."""
REDUCED = RESOURCES
"""A label's values are its resources and then this."""


class Neighbours(NamedTuple):
    of: Ints
    """[place, rank]"""
    bit: Ints
    """[place, place]: the second's bit in the first's memory, or 0."""
    before: Ints
    """[job, rank]: the depot, and then the jobs by how short their leg into this one is."""


class Effort(NamedTuple):
    thorough: bool
    """Otherwise only short legs are tried, and labels beyond the width are dropped, not merged."""
    width: int
    """How many labels are kept for a level and place."""
    rivals: int
    """How many earlier labels of its place each is compared with. A dominated one that stays does no harm."""


class Labels(NamedTuple):
    values: Floats
    links: NDArray[np.int32]
    first: Ints
    """[level, place]: where its labels begin. They are in order of reduced cost."""


def nearest_neighbours(km: Floats) -> Neighbours:
    """From the km between jobs."""
    jobs = len(km)
    apart = np.minimum(km, km.T)
    np.fill_diagonal(apart, -1.0)
    nearest = np.zeros((jobs + 1, min(jobs, NEIGHBOURS)), dtype=np.int64)
    nearest[:jobs] = np.argsort(apart, axis=1, kind="stable")[:, :NEIGHBOURS]
    bit = np.zeros((jobs + 1, jobs + 1), dtype=np.int64)
    np.put_along_axis(bit[:jobs], nearest[:jobs], 1 << np.arange(nearest.shape[1]), axis=1)
    return Neighbours(
        nearest, bit, np.column_stack([np.full(jobs, jobs), np.argsort(km.T, axis=1, kind="stable")]).copy()
    )


def new_labels(room: int, limit: int, jobs: int) -> Labels:
    return Labels(
        np.empty((room, RESOURCES + 1)),
        np.empty((room, 5), dtype=np.int32),
        np.zeros((limit + 1, jobs + 2), dtype=np.int64),
    )


def completion_bounds(into: Floats, taken: Ints, limit: int) -> Floats:
    """[levels left, place]: the least reduced cost of a way home that never turns straight back.

    `into[end, start]` is a leg's reduced cost.
    """
    best = np.tile(into[-1], (limit + 1, 1))
    _complete(into, taken, best, np.full(best.shape, np.inf), np.full(best.shape, -1, dtype=np.int64))
    return best


@kernel
def _complete(into: Floats, taken: Ints, best: Floats, second: Floats, following: Ints) -> None:
    """`second` is the best way that does not begin with `following`."""
    for left in range(1, len(best)):
        bests, seconds, firsts = best[left], second[left], following[left]
        for job in range(len(into) - 1):
            rest = left - taken[job]
            if rest < 0:
                continue
            legs, onward, after, other = into[job], best[rest, job], following[rest, job], second[rest, job]
            for place in range(len(into)):  # written without jumps, so that it is vectorised
                cost, known = legs[place] + (other if place == after else onward), bests[place]
                beaten = known if cost < known else cost
                seconds[place] = beaten if beaten < seconds[place] else seconds[place]
                firsts[place] = job if cost < known else firsts[place]
                bests[place] = cost if cost < known else known


@kernel
def make_labels(
    network: Network, into: Floats, taken: Ints, completion: Floats, near: Neighbours, effort: Effort, labels: Labels
) -> tuple[int, bool]:
    """How many labels there are, and whether they stand for every tour. Label 0 is the caller's."""
    values, links, first = labels
    limit, home = len(completion) - 1, len(into) - 1
    first[0, : home + 1] = 0
    first[0, home + 1] = count = 1
    latest = np.zeros(home, dtype=np.int64)
    for level in range(1, limit + 1):
        for job in range(home):
            first[level, job] = count
            if level < taken[job]:
                continue
            if count + effort.width + 2 >= len(values):
                return count, False
            end, ceiling, parents = count, -completion[limit - level, job], first[level - taken[job]]
            for rank in range(home + 1 if effort.thorough else min(home + 1, _PLACES_BEFORE)):
                place = near.before[job, rank]
                for parent in range(parents[place], parents[place + 1]):
                    reduced = values[parent, REDUCED] + into[job, place]
                    if reduced >= ceiling:
                        break
                    memory = links[parent, MEMORY]
                    if memory & near.bit[place, job] or not _advance(network, values, parent, place, job, end):
                        continue
                    values[end, REDUCED] = reduced
                    links[end, MEMORY], links[end, PARENT] = _remembered(near, memory, place, job), parent
                    end = _admit(values, links, count, end)
                    if end - count > effort.width:
                        end -= 1
                        if effort.thorough:
                            _merge(values, links, end, end - 1)
                        else:
                            ceiling = values[end - 1, REDUCED]
            for label in range(count, end):
                if not _dominated_earlier(values, links, label, latest[job], effort.rivals):
                    _move(values, links, label, count)
                    links[count, PLACE], links[count, LEVEL], links[count, EARLIER] = job, level, latest[job]
                    latest[job] = count
                    count += 1
        first[level, home] = first[level, home + 1] = count
    return count, effort.thorough


@inline
def _advance(network: Network, values: Floats, parent: int, place: int, job: int, label: int) -> bool:
    """`network.advanced` for one label."""
    space, kg = values[parent, SPACE] + network.space[job], values[parent, KG] + network.kg[job]
    km = busy = clock = haste = 0.0
    feasible = (space <= network.capacity) & (kg <= network.max_kg)
    if network.max_km < np.inf:
        km = values[parent, KM] + network.km[place, job]
        feasible &= km + network.km_home[job] <= network.max_km
    hours, service, rest = network.hours[place, job], network.service[job], network.hours_home[job]
    if network.timed:
        leaves = max(values[parent, CLOCK], network.ready[job] + values[parent, BUSY])
        begins = max(leaves + hours, network.opens[job])
        clock = begins + service
        feasible &= (begins <= network.closes[job]) & (clock + rest <= network.closes[-1])
    if network.flexible:
        busy = values[parent, BUSY] + hours + service
        if network.timed:
            haste = max(values[parent, HASTE], values[parent, BUSY] + hours - network.closes[job])
            feasible &= network.ready[job] + values[parent, HASTE] <= 0
        feasible &= max(busy, clock + haste) + rest <= network.max_hours
    values[label, SPACE], values[label, KG], values[label, KM] = space, kg, km
    values[label, BUSY], values[label, CLOCK], values[label, HASTE] = busy, clock, haste
    return bool(feasible)


@inline
def _remembered(near: Neighbours, memory: int, place: int, job: int) -> int:
    kept = near.bit[job, job]
    for rank in range(near.of.shape[1]):
        kept |= near.bit[job, near.of[place, rank]] * (memory >> rank & 1)
    return int(kept)


@inline
def _dominates(values: Floats, links: NDArray[np.int32], rival: int, label: int) -> bool:
    no_worse = links[rival, MEMORY] & ~links[label, MEMORY] == 0
    for index in range(RESOURCES + 1):
        no_worse &= values[rival, index] <= values[label, index]
    return bool(no_worse)


@inline
def _dominated_earlier(values: Floats, links: NDArray[np.int32], label: int, rival: int, most: int) -> bool:
    for _ in range(most):
        if rival == 0 or _dominates(values, links, rival, label):
            break
        rival = links[rival, EARLIER]
    else:
        return False
    return rival > 0


@inline
def _admit(values: Floats, links: NDArray[np.int32], first: int, label: int) -> int:
    """Sort a label into those before it, unless one dominates it, and return their new end."""
    rank = first
    while rank < label and values[rank, REDUCED] <= values[label, REDUCED]:
        if _dominates(values, links, rank, label):
            return label
        rank += 1
    end = rank
    for other in range(rank, label):
        if not _dominates(values, links, label, other):
            _move(values, links, other, end)
            end += 1
    spare = len(values) - 1
    _move(values, links, label, spare)
    for other in range(end, rank, -1):
        _move(values, links, other - 1, other)
    _move(values, links, spare, rank)
    return end + 1


@inline
def _merge(values: Floats, links: NDArray[np.int32], source: int, target: int) -> None:
    """Relax the target until it dominates the source."""
    for index in range(RESOURCES):
        values[target, index] = min(values[target, index], values[source, index])
    links[target, MEMORY] &= links[source, MEMORY]


@inline
def _move(values: Floats, links: NDArray[np.int32], source: int, target: int) -> None:
    for index in range(RESOURCES + 1):
        values[target, index] = values[source, index]
    links[target, MEMORY], links[target, PARENT] = links[source, MEMORY], links[source, PARENT]


def paths_to(labels: Labels, ends: Ints) -> Paths:
    home, backwards = labels.links[0, PLACE], []
    while ends.any():
        backwards.append(labels.links[ends, PLACE])
        ends = labels.links[ends, PARENT]
    paths = np.array(backwards[::-1], dtype=np.int16).T
    return np.take_along_axis(paths, np.argsort(paths == home, axis=1, kind="stable"), axis=1)


def warm_up() -> None:
    """Run the kernels on a network without jobs."""
    legs, zero, taken = np.zeros((1, 1)), np.zeros(1), np.ones(1, dtype=np.int64)
    network = Network(
        0, 0, legs, legs, zero, zero, zero, zero, zero, zero, zero, zero, 0.0, 0.0, 0.0, 0.0, False, False
    )
    near = Neighbours(*np.zeros((3, 1, 1), dtype=np.int64))
    make_labels(network, legs, taken, completion_bounds(legs, taken, 0), near, Effort(True, 1, 1), new_labels(1, 0, 0))
