"""Columns that no solution can use, given what a branch or the other columns have settled."""

import numpy as np

from mdvrp_desktop.solver.exact.model.columns import Columns
from mdvrp_desktop.solver.exact.model.rows import AT_MOST, Kind, Row
from mdvrp_desktop.solver.instance import SLACK, Flags, Floats, Instance


def keeps(columns: Columns, branch: Row) -> Flags:
    """Whether a solution with the column could keep the branch."""
    if branch.kind == Kind.ENTRIES:
        return np.ones(len(columns), dtype=np.bool_)
    members = (branch.weights > 0)[columns.paths].sum(axis=1)
    if branch.scope is None:  # a pair of jobs, apart or together
        return np.asarray(members != (2 if branch.sense == AT_MOST else 1))
    in_scope = branch.scope[columns.fleet, columns.depot] > 0
    if branch.constant:  # a count of trucks
        return np.asarray(~in_scope | (branch.sense != AT_MOST or branch.limit > 0))
    return np.asarray((members == 0) | (in_scope != (branch.sense == AT_MOST)))


def serving_depots(instance: Instance, columns: Columns) -> Flags:
    """[job, depot]"""
    serves = np.zeros((instance.jobs + 1, instance.depots), dtype=np.bool_)
    serves[columns.paths, columns.depot[:, None]] = True
    return serves[:-1]


def stock_left(instance: Instance, serves: Flags) -> Floats:
    """[depot, product]: after the jobs that only this depot can serve, with room for rounding."""
    settled = serves & (serves.sum(axis=1, keepdims=True) == 1)
    return np.asarray(instance.stock + 2 * SLACK - settled.T @ instance.demand)


def within_stock(instance: Instance, columns: Columns) -> Columns:
    """Without those that need more than a depot has left after the jobs that only it can still serve."""
    while instance.demand.size:
        serves = serving_depots(instance, columns)
        left, undecided = stock_left(instance, serves), serves.sum(axis=1) > 1
        if (left < 0).any() or not serves.any(axis=1).all():
            return columns[:0]
        demand = np.vstack([instance.demand * undecided[:, None], np.zeros(instance.demand.shape[1])])
        fits = np.ones(len(columns), dtype=np.bool_)
        for depot in np.flatnonzero(serves[~undecided].any(axis=0)):
            here = np.flatnonzero(columns.depot == depot)
            paths = columns.paths[here].T.astype(np.int64)
            most = np.sort(demand[:-1] * serves[:, depot, None], axis=0)[-len(paths) :].sum(axis=0)
            for product in np.flatnonzero(most > left[depot]):
                fits[here] &= demand[:, product].take(paths).sum(axis=0) <= left[depot, product]
        if fits.all():
            break
        columns = columns[fits]
    return columns
