"""Paints the board: the days, and one row at a time."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from math import ceil, inf

from PySide6.QtCore import QLineF, QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter, QPen, QPixmap

from mdvrp_desktop.domain.entities import Window
from mdvrp_desktop.domain.evaluation import TripReport
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.wording import date_text
from mdvrp_desktop.language import tr, trn
from mdvrp_desktop.reports.table import clock_time
from mdvrp_desktop.ui import formatting
from mdvrp_desktop.ui.board.labels import Label, placed
from mdvrp_desktop.ui.board.lanes import Item, Lane, stops_of, trip_item
from mdvrp_desktop.ui.board.marks import TALL, night_colour, paint_cross, paint_mark, paint_window, unavailable_brush
from mdvrp_desktop.ui.board.scale import Scale
from mdvrp_desktop.ui.icons import icon
from mdvrp_desktop.ui.selection import Picked
from mdvrp_desktop.ui.theme import MEDIUM, theme

_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_CENTRE = Qt.AlignmentFlag.AlignCenter
_ICON = 14
_MOST_PICTURES = 80


class Look:
    """The fonts, the sizes that follow from them, and the rows that were last drawn with them."""

    def __init__(self, font: QFont) -> None:
        self.font, self.small, self.bold = font, QFont(font), QFont(font)
        self.small.setPointSizeF(font.pointSizeF() * 0.85)
        self.bold.setWeight(QFont.Weight.DemiBold)
        self.metrics, self.small_metrics = QFontMetrics(font), QFontMetrics(self.small)
        self.line, self.small_line = self.metrics.height(), self.small_metrics.height()
        self.row = self.small_line + max(TALL + 4, self.line + 1)
        self.head = self.line + self.small_line + 3
        self.pictures: dict[Hashable, tuple[QPixmap, Sequence[TripReport]]] = {}
        """The trips are held so that their identities, which are in the key, stay unique."""

    def width_of(self, label: str) -> int:
        return self.small_metrics.horizontalAdvance(label) + 1

    def names_width(self, problem: Problem, lanes: Iterable[Lane], most: int) -> int:
        widest = max((self.metrics.horizontalAdvance(lane_name(problem, lane)) for lane in lanes), default=0)
        least = self.small_metrics.horizontalAdvance(_figures(8, 8888.0))
        return min(max(widest + _ICON, least) + 2 * MEDIUM, most)


def lane_name(problem: Problem, lane: Lane) -> str:
    if lane.unserved:
        order = lane.unserved.cargo[0].order
        return order.id if order.numbered else problem.label(order.customer)
    return lane.report.name if lane.report else lane.vehicle.id if lane.vehicle else ""


def _figures(trips: int, km: float) -> str:
    return trn("{count} trip, {km}", "{count} trips, {km}", trips).format(count=trips, km=formatting.km(km))


@dataclass(frozen=True)
class Easel:
    painter: QPainter
    look: Look
    scale: Scale
    problem: Problem
    picked: Picked
    colour_of: Callable[[TripReport], str]

    def head(self, marked: float | None) -> None:
        """The days over the clock. `marked` is a time whose day stands out."""
        painter, scale, look, colors = self.painter, self.scale, self.look, theme.colors
        painter.setClipping(False)
        painter.fillRect(QRectF(0, 0, scale.right, look.head), QColor(colors.window))
        painter.setPen(QColor(colors.border))
        painter.drawLine(QLineF(0, look.head - 1, scale.right, look.head - 1))
        painter.setClipRect(QRectF(scale.left, 0, scale.right - scale.left, look.head))
        for midnight in (midnights := scale.midnights()):
            left, right = max(scale.left, scale.x(midnight)), min(scale.right, scale.x(midnight + 24))
            box, name = QRectF(left, 0, right - left, look.line + 2), formatting.day(midnight + 12, scale.settings)
            if marked is not None and midnight <= marked < midnight + 24:
                painter.fillRect(box, QColor(colors.selection))
            painter.setPen(QColor(colors.outline))
            painter.drawLine(QLineF(round(scale.x(midnight)), 0, round(scale.x(midnight)), look.head))
            noon = clock_time(midnight + 12, scale.settings)
            forms = (name, date_text(noon, "%a %-d"), str(noon.day)) if noon else ()
            fitting = (form for form in forms if look.metrics.horizontalAdvance(form) + MEDIUM < box.width())
            self._text(box, next(fitting, ""), look.bold, colors.text, _CENTRE)
        widest = "00:00" if midnights else formatting.clock(scale.last, scale.settings)
        for hours in scale.ticks(look.small_metrics.horizontalAdvance(widest) + MEDIUM):
            when, x = clock_time(hours, scale.settings) if midnights else None, round(scale.x(hours))
            text = f"{when:%H:%M}" if when else formatting.clock(hours, scale.settings)
            half = look.width_of(widest) / 2
            if hours not in midnights and (hours >= 0 or midnights) and scale.left + half < x < scale.right - half:
                box = QRectF(x - 80, look.line, 160, look.small_line)
                self._text(box, text, look.small, colors.muted, _CENTRE)
                painter.drawLine(QLineF(x, look.head - 4, x, look.head - 1))

    def days(self, bottom: float) -> None:
        painter, scale, top = self.painter, self.scale, self.look.head
        painter.setClipRect(QRectF(scale.left, top, scale.right - scale.left, bottom - top))
        for dusk, dawn in scale.nights():
            painter.fillRect(self._band(dusk, dawn, top, bottom - top), night_colour())
        painter.setPen(QColor(theme.colors.outline if scale.midnights() else theme.colors.border))
        for hours in scale.midnights() or scale.ticks(80):
            painter.drawLine(QLineF(round(scale.x(hours)), top, round(scale.x(hours)), bottom))

    def name(self, lane: Lane, top: int, focused: bool) -> None:
        painter, look, colors, width = self.painter, self.look, theme.colors, round(self.scale.left)
        painter.setClipRect(QRectF(0, look.head, self.scale.right, top + look.row))
        picked = any(trip.index in self.picked.trips for trip in lane.trips)
        picked = picked or any(item.picked_cargo(self.picked) for item in filter(None, [lane.unserved, *lane.stops]))
        fill = colors.selection if picked else colors.bad_fill if lane.faults or lane.unserved else colors.stripe
        painter.fillRect(0, top, width, look.row, QColor(fill))
        if focused:
            painter.fillRect(0, top, 2, look.row, QColor(colors.accent))
        painter.setPen(QColor(colors.border))
        painter.drawLine(QLineF(0, top + look.row - 1, self.scale.right, top + look.row - 1))
        painter.drawLine(width - 1, top, width - 1, top + look.row)
        signs = [icon("warning", "bad")] if lane.faults else []
        signs += [icon("lock")] if lane.trips and self.problem.locks.holds(lane.trips[0].trip) else []
        for at, sign in enumerate(signs, start=1):
            sign.paint(painter, QRect(width - 4 - at * _ICON, top + 2, _ICON, _ICON))
        if lane.report:
            note = _figures(len(lane.trips), lane.report.km)
        else:
            note = (
                tr("Not served") if lane.unserved else tr("{count} spare").format(count=formatting.number(lane.spare))
            )
        box = QRectF(MEDIUM, top + 1, width - MEDIUM - 4 - _ICON * len(signs), look.line)
        self._text(box, lane_name(self.problem, lane), look.font, colors.muted if lane.spare else colors.text)
        self._text(QRectF(MEDIUM, top + look.line, width - MEDIUM - 2, look.small_line), note, look.small, colors.muted)

    def lane(self, lane: Lane, top: int, trips: Sequence[TripReport], windows: Iterable[Window] = ()) -> None:
        """With these trips, which in a preview are not its own, and the windows of the stop that is pointed at."""
        painter, scale, look, colors = self.painter, self.scale, self.look, theme.colors
        painter.setClipRect(QRectF(scale.left, look.head, scale.right - scale.left, top + look.row))
        if vehicle := lane.vehicle:
            free_from = vehicle.available_from if vehicle.available_from > 0 else -inf
            for start, end in ((-inf, free_from), (vehicle.available_until, inf)):
                painter.fillRect(self._band(start, end, top, look.row - 1), unavailable_brush())
        for opens, closes in windows:
            paint_window(painter, self._band(opens, closes, top, look.row - 1))
        if lane.unserved:
            self._unserved(lane.unserved, top)
        for trip in trips:
            if trip.index in self.picked.trips:
                painter.fillRect(self._frame(trip_item(trip), top), QColor(colors.selection))
        if trips:
            painter.drawPixmap(0, top, self._picture(trips))
        for stop in lane.stops if self.picked != Picked() else ():
            if stop.picked_cargo(self.picked):
                self.ring(stop, top, colors.accent)

    def _picture(self, trips: Sequence[TripReport]) -> QPixmap:
        """Kept, since a drag or a scroll paints the same rows again and again."""
        scale, ratio = self.scale, self.painter.device().devicePixelRatioF()
        key = tuple(map(id, trips)), tuple(map(self.colour_of, trips)), scale, ratio
        pictures = self.look.pictures
        if (found := pictures.pop(key, None)) is None:
            picture = QPixmap(ceil(scale.right * ratio), ceil(self.look.row * ratio))
            picture.setDevicePixelRatio(ratio)
            picture.fill(Qt.GlobalColor.transparent)
            seen = [trip for trip in trips if trip.begins <= scale.last and trip.timeline[-1].end >= scale.first]
            with QPainter(picture) as painter:
                easel = replace(self, painter=painter)
                for trip in seen:
                    easel._trip(trip)
                easel._labels(seen)
            found = picture, trips
        pictures[key] = found
        if len(pictures) > _MOST_PICTURES:
            del pictures[next(iter(pictures))]
        return found[0]

    def ring(self, item: Item, top: int, colour: str, style: Qt.PenStyle = Qt.PenStyle.SolidLine) -> None:
        self.painter.setPen(QPen(QColor(colour), 2, style, Qt.PenCapStyle.SquareCap, Qt.PenJoinStyle.MiterJoin))
        self.painter.setBrush(Qt.BrushStyle.NoBrush)
        self.painter.drawRect(self._frame(item, top))
        if item.start > self.scale.last or item.end < self.scale.first:
            later = item.start > self.scale.last
            box = QRectF(self.scale.right - 20 if later else self.scale.left, top, 20, self.look.row)
            self._text(box, "▶" if later else "◀", self.look.bold, colour, _CENTRE)

    def _trip(self, trip: TripReport) -> None:
        painter, x, y, colour = self.painter, self.scale.x, self._middle(0), self.colour_of(trip)
        for step in sorted(trip.timeline, key=lambda step: step.activity in ("break", "load")):
            if step.activity != "service":
                paint_mark(painter, step.activity, x(step.start), x(step.end), y, colour)
        for stop in stops_of(trip):
            handovers = stop.handovers
            for each in handovers:
                if each.departure > each.start or each is handovers[0]:
                    paint_mark(painter, "service", x(each.start), x(each.departure), y, colour)
            for each in handovers:
                if each.window is None:
                    paint_mark(painter, "late", x(each.start), x(each.departure), y, colour)

    def _labels(self, trips: list[TripReport]) -> None:
        look, colors, stops, depots = self.look, theme.colors, [], []

        def label(start: float, end: float, text: str, ink: str) -> Label:
            return Label((self.scale.x(start) + self.scale.x(end)) / 2, look.width_of(text), text, ink)

        for trip in trips:
            depots.append(label(trip.begins, trip.timeline[0].end, self.problem.label(trip.trip.depot), colors.muted))
            for call in filter(None, (stop.call for stop in stops_of(trip))):
                name, count = self.problem.label(call.place), len(call.handovers)
                ink = colors.bad if any(each.window is None for each in call.handovers) else colors.text
                text = f"{name} ×{count}" if count > 1 else name
                stops.append(label(call.handovers[0].start, call.departure, text, ink))
        for left, right, each in placed(stops, depots, self.scale.left + 2, self.scale.right - 2):
            self._text(QRectF(left, 0, right - left, look.small_line), each.text, look.small, each.ink)

    def _unserved(self, item: Item, top: int) -> None:
        scale, y, cargo = self.scale, self._middle(top), item.cargo[0]
        left, right = scale.x(min(item.start, item.end)), scale.x(item.end)
        self.painter.setPen(QPen(QColor(theme.colors.bad), 1, Qt.PenStyle.DashLine))
        self.painter.drawLine(QLineF(left, y, right, y))
        paint_cross(self.painter, QPointF(right, y))
        text = f"{self.problem.cargo_label(cargo)}  ·  {formatting.quantity(cargo.units, scale.settings)}"
        left = max(scale.left + 4, min(left, scale.right - self.look.small_metrics.horizontalAdvance(text) - 4))
        self._text(
            QRectF(left, top, scale.right - left, self.look.small_line), text, self.look.small, theme.colors.text
        )

    def _middle(self, top: int) -> int:
        return top + self.look.small_line + TALL // 2 + 1

    def _band(self, start: float, end: float, top: float, height: float) -> QRectF:
        left, right = round(self.scale.x(start)), round(self.scale.x(end))
        return QRectF(left, top, right - left, height)

    def _frame(self, item: Item, top: int) -> QRectF:
        return self._band(item.start, item.end, self._middle(top) - TALL // 2 - 1, TALL + 2).adjusted(-5, 0, 5, 0)

    def _text(self, box: QRectF, text: str, font: QFont, colour: str, align: Qt.AlignmentFlag = _LEFT) -> None:
        self.painter.setFont(font)
        self.painter.setPen(QColor(colour))
        shown = self.painter.fontMetrics().elidedText(
            " ".join(text.split()), Qt.TextElideMode.ElideRight, int(box.width())
        )
        self.painter.drawText(box, align, shown)
