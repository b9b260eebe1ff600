from PySide6.QtCore import QPoint

from mdvrp_desktop.domain.cutting import full_loads
from mdvrp_desktop.domain.orders import Load
from mdvrp_desktop.domain.plan import Locks, Pickup, Plan
from mdvrp_desktop.workbook.files import open_workbook
from tests.ui.planning import MARKUP, PLAN, SHEETS, TOTAL, cells, plain, settle

ABOVE, BELOW = -6, 6


def test_a_stop_is_dragged_to_a_place_in_another_route(planner):
    routes = planner.page("routes")
    planner.drag(routes, planner.in_list("Çorum"), planner.in_list("Ankara", BELOW))
    assert "+20.00 EUR" in planner.hint
    planner.drop()
    assert planner.routes == ["W:ACB", "E:D"]
    assert planner.headline.status.text() == "Edited by hand"
    assert plain(planner.headline.detail.text()).startswith("+20.00 EUR against the solved plan")
    assert [routes.entries.entry(row).place for row in routes.selected_rows()] == ["C"]


def test_a_stop_is_dragged_within_its_route_and_to_a_new_one(planner):
    routes = planner.page("routes")
    planner.drag(routes, planner.in_list(MARKUP), planner.in_list("Ankara", ABOVE))
    planner.drop()
    planner.drag(routes, planner.in_list("Denizli"), planner.in_list("Drop a stop"))
    planner.drop()
    assert planner.routes == ["W:BA", "E:C", "E:D"]


def test_the_list_scrolls_while_a_stop_is_held_at_its_edge(planner, qtbot):
    routes = planner.page("routes")
    routes.setFixedHeight(5 * routes.rowHeight(0))
    settle()
    bar = routes.verticalScrollBar()
    planner.drag(routes, planner.in_list("Ankara"), QPoint(100, routes.viewport().height() + 5))
    qtbot.waitUntil(lambda: 0 < bar.value() == bar.maximum())
    planner.drop()
    assert planner.document.result.plan == PLAN


def test_a_drop_where_the_stop_was_is_no_edit(planner):
    planner.drag(planner.page("routes"), planner.in_list("Ankara"), planner.in_list(MARKUP, ABOVE))
    planner.drop()
    assert planner.document.result.status == "feasible"


def test_keys_reorder_leave_out_and_put_back(planner):
    planner.click(planner.page("routes"), planner.in_list("Ankara"))
    planner.press("Alt+Down")
    assert planner.routes[0] == "W:BA"
    planner.press("Alt+Down", "Alt+Up")
    assert planner.routes[0] == "W:AB"
    planner.press("Del")
    settle()
    assert planner.document.result.evaluation.unserved == ("A",)
    assert "Not served: Ankara" in planner.headline.notice_text.text()
    planner.press("Return")
    planner.choose("Move to", "Truck #1 from West")
    assert planner.document.result.evaluation.complete
    assert planner.total == TOTAL


def test_menus_price_each_choice_and_change_a_routes_truck_and_depot(planner):
    routes = planner.page("routes")
    planner.right_click(routes, planner.in_list("Truck #2"))
    planner.choose("Change truck")
    assert planner.menu == ["Truck", "Van\t+120.00 EUR"]
    planner.choose("Van")
    assert planner.headline.notice_text.text() == "Van has a load that takes up 20, and room for 10."
    assert ("Van from East", "Van has a load that takes up 20, and room for 10.") in cells(routes, "place", "fault")
    planner.right_click(routes, planner.in_list("Van"))
    planner.choose("Swap trucks with", "Truck #1")
    assert [route.vehicle for route in planner.document.result.plan.trips] == ["Van", "Truck"]
    planner.right_click(routes, planner.in_list("Truck"))
    planner.choose("Change depot", "West")
    planner.push(planner.panel.change)
    planner.choose("Reverse")
    assert planner.routes == ["W:AB", "W:DC"]


def test_exw_turns_a_stop_into_a_collection_and_back(planner):
    routes = planner.page("routes")
    planner.right_click(routes, planner.in_list("Ankara"))
    planner.choose("Term")
    assert planner.menu == ["FOB", "CIF\t+20.00 EUR", "EXW (the buyer collects)\t+110.00 EUR"]
    planner.choose("EXW")
    assert planner.document.result.plan.collections == (Pickup(Load("A"), "W"),)
    assert ("Collected at West",) in cells(routes, "place")
    planner.drag(routes, planner.in_list("Ankara"), planner.in_list(MARKUP, ABOVE))
    planner.drop()
    assert planner.document.result.plan == PLAN


def test_the_terms_view_shows_the_next_best_and_applies_it(planner):
    page = planner.page("terms")
    assert cells(page.view, "term", "choice", "net", "difference")[:3] == [
        ("FOB", "Chosen", "10.00", ""),
        ("CIF", "Next best", "30.00", "20.00"),
        ("EXW", "", "200.00", "190.00"),
    ]
    planner.click_row(page.view, 2)
    assert plain(page.note.text()) == "+110.00 EUR on the whole plan."
    planner.click_row(page.view, 1)
    planner.push(page.use)
    assert planner.document.result.plan.terms["A"] == "CIF"
    assert not page.use.isEnabled()


