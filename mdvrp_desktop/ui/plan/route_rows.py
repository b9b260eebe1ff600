"""The route list's rows: each route under a heading that folds, then the collections and the orders left out."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from math import inf
from typing import Literal

from PySide6.QtCore import QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPixmap

from mdvrp_desktop.domain.evaluation import RouteReport
from mdvrp_desktop.domain.plan import Locks, Stop
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.language import tr
from mdvrp_desktop.reports.map_look import route_colour
from mdvrp_desktop.reports.summaries import has_weight
from mdvrp_desktop.reports.table import Column, Row, Table, Value, make_table
from mdvrp_desktop.ui.formatting import number
from mdvrp_desktop.ui.icons import icon
from mdvrp_desktop.ui.plan.table_model import TableModel
from mdvrp_desktop.ui.theme import theme

Part = Literal["route", "collected", "unserved", "new"]
BADGE_WIDTH, _BADGE_HEIGHT = 50, 16


@dataclass(frozen=True)
class Entry(Row):
    """A heading (`marked`), a stop, or a truck's return to its depot."""

    part: Part = "route"
    stop: Stop | None = None
    position: int = 0
    depot: str | None = None
    locked: bool = False
    folded: bool = False
    goods: Mapping[str, float] | None = None
    """Put into words only for the rows that are seen."""


class RouteRows:
    def __init__(
        self, problem: Problem, result: Result, locks: Locks, folded: set[int], earlier: "RouteRows | None" = None
    ) -> None:
        """The rows of routes that an edit left alone are taken from the `earlier` list."""
        self._problem: Problem = problem
        self._locks: Locks = locks
        self._result, self._folded = result, folded
        self._made: dict[int, tuple[RouteReport, list[Entry]]] = {}
        self._known = earlier._made if earlier and earlier._problem is problem and earlier._locks == locks else {}
        self._pinned = {*locks.depots, *locks.vehicles, *locks.terms}
        self._faults: dict[tuple[int | None, str | None], list[str]] = defaultdict(list)
        for violation in result.evaluation.violations:
            self._faults[violation.route, None].append(violation.message)
            if violation.node is not None:
                self._faults[violation.route, violation.node].append(violation.message)

    def table(self) -> Table:
        problem = self._problem
        columns = [
            Column("place", tr("Route")),
            Column("term", tr("Term")) if problem.offers else None,
            Column("units", tr("Units"), "quantity"),
            Column("fill", tr("Fill"), "share"),
            Column("km", tr("km"), "km"),
        ]
        if problem.has_times:
            cut_offs = any(node.closes < inf for node in problem.nodes)
            columns += [
                Column("arrival", tr("Arrives"), "moment"),
                Column("waiting", tr("Waits"), "duration"),
                Column("departure", tr("Leaves"), "moment"),
                Column("closes", tr("Cut-off"), "moment") if cut_offs else None,
            ]
        columns += [
            Column("cost", tr("Cost"), "money", problem.settings.currency),
            Column("kg", tr("Weight"), "quantity", "kg") if has_weight(problem) else None,
            Column("fault", tr("Broken limit")) if self._faults else None,
            Column("goods", tr("Goods")),
        ]
        routes = (entry for report in self._result.evaluation.routes for entry in self._entries(report))
        new = Entry({"place": tr("Drop a stop here for a new route")}, part="new")
        return make_table("Routes", columns, [*self._unserved(), *routes, *self._collections(), new])

    def _entries(self, report: RouteReport) -> list[Entry]:
        if report.index in self._folded or (report.index, None) in self._faults:
            return list(self._route(report))
        known, entries = self._known.get(report.index, (None, []))
        self._made[report.index] = report, entries if known is report else list(self._route(report))
        return self._made[report.index][1]

    def _route(self, report: RouteReport) -> Iterator[Entry]:
        problem, index, depot = self._problem, report.index, self._problem.node(report.route.depot)
        cells: dict[str, Value] = {
            "place": tr("{0} from {1}").format(report.truck, depot.label),
            "units": sum(report.quantities.values()),
            "kg": report.kg,
            "fill": report.fill,
            "km": report.km,
            "departure": report.leaves,
            "cost": report.cost.total,
            "fault": " ".join(self._faults.get((index, None), ())) or None,
        }
        locked = report.route in self._locks.routes
        yield Entry(cells, None, index, True, locked=locked, folded=index in self._folded)
        if index in self._folded:
            return
        for position, visit in enumerate(report.visits):
            stop = visit.shipment.stop
            cells = self._load(stop, index)
            cells["km"] = visit.leg_km
            if problem.has_times:
                cells.update(arrival=visit.arrival, waiting=visit.waiting or None, departure=visit.departure)
                cells["closes"] = problem.node(stop.customer).closes
            locked, goods = stop.customer in self._pinned, visit.shipment.quantities
            yield Entry(cells, stop.customer, index, stop=stop, position=position, locked=locked, goods=goods)
        if problem.has_times:
            cells = {"place": tr("Back at {0}").format(depot.label), "arrival": report.returns}
            cells.update(km=report.km - report.visits[-1].running_km, closes=depot.closes)
            yield Entry(cells, None, index, position=len(report.visits))

    def _load(self, stop: Stop, route: int | None = None) -> dict[str, Value]:
        shipment, report = self._problem.shipments[stop], self._result.evaluation.shipments.get(stop)
        faults = self._faults.get((route, stop.customer))
        return {
            "place": self._problem.stop_label(stop),
            "term": report.offer.term if report and report.offer else None,
            "units": shipment.units,
            "kg": shipment.kg,
            "cost": report.cost.total if report else None,
            "fault": " ".join(faults) if faults else None,
        }

    def _off_truck(self, stop: Stop, part: Part, depot: str | None = None) -> Entry:
        locked, goods = stop.customer in self._pinned, self._problem.shipments[stop].quantities
        return Entry(self._load(stop), stop.customer, part=part, stop=stop, depot=depot, locked=locked, goods=goods)

    def _collections(self) -> Iterator[Entry]:
        by_depot = defaultdict(list)
        for stop, report in self._result.evaluation.shipments.items():
            if report.route is None:
                by_depot[report.depot].append(stop)
        for depot, stops in by_depot.items():
            title = tr("Collected at {0}").format(self._problem.label(depot))
            yield Entry({"place": title}, depot, marked=True, part="collected", depot=depot)
            yield from (self._off_truck(stop, "collected", depot) for stop in stops)

    def _unserved(self) -> Iterator[Entry]:
        if missing := self._result.evaluation.missing:
            yield Entry({"place": tr("Not served")}, marked=True, part="unserved")
            yield from (self._off_truck(stop, "unserved") for stop in missing)


