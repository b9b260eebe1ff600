"""The route list's rows: the orders left out, each trip under a heading that folds, and what is fetched."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from math import inf
from typing import Literal

from mdvrp_desktop.domain.evaluation import Call, TripReport, TruckReport
from mdvrp_desktop.domain.orders import Cargo, Load
from mdvrp_desktop.domain.plan import Locks, Way
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.domain.timetable import Step
from mdvrp_desktop.language import tr, trn
from mdvrp_desktop.reports.summaries.columns import due_cell, has_weight, time_cell, units_column
from mdvrp_desktop.reports.table import Column, Row, Table, Value, make_table
from mdvrp_desktop.ui import formatting
from mdvrp_desktop.ui.plan.table_model import value_text

Part = Way | Literal["unserved", "new"]


@dataclass(frozen=True)
class Entry(Row):
    """A heading (`marked`), a stop, an order under its stop or off the trucks, or a loading, rest or trip's end."""

    part: Part = "truck"
    loads: tuple[Load, ...] = ()
    position: int = 0
    """Of its first load, among the trip's."""
    stop: int = 0
    """The stop's number, on the stop's own row."""
    depot: str | None = None
    locked: bool = False
    folded: bool = False
    goods: Mapping[str, float] | None = None
    """Put into words only for the rows that are seen."""
    under_truck: bool = False
    """The heading of one of a truck's several trips."""
    week: tuple[int, ...] = ()
    """On the heading of a truck with several trips, those trips. `trip` is the first."""
    remark: str = ""
    """The broken limits that no row under this one tells of."""

    @property
    def trips(self) -> tuple[int, ...]:
        return self.week or (() if self.trip is None else (self.trip,))

    @property
    def heads_orders(self) -> bool:
        return len(self.loads) > 1


def place_during(report: TripReport, step: Step) -> str | None:
    """Where the truck stands in a step without driving. None is on the road."""
    leg = [each for each in report.timeline if each.stay == step.stay and each.activity == "drive"]
    places = [report.trip.depot, *(handover.place for handover in report.handovers), report.ends_at]
    if not leg or step.start <= leg[0].start:
        return places[step.stay]
    return places[step.stay + 1] if step.start > leg[-1].start else None


def _order_number(cargo: Cargo) -> str:
    """Briefly, since one split order would widen the column for all."""
    return f"{cargo.order.id} ({cargo.load.part}/{cargo.parts})" if cargo.load.part else cargo.order.id


