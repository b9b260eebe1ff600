"""Slow work on a background thread, with its progress and outcome delivered on the GUI thread."""

import threading
from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

from PySide6.QtCore import QEventLoop, QObject, Qt, QTimer, Signal
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QProgressBar, QWidget

from mdvrp_desktop.geo.roads.legs import watching
from mdvrp_desktop.language import tr
from mdvrp_desktop.ui.formatting import label
from mdvrp_desktop.ui.theme import stack

T = TypeVar("T")

_QUIET_MS = 300
"""Work that ends sooner shows no progress dialog."""


class CancelledError(Exception):
    """The user cancelled the work."""


class Task(QObject):
    """Runs `work(task)`, which may call `task.report(anything)` and should watch `task.cancelled`.

    Exactly one of `succeeded` and `failed` is emitted. A task has no parent and keeps itself alive until then.
    """

    progressed = Signal(object)
    succeeded = Signal(object)
    failed = Signal(object)
    _posted = Signal()

    def __init__(self, work: Callable[["Task"], object]) -> None:
        super().__init__()
        self.cancelled = False
        self._work = work
        self._reports: list[object] = []
        self._outcome: tuple[object, Exception | None] | None = None
        self._thread = threading.Thread(target=self._run, daemon=True)
        self._posted.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    @classmethod
    def run(
        cls,
        work: Callable[["Task"], T],
        on_success: Callable[[T], object],
        on_failure: Callable[[Exception], object] | None = None,
    ) -> "Task":
        """Without `on_failure`, an error is raised on the GUI thread, as an unexpected one."""
        task = cls(work)
        task.succeeded.connect(on_success)
        task.failed.connect(on_failure or _raise)
        task.start()
        return task

    def start(self) -> None:
        _running.add(self)
        self._thread.start()

    def report(self, progress: object) -> None:
        """Where reports come faster than the window takes them, it gets only the latest."""
        self._reports.append(progress)
        self._posted.emit()

    def cancel(self) -> None:
        self.cancelled = True

    def wait(self) -> None:
        """Blocks until the work has ended and its outcome is delivered."""
        self._thread.join()
        self._deliver()

    def _run(self) -> None:
        try:
            self._outcome = self._work(self), None
        except Exception as error:
            self._outcome = None, error
        self._posted.emit()

    def _deliver(self) -> None:
        if self not in _running:
            return
        if self._outcome is not None:
            self._thread.join()
            _running.remove(self)
            self.deleteLater()
            (value, error), self._outcome = self._outcome, None
            del self._work
            if error is None:
                self.succeeded.emit(value)
            else:
                self.failed.emit(error)
        elif count := len(self._reports):
            latest = self._reports[count - 1]
            del self._reports[:count]
            self.progressed.emit(latest)


_running: set[Task] = set()


def _raise(error: Exception) -> None:
    raise error


def stop_all() -> None:
    """Cancels every task and waits for it, so that no solver process outlives the window."""
    for task in _running:
        task.cancel()
    for task in list(_running):
        task.wait()


def measuring(work: Callable[[Task], T], task: Task) -> T:
    """Does the work. Any road distances that it needs report a share and a text, and raise CancelledError on Cancel."""
    shown = -1

    def watch(share: float) -> None:
        nonlocal shown
        if task.cancelled:
            raise CancelledError
        if shown != (percent := int(100 * share)):
            shown = percent
            task.report((share, tr("Working out road distances…")))

    with watching(watch):
        return work(task)


def run_with_progress(parent: QWidget | None, text: str, work: Callable[[Task], T], *, cancellable: bool = False) -> T:
    """Returns what `work` returns or raises what it raises, while the window stays alive but takes no edits.

    The work may report a share done, a text, or both as a tuple. After Cancel this waits for the work to end, and then
    raises CancelledError.
    """
    values: list[T] = []
    errors: list[Exception] = []
    task = Task.run(partial(measuring, work), values.append, errors.append)
    wait_for(task, parent, text, cancellable=cancellable)
    if task.cancelled:
        raise CancelledError
    if errors:
        raise errors[0]
    return values[0]


def wait_for(task: Task, parent: QWidget | None, text: str, *, cancellable: bool = False) -> None:
    """The window keeps painting meanwhile, and shows a progress dialog if the wait is long."""
    loop, dialog = QEventLoop(), _ProgressDialog(parent, text, task, cancellable)
    task.succeeded.connect(loop.quit)
    task.failed.connect(loop.quit)
    timer = QTimer(singleShot=True, interval=_QUIET_MS)
    timer.timeout.connect(loop.quit)
    timer.start()
    loop.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
    timer.stop()
    if task in _running:
        dialog.show()
        loop.exec()
    task.wait()
    dialog.hide()
    dialog.deleteLater()


class _ProgressDialog(QDialog):
    def __init__(self, parent: QWidget | None, text: str, task: Task, cancellable: bool) -> None:
        super().__init__(
            parent, Qt.WindowType.Dialog | Qt.WindowType.CustomizeWindowHint | Qt.WindowType.WindowTitleHint
        )
        self.setModal(True)
        self.setWindowTitle(tr("Please wait"))
        self.setMinimumWidth(400)
        self._task, self._cancellable = task, cancellable
        self._detail, self._bar = label(role="muted"), QProgressBar(maximum=0)
        layout = stack(self, label(text, wrap=True), self._bar, self._detail)
        if cancellable:
            buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
            buttons.rejected.connect(self.reject)
            layout.addWidget(buttons)
        task.progressed.connect(self._show_progress)

    def _show_progress(self, progress: Any) -> None:
        for part in progress if isinstance(progress, tuple) else (progress,):
            if isinstance(part, str):
                self._detail.setText(part)
            else:
                self._bar.setMaximum(1000)
                self._bar.setValue(round(1000 * part))

    def reject(self) -> None:
        if self._cancellable:
            self._task.cancel()
            self._detail.setText(tr("Cancelling…"))

    def closeEvent(self, event: QCloseEvent) -> None:
        event.ignore()
        self.reject()
