"""Which fractional count to branch on.

A branch outside a pool never depends on the order of a tour's stops, since enumeration keeps only one order of a set.
"""

from collections.abc import Iterator
from math import floor

import numpy as np

from mdvrp_desktop.solver.exact.cuts import Fractional
from mdvrp_desktop.solver.exact.master import Master
from mdvrp_desktop.solver.exact.rows import AT_LEAST, AT_MOST, Kind, Row, marking, scope_of
from mdvrp_desktop.solver.instance import Floats, Instance, Ints


def best_branches(instance: Instance, master: Master, point: Fractional, pooled: bool, effort: int) -> tuple[Row, ...]:
    """Two rows of which every solution keeps one, or none where every count is whole.

    `effort` candidates of each kind are tried out on the columns at hand.
    """
    pairs = [
        (row.bounded(AT_MOST, floor(row.limit)), row.bounded(AT_LEAST, floor(row.limit) + 1))
        for row in _candidates(instance, point, pooled, effort)
    ]

    def gain(pair: tuple[Row, ...]) -> float:
        return float(np.prod([max(master.value_with(row) - master.value, 1e-6) for row in pair]))

    return max(pairs, key=gain, default=())


def _candidates(instance: Instance, point: Fractional, pooled: bool, effort: int) -> Iterator[Row]:
    """Rows whose limit is their fractional value."""
    tours, trucks = slice(instance.fleets), point.trucks[:-1]
    scopes = [scope_of(instance, tours), *(scope_of(instance, fleet) for fleet in range(instance.fleets))]
    scopes += [scope_of(instance, tours, depot) for depot in range(instance.depots)]
    scopes += [scope_of(instance, fleet, depot) for fleet, depot in np.argwhere(trucks > 0).tolist()]
    counts = np.array([(scope * point.trucks).sum() for scope in scopes])
    for (index,) in _most_fractional(counts, np.array([scope.sum() for scope in scopes]) ** 0.5, effort):
        yield Row(Kind.SUM, marking(instance, []), 0, counts[index], scopes[index], 1.0)
    importance = np.sqrt((instance.space + 1e-9) / (instance.space.max() + 1e-9))
    assigned = point.served.sum(axis=0)
    for depot, job in _most_fractional(assigned, importance, 2 * effort):
        yield Row(Kind.SUM, marking(instance, [job]), 0, assigned[depot, job], scope_of(instance, depots=depot))
    carried = point.served.sum(axis=1)
    for fleet, job in _most_fractional(carried, importance, (effort + 1) // 2):
        yield Row(Kind.SUM, marking(instance, [job]), 0, carried[fleet, job], scope_of(instance, fleet))
    for pair in _most_fractional(np.triu(point.together), np.outer(importance, importance), effort * pooled):
        yield Row(Kind.TWICE, marking(instance, pair), 0, point.together[tuple(pair)])


def _most_fractional(values: Floats, importance: Floats, count: int) -> Ints:
    distance = np.abs(values - np.round(values))
    fractional = distance > 1e-4
    return np.argwhere(fractional)[np.argsort(-(distance * importance)[fractional], kind="stable")[:count]]
