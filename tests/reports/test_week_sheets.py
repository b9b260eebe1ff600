"""A week with further trips, rests and sailings: on paper, in Excel and as the command's text."""

from dataclasses import replace
from datetime import datetime

import numpy as np
import pytest
from pypdf import PdfReader
from PySide6.QtCore import QSizeF
from PySide6.QtGui import QImage, QPainter

from mdvrp_desktop.commands.plan_text import described
from mdvrp_desktop.domain.entities import Place, Settings, Vehicle
from mdvrp_desktop.domain.orders import Load, Order
from mdvrp_desktop.domain.plan import Plan
from mdvrp_desktop.domain.result import unsolved_result
from mdvrp_desktop.reports import summaries
from mdvrp_desktop.reports.itinerary import itinerary
from mdvrp_desktop.reports.options import PrintError, PrintOptions, Watch
from mdvrp_desktop.reports.pages.compose import compose
from mdvrp_desktop.reports.pages.marks import paint_page
from mdvrp_desktop.reports.pages.typeface import Typeface
from mdvrp_desktop.reports.pdf import write_pdf
from tests.builders import WEST, make_plan, make_problem, order, trip
from tests.reports.plans import export_week, week, week_of_orders
from tests.reports.test_excel import cells, exported
from tests.reports.test_pdf import assert_in_order

PARTS = ("overview", "board", "loading_lists", "truck_sheets", "haulier_list", "booking_list")
ASSUMES = "Only two ways to split SO-1 were tried."


def only(part, **options):
    return PrintOptions(**{each: each == part for each in PARTS}, **options)


@pytest.fixture
def printed(qapp, tmp_path):
    def read_back(problem, result, part, **options):
        write_pdf(tmp_path / "plan.pdf", problem, result, only(part, **options))
        return [" ".join(page.extract_text().split()) for page in PdfReader(tmp_path / "plan.pdf").pages]

    return read_back


def limited():
    problem, result = export_week()
    return problem, replace(result, status="optimal", lower_bound=result.evaluation.cost.total, assumes=(ASSUMES,))


def fleet(trucks, km=300):
    places = [replace(WEST, loading_hours=1), *(Place(f"C{n}", x=km, y=n) for n in range(trucks))]
    settings = Settings(plan_start=datetime(2027, 3, 8, 6))
    problem = make_problem(places, [Vehicle("Truck", 20, trucks, regulated=True)], settings=settings)
    return problem, unsolved_result(problem, make_plan(*(trip("W", [f"C{n}"]) for n in range(trucks))), "outdated")


def test_a_driver_has_one_sheet_that_runs_day_by_day(printed):
    *pages, hired = printed(*export_week(), "truck_sheets")
    own = " ".join(pages)
    assert_in_order(own, [
        "8–10 March 2027", "not a tachograph", "Monday 8 March 2027",
        "06:00–07:00 Trip 1 of 2: load at Çan", "Mon–Sat 06:00–22:00", "SO-1 (load 1 of 2)",
        "07:00–11:30 Drive towards Gemlik, 270 km",
        "11:30–12:15 Break of 45 min, about 270 km after Çan and 330 km before Gemlik",
        "16:45–Tue 03:45 Rest of 11 h, about 540 km after Çan and 60 km before Gemlik",
        "Tuesday 9 March 2027", "03:45–04:45 Drive to Gemlik, 60 km", "04:45–06:45 1.1 Gemlik",
        "Order SO-1 (load 1 of 2)", "FOB Gemlik", "HAI-1 to Haifa", "Levant Tiles", "Cut-off Wed 10 Mar 16:00",
        "07:45–08:45 Trip 2 of 2: load at Söğüt", "2.1 Ege Yapı", "Mon–Fri 08:00–12:00, 13:00–17:00",
        "Wednesday 10 March 2027", "06:00 Back at Çan",
    ])  # fmt: skip
    assert "10:00 The hire ends at Gemlik" in hired
    assert "tachograph" not in hired
    assert "EUR" not in own


