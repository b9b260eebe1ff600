"""The route list's rows: the orders left out, each route under a heading that folds, and what is fetched."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from math import inf
from typing import Literal

from mdvrp_desktop.domain.evaluation import Call, TripReport
from mdvrp_desktop.domain.orders import Cargo, Load
from mdvrp_desktop.domain.plan import Locks, Way
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.language import tr, trn
from mdvrp_desktop.reports.facts import order_number
from mdvrp_desktop.reports.summaries.columns import due_cell, has_weight, time_cell, units_column
from mdvrp_desktop.reports.table import Column, Row, Table, Value, make_table

Part = Way | Literal["unserved", "new"]


@dataclass(frozen=True)
class Entry(Row):
    """A heading (`marked`), a stop, an order under its stop or off the trucks, or a truck's return to its depot."""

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

    @property
    def heads_orders(self) -> bool:
        return len(self.loads) > 1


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
        self._pinned = {*locks.depots, *locks.vehicles, *locks.terms}
        self._faults: dict[tuple[int | None, str | None], list[str]] = defaultdict(list)
        """By trip and order. An order of None has all the trip's."""
        for violation in result.evaluation.violations:
            self._faults[violation.trip, None].append(violation.message)
            at_place = (order.id for order in problem.orders_by_customer.get(violation.place or "", ()))
            for order in [violation.order] if violation.order else at_place:
                self._faults[violation.trip, order].append(violation.message)

    def table(self) -> Table:
        routes = (entry for report in self._result.evaluation.trips for entry in self._entries(report))
        drops = [Entry({"place": tr("Drop a stop here for a new route")}, part="new")]
        if not self._result.plan.by_carrier and any(each.carrier_price is not None for each in self._problem.orders):
            drops.append(Entry({"place": tr("Drop here to send by haulier")}, part="carrier"))
        rows = [*self._unserved(), *routes, *self._fetched("carrier"), *self._fetched("collected"), *drops]
        return make_table("Routes", self._columns(), rows)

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
            columns += [
                Column("arrival", tr("Arrives"), "moment"),
                Column("due", tr("Due"), "moment") if any(order.due < inf for order in orders) else None,
                Column("waiting", tr("Waits"), "duration"),
                Column("departure", tr("Leaves"), "moment"),
                Column("closes", tr("Cut-off"), "moment") if any(p.closes < inf for p in problem.places) else None,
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

    def _entries(self, report: TripReport) -> list[Entry]:
        if report.index in self._folded or (report.index, None) in self._faults:
            return list(self._route(report))
        known, entries = self._known.get(report.index, (None, []))
        self._made[report.index] = report, entries if known is report else list(self._route(report))
        return self._made[report.index][1]

    def _route(self, report: TripReport) -> Iterator[Entry]:
        problem, index = self._problem, report.index
        cells: dict[str, Value] = {
            "place": tr("{truck} from {depot}").format(truck=report.truck, depot=problem.label(report.trip.depot)),
            "units": sum(report.quantities.values()),
            "kg": report.kg,
            "fill": report.fill,
            "km": report.km,
            "departure": report.leaves,
            "cost": report.cost.total,
            "fault": " ".join(self._faults.get((index, None), ())) or None,
        }
        yield Entry(cells, trip=index, marked=True, locked=self._locks.holds(report.trip), folded=index in self._folded)
        if index in self._folded:
            return
        position = 0
        for stop, call in enumerate(report.calls, start=1):
            yield from self._call(call, index, stop, position)
            position += len(call.handovers)
        if problem.has_times and report.ends_at is not None:
            depot = problem.place(report.ends_at)
            cells = {"place": tr("Back at {depot}").format(depot=depot.label), "arrival": report.returns}
            cells.update(km=report.km - report.handovers[-1].running_km, closes=depot.closes)
            yield Entry(cells, trip=index, position=position)

    def _call(self, call: Call, trip: int, stop: int, position: int) -> Iterator[Entry]:
        """One row, or for several orders a row for the stop with one for each under it."""
        place, cargo = self._problem.place(call.place), [handover.cargo for handover in call.handovers]
        cells: dict[str, Value] = {"km": call.leg_km}
        if self._problem.has_times:
            arrival, departure = (time_cell(self._problem, at, call.handovers) for at in (call.arrival, call.departure))
            cells.update(arrival=arrival, waiting=call.waiting or None, departure=departure, closes=place.closes)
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
            "place": problem.label(place) if order.numbered else problem.load_label(load),
            "order": order_number(cargo) if order.numbered else None,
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
        )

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
            yield from (self._load(r.cargo, {}, r.cargo.order.customer, part=way, depot=depot) for r in reports)

    def _unserved(self) -> Iterator[Entry]:
        if missing := [self._result.evaluation.cargo[load] for load in self._result.evaluation.missing]:
            yield Entry({"place": tr("Not served")}, marked=True, part="unserved")
            yield from (self._load(cargo, {}, cargo.order.customer, part="unserved") for cargo in missing)
