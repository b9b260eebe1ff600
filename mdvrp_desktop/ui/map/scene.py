"""What the map shows, as arrays that can be drawn and searched in batches."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import accumulate, pairwise
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from mdvrp_desktop.domain.evaluation import Evaluation, LoadReport, TripReport
from mdvrp_desktop.domain.lock_edits import PIN_KINDS, pins_of
from mdvrp_desktop.domain.plan import Locks
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.geo.courses import Courses
from mdvrp_desktop.geo.layout import Layout
from mdvrp_desktop.geo.projection import Box, Points
from mdvrp_desktop.ui.places import place_shown, ports_of
from mdvrp_desktop.ui.selection import Filter

Shape = Literal["depot", "port", "customer", "collected", "carrier", "unserved", "idle"]
Colouring = Literal["truck", "depot", "term"]
LEG_START, LEG_END, LEG_ROUTE, LEG_POSITION = range(4)

_SPREAD_PIXELS = 15
_MOST_SPREAD = 12
_MOST_BESIDE = 3
_GOLDEN_ANGLE = 2.399963


@dataclass(slots=True)
class Mark:
    shape: Shape
    shown: bool = True
    colour: int | None = None
    """A place in the palette. None is neutral."""
    route: int | None = None
    number: int = 0
    """The stop's number on that route."""
    terms: tuple[str, ...] = ()
    beside: tuple[tuple[Shape, int | None], ...] = ()
    """The shape and colour of each other way in which orders of this place go."""
    approximate: bool = False
    locked: bool = False
    ends: bool = False
    """A truck that does not return ends its work here."""
    loads: list[LoadReport] = field(default_factory=list)


