"""A plan's days with their dates and names."""

from collections.abc import Iterator
from datetime import datetime, timedelta

from mdvrp_desktop.domain.days import day_of, start_minute
from mdvrp_desktop.domain.entities import Place, Settings
from mdvrp_desktop.domain.wording import date_text, long_date
from mdvrp_desktop.language import tr

_MINUTES = 24 * 60
_MOST_DAYS = 60
"""A longer step comes of a mistyped distance, and its last day takes the remainder."""
_A_MONDAY = datetime(2024, 1, 1)


def day_begins(day: int, settings: Settings) -> float:
    return (day * _MINUTES - start_minute(settings)) / 60


def by_day(start: float, end: float, settings: Settings) -> Iterator[tuple[int, float, float]]:
    """The span cut at each midnight. One that ends at midnight has no part in the next day."""
    first = day_of(start, settings)
    last = max(first, min(day_of(end - 1 / 60, settings), first + _MOST_DAYS))
    for day in range(first, last + 1):
        begins = start if day == first else day_begins(day, settings)
        yield day, begins, end if day == last else day_begins(day + 1, settings)


def date_of(day: int, settings: Settings) -> datetime | None:
    """None where the plan has no start, or the calendar has no such day."""
    try:
        start = settings.plan_start
        return datetime(start.year, start.month, start.day) + timedelta(days=day) if start else None
    except OverflowError:
        return None


def day_name(day: int, settings: Settings, brief: bool = False) -> str:
    """Monday 8 March 2027, Mon 08 Mar, or Day 1."""
    if (date := date_of(day, settings)) is None:
        return tr("Day {number}").format(number=day + 1)
    return date_text(date, "%a %d %b") if brief else long_date(date)


def period(start: float, end: float, settings: Settings) -> str:
    """One day's name, 8–12 March 2027, or 30 Mar – 2 Apr 2027."""
    first, last = day_of(start, settings), day_of(end - 1 / 60, settings)
    since, until = date_of(first, settings), date_of(last, settings)
    if last <= first:
        return day_name(first, settings)
    if since is None or until is None:
        return tr("Days {first}–{last}").format(first=first + 1, last=last + 1)
    if (since.year, since.month) == (until.year, until.month):
        return f"{since.day}–{until.day} {date_text(until, '%B %Y')}"
    return f"{date_text(since, '%-d %b')} – {date_text(until, '%-d %b %Y')}"


def time_on(day: int, hours: float, settings: Settings) -> str:
    """Under that day's heading: 14:30, with its weekday if it falls on another. Without a Plan start, 38:30."""
    minutes, own = round(hours * 60), day_of(hours, settings)
    if (date := date_of(own, settings)) is None:
        return f"{minutes // 60}:{minutes % 60:02}"
    clock = _clock((minutes + start_minute(settings)) % _MINUTES)
    return clock if own == day else f"{date_text(date, '%a' if abs(own - day) < 7 else '%d %b')} {clock}"


def opening_hours(place: Place) -> str:
    """Mon–Fri 08:00–12:00, 13:00–17:00; Sat 08:00–13:00. Hours that run past midnight go with their first day."""
    times: list[list[str]] = [[] for _ in range(7)]
    for opens, closes in place.weekly_hours:
        start, end = round(opens * 60), round(closes * 60)
        while start < end:
            day, minute = divmod(start, _MINUTES)
            length = end - start if end - start < _MINUTES else _MINUTES - minute
            until = minute + length
            times[day % 7].append(f"{_clock(minute)}–{_clock(until if until <= _MINUTES else until - _MINUTES)}")
            start += length
    runs: list[list[int]] = []
    for day in filter(times.__getitem__, range(7)):
        if runs and runs[-1][-1] == day - 1 and times[day] == times[day - 1]:
            runs[-1].append(day)
        else:
            runs.append([day])
    return "; ".join(f"{_weekdays(run)} {', '.join(times[run[0]])}" for run in runs)


def _weekdays(run: list[int]) -> str:
    return "–".join(date_text(_A_MONDAY + timedelta(days=day), "%a") for day in dict.fromkeys([run[0], run[-1]]))


def _clock(minute: int) -> str:
    return f"{minute // 60:02}:{minute % 60:02}"
