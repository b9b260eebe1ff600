"""A plant, a port 50 km east and one 200 km west, and a dealer on the way to the far one."""

import pytest
from PySide6.QtCore import QPointF, QTimer
from PySide6.QtWidgets import QApplication

from mdvrp_desktop.domain.evaluator import evaluate
from mdvrp_desktop.domain.orders import Load
from mdvrp_desktop.domain.plan import Locks, Plan
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.tables.columns import Entity
from mdvrp_desktop.tables.references import renamed
from mdvrp_desktop.ui import formatting
from mdvrp_desktop.ui.document import Rename
from mdvrp_desktop.ui.map.legend import entries
from mdvrp_desktop.ui.scenarios.comparison import changed_orders
from mdvrp_desktop.ui.scenarios.runner import Outcome
from tests.builders import trip
from tests.ui.planning import Planner, cells, plain, settle

SHEETS = {
    "Nodes": [
        ("ID", "Type", "Name", "X", "Y"),
        ("P", "Depot", "Plant", 0, 0),
        ("N", "Port", "Gemlik", 30, 40),
        ("F", "Port", "Mersin", -200, 0),
        ("D", "Customer", "Dealer", -150, 0),
    ],
    "Demands": [
        ("Customer", "Order", "Terms", "Destination", "Tile"),
        ("Levant", "X", "FOB/CFR", "Haifa", 10),
        ("D", "Y", "FOB", None, 9),
        ("Nile", "Z", "FOB", "Alexandria", 4),
    ],
    "Vehicles": [("ID", "Capacity", "Count", "Max trips", "Returns"), ("Truck", 20, 2, 2), ("Hired", 5, 1, 1, "no")],
    "Incoterms": [("Term", "Cost per unit", "Recharge per unit"), ("FOB", 5), ("CFR", 5, 60)],
    "Sailings": [
        ("ID", "Port", "Destination", "Cut-off", "Freight per unit"),
        ("S1", "N", "Haifa", 10, 100),
        ("S2", "F", "Haifa", 20, 20),
        ("S3", "F", "Haifa", 1, 10),
        ("S4", "N", "Alexandria", 10, 30),
    ],
}
PLAN = Plan(
    (trip("P", "X"), trip("P", "Y"), trip("P", "Z", "Hired")),
    terms=dict.fromkeys("XYZ", "FOB"),
    sailings={"X": "S1", "Z": "S4"},
)


@pytest.fixture
def exporter(bare_desk):
    planner = Planner(bare_desk, SHEETS, PLAN)
    yield planner
    planner.close_menus()


def priced(exporter):
    exporter.document.settle()
    view = exporter.page("exports").view
    exporter.document.selection.pick(orders=["X"])
    exporter.desk.qtbot.waitUntil(lambda: len(view.priced) == 2 and not view.busy)
    settle()
    return view


def follow(exporter, term, sailing, link):
    view = priced(exporter)
    row = cells(view, "term", "sailing").index((term, sailing))
    index = view.model().index(row, [column.key for column in view.rows_model.table.columns].index(link))
    view.scrollTo(index)
    exporter.click(view, view.visualRect(index).center())


def booking(exporter):
    plan = exporter.document.result.plan
    return plan.terms["X"], plan.sailings["X"]


def test_an_order_shows_its_booking_over_the_price_of_each_other_choice(exporter):
    view = priced(exporter)
    assert cells(view, "term", "port", "sailing", "slack", "difference", "take") == [
        ("FOB Gemlik", "Gemlik", "S1", "9:10 h", "", ""),
        ("CFR Haifa", "Mersin", "S2", "16:40 h", "-400.00", "Take"),
        ("FOB Gemlik", "Gemlik", "S1", "9:10 h", "-15.61", "Take"),  # on the dealer's trip: 184.39 + 50 - 150 - 100
        ("FOB Mersin", "Mersin", "S2", "16:40 h", "0.00", "Take"),
        ("CFR Haifa", "Gemlik", "S1", "9:10 h", "+384.39", "Take"),
        ("FOB Mersin", "Mersin", "S3", "", "", ""),
        ("CFR Haifa", "Mersin", "S3", "", "", ""),
        ("FOB Gemlik", "Gemlik", "S4", "9:10 h", "-50.00", ""),
    ]
    assert "after the cut-off at 1:00 h" in cells(view, "remark")[5][0]
    exporter.click_row(view, 7)
    assert cells(view, "order", "difference") == [("X", "-400.00"), ("Z", ""), ("    or", "-50.00")]
    assert view.selected_rows() == [1]


