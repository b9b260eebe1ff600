"""What an update cannot see in the tables: the time, and which trucks have broken down."""

from datetime import datetime, timedelta

from PySide6.QtCore import QDate, QDateTime, Qt, QTime
from PySide6.QtWidgets import QCheckBox, QDateTimeEdit, QDialog, QDialogButtonBox, QDoubleSpinBox, QHBoxLayout, QWidget

from mdvrp_desktop.domain.handout import Handout
from mdvrp_desktop.domain.plan import Plan, Truck
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.language import tr, trn
from mdvrp_desktop.names import sort_key
from mdvrp_desktop.ui.formatting import label, number
from mdvrp_desktop.ui.theme import MEDIUM, set_role, stack
from mdvrp_desktop.ui.tick_list import TickList

_HOUR = timedelta(hours=1)
_MOST_HOURS = 24 * 366
_MOST_DAYS = 90
_IDLE_TRUCKS_LISTED = 20


class UpdateDialog(QDialog):
    def __init__(self, problem: Problem, plan: Plan, told: Handout, clock: datetime, parent: QWidget | None) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Update plan"))
        self._start, self._earlier = problem.settings.plan_start, plan.dispatch.now
        self._loadings = [told.loads[trip.loads[0]].loading for trip in plan.trips if trip.loads[0] in told.loads]
        self.keep_loaded = QCheckBox(tr("&Keep what has been loaded by"))
        self.date = QDateTimeEdit(calendarPopup=True, displayFormat="ddd d MMM yyyy  HH:mm")
        self.hours = QDoubleSpinBox(maximum=_MOST_HOURS, decimals=1, suffix=tr(" h after the start"))
        self.loaded, self.trucks = label(role="muted"), TickList()
        self._fleet = _fleet(problem, plan, told)
        stopped = [name for name, truck in self._fleet.items() if truck in plan.dispatch.out_of_service]
        self.trucks.offer({name: " ".join(name.split()) for name in self._fleet}, stopped)
        self._arrange()
        self._propose(told, clock)
        for signal in (self.keep_loaded.toggled, self.date.dateTimeChanged, self.hours.valueChanged):
            signal.connect(self._show_loaded)
        self._show_loaded()

    @property
    def now(self) -> float | None:
        """Unticking it undoes an earlier update's time: nothing is loaded before the plan's start."""
        if not self.keep_loaded.isChecked():
            return 0.0 if self._earlier > 0 else None
        if self._start is None:
            return self.hours.value()
        day, clock = self.date.date(), self.date.time()
        return (datetime(day.year(), day.month(), day.day(), clock.hour(), clock.minute()) - self._start) / _HOUR

    @property
    def out_of_service(self) -> list[Truck]:
        return [self._fleet[name] for name in self.trucks.ticked()]

    def _arrange(self) -> None:
        about = tr("Fits in what you have changed in the tables, and moves as few other orders as it can.")
        layout, row = stack(self, label(about, wrap=True)), QHBoxLayout()
        field = self.date if self._start else self.hours
        field.setAccessibleName(tr("Now"))
        row.addWidget(self.keep_loaded)
        row.addWidget(field, 1)
        layout.addLayout(row)
        layout.addWidget(self.loaded)
        layout.addSpacing(MEDIUM)
        heading = label(tr("&Trucks that are out of service"), "heading")
        heading.setBuddy(self.trucks)
        self.trucks.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        go = buttons.addButton(tr("&Update"), QDialogButtonBox.ButtonRole.AcceptRole)
        set_role(go, "primary")
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        for widget in (heading, self.trucks, buttons):
            layout.addWidget(widget)
        go.setDefault(True)
        go.setFocus()
        self.resize(560, 380)

    def _propose(self, told: Handout, clock: datetime) -> None:
        """The computer's time, if the plan is running; else that of the last update."""
        hours = (clock - self._start) / _HOUR if self._start else -1.0
        running = 0 < hours < max((each.handover for each in told.loads.values()), default=0.0) + 24
        proposed = max(0.0, self._earlier, hours if running else 0.0)
        self.keep_loaded.setChecked(proposed > 0)
        self.hours.setValue(proposed)
        if self._start:
            start = self._start
            moments = (start + max(0.0, each) * _HOUR + timedelta(seconds=0.5) for each in (0, proposed))
            first, when = (QDateTime(QDate(at.year, at.month, at.day), QTime(at.hour, at.minute)) for at in moments)
            self.date.setDateRange(first.date(), when.date().addDays(_MOST_DAYS))  # so that no wrong year slips in
            self.date.setDateTime(when)

    def _show_loaded(self) -> None:
        now, ticked = self.now or 0.0, self.keep_loaded.isChecked()
        self.date.setEnabled(ticked)
        self.hours.setEnabled(ticked)
        count = sum(loading < now for loading in self._loadings)
        text = trn(
            "{count} trip of {total} is loaded by then. Nothing new is planned before that time.",
            "{count} trips of {total} are loaded by then. Nothing new is planned before that time.",
            count,
        ).format(count=number(count), total=number(len(self._loadings)))
        self.loaded.setText(text if ticked else tr("Nothing counts as loaded, so any trip may change."))


def _fleet(problem: Problem, plan: Plan, told: Handout) -> dict[str, Truck]:
    """By name."""
    known = {
        each
        for each in {*plan.trips_by_truck(), *plan.dispatch.out_of_service}
        if each.vehicle in problem.vehicle_by_id
    }
    most = len(known) + _IDLE_TRUCKS_LISTED
    trucks = known | {Truck(row.id, number + 1) for row in problem.vehicles for number in range(min(row.count, most))}
    names = {told.names.get(truck) or problem.truck_label(truck): truck for truck in trucks}
    return {name: names[name] for name in sorted(names, key=sort_key)}
