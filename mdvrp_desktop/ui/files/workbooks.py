"""New, Open, Save and Export, with a clear choice wherever something could be lost.

The readers and writers are imported on first use, so that the window does not wait for them.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QFileDialog, QWidget

from mdvrp_desktop.bundled import bundled_folder
from mdvrp_desktop.language import tr
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.defaults import new_workbook
from mdvrp_desktop.tables.faults import WorkbookError
from mdvrp_desktop.tables.table import Table
from mdvrp_desktop.ui import preferences
from mdvrp_desktop.ui.document import Document
from mdvrp_desktop.ui.formatting import ask, tell
from mdvrp_desktop.ui.scenarios.kept import KeptPlans
from mdvrp_desktop.ui.tasks import CancelledError, Task, run_with_progress
from mdvrp_desktop.workbook.saving.errors import ChangedOnDiskError, FileInUseError, SaveError, as_save_error

if TYPE_CHECKING:
    from mdvrp_desktop.workbook.files import Opened, PendingSave, Saved
    from mdvrp_desktop.workbook.saving.origin import Origin

READABLE = "*.xlsx *.xlsm *.xls *.ods *.csv *.tsv *.txt"


def reporter(task: Task) -> Callable[[float, str], None]:
    """A progress callback for the workbook's functions, which also ends the work on Cancel."""

    def report(share: float, text: str) -> None:
        if task.cancelled:
            raise CancelledError
        task.report((share, text))

    return report


def _readable_kinds() -> str:
    return tr("Spreadsheets ({patterns});;All files (*)").format(patterns=READABLE)


def _no_origin() -> "Origin":
    from mdvrp_desktop.workbook.saving.origin import Origin

    return Origin()