def test_one_trip_stands_for_its_whole_truck_and_costs_are_the_weeks(printed):
    text = " ".join(printed(*export_week(), "truck_sheets", trucks=frozenset({2}), show_costs=True))
    assert_in_order(text, ["1,441.00 EUR", "Trip 1 of 2", "Trip 2 of 2"])
    assert "Hired" not in text


def test_a_limit_broken_on_a_later_trip_is_on_the_trucks_sheet(printed):
    problem, result = export_week()
    problem = replace(problem, orders=tuple(replace(o, due=1) if o.id == "SO-2" else o for o in problem.orders))
    result = unsolved_result(problem, result.plan, "edited")
    assert "Broken limits" in printed(problem, result, "truck_sheets", trucks=frozenset({0}))[0]
    assert "Broken limits" not in printed(problem, result, "truck_sheets", trucks=frozenset({1}))[0]


def test_a_wait_between_two_orders_of_a_stop_stands_between_them():
    orders = [order("SO-1", "A", due=1), order("SO-2", "A", not_before=5)]
    problem = make_problem(vehicles=[Vehicle("Truck", 20, max_trips=2)], orders=orders)
    result = unsolved_result(problem, make_plan(trip("W", ["SO-1", "SO-2"])), "edited")
    entries = list(itinerary(problem, result, result.evaluation.trucks[0]))
    assert [(each.activity, each.number) for each in entries[2:5]] == [("service", "1"), ("wait", ""), ("service", "1")]
    assert entries[3].text.endswith(" at A")


def test_without_times_a_sheet_goes_trip_by_trip_and_there_is_no_board(printed):
    problem = make_problem(vehicles=[Vehicle("Truck", 20, max_trips=2)])
    result = unsolved_result(problem, Plan((trip("W", "AB"), trip("E", "DC"))), "edited")
    (page,) = printed(problem, result, "truck_sheets")
    assert_in_order(
        page, ["Trip 1 of 2: load at West", "1.2 B", "Drive to East", "Trip 2 of 2", "2.1 D", "Back at West"]
    )
    assert "Day 1" not in page
    with pytest.raises(PrintError, match="the board needs times"):
        printed(problem, result, "board")


def test_each_depot_has_a_list_for_each_day_and_one_for_what_is_fetched(printed):
    pages = printed(*export_week(), "loading_lists")
    expected = [
        ["Çan · Mon 08 Mar", "06:00–07:00 · Own, trip 1", "SO-1 (load 1 of 2)", "HAI-1 to Haifa"],
        ["Çan · to be fetched", "Collected by the buyer", "SO-4", "Fetched by the haulier", "SO-3"],
        ["Söğüt · Mon 08 Mar", "06:00–07:00 · Hired Load", "SO-1 (load 2 of 2)"],
        ["Söğüt · Tue 09 Mar", "07:45–08:45 · Own, trip 2", "SO-2"],
    ]
    for page, parts in zip(pages, expected, strict=True):
        assert_in_order(page, parts)


def test_a_days_loadings_are_in_order_of_time_and_a_partial_list_says_so(printed):
    vehicles = [Vehicle("Late", 20, available_from=9), Vehicle("Early", 20, available_from=7)]
    problem = make_problem(vehicles=vehicles)
    result = unsolved_result(problem, make_plan(trip("W", "AB", "Late"), trip("W", "CD", "Early")), "edited")
    assert_in_order(printed(problem, result, "loading_lists")[0], ["West · Day 1", "7:00 · Early", "9:00 · Late"])
    assert "cover 1 of this day's 2 loadings" in printed(problem, result, "loading_lists", trucks=frozenset({0}))[0]


