"""A laptop's 1366 x 768, less its task bar and title bar. The font is the bundled one, to measure alike everywhere."""

from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, QRect, Qt
from PySide6.QtGui import QFont
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QComboBox, QLabel

from mdvrp_desktop.bundled import bundled_folder
from mdvrp_desktop.domain import splitting
from mdvrp_desktop.domain.orders import Load
from mdvrp_desktop.domain.plan import Locks, Plan, Trip, Truck
from mdvrp_desktop.domain.result import unsolved_result
from mdvrp_desktop.language import ENGLISH, TURKISH
from mdvrp_desktop.reports.pages.typeface import Typeface
from mdvrp_desktop.ui import preferences
from mdvrp_desktop.ui.plan.fitting import Need, share_out
from mdvrp_desktop.ui.plan.split_dialog import SplitDialog
from mdvrp_desktop.ui.plan.summaries import SwitchedSummary
from mdvrp_desktop.ui.plan.tables import TableView
from mdvrp_desktop.ui.plan.widgets import Line
from mdvrp_desktop.ui.solving.update_dialog import UpdateDialog
from mdvrp_desktop.ui.tables.hours_dialog import HoursDialog
from mdvrp_desktop.ui.theme import theme
from mdvrp_desktop.ui.window.help import HelpWindow
from mdvrp_desktop.ui.window.languages import apply_language
from tests.ui.desk import Desk
from tests.ui.planning import settle

SCREEN = QRect(0, 0, 1366, 698)
LEFT = Qt.MouseButton.LeftButton
NEVER_LEFT_OUT = {"place", "order", "customer", "truck", "arrival", "total", "difference", "net", "take", "pin"}


@pytest.fixture(scope="module", autouse=True)
def _the_apps_look(qapp):
    usual, sheet = qapp.font(), qapp.styleSheet()
    qapp.setFont(QFont(next(iter(Typeface().fonts.values())).family(), 10))
    theme.apply("light")
    yield
    qapp.setFont(usual)
    qapp.setStyleSheet(sheet)


@pytest.fixture(params=[ENGLISH, TURKISH])
def laptop(request, qtbot, tmp_path, monkeypatch):
    apply_language(request.param)
    desk = Desk(qtbot, tmp_path, monkeypatch)
    desk.window.resize(SCREEN.size())
    yield desk
    desk.leave()
    apply_language(ENGLISH)


def solve_badly(desk, sample):
    """All that crowds the window at once: broken limits, orders left out, a pin, and the longest verdict."""
    desk.window.files.open(bundled_folder("sample_workbooks") / sample)
    document, problem = desk.document, desk.document.problem
    served, vehicles = problem.orders[2:], problem.vehicles
    trips = [
        Trip(
            Truck(vehicles[n % len(vehicles)].id), problem.depots[0].id, tuple(Load(o.id) for o in served[at : at + 4])
        )
        for n, at in enumerate(range(0, len(served), 4))
    ]
    plan = Plan(
        tuple(sorted(trips, key=lambda trip: trip.truck)),
        terms={order.id: order.offers[-1].term for order in served if order.offers},
        sailings={order.id: sailings[0].id for order in served if (sailings := problem.sailings_for(order))},
    )
    document.set_locks(Locks(depots={served[0].id: problem.depots[0].id}), "Pin")
    document.settle()
    document.begin_solve()
    settle()
    assert desk.window.menus.solve_bar.button.isVisible()
    document.end_solve(replace(unsolved_result(document.problem, plan, "edited"), status="unknown", assumes=("A.",)))
    assert document.result.evaluation.violations and document.result.evaluation.missing
    desk.activate()
    settle()
    return desk.window.workspace


def cut_off(parent):
    """The labels and buttons that are narrower than their words. A `Line` shortens itself, and is asked apart."""

    def needs(widget):
        if isinstance(widget, QComboBox):
            return widget.fontMetrics().horizontalAdvance(widget.currentText()) + 34
        if isinstance(widget, QLabel):
            return widget.minimumSizeHint().width()
        return widget.fontMetrics().horizontalAdvance(widget.text().replace("&", "")) * (widget.height() < 100)

    widgets = [each for kind in (QLabel, QAbstractButton, QComboBox) for each in parent.findChildren(kind)]
    with_words = [each for each in widgets if each.isVisible() and not isinstance(each, Line) and not icon_only(each)]
    return [
        (type(each).__name__, each.currentText() if isinstance(each, QComboBox) else each.text())
        for each in with_words
        if each.width() < needs(each) or not parent.rect().contains(QRect(each.mapTo(parent, QPoint()), each.size()))
    ]


