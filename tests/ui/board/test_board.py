"""A week that can be worked out by hand, at 60 km/h from Monday 1 March 06:00, with an hour to load and to unload.

Truck #1 takes SO-1 from West to Ankara (120 km) on Monday, and SO-2 from West to Bursa (180 km) once it is ready on
Tuesday. Truck #2 takes SO-3 and SO-4 from East to Çorum (60 km) on Monday. A third truck and a one-way hire are spare.
"""

import threading
from dataclasses import replace
from datetime import datetime

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from mdvrp_desktop.domain import evaluator
from mdvrp_desktop.domain.entities import Place, Settings, Vehicle
from mdvrp_desktop.domain.plan import Plan
from mdvrp_desktop.domain.result import unsolved_result
from mdvrp_desktop.ui.board.labels import Label, placed
from mdvrp_desktop.ui.plan import worker
from mdvrp_desktop.ui.selection import Picked
from tests.builders import make_problem, order, trip
from tests.ui.planning import LEFT, MARKUP, PLAIN, SHEETS, cells, plain, planner, settle  # noqa: F401

MON, TUE, WED = -6, 18, 42
OFFICE = tuple((24 * day + 8, 24 * day + 17) for day in range(5))
PLACES = (
    Place("W", True, "West", 0, 0, loading_hours=1),
    Place("E", True, "East", 300, 0, loading_hours=1),
    Place("A", name="Ankara", x=120, y=0, service_hours=1, weekly_hours=OFFICE),
    Place("B", name="Bursa", x=180, y=0, service_hours=1),
    Place("C", name=MARKUP, x=240, y=0, service_hours=1),
)
FLEET = (Vehicle("Truck", 20, count=3, max_trips=3, regulated=True), Vehicle("Hire", 20, depot="E", returns=False))
ORDERS = (
    order("SO-1", "A", due=MON + 12),
    order("SO-2", "B", ready=TUE + 8),
    order("SO-3", "C", 5),
    order("SO-4", "C", 5),
)
PLAN = Plan((trip("W", ["SO-1"]), trip("W", ["SO-2"]), trip("E", ["SO-3", "SO-4"], number=2)))
FIRST, SECOND, SPARE, HIRE = range(4)


class Dispatcher:
    def __init__(self, planner):  # noqa: F811
        self.planner, self.document, self.workspace = planner, planner.document, planner.desk.window.workspace
        self.view = self.workspace.board.view

    def open(self, plan=PLAN, **fields):
        fields = {"settings": Settings(plan_start=datetime(2027, 3, 1, 6)), "orders": ORDERS, **fields}
        problem = make_problem(PLACES, FLEET, **fields)
        self.document.load(self.document.tables, unsolved_result(problem, plan, "edited"), (problem, ()))
        self.workspace.show_board(True)
        settle()
        return self

    @property
    def weeks(self):
        """Such as {"Truck #1": "W:1 W:2"}."""
        return {
            truck.name: " ".join(f"{t.trip.depot}:{''.join(x.order[-1] for x in t.trip.loads)}" for t in truck.trips)
            for truck in self.document.result.evaluation.trucks
        }

    def stop(self, row, number=0):
        stop = self.view.lanes[row].stops[number]
        return self.view.point_of(row, (stop.start + stop.end) / 2)

    def loading(self, row, number=0):
        return self.view.point_of(row, self.view.lanes[row].trips[number].begins + 0.3)

    def drag(self, start, end):
        self.planner.drag(self.view, start, end)

    def says(self, point):
        return [plain(line).strip() for line in self.view.details_at(self.view.spot_at(point))]


@pytest.fixture
def board(planner):  # noqa: F811
    return Dispatcher(planner).open()


def test_a_workbook_without_times_has_no_board(planner):  # noqa: F811
    window = planner.desk.window
    planner.press("Ctrl+4")
    assert not window.menus.board.isVisible() and not window.workspace.board.isVisible()