class RouteModel(TableModel):
    ratio = 1.0
    colours: Sequence[int] = ()

    def entry(self, row: int) -> Entry:
        entry = self.rows[row]
        assert isinstance(entry, Entry)
        return entry

    def text(self, row: Row, column: Column) -> str:
        if column.key == "goods" and isinstance(row, Entry) and row.goods:
            return ", ".join(f"{number(units)} {product}" for product, units in row.goods.items())
        return super().text(row, column)

    def fill(self, row: Row) -> str | None:
        if row.cells.get("fault") or (row.marked and row.route is None and row.node is None):
            return theme.colors.bad_fill
        return theme.colors.window if row.marked else None

    def ink(self, row: Row, column: Column) -> str:
        if column.key == "fault":
            return theme.colors.bad
        return theme.colors.muted if column.key == "goods" or not (row.marked or row.node) else theme.colors.text

    def badge(self, row: Row) -> QPixmap:
        assert isinstance(row, Entry)
        colour = route_colour(self.colours[row.route], theme.dark) if row.marked and row.route is not None else None
        order = row.position + 1 if row.stop and row.part == "route" else 0
        return _badge(row.marked, row.folded, row.locked, order, colour, theme.dark, self.ratio)


@lru_cache(maxsize=500)
def _badge(
    heading: bool, folded: bool, locked: bool, order: int, colour: str | None, _dark: bool, ratio: float
) -> QPixmap:
    """A heading's fold arrow and colour, or a stop's number; and a padlock."""
    width = BADGE_WIDTH if not heading or locked else BADGE_WIDTH - 18
    pixmap = QPixmap(round(width * ratio), round(_BADGE_HEIGHT * ratio))
    pixmap.setDevicePixelRatio(ratio)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(QColor(theme.colors.muted), 1.5))
        if heading and colour:
            points = [(5, 4), (9, 8), (5, 12)] if folded else [(3, 6), (7, 10), (11, 6)]
            painter.drawPolyline([QPointF(*point) for point in points])
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(colour))
            painter.drawRoundedRect(QRectF(17, 2, 12, 12), 3, 3)
        elif order:
            place = QRectF(18, 0, width - 22, _BADGE_HEIGHT)
            painter.drawText(place, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter, str(order))
        if locked:
            icon("lock").paint(painter, QRect(33 if heading else 15, 0, 16, 16))
    return pixmap
