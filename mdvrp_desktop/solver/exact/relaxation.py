"""Column generation: the linear relaxation over all columns, solved over few of them."""

from collections.abc import Callable, Sequence
from math import inf

import numpy as np

from mdvrp_desktop.solver.exact.columns import Columns, least
from mdvrp_desktop.solver.exact.cuts import Fractional
from mdvrp_desktop.solver.exact.master import Master
from mdvrp_desktop.solver.exact.pricing import NEGATIVE, Pool, Priced, Pricer
from mdvrp_desktop.solver.exact.rows import Prices, Row
from mdvrp_desktop.solver.instance import Floats, Instance

_SMOOTHING = 0.8
_THOROUGH_EVERY = 10
_PENALTY_RISES = 2


class Relaxation:
    """Labelling prices a blend of the master's duals and the best so far (Wentges 1997), which steadies them."""

    def __init__(self, instance: Instance, rows: Sequence[Row], columns: Columns, cutoff: float) -> None:
        self._instance = instance
        self._penalty = 2 * cutoff + 1
        self._highest_penalty = self._penalty * 100**_PENALTY_RISES
        self.restart(rows, columns)
        self.prices: Prices = self.master.rows.prices(self.master.duals)
        self.bound = 0.0
        """What `prices` prove."""

    def restart(self, rows: Sequence[Row], columns: Columns) -> None:
        self.master = Master(self._instance, rows, columns, self._penalty)
        self._known = set(columns.tours())

    def solve(
        self, pricer: Pricer, is_settled: Callable[[float], bool], centre: Floats | None = None
    ) -> Fractional | None:
        """The optimum, unless `is_settled` first accepts a bound. `centre` is a guess at the jobs' duals."""
        while self._generate(pricer, is_settled, centre):
            point = Fractional(self._instance, self.master.columns, self.master.shares())
            unfilled = self.master.value - point.columns.cost @ point.shares > 1e-7 * self._penalty
            if not unfilled or self._penalty >= self._highest_penalty:
                return point
            self._penalty *= 100
            self.restart(self.master.rows.rows, self.master.columns)
        return None

    def binding_rows(self) -> list[Row]:
        duals = self.master.duals[self._instance.jobs :]
        return [row for row, dual in zip(self.master.rows.rows, duals, strict=True) if row.lasting or abs(dual) > 1e-9]

    def best_columns(self, columns: Columns, per_row: float) -> Columns:
        reduced = self.master.rows.prices(self.master.duals).reduced(columns)
        return columns[least(reduced, int(per_row * len(self.master.duals)))]

    def _generate(self, pricer: Pricer, is_settled: Callable[[float], bool], centre: Floats | None) -> bool:
        best_estimate, self.bound, rounds = -inf, -inf, 0
        if centre is not None:
            centre = np.append(centre, np.zeros(len(self.master.rows.rows)))
        while True:
            self.master.solve()
            own = self.master.rows.prices(self.master.duals)
            rounds += 1
            for smoothing, thorough in self._attempts(pricer, centre is not None, rounds):
                duals = (
                    self.master.duals if centre is None else smoothing * centre + (1 - smoothing) * self.master.duals
                )
                prices = self.master.rows.prices(duals) if smoothing else own
                priced = pricer.price(prices, thorough)
                if priced.bound > self.bound:
                    self.bound, self.prices = priced.bound, prices
                if is_settled(self.bound):
                    return False
                if priced.estimate > best_estimate:
                    best_estimate, centre = priced.estimate, duals
                if len(fresh := self._fresh(priced, own)):
                    break
            else:
                return True
            if len(self.master.columns) > 12 * len(self.master.duals):
                self.restart(self.master.rows.rows, self.best_columns(self.master.columns, per_row=4))
            self.master.add_columns(fresh)
            self._known.update(fresh.tours())

    @staticmethod
    def _attempts(pricer: Pricer, centred: bool, rounds: int) -> list[tuple[float, bool]]:
        """Pairs of smoothing and thoroughness, to try until one gives a column."""
        if isinstance(pricer, Pool):
            return [(0.0, True)]
        smoothed = [(_SMOOTHING, rounds % _THOROUGH_EVERY == 0)] if centred else []
        return [*smoothed, (0.0, False), (0.0, True)]

    def _fresh(self, priced: Priced, prices: Prices) -> Columns:
        columns = priced.columns[prices.reduced(priced.columns) < NEGATIVE]
        return columns[np.array([tour not in self._known for tour in columns.tours()], dtype=np.bool_)]
