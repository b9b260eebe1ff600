from datetime import datetime

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog

from mdvrp_desktop.domain.entities import Settings
from mdvrp_desktop.domain.evaluator import evaluate
from mdvrp_desktop.domain.handout import Handout
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.table import Table
from mdvrp_desktop.ui.printing.dialog import PrintDialog
from mdvrp_desktop.ui.solving.update_dialog import UpdateDialog
from tests.builders import make_plan, make_problem, trip
from tests.ui.desk import BEST_PLAN


@pytest.fixture
def smaller_order(desk, monkeypatch):
    monkeypatch.setattr(UpdateDialog, "exec", lambda _: 1)
    desk.give_plan()
    desk.show("Demands")
    desk.enter(0, "Tile", "5")
    return desk


def print_changed(desk, monkeypatch):
    """The sheets that the bar's button puts into a PDF."""
    sheets = []

    def save(dialog):
        desk.qtbot.waitUntil(lambda: dialog._laying_out is None, timeout=60_000)
        sheets.extend(page.sheet for page in dialog.preview.pages)
        dialog.pdf_button.click()
        dialog.reject()

    monkeypatch.setattr(PrintDialog, "exec", save)
    desk.will_choose(desk.folder / "sheets.pdf")
    desk.window.update_bar.print_changed.click()
    return sheets


def test_an_update_lists_its_changes_until_it_is_undone(smaller_order):
    desk, bar = smaller_order, smaller_order.window.update_bar
    desk.press("Ctrl+F5")
    assert desk.document.result.kept and desk.document.result.plan.trips == BEST_PLAN.trips
    assert bar.isVisible() and bar.changes.toPlainText() == "• İzmir is now 5 units, not 10."
    desk.qtbot.waitUntil(lambda: bar.offer.text() == "Planning afresh would save nothing.", timeout=60_000)
    desk.press("Ctrl+Z")
    assert not bar.isVisible() and desk.document.result.status == "outdated"


def test_the_changes_outlast_a_new_scenario_but_not_an_edit(smaller_order):
    desk, bar = smaller_order, smaller_order.window.update_bar
    desk.press("Ctrl+F5")
    scenarios = Table.new(schema.SCENARIOS, rows=[["Dearer fuel", None, None, None, None]])
    desk.document.set_tables(desk.document.tables.with_tables(scenarios), "Scenario")
    desk.document.settle()
    assert bar.isVisible()
    desk.show("Demands")
    desk.enter(0, "Tile", "6")
    assert not bar.isVisible()


def test_a_bad_cell_does_not_send_the_planner_to_solve(smaller_order):
    desk = smaller_order
    desk.enter(0, "Tile", "some")
    desk.press("Ctrl+F5")
    assert desk.window.toast.text() == "Mend the problems in the tables first."


def test_the_changed_sheets_are_not_offered_the_name_of_the_whole_pdf(smaller_order, monkeypatch):
    desk, offered = smaller_order, []
    desk.press("Ctrl+F5")
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *given: offered.append(given[2]) or ("", ""))
    monkeypatch.setattr(PrintDialog, "exec", lambda dialog: (dialog._ask_for_path(), dialog.reject()))
    desk.window.print_sheets()
    desk.window.update_bar.print_changed.click()
    assert offered == [str(desk.path.with_suffix(".pdf")), f"{desk.path.with_suffix('')} - Changes.pdf"]


def test_one_click_prints_what_changed_and_the_workbook_remembers_it(smaller_order, monkeypatch):
    desk = smaller_order
    desk.press("Ctrl+F5")
    assert print_changed(desk, monkeypatch)[1:] == ["Loading list: West", "Route sheet: Truck #1"]
    assert desk.window.files.save() and desk.window.files.open(desk.path)
    desk.window.update_bar.start()
    assert print_changed(desk, monkeypatch) == []


def test_the_cheaper_fresh_plan_is_offered_and_not_imposed(desk, monkeypatch):
    monkeypatch.setattr(UpdateDialog, "exec", lambda _: 1)
    bar = desk.window.update_bar
    desk.document.edit_plan(make_plan(trip("W", "AC"), trip("E", "DB"), terms=BEST_PLAN.terms), "By hand")
    desk.press("Ctrl+F5")
    desk.qtbot.waitUntil(bar.take_afresh.isVisible, timeout=60_000)
    assert "would save 240" in bar.offer.text() and desk.document.result.evaluation.cost.total == 360
    bar.take_afresh.click()
    assert desk.document.result.status == "optimal" and "Çorum moves" in bar.changes.toPlainText()


@pytest.mark.parametrize(("day", "now"), [(7, None), (8, 1.5), (20, None)])
def test_the_dialog_proposes_the_computers_time_only_while_the_plan_runs(qtbot, day, now):
    problem = make_problem(settings=Settings(plan_start=datetime(2027, 3, 8, 8)))
    plan = make_plan(trip("W", "AB"), trip("E", "DC"))
    dialog = UpdateDialog(
        problem, plan, Handout.of(problem, evaluate(problem, plan)), datetime(2027, 3, day, 9, 30), None
    )
    qtbot.addWidget(dialog)
    dialog.trucks.item(1).setCheckState(Qt.CheckState.Checked)
    assert (dialog.now, dialog.out_of_service) == (now, [plan.trips[1].truck])
    assert dialog.loaded.text().startswith("2 trips of 2" if now else "Nothing counts as loaded")
