"""A map of one truck's trips or of the whole plan. Marks differ in shape, so that it reads in black and white."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import pairwise
from math import floor, log10

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainterPath, QPolygonF

from mdvrp_desktop.domain.entities import Place
from mdvrp_desktop.domain.evaluation import Evaluation, TruckReport
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.wording import amount
from mdvrp_desktop.geo.basemap import base_map
from mdvrp_desktop.geo.courses import Courses, Strokes
from mdvrp_desktop.geo.projection import Box, Points
from mdvrp_desktop.geo.roads.lines import CREDIT, roads_within
from mdvrp_desktop.language import tr
from mdvrp_desktop.reports.colouring import colour_trucks
from mdvrp_desktop.reports.itinerary import stop_number
from mdvrp_desktop.reports.leg_lines import courses_of, road_ends, shows_roads, trace
from mdvrp_desktop.reports.map_look import layout_of, route_colour
from mdvrp_desktop.reports.pages.map_labels import Labels
from mdvrp_desktop.reports.pages.marks import Group, Mark, Shape, Text, box, rule
from mdvrp_desktop.reports.pages.typeface import BLACK, GREY, INK, RULE, WHITE, Typeface

_SEA, _COAST, _ROAD = "#e6edf4", "#9aa6b3", "#d6d0c4"
_MARGIN = 16.0
_FOOT = 12.0
"""The strip under the map, for its key and scale."""
_FINEST = 0.7
_LANE = 1.5
"""Between trips that share a road."""
_DASHES = ((), (5, 2), (1.5, 1.5), (6, 2, 1.5, 2))
_FEW_ROUTES = 12
_FEW_CUSTOMERS = 30


class MapMaker:
    def __init__(
        self, problem: Problem, evaluation: Evaluation, typeface: Typeface, trip_colours: Sequence[int] = ()
    ) -> None:
        """`trip_colours` are those of the window, which has kept them steady through the plan's changes."""
        self._problem, self._evaluation, self._typeface = problem, evaluation, typeface
        self._shown_colours = {trip.trip.truck: trip_colours[trip.index] for trip in evaluation.trips if trip_colours}
        self._layout = layout_of(problem)
        called = {call.place for trip in evaluation.trips for call in trip.calls}
        self._ports = {report.sailing.port for report in evaluation.served.values() if report.sailing}
        wanted = called | self._ports | {order.customer for order in problem.orders if not order.destination}
        self._customers = [place for place in problem.places if place.id in wanted]
        self._symbols = self._special_symbols(called)

    def draw(self, truck: TruckReport | None, width: float, height: float) -> list[Mark]:
        problem, frame = self._problem, QRectF(0, 0, width, height - _FOOT)
        ids = [place.id for place in (*problem.depots, *self._customers)]
        if truck:
            ids = [place for trip in truck.trips for place in trip.path]
        rows = [problem.index[place_id] for place_id in ids]
        trips = truck.trips if truck else self._evaluation.trips
        legs = [(problem.index[start], problem.index[end]) for each in trips for start, end in pairwise(each.path)]
        owners = np.array([each.index for each in trips for _ in each.path[1:]])
        courses = self._courses(legs, owners.tolist())
        view = _view(courses.around(self._layout.box(rows)), frame)
        ends = _on_paper(self._layout.xy[np.array(legs, dtype=np.intp).reshape(-1, 2)], view, frame)
        strokes = courses.strokes(view, width / view.width, ends, _LANE if len(trips) <= _FEW_ROUTES else 0.7, 0.3)
        lines = {each.index: strokes.of(owners == each.index) for each in trips}
        places = dict(zip(ids, _as_points(_on_paper(self._layout.xy[rows], view, frame)), strict=True))
        labels = Labels(frame, self._typeface)
        marks = list(_coasts(view, frame)) if self._layout.kind == "geographic" else []
        credit: list[Mark] = []
        if shows_roads(problem, self._layout):
            marks.append(_roads(view, frame))
            credit = self._credit(frame, labels)
        marks += self._one_truck(truck, places, labels, lines) if truck else self._whole_plan(places, labels, lines)
        marks += credit
        foot = [*self._key(truck), *self._scale(view, width)]
        return [Group(0, 0, marks, frame), box(frame, RULE), Group(0, height - _FOOT / 2 + 1, foot)]

    def _courses(self, legs: list[tuple[int, int]], owners: list[int]) -> Courses:
        ends = road_ends(self._problem, self._layout, legs)
        return courses_of(self._layout, legs, owners, ends, trace(ends))

    def _credit(self, frame: QRectF, labels: Labels) -> list[Mark]:
        width = self._typeface.width(tr(CREDIT), "caption") + 4
        area = QRectF(frame.right() - width, frame.bottom() - 8, width, 8)
        labels.keep_clear(area)
        return [box(area, fill=WHITE), Text(area.left() + 2, area.bottom() - 2, tr(CREDIT), "caption")]

    def _one_truck(
        self, truck: TruckReport, places: dict[str, QPointF], labels: Labels, lines: dict[int, Strokes]
    ) -> list[Mark]:
        problem = self._problem
        depots = dict.fromkeys(trip.trip.depot for trip in truck.trips)
        stops: dict[str, list[str]] = {}
        for trip in truck.trips:
            for number, call in enumerate(trip.calls, start=1):
                stops.setdefault(call.place, []).append(stop_number(truck, trip, number))
        marks: list[Mark] = []
        for depot in depots:
            labels.reserve(places[depot], 4.5)
        for turn, trip in enumerate(truck.trips):
            line = _line(lines[trip.index])
            labels.avoid(line)
            marks += [Shape(_path([line]), INK, 1.1, dashes=_DASHES[turn % len(_DASHES)])]
            marks += _arrows(lines[trip.index], INK)
        numbers = [mark for place, own in stops.items() for mark in labels.number(places[place], ", ".join(own))]
        marks += [mark for depot in depots for mark in labels.name(places[depot], problem.label(depot), "tiny")]
        for place in stops if len(stops) <= _FEW_ROUTES else ():
            marks += labels.name(places[place], problem.label(place), "caption", gap=7)
        dots = [_dot(places[place], 1.4) for place in stops]
        return [*marks, *dots, *(_depot(places[depot]) for depot in depots), *numbers]

    def _whole_plan(self, places: dict[str, QPointF], labels: Labels, lines: dict[int, Strokes]) -> list[Mark]:
        problem, trips = self._problem, self._evaluation.trips
        few = len(trips) <= _FEW_ROUTES
        marks: list[Mark] = []
        numbers = {report.truck: number for number, report in enumerate(self._evaluation.trucks)}
        colours = colour_trucks(problem, self._evaluation.trucks, self._shown_colours, firm=True)
        for trip in trips:
            line, colour = _line(lines[trip.index]), route_colour(colours[trip.trip.truck])
            dashes = _DASHES[numbers[trip.trip.truck] % len(_DASHES)] if few else ()
            marks += [Shape(_path([line]), colour, 1.0 if few else 0.6, dashes=dashes)]
            if few:
                marks += _arrows(lines[trip.index], colour)
                labels.avoid(line)
        radius = 1.8 if len(self._customers) <= 200 else 0.9
        symbols: list[Mark] = []
        for place in self._customers:
            symbol = self._symbols.get(place.id)
            symbols.append(symbol(places[place.id]) if symbol else _dot(places[place.id], radius))
        named = self._customers if len(self._customers) <= _FEW_CUSTOMERS else []
        named = sorted({*named, *map(problem.place, self._ports)}, key=self._naming_turn)
        for place in (*problem.depots, *named):
            labels.reserve(places[place.id], 4.5 if place.is_depot else 2.5)
        names = [mark for place in problem.depots for mark in labels.name(places[place.id], place.label, "tiny")]
        names += [mark for place in named for mark in labels.name(places[place.id], place.label, "caption")]
        return [*marks, *symbols, *names, *(_depot(places[depot.id]) for depot in problem.depots)]

    def _naming_turn(self, place: Place) -> tuple[bool, int]:
        return place.id not in self._ports, self._problem.index[place.id]

    def _special_symbols(self, called: set[str]) -> dict[str, Callable[[QPointF], Shape]]:
        """Of a customer whose orders go in several ways, one left out shows first, and then a truck's call.

        An export order shows only by its port.
        """
        evaluation = self._evaluation
        symbols: dict[str, Callable[[QPointF], Shape]] = {
            report.cargo.order.customer: _triangle if report.way == "carrier" else _ring
            for report in evaluation.served.values()
            if report.trip is None and report.cargo.order.customer not in called and not report.cargo.order.destination
        }
        left_out = (evaluation.cargo[load].order for load in evaluation.missing)
        symbols |= dict.fromkeys(self._ports, _diamond)
        return symbols | {order.customer: _cross for order in left_out if not order.destination}

    def _key(self, truck: TruckReport | None) -> Iterator[Mark]:
        origin = QPointF()
        entries = [(tr("Depot"), _depot(origin))]
        if truck is None:
            entries.append((tr("Delivered"), _dot(origin, 1.8)))
            special = (
                (tr("Port"), _diamond),
                (tr("Collected"), _ring),
                (tr("Haulier"), _triangle),
                (tr("Not served"), _cross),
            )
            entries += [(text, symbol(origin)) for text, symbol in special if symbol in self._symbols.values()]
        x = 4.0
        for text, symbol in entries:
            yield Group(x, 0, [symbol, Text(6, 2.2, text, "caption")])
            x += 17 + self._typeface.width(text, "caption")

    def _scale(self, view: Box, width: float) -> list[Mark]:
        if self._layout.kind == "schematic":
            text, length = tr("Schematic, not to scale"), 0.0
        else:
            km_per_point = self._layout.km_per_unit((view.top + view.bottom) / 2) * view.width / width
            power = 10.0 ** floor(log10(45 * km_per_point))
            km = max(step * power for step in (1, 2, 5) if step * power <= 45.001 * km_per_point)
            text, length = f"{amount(km)} km", km / km_per_point
        label = Text(width - length - 3 - self._typeface.width(text, "caption"), 2.2, text, "caption")
        return [label, rule(width - length, 0, width, GREY, 1.2)]


