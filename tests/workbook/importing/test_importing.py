from dataclasses import replace

import pytest

from mdvrp_desktop.tables.building import build_problem
from mdvrp_desktop.tables.schema import SCHEMA
from mdvrp_desktop.tables.table import Tables
from mdvrp_desktop.workbook.importing import (
    IGNORE,
    MappingMemory,
    choice_values,
    guess_mapping,
    import_into,
    meanings_for,
    read_sheets,
    sample_rows,
)
from tests.workbook.sheets import CLEAN, MATRIX, assert_same_as_clean, grid, tables_of, varied, write_xlsx

SITES = [
    ["ID", "Type", "Latitude", "Longitude", "TW-a", "TW-b", "mo_dem", "tu_dem", "mo_serv"],
    [0, "M", 45.5, 8.9, 360, 1440, 0, 0, 0],
    [1, "HP", 45.4, 9.1, 360, 840, 12, 12, 10],
    [2, "T", 45.3, 9.2, 480, 720, 6, 0, 10],
    [3, "T", 45.6, 9.2, 480, 720, 6, 0, 10],
]
PROVINCES = [
    ["İLLER ARASI MESAFE"],
    ["İL PLAKA NO", "İL ADI", "ANKARA", "BURSA", "ÇAN", "İZMİR", "VAN"],
    ["01", "ANKARA", None, 60, 30, 50, 9],
    ["02", "BURSA", 60, None, 20, 40, 9],
    ["03", "ÇAN", 30, 20, None, 10, 9],
    ["04", "İZMİR", 50, 40, 10, None, 9],
    ["07", "VAN", 9, 9, 9, 9, None],
]
EXPORT = [["KUNNR", "MATNR", "KWMENG", "NETWR"], ["C2", "Tile", 5, 900], ["C2", "Grout", 7, 80]]


def imported(tables, rows, table=None, append=False):
    sheet = grid(rows)
    return import_into(tables, sheet, guess_mapping(sheet, tables, table), append)


def export_mapping(tables):
    mapping = guess_mapping(grid(EXPORT), tables, "Demands")
    for column, meaning in enumerate(("Customer", "Product", "Quantity", IGNORE)):
        mapping = mapping.with_meaning(column, meaning)
    return mapping


@pytest.mark.parametrize("name", ["Nodes", "Demands", "Capacities", "Vehicles", "Incoterms", "Allowances"])
def test_the_table_is_guessed_from_the_content(name):
    assert_same_as_clean(build_problem(imported(tables_of(varied(**{name: None})), CLEAN[name]).tables))


def test_one_sheet_of_sites_gives_nodes_and_demands(tmp_path):
    path = write_xlsx(tmp_path / "sites.xlsx", {"Info": SITES, "Kinds": [["ID", "Capacity", "Cost"], [0, 60, 160]]})
    sites, kinds = read_sheets(path)
    mapping = guess_mapping(sites, Tables())
    assert choice_values(sites, mapping) == {"M": "Depot", "HP": "Customer", "T": "Customer"}
    assert sample_rows(sites, mapping, 1) == [["0", "M", "45.5", "8.9", "360", "1440", "0", "0", "0"]]
    tables = import_into(Tables(), sites, mapping.with_value("HP", "Customer"), append=False).tables
    tables = import_into(tables, sites, guess_mapping(sites, tables, "Demands").with_meaning(7, IGNORE), False).tables
    problem, faults = build_problem(import_into(tables, kinds, guess_mapping(kinds, tables), False).tables)
    assert faults == []
    assert problem.demands == {"1": {"mo_dem": 12}, "2": {"mo_dem": 6}, "3": {"mo_dem": 6}}
    assert (problem.nodes[1].opens, problem.nodes[1].closes, problem.vehicles[0].fixed_cost) == (6, 14, 160)


def test_a_road_table_is_matched_by_name_and_not_by_its_plate_numbers():
    assert_same_as_clean(build_problem(imported(tables_of(CLEAN), PROVINCES).tables), Distances=MATRIX)


def test_a_replaced_matrix_has_the_same_labels_along_both_edges():
    distances = imported(tables_of(CLEAN | {"Distances": MATRIX}), PROVINCES).tables["Distances"]
    assert list(distances.across) == distances.values("From")


def test_a_matrix_can_start_a_workbook():
    result = imported(Tables(), PROVINCES)
    assert result.tables["Nodes"].values("ID") == PROVINCES[1][2:]
    assert result.summary == "5 rows will replace Distances. Nodes will get 5 new rows."


def test_appending_adds_to_orders_and_replacing_does_not():
    tables = tables_of(varied(Capacities=None, Holding_costs=None))
    appended, replaced = (import_into(tables, grid(EXPORT), export_mapping(tables), append) for append in (True, False))
    assert build_problem(appended.tables)[0].demands["C2"] == {"Tile": 35, "Grout": 7}
    assert len(appended.tables["Demands"].rows) == 3
    assert build_problem(replaced.tables)[0].demands == {"C2": {"Tile": 5, "Grout": 7}}


