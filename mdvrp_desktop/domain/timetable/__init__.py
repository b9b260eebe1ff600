"""When a truck loads, drives, waits, rests and hands over. docs/timetable.md has the method."""

from collections.abc import Sequence

from mdvrp_desktop.domain.entities import TOLERANCE
from mdvrp_desktop.domain.timetable.direct import is_plain, plain_timetable
from mdvrp_desktop.domain.timetable.labelling import (
    Outline,
    earliest_outline,
    forgiving_outline,
    short_outlines,
    shortest_outline,
)
from mdvrp_desktop.domain.timetable.placing import placed, together
from mdvrp_desktop.domain.timetable.records import (
    DAY_SPAN,
    WEEK_DRIVING,
    Activity,
    Shift,
    Stay,
    Step,
    Timetable,
)
from mdvrp_desktop.domain.timetable.steps import steps_of

__all__ = ["Activity", "Shift", "Stay", "Step", "Timetable", "timetable"]

_PATIENCE = 24.0
"""How much later a truck may finish for the sake of less waiting, where its hours are free."""
_ABSURD_DRIVING = 20 * WEEK_DRIVING
"""This much comes of a mistyped distance, and its rests are not written out."""


def timetable(stays: Sequence[Stay], shift: Shift) -> Timetable:
    """A legal timetable whenever there is one, and the shortest where hours are paid. The first stay is a loading."""
    if is_plain(stays, shift):
        return plain_timetable(stays, shift)
    driving = sum(stay.drive for stay in stays)
    lawful = not shift.regulated or (
        driving <= WEEK_DRIVING + TOLERANCE and all(stay.hours <= DAY_SPAN + TOLERANCE for stay in stays)
    )
    if driving > _ABSURD_DRIVING:
        shift = shift._replace(regulated=False)
    earliest = earliest_outline(stays, shift)
    if earliest is None:
        outline, on_time = forgiving_outline(stays, shift), False
        longest = max(shift.max_hours, outline.span)
        shift = shift._replace(latest=outline.finish, time_of_day=None)
    else:
        outline = _best(stays, shift, earliest)
        on_time = outline.span <= shift.max_hours + TOLERANCE
        longest = outline.span if shift.paid_by_hour else max(shift.max_hours, outline.span)
    works, starts = placed(outline.works(), shift, longest)
    return Timetable(steps_of(works, together(works, starts, stays), shift.regulated), lawful and on_time)


def _best(stays: Sequence[Stay], shift: Shift, earliest: Outline) -> Outline:
    """The shortest where that counts. Otherwise an hour less on the road is worth finishing an hour later."""
    if not shift.paid_by_hour:
        waiting = earliest.span - sum(work.hours + work.pause for work in earliest.works())
        found = [earliest]
        if waiting > TOLERANCE:
            soon = shift._replace(latest=min(shift.latest, earliest.finish + min(waiting, _PATIENCE)))
            found += short_outlines(stays, soon, min(earliest.span, shift.max_hours))
        if allowed := [each for each in found if each.span <= shift.max_hours + TOLERANCE]:
            return min(allowed, key=lambda each: (round(each.finish + each.span, 6), each.finish))
    return shortest_outline(stays, shift, earliest)
