import pytest
from PySide6.QtCore import QLocale, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from mdvrp_desktop.tables.table import Bad
from mdvrp_desktop.ui.document import CellAddress


def current(desk):
    model, index = desk.grid.table, desk.grid.currentIndex()
    return model.spec.name, index.row(), model.sheet.headings[model.columns[index.column()]]


def look(desk):
    index = desk.grid.currentIndex()
    return desk.grid.table.look(index.row(), index.column())


def test_a_row_is_typed_with_tabs_and_enter_returns_to_its_start(desk):
    desk.click(6, "ID")
    desk.type("F\tFethiye\tc\t50\t5\n")
    desk.document.settle()
    node = desk.document.problem.place("F")
    assert (node.name, node.is_depot, node.x, node.y) == ("Fethiye", False, 50, 5)
    assert current(desk) == ("Nodes", 7, "ID")


def test_arrow_keys_leave_a_cell_that_was_typed_over_and_escape_keeps_the_old_value(desk):
    desk.click(2, "X")
    desk.type("11")
    desk.press("Right")
    desk.type("99")
    desk.press("Escape")
    assert (desk.values("Nodes", "X")[2], desk.values("Nodes", "Y")[2]) == (11, 0)


def test_f2_adds_to_the_text(desk):
    desk.click(3, "Name")
    desk.press("F2")
    desk.type(" Port\n")
    assert desk.values("Nodes", "Name")[3] == "Bursa Port"


def test_the_check_of_one_edit_does_not_disturb_the_next(desk):
    desk.click(2, "X")
    desk.type("11\n2")
    desk.document.settle()
    desk.type("2\n")
    assert desk.values("Nodes", "X")[2:4] == [11, 22]


def test_numbers_are_typed_and_shown_in_the_users_locale(desk):
    QLocale.setDefault(QLocale("tr_TR"))
    desk.show("Demands")
    desk.enter(0, "Tile", "1.250,5")
    desk.press("Up")
    assert desk.values("Demands", "Tile")[0] == 1250.5
    assert (look(desk).text, look(desk).numeric) == ("1.250,5", True)


def test_a_bad_cell_is_marked_at_once_and_listed_with_a_way_back_to_it(desk):
    desk.show("Demands")
    desk.click(1, "Tile")
    desk.type("many\n")
    assert isinstance(desk.values("Demands", "Tile")[1], Bad)
    assert desk.grid.table.look(1, 1).mark == "error"
    desk.document.settle()
    desk.show("Nodes")
    lines = desk.tables.problems.lines
    assert lines.item(0).text().startswith("Demands, row 2, Tile: ")
    QTest.mouseClick(lines.viewport(), Qt.MouseButton.LeftButton, pos=lines.visualItemRect(lines.item(0)).center())
    assert current(desk) == ("Demands", 1, "Tile")
    desk.type("10\n")
    desk.document.settle()
    assert lines.count() == 0


def test_tick_boxes_answer_the_mouse_and_the_space_bar(desk):
    desk.show("Allowances")
    desk.click(0, "CIF")
    assert desk.values("Allowances", "CIF") == [None, True, True, True]
    desk.press("Down", "Shift+Down", "Space")
    assert desk.values("Allowances", "CIF") == [None, None, None, True]


def test_a_dropdown_offers_the_depots(desk):
    desk.show("Vehicles")
    desk.click(0, "Depot")
    desk.press("Alt+Down")
    choices = QApplication.activePopupWidget().model()
    assert [choices.index(row, 0).data() for row in range(choices.rowCount())] == ["W", "E"]
    desk.press("Down", "Down", "Return")
    assert desk.values("Vehicles", "Depot") == ["E"]


@pytest.mark.parametrize("text", ["=A1", "<b>Bold</b>", "R&D"])
def test_text_stays_text(desk, text):
    desk.enter(2, "Name", text)
    desk.press("Up")
    assert (look(desk).text, desk.document.problem.label("A")) == (text, text)


def test_undo_goes_to_the_cell_that_it_restores(desk):
    desk.enter(2, "X", "11")
    desk.show("Vehicles")
    desk.press("Ctrl+Z")
    assert (current(desk), desk.values("Nodes", "X")[2]) == (("Nodes", 2, "X"), 10)
    desk.press("Ctrl+Y")
    assert desk.values("Nodes", "X")[2] == 11


def test_unused_columns_and_tables_appear_on_request(desk):
    model = desk.grid.table
    assert [model.sheet.headings[column] for column in model.columns] == ["ID", "Name", "Type", "X", "Y"]
    assert "Products" not in desk.tables.table_names
    desk.tables.columns_menu.aboutToShow.emit()
    next(action for action in desk.tables.columns_menu.actions() if action.text() == "Closes").trigger()
    desk.enter(2, "Closes", "5")
    assert desk.document.problem.place("A").closes == 5
    next(action for action in desk.tables.switcher.more.menu().actions() if action.text() == "Products").trigger()
    desk.enter(0, "Kg per unit", "25")
    assert desk.document.problem.product_by_name["Tile"].kg == 25


def test_settings_list_every_choice_and_store_the_one_typed(desk):
    desk.show("Settings")
    desk.enter(desk.grid.table.sheet.keys.index("Speed (km/h)"), "Value", "75")
    assert (desk.document.problem.settings.speed_kmh, desk.document.problem.settings.detour_factor) == (75, 1.3)


def test_who_pays_starts_from_custom_and_keeps_the_rest_of_it(desk):
    desk.document.revealed.emit(CellAddress("Who pays"))
    row = desk.grid.table.sheet.keys.index("Main carriage")
    desk.click(row, "FOB")
    assert desk.values("Who pays", "FOB") == [True] * (row + 1)
    assert desk.grid.table.look(row, 2).tick is True


def test_find_ignores_accents_and_goes_on_to_other_tables(desk):
    desk.press("Ctrl+F")
    desk.type("corum")
    assert current(desk) == ("Nodes", 4, "Name")
    desk.type("\n")
    assert current(desk) == ("Demands", 2, "Customer")
    desk.type("x")
    assert desk.tables.find_bar.outcome.text() == "Not found"
    desk.press("Escape")
    assert desk.grid.hasFocus()


def test_the_selection_is_shared_both_ways(desk):
    desk.give_plan()
    desk.drag_over((2, "ID"), (3, "ID"))
    assert desk.document.selection.picked.places == {"A", "B"}
    desk.show("Demands")
    assert desk.grid.selected_rows() == [0, 1]
    desk.document.selection.pick(trips=[1])
    assert desk.grid.selected_rows() == [2, 3]
    assert desk.document.selection.picked.trips == {1}


def test_an_oversize_order_is_named_before_solving_with_a_button_that_mends_it(desk):
    desk.show("Vehicles")
    desk.enter(0, "Count", "4")
    desk.show("Demands")
    desk.enter(0, "Tile", "30")
    problems = desk.tables.problems
    assert "İzmir" in problems.lines.item(0).text()
    QTest.mouseClick(problems.split_button, Qt.MouseButton.LeftButton)
    desk.document.settle()
    assert desk.document.problem.settings.split_oversize
    assert (problems.lines.count(), problems.split_button.isVisible()) == (0, False)
