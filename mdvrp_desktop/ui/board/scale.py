"""The board's clock: which hour stands where, and its days, nights and ticks."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import ceil, floor

from mdvrp_desktop.domain.days import day_of
from mdvrp_desktop.domain.entities import Settings
from mdvrp_desktop.domain.evaluation import Evaluation
from mdvrp_desktop.reports.days import day_begins

NIGHT = 22.0, 6.0
_STEPS = (0.25, 0.5, 1, 2, 3, 6, 12, 24, 48, 168)
_LEAST_PIXELS_A_DAY = 12
_SHORT_PLAN = 18.0


def span_of(evaluation: Evaluation, settings: Settings) -> tuple[float, float]:
    """Whole days, or for one day's work just its hours, with free time at both ends to drop a further trip in."""
    first = min((trip.begins for trip in evaluation.trips), default=0.0)
    last = max((trip.returns for trip in evaluation.trips), default=24.0)
    room = max(0.5, (last - first) / 30)
    if last - first < _SHORT_PLAN:
        return first - room, last + 3 * room
    if settings.plan_start is None:
        return first - room, last + room
    start = min(day_begins(day_of(first, settings), settings), first - room)
    return start, day_begins(day_of(last + room, settings) + 1, settings)


@dataclass(frozen=True)
class Scale:
    left: float
    right: float
    """The pixels between which time is drawn."""
    first: float
    """The hour at `left`."""
    pixels_an_hour: float
    settings: Settings

    @property
    def last(self) -> float:
        return self.hours(self.right)

    def x(self, hours: float) -> float:
        """Held a little outside the view, since a time may be infinite."""
        return min(max(self.left + (hours - self.first) * self.pixels_an_hour, self.left - 200), self.right + 200)

    def hours(self, x: float) -> float:
        return self.first + (x - self.left) / self.pixels_an_hour

    def midnights(self) -> list[float]:
        """The start of each day in view. There are none without a Plan start, or where days are too narrow to see."""
        if self.settings.plan_start is None or 24 * self.pixels_an_hour < _LEAST_PIXELS_A_DAY:
            return []
        days = range(day_of(self.first, self.settings), day_of(self.last, self.settings) + 1)
        return [day_begins(day, self.settings) for day in days]

    def nights(self) -> Iterator[tuple[float, float]]:
        for midnight in self.midnights():
            yield midnight, midnight + NIGHT[1]
            yield midnight + NIGHT[0], midnight + 24

    def ticks(self, pixels: float) -> list[float]:
        """Round clock times that are at least so far apart."""
        least, offset = pixels / self.pixels_an_hour, -day_begins(0, self.settings)
        step = next((hours for hours in _STEPS if hours >= least), 168 * ceil(least / 168))
        counts = range(ceil((self.first + offset) / step), floor((self.last + offset) / step) + 1)
        return [count * step - offset for count in counts]
