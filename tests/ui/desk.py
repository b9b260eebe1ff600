"""Works the main window with keys and the mouse, as a planner does."""

from pathlib import Path

import openpyxl
from PySide6.QtCore import QEvent, Qt, QTimer
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QMessageBox

from mdvrp_desktop.domain.evaluator import evaluate
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.ui import tasks
from mdvrp_desktop.ui.window.main_window import MainWindow
from mdvrp_desktop.workbook.importing import memory
from tests.builders import make_plan, trip

SHEETS = {
    "Nodes": [
        ("ID", "Type", "Name", "X", "Y"),
        ("W", "Depot", "West", 0, 0),
        ("E", "Depot", "East", 100, 0),
        ("A", "Customer", "İzmir", 10, 0),
        ("B", "Customer", "Bursa", 20, 0),
        ("C", "Customer", "Çorum", 80, 0),
        ("D", "Customer", "Denizli", 90, 0),
    ],
    "Demands": [("Customer", "Tile"), *((customer, 10) for customer in "ABCD")],
    "Vehicles": [("ID", "Capacity", "Count"), ("Truck", 20, 2)],
    "Incoterms": [("Term", "Cost per unit"), ("FOB", 1), ("CIF", 2)],
    "Allowances": [("Customer", "FOB", "CIF"), *((customer, "x", "x") for customer in "ABCD")],
}
BEST_PLAN = make_plan(trip("W", "AB"), trip("E", "DC"), terms=dict.fromkeys("ABCD", "FOB"))
BEST_TOTAL = 120
"""80 km, and 40 tiles at 1."""


def write_sheets(path, sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def optimal_result(problem):
    return Result("optimal", BEST_PLAN, evaluate(problem, BEST_PLAN), BEST_TOTAL)


class Desk:
    def __init__(self, qtbot, folder, monkeypatch):
        self.qtbot, self.folder, self._monkeypatch = qtbot, folder, monkeypatch
        monkeypatch.setattr(memory, "user_config_path", lambda *_, **__: folder / "config")
        self.messages, self._answers = [], []
        self._watcher = QTimer(interval=10)
        self._watcher.timeout.connect(self._answer)
        self._watcher.start()
        self.path = write_sheets(folder / "week.xlsx", SHEETS)
        self.window = MainWindow(recovery_root=folder / "recovery")
        self.document = self.window.document
        self.window.setWindowState(Qt.WindowState.WindowNoState)
        self.window.resize(1366, 768)
        self.window.show()

    @property
    def tables(self):
        return self.window.workspace.tables

    @property
    def grid(self):
        return self.tables.grid

    def activate(self):
        self.window.activateWindow()
        self.qtbot.waitUntil(self.window.isActiveWindow)

    def leave(self):
        self.window.runner.stop_and_wait()
        self.window.commit_typing()
        self.document.settle()
        self.document.undo_stack.setClean()
        self.window.close()
        tasks.stop_all()
        self.window.deleteLater()
        # No event loop runs between tests, and each window that is left slows every later change of theme.
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        self._watcher.stop()
        assert not self._answers, "a question was expected"

    def unfold_tables(self):
        """A solve puts them away, in a window as narrow as this."""
        if (tab := self.window.workspace.tables_tab).isVisible():
            QTest.mouseClick(tab, Qt.MouseButton.LeftButton)
            QApplication.processEvents()

    def show(self, table):
        self.unfold_tables()
        QTest.mouseClick(self.tables.switcher.buttons[table], Qt.MouseButton.LeftButton)
        self.grid.setFocus()

    def centre(self, row, heading):
        self.unfold_tables()
        model = self.grid.table
        column = [model.sheet.headings[column] for column in model.columns].index(heading)
        self.grid.scrollTo(model.index(row, column))
        return self.grid.visualRect(model.index(row, column)).center()

    def click(self, row, heading, modifier=Qt.KeyboardModifier.NoModifier):
        QTest.mouseClick(self.grid.viewport(), Qt.MouseButton.LeftButton, modifier, self.centre(row, heading))
        QApplication.processEvents()

    def drag_over(self, first, last):
        self.click(*first)
        self.click(*last, Qt.KeyboardModifier.ShiftModifier)

    def press(self, *keys):
        for key in keys:
            combination = QKeySequence(key)[0]
            QTest.keyClick(self._focus(), combination.key(), combination.keyboardModifiers())
            QApplication.processEvents()

    def type(self, text):
        """A tab is the Tab key, and a line break is Enter."""
        for character in text:
            if character in "\t\n":
                self.press("Tab" if character == "\t" else "Return")
            else:
                QTest.keyClicks(self._focus(), character)

    def enter(self, row, heading, text):
        self.click(row, heading)
        self.type(f"{text}\n")
        self.document.settle()

    def paste(self, text):
        QApplication.clipboard().setText(text)
        self.press("Ctrl+V")
        self.document.settle()

    def rows(self, table):
        return [row.cells for row in self.document.tables[table].rows]

    def values(self, table, heading):
        table = self.document.tables[table]
        column = [each.name for each in table.headings].index(heading)
        return [row.cells[column] for row in table.rows]

    def give_plan(self):
        self.document.set_result(optimal_result(self.document.problem), "Solve")

    def click_solve(self):
        QTest.mouseClick(self.window.menus.solve_bar.button, Qt.MouseButton.LeftButton)

    def wait_for_solve(self):
        self.qtbot.waitUntil(lambda: not self.document.solving, timeout=120_000)
        self.document.settle()

    def will_answer(self, *buttons):
        """The next message boxes get these buttons, by the start of their text. Any other is dismissed."""
        self._answers.extend(buttons)

    def will_choose(self, path: Path):
        for name in ("getOpenFileName", "getSaveFileName"):
            self._monkeypatch.setattr(QFileDialog, name, lambda *_: (str(path), ""))
        self._monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_: ([str(path)], ""))

    def _focus(self):
        if not (QApplication.activePopupWidget() or QApplication.activeWindow()):
            self.activate()  # No window manager hands the focus back after a popup.
        return QApplication.activePopupWidget() or QApplication.focusWidget() or self.window

    def _answer(self):
        box = QApplication.activeModalWidget()
        if not isinstance(box, QMessageBox):
            return
        self.messages.append(box.text())
        wanted = self._answers.pop(0) if self._answers else None
        buttons = [each for each in box.buttons() if wanted and each.text().replace("&", "").startswith(wanted)]
        if buttons:
            QTest.mouseClick(min(buttons, key=lambda each: len(each.text())), Qt.MouseButton.LeftButton)
        else:
            box.reject()
        self.window.activateWindow()
