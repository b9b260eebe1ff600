from operator import attrgetter

import pytest

from mdvrp_desktop.tables.building import build_problem
from tests.workbook.sheets import (
    CLEAN,
    MATRIX,
    assert_same_as_clean,
    built,
    demands,
    faults_of,
    offers,
    problem_of,
    read_tables,
    tables_of,
    varied,
    with_cell,
    with_column,
    write_xlsx,
)


def total(cells):
    return sum(cell for cell in cells if isinstance(cell, int | float))


NODES, DEMANDS, VEHICLES = CLEAN["Nodes"], CLEAN["Demands"], CLEAN["Vehicles"]
EVERY_SHEET = {
    "titles": lambda rows: [["Week 12 export plan"], ["Customer", "all"], [], *rows],
    "away from A1": lambda rows: [[], [], *([None, None, *row] for row in rows)],
    "blank rows": lambda rows: [line for row in rows for line in (row, [" "])],
    "blank column": lambda rows: [[row[0], None, *row[1:]] for row in rows],
    "columns reversed": lambda rows: [row[::-1] for row in rows],
    "own column": lambda rows: with_column(rows, "Status", *["checked"] * (len(rows) - 1)),
    "upper case": lambda rows: [[cell.upper() if isinstance(cell, str) else cell for cell in rows[0]], *rows[1:]],
    "spaces": lambda rows: [[f" {cell}\u00a0" if isinstance(cell, str) else cell for cell in row] for row in rows],
    "numbers as text": lambda rows: [[None if cell is None else str(cell) for cell in row] for row in rows],
    "decimal commas": lambda rows: [[str(c).replace(".", ",") if isinstance(c, float) else c for c in r] for r in rows],
    "repeated headings": lambda rows: [*rows[:2], rows[0], *rows[2:]],
    "total row": lambda rows: [*rows, ["TOPLAM", *map(total, list(zip(*rows[1:], strict=True))[1:])]],
}


@pytest.mark.parametrize("form", EVERY_SHEET)
def test_ordinary_sheets_read_as_clean_ones(form):
    problem, faults = built(**{name: EVERY_SHEET[form](rows) for name, rows in varied(Distances=MATRIX).items()})
    clean = problem_of(Distances=MATRIX)
    assert faults == []
    assert problem.places == clean.places
    assert problem.vehicles == clean.vehicles
    assert (problem.travel.km == clean.travel.km).all()
    for table in (demands, attrgetter("stock"), attrgetter("holding")):
        ours, theirs = (
            {key: {k.upper(): v for k, v in row.items()} for key, row in table(p).items()} for p in (problem, clean)
        )
        assert ours == theirs
    assert {c: set(o) for c, o in offers(problem).items()} == {c: set(o) for c, o in offers(clean).items()}


def test_turkish_names():
    sheets = {
        "DÜĞÜMLER": [
            ["Kod", "ADI", "TİP", "Enlem", "Boylam"],
            *with_cell(with_cell(NODES, 1, 2, "DEPO"), 2, 2, "müşteri")[1:],
        ],
        "siparisler": with_cell(DEMANDS, 0, 0, "MÜŞTERİ"),
        "Depo Kapasiteleri": with_cell(CLEAN["Capacities"], 0, 0, "Depo"),
        "Stok maliyetleri": with_cell(CLEAN["Holding costs"], 0, 2, "SAP"),
        "3. Araçlar": [["Plaka", "Kapasite", "Adet", "Sabit maliyet (TL)"], *VEHICLES[1:]],
        "Teslim şekilleri": [["Teslim şekli", "Birim maliyet"], ["fob", 30], ["C&F", 45]],
        "İzinler": CLEAN["Allowances"],
    }
    assert_same_as_clean(build_problem(tables_of(sheets)))


@pytest.mark.parametrize("typed", ["izm", "IZM", "ızm", "İ Z M", "I\u0307ZM", "İzmir", "IZMIR"])
def test_ids_however_typed(typed):
    assert_same_as_clean(built(Demands=with_cell(with_cell(DEMANDS, 1, 0, typed), 3, 0, "007")))


@pytest.mark.parametrize("label", ["Total", "Genel Toplam", "Total demand", "Sum:", None])
def test_totals_are_no_customer_and_no_product(label):
    rows = with_column([*DEMANDS, [label, 1280, 42.5]], label, 1252.5, 30, 40, 1322.5)
    assert_same_as_clean(built(Demands=rows))


