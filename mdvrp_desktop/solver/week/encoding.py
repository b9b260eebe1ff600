"""From a problem to a week, and between plans and rosters."""

from collections import defaultdict
from dataclasses import replace
from math import inf

import numpy as np

from mdvrp_desktop.domain.entities import Quantities
from mdvrp_desktop.domain.orders import Cargo, Load, cut_adds_up
from mdvrp_desktop.domain.plan import Plan
from mdvrp_desktop.domain.problem import Delivery
from mdvrp_desktop.domain.windows import handover_windows, loading_windows
from mdvrp_desktop.solver.instance import Flags
from mdvrp_desktop.solver.remainder import Remainder
from mdvrp_desktop.solver.week.instance import Drop, Duty, Fetch, Job, Option, Roster, Run, Units, Week


class WeekEncoding:
    assumes: tuple[str, ...] = ()

    def __init__(self, remainder: Remainder) -> None:
        self._remainder, self.problem = remainder, remainder.problem
        by_order: dict[str, list[Cargo]] = defaultdict(list)
        for cargo in remainder.cargo:
            by_order[cargo.order.id].append(cargo)
        self._cargo = list(by_order.values())
        self._deliveries: list[list[Delivery]] = []
        """[job, option]"""
        self.instance = self._build()

    def plan(self, roster: Roster) -> Plan:
        sent: dict[int, list[Units]] = defaultdict(list)
        duties = sorted(roster.duties, key=lambda duty: (duty.trips[0].depot, duty))
        roster, deliveries = Roster(tuple(duties), tuple(sorted(roster.fetches))), {}
        for job, option, _, units in roster.loads():
            sent[job].append(units)
            if option is not None:
                deliveries[self._cargo[job][0].order.id] = self._deliveries[job][option]
        cuts, loads = {}, {}
        for job, pieces in sent.items():
            names, cut = self._loads(job, pieces)
            loads[job] = iter(names)
            cuts.update({names[0].order: cut} if cut else {})
        weeks = [
            (fleet, [(depot, tuple(next(loads[drop.job]) for drop in drops)) for depot, drops in trips])
            for fleet, trips in roster.duties
        ]
        return self._remainder.plan(weeks, [(next(loads[job]), at) for job, at, _ in roster.fetches], deliveries, cuts)

    def solution(self, plan: Plan) -> Roster:
        """As much of an earlier plan as still has a meaning. It may be partial, and may break limits."""
        problem = self.problem
        depots = {depot.id: index for index, depot in enumerate(problem.depots)}
        fleets = {vehicle.id: index for index, fleet in enumerate(self._remainder.fleets) for vehicle in fleet}
        known = {load: (job, units) for job in range(len(self._cargo)) for load, units in self._units_in(plan, job)}
        spare, duties = [kind.count for kind in self.instance.fleets], []
        for truck, indexes in plan.trips_by_truck().items():
            if (fleet := fleets.get(truck.vehicle)) is None or not spare[fleet]:
                continue
            trips = []
            for trip in (plan.trips[index] for index in indexes if plan.trips[index].depot in depots):
                goods = (known.pop(load) for load in trip.loads if load in known)
                drops = (Drop(job, self._option_in(plan, job), units) for job, units in goods)
                if kept := tuple(drop for drop in drops if drop.option >= 0):
                    trips.append(Run(depots[trip.depot], kept))
            if trips:
                spare[fleet] -= 1
                duties.append(Duty(fleet, tuple(trips)))
        pickups = (pickup for pickup, _ in plan.pickups() if pickup.load in known and pickup.depot in depots)
        fetches = [Fetch(known[pickup.load][0], depots[pickup.depot], known.pop(pickup.load)[1]) for pickup in pickups]
        return Roster(tuple(duties), tuple(fetches))

    def _loads(self, job: int, pieces: list[Units]) -> tuple[list[Load], tuple[Quantities, ...]]:
        """The names of these loads of a job, and its cut if that is the solver's. What is not sent is the last load."""
        facts, cargo = self.instance.job_list[job], self._cargo[job]
        if not facts.divisible:
            unused = list(zip(facts.pieces, (each.load for each in cargo), strict=True))
            return [unused.pop([units for units, _ in unused].index(piece))[1] for piece in pieces], ()
        rest = np.subtract(facts.units, np.sum(pieces, axis=0))
        parts = [*pieces, *([tuple(rest.tolist())] if (rest > 1e-9 * np.maximum(facts.units, 1e3) / 2).any() else [])]
        if len(parts) == 1:
            return [cargo[0].load], ()
        names = list(cargo[0].order.quantities)
        cut = tuple({name: units for name, units in zip(names, part, strict=True) if units > 1e-9} for part in parts)
        return [Load(cargo[0].order.id, part + 1) for part in range(len(pieces))], cut

    def _units_in(self, plan: Plan, job: int) -> list[tuple[Load, Units]]:
        """The job's loads as the plan names them, if its cut is one that the job allows."""
        facts, order = self.instance.job_list[job], self._cargo[job][0].order
        cut = plan.cuts.get(order.id)
        if cut and facts.divisible and cut_adds_up(order, cut):
            pieces = [_units(order.quantities, goods) for goods in cut]
            if not facts.whole_units or all(float(units).is_integer() for piece in pieces for units in piece):
                return list(zip(plan.loads_of(order.id), pieces, strict=True))
        if cut != self._remainder.locked.cuts.get(order.id):
            return []
        return list(zip((cargo.load for cargo in self._cargo[job]), facts.pieces, strict=True))

    def _option_in(self, plan: Plan, job: int) -> int:
        sailings = [delivery.sailing for delivery in self._deliveries[job]]
        sailing = self.problem.sailing_of(self._cargo[job][0].order, plan)
        return sailings.index(sailing) if sailing in sailings else -1

    def _build(self) -> Week:
        remainder, problem = self._remainder, self.problem
        places = {depot.id: index for index, depot in enumerate(problem.depots)}
        products = {name: index for index, name in enumerate(problem.product_by_name)}
        priced = [self._job(cargo, places, products) for cargo in self._cargo]
        rows = np.array([problem.index[place] for place in places], dtype=np.int64)
        travel, spots = problem.travel, [problem.place(place) for place in places]
        km = np.ascontiguousarray(travel.km[np.ix_(rows, rows)])
        hours = km / travel.speed_kmh if travel.durations is None else travel.durations[np.ix_(rows, rows)]
        kinds = tuple(replace(fleet[0], count=len(fleet)) for fleet in remainder.fleets)
        orders, locks = [cargo[0].order.id for cargo in self._cargo], problem.locks
        return Week(
            km=km,
            hours=np.ascontiguousarray(hours),
            work=np.array([spot.loading_hours if spot.is_depot else spot.service_hours for spot in spots], np.float64),
            loading_windows=tuple(loading_windows(problem, depot) for depot in problem.depots),
            closes=np.array([depot.closes for depot in problem.depots], np.float64),
            admits=_flags([[spot.admits(kind.id) for kind in kinds] for spot in spots], len(kinds)),
            job_list=tuple(job for job, _ in priced),
            job_fleets=_flags([[locks.vehicles.get(o, k.id) == k.id for k in kinds] for o in orders], len(kinds)),
            job_depots=_flags(
                [[locks.depots.get(o, d.id) == d.id for d in problem.depots] for o in orders], len(problem.depots)
            ),
            unit_space=np.array([product.space for product in problem.products], np.float64),
            unit_kg=np.array([product.kg for product in problem.products], np.float64),
            stock=remainder.stock(),
            holding=remainder.holding(),
            fleets=kinds,
            homes=_flags(
                [[kind.depot in (None, d.id) and d.admits(kind.id) for d in problem.depots] for kind in kinds],
                len(problem.depots),
            ),
            offset=remainder.locked_cost + sum(least for _, least in priced),
        )

    def _job(self, cargo: list[Cargo], places: dict[str, int], products: dict[str, int]) -> tuple[Job, float]:
        """The job, and the least that its term can cost. Its places join `places`."""
        problem, order, share = self.problem, cargo[0].order, sum(each.share for each in cargo)
        open_ones = [
            (delivery, windows)
            for delivery in self._remainder.deliveries[order.id]
            if (windows := handover_windows(problem, problem.place(delivery.place), order, delivery.sailing))
        ]
        self._deliveries.append([delivery for delivery, _ in open_ones])
        pickup = self._remainder.fetching_cost(order)
        least = min([pickup, *(delivery.cost for delivery, _ in open_ones)])
        least = least if least < inf else 0.0
        job = Job(
            products=tuple(products[name] for name in order.quantities),
            pieces=tuple(_units(order.quantities, each.quantities) for each in cargo),
            divisible=not cargo[0].load.part and problem.may_split(order),
            ready=max(0.0, order.ready),
            options=tuple(
                Option(places.setdefault(delivery.place, len(places)), windows, share * (delivery.cost - least))
                for delivery, windows in open_ones
            ),
            pickup_cost=share * (pickup - least),
        )
        return job, share * least


def _units(ordered: Quantities, goods: Quantities) -> Units:
    return tuple(float(goods.get(name, 0.0)) for name in ordered)


def _flags(rows: list[list[bool]], width: int) -> Flags:
    return np.array(rows, dtype=np.bool_).reshape(len(rows), width)
