"""The board's surface: its rows and its clock, scrolled and zoomed, and painted only where they can be seen."""

from dataclasses import replace
from math import inf
from typing import NamedTuple

from PySide6.QtCore import QEvent, QPoint, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QAbstractScrollArea, QFrame

from mdvrp_desktop.domain.entities import Settings, Window
from mdvrp_desktop.domain.evaluation import TripReport
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.domain.windows import handover_windows
from mdvrp_desktop.reports.map_look import route_colour
from mdvrp_desktop.ui.board.lanes import Item, Lane, lanes_of
from mdvrp_desktop.ui.board.painting import Easel, Look
from mdvrp_desktop.ui.board.scale import Scale, span_of
from mdvrp_desktop.ui.colours import Coloured, trip_colours
from mdvrp_desktop.ui.document import Document
from mdvrp_desktop.ui.selection import Picked
from mdvrp_desktop.ui.theme import theme

ZOOM_STEP = 1.5
_MOST_PIXELS_AN_HOUR, _MOST_ZOOM = 240, 10_000
_REACH = 6


class Spot(NamedTuple):
    row: int
    item: Item | None = None
    hours: float | None = None
    """None on the row's name."""


class Preview(NamedTuple):
    """The plan as a drop would leave it."""

    result: Result
    landed: Item | None
    breaks_a_limit: bool


