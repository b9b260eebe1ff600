from datetime import datetime

from PySide6.QtCore import QLocale, QPoint
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from mdvrp_desktop.domain.evaluator import evaluate
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.solver.options import Progress
from mdvrp_desktop.ui.plan.charts import cost_bars
from mdvrp_desktop.ui.selection import Picked
from tests.builders import make_plan, make_problem, offers, trip
from tests.ui.planning import BOUND, LEFT, MARKUP, PLAIN, PLAN, SHEETS, cells, plain, settle


def visible_tabs(planner):
    tabs = planner.panel.tabs
    return [tabs.tabText(index) for index in range(tabs.count()) if tabs.isTabVisible(index)]


def test_the_headline_gives_the_status_the_figures_and_what_the_gap_is_measured_on(planner):
    headline = planner.headline
    assert headline.status.text() == "At most 20.0% above the best possible"  # 50 above a controllable 250
    figures = headline.total, headline.distance, headline.trucks, headline.served
    assert [plain(figure.text()) for figure in figures] == ["340.00 EUR", "300 km", "2 of 4", "4"]
    assert headline.detail.text() == "Gap without term costs · 6 of 6 legs estimated"
    assert "transport, fixed and holding costs (300.00 EUR)" in plain(headline.status.toolTip())
    assert not headline.notice.isVisible()
    assert visible_tabs(planner) == ["Routes", "Trucks", "Depots", "Customers", "Terms", "Charts"]


def test_without_a_plan_the_panel_says_what_to_do(planner):
    empty = planner.panel.empty
    planner.open(SHEETS)
    assert empty.isVisible() and "Press Solve" in empty.advice.text()
    planner.desk.show("Demands")
    planner.desk.enter(0, "Tile", "500")
    settle()
    assert empty.title.text() == "Not everyone can be served" and "Ankara" in empty.advice.text()
    planner.desk.enter(0, "Tile", "many")
    settle()
    assert empty.advice.text().startswith("Mend the problems")


def test_unserved_orders_come_with_their_causes(planner):
    plan = make_plan(trip("W", "AB"), trip("E", "D"), terms=dict.fromkeys("ABD", "FOB"))
    planner.document.set_result(planner.solved(plan), "Solve")
    settle()
    assert planner.headline.status.text() == "Not everyone can be served: 1 order left out"
    assert cells(planner.page("routes"), "place")[:2] == [("Not served",), ("Çorum",)]
    planner.push(planner.headline.more)
    notes = planner.panel.tabs.currentWidget().page.list
    assert [notes.item(row).text() for row in range(notes.count())] == [
        "One more truck would mend it.",
        "Çorum is not served (10 × Tile).",
    ]
    planner.click_row(notes, 1)
    assert planner.document.selection.picked.places == {"C"}


def test_summaries_show_totals_and_share_the_selection(planner):
    trucks = planner.page("trucks")
    assert cells(trucks, "truck", "fill", "km", "total") == [
        ("Truck #1", "67%", "180.0", "200.00"),
        ("Truck #2", "67%", "120.0", "140.00"),
        ("Total", "", "300.0", "340.00"),
    ]
    planner.click_row(trucks, 1)
    assert planner.document.selection.picked == Picked(trips=frozenset([1]))
    assert planner.page("customers").selected_rows() == [2, 3]
    depots = planner.page("depots")
    assert depots.view.selected_rows() == [1]
    planner.push(depots.buttons.button(1))
    assert cells(depots.view, "depot", "capacity", "used")[:2] == [("West", "40", "50%"), ("East", "25", "80%")]


def test_a_click_on_a_heading_sorts_and_keeps_the_total_last(planner):
    trucks = planner.page("trucks")
    planner.click_row(trucks, 0)
    header, column = trucks.horizontalHeader(), [c.key for c in trucks.rows_model.table.columns].index("km")
    QTest.mouseClick(header.viewport(), LEFT, PLAIN, QPoint(header.sectionViewportPosition(column) + 15, 5))
    assert cells(trucks, "truck") == [("Truck #2",), ("Truck #1",), ("Total",)]
    assert (trucks.selected_rows(), planner.document.selection.picked.trips) == ([1], {0})


def test_copying_gives_numbers_in_the_locale_and_no_formulas(planner):
    QLocale.setDefault(QLocale("de_DE"))
    nodes = [row if row[0] != "A" else ("A", "Customer", "+Ankara", 3000, 4000) for row in SHEETS["Nodes"]]
    planner.open(SHEETS | {"Nodes": nodes}, PLAN)
    routes = planner.page("routes")
    assert cells(routes, "km")[1] == ("5.000,0",)
    planner.click_row(routes, 1)
    planner.press("Ctrl+C")
    heading, line = (line.split("\t") for line in QApplication.clipboard().text().splitlines())
    assert (line[0], line[heading.index("km")]) == ("'+Ankara", "5000,0")


