"""What the best conceivable journey of an order breaks, in the planner's words."""

from collections.abc import Iterator
from dataclasses import replace
from math import ceil, inf
from typing import NamedTuple

from mdvrp_desktop.domain.diagnosis.cause import CauseKind, Verdict
from mdvrp_desktop.domain.diagnosis.reach import Leg
from mdvrp_desktop.domain.entities import TOLERANCE, Place, Sailing, Vehicle, Window
from mdvrp_desktop.domain.orders import Order
from mdvrp_desktop.domain.problem import Delivery, Problem
from mdvrp_desktop.domain.timetable.records import DAY_SPAN, REST, WEEK_DRIVING
from mdvrp_desktop.domain.windows import handover_windows
from mdvrp_desktop.domain.wording import amount, deadline, moment
from mdvrp_desktop.language import tr

_UP_TO_THE_MINUTE = 0.49 / 60


class Journey(NamedTuple):
    order: Order
    place: Place
    sailing: Sailing | None
    windows: tuple[Window, ...]
    """Of the handover."""
    truck: Vehicle
    depot: Place
    home: Place
    out: Leg
    back: Leg


class Overrun(NamedTuple):
    """By how much a journey passes each limit. What follows a broken limit of time is not worked out."""

    journey: Journey
    no_loading: bool = False
    unlawful: bool = False
    no_timetable: bool = False
    late: float = 0.0
    back_late: float = 0.0
    hours: float = 0.0
    km: float = 0.0
    loads: float = 0.0
    """The earliest loading, like `arrival`."""
    arrival: float = 0.0

    @property
    def _excesses(self) -> tuple[float, ...]:
        return self.no_loading, self.unlawful, self.late, self.no_timetable, self.back_late, self.hours, self.km

    @property
    def limits_broken(self) -> int:
        return len([excess for excess in self._excesses if excess > TOLERANCE])

    @property
    def rank(self) -> tuple[float, ...]:
        """The nearest miss is the least."""
        return self.limits_broken, *self._excesses, self.arrival


def explained(problem: Problem, overrun: Overrun, deliveries: list[Delivery]) -> Verdict:
    story = _Story(problem, overrun)
    order, sailings = overrun.journey.order, [delivery.sailing for delivery in deliveries if delivery.sailing]
    kind: CauseKind = "distance" if overrun.km > TOLERANCE else "time"
    if sailings and order.ready > (last := max(sailing.cut_off for sailing in problem.sailings_for(order))):
        text = tr(
            "{order} is ready at {ready}, after the last cut-off for {destination} at {last}. "
            "Add a later sailing in Sailings, or bring its Ready forward."
        )
        return Verdict("sailing", story.told(text, last=deadline(last, problem.settings)), text)
    sentences = list(story.sentences())
    if len(sailings) > 1:
        text = tr("{order} can make none of the sailings to {destination}. It comes nearest with {sailing}.")
        sentences.insert(0, story.told(text))
    elif sailings and len(problem.sailings_for(order)) > 1:
        sentences.append(story.told(tr("Or remove its pin to {sailing}.")))
    return Verdict(kind, " ".join(sentences), story.rule)