def _view(content: Box, frame: QRectF) -> Box:
    inner = frame.adjusted(_MARGIN, _MARGIN, -_MARGIN, -_MARGIN)
    shaped = content.shaped(inner.width() / inner.height())
    margin = _MARGIN * shaped.width / inner.width()
    return shaped.grown(margin, margin)


def _on_paper(points: Points, view: Box, frame: QRectF) -> Points:
    scale = frame.width() / view.width
    return np.asarray((points - np.array([view.left, view.top])) * np.array([scale, -scale]))


def _as_points(points: Points) -> list[QPointF]:
    return list(map(QPointF, map(float, points[:, 0]), map(float, points[:, 1])))


def _coasts(view: Box, frame: QRectF) -> Iterator[Mark]:
    def path(shapes: Sequence[Points]) -> QPainterPath:
        thinned = (_thinned(_on_paper(shape, view, frame), frame) for shape in shapes)
        return _path(_as_points(points) for points in thinned if len(points) > 1)

    shapes = base_map(view)
    yield box(frame, fill=_SEA)
    yield Shape(path(shapes.land), _COAST, 0.35, WHITE)
    yield Shape(path(shapes.borders), _COAST, 0.5, dashes=(4, 2))


def _roads(view: Box, frame: QRectF) -> Mark:
    ends = _on_paper(roads_within(view, view.width / frame.width()).reshape(-1, 2), view, frame).reshape(-1, 4)
    path, last = QPainterPath(), None
    for x1, y1, x2, y2 in ends.round(1).tolist():
        if (x1, y1) != last:
            path.moveTo(x1, y1)
        path.lineTo(x2, y2)
        last = x2, y2
    return Shape(path, _ROAD, 0.3)


