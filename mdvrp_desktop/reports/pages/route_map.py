"""A map of one route or of the whole plan. Marks differ in shape, so that it reads in black and white."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from math import floor, hypot, log10

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainterPath, QPolygonF

from mdvrp_desktop.domain.evaluation import Evaluation, RouteReport
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.wording import amount
from mdvrp_desktop.geo.basemap import base_map
from mdvrp_desktop.geo.projection import Box, Points
from mdvrp_desktop.reports.map_look import layout_of, route_colour
from mdvrp_desktop.reports.pages.map_labels import Labels
from mdvrp_desktop.reports.pages.marks import Group, Mark, Shape, Text, box, rule
from mdvrp_desktop.reports.pages.typeface import BLACK, GREY, INK, RULE, WHITE, Typeface

_SEA, _COAST = "#e6edf4", "#9aa6b3"
_MARGIN = 16.0
_FOOT = 12.0
"""The strip under the map, for its key and scale."""
_FINEST = 0.7
_DASHES = ((), (5, 2), (1.5, 1.5), (6, 2, 1.5, 2))
_FEW_ROUTES = 12
_FEW_CUSTOMERS = 30


class MapMaker:
    def __init__(self, problem: Problem, evaluation: Evaluation, typeface: Typeface) -> None:
        self._problem, self._evaluation, self._typeface = problem, evaluation, typeface
        self._layout = layout_of(problem)

    def draw(self, route: RouteReport | None, width: float, height: float) -> list[Mark]:
        problem, frame = self._problem, QRectF(0, 0, width, height - _FOOT)
        ids = _calls(route) if route else [node.id for node in (*problem.depots, *problem.customers)]
        rows = [problem.index[node_id] for node_id in ids]
        view = _view(self._layout.box(rows), frame)
        places = dict(zip(ids, _as_points(_on_paper(self._layout.xy[rows], view, frame)), strict=True))
        labels = Labels(frame, self._typeface)
        marks = list(_coasts(view, frame)) if self._layout.kind == "geographic" else []
        marks += self._one_route(route, places, labels) if route else self._whole_plan(places, labels)
        foot = [*self._key(route), *self._scale(view, width)]
        return [Group(0, 0, marks, frame), box(frame, RULE), Group(0, height - _FOOT / 2 + 1, foot)]

    def _one_route(self, route: RouteReport, places: dict[str, QPointF], labels: Labels) -> list[Mark]:
        depot, *stops, _ = line = [places[node_id] for node_id in _calls(route)]
        labels.reserve(depot, 4.5)
        labels.avoid(line)
        numbers = [mark for number, stop in enumerate(stops, start=1) for mark in labels.number(stop, number)]
        name = labels.name(depot, self._problem.label(route.route.depot), "tiny")
        if len(stops) <= _FEW_ROUTES:
            for visit, stop in zip(route.visits, stops, strict=True):
                name += labels.name(stop, self._problem.label(visit.shipment.stop.customer), "caption", gap=7)
        dots = [_dot(stop, 1.4) for stop in stops]
        return [Shape(_path([line]), INK, 1.1), *_arrows(line, INK), *name, *dots, _depot(depot), *numbers]

    def _whole_plan(self, places: dict[str, QPointF], labels: Labels) -> list[Mark]:
        problem, routes = self._problem, self._evaluation.routes
        few = len(routes) <= _FEW_ROUTES
        marks: list[Mark] = []
        for route in routes:
            line, colour = [places[node_id] for node_id in _calls(route)], route_colour(route.index)
            dashes = _DASHES[route.index % len(_DASHES)] if few else ()
            marks += [Shape(_path([line]), colour, 1.0 if few else 0.6, dashes=dashes)]
            if few:
                marks += _arrows(line, colour)
                labels.avoid(line)
        radius = 1.8 if len(problem.customers) <= 200 else 0.9
        unserved, collected = set(self._evaluation.unserved), self._collected()
        symbols: list[Mark] = []
        for node in problem.customers:
            symbol = _cross if node.id in unserved else _ring if node.id in collected else None
            symbols.append(symbol(places[node.id]) if symbol else _dot(places[node.id], radius))
        named = problem.customers if len(problem.customers) <= _FEW_CUSTOMERS else ()
        for node in (*problem.depots, *named):
            labels.reserve(places[node.id], 4.5 if node.is_depot else 2.5)
        names = [mark for node in problem.depots for mark in labels.name(places[node.id], node.label, "tiny")]
        names += [mark for node in named for mark in labels.name(places[node.id], node.label, "caption")]
        return [*marks, *symbols, *names, *(_depot(places[depot.id]) for depot in problem.depots)]

    def _collected(self) -> set[str]:
        return {stop.customer for stop, report in self._evaluation.shipments.items() if report.route is None}

    def _key(self, route: RouteReport | None) -> Iterator[Mark]:
        origin = QPointF()
        entries = [("Depot", _depot(origin))]
        if route is None:
            entries.append(("Delivered", _dot(origin, 1.8)))
            entries += [("Collected", _ring(origin))] if self._collected() else []
            entries += [("Not served", _cross(origin))] if self._evaluation.missing else []
        x = 4.0
        for text, symbol in entries:
            yield Group(x, 0, [symbol, Text(6, 2.2, text, "caption")])
            x += 17 + self._typeface.width(text, "caption")

    def _scale(self, view: Box, width: float) -> list[Mark]:
        if self._layout.kind == "schematic":
            text, length = "Schematic, not to scale", 0.0
        else:
            km_per_point = self._layout.km_per_unit((view.top + view.bottom) / 2) * view.width / width
            power = 10.0 ** floor(log10(45 * km_per_point))
            km = max(step * power for step in (1, 2, 5) if step * power <= 45.001 * km_per_point)
            text, length = f"{amount(km)} km", km / km_per_point
        label = Text(width - length - 3 - self._typeface.width(text, "caption"), 2.2, text, "caption")
        return [label, rule(width - length, 0, width, GREY, 1.2)]


def _calls(route: RouteReport) -> list[str]:
    return [route.route.depot, *(visit.shipment.stop.customer for visit in route.visits), route.route.depot]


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


def _arrows(line: Sequence[QPointF], colour: str) -> Iterator[Mark]:
    for start, end in pairwise(line):
        leg = end - start
        if (length := hypot(leg.x(), leg.y())) > 20:
            ahead = leg * (1 / length)
            middle, aside = start + leg * 0.55, QPointF(-ahead.y(), ahead.x())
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


def _cross(at: QPointF) -> Shape:
    arms = (QPointF(2.5, 2.5), QPointF(2.5, -2.5))
    return Shape(_path([at - arm, at + arm] for arm in arms), BLACK, 1.2)
