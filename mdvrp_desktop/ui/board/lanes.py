"""The board's rows, and the things in them that can be pointed at."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from math import inf
from typing import NamedTuple

from mdvrp_desktop.domain.entities import Vehicle
from mdvrp_desktop.domain.evaluation import Call, Handover, TripReport, TruckReport
from mdvrp_desktop.domain.orders import Cargo, Load
from mdvrp_desktop.domain.plan import Truck
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.domain.slots import free_truck
from mdvrp_desktop.ui.selection import Filter, Picked

_LONG_WAIT = 1.0


class Item(NamedTuple):
    """A trip, a stop with some or all of its orders, or an order that is not served."""

    start: float
    end: float
    trip: TripReport | None = None
    call: Call | None = None
    cargo: tuple[Cargo, ...] = ()
    """Empty for a trip."""

    @property
    def loads(self) -> tuple[Load, ...]:
        return tuple(each.load for each in self.cargo)

    @property
    def handovers(self) -> list[Handover]:
        loads = self.loads
        return [each for each in self.call.handovers if each.cargo.load in loads] if self.call else []

    @property
    def key(self) -> tuple[bool, tuple[Load, ...]]:
        """What finds it again in the next plan."""
        return (True, self.trip.trip.loads) if self.trip and not self.cargo else (False, self.loads)

    def picked_cargo(self, picked: Picked) -> tuple[Cargo, ...]:
        if self.call and self.call.place in picked.places:
            return self.cargo
        return tuple(c for c in self.cargo if c.order.id in picked.orders or c.order.customer in picked.places)


@dataclass(frozen=True, eq=False)
class Lane:
    """A truck with its week, the spare trucks of a row of Vehicles, or one order that is not served."""

    vehicle: Vehicle | None = None
    truck: Truck | None = None
    report: TruckReport | None = None
    spare: int = 0
    unserved: Item | None = None
    faults: tuple[str, ...] = ()

    @property
    def trips(self) -> tuple[TripReport, ...]:
        return self.report.trips if self.report else ()

    @cached_property
    def stops(self) -> list[Item]:
        return [stop for trip in self.trips for stop in stops_of(trip)]

    @cached_property
    def items(self) -> list[Item]:
        """In the order in which the keys go through them: a trip, each of its stops, and a stop's several orders."""
        items = [self.unserved] if self.unserved else []
        for trip in self.trips:
            items.append(trip_item(trip))
            for stop in stops_of(trip):
                items += [stop, *(stop._replace(cargo=(each,)) for each in stop.cargo if len(stop.cargo) > 1)]
        return items

    def item_at(self, hours: float, reach: float) -> Item | None:
        """A stop is short, so it is hit from `reach` hours away."""
        near = min(self.stops, key=lambda stop: max(stop.start - hours, hours - stop.end), default=None)
        if near and near.start - reach <= hours <= near.end + reach:
            return near
        trip = self.trip_at(hours) or self.trip_at(hours + reach) or self.trip_at(hours - reach)
        return trip_item(trip) if trip else self.unserved

    def trip_at(self, hours: float) -> TripReport | None:
        """From its loading until it is back. A wait for the next loading belongs to no trip."""
        return next((trip for trip in self.trips if trip.begins <= hours <= trip.returns), None)


def trip_item(trip: TripReport) -> Item:
    return Item(trip.begins, trip.returns, trip)


def stops_of(trip: TripReport) -> list[Item]:
    """A call is several stops here if the truck has to wait long between its orders."""
    stops = []
    for call in trip.calls:
        cuts = [at for at, each in enumerate(call.handovers) if at and each.waiting > _LONG_WAIT]
        for part in (call.handovers[start:end] for start, end in pairwise([0, *cuts, len(call.handovers)])):
            cargo = tuple(each.cargo for each in part)
            stops.append(Item(part[0].start, part[-1].departure, trip, Call(call.place, part), cargo))
    return stops


def lanes_of(problem: Problem, result: Result, only: Filter) -> list[Lane]:
    """In the order of Vehicles, so that a truck keeps its row while the plan is changed."""
    evaluation, lanes = result.evaluation, []
    faults: dict[int | None, list[str]] = {}
    for violation in evaluation.violations:
        faults.setdefault(violation.trip, []).append(violation.message)
    fleets: dict[str, list[TruckReport]] = {}
    for report in sorted(evaluation.trucks, key=lambda report: report.truck):
        fleets.setdefault(report.truck.vehicle, []).append(report)
    for vehicle in problem.vehicles:
        for report in (used := fleets.get(vehicle.id, [])):
            if any(only.depot in (None, t.trip.depot) and only.trip in (None, t.index) for t in report.trips):
                own = tuple(message for trip in report.trips for message in faults.get(trip.index, ()))
                lanes.append(Lane(vehicle, report.truck, report, faults=own))
        based_here = None in (only.depot, vehicle.depot) or only.depot == vehicle.depot
        if len(used) < vehicle.count and based_here and only.trip is None:
            lanes.append(Lane(vehicle, free_truck(result.plan, vehicle.id), spare=vehicle.count - len(used)))
    if only == Filter():
        lanes += [Lane(unserved=_chance(problem, evaluation.cargo[load])) for load in evaluation.missing]
    return lanes


def _chance(problem: Problem, cargo: Cargo) -> Item:
    """From when the order can go until its Due, or its last sailing."""
    order = cargo.order
    last_sailing = max((each.cut_off for each in problem.sailings_for(order)), default=inf)
    return Item(max(0.0, order.ready, order.not_before), min(order.due, last_sailing), cargo=(cargo,))
