"""Tours and collections in bulk: the columns of the partitioning model."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mdvrp_desktop.solver.instance import Flags, Floats, Instance, Ints, Solution, Tour

Paths = NDArray[np.int16]


@dataclass(frozen=True, eq=False)
class Columns:
    """A collection is a column of one job, whose fleet is one past the last."""

    paths: Paths
    """[column, stop]: the jobs in order, padded with `home`."""
    fleet: NDArray[np.int16]
    depot: NDArray[np.int16]
    cost: Floats
    home: int
    """The number of jobs, which stands for the column's own depot."""

    def __len__(self) -> int:
        return len(self.cost)

    def __getitem__(self, which: Ints | Flags | slice) -> "Columns":
        return Columns(self.paths[which], self.fleet[which], self.depot[which], self.cost[which], self.home)

    def jobs(self) -> list[tuple[int, ...]]:
        lengths = (self.paths < self.home).sum(axis=1).tolist()
        return [tuple(path[:length]) for path, length in zip(self.paths.tolist(), lengths, strict=True)]

    def tours(self) -> list[Tour]:
        return list(map(Tour, self.fleet.tolist(), self.depot.tolist(), self.jobs()))

    def solution(self, instance: Instance) -> Solution:
        tours = self.tours()
        return Solution(
            tuple(tour for tour in tours if tour.fleet < instance.fleets),
            tuple((tour.jobs[0], tour.depot) for tour in tours if tour.fleet == instance.fleets),
        )

    def visits(self) -> Floats:
        """[column, job]: how often the column serves the job."""
        table = np.zeros((len(self), self.home + 1))
        for stops in self.paths.T:
            table[np.arange(len(self)), stops] += 1
        return table[:, :-1]


def joined(parts: Sequence[Columns]) -> Columns:
    home = parts[0].home
    paths = np.full((sum(map(len, parts)), max(part.paths.shape[1] for part in parts)), home, dtype=np.int16)
    first = 0
    for part in parts:
        paths[first : first + len(part), : part.paths.shape[1]] = part.paths
        first += len(part)
    return Columns(
        paths,
        np.concatenate([part.fleet for part in parts]),
        np.concatenate([part.depot for part in parts]),
        np.concatenate([part.cost for part in parts]),
        home,
    )


def driven(instance: Instance, paths: Paths, fleet: NDArray[Any] | int, depot: NDArray[Any] | int) -> Columns:
    """The columns of these paths, costed but not checked against any limit."""
    home = instance.jobs
    fleets, depots = (np.broadcast_to(index, len(paths)).astype(np.int16) for index in (fleet, depot))
    km, handling = np.zeros(len(paths)), np.zeros(len(paths))
    start = previous = home + depots.astype(np.int64)
    for stops in paths.T:
        served = stops < home
        place = np.where(served, stops, start)
        km += instance.km[previous, place]
        handling[served] += instance.deliver_cost[stops[served], depots[served]]
        previous = place
    km += instance.km[previous, start]
    cost = instance.fixed_cost[fleets] + km * instance.cost_per_km[fleets] + handling
    return Columns(paths, fleets, depots, cost, home)


def from_tours(instance: Instance, tours: Iterable[Tour]) -> Columns:
    unique = list(dict.fromkeys(tours))
    paths = np.full((len(unique), max((len(t.jobs) for t in unique), default=1)), instance.jobs, dtype=np.int16)
    for path, tour in zip(paths, unique, strict=True):
        path[: len(tour.jobs)] = tour.jobs
    return driven(instance, paths, np.array([t.fleet for t in unique]), np.array([t.depot for t in unique]))


def collections(instance: Instance) -> Columns:
    jobs, depots = np.nonzero(np.isfinite(instance.collect_cost))
    return Columns(
        jobs.astype(np.int16)[:, None],
        np.full(len(jobs), instance.fleets, dtype=np.int16),
        depots.astype(np.int16),
        instance.collect_cost[jobs, depots],
        instance.jobs,
    )


def least(values: Floats, count: int) -> Ints:
    """The places of the `count` least values, in no order."""
    return np.arange(len(values)) if len(values) <= count else np.argpartition(values, count)[:count]
