"""Labelling over ng-routes with the load in levels and the clock in buckets, both rounded in the tour's favour.

With so few states, dominance is one look into a table: for each job, memory and bucket, the least reduced cost of a
label that has no more load, remembers no more and is no later.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mdvrp_desktop.solver.compiled import inline, kernel
from mdvrp_desktop.solver.instance import Floats, Ints

PLACE, MEMORY, BUCKET, PARENT = range(4)
"""A label's links. MEMORY has a bit for each neighbour of the place, and PARENT is -1 at the first stop."""
_LEVELS_A_SCAN = 8


class Arcs(NamedTuple):
    """[job, rank]: the legs into each job, the shortest first."""

    start: Ints
    km: Floats
    hours: Floats
    """With the service before the leg."""


class Memories(NamedTuple):
    of: Ints
    """[job, rank]: its neighbours, without itself."""
    bit: Ints
    """[job, job]: the second's bit in the first's memory, or 0."""


class Graph(NamedTuple):
    """What one fleet sees from one depot at some prices. All but the last two are by job."""

    visit: Floats
    """The reduced cost of serving it, infinite where that is ruled out."""
    out: Floats
    """The reduced cost of a truck and its leg from the depot."""
    back: Floats
    taken: Ints
    arrives: Floats
    """Straight from the depot."""
    opens: Floats
    closes: Floats
    last_call: Floats
    """The latest start of a last stop."""
    bucket_hours: Floats
    cost_per_km: float
    limit: int


class Tables(NamedTuple):
    reduced: Floats
    """[label]"""
    links: NDArray[np.int32]
    first: Ints
    """[level, job]: where its labels begin."""
    cheapest: Floats
    """[level, job]: of the labels up to that level."""
    front: Floats
    """[job, memory, bucket]. With fewer memories than there are, labels dominate that should not."""
    live: NDArray[np.int32]
    """[job, index, rank or earliest bucket]: the arcs that may give a label before the job's next scan."""
    scans: Ints
    """[job, how many arcs are live or the level of the next scan]"""


def new_tables(room: int, arcs: Arcs, limit: int, memories: int, buckets: int) -> Tables:
    jobs = len(arcs.start)
    return Tables(
        np.empty(room),
        np.empty((room, 4), dtype=np.int32),
        np.zeros((limit + 1, jobs + 1), dtype=np.int64),
        np.empty((limit + 1, jobs)),
        np.empty((jobs, memories, buckets)),
        np.empty((*arcs.start.shape, 2), dtype=np.int32),
        np.zeros((jobs, 2), dtype=np.int64),
    )


@kernel
def label_buckets(graph: Graph, arcs: Arcs, near: Memories, tables: Tables, ends: Ints, tours: Floats) -> bool:
    """Whether there was room for all labels.

    Lowers `tours[level, job]` to the least reduced cost of a tour that ends so. `ends` gets each job's best such label.
    """
    reduced, links, first, cheapest, front, live, scans = tables
    jobs, count = len(graph.visit), 0
    best = np.full(jobs, np.inf)
    front.fill(np.inf)
    cheapest[0], scans[:], ends[:] = np.inf, 0, -1
    for level in range(1, graph.limit + 1):
        for job in range(jobs):
            first[level, job], cheapest[level, job] = count, cheapest[level - 1, job]
            source, end = level - graph.taken[job], count
            if source < 0 or graph.visit[job] == np.inf:
                continue
            if source == 0:
                if graph.arrives[job] <= graph.closes[job]:
                    bucket = _bucket(graph, job, graph.arrives[job], front.shape[2])
                    end = _offer(tables, end, job, 0, bucket, graph.out[job] + graph.visit[job], -1)
            elif level >= scans[job, 1]:
                _scan(graph, arcs, tables, job, level)
            for index in range(scans[job, 0]):
                rank = live[job, index, 0]
                place, leg = arcs.start[job, rank], graph.cost_per_km * arcs.km[job, rank] + graph.visit[job]
                if cheapest[source, place] + leg < front[job, 0, live[job, index, 1]]:
                    end = _extend(graph, near, tables, end, source, place, job, leg, arcs.hours[job, rank])
            if end >= len(reduced):
                return False
            for label in range(count, end):
                if _is_outdone(tables, label, job):
                    continue
                reduced[count] = reduced[label]
                for link in range(4):
                    links[count, link] = links[label, link]
                cheapest[level, job] = min(cheapest[level, job], reduced[count])
                if graph.opens[job] + links[count, BUCKET] * graph.bucket_hours[job] <= graph.last_call[job]:
                    whole = reduced[count] + graph.back[job]
                    tours[level, job] = min(tours[level, job], whole)
                    if whole < best[job]:
                        best[job], ends[job] = whole, count
                count += 1
        first[level, jobs] = count
    return True


