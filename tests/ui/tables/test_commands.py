import pytest
from PySide6.QtCore import QLocale
from PySide6.QtWidgets import QApplication, QInputDialog

from mdvrp_desktop.domain.plan import Locks
from mdvrp_desktop.tables import schema
from mdvrp_desktop.ui.document import CellAddress
from mdvrp_desktop.ui.tables.clipboard import read_block


@pytest.mark.parametrize(
    ("text", "block"),
    [
        ("a\tb\r\nc\td\r\n", [["a", "b"], ["c", "d"]]),
        ('"two\nlines"\t"say ""hi"""', [["two\nlines", 'say "hi"']]),
        ('"Best" Tiles\t5"\n', [['"Best" Tiles', '5"']]),
        ("1\n\n3", [["1"], [""], ["3"]]),
    ],
)
def test_the_clipboard_is_read_as_spreadsheets_write_it(text, block):
    assert read_block(text) == block


def test_a_block_is_copied_in_the_users_locale(desk):
    desk.enter(2, "X", "10.5")
    QLocale.setDefault(QLocale("tr_TR"))
    desk.drag_over((2, "Name"), (3, "X"))
    desk.press("Ctrl+C")
    assert QApplication.clipboard().text() == "İzmir\tCustomer\t10,5\nBursa\tCustomer\t20\n"


def test_the_whole_table_is_copied_with_its_headings(desk):
    desk.show("Demands")
    desk.press("Ctrl+A", "Ctrl+Shift+C")
    assert QApplication.clipboard().text() == "Customer\tTile\nA\t10\nB\t10\nC\t10\nD\t10\n"


def test_a_paste_grows_the_table_and_is_one_step(desk):
    desk.click(6, "ID")
    desk.paste("F\tFethiye\tCustomer\t1,250.5\t2\r\nG\tGebze\tcustomer\t3\t4\r\n")
    assert [(node.id, node.x) for node in desk.document.problem.places[6:]] == [("F", 1250.5), ("G", 3)]
    assert desk.grid.selected_rows() == [6, 7]
    desk.press("Ctrl+Z")
    assert len(desk.rows("Nodes")) == 6


def test_a_paste_with_headings_finds_its_columns_and_adds_products(desk):
    desk.show("Demands")
    desk.click(0, "Customer")
    desk.paste("Customer\tMosaic\ttile\nA\t1\t2\nB\t3\t4\n")
    assert desk.document.problem.order_by_id["B"].quantities == {"Tile": 4, "Mosaic": 3}
    desk.show("Nodes")
    desk.click(6, "Name")
    desk.paste("Type\tAddress\tID\tX\tY\nCustomer\t1 Quay\tF\t5\t6\n")
    assert desk.document.problem.place("F").address == "1 Quay"


def test_a_wide_paste_adds_products_and_elsewhere_says_what_was_left_out(desk):
    desk.show("Demands")
    desk.click(0, "Tile")
    desk.paste("1\t2\n")
    assert desk.document.problem.order_by_id["A"].quantities == {"Tile": 1, "Product 2": 2}
    desk.show("Nodes")
    desk.click(0, "Y")
    desk.paste("1\t2\t3\n")
    assert "left out: 2" in desk.window.toast.text()


def test_a_matrix_is_pasted_with_its_labels(desk):
    desk.show("Distances")
    desk.click(0, "From")
    desk.paste("\tA\tWest\nWest\t15\t0\nA\t0\t17\n")
    assert (desk.document.problem.km("W", "A"), desk.document.problem.km("A", "W")) == (15, 17)


def test_one_value_fills_the_selection_and_fill_down_copies_the_top(desk):
    desk.show("Demands")
    desk.drag_over((0, "Tile"), (2, "Tile"))
    desk.paste("7")
    assert desk.values("Demands", "Tile") == [7, 7, 7, 10]
    desk.enter(0, "Tile", "5")
    desk.press("Ctrl+Space", "Ctrl+D")
    assert desk.values("Demands", "Tile") == [5, 5, 5, 5]


def test_cut_clears_and_rows_are_inserted_above(desk):
    desk.click(3, "Name")
    desk.press("Ctrl+X", "Ctrl+=")
    assert QApplication.clipboard().text() == "Bursa\n"
    assert desk.values("Nodes", "ID") == ["W", "E", "A", None, "B", "C", "D"]
    assert desk.values("Nodes", "Name")[4] is None


def test_sorting_reads_numbers_in_text_and_keeps_the_plan(desk):
    desk.give_plan()
    desk.click(0, "Name")
    desk.paste("Gate 10\nGate 9\n")
    desk.tables.commands.sort_up.trigger()
    desk.document.settle()
    assert desk.values("Nodes", "Name") == ["Bursa", "Çorum", "Denizli", "Gate 9", "Gate 10", "İzmir"]
    assert desk.document.result.status == "optimal"


def test_a_new_customer_appears_in_the_other_tables(desk):
    desk.click(6, "ID")
    desk.type("F\t\tc\t5\t5\n")
    desk.show("Allowances")
    desk.click(4, "CIF")
    desk.show("Demands")
    desk.enter(4, "Tile", "3")
    assert (
        desk.document.problem.order_by_id["F"].quantities,
        desk.document.problem.order_by_id["F"].offers[0].term,
    ) == ({"Tile": 3}, "CIF")


