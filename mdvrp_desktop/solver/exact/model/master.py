"""The linear relaxation of the partitioning model over the columns seen so far."""

from collections.abc import Sequence

import mip
import numpy as np

from mdvrp_desktop.solver.exact.model.cbc import new_model
from mdvrp_desktop.solver.exact.model.columns import Columns, joined
from mdvrp_desktop.solver.exact.model.rows import AT_LEAST, AT_MOST, EXACTLY, Prices, Row, Rows
from mdvrp_desktop.solver.instance import Floats, Instance

_SENSES = {AT_MOST: mip.LESS_OR_EQUAL, EXACTLY: mip.EQUAL, AT_LEAST: mip.GREATER_OR_EQUAL}
_MOST_TRADED = 10.0  # without a limit, selling visits above a column's cost would be unbounded


class LinearError(Exception):
    """CBC could not solve a linear programme that has a solution."""


class Master:
    """A row that needs columns can be filled at a penalty instead, so there is always a solution.

    Nothing is concluded from the objective value: bounds are worked out from the duals, whatever they are.
    """

    def __init__(self, instance: Instance, rows: Sequence[Row], columns: Columns, penalty: float) -> None:
        self._instance, self._penalty = instance, penalty
        self._model = new_model()
        self._model.lp_method = mip.LP_Method.DUAL
        self._variables: list[mip.Var] = []
        self._constraints: list[mip.Constr] = []
        self._spare = self._model.add_var(ub=0.0)  # python-mip cannot add a row without a variable
        self.rows = Rows(instance, rows)
        self.columns = columns[:0]
        self.value = 0.0
        self.duals = np.zeros(len(self.rows.limits))
        for sense, limit in zip(self.rows.senses.tolist(), self.rows.limits.tolist(), strict=True):
            self._constraints.append(self._add_row(np.zeros(0), sense, limit))
        self._box: list[mip.Var] = []
        self.add_columns(columns)

    def confine(self, lowest: Floats, highest: Floats) -> None:
        """Keep the jobs' duals between these, by selling and buying visits at those prices."""
        if not self._box:
            rows = self._constraints[: self._instance.jobs]
            columns = [mip.Column([row], [sign]) for sign in (-1, 1) for row in rows]
            self._box = [self._model.add_var(ub=_MOST_TRADED, column=column) for column in columns]
        for variable, cost in zip(self._box, np.append(-lowest, highest).tolist(), strict=True):
            variable.obj = cost

    def is_confined(self) -> bool:
        """Whether the box binds, straight after `solve`."""
        return any(variable.x > 1e-7 for variable in self._box)

    def release(self) -> None:
        for variable in self._box:
            variable.ub = 0.0
        self._box = []

    def add_columns(self, columns: Columns) -> None:
        matrix = np.hstack([columns.visits(), self.rows.matrix(columns)])
        which, rows = np.nonzero(matrix)
        ends = np.searchsorted(which, np.arange(len(columns) + 1)).tolist()
        constraints, values = [self._constraints[row] for row in rows.tolist()], matrix[which, rows].tolist()
        for cost, first, last in zip(columns.cost.tolist(), ends, ends[1:], strict=False):
            column = mip.Column(constraints[first:last], values[first:last])
            self._variables.append(self._model.add_var(obj=cost, column=column))
        self.columns = joined([self.columns, columns])

    def add_rows(self, rows: Sequence[Row]) -> None:
        for row, coefficients in zip(rows, Rows(self._instance, rows).matrix(self.columns).T, strict=True):
            self._constraints.append(self._add_row(coefficients, row.sense, row.limit))
        self.rows = Rows(self._instance, [*self.rows.rows, *rows])
        self.duals = np.append(self.duals, np.zeros(len(rows)))

    def solve(self) -> None:
        self.value = self._optimize()
        self.duals = np.array([constraint.pi for constraint in self._constraints])

    def prices(self) -> Prices:
        return self.rows.prices(self.duals)

    def shares(self) -> Floats:
        """[column]: the solution, straight after `solve`."""
        return np.array([variable.x for variable in self._variables])

    def value_with(self, row: Row) -> float:
        """An estimate of a branch's bound. The row stays in the model without effect, and spoils `shares`."""
        constraint = self._add_row(Rows(self._instance, [row]).matrix(self.columns)[:, 0], row.sense, row.limit)
        value = self._optimize()
        constraint.rhs = -row.sense * 1e6
        return value

    def _optimize(self) -> float:
        if self._model.optimize(relax=True) != mip.OptimizationStatus.OPTIMAL:
            raise LinearError
        return float(self._model.objective_value)

    def _add_row(self, coefficients: Floats, sense: int, limit: float) -> mip.Constr:
        used = np.flatnonzero(coefficients)
        terms = dict(zip([self._variables[i] for i in used.tolist()], coefficients[used].tolist(), strict=True))
        if sense != AT_MOST and limit > 0:
            terms[self._model.add_var(obj=self._penalty)] = 1.0
        return self._model.add_constr(mip.LinExpr(expr=terms or {self._spare: 1.0}, const=-limit, sense=_SENSES[sense]))
