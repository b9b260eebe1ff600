from dataclasses import replace

import pytest

from mdvrp_desktop.cli import main
from mdvrp_desktop.domain.revisions import Revisions, SheetKey
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.scenarios import scenario_problem
from mdvrp_desktop.tables.table import Table
from mdvrp_desktop.workbook.files import open_workbook
from mdvrp_desktop.workbook.saving import scenario_plans
from mdvrp_desktop.workbook.saving.stored_plan import StoredPlan
from tests.advice.cases import STOCK_PLAN, as_found
from tests.workbook.saving.helpers import (
    BEST,
    edit_file,
    make_file,
    needs_libreoffice,
    optimal,
    resaved,
    through_libreoffice,
)
from tests.workbook.test_recovery import left_by_crash

NAME = "=Doğu kapalı"
SHEETS = {"Scenarios": [["Scenario", "Change", "For"], ["x", "Close depot", "E"]]}
REVISIONS = Revisions().issued({SheetKey("truck", "Truck #1"): "abc", SheetKey("loading", "7", 0): "012"}, True)


@pytest.fixture
def opened(tmp_path, monkeypatch):
    """With a scenario's plan and the sheets' revisions, which are yet to be saved."""
    monkeypatch.setattr(scenario_plans, "_PIECE", 7)
    opened = open_workbook(make_file(tmp_path / "week.xlsx", SHEETS))
    tables = opened.tables.with_tables(opened.tables[schema.SCENARIOS].with_cells({(0, 0): NAME}))
    problem = scenario_problem(tables, NAME)[0]
    plans = {NAME: replace(StoredPlan.of(problem, as_found(problem, STOCK_PLAN)), told=None)}
    return replace(opened, tables=tables, origin=replace(opened.origin, scenario_plans=plans, revisions=REVISIONS))


def carried(opened):
    result = opened.origin.scenario_plans[NAME].result(scenario_problem(opened.tables, NAME)[0])
    return result.status, result.evaluation.cost.total, opened.origin.revisions, opened.warnings


INTACT = "feasible", 220, REVISIONS, ()


def test_they_come_back_beside_the_plan(opened):
    again = resaved(opened, result=optimal(opened.problem))
    assert (again.result.status, again.result.plan, carried(again)) == ("optimal", BEST, INTACT)


def test_without_a_plan_they_are_not_taken_for_one(opened):
    again = resaved(opened)
    assert (again.result, carried(again)) == (None, INTACT)


def test_solving_on_the_command_line_keeps_them(opened, tmp_path):
    assert main(["solve", str(resaved(opened).origin.path), "-o", str(tmp_path / "out.xlsx")]) == 0
    assert carried(open_workbook(tmp_path / "out.xlsx")) == INTACT


def test_recovery_keeps_them(opened, tmp_path):
    assert carried(left_by_crash(tmp_path / "recovery", opened.tables, None, None, opened.origin).restore()) == INTACT


@needs_libreoffice
def test_a_spreadsheet_keeps_them(opened, tmp_path):
    (path,) = through_libreoffice(tmp_path, resaved(opened).origin.path)
    assert carried(open_workbook(path)) == INTACT


def test_other_inputs_put_a_result_out_of_date(opened):
    assert carried(resaved(opened, opened.tables[schema.VEHICLES].with_cells({(0, 1): 30.0})))[0] == "outdated"


def test_a_deleted_scenario_takes_its_result_along(opened):
    assert resaved(opened, Table.new(schema.SCENARIOS)).origin.scenario_plans == {}


@pytest.mark.parametrize(
    ("mark", "column", "value", "warning"),
    [
        ("Scenario result", 3, "Status", "The saved result of the scenario “=Doğu kapalı” cannot be read"),
        ("Scenario result", 3, None, "cannot be read"),
        ("Scenario result", 1, None, "cannot be read"),
        ("Revision", 6, "two", "their revisions start again"),
    ],
)
def test_damage_to_them_spares_the_plan(opened, mark, column, value, warning):
    path = resaved(opened, result=optimal(opened.problem)).origin.path

    def damage(book):
        next(row for row in book["Plan data"].rows if row[0].value == mark)[column - 1].value = value

    edit_file(path, damage)
    again = open_workbook(path)
    assert (again.result.status, again.result.plan) == ("optimal", BEST)
    assert warning in again.warnings[0].message
