"""Times the real window: python benchmarks/window.py WORKBOOK, on a desktop or under xvfb-run.

An action is timed from its key or mouse event until everything that follows from it is painted. The longest stall
is the longest that the window answered nothing at all, whatever the cause, background checks and new plans included.
"""

import argparse
import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from itertools import pairwise
from pathlib import Path

from PySide6.QtCore import QEvent, QEventLoop, QPoint, QPointF, Qt, QTimer
from PySide6.QtGui import QMouseEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QWidget

from mdvrp_desktop.tables.distances import with_roads
from mdvrp_desktop.tables.schema import DISTANCES
from mdvrp_desktop.tables.table import Table
from mdvrp_desktop.ui import preferences, tasks
from mdvrp_desktop.ui.board.canvas import Spot
from mdvrp_desktop.ui.solving.options import SolveOptions
from mdvrp_desktop.ui.theme import theme
from mdvrp_desktop.ui.window.launch import create_application, prepare_solver
from mdvrp_desktop.ui.window.main_window import MainWindow

LEFT, NO_KEY = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
TURNS = 4
"""Of the event loop: a change asks for a refresh, which asks for a layout, which asks for a painting."""

FIRST_PAINT = """
import os, sys
from pathlib import Path
from mdvrp_desktop.ui import app, preferences
from mdvrp_desktop.ui.window.main_window import MainWindow

preferences.use_folder(Path(sys.argv[1]))
MainWindow.paintEvent = lambda *_: os._exit(0)
app.main([])
sys.exit(1)
"""


def seconds_until_up(folder: Path) -> float:
    """From starting a new process until its window first paints."""
    started = time.perf_counter()
    subprocess.run([sys.executable, "-c", FIRST_PAINT, str(folder)], check=True, timeout=60)
    return time.perf_counter() - started


def pause(milliseconds: int) -> None:
    loop = QEventLoop()
    QTimer.singleShot(milliseconds, loop.quit)
    loop.exec()


def drag_to(widget: QWidget, point: QPoint) -> None:
    at, none = QPointF(point), Qt.MouseButton.NoButton
    QApplication.sendEvent(widget, QMouseEvent(QEvent.Type.MouseMove, at, widget.mapToGlobal(at), none, LEFT, NO_KEY))


