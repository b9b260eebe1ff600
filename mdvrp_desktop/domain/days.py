"""The days of a plan, numbered from 0. They begin at midnight, or without a Plan start every 24 hours."""

from mdvrp_desktop.domain.entities import Settings


def day_of(hours: float, settings: Settings) -> int:
    """Of the minute that is printed."""
    return (round(hours * 60) + start_minute(settings)) // (24 * 60)


def start_minute(settings: Settings) -> int:
    return start.hour * 60 + start.minute if (start := settings.plan_start) else 0
