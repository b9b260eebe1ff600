"""A planner at the main window, with a plan whose figures can be worked out by hand.

W (0, 0) serves A (30, 40) and B (30, -40): 50 + 80 + 50 km. E (120, 0) serves C (90, 40) and D (90, 0): 50 + 40 + 30.
"""

import pytest
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt
from PySide6.QtGui import QContextMenuEvent, QMouseEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from mdvrp_desktop.domain.evaluator import evaluate
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.ui.plan.dragging import Hint
from tests.builders import make_plan, trip
from tests.ui.desk import write_sheets

LEFT, PLAIN = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
MARKUP = "<b>B&Q</b>"
SHEETS = {
    "Nodes": [
        ("ID", "Type", "Name", "X", "Y"),
        ("W", "Depot", "West", 0, 0),
        ("E", "Depot", "East", 120, 0),
        ("A", "Customer", "Ankara", 30, 40),
        ("B", "Customer", MARKUP, 30, -40),
        ("C", "Customer", "Çorum", 90, 40),
        ("D", "Customer", "Denizli", 90, 0),
    ],
    "Demands": [("Customer", "Tile"), *((customer, 10) for customer in "ABCD")],
    "Capacities": [("Depot", "Tile"), ("W", 40), ("E", 25)],
    "Vehicles": [("ID", "Capacity", "Count", "Cost per km"), ("Truck", 30, 3, 1), ("Van", 10, 1, 2)],
    "Incoterms": [("Term", "Cost per unit"), ("FOB", 1), ("CIF", 3), ("EXW", 20)],
    "Allowances": [("Customer", "FOB", "CIF", "EXW"), ("A", "x", "x", "x"), *((c, "x", "x") for c in "BCD")],
    "Settings": [("Setting", "Value"), ("Currency", "EUR")],
}
PLAN = make_plan(trip("W", "AB"), trip("E", "CD"), terms=dict.fromkeys("ABCD", "FOB"))
TOTAL = 340
BOUND = 290


def settle():
    for _ in range(4):
        QApplication.processEvents()


def plain(text):
    return text.replace("\N{NO-BREAK SPACE}", " ")


def hold_and_move(widget, point):
    at = QPointF(point)
    event = QMouseEvent(QEvent.Type.MouseMove, at, widget.mapToGlobal(at), Qt.MouseButton.NoButton, LEFT, PLAIN)
    QApplication.sendEvent(widget, event)


class Planner:
    def __init__(self, desk, sheets=SHEETS, plan=PLAN):
        self.desk, self.document, self.press = desk, desk.document, desk.press
        self.map, self.panel = desk.window.workspace.map, desk.window.workspace.plan
        self.canvas, self.headline = self.map.canvas, self.panel.headline
        self._held = None
        self.open(sheets, plan)

    def open(self, sheets, plan=None):
        self.document.undo_stack.setClean()
        self.desk.window.files.open(write_sheets(self.desk.folder / "planning.xlsx", sheets))
        if plan is not None:
            self.document.set_result(self.solved(plan), "Solve")
        self.desk.activate()
        settle()

    def solved(self, plan):
        evaluation = evaluate(self.document.problem, plan)
        if evaluation.complete:
            return Result("feasible", plan, evaluation, BOUND)
        return Result("infeasible", plan, evaluation, problems=("One more truck would mend it.",))

    @property
    def routes(self):
        """Such as ["W:AB", "E:CD"]."""
        return [f"{r.depot}:{''.join(load.order for load in r.loads)}" for r in self.document.result.plan.trips]

    @property
    def total(self):
        return pytest.approx(self.document.result.evaluation.cost.total)

    def page(self, key):
        page = self.panel.show_page(key)
        settle()
        return page

    def on_map(self, node, other=None):
        """A node's place, or the middle of the way to another."""
        frame, index = self.canvas.frame, self.canvas.map_scene.problem.index
        return ((frame.point(index[node]) + frame.point(index[other or node])) * 0.5).toPoint()

    def in_list(self, text, offset=0):
        routes = self.page("routes")
        row = next(
            row for row, entry in enumerate(routes.entries.rows) if (entry.cells["place"] or "").startswith(text)
        )
        routes.scrollTo(routes.entries.index(row, 0))
        return routes.visualRect(routes.entries.index(row, 0)).center() + QPoint(0, offset)

    def click(self, view, point, modifier=PLAIN):
        view.setFocus()
        QTest.mouseClick(view.viewport(), LEFT, modifier, point)
        settle()

    def click_row(self, view, row):
        self.click(view, view.visualRect(view.model().index(row, 0)).center())

    def push(self, button):
        assert button.isVisible() and button.isEnabled()
        QTest.mouseClick(button, LEFT)
        settle()

    def drag(self, view, start, end):
        """Leaves the button held, for `drop`."""
        view.setFocus()
        QTest.mousePress(view.viewport(), LEFT, PLAIN, start)
        for point in ((start + end) / 2, end):
            QTest.qWait(12)  # pyqtgraph drops moves that come faster
            hold_and_move(view.viewport(), point)
        self._held = view, end
        settle()

    def drop(self):
        view, point = self._held
        QTest.mouseRelease(view.viewport(), LEFT, PLAIN, point)
        settle()

    @property
    def hint(self):
        return plain("".join(hint.text() for hint in self.desk.window.findChildren(Hint) if hint.isVisible()))

    def right_click(self, view, point):
        viewport = view.viewport()
        QTest.mouseClick(viewport, Qt.MouseButton.RightButton, PLAIN, point)
        event = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, point, viewport.mapToGlobal(point))
        QApplication.sendEvent(viewport, event)
        settle()

    @property
    def menu(self):
        return [_caption(action) for action in QApplication.activePopupWidget().actions() if action.text()]

    def choose(self, *texts):
        """Walks the open menu and its submenus with the keyboard."""
        for text in texts:
            menu = QApplication.activePopupWidget()
            menu.setActiveAction(next(action for action in menu.actions() if _caption(action).startswith(text)))
            if QApplication.activePopupWidget() is menu:
                QTest.keyClick(menu, Qt.Key.Key_Return)
            settle()
        if QApplication.activePopupWidget() is None:
            self.desk.activate()

    def close_menus(self):
        while menu := QApplication.activePopupWidget():
            menu.close()


def _caption(action):
    return plain(action.text()).replace("&&", "\0").replace("&", "").replace("\0", "&")


def cells(view, *keys):
    """As shown, by row."""
    model = view.rows_model
    columns = [[column.key for column in model.table.columns].index(key) for key in keys]
    return [tuple(model.data(model.index(row, column)) for column in columns) for row in range(model.rowCount())]


@pytest.fixture
def planner(bare_desk):
    planner = Planner(bare_desk)
    yield planner
    planner.close_menus()
