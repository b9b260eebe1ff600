"""Column generation: the linear relaxation over all columns, solved over few of them."""

from collections.abc import Callable, Sequence
from math import inf

import numpy as np

from mdvrp_desktop.solver.exact.cuts.separation import Fractional
from mdvrp_desktop.solver.exact.model.columns import Columns
from mdvrp_desktop.solver.exact.model.linear import Linear
from mdvrp_desktop.solver.exact.model.master import Master
from mdvrp_desktop.solver.exact.model.rows import Prices, Row
from mdvrp_desktop.solver.exact.tours.pricing import Pool, Priced, Source
from mdvrp_desktop.solver.instance import Floats, Instance

_BOX = 0.05
"""How far the jobs' duals may stray from their centre at first, as a share of it."""
_THOROUGH_EVERY = 10
_PENALTY_RISES = 2
_MAX_COLUMNS_PER_ROW = 8


class Relaxation:
    """`is_settled` hears every bound, and stops the work by accepting one."""

    def __init__(
        self,
        instance: Instance,
        rows: Sequence[Row],
        columns: Columns,
        cutoff: float,
        is_settled: Callable[[float], bool],
        linear: Callable[[], Linear],
    ) -> None:
        self._linear = linear
        self._instance, self._cutoff, self._is_settled = instance, cutoff, is_settled
        self._penalty = 2 * cutoff + 1
        self._highest_penalty = self._penalty * 100**_PENALTY_RISES
        self._quick_rounds = 0
        self.restart(rows, columns)
        self.prices: Prices = self.master.prices()
        self.bound = 0.0
        """What `prices` prove."""

    def restart(self, rows: Sequence[Row], columns: Columns) -> None:
        self.master = Master(self._instance, rows, columns, self._penalty, self._linear)
        self._known = set(columns.tours())

    def solve(self, source: Pool | Source, centre: Floats | None = None) -> Fractional | None:
        """The optimum, unless a bound is accepted first. `centre` is a guess at the jobs' duals."""
        while self._generate(source, None if isinstance(source, Pool) else centre):
            point = Fractional(self._instance, self.master.columns, self.master.shares())
            unfilled = self.master.value - point.columns.cost @ point.shares > 1e-7 * self._penalty
            if not unfilled or self._penalty >= self._highest_penalty:
                return point
            self._penalty *= 100
            self.restart(self.master.rows.rows, self.master.columns)
        return None

    def add_columns(self, columns: Columns) -> None:
        columns = self._unknown(columns)
        self.master.add_columns(columns)
        self._known.update(columns.tours())

    def add_cuts(self, cuts: list[Row]) -> None:
        binding = self.binding_rows()
        if len(self.master.rows.rows) > 20 + 2 * len(binding):
            self.restart([*binding, *cuts], self.best_columns(per_row=2))
        else:
            self.master.add_rows(cuts)

    @property
    def job_duals(self) -> Floats:
        return self.master.duals[: self._instance.jobs]

    def binding_rows(self) -> list[Row]:
        duals = self.master.duals[self._instance.jobs :]
        return [row for row, dual in zip(self.master.rows.rows, duals, strict=True) if row.lasting or abs(dual) > 1e-9]

    def best_columns(self, per_row: int, pool: Pool | None = None) -> Columns:
        """Of the pool, or else of the master."""
        return (pool or Pool(self.master.columns)).best(self.master.prices(), per_row * len(self.master.duals))

    def _generate(self, source: Pool | Source, centre: Floats | None) -> bool:
        """Left to themselves the duals of labelling swing wildly, so they are kept in a box that follows them."""
        self.bound, self._quick_rounds = -inf, 0
        reach = np.zeros(0) if centre is None else _BOX * (np.abs(centre) + np.abs(centre).mean()) / 2 + 1e-3
        most_columns = 500.0 + _MAX_COLUMNS_PER_ROW * len(self.master.duals)
        while True:
            if centre is not None:
                self.master.confine(centre - reach, centre + reach)
            self.master.solve()
            if (priced := self._price(source)) is None:
                return False
            done = not len(priced.columns) or (not isinstance(source, Pool) and self._is_near(priced.bound))
            confined = self.master.is_confined()
            if done and not confined:
                self.master.release()
                return True
            if centre is not None and confined:
                duals = self.job_duals
                centre, reach = (duals, 2 * reach) if done else ((centre + duals) / 2, reach)
            if not done and len(self.master.columns) > most_columns:
                most_columns *= 1.2  # or the same columns could come and go for ever
                self.restart(self.master.rows.rows, self.best_columns(per_row=3))
            self.add_columns(priced.columns)

    def _price(self, source: Pool | Source) -> Priced | None:
        """New columns. Thorough pricing is slow, but alone gives a good bound, so near the end it comes regularly."""
        prices = self.master.prices()
        for thorough in (True,) if isinstance(source, Pool) else (False, True):
            priced = source.price(prices, thorough)
            if priced.bound > self.bound:
                self.bound, self.prices = priced.bound, prices
            if self._is_settled(self.bound):
                return None
            fresh = self._unknown(priced.columns)
            self._quick_rounds = 0 if thorough else self._quick_rounds + 1
            far = priced.estimate < 0.95 * prices.value
            if (len(fresh) and far) or (len(fresh) > 3 and self._quick_rounds < _THOROUGH_EVERY):
                break
        return priced._replace(columns=fresh)

    def _is_near(self, bound: float) -> bool:
        """Whether more columns could close only a sliver of the gap. A whole solution is seen through to the end."""
        value = self.master.value
        if value - bound > min(0.03 * (self._cutoff - value), 0.001 * value):
            return False
        shares = self.master.shares()
        return bool(np.abs(shares - shares.round()).max(initial=0.0) > 0.01)

    def _unknown(self, columns: Columns) -> Columns:
        return columns[np.array([tour not in self._known for tour in columns.tours()], dtype=np.bool_)]
