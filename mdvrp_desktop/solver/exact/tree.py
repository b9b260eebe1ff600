"""Branch, cut and price. A node's columns come from labelling until few enough remain to list, then from that pool."""

from contextlib import suppress
from dataclasses import dataclass, replace
from math import inf

import numpy as np

from mdvrp_desktop.solver.channel import Channel
from mdvrp_desktop.solver.exact.branching import best_branches
from mdvrp_desktop.solver.exact.cbc import GAP
from mdvrp_desktop.solver.exact.columns import Columns, from_tours
from mdvrp_desktop.solver.exact.cuts import Fractional, violated_cuts
from mdvrp_desktop.solver.exact.integer import IntegerModel
from mdvrp_desktop.solver.exact.master import LinearError
from mdvrp_desktop.solver.exact.pricing import Pool, Source
from mdvrp_desktop.solver.exact.relaxation import Relaxation
from mdvrp_desktop.solver.exact.rows import AT_MOST, Row, Rows, limit_rows
from mdvrp_desktop.solver.instance import Floats, Instance, Solution

_MAX_POOLED = 3_000_000
"""Columns in all open nodes together. Above this the search goes depth first, which frees them."""
_DIVE_POOL = 5_000
_TAILING_OFF = 0.04
"""Cutting stops when a round closes less than this share of the gap."""


class OutOfTimeError(Exception):
    pass


@dataclass(frozen=True, eq=False)
class _Node:
    bound: float
    depth: int
    rows: tuple[Row, ...]
    columns: Columns
    """To start the master with."""
    source: Pool | Source


