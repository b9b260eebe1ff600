"""The legend along the foot of the map, the scale bar, and the note that a map is schematic or out of date."""

from math import floor, log10
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen

from mdvrp_desktop.geo.roads.lines import CREDIT
from mdvrp_desktop.language import tr
from mdvrp_desktop.ui import formatting
from mdvrp_desktop.ui.map.frame import Frame
from mdvrp_desktop.ui.map.labels import fitted, map_font, text_height
from mdvrp_desktop.ui.map.lines import broken_pen
from mdvrp_desktop.ui.map.marks import Look, palette_colour, stamp_all
from mdvrp_desktop.ui.map.scene import Scene
from mdvrp_desktop.ui.theme import theme

_ROW = 20
_KEY = 20
_GAP = 10
_SCALE_WIDTH = 130
_MOST_NAMED = 12
_MIDDLE = Qt.AlignmentFlag.AlignVCenter


class Entry(NamedTuple):
    text: str
    look: Look | None = None
    """None is a line."""
    colour: int | None = None
    broken: bool = False


def entries(scene: Scene, name_colours: bool = True) -> list[Entry]:
    shapes = {shape for shape, _, _ in scene.kinds_of_mark}
    customer = tr("Stop, in order") if scene.routes else tr("Customer")
    possible = (
        ("depot" in shapes, Entry(tr("Depot"), Look("depot", radius=7))),
        ("port" in shapes, Entry(tr("Port"), Look("port", radius=8))),
        ("customer" in shapes, Entry(customer, Look("customer", None, 7.5, 1) if scene.routes else Look("customer"))),
        ("collected" in shapes, Entry(tr("Collected"), Look("collected"))),
        ("carrier" in shapes, Entry(tr("By haulier"), Look("carrier"))),
        ("unserved" in shapes, Entry(tr("Not served"), Look("unserved"))),
        (any(mark.ends for mark in scene.marks), Entry(tr("One-way end"), Look("customer", radius=2, ends=True))),
        ("idle" in shapes, Entry(tr("No order"), Look("idle"))),
        (
            any(approximate for _, approximate, _ in scene.kinds_of_mark),
            Entry(tr("Approximate position"), Look("customer", radius=4, approximate=True)),
        ),
        (
            any(locked for _, _, locked in scene.kinds_of_mark),
            Entry(tr("Locked or pinned"), Look("customer", radius=3, locked=True)),
        ),
        (bool(scene.broken), Entry(tr("Breaks a limit"), broken=True)),
    )
    named = _colours(scene)
    if scene.colouring == "truck" and scene.routes and (len(named) > _MOST_NAMED or not name_colours):
        named = [Entry(tr("Route of a truck"), colour=scene.route_colour(min(scene.routes)))]
    return [entry for wanted, entry in possible if wanted] + named[:_MOST_NAMED]


def _colours(scene: Scene) -> list[Entry]:
    if scene.colouring == "term":
        used = {term for mark in scene.marks for term in mark.terms}
        return [Entry(term, Look("customer", colour)) for term, colour in scene.term_colours.items() if term in used]
    if scene.colouring == "depot":
        return [Entry(depot.label, colour=colour) for colour, depot in enumerate(scene.problem.depots)]
    trucks = {report.truck: scene.route_colour(route) for route, report in scene.routes.items()}
    return [Entry(truck, colour=colour) for truck, colour in trucks.items()]