def cut_headings(grid):
    header, metrics = grid.horizontalHeader(), grid.fontMetrics()
    texts = [grid.table.headerData(at, Qt.Orientation.Horizontal) for at in range(header.count())]
    return [
        text
        for at, text in enumerate(texts)
        if metrics.elidedText(text, header.textElideMode(), room := header.sectionSize(at) - 12) != text
        or metrics.size(0, text).width() > room
    ]


def icon_only(widget):
    style = getattr(widget, "toolButtonStyle", lambda: None)()
    return style == Qt.ToolButtonStyle.ToolButtonIconOnly and not widget.icon().isNull()


def check_table(view):
    model, places = view.rows_model, view.cells.places(view)
    assert view.horizontalScrollBar().maximum() == 0, model.table.title
    assert NEVER_LEFT_OUT & {each.key for each in model.table.columns} <= {column.key for column, _, _ in places}
    for row in model.rows:
        for column, _, width in places:
            if column.numeric:
                assert view.cells.metrics[row.marked].horizontalAdvance(model.text(row, column)) <= width - 12


def check_the_verdict_and_routes(desk, least_rows):
    plan = desk.window.workspace.plan
    routes, bar = plan.show_page("routes"), plan.tabs.tabBar()
    settle()
    assert desk.window.size() == SCREEN.size() and cut_off(desk.window) == []
    assert desk.window.menus.solve_bar.button.isVisible(), "Solve has gone behind the toolbar's arrow"
    assert " ".join(plan.headline.status.lines) == plan.headline.status.text()
    assert bar.sizeHint().width() <= bar.width(), "a tab is behind a scroll arrow"
    assert routes.viewport().height() >= least_rows * routes.verticalHeader().defaultSectionSize()
    check_table(routes)
    keys, shown = routes.needs(False).keys(), {column.key for column, _, _ in routes.cells.places(routes)}
    assert {"cost", "units", "fill"} <= shown and ("deadline" in shown or keys & {"due", "closes"} <= shown)


@pytest.mark.parametrize("sample", ["export-week.xlsx", "three-sheets.xlsx", "study-case-1.xlsx"])
def test_the_map_the_verdict_and_every_tab_fit_after_solve(laptop, sample):
    workspace = solve_badly(laptop, sample)
    assert not workspace.tables.isVisible() and min(workspace.map.canvas.size().toTuple()) >= 480
    check_the_verdict_and_routes(laptop, least_rows=16)
    tabs = workspace.plan.tabs
    for index in filter(tabs.isTabVisible, range(tabs.count())):
        tabs.setCurrentIndex(index)
        settle()
        switched = tabs.currentWidget().findChild(SwitchedSummary)
        for choice in switched.buttons.buttons() if switched else [None]:
            if choice:
                QTest.mouseClick(choice, LEFT)
                settle()
            assert cut_off(workspace) == []
            if view := tabs.currentWidget().findChild(TableView):
                check_table(view)


def test_the_routes_fit_over_the_board_and_beside_the_tables(laptop):
    workspace = solve_badly(laptop, "export-week.xlsx")
    workspace.show_board(True)
    check_the_verdict_and_routes(laptop, least_rows=7)
    board = workspace.board
    assert board.view.horizontalScrollBar().maximum() == 0
    assert board.view.viewport().height() >= board.view.look.head + 6 * board.view.look.row
    laptop.press("Ctrl+1")
    laptop.document.selection.set_filter(laptop.document.problem.depots[0].id)
    check_the_verdict_and_routes(laptop, least_rows=7)
    assert workspace.tables.isVisible() and workspace.map.canvas.height() >= 220


def test_each_broken_limit_is_read_whole_under_its_row(laptop):
    routes = solve_badly(laptop, "export-week.xlsx").plan.show_page("routes")
    settle()
    remarks = {at: row.remark for at, row in enumerate(routes.entries.rows) if row.remark}
    violations = [each for each in laptop.document.result.evaluation.violations if each.trip is not None]
    assert violations and all(each.message in " ".join(remarks.values()) for each in violations)
    for at, remark in remarks.items():
        lines = routes.fontMetrics().horizontalAdvance(remark) // routes.viewport().width() + 1
        assert routes.rowHeight(at) >= (1 + lines) * routes.fontMetrics().height()
    laptop.document.edit_plan(Plan(), "Clear")
    settle()
    assert len({routes.rowHeight(at) for at in range(routes.entries.rowCount())}) == 1


def test_the_columns_that_gave_way_are_a_click_away_and_are_copied(laptop):
    routes = solve_badly(laptop, "export-week.xlsx").plan.show_page("routes")
    settle()
    columns, button = routes.entries.table.columns, routes.more_columns
    hidden = [
        c.heading for at, c in enumerate(columns) if routes.isColumnHidden(at) and c.key not in ("fault", "deadline")
    ]
    assert button.isVisible() and button.text() == f"+{len(hidden)}" and hidden[0] in button.toolTip()
    routes.copy(everything=True)
    assert set(hidden) <= set(QApplication.clipboard().text().splitlines()[0].split("\t"))
    QTest.mouseClick(button, LEFT)
    settle()
    assert len(routes.cells.places(routes)) == len(columns) - 2 and routes.horizontalScrollBar().maximum() > 0
    QTest.mouseClick(button, LEFT)
    settle()
    check_table(routes)


