"""The planner's hand: changes and locks applied to the document, the same from the map, the lists and the menus."""

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from mdvrp_desktop.domain import lock_edits
from mdvrp_desktop.domain.lock_edits import PinKind
from mdvrp_desktop.domain.plan import Locks, Route
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.domain.wording import listed
from mdvrp_desktop.language import tr
from mdvrp_desktop.ui import formatting
from mdvrp_desktop.ui.document import Document
from mdvrp_desktop.ui.plan.changes import Change, Changes, edited

_MOST_LOCKS_NAMED = 6


def needs_carrying_over(result: Result) -> bool:
    """The plan was made for other inputs, so it cannot be changed as it stands."""
    return result.status == "outdated" or any(violation.kind == "unknown" for violation in result.evaluation.violations)


class Hand(QObject):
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
        return tr("The plan is out of date: solve again, or keep its routes first")

    def apply(self, change: Change | None, previewed: Result | None = None) -> None:
        """A change that goes against a lock is made only if the planner gives the lock up, in the same undo step.

        `previewed` spares evaluating the changed plan a second time.
        """
        changes, document = self.changes, self.document
        if change is None or changes is None or change.plan == changes.plan:
            return
        broken = lock_edits.locks_broken(document.locks, changes.plan, change.plan)
        if broken and not self._gives_up(changes.problem, change, broken):
            return
        routes = [route for index, route in enumerate(changes.plan.routes) if index in document.selection.routes]
        selected = {stop for route in routes for stop in route.stops}
        nodes, only = document.selection.nodes, document.filter
        with document.step(change.text):
            if broken:
                document.set_locks(lock_edits.without(document.locks, broken), change.text)
                document.edit_plan(change.plan, change.text)
            else:
                result = previewed or edited(changes.problem, changes.result, change.plan)
                document.set_result(result, change.text, changes.problem)
        if len(change.plan.routes) < len(changes.plan.routes):
            # Later routes have moved up a place.
            document.select(nodes, [i for i, r in enumerate(change.plan.routes) if not selected.isdisjoint(r.stops)])
            document.set_filter(only.depot, None)

    def _gives_up(self, problem: Problem, change: Change, broken: Locks) -> bool:
        lines = [self.route_sentence(problem, route) for route in broken.routes]
        for kind in lock_edits.PIN_KINDS:
            lines += [self.pin_sentence(problem, kind, *pin) for pin in lock_edits.pins_of(broken, kind).items()]
        question = tr("{0}?\n\nThis goes against what you locked:").format(change.text)
        text = "\n".join([question, *(f"• {line}" for line in lines[:_MOST_LOCKS_NAMED])])
        return formatting.ask(self.widget, tr("Locked"), text, tr("Unlock and change")) == 0

    def route_sentence(self, problem: Problem, route: Route) -> str:
        stops = listed([problem.stop_label(stop) for stop in route.stops])
        return tr("The route of {0} from {1} to {2} is locked.").format(
            route.vehicle, problem.label(route.depot), stops
        )

    def pin_sentence(self, problem: Problem, kind: PinKind, customer: str, value: str) -> str:
        name = problem.label(value) if kind == "depots" else value
        return tr("{0} is pinned to {1}.").format(problem.label(customer), name)

    def toggle_lock(self, routes: list[int]) -> None:
        """Locks the routes, or unlocks them if all are locked."""
        changes, locks = self.changes, self.document.locks
        if changes is None or not routes:
            return
        chosen = [changes.plan.routes[route] for route in routes]
        unlock = all(route in locks.routes for route in chosen)
        for route in chosen:
            locks = lock_edits.unlock_route(locks, route) if unlock else lock_edits.lock_route(locks, route)
        text = tr("Unlock {0}") if unlock else tr("Lock {0}")
        self.document.set_locks(locks, text.format(listed([changes.truck(route) for route in routes], 3)))

    def pin(self, problem: Problem, kind: PinKind, customers: list[str], value: str | None) -> None:
        locks = self.document.locks
        for customer in customers:
            locks = lock_edits.set_pin(locks, kind, customer, value)
        text = tr("Unpin {0}") if value is None else tr("Pin {0}")
        if locks != self.document.locks:
            self.document.set_locks(locks, text.format(listed([problem.label(each) for each in customers], 3)))