def test_looking_at_an_empty_capacities_table_limits_nothing(desk):
    desk.show("Capacities")
    assert (desk.grid.table.sheet.keys, desk.grid.table.sheet.headings) == (["W", "E"], ["Depot", "Tile"])
    desk.press("Ctrl+Space", "Del")
    assert not desk.document.modified
    desk.enter(1, "Tile", "25")
    assert desk.document.problem.stock_of("E", "Tile") == 25


def test_renaming_a_node_carries_through_tables_pins_and_plan(desk):
    desk.give_plan()
    desk.document.set_locks(Locks(depots={"A": "W"}), "Pin")
    desk.enter(2, "ID", "IZM")
    assert [desk.values(table, "Customer")[0] for table in ("Demands", "Allowances", "Pins")] == ["IZM"] * 3
    assert (desk.document.result.status, desk.document.result.plan.trips[0].loads[0].order) == ("optimal", "IZM")


def test_renaming_onto_another_id_is_refused(desk):
    desk.enter(2, "ID", "B")
    assert (desk.values("Nodes", "ID")[2], desk.document.modified) == ("A", False)
    assert "already in use" in desk.window.toast.text()


def test_deleting_nodes_carries_through_and_undo_brings_all_back(desk):
    before = desk.document.tables
    desk.drag_over((2, "ID"), (3, "ID"))
    desk.press("Ctrl+-")
    desk.document.settle()
    assert desk.values("Demands", "Customer") == desk.values("Allowances", "Customer") == ["C", "D"]
    assert not desk.document.faults
    assert "Demands, Allowances" in desk.window.toast.text()
    desk.press("Ctrl+Z")
    assert desk.document.tables is before


def test_a_product_is_added_renamed_and_deleted_everywhere(desk, monkeypatch):
    names = iter(["Mosaic", "Glass"])
    monkeypatch.setattr(QInputDialog, "getText", lambda *_: (next(names), True))
    commands = desk.tables.commands
    desk.show("Holding costs")
    commands.add_column.trigger()
    desk.enter(0, "Mosaic", "2")
    commands.rename_column.trigger()
    assert desk.document.tables["Demands"].across == desk.document.tables["Holding costs"].across == ("Tile", "Glass")
    commands.delete_columns.trigger()
    assert desk.document.tables["Demands"].across == desk.document.tables["Holding costs"].across == ("Tile",)


def test_rows_pasted_below_the_implied_ones_take_their_place(desk):
    desk.show("Capacities")
    desk.click(2, "Depot")
    desk.paste("E\t25\nWest\t30\n")
    assert (desk.rows("Capacities"), desk.document.faults) == ([("E", 25), ("West", 30)], ())


def test_one_customers_rate_is_changed_and_deleted_without_touching_the_term(desk):
    desk.show("Incoterms")
    desk.click(1, "Term")
    desk.paste("Term\tCustomer\nCIF\tA\n")
    desk.enter(1, "Term", "DAP")
    desk.enter(1, "Term", "CIF")
    desk.press("Up", "Ctrl+-")
    assert (desk.values("Incoterms", "Term"), desk.document.tables["Allowances"].across) == (["FOB"], ("FOB", "CIF"))


def test_a_misspelt_product_is_corrected_to_the_one_that_is_ordered(desk):
    desk.document.revealed.emit(CellAddress("Products"))
    desk.click(0, "Product")
    desk.paste("Tiel\t2\n")
    desk.enter(0, "Product", "Tile")
    assert [(product.name, product.space) for product in desk.document.problem.products] == [("Tile", 2)]


@pytest.mark.parametrize("name", ["=A1", "+90 212", "@home", "'=A1"])
def test_a_copied_name_is_no_formula_in_a_spreadsheet_and_pastes_back_as_it_was(desk, name):
    desk.enter(2, "Name", name)
    desk.enter(2, "X", "-10")
    desk.drag_over((2, "Name"), (2, "X"))
    desk.press("Ctrl+C")
    assert QApplication.clipboard().text() == f"'{name}\tCustomer\t-10\n"
    desk.click(3, "Name")
    desk.press("Ctrl+V")
    assert (desk.values("Nodes", "Name")[3], desk.values("Nodes", "X")[3]) == (name, -10)


def test_a_new_workbook_lists_what_to_fill_in_until_there_is_a_mistake(desk):
    desk.window.files.new()
    assert desk.tables.problems.summary.text() == "Still to fill in: Nodes, Demands, Vehicles"
    desk.enter(0, "ID", "A")
    assert desk.tables.problems.summary.text().startswith("To mend before solving")


@pytest.mark.parametrize("table", ["Nodes", "Demands"])
def test_columns_fit_the_rows_that_come_in_all_at_once(desk, table):
    desk.show(table)
    tables, names = desk.document.tables, ["AFYONKARAHİSAR", "KAHRAMANMARAŞ"]
    at = schema.NODES.index("Type")
    cells = {(row, c): cell for row, name in enumerate(names, 6) for c, cell in ((0, name), (at, "Customer"))}
    desk.document.set_tables(tables.with_tables(tables["Nodes"].with_cells(cells)), "Import")
    assert desk.grid.columnWidth(0) > max(map(desk.grid.fontMetrics().horizontalAdvance, names))
