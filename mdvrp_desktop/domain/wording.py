"""Numbers, times and lists as they stand in sentences for the planner."""

from collections.abc import Sequence
from datetime import timedelta
from math import isfinite

from mdvrp_desktop.domain.entities import Settings
from mdvrp_desktop.language import tr

_LONGEST_CLOCK_HOURS = 24 * 365 * 100


def amount(value: float, decimals: int = 2) -> str:
    """1,250 or 2.5: no trailing zeros, and a small amount never reads as 0."""
    if 0 < abs(value) < 10**-decimals:
        return f"{value:.2g}"
    text = f"{value + 0.0:,.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text


def moment(hours: float, settings: Settings) -> str:
    """A clock time where the plan has a start, else hours and minutes after the start."""
    if not isfinite(hours):
        return ""
    minutes = round(hours * 60)
    if settings.plan_start is None or abs(hours) > _LONGEST_CLOCK_HOURS:
        return f"{'-' if minutes < 0 else ''}{abs(minutes) // 60}:{abs(minutes) % 60:02d} h"
    return f"{settings.plan_start + timedelta(minutes=minutes):%a %d %b %H:%M}"


def deadline(hours: float, settings: Settings) -> str:
    """Like `moment`, but midnight is the last minute of the day that it ends, which is the day that was typed."""
    start = settings.plan_start
    at_midnight = start and isfinite(hours) and round(hours * 60 + start.hour * 60 + start.minute) % (24 * 60) == 0
    return moment(hours - 1 / 60 if at_midnight and hours > 0 else hours, settings)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(names: Sequence[str], most: int = 5) -> str:
    """A, B and C; or A, B and 12 more."""
    if len(names) > most:
        return tr("{names} and {count} more").format(names=", ".join(names[: most - 1]), count=len(names) - most + 1)
    if len(names) < 2:
        return "".join(names)
    return tr("{names} and {last}").format(names=", ".join(names[:-1]), last=names[-1])
