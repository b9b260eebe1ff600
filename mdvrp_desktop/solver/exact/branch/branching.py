"""Which fractional count to branch on.

Enumeration keeps only one order of a set of jobs, so it is ruled out below a branch on a leg: that is a last resort.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from mdvrp_desktop.solver.exact.cuts.separation import Fractional
from mdvrp_desktop.solver.exact.model.master import Master
from mdvrp_desktop.solver.exact.model.rows import AT_LEAST, AT_MOST, Kind, Row, marking, scope_of
from mdvrp_desktop.solver.instance import Floats, Instance

_MEMORY = 0.6


class _Candidate(NamedTuple):
    kind: str
    subject: tuple[int, ...]
    value: float
    promise: float
    """Orders the candidates of one kind that have not been tried."""


class Brancher:
    """Tries out the candidates that did best elsewhere in the tree, and a few new ones."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self._rates: dict[tuple[str, tuple[int, ...]], tuple[float, float]] = {}
        """The rise of the bound for each unit that a count is moved, down and up."""
        of_stock = (instance.demand / (instance.demand.sum(axis=0) + 1e-9)).max(axis=1, initial=0.0)
        sizes = of_stock + instance.space / (instance.space.sum() + 1e-9) + 1e-9
        self._importance = sizes / sizes.max()

    def branches(self, master: Master, point: Fractional, pooled: bool, gap: float, effort: int) -> tuple[Row, ...]:
        """Two rows of which every solution keeps one, or none where every count is whole."""
        candidates = list(self._candidates(point, pooled)) or ([] if pooled else list(_legs(point)))
        tried = [c for c in candidates if c[:2] in self._rates]
        tried.sort(key=lambda c: -_score(*self._expected(c), gap))
        new = sorted((c for c in candidates if c[:2] not in self._rates), key=lambda c: -c.promise)
        best: tuple[Row, ...] = ()
        best_score = -1.0
        for candidate in tried[:effort] + new[: max(effort // 2, 2 * effort - len(tried))]:
            row, below = self._row(candidate), np.floor(candidate.value)
            rows = row.bounded(AT_MOST, below), row.bounded(AT_LEAST, below + 1)
            down, up = master.gains(rows, gap).tolist()
            self._learn(candidate, down, up)
            if (score := _score(down, up, gap)) > best_score:
                best, best_score = rows, score
            if min(down, up) >= gap:
                break
        return best

    def _expected(self, candidate: _Candidate) -> tuple[float, float]:
        (down, up), part = self._rates[candidate[:2]], candidate.value % 1
        return down * part, up * (1 - part)

    def _learn(self, candidate: _Candidate, down: float, up: float) -> None:
        down, up = down / (candidate.value % 1), up / (1 - candidate.value % 1)
        old_down, old_up = self._rates.get(candidate[:2], (down, up))
        self._rates[candidate[:2]] = down + _MEMORY * (old_down - down), up + _MEMORY * (old_up - up)

    def _candidates(self, point: Fractional, pooled: bool) -> Iterator[_Candidate]:
        trucks, importance = point.trucks[:-1], self._importance
        tables = [
            ("trucks", trucks.sum().reshape(1), 2.0),
            ("trucks of a fleet", trucks.sum(axis=1), 1.0),
            ("trucks of a depot", trucks.sum(axis=0), 2.0),
            ("trucks of a fleet and depot", trucks, 0.5),
            ("depot of a job", point.served.sum(axis=0), importance),
            ("fleet of a job", point.served.sum(axis=1), 0.3 * importance),
            ("pair of jobs", np.triu(point.together) * pooled, 0.7 * np.outer(importance, importance)),
        ]
        for kind, values, weight in tables:
            yield from _fractional(kind, values, weight)

    def _row(self, candidate: _Candidate) -> Row:
        instance, first, last = self._instance, candidate.subject[0], candidate.subject[-1]
        tours, anywhere = slice(instance.fleets), slice(None)
        if kind := {"pair of jobs": Kind.TWICE, "leg": Kind.ENTRIES}.get(candidate.kind):
            return Row(kind, marking(instance, candidate.subject), 0, 0.0)
        scopes: dict[str, tuple[int | slice, int | slice]] = {
            "trucks": (tours, anywhere),
            "trucks of a fleet": (first, anywhere),
            "trucks of a depot": (tours, first),
            "trucks of a fleet and depot": (first, last),
            "depot of a job": (anywhere, first),
            "fleet of a job": (first, anywhere),
        }
        jobs = [last] if candidate.kind.endswith("job") else []
        return Row(
            Kind.SUM,
            marking(instance, jobs),
            0,
            0.0,
            scope_of(instance, *scopes[candidate.kind]),
            constant=float(not jobs),
        )


def depends_on_order(row: Row) -> bool:
    return row.kind == Kind.ENTRIES and row.lasting


def _legs(point: Fractional) -> Iterator[_Candidate]:
    """Two jobs are entered once where the leg between them is driven, and otherwise twice."""
    visited = point.served.sum(axis=(0, 1))
    return _fractional("leg", np.triu(visited[:, None] + visited - point.flows(), 1), 1.0)


def _fractional(kind: str, values: Floats, weight: Floats | float) -> Iterator[_Candidate]:
    distance = np.abs(values - values.round())
    where = distance > 1e-4
    found = map(tuple, np.argwhere(where).tolist()), values[where].tolist(), (distance * weight)[where].tolist()
    return (_Candidate(kind, subject, value, promise) for subject, value, promise in zip(*found, strict=True))


def _score(down: float, up: float, gap: float) -> float:
    return min(max(down, 1e-4 * gap), gap) * min(max(up, 1e-4 * gap), gap)
