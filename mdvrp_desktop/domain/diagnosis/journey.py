"""Orders that no truck can reach in time, or within its km and hours, even with nothing else on board."""

from collections.abc import Iterator
from math import ceil, inf
from typing import NamedTuple

from mdvrp_desktop.domain.diagnosis.cause import CauseKind
from mdvrp_desktop.domain.diagnosis.reach import Reach, RoundTrip
from mdvrp_desktop.domain.entities import TOLERANCE, Place, Vehicle
from mdvrp_desktop.domain.orders import Order
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.wording import amount, listed, moment
from mdvrp_desktop.language import tr

_UP_TO_THE_MINUTE = 0.49 / 60


class _Overrun(NamedTuple):
    """By how much the best conceivable trip of one truck from one depot passes each limit."""

    late: float
    back_late: float
    hours: float
    km: float
    depot: Place
    truck: Vehicle

    @property
    def limits_broken(self) -> int:
        return sum(excess > TOLERANCE for excess in self[:4])


class JourneyCheck:
    def __init__(self, problem: Problem) -> None:
        self._problem, self._reach = problem, Reach(problem)

    def verdict(self, order: Order, starts: list[tuple[str, Vehicle]]) -> tuple[CauseKind, str] | None:
        problem, place = self._problem, self._problem.place(order.customer)
        for between in (self._reach.direct, self._reach.shortest):
            overruns = []
            for depot, truck in starts:
                if (trip := between(depot, place.id)).km < inf:
                    overruns.append(_overrun(trip, problem.place(depot), place, order, truck))
                    if not overruns[-1].limits_broken:
                        return None
        if not overruns:
            depots = listed([problem.label(depot) for depot in dict.fromkeys(depot for depot, _ in starts)])
            text = tr("No road leads from {depots} to {place} and back. Add one in Distances or Roads.")
            return "unreachable", text.format(depots=depots, place=place.label)
        least = min(overruns, key=lambda overrun: (overrun.limits_broken, *overrun[:4]))
        return "distance" if least.km > TOLERANCE else "time", " ".join(self._sentences(order, place, least))

    def _sentences(self, order: Order, place: Place, overrun: _Overrun) -> Iterator[str]:
        settings, depot, truck = self._problem.settings, overrun.depot, overrun.truck
        names = {"order": self._problem.order_label(order.id), "place": place.label, "depot": depot.label}
        last = min(place.closes, order.due)
        if order.ready > depot.opens and max(overrun.late, overrun.back_late) > TOLERANCE:
            yield tr("{order} is not ready before {time}.").format(time=moment(order.ready, settings), **names)
        if overrun.late > TOLERANCE:
            if max(place.opens, order.not_before) > last:
                text = tr(
                    "{order} cannot be handed over before {time} or after {last}. "
                    "Correct its Not before or Due, or the Opens or Closes of {place}."
                )
            elif order.due < place.closes:
                text = tr(
                    "{order} is due by {last}, and no truck can be there before {time} (from {depot}). "
                    "Move its Due to {time} or later, or give it a Carrier price."
                )
            else:
                text = tr(
                    "{place} closes at {last}, and no truck can be there before {time} (from {depot}). "
                    "Move its Closes to {time} or later."
                )
            time = moment(last + overrun.late + _UP_TO_THE_MINUTE, settings)
            yield text.format(time=time, last=moment(last, settings), **names)
        if overrun.back_late > TOLERANCE:
            time = moment(depot.closes + overrun.back_late + _UP_TO_THE_MINUTE, settings)
            yield tr(
                "A truck to {place} cannot be back at {depot} before {time}, and the depot closes at {closes}. "
                "Move the depot's Closes to {time} or later."
            ).format(time=time, closes=moment(depot.closes, settings), **names)
        by_hours = tr(
            "The round trip from {depot} to {place} takes at least {needed} hours, and “{truck}” is limited to "
            "{limit}. Raise its Max hours to {needed} or more."
        )
        by_km = tr(
            "The round trip from {depot} to {place} takes at least {needed} km, and “{truck}” is limited to "
            "{limit}. Raise its Max km to {needed} or more."
        )
        for excess, limit, text in ((overrun.hours, truck.max_hours, by_hours), (overrun.km, truck.max_km, by_km)):
            if excess > TOLERANCE:
                needed = amount(ceil((limit + excess) * 100 - 1e-6) / 100)
                yield text.format(needed=needed, limit=amount(limit), truck=truck.id, **names)


def _overrun(trip: RoundTrip, depot: Place, place: Place, order: Order, truck: Vehicle) -> _Overrun:
    begins = max(max(depot.opens, order.ready, 0.0) + trip.hours_out, place.opens, order.not_before)
    rest = place.service_hours + trip.hours_back
    excesses = (
        begins - min(place.closes, order.due),
        begins + rest - depot.closes,
        trip.hours_out + rest - truck.max_hours,
        trip.km - truck.max_km,
    )
    late, back_late, hours, km = (max(0.0, excess) for excess in excesses)
    return _Overrun(late, back_late, hours, km, depot, truck)