def test_a_long_list_of_choices_is_shown_on_request(exporter):
    exporter.open(SHEETS | {"Sailings": [*SHEETS["Sailings"], ("S5", "F", "Haifa", 30, 90)]}, PLAN)
    assert cells(priced(exporter), "remark")[6] == ("Show 3 more choices",)
    follow(exporter, "", "", "remark")
    assert cells(priced(exporter), "sailing")[6:] == [("S1",), ("S3",), ("S3",), ("S4",)]


def test_one_click_takes_a_choice_and_undo_takes_it_back(exporter):
    total = exporter.document.result.evaluation.cost.total
    follow(exporter, "CFR Haifa", "S2", "take")
    assert (booking(exporter), exporter.total) == (("CFR", "S2"), total - 400)
    assert cells(priced(exporter), "term", "difference")[0] == ("CFR Haifa", "")
    exporter.press("Ctrl+Z")
    assert exporter.document.result.plan == PLAN


def test_a_choice_is_taken_and_pinned_in_one_step_and_a_later_one_asks(exporter, monkeypatch):
    document = exporter.document
    follow(exporter, "CFR Haifa", "S2", "pin")
    document.settle()
    assert (booking(exporter), document.locks) == (("CFR", "S2"), Locks(terms={"X": "CFR"}, sailings={"X": "S2"}))
    assert exporter.page("locks").list.item(1).text() == "X (Levant) is pinned to the sailing S2 from Mersin."
    asked = []
    monkeypatch.setattr(formatting, "ask", lambda _parent, _title, text, *_: asked.append(text))
    follow(exporter, "FOB Gemlik", "S1", "pin")
    assert "pinned to the sailing S2" in asked[0]
    assert (booking(exporter), document.locks.sailings) == (("CFR", "S2"), {"X": "S2"})
    exporter.press("Ctrl+Z")
    document.settle()
    assert (document.result.plan, document.locks) == (PLAN, Locks())


def test_a_proof_does_not_outlive_the_pin_of_a_sailing(exporter):
    document = exporter.document
    document.set_locks(Locks(sailings={"X": "S1"}), "Pin")
    document.settle()
    evaluation = evaluate(document.problem, PLAN)
    document.set_result(Result("optimal", PLAN, evaluation, evaluation.cost.total), "Solve")
    document.set_locks(Locks(), "Unpin")
    document.settle()
    assert (document.result.status, document.result.lower_bound) == ("feasible", None)


def test_a_port_has_its_mark_its_sailings_and_its_orders(exporter):
    scene = exporter.canvas.map_scene
    assert [(mark.shape, mark.ends) for mark in scene.marks[1:3]] == [("port", True), ("port", False)]
    assert [entry.text for entry in entries(scene)][1:] == [
        "Port",
        "Stop, in order",
        "One-way end",
        "Truck #1",
        "Hired",
    ]
    assert list(exporter.document.trip_colours) == [0, 0, 1]
    details = plain("\n".join(exporter.map.pointer.details_at(QPointF(exporter.on_map("N")))))
    assert "S1 to Haifa  ·  Cut-off 10:00 h  ·  1 order" in details
    assert "X (Levant)  ·  10  ·  FOB Gemlik  ·  S1\n    Stop 1 of Truck #1 (trip 1) from Plant" in details
    exporter.right_click(exporter.canvas, exporter.on_map("N"))
    assert exporter.menu[0] == "2 orders for Levant and Nile"
    exporter.choose("Z (Nile)", "Other ports")
    assert exporter.panel.tabs.currentWidget().page.view.opened == "Z"


def test_the_filter_shows_a_truck_with_all_its_trips(exporter):
    exporter.document.selection.set_filter(None, 1)
    settle()
    assert (list(exporter.canvas.map_scene.routes), exporter.map.filters.trucks.currentText()) == ([0, 1], "Truck #1")


