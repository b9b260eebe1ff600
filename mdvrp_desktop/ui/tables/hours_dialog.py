"""A place's weekly Hours, set day by day with no syntax."""

from PySide6.QtCore import QTime, Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QPushButton,
    QTimeEdit,
    QVBoxLayout,
    QWidget,
)

from mdvrp_desktop.language import for_tr, language, tr
from mdvrp_desktop.tables.cells.hours import ALL_DAY, ALWAYS, DAY, Days, Span, hours_in, hours_text, read_hours
from mdvrp_desktop.tables.defaults import OFFICE_HOURS
from mdvrp_desktop.ui.formatting import label
from mdvrp_desktop.ui.theme import LARGE, MEDIUM, SMALL

_DAY_NAMES = (
    for_tr("Monday"), for_tr("Tuesday"), for_tr("Wednesday"), for_tr("Thursday"), for_tr("Friday"),
    for_tr("Saturday"), for_tr("Sunday"),
)  # fmt: skip
_OPEN, _ALL_DAY, _CLOSED = range(3)
_USUAL = Span(8 * 60, 18 * 60)
_LUNCH = Span(12 * 60, 13 * 60)


class _Clock(QTimeEdit):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.setDisplayFormat("HH:mm")
        self.setWrapping(True)
        self.setButtonSymbols(QTimeEdit.ButtonSymbols.NoButtons)
        self.setAccessibleName(name)

    @property
    def minutes(self) -> int:
        return 60 * self.time().hour() + self.time().minute()

    def show_minutes(self, minutes: int) -> None:
        self.setTime(QTime(*divmod(minutes % DAY, 60)))


class DayRow(QWidget):
    """From opening to closing, with breaks taken out."""

    changed = Signal()

    def __init__(self, name: str, most_breaks: int, name_width: int) -> None:
        super().__init__()
        self.name, self.state = name, QComboBox()
        self.state.addItems([tr("Open"), tr("Open all day"), tr("Closed")])
        self.state.setAccessibleName(name)
        self.opens, self.closes = _Clock(tr("Opens")), _Clock(tr("Closes"))
        self.breaks = [
            (QCheckBox(tr("Break")), _Clock(tr("Break starts")), _Clock(tr("Break ends"))) for _ in range(most_breaks)
        ]
        title, self._times = label(name), QWidget()
        title.setFixedWidth(name_width)
        row, times = QHBoxLayout(self), QHBoxLayout(self._times)
        for layout in (row, times):
            layout.setContentsMargins(0, 0, 0, 0)
            layout.setSpacing(MEDIUM)
        for widget in (title, self.state, self._times):
            row.addWidget(widget)
        for tick, first, last in [(None, self.opens, self.closes), *self.breaks]:
            if tick:
                times.addSpacing(LARGE)
                times.addWidget(tick)
                tick.toggled.connect(self._follow)
            for part in (first, label("–"), last):
                times.addWidget(part)
            first.timeChanged.connect(self._follow)
            last.timeChanged.connect(self._follow)
        policy = self._times.sizePolicy()
        policy.setRetainSizeWhenHidden(True)
        self._times.setSizePolicy(policy)
        self.state.currentIndexChanged.connect(self._follow)

    def show_spans(self, spans: tuple[Span, ...]) -> None:
        self.state.setCurrentIndex(_CLOSED if not spans else _ALL_DAY if ALL_DAY in spans else _OPEN)
        spans = spans if self.state.currentIndex() == _OPEN else (_USUAL,)
        self.opens.show_minutes(spans[0].start)
        self.closes.show_minutes(max(span.end for span in spans))
        ends = [max(span.end for span in spans[:at]) for at in range(1, len(spans))]
        gaps = [Span(end, span.start) for end, span in zip(ends, spans[1:], strict=True) if end < span.start]
        for at, (tick, first, last) in enumerate(self.breaks):
            gap = gaps[at] if at < len(gaps) else _LUNCH
            tick.setChecked(at < len(gaps))
            first.show_minutes(gap.start)
            last.show_minutes(gap.end)
        self._follow()

    def spans(self) -> tuple[Span, ...] | None:
        """None where a break does not lie within the day."""
        if self.state.currentIndex() != _OPEN:
            return (ALL_DAY,) if self.state.currentIndex() == _ALL_DAY else ()
        start = self.opens.minutes

        def after_opening(clock: _Clock) -> int:
            return clock.minutes + DAY * (clock.minutes <= start)

        gaps = sorted((after_opening(a), after_opening(b)) for tick, a, b in self.breaks if tick.isChecked())
        marks = [start, *(mark for gap in gaps for mark in gap), after_opening(self.closes)]
        return tuple(map(Span, marks[::2], marks[1::2])) if marks == sorted(set(marks)) else None

    def _follow(self) -> None:
        self._times.setVisible(self.state.currentIndex() == _OPEN)
        for tick, *clocks in self.breaks:
            for clock in clocks:
                clock.setEnabled(tick.isChecked())
        self.changed.emit()


