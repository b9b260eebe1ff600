"""Single sheets: what they are taken for, and what they do to a workbook."""

import pytest

from mdvrp_desktop.tables.building import build_problem
from mdvrp_desktop.workbook.importing import run_import
from mdvrp_desktop.workbook.importing.guessing import guess_mapping
from mdvrp_desktop.workbook.importing.mapping import IGNORE, KINDS, PLAN, Action, meanings_for
from tests.workbook.importing.helpers import corrected, imported, request_for, rows_of, said
from tests.workbook.sheets import CLEAN, MATRIX, assert_same_as_clean, tables_of, varied

NUMBERED = {"Nodes": [["ID", "Type", "Latitude", "Longitude"], *([n, "Customer", 39.5 + n / 10, 30.3] for n in (1, 2))]}
SITES = [
    ["ID", "Type", "Latitude", "Longitude", "TW-a", "TW-b", "mo_dem", "mo_serv"],
    [0, "M", 45.5, 8.9, 360, 1440, 0, 0],
    [1, "HP", 45.4, 9.1, 360, 840, 12, 10],
    [2, "T", 45.3, 9.2, 480, 720, 6, 10],
    [3, "T", 45.6, 9.2, 480, 720, 6, 10],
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
EXPORT = [["KUNNR", "MATNR", "KWMENG"], ["C2", "Tile", 5], ["C2", "Grout", 7]]


@pytest.mark.parametrize("name", ["Nodes", "Demands", "Capacities", "Vehicles", "Incoterms", "Allowances"])
def test_our_own_tables_are_known_without_their_names(name):
    assert_same_as_clean(build_problem(imported(CLEAN[name], tables_of(varied(**{name: None}))).tables))


def test_a_whole_workbook_can_be_imported():
    assert_same_as_clean(build_problem(imported(CLEAN).tables))


def test_customers_with_loads_keep_each_weight_and_volume():
    rows = [
        ["TOUR_NO", "CUSTOMER_NO", "CUSTOMER_LATITUDE", "CUSTOMER_LONGITUDE", "OPEN_FROM_MIN", "OPEN_TO_MIN",
         "ITEM_COUNT", "TOTAL_WEIGHT_KG", "TOTAL_VOLUME_M3", "UNLOADING_MIN"],
        [7001, 1, 39.6, 30.3, 480, 1020, 3, 150, 0.4, 15],
        [7001, 2, 39.7, 30.3, 540, 900, 4, 900, 0.8, 20],
    ]  # fmt: skip
    tables = imported(rows, tables_of(NUMBERED)).tables
    assert rows_of(tables, "Nodes", "ID", "Opens", "Closes", "Service (min)") == [("1", 8, 17, 15), ("2", 9, 15, 20)]
    assert rows_of(tables, "Demands", "Order", "Volume (m³)", "Weight (kg)") == [(None, 0.4, 150), (None, 0.8, 900)]
    assert rows_of(tables, "Products", "Product", "Space per unit", "Kg per unit") == [("Weight (kg)", 0, 1)]


def test_depots_never_overwrite_customers_with_the_same_numbers():
    depots = [["DEPOT_NO", "DEPOT_LATITUDE", "DEPOT_LONGITUDE"], [1, 39.91, 30.04], [2, 38.68, 29.41]]
    sheets = {"A": depots, "B": [["Truck", "Depot", "Capacity"], ["Van", 2, 5]]}
    before = tables_of(NUMBERED)
    tables = imported(sheets, before).tables
    assert tables["Nodes"].rows[:2] == before["Nodes"].rows
    assert rows_of(tables, "Nodes", "ID", "Type")[2:] == [("Depot 1", "Depot"), ("Depot 2", "Depot")]
    assert tables["Vehicles"].values("Depot") == ["Depot 2"]
    assert imported(sheets, tables).tables["Nodes"].rows == tables["Nodes"].rows


@pytest.mark.parametrize(
    ("rows", "truck"),
    [
        ([["Type", "Number", "Q", "FC", "VC"], [1, 3, 24, 150, 1.2]], ("1", 24, 3, 150, 1.2, None)),
        (
            [
                ["TRUCK_NO", "TRUCK_CODE", "MAX_LOAD_KG", "MAX_LOAD_M3", "FIXED_COST_DAY", "RUNNING_COST_KM"],
                [2, "K1-T", 3000, 15, 120, 0.45],
            ],
            ("K1-T", 15, None, 120, 0.45, 3000),
        ),
        ([["Araç", "Tonaj", "Maliyet"], ["Kamyon", 12, 900]], ("Kamyon", 12_000, None, 900, None, 12_000)),
    ],
)
def test_fleets(rows, truck):
    before = tables_of(NUMBERED)
    tables = imported(rows, before).tables
    assert rows_of(tables, "Vehicles", "ID", "Capacity", "Count", "Fixed cost", "Cost per km", "Max kg") == [truck]
    assert tables["Nodes"] is before["Nodes"]


@pytest.mark.parametrize(
    ("headings", "row", "meanings"),
    [
        (
            "Müşteri|Sevk İli|Cari İl|Ürün|Adet|Palet Sayısı|Fiyat|Para Birimi|Sipariş Tarihi|Termin Tarihi",
            ["Ay Gıda", "Ankara", "İstanbul", "Un", 400, 4, 2.5, "TL", "16.03.2027", "19.03.2027"],
            "Customer|Province||Product||Quantity||||Due",
        ),
        (
            "Ref|Consignee|Location|Ctry|Goods|Plts|Ready on|Due date",
            ["X1", "Acme", "Sofia", "BGR", "Tile", 4, "2027-03-16", 46465],
            "Order|Ship-to|Town|Country|Product|Quantity|Ready|Due",
        ),
        (
            "Customer No|Customer|Item No|Item|Qantity|Ton",
            ["C1", "Acme", "I1", "Tile", 5, 1.5],
            "Customer|Customer name|Product|Product name|Quantity|Line weight (in t)",
        ),
        (
            "CUST NO.|XCOORD.|YCOORD.|DEMAND|READY TIME|DUE DATE",
            [1, 45, 68, 10, 912, 967],
            "Customer|X|Y|Quantity|Opens (in min)|Closes (in min)",
        ),
        ("Row Labels|Sum of Pallets", ["A", 2], "|"),
    ],
)
def test_what_columns_are_taken_for(headings, row, meanings):
    assert "|".join(request_for([headings.split("|"), row]).sheets[0].mapping.meanings) == meanings


def test_terms_in_words():
    review = imported([["Firma", "Palet", "Teslim Şekli"], ["A", 5, "Fabrika Teslimi"]])
    assert review.tables["Demands"].values("Terms") == ["EXW"] and "is taken for EXW" in said(review)


def test_bare_coordinates_get_names_and_a_question():
    request = request_for([["39.91", "30.04"], ["38.68", "29.41"]], tables_of(NUMBERED))
    review = run_import(request)
    [question] = review.questions
    assert rows_of(review.tables, "Nodes", "ID", "Latitude")[2:] == [("Depot 1", 39.91), ("Depot 2", 38.68)]
    nodes = run_import(request.answered(question, "Customers")).tables["Nodes"]
    assert nodes.values("ID") == ["1", "2", "Customer 1", "Customer 2"]


def test_one_sheet_gives_depots_customers_and_orders():
    problem, faults = build_problem(
        imported({"Info": SITES, "Kinds": [["ID", "Capacity", "Cost"], [0, 60, 160]]}).tables
    )
    assert faults == []
    assert {order.id: order.quantities["mo_dem"] for order in problem.orders} == {"1": 12, "2": 6, "3": 6}
    assert (problem.place("1").opens, problem.place("1").closes, problem.vehicles[0].fixed_cost) == (6, 14, 160)


def test_a_road_table_is_matched_by_name_and_adds_places_only_to_an_empty_workbook():
    assert_same_as_clean(build_problem(imported(PROVINCES, tables_of(CLEAN)).tables), Distances=MATRIX)
    assert imported(PROVINCES).tables["Nodes"].values("ID") == PROVINCES[1][2:]
    assert "None of these places" in said(imported([["From", "X", "Y"], ["X", 0, 1], ["Y", 1, 0]], tables_of(CLEAN)))


def test_goods_without_a_number_add_to_an_order_unless_they_replace_it():
    request = request_for(EXPORT, tables_of(varied(Capacities=None, Holding_costs=None)))
    added, replaced = (run_import(corrected(request, action=action)) for action in (Action.ADD, Action.REPLACE))
    assert ("C2", 35, 7) in rows_of(added.tables, "Demands", "Customer", "Tile", "Grout")
    assert "to which the goods are added: 1" in said(added)
    assert rows_of(replaced.tables, "Demands", "Customer", "Tile", "Grout") == [("C2", 5, 7)]


def test_a_numbered_order_that_comes_again_is_not_doubled():
    head = ["Order", "Customer", "Product", "Qty"]
    first = imported([head, ["S1", "A", "Tile", 5], ["S1", "A", "Grout", 1], ["S2", "A", "Tile", 2]])
    again = imported([head, ["S1", "A", "Tile", 6]], first.tables)
    assert rows_of(again.tables, "Demands", "Order", "Tile", "Grout") == [("S1", 6, None), ("S2", 2, None)]


def test_an_order_with_a_row_for_each_line_is_replaced_whole():
    tables = tables_of(varied(Demands=[["Customer", "Order", "Tile"], ["C2", "S1", 1], ["C2", "S1", 2]]))
    assert len(tables["Demands"].rows) == 2
    again = imported([["Order", "Customer", "Product", "Qty"], ["S1", "C2", "Tile", 6]], tables)
    assert rows_of(again.tables, "Demands", "Order", "Tile") == [("S1", 6)]


def test_two_exports_may_use_the_same_numbers():
    sheets = {name: [["Order", "Customer", "Qty"], [1, name, 5]] for name in "AB"}
    for tables in (once := imported(sheets).tables, imported(sheets, once).tables):
        assert rows_of(tables, "Demands", "Order", "Customer", "Units") == [("1", "A", 5), ("1 (2)", "B", 5)]


def test_a_list_of_places_updates_those_that_are_there():
    nodes = imported(
        [["Cust. code", "Street address"], ["c2", "1 Mill Road"], ["C9", "2 Quay"]], tables_of(CLEAN)
    ).tables
    assert rows_of(nodes, "Nodes", "ID", "Address")[2:] == [("C2", "1 Mill Road"), ("7", None), ("C9", "2 Quay")]


def test_an_unclear_number_is_a_question_with_a_guess():
    request = request_for([["Müşteri", "Fayans"], ["A", "1.250"]])
    review = run_import(request)
    assert rows_of(review.tables, "Demands", "Fayans") == [(1250,)]
    assert rows_of(run_import(request.answered(review.questions[0], ".")).tables, "Demands", "Fayans") == [(1.25,)]


def test_a_town_in_doubt_is_one_question_however_many_are_there():
    request = request_for([["Customer", "Town", "Pallets"], ["A", "Ereğli", 1], ["B", "Ereğli", 2]])
    [question] = run_import(request).questions
    assert question.answer == "Ereğli, Konya, Türkiye"
    nodes = run_import(request.answered(question, "Ereğli, Zonguldak, Türkiye")).tables["Nodes"]
    assert nodes.values("Latitude") == pytest.approx([41.28, 41.28], abs=0.05)


def test_bad_cells_of_one_kind_are_one_line_that_names_the_exports_cells():
    rows = [
        ["Order", "Customer", "Qty"],
        *([f"S{n}", "C2", n] for n in (1, 2, 3)),
        ["S4", "C2", "tbc"],
        ["S5", "C2", "?"],
    ]
    [fault] = [fault for fault in imported(rows, tables_of(CLEAN)).problems if "not a number" in fault.message]
    assert (fault.place, fault.message.endswith("The same in C6.")) == ("Sheet1!C5", True)


def test_a_status_can_be_planned_after_all():
    request = request_for([["Customer", "Qty", "Status"], ["A", 1, "Partially delivered"], ["B", 2, "Closed"]])
    assert run_import(request).tables["Demands"].values("Customer") == ["A"]
    request = request.with_mapping(0, request.sheets[0].mapping.with_value("Status", "Closed", PLAN))
    assert run_import(request).tables["Demands"].values("Customer") == ["A", "B"]


def test_quantities_in_different_units_are_not_added_up():
    review = imported([["Customer", "Product", "Qty", "UoM"], ["A", "Tile", 2, "PAL"], ["A", "Tile", 30, "box"]])
    assert rows_of(review.tables, "Demands", "Tile (pallets)", "Tile (boxes)") == [(2, 30)]
    assert "Space per unit" in said(review)


def test_a_sheet_that_is_not_understood_changes_nothing_and_says_so():
    tables = tables_of(CLEAN)
    review = imported([["Read me"], ["This report was made on Friday."]], tables)
    assert (review.brings_anything, review.accounts[0].summary, review.tables) == (False, "Not used.", tables)
    request = request_for(EXPORT, tables)
    review = run_import(request.with_mapping(0, request.sheets[0].mapping.with_meaning(0, IGNORE)))
    assert (review.tables, review.problems[0].message) == (tables, "Choose the column that holds the Customer.")


@pytest.mark.parametrize("kind", KINDS)
def test_any_sheet_can_be_tried_as_any_kind(kind):
    tables = tables_of(CLEAN)
    for rows in (SITES, PROVINCES, EXPORT, [[1]]):
        request = request_for(rows, tables)
        for header_row in (None, -1, 1, len(rows) - 1):
            mapping = guess_mapping(request.sheets[0].grid, tables, kind, header_row)
            assert len(mapping.meanings) == request.sheets[0].grid.width
            assert set(mapping.meanings) <= set(meanings_for(kind))
            assert run_import(request.with_mapping(0, mapping)).accounts[0].summary
