"""How far along its leg a truck is at each step of a trip."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from mdvrp_desktop.domain.evaluation import TripReport
from mdvrp_desktop.domain.timetable import Step


class Progress(NamedTuple):
    step: Step
    origin: str
    target: str
    """The leg's ends. They are the same between the orders of one stop, and after a one-way hire's last."""
    km: float
    """Covered in this step, like the next two at an even speed along the leg."""
    km_behind: float
    km_ahead: float
    """When the step ends."""
    has_left: bool
    has_arrived: bool


def progress(trip: TripReport) -> Iterator[Progress]:
    """A leg that takes no time is covered in the stay before it."""
    places = [trip.trip.depot, *(handover.place for handover in trip.handovers)]
    places.append(trip.ends_at or places[-1])
    legs = [*(handover.leg_km for handover in trip.handovers), max(0.0, trip.km - trip.handovers[-1].running_km)]
    hours: dict[int, float] = defaultdict(float)
    for step in trip.timeline:
        hours[step.stay] += step.end - step.start if step.activity == "drive" else 0.0
    driven = share = 0.0
    for step in trip.timeline:
        if step.activity in ("load", "service"):
            driven = share = 0.0
        driven += step.end - step.start if step.activity == "drive" else 0.0
        before, share = share, driven / hours[step.stay] if hours[step.stay] else 1.0
        leg, ends = legs[step.stay], places[step.stay : step.stay + 2]
        yield Progress(
            step, ends[0], ends[1], leg * (share - before), leg * share, leg * (1 - share), share > 0, share >= 1
        )