@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_the_board_has_25_trucks_on_one_landscape_page(printed, tmp_path, paper):
    (page,) = printed(*fleet(25), "board", paper=paper)
    assert_in_order(page, ["OUT OF DATE", "Mon 08 Mar", *(f"Truck #{n}" for n in range(1, 26)), "Night", "tachograph"])
    box = PdfReader(tmp_path / "plan.pdf").pages[0].mediabox
    assert box.width > box.height
    assert [page.count("Truck #") for page in printed(*fleet(26), "board", paper=paper)] == [13, 13]


def test_only_the_board_is_landscape(qapp, tmp_path):
    write_pdf(tmp_path / "plan.pdf", *export_week())
    wide = [page.mediabox.width > page.mediabox.height for page in PdfReader(tmp_path / "plan.pdf").pages]
    assert wide[:3] == [False, True, False]
    assert sum(wide) == 1


def test_the_board_is_turned_to_fill_a_printers_upright_page(qapp):
    (page,) = compose(*fleet(25), only("board"), Watch())
    image = QImage(596, 842, QImage.Format.Format_Grayscale8)
    image.fill("white")
    with QPainter(image) as painter:
        paint_page(painter, page, QSizeF(image.size()), Typeface())
    inked = np.flatnonzero((np.asarray(image.constBits()).reshape(842, 596) < 128).any(axis=1))
    assert inked[0] < 40
    assert inked[-1] > 800


def test_a_mistyped_distance_still_prints(printed):
    problem, result = fleet(1, km=1e9)
    assert "Only the first 21 days" in printed(problem, result, "board")[0]
    assert "Drive to C0" in printed(problem, result, "truck_sheets")[0]
    assert summaries.trucks_by_day(problem, result).total.cells["km"] == pytest.approx(result.evaluation.km)


def test_the_forwarders_and_the_hauliers_lists(printed):
    (page,) = printed(*export_week(), "booking_list")
    assert_in_order(page, [
        "HAI-1 · Gemlik to Haifa · cut-off Wed 10 Mar 16:00", "SO-1 (load 2 of 2)", "FOB Gemlik", "Mon 08 Mar 08:00",
        "SO-1 (load 1 of 2)", "Tue 09 Mar 04:45", "Total 30 27,000",
        "HAI-2 · Gemlik to Haifa · cut-off Fri 12 Mar 23:59", "SO-3", "CFR Haifa", "Haulier",
    ])  # fmt: skip
    assert "SO-4" not in page
    (page,) = printed(*export_week(), "haulier_list")
    assert_in_order(page, ["Deliver to the port Gemlik", "Kapı 2", "HAI-2 to Haifa", "Cut-off Fri 12 Mar 23:59"])
    with pytest.raises(PrintError, match="takes a sailing"):
        printed(*week(), "booking_list")


def test_orders_on_one_truck_arrive_at_the_port_together():
    problem, result = export_week()
    plan = replace(result.plan, trips=(trip("SOG", ["SO-3", Load("SO-1", 2)], "Hired"),), by_carrier=())
    problem = replace(problem, vehicles=(replace(problem.vehicles[1], available_until=60),))
    problem = replace(problem, places=tuple(replace(p, closes=7) if p.id == "SOG" else p for p in problem.places))
    rows = summaries.booking_list(problem, unsolved_result(problem, plan, "edited")).rows
    assert len({row.cells["arrival"] for row in rows}) == 1
    assert [(row.cells["arrival"] < 10, row.cells["start"]) for row in rows] == [(True, 48), (True, 48)]


def test_sailings_without_a_week_are_on_the_sheet_of_one_trip(printed):
    problem, result = export_week()
    places = tuple(replace(place, loading_hours=0, weekly_hours=()) for place in problem.places)
    problem = replace(problem, places=places, vehicles=problem.vehicles[1:])
    result = unsolved_result(problem, replace(result.plan, trips=result.plan.trips[1:2]), "edited")
    (page,) = printed(problem, result, "truck_sheets")
    assert_in_order(page, ["Deliver to", "1 Gemlik", "FOB Gemlik", "HAI-1 to Haifa", "Cut-off 10 Mar 16:00"])
    assert {"Sailing HAI-1 to Haifa", datetime(2027, 3, 10, 16)} <= set(
        cells(exported(problem, result)[0].worksheets[-1])
    )


