"""Giving a part of a plan back to the solver: what is settled is taken out of the problem, and put back afterwards."""

from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import replace
from itertools import count

from mdvrp_desktop.domain import edits
from mdvrp_desktop.domain.diagnosis.under_way import from_now_on
from mdvrp_desktop.domain.entities import Vehicle
from mdvrp_desktop.domain.evaluation import Evaluation, TruckReport
from mdvrp_desktop.domain.evaluator import evaluate
from mdvrp_desktop.domain.lock_edits import PIN_KINDS, pins_of
from mdvrp_desktop.domain.orders import Load
from mdvrp_desktop.domain.plan import Locks, Plan, Truck
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.timetable.records import REST

_SAME_DEPOT = 100
"""An order that changes its depot has moved, whatever its truck is called."""


class OpenPart:
    """The problem of all that is not `settled`. A truck that is under way stands in it as a row of its own.

    Such a row only approximates what is left of the truck's week, so a plan from `whole` may break a limit.
    """

    def __init__(self, problem: Problem, plan: Plan, settled: Collection[Load]) -> None:
        self._problem, self._plan, self._evaluation = problem, plan, evaluate(problem, plan)
        self._orders = _settled_orders(plan, settled)
        self._settled = edits.leave_unserved(plan, *(x for x, _ in plan.sources() if x.order not in self._orders))
        self._under_way: dict[str, Truck] = {}
        self.problem = self._reduced(evaluate(problem, self._settled))

    @property
    def start(self) -> Plan:
        """The plan's own open part."""
        rows = {truck: Truck(row) for row, truck in self._under_way.items()}
        plan = edits.leave_unserved(self._plan, *(load for load, _ in self._settled.sources()))
        return replace(plan, trips=tuple(replace(trip, truck=rows.get(trip.truck, trip.truck)) for trip in plan.trips))

    def whole(self, part: Plan) -> Plan:
        settled = self._settled
        taken = {*settled.trips_by_truck(), *settled.dispatch.out_of_service}
        names = closest_names(part, self._plan, taken) | {Truck(row): each for row, each in self._under_way.items()}
        trips = [*settled.trips, *(replace(trip, truck=names[trip.truck]) for trip in part.trips)]
        first = {truck: indexes[0] for truck, indexes in self._plan.trips_by_truck().items()}
        return replace(
            settled,
            trips=tuple(sorted(trips, key=lambda trip: (first.get(trip.truck, len(trips)), trip.truck))),
            collections=settled.collections + part.collections,
            by_carrier=settled.by_carrier + part.by_carrier,
            terms={**settled.terms, **part.terms},
            sailings={**settled.sailings, **part.sailings},
            cuts={**{order: cut for order, cut in settled.cuts.items() if order in self._orders}, **part.cuts},
        )

    def _reduced(self, settled: Evaluation) -> Problem:
        problem, locks = from_now_on(self._problem, self._plan.dispatch.now), self._problem.locks
        vehicles = tuple(self._vehicles(problem, settled))
        orders = tuple(order for order in problem.orders if order.id not in self._orders)
        shipped = {report.depot: report.quantities for report in settled.depots}
        stock = problem.stock and {
            depot: {name: max(0.0, units - shipped.get(depot, {}).get(name, 0.0)) for name, units in held.items()}
            for depot, held in problem.stock.items()
        }
        open_ids = {order.id for order in orders}
        depots, rows, terms, ships = (
            {order: pin for order, pin in pins_of(locks, kind).items() if order in open_ids} for kind in PIN_KINDS
        )
        return replace(
            problem,
            places=tuple(replace(place, trucks=self._admitted(place.trucks)) for place in problem.places),
            vehicles=vehicles,
            orders=orders,
            stock=stock,
            locks=Locks((), depots, rows, terms, ships, {o: cut for o, cut in locks.cuts.items() if o in open_ids}),
        )

    def _vehicles(self, problem: Problem, settled: Evaluation) -> Iterator[Vehicle]:
        dispatch = self._plan.dispatch
        busy = Counter(truck.vehicle for truck in {*self._settled.trips_by_truck(), *dispatch.out_of_service})
        yield from (replace(row, count=max(0, row.count - busy[row.id])) for row in problem.vehicles)
        planned = {report.truck: report for report in self._evaluation.trucks}
        for done in settled.trucks:
            stopped = done.truck in dispatch.out_of_service or self._problem.locks.holds(done.trips[0].trip)
            if not stopped and (row := self._rest_of_week(planned[done.truck], len(done.trips))):
                self._under_way[row.id] = done.truck
                yield row

    def _rest_of_week(self, truck: TruckReport, done: int) -> Vehicle | None:
        vehicle, last = self._problem.vehicle_by_id[truck.truck.vehicle], truck.trips[done - 1]
        if done >= vehicle.max_trips or last.ends_at is None:
            return None
        rested = min([last.returns + REST * vehicle.regulated, *(trip.begins for trip in truck.trips[done:])])
        return replace(
            vehicle,
            id=f"{truck.name}\N{ZERO WIDTH SPACE}",
            count=1,
            depot=last.ends_at,
            fixed_cost=0.0,
            max_trips=vehicle.max_trips - done,
            max_km=vehicle.max_km - sum(trip.km for trip in truck.trips[:done]),
            available_from=max(rested, self._plan.dispatch.now),
            available_until=min(vehicle.available_until, truck.trips[0].begins + vehicle.max_hours),
        )

    def _admitted(self, rows: tuple[str, ...]) -> tuple[str, ...]:
        return (*rows, *(row for row, truck in self._under_way.items() if truck.vehicle in rows))


def closest_names(plan: Plan, earlier: Plan, taken: Collection[Truck] = ()) -> dict[Truck, Truck]:
    """For each truck, the one of its row that carried most of its orders, or else the first that is free."""
    carried = {load.order: trip for trip in earlier.trips for load in trip.loads}
    shared: Counter[tuple[Truck, Truck]] = Counter()
    for trip in plan.trips:
        for was in filter(None, (carried.get(load.order) for load in trip.loads)):
            shared[trip.truck, was.truck] += _SAME_DEPOT if was.depot == trip.depot else 1
    names: dict[Truck, Truck] = {}
    used = set(taken)
    for (truck, old), _ in shared.most_common():
        if old.vehicle == truck.vehicle and truck not in names and old not in used:
            names[truck] = old
            used.add(old)
    for truck in plan.trips_by_truck():
        if truck not in names:
            names[truck] = next(free for n in count(1) if (free := Truck(truck.vehicle, n)) not in used)
            used.add(names[truck])
    return names


def _settled_orders(plan: Plan, settled: Collection[Load]) -> set[str]:
    """An order is settled whole, and with it each trip that carries it and that truck's trips before."""
    orders, weeks = {load.order for load in settled}, plan.trips_by_truck().values()
    while True:
        more = set()
        for week in weeks:
            on_trips = [{load.order for load in plan.trips[index].loads} for index in week]
            last = max((at for at, on_trip in enumerate(on_trips) if on_trip & orders), default=-1)
            more |= set().union(*on_trips[: last + 1]) - orders
        if not more:
            return orders
        orders |= more