def test_the_board_takes_turns_with_the_tables_and_goes_with_the_plan(board):
    workspace, press = board.workspace, board.planner.press

    def seen():
        return [pane.isVisible() for pane in (*workspace.panes, workspace.board)]

    assert seen() == [False, True, True, True] and board.view.hasFocus()
    press("Ctrl+1")
    assert seen() == [True, True, True, False]
    press("Ctrl+4")
    assert seen() == [False, True, True, True]
    press("Ctrl+F")
    assert seen()[0] and workspace.tables.find_bar.isAncestorOf(QApplication.focusWidget())
    press("Ctrl+4")
    board.document.set_result(None, "Remove")
    assert seen() == [True, True, True, False] and not board.planner.desk.window.menus.board.isEnabled()


def test_there_is_a_row_for_each_truck_for_the_spares_and_for_what_is_not_served(board):
    board.open(Plan(PLAN.trips[1:]))
    rows = [(lane.truck, len(lane.trips), lane.spare, bool(lane.unserved)) for lane in board.view.lanes]
    assert rows == [
        (("Truck", 1), 1, 0, False),
        (("Truck", 2), 1, 0, False),
        (("Truck", 3), 0, 1, False),
        (("Hire", 1), 0, 1, False),
        (None, 0, 0, True),
    ]
    board.drag(board.view.point_of(4, MON + 10), board.view.point_of(FIRST, MON + 10))
    board.planner.drop()
    assert board.weeks["Truck #1"] == "W:1 W:2" and board.document.result.evaluation.complete


def test_hovering_gives_a_stops_window_and_slack_and_what_the_truck_is_doing(board):
    stop = board.view.lanes[FIRST].stops[0]
    slack = round(60 * (MON + 12 - stop.start))
    assert (
        board.says(board.stop(FIRST))[-1] == f"Window: Mon 1 Mar 08:00 – 12:00. Slack: {slack // 60}:{slack % 60:02} h"
    )
    assert board.says(board.loading(SECOND))[0] == "Loading at East: Mon 1 Mar 06:00 – 07:00 (1:00 h)"
    assert board.says(board.view.point_of(FIRST, TUE + 1))[0].startswith("Rest at West: Mon 1 Mar")
    assert "Driving: 10:00 h of at most 56:00 h" in board.says(QPoint(10, board.stop(FIRST).y()))


def test_the_selection_is_shared_both_ways(board):
    selection, click = board.document.selection, board.planner.click
    click(board.view, board.stop(SECOND))
    assert selection.picked == Picked(orders=frozenset(["SO-3", "SO-4"]))
    click(board.view, board.loading(FIRST, 1))
    assert selection.picked == Picked(trips=frozenset([1]))
    click(board.view, QPoint(10, board.stop(FIRST).y()))
    assert selection.picked.trips == {0, 1}
    selection.pick(["B"])
    assert [load.order for load in board.view.current.item.loads] == ["SO-2"]


def test_a_stop_dropped_on_a_trip_joins_it_as_the_card_said(board):
    board.drag(board.stop(SECOND), board.stop(FIRST, 1) + QPoint(12, 0))
    hint, preview = board.planner.hint, board.view.preview().result
    assert "to Truck #1 (trip 2)" in hint and "Handed over Tue 2 Mar" in hint
    assert ">Change in cost: 0.00<" in hint  # 120 km for 120
    assert board.weeks["Truck #2"] == "E:34"
    board.planner.drop()
    assert board.weeks == {"Truck #1": "W:1 W:234"} and board.document.result is preview
    board.planner.press("Ctrl+Z")
    assert board.document.result.plan == PLAN


def test_a_stop_dropped_in_free_time_gets_a_new_trip_from_the_best_depot_and_the_day_is_not_pretended(board):
    board.drag(board.stop(FIRST), board.view.point_of(SPARE, TUE + 12))
    hint = board.planner.hint
    assert "new route of Truck from West" in hint and "Handed over Mon 1 Mar" in hint and "Not on Tue 2 Mar" in hint
    board.planner.drop()
    assert board.weeks == {"Truck #1": "W:2", "Truck #2": "E:34", "Truck #3": "W:1"}
    board.drag(board.stop(FIRST), board.view.point_of(SECOND, TUE + 12))
    assert "new trip of Truck #2 from East" in board.planner.hint and "Not on" not in board.planner.hint
    board.planner.drop()
    assert board.weeks["Truck #2"] == "E:34 E:2"


