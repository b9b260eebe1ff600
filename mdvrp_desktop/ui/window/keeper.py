"""Keeps a main window open, and builds it again in another language with the same work in it."""

import sys
import tempfile
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Qt

from mdvrp_desktop.language import language, tr
from mdvrp_desktop.tables.cells import parse_cell
from mdvrp_desktop.tables.faults import WorkbookError
from mdvrp_desktop.tables.table import Bad
from mdvrp_desktop.ui import tasks
from mdvrp_desktop.ui.formatting import tell
from mdvrp_desktop.ui.window.errors import ErrorReporter
from mdvrp_desktop.ui.window.languages import apply_language, choice, wanted_language
from mdvrp_desktop.ui.window.main_window import MainWindow

if TYPE_CHECKING:
    from mdvrp_desktop.workbook.files import Opened


class WindowKeeper(QObject):
    def __init__(self, recovery_root: Path | None = None) -> None:
        super().__init__()
        self._recovery_root = recovery_root
        self.window = self._new_window()
        # Later, since the menu that asks is part of what goes.
        choice.changed.connect(self._change_language, Qt.ConnectionType.QueuedConnection)

    def _new_window(self) -> MainWindow:
        window = MainWindow(self._recovery_root)
        sys.excepthook = ErrorReporter(window, window.files.rescue).report
        return window

    def _change_language(self) -> None:
        old, spoken = self.window, language()
        old.files.leaving.emit()
        old.files.closing.emit()
        old.document.settle()
        tasks.stop_all()  # Advice, for one, would go on to report to a window that has gone.
        apply_language(wanted_language())
        try:
            opened = _read_again(old) if old.has_workbook else None
        except (OSError, WorkbookError) as error:
            apply_language(spoken)
            text = tr("The language will change when you next start the app. It cannot change now: {reason}")
            tell(old, tr("Language"), text.format(reason=error))
            return
        self.window = new = self._new_window()
        new.runner.options, new.files.exports = old.runner.options, old.files.exports
        new.restoreGeometry(old.saveGeometry())
        new.show()
        if opened:
            new.files.take(opened, old.document.title)
            new.document.file_warnings = old.document.file_warnings
            if old.document.modified:
                new.document.undo_stack.resetClean()
                new.autosave.flush()
        old.document.undo_stack.setClean()
        old.close()
        old.deleteLater()


def _read_again(window: MainWindow) -> "Opened":
    """As after a crash, so that what is unsaved stays so, and the faults and the plan are worded afresh."""
    from mdvrp_desktop.workbook.recovery import Autosave, Leftover

    document = window.document
    work = document.tables, document.result_problem, document.result, window.files.origin_to_save()

    def copy(_: tasks.Task) -> "Opened":
        with tempfile.TemporaryDirectory(prefix="mdvrp-", ignore_cleanup_errors=True) as folder:
            store = Autosave(Path(folder))
            try:
                store.write(*work)
                return _reworded(Leftover(store.folder, None, datetime.now()).restore())
            finally:
                store.clear()

    return tasks.run_with_progress(window, tr("Changing the language…"), copy)


def _reworded(opened: "Opened") -> "Opened":
    """A cell that could not be read carries its reason with it."""
    from mdvrp_desktop.tables.building import build_problem

    tables = opened.tables
    for table in opened.tables:
        changes = {
            (row, column): replace(cell, reason=again.reason)
            for row, (cells, _) in enumerate(table.rows)
            for column, cell in enumerate(cells)
            if isinstance(cell, Bad) and isinstance(again := parse_cell(cell.text, table.column(column, row)), Bad)
        }
        if changes and table is not opened.origin.tables[table.name]:
            tables = tables.with_tables(table.with_cells(changes))
    return opened if tables is opened.tables else replace(opened, tables=tables, faults=tuple(build_problem(tables)[1]))
