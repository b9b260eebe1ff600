"""A linear programme that grows by rows and columns, and its solution by CBC."""

from typing import NamedTuple, Protocol

import mip
import numpy as np

from mdvrp_desktop.solver.exact.model.cbc import new_model
from mdvrp_desktop.solver.exact.model.rows import AT_LEAST, AT_MOST, EXACTLY
from mdvrp_desktop.solver.instance import Floats, Ints

_SENSES = {AT_MOST: mip.LESS_OR_EQUAL, EXACTLY: mip.EQUAL, AT_LEAST: mip.GREATER_OR_EQUAL}


class LinearError(Exception):
    """A linear programme that has a solution could not be solved."""


class Entries(NamedTuple):
    """Of new rows, for some of the variables."""

    variables: Ints
    values: Floats
    """[row, variable]"""


class Linear(Protocol):
    """It minimises over variables from 0 up to their limits."""

    def add_rows(self, entries: Entries, senses: Ints, limits: Floats) -> None: ...

    def add_variables(self, matrix: Floats, costs: Floats, most: float) -> Ints:
        """Their numbers. `matrix` is [variable, row]."""

    def change(self, variables: Ints, costs: Floats, most: float) -> None: ...

    def solve(self) -> tuple[float, Floats]:
        """The value and the duals."""

    def values(self, variables: Ints) -> Floats:
        """Straight after `solve`."""

    def value_with(self, entries: Entries, sense: int, limit: float, enough: float) -> float:
        """An estimate of the value with one more row, which matters only up to `enough`. It may spoil `values`."""


class CbcLinear:
    def __init__(self) -> None:
        self._model = new_model()
        self._model.lp_method = mip.LP_Method.DUAL
        self._variables: list[mip.Var] = []
        self._rows: list[mip.Constr] = []
        self._spare = self._model.add_var(ub=0.0)  # python-mip cannot add a row without a variable

    def add_rows(self, entries: Entries, senses: Ints, limits: Floats) -> None:
        for values, sense, limit in zip(entries.values, senses.tolist(), limits.tolist(), strict=True):
            self._rows.append(self._constraint(entries.variables, values, sense, limit))

    def add_variables(self, matrix: Floats, costs: Floats, most: float) -> Ints:
        which, rows = np.nonzero(matrix)
        ends = np.searchsorted(which, np.arange(len(costs) + 1)).tolist()
        constraints, values = [self._rows[row] for row in rows.tolist()], matrix[which, rows].tolist()
        for cost, first, last in zip(costs.tolist(), ends, ends[1:], strict=False):
            column = mip.Column(constraints[first:last], values[first:last])
            self._variables.append(self._model.add_var(obj=cost, ub=most, column=column))
        return np.arange(len(self._variables) - len(costs), len(self._variables))

    def change(self, variables: Ints, costs: Floats, most: float) -> None:
        for variable, cost in zip(variables.tolist(), costs.tolist(), strict=True):
            self._variables[variable].obj, self._variables[variable].ub = cost, most

    def solve(self) -> tuple[float, Floats]:
        if self._model.optimize(relax=True) != mip.OptimizationStatus.OPTIMAL:
            raise LinearError
        return float(self._model.objective_value), np.array([row.pi for row in self._rows])

    def values(self, variables: Ints) -> Floats:
        return np.array([self._variables[variable].x for variable in variables.tolist()])

    def value_with(self, entries: Entries, sense: int, limit: float, enough: float) -> float:
        constraint = self._constraint(entries.variables, entries.values[0], sense, limit)
        solved = self._model.optimize(relax=True) == mip.OptimizationStatus.OPTIMAL
        value = float(self._model.objective_value) if solved else enough
        constraint.rhs = -sense * 1e6  # removing it would cost the basis
        return value

    def _constraint(self, variables: Ints, values: Floats, sense: int, limit: float) -> mip.Constr:
        used = np.flatnonzero(values)
        terms = dict(zip([self._variables[i] for i in variables[used].tolist()], values[used].tolist(), strict=True))
        return self._model.add_constr(mip.LinExpr(expr=terms or {self._spare: 1.0}, const=-limit, sense=_SENSES[sense]))
