"""Whether a truck's week can be driven, and in how few hours: `domain.timetable` compiled, without the timeline.

Make one `Sheet` for each thread, fill in its first `count` stays, and call `time_truck` from compiled code
(or `time_truck_from_python`):

    sheet = new_sheet(windows, most_stays)    # windows[k] = opens, closes
    set_stay(sheet, 0, loading_hours, drive, first, after, ready)
    set_stay(sheet, 1, service_hours, drive, first, after, 0.0)
    verdict, hours = time_truck(sheet, 2, earliest, latest, max_hours, paid_by_hour, regulated, inf)

A stay is a loading or a handover, and stay 0 is a loading. It lasts `hours` and is followed by `drive` hours on the
road: 0 after the last where the truck does not return. It starts within one of `windows[first:after]`, which are in
order and do not overlap, as `domain.windows` gives them, and no earlier than `ready`. A stay that is always open has
the window (0, inf), and one with no window cannot be done. Hours and drives are finite. Stays are only read, so a
caller need rewrite only those that change.

The five values after `count` are those of `Shift`. The last, `beat`, is the longest span that is of any use to the
caller. The lower it is, the sooner the answer comes.

    verdict     hours
    LEGAL       With `paid_by_hour`, the least span. Without, that of some legal timetable, found much sooner.
                It is within `max_hours` and `beat`.
    ILLEGAL     A positive measure of how far off it is: the hours by which a simple timetable is late and too long.
                It guides a penalty, and is no bound.
    TOO_LONG    `beat`. No legal timetable is that short, and there may be none at all. Only if `beat < max_hours`.
    UNDECIDED   0. The labels outgrew `most_labels`, and nothing is proven.

All but UNDECIDED are exact, with `TOLERANCE` on every limit. docs/timetable.md has the method.
"""

from mdvrp_desktop.solver.week.timing.layout import ILLEGAL, LEGAL, TOO_LONG, UNDECIDED, Sheet, new_sheet, set_stay
from mdvrp_desktop.solver.week.timing.verdict import time_truck, time_truck_from_python

__all__ = [
    "ILLEGAL",
    "LEGAL",
    "TOO_LONG",
    "UNDECIDED",
    "Sheet",
    "new_sheet",
    "set_stay",
    "time_truck",
    "time_truck_from_python",
]
