"""Dates and times written as text, in English or Turkish."""

import re
from contextlib import suppress
from datetime import date, datetime, time, timedelta

from mdvrp_desktop.domain.wording import date_text, exact
from mdvrp_desktop.language import tr
from mdvrp_desktop.names import plain
from mdvrp_desktop.tables.cells.conventions import Locale, UnreadableError

END_OF_DAY = time(23, 59, 59)
_ENGLISH = "january february march april may june july august september october november december"
_TURKISH = "ocak subat mart nisan mayis haziran temmuz agustos eylul ekim kasim aralik"
_MONTHS = {
    name[:length]: number
    for names in (_ENGLISH, _TURKISH)
    for number, name in enumerate(names.split(), 1)
    for length in (3, 4, 9)
}
_WEEK = (
    "monday mon pazartesi pzt",
    "tuesday tue tues sali sal",
    "wednesday wed carsamba car",
    "thursday thu thur thurs persembe per",
    "friday fri cuma cum",
    "saturday sat cumartesi cmt",
    "sunday sun pazar paz",
)
WEEKDAYS = {name: number for number, names in enumerate(_WEEK) for name in names.split()}
_FILLERS = re.compile(rf"\b(?:{'|'.join(WEEKDAYS)}|at|of|saat)\b\.?|(?<=[0-9])(?:st|nd|rd|th)\b")
_HALF_DAY = r"(?P<half>[ap]\.?m\.?|oo|os)"
_CLOCKS = [
    re.compile(rf"(?P<date>.*?(?:[ ,]|[0-9]t))?(?P<hour>[0-9]{{1,2}}){rest}")
    for rest in (
        rf":(?P<minute>[0-9]{{2}})(?::(?P<second>[0-9]{{2}})(?:[.,][0-9]+)?)? ?{_HALF_DAY}?",
        rf"(?:\.(?P<minute>[0-9]{{2}}))? ?{_HALF_DAY}",
    )
]
_DOTTED_CLOCK = re.compile(r"(?P<date>.+[ ,])(?P<hour>[0-9]{1,2})[.h](?P<minute>[0-9]{2})")
_BARE_CLOCK = re.compile(r"([0-9]{1,2})\.([0-5][0-9])|([0-9]{2})([0-5][0-9])")
_YEAR_FIRST = re.compile(r"([0-9]{4})[-/.]([0-9]{1,2})[-/.]([0-9]{1,2})|(20[0-9]{2})([01][0-9])([0-3][0-9])")
_YEAR_LAST = re.compile(r"([0-9]{1,2})([-/.])([0-9]{1,2})(?:\2([0-9]{4}|[0-9]{2}))?")
_ZONE = re.compile(r":[0-9]{2}(?:\.[0-9]+)? ?(?:z|utc|gmt|\+[0-9]{2}:?[0-9]{2})$")


def shows_day_first(text: str) -> bool | None:
    """The order of day and month, where the text can be read in only one."""
    match = _YEAR_LAST.fullmatch(_split(text)[0])
    if match is None or match[2] == "." or (int(match[1]) > 12) == (int(match[3]) > 12):
        return None
    return int(match[1]) > 12


def shows_bare_clock(text: str) -> bool:
    """08.30 and 0830 can only be times."""
    return bool(re.fullmatch(r"0[0-9]\.?[0-5][0-9]", text.strip()))


def read_bare_clock(text: str, locale: Locale) -> time | None:
    """A time written without a colon; None where the text is a number of hours, or neither."""
    match = _BARE_CLOCK.fullmatch(text.strip())
    if match is None:
        return None
    hour, minute = (int(part) for part in match.groups() if part)
    if hour * 60 + minute > 24 * 60:
        return None
    if locale.bare_clock or shows_bare_clock(text):
        return END_OF_DAY if hour == 24 else time(hour, minute)
    if match[1] and hour and (minute % 10 == 0 or minute % 15 == 0):
        message = tr("could be a time of day or a number of hours. Type {clock} or {hours} h.")
        raise UnreadableError(message.format(clock=f"{hour:02d}:{minute:02d}", hours=exact(float(text))))
    return None


