"""Changes to a plan are worked out at once where that is quick, and on another thread where trucks are slow to time."""

from collections.abc import Callable
from typing import Any, TypeVar

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.language import tr
from mdvrp_desktop.ui.plan.changes import Change, Changes, Effect, effect_of
from mdvrp_desktop.ui.tasks import Task, run_with_progress, wait_for

T = TypeVar("T")

FEW_ORDERS = 10


def is_slow(problem: Problem) -> bool:
    """Whether timetables have to be searched for, and more than a handful."""
    return len(problem.orders) > FEW_ORDERS and (
        any(vehicle.regulated or vehicle.max_trips > 1 for vehicle in problem.vehicles)
        or any(place.weekly_hours or place.loading_hours for place in problem.places)
    )


def work_out(parent: QWidget, problem: Problem, work: Callable[[], T]) -> T:
    """The window keeps painting meanwhile."""
    return run_with_progress(parent, tr("Working it out…"), lambda _: work()) if is_slow(problem) else work()


def effect_after(changes: Changes, change: Callable[[], Change]) -> Effect:
    return effect_of(changes.problem, changes.result, change().plan)


class Worker(QObject):
    """Answers only the latest question, and works on one at a time."""

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._task: Task | None = None
        self._waiting: Callable[[], object] | None = None
        self._answer: Callable[[Any], object] | None = None

    @property
    def busy(self) -> bool:
        """An answer is still to come."""
        return self._answer is not None

    def ask(self, problem: Problem, work: Callable[[], T], answer: Callable[[T], object]) -> None:
        self.forget()
        if is_slow(problem):
            self._waiting, self._answer = work, answer
            self._start()
        else:
            answer(work())

    def forget(self) -> None:
        self._waiting = self._answer = None

    def finish(self, parent: QWidget) -> None:
        """Returns once the answer has been given."""
        while self.busy and self._task is not None:
            wait_for(self._task, parent, tr("Working it out…"))

    def _start(self) -> None:
        if self._task is None and (work := self._waiting):
            self._waiting, self._task = None, Task.run(lambda _: work(), self._succeed, self._fail)

    def _succeed(self, value: object) -> None:
        self._task = None
        if self._waiting is not None:
            self._start()
        elif answer := self._answer:
            self._answer = None
            answer(value)

    def _fail(self, error: Exception) -> None:
        self._task = None
        self.forget()
        raise error
