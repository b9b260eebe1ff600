"""The dual simplex method on dense arrays, with steepest edges and long steps.

For the small programmes of a tree it is many times faster than a call to CBC, and a trial branch starts from the
node's own basis. Every variable has two finite bounds, so any basis is dual feasible once each sits at the right one.
"""

from copy import copy

import numpy as np
from numpy.typing import NDArray

from mdvrp_desktop.solver.compiled import inline, kernel
from mdvrp_desktop.solver.exact.model.linear import Entries, LinearError
from mdvrp_desktop.solver.exact.model.rows import AT_LEAST, EXACTLY
from mdvrp_desktop.solver.instance import Floats, Ints

Indices = NDArray[np.uint32]

_OPTIMAL, _INFEASIBLE, _STOPPED = range(3)
_MOST_SLACK = 1e4
_PIVOTS_AN_INVERSE, _MAX_INVERSES = 600, 40
_PIVOTS_A_TRIAL = 50
_FEASIBLE, _LEAST_PIVOT = 1e-9, 1e-7


class DenseLinear:
    """A `Linear` in which every row is an equation with a slack variable of its own."""

    def __init__(self) -> None:
        self._matrix, self._inverse = np.zeros((2, 0, 0))
        self._limits, self._costs, self._most, self._values = np.zeros((4, 0))
        self._basis = np.zeros(0, dtype=np.int64)
        self._pivots = 0
        """Since the inverse was last worked out afresh."""

    def add_rows(self, entries: Entries, senses: Ints, limits: Floats) -> None:
        (rows, variables), new = self._matrix.shape, np.arange(len(limits))
        signs = np.where(senses == AT_LEAST, -1.0, 1.0)
        matrix, inverse = np.zeros((rows + len(new), variables + len(new))), np.zeros((rows + len(new),) * 2)
        matrix[:rows, :variables], matrix[rows:, entries.variables] = self._matrix, entries.values
        matrix[rows + new, variables + new] = inverse[rows + new, rows + new] = signs
        inverse[:rows, :rows] = self._inverse
        inverse[rows:, :rows] = -signs[:, None] * np.einsum("nb,br->nr", matrix[rows:, self._basis], self._inverse)
        self._matrix, self._inverse, self._limits = matrix, inverse, np.append(self._limits, limits)
        most_slack = (_MOST_SLACK + np.abs(limits)) * (senses != EXACTLY)
        self._basis = np.append(self._basis, self._append(np.zeros(len(new)), most_slack))

    def add_variables(self, matrix: Floats, costs: Floats, most: float) -> Ints:
        self._matrix = np.ascontiguousarray(np.hstack([self._matrix, matrix.T]))
        return self._append(costs, np.full(len(costs), most))

    def change(self, variables: Ints, costs: Floats, most: float) -> None:
        self._costs[variables], self._most[variables] = costs, most

    def solve(self) -> tuple[float, Floats]:
        for _ in range(_MAX_INVERSES):
            status, value, duals = self._run(_PIVOTS_AN_INVERSE - self._pivots, np.inf)
            drift = np.abs(duals @ self._matrix - self._costs)[self._basis].max()
            if status == _OPTIMAL and (drift < 1e-6 + 1e-13 * value or not self._pivots):
                return value, duals
            if not self._pivots:  # the inverse was fresh, so another would not help
                break
            try:
                self._inverse, self._pivots = np.linalg.inv(self._matrix[:, self._basis]).astype(np.float64), 0
            except np.linalg.LinAlgError:
                break
        raise LinearError

    def values(self, variables: Ints) -> Floats:
        return self._values[variables]

    def value_with(self, entries: Entries, sense: int, limit: float, enough: float) -> float:
        trial = copy(self)  # adding a row replaces every array
        trial.add_rows(entries, np.array([sense]), np.array([limit]))
        status, value, _ = trial._run(_PIVOTS_A_TRIAL, enough)
        return enough if status == _INFEASIBLE else value

    def _append(self, costs: Floats, most: Floats) -> Ints:
        self._costs, self._most = np.append(self._costs, costs), np.append(self._most, most)
        self._values = np.append(self._values, np.zeros(len(costs)))
        return np.arange(len(self._costs) - len(costs), len(self._costs))

    def _run(self, pivots: int, enough: float) -> tuple[int, float, Floats]:
        problem = self._matrix, self._limits, self._costs, self._most
        status, made = _dual_simplex(*problem, self._basis, self._inverse, self._values, pivots, enough)
        self._pivots += made
        return status, float(self._costs @ self._values), self._costs[self._basis] @ self._inverse


