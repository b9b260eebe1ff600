"""Moments and windows in any table, as hours after the plan's start."""

import re
from dataclasses import dataclass
from datetime import datetime, time, timedelta
from math import ceil, inf

from mdvrp_desktop.domain.wording import date_text
from mdvrp_desktop.language import tr
from mdvrp_desktop.tables.building.records import Record
from mdvrp_desktop.tables.cells.moments import END_OF_DAY
from mdvrp_desktop.tables.cells.parsing import since_midnight
from mdvrp_desktop.tables.cells.windows import Moment, moments_in
from mdvrp_desktop.tables.faults import Cause
from mdvrp_desktop.tables.turkish import local_word

_HOUR = timedelta(hours=1)
_FAR_HOURS = 24 * 366
_LONGEST_NIGHT = 12
_CLOCK_WITHOUT_COLON = re.compile(r"(?:[6-9]|1[0-9]|2[0-4])(?:00|15|30|45|59)")


@dataclass(frozen=True)
class Clock:
    start: datetime | None
    start_is_faulty: bool = False
    """That has been reported, and nothing can be counted from it."""

    def earliest(self, record: Record, column: str) -> float:
        """A moment before the plan's start is its start."""
        moments = moments_in(record.cells[column])
        if len(moments) > 1:
            record.error(
                column, tr("{column} takes one moment, not a window. Type one.").format(column=local_word(column))
            )
        return max(0.0, self._hours(record, column, moments[0]) or 0.0) if moments else 0.0

    def window(self, record: Record, first: str, last: str) -> tuple[float, float]:
        """From two columns, of which one may hold the whole window."""
        early, late = moments_in(record.cells[first]), moments_in(record.cells[last])
        if len(early) + len(late) > 2:
            message = tr("This is a whole window, and {column} is filled in too. Clear one of them.")
            column, other = (first, last) if len(early) == 2 else (last, first)
            record.error(column, message.format(column=local_word(other)))
            return 0.0, inf
        ends_day = record.column(last).ends_day
        if in_one_cell := 2 in (len(early), len(late)):
            first = last = first if early else last
            early, late = (early + late)[:1], (early + late)[1:]
        opens = self._hours(record, first, early[0]) if early else None
        closes = self._hours(record, last, late[0]) if late else None
        earliest = max(opens or 0.0, 0.0)
        if closes is None:
            return earliest, inf
        moment = late[0]
        clock = moment.time() if isinstance(moment, datetime) else moment
        # A spreadsheet holds a date alone as its midnight, and 00:00 is typed for the end of a day too.
        at_midnight = clock == time()
        if at_midnight and (ends_day or in_one_cell):
            closes, at_midnight = closes + 24, False
        elif ends_day and isinstance(moment, datetime) and clock == END_OF_DAY:
            closes = round(closes + 1 / 3600, 9)
        if at_midnight and closes <= earliest < closes + 24:
            message = tr("This is read as the end of that day, since its start is too early. To be sure, type 23:59.")
            record.warn(last, message)
            return earliest, closes + 24
        if opens is not None and closes < opens and isinstance(moment, time) and not isinstance(early[0], float):
            closes, at_midnight = _next_after(opens, closes, record, last), False
        if opens is not None and closes < opens:
            record.error(last, _ends_too_early(first, last))
        elif doubt := self._doubt(moment, closes, at_midnight):
            record.warn(last, doubt)
        return earliest, closes

    def _doubt(self, moment: Moment, closes: float, at_midnight: bool) -> str:
        if closes < 0:
            return tr("This is before the Plan start, so it cannot be met. Check the date, and the Plan start.")
        if self.start and isinstance(moment, float) and _CLOCK_WITHOUT_COLON.fullmatch(digits := f"{moment:g}"):
            message = tr("This is read as {hours} hours after the Plan start. For a time of day, type {clock}.")
            return message.format(hours=digits, clock=f"{digits[:-2]}:{digits[-2:]}")
        if at_midnight:
            return tr("This is read as 00:00, when that day begins. If the whole day is meant, type 23:59.")
        return ""

    def _hours(self, record: Record, column: str, moment: Moment) -> float | None:
        start = self.start
        if self.start_is_faulty:
            return None
        if isinstance(moment, time | timedelta):
            return (since_midnight(moment) - since_midnight(start.time() if start else time())) / _HOUR
        if not isinstance(moment, datetime):
            return moment
        if start is None:
            message = tr("A date needs a Plan start. Add one in Settings, or type hours after the start here.")
            record.error(column, message, Cause("no plan start"))
        elif abs(hours := (moment - start) / _HOUR) > _FAR_HOURS:
            message = tr("{date} is more than a year from the Plan start. Correct one of them.")
            record.error(column, message.format(date=date_text(moment, "%d %B %Y")), Cause("far from the plan start"))
        else:
            return hours
        return None


def _next_after(opens: float, closes: float, record: Record, column: str) -> float:
    """A time of day that ends a window is the first such time after it opens."""
    closes += 24 * ceil((opens - closes) / 24)
    if closes - opens > _LONGEST_NIGHT:
        message = tr("This window is read as ending on the next day. If its ends are swapped, exchange them.")
        record.warn(column, message)
    return closes


def _ends_too_early(first: str, last: str) -> str:
    if first == last:
        return tr("This window ends before it begins. Correct it.")
    message = tr("{last} is earlier than {first}. Correct it; for a later day, type the date with the time.")
    return message.format(first=local_word(first), last=local_word(last))
