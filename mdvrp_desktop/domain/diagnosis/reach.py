"""The least km and hours between a depot and a customer, by way of any other stops.

The direct leg is no lower limit: road tables break the triangle inequality, and some legs have no road.
"""

from functools import cache
from math import inf
from typing import NamedTuple

import numpy as np

from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.travel import Matrix


class Leg(NamedTuple):
    km: float
    hours: float


class Reach:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        stops = {*problem.orders_by_customer, *(sailing.port for sailing in problem.sailings)}
        reloads = any(truck.max_trips > 1 for truck in problem.vehicles)
        self._passable = np.array([place.id in stops or (reloads and place.is_depot) for place in problem.places])
        self._paths = cache(self._shortest_paths)

    def direct(self, depot: str, place: str, outward: bool) -> Leg:
        ends = (depot, place) if outward else (place, depot)
        return Leg(self._problem.km(*ends), self._problem.hours(*ends))

    def shortest(self, depot: str, place: str, outward: bool) -> Leg:
        return Leg(*(float(row[self._problem.index[place]]) for row in self._paths(depot, outward)))

    def _shortest_paths(self, depot: str, outward: bool) -> tuple[Matrix, Matrix]:
        travel, start = self._problem.travel, self._problem.index[depot]
        km = self._from(travel.km if outward else travel.km.T, start)
        if travel.durations is None:
            return km, km / travel.speed_kmh
        return km, self._from(travel.durations if outward else travel.durations.T, start)

    def _from(self, legs: Matrix, start: int) -> Matrix:
        """Dijkstra on the full matrix, which as a networkx graph would take gigabytes at the size limit."""
        least: Matrix = legs[start].copy()
        barred = np.where(self._passable, 0.0, inf)
        while max(least[nearest := int(np.argmin(least + barred))], barred[nearest]) < inf:
            barred[nearest] = inf
            np.minimum(least, least[nearest] + legs[nearest], out=least)
        return least
