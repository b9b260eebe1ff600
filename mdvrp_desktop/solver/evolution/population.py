"""Solutions that are good and unlike each other, and their crossing."""

from collections.abc import Iterable
from random import Random
from typing import NamedTuple

import numpy as np

from mdvrp_desktop.solver.instance import Instance, Solution, Tour

Rank = tuple[int, float]
"""The jobs left out, and the cost."""


class Member(NamedTuple):
    rank: Rank
    solution: Solution
    legs: frozenset[tuple[int, int]]


def member(rank: Rank, solution: Solution) -> Member:
    legs = {(job, ~depot) for job, depot in solution.collections}
    for _, depot, jobs in solution.tours:
        legs.update((a, b) if a < b else (b, a) for a, b in zip((~depot, *jobs), (*jobs, ~depot), strict=True))
    return Member(rank, solution, frozenset(legs))


class Population:
    def __init__(self, instance: Instance, rng: Random) -> None:
        self._instance, self._rng = instance, rng
        self.members: list[Member] = []

    def admit(self, newcomer: Member, size: int, niche: float) -> None:
        """Members that differ in less than the share `niche` of their legs compete for one place."""
        limit = niche * len(newcomer.legs)
        rivals = [other for other in self.members if len(newcomer.legs - other.legs) <= limit]
        if all(newcomer.rank < rival.rank for rival in rivals):
            if rivals:
                self.members.remove(min(rivals, key=lambda rival: len(newcomer.legs - rival.legs)))
            self.members.append(newcomer)
        self.members.sort(key=lambda member: member.rank)
        del self.members[size:]

    def cross(self) -> Solution:
        """One parent's tours around a random job replace those of the other that they overlap most.

        The child may leave jobs out and break limits; the search mends that.
        """
        instance, rng = self._instance, self._rng
        base, donor = (parent.solution for parent in rng.sample(self.members * (2 // len(self.members) or 1), 2))
        distance = instance.km[rng.randrange(instance.jobs)]
        nearest = sorted(donor.tours, key=lambda tour: distance[list(tour.jobs)].mean())
        tours = nearest[: rng.randint(2, max(2, len(nearest) // 2))]
        taken = {job for tour in tours for job in tour.jobs}
        spare = instance.count - np.bincount([tour.fleet for tour in tours], minlength=instance.fleets)
        for tour in _remnants(base.tours, taken)[: max(len(base.tours), len(donor.tours)) - len(tours)]:
            fleets = np.flatnonzero((spare > 0) & instance.fleet_depots[:, tour.depot]).tolist()
            if fleets:
                fleet = tour.fleet if tour.fleet in fleets else max(fleets, key=instance.capacity.__getitem__)
                spare[fleet] -= 1
                tours.append(tour._replace(fleet=fleet))
        return Solution(tuple(tours), tuple(pair for pair in base.collections if pair[0] not in taken))


def _remnants(tours: Iterable[Tour], taken: set[int]) -> list[Tour]:
    """What is left of the tours without the taken jobs, the most intact first."""
    left = [(tour, tuple(job for job in tour.jobs if job not in taken)) for tour in tours]
    left.sort(key=lambda pair: -len(pair[1]) / len(pair[0].jobs))
    return [tour._replace(jobs=jobs) for tour, jobs in left if jobs]