class _Story:
    def __init__(self, problem: Problem, overrun: Overrun) -> None:
        self._problem, self._settings, self._overrun, self._journey = (
            problem,
            problem.settings,
            overrun,
            overrun.journey,
        )
        self.rule = ""
        order, place, sailing, _, truck, depot, home, _, _ = overrun.journey
        self._names = {
            "order": problem.order_label(order.id),
            "place": place.label,
            "depot": depot.label,
            "home": home.label,
            "truck": truck.id,
            "sailing": sailing.id if sailing else "",
            "destination": order.destination,
            "ready": moment(order.ready, self._settings),
            "free": moment(truck.available_from, self._settings),
            "arrival": self._no_sooner(overrun.arrival),
        }

    def told(self, text: str, **names: str) -> str:
        return text.format(**self._names, **names)

    def sentences(self) -> Iterator[str]:
        overrun, journey = self._overrun, self._journey
        if overrun.no_loading or max(overrun.late, overrun.back_late) > TOLERANCE:
            yield from self._late_start()
        if overrun.no_loading:
            text = tr("{depot} does not open for loading after that. Change its Closes or its Hours.")
            if not max(journey.order.ready, journey.truck.available_from) > journey.depot.opens:
                text = tr("{order} cannot be loaded, since {depot} is never open. Change its Closes or its Hours.")
            yield self._rule(text)
        if overrun.unlawful:
            yield self._unlawful()
        if overrun.late > TOLERANCE:
            yield from self._late()
        if overrun.no_timetable:
            yield self._rule(
                tr(
                    "No timetable brings {order} from {depot} to {place} in time and keeps the driver's hours. "
                    "Widen its dates or the places' Hours, or give it a Carrier price."
                )
            )
        if overrun.back_late > TOLERANCE:
            yield self._back_late()
        yield from self._too_long()

    def _rule(self, text: str, **names: str) -> str:
        self.rule += text
        return self.told(text, **names)

    def _no_sooner(self, hours: float) -> str:
        return moment(hours + _UP_TO_THE_MINUTE, self._settings)

    def _late_start(self) -> Iterator[str]:
        order, truck, depot = self._journey.order, self._journey.truck, self._journey.depot
        first = max(order.ready, truck.available_from, depot.opens, 0.0)
        if order.ready == first > max(depot.opens, 0.0):
            yield self.told(tr("{order} is not ready before {ready}."))
        elif truck.available_from == first > max(depot.opens, 0.0):
            yield self.told(tr("“{truck}” is not available for {order} before {free}."))
        if self._overrun.loads > first + TOLERANCE:
            yield self.told(tr("{depot} opens for loading at {time}."), time=self._no_sooner(self._overrun.loads))

    def _unlawful(self) -> str:
        journey = self._journey
        if (driving := journey.out.hours + journey.back.hours) > WEEK_DRIVING + TOLERANCE:
            text = tr(
                "{order} takes at least {needed} hours of driving from {depot}, and one driver may drive {limit} in a "
                "week. Add a truck that need not return, or give it a Carrier price."
            )
            return self._rule(text, needed=amount(driving), limit=amount(WEEK_DRIVING))
        text = tr(
            "Loading {order} at {depot} or unloading it at {place} takes longer than a driver's day of {limit} hours. "
            "Correct the Loading or the Service in Nodes."
        )
        return self._rule(text, limit=amount(DAY_SPAN))

    def _late(self) -> Iterator[str]:
        order, place, sailing = self._journey[:3]
        settings, arrival = self._settings, self._overrun.arrival
        last = min(place.closes, order.due, sailing.cut_off if sailing else inf)
        first = max(place.opens, order.not_before, sailing.opens if sailing else 0.0)
        limit, margin = deadline(last, settings), settings.safety_margin
        if first > last:
            text = tr(
                "{order} cannot be handed over before {time} or after {last}. "
                "Correct its Not before or Due, or the Opens or Closes of {place}."
            )
            if sailing and (sailing.opens == first or sailing.cut_off == last):
                text = tr(
                    "{order} cannot be handed over for {sailing} before {time} or after {last}. "
                    "Correct its Not before or Due, or add a sailing that suits them."
                )
            yield self._rule(text, time=moment(first, settings), last=limit)
            return
        from_then = replace(order, not_before=max(first, arrival), due=inf)
        chances = handover_windows(self._problem, replace(place, closes=inf), from_then, None)
        if not chances:
            yield self._rule(tr("{place} is never open for longer than the Safety margin. Widen its Hours."))
            return
        chance = chances[0][0]
        missed, remedy = self._deadline_words(last)
        yield self._rule(missed, last=limit)
        yield self.told(self._arrival_words())
        if chance > max(first, arrival) + TOLERANCE:
            yield self._rule(tr("The next time within the Hours of {place} is {time}."), time=self._no_sooner(chance))
        if margin:
            yield self.told(tr("The Safety margin adds {minutes} minutes."), minutes=amount(margin * 60))
        yield self.told(remedy, time=self._no_sooner(chance + margin))

    def _deadline_words(self, last: float) -> tuple[str, str]:
        order, place, sailing = self._journey[:3]
        if place.closes == last:
            text = tr("{order} cannot reach {place} before it closes at {last}.")
            if not (order.numbered or sailing):
                text = tr("{place} cannot be reached before it closes at {last}.")
            return text, tr("Move its Closes to {time} or later.")
        if sailing and order.due > last:
            text = tr("{order} must be at {place} by {last}, the cut-off of {sailing}.")
            return text, tr("Add a sailing with a cut-off at {time} or later, or give the order a Carrier price.")
        return tr("{order} is due by {last}."), tr("Move its Due to {time} or later, or give it a Carrier price.")

    def _arrival_words(self) -> str:
        overrun, journey = self._overrun, self._journey
        paused = overrun.arrival - overrun.loads - journey.depot.loading_hours - journey.out.hours
        if paused >= REST - TOLERANCE:
            return tr("With the driver's rest, the earliest arrival is {arrival} (from {depot}).")
        if paused > TOLERANCE:
            return tr("With the driver's break, the earliest arrival is {arrival} (from {depot}).")
        if journey.depot.loading_hours:
            return tr("With the time for loading, the earliest arrival is {arrival} (from {depot}).")
        return tr("The earliest arrival is {arrival} (from {depot}).")

    def _back_late(self) -> str:
        truck, home = self._journey.truck, self._journey.home
        if truck.returns and home.closes <= truck.available_until:
            last = home.closes
            text = tr(
                "A truck to {place} cannot be back at {home} before {time}, and the depot closes at {last}. "
                "Move the depot's Closes to {time} or later."
            )
        else:
            last = truck.available_until
            text = tr(
                "“{truck}” cannot be done with {order} before {time}, and is available only until {last}. "
                "Move its Available until to {time} or later."
            )
        time = self._no_sooner(last + self._overrun.back_late)
        return self._rule(text, time=time, last=deadline(last, self._settings))

    def _too_long(self) -> Iterator[str]:
        overrun, truck = self._overrun, self._journey.truck
        round_trip = tr(
            "The round trip from {depot} to {place} takes at least {length}, and “{truck}” is limited to {limit}."
        )
        one_way = tr("The trip from {depot} to {place} takes at least {length}, and “{truck}” is limited to {limit}.")
        for excess, limit, length, remedy in (
            (overrun.hours, truck.max_hours, tr("{needed} hours"), tr("Raise its Max hours to {needed} or more.")),
            (overrun.km, truck.max_km, tr("{needed} km"), tr("Raise its Max km to {needed} or more.")),
        ):
            if excess > TOLERANCE:
                needed = amount(ceil((limit + excess) * 100 - 1e-6) / 100)
                text = f"{round_trip if truck.returns else one_way} {remedy}"
                yield self._rule(text, length=length.format(needed=needed), needed=needed, limit=amount(limit))