def test_routes_fold_and_unfold(planner):
    routes = planner.page("routes")
    planner.click(routes, planner.in_list("Truck #1"))
    planner.press("Left")
    assert cells(routes, "place")[:2] == [("Truck #1 from West",), ("Truck #2 from East",)]
    planner.click(routes, QPoint(10, routes.rowHeight(0) // 2))
    assert cells(routes, "place")[2] == (MARKUP,)


def test_times_show_at_the_stops(planner):
    nodes = [(*SHEETS["Nodes"][0], "Service (min)", "Opens", "Closes"), *SHEETS["Nodes"][1:]]
    nodes[3], nodes[4] = (*nodes[3], 30, None, 5 / 6), (*nodes[4], 0, 3, None)
    settings = [("Setting", "Value"), ("Plan start", datetime(2027, 3, 1, 8))]
    planner.open(SHEETS | {"Nodes": nodes, "Settings": settings}, PLAN)
    assert cells(planner.page("routes"), "arrival", "waiting", "departure", "closes")[:4] == [
        ("", "", "Mon 08:00", ""),
        ("Mon 08:50", "", "Mon 09:20", "Mon 08:50"),
        ("Mon 10:40", "0:20 h", "Mon 11:00", ""),
        ("Mon 11:50", "", "", ""),
    ]


def test_charts_show_cost_fill_and_capacity_and_select(planner):
    charts = planner.page("charts")
    assert [bar[:2] for bar in charts.cost.bars] == [("Transport", "300.00"), ("Terms", "40.00")]
    assert [bar[:2] for bar in charts.depots.bars] == [("West", ""), ("Tile", "50%"), ("East", ""), ("Tile", "80%")]
    planner.click_row(charts.fill, 1)
    assert planner.document.selection.picked.trips == {1}
    planner.document.edit_plan(make_plan(trip("E", "ABCD"), terms=PLAN.terms), "Edit")
    settle()
    assert [(bar.figure, bar.over) for bar in (charts.fill.bars[0], charts.depots.bars[3])] == [
        ("133%", True),
        ("160%", True),
    ]


def test_a_negative_part_of_the_cost_runs_left_from_zero():
    problem = make_problem(offers=dict.fromkeys("ABCD", offers(CIF=-5)))
    plan = make_plan(trip("W", "AB"), trip("E", "DC"), terms=dict.fromkeys("ABCD", "CIF"))
    transport, terms = cost_bars(problem, Result("feasible", plan, evaluate(problem, plan)))
    assert (transport.spans[0][:2], terms.spans[0][:2]) == ((0.2, 1.0), (0.0, 0.2))


def test_the_search_chart_follows_the_cost_and_the_bound(planner, qtbot):
    charts, document = planner.page("charts"), planner.document
    worse = planner.solved(make_plan(trip("W", "ACB"), trip("E", "D"), terms=PLAN.terms))
    document.begin_solve()
    document.report_progress(Progress("Searching", 1, 10, worse))
    assert planner.headline.status.text() == "Searching: the best plan so far"
    document.report_progress(Progress("Searching", 2, 10, planner.solved(PLAN)))
    document.end_solve(planner.solved(PLAN))
    qtbot.waitUntil(lambda: charts.progress.cost.yData is not None and len(charts.progress.cost.yData) > 1)
    assert planner.panel.history.points == [(1, 360, BOUND), (2, 340, BOUND)]
    assert charts.progress.cost.yData.tolist() == [360, 360, 340]


def test_the_gap_is_written_in_the_users_locale(planner):
    assert planner.headline.status.text() == planner.document.result.headline
    QLocale.setDefault(QLocale("tr_TR"))
    planner.headline.refresh()
    assert planner.headline.status.text() == "At most 20,0% above the best possible"


def test_the_current_row_stays_in_sight_when_the_list_gets_shorter(planner):
    routes = planner.page("routes")
    planner.click(routes, planner.in_list("Denizli"))
    routes.setFixedHeight(4 * routes.rowHeight(0))
    settle()
    assert 0 <= routes.visualRect(routes.currentIndex()).center().y() < routes.viewport().height()


def test_an_outdated_plan_does_not_ask_for_a_solve_that_would_be_refused(planner):
    planner.desk.show("Nodes")
    planner.desk.enter(0, "X", "far")
    settle()
    assert "Mend the problems" in plain(planner.headline.notice_text.toolTip())


def test_another_workbooks_plan_is_shown_from_its_top(planner):
    routes = planner.page("routes")
    routes.setFixedSize(200, 4 * routes.rowHeight(0))
    settle()
    bars = routes.verticalScrollBar(), routes.horizontalScrollBar()
    for bar in bars:
        bar.setValue(bar.maximum())
    assert all(bar.value() for bar in bars)
    planner.open(SHEETS, PLAN)
    assert not any(bar.value() for bar in bars)