def test_locks_are_listed_saved_and_removed(planner):
    routes, document = planner.page("routes"), planner.document
    planner.click(routes, planner.in_list("Truck #1"))
    planner.press("Ctrl+L")
    planner.right_click(routes, planner.in_list("Çorum"))
    planner.choose("Pin to truck", "Truck")
    document.settle()
    locks = Locks(PLAN.trips[:1], vehicles={"C": "Truck"})
    assert (document.locks, document.result.status) == (locks, "feasible")
    planner.press("Ctrl+S")
    assert open_workbook(document.path).problem.locks == locks
    page = planner.page("locks")
    assert [page.list.item(row).text() for row in range(2)] == [
        f"The route of Truck from West to Ankara and {MARKUP} is locked.",
        "Çorum is pinned to Truck.",
    ]
    planner.click_row(page.list, 0)
    planner.press("Del")
    assert document.locks == Locks(vehicles={"C": "Truck"})
    planner.push(page.remove_all)
    assert not document.locks
    assert planner.panel.tabs.currentIndex() == 0


def test_a_change_to_a_locked_route_asks_first_and_is_one_undo_step(planner):
    document = planner.document
    planner.click(planner.page("routes"), planner.in_list("Ankara"))
    planner.press("Ctrl+L", "Alt+Down")
    assert "is locked" in planner.desk.messages[-1]
    assert document.result.plan == PLAN
    planner.desk.activate()
    planner.desk.will_answer("Unlock and change")
    planner.press("Alt+Down")
    document.settle()
    assert (planner.routes[0], bool(document.locks), document.result.evaluation.valid) == ("W:BA", False, True)
    document.undo_stack.undo()
    document.settle()
    assert (document.result.plan, document.locks.trips) == (PLAN, PLAN.trips[:1])


def test_an_outdated_plan_is_changed_only_after_keeping_its_routes(planner):
    desk = planner.desk
    desk.show("Demands")
    desk.enter(0, "Tile", "25")
    settle()
    assert planner.headline.status.text() == "Out of date"
    planner.drag(planner.page("routes"), planner.in_list("Çorum"), planner.in_list("Ankara", BELOW))
    assert "out of date" in planner.hint
    planner.drop()
    assert planner.document.result.plan == PLAN
    planner.push(planner.headline.recheck)
    assert planner.headline.status.text() == "Edited by hand"
    assert planner.headline.notice_text.text() == "Truck #1 has a load that takes up 35, and room for 30."


def test_the_selected_route_stays_selected_when_an_earlier_one_goes(planner):
    routes = planner.page("routes")
    planner.document.selection.pick(trips=[1])
    routes.editor.apply(routes.editor.changes.leave_out([Load("A"), Load("B")]))
    assert (planner.routes, planner.document.selection.picked.trips) == (["E:CD"], {0})


def test_each_load_of_a_split_order_has_its_own_menu(planner):
    sheets = SHEETS | {
        "Demands": [("Customer", "Tile"), ("A", 40)],
        "Settings": [("Setting", "Value"), ("Split oversize orders", "yes")],
    }
    planner.open(sheets)
    planner.document.edit_plan(Plan(cuts=full_loads(planner.document.problem)), "Start")
    for load in ("Load 1", "Load 2"):
        planner.right_click(planner.canvas, planner.on_map("A"))
        planner.choose(load, "Move to", "New route: Truck from West")
    evaluation = planner.document.result.evaluation
    assert evaluation.valid and evaluation.complete
    assert ("Ankara, load 2 of 2", "10") in cells(planner.page("routes"), "place", "units")


def test_a_route_keeps_its_colour_when_an_earlier_one_is_emptied(planner):
    def colours():
        settle()
        scene, rows = planner.canvas.map_scene, planner.page("routes").entries
        mark = scene.marks[scene.problem.index["C"]]
        return mark.colour, scene.route_colour(mark.route), rows.colours[mark.route]

    planner.document.edit_plan(Plan(PLAN.trips[1:], terms={"C": "FOB", "D": "FOB"}), "Leave out")
    assert colours() == (1, 1, 1)
    planner.desk.show("Demands")
    planner.desk.enter(0, "Tile", "11")
    assert planner.document.result.status == "outdated"
    assert colours() == (1, 1, 1)


def test_a_stop_is_moved_by_keyboard_alone_from_the_tables(planner):
    planner.desk.grid.setFocus()
    planner.press("F6")
    assert planner.canvas.hasFocus() and planner.canvas.shows_focus
    planner.press("F6", "Down", "Alt+Down")
    assert planner.routes == ["W:BA", "E:CD"] and not planner.canvas.shows_focus


def test_the_list_follows_a_stop_that_is_moved_on_the_map(planner):
    routes = planner.page("routes")
    routes.setFixedHeight(4 * routes.rowHeight(0))
    planner.click(planner.canvas, planner.on_map("A"))
    planner.drag(planner.canvas, planner.on_map("A"), planner.on_map("D"))
    planner.drop()
    assert "A" in planner.routes[1] and routes.entries.entry(routes.currentIndex().row()).place == "A"
    assert 0 <= routes.visualRect(routes.currentIndex()).center().y() < routes.viewport().height()
