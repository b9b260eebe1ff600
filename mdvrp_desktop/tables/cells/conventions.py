"""How a person or a file writes numbers and dates."""

from dataclasses import dataclass
from datetime import datetime


@dataclass(frozen=True)
class Locale:
    """Settles text that has two readings, and nothing else: 2.5 is two and a half everywhere. None is unknown."""

    decimal: str | None = None
    day_first: bool | None = None
    bare_clock: bool = False
    """8.30 and 1730 are times of day."""
    near: datetime | None = None
    """A date without a year is the one nearest to this."""
    late_clock: bool = True
    """25:00 is 01:00 of the second day. Format 1 took it for hours after the start."""


class Percent(float):
    """A number that its cell shows as a percentage: 0.003 for 0.3%."""


class UnreadableError(ValueError):
    """The message continues a sentence that starts with the cell's text."""