class RouteRows:
    def __init__(
        self, problem: Problem, result: Result, locks: Locks, folded: set[int], earlier: "RouteRows | None" = None
    ) -> None:
        """The rows of routes that an edit left alone are taken from the `earlier` list."""
        self._problem: Problem = problem
        self._locks: Locks = locks
        self._result, self._folded = result, folded
        self._made: dict[int, tuple[TripReport, list[Entry]]] = {}
        self._known = earlier._made if earlier and earlier._problem is problem and earlier._locks == locks else {}
        self._pinned = {*locks.depots, *locks.vehicles, *locks.terms, *locks.sailings}
        self._faults: dict[tuple[int | None, str | None], list[str]] = defaultdict(list)
        """By trip and order. An order of None has all the trip's."""
        for violation in result.evaluation.violations:
            self._faults[violation.trip, None].append(violation.message)
            for order in [violation.order] if violation.order else self._orders_at(violation.trip, violation.place):
                self._faults[violation.trip, order].append(violation.message)

    def _orders_at(self, trip: int | None, place: str | None) -> set[str]:
        problem, plan = self._problem, self._result.plan
        if trip is None or place is None:
            return {order.id for order in problem.orders_by_customer.get(place or "", ())}
        orders = filter(None, (problem.order_by_id.get(load.order) for load in plan.trips[trip].loads))
        return {order.id for order in orders if problem.place_of(order, plan) == place}

    def table(self) -> Table:
        routes = (entry for truck in self._result.evaluation.trucks for entry in self._truck(truck))
        drops = [Entry({"place": tr("Drop a stop here for a new route")}, part="new")]
        if not self._result.plan.by_carrier and any(each.carrier_price is not None for each in self._problem.orders):
            drops.append(Entry({"place": tr("Drop here to send by haulier")}, part="carrier"))
        rows = [*self._unserved(), *routes, *self._fetched("carrier"), *self._fetched("collected"), *drops]
        return make_table(tr("Routes"), self._columns(), rows)

    def _columns(self) -> list[Column | None]:
        problem, orders = self._problem, self._problem.orders
        columns = [
            Column("place", tr("Route")),
            Column("order", tr("Order")) if problem.has_order_numbers else None,
            Column("term", tr("Term")) if problem.has_terms else None,
            replace(units_column(problem), summed=False),
            Column("fill", tr("Fill"), "share"),
            Column("km", tr("km"), "km"),
        ]
        if problem.has_times:
            closings = [*(place.closes for place in problem.places), *(each.cut_off for each in problem.sailings)]
            dues, cut_offs = any(order.due < inf for order in orders), any(time < inf for time in closings)
            columns += [
                Column("arrival", tr("Arrives"), "moment"),
                Column("due", tr("Due"), "moment") if dues else None,
                Column("deadline", tr("Deadline"), "moment") if dues and cut_offs else None,
                Column("waiting", tr("Waits"), "duration"),
                Column("departure", tr("Leaves"), "moment"),
                Column("closes", tr("Cut-off"), "moment") if cut_offs else None,
                Column("ready", tr("Ready"), "moment") if any(order.ready for order in orders) else None,
                Column("not_before", tr("Not before"), "moment") if any(order.not_before for order in orders) else None,
            ]
        return [
            *columns,
            Column("cost", tr("Cost"), "money", problem.settings.currency),
            Column("kg", tr("Weight"), "quantity", "kg") if has_weight(problem) else None,
            Column("fault", tr("Broken limit")) if self._faults else None,
            Column("note", tr("Note")) if any(order.note for order in orders) else None,
            Column("goods", tr("Goods")),
        ]

    def _truck(self, truck: TruckReport) -> Iterator[Entry]:
        week = tuple(report.index for report in truck.trips)
        if len(week) > 1:
            title = trn("{truck}: {count} trip", "{truck}: {count} trips", len(week))
            cells: dict[str, Value] = {"place": title.format(truck=truck.name, count=len(week)), "km": truck.km}
            cells.update(units=sum(sum(each.quantities.values()) for each in truck.trips), cost=truck.cost.total)
            locked, folded = self._locks.holds(truck.trips[0].trip), self._folded.issuperset(week)
            yield Entry(cells, trip=week[0], marked=True, locked=locked, folded=folded, week=week)
        for report in truck.trips:
            yield from self._entries(report, len(week))

    def _entries(self, report: TripReport, trips: int) -> list[Entry]:
        if report.index in self._folded or (report.index, None) in self._faults:
            return list(self._route(report, trips))
        known, entries = self._known.get(report.index, (None, []))
        self._made[report.index] = report, entries if known is report else list(self._route(report, trips))
        return self._made[report.index][1]

    def _route(self, report: TripReport, trips: int) -> Iterator[Entry]:
        problem, index = self._problem, report.index
        cells: dict[str, Value] = {
            "place": self._title(report, trips),
            "units": sum(report.quantities.values()),
            "kg": report.kg,
            "fill": report.fill,
            "km": report.km,
            "departure": report.leaves,
            "cost": report.cost.total,
            "fault": " ".join(self._faults.get((index, None), ())) or None,
        }
        locked, folded = self._locks.holds(report.trip), index in self._folded
        faults = self._faults.get((index, None), [])
        loads = report.trip.loads if faults and not folded else ()
        told_below = {fault for load in loads for fault in self._faults.get((index, load.order), ())}
        remark = " ".join(fault for fault in faults if fault not in told_below)
        yield Entry(cells, trip=index, marked=True, locked=locked, folded=folded, under_truck=trips > 1, remark=remark)
        if folded:
            return
        if (loading := report.timeline[0]).end > loading.start:
            title = tr("Loading at {depot}").format(depot=problem.label(report.trip.depot))
            yield Entry({"place": title, "arrival": loading.start, "departure": loading.end}, trip=index)
        position, rests = 0, [step for step in report.timeline if step.activity == "rest"]
        for stop, call in enumerate(report.calls, start=1):
            while rests and rests[0].stay <= position:
                yield self._rest(report, rests.pop(0), position)
            yield from self._call(call, index, stop, position)
            position += len(call.handovers)
        yield from (self._rest(report, step, position) for step in rests if step.start < report.returns)
        if end := self._end(report, trips):
            yield Entry(end, trip=index, position=position)
        yield from (self._rest(report, step, position) for step in rests if step.start >= report.returns)

    def _title(self, report: TripReport, trips: int) -> str:
        problem, depot = self._problem, self._problem.label(report.trip.depot)
        if trips == 1:
            return tr("{truck} from {depot}").format(truck=report.truck, depot=depot)
        day = formatting.day(report.begins, problem.settings)
        text = tr("Trip {number}: {depot}, {day}") if day else tr("Trip {number} from {depot}")
        return text.format(number=report.number, day=day, depot=depot)

    def _rest(self, report: TripReport, step: Step, position: int) -> Entry:
        place, until = place_during(report, step), value_text(step.end, "moment", self._problem.settings)
        text = tr("Rest at {place} until {time}") if place else tr("Rest on the road until {time}")
        title = text.format(place=self._problem.label(place or ""), time=until)
        cells: dict[str, Value] = {"place": title, "arrival": step.start, "departure": step.end}
        return Entry({**cells, "waiting": step.end - step.start}, trip=report.index, position=position)

    def _end(self, report: TripReport, trips: int) -> dict[str, Value]:
        if report.ends_at is None:
            return {"place": tr("Ends here: one way")}
        if trips == 1 and not self._problem.has_times:
            return {}
        depot = self._problem.place(report.ends_at)
        onward = report.number < trips and depot.id != report.trip.depot
        title = (tr("On to {depot}") if onward else tr("Back at {depot}")).format(depot=depot.label)
        km = report.km - report.handovers[-1].running_km
        return {"place": title, "arrival": report.returns, "km": km, "closes": depot.closes, "deadline": depot.closes}

    def _call(self, call: Call, trip: int, stop: int, position: int) -> Iterator[Entry]:
        """One row, or for several orders a row for the stop with one for each under it."""
        place, cargo = self._problem.place(call.place), [handover.cargo for handover in call.handovers]
        cells: dict[str, Value] = {"km": call.leg_km}
        if self._problem.has_times:
            arrival, departure = (time_cell(self._problem, at, call.handovers) for at in (call.arrival, call.departure))
            cut_offs = (due_cell(self._problem, each.sailing.cut_off) for each in call.handovers if each.sailing)
            closes = min([place.closes, *(time for time in cut_offs if time is not None)])
            cells.update(arrival=arrival, waiting=call.waiting or None, departure=departure)
            cells.update(closes=closes, deadline=closes)
        if len(cargo) == 1:
            yield self._load(cargo[0], cells, call.place, trip, position=position, stop=stop)
            return
        unnamed: dict[str, Value] = {"place": None} if self._problem.has_order_numbers else {}
        orders = [self._load(each, unnamed, call.place, trip, position=at) for at, each in enumerate(cargo, position)]
        count = len({each.order.id for each in cargo})
        cells.update(place=place.label, order=trn("{count} order", "{count} orders", count).format(count=count))
        cells.update({key: sum(float(row.cells[key] or 0) for row in orders) for key in ("units", "kg", "cost")})
        loads = tuple(each.load for each in cargo)
        yield Entry(cells, place=call.place, trip=trip, loads=loads, position=position, stop=stop)
        yield from orders

    def _load(
        self,
        cargo: Cargo,
        more: Mapping[str, Value],
        place: str,
        trip: int | None = None,
        *,
        part: Part = "truck",
        position: int = 0,
        stop: int = 0,
        depot: str | None = None,
    ) -> Entry:
        problem, order, load = self._problem, cargo.order, cargo.load
        report, faults = self._result.evaluation.served.get(load), self._faults.get((trip, order.id))
        cells: dict[str, Value] = {
            "place": problem.label(place) if order.numbered else self._unnumbered(cargo, place),
            "order": _order_number(cargo) if order.numbered else None,
            "term": report.offer.term if report and report.offer else None,
            "units": cargo.units,
            "kg": cargo.kg,
            "ready": order.ready or None,
            "not_before": order.not_before or None,
            "due": due_cell(problem, order.due),
            "cost": report.cost.total if report else None,
            "fault": " ".join(faults) if faults else None,
            "note": order.note or None,
            **more,
        }
        cells["deadline"] = min(float(time) for time in (cells["due"], cells.get("closes"), inf) if time is not None)
        return Entry(
            cells,
            place=place,
            trip=trip,
            order=order.id,
            part=part,
            loads=(load,),
            position=position,
            stop=stop,
            depot=depot,
            locked=order.id in self._pinned,
            goods=cargo.quantities,
            remark=" ".join(faults or ()),
        )

    def _unnumbered(self, cargo: Cargo, place: str) -> str:
        """Such an order goes by its customer's name, which is not its place if it is shipped abroad."""
        name = self._problem.cargo_label(cargo)
        if place == cargo.order.customer:
            return name
        return tr("{place} for {order}").format(place=self._problem.label(place), order=name)

    def _fetched(self, way: Way) -> Iterator[Entry]:
        by_depot = defaultdict(list)
        for report in self._result.evaluation.going(way):
            by_depot[report.depot].append(report)
        title = tr("Collected at {depot}") if way == "collected" else tr("By haulier from {depot}")
        for depot, reports in by_depot.items():
            cells: dict[str, Value] = {"place": title.format(depot=self._problem.label(depot))}
            if way == "carrier":
                cells.update(units=sum(r.cargo.units for r in reports), cost=sum(r.cost.total for r in reports))
            yield Entry(cells, place=depot, marked=True, part=way, depot=depot)
            for report in reports:
                place = report.sailing.port if report.sailing else report.cargo.order.customer
                yield self._load(report.cargo, {}, place, part=way, depot=depot)

    def _unserved(self) -> Iterator[Entry]:
        if missing := [self._result.evaluation.cargo[load] for load in self._result.evaluation.missing]:
            yield Entry({"place": tr("Not served")}, marked=True, part="unserved")
            yield from (self._load(cargo, {}, cargo.order.customer, part="unserved") for cargo in missing)