def test_appending_nodes_updates_those_that_are_there():
    rows = [["Cust. code", "Street address"], ["c2", "1 Mill Road"], ["C9", "2 Quay"]]
    nodes = imported(tables_of(CLEAN), rows, "Nodes", append=True).tables["Nodes"]
    assert (nodes.values("ID")[2:], nodes.values("Address")[2:]) == (["C2", "7", "C9"], ["1 Mill Road", None, "2 Quay"])
    assert nodes.values("Type") == ["Depot", *["Customer"] * 4]


def test_faults_name_the_imported_files_cells_and_the_planner_may_settle_them():
    tables, sheet = tables_of(CLEAN), grid([["Orders"], ["Customer", "Tile"], ["C2", "1.250"]])
    mapping = guess_mapping(sheet, tables)
    assert [fault.place for fault in import_into(tables, sheet, mapping, False).faults] == ["Sheet1!B3"]
    assert import_into(tables, sheet, replace(mapping, decimal=","), False).table.cell(0, 1) == 1250


def test_an_incomplete_mapping_changes_nothing():
    tables = tables_of(CLEAN)
    result = import_into(tables, grid(EXPORT), export_mapping(tables).with_meaning(0, IGNORE), False)
    assert result.tables is tables
    assert result.summary == "Choose the column that holds the Customer."


def test_the_mapping_is_remembered_for_next_weeks_file(tmp_path):
    tables = tables_of(CLEAN)
    MappingMemory(tmp_path / "kept.json").remember(grid(EXPORT), export_mapping(tables))
    next_week = grid([["Week 13"], ["NETWR", "KWMENG", "KUNNR", "MATNR", "WERKS"], [1, 8, 7, "Tile", 1000]], "Other")
    mapping = guess_mapping(next_week, tables, memory=MappingMemory(tmp_path / "kept.json"))
    assert (mapping.remembered, mapping.table, mapping.header_row) == (True, "Demands", 1)
    assert mapping.meanings == (IGNORE, "Quantity", "Customer", "Product", IGNORE)
    assert not guess_mapping(grid(SITES), tables, memory=MappingMemory(tmp_path / "kept.json")).remembered


@pytest.mark.parametrize("content", ["{", "[1]", '[{"table": "Gone", "header_row": 0, "titles": [], "meanings": []}]'])
def test_a_damaged_memory_is_forgotten(tmp_path, content):
    (tmp_path / "kept.json").write_text(content)
    assert not guess_mapping(grid(EXPORT), Tables(), memory=MappingMemory(tmp_path / "kept.json")).remembered


@pytest.mark.parametrize("spec", SCHEMA, ids=lambda spec: spec.name)
def test_any_sheet_can_be_tried_as_any_table(spec):
    tables = tables_of(CLEAN)
    for sheet in map(grid, (SITES, PROVINCES, EXPORT, [], [[1]])):
        for header_row in (None, -1, 1, 99):
            mapping = guess_mapping(sheet, tables, spec.name, header_row)
            assert len(mapping.meanings) == sheet.width
            assert set(mapping.meanings) <= set(meanings_for(spec.name))
            assert import_into(tables, sheet, mapping, append=header_row is None).summary


@pytest.mark.parametrize(
    ("table", "rows", "warning"),
    [
        ("Demands", [["Customer", "Tile"], ["X", 1], ["Y", 2]], "Nodes lacks 2 places (“X” and “Y”)"),
        ("Demands", [["Customer", "Tile"], ["C2", 1], ["Y", 2]], "Nodes lacks 1 place (“Y”)"),
        ("Vehicles", [["ID", "Capacity", "Depot"], ["Van", 5, "Y"]], "Nodes lacks 1 place (“Y”)"),
        ("Distances", [["From", "X", "Y"], ["X", 0, 1], ["Y", 1, 0]], "None of these places is in Nodes"),
    ],
)
def test_places_that_nodes_lacks_are_warned_of_unless_they_are_added(table, rows, warning):
    tables, sheet = tables_of(CLEAN), grid(rows)
    mapping = guess_mapping(sheet, tables, table)
    (fault,) = import_into(tables, sheet, mapping, append=False).faults
    assert str(fault).startswith(warning) and not fault.is_error
    assert not import_into(tables, sheet, replace(mapping, add_missing_nodes=True), append=False).faults


def test_a_matrix_may_list_other_places_and_roads_may_have_junctions():
    matrix = [["From", "C2 - Port", "Y"], ["C2 - Port", 0, 1], ["Y", 1, 0]]
    assert not imported(tables_of(CLEAN), matrix, "Distances").faults
    assert not imported(tables_of(CLEAN), [["From", "To", "Km"], ["X", "Y", 5]], "Roads").faults


def test_new_nodes_that_leave_orders_without_their_customer_are_warned_of():
    (fault,) = imported(tables_of(CLEAN), SITES, "Nodes").faults
    assert fault.message.startswith("Nodes will lose")
    assert not imported(tables_of(CLEAN), SITES, "Nodes", append=True).faults


def test_a_remembered_mapping_still_fills_empty_nodes(tmp_path):
    memory, sheet = MappingMemory(tmp_path / "memory.json"), grid(PROVINCES)
    memory.remember(sheet, guess_mapping(sheet, tables_of(CLEAN)))
    mapping = guess_mapping(sheet, Tables(), memory=memory)
    assert mapping.remembered and mapping.add_missing_nodes
