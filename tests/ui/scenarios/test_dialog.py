import threading
from dataclasses import replace

import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from mdvrp_desktop import solver
from mdvrp_desktop.domain.evaluator import evaluate
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.solver.options import SolverError
from mdvrp_desktop.tables.scenarios import Change, Scenario, scenarios, with_scenario
from mdvrp_desktop.ui.scenarios.change_dialog import ChangeDialog
from mdvrp_desktop.ui.scenarios.comparison import side_by_side
from mdvrp_desktop.ui.scenarios.dialog import ScenariosDialog
from mdvrp_desktop.ui.scenarios.runner import Outcome
from mdvrp_desktop.ui.solving.options import SolveOptions
from tests.builders import make_plan, trip
from tests.ui.planning import PLAN, cells, settle

ONLY_CIF = Scenario("Only CIF", (Change("Allowed terms", "D", value="CIF"),))
EAST_CLOSED = Scenario("East closed", (Change("Close depot", "E"),))


def open_dialog(planner, *named):
    for scenario in named:
        planner.document.set_tables(with_scenario(planner.document.tables, scenario), "Add")
    planner.document.settle()
    dialog = ScenariosDialog(planner.document, planner.desk.window)
    dialog.show()
    dialog.activateWindow()
    planner.desk.qtbot.waitUntil(dialog.isActiveWindow)
    return dialog


def solve_all(planner, dialog):
    planner.push(dialog.solve)
    planner.desk.qtbot.waitUntil(lambda: not dialog.runner.running, timeout=120_000)


def row(dialog, name):
    keys = [column.key for column in dialog.comparison.rows_model.table.columns]
    return next(line[1:] for line in cells(dialog.comparison, *keys) if line[0].startswith(name))


@pytest.fixture
def quick_solver(monkeypatch):
    """Gives the usual routes, from West if East is closed, under each customer's cheapest term."""

    def solve(problem, **_):
        routes = (PLAN.trips[0], trip("E" if "E" in problem.index else "W", "CD"))
        plan = make_plan(
            *routes, terms={c: problem.best_offer(problem.order_by_id[c], collected=False).term for c in "ABCD"}
        )
        return Result("feasible", plan, evaluate(problem, plan))

    monkeypatch.setattr(solver, "solve", solve)
    return solve


def test_a_scenario_is_made_and_named_without_typing_codes(planner):
    dialog = open_dialog(planner)
    assert not dialog.solve.isEnabled()
    planner.push(dialog.editor.new)
    planner.desk.type("=Dear terms\n")
    settle()

    def fill_in():
        change = QApplication.activeModalWidget()
        for ticks, rows in ((change.targets, (2, 3)), (change.terms, (1,))):
            for each in rows:
                planner.click_row(ticks, each)
        QTest.keyClick(change, Qt.Key.Key_Return)

    QTimer.singleShot(0, fill_in)
    planner.push(dialog.editor.add)
    changes = tuple(Change("Allowed terms", customer, value="CIF") for customer in "CD")
    assert scenarios(planner.document.tables) == [Scenario("=Dear terms", changes)]
    assert dialog.editor.changes.item(0).text() == "Allowed terms for Çorum: CIF"
    planner.click_row(dialog.editor.changes, 0)
    planner.push(dialog.editor.remove)
    assert scenarios(planner.document.tables)[0].changes == changes[1:]
    planner.push(dialog.editor.delete)
    assert scenarios(planner.document.tables) == []


def test_a_name_that_is_taken_is_refused(planner):
    dialog = open_dialog(planner, ONLY_CIF)
    planner.push(dialog.editor.duplicate)
    planner.desk.type("only cif\n")
    settle()
    assert scenarios(planner.document.tables) == [ONLY_CIF, Scenario("Only CIF 2", ONLY_CIF.changes)]
    assert dialog.editor.note.text() == "Each scenario needs a name of its own."


@pytest.mark.parametrize(
    "change",
    [
        Change("Allowed terms", "A", value="FOB/EXW"),
        Change("Close depot", "E"),
        Change("Truck count", "Van", value=3.0),
        Change("Cost per km", value=1.25),
        Change("Stock", "W", "Tile", "unlimited"),
        Change("Setting", item="Split oversize orders", value=True),
    ],
    ids=lambda change: change.kind,
)
def test_opening_a_change_and_pressing_ok_keeps_it(planner, change):
    dialog = ChangeDialog(planner.document.tables, change, planner.desk.window)
    dialog.accept()
    assert (dialog.result(), dialog.changes()) == (1, [change])


@pytest.mark.parametrize(("typed", "remedy"), [("", "Type the new"), ("many", "many"), ("-1", "negative")])
def test_a_bad_value_keeps_the_change_open_and_says_why(planner, typed, remedy):
    dialog = ChangeDialog(planner.document.tables, Change("Truck count", "Van"), planner.desk.window)
    QTest.keyClicks(dialog.value, typed)
    dialog.accept()
    assert dialog.result() == 0
    assert remedy in dialog.fault.text()