@kernel
def _dual_simplex(
    matrix: Floats,
    limits: Floats,
    costs: Floats,
    most: Floats,
    basis: Ints,
    inverse: Floats,
    values: Floats,
    pivots: int,
    enough: float,
) -> tuple[int, int]:
    """The status and the pivots made. It stops once the value, which only rises, is `enough`."""
    rows, variables = matrix.shape
    # A side is 1 at the lower bound, -1 at the upper one, and 0 for a variable that is basic or fixed.
    reduced, pivot_row, side = np.zeros(variables), np.zeros(variables), np.zeros(variables)
    duals, moved, column, blocking = np.zeros(rows), np.zeros(rows), np.zeros(rows), np.zeros(variables, np.int64)
    used = np.zeros(rows + 1, np.uint32)
    # The matrix again, as sparse rows.
    starts, nonzero, entries = np.zeros(rows + 1, np.int64), np.empty(matrix.size + 1, np.uint32), np.empty(matrix.size)
    for row in range(rows):
        starts[row + 1] = starts[row] + _find_nonzero(matrix[row], nonzero[starts[row] :])
        for at in range(starts[row], starts[row + 1]):
            entries[at] = matrix[row, nonzero[at]]
        _add(duals, costs[basis[row]], inverse[row])
        moved[row] = limits[row]
    _add(reduced, 1.0, costs)
    for row in range(rows):
        _scatter(reduced, -duals[row], nonzero, entries, starts[row], starts[row + 1])
    for variable in range(variables):
        side[variable] = 0.0 if most[variable] == 0 else -1.0 if reduced[variable] < -1e-6 else 1.0
    for row in range(rows):
        side[basis[row]] = 0.0
    for variable in range(variables):
        values[variable] = most[variable] if side[variable] < 0 else 0.0
        _add(moved, -values[variable], matrix[:, variable])
    for made in range(pivots + 1):
        leaving, steepest, excess = -1, 0.0, 0.0
        shifted = used[: _find_nonzero(moved, used)]
        for row in range(rows):
            value = values[basis[row]] = values[basis[row]] + _gather(inverse[row], moved, shifted)
            outside = value - min(max(value, 0.0), most[basis[row]])
            slope = outside * outside / _dot(inverse[row], inverse[row]) if abs(outside) > _FEASIBLE else 0.0
            if slope > steepest:
                leaving, steepest, excess = row, slope, outside
        if leaving < 0:
            return _OPTIMAL, made
        if made == pivots or _dot(costs, values) >= enough:
            break
        sign = 1.0 if excess > 0 else -1.0
        pivot_row.fill(0.0)
        moved.fill(0.0)
        for row in range(rows):
            _scatter(pivot_row, sign * inverse[leaving, row], nonzero, entries, starts[row], starts[row + 1])
        entering = _long_step(matrix, most, values, reduced, side, pivot_row, abs(excess), blocking, moved)
        if entering < 0:
            return _INFEASIBLE, made
        _add(reduced, -max(0.0, reduced[entering] / pivot_row[entering]), pivot_row)
        # Both change their roles at a bound, and `moved` then carries the basic variables to their new values.
        left = basis[leaving]
        bound = most[left] if excess > 0 else 0.0
        _add(moved, values[left] - bound, matrix[:, left])
        values[left], side[left] = bound, -sign if most[left] > 0 else 0.0
        basis[leaving], side[entering], reduced[entering] = entering, 0.0, 0.0
        for row in range(rows):
            column[row] = matrix[row, entering]
        _exchange(inverse, column, used[: _find_nonzero(column, used)], leaving)
    return _STOPPED, pivots


@inline
def _long_step(
    matrix: Floats,
    most: Floats,
    values: Floats,
    reduced: Floats,
    side: Floats,
    pivot_row: Floats,
    excess: float,
    blocking: Ints,
    moved: Floats,
) -> int:
    """The entering variable, by Harris's test. Those passed on the way go to their other bound."""
    count = 0
    for variable in range(len(side)):
        blocking[count] = variable
        count += side[variable] * pivot_row[variable] > _LEAST_PIVOT
    while count:
        reach, best = np.inf, -1
        for variable in blocking[:count]:
            reach = min(reach, (reduced[variable] + 1e-7 * side[variable]) / pivot_row[variable])
        for index in range(count):
            size = abs(pivot_row[blocking[index]])
            if reduced[blocking[index]] / pivot_row[blocking[index]] <= reach and (
                best < 0 or size > abs(pivot_row[blocking[best]])
            ):
                best = index
        variable = blocking[best]
        excess -= abs(pivot_row[variable]) * most[variable]
        if excess <= _FEASIBLE:
            return int(variable)
        _add(moved, -side[variable] * most[variable], matrix[:, variable])
        values[variable], side[variable] = most[variable] - values[variable], -side[variable]
        count -= 1
        blocking[best] = blocking[count]
    return -1


@inline
def _exchange(inverse: Floats, column: Floats, nonzero: Indices, leaving: int) -> None:
    pivot = _dot(inverse[leaving], column)
    for at in range(len(column)):
        inverse[leaving, at] /= pivot
    for row in range(len(column)):
        if row != leaving:
            _add(inverse[row], -_gather(inverse[row], column, nonzero), inverse[leaving])


@inline
def _find_nonzero(values: Floats, places: Indices) -> int:
    count = 0
    for at in range(len(values)):
        places[count] = at
        count += values[at] != 0
    return count


@inline
def _gather(first: Floats, second: Floats, places: Indices) -> float:
    total = 0.0
    for at in places:
        total += first[at] * second[at]
    return total


@inline
def _scatter(target: Floats, factor: float, places: Indices, values: Floats, first: int, end: int) -> None:
    if abs(factor) > 1e-14:
        places, values = places[first:end], values[first:end]
        for at in range(len(places)):
            target[places[at]] += factor * values[at]


@inline
def _add(target: Floats, factor: float, source: Floats) -> None:
    if abs(factor) > 1e-14:
        for at in range(len(target)):
            target[at] += factor * source[at]


@inline
def _dot(first: Floats, second: Floats) -> float:
    """In four sums, so that the additions need not wait for each other."""
    a = b = c = d = 0.0
    whole = len(first) // 4 * 4
    for at in range(0, whole, 4):
        a, b = a + first[at] * second[at], b + first[at + 1] * second[at + 1]
        c, d = c + first[at + 2] * second[at + 2], d + first[at + 3] * second[at + 3]
    for at in range(whole, len(first)):
        a += first[at] * second[at]
    return a + b + c + d
