"""Comparing two solutions, and making one of both."""

from collections.abc import Hashable, Iterable
from random import Random

import numpy as np

from mdvrp_desktop.solver.instance import Instance, Solution, Tour


def legs(solution: Solution) -> frozenset[Hashable]:
    found = {(job, ~depot) for job, depot in solution.collections}
    for _, depot, jobs in solution.tours:
        found.update((a, b) if a < b else (b, a) for a, b in zip((~depot, *jobs), (*jobs, ~depot), strict=True))
    return frozenset(found)


def crossed(instance: Instance, base: Solution, donor: Solution, rng: Random) -> Solution:
    """The donor's tours around a random job replace those of the base that they overlap most.

    The child may leave jobs out and break limits; the search mends that.
    """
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
