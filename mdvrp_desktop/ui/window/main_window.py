"""The main window, which joins the parts. The heavy ones are imported when first needed, so that it opens at once."""

from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QByteArray, QEvent, QMimeData, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QDialog, QMainWindow, QStackedWidget, QWidget

from mdvrp_desktop.language import tr
from mdvrp_desktop.tables.table import Tables
from mdvrp_desktop.ui import preferences
from mdvrp_desktop.ui.document import Document
from mdvrp_desktop.ui.files.autosave import Autosaver
from mdvrp_desktop.ui.files.reload_bar import ReloadBar
from mdvrp_desktop.ui.files.workbooks import Workbooks
from mdvrp_desktop.ui.solving.runner import SolveRunner
from mdvrp_desktop.ui.solving.updater import UpdateBar
from mdvrp_desktop.ui.theme import stack
from mdvrp_desktop.ui.window.distances import DistanceBar
from mdvrp_desktop.ui.window.menus import Menus, WindowCommands
from mdvrp_desktop.ui.window.start_page import StartPage
from mdvrp_desktop.ui.window.toast import Toast

if TYPE_CHECKING:
    from mdvrp_desktop.ui.window.workspace import Workspace

_IDLE_MS = 200


class MainWindow(QMainWindow):
    def __init__(self, recovery_root: Path | None = None) -> None:
        super().__init__()
        self.document = Document(self)
        self.files = Workbooks(self.document, self)
        self.autosave = Autosaver(self.document, self.files, self, recovery_root)
        self.runner = SolveRunner(self.document, self)
        self.start_page, self._pages = StartPage(), QStackedWidget()
        self._pages.addWidget(self.start_page)
        self.reload_bar = ReloadBar(self.document, self.files)
        self.distance_bar = DistanceBar(self.document)
        self.update_bar = UpdateBar(self.document, self.files, self.runner)
        self.setCentralWidget(QWidget())
        bars = self.reload_bar, self.distance_bar, self.update_bar
        stack(self.centralWidget(), *bars, self._pages, margin=0, spacing=0).setStretch(len(bars), 1)
        commands = WindowCommands(
            commit_typing=self.commit_typing,
            import_files=self.import_files,
            new_week=self.new_week,
            print_sheets=self.print_sheets,
            update_plan=self.update_bar.start,
            close_workbook=self.close_workbook,
            compare_scenarios=self.compare_scenarios,
            advise=self.advise,
            locate_towns=self.locate_towns,
            show_help=self.show_help,
            show_about=self.show_about,
        )
        self.menus = Menus(self, self.document, self.files, self.runner, commands)
        self.setAcceptDrops(True)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self.toast = Toast(self)

        self.start_page.new_requested.connect(self.files.new)
        self.start_page.open_requested.connect(self.files.choose_and_open)
        self.start_page.import_requested.connect(self.import_files)
        self.start_page.file_chosen.connect(self.files.open)
        self.files.leaving.connect(self.commit_typing)
        self.files.closing.connect(self.runner.stop_and_wait)
        self.files.foreign.connect(lambda path: self._import([path]))
        self.files.noted.connect(self.toast.say)
        self.distance_bar.add_commands(self.menus.distances)
        self.distance_bar.starting.connect(self.commit_typing)
        self.distance_bar.noted.connect(self.toast.say)
        self.update_bar.print_requested.connect(lambda: self.print_sheets(only_changed=True))
        self.autosave.noted.connect(self.toast.say)
        self.runner.refused.connect(self._show_obstacles)
        self.document.file_changed.connect(self._show_page)
        self.document.undo_stack.cleanChanged.connect(self._show_title, Qt.ConnectionType.QueuedConnection)
        self._show_page()
        self._restore_geometry()

    @property
    def has_workbook(self) -> bool:
        return bool(self.document.title)

    @cached_property
    def workspace(self) -> "Workspace":
        from mdvrp_desktop.ui.window.workspace import Workspace

        workspace = Workspace(self.document)
        workspace.tables.commands.noted.connect(self.toast.say)
        workspace.tables.problems.locate_requested.connect(self.locate_towns)
        self._pages.addWidget(workspace)
        self.menus.add_workspace(workspace)
        return workspace

    def begin(self, workbook: Path | None) -> None:
        """Once the window is up."""
        recovered = self.autosave.offer_recovery()
        if workbook is not None and not (recovered and self.document.path == workbook.absolute()):
            self.files.open(workbook)
        # While the planner reads the start page.
        QTimer.singleShot(_IDLE_MS, self, lambda: self.workspace)

    def commit_typing(self) -> None:
        if self.has_workbook:
            self.workspace.tables.grid.commit_typing()

    def close_workbook(self) -> None:
        if self.files.may_discard():
            self.document.load(Tables())
            self.document.set_file(None, "")

    def import_files(self) -> None:
        self._import(self.files.choose_exports())

    def new_week(self) -> None:
        self._import(self.files.choose_exports(), new_week=True)

    def locate_towns(self) -> None:
        from mdvrp_desktop.ui.files.towns import locate_towns

        self.toast.say(locate_towns(self.document, self))

    def print_sheets(self, only_changed: bool = False) -> None:
        from mdvrp_desktop.ui.printing.dialog import PrintDialog

        self.document.settle()
        dialog = PrintDialog(self.document, self, self.files.origin.revisions, only_changed)
        _run(dialog)
        if dialog.revisions != self.files.origin.revisions:
            self.files.origin = replace(self.files.origin, revisions=dialog.revisions)
            self.document.undo_stack.resetClean()
            self.document.file_changed.emit()
        self.toast.say(dialog.outcome)

    def compare_scenarios(self) -> None:
        from mdvrp_desktop.ui.scenarios.dialog import ScenariosDialog

        self.document.settle()
        _run(ScenariosDialog(self.document, self, self.runner.options))

    def advise(self) -> None:
        from mdvrp_desktop.ui.advice.panel import show_advice

        self.document.settle()
        show_advice(self.document, self, self.runner.options)

    def show_help(self) -> None:
        from mdvrp_desktop.ui.window.help import HelpWindow

        window = self.findChild(HelpWindow) or HelpWindow(self)
        window.show()
        window.raise_()
        window.activateWindow()

    def show_about(self) -> None:
        from mdvrp_desktop.ui.window.help import show_about

        show_about(self)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.ActivationChange and self.isActiveWindow():
            self.reload_bar.look_at_file()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if _dropped_files(event.mimeData()):
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()

    def dropEvent(self, event: QDropEvent) -> None:
        if paths := _dropped_files(event.mimeData()):
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()
            # The file manager waits for this event to end, so any question comes after it.
            QTimer.singleShot(0, self, lambda: self._import(paths) if paths[1:] else self.files.open(paths[0]))

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.files.may_discard():
            event.ignore()
            return
        preferences.remember("geometry", bytes(self.saveGeometry().toBase64().data()).decode())
        self.autosave.close()

    def _import(self, paths: list[Path], *, new_week: bool = False) -> None:
        from mdvrp_desktop.ui.files.importing import import_files

        solve, update = self.runner.start, self.update_bar.start
        self.toast.say(import_files(paths, self.document, self.files, self, solve, update, new_week=new_week))

    def _show_page(self) -> None:
        page = self.workspace if self.has_workbook else self.start_page
        if page is not self._pages.currentWidget():
            self._pages.setCurrentWidget(page)
            if self.has_workbook:
                self.workspace.tables.setFocus()
        self.start_page.refresh()
        self.menus.update()
        self._show_title()

    def _show_title(self) -> None:
        title = self.document.title.replace("[*]", "[*][*]")
        self.setWindowTitle(f"{title}[*] – {preferences.APP_NAME}" if title else f"{preferences.APP_NAME}[*]")
        self.setWindowModified(self.document.modified)

    def _show_obstacles(self) -> None:
        tables = self.workspace.tables
        self.workspace.show_pane(tables, True)
        tables.problems.go_to_first()
        self.toast.say(tr("Mend the problems in the tables first."))

    def _restore_geometry(self) -> None:
        if self.restoreGeometry(QByteArray.fromBase64(preferences.recall("geometry", "").encode())):
            return
        screen = self.screen().availableGeometry()
        self.resize(screen.size() * 0.85)
        if screen.width() < 1700:
            self.setWindowState(Qt.WindowState.WindowMaximized)


def _run(dialog: QDialog) -> None:
    dialog.exec()
    dialog.deleteLater()


def _dropped_files(data: QMimeData) -> list[Path]:
    return [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()]
