import os
import subprocess
import sys

import pytest
from PySide6.QtCore import QEvent, QObject, Qt, QUrl
from PySide6.QtGui import QAction
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication

from mdvrp_desktop import solver
from mdvrp_desktop.samples import samples
from mdvrp_desktop.solver.options import SolverError
from mdvrp_desktop.ui import app, preferences
from mdvrp_desktop.ui.theme import theme
from mdvrp_desktop.ui.window.errors import ErrorDialog, ErrorReporter
from mdvrp_desktop.ui.window.help import HelpWindow
from mdvrp_desktop.ui.window.main_window import MainWindow
from mdvrp_desktop.ui.window.self_test import run_self_test
from mdvrp_desktop.ui.window.start_page import Tile
from mdvrp_desktop.workbook.files import open_workbook


def test_the_start_page_offers_recent_files_and_samples(desk):
    desk.press("Ctrl+W")
    tiles = {tile.accessibleName(): tile for tile in desk.window.start_page.widget().findChildren(Tile)}
    assert "week.xlsx" in tiles
    QTest.mouseClick(tiles[samples()[0].title], Qt.MouseButton.LeftButton)
    assert (desk.document.title, desk.document.path) == (samples()[0].title, None)
    assert desk.window.workspace.isVisible()


def test_everything_fits_a_small_laptop(desk):
    desk.give_plan()
    QApplication.processEvents()
    least = desk.window.minimumSizeHint()
    assert (least.width() <= 1280, least.height() <= 640) == (True, True)


def test_every_button_has_a_name_for_screen_readers(desk):
    buttons = [each for each in desk.window.findChildren(QAbstractButton) if each.isVisible()]
    assert [b for b in buttons if not (b.text() or b.accessibleName() or b.inherits("QTableCornerButton"))] == []


def test_the_keyboard_reaches_every_pane_and_table(desk):
    for pane in (desk.window.workspace.map, desk.window.workspace.plan, desk.tables):
        desk.press("F6")
        assert pane.isAncestorOf(QApplication.focusWidget())
    desk.press("Ctrl+PgDown")
    assert (desk.grid.table.spec.name, desk.grid.hasFocus()) == ("Demands", True)
    desk.press("Ctrl+Tab")
    assert not desk.grid.hasFocus()


def test_the_layout_is_remembered(desk):
    desk.window.workspace.splitter.moveSplitter(400, 1)
    desk.grid.setColumnWidth(1, 222)
    desk.press("Ctrl+2")
    second = MainWindow(recovery_root=desk.folder)
    second.setWindowState(Qt.WindowState.WindowNoState)
    second.resize(1366, 768)
    second.show()
    second.files.open(desk.path)
    QApplication.processEvents()
    assert second.workspace.splitter.sizes()[0] == pytest.approx(400, abs=3)
    workspace = second.workspace
    assert (workspace.tables.grid.columnWidth(1), workspace.map.isVisible()) == (222, False)
    workspace.reset_layout()
    assert workspace.tables.grid.columnWidth(1) < 222 and workspace.map.isVisible()
    assert (preferences.recall("widths", {}), preferences.recall("hidden-panes", [])) == ({}, [])
    second.close()


def test_hidden_tables_return_for_a_new_workbook(desk):
    desk.press("Ctrl+1")
    assert not desk.tables.isVisible()
    desk.press("Ctrl+N")
    assert desk.tables.isVisible()


def test_the_theme_is_chosen_and_remembered(desk):
    choices = {action.text(): action for action in desk.window.menus.findChildren(QAction)}
    choices["&Dark"].trigger()
    assert (preferences.theme_mode(), desk.grid.grab().toImage().pixelColor(200, 300).lightness() < 80) == (
        "dark",
        True,
    )
    choices["&Light"].trigger()
    assert not theme.dark


def test_an_unexpected_error_offers_to_save_and_to_copy_the_details(desk):
    desk.enter(2, "X", "11")
    reporter = ErrorReporter(desk.window, desk.window.files.rescue)
    reporter.report(KeyError, KeyError("<b>lost</b>"), None)
    QApplication.processEvents()
    dialog = desk.window.findChild(ErrorDialog)
    desk.will_choose(desk.folder / "rescued.xlsx")
    for button in (dialog.copy_button, dialog.save_button):
        QTest.mouseClick(button, Qt.MouseButton.LeftButton)
    dialog.close()
    assert "KeyError: '<b>lost</b>'" in QApplication.clipboard().text()
    assert open_workbook(desk.folder / "rescued.xlsx").problem.place("A").x == 11


def test_help_opens_at_the_guide_and_follows_its_links(desk):
    desk.press("F1")
    help_window = desk.window.findChild(HelpWindow)
    assert help_window.contents.currentItem().text() == "Planner's guide"
    help_window.page.anchorClicked.emit(QUrl("printing.md"))
    assert help_window.page.toPlainText().startswith("Printing")
    assert help_window.contents.currentRow() > 0
    help_window.close()


def test_the_self_test_fails_when_the_solver_does(monkeypatch, capsys):
    def fail(*_, **__):
        raise SolverError("CBC is missing.")

    monkeypatch.setattr(solver, "solve", fail)
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    assert run_self_test() == 1
    assert "CBC is missing." in capsys.readouterr().err


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux can lack a display")
def test_without_a_display_there_is_a_plain_message():
    environment = {k: v for k, v in os.environ.items() if k not in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")}
    run = subprocess.run([sys.executable, "-m", "mdvrp_desktop.ui"], env=environment, capture_output=True, text=True)
    assert (run.returncode, "there is no display" in run.stderr) == (1, True)


def test_a_missing_system_library_is_named(monkeypatch, capsys):
    def load():
        raise OSError("libxcb-cursor.so.0: cannot open shared object file")

    monkeypatch.setattr(app, "_load_x11_plugin", load)
    assert app.main([]) == 1
    assert "libxcb-cursor.so.0" in capsys.readouterr().err


def test_no_stray_window_flashes_up_while_a_workbook_opens(desk, qapp):
    shown = []

    class Watcher(QObject):
        def eventFilter(self, watched, event):
            if event.type() == QEvent.Type.Show and watched.isWidgetType() and watched.isWindow():
                shown.append(type(watched).__name__)
            return False

    watcher, second = Watcher(), MainWindow(recovery_root=desk.folder)
    qapp.installEventFilter(watcher)
    panes = second.workspace.panes
    qapp.removeEventFilter(watcher)
    second.close()
    assert panes and shown == []