class HoursDialog(QDialog):
    def __init__(self, text: str, parent: QWidget | None = None) -> None:
        """`text` is sound Hours, or nothing, for which office hours are offered."""
        super().__init__(parent)
        self.setWindowTitle(tr("Opening hours"))
        days = read_hours(text or OFFICE_HOURS)
        names = [tr(name) for name in _DAY_NAMES]
        width = max(map(self.fontMetrics().horizontalAdvance, names)) + MEDIUM
        self.rows = [DayRow(name, max(2, *map(len, days)) - 1, width) for name in names]
        self.summary, self.fault = label(role="muted", wrap=True), label(role="bad", wrap=True)
        self.like_monday, self.always = QPushButton(tr("Tuesday to Friday as &Monday")), QPushButton(tr("&Always open"))
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        self.ok = buttons.button(QDialogButtonBox.StandardButton.Ok)
        hint = tr("A loading or a handover may start at these times. One that closes before it opens runs overnight.")
        page, shortcuts = QVBoxLayout(self), QHBoxLayout()
        page.setContentsMargins(LARGE, LARGE, LARGE, LARGE)
        page.setSpacing(SMALL)
        page.addWidget(label(hint, wrap=True))
        page.addSpacing(MEDIUM)
        for row in self.rows:
            page.addWidget(row)
        page.addSpacing(MEDIUM)
        page.addWidget(self.summary)
        page.addWidget(self.fault)
        page.addSpacing(MEDIUM)
        page.addLayout(shortcuts)
        for button in (self.like_monday, self.always):
            button.setAutoDefault(False)
            shortcuts.addWidget(button)
        shortcuts.addWidget(buttons, 1)
        self._show(days)
        for row in self.rows:
            row.changed.connect(self._summarise)
        self.like_monday.clicked.connect(self._copy_monday)
        self.always.clicked.connect(lambda: self._show(ALWAYS))
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self._summarise()

    def text(self) -> str:
        """For the cell. A place that is always open needs none."""
        week: list[list[Span]] = [[] for _ in self.rows]
        for day, row in enumerate(self.rows):
            for span in row.spans() or ():
                later = span.start // DAY  # What follows a break after midnight belongs to the next day.
                week[(day + later) % 7].append(span._replace(start=span.start % DAY, end=span.end - later * DAY))
        days = tuple(tuple(sorted(spans)) for spans in week)
        return "" if days == ALWAYS else hours_text(days)

    def _show(self, days: Days) -> None:
        for row, spans in zip(self.rows, days, strict=True):
            row.show_spans(spans)

    def _copy_monday(self) -> None:
        if (spans := self.rows[0].spans()) is not None:
            for row in self.rows[1:5]:
                row.show_spans(spans)

    def _summarise(self) -> None:
        fault = "" if any(row.spans() for row in self.rows) else tr("Open at least one day.")
        if day := next((row.name for row in self.rows if row.spans() is None), None):
            fault = tr("On {day}, the break has to lie between opening and closing.").format(day=day)
        self.summary.setText(hours_in(text, language()) if (text := self.text()) else tr("Always open"))
        self.summary.setVisible(not fault)
        self.fault.setText(fault)
        self.fault.setVisible(bool(fault))
        self.ok.setEnabled(not fault)
