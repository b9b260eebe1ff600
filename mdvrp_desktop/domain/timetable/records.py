"""What a timetable is made from and of, and the driver's limits in hours."""

from math import inf
from typing import Literal, NamedTuple

from mdvrp_desktop.domain.entities import TOLERANCE, Window

STRETCH, BREAK = 4.5, 0.75
DAY_DRIVING, DAY_SPAN, REST = 9.0, 13.0, 11.0
WEEK_DRIVING = 56.0
WEEK = 168.0
SLOP = 1e-9
"""Times that differ by less are the same."""
GAIN = 1.1 * TOLERANCE
"""A limit this far below a span admits only shorter ones."""

Activity = Literal["load", "drive", "service", "wait", "break", "rest"]


class Stay(NamedTuple):
    """A loading or a handover, and the leg that follows it."""

    activity: Literal["load", "service"]
    hours: float
    windows: tuple[Window, ...]
    """When it may start, in order of time and not overlapping. Without any it cannot be done."""
    drive: float


class Shift(NamedTuple):
    """What limits a truck's work as a whole."""

    earliest: float = 0.0
    latest: float = inf
    max_hours: float = inf
    paid_by_hour: bool = False
    regulated: bool = False
    time_of_day: float | None = None
    """What the clock shows at hour 0, if known. It only helps to put rests at night."""


class Step(NamedTuple):
    activity: Activity
    start: float
    end: float
    stay: int
    """The index of the stay that this is, or that it follows."""


class Timetable(NamedTuple):
    steps: tuple[Step, ...]
    """In order and without gaps. Each stay has one, even if it takes no time."""
    legal: bool
    """It keeps every limit. If not, then no timetable does, and this one shows what is missed."""


class Work(NamedTuple):
    """A stay or an unbroken piece of driving, before it has a time."""

    activity: Activity
    stay: int
    hours: float
    pause: float
    """0, BREAK or REST: the least time since the last work that took any."""
    opens: float = -inf
    closes: float = inf