class Scene:
    """Marks are in the order of the problem's nodes, and legs name their ends by that order."""

    def __init__(
        self,
        problem: Problem,
        layout: Layout,
        result: Result | None,
        locks: Locks,
        only: Filter,
        colouring: Colouring,
        trip_colours: Sequence[int],
    ) -> None:
        self.problem, self.layout, self.result, self.colouring = problem, layout, result, colouring
        self.filtered = result is not None and (only.depot is not None or only.trip is not None)
        self._only, self._locks, self._trip_colours = only, locks, trip_colours
        self._depot_colours = {depot.id: colour for colour, depot in enumerate(problem.depots)}
        terms = Counter(offer.term for order in problem.orders for offer in order.offers)
        self.term_colours = {term: colour for colour, (term, _) in enumerate(terms.most_common())}
        evaluation = result.evaluation if result else None
        self.plan = result.plan if result else None
        self.routes: dict[int, TripReport] = {
            report.index: report
            for report in (evaluation.trips if evaluation else ())
            if self._passes(report.trip.depot, report.index)
        }
        self.broken = self.routes.keys() & {v.trip for v in (evaluation.violations if evaluation else ())}
        self.marks = self._marks(locks)
        self.shown = np.array([mark.shown for mark in self.marks], dtype=np.bool_)
        self.kinds_of_mark = {(mark.shape, mark.approximate, mark.locked) for mark in self.marks if mark.shown}
        self.kinds_of_mark |= {(shape, False, False) for mark in self.marks for shape, _ in mark.beside}
        self.legs = _pairs(self._legs(), 4)
        self.courses = Courses(layout.xy[self.legs[:, [LEG_START, LEG_END]]])
        """Straight, until a Tracer lays them along the roads."""
        self.shows_roads = False
        self.pickups = _pairs(self._pickups(), 2)
        """From a depot to a buyer who collects there, or to where the haulier goes from there."""
        self.is_depot = np.array([node.is_depot for node in problem.places], dtype=np.bool_)
        self.spread = _spread(layout.xy, self.is_depot.tolist())

    def stands_for(self, problem: Problem, result: Result | None, locks: Locks, only: Filter) -> bool:
        """Whether these would be drawn the same. A plan's status is only a note over the picture."""
        same_routes = (result and result.evaluation) is (self.result and self.result.evaluation)
        return problem is self.problem and same_routes and (locks, only) == (self._locks, self._only)

    def route_colour(self, route: int) -> int | None:
        if self.colouring == "depot":
            return self._depot_colours[self.routes[route].trip.depot]
        return self._trip_colours[route] if self.colouring == "truck" else None

    def nodes_of(self, route: int) -> list[int]:
        """The depot, then the stops."""
        report, index = self.routes[route], self.problem.index
        return [index[report.trip.depot], *(index[call.place] for call in report.calls)]

    def extent(self) -> Box:
        """Everything, or under a filter only what it lets through."""
        in_use = {*self.legs[:, [LEG_START, LEG_END]].ravel().tolist(), *self.pickups.ravel().tolist()}
        nodes = in_use if self.filtered and in_use else np.flatnonzero(self.shown).tolist()
        return self.courses.around(self.layout.box(nodes))

    def _passes(self, depot: str, route: int | None) -> bool:
        return self.plan is None or self._only.passes(self.plan, depot, route)

    def _marks(self, locks: Locks) -> list[Mark]:
        problem = self.problem
        held = {load.order for trip in locks.trips for load in trip.loads}
        held.update(locks.cuts, *(pins_of(locks, kind) for kind in PIN_KINDS))
        locked = {place_shown(problem, self.plan, order) for order in problem.orders if order.id in held}
        ports = ports_of(problem)
        is_sketch = not problem.vehicles  # Its orders are not known yet.
        marks = [
            Mark(
                "depot"
                if node.is_depot
                else "port"
                if node.id in ports
                else "customer"
                if is_sketch or node.id in problem.orders_by_customer
                else "idle",
                shown=node.is_depot or not self.filtered,
                colour=self._depot_colours.get(node.id) if self.colouring == "depot" else None,
                approximate=node.approximate or (inferred and self.layout.kind != "schematic"),
                locked=node.id in locked,
            )
            for node, inferred in zip(problem.places, self.layout.inferred.tolist(), strict=True)
        ]
        for node in np.flatnonzero(self.layout.inferred).tolist():
            # With no order, no position and no distance, any place on the map would be made up.
            if marks[node].shape == "idle" and np.isfinite(problem.travel.km[node]).sum() <= 1:
                marks[node].shown = False
        if self.result is not None:
            self._mark_the_orders(marks, self.result.evaluation)
        return marks

    def _mark_the_orders(self, marks: list[Mark], evaluation: Evaluation) -> None:
        """A place looks like the first truck's stop there, with its other orders' ways in small beside it.

        A port and a depot keep their own shapes. An order with neither a port nor a customer in Nodes has no mark.
        """
        index, ways = self.problem.index, defaultdict[int, dict[tuple[Shape, int | None], None]](dict)
        for route, report in self.routes.items():
            if report.ends_at is None:
                marks[index[report.calls[-1].place]].ends = True
            for number, call in enumerate(report.calls, start=1):
                node = index[call.place]
                if marks[node].route is None:
                    marks[node].route, marks[node].number = route, number
                for load in (evaluation.served.get(handover.cargo.load) for handover in call.handovers):
                    if load is not None:
                        marks[node].loads.append(load)
                        ways[node]["customer", self._colour_of(load)] = None
        for load in evaluation.served.values():
            place = place_shown(self.problem, self.plan, load.cargo.order)
            if load.way != "truck" and place and self._passes(load.depot, None):
                node = index[place]
                marks[node].loads.append(load)
                ways[node][load.way, self._colour_of(load)] = None
        for order in (evaluation.cargo[load].order for load in evaluation.missing):
            if (place := place_shown(self.problem, self.plan, order)) and not self.filtered:
                ways[index[place]]["unserved", None] = None
        for node, ((shape, colour), *others) in ((node, list(each)) for node, each in ways.items()):
            mark = marks[node]
            mark.shown = True
            if mark.shape not in ("port", "depot"):
                mark.shape, mark.colour = shape, colour
            elif (mark.shape, shape) == ("port", "customer"):
                mark.colour = colour
            else:
                others.insert(0, (shape, colour))
            mark.beside = tuple(others[-_MOST_BESIDE:])
            mark.terms = tuple(dict.fromkeys(load.offer.term for load in mark.loads if load.offer))

    def _colour_of(self, load: LoadReport) -> int | None:
        if self.colouring == "truck":
            return self._trip_colours[load.trip.index] if load.trip else None
        if self.colouring == "depot":
            return self._depot_colours[load.depot]
        return self.term_colours.get(load.offer.term) if load.offer else None

    def _legs(self) -> Iterable[tuple[int, ...]]:
        index = self.problem.index
        for route, report in self.routes.items():
            positions = accumulate((len(call.handovers) for call in report.calls), initial=0)
            for (start, end), position in zip(pairwise(report.path), positions, strict=False):
                yield index[start], index[end], route, position

    def _pickups(self) -> Iterable[tuple[int, ...]]:
        for node, mark in enumerate(self.marks):
            yield from ((self.problem.index[load.depot], node) for load in mark.loads if load.trip is None)


def _pairs(rows: Iterable[tuple[int, ...]], width: int) -> NDArray[np.intp]:
    return np.array(list(rows), dtype=np.intp).reshape(-1, width)


def _spread(xy: Points, is_depot: list[bool]) -> Points:
    """Offsets in pixels that fan out nodes on one spot, so that each can be seen and picked. Depots stay put."""
    spots = xy.tolist()
    seen: dict[tuple[float, ...], int] = {}
    turns = np.zeros(len(xy))
    for node in sorted(range(len(xy)), key=lambda node: not is_depot[node]):
        spot = tuple(spots[node])
        turns[node] = seen[spot] = seen.get(spot, -1) + 1
    radius = np.where(turns > 0, _SPREAD_PIXELS * np.sqrt(0.5 + np.minimum(turns, _MOST_SPREAD) / 2), 0.0)
    return np.column_stack([radius * np.cos(turns * _GOLDEN_ANGLE), radius * np.sin(turns * _GOLDEN_ANGLE)])
