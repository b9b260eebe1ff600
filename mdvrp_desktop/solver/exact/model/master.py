"""The linear relaxation of the partitioning model over the columns seen so far."""

from collections.abc import Callable, Sequence

import numpy as np

from mdvrp_desktop.solver.exact.model.columns import Columns, joined
from mdvrp_desktop.solver.exact.model.linear import CbcLinear, Entries, Linear, LinearError
from mdvrp_desktop.solver.exact.model.rows import AT_MOST, Prices, Row, Rows
from mdvrp_desktop.solver.instance import Floats, Instance, Ints

__all__ = ["LinearError", "Master"]

_MOST_TRADED = 10.0  # without a limit, selling visits above a column's cost would be unbounded
_MOST_CHOSEN = 2.0  # above what the jobs' rows allow, so that this limit never has a price of its own


class Master:
    """A row that needs columns can be filled at a penalty instead, so there is always a solution.

    Nothing is concluded from the objective value: bounds are worked out from the duals, whatever they are.
    """

    def __init__(
        self,
        instance: Instance,
        rows: Sequence[Row],
        columns: Columns,
        penalty: float,
        linear: Callable[[], Linear] = CbcLinear,
    ) -> None:
        self._instance, self._penalty, self._linear = instance, penalty, linear()
        self._variables = self._box = np.zeros(0, dtype=np.int64)
        self.rows = Rows(instance, rows)
        self.columns = columns[:0]
        self.value = 0.0
        self.duals = np.zeros(0)
        self._add_rows(np.zeros((len(self.rows.limits), 0)), self.rows.senses, self.rows.limits)
        self.add_columns(columns)

    def confine(self, lowest: Floats, highest: Floats) -> None:
        """Keep the jobs' duals between these, by selling and buying visits at those prices."""
        costs, visits = np.append(-lowest, highest), np.eye(self._instance.jobs, len(self.duals))
        if len(self._box):
            self._linear.change(self._box, costs, _MOST_TRADED)
        else:
            self._box = self._linear.add_variables(np.vstack([-visits, visits]), costs, _MOST_TRADED)

    def is_confined(self) -> bool:
        """Whether the box binds, straight after `solve`."""
        return bool((self._linear.values(self._box) > 1e-7).any())

    def release(self) -> None:
        self._linear.change(self._box, np.zeros(len(self._box)), 0.0)
        self._box = self._box[:0]

    def add_columns(self, columns: Columns) -> None:
        matrix = np.hstack([columns.visits(), self.rows.matrix(columns)])
        self._variables = np.append(self._variables, self._linear.add_variables(matrix, columns.cost, _MOST_CHOSEN))
        self.columns = joined([self.columns, columns])

    def add_rows(self, rows: Sequence[Row]) -> None:
        self.rows, known = Rows(self._instance, [*self.rows.rows, *rows]), len(self.duals)
        matrix = Rows(self._instance, rows).matrix(self.columns).T
        self._add_rows(matrix, self.rows.senses[known:], self.rows.limits[known:])

    def solve(self) -> None:
        self.value, self.duals = self._linear.solve()

    def prices(self) -> Prices:
        return self.rows.prices(self.duals)

    def shares(self) -> Floats:
        """[column]: the solution, straight after `solve`."""
        return self._linear.values(self._variables)

    def gains(self, branches: Sequence[Row], most: float) -> Floats:
        """Estimates of how far each of these bounds on one count raises the value. It spoils `shares`."""
        entries = Entries(self._variables, Rows(self._instance, branches[:1]).matrix(self.columns).T)
        values = [self._linear.value_with(entries, row.sense, row.limit, self.value + most) for row in branches]
        return np.asarray(np.clip(np.array(values) - self.value, 0.0, most))

    def _add_rows(self, matrix: Floats, senses: Ints, limits: Floats) -> None:
        self._linear.add_rows(Entries(self._variables, matrix), senses, limits)
        needy = len(self.duals) + np.flatnonzero((senses != AT_MOST) & (limits > 0))
        self.duals = np.append(self.duals, np.zeros(len(limits)))
        fillers = np.eye(len(self.duals))[needy]
        self._linear.add_variables(fillers, np.full(len(needy), self._penalty), 2 * limits.max(initial=0.0))