class Canvas(QAbstractScrollArea):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document, self.look = document, Look(self.font())
        self.problem: Problem | None = None
        self.result: Result | None = None
        self.lanes: list[Lane] = []
        self.current: Spot | None = None
        """Where the keys act."""
        self.hovered: Spot | None = None
        self._span, self._zoom, self._names = (0.0, 24.0), 1.0, 100
        self._colours: list[int] = []
        self._previewed: tuple[Result, tuple[int, ...]] | None = None
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setMinimumSize(300, self.look.head + 2 * self.look.row)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)

    @property
    def scale(self) -> Scale:
        right, (first, last) = max(self.viewport().width(), self._names + 1), self._span
        pixels = self._zoom * (right - self._names) / (last - first)
        settings = self.problem.settings if self.problem else Settings()
        return Scale(self._names, right, first + self.horizontalScrollBar().value() / pixels, pixels, settings)

    def preview(self) -> Preview | None:
        return None

    def marked_time(self) -> float | None:
        """One whose day stands out in the heading."""
        return None

    def refresh(self) -> None:
        problem, result, before = self.document.shown_problem, self.document.shown_result, self.scale
        self.lanes, self.hovered = [], None
        if problem and result:
            self.lanes = lanes_of(problem, result, self.document.selection.filter)
            first, last = span_of(result.evaluation, problem.settings)
            if (
                result.status == "edited"
                and problem is self.problem
                and last - first > (before.last - before.first) / 2
            ):
                first, last = min(first, self._span[0]), max(last, self._span[1])  # An edit moves nothing else.
            self._span, self._colours = (first, last), list(self.document.trip_colours)
        self.problem, self.result = problem, result
        self._lay_out()

    def zoom(self, factor: float, at: float | None = None) -> None:
        """Around the pixel `at`, or else the middle."""
        scale = self.scale
        at = (scale.left + scale.right) / 2 if at is None else max(at, scale.left)
        hours, most = scale.hours(at), min(self._zoom * _MOST_PIXELS_AN_HOUR / scale.pixels_an_hour, _MOST_ZOOM)
        self._zoom = max(1.0, min(self._zoom * factor, most))
        self._lay_out()
        self.horizontalScrollBar().setValue(
            round((hours - self._span[0]) * self.scale.pixels_an_hour - at + scale.left)
        )

    def fit(self) -> None:
        self._zoom = 1.0
        if self.problem and self.result:
            self._span = span_of(self.result.evaluation, self.problem.settings)
        self._lay_out()

    def top_of(self, row: int) -> int:
        return self.look.head + row * self.look.row - self.verticalScrollBar().value()

    def point_of(self, row: int, hours: float) -> QPoint:
        return QPoint(round(self.scale.x(hours)), self.top_of(row) + self.look.row * 2 // 3)

    def spot_at(self, point: QPoint) -> Spot | None:
        row, scale = (point.y() - self.top_of(0)) // self.look.row, self.scale
        if point.y() < self.look.head or row >= len(self.lanes) or not self.viewport().rect().contains(point):
            return None
        if point.x() < scale.left:
            return Spot(row, self.lanes[row].unserved)
        hours = scale.hours(point.x())
        return Spot(row, self.lanes[row].item_at(hours, _REACH / scale.pixels_an_hour), hours)

    def reveal(self, spot: Spot) -> None:
        down, across, scale, top = (
            self.verticalScrollBar(),
            self.horizontalScrollBar(),
            self.scale,
            self.top_of(spot.row),
        )
        below = max(0, top + self.look.row - self.viewport().height())
        down.setValue(down.value() + min(below, top - self.look.head))
        if spot.item and spot.item.trip and not (spot.item.start < scale.last and spot.item.end > scale.first):
            across.setValue(round((spot.item.start - self._span[0]) * scale.pixels_an_hour - across.pageStep() / 3))
        self.viewport().update()

    def _lay_out(self) -> None:
        size, down, across = self.viewport().size(), self.verticalScrollBar(), self.horizontalScrollBar()
        if self.problem:
            self._names = self.look.names_width(self.problem, self.lanes, self.width() // 5)
        room, track = size.height() - self.look.head, max(1, size.width() - self._names)
        down.setRange(0, max(0, len(self.lanes) * self.look.row - room))
        down.setPageStep(room)
        down.setSingleStep(self.look.row)
        across.setRange(0, round(track * (self._zoom - 1)))
        across.setPageStep(track)
        across.setSingleStep(max(1, track // 20))
        self.viewport().update()

    def resizeEvent(self, _event: QResizeEvent) -> None:
        self._lay_out()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.FontChange:
            self.look = Look(self.font())
            self._lay_out()

    def wheelEvent(self, event: QWheelEvent) -> None:
        notches, across = event.angleDelta().y() / 120, self.horizontalScrollBar()
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.zoom(ZOOM_STEP**notches, event.position().x())
        elif event.modifiers() & Qt.KeyboardModifier.ShiftModifier and notches:
            across.setValue(across.value() - round(3 * notches * across.singleStep()))
        else:
            super().wheelEvent(event)

    def paintEvent(self, _event: QPaintEvent) -> None:
        with QPainter(self.viewport()) as painter:
            painter.fillRect(self.viewport().rect(), QColor(theme.colors.surface))
            if self.problem is not None:
                easel = Easel(
                    painter, self.look, self.scale, self.problem, self.document.selection.picked, self._colour
                )
                easel.days(min(self.top_of(len(self.lanes)), self.viewport().height()))
                first, count = self.verticalScrollBar().value() // self.look.row, self.height() // self.look.row + 2
                for row in range(first, min(first + count, len(self.lanes))):
                    self._paint_row(easel, row)
                easel.head(self.marked_time())

    def _paint_row(self, easel: Easel, row: int) -> None:
        lane, top, preview, colors = self.lanes[row], self.top_of(row), self.preview(), theme.colors
        current = self.current if self.current and self.current.row == row and self.hasFocus() else None
        easel.name(lane, top, current is not None)
        if preview is None:
            pointed = next((spot.item for spot in (self.hovered, current) if spot and spot.row == row), None)
            easel.lane(lane, top, lane.trips, self._windows(pointed) if pointed else ())
            if current and current.item and current.item.trip and not current.item.cargo:
                easel.ring(current.item, top, colors.accent)
            return
        after = next((each.trips for each in preview.result.evaluation.trucks if each.truck == lane.truck), ())
        landed = preview.landed if preview.landed and any(each is preview.landed.trip for each in after) else None
        easel = replace(easel, picked=Picked(), colour_of=lambda trip: self._colour_in(preview.result, trip))
        easel.lane(lane, top, after, self._windows(landed) if landed else ())
        if landed:
            easel.ring(landed, top, colors.bad if preview.breaks_a_limit else colors.accent, Qt.PenStyle.DotLine)

    def _windows(self, item: Item) -> list[Window]:
        """When the stop's most urgent order may be handed over."""
        if self.problem is None or not item.handovers:
            return []
        urgent = min(
            item.handovers, key=lambda each: min(each.cargo.order.due, each.sailing.cut_off if each.sailing else inf)
        )
        return list(
            handover_windows(self.problem, self.problem.place(urgent.place), urgent.cargo.order, urgent.sailing)
        )

    def _colour(self, trip: TripReport) -> str:
        return route_colour(self._colours[trip.index], theme.dark)

    def _colour_in(self, result: Result, trip: TripReport) -> str:
        assert self.problem is not None and self.result is not None
        if self._previewed is None or self._previewed[0] is not result:
            self._previewed = result, trip_colours(self.problem, result, Coloured(self.result.plan, self._colours))
        return route_colour(self._previewed[1][trip.index], theme.dark)
