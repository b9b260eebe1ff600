from datetime import datetime

import pytest

from mdvrp_desktop.cli import main
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.table import Table, Tables
from mdvrp_desktop.workbook.files import open_workbook, prepare_save
from mdvrp_desktop.workbook.foreign import is_foreign
from mdvrp_desktop.workbook.importing import guessed_request, run_import
from mdvrp_desktop.workbook.importing.mapping import ImportMapping
from mdvrp_desktop.workbook.importing.memory import MappingMemory
from tests.workbook.importing.exports import FLEET, PLAIN, PLAIN_ORDERS, written
from tests.workbook.importing.helpers import imported, request_for, rows_of, said
from tests.workbook.sheets import CLEAN, grid, write_xlsx

WEEK = PLAIN["week.xlsx"]
NEXT_TUESDAY = datetime(2027, 3, 23)
NEXT_WEEK = WEEK | {
    "Open orders": [
        PLAIN_ORDERS[0],
        ["SO-7", "Ege Yapı", "Manisa", "TR", "Grout", 1, "DAP", NEXT_TUESDAY],
        ["SO-8", "EGE YAPI", "İzmir", "TR", "Wall tile", 3, "DAP", NEXT_TUESDAY],
        ["SO-2", "Ege Yapı", "İzmir", "TR", "Wall tile", 2, "DAP", NEXT_TUESDAY],
    ]
}
CODED = [["F1", "F2", "F3", "F4"], ["A", "Tile", 5, 900], ["B", "Grout", 7, 80]]


def with_cell(tables, spec, row, column, value):
    return tables.with_tables(tables[spec].with_cells({(row, spec.index(column)): value}))


def coded_request():
    request = request_for(CODED)
    mapping = ImportMapping("Demands", 0, tuple(CODED[0]), ("Customer", "Product", "", "Quantity"))
    return request.with_mapping(0, mapping)


def test_the_orders_are_replaced_and_the_planners_corrections_stay():
    tables = with_cell(imported(WEEK).tables, schema.NODES, 2, "Latitude", 38.2)
    tables = with_cell(tables, schema.VEHICLES, 0, "Count", 1.0)
    tables = with_cell(tables.with_tables(Table.new(schema.PINS)), schema.PINS, 0, "Order", "SO-1")
    review = imported(NEXT_WEEK, tables, new_week=True)
    orders = [("SO-7", "Ege Yapı (Manisa)"), ("SO-8", "Ege Yapı"), ("SO-2", "Ege Yapı")]
    assert rows_of(review.tables, "Demands", "Order", "Customer") == orders
    assert review.tables["Nodes"].rows[:4] == tables["Nodes"].rows
    assert review.tables["Vehicles"] is tables["Vehicles"]
    assert review.tables["Pins"].is_empty and "1 row of Pins" in said(review)
    assert (review.can_be_solved, review.tables.setting("Plan start")) == (True, datetime(2027, 3, 23, 6))


def test_unserved_orders_are_offered_unless_they_come_again():
    unserved = {"SO-2": {"Wall tile": 2.0}, "SO-3": {"Floor tile": 4.0}}
    tables, options = imported(WEEK).tables, {"new_week": True, "unserved": unserved}
    offered, carried = (imported(NEXT_WEEK, tables, carry_over=carry, **options) for carry in (False, True))
    assert (offered.unserved, len(offered.tables["Demands"].rows)) == (("SO-3",), 3)
    assert rows_of(carried.tables, "Demands", "Order", "Terms", "Due", "Floor tile")[3:] == [("SO-3", "CPT", None, 4)]
    assert "have passed" in said(carried)


def test_an_address_that_is_written_differently_is_the_same_place_and_another_street_is_not():
    def week(address, tables=None):
        return imported([["Customer", "Address", "Town", "Qty"], ["A", address, "Bursa", 1]], tables, new_week=True)

    tables = week("Sanayi Caddesi No 5").tables
    assert "another address for “A”" in said(week("Sanayi Cad. 5", tables))
    assert week("Liman Yolu 112", tables).tables["Demands"].values("Customer") == ["A (Bursa)"]


def test_a_new_week_without_orders_keeps_the_old_ones():
    tables = imported(WEEK).tables
    review = imported({"Fleet": FLEET}, tables, new_week=True)
    assert review.tables["Demands"] is tables["Demands"] and "No orders were found" in said(review)


