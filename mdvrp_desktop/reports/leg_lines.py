"""The lines that a plan's legs follow on a map, on screen or on paper."""

from collections.abc import Iterable, Sequence

import numpy as np

from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.geo.courses import Courses
from mdvrp_desktop.geo.layout import Layout
from mdvrp_desktop.geo.projection import Points, project
from mdvrp_desktop.geo.roads.legs import Way
from mdvrp_desktop.geo.roads.lines import Degrees, leg_line

Ends = tuple[Degrees, Degrees]
Traced = dict[Ends, Points]
"""The points on the map between a leg's ends."""

_NO_POINTS = np.zeros((0, 2))


def shows_roads(problem: Problem, layout: Layout) -> bool:
    return problem.travel.ways is not None and layout.kind == "geographic"


def road_ends(problem: Problem, layout: Layout, legs: Iterable[Sequence[int]]) -> list[Ends | None]:
    """For legs between places by their index. None where the line is straight."""
    ways = problem.travel.ways
    if ways is None or not shows_roads(problem, layout):
        return []
    # Where the map is turned to keep the date line out, a place west of Greenwich is not where its roads are.
    at = [(p.x or 0.0, p.y or 0.0) if p.x == x else None for p, x in zip(problem.places, layout.xy[:, 0], strict=True)]
    pairs = ((at[start], at[end], ways[start, end]) for start, end in legs)
    return [(start, end) if start and end and way in (Way.ROAD, Way.WATER) else None for start, end, way in pairs]


def trace(legs: Iterable[Ends | None]) -> Traced:
    return {ends: project(leg_line(*ends)) for ends in dict.fromkeys(legs) if ends}


def courses_of(
    layout: Layout, legs: Sequence[Sequence[int]], routes: Sequence[int], ends: Sequence[Ends | None], traced: Traced
) -> Courses:
    """A leg that is not traced yet is straight."""
    between = [traced.get(each, _NO_POINTS) if each else _NO_POINTS for each in ends]
    return Courses(layout.xy[np.array(legs, dtype=np.intp).reshape(-1, 2)], between, routes)