def test_a_broken_rule_shows_before_the_drop_and_esc_cancels(board):
    board.drag(board.stop(FIRST), board.stop(FIRST, 1))
    assert "and it is due by Mon 01 Mar 12:00" in board.planner.hint and board.view.preview().breaks_a_limit
    board.planner.press("Esc")
    board.planner.drop()
    assert board.document.result.plan == PLAN and not board.planner.hint


def test_shift_gives_a_selected_order_a_trip_of_its_own(board):
    board.document.selection.pick(orders=["SO-4"])
    board.drag(board.stop(SECOND), board.loading(FIRST, 1))
    QTest.keyPress(board.view, Qt.Key.Key_Shift)
    board.planner.drop()
    QTest.keyRelease(board.view, Qt.Key.Key_Shift)
    assert board.weeks == {"Truck #1": "W:1 W:4 W:2", "Truck #2": "E:3"}


def test_a_whole_trip_moves_and_is_loaded_at_the_base_where_it_must_be(board):
    board.drag(board.loading(FIRST, 1), board.view.point_of(SECOND, TUE + 12))
    board.planner.drop()
    assert board.weeks == {"Truck #1": "W:1", "Truck #2": "E:34 W:2"}
    assert board.document.selection.picked.trips == {2}
    board.drag(board.loading(SECOND, 1), board.view.point_of(HIRE, TUE + 12))
    assert "as its first trip, loaded at East" in board.planner.hint
    board.planner.drop()
    assert board.weeks["Hire"] == "E:2" and board.document.result.evaluation.valid


def test_a_trip_dragged_to_a_day_that_it_cannot_be_held_for_says_so_and_stays(board):
    board.drag(board.loading(SECOND), board.view.point_of(SECOND, TUE + 12))
    assert "Not on Tue 2 Mar" in board.planner.hint
    board.planner.drop()
    assert not board.document.undo_stack.canUndo()


def test_the_keys_walk_and_edit(board):
    press, selection = board.planner.press, board.document.selection
    press("Right")
    assert selection.picked == Picked(trips=frozenset([0]))
    press("Alt+Right")
    assert board.weeks["Truck #1"] == "W:2 W:1" and selection.picked.trips == {1}
    for key in ("Down", "Right", "Right", "Right"):
        press(key)
    assert selection.picked == Picked(orders=frozenset(["SO-4"]))
    press("Del")
    assert board.weeks["Truck #2"] == "E:3"
    press("Return")
    board.planner.choose("Move to", "Truck #2 from East")
    assert board.document.result.evaluation.complete


def test_zooming_keeps_the_time_under_the_pointer(board):
    view = board.view
    x = view.scale.x(TUE + 8)
    view.zoom(4, x)
    assert view.scale.x(TUE + 8) == pytest.approx(x, abs=1) and view.horizontalScrollBar().maximum() > 0
    board.planner.press("Home")
    assert view.horizontalScrollBar().maximum() == 0


@pytest.mark.parametrize("fields", [{"settings": Settings()}, {"orders": (replace(ORDERS[0], ready=1e9), *ORDERS[1:])}])
def test_it_is_drawn_without_a_plan_start_and_with_an_absurd_date(board, fields):
    board.open(**fields)
    assert board.view.scale.midnights() == [] and 0 < len(board.view.scale.ticks(80)) < 30
    assert not board.view.grab().isNull() and board.says(board.stop(SECOND))


def test_the_route_list_has_a_trucks_trips_under_it(board):
    board.open(Plan((PLAN.trips[0], trip("E", ["SO-2"]), trip("E", ["SO-3", "SO-4"], "Hire"))))
    names = [name.split(" until")[0] for (name,) in cells(board.planner.page("routes"), "place")]
    assert names[:7] == [
        "Truck #1: 2 trips",
        "Trip 1: West, Mon 1 Mar",
        "Loading at West",
        "Ankara",
        "On to East",
        "Rest at East",
        "Trip 2: East, Tue 2 Mar",
    ]
    assert names[-2] == "Ends here: one way"


def test_each_trucks_and_depots_use_by_day_has_a_tab(board):
    page = board.planner.page("days")
    assert cells(page.view, "truck", "day", "km")[:2] == [
        ("Truck #1", "Mon 01 Mar", "240.0"),
        ("Truck #1", "Tue 02 Mar", "360.0"),
    ]
    board.planner.push(page.buttons.button(1))
    assert cells(page.view, "depot", "day", "units")[2] == ("East", "Mon 01 Mar", "10")


