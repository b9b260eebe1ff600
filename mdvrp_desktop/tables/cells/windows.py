"""Times that stay text in their cell: a window such as 08:00-17:00, and a clock that runs on, such as 25:00."""

import re
from contextlib import suppress
from dataclasses import replace
from datetime import datetime, time, timedelta

from mdvrp_desktop.language import tr
from mdvrp_desktop.names import plain
from mdvrp_desktop.tables.cells.conventions import Locale, UnreadableError
from mdvrp_desktop.tables.cells.moments import read_bare_clock, read_moment
from mdvrp_desktop.tables.cells.text import raw_text

Moment = float | time | timedelta | datetime
"""Hours after the start; a time of the first day; one counted on from that day's midnight; or a date and time."""

_LATE_CLOCK = re.compile(r"([0-9]{2,4}):([0-5][0-9])(?::([0-5][0-9]))?")
_LATE_BARE_CLOCK = re.compile(r"([2-4][0-9])\.?([0-5][0-9])")
_BETWEEN = re.compile(r" ?(?:-|~|\.\.|\bto\b|\buntil\b|\btill\b|\bile\b) ?")
_AROUND = re.compile(r"^from | arasi$")
_BARE_HOURS = re.compile(r"([0-9]{1,2}) ?- ?([0-9]{1,2})")
_CLOCKS = re.compile(r"[0-9]:[0-5][0-9](?::[0-5][0-9])?")
_DAY = timedelta(days=1)


def late_clock_text(clock: timedelta) -> str:
    minutes, seconds = divmod(round(clock.total_seconds()), 60)
    return f"{minutes // 60}:{minutes % 60:02d}" + (f":{seconds:02d}" if seconds else "")


def read_late_clock(text: str, locale: Locale) -> timedelta | None:
    """None for anything but a clock past 24:00."""
    text = text.strip()
    match = _LATE_CLOCK.fullmatch(text) or (_LATE_BARE_CLOCK.fullmatch(text) if locale.bare_clock else None)
    if match is None:
        return None
    clock = timedelta(seconds=sum(int(part or 0) * 60 ** (2 - at) for at, part in enumerate(match.groups())))
    return clock if clock > _DAY else None


def read_window(text: str, locale: Locale) -> tuple[Moment, Moment] | None:
    """None where the text is not two moments."""
    text = _AROUND.sub("", plain(text))
    if len(text) > 100 or re.search(r"[0-9]t[0-9:.]+-[0-9:]+$", text):  # what ends such a stamp is a time zone
        return None
    bare = _BARE_HOURS.fullmatch(text)
    if locale.late_clock and bare and int(bare[1]) < int(bare[2]) <= 24:
        message = tr("could be a date or a window. Type {window}, or the date with its year.")
        raise UnreadableError(message.format(window=f"{int(bare[1]):02d}:00-{int(bare[2]):02d}:00"))
    with suppress(UnreadableError):
        if read_moment(text, locale) is not None:
            return None
    for gap in _BETWEEN.finditer(text):
        ends = (text[: gap.start()], text[gap.end() :])
        if ends[0].isdigit() != ends[1].isdigit():  # 0800-1700 is a window, but 2026 is a date's year
            continue
        with suppress(UnreadableError):
            first, last = (_end(end, locale) for end in ends)
            if first is not None and last is not None:
                return first, last
    if len(_CLOCKS.findall(text)) > 2:
        raise UnreadableError(tr("holds several windows, and one is read. Type the one in which to deliver."))
    return None


def window_text(first: Moment, last: Moment) -> str:
    """It reads the same in every locale."""
    ends = [late_clock_text(end) if isinstance(end, timedelta) else raw_text(end) for end in (first, last)]
    return (" - " if isinstance(first, datetime) or isinstance(last, datetime) else "-").join(ends)


def moments_in(cell: object) -> tuple[Moment, ...]:
    """Of a parsed cell: none, one, or the two ends of a window."""
    if isinstance(cell, str):
        late = read_late_clock(cell, Locale())
        return (late,) if late else read_window(cell, Locale()) or ()
    return (cell,) if isinstance(cell, float | time | datetime) else ()


def _end(text: str, locale: Locale) -> Moment | None:
    if re.fullmatch(r"[0-9]{1,2}-[0-9]{1,2}|[0-9]{1,2}|20[0-9]{2}-.{,2}", text):  # a piece of one date
        return None
    locale = replace(locale, bare_clock=True)
    readings = (read(text, locale) for read in (read_bare_clock, read_late_clock, read_moment))
    return next((moment for moment in readings if moment is not None), None)
