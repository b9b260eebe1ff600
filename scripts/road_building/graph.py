"""The network while it is being built."""

from heapq import heappop, heappush
from typing import NamedTuple

import numpy as np

from mdvrp_desktop.geo.roads.ground import PER_DEGREE, Ground
from mdvrp_desktop.geo.roads.network import STORED_METRES, STORED_STEP, Kind
from road_building.borders import customs_metres, is_closed


class Step(NamedTuple):
    """In units of STORED_METRES."""

    effort: int
    length: int
    kind: Kind


class Graph:
    def __init__(self, ground: Ground, countries: list[str]) -> None:
        self.ground, self.countries = ground, countries
        self.points: list[tuple[int, int]] = []
        self.zones: list[int] = []
        """Water where the point cannot be joined."""
        self.homes: list[str] = []
        """The country whose road the point is on."""
        self.steps: list[dict[int, Step]] = []

    def add(self, at: np.ndarray, zone: int, home: str | None = None) -> int:
        self.points.append((round(at[0] / STORED_STEP) * STORED_STEP, round(at[1] / STORED_STEP) * STORED_STEP))
        self.zones.append(int(zone))
        self.homes.append(self.countries[zone] if home is None else home)
        self.steps.append({})
        return len(self.points) - 1

    def is_closed(self, a: int, b: int) -> bool:
        first, second = self.homes[a], self.homes[b]
        return first != second and is_closed(first, second, *(each / PER_DEGREE for each in self.points[a]))

    def join(self, a: int, b: int, effort: float, length: float, kind: Kind) -> None:
        """In metres. A closed border is never joined."""
        effort += customs_metres(self.homes[a], self.homes[b])
        step = Step(max(1, round(effort / STORED_METRES)), max(1, round(length / STORED_METRES)), kind)
        if not self.is_closed(a, b) and step <= self.steps[a].get(b, step):
            self.steps[a][b] = self.steps[b][a] = step

    def reaches(self, start: int, end: int, effort_metres: float) -> bool:
        limit, best, waiting = effort_metres / STORED_METRES, {start: 0}, [(0, start)]
        while waiting:
            total, here = heappop(waiting)
            if total == best[here]:
                for there, step in self.steps[here].items():
                    if (further := total + step[0]) < best.get(there, limit):
                        if there == end:
                            return True
                        best[there] = further
                        heappush(waiting, (further, there))
        return False

    def parts(self) -> np.ndarray:
        """A number for each connected part, from 0 for the largest."""
        found = [-1] * len(self.points)
        for seed in range(len(found)):
            waiting = [seed]
            while waiting:
                if found[here := waiting.pop()] < 0:
                    found[here] = seed
                    waiting += self.steps[here]
        _, parts, sizes = np.unique(found, return_inverse=True, return_counts=True)
        return np.argsort(np.argsort(-sizes, kind="stable"))[parts]


def in_space(at: np.ndarray) -> np.ndarray:
    """Metres in three dimensions, for finding neighbours."""
    east, north = np.radians(np.asarray(at) / PER_DEGREE).T
    return 6_371_009 * np.stack([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)], axis=-1)