def read_moment(text: str, locale: Locale) -> datetime | time | None:
    """None where the text is no date and no time of day."""
    if len(text) > 100:
        return None
    if _ZONE.search(plain(text)):
        raise UnreadableError(tr("has a time zone. Type the local date and time without it."))
    day_text, clock = _split(text)
    weekday = next((WEEKDAYS[word] for word in re.findall(r"[a-z]+", plain(text)) if word in WEEKDAYS), None)
    if not day_text and weekday is None:
        if clock is None or clock > timedelta(days=1):
            return None
        return END_OF_DAY if clock.days else (datetime.min + clock).time()
    day = _next(weekday, locale) if weekday is not None and not day_text else _read_date(day_text, locale)
    if day is None or (clock and clock >= timedelta(days=2)):
        return None
    if weekday not in (None, day.weekday()):
        message = tr("names another day of the week: {date} is a {weekday}. Correct one of them.")
        raise UnreadableError(message.format(date=day, weekday=date_text(day, "%A")))
    return datetime.combine(day, time()) + (clock or timedelta())


def _next(weekday: int, locale: Locale) -> date:
    """The first such day of the plan."""
    if locale.near is None:
        raise UnreadableError(tr("names a day of the week, and no date. Type the date too."))
    return locale.near.date() + timedelta(days=(weekday - locale.near.weekday()) % 7)


def _split(text: str) -> tuple[str, timedelta | None]:
    """The date's text, and the time of day if there is one."""
    text = " ".join(_FILLERS.sub(" ", plain(text)).split()).strip(" ,'")
    match = next(filter(None, (form.fullmatch(text) for form in (*_CLOCKS, _DOTTED_CLOCK))), None)
    if match is None:
        return text, None
    parts = match.groupdict()
    hour, minute, second = (int(parts.get(name) or 0) for name in ("hour", "minute", "second"))
    if minute > 59 or second > 59:
        return text, None
    if (half := parts.get("half")) and hour <= 12:
        hour = hour % 12 + (12 if half[0] == "p" or half == "os" else 0)
    day_text = re.sub(r"(?<=[0-9])t$", "", parts["date"] or "").strip(" ,-")
    return day_text, timedelta(hours=hour, minutes=minute, seconds=second)


def _read_date(text: str, locale: Locale) -> date | None:
    if match := _YEAR_FIRST.fullmatch(text):
        year, month, day = filter(None, match.groups())
        return _date(year, int(month), int(day), locale)
    if match := _YEAR_LAST.fullmatch(text):
        first, second = int(match[1]), int(match[3])
        day_first = True if match[2] == "." or first == second else shows_day_first(text)
        day_first = locale.day_first if day_first is None else day_first
        if day_first is None and min(first, second) > 0 and max(first, second) <= 12:
            one, other = (date_text(date(2000, *order), "%-d %B") for order in ((second, first), (first, second)))
            message = tr("could be {one} or {other}. Type the month's name, or the date as year-month-day.")
            raise UnreadableError(message.format(one=one, other=other))
        return _date(match[4], second, first, locale) if day_first else _date(match[4], first, second, locale)
    words, numbers = re.findall(r"[a-z]+", text), re.findall(r"[0-9]+", text)
    if len(words) != 1 or words[0] not in _MONTHS or len(numbers) not in (1, 2):
        return None
    day, *years = sorted(numbers, key=lambda number: len(number) > 2)
    return _date(years[0] if years else None, _MONTHS[words[0]], int(day), locale)


def _date(year: str | None, month: int, day: int, locale: Locale) -> date:
    if year is not None:
        years = [int(year) + (2000 if len(year) == 2 else 0)]
    elif locale.near is not None:
        years = [locale.near.year + step for step in (-1, 0, 1)]
    else:
        raise UnreadableError(tr("has no year. Add the year."))
    dates = []
    for candidate in years:
        with suppress(ValueError, OverflowError):
            dates += [date(candidate, month, day)] if 1900 < candidate < 9000 else []
    if not dates:
        raise UnreadableError(tr("is not a day of the calendar. Type the date as year-month-day."))
    return min(dates, key=lambda found: abs(found - (locale.near.date() if locale.near else found)))
