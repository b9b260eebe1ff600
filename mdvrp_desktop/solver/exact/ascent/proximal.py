"""The master as a proximal step: the best duals for the columns in hand that stay near the last ones.

That quadratic programme is solved by Hildreth's method, a column at a time. Its duals move smoothly, where those of
the simplex method jump between corners, and a step takes milliseconds.
"""

from collections.abc import Sequence

import numpy as np

from mdvrp_desktop.solver.compiled import kernel
from mdvrp_desktop.solver.exact.model.columns import Columns, collections, joined, least
from mdvrp_desktop.solver.exact.model.rows import Prices, Row, Rows
from mdvrp_desktop.solver.instance import Floats, Instance, Ints

_SWEEPS, _FULL_SWEEP_EVERY = 150, 10
_COLUMNS_A_JOB = 15


class ProximalMaster:
    def __init__(self, instance: Instance, rows: Sequence[Row], centre: Floats) -> None:
        """`centre` is a guess at the jobs' duals."""
        self._jobs, self._rows = instance.jobs, Rows(instance, rows)
        self.duals = np.append(centre, np.zeros(len(rows)))
        self.columns, self._shares = collections(instance)[:0], np.zeros(0)

    def add_columns(self, columns: Columns) -> None:
        self.columns = joined([self.columns, columns])
        self._shares = np.append(self._shares, np.zeros(len(columns)))

    def step(self, reach: float) -> Prices:
        """The dual of a job that no column serves rises by `reach`."""
        rows, columns = self._rows, self.columns
        # A row with a large limit touches many jobs, so its dual takes smaller steps.
        reaches = reach / np.sqrt(np.maximum(1.0, rows.limits))
        others = np.tile(np.arange(self._jobs, len(reaches)), (len(columns), 1))
        values = np.hstack([columns.paths < self._jobs, rows.matrix(columns)])
        entries = np.hstack([columns.paths, others])[values != 0]
        starts = np.append(0, np.cumsum(np.count_nonzero(values, axis=1)))
        self.duals = self.duals + reaches * rows.limits
        _project(starts, entries, values[values != 0], columns.cost, rows.senses, reaches, self._shares, self.duals)
        prices = rows.prices(self.duals)
        kept = least(np.where(self._shares > 0, -np.inf, prices.reduced(columns)), _COLUMNS_A_JOB * self._jobs)
        self.columns, self._shares = columns[kept], self._shares[kept]
        return prices


@kernel
def _project(
    starts: Ints,
    rows: Ints,
    values: Floats,
    costs: Floats,
    senses: Ints,
    reaches: Floats,
    shares: Floats,
    duals: Floats,
) -> None:
    """Move `duals` to the nearest that leave no column negative. `shares` are the multipliers, and a warm start."""
    norms, slack = np.zeros(len(costs)), np.zeros(len(duals))
    whole = np.zeros(len(duals))  # an ng-route can have several entries in one row
    for column in range(len(costs)):
        for entry in range(starts[column], starts[column + 1]):
            duals[rows[entry]] -= reaches[rows[entry]] * values[entry] * shares[column]
            whole[rows[entry]] += values[entry]
        for entry in range(starts[column], starts[column + 1]):
            norms[column] += reaches[rows[entry]] * whole[rows[entry]] ** 2
            whole[rows[entry]] = 0.0
    active, count, chance = np.zeros(len(costs), dtype=np.int64), 0, 1
    for sweep in range(_SWEEPS):
        for row in range(len(duals)):
            free = duals[row] - slack[row]
            duals[row] = 0.0 if free * senses[row] < 0 else free
            slack[row] = duals[row] - free
        if sweep % _FULL_SWEEP_EVERY == 0:
            count = len(costs)
            for column in range(count):
                active[column] = column
        for index in range(count):  # in a fixed order, similar columns would undo each other's work
            chance = chance * 48271 % 2147483647
            other = chance % (index + 1)
            active[index], active[other] = active[other], active[index]
        kept = 0
        for index in range(count):
            column = active[index]
            reduced = costs[column]
            for entry in range(starts[column], starts[column + 1]):
                reduced -= duals[rows[entry]] * values[entry]
            change = max(-shares[column], -reduced / norms[column])
            if change != 0:
                shares[column] += change
                for entry in range(starts[column], starts[column + 1]):
                    duals[rows[entry]] -= reaches[rows[entry]] * values[entry] * change
            if shares[column] > 0 or reduced < 0.02 * norms[column]:
                active[kept] = column
                kept += 1
        count = kept
