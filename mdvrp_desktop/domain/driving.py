"""One truck's trips, worked out: km, loads, times and costs."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from math import inf, isfinite
from typing import NamedTuple

from mdvrp_desktop.domain.dispatch import held_timetable
from mdvrp_desktop.domain.entities import TOLERANCE, Vehicle, Window
from mdvrp_desktop.domain.evaluation import Cost, Handover, TripReport, TruckReport
from mdvrp_desktop.domain.orders import Cargo
from mdvrp_desktop.domain.plan import Plan, Truck
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.timetable import Shift, Stay, Step
from mdvrp_desktop.domain.windows import handover_windows, loading_windows


class _Run(NamedTuple):
    """A trip before it has times. It has a stay and a leg for its loading, and for each handover."""

    cargo: list[Cargo]
    places: list[str]
    ends_at: str | None
    stays: list[Stay]
    leg_km: list[float]
    estimated_legs: int


def report_truck(problem: Problem, plan: Plan, indexes: Sequence[int]) -> TruckReport:
    """Of these trips of the plan. They share a truck, and name a known truck, depot and load each."""
    trips = [plan.trips[index] for index in indexes]
    truck, home = trips[0].truck, trips[0].depot
    vehicle = problem.vehicle_by_id[truck.vehicle]
    ends = [*(trip.depot for trip in trips[1:]), home if vehicle.returns else None]
    runs = [_run(problem, plan, index, end) for index, end in zip(indexes, ends, strict=True)]
    stays = [stay for run in runs for stay in run.stays]
    stops = [[(each.load, place) for each, place in zip(run.cargo, run.places, strict=True)] for run in runs]
    shift = shift_of(problem, vehicle, home)
    times = held_timetable(stays, shift, plan.dispatch, list(zip(trips, stops, strict=True)))
    timelines = _by_trip(times.steps)
    reports = (
        _report_trip(problem, plan, index, run, timeline, number, len(trips))
        for number, (index, run, timeline) in enumerate(zip(indexes, runs, timelines, strict=True), start=1)
    )
    return TruckReport(truck, truck_name(problem, plan, truck), tuple(reports), times.legal)


def truck_name(problem: Problem, plan: Plan, truck: Truck) -> str:
    return plan.dispatch.names.get(truck) or problem.truck_label(truck)


def shift_of(problem: Problem, vehicle: Vehicle, home: str) -> Shift:
    latest = min(vehicle.available_until, problem.place(home).closes if vehicle.returns else inf)
    earliest = max(0.0, vehicle.available_from)
    time_of_day = start.hour + start.minute / 60 if (start := problem.settings.plan_start) else None
    return Shift(earliest, latest, vehicle.max_hours, vehicle.cost_per_hour > 0, vehicle.regulated, time_of_day)


def term_cost(problem: Problem, plan: Plan, cargo: Cargo) -> float:
    offer = problem.offer_of(cargo.order, plan)
    return offer.net * cargo.share if offer else 0.0


def total_quantities(problem: Problem, cargo: Iterable[Cargo]) -> dict[str, float]:
    totals: dict[str, float] = {}
    for each in cargo:
        for product, units in each.quantities.items():
            totals[product] = totals.get(product, 0.0) + units
    return {name: totals[name] for name in problem.product_by_name if name in totals}


def share(part: float, whole: float) -> float:
    return part / whole if whole > 0 else 0.0


def _run(problem: Problem, plan: Plan, index: int, ends_at: str | None) -> _Run:
    trip, travel = plan.trips[index], problem.travel
    cargo = [each for load in trip.loads if (each := problem.cargo(load, plan.cuts))]
    places, depot = [problem.place_of(each.order, plan) or trip.depot for each in cargo], problem.place(trip.depot)
    legs = list(pairwise(problem.index[place] for place in (trip.depot, *places, ends_at or places[-1])))
    drives = [_finite(travel.hours(*leg)) for leg in legs]
    ready = max(each.order.ready for each in cargo)
    stays = [Stay("load", depot.loading_hours, loading_windows(problem, depot, ready), drives[0])]
    for each, here, following, drive in zip(cargo, places, [*places[1:], None], drives[1:], strict=True):
        place = problem.place(here)
        hours = place.service_hours if here != following else 0.0
        windows = handover_windows(problem, place, each.order, problem.sailing_of(each.order, plan))
        stays.append(Stay("service", hours, windows, drive))
    leg_km = [_finite(float(travel.km[leg])) for leg in legs]
    return _Run(cargo, places, ends_at, stays, leg_km, sum(bool(travel.estimated[leg]) for leg in legs))


def _by_trip(steps: Iterable[Step]) -> list[list[Step]]:
    timelines: list[list[Step]] = []
    first = 0
    for step in steps:
        if step.activity == "load":
            timelines.append([])
            first = step.stay
        timelines[-1].append(step._replace(stay=step.stay - first) if first else step)
    return timelines


def _report_trip(
    problem: Problem, plan: Plan, index: int, run: _Run, timeline: list[Step], number: int, trips: int
) -> TripReport:
    trip = plan.trips[index]
    vehicle, cargo = problem.vehicle_by_id[trip.vehicle], run.cargo
    space, kg = sum(each.space for each in cargo), sum(each.kg for each in cargo)
    left, running_km, handovers = (sum(each.units for each in cargo), space, kg), 0.0, []
    last_work = timeline[0].end
    for step in timeline:
        if step.activity == "service":
            at = step.stay - 1
            each, window = cargo[at], _window_at(run.stays[step.stay], step.start)
            running_km += run.leg_km[at]
            left = (_less(left[0], each.units), _less(left[1], each.space), _less(left[2], each.kg))
            times = last_work, step.start, step.end
            where = run.places[at], problem.sailing_of(each.order, plan)
            handovers.append(Handover(each, *where, run.leg_km[at], running_km, *times, window, *left))
        if step.activity in ("drive", "service"):
            last_work = step.end
    km, quantities = sum(run.leg_km), total_quantities(problem, cargo)
    return TripReport(
        index=index,
        trip=trip,
        truck=truck_name(problem, plan, trip.truck),
        number=number,
        handovers=tuple(handovers),
        ends_at=run.ends_at,
        km=km,
        estimated_legs=run.estimated_legs,
        timeline=tuple(timeline),
        leaves=next((step.start for step in timeline if step.activity == "drive" and not step.stay), timeline[0].end),
        returns=last_work,
        quantities=quantities,
        space=space,
        kg=kg,
        fill=max(share(space, vehicle.capacity), share(kg, vehicle.max_kg)),
        cost=Cost(
            transport=km * vehicle.cost_per_km + (timeline[-1].end - timeline[0].start) * vehicle.cost_per_hour,
            fixed=vehicle.fixed_cost / trips,
            holding=problem.holding_cost(trip.depot, quantities),
            incoterms=sum(term_cost(problem, plan, each) for each in cargo),
        ),
    )


def _window_at(stay: Stay, time: float) -> Window | None:
    return next((each for each in stay.windows if each[0] - TOLERANCE <= time <= each[1] + TOLERANCE), None)


def _finite(value: float) -> float:
    return value if isfinite(value) else 0.0


def _less(total: float, part: float) -> float:
    return total - part if total - part > 1e-9 else 0.0
