import os
import re
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from pypdf import PdfReader
from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage

from mdvrp_desktop.domain.entities import Place, Vehicle
from mdvrp_desktop.domain.orders import Order
from mdvrp_desktop.domain.plan import Plan
from mdvrp_desktop.domain.result import unsolved_result
from mdvrp_desktop.reports.options import Cancelled, PrintError, PrintOptions, Watch
from mdvrp_desktop.reports.pages.compose import compose
from mdvrp_desktop.reports.pages.marks import Group, Text
from mdvrp_desktop.reports.pages.typeface import SETTINGS, Typeface
from mdvrp_desktop.reports.pdf import write_pdf
from tests.builders import make_plan, make_problem, order, trip
from tests.reports.plans import week, week_of_orders

TRUCKS = {"overview": False, "loading_lists": False}
LOADING = {"overview": False, "truck_sheets": False}
OVERVIEW = {"loading_lists": False, "truck_sheets": False}


@pytest.fixture
def printed(qapp, tmp_path):
    """Each page's text, with single spaces."""

    def read_back(problem, result, **options):
        count = write_pdf(tmp_path / "plan.pdf", problem, result, PrintOptions(**options))
        pages = [" ".join(page.extract_text().split()) for page in PdfReader(tmp_path / "plan.pdf").pages]
        assert len(pages) == count
        return pages

    return read_back


def assert_in_order(text, parts):
    position = 0
    for part in parts:
        assert part in text[position:]
        position = text.index(part, position) + len(part)


def test_each_truck_starts_a_page_with_its_stops_in_order_and_the_evaluators_figures(printed):
    problem, result = week()
    for page, report in zip(printed(problem, result, **TRUCKS), result.evaluation.trips, strict=True):
        expected = [report.truck, problem.label(report.trip.depot), "Monday 1 March 2027", f"{report.km:,.1f} km"]
        for number, visit in enumerate(report.handovers, start=1):
            node = problem.place(visit.place)
            expected += [f"{number} {node.name}", node.address, "Term FOB"]
            expected += [f"{units} {product}" for product, units in visit.cargo.quantities.items()]
            expected += [f"{visit.leg_km:,.1f} {visit.running_km:,.1f} {visit.units_left:,.0f} {visit.kg_left:,.0f} kg"]
            expected += ["Arrive", "Leave", "Cut-off 17 Mar 22:00" if node.closes == 400 else "", node.note]
        assert_in_order(page, [*expected, "Return", f"{report.km:,.1f}", "Driver's signature", "Page 1 of 1"])


def test_times_are_clock_times(printed):
    problem, result = week(trucks=1, stops=1, collected=0)
    minutes = round(60 * (7 + problem.km("D1", "C0") / 60))
    assert f"Arrive 01 Mar {minutes // 60:02}:{minutes % 60:02}" in printed(problem, result, **TRUCKS)[0]


def test_drivers_see_costs_only_when_asked(printed):
    problem, result = week(trucks=1)
    assert "EUR" not in " ".join(printed(problem, result, overview=False))
    assert f"{result.evaluation.trips[0].cost.total:,.2f} EUR" in printed(problem, result, show_costs=True, **TRUCKS)[0]


def test_a_loading_list_has_totals_then_loads_in_reverse_then_collections(printed):
    problem, result = week(trucks=1)
    (page,) = printed(problem, result, **LOADING)
    totals = [f"{units:,.0f} {20 * units:,.0f}" for units in result.evaluation.depots[0].quantities.values()]
    loads = [f"{turn} {5 - turn} {problem.label(f'C{4 - turn}')}" for turn in (1, 2, 3, 4)]
    assert_in_order(page, ["Bozüyük Fabrikası", *totals, *loads, "Collected by the buyer", problem.label("C4")])


def test_the_overview_has_the_status_the_costs_and_who_is_left_out(printed):
    problem, result = week(left_out=1)
    (page,) = printed(
        problem, replace(result, status="infeasible", problems=("One more truck is needed.",)), **OVERVIEW
    )
    cost = result.evaluation.cost
    expected = ["Not everyone can be served", "Orders not served", problem.label("C13"), "One more truck is needed."]
    expected += [f"Transport {cost.transport:,.2f}", f"Holding {cost.holding:,.2f}", f"Total {cost.total:,.2f}"]
    assert_in_order(page, [*expected, "EXW 1 1,020.00", "FOB 12 5,439.00", "Çanakkale Deposu 1", "Tır #3"])