class Tree:
    """Whatever is dropped, a node or a column, holds no solution that is cheaper than the best known."""

    def __init__(self, instance: Instance, channel: Channel) -> None:
        self._instance, self._channel = instance, channel
        self._ceiling = _ceiling(instance)
        self._best: Solution | None = None
        self._cutoff = self._ceiling
        self._heard: Solution | None = None
        self._open: list[_Node] = []
        self._stuck = inf
        """The least bound of the nodes that could be neither closed nor divided."""
        self._elsewhere = inf
        """The least bound outside the node in hand."""
        self._node_bound = self._reported = 0.0

    def search(self, source: Pool | Source, centre: Floats | None = None, branch: bool = True) -> bool:
        """Whether the best solution, or that there is none, is proven. `centre` is a guess at the jobs' duals."""
        self._listen()
        known = from_tours(self._instance, self._best.tours if self._best and not isinstance(source, Pool) else ())
        self._open = [_Node(0.0, 0, tuple(limit_rows(self._instance)), known, source)]
        with suppress(OutOfTimeError):
            while self._open:
                node = self._take()
                try:
                    self._open += self._children(node, None if node.depth else centre, branch)
                except LinearError:
                    self._finish(node.source)
            if self._stuck >= self._cutoff - GAP:
                self._channel.report_bound(inf if self._best is None else self._cutoff)
                return True
        return False

    def check_time(self) -> None:
        if self._channel.seconds_left() <= 0:
            raise OutOfTimeError

    def _take(self) -> _Node:
        pooled = sum(len(node.source.columns) for node in self._open if isinstance(node.source, Pool))
        newest = self._open[-1]
        dive = isinstance(newest.source, Pool) and (
            self._best is None or pooled > _MAX_POOLED or len(newest.source.columns) < _DIVE_POOL
        )
        node = newest if dive else min(self._open, key=lambda node: node.bound)
        self._open.remove(node)
        self._elsewhere = min([self._stuck, *(other.bound for other in self._open)])
        self._node_bound = node.bound
        return node

    def _children(self, node: _Node, centre: Floats | None, branch: bool) -> list[_Node]:
        if self._is_settled(node.bound):
            return []
        relaxation, source = Relaxation(self._instance, node.rows, node.columns, self._cutoff), node.source
        before = -inf
        while True:
            point = relaxation.solve(source, self._is_settled, centre)
            if point is None or self._is_solution(point):
                return []
            centre, gap = None, self._cutoff - relaxation.bound
            if pooled := isinstance(source, Pool):
                source = source.within(relaxation.prices, gap)
            value = relaxation.master.value
            worthwhile = value - before > _TAILING_OFF * min(gap, 0.03 * value) * (1 if node.depth else 0.25)
            before = value
            if worthwhile and (cuts := violated_cuts(self._instance, point, pooled)):
                self._add_cuts(relaxation, cuts)
            elif not pooled and (pool := source.pool(relaxation.prices, gap)):
                source, before = pool, -inf
                relaxation.restart(relaxation.binding_rows(), relaxation.best_columns(pool.columns, per_row=3))
            else:
                break
        rows, columns = tuple(relaxation.binding_rows()), relaxation.best_columns(relaxation.master.columns, per_row=2)
        effort = max(1, 5 - node.depth // 2)
        branches = best_branches(self._instance, relaxation.master, point, pooled, effort) if branch or pooled else ()
        if not branches:
            self._finish(source)
        parent = _Node(self._node_bound, node.depth + 1, rows, columns, source)
        return [self._child(parent, row) for row in branches]

    def _add_cuts(self, relaxation: Relaxation, cuts: list[Row]) -> None:
        binding = relaxation.binding_rows()
        if len(relaxation.master.rows.rows) - len(binding) > 20 + len(binding):
            relaxation.restart([*binding, *cuts], relaxation.best_columns(relaxation.master.columns, per_row=2))
        else:
            relaxation.master.add_rows(cuts)

    def _child(self, parent: _Node, row: Row) -> _Node:
        child = replace(parent, rows=(*parent.rows, row))
        if isinstance(parent.source, Pool) and row.sense == AT_MOST and row.limit == 0:
            rows = Rows(self._instance, [row])
            pool, columns = (c[rows.matrix(c)[:, 0] == 0] for c in (parent.source.columns, parent.columns))
            return replace(parent, columns=columns, source=Pool(pool))
        return child

    def _is_solution(self, point: Fractional) -> bool:
        """Whether the point rounds to a solution that its node cannot beat."""
        self._offer(point.columns[point.shares > 0.5].solution(self._instance))
        return self._is_settled(self._node_bound)

    def _finish(self, source: Pool | Source) -> None:
        """Leave a node that cannot be divided to CBC, or else remember that it is open."""
        proven = False
        if isinstance(source, Pool):
            model = IntegerModel(self._instance, source.columns)
            solution, proven = model.cheapest(self._channel.seconds_left())
            self._offer(solution)
        if not proven:
            self._stuck = min(self._stuck, self._node_bound)

    def _is_settled(self, bound: float) -> bool:
        """Take in a bound on the node in hand, and say whether that closes it."""
        self._listen()
        self._node_bound = max(self._node_bound, bound)
        if self._reported + GAP < (overall := min(self._node_bound, self._elsewhere, self._cutoff)):
            self._reported = overall
            self._channel.report_bound(overall)
        if self._node_bound >= self._cutoff - GAP:
            return True
        self.check_time()
        return False

    def _listen(self) -> None:
        if (incumbent := self._channel.incumbent()) is not self._heard:
            self._heard = incumbent
            self._adopt(incumbent)

    def _offer(self, solution: Solution | None) -> None:
        if solution is not None and self._adopt(solution):
            self._channel.report_solution(solution)

    def _adopt(self, solution: Solution | None) -> bool:
        if solution is None or solution.served != self._instance.jobs:
            return False
        if (cost := self._instance.cost(solution)) >= self._cutoff:
            return False
        self._best, self._cutoff = solution, cost
        return True


def _ceiling(instance: Instance) -> float:
    """More than any solution costs: each job has one leg into it, and at most one from it to a depot."""
    jobs = instance.jobs

    def most(table: Floats) -> float:
        return float(table.max(axis=1, where=np.isfinite(table), initial=0.0).sum())

    km = most(instance.km[:, :jobs].T) + most(instance.km[:jobs, jobs:])
    handling = most(np.hstack([instance.deliver_cost, instance.collect_cost]))
    return float(
        km * instance.cost_per_km.max(initial=0.0) + jobs * instance.fixed_cost.max(initial=0.0) + handling + 1
    )