def test_the_start_page_the_tables_and_the_dialogs_fit(laptop):
    for number in range(8):
        preferences.add_recent(laptop.folder / f"week {number}.xlsx")
    laptop.window.start_page.refresh()
    settle()
    page = laptop.window.start_page
    assert (page.horizontalScrollBar().maximum(), page.verticalScrollBar().maximum(), cut_off(page)) == (0, 0, [])
    laptop.window.files.open(bundled_folder("sample_workbooks") / "export-week.xlsx")
    for name in laptop.tables.table_names:
        laptop.show(name)
        settle()
        assert cut_off(laptop.window) == []
        assert cut_headings(laptop.grid) == []
        assert laptop.grid.viewport().width() >= 700 and laptop.grid.viewport().height() >= 400
    problem = laptop.document.problem
    order = max(problem.orders, key=lambda each: len(each.quantities))
    split = SplitDialog(problem, order, splitting.even_cut(order, 2), laptop.window)
    for dialog in (HoursDialog("", laptop.window), split, HelpWindow(laptop.window)):
        dialog.show()
        settle()
        assert SCREEN.size().expandedTo(dialog.minimumSizeHint()) == SCREEN.size() and cut_off(dialog) == []
        dialog.close()


def test_the_tables_fold_away_at_solve_and_come_back_when_wanted(desk):
    workspace, document = desk.window.workspace, desk.document

    def solve():
        result = document.result
        document.begin_solve()
        document.end_solve(result)
        settle()
        assert workspace.tables_tab.isVisible() and not workspace.tables.isVisible()
        assert not workspace.tables.isAncestorOf(QApplication.focusWidget())

    desk.give_plan()
    for bring_back in (
        lambda: QTest.mouseClick(workspace.tables_tab, LEFT),
        lambda: desk.press("Ctrl+1"),
        lambda: desk.press("Ctrl+F"),
        lambda: desk.press("Ctrl+PgDown"),
        workspace.tables.commands.insert_rows.trigger,
    ):
        solve()
        bring_back()
        assert workspace.tables.isAncestorOf(QApplication.focusWidget())
        assert workspace.tables.isVisible() and not workspace.tables_tab.isVisible()
    document.settle()
    solve()
    document.set_result(None, "Remove")
    assert workspace.tables.isVisible()


def test_an_update_folds_the_tables_too_but_undoing_an_edit_does_not(laptop, monkeypatch):
    monkeypatch.setattr(UpdateDialog, "exec", lambda _: 1)
    laptop.window.files.open(laptop.path)
    laptop.give_plan()
    laptop.show("Demands")
    laptop.enter(0, "Tile", "5")
    settle()
    notice = laptop.window.workspace.plan.headline.notice_text
    assert notice.isVisible() and " ".join(notice.lines) == notice.text()
    laptop.press("Ctrl+F5")
    assert laptop.window.update_bar.isVisible() and not laptop.tables.isVisible()
    check_the_verdict_and_routes(laptop, least_rows=14)
    laptop.enter(0, "Tile", "6")
    laptop.press("Ctrl+Z")
    laptop.document.settle()
    assert laptop.document.result.status == "feasible" and laptop.tables.isVisible()


def test_a_saved_plan_opens_at_the_plan_but_a_wide_window_keeps_its_tables(desk):
    workspace = desk.window.workspace
    desk.give_plan()
    desk.press("Ctrl+S", "Ctrl+W")
    desk.window.files.open(desk.path)
    settle()
    assert not workspace.tables.isVisible() and workspace.plan.isAncestorOf(desk.window.focusWidget())
    desk.window.resize(1920, 1010)
    desk.window.files.open(desk.path)
    desk.document.begin_solve()
    desk.document.end_solve(None)
    assert workspace.tables.isVisible()


@pytest.mark.parametrize(
    ("room", "widths"),
    [
        (900, {"name": 300, "km": 50, "kg": 50}),
        (350, {"name": 250, "km": 50, "kg": 50}),
        (299, {"name": 239, "km": 50}),
        (160, {"name": 150}),
        (50, {"name": 100}),
    ],
)
def test_details_give_way_before_a_name_is_cut_short(room, widths):
    needs = {"name": Need(300, 200, 100), "km": Need(50, 50, 50), "kg": Need(50, 50, 50)}
    assert share_out(needs, room, ["kg", "km"], room_for_button=10).widths == widths
