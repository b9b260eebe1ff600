"""From the graph to the arrays that mdvrp_desktop/geo/roads/network.py reads."""

from heapq import heapify, heappop, heappush
from itertools import pairwise

import numpy as np

from mdvrp_desktop.geo.roads.ground import COLUMNS, ROWS
from mdvrp_desktop.geo.roads.network import STORED_STEP
from road_building.graph import Graph

WITNESS_JUNCTIONS = 60
"""How far to look for a way that makes a shortcut needless. Giving up adds a shortcut, which is never wrong."""
_BITS = 32

Links = list[dict[int, tuple[int, int]]]
"""For each junction and neighbour: the weight, and the junction skipped or else ~chain."""


def packed(graph: Graph, parts: np.ndarray) -> dict[str, np.ndarray]:
    junctions, chains = _chains(graph)
    number = {point: index for index, point in enumerate(junctions)}
    order = junctions + [point for chain in chains for point in chain[1:-1]]
    steps = [[graph.steps[a][b] for a, b in pairwise(chain)] for chain in chains]
    links: Links = [{} for _ in junctions]
    for index, (chain, along) in enumerate(zip(chains, steps, strict=True)):
        a, b = number[chain[0]], number[chain[-1]]
        link = sum((step.effort << _BITS) + step.length for step in along), ~index
        if a != b and link <= links[a].get(b, link):
            links[a][b] = links[b][a] = link
    _contract(links)
    ends, weights, ways = np.array([(end, *link) for row in links for end, link in sorted(row.items())]).T
    efforts, lengths, _ = np.array([step for along in steps for step in along]).T
    arrays = {
        "point_steps": np.diff(np.array(graph.points)[order] // STORED_STEP, axis=0, prepend=0).T,
        "chain_ends": np.array([(number[chain[0]], number[chain[-1]]) for chain in chains]).T,
        "chain_sizes": [len(chain) - 2 for chain in chains],
        "chain_kinds": [along[0].kind for along in steps],
        "step_lengths": lengths,
        "step_extra_efforts": efforts - lengths,
        "link_counts": [len(row) for row in links],
        "link_ends": ends,
        "link_ways": ways,
        "link_lengths": weights % (1 << _BITS),
        "link_extra_efforts": (weights >> _BITS) - weights % (1 << _BITS),
        "run_sizes": np.diff(graph.ground.run_starts, append=COLUMNS * ROWS),
    }
    small = {
        "run_zones": graph.ground.run_zones,
        "point_zones": np.array(graph.zones)[order],
        "point_parts": parts[order],
    }
    return {name: np.ascontiguousarray(values, dtype=np.int32) for name, values in arrays.items()} | {
        name: values.astype(np.int16) for name, values in small.items()
    }


def _chains(graph: Graph) -> tuple[list[int], list[list[int]]]:
    is_junction = [len(steps) != 2 or len({step.kind for step in steps.values()}) > 1 for steps in graph.steps]
    # Neighbours get near numbers, which compress well.
    junctions = sorted(
        np.flatnonzero(is_junction).tolist(), key=lambda p: (graph.points[p][1] // 50_000, graph.points[p])
    )
    chains, walked = [], set()
    for start in junctions:
        for second in graph.steps[start]:
            if (start, second) not in walked:
                chain = [start, second]
                while not is_junction[chain[-1]]:
                    chain.append(next(point for point in graph.steps[chain[-1]] if point != chain[-2]))
                walked.add((chain[-1], chain[-2]))
                chains.append(chain)
    return junctions, chains


def _contract(links: Links) -> None:
    """Takes out the least important junction, again and again, with shortcuts for the best ways that led through it.

    Each is left with the links that it had when it was taken out.
    """
    depth = [0] * len(links)
    waiting = [(len(row) - 4, junction) for junction, row in enumerate(links)]
    heapify(waiting)
    while waiting:
        _, junction = heappop(waiting)
        shortcuts = _shortcuts(links, junction)
        importance = 2 * (len(shortcuts) - len(links[junction])) + depth[junction]
        if waiting and importance > waiting[0][0]:
            heappush(waiting, (importance, junction))
            continue
        for neighbour in links[junction]:
            del links[neighbour][junction]
            depth[neighbour] = max(depth[neighbour] + 1, depth[junction] + 1)
        for a, b, weight in shortcuts:
            links[a][b] = links[b][a] = weight, junction


def _shortcuts(links: Links, junction: int) -> list[tuple[int, int, int]]:
    around, found = list(links[junction].items()), []
    for index, (start, (first, _)) in enumerate(around[:-1]):
        through = {end: first + second for end, (second, _) in around[index + 1 :]}
        limit, best, waiting = max(through.values()) + 1, {start: 0, junction: 0}, [(0, start)]
        for _ in range(WITNESS_JUNCTIONS):
            if not waiting or not through:
                break
            total, here = heappop(waiting)
            for there, (step, _) in links[here].items():
                if (further := total + step) < best.get(there, limit):
                    best[there] = further
                    heappush(waiting, (further, there))
                    if there in through and further <= through[there]:
                        del through[there]
        found += [(start, end, weight) for end, weight in through.items()]
    return found
