"""The week board: a row for each truck across the days. Activities differ in shape, so it reads in black and white."""

from collections.abc import Iterator, Sequence
from math import ceil

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainterPath

from mdvrp_desktop.domain.days import day_of
from mdvrp_desktop.domain.evaluation import TruckReport
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.timetable import Activity
from mdvrp_desktop.domain.wording import amount
from mdvrp_desktop.language import for_tr, tr, trn
from mdvrp_desktop.reports import facts
from mdvrp_desktop.reports.days import day_begins, day_name, time_on
from mdvrp_desktop.reports.pages.flow import Band
from mdvrp_desktop.reports.pages.marks import Group, Mark, Shape, Text, box, rule
from mdvrp_desktop.reports.pages.typeface import BLACK, GREY, INK, RULE, WHITE, Typeface
from mdvrp_desktop.reports.sheets.content import Style

_TRUCKS_ON_A_PAGE = 25
_MOST_DAYS = 21
_NIGHT_ENDS, _NIGHT_BEGINS = 6, 22
_NIGHT, _DRIVING = "#e2e5ea", "#7d8590"
_HEAD, _FOOT = 22.0, 28.0
_TALLEST_ROW, _ROW_WITH_TIMES, _ROOMY_ROW = 52.0, 42.0, 22.0
_LEADING = 6.5
_WIDEST_NAME = 110.0
_THINNEST = 1.2
_WIDEST_LABEL = 40.0
_KEY: dict[Activity, str] = {
    "load": for_tr("Loading"),
    "drive": for_tr("Driving"),
    "service": for_tr("Unloading"),
    "wait": for_tr("Waiting"),
    "break": for_tr("Break"),
    "rest": for_tr("Rest"),
}