def test_the_overview_states_the_gap(printed):
    problem = make_problem()
    result = unsolved_result(problem, make_plan(trip("W", "AB"), trip("E", "CD")), "edited")
    page = printed(problem, replace(result, status="feasible", lower_bound=64))[0]
    assert_in_order(page, ["At most 25.0% above the best possible", "No plan costs less than 64.00"])


def test_a_large_plan_keeps_a_one_page_overview_and_lists_all_who_are_left_out_in_an_annex(printed):
    problem, result = week(trucks=45, stops=1, products=1, left_out=130)
    overview, *annex = printed(problem, result, **OVERVIEW)
    assert_in_order(overview, ["Trucks by vehicle", "Tır 45 45", "Overview · Revision 1 · Page 1 of 1"])
    assert_in_order(" ".join(annex), map(problem.label, result.evaluation.unserved))
    assert len(printed(*week(trucks=45, stops=1, products=1), **OVERVIEW)) == 1


def test_only_the_chosen_trucks_are_printed(printed):
    loading, sheet = printed(*week(), overview=False, trucks=frozenset({2}))
    assert "cover 1 of this depot's 2 trucks" in loading
    assert set(re.findall(r"Tır #\d", loading + sheet)) == {"Tır #3"}


@pytest.mark.parametrize("size", [{"stops": 40, "products": 2}, {"stops": 2, "products": 90}])
def test_long_sheets_flow_with_repeated_headers_and_lose_nothing(printed, size):
    problem, result = week(trucks=1, collected=0, **size)
    pages = printed(problem, result, **TRUCKS)
    assert len(pages) > 2
    for number, page in enumerate(pages, start=1):
        assert_in_order(page, ["ROUTE SHEET Tır", "Deliver to", f"Page {number} of {len(pages)}"])
    orders = [problem.order_by_id[load.order].quantities for load in result.plan.trips[0].loads]
    assert_in_order(" ".join(pages), [f"{units} {name}" for order in orders for name, units in order.items()])


def test_markup_and_turkish_letters_stay_text(printed):
    name = "<b>ĞÜŞİÖÇ</b> &amp; ğüşıöç office"
    pages = printed(*week(trucks=1, name=name, note="=A1"), company="<i>Çini</i> & Co", **TRUCKS)
    assert_in_order(pages[0], ["<i>Çini</i> & Co", name, "Note: =A1"])


def test_every_page_of_an_out_of_date_plan_says_so(printed):
    assert {"OUT OF DATE" in page for page in printed(*week(stops=15, status="outdated"))} == {True}
    assert not any(re.search("OUT OF DATE|INVALID|INCOMPLETE", page) for page in printed(*week()))


def test_every_page_of_an_invalid_plan_says_so_and_the_truck_says_why(printed):
    problem = make_problem()
    pages = printed(problem, unsolved_result(problem, make_plan(trip("W", "ABC"), trip("E", "D")), "edited"))
    assert {"INVALID PLAN" in page for page in pages} == {True}
    assert ["takes up 30, and room for 20" in page for page in pages] == [True, False, False, True, False]


def test_a_plan_without_coordinates_has_a_schematic_map(printed):
    problem = make_problem([Place("W", True), Place("A"), Place("B")], distances=np.full((3, 3), 5.0))
    assert "Schematic" in printed(problem, unsolved_result(problem, make_plan(trip("W", "AB")), "edited"))[-1]


def test_a_plan_without_routes_has_only_an_overview(printed):
    problem = make_problem()
    result = unsolved_result(problem, Plan(), "edited")
    assert len(printed(problem, result)) == 1
    with pytest.raises(PrintError, match="nothing to print"):
        printed(problem, result, overview=False)


@pytest.mark.parametrize(("paper", "size"), [("A4", (595, 842)), ("Letter", (612, 792))])
def test_paper_and_logo(printed, tmp_path, paper, size):
    logo = QImage(300, 100, QImage.Format.Format_ARGB32)
    logo.fill("red")
    logo.save(str(tmp_path / "logo.png"))
    printed(*week(trucks=1), paper=paper, logo=tmp_path / "logo.png")
    for page in PdfReader(tmp_path / "plan.pdf").pages:
        assert (page.mediabox.width, page.mediabox.height) == size
        assert len(page.images.keys()) == 1