def test_the_plan_starts_early_enough_for_a_far_order():
    far = [PLAIN_ORDERS[0], ["SO-1", "Bau", "Hamburg", "DE", "Tile", 1, "DAP", NEXT_TUESDAY]]
    assert imported(WEEK | {"Open orders": far}).plan_start == datetime(2027, 3, 19, 6)


def test_a_corrected_mapping_is_saved_in_the_workbook_and_followed_by_the_command(tmp_path):
    prepare_save(tmp_path / "old.xlsx", run_import(coded_request()).tables).commit()
    export = write_xlsx(tmp_path / "next.xlsx", {"X": [["Week 2"], ["F4", "F3", "F1", "F2"], [8, 1, "B", "Tile"]]})
    out = tmp_path / "new.xlsx"
    assert main(["import", str(export), "--into", str(tmp_path / "old.xlsx"), "--new-week", "-o", str(out)]) == 2
    assert rows_of(open_workbook(out).tables, "Demands", "Customer", "Tile") == [("B", 8)]


def test_sheets_with_the_same_headings_are_remembered_apart():
    sheets = {"Depots": [["Code", "Town"], ["A", "Bursa"]], "Customers": [["Code", "Town"], ["B", "Konya"]]}
    again = request_for(sheets, imported(sheets).tables)
    assert [(sheet.mapping.remembered, sheet.mapping.kind) for sheet in again.sheets] == [
        (name, name) for name in sheets
    ]


def test_a_corrected_mapping_is_remembered_for_other_workbooks(tmp_path):
    mapping = coded_request().sheets[0].mapping
    MappingMemory(tmp_path / "kept.json").remember([("Export", mapping)])
    request = guessed_request([("X", grid(CODED))], Tables(), MappingMemory(tmp_path / "kept.json").mappings())
    assert (request.sheets[0].mapping.remembered, request.sheets[0].mapping.meanings) == ("Export", mapping.meanings)


@pytest.mark.parametrize("content", ["{", "[1]", '[["X", "Gone", "A", "B", ""]]', '[["X", "Demands"]]'])
def test_a_damaged_memory_is_forgotten(tmp_path, content):
    (tmp_path / "kept.json").write_text(content)
    assert MappingMemory(tmp_path / "kept.json").mappings() == []


def test_the_command_writes_a_workbook_that_can_be_solved(tmp_path, capsys):
    [export] = written(tmp_path, PLAIN)
    assert main(["import", str(export), "-o", str(tmp_path / "plan.xlsx")]) == 0
    assert "Open orders: 4 lines became 3 orders for 2 customers." in capsys.readouterr().out
    opened = open_workbook(tmp_path / "plan.xlsx")
    assert ([order.id for order in opened.problem.orders], opened.faults) == (["SO-1", "SO-2", "SO-3"], ())


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        (["-o", "week.xlsx"], "never written over"),
        (["--new-week", "-o", "out.xlsx"], "--into"),
        (["--carry-over", "-o", "out.xlsx"], "--new-week"),
        (["--into", "week.xlsx", "-o", "out.xlsx"], "not a workbook of this program"),
        (["gone.csv", "-o", "out.xlsx"], "does not exist"),
        (["-o", "out.csv"], ".xlsx"),
    ],
)
def test_the_command_refuses(tmp_path, monkeypatch, capsys, arguments, reason):
    monkeypatch.chdir(tmp_path)
    content = written(tmp_path, PLAIN)[0].read_bytes()
    assert main(["import", "week.xlsx", *arguments]) == 2
    assert reason in capsys.readouterr().err
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [content]


@pytest.mark.parametrize(
    ("sheets", "is_export"),
    [
        (CLEAN, False),
        ({"Nodes": CLEAN["Nodes"]}, False),
        ({"Demands": CLEAN["Demands"], "Vehicles": CLEAN["Vehicles"]}, False),
        ({"Lokasyonlar": CLEAN["Nodes"], "Siparişler": CLEAN["Demands"]}, False),
        (WEEK, True),
        ({"Orders": PLAIN_ORDERS, "Sites": WEEK["Factories"], "Fleet": FLEET}, True),
    ],
)
def test_a_plain_workbook_is_opened_and_an_export_is_imported(tmp_path, sheets, is_export):
    assert is_foreign(open_workbook(write_xlsx(tmp_path / "file.xlsx", sheets))) == is_export
