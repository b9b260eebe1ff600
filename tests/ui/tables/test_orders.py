from datetime import datetime

from PySide6.QtWidgets import QApplication


def headings(desk):
    return [desk.grid.table.sheet.headings[column] for column in desk.grid.table.columns]


def test_the_columns_of_orders_appear_when_asked_for(desk):
    desk.show("Demands")
    assert headings(desk) == ["Customer", "Tile"]
    desk.tables.columns_menu.aboutToShow.emit()
    next(action for action in desk.tables.columns_menu.actions() if action.text() == "Order").trigger()
    desk.enter(0, "Order", "S1")
    assert (headings(desk), desk.document.problem.orders[0].id) == (["Customer", "Order", "Tile"], "S1")


def test_a_list_of_terms_is_completed_after_each_slash_and_added_to_from_the_arrow(week):
    desk = week.desk
    desk.show("Demands")
    desk.click(1, "Terms")
    desk.type("CIF/fo")
    desk.press("Down", "Return")
    assert desk.values("Demands", "Terms")[1] == "CIF/FOB"
    desk.click(2, "Terms")
    desk.press("Alt+Down", "Down", "Down", "Return")
    assert desk.values("Demands", "Terms")[2] == "FOB/CIF"


def test_a_date_is_chosen_from_the_days_of_the_plan(week):
    desk = week.desk
    desk.show("Demands")
    desk.click(1, "Due")
    desk.press("Alt+Down", "Down", "Down", "Return")
    desk.document.settle()
    assert desk.values("Demands", "Due")[1] == datetime(2027, 1, 5)
    assert desk.document.problem.order_by_id["S2"].due == 40
    assert desk.grid.table.look(1, headings(desk).index("Due")).text == "2027-01-05"


def test_a_row_joins_another_order_and_a_deleted_order_takes_its_pin_along(week):
    desk = week.desk
    week.page("routes").editor.pin(desk.document.problem, "depots", ["S6"], "E")
    desk.show("Demands")
    desk.enter(2, "Terms", "CIF")
    desk.enter(2, "Order", "S2")
    assert desk.document.problem.order_by_id["S2"].units == 13
    desk.click(5, "Order")
    desk.tables.commands.delete_rows.trigger()
    desk.document.settle()
    assert (desk.rows("Pins"), len(desk.document.problem.orders)) == ([], 4)


def test_one_cause_is_one_line_and_marks_every_cell(desk):
    desk.show("Demands")
    desk.click(0, "Tile")
    desk.paste("-1\n-1\n-1")
    problems = desk.tables.problems
    assert problems.lines.count() == 1
    assert [desk.grid.table.look(row, 1).mark for row in range(4)] == ["error", "error", "error", None]
    for row, line in ((2, 0), (3, -1)):
        desk.click(row, "Tile")
        QApplication.processEvents()
        assert problems.lines.currentRow() == line


def test_orders_pasted_with_headings_find_the_hidden_columns(desk):
    desk.show("Demands")
    desk.click(0, "Customer")
    desk.paste("Order\tCustomer\tMosaic\tNote\nS1\tA\t2\tGate 2")
    order = desk.document.problem.order_by_id["S1"]
    assert (order.customer, order.quantities, order.note) == ("A", {"Tile": 10, "Mosaic": 2}, "Gate 2")
    assert headings(desk) == ["Customer", "Order", "Tile", "Mosaic", "Note"]


def test_a_block_across_products_and_terms_is_copied_and_pasted_as_shown(week):
    desk = week.desk
    desk.show("Demands")
    desk.drag_over((0, "Tile"), (0, "Due"))
    desk.press("Ctrl+C")
    desk.click(4, "Tile")
    desk.paste(QApplication.clipboard().text())
    first, pasted = (desk.document.problem.order_by_id[number] for number in ("S1", "S5"))
    assert (pasted.quantities, pasted.offers, pasted.due) == (first.quantities, first.offers, first.due)