@pytest.mark.parametrize(("entity", "old"), [(Entity.PORT, "N"), (Entity.SAILING, "S1"), (Entity.ORDER, "X")])
def test_the_plan_and_its_pins_follow_a_new_name(exporter, entity, old):
    document, total = exporter.document, exporter.total
    document.set_locks(Locks(sailings={"X": "S1"}), "Pin")
    document.settle()
    document.set_tables(renamed(document.tables, entity, old, "New"), "Rename", None, [Rename(entity, old, "New")])
    document.settle()
    assert (document.result.status, document.result.evaluation.cost.total) == ("feasible", total)


def test_a_scenario_tells_of_another_port(exporter):
    before = Outcome(exporter.document.problem, exporter.document.result)
    follow(exporter, "FOB Mersin", "S2", "take")
    (row,) = changed_orders([("", before), ("Far", Outcome(before.problem, exporter.document.result))]).rows
    told = [row.cells[key] for key in ("old term", "new term", "new sailing")]
    assert told == ["FOB Gemlik", "FOB Mersin", "S2 from Mersin"]


def test_a_verdict_for_the_splits_tried_says_so(exporter):
    evaluation, assumes = exporter.document.result.evaluation, ("Y was tried in two loads.",)
    exporter.document.set_result(Result("optimal", PLAN, evaluation, evaluation.cost.total, assumes=assumes), "Solve")
    settle()
    assert exporter.headline.status.text() == "Optimal, for the splits that were tried"
    assert "No cheaper" not in exporter.headline.detail.text() + exporter.headline.status.toolTip()
    assert exporter.page("attention").list.item(0).text() == assumes[0]


def split_the_dealers_order(exporter, act):
    def in_the_dialog():
        dialog = QApplication.activeModalWidget()
        try:
            act(dialog)
        finally:
            dialog.split.click()
            dialog.reject() if dialog.isVisible() else None

    exporter.right_click(exporter.canvas, exporter.on_map("D"))
    QTimer.singleShot(0, in_the_dialog)
    exporter.choose("Split into loads")
    exporter.document.settle()
    settle()


def test_an_order_is_split_with_its_may_split_in_one_step_and_rejoined(exporter):
    document, seen = exporter.document, []

    def type_the_loads(dialog):
        dialog.boxes[0]["Tile"].setValue(9)
        seen.append((dialog.fault.text(), dialog.split.isEnabled(), dialog.allow.isVisible()))
        dialog.boxes[0]["Tile"].setValue(6)
        seen.append([dialog.table.item(1, column).text() for column in (0, 1)])

    split_the_dealers_order(exporter, type_the_loads)
    assert seen[0] == ("Load 2 of 2 is empty. Give it some goods, or make fewer loads.", False, True)
    assert seen[1] == ["3", "Hired (60%) and Truck (15%)"]
    cuts, result = {"Y": ({"Tile": 6}, {"Tile": 3})}, document.result
    assert (result.plan.cuts, document.locks.cuts, document.problem.order_by_id["Y"].may_split) == (cuts, cuts, True)
    assert (result.status, result.evaluation.valid, result.evaluation.complete) == ("edited", True, True)
    assert exporter.page("locks").list.item(0).text() == "Y (Dealer) is pinned to loads of 6 and 3."
    exporter.right_click(exporter.canvas, exporter.on_map("D"))
    assert exporter.menu[1:3] == ["Load 1 of 2", "Load 2 of 2"]
    exporter.choose("Rejoin")
    assert (Load("Y") in document.result.evaluation.served, document.locks) == (True, Locks())
    exporter.press("Ctrl+Z", "Ctrl+Z")
    document.settle()
    assert (document.result.plan, document.result.status) == (PLAN, "feasible")
    assert document.problem.order_by_id["Y"].may_split is None


def test_a_split_is_pinned_before_there_is_a_plan(exporter):
    exporter.open(SHEETS)
    split_the_dealers_order(exporter, lambda dialog: dialog.count.setValue(3))
    assert (exporter.document.result, exporter.document.locks.cuts) == (None, {"Y": ({"Tile": 3},) * 3})