class Workbooks(QObject):
    noted = Signal(str)
    leaving = Signal()
    """The document is about to be saved or given up, so anything half typed should enter it."""
    closing = Signal()
    """The document is about to be given up, so a solve should end."""
    foreign = Signal(object)
    """The path of a file that is not laid out as a workbook of ours, and so is one to import."""

    def __init__(self, document: Document, window: QWidget) -> None:
        super().__init__(window)
        self.exports: set[Path] = set()
        """The files that have been imported, which are never written over."""
        self._document, self._window = document, window
        self._scenarios = KeptPlans.of(document)

    @cached_property
    def origin(self) -> "Origin":
        return _no_origin()

    def origin_to_save(self) -> "Origin":
        """With the scenarios' plans as they are now."""
        return replace(self.origin, scenario_plans=self._scenarios.by_name())

    def new(self) -> None:
        if self.may_discard():
            self.start_empty()

    def start_empty(self, title: str = "") -> None:
        self.origin = _no_origin()
        self._document.file_warnings = ()
        self._document.load(new_workbook().with_tables(Table.new(schema.DEMANDS, [tr("Units")])))
        self._document.set_file(None, title or tr("Untitled"))

    def start_copy(self, title: str) -> None:
        """For a new week: last week's file stays as it is, and Save asks for a name."""
        self.origin = replace(self.origin.for_a_new_week(), path=None)
        self._scenarios.forget()
        self._document.set_file(None, title)

    def choose_exports(self) -> list[Path]:
        title, folder = tr("Choose one export or several"), str(preferences.last_folder())
        return list(map(Path, QFileDialog.getOpenFileNames(self._window, title, folder, _readable_kinds())[0]))

    def choose_and_open(self) -> None:
        title, folder = tr("Open a workbook"), str(preferences.last_folder())
        if name := QFileDialog.getOpenFileName(self._window, title, folder, _readable_kinds())[0]:
            self.open(Path(name))

    def open(self, path: Path, title: str = "") -> bool:
        """A bundled sample opens as an untitled copy."""
        from mdvrp_desktop.workbook.files import is_same_file, open_workbook
        from mdvrp_desktop.workbook.foreign import is_foreign

        path = path.absolute()
        try:
            text = tr("Opening {file}…").format(file=path.name)
            opened = run_with_progress(self._window, text, lambda t: open_workbook(path, reporter(t)), cancellable=True)
        except CancelledError:
            return False
        except WorkbookError as error:
            if not path.exists():
                preferences.forget_recent(path)
                self._document.file_changed.emit()
            tell(self._window, tr("Cannot open the workbook"), f"{path.name}\n\n{error}")
            return False
        if is_foreign(opened):
            self.foreign.emit(path)
            return True
        origin = self.origin
        if not self.may_discard():
            return False
        if self.origin is not origin and self.origin.path and is_same_file(path, self.origin.path):
            return self.open(path)  # It has just been saved, after it was read.
        if is_same_file(path.parent, bundled_folder("sample_workbooks")):
            self.take(replace(opened, origin=replace(opened.origin, path=None)), title or path.stem)
        else:
            preferences.add_recent(path)
            self.take(opened, path.name)
        return True

    def take(self, opened: "Opened", title: str) -> None:
        self.origin, self._document.file_warnings = opened.origin, opened.warnings
        self._document.load(opened.tables, opened.result, (opened.problem, opened.faults), opened.origin.unread_plan)
        self._scenarios.take(opened.origin.scenario_plans)
        self._document.set_file(opened.origin.path, title)

    def may_discard(self) -> bool:
        """Offers to save first. False if the user would rather stay."""
        self.leaving.emit()
        self.closing.emit()
        if not self._document.modified:
            return True
        text = tr("Save the changes to {file}?").format(file=self._document.title)
        choice = ask(self._window, tr("Unsaved changes"), text, tr("&Save"), tr("Do&n't save"))
        return choice == 1 or (choice == 0 and self.save())

    def save(self) -> bool:
        from mdvrp_desktop.workbook.files import SUFFIXES

        path = self._document.path
        return self.write(path) if path and path.suffix.lower() in SUFFIXES else self.save_as()

    def save_as(self) -> bool:
        path = self._choose_target(tr("Save the workbook as"))
        return path is not None and self.write(path)

    def rescue(self) -> bool:
        """After an unexpected error: under a name that spares the original."""
        path = self._choose_target(tr("Save your work as"), tr("rescued"))
        return path is not None and self.write(path)

    def export(self) -> bool:
        """A copy to forward, with a sheet for each truck. The open workbook stays the one that Save writes."""
        path = self._choose_target(tr("Export with truck sheets"), tr("truck sheets"))
        return path is not None and self.write(path, export=True)

    def save_template(self) -> None:
        from mdvrp_desktop.workbook.template import write_template  # openpyxl is slow to import

        title = tr("Save an empty template")
        if path := self._choose_path(title, preferences.last_folder() / "template.xlsx"):
            try:
                run_with_progress(self._window, title, lambda _: write_template(path))
            except SaveError as error:
                tell(self._window, tr("Not saved"), str(error))

    def _choose_target(self, title: str, mark: str = "") -> Path | None:
        current = self._document.path
        suffix = ".xlsm" if self.origin.name.lower().endswith(".xlsm") else ".xlsx"
        stem = current.stem if current else "".join(c for c in self._document.title if c not in '\\/:*?"<>|')
        folder = current.parent if current else preferences.last_folder()
        return self._choose_path(title, folder / (f"{stem} ({mark}){suffix}" if mark else stem + suffix))

    def _choose_path(self, title: str, suggestion: Path) -> Path | None:
        from mdvrp_desktop.workbook.files import SUFFIXES

        suffix = suggestion.suffix
        kinds = tr("Excel workbook (*{suffix})").format(suffix=suffix)
        name, _ = QFileDialog.getSaveFileName(self._window, title, str(suggestion), kinds)
        if not name or Path(name).suffix.lower() in SUFFIXES:
            return Path(name) if name else None
        path = Path(name + suffix)  # The file dialog asked about replacing the name without its ending.
        question = tr("{file} already exists. Replace it?").format(file=path.name)
        return path if not path.exists() or ask(self._window, title, question, tr("&Replace")) == 0 else None

    def write(self, path: Path, *, export: bool = False) -> bool:
        from mdvrp_desktop.workbook.files import is_same_file

        is_own = self._document.path is not None and is_same_file(path, self._document.path)
        if not is_own and any(is_same_file(path, imported) for imported in self.exports):
            text = tr("{file} is the export that you imported, and is never written over. Choose another name.")
            tell(self._window, tr("Not saved"), text.format(file=path.name))
            return False
        self.leaving.emit()
        document = self._document
        document.settle()
        written = document.state
        try:
            pending = self._prepare(path, export)
            choice = self._confirm(pending)
            saved = self._commit(pending) if choice == 0 else None
        except CancelledError:
            return False
        except Exception as error:  # Whatever it is, the work stays in the window.
            saved, choice = None, 1
            if ask(self._window, tr("Not saved"), str(as_save_error(path, error)), tr("Save &as…")) is None:
                return False
        if saved is None:
            return choice is not None and (self.export() if export else self.save_as())
        if not export or (document.path is not None and is_same_file(path, document.path)):
            self.origin = saved.origin
            preferences.add_recent(path)
            if document.state is written:  # A solve may have ended meanwhile.
                document.undo_stack.setClean()
            else:
                document.undo_stack.resetClean()
            document.set_file(path, path.name)
        backup = tr("The earlier version is kept as {file}.").format(file=saved.backup.name) if saved.backup else ""
        self.noted.emit(" ".join([tr("Saved {file}.").format(file=path.name), backup]).strip())
        return True

    def _prepare(self, path: Path, truck_sheets: bool) -> "PendingSave":
        document, origin = self._document, self.origin_to_save()
        inputs = document.tables, document.result_problem, document.result

        def work(task: Task) -> "PendingSave":
            from mdvrp_desktop.reports.excel import add_result_sheets  # openpyxl is slow to import
            from mdvrp_desktop.workbook.files import prepare_save

            add_sheets = partial(add_result_sheets, truck_sheets=truck_sheets)
            return prepare_save(path, *inputs, origin=origin, add_sheets=add_sheets, progress=reporter(task))

        return run_with_progress(self._window, tr("Saving {file}…").format(file=path.name), work, cancellable=True)

    def _confirm(self, pending: "PendingSave") -> int | None:
        """0 to go ahead, 1 for another name, None to give up."""
        if not pending.warnings:
            return 0
        text = "\n\n".join(pending.warnings)
        return ask(self._window, tr("Before saving"), text, tr("&Save"), tr("Save &as…"))

    def _commit(self, pending: "PendingSave", overwrite: bool = False) -> "Saved | None":
        """None where the user chooses another name. Raises CancelledError where they give up."""
        try:
            text = tr("Saving {file}…").format(file=pending.path.name)
            return run_with_progress(self._window, text, lambda _: pending.commit(overwrite))
        except SaveError as error:
            retries = [(tr("&Try again"), overwrite)]
            if isinstance(error, ChangedOnDiskError):
                retries = [(tr("&Replace it, keeping a copy"), True)]
            elif isinstance(error, FileInUseError) and not overwrite:
                retries.append((tr("It is not &open: save"), True))
            choice = ask(self._window, tr("Not saved"), str(error), tr("Save &as…"), *dict(retries))
        if choice is None:
            raise CancelledError
        return self._commit(pending, retries[choice - 1][1]) if choice else None
