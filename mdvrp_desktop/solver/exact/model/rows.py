"""The rows of the partitioning model beyond "each job once": limits, cuts and branches, all in one form."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from math import floor

import numpy as np
from numpy.typing import NDArray

from mdvrp_desktop.solver.exact.model.columns import Columns, Paths
from mdvrp_desktop.solver.exact.tours.network import Network
from mdvrp_desktop.solver.instance import SLACK, Flags, Floats, Instance

AT_MOST, EXACTLY, AT_LEAST = -1, 0, 1
"""A row's sense is also the sign of its dual."""

_COLUMNS_AT_ONCE = 20_000
_BITS = np.unpackbits(np.arange(256, dtype=np.uint8)[:, None], axis=1).astype(np.float64)


class Kind(IntEnum):
    """What a column counts in a row."""

    SUM = 0
    """The weights of its jobs and the constant, times the scope of its fleet and depot."""
    ENTRIES = 1
    """How often it enters the set of jobs that have a weight."""
    TWICE = 2
    """1 if it serves two or more of that set. Labelling cannot price such a row, so only pools have them."""


@dataclass(frozen=True, eq=False)
class Row:
    kind: Kind
    weights: Floats
    """[job], and a last 0 for the depot."""
    sense: int
    limit: float
    scope: Floats | None = None
    """[fleet or collection, depot], for a sum; mostly 0 or 1."""
    constant: float = 0.0
    lasting: bool = False
    """False for a cut, which is dropped when it no longer binds."""

    def bounded(self, sense: int, limit: float) -> "Row":
        return replace(self, sense=sense, limit=limit, lasting=True)


def scope_of(instance: Instance, fleets: int | slice = slice(None), depots: int | slice = slice(None)) -> Floats:
    scope = np.zeros((instance.fleets + 1, instance.depots))
    scope[fleets, depots] = 1.0
    return scope


def marking(instance: Instance, jobs: Sequence[int] | NDArray[np.integer]) -> Floats:
    weights = np.zeros(instance.jobs + 1)
    weights[list(jobs)] = 1.0
    return weights


def limit_rows(instance: Instance) -> list[Row]:
    """Fleet sizes and stock."""
    nothing = marking(instance, [])
    rows = [
        Row(Kind.SUM, nothing, AT_MOST, float(count), scope_of(instance, fleet), 1.0, lasting=True)
        for fleet, count in enumerate(instance.count)
    ]
    units = np.vstack([instance.demand, np.zeros(instance.demand.shape[1])]).T
    largest = units.max(axis=1, initial=0.0)
    for depot, product in np.argwhere(instance.stock < instance.demand.sum(axis=0)).tolist():
        held = _usable(instance.stock[depot, product], units[product]) / largest[product]
        weights = units[product] / largest[product]
        rows.append(Row(Kind.SUM, weights, AT_MOST, held, scope_of(instance, depots=depot), lasting=True))
    return rows


def _usable(stock: float, units: Floats) -> float:
    """Rounded down to the orders' own decimals, or the relaxation would sell the slack at the price of scarce stock."""
    for scale in (1, 10, 100, 1000):
        if np.abs(units * scale - np.round(units * scale)).max() < 1e-10:
            return floor((stock + 2 * SLACK) * scale) / scale
    return stock + SLACK


@dataclass(frozen=True, eq=False)
class Prices:
    """Duals in the form that prices a column. Any solution costs at least `value` plus its columns' reduced costs."""

    value: float
    visit: Floats
    """[fleet or collection, depot, place]"""
    truck: Floats
    """[fleet or collection, depot]"""
    leg: Floats | None
    """[place, place]"""
    sets: NDArray[np.uint8]
    """[place, byte]: as bits, the rows that count twice and have the place."""
    set_prices: Floats
    """[byte, its value]: the sum of the duals of these bits."""

    def reduced(self, columns: Columns) -> Floats:
        parts = [columns[first : first + _COLUMNS_AT_ONCE] for first in range(0, len(columns), _COLUMNS_AT_ONCE)]
        return np.concatenate([np.zeros(0), *map(self._reduced, parts)])

    def _reduced(self, columns: Columns) -> Floats:
        places = columns.home + 1
        group = columns.fleet.astype(np.int64) * self.truck.shape[1] + columns.depot
        reduced: Floats = columns.cost - self.truck.take(group)
        previous = np.full(len(columns), columns.home)
        for stops in columns.paths.T.astype(np.int64):
            reduced -= self.visit.take(group * places + stops)
            if self.leg is not None:
                reduced -= self.leg.take(previous * places + stops)
            previous = stops
        for prices, bits in zip(self.set_prices, _twice(self.sets, columns.paths).T, strict=True):
            reduced -= prices.take(bits)
        return reduced

    def legs(self, instance: Instance, network: Network) -> Floats:
        """[place, place]: a tour's reduced cost is the sum over its legs."""
        fleet, depot, road = network.fleet, network.depot, np.isfinite(network.km)
        legs = np.where(road, network.km, 0.0) * instance.cost_per_km[fleet] - self.visit[fleet, depot]
        legs[:, :-1] += instance.deliver_cost[:, depot]
        legs[-1] += instance.fixed_cost[fleet] - self.truck[fleet, depot]
        return np.where(road, legs if self.leg is None else legs - self.leg, np.inf)


