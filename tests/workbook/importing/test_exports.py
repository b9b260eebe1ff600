"""Whole exports, with every guess accepted."""

from datetime import datetime

import pytest

from mdvrp_desktop.tables.building import build_problem
from mdvrp_desktop.workbook.importing import run_import
from mdvrp_desktop.workbook.reading.layout import filled_rows
from tests.workbook.importing import exports
from tests.workbook.importing.exports import FRIDAY, TUESDAY
from tests.workbook.importing.helpers import file_request, rows_of, said

APRIL, MAY = datetime(2027, 4, 3), datetime(2027, 5, 3)
ORDERS = {
    "PLAIN": [
        ("SO-1", "Ege Yapı", "DAP", TUESDAY, {"Wall tile": 9, "Floor tile": 4}),
        ("SO-2", "Ege Yapı", "EXW", FRIDAY, {"Wall tile": 2}),
        ("SO-3", "Varna Stroy", "CPT", FRIDAY, {"Floor tile": 6}),
    ],
    "LOGO": [
        ("0000101", "120.35.001", None, TUESDAY, {"Duvar karosu": 6, "Yer karosu": 5}),
        ("0000102", "120.42.007", None, FRIDAY, {"Duvar karosu": 8}),
        ("0000104", "120.34.002", None, FRIDAY, {"Yer karosu": 7}),
    ],
    "NETSIS": [("S0001", "M-016", None, TUESDAY, {"Şap": 1250}), ("S0002", "M-059", None, FRIDAY, {"Şap": 40})],
    "SAP": [
        ("30001", "2001", "DAP", FRIDAY, {"Wall tile": 6, "Floor tile": 2}),
        ("30002", "2002", "CPT", FRIDAY, {"Wall tile": 4}),
    ],
    "SAP_TABLES": [
        ("0000030001", "0000001001", "DAP", FRIDAY, {"Wall tile": 5, "Floor tile": 3}),
        ("0000030002", "0000001002", "FCA", None, {"Wall tile": 7}),
    ],
    "MIKRO": [
        ("A-11", "120.01", "DAP", TUESDAY, {"Karo": 4, "Süpürgelik": 1}),
        ("A-12", "120.01 (Mersin)", "DAP", TUESDAY, {"Karo": 2}),
        ("A-13", "120.02", "DAP", TUESDAY, {"Karo": 3}),
        ("A-13 (2)", "120.02", "DAP", FRIDAY, {"Karo": 5}),
    ],
    "WITH_CUSTOMER_LIST": [("7001", "C10", None, APRIL, {"Tile": 5}), ("7002", "C11", None, MAY, {"Tile": 6})],
    "ONE_COLUMN_A_PRODUCT": [
        (None, "Karesi Yapı", None, None, {"Fayans": 4}),
        (None, "Total Yapı", None, None, {"Fayans": 1, "Granit": 2}),
    ],
    "NO_HEADINGS": [
        ("SO-9001", "Ege Yapı Ltd", "DAP", TUESDAY, {"Wall tile": 9, "Floor tile": 3}),
        ("SO-9002", "Karesi Ticaret", "CPT", FRIDAY, {"Wall tile": 4}),
        ("SO-9003", "Karesi Ticaret", "CPT", FRIDAY, {"Floor tile": 2}),
    ],
    "FOREIGN_HEADINGS": [
        ("AU-501", "Bau GmbH", "DAP", FRIDAY, {"Fliese": 9, "Fuge": 1}),
        ("AU-502", "Stein GmbH", "FCA", FRIDAY, {"Fliese": 4}),
    ],
    "GROUPED_REPORT": [
        ("1001", "Ege Yapı", None, TUESDAY, {"Tile": 4}),
        ("1002", "Ege Yapı", None, FRIDAY, {"Tile": 5}),
        ("1003", "Mevlana Karo", None, FRIDAY, {"Grout": 1}),
    ],
}


@pytest.mark.parametrize("name", exports.ALL)
def test_the_orders_come_in_located_and_every_row_is_accounted_for(tmp_path, name):
    request = file_request(tmp_path, exports.ALL[name])
    review = run_import(request)
    products = review.tables["Demands"].across
    orders = [
        (*row[:4], {product: amount for product, amount in zip(products, row[4:], strict=True) if amount})
        for row in rows_of(review.tables, "Demands", "Order", "Customer", "Terms", "Due", *products)
    ]
    assert orders == ORDERS[name]
    assert None not in review.tables["Nodes"].values("Latitude")
    for sheet, account in zip(request.sheets, review.accounts, strict=True):
        below = list(filled_rows(sheet.grid, sheet.mapping.header_row + 1))
        assert account.used + sum(map(len, account.left_out.values())) == len(below)
        unused = [
            title for title, meaning in zip(sheet.mapping.titles, sheet.mapping.meanings, strict=True) if not meaning
        ]
        assert all(f"“{title}”" in account.details[-1] for title in unused)


@pytest.mark.parametrize(
    ("name", "unit"), [("PLAIN", "pallets"), ("LOGO", "palet"), ("NETSIS", "koli"), ("WITH_CUSTOMER_LIST", None)]
)
def test_an_export_with_depots_and_trucks_can_be_solved_as_it_is(tmp_path, name, unit):
    review = run_import(file_request(tmp_path, exports.ALL[name]))
    assert (review.can_be_solved, review.problems, review.tables.setting("Unit")) == (True, (), unit)
    assert len(build_problem(review.tables)[0].orders) == len(ORDERS[name])


def test_a_report_says_why_each_row_is_left_out(tmp_path):
    review = run_import(file_request(tmp_path, exports.LOGO))
    assert [review.accounts[0].summary, *review.accounts[0].details] == [
        "4 lines became 3 orders for 3 customers.",
        "Left out as totals: rows 7 and 12.",
        "Left out as cancelled, closed or delivered: row 9.",
        "Left out as notes or repeated headings: row 14.",
        "Left out for having no quantity: row 11.",
        "Above the headings: rows 1–2.",
        "Columns not used: “Tarih”, “Miktar”, “Sevk Edilen Miktar”, “Tutar” and “Satış Elemanı”.",
    ]
    assert rows_of(review.tables, "Vehicles", "ID", "Depot", "Capacity", "Max kg")[0] == ("17 AB 101", "1", 24, 25_000)


def test_goods_go_to_the_ship_to_and_bring_their_weight_and_value(tmp_path):
    tables = run_import(file_request(tmp_path, exports.SAP)).tables
    assert rows_of(tables, "Nodes", "Name", "Address") == [("Bau Sofia", "Sofia, BG"), ("Bau Varna", "Varna, BG")]
    assert rows_of(tables, "Products", "Kg per unit", "Value per unit") == [(1100, 500), (1200, 700)]


def test_what_is_parted_or_joined_is_said(tmp_path):
    review = run_import(file_request(tmp_path, exports.MIKRO))
    assert review.tables["Demands"].values("Note")[0] == "Sabah gelsin; Forklift yok"
    for words in ("“A-13” differ in place, term or date", "the one above: row 3", "returns", "“Akdeniz Yapı (Mersin)”"):
        assert words in said(review)
