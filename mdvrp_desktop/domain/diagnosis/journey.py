"""Orders that no truck can reach in time, or within its km and hours, even with nothing else on board.

Any week that serves an order can be stripped to one loading, the shortest way there, the handover and the shortest way
home. What is taken out becomes idle time, which breaks no rule. So if that journey has no timetable, no week has.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from functools import cache
from math import inf

from mdvrp_desktop.domain.diagnosis.cause import Verdict
from mdvrp_desktop.domain.diagnosis.overruns import Journey, Overrun, explained
from mdvrp_desktop.domain.diagnosis.reach import Leg, Reach
from mdvrp_desktop.domain.entities import TOLERANCE, Vehicle, Window
from mdvrp_desktop.domain.orders import Order
from mdvrp_desktop.domain.problem import Delivery, Problem
from mdvrp_desktop.domain.timetable import Shift, Stay
from mdvrp_desktop.domain.timetable.labelling import earliest_outline, shortest_outline
from mdvrp_desktop.domain.timetable.records import DAY_SPAN, WEEK_DRIVING
from mdvrp_desktop.domain.windows import handover_windows, loading_windows
from mdvrp_desktop.domain.wording import listed
from mdvrp_desktop.language import tr

_ALWAYS = ((0.0, inf),)
_Between = Callable[[str, str, bool], Leg]


class JourneyCheck:
    def __init__(self, problem: Problem) -> None:
        self._problem, reach = problem, Reach(problem)
        self._ways: tuple[_Between, ...] = cache(reach.direct), cache(reach.shortest)
        self._loading, self._arrival = cache(self._loading_windows), cache(self._earliest_arrival)
        self._way_home = cache(self._shortest_way_home)
        self._callers = Counter(order.customer for order in problem.orders if not order.destination)

    def verdict(self, order: Order, deliveries: list[Delivery], starts: list[tuple[str, Vehicle]]) -> Verdict | None:
        problem = self._problem
        for between in self._ways:
            overruns = []
            for journey in self._journeys(order, deliveries, starts, between):
                overruns.append(self._overrun(journey))
                if not overruns[-1].limits_broken:
                    return None
        if overruns:
            return explained(problem, min(overruns, key=lambda overrun: overrun.rank), deliveries)
        depots = listed([problem.label(depot) for depot in dict.fromkeys(depot for depot, _ in starts)])
        places = listed([problem.label(place) for place in dict.fromkeys(each.place for each in deliveries)])
        text = tr("No road leads from {depots} to {place} and back. Add one in Distances or Roads.")
        return Verdict("unreachable", text.format(depots=depots, place=places))

    def _journeys(
        self, order: Order, deliveries: list[Delivery], starts: list[tuple[str, Vehicle]], between: _Between
    ) -> Iterator[Journey]:
        problem = self._problem
        for delivery in deliveries:
            place = problem.place(delivery.place)
            windows = handover_windows(problem, place, order, delivery.sailing)
            for depot, truck in (start for start in starts if place.admits(start[1].id)):
                out, (back, home) = between(depot, place.id, True), self._way_home(truck.id, depot, place.id, between)
                if max(*out, *back) < inf:
                    ends = problem.place(depot), problem.place(home)
                    yield Journey(order, place, delivery.sailing, windows, truck, *ends, out, back)

    def _shortest_way_home(self, vehicle: str, depot: str, place: str, between: _Between) -> tuple[Leg, str]:
        """Where the truck may have any of several homes: the least of each measure, and the last to close."""
        problem, truck = self._problem, self._problem.vehicle_by_id[vehicle]
        if not truck.returns:
            return Leg(0.0, 0.0), depot
        homes = [each.id for each in problem.depots if truck.depot in (None, each.id)] if truck.max_trips > 1 else []
        km, hours = zip(*(between(home, place, False) for home in homes or [depot]), strict=True)
        return Leg(min(km), min(hours)), max(homes or [depot], key=lambda home: problem.place(home).closes)

    def _loading_windows(self, depot: str, first: float, any_time: bool) -> tuple[Window, ...]:
        windows = loading_windows(self._problem, self._problem.place(depot), first)
        return ((windows[0][0], inf),) if windows and any_time else windows

    def _earliest_arrival(self, start: tuple[str, float, bool], driving: float, regulated: bool) -> float:
        loading = Stay("load", self._problem.place(start[0]).loading_hours, self._loading(*start), driving)
        if regulated and (outline := earliest_outline([loading], Shift(regulated=True))):
            return outline.finish
        return loading.windows[0][0] + loading.hours + driving

    def _overrun(self, journey: Journey) -> Overrun:
        truck, depot, out, back = journey.truck, journey.depot, journey.out, journey.back
        km, driving = max(0.0, out.km + back.km - truck.max_km), out.hours + back.hours
        # A later loading that takes no time is no part of the driver's day, as the first one is.
        any_time = truck.regulated and truck.max_trips > 1 and not depot.loading_hours
        start = depot.id, max(journey.order.ready, truck.available_from), any_time
        if not (windows := self._loading(*start)):
            return Overrun(journey, km=km, no_loading=True)
        longest_stay = max(depot.loading_hours, journey.place.service_hours)
        if truck.regulated and (driving > WEEK_DRIVING + TOLERANCE or longest_stay > DAY_SPAN + TOLERANCE):
            return Overrun(journey, km=km, unlawful=True)
        arrival = self._arrival(start, out.hours, truck.regulated)
        last = journey.windows[-1][1] if journey.windows else -inf
        overrun = Overrun(journey, km=km, loads=windows[0][0], arrival=arrival)
        if arrival > last + TOLERANCE:
            return overrun._replace(late=arrival - last)
        latest = min(truck.available_until, journey.home.closes if truck.returns else inf)
        if not truck.regulated and min(latest, truck.max_hours) == inf:
            return overrun
        loading = Stay("load", depot.loading_hours, windows, out.hours)
        stays, shift = [loading, *self._handover(journey)], Shift(regulated=truck.regulated)
        if (outline := earliest_outline(stays, shift)) is None:
            return overrun._replace(no_timetable=True)
        back_late = max(0.0, outline.finish - latest)
        if outline.span > truck.max_hours + TOLERANCE:
            outline = shortest_outline(stays, shift, outline)
        return overrun._replace(back_late=back_late, hours=max(0.0, outline.span - truck.max_hours))

    def _handover(self, journey: Journey) -> list[Stay]:
        """In a call with other loads the service may come later, after a rest."""
        order, place, problem = journey.order, journey.place, self._problem
        stay = Stay("service", place.service_hours, journey.windows, journey.back.hours)
        shared = self._callers[place.id] > 1 or problem.may_split(order)
        if journey.truck.regulated and (shared or any(sailing.port == place.id for sailing in problem.sailings)):
            return [stay._replace(hours=0.0, drive=0.0), stay._replace(windows=_ALWAYS)]
        return [stay]