def _rows(scene: Scene, width: float, height: float) -> list[list[Entry]]:
    """Trucks are named only where that leaves the map most of its room."""
    for name_colours in (True, False):
        rows: list[list[Entry]] = [[]]
        x = 0.0
        for entry in entries(scene, name_colours):
            if x + _width(entry) > width - _SCALE_WIDTH and rows[-1]:
                rows.append([])
                x = 0.0
            rows[-1].append(entry)
            x += _width(entry)
        if len(rows) <= max(1, height // 200):
            break
    return rows


def _width(entry: Entry) -> float:
    return _KEY + fitted(entry.text)[1] + _GAP


def legend_height(scene: Scene, width: float, height: float) -> float:
    return _ROW * len(_rows(scene, width, height)) + 2


def paint_legend(painter: QPainter, frame: Frame, ratio: float) -> list[QRectF]:
    """Returns the places that it covers."""
    width, height = frame.size.width(), frame.size.height()
    rows = _rows(frame.scene, width, height)
    strip = QRectF(0, height - _ROW * len(rows) - 2, width, _ROW * len(rows) + 2)
    paper = QColor(theme.colors.surface)
    paper.setAlpha(230)
    painter.fillRect(strip, paper)
    painter.setFont(map_font())
    for number, row in enumerate(rows):
        x, y = 6.0, strip.top() + 1 + _ROW * (number + 0.5)
        for entry in row:
            _paint_entry(painter, entry, x, y, ratio)
            x += _width(entry)
    if frame.scene.layout.kind != "schematic":
        _paint_scale(painter, frame)
    return [strip, *_paint_credit(painter, frame.scene, strip), *_paint_notes(painter, frame.scene)]


def _paint_credit(painter: QPainter, scene: Scene, strip: QRectF) -> list[QRectF]:
    if not scene.shows_roads:
        return []
    width = QFontMetricsF(map_font()).horizontalAdvance(tr(CREDIT)) + 8
    place = QRectF(strip.right() - width, strip.top() - text_height(), width, text_height())
    paper = QColor(theme.colors.surface)
    paper.setAlpha(175)
    painter.fillRect(place, paper)
    painter.setPen(QColor(theme.colors.muted))
    painter.drawText(place, Qt.AlignmentFlag.AlignCenter, tr(CREDIT))
    return [place]


def _paint_entry(painter: QPainter, entry: Entry, x: float, y: float, ratio: float) -> None:
    if entry.look is not None:
        stamp_all(painter, np.array([[x + 8, y]]), [entry.look], ratio)
    else:
        line = QLineF(x + 2, y, x + 14, y)
        if entry.broken:
            painter.setPen(broken_pen())
            painter.drawLine(line)
        painter.setPen(QPen(QColor(palette_colour(entry.colour)), 2.5))
        painter.drawLine(line)
    painter.setPen(QColor(theme.colors.text))
    painter.drawText(QRectF(x + _KEY, y - _ROW / 2, _width(entry), _ROW), _MIDDLE, fitted(entry.text)[0])


def _paint_scale(painter: QPainter, frame: Frame) -> None:
    km_per_pixel = frame.scene.layout.km_per_unit((frame.box.top + frame.box.bottom) / 2) / frame.scale
    most = 64 * km_per_pixel
    power = 10.0 ** floor(log10(most))
    km = max(step * power for step in (1, 2, 5) if step == 1 or step * power <= most)
    right, y = frame.size.width() - 8, frame.size.height() - _ROW / 2 + 1
    left = right - km / km_per_pixel
    painter.setPen(QPen(QColor(theme.colors.muted), 1.2))
    painter.drawLines([QLineF(left, y, right, y), QLineF(left, y, left, y - 4), QLineF(right, y, right, y - 4)])
    text = formatting.with_unit(formatting.number(km, 4), "km")
    painter.drawText(QRectF(left - 104, y - 2 - _ROW / 2, 100, _ROW), _MIDDLE | Qt.AlignmentFlag.AlignRight, text)


def notes(scene: Scene) -> list[str]:
    schematic, outdated = scene.layout.kind == "schematic", scene.result and scene.result.status == "outdated"
    return [
        *([tr("Schematic: laid out from the distances")] if schematic else []),
        *([tr("Out of date")] if outdated else []),
    ]


def _paint_notes(painter: QPainter, scene: Scene) -> list[QRectF]:
    places, x = [], 6.0
    for text in notes(scene):
        place = QRectF(x, 6, QFontMetricsF(map_font()).horizontalAdvance(text) + 14, text_height() + 4)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(theme.colors.warning_fill))
        painter.drawRoundedRect(place, 4, 4)
        painter.setPen(QColor(theme.colors.warning))
        painter.drawText(place, Qt.AlignmentFlag.AlignCenter, text)
        places.append(place)
        x = place.right() + 6
    return places
