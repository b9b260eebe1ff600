"""The cheapest means that settles each question: a bound, a greedy timetable, and only then the labelling."""

from math import inf

from mdvrp_desktop.domain.entities import TOLERANCE
from mdvrp_desktop.domain.timetable.records import DAY_SPAN, GAIN, SLOP, WEEK_DRIVING
from mdvrp_desktop.solver.compiled import kernel, routine
from mdvrp_desktop.solver.week.timing.driver import least_pauses
from mdvrp_desktop.solver.week.timing.greedy import greedy
from mdvrp_desktop.solver.week.timing.labelling import OVERFLOW, explore, shortest
from mdvrp_desktop.solver.week.timing.layout import (
    AFTER,
    DRIVE,
    FIRST,
    HOURS,
    ILLEGAL,
    LEGAL,
    TOO_LONG,
    UNDECIDED,
    Sheet,
)


@routine
def time_truck(
    sheet: Sheet,
    count: int,
    earliest: float,
    latest: float,
    max_hours: float,
    paid_by_hour: bool,
    regulated: bool,
    beat: float,
) -> tuple[int, float]:
    """A verdict and hours, as the package's docstring explains."""
    if not count:
        return LEGAL, 0.0
    driving = work = longest_stay = 0.0
    has_choice = regulated
    for index in range(count):
        driving += sheet.stays[index, DRIVE]
        work += sheet.stays[index, DRIVE] + sheet.stays[index, HOURS]
        longest_stay = max(longest_stay, sheet.stays[index, HOURS])
        has_choice |= sheet.ranges[index, AFTER] - sheet.ranges[index, FIRST] > 1
    if regulated and (driving > WEEK_DRIVING + TOLERANCE or longest_stay > DAY_SPAN + TOLERANCE):
        return ILLEGAL, max(0.0, driving - WEEK_DRIVING) + max(0.0, longest_stay - DAY_SPAN)
    least = work + (least_pauses(driving, driving, work) if regulated else 0.0)
    limit = min(max_hours, beat)
    if beat < max_hours and least > beat + TOLERANCE:
        return TOO_LONG, beat
    span, lateness = greedy(sheet, count, earliest, latest, regulated, inf)
    excess = lateness + max(0.0, span - max_hours)
    if least > max_hours + TOLERANCE or (lateness > 0.0 and not regulated):
        return ILLEGAL, excess
    if lateness > 0.0:
        span = explore(sheet, count, earliest, inf, latest, regulated, inf, driving, work)
        if span == inf:
            return ILLEGAL, excess
    if has_choice and span > least + SLOP and (paid_by_hour or span > limit + TOLERANCE):
        span = min(span, shortest(sheet, count, earliest, latest, regulated, min(span - GAIN, limit), driving, work))
    if span == OVERFLOW:
        return UNDECIDED, 0.0
    if span <= limit + TOLERANCE:
        return LEGAL, span
    return (TOO_LONG, beat) if beat < max_hours else (ILLEGAL, excess)


@kernel
def time_truck_from_python(
    sheet: Sheet,
    count: int,
    earliest: float,
    latest: float,
    max_hours: float,
    paid_by_hour: bool,
    regulated: bool,
    beat: float,
) -> tuple[int, float]:
    """Python cannot call `set_stay` either: it writes `sheet.stays` and `sheet.ranges` itself."""
    return time_truck(sheet, count, earliest, latest, max_hours, paid_by_hour, regulated, beat)
