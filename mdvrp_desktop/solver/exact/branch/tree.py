"""Branch, cut and price. A node's columns come from labelling until few enough remain to list, then from that pool.

Whatever is dropped, a node or a column, is part of no solution that is cheaper than the best known.
"""

from contextlib import suppress
from dataclasses import dataclass
from math import inf

from mdvrp_desktop.solver.exact.branch.branching import Brancher, depends_on_order
from mdvrp_desktop.solver.exact.branch.relaxation import Relaxation
from mdvrp_desktop.solver.exact.branch.standing import OutOfTimeError, Standing
from mdvrp_desktop.solver.exact.branch.tools import Tools
from mdvrp_desktop.solver.exact.cuts.separation import Fractional, violated_cuts
from mdvrp_desktop.solver.exact.model.columns import Columns, from_tours
from mdvrp_desktop.solver.exact.model.integer import IntegerModel
from mdvrp_desktop.solver.exact.model.linear import LinearError
from mdvrp_desktop.solver.exact.model.propagation import keeps, within_stock
from mdvrp_desktop.solver.exact.model.rows import Row, limit_rows
from mdvrp_desktop.solver.exact.tours.pricing import Pool, Source
from mdvrp_desktop.solver.instance import Floats

_MAX_POOLED = 3_000_000
"""Columns in all open nodes together. Above this the search goes depth first, which frees them."""
_DIVE_POOL = 2_000
_TAILING_OFF = 0.06
"""Cutting stops when a round closes less than this share of the gap; at the root, a quarter of that."""
_SEED_PER_ROW, _TRIED_PER_ROW = 2, 4


@dataclass(frozen=True, eq=False)
class _Node:
    bound: float
    depth: int
    rows: tuple[Row, ...]
    columns: Columns
    """To start the master with."""
    source: Pool | Source
    centre: Floats | None = None
    """A guess at the jobs' duals."""

    @property
    def pooled(self) -> int:
        return len(self.source.columns) if isinstance(self.source, Pool) else 0


class Tree:
    """Unless `branch_unpooled`, it stops at a root whose columns cannot be listed."""

    def __init__(self, standing: Standing, tools: Tools, branch_unpooled: bool = True) -> None:
        self._standing, self._instance, self._branch_unpooled = standing, standing.instance, branch_unpooled
        self._tools = tools
        self._brancher = Brancher(standing.instance)
        self._open: list[_Node] = []
        self._stuck = inf
        """The least bound of the nodes that could be neither closed nor divided."""
        self._elsewhere = inf
        """The least bound outside the node in hand."""
        self._bound = self._root_bound = 0.0

    def search(self, source: Pool | Source, centre: Floats | None = None) -> bool:
        """Whether the best solution, or that there is none, is proven. `centre` is a guess at the jobs' duals."""
        standing = self._standing
        known = from_tours(self._instance, standing.best.tours if standing.best else ())
        self._open = [_Node(0.0, 0, tuple(limit_rows(self._instance)), known, source, centre)]
        with suppress(OutOfTimeError):
            while self._open:
                node = self._take()
                try:
                    self._open += self._children(node)
                except LinearError:
                    self._finish(node.source)
            standing.report(self._stuck)
            return standing.closes(self._stuck)
        return False

    def _take(self) -> _Node:
        """The node of least bound, which raises the reported one, unless diving is better."""
        newest = self._open[-1]
        crowded = sum(node.pooled for node in self._open) > _MAX_POOLED
        dive = self._standing.best is None or 0 < newest.pooled < (inf if crowded else _DIVE_POOL)
        node = newest if dive else min(reversed(self._open), key=lambda node: node.bound)
        self._open.remove(node)
        self._elsewhere = min([self._stuck, *(other.bound for other in self._open)])
        self._bound = node.bound
        return node

    def _children(self, node: _Node) -> list[_Node]:
        if self._is_settled(node.bound):
            return []
        relaxation = Relaxation(
            self._instance, node.rows, node.columns, self._standing.cutoff, self._is_settled, self._tools.linear
        )
        if (tightened := self._tighten(node, relaxation)) is None:
            return []
        point, source = tightened
        if not node.depth:
            self._root_bound = relaxation.bound
        rows, columns = relaxation.binding_rows(), relaxation.best_columns(per_row=2)
        branches = self._branches(relaxation, point, source)
        if not branches:
            self._finish(source)
        children = []
        for row in branches:
            if isinstance(source, Pool):
                pool = Pool(within_stock(self._instance, source.columns[keeps(source.columns, row)]))
                seed = pool.best(relaxation.prices, _SEED_PER_ROW * (self._instance.jobs + len(rows)))
                children.append(_Node(self._bound, node.depth + 1, (*rows, row), seed, pool))
            else:
                seed = columns[keeps(columns, row)]
                children.append(_Node(self._bound, node.depth + 1, (*rows, row), seed, source, relaxation.job_duals))
        return children

    def _tighten(self, node: _Node, relaxation: Relaxation) -> tuple[Fractional, Pool | Source] | None:
        """Add cuts while they pay, and list the columns if possible. None where that closes the node."""
        source, centre, before = node.source, node.centre, -inf
        listable = not any(map(depends_on_order, node.rows))
        while point := relaxation.solve(source, centre):
            self._standing.offer(point.columns[point.shares > 0.5].solution(self._instance))
            if self._is_settled(relaxation.bound):
                break
            centre, gap, value = relaxation.job_duals, self._standing.cutoff - relaxation.bound, relaxation.master.value
            if isinstance(source, Pool):
                source = source.within(relaxation.prices, gap)
            paying = value - before > _TAILING_OFF * min(gap, 0.03 * value) * (1 if node.depth else 0.25)
            before = value
            listed = source.columns if isinstance(source, Pool) else None
            if paying and (cuts := violated_cuts(self._instance, point, listed, self._tools.hull_cut)):
                relaxation.add_cuts(cuts)
            elif listable and not isinstance(source, Pool) and (pool := source.pool(relaxation.prices, gap)):
                source, before = pool, -inf
                relaxation.restart(relaxation.binding_rows(), relaxation.best_columns(_SEED_PER_ROW, pool))
            else:
                return point, source
        return None

    def _branches(self, relaxation: Relaxation, point: Fractional, source: Pool | Source) -> tuple[Row, ...]:
        if isinstance(source, Pool):
            relaxation.add_columns(relaxation.best_columns(_TRIED_PER_ROW, source))
        elif not self._branch_unpooled:
            return ()
        gap = self._standing.cutoff - relaxation.bound
        # The more of the root's gap is left, the larger the subtree, and the more a good choice is worth.
        left = gap / max(gap, self._standing.cutoff - self._root_bound)
        effort = int(self._tools.trials * max(0.25, left**2))
        return self._brancher.branches(relaxation.master, point, isinstance(source, Pool), gap, effort)

    def _finish(self, source: Pool | Source) -> None:
        """Leave a node that cannot be divided to CBC, or else remember that it is open."""
        proven = False
        if isinstance(source, Pool):
            model = IntegerModel(self._instance, source.columns)
            solution, proven = model.cheapest(self._standing.channel.seconds_left())
            self._standing.offer(solution)
        if not proven:
            self._stuck = min(self._stuck, self._bound)

    def _is_settled(self, bound: float) -> bool:
        """Take in a bound on the node in hand, and say whether that closes it."""
        standing = self._standing
        standing.listen()
        self._bound = max(self._bound, bound)
        standing.report(min(self._bound, self._elsewhere))
        if standing.closes(self._bound):
            return True
        standing.check_time()
        return False
