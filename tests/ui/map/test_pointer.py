from PySide6.QtCore import QPoint

from tests.builders import make_plan, trip
from tests.ui.planning import PLAN, TOTAL, settle


def test_dragging_onto_a_leg_shows_the_cost_before_the_drop_and_can_be_undone(planner):
    planner.drag(planner.canvas, planner.on_map("C"), planner.on_map("A", "B"))
    assert "Move Çorum to Truck #1" in planner.hint
    assert "+20.00 EUR" in planner.hint
    assert planner.routes == ["W:AB", "E:CD"]
    planner.drop()
    assert (planner.routes, planner.total, planner.hint) == (["W:ACB", "E:D"], TOTAL + 20, "")
    planner.press("Ctrl+Z")
    assert planner.document.result.plan == PLAN
    assert planner.document.result.status == "feasible"


def test_a_broken_limit_shows_while_dragging_and_on_the_map_afterwards(planner):
    planner.drag(planner.canvas, planner.on_map("A"), planner.on_map("C"))
    assert "East ships 30 of Tile and holds 25." in planner.hint
    planner.drop()
    planner.drag(planner.canvas, planner.on_map("B"), planner.on_map("D"))
    assert "Truck #2 has a load that takes up 40" in planner.hint
    assert "&lt;b&gt;B&amp;Q&lt;/b&gt;" in planner.hint
    planner.drop()
    assert planner.canvas.map_scene.broken == {0}


def test_dropping_on_a_stop_of_the_same_route_takes_its_place(planner):
    planner.drag(planner.canvas, planner.on_map("A"), planner.on_map("B"))
    planner.drop()
    planner.drag(planner.canvas, planner.on_map("D"), planner.on_map("C"))
    planner.drop()
    assert planner.routes == ["W:BA", "E:DC"]


def test_dropping_on_a_depot_starts_a_new_route(planner):
    planner.drag(planner.canvas, planner.on_map("D"), planner.on_map("W"))
    planner.drop()
    assert planner.routes == ["W:AB", "E:C", "W:D"]
    assert planner.document.result.evaluation.valid


def test_an_unserved_order_can_be_dragged_in(planner):
    plan = make_plan(trip("W", "AB"), trip("E", "D"), terms=dict.fromkeys("ABD", "FOB"))
    planner.document.set_result(planner.solved(plan), "Solve")
    settle()
    planner.drag(planner.canvas, planner.on_map("C"), planner.on_map("D"))
    planner.drop()
    assert planner.document.result.evaluation.complete
    assert planner.total == TOTAL


def test_escape_or_a_drop_on_nothing_changes_nothing(planner):
    view = planner.canvas.box
    planner.drag(planner.canvas, planner.on_map("C"), planner.on_map("A", "B"))
    planner.press("Esc")
    planner.drop()
    planner.drag(planner.canvas, planner.on_map("C"), QPoint(3, 3))
    planner.drop()
    assert (planner.document.result.plan, planner.canvas.box) == (PLAN, view)


def test_no_stop_moves_during_a_solve(planner):
    planner.document.begin_solve()
    settle()
    planner.drag(planner.canvas, planner.on_map("C"), planner.on_map("A", "B"))
    assert "Stop the search to change the plan" in planner.hint
    planner.drop()
    planner.document.end_solve(None)
    assert planner.document.result.plan == PLAN


def test_a_customer_can_be_pinned_before_there_is_a_plan(planner):
    planner.press("Ctrl+Z")
    settle()
    assert planner.document.result is None
    planner.right_click(planner.canvas, planner.on_map("C"))
    planner.choose("Pin to depot", "West")
    assert planner.document.locks.depots == {"C": "W"}
    assert planner.canvas.map_scene.marks[4].locked