class Planner:
    """Each action prepares itself, and returns the step to time."""

    def __init__(self, window: MainWindow) -> None:
        self.window, self.document, self.random = window, window.document, random.Random(0)
        self.canvas, self.tables = window.workspace.map.canvas, window.workspace.tables
        self.routes = window.workspace.plan.show_page("routes")
        self.board = window.workspace.board.view

    def _stop_on_map(self) -> QPoint:
        frame = self.canvas.frame
        return frame.point(self.random.choice([n for n in frame.in_view if frame.scene.marks[n].number])).toPoint()

    def _stop_in_list(self) -> QPoint:
        entries = self.routes.entries
        rows = [row for row in range(entries.rowCount() - 1) if entries.entry(row).stop and entries.entry(row + 1).stop]
        index = entries.index(self.random.choice(rows), 0)
        self.routes.scrollTo(index, self.routes.ScrollHint.PositionAtCenter)
        return self.routes.visualRect(index).center()

    def select_on_the_map(self) -> Callable[[], None]:
        self.canvas.fit()
        point = self._stop_on_map()
        return lambda: QTest.mouseClick(self.canvas.viewport(), LEFT, NO_KEY, point)

    def select_in_the_route_list(self) -> Callable[[], None]:
        point = self._stop_in_list()
        return lambda: QTest.mouseClick(self.routes.viewport(), LEFT, NO_KEY, point)

    def pan_the_map(self) -> Callable[[], None]:
        viewport, start = self.canvas.viewport(), QPoint(4, 40)
        self.document.selection.pick()
        self.canvas.fit()
        QTest.mousePress(viewport, LEFT, NO_KEY, start)
        drag_to(viewport, start + QPoint(15, 0))
        end = start + QPoint(self.random.randint(20, 60), self.random.randint(-30, 30))
        before = self.canvas.box

        def pan() -> None:
            drag_to(viewport, end)
            QTest.mouseRelease(viewport, LEFT, NO_KEY, end)
            assert self.canvas.box != before

        return pan

    def drag_a_stop_over_another(self) -> Callable[[], None]:
        self.canvas.fit()
        viewport, start, end = self.canvas.viewport(), self._stop_on_map(), self._stop_on_map()
        self.window.workspace.map.pointer.cancel()
        QTest.mousePress(viewport, LEFT, NO_KEY, start)
        return lambda: drag_to(viewport, end)

    def drop_a_stop(self) -> Callable[[], None]:
        viewport, start, before = self.routes.viewport(), self._stop_in_list(), self.document.result
        self.window.workspace.map.pointer.cancel()
        end = start + QPoint(0, self.routes.rowHeight(0) + 5)
        QTest.mousePress(viewport, LEFT, NO_KEY, start)
        drag_to(viewport, end)

        def drop() -> None:
            QTest.mouseRelease(viewport, LEFT, NO_KEY, end)
            assert self.document.result is not before

        return drop

    def move_a_stop_by_key(self) -> Callable[[], None]:
        self.window.workspace.map.pointer.cancel()
        QTest.mouseClick(self.routes.viewport(), LEFT, NO_KEY, self._stop_in_list())
        before = self.document.result

        def move() -> None:
            QTest.keyClick(self.routes, Qt.Key.Key_Down, Qt.KeyboardModifier.AltModifier)
            assert self.document.result is not before

        return move

    def _stop_on_board(self) -> tuple[int, QPoint]:
        board = self.board
        row = self.random.choice([row for row, lane in enumerate(board.lanes) if lane.stops])
        stop = self.random.choice(board.lanes[row].stops)
        board.reveal(Spot(row, stop))
        return row, board.point_of(row, (stop.start + stop.end) / 2)

    def _hold_a_stop_on_board(self) -> QPoint:
        """Returns the same time in the next truck's row."""
        QTest.keyClick(self.board, Qt.Key.Key_Escape)
        row, start = self._stop_on_board()
        other = row + 1 if row + 1 < len(self.board.lanes) else row - 1
        self.board.reveal(Spot(other))
        start.setY(self.board.point_of(row, 0).y())
        QTest.mousePress(self.board.viewport(), LEFT, NO_KEY, start)
        return QPoint(start.x(), self.board.point_of(other, 0).y())

    def _wait_for_the_preview(self) -> None:
        while self.board.drag.working:
            pause(2)
        assert self.board.drag.effect is not None

    def select_on_the_board(self) -> Callable[[], None]:
        _, point = self._stop_on_board()
        return lambda: QTest.mouseClick(self.board.viewport(), LEFT, NO_KEY, point)

    def scroll_the_board(self) -> Callable[[], None]:
        bar = self.board.verticalScrollBar()
        return lambda: bar.setValue((bar.value() + bar.pageStep()) % (bar.maximum() + 1))

    def zoom_the_board(self) -> Callable[[], None]:
        self.board.fit()
        return lambda: self.board.zoom(self.random.uniform(1.2, 3))

    def preview_a_drop_on_the_board(self) -> Callable[[], None]:
        """Until the card has its figures. The longest stall says whether the window answered meanwhile."""
        self.board.fit()
        end = self._hold_a_stop_on_board()

        def preview() -> None:
            drag_to(self.board.viewport(), end)
            self._wait_for_the_preview()

        return preview

    def drop_on_the_board(self) -> Callable[[], None]:
        end, before = self._hold_a_stop_on_board(), self.document.result
        drag_to(self.board.viewport(), end)
        self._wait_for_the_preview()

        def drop() -> None:
            QTest.mouseRelease(self.board.viewport(), LEFT, NO_KEY, end)
            assert self.document.result is not before

        return drop

    def edit_a_demand(self) -> Callable[[], None]:
        return self._edit_a_cell("Demands")

    def edit_a_distance(self) -> Callable[[], None]:
        return self._edit_a_cell("Distances")

    def fill_in_distances(self) -> None:
        """A full matrix is the largest table that there is."""
        problem = self.document.problem
        ids = [node.id for node in problem.places]
        rows = ([id_, *km] for id_, km in zip(ids, problem.travel.km.round(1).tolist(), strict=True))
        self.document.set_tables(self.document.tables.with_tables(Table.new(DISTANCES, ids, rows)), "Distances")
        self.document.settle()

    def _edit_a_cell(self, table: str) -> Callable[[], None]:
        self.window.activateWindow()  # Without a window manager, nothing hands the focus back after a dialog.
        QTest.qWaitForWindowActive(self.window)
        self.tables.show_table(table)
        grid, before = self.tables.grid, self.document.tables
        grid.setFocus()
        grid.setCurrentIndex(grid.model().index(self.random.randrange(10), grid.model().columnCount() - 1))
        for digit in str(self.random.randint(11, 99)):
            QTest.keyClicks(QApplication.focusWidget(), digit)

        def enter() -> None:
            QTest.keyClick(QApplication.focusWidget(), Qt.Key.Key_Return)
            QApplication.processEvents()
            assert self.document.tables is not before

        return enter


