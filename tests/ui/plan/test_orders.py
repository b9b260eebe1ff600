from PySide6.QtCore import QPoint, QPointF

from mdvrp_desktop.domain.orders import Load
from mdvrp_desktop.domain.plan import Pickup
from mdvrp_desktop.ui.map.legend import entries
from mdvrp_desktop.ui.selection import Picked
from tests.ui.orders import row_of, trips
from tests.ui.planning import cells, plain


def test_a_call_is_one_stop_with_its_orders_under_it(week):
    routes = week.page("routes")
    assert cells(routes, "place", "order", "term", "units", "due", "note")[1:4] == [
        ("Ankara", "2 orders", "", "11", "", ""),
        ("", "S1", "FOB", "5", "Wed 23:59", "<i>Gate 2</i>"),
        ("", "S2", "CIF", "6", "", ""),
    ]
    assert [entry.stop for entry in routes.entries.rows[1:5]] == [1, 0, 0, 2]
    assert "Pallets" in [column.heading for column in routes.entries.table.columns]


def test_an_order_a_call_and_a_place_are_each_selected_everywhere(week):
    routes, selection = week.page("routes"), week.document.selection
    week.desk.show("Demands")
    week.click(routes, row_of(week, "S2"))
    assert (selection.picked, week.desk.grid.selected_rows()) == (Picked(orders=frozenset({"S2"})), [1])
    assert ("Ankara", "S2") in [(label.name, label.term) for label, _ in week.canvas.picture.labels]
    week.click(routes, row_of(week, "2 orders"))
    assert (selection.picked.orders, week.desk.grid.selected_rows()) == ({"S1", "S2"}, [0, 1])
    week.click(week.canvas, week.on_map("A"))
    shown = [routes.entries.entry(row).cells["order"] for row in routes.selected_rows()]
    assert (shown, week.desk.grid.selected_rows()) == (["2 orders", "S1", "S2", "S3", "S4"], [0, 1, 2, 3])
    week.desk.click(2, "Order")
    week.desk.qtbot.waitUntil(lambda: selection.picked == Picked(orders=frozenset({"S3"})))


def test_a_call_or_one_of_its_orders_is_dragged_in_the_list(week):
    routes = week.page("routes")
    week.desk.window.workspace.show_pane(week.map, False)
    week.drag(routes, row_of(week, "2 orders"), row_of(week, "S6") - QPoint(0, 6))
    assert "Move 2 orders for Ankara to Truck #2" in week.hint
    week.drop()
    assert trips(week) == ["S5", "S1 S2 S6 S3"]
    week.drag(routes, row_of(week, "S2"), row_of(week, "S5") + QPoint(0, 6))
    week.drop()
    assert trips(week) == ["S5 S2", "S1 S6 S3"]
    week.press("Ctrl+Z", "Ctrl+Z")
    week.drag(routes, row_of(week, "S6"), row_of(week, "S1") + QPoint(0, 6))
    week.drop()
    assert trips(week) == ["S1 S2 S6 S5", "S3"], "a call is not cut in two"


def test_keys_move_a_call_as_one_and_an_order_within_it(week):
    routes = week.page("routes")
    week.click(routes, row_of(week, "S1"))
    week.press("Alt+Down")
    assert trips(week)[0] == "S2 S1 S5"
    week.click(routes, row_of(week, "S5"))
    week.press("Alt+Up")
    assert trips(week)[0] == "S5 S2 S1"
    week.click(routes, row_of(week, "2 orders"))
    week.press("Alt+Up")
    assert (trips(week)[0], week.document.undo_stack.undoText()) == ("S2 S1 S5", "Make 2 orders for Ankara stop 1")
    week.press("Del")
    assert week.document.result.evaluation.unserved == ("S1", "S2")


def test_the_map_drags_the_call_or_else_the_selected_order(week):
    week.drag(week.canvas, week.on_map("A"), week.on_map("E"))
    week.drop()
    assert trips(week) == ["S5", "S6 S3", "S1 S2"]
    week.document.selection.pick(orders=["S3"])
    week.drag(week.canvas, week.on_map("A"), week.on_map("W", "B"))
    week.drop()
    assert [set(each.split()) for each in trips(week)] == [{"S3", "S5"}, {"S6"}, {"S1", "S2"}]


def test_a_place_shows_every_way_that_its_orders_go(week):
    scene = week.canvas.map_scene
    mark = scene.marks[scene.problem.index["A"]]
    assert (mark.shape, mark.colour, mark.beside) == ("customer", 0, (("customer", 1), ("collected", None)))
    lines = list(map(plain, week.map.pointer.details_at(QPointF(week.on_map("A")))))
    assert lines[1:4] == [
        "S1  ·  5 pallets  ·  FOB  ·  Due Wed 6 Jan 23:59",
        "    Stop 1 of Truck #1 from West",
        "    <i>Gate 2</i>",
    ]
    assert "    Collected by the buyer at West" in lines


def test_an_order_is_sent_by_haulier_and_taken_back(week):
    routes, before = week.page("routes"), week.document.result.evaluation.cost.total
    week.right_click(week.canvas, week.on_map("B"))
    week.choose("Send by haulier", "West")
    assert week.document.result.plan.by_carrier == (Pickup(Load("S5"), "W"),)
    assert week.total == before - 80 + 40
    assert ("By haulier from West", "9") in cells(routes, "place", "units")
    assert "By haulier" in [entry.text for entry in entries(week.canvas.map_scene)]
    week.right_click(routes, row_of(week, "S5"))
    week.choose("Take back")
    assert (week.document.result.plan.by_carrier, week.total) == ((), before)


def test_only_an_order_with_a_price_is_dropped_on_the_haulier(week):
    routes = week.page("routes")
    week.desk.window.workspace.show_pane(week.map, False)
    for order, sent in (("S1", []), ("S2", ["S2"])):
        week.drag(routes, row_of(week, order), week.in_list("Drop here to send"))
        week.drop()
        assert [pickup.load.order for pickup in week.document.result.plan.by_carrier] == sent


def test_the_menu_of_a_place_reaches_each_order(week):
    week.right_click(week.canvas, week.on_map("A"))
    assert {"4 orders for Ankara", "Stop 1 of Truck #1: 2 orders"} <= set(week.menu)
    week.choose("S3", "Pin to depot", "East")
    week.document.settle()
    assert week.document.problem.locks.depots == {"S3": "E"}
    week.right_click(week.canvas, week.on_map("A"))
    week.choose("S4", "Term", "FOB")
    assert week.document.result.evaluation.served[Load("S4")].way == "truck"
    week.right_click(week.canvas, week.on_map("A"))
    week.choose("S4", "Buyer collects", "East")
    plan = week.document.result.plan
    assert (plan.terms["S4"], plan.collections) == ("FCA", (Pickup(Load("S4"), "E"),))


def test_the_plan_and_the_pins_follow_a_new_number_and_a_new_id(week):
    week.page("routes").editor.pin(week.document.problem, "depots", ["S3"], "E")
    week.desk.show("Demands")
    week.desk.enter(2, "Order", "S33")
    week.desk.show("Nodes")
    week.desk.enter(2, "ID", "ANK")
    assert (week.document.result.status, trips(week)[1]) == ("feasible", "S6 S33")
    assert week.document.problem.locks.depots == {"S33": "E"}
