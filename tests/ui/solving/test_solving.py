import threading
from dataclasses import replace

import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from mdvrp_desktop import solver
from mdvrp_desktop.solver.options import Progress, SolverError, UnsupportedError
from tests.ui.desk import BEST_PLAN, BEST_TOTAL, optimal_result


@pytest.fixture
def endless(monkeypatch):
    """A solver that reports one plan and searches until it is stopped. Gives the options of each call."""
    calls = []

    def solve(problem, *, on_progress, should_stop, **options):
        calls.append(options)
        best = replace(optimal_result(problem), status="feasible", lower_bound=BEST_TOTAL - 16)
        on_progress(Progress("Searching", 2.5, 30, best))
        while not should_stop():
            threading.Event().wait(0.005)
        return best

    monkeypatch.setattr(solver, "solve", solve)
    return calls


def start(desk):
    desk.press("F5")
    desk.qtbot.waitUntil(lambda: desk.document.progress is not None)


def test_solve_proves_the_optimum_and_can_be_undone(desk):
    desk.click_solve()
    desk.wait_for_solve()
    assert (desk.document.result.status, desk.document.result.evaluation.cost.total) == ("optimal", BEST_TOTAL)
    desk.press("Ctrl+Z")
    assert desk.document.result is None


def test_progress_shows_the_phase_time_cost_and_gap_and_stop_keeps_the_plan(desk, endless):
    start(desk)
    bar = desk.window.menus.solve_bar
    desk.qtbot.waitUntil(lambda: "Searching" in bar.status.text())
    assert bar.status.text().split("  ·  ") == ["Searching", "2 s of 30 s", "best 120.00", "gap 25.0%"]
    assert (bar.button.text(), desk.document.shown_result.plan, desk.document.result) == ("Stop", BEST_PLAN, None)
    desk.click_solve()
    desk.wait_for_solve()
    assert (bar.button.text(), desk.document.result.plan) == ("Solve", BEST_PLAN)


def test_an_edit_during_a_solve_is_kept_and_outdates_its_plan(desk, endless):
    start(desk)
    desk.enter(2, "X", "11")
    desk.press("Shift+F5")
    desk.wait_for_solve()
    assert (desk.document.result.status, desk.document.problem.place("A").x) == ("outdated", 11)


def test_a_half_typed_cell_is_part_of_the_solve(desk, endless):
    desk.click(2, "X")
    desk.type("11")
    start(desk)
    assert desk.document.shown_problem.place("A").x == 11


def test_solving_again_starts_from_the_plan_unless_the_options_say_otherwise(desk, endless):
    def choose():
        dialog = QApplication.activeModalWidget()
        QTest.keyClicks(dialog.time_limit, "10")
        QTest.keyClick(dialog.from_scratch, Qt.Key.Key_Space)
        QTest.keyClick(dialog.published, Qt.Key.Key_Space)
        QTest.keyClick(dialog, Qt.Key.Key_Return)

    desk.give_plan()
    start(desk)
    desk.window.runner.stop_and_wait()
    QTimer.singleShot(0, choose)
    desk.window.runner.choose_options()
    desk.activate()
    assert "Published formulation" in desk.window.menus.solve_bar.status.text()
    start(desk)
    chosen = [(call["start"], call["time_limit"], call["method"]) for call in endless]
    assert chosen == [(BEST_PLAN, None, "auto"), (None, 10, "arc")]


def test_solve_with_a_bad_cell_goes_to_the_cell(desk, endless):
    desk.enter(4, "Y", "north")
    desk.show("Vehicles")
    desk.click_solve()
    assert (endless, desk.grid.table.spec.name, desk.grid.currentIndex().row()) == ([], "Nodes", 4)


@pytest.mark.parametrize("error", [SolverError("Signal 11."), UnsupportedError("No cut-offs."), MemoryError()])
def test_a_failure_is_a_message_and_nothing_is_lost(desk, monkeypatch, error):
    def fail(*_, **__):
        raise error

    monkeypatch.setattr(solver, "solve", fail)
    desk.give_plan()
    before = desk.document.state
    desk.click_solve()
    desk.qtbot.waitUntil(lambda: bool(desk.messages))
    assert (str(error) or "MemoryError") in desk.messages[0]
    assert (desk.document.state, desk.document.solving) == (before, False)


def test_closing_ends_the_solve_and_asks_about_its_plan(desk, endless):
    start(desk)
    desk.will_answer("Don't")
    assert desk.window.close()
    assert (desk.document.solving, desk.messages) == (False, ["Save the changes to week.xlsx?"])
