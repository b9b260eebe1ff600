"""How long a truck's work takes, exactly and at the least."""

from math import inf

import numpy as np

from mdvrp_desktop.domain.entities import Window
from mdvrp_desktop.domain.timetable.labelling import earliest_outline, shortest_outline
from mdvrp_desktop.domain.timetable.records import BREAK, DAY_DRIVING, DAY_SPAN, REST, STRETCH, WEEK_DRIVING
from mdvrp_desktop.solver.instance import SLACK, Floats
from mdvrp_desktop.solver.week.instance import Duty, Week

PACE = 1 + (REST + BREAK) / DAY_DRIVING
"""With its pauses, regulated driving takes at least this many times as long, less one rest."""


def with_pauses(driving: Floats) -> Floats:
    """The least time in which a rested driver can drive for so long."""
    finite = np.nan_to_num(driving, posinf=0.0) - 1e-4
    rests, pauses = (np.maximum(0.0, np.ceil(finite / most) - 1) for most in (DAY_DRIVING, STRETCH))
    return np.asarray(driving + REST * rests + BREAK * (pauses - rests))


def next_chance(windows: tuple[Window, ...], time: float) -> float:
    for opens, closes in windows:
        if time <= closes + 2 * SLACK:
            return max(time, opens)
    return inf


def driving_cost(week: Week, duty: Duty) -> float:
    """`Week.driving_cost` for a truck that may call everywhere on its way, without the slow writing of a timeline."""
    kind, path, stays = week.fleets[duty.fleet], week.path(duty), week.stays(duty)
    km, driving = float(week.km[path[:-1], path[1:]].sum()), sum(stay.drive for stay in stays)
    if max(km, driving) == inf or km > kind.max_km + SLACK:
        return inf
    if kind.regulated and max(driving - WEEK_DRIVING, *(stay.hours - DAY_SPAN for stay in stays)) > 2 * SLACK:
        return inf
    shift = week.shift(duty.fleet, duty.trips[0].depot)
    if (outline := earliest_outline(stays, shift)) is None:
        return inf
    if kind.cost_per_hour or outline.span > kind.max_hours + 2 * SLACK:
        outline = shortest_outline(stays, shift, outline)
    if outline.span > kind.max_hours + 2 * SLACK:
        return inf
    return kind.fixed_cost + km * kind.cost_per_km + outline.span * kind.cost_per_hour