def measure(title: str, actions: list[Callable[[], Callable[[], None]]], repeats: int) -> None:
    beats: list[float] = []
    heart = QTimer(interval=5)
    heart.timeout.connect(lambda: beats.append(time.perf_counter()))
    heart.start()
    for action in actions:
        times, processor_times, stall = [], [], 0.0
        for _ in range(repeats):
            step = action()
            pause(60)
            started, processor = time.perf_counter(), time.thread_time()
            beats[:] = [started]
            step()
            for _ in range(TURNS):
                QApplication.processEvents()
            times.append(time.perf_counter() - started)
            processor_times.append(time.thread_time() - processor)
            pause(1500 if action.__name__.startswith("edit") else 100)  # an edit is checked in the background
            stall = max(stall, *(later - earlier for earlier, later in pairwise(beats)))
        figures = statistics.median(times), max(times), stall, statistics.median(processor_times)
        cells = [title, action.__name__.replace("_", " "), *(f"{1000 * figure:.0f}" for figure in figures)]
        print(f"| {' | '.join(cells)} |", flush=True)


def solve(window: MainWindow, seconds: float) -> None:
    """Starts a search from scratch, and returns once the window shows its first plan."""
    window.runner.options = SolveOptions(time_limit=seconds, from_scratch=True)
    window.runner.start()
    document = window.document
    while document.solving and not (document.progress and document.progress.best):
        pause(50)
    pause(500)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("workbook", type=Path)
    parser.add_argument("--repeats", type=int, default=10)
    parser.add_argument("--size", type=int, nargs=2, default=(1920, 1080), metavar=("WIDTH", "HEIGHT"))
    parser.add_argument("--roads", action="store_true", help="estimate and draw the legs by roads")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        starts = [seconds_until_up(Path(folder)) for _ in range(3)]
        print(f"Window up: {statistics.median(starts):.2f} s (median of 3, slowest {max(starts):.2f} s)")
        app = create_application()
        preferences.use_folder(Path(folder))
        theme.apply("light")
        window = MainWindow(recovery_root=Path(folder))
        window.showNormal()
        window.resize(*options.size)
        window.activateWindow()
        started = time.perf_counter()
        window.files.open(options.workbook)
        app.processEvents()
        print(f"{options.workbook.name} open and drawn: {time.perf_counter() - started:.2f} s")
        if options.roads:
            window.document.set_tables(with_roads(window.document.tables), "Roads")
            window.document.settle()
        prepare_solver().wait(lambda: print("Compiling the solver first"))
        try:
            run(window, options.repeats)
        finally:
            tasks.stop_all()


def measure_the_board(planner: Planner, repeats: int) -> None:
    """Leaves the plan as it was."""
    workspace, history = planner.window.workspace, planner.document.undo_stack
    steps = history.index()
    workspace.show_board(True)
    pause(500)
    looking = [planner.select_on_the_board, planner.scroll_the_board, planner.zoom_the_board]
    measure("idle", [*looking, planner.preview_a_drop_on_the_board, planner.drop_on_the_board], repeats)
    history.setIndex(steps)
    workspace.show_board(False)
    pause(500)


def run(window: MainWindow, repeats: int) -> None:
    planner, document = Planner(window), window.document
    looking = [planner.select_on_the_map, planner.select_in_the_route_list, planner.pan_the_map]
    print("\n| While | Action | Median ms | Slowest ms | Longest stall ms | Median CPU ms |\n|---|---|--:|--:|--:|--:|")
    clean = document.tables
    solve(window, 3600)
    measure("solving", [*looking, planner.edit_a_demand], repeats)
    if not document.solving:
        print("The search ended before these were measured: take a larger workbook.")
    window.runner.stop_and_wait()
    document.set_tables(clean, "Restore")
    document.settle()
    pause(500)
    if window.workspace.can_show_board:
        measure_the_board(planner, repeats)
    measure(
        "idle",
        [
            *looking,
            planner.drag_a_stop_over_another,
            planner.drop_a_stop,
            planner.move_a_stop_by_key,
            planner.edit_a_demand,
        ],
        repeats,
    )
    planner.fill_in_distances()
    measure("idle", [planner.edit_a_distance], repeats)
    print(f"\n{len(document.problem.orders):,} orders on {len(document.result.plan.trips)} routes")


if __name__ == "__main__":
    main()
