from dataclasses import replace
from datetime import datetime
from io import BytesIO

import openpyxl
import pytest

from mdvrp_desktop.domain.entities import Vehicle
from mdvrp_desktop.domain.plan import Plan
from mdvrp_desktop.domain.result import unsolved_result
from mdvrp_desktop.reports.excel import add_result_sheets
from tests.builders import make_plan, make_problem, trip
from tests.reports.plans import week, week_of_orders


def exported(problem, result, book=None):
    book, file = book or openpyxl.Workbook(), BytesIO()
    names = add_result_sheets(book, problem, result, truck_sheets=True)
    book.save(file)
    return openpyxl.load_workbook(file), names


def cells(sheet):
    return [value for row in sheet.values for value in row if value is not None]


def test_figures_are_numbers_and_times_are_dates():
    problem, result = week()
    book, _ = exported(problem, result)
    _, headings, first, *_ = book["Plan trucks"].values
    truck, report = dict(zip(headings, first, strict=True)), result.evaluation.trips[0]
    assert truck["Distance (km)"] == pytest.approx(report.km)
    assert truck["Total cost (EUR)"] == pytest.approx(report.cost.total)
    assert truck["Leaves"] == datetime(2027, 3, 1, 7)


def test_the_summary_gives_the_status_the_estimates_and_who_is_left_out_and_why():
    problem, result = week(left_out=1)
    book, _ = exported(problem, replace(result, status="infeasible", problems=("This order needs one more truck.",)))
    text = "\n".join(map(str, cells(book["Plan summary"])))
    for expected in ("Not everyone can be served", "All 15 legs", problem.label("C13"), "needs one more truck"):
        assert expected in text


def test_every_sheet_of_an_out_of_date_plan_says_so_on_screen_and_on_each_printed_page():
    book, names = exported(*week(status="outdated"))
    for name in names:
        assert book[name]["A2"].value.startswith("OUT OF DATE")
        assert book[name].oddHeader.center.text == "OUT OF DATE"


def test_truck_sheets_list_the_stops_in_order_without_costs_and_print_one_page_wide():
    problem, result = week(products=30)
    sheet = exported(problem, result)[0]["Plan - Tır #2"]
    found = cells(sheet)
    stops = [problem.load_label(load) for load in result.plan.trips[1].loads]
    assert [value for value in found if value in stops] == stops
    assert found.count("Karo 29 60×60") == len(stops)
    assert not any("EUR" in str(value) for value in found)
    assert sheet.sheet_properties.pageSetUpPr.fitToPage
    assert (sheet.page_setup.fitToWidth, sheet.page_setup.fitToHeight) == (1, 0)
    assert sheet.print_title_rows


def test_names_are_legal_and_never_take_a_sheet_of_the_planners():
    ids = ["A/B:[x]*? a truck with a very long name 1", "A/B:[x]*? a truck with a very long name 2"]
    problem = make_problem(vehicles=[Vehicle(name, 20) for name in ids])
    result = unsolved_result(problem, make_plan(trip("W", "AB", ids[0]), trip("E", "CD", ids[1])), "edited")
    own = openpyxl.Workbook()
    own.active.title, own.active["A1"] = "PLAN SUMMARY", "mine"
    book, names = exported(problem, result, own)
    assert book.sheetnames == ["PLAN SUMMARY", *names]
    assert cells(book["PLAN SUMMARY"]) == ["mine"]
    assert names[0] == "Plan summary (2)"
    assert all(name.startswith("Plan") and len(name) <= 31 for name in names)


def test_text_that_looks_like_a_formula_stays_text():
    book, names = exported(*week(name="=A1", note="=SUM(B:B)"))
    assert "=A1 000" in cells(book["Plan customers"])
    assert not [cell for name in names for row in book[name] for cell in row if cell.data_type == "f"]


def test_a_note_too_long_for_one_row_runs_on_into_more():
    book, _ = exported(*week(trucks=1, stops=1, note="word " * 2000))
    sheet = book["Plan - Tır"]
    assert " ".join(map(str, cells(sheet))).count("word") == 2000
    assert max(row.height or 0 for row in sheet.row_dimensions.values()) < 409


def test_an_empty_plan_has_sheets_too():
    problem = make_problem()
    book, _ = exported(problem, unsolved_result(problem, Plan(), "edited"))
    assert "INCOMPLETE PLAN: 4 orders not served." in cells(book["Plan summary"])


def test_only_a_plan_with_a_haulier_has_a_sheet_for_one_and_it_has_no_prices():
    assert "Plan haulier" not in exported(*week())[1]
    found = cells(exported(*week_of_orders())[0]["Plan haulier"])
    expected = ["SO-1005", "Bozüyük Fabrikası", "Iğdır Yapı", "Kars Yolu 4. km, Iğdır", "DAP"]
    expected += ["2 × Duvar karosu 30×90; 1 × Yapıştırıcı", 3, 2960, datetime(2027, 3, 2, 8), datetime(2027, 3, 2, 8)]
    expected += [datetime(2027, 3, 5, 23, 59), "Call a day ahead · No forklift", "SO-1006"]
    assert found[found.index("SO-1005") :][: len(expected)] == expected
    assert "Bozüyük Fabrikası · Organize Sanayi Bölgesi, Bilecik" in found


def test_a_drivers_sheet_has_one_stop_and_one_signature_for_a_call():
    problem, result = week_of_orders()
    found = cells(exported(problem, result)[0]["Plan - Tır #1"])
    expected = [problem.label("EGE"), "2 orders, 11 pallets", "Order SO-1001", "Note: Shrink-wrap twice"]
    expected += ["Order SO-1002", "CPT", "Not before"]
    assert [value for value in found if value in expected] == expected
    assert found.count("." * 24) == 2


def test_the_result_sheets_have_the_orders_numbers_and_notes():
    book, _ = exported(*week_of_orders())
    assert {"SO-1009", "Transport: hauliers"} <= set(cells(book["Plan summary"]))
    for name in ("Plan customers", "Plan stops"):
        assert {"SO-1001", "Shrink-wrap twice", "Pallets", "To spare"} <= set(cells(book[name]))