def test_a_customer_or_a_product_may_be_called_total():
    problem = problem_of(
        Nodes=with_cell(NODES, 3, 0, "Total"),
        Demands=[["Customer", "Total"], ["Total", 5]],
        Products=[["Product"], ["Total"]],
        Capacities=None,
        Holding_costs=None,
        Allowances=None,
    )
    assert demands(problem) == {"Total": {"Total": 5}}


def test_an_unknown_customer_that_only_sounds_like_a_total_is_reported():
    assert faults_of(Demands=[*DEMANDS, ["Total Oil", 5]])[0].startswith(
        "error Demands!A5: “Total Oil” is not in Nodes"
    )


def test_a_footnote_is_left_out_with_a_warning():
    assert_same_as_clean(built(Nodes=[*NODES, [], ["Checked by the desk"]]), warnings=1)


def test_numbers_beside_the_products_are_not_taken_for_one_unseen():
    assert_same_as_clean(built(Demands=with_column(DEMANDS, "Invoice no", 501, 502, 503)), warnings=1)
    [fault] = faults_of(Demands=with_column(DEMANDS, None, 1, 2, 3))
    assert fault.startswith("error Demands!D1: Column D has values and no heading")


def test_merged_headings_and_cells(tmp_path):
    def merge(book):
        for area in ("A1:E1", "A2:A3", "B2:B3", "C2:C3", "D2:E2", "C5:C7"):
            book["Nodes"].merge_cells(area)
        for area in ("A1:A2", "B1:C1"):
            book["Demands"].merge_cells(area)

    nodes = [
        ["Our places"],
        ["ID", "Name", "Type", "Position"],
        [None, None, None, "Latitude", "Longitude"],
        *NODES[1:],
    ]
    demands = [["Customer", "Products"], [None, "Tile", "Şap"], *DEMANDS[1:]]
    path = write_xlsx(tmp_path / "merged.xlsx", varied(Nodes=nodes, Demands=demands), merge)
    assert_same_as_clean(build_problem(read_tables(path)))


def test_a_row_of_units_below_the_headings():
    vehicles = [["ID", "Capacity", "Max weight"], [None, None, "(t)"], ["Semi", 2000, 24]]
    assert problem_of(Vehicles=vehicles).vehicles[0].max_kg == 24_000
    assert_same_as_clean(built(Nodes=[NODES[0], [None, None, "-", "°", "°"], *NODES[1:]]))
    assert_same_as_clean(built(Demands=[DEMANDS[0], [None, "pcs", "kg"], *DEMANDS[1:]]))


def test_a_unit_in_a_heading_converts():
    problem = problem_of(
        Nodes=with_column(NODES, "Service time (h)", None, 1.5, "20 min", None),
        Settings=[["Setting", "Value"], ["Time limit (min)", 2]],
    )
    assert [node.service_hours for node in problem.places] == pytest.approx([0, 1.5, 1 / 3, 0])
    assert problem.settings.time_limit == 120


@pytest.mark.parametrize("corner", [None, "Firm"])
def test_the_key_column_is_found_by_its_ids(corner):
    assert_same_as_clean(built(Demands=with_cell(DEMANDS, 0, 0, corner)))


def test_a_table_turned_on_its_side():
    turned = [["Product", "D1"], ["Tile", 5000], ["Şap", "unlimited"]]
    assert_same_as_clean(built(Capacities=turned))
    assert faults_of(Capacities=with_cell(turned, 2, 1, -1))[0].startswith("error Capacities!B3:")


LINES = [
    ["Order no", "Customer name", "Customer code", "Item", "Qty", "Amount"],
    [1, "Ege", "İZM", "Tile", 1000, 9],
    [1, "Ege", "İZM", "Şap", "2,5", 9],
    [2, "Uludağ", "C2", "TILE", 30, 9],
    [3, "Ege", "izm", "Tile", 250, 9],
    [4, "Başkent", 7, "Şap", 40, 9],
    ["Total", None, None, None, 1322.5, 45],
]