@inline
def _scan(graph: Graph, arcs: Arcs, tables: Tables, job: int, level: int) -> None:
    """Most arcs give only dominated labels. They are sifted once for the next few levels."""
    ahead, count = min(_LEVELS_A_SCAN, graph.taken[job]), 0
    source, buckets = level - graph.taken[job] + ahead - 1, tables.front.shape[2]
    ceiling = tables.front[job, 0, 0] - graph.visit[job]
    for rank in range(arcs.start.shape[1]):
        place = arcs.start[job, rank]
        if tables.cheapest[source, place] + graph.cost_per_km * arcs.km[job, rank] < ceiling:
            arrives = graph.opens[place] + arcs.hours[job, rank]
            if arrives <= graph.closes[job]:
                tables.live[job, count, 0], tables.live[job, count, 1] = rank, _bucket(graph, job, arrives, buckets)
                count += 1
    tables.scans[job, 0], tables.scans[job, 1] = count, level + ahead


@inline
def _extend(
    graph: Graph, near: Memories, tables: Tables, end: int, source: int, place: int, job: int, leg: float, hours: float
) -> int:
    """Offer the job each label of a place and level, and return the labels' new end."""
    for parent in range(tables.first[source, place], tables.first[source, place + 1]):
        arrives = graph.opens[place] + tables.links[parent, BUCKET] * graph.bucket_hours[place] + hours
        bucket, reduced = _bucket(graph, job, arrives, tables.front.shape[2]), tables.reduced[parent] + leg
        if reduced >= tables.front[job, 0, bucket] or arrives > graph.closes[job]:
            continue
        before = tables.links[parent, MEMORY]
        if not before & near.bit[place, job]:
            memory = near.bit[job, place]
            for rank in range(near.of.shape[1]):
                memory |= near.bit[job, near.of[place, rank]] * (before >> rank & 1)
            end = _offer(tables, end, job, memory, bucket, reduced, parent)
    return end


@inline
def _bucket(graph: Graph, job: int, arrives: float, buckets: int) -> int:
    if buckets == 1:
        return 0
    return int(min(max(0.0, arrives - graph.opens[job]) / graph.bucket_hours[job], buckets - 1))


@inline
def _offer(tables: Tables, end: int, job: int, memory: int, bucket: int, reduced: float, parent: int) -> int:
    front, links = tables.front, tables.links
    wider = heeded = memory & (front.shape[1] - 1)
    if not reduced < front[job, heeded, bucket] or end >= len(links):
        return end
    while wider < front.shape[1]:
        for later in range(bucket, front.shape[2]):
            if front[job, wider, later] <= reduced:
                break
            front[job, wider, later] = reduced
        wider = (wider + 1) | heeded
    tables.reduced[end] = reduced
    links[end, PLACE], links[end, MEMORY], links[end, BUCKET], links[end, PARENT] = job, memory, bucket, parent
    return end + 1


@inline
def _is_outdone(tables: Tables, label: int, job: int) -> bool:
    """Whether a later offer at its own level dominates it."""
    heeded = tables.links[label, MEMORY] & (tables.front.shape[1] - 1)
    return bool(tables.front[job, heeded, tables.links[label, BUCKET]] < tables.reduced[label])