def test_a_trip_is_dragged_in_the_route_list_and_moved_by_its_menu(board):
    planner, routes = board.planner, board.planner.page("routes")  # noqa: F811
    routes._fold_all()
    settle()
    planner.drag(routes, planner.in_list("Truck #2"), planner.in_list("Trip 2"))
    planner.drop()
    assert board.weeks == {"Truck #1": "W:1 E:34 W:2"}
    planner.right_click(board.view, board.loading(FIRST, 2))
    assert "Lock the truck's week\tCtrl+L" in planner.menu
    planner.choose("Move the trip to another truck", "Truck #2 (spare)")
    assert board.weeks == {"Truck #1": "W:1 E:34", "Truck #2": "W:2"}


def test_a_lock_says_that_it_holds_the_trucks_week(planner):  # noqa: F811
    fleet = [("ID", "Capacity", "Count", "Max trips", "Drivers' hours"), ("Truck", 30, 2, 2, "AETR")]
    plan = Plan((trip("W", "AB"), trip("E", "CD")), terms=dict.fromkeys("ABCD", "FOB"))
    planner.open(SHEETS | {"Vehicles": fleet}, plan)
    for key in ("Ctrl+4", "Right", "Ctrl+L"):
        planner.press(key)
        settle()
    planner.document.settle()
    assert planner.document.undo_stack.undoText() == "Lock the week of Truck #1"
    assert planner.document.locks.trips == plan.trips
    assert planner.page("locks").list.item(1).text() == (
        "The whole week of Truck is locked. Trip 2 of 2 goes from East to Çorum and Denizli."
    )


def test_a_large_week_is_never_timed_on_the_gui_thread(board, monkeypatch, qtbot):
    threads, timed = set(), evaluator.report_truck
    monkeypatch.setattr(worker, "FEW_ORDERS", 0)
    monkeypatch.setattr(evaluator, "report_truck", lambda *a: threads.add(threading.current_thread()) or timed(*a))
    board.planner.right_click(board.view, board.stop(SECOND))
    board.planner.choose("Move to")
    qtbot.waitUntil(lambda: len(board.planner.menu) > 2 and all("\t" in text for text in board.planner.menu[:3]))
    assert QApplication.activePopupWidget().actions()[0].isEnabled()
    board.planner.close_menus()
    QTest.mousePress(board.view.viewport(), LEFT, PLAIN, board.stop(SECOND))
    board.view._drag_to(board.stop(FIRST, 1) + QPoint(12, 0), PLAIN)
    assert "Working it out" in board.planner.hint
    QTest.mouseRelease(board.view.viewport(), LEFT, PLAIN, board.stop(FIRST, 1))
    assert board.weeks == {"Truck #1": "W:1 W:234"}
    assert threads and threading.main_thread() not in threads


@pytest.mark.parametrize(
    ("key", "modifier"), [(Qt.Key.Key_Right, Qt.KeyboardModifier.AltModifier), (Qt.Key.Key_Delete, PLAIN)]
)
def test_an_edit_by_key_is_not_timed_on_the_gui_thread_either(board, monkeypatch, key, modifier):
    board.open(Plan((trip("W", ["SO-1", "SO-2"]),)))
    threads, timed, before = set(), evaluator.report_truck, board.weeks
    QTest.mouseClick(board.view.viewport(), LEFT, PLAIN, board.stop(FIRST))
    monkeypatch.setattr(worker, "FEW_ORDERS", 0)
    monkeypatch.setattr(evaluator, "report_truck", lambda *a: threads.add(threading.current_thread()) or timed(*a))
    QTest.keyClick(board.view, key, modifier)
    assert board.weeks != before
    assert threads and threading.main_thread() not in threads


def test_labels_stand_over_their_marks_and_stops_come_before_depots():
    stops, depots = [Label(x, 60, "stop", "") for x in (100, 130, 135)], [Label(x, 40, "depot", "") for x in (90, 300)]
    assert [(each.label.x, each.left, each.right) for each in placed(stops, depots, 0, 310)] == [
        (100, 65, 125),
        (135, 130, 190),
        (300, 270, 310),
    ]
