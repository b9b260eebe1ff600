"""Keeps unsaved work in the user's own folder, and offers it again after a crash."""

import logging
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QDateTime, QLocale, QObject, QTimer, Signal
from PySide6.QtWidgets import QWidget

from mdvrp_desktop.language import tr
from mdvrp_desktop.tables.faults import WorkbookError
from mdvrp_desktop.ui.document import Document
from mdvrp_desktop.ui.files.workbooks import Workbooks
from mdvrp_desktop.ui.formatting import ask, tell
from mdvrp_desktop.ui.scenarios.kept import KeptPlans
from mdvrp_desktop.ui.tasks import Task, run_with_progress

if TYPE_CHECKING:
    from mdvrp_desktop.workbook.recovery import Autosave, Leftover

log = logging.getLogger(__name__)

_DELAY_MS = 3000


class Autosaver(QObject):
    noted = Signal(str)

    def __init__(self, document: Document, workbooks: Workbooks, window: QWidget, root: Path | None) -> None:
        super().__init__(window)
        self._document, self._workbooks, self._window = document, workbooks, window
        self._root = root
        self._store: Autosave | None = None
        self._task: Task | None = None
        self._closed = self._kept = False
        self._timer = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._timer.timeout.connect(self._write)
        document.tables_changed.connect(self._schedule)
        document.result_changed.connect(self._schedule)
        KeptPlans.of(document).added.connect(self._schedule)
        document.file_changed.connect(self._write)

    def offer_recovery(self) -> bool:
        """True if some work was recovered. What the user does not decide on is offered again next time."""
        from mdvrp_desktop.workbook.recovery import leftovers

        for leftover in leftovers(self._root):
            name = leftover.path.name if leftover.path else tr("an untitled workbook")
            text = tr("The app closed with unsaved changes to {file}, last kept on {time}.")
            choices = tr("&Recover"), tr("&Discard")
            choice = ask(
                self._window, tr("Unsaved work"), text.format(file=name, time=_when(leftover.written)), *choices
            )
            if choice == 1:
                leftover.discard()
            elif choice == 0 and self._recover(leftover):
                return True
        return False

    def flush(self) -> bool:
        """Writes now what is unsaved. False if that failed."""
        self._wait()
        self._write()
        self._wait()
        return self._kept

    def close(self) -> None:
        """The user has saved the work or given it up."""
        self._closed = True
        self._wait()
        self._clear()

    def _recover(self, leftover: "Leftover") -> bool:
        try:
            opened = run_with_progress(self._window, tr("Recovering…"), lambda _: leftover.restore())
        except WorkbookError as error:
            tell(self._window, tr("Cannot recover"), str(error))
            return False
        self._workbooks.take(opened, leftover.path.name if leftover.path else tr("Recovered work"))
        self._document.undo_stack.resetClean()
        if self.flush():
            leftover.discard()
        return True

    def _schedule(self) -> None:
        if not self._timer.isActive():
            self._timer.start()

    def _write(self) -> None:
        document = self._document
        if self._closed:
            return
        if self._task is not None:
            self._timer.start()
        elif document.modified:
            from mdvrp_desktop.workbook.recovery import Autosave

            work = document.tables, document.result_problem, document.result, self._workbooks.origin_to_save()
            store = self._store = self._store or Autosave(self._root)
            self._task = Task.run(lambda _: store.write(*work), self._written, self._failed)
        else:
            self._clear()

    def _clear(self) -> None:
        if self._store is not None:
            self._store.clear()

    def _wait(self) -> None:
        self._timer.stop()
        if self._task is not None:
            self._task.wait()

    def _written(self, _outcome: object) -> None:
        self._task, self._kept = None, True

    def _failed(self, error: Exception) -> None:
        self._task, self._kept = None, False
        log.warning("Autosave failed", exc_info=error)
        self.noted.emit(tr("Unsaved work cannot be kept for recovery ({reason}). Save it soon.").format(reason=error))


def _when(moment: datetime) -> str:
    return QLocale().toString(QDateTime.fromSecsSinceEpoch(int(moment.timestamp())), QLocale.FormatType.ShortFormat)