def _line(strokes: Strokes) -> list[QPointF]:
    return _as_points(np.vstack([strokes.ends[:1, :2], strokes.ends[:, 2:]]))


def _thinned(points: Points, frame: QRectF) -> Points:
    """Without detail too fine to print, and without far-off points, which printers handle badly."""
    reach = 20 * frame.width()
    points = np.clip(points, -reach, reach)
    moved = np.diff(np.floor(points / _FINEST), axis=0).any(axis=1)
    return points[np.concatenate([[True], moved])]


def _path(lines: Iterable[Sequence[QPointF]]) -> QPainterPath:
    path = QPainterPath()
    for line in lines:
        path.addPolygon(QPolygonF(line))
    return path


def _arrows(strokes: Strokes, colour: str) -> Iterator[Mark]:
    for middle, ahead in zip(*map(_as_points, strokes.middles(0.55, 20)), strict=True):
        aside = QPointF(-ahead.y(), ahead.x())
        corners = [middle + ahead * 3, middle - ahead * 3 + aside * 2.3, middle - ahead * 3 - aside * 2.3]
        yield Shape(_path([corners]), fill=colour)


def _depot(at: QPointF) -> Shape:
    return box(QRectF(at.x() - 3.5, at.y() - 3.5, 7, 7), WHITE, 0.6, BLACK)


def _dot(at: QPointF, radius: float) -> Shape:
    path = QPainterPath()
    path.addEllipse(at, radius, radius)
    return Shape(path, fill=BLACK)


def _ring(at: QPointF) -> Shape:
    return Shape(_dot(at, 2.2).path, BLACK, 0.7, WHITE)


def _triangle(at: QPointF) -> Shape:
    top = at + QPointF(0, -3)
    return Shape(_path([[top, at + QPointF(2.8, 2), at + QPointF(-2.8, 2), top]]), BLACK, 0.7, WHITE)


def _diamond(at: QPointF) -> Shape:
    corners = [at + QPointF(x, y) for x, y in ((0, -4), (4, 0), (0, 4), (-4, 0), (0, -4))]
    return Shape(_path([corners]), WHITE, 0.5, BLACK)


def _cross(at: QPointF) -> Shape:
    arms = (QPointF(2.5, 2.5), QPointF(2.5, -2.5))
    return Shape(_path([at - arm, at + arm] for arm in arms), BLACK, 1.2)
