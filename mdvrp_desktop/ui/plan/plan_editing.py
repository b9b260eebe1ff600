"""Changes and locks applied to the document, the same from the map, the lists and the menus."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from mdvrp_desktop.domain import lock_edits
from mdvrp_desktop.domain.lock_edits import PinKind
from mdvrp_desktop.domain.plan import Locks, Trip
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.domain.wording import listed
from mdvrp_desktop.language import tr
from mdvrp_desktop.ui import formatting
from mdvrp_desktop.ui.document import Document
from mdvrp_desktop.ui.plan.changes import Change, Changes, edited
from mdvrp_desktop.ui.plan.lock_notes import pins
from mdvrp_desktop.ui.plan.worker import work_out

_MOST_LOCKS_NAMED = 6


def needs_carrying_over(result: Result) -> bool:
    """The plan was made for other inputs, so it cannot be changed as it stands."""
    return result.status == "outdated" or any(violation.kind == "unknown" for violation in result.evaluation.violations)


class PlanEditor(QObject):
    def __init__(self, document: Document, widget: QWidget) -> None:
        super().__init__(widget)
        self.document, self.widget = document, widget

    @property
    def changes(self) -> Changes | None:
        """None while the plan cannot be changed; `refusal` says why."""
        problem, result = self.document.shown_problem, self.document.shown_result
        if problem is None or result is None or not self.document.can_edit_plan or needs_carrying_over(result):
            return None
        return Changes(problem, result)

    @property
    def refusal(self) -> str:
        if self.document.solving:
            return tr("Stop the search to change the plan")
        if self.document.result is None:
            return tr("Press Solve to make a plan")
        if self.document.problem is None:
            return tr("Mend the tables' problems to change the plan")
        return tr("The plan is out of date: update it, solve again, or keep its routes first")

    def make(self, change: Callable[[], Change | None]) -> None:
        """Applies a change that may take a while to find."""
        if changes := self.changes:
            self.apply(work_out(self.widget, changes.problem, change))

    def apply(self, change: Change | None, previewed: Result | None = None) -> None:
        """A change that goes against a lock is made only if the planner gives the lock up, in the same undo step.

        `previewed` spares evaluating the changed plan a second time.
        """
        changes, document = self.changes, self.document
        if change is None or changes is None or change.plan == changes.plan:
            return
        broken = lock_edits.locks_broken(document.locks, changes.plan, change.plan)
        if broken and not self.gives_up(changes.problem, change.text, broken):
            return
        selection, trips = document.selection, changes.plan.trips
        picked, only = selection.picked, selection.filter
        loads = {load for index, trip in enumerate(trips) if index in picked.trips for load in trip.loads}
        with document.step(change.text):
            problem = changes.problem
            if broken:
                document.set_locks(lock_edits.without(document.locks, broken), change.text)
                problem, previewed = document.problem or problem, None
            result = previewed or work_out(self.widget, problem, partial(edited, problem, changes.result, change.plan))
            document.set_result(result, change.text, problem)
        after = change.plan.trips
        if len(after) != len(trips) or any(new != old and new in trips for new, old in zip(after, trips, strict=True)):
            # Trips have other places in the plan now.
            selection.pick_trips(at for at, trip in enumerate(after) if not loads.isdisjoint(trip.loads))
            followed = trips[only.trip] if only.trip is not None else None
            selection.set_filter(only.depot, next((at for at, trip in enumerate(after) if trip == followed), None))

    def gives_up(self, problem: Problem, change: str, broken: Locks) -> bool:
        """Asks the planner."""
        lines = [self.trip_sentence(problem, trip) for trip in broken.trips]
        lines += [pin.sentence for pin in pins(problem, broken)]
        question = tr("{0}?\n\nThis goes against what you locked:").format(change)
        text = "\n".join([question, *(f"• {line}" for line in lines[:_MOST_LOCKS_NAMED])])
        return formatting.ask(self.widget, tr("Locked"), text, tr("Unlock and change")) == 0

    def trip_sentence(self, problem: Problem, trip: Trip) -> str:
        """Of a locked trip."""
        locks = self.document.locks
        week = [each for each in locks.trips if each.truck == trip.truck]
        text = tr("The route of {vehicle} from {depot} to {stops} is locked.")
        if trip in week and (len(week) > 1 or _may_drive_again(problem, trip)):
            text = tr("The whole week of {vehicle} is locked. Trip {number} of {count} goes from {depot} to {stops}.")
        return text.format(
            vehicle=trip.vehicle,
            number=week.index(trip) + 1 if trip in week else 1,
            count=len(week),
            depot=problem.label(trip.depot),
            stops=listed([problem.load_label(load, locks.cuts) for load in trip.loads]),
        )

    def lock_caption(self, changes: Changes, trip: int) -> str:
        chosen = changes.plan.trips[trip]
        if self.document.locks.holds(chosen):
            return tr("Unl&ock the truck's week") if _has_a_week(changes, chosen) else tr("Unl&ock the route")
        return tr("L&ock the truck's week") if _has_a_week(changes, chosen) else tr("L&ock the route")

    def toggle_lock(self, trips: list[int]) -> None:
        """Locks the trucks of these trips with all that they drive, or unlocks them if all are locked."""
        changes, locks = self.changes, self.document.locks
        if changes is None or not trips:
            return
        chosen = [changes.plan.trips[trip] for trip in trips]
        unlock = all(map(locks.holds, chosen))
        for trip in chosen:
            locks = (
                lock_edits.unlock_truck(locks, trip)
                if unlock
                else lock_edits.lock_truck(locks, changes.plan, trip.truck)
            )
        text = tr("Unlock {trucks}") if unlock else tr("Lock {trucks}")
        if any(_has_a_week(changes, trip) for trip in chosen):
            text = tr("Unlock the week of {trucks}") if unlock else tr("Lock the week of {trucks}")
        names = dict.fromkeys(changes.truck_name(trip.truck) for trip in chosen)
        self.document.set_locks(locks, text.format(trucks=listed(list(names), 3)))

    def pin(self, problem: Problem, kind: PinKind, orders: list[str], value: str | None) -> None:
        locks = self.document.locks
        for order in orders:
            locks = lock_edits.set_pin(locks, kind, order, value)
        text = tr("Unpin {orders}") if value is None else tr("Pin {orders}")
        if locks != self.document.locks:
            self.document.set_locks(locks, text.format(orders=listed(list(map(problem.order_label, orders)), 3)))


def _may_drive_again(problem: Problem, trip: Trip) -> bool:
    vehicle = problem.vehicle_by_id.get(trip.vehicle)
    return vehicle is not None and vehicle.max_trips > 1


def _has_a_week(changes: Changes, trip: Trip) -> bool:
    """A lock then holds more than this trip: the truck's others, and that it drives no further one."""
    return _may_drive_again(changes.problem, trip) or len(changes.plan.trips_by_truck()[trip.truck]) > 1