def test_order_lines_add_up():
    assert_same_as_clean(built(Demands=[row[1:] for row in LINES[:-1]]))
    assert demands(problem_of(Demands=LINES)) == {
        "1": {"Tile": 1000, "Şap": 2.5},
        "2": {"Tile": 30},
        "3": {"Tile": 250},
        "4": {"Şap": 40},
    }


def test_faults_in_order_lines_name_their_own_cells():
    lines = with_cell(with_cell(with_cell(LINES, 4, 4, "many"), 1, 4, -3), 3, 3, None)
    assert {fault.split(":")[0] for fault in faults_of(Demands=lines)} == {
        f"error Demands!{at}" for at in ("E2", "E5", "D4")
    }


def test_order_lines_as_a_report_with_subtotals():
    report = [
        ["Müşteri", "Ürün", "Sevk edilecek"],
        ["İZM", "Tile", 1250],
        [None, "Şap", 2.5],
        ["İZM Toplam", None, 1252.5],
        ["C2", "Tile", 30],
        [7, "Şap", 40],
    ]
    assert_same_as_clean(built(Demands=report), warnings=1)


def test_order_lines_in_two_units_are_refused():
    lines = [["Customer", "Product", "Quantity", "Unit"], ["C2", "Tile", 3, "pallets"], [7, "Tile", 90, "pcs"]]
    assert faults_of(Demands=lines)[0].startswith("error Demands!D3: “Tile” is in units here, and in pallets above")


@pytest.mark.parametrize("heading", ["Allowed terms", "What they accept"])
def test_allowances_as_one_cell(heading):
    assert_same_as_clean(built(Allowances=[["Customer", heading], ["İZM", "FOB/CFR"], ["C2", "cnf"], [7, "FOB"]]))


def test_a_column_or_its_sheet_settles_a_doubtful_number():
    assert_same_as_clean(built(Demands=with_cell(with_cell(DEMANDS, 1, 1, "1.250"), 1, 2, "2,5")))
    assert (
        demands(problem_of(Demands=with_cell(with_cell(DEMANDS, 1, 1, "1.250"), 2, 1, "30.5")))["İZM"]["Tile"] == 1.25
    )


def test_another_sheet_settles_it_with_a_warning():
    holding = with_cell(CLEAN["Holding costs"], 1, 1, "0,5")
    assert_same_as_clean(built(Demands=with_cell(DEMANDS, 1, 1, "1.250"), Holding_costs=holding), warnings=1)


def test_a_number_that_nothing_settles_is_reported():
    nodes = with_cell(NODES, 1, 3, "40.03")  # coordinates are no evidence
    [fault] = faults_of(Nodes=nodes, Demands=with_cell(DEMANDS, 1, 1, "1.250"))
    assert fault.startswith("error Demands!B2: “1.250” could be 1250 or 1.25")


def test_a_column_settles_the_order_of_day_and_month():
    settings = [["Setting", "Value"], ["Plan start", "2026-04-03"]]
    closes = with_column(NODES, "Closes", None, "03/04/2026 10:00", "13/04/2026 10:00", None)
    assert problem_of(Nodes=closes, Settings=settings).places[1].closes == 10
    assert (
        "Nodes!F3: “03/04/2026 10:00” could be" in faults_of(Nodes=with_cell(closes, 3, 5, None), Settings=settings)[0]
    )


def test_mixed_currencies_and_weights_are_not_added_up():
    assert (
        "in TRY, and other cells are in EUR"
        in faults_of(Incoterms=[["Term", "Cost"], ["FOB", "€30"], ["CFR", "45 TL"]])[0]
    )
    tonnes = [["ID", "Capacity"], ["Semi", "24 t"]]
    assert (
        "Vehicles!B2: “24 t” is in t"
        in faults_of(Vehicles=tonnes, Demands=[["Customer", "Tile"], ["C2", "5 kg"], [7, "9 kg"]])[0]
    )


def test_misspelt_and_doubled_headings_are_flagged():
    assert "If it is Fixed cost" in faults_of(Vehicles=with_cell(VEHICLES, 0, 3, "Fixed cots"))[0]
    assert "Columns B and D are both Capacity" in faults_of(Vehicles=with_cell(VEHICLES, 0, 3, "capacity"))[0]
    assert faults_of(Vehicles=with_cell(VEHICLES, 0, 1, "?"))[0].startswith(
        "error Vehicles!A1: There is no column headed Capacity"
    )


