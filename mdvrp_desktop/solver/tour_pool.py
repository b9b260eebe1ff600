"""The tours of the best solutions that the searches have seen."""

import threading
from collections.abc import Iterable
from math import inf

from mdvrp_desktop.solver.instance import Tour

_MOST_TOURS = 20_000


class TourPool:
    """Safe to fill from one thread and read from another."""

    def __init__(self) -> None:
        self._scores: dict[Tour, float] = {}
        self._lock = threading.Lock()

    def add(self, scored: Iterable[tuple[float, Tour]]) -> None:
        with self._lock:
            for score, tour in scored:
                if score < self._scores.get(tour, inf):
                    self._scores[tour] = score
            if len(self._scores) > 2 * _MOST_TOURS:
                self._scores = {tour: self._scores[tour] for tour in self._ranked(_MOST_TOURS)}

    def best(self, most: int = _MOST_TOURS) -> list[Tour]:
        with self._lock:
            return self._ranked(most)

    def _ranked(self, most: int) -> list[Tour]:
        return sorted(self._scores, key=self._scores.__getitem__)[:most]