class BoardMaker:
    def __init__(self, problem: Problem, trucks: Sequence[TruckReport], typeface: Typeface, width: float) -> None:
        self._problem, self._trucks, self._typeface, self._width = problem, trucks, typeface, width
        settings = problem.settings
        self.start = min(truck.trips[0].begins for truck in trucks)
        self.end = max(truck.trips[-1].returns for truck in trucks)
        first = day_of(self.start, settings)
        self._days_needed = max(first, day_of(self.end - 1 / 60, settings)) - first + 1
        self._days = range(first, first + min(self._days_needed, _MOST_DAYS))
        names = (
            max(typeface.width(truck.name, "heading"), typeface.width(self._totals(truck), "caption"))
            for truck in trucks
        )
        self._left = min(_WIDEST_NAME, max(names)) + 6
        self._per_hour = (width - self._left) / (24 * len(self._days))
        self._origin = day_begins(first, settings)

    def bodies(self, room: float) -> list[list[Band]]:
        """One for each page. A larger fleet is shared evenly among them."""
        count = ceil(len(self._trucks) / ceil(len(self._trucks) / _TRUCKS_ON_A_PAGE))
        pitch = min(_TALLEST_ROW, (room - _HEAD - _FOOT) / count)
        return [self._body(self._trucks[at : at + count], pitch) for at in range(0, len(self._trucks), count)]

    def _body(self, trucks: Sequence[TruckReport], pitch: float) -> list[Band]:
        calendar = Band(_HEAD, list(self._calendar(_HEAD + pitch * len(trucks))))
        return [calendar, *(Band(pitch, self._row(truck, pitch)) for truck in trucks), Band(_FOOT, list(self._foot()))]

    def _x(self, hours: float) -> float:
        return min(self._width, self._left + (hours - self._origin) * self._per_hour)

    def _calendar(self, bottom: float) -> Iterator[Mark]:
        settings, measure = self._problem.settings, self._typeface.width
        step = next((hours for hours in (1, 2, 3, 6, 12) if hours * self._per_hour >= 16), 24)
        for day in self._days:
            begins = day_begins(day, settings)
            for start, end in ((0, _NIGHT_ENDS), (_NIGHT_BEGINS, 24)) if settings.plan_start else ():
                yield box(
                    QRectF(self._x(begins + start), _HEAD, (end - start) * self._per_hour, bottom - _HEAD), fill=_NIGHT
                )
            name = day_name(day, settings, brief=True)
            style: Style = "heading" if measure(name, "heading") < 24 * self._per_hour - 4 else "caption"
            yield Text(self._x(begins) + 2, 9, self._typeface.elided(name, style, 24 * self._per_hour - 3), style)
            for hour in range(step, 24, step):
                text, x = f"{hour if settings.plan_start else 24 * day + hour:02}", self._x(begins + hour)
                yield Text(x - measure(text, "caption") / 2, _HEAD - 3, text, "caption", GREY)
                yield _upright(x, _HEAD, bottom, RULE, 0.2)
            yield _upright(self._x(begins), 1, bottom, INK, 0.6)
        yield _upright(self._width, 1, bottom, INK, 0.6)
        yield rule(0, _HEAD, self._width, INK, 0.8)

    def _totals(self, truck: TruckReport) -> str:
        sentence = trn("{trips} trip, {km} km", "{trips} trips, {km} km", len(truck.trips))
        return sentence.format(trips=len(truck.trips), km=amount(round(truck.km)))

    def _row(self, truck: TruckReport, pitch: float) -> list[Mark]:
        roomy = pitch >= _ROOMY_ROW
        height = min(12.0, pitch - 15) if roomy else pitch - 8.5
        middle = pitch / 2 if roomy else pitch - 1 - height / 2
        name = self._typeface.elided(truck.name, "heading", self._left - 4)
        marks: list[Mark] = [rule(0, pitch, self._width), Text(0, pitch / 2 + (0 if roomy else 2.5), name, "heading")]
        if roomy:
            marks.append(Text(0, pitch / 2 + 8, self._totals(truck), "caption"))
        steps = (step for trip in truck.trips for step in trip.timeline)
        # Stays come last, so that one of no length is not painted over.
        for step in sorted(steps, key=lambda step: step.activity in ("load", "service")):
            left, right = self._x(step.start), self._x(step.end)
            if left < self._width:
                marks += _bar(step.activity, left, right, middle, height)
        timed, above, below = pitch >= _ROW_WITH_TIMES, middle - height / 2 - 1.8, middle + height / 2 + 6
        baselines = [above - _LEADING * timed, *([below] if roomy else [])]
        return [*marks, *self._labels(truck, baselines, timed)]

    def _labels(self, truck: TruckReport, baselines: Sequence[float], timed: bool) -> Iterator[Mark]:
        """Each stay's place, on the first line where it has room. One that finds none is left out."""
        problem, settings, typeface = self._problem, self._problem.settings, self._typeface
        stays: list[tuple[float, float, str]] = []
        for trip in truck.trips:
            stays.append((trip.begins, trip.timeline[0].end, trip.trip.depot))
            stays += [(call.handovers[-1].start, call.departure, call.place) for call in trip.calls]
        if (last := truck.trips[-1]).ends_at:
            stays.append((last.returns, last.returns, last.ends_at))
        free = dict.fromkeys(baselines, self._left + 1)
        for start, end, place in stays:
            style: Style = "tiny" if problem.place(place).is_depot else "caption"
            name = typeface.elided(problem.label(place), style, max(_WIDEST_LABEL, 3 * self._per_hour))
            time = time_on(day_of(start, settings), start, settings) if timed else ""
            width, x = max(typeface.width(name, style), typeface.width(time, "caption")), self._x(start)
            centred = (x + self._x(end) - width) / 2
            for baseline in baselines if x < self._width else ():
                left = min(max(free[baseline], centred), self._width - width)
                if free[baseline] <= left <= max(x + 1, centred):
                    yield Text(left, baseline, name, style)
                    if timed:
                        yield Text(left, baseline + _LEADING, time, "caption", GREY)
                    free[baseline] = left + width + 2.5
                    break

    def _foot(self) -> Iterator[Mark]:
        entries = [(tr(text), _bar(activity, 0, 14, 0, 8)) for activity, text in _KEY.items()]
        if self._problem.settings.plan_start:
            entries.append((tr("Night, 22:00–06:00"), [box(QRectF(0, -4, 14, 8), fill=_NIGHT)]))
        x = self._left
        for text, marks in entries:
            yield Group(x, 11, [*marks, Text(18, 2.6, text, "label")])
            x += 32 + self._typeface.width(text, "label")
        notes = [facts.hours_note(self._problem, self._trucks)]
        if self._days_needed > _MOST_DAYS:
            notes.insert(0, tr("Only the first {days} days are shown.").format(days=_MOST_DAYS))
        yield Text(self._left, 26, self._typeface.elided(" ".join(notes), "label", self._width - self._left), "label")


def _bar(activity: Activity, left: float, right: float, middle: float, height: float) -> list[Mark]:
    tall = QRectF(left, middle - height / 2, max(_THINNEST, right - left), height)
    low = QRectF(left, middle - height / 4, right - left, height / 2)
    match activity:
        case "load":
            cross = QPainterPath()
            for start, end in ((tall.topLeft(), tall.bottomRight()), (tall.bottomLeft(), tall.topRight())):
                cross.moveTo(start)
                cross.lineTo(end)
            return [box(tall, BLACK, 0.6, WHITE), Shape(cross, BLACK, 0.4)]
        case "service":
            return [box(tall, fill=BLACK)]
        case "drive":
            return [box(low, fill=_DRIVING)]
        case "break":
            return [box(low, BLACK, 0.4, WHITE)]
        case "rest":
            return [rule(left, middle, right, BLACK, 0.7)]
    return [rule(left, middle, right, BLACK, 1.0)._replace(dashes=(1, 1.5))]


def _upright(x: float, top: float, bottom: float, colour: str, weight: float) -> Shape:
    path = QPainterPath(QPointF(x, top))
    path.lineTo(x, bottom)
    return Shape(path, colour, weight)