def test_sheets_with_nearly_the_right_name():
    assert_same_as_clean(built(Demands=None, Demands_week_12=DEMANDS), warnings=1)
    assert faults_of(Capacities=None, Capacitys=CLEAN["Capacities"])[0].startswith(
        "warning Capacitys: This sheet is not read"
    )


def test_result_sheets_and_the_planners_own_are_not_inputs():
    assert_same_as_clean(
        built(Plan_vehicles=[["ID", "Capacity"], ["X", 1]], Plan_products=[["Product"]], Notes=[["hello"]])
    )


def test_settings_without_headings():
    settings = problem_of(Settings=[["Para birimi", "TL"], ["speed", "70 km/h"]]).settings
    assert (settings.currency, settings.speed_kmh) == ("TL", 70)


def test_a_unit_in_a_products_heading_does_not_make_another_product():
    assert_same_as_clean(built(Capacities=with_cell(CLEAN["Capacities"], 0, 1, "Tile (pcs)")))
    assert problem_of(Demands=with_cell(DEMANDS, 0, 1, "Tile [m²]")).stock["D1"]["Tile [m²]"] == 5000


def test_headings_in_clashing_units_are_flagged():
    [fault] = faults_of(
        Demands=with_cell(DEMANDS, 0, 1, "Tile (t)"), Vehicles=with_cell(VEHICLES, 0, 1, "Capacity (kg)")
    )
    assert fault.startswith("warning Vehicles!B1: This column is in kg, and “Tile (t)” in Demands is in t")


@pytest.mark.parametrize(
    ("sheets", "warnings"),
    [
        ({"Vehicles": [VEHICLES[0], ["Total", 2100, 3, 190], *VEHICLES[1:]]}, 0),
        ({"Demands": with_column([*DEMANDS, ["Total (week 12)", 1, 1]], "Toplam tutar", 9, 9, 9, 9)}, 0),
        ({"Demands": with_column(DEMANDS, "Contact", "call first", 5, None)}, 0),
        ({"Demands": with_column(DEMANDS, "Sales rep", "Ali", "Can", "3M team")}, 1),
        ({"Demands": [["Customer", "Products", "Products"], *DEMANDS]}, 0),
        ({"Demands": [*DEMANDS, ["Exported on 12.03.2026"], ["Prepared by", "Desk"]]}, 2),
        ({"Nodes": [NODES[0], ["Depots"], NODES[1], ["Customers"], *NODES[2:]]}, 2),
        ({"Nodes": with_column(NODES, "Allowed terms", None, "FOB", "FOB", "FOB")}, 1),
        ({"Allowances": [["Customer", "Term 1", "Term 2"], ["İZM", "FOB", "CFR"], ["C2", "CFR"], [7, "FOB"]]}, 0),
    ],
)
def test_what_planners_add_around_a_table(sheets, warnings):
    assert_same_as_clean(built(**sheets), warnings)


def test_a_product_whose_only_cells_are_mistyped_is_not_dropped():
    demands = with_cell(with_cell(DEMANDS, 1, 2, "a few"), 3, 2, "forty")
    assert [fault.split(":")[0] for fault in faults_of(Demands=demands)] == ["error Demands!C2", "error Demands!C4"]


def test_a_side_calculation_is_flagged():
    demands = with_column(with_column(DEMANDS, None, None, None, None), "Rate", 34.2, None, None)
    assert "“Rate” stands apart" in faults_of(Demands=demands, Capacities=None, Holding_costs=None)[0]


def test_a_total_with_nothing_to_add_up_is_the_order():
    problem = problem_of(Demands=[["Customer", "Total"], ["C2", 5]], Capacities=None, Holding_costs=None)
    assert demands(problem) == {"C2": {"Total": 5}}


def test_a_total_that_does_not_add_up_is_left_out_with_a_warning():
    vehicles = [*CLEAN["Vehicles"], ["Total", 500, 1, 70]]
    demands = with_column(CLEAN["Demands"], "Total", 1, 2, 3)
    outcome = built(Vehicles=vehicles, Demands=demands)
    assert_same_as_clean(outcome, warnings=2)
    assert [(fault.sheet, fault.cell) for fault in outcome[1]] == [("Demands", "D1"), ("Vehicles", "A4")]