class Rows:
    """Rows stacked by kind. Duals and `limits` have the jobs' own rows first."""

    def __init__(self, instance: Instance, rows: Sequence[Row]) -> None:
        self.rows = tuple(rows)
        self._jobs = jobs = instance.jobs
        self.limits = np.array([1.0] * jobs + [row.limit for row in rows])
        self.senses = np.array([EXACTLY] * jobs + [row.sense for row in rows])
        kinds = np.array([row.kind for row in rows], dtype=np.int64)
        self._sums, self._entries, self._twice = (np.flatnonzero(kinds == kind) for kind in Kind)
        weights = np.array([row.weights for row in rows]).reshape(len(rows), jobs + 1).T
        self._weights = np.ascontiguousarray(weights[:, self._sums])
        self._entered = np.ascontiguousarray(weights[:, self._entries] > 0)
        self._sets = np.ascontiguousarray(weights[:, self._twice] > 0)
        scopes = np.array([rows[index].scope for index in self._sums.tolist()])
        self._scopes = np.moveaxis(scopes.reshape(len(self._sums), instance.fleets + 1, instance.depots), 0, 2)
        self._constants = np.array([rows[index].constant for index in self._sums.tolist()])

    def matrix(self, columns: Columns) -> Floats:
        """[column, row], without the jobs' own rows."""
        sums = np.tile(self._constants, (len(columns), 1))
        entries = np.zeros((len(columns), len(self._entries)), dtype=np.int16)
        inside = np.zeros(entries.shape, dtype=np.bool_)
        for stops in columns.paths.T:
            sums += self._weights[stops]
            entries += self._entered[stops] & ~inside
            inside = self._entered[stops]
        matrix = np.empty((len(columns), len(self.rows)))
        matrix[:, self._sums] = sums * self._scopes[columns.fleet, columns.depot]
        matrix[:, self._entries] = entries
        matrix[:, self._twice] = _twice(self._sets, columns.paths)
        return matrix

    def prices(self, duals: Floats) -> Prices:
        """Valid for any duals whatever: one of the wrong sign counts as 0."""
        duals = np.where(duals * self.senses < 0, 0.0, duals)
        sums, entries, twice = (duals[self._jobs + rows] for rows in (self._sums, self._entries, self._twice))
        scoped = self._scopes * sums
        entered = self._entered[:, entries != 0]
        set_duals = np.append(twice[twice != 0], np.zeros(-np.count_nonzero(twice) % 8))
        return Prices(
            value=float(duals @ self.limits),
            visit=scoped @ self._weights.T + np.append(duals[: self._jobs], 0.0),
            truck=scoped @ self._constants,
            leg=(~entered * entries[entries != 0]) @ entered.T if entries.any() else None,
            sets=np.packbits(self._sets[:, twice != 0], axis=1),
            set_prices=set_duals.reshape(-1, 8) @ _BITS.T,
        )


def _twice(sets: NDArray[np.uint8] | Flags, paths: Paths) -> NDArray[np.uint8]:
    """For each path and set, whether two of its stops are members. Works on flags and on packed bits alike."""
    once, twice = np.zeros((2, len(paths), sets.shape[1]), dtype=np.uint8)
    for stops in paths.T if sets.size else ():
        member = sets.take(stops, axis=0)
        twice |= once & member
        once |= member
    return np.asarray(twice)
