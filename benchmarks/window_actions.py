"""What a planner does in the window, for benchmarks/window.py to time."""

import random
from collections.abc import Callable
from itertools import pairwise

from PySide6.QtCore import QEvent, QEventLoop, QPoint, QPointF, Qt, QTimer
from PySide6.QtGui import QMouseEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QWidget

from mdvrp_desktop.tables.schema import DISTANCES
from mdvrp_desktop.tables.table import Table
from mdvrp_desktop.ui.board.canvas import Spot
from mdvrp_desktop.ui.window.main_window import MainWindow

LEFT, NO_KEY = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier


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
        stops = [entries.entry(row).stop for row in range(entries.rowCount())]
        rows = [row for row, (stop, after) in enumerate(pairwise(stops)) if stop and after == stop + 1]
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

    def move_a_stop_by_key_on_the_board(self) -> Callable[[], None]:
        self.board.fit()
        rows = [row for row, lane in enumerate(self.board.lanes) if lane.trips and len(lane.trips[0].calls) > 1]
        row = self.random.choice(rows)
        stop = self.board.lanes[row].stops[0]
        self.board.reveal(Spot(row, stop))
        QTest.mouseClick(self.board.viewport(), LEFT, NO_KEY, self.board.point_of(row, (stop.start + stop.end) / 2))
        before = self.document.result

        def move() -> None:
            QTest.keyClick(self.board, Qt.Key.Key_Right, Qt.KeyboardModifier.AltModifier)
            assert self.document.result is not before

        return move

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
