"""The least km and hours between a depot and a customer, by way of any other customers.

The direct leg is no lower limit: road tables break the triangle inequality, and some legs have no road.
"""

from functools import cache
from math import inf
from typing import NamedTuple

import numpy as np

from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.travel import Matrix


class RoundTrip(NamedTuple):
    km: float
    hours_out: float
    hours_back: float


class Reach:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._passable = np.array([place.id in problem.orders_by_customer for place in problem.places])
        self._paths = cache(self._shortest_paths)

    def direct(self, depot: str, customer: str) -> RoundTrip:
        problem = self._problem
        km = problem.km(depot, customer) + problem.km(customer, depot)
        return RoundTrip(km, problem.hours(depot, customer), problem.hours(customer, depot))

    def shortest(self, depot: str, customer: str) -> RoundTrip:
        km_out, km_back, hours_out, hours_back = (
            float(row[self._problem.index[customer]]) for row in self._paths(depot)
        )
        return RoundTrip(km_out + km_back, hours_out, hours_back)

    def _shortest_paths(self, depot: str) -> list[Matrix]:
        travel, start = self._problem.travel, self._problem.index[depot]
        km = [self._from(matrix, start) for matrix in (travel.km, travel.km.T)]
        if travel.durations is None:
            return [*km, *(row / travel.speed_kmh for row in km)]
        return [*km, *(self._from(matrix, start) for matrix in (travel.durations, travel.durations.T))]

    def _from(self, legs: Matrix, start: int) -> Matrix:
        """Dijkstra on the full matrix, which as a networkx graph would take gigabytes at the size limit."""
        least: Matrix = legs[start].copy()
        barred = np.where(self._passable, 0.0, inf)
        while max(least[nearest := int(np.argmin(least + barred))], barred[nearest]) < inf:
            barred[nearest] = inf
            np.minimum(least, least[nearest] + legs[nearest], out=least)
        return least
