"""What the map shows, as arrays that can be drawn and searched in batches."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from mdvrp_desktop.domain.evaluation import RouteReport, ShipmentReport
from mdvrp_desktop.domain.plan import Locks
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.geo.layout import Layout
from mdvrp_desktop.geo.projection import Box, Points
from mdvrp_desktop.ui.document import Filter

Shape = Literal["depot", "customer", "collected", "unserved", "idle"]
Colouring = Literal["truck", "depot", "term"]
LEG_START, LEG_END, LEG_ROUTE, LEG_POSITION = range(4)

_SPREAD_PIXELS = 15
_MOST_SPREAD = 12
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
    term: str = ""
    approximate: bool = False
    locked: bool = False
    loads: list[ShipmentReport] = field(default_factory=list)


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
        route_colours: Sequence[int],
    ) -> None:
        self.problem, self.layout, self.result, self.colouring = problem, layout, result, colouring
        self.filtered = result is not None and (only.depot is not None or only.route is not None)
        self._only, self._locks, self._route_colours = only, locks, route_colours
        self._depot_colours = {depot.id: colour for colour, depot in enumerate(problem.depots)}
        terms = Counter(offer.term for offers in problem.offers.values() for offer in offers)
        self.term_colours = {term: colour for colour, (term, _) in enumerate(terms.most_common())}
        evaluation = result.evaluation if result else None
        self.routes: dict[int, RouteReport] = {
            report.index: report
            for report in (evaluation.routes if evaluation else ())
            if self._passes(report.route.depot, report.index)
        }
        self.broken = self.routes.keys() & {v.route for v in (evaluation.violations if evaluation else ())}
        self.marks = self._marks(locks)
        self.shown = np.array([mark.shown for mark in self.marks], dtype=np.bool_)
        self.kinds_of_mark = {(mark.shape, mark.approximate, mark.locked) for mark in self.marks if mark.shown}
        self.legs = _pairs(self._legs(), 4)
        self.pickups = _pairs(self._pickups(), 2)
        """From a depot to a buyer who collects there."""
        self.is_depot = np.array([node.is_depot for node in problem.nodes], dtype=np.bool_)
        self.spread = _spread(layout.xy, self.is_depot.tolist())

    def stands_for(self, problem: Problem, result: Result | None, locks: Locks, only: Filter) -> bool:
        """Whether these would be drawn the same. A plan's status is only a note over the picture."""
        same_routes = (result and result.evaluation) is (self.result and self.result.evaluation)
        return problem is self.problem and same_routes and (locks, only) == (self._locks, self._only)

    def route_colour(self, route: int) -> int | None:
        if self.colouring == "depot":
            return self._depot_colours[self.routes[route].route.depot]
        return self._route_colours[route] if self.colouring == "truck" else None

    def nodes_of(self, route: int) -> list[int]:
        """The depot, then the stops."""
        report, index = self.routes[route], self.problem.index
        return [index[report.route.depot], *(index[visit.shipment.stop.customer] for visit in report.visits)]

    def extent(self) -> Box:
        """Everything, or under a filter only what it lets through."""
        in_use = {*self.legs[:, LEG_START].tolist(), *self.pickups.ravel().tolist()}
        return self.layout.box(in_use if self.filtered and in_use else np.flatnonzero(self.shown).tolist())

    def _passes(self, depot: str, route: int | None) -> bool:
        return self._only.depot in (None, depot) and self._only.route in (None, route)

    def _marks(self, locks: Locks) -> list[Mark]:
        problem = self.problem
        locked = {*locks.depots, *locks.vehicles, *locks.terms, *(s.customer for r in locks.routes for s in r.stops)}
        is_sketch = not problem.vehicles  # Its orders are not known yet.
        marks = [
            Mark(
                "depot" if node.is_depot else "customer" if is_sketch or problem.demands.get(node.id) else "idle",
                shown=node.is_depot or not self.filtered,
                colour=self._depot_colours.get(node.id) if self.colouring == "depot" else None,
                approximate=node.approximate or (inferred and self.layout.kind != "schematic"),
                locked=node.id in locked,
            )
            for node, inferred in zip(problem.nodes, self.layout.inferred.tolist(), strict=True)
        ]
        for node in np.flatnonzero(self.layout.inferred).tolist():
            # With no order, no position and no distance, any place on the map would be made up.
            if marks[node].shape == "idle" and np.isfinite(problem.travel.km[node]).sum() <= 1:
                marks[node].shown = False
        if self.result is not None:
            self._mark_the_served(marks, self.result)
            for stop in self.result.evaluation.missing:
                marks[problem.index[stop.customer]].shape = "unserved"
        return marks

    def _mark_the_served(self, marks: list[Mark], result: Result) -> None:
        for stop, load in result.evaluation.shipments.items():
            if not self._passes(load.depot, load.route.index if load.route else None):
                continue
            mark = marks[self.problem.index[stop.customer]]
            mark.shown, mark.term = True, load.offer.term if load.offer else ""
            mark.loads.append(load)
            if load.route is None:
                mark.shape = "collected"
            else:
                mark.route, mark.number = load.route.index, load.route.route.stops.index(stop) + 1
            by_colouring = {
                "truck": None if mark.route is None else self._route_colours[mark.route],
                "depot": self._depot_colours[load.depot],
                "term": self.term_colours.get(mark.term),
            }
            mark.colour = by_colouring[self.colouring]

    def _legs(self) -> Iterable[tuple[int, ...]]:
        for route in self.routes:
            nodes = self.nodes_of(route)
            for position, (start, end) in enumerate(pairwise([*nodes, nodes[0]])):
                yield start, end, route, position

    def _pickups(self) -> Iterable[tuple[int, ...]]:
        for node, mark in enumerate(self.marks):
            yield from ((self.problem.index[load.depot], node) for load in mark.loads if load.route is None)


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
