"""The menus and the toolbar."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QMainWindow, QMenu, QWidget

from mdvrp_desktop.language import tr
from mdvrp_desktop.samples import samples
from mdvrp_desktop.ui import preferences
from mdvrp_desktop.ui.actions import make_action
from mdvrp_desktop.ui.document import Document
from mdvrp_desktop.ui.files.workbooks import Workbooks
from mdvrp_desktop.ui.formatting import menu_text
from mdvrp_desktop.ui.solving.bar import SolveBar
from mdvrp_desktop.ui.solving.runner import SolveRunner
from mdvrp_desktop.ui.theme import Mode, theme
from mdvrp_desktop.ui.window.languages import language_menu
from mdvrp_desktop.ui.window.toolbar import ToolBar

if TYPE_CHECKING:
    from mdvrp_desktop.ui.window.workspace import Workspace


Command = Callable[[], object]


@dataclass(frozen=True)
class WindowCommands:
    commit_typing: Command
    """Comes before every other command."""
    import_files: Command
    new_week: Command
    print_sheets: Command
    update_plan: Command
    close_workbook: Command
    compare_scenarios: Command
    advise: Command
    locate_towns: Command
    show_help: Command
    show_about: Command


class Menus(QObject):
    def __init__(
        self, window: QMainWindow, document: Document, files: Workbooks, runner: SolveRunner, commands: WindowCommands
    ) -> None:
        super().__init__(window)
        self._window, self._document, self._commands = window, document, commands
        self._files, self._runner = files, runner
        self._need_workbook: list[QAction] = []
        self.toolbar = ToolBar()
        self.solve_bar = SolveBar(document, runner)
        self._add_file_menu()
        self._add_edit_menu()
        self._add_view_menu()
        self._add_plan_menu()
        self._add_help_menu()
        self._fill_toolbar()
        for signal in (document.loaded, document.result_changed, document.solving_changed):
            signal.connect(self.update)
        # Queued, because the stack also reports its own destruction, when the menus are gone.
        document.undo_stack.indexChanged.connect(self.update, Qt.ConnectionType.QueuedConnection)
        self.update()

    def add_workspace(self, workspace: "Workspace") -> None:
        """The workspace is built after the window is up, and brings its own commands."""
        tables = workspace.tables
        for group in tables.commands.groups:
            self._edit.addSeparator()
            self._edit.addActions(group)
        self._edit.addSeparator()
        self._edit.addAction(tables.find_action)
        self._add(self._edit, tr("Find &next"), partial(tables.find_bar.seek, 1), "F3")
        self._add(self._edit, tr("Next pro&blem"), tables.problems.go_to_next, "F8")
        self._view.addSeparator()
        for pane, name in zip(workspace.panes, (tr("&Tables"), tr("&Map"), tr("&Plan")), strict=True):
            self._add_pane_switch(workspace, pane, name)
        self._add_board_switch(workspace)
        self._add(self._view, tr("&Reset the layout"), workspace.reset_layout)
        self._view.addSeparator()
        self._add(self._view, tr("&Zoom the map to fit"), workspace.map.canvas.fit, "Ctrl+0")
        self._add(self._view, tr("Save the map as an &image…"), workspace.map.export_image)
        self._view.addSeparator()
        self._view.addMenu(tables.columns_menu)
        self._add(self._view, tr("&Next table"), partial(tables.step_table, 1), "Ctrl+PgDown")
        self._add(self._view, tr("Pre&vious table"), partial(tables.step_table, -1), "Ctrl+PgUp")
        self._add(self._view, tr("Next p&ane"), partial(workspace.focus_next_pane, 1), "F6")
        self._add(self._view, tr("Previous pan&e"), partial(workspace.focus_next_pane, -1), "Shift+F6")
        self.update()

    def update(self) -> None:
        document, is_open, history = self._document, bool(self._document.title), self._document.undo_stack
        for action in (*self._need_workbook, self._edit.menuAction()):
            action.setEnabled(is_open)
        self.toolbar.setVisible(is_open)
        self.solve.setEnabled(is_open and not document.solving)
        self.stop.setEnabled(document.solving)
        for action in (self.print, self.export, self.clear_plan, self.advice):
            action.setEnabled(document.result is not None and not document.solving)
        self.update_plan.setEnabled(document.result is not None and not document.solving)
        self.scenarios.setEnabled(is_open and not document.solving)
        self.undo.setEnabled(history.canUndo())
        self.redo.setEnabled(history.canRedo())
        self.undo.setText(tr("&Undo {0}").format(menu_text(history.undoText())).strip())
        self.redo.setText(tr("&Redo {0}").format(menu_text(history.redoText())).strip())

    def _add(
        self, menu: QMenu, text: str, command: Command, *keys: str, icon: str = "", always: bool = False
    ) -> QAction:
        def run() -> None:
            self._commands.commit_typing()
            command()

        action = make_action(self, text, run, *keys, icon=icon)
        menu.addAction(action)
        if not always:
            self._need_workbook.append(action)
        return action

    def _add_file_menu(self) -> None:
        commands, files, menu = self._commands, self._files, self._window.menuBar().addMenu(tr("&File"))
        self.new = self._add(menu, tr("&New"), files.new, "Ctrl+N", icon="new", always=True)
        self.open = self._add(menu, tr("&Open…"), files.choose_and_open, "Ctrl+O", icon="open", always=True)
        self._recent = menu.addMenu(tr("Open &recent"))
        menu.aboutToShow.connect(self._list_recent)
        sample_menu = menu.addMenu(tr("Open a sa&mple"))
        for sample in samples():
            self._add(sample_menu, menu_text(sample.title), partial(files.open, sample.path, sample.title), always=True)
        menu.addSeparator()
        self.save = self._add(menu, tr("&Save"), files.save, "Ctrl+S", icon="save")
        self._add(menu, tr("Save &as…"), files.save_as, "Ctrl+Shift+S", "F12")
        menu.addSeparator()
        self.import_files = self._add(menu, tr("&Import…"), commands.import_files, "Ctrl+I", icon="import", always=True)
        self.new_week = self._add(menu, tr("New &week…"), commands.new_week, "Ctrl+Shift+N", icon="week")
        self.export = self._add(menu, tr("&Export with truck sheets…"), files.export, "Ctrl+E", icon="export")
        self._add(menu, tr("Save an empty &template…"), files.save_template, always=True)
        self.print = self._add(menu, tr("&Print or save as PDF…"), commands.print_sheets, "Ctrl+P", icon="print")
        menu.addSeparator()
        self._add(menu, tr("&Close"), commands.close_workbook, "Ctrl+W")
        self._add(menu, tr("E&xit"), self._window.close, "Ctrl+Q", always=True)

    def _add_edit_menu(self) -> None:
        self._edit, history = self._window.menuBar().addMenu(tr("&Edit")), self._document.undo_stack
        self.undo = self._add(self._edit, tr("Undo"), history.undo, "Ctrl+Z", icon="undo")
        self.redo = self._add(self._edit, tr("Redo"), history.redo, "Ctrl+Y", "Ctrl+Shift+Z", icon="redo")

    def _add_view_menu(self) -> None:
        self._view, group = self._window.menuBar().addMenu(tr("&View")), QActionGroup(self)
        themes = self._view.addMenu(tr("T&heme"))
        modes: dict[Mode, str] = {
            "system": tr("As the &system"),
            "light": tr("&Light"),
            "dark": tr("&Dark"),
        }
        for mode, text in modes.items():
            action = group.addAction(self._add(themes, text, partial(_choose_theme, mode), always=True))
            action.setCheckable(True)
            action.setChecked(mode == theme.mode)
        self._view.addMenu(language_menu(self._window))

    def _add_pane_switch(self, workspace: "Workspace", pane: QWidget, name: str) -> None:
        key = f"Ctrl+{workspace.panes.index(pane) + 1}"
        action = self._add(self._view, name, lambda: workspace.show_pane(pane, pane.isHidden()), key)
        action.setCheckable(True)
        self._view.aboutToShow.connect(lambda: action.setChecked(not pane.isHidden()))

    def _add_board_switch(self, workspace: "Workspace") -> None:
        def switch() -> None:
            self._commands.commit_typing()
            workspace.show_board(not workspace.board_shown)

        def follow() -> None:
            self.board.setVisible(workspace.has_times)
            self.board.setEnabled(workspace.can_show_board)
            self.board.setChecked(workspace.board_shown)

        self.board = make_action(self, tr("Week &board"), switch, "Ctrl+4", icon="board")
        self.board.setCheckable(True)
        self._view.addAction(self.board)
        self.toolbar.insertAction(self.scenarios, self.board)
        self.toolbar.name(self.board, tr("Board"), first=True)
        workspace.board_changed.connect(follow)
        follow()

    def _add_plan_menu(self) -> None:
        commands, runner, menu = self._commands, self._runner, self._window.menuBar().addMenu(tr("&Plan"))
        self.solve = self._add(menu, tr("&Solve"), runner.start, "F5")
        self.update_plan = self._add(menu, tr("&Update plan…"), commands.update_plan, "Ctrl+F5", icon="update")
        self.solve_bar.add_beside(self.update_plan)
        self.stop = self._add(menu, tr("S&top"), runner.stop, "Shift+F5")
        self._add(menu, tr("Solve &options…"), runner.choose_options)
        menu.addSeparator()
        self.scenarios = self._add(menu, tr("S&cenarios…"), commands.compare_scenarios, "F7", icon="scenarios")
        self.advice = self._add(menu, tr("&Advice…"), commands.advise, "Shift+F7", icon="advice")
        self.locate = self._add(menu, tr("&Locate towns…"), commands.locate_towns)
        self.distances = menu.addMenu(tr("&Distances"))
        self._need_workbook.append(self.distances.menuAction())
        menu.addSeparator()
        remove = partial(self._document.set_result, None, tr("Remove the plan"))
        self.clear_plan = self._add(menu, tr("&Remove the plan"), remove)

    def _add_help_menu(self) -> None:
        menu = self._window.menuBar().addMenu(tr("&Help"))
        self._add(menu, tr("Planner's &guide"), self._commands.show_help, "F1", always=True)
        self._add(menu, tr("&About"), self._commands.show_about, always=True)

    def _fill_toolbar(self) -> None:
        self.toolbar.addActions([self.new, self.open, self.save])
        self.toolbar.addSeparator()
        self.toolbar.addActions([self.undo, self.redo])
        self.toolbar.addSeparator()
        self.toolbar.addActions(
            [self.import_files, self.new_week, self.scenarios, self.advice, self.export, self.print]
        )
        self.toolbar.addWidget(self.solve_bar)
        named = (
            (self.print, tr("Print")),
            (self.advice, tr("Advice")),
            (self.new_week, tr("New week")),
            (self.import_files, tr("Import")),
            (self.scenarios, tr("Scenarios")),
            (self.export, tr("Export")),
        )
        for action, text in named:
            self.toolbar.name(action, text)
        self._window.addToolBar(self.toolbar)

    def _list_recent(self) -> None:
        self._recent.clear()
        for path in preferences.recent_files():
            self._recent.addAction(menu_text(str(path)), partial(self._files.open, path))
        self._recent.setEnabled(not self._recent.isEmpty())


def _choose_theme(mode: Mode) -> None:
    preferences.remember("theme", mode)
    theme.apply(mode)
