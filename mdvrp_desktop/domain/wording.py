"""Numbers, times and lists as they stand in sentences for the planner."""

import re
from collections.abc import Sequence
from datetime import date, timedelta
from math import isfinite

from mdvrp_desktop.domain.entities import Settings
from mdvrp_desktop.language import ENGLISH, TURKISH, language, tr

_LONGEST_CLOCK_HOURS = 24 * 365 * 100
_TURKISH_MARKS = str.maketrans(".,", ",.")
_CALENDARS = {
    ENGLISH: {
        "%a": "Mon Tue Wed Thu Fri Sat Sun",
        "%A": "Monday Tuesday Wednesday Thursday Friday Saturday Sunday",
        "%b": "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec",
        "%B": "January February March April May June July August September October November December",
    },
    TURKISH: {
        "%a": "Pzt Sal Çar Per Cum Cmt Paz",
        "%A": "Pazartesi Salı Çarşamba Perşembe Cuma Cumartesi Pazar",
        "%b": "Oca Şub Mar Nis May Haz Tem Ağu Eyl Eki Kas Ara",
        "%B": "Ocak Şubat Mart Nisan Mayıs Haziran Temmuz Ağustos Eylül Ekim Kasım Aralık",
    },
}
"""strftime's own names follow the process's locale, which Qt sets, and cannot differ between threads."""


def amount(value: float, decimals: int = 2) -> str:
    """1,250 or 2.5: no trailing zeros, and a small amount never reads as 0."""
    if 0 < abs(value) < 10**-decimals:
        return _with_local_marks(f"{value:.2g}")
    text = f"{value + 0.0:,.{decimals}f}"
    return _with_local_marks(text.rstrip("0").rstrip(".") if decimals else text)


def fixed(value: float, decimals: int) -> str:
    """1,250.50 or 1.250,50: the decimals stay, so that a column lines up."""
    return _with_local_marks(f"{round(value, decimals) + 0.0:,.{decimals}f}")


def money(value: float) -> str:
    return fixed(value, 2)


def percent(share: float, decimals: int = 0) -> str:
    """5% or %5."""
    figure = fixed(100 * share, decimals)
    if language() != TURKISH:
        return f"{figure}%"
    return f"-%{figure[1:]}" if figure.startswith("-") else f"%{figure}"


def exact(value: float) -> str:
    """A cell's own number, unrounded and ungrouped."""
    return _with_local_marks(f"{value:.12g}")


def _with_local_marks(figure: str) -> str:
    return figure.translate(_TURKISH_MARKS) if language() == TURKISH else figure


def date_text(when: date, pattern: str) -> str:
    """As strftime, with the language's days and months. %-d is the day without a zero, which Turkish never has."""
    names = _CALENDARS.get(language(), _CALENDARS[ENGLISH])

    def field(match: re.Match[str]) -> str:
        if match[0] in names:
            return names[match[0]].split()[when.weekday() if match[0] in ("%a", "%A") else when.month - 1]
        is_bare_day = match[0] == "%-d" or (match[0] == "%d" and language() == TURKISH and "%b" in pattern.lower())
        return str(when.day) if is_bare_day else when.strftime(match[0])

    return re.sub(r"%-?.", field, pattern)


def long_date(when: date) -> str:
    """Monday 8 March 2027, or 8 Mart 2027 Pazartesi."""
    return date_text(when, "%-d %B %Y %A" if language() == TURKISH else "%A %-d %B %Y")


def moment(hours: float, settings: Settings) -> str:
    """A clock time where the plan has a start, else hours and minutes after the start."""
    if not isfinite(hours):
        return ""
    minutes = round(hours * 60)
    if settings.plan_start is None or abs(hours) > _LONGEST_CLOCK_HOURS:
        return tr("{time} h").format(time=f"{'-' if minutes < 0 else ''}{abs(minutes) // 60}:{abs(minutes) % 60:02d}")
    return date_text(settings.plan_start + timedelta(minutes=minutes), "%a %d %b %H:%M")


def deadline(hours: float, settings: Settings) -> str:
    """Like `moment`, but midnight is the last minute of the day that it ends, which is the day that was typed."""
    start = settings.plan_start
    at_midnight = start and isfinite(hours) and round(hours * 60 + start.hour * 60 + start.minute) % (24 * 60) == 0
    return moment(hours - 1 / 60 if at_midnight and hours > 0 else hours, settings)


def listed(names: Sequence[str], most: int = 5) -> str:
    """A, B and C; or A, B and 12 more."""
    if len(names) > most:
        return tr("{names} and {count} more").format(names=", ".join(names[: most - 1]), count=len(names) - most + 1)
    if len(names) < 2:
        return "".join(names)
    return tr("{names} and {last}").format(names=", ".join(names[:-1]), last=names[-1])


def either(names: Sequence[str], most: int = 12) -> str:
    """A, B or C; or A, B or 12 more."""
    if len(names) > most:
        return tr("{names} or {count} more").format(names=", ".join(names[: most - 1]), count=len(names) - most + 1)
    if len(names) < 2:
        return "".join(names)
    return tr("{names} or {last}").format(names=", ".join(names[:-1]), last=names[-1])
