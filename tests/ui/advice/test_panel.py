from functools import partial

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from mdvrp_desktop.advice.adviser import advise
from mdvrp_desktop.solver.options import SolverError
from mdvrp_desktop.tables.scenarios import Change, Scenario, scenarios
from mdvrp_desktop.ui.advice import panel as panel_module
from tests.advice import cases
from tests.builders import make_plan, trip
from tests.ui.planning import settle
from tests.ui.scenarios.test_dialog import row


@pytest.fixture
def ask(planner, monkeypatch):
    monkeypatch.setattr(panel_module, "advise", partial(advise, time_limit=600))

    def ask(sheets=None, plan=None):
        if sheets:
            planner.open(sheets)
            planner.document.set_result(cases.as_found(planner.document.problem, plan), "Solve")
        planner.desk.window.menus.advice.trigger()
        return planner.desk.window.findChild(panel_module.AdvicePanel)

    return ask


def wait(planner, panel):
    planner.desk.qtbot.waitUntil(lambda: not panel.running, timeout=600_000)
    settle()
    return panel


def test_a_piece_opens_as_a_solved_scenario_and_can_become_the_plan(planner, ask):
    panel, seen = wait(planner, ask(cases.TRUCK, cases.TRUCK_PLAN)), []
    assert panel.pieces.as_text() == "To save\t\nUse one more Truck (2 instead of 1).\tSaves 100.00\n"

    def adopt():
        dialog = QApplication.activeModalWidget()
        try:
            seen.append(row(dialog, "Against"))
            planner.desk.will_answer("Make it the plan")
            planner.push(dialog.adopt)
        finally:
            dialog.isVisible() and dialog.reject()

    QTimer.singleShot(0, lambda: when_modal(adopt))
    planner.push(panel.open_scenario)
    planner.document.settle()
    assert seen == [("", "-100.00")]
    assert scenarios(planner.document.tables) == [
        Scenario("One more Truck", (Change("Truck count", "Truck", value=2.0),))
    ]
    assert (planner.document.result.status, planner.total, panel.isVisible()) == ("feasible", 80, False)


def when_modal(act):
    act() if hasattr(QApplication.activeModalWidget(), "adopt") else QTimer.singleShot(10, lambda: when_modal(act))


def test_a_better_plan_without_any_change_is_offered_apart(planner, ask):
    panel = wait(planner, ask(cases.LINE, make_plan(trip("E", "AB"), trip("W", "CD"))))
    assert panel.headline.text().startswith("None of the changes") and not panel.open_scenario.isEnabled()
    planner.push(panel.use_better)
    assert (planner.total, panel.use_better.isVisible(), panel.warning.text()) == (80, False, "")


def test_cancel_keeps_what_is_borne_out_and_an_edit_outdates_it(planner, ask):
    panel = ask(cases.TERMS, cases.TERMS_PLAN)
    panel.search.click()
    assert wait(planner, panel).pieces.piece.sentence == "Ask A to accept FOB."
    planner.document.set_tables(planner.document.tables.with_setting("Speed (km/h)", 50.0), "Edit")
    assert "have changed" in panel.warning.text() and not panel.open_scenario.isEnabled()
    assert ask().headline.text().startswith("The inputs have changed since this plan") and not panel.running


def test_opening_another_workbook_ends_the_search(planner, ask):
    panel = ask()
    planner.open(cases.LINE)
    assert not (panel.running or panel.isVisible() or panel.found)


def test_a_breakdown_is_told(planner, ask, monkeypatch):
    def break_down(*_, **__):
        raise SolverError("It broke.")

    monkeypatch.setattr(panel_module, "advise", break_down)
    panel = wait(planner, ask())
    assert panel.headline.text() == "It broke." and panel.search.isEnabled()
