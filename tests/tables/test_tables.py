from pathlib import Path

from mdvrp_desktop.names import bare
from mdvrp_desktop.tables.building import build_problem
from mdvrp_desktop.tables.columns import Entity
from mdvrp_desktop.tables.faults import address
from mdvrp_desktop.tables.references import names_of, removed, renamed
from mdvrp_desktop.tables.schema import SCHEMA, SETTING_VALUES
from tests.workbook.sheets import CLEAN, MATRIX, demands, tables_of, varied, with_cell, with_column

LINKED = varied(
    Distances=MATRIX,
    Demands=with_cell(CLEAN["Demands"], 2, 0, "c2"),
    Vehicles=with_column(CLEAN["Vehicles"], "Depot", "D1", None),
    Pins=[["Customer", "Vehicle", "Term"], ["İZM", "Semi", "C&F"]],
    Locked_routes=[["Route", "Vehicle", "Depot", "Customer"], [1, "Van", "D1", "C2"], [1, None, None, 7]],
    Scenarios=[
        ["Scenario", "Change", "For", "Item", "Value"],
        ["A", "Allowed terms", "C2", None, "FOB/CFR"],
        ["B", "Stock", "D1", "Tile", 5],
    ],
)


def test_addresses():
    assert [address(0, 0), address(9, 26), address(1048575, 16383)] == ["A1", "AA10", "XFD1048576"]


def test_no_name_means_two_sheets():
    names = [name for spec in SCHEMA for name in set(map(bare, (spec.name, *spec.aliases.split(","))))]
    assert len(names) == len(set(names))


def test_cells_keep_their_place_in_the_file_through_edits():
    table = tables_of(varied(Demands=[["Title"], *CLEAN["Demands"]]))["Demands"]
    tile = len(table.spec.columns)
    edited = (
        table.with_rows(table.rows[::-1])
        .without_column(tile)
        .with_rows_inserted(0, [["New"]])
        .with_cells({(1, tile): 9.0})
    )
    assert [edited.fault("error", "", row, tile).cell for row in range(4)] == ["", "C5", "C4", "C3"]
    assert table.cell(2, tile + 1) == 40


def test_an_edit_shares_the_rows_that_it_leaves():
    table = tables_of(CLEAN)["Nodes"]
    assert table.with_cells({(0, 1): "Renamed"}).rows[1] is table.rows[1]


def test_renames_carry_through():
    tables = tables_of(LINKED)
    for entity, old, new in (
        (Entity.NODE, "C2", "BUR"),
        (Entity.PRODUCT, "Tile", "Karo"),
        (Entity.VEHICLE, "Semi", "TIR"),
        (Entity.TERM, "CFR", "CPT"),
    ):
        tables = renamed(tables, entity, old, new)
    problem, faults = build_problem(tables)
    assert faults == []
    assert (demands(problem)["BUR"], problem.km("BUR", "7"), problem.stock["D1"]["Karo"]) == ({"Karo": 30}, 60, 5000)
    assert (problem.locks.vehicles, problem.locks.terms) == ({"İZM": "TIR"}, {"İZM": "CPT"})
    assert [row.cells[2:] for row in tables["Scenarios"].rows] == [("BUR", None, "FOB/CPT"), ("D1", "Karo", 5)]


def test_removing_customers_carries_through():
    tables = removed(tables_of(LINKED), Entity.NODE, "C2", "İZM")
    problem, faults = build_problem(tables)
    assert faults == []
    assert (names_of(tables, Entity.CUSTOMER), tables["Distances"].across) == (["7"], ("D1", "7"))
    assert [(trip.vehicle, len(trip.loads)) for trip in problem.locks.trips] == [("Van", 1)]


def test_removing_a_depot_frees_its_trucks_and_unlocks_its_routes():
    tables = removed(tables_of(LINKED), Entity.NODE, "D1")
    assert tables["Vehicles"].values("Depot") == [None, None]
    assert tables["Locked routes"].is_empty


def test_the_reference_names_every_sheet_and_column():
    text = (Path(__file__).parents[2] / "docs" / "workbook.md").read_text(encoding="utf-8")
    names = [*SETTING_VALUES, *(named.name for spec in SCHEMA for named in (spec, *spec.columns))]
    assert [name for name in names if name not in text] == []