def test_a_logo_that_cannot_be_read_is_named(printed, tmp_path):
    with pytest.raises(PrintError, match=r"gone\.png"):
        printed(*week(), logo=tmp_path / "gone.png")


def text_areas(marks, typeface, x=0.0, y=0.0):
    for mark in marks:
        if isinstance(mark, Group):
            yield from text_areas(mark.marks, typeface, x + mark.x, y + mark.y)
        elif isinstance(mark, Text) and mark.text:
            height = 0.75 * SETTINGS[mark.style].size
            yield QRectF(x + mark.x, y + mark.baseline - height, typeface.width(mark.text, mark.style), height)


def long_names():
    long = "Very long name " * 60 + "W" * 90
    nodes = [Place("W", True, long, 0, 0), *(Place(c, name=long, x=9, y=9, address=long, note=long * 9) for c in "AB")]
    demands = {customer: {long: 123456789.125, "Tile\n\t2": 1} for customer in "AB"}
    problem = make_problem(nodes, [Vehicle(long, 20)], demands)
    return problem, unsolved_result(problem, make_plan(trip("W", "AB", long)), "outdated")


def long_orders():
    problem, result = week_of_orders(unit="square metres of glazed tile")
    orders = tuple(replace(each, note=f"{each.note} " * 200) for each in problem.orders)
    places = tuple(replace(each, name=each.name * 6, address=each.address * 6) for each in problem.places)
    problem = replace(problem, orders=orders, places=places)
    return problem, unsolved_result(problem, result.plan, "edited")


@pytest.mark.parametrize(
    "plan", [long_names, lambda: week(2, 40), lambda: week(products=30, left_out=50), week_of_orders, long_orders]
)
@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_no_text_is_clipped_or_overprinted(qapp, plan, paper):
    typeface = Typeface()
    pages = compose(*plan(), PrintOptions(paper=paper, show_costs=True, company="Company " * 30), Watch())
    assert sum(page.sheet.startswith("Overview") for page in pages) == 1
    for page in pages:
        inside = QRectF(30, 30, page.size.width() - 60, page.size.height() - 60)
        areas = list(text_areas(page.marks, typeface))
        assert all(map(inside.contains, areas))
        assert not [area for index, area in enumerate(areas) if any(map(area.intersects, areas[:index]))]


def test_progress_rises_to_the_end(qapp, tmp_path):
    shares = []
    write_pdf(tmp_path / "plan.pdf", *week(), on_progress=lambda done, total: shares.append(done / total))
    assert shares == sorted(shares)
    assert (shares[0], shares[-1]) == (0, 1)


@pytest.mark.parametrize("steps", [1, 8])
def test_cancelling_leaves_the_file_as_it_was(qapp, tmp_path, steps):
    path, seen = tmp_path / "plan.pdf", []
    path.write_bytes(b"last week")
    with pytest.raises(Cancelled):
        write_pdf(path, *week(), on_progress=lambda *step: seen.append(step), should_stop=lambda: len(seen) >= steps)
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [b"last week"]


def test_a_failed_write_names_the_file_and_leaves_nothing_behind(qapp, tmp_path):
    (tmp_path / "plan.pdf").mkdir()
    with pytest.raises(OSError, match=r"plan\.pdf"):
        write_pdf(tmp_path / "plan.pdf", *week(trucks=1))
    assert [file.name for file in tmp_path.iterdir()] == ["plan.pdf"]


def test_it_needs_neither_a_display_nor_system_fonts(tmp_path):
    (tmp_path / "fonts.conf").write_text(f"<fontconfig><cachedir>{tmp_path}</cachedir></fontconfig>")
    bare = {name: value for name, value in os.environ.items() if "DISPLAY" not in name and not name.startswith("QT_")}
    script = (
        "import sys; from mdvrp_desktop.reports.pdf import write_pdf; from tests.reports.plans import week;"
        "write_pdf(sys.argv[1], *week(trucks=1))"
    )
    subprocess.run(
        [sys.executable, "-c", script, tmp_path / "plan.pdf"],
        env=bare | {"FONTCONFIG_FILE": str(tmp_path / "fonts.conf")},
        cwd=Path(__file__).parents[2],
        check=True,
    )
    assert "İzmir Limanı" in PdfReader(tmp_path / "plan.pdf").pages[-1].extract_text()