def test_a_split_order_without_a_number_says_how_many_loads_it_has(printed):
    problem = make_problem(orders=[Order("A", "A", {"Tile": 30}, may_split=True)])
    plan = make_plan(trip("W", [Load("A", 1)]), cuts={"A": ({"Tile": 20}, {"Tile": 10})})
    result = unsolved_result(problem, plan, "edited")
    assert "A, load 2 of 2" in printed(problem, result, "overview")[0]
    for part in ("loading_lists", "truck_sheets"):
        assert "A, load 1 of 2" in printed(problem, result, part)[0]
    assert "A, load 1 of 2" in cells(exported(problem, result)[0]["Plan stops"])
    assert "Not served: A, load 2 of 2" in described(problem, result)


def test_a_limited_verdict_says_so_everywhere(printed):
    problem, result = limited()
    summary = " ".join(map(str, cells(exported(problem, result)[0]["Plan summary"])))
    for text in (printed(problem, result, "overview")[0], summary, " ".join(described(problem, result))):
        assert_in_order(text, ["Optimal, for the splits that were tried", ASSUMES])
        assert "no plan costs less" not in text


def test_the_workbook_of_a_week():
    book, names = exported(*export_week())
    assert names[6:] == [
        *("Plan trucks by day", "Plan depots by day", "Plan loading", "Plan haulier", "Plan bookings"),
        *("Plan - Own", "Plan - Hired"),
    ]
    assert next(book["Plan trucks by day"].iter_rows(3, 3, values_only=True))[:2] == ("Own", datetime(2027, 3, 8))
    assert ("HAI-1", "Gemlik", "Haifa", datetime(2027, 3, 10, 16), 1, 30, 27000) in [
        row[:7] for row in book["Plan bookings"].values
    ]
    rest = (datetime(2027, 3, 8, 16, 45), datetime(2027, 3, 9, 3, 45), None)
    assert (*rest, "Rest of 11 h, about 540 km after Çan and 60 km before Gemlik") in [
        row[:4] for row in book["Plan - Own"].values
    ]
    assert_in_order(
        "\n".join(map(str, cells(book["Plan - Own"]))),
        ["tachograph", "Tuesday 9 March 2027", "Order SO-1 (load 1 of 2)", "Cut-off Wed 10 Mar 16:00", "Trip 2 of 2"],
    )


def test_a_plan_without_the_additions_has_none_of_their_pages_or_sheets(qapp):
    plan = week_of_orders()
    kinds = {page.sheet.partition(":")[0] for page in compose(*plan, PrintOptions(), Watch())}
    assert kinds == {"Overview", "Loading list", "Route sheet", "Haulier's list"}
    assert not [name for name in exported(*plan)[1] if name.endswith(("day", "loading", "bookings"))]


def test_the_commands_text_has_trips_times_and_sailings():
    lines = list(described(*export_week()))
    start = lines.index("Own, 1,200 km")
    assert lines[start + 1 : start + 5] == [
        "  Mon 08 Mar 06:00  Trip 1 of 2: load at Çan",
        "  Mon 08 Mar 16:45    Rest of 11 h, about 540 km after Çan and 60 km before Gemlik",
        "  Tue 09 Mar 04:45    SO-1 (Levant Tiles), load 1 of 2 [FOB Gemlik] at Gemlik for HAI-1, "
        "cut-off Wed 10 Mar 16:00",
        "  Tue 09 Mar 07:45  Trip 2 of 2: load at Söğüt",
    ]
    assert "Collected from Çan: SO-4 (Levant Tiles) [EXW Çan]" in lines