def test_scenarios_are_solved_in_one_go_and_compared(planner):
    dialog = open_dialog(planner, ONLY_CIF)
    solve_all(planner, dialog)
    assert row(dialog, "Status") == ("Optimal", "Optimal")
    assert row(dialog, "Total cost (EUR)") == ("340.00", "360.00")
    assert row(dialog, "Against") == ("", "+20.00")
    assert row(dialog, "Distance") == ("300.0", "300.0")
    assert cells(dialog.orders, "customer", "new depot", "old term", "new term") == [("Denizli", "", "FOB", "CIF")]
    planner.push(dialog.copy)
    assert "Total cost (EUR)\t340.00\t360.00\n" in QApplication.clipboard().text()
    assert planner.document.result.status == "feasible"


def test_the_comparison_outlives_the_dialog_until_the_inputs_change(planner, quick_solver):
    dialog = open_dialog(planner, EAST_CLOSED)
    solve_all(planner, dialog)
    dialog.reject()
    dialog = open_dialog(planner)
    assert row(dialog, "Customers with another depot") == ("", "2")
    dialog.reject()
    planner.document.set_tables(planner.document.tables.with_setting("Detour factor", 2.0), "Edit")
    dialog = open_dialog(planner)
    assert row(dialog, "Status") == ("Out of date", "Out of date")
    assert not dialog.adopt.isEnabled()


def test_stop_keeps_what_is_solved_and_leaves_the_rest(planner, quick_solver, monkeypatch, qtbot):
    searching = threading.Event()

    def until_stopped(problem, should_stop, **_):
        searching.set()
        while not should_stop():
            threading.Event().wait(0.01)
        return quick_solver(problem)

    monkeypatch.setattr(solver, "solve", until_stopped)
    dialog = open_dialog(planner, ONLY_CIF)
    planner.push(dialog.solve)
    qtbot.waitUntil(lambda: searching.is_set() and dialog.status.text() == "1 of 2: Current inputs")
    solve_all(planner, dialog)
    assert row(dialog, "Status") == ("Best plan found (stopped early)", "Not solved yet")


def test_one_scenario_failing_leaves_the_others(planner, quick_solver, monkeypatch):
    def crash_without_east(problem, **_):
        if "E" not in problem.index:
            raise SolverError("It broke.")
        return quick_solver(problem)

    monkeypatch.setattr(solver, "solve", crash_without_east)
    dialog = open_dialog(planner, Scenario("Typo", (Change("Close depot", "Nowhere"),)), EAST_CLOSED, ONLY_CIF)
    solve_all(planner, dialog)
    assert row(dialog, "Status") == ("Best plan found", "Cannot be solved", "Cannot be solved", "Best plan found")
    assert "Typo: There is no depot" in dialog.remark.text()
    assert "East closed: It broke." in dialog.remark.text()


def test_a_scenario_becomes_the_plan_in_one_undo_step(planner, quick_solver):
    dialog, document = open_dialog(planner, EAST_CLOSED), planner.document
    solve_all(planner, dialog)
    planner.desk.will_answer("Make it the plan")
    planner.push(dialog.adopt)
    document.settle()
    assert (planner.routes, document.result.status, len(document.problem.depots)) == (["W:AB", "W:CD"], "feasible", 1)
    document.undo_stack.undo()
    document.settle()
    assert (document.result.plan, len(document.problem.depots)) == (PLAN, 2)


def test_scenarios_are_solved_with_the_main_windows_options(planner, quick_solver, monkeypatch):
    calls, window = [], planner.desk.window

    def solve(problem, **options):
        calls.append((options["time_limit"], options["workers"], options["seed"]))
        return quick_solver(problem)

    def solve_and_close():
        dialog = QApplication.activeModalWidget()
        try:
            solve_all(planner, dialog)
        finally:
            dialog.reject()

    monkeypatch.setattr(solver, "solve", solve)
    planner.document.set_tables(with_scenario(planner.document.tables, ONLY_CIF), "Add")
    planner.document.settle()
    window.runner.options = SolveOptions(time_limit=7, workers=1, seed=42)
    QTimer.singleShot(0, solve_and_close)
    window.compare_scenarios()
    assert calls == [(7, 1, 42)] * 2


def test_the_difference_is_that_of_the_totals_as_shown(planner):
    def dearer(extra):
        result = planner.document.result
        cost = replace(result.evaluation.cost, transport=result.evaluation.cost.transport + extra)
        return Outcome(planner.document.problem, replace(result, evaluation=replace(result.evaluation, cost=cost)))

    table = side_by_side([("Now", dearer(0.006)), ("Then", dearer(1.014))], "EUR")
    assert next(row.cells["1"] for row in table.rows if row.cells["key"] == "difference") == pytest.approx(1)


def test_one_order_is_given_other_terms_and_is_the_only_one_that_changes(week):
    change = ChangeDialog(week.document.tables, Change("Allowed terms", "S3", value="CIF"), week.desk.window)
    assert [change.targets.item(row).text().strip() for row in range(3)] == ["Ankara (A)", "Order S1", "Order S2"]
    dialog = open_dialog(week, Scenario("Dear", tuple(change.changes())))
    solve_all(week, dialog)
    assert cells(dialog.orders, "order", "customer", "old term", "new term") == [("S3", "Ankara", "FOB", "CIF")]