def test_a_call_is_one_stop_with_its_orders_under_it(printed):
    page = printed(*week_of_orders(), **TRUCKS)[0]
    expected = ["Stops 2 Orders 3", "Pallets 19", "1 Uşak Çarşı", "Order SO-1003", "2 Ege Yapı", "2 orders, 11 pallets"]
    expected += ["Note: Gate 3", "Order SO-1001 Term DAP", "Due 02 Mar 23:59", "Note: Shrink-wrap twice"]
    assert_in_order(page, [*expected, "Order SO-1002 Term CPT", "Not before 02 Mar 09:00", "Return"])
    assert page.count("10006 Sokak") == 1


def test_a_call_with_more_orders_than_a_page_holds_runs_on_under_its_name(printed):
    orders = [order(f"N{n:03}", "A", 1) for n in range(120)]
    problem = make_problem(vehicles=[Vehicle("Truck", 200)], orders=orders)
    result = unsolved_result(problem, make_plan(trip("W", [each.id for each in orders])), "edited")
    first, *rest = printed(problem, result, **TRUCKS)
    assert "Order N000" in first
    assert {"1 A (continued)" in page for page in rest} == {True}
    assert_in_order(" ".join([first, *rest]), [f"Order {each.id}" for each in orders])


def test_an_order_without_a_number_shows_its_dates_and_note_on_its_stop(printed):
    problem = make_problem(orders=[Order("A", "A", {"Tile": 5}, due=9, note="Side door")])
    (page,) = printed(problem, unsolved_result(problem, make_plan(trip("W", "A")), "edited"), **TRUCKS)
    assert_in_order(page, ["1 A 5 Tile", "Due 9:00 h", "Note: Side door"])
    assert "Order" not in page


def test_a_loading_list_goes_by_order_and_has_what_is_fetched(printed):
    text = " ".join(printed(*week_of_orders(), haulier_list=False, **LOADING))
    expected = [
        "On trucks Collected By haulier Pallets",
        "Total 41 3 4 48",
        "Tır #2",
        "SO-1004 (load 1 of 2)",
        "Tır #1",
    ]
    expected += ["1 2 SO-1002", "Ready Mon 01 Mar 09:00", "2 2 SO-1001", "Note: Shrink-wrap twice", "3 1 SO-1003"]
    expected += ["Collected by the buyer", "SO-1008", "Paid in advance", "34 ŞL 120", "Fetched by the haulier"]
    assert_in_order(text, [*expected, "SO-1006", "SO-1005", "LOADING LIST Çanakkale Deposu", "SO-1007"])


def test_a_list_for_several_days_says_from_when_and_an_order_ready_at_midnight_has_only_its_day(printed):
    problem, result = week_of_orders()
    orders = tuple(replace(each, ready=42) if each.id == "SO-1008" else each for each in problem.orders)
    problem = replace(problem, orders=orders)
    text = " ".join(printed(problem, unsolved_result(problem, result.plan, "edited"), **LOADING))
    assert_in_order(text, ["From Monday 1 March", "Ready Wed 03 Mar 3 Yer", "Çanakkale", "Date Monday 1 March"])


def test_the_hauliers_list_goes_by_depot_and_has_prices_only_when_asked(printed):
    only = TRUCKS | {"truck_sheets": False}
    (page,) = printed(*week_of_orders(), **only)
    expected = ["Collect from Bozüyük Fabrikası · Organize", "Order SO-1005 Iğdır Yapı Kars Yolu", "2 Duvar karosu"]
    expected += ["Ready Tue 02 Mar 08:00", "Due Fri 05 Mar 23:59", "2,960", "Call a day ahead", "Order SO-1006"]
    assert_in_order(page, [*expected, "Total 4 4,010", "Collect from Çanakkale Deposu", "Order SO-1007"])
    assert "640" not in page
    assert_in_order(printed(*week_of_orders(), show_costs=True, **only)[0], ["1,045.50", "640.00", "310.50", "95.00"])
    with pytest.raises(PrintError, match="goes by haulier"):
        printed(*week(), **only)


def test_the_overview_names_unserved_orders_by_number_and_what_hauliers_cost(printed):
    page = printed(*week_of_orders(), **OVERVIEW)[0]
    assert_in_order(page, ["8 of 9", "Of them by haulier 3", "SO-1009 (Muğla İnşaat)", "Transport: hauliers 1,045.50"])
