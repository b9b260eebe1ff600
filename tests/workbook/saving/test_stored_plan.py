from dataclasses import replace

import openpyxl
import pytest

from mdvrp_desktop.domain.cutting import full_loads
from mdvrp_desktop.domain.entities import Settings
from mdvrp_desktop.domain.evaluator import evaluate
from mdvrp_desktop.domain.fingerprint import fingerprint
from mdvrp_desktop.domain.orders import Load
from mdvrp_desktop.domain.plan import Locks, Pickup, Plan
from mdvrp_desktop.domain.result import Result, unsolved_result
from mdvrp_desktop.workbook.files import open_workbook
from mdvrp_desktop.workbook.saving.stored_plan import StoredPlan
from tests.builders import make_plan, make_problem, order, trip
from tests.workbook.saving.helpers import BEST, cells, edit_file, make_file, optimal, resaved, solved_file


@pytest.fixture
def path(tmp_path):
    return solved_file(tmp_path / "week.xlsx")


def set_beside(label, column, value):
    """Change a cell in the row of Plan data that holds the label."""

    def edit(book):
        next(row for row in book["Plan data"].rows if label in [cell.value for cell in row])[column].value = value

    return edit


def test_the_plan_reopens_as_it_was(path):
    opened = open_workbook(path)
    assert opened.result == optimal(opened.problem)
    assert not opened.faults + opened.warnings


def test_every_kind_of_decision_is_stored():
    trips = (trip("W", [Load("=A1", 1), "7"], "007", 3), trip("W", "", "007"), trip("E", "B", "007", 3))
    cuts = {"=A1": ({"Tile": 0.1 + 0.2, "7": 2.0}, {"Tile": 1e-5})}
    terms = {"=A1": "FOB", "left out": "CIF"}
    plan = Plan(trips, (Pickup(Load("=A1", 2), "E"),), terms, (Pickup(Load("far"), "W"),), cuts)
    stored = StoredPlan(plan, "unknown", 0.1 + 0.2, None, 1.5, ("One.", "Two."), "abc", frozenset({"lock"}))
    assert StoredPlan.from_rows(stored.to_rows()) == stored


def test_a_partial_plan_keeps_its_reasons(tmp_path):
    opened = open_workbook(make_file(tmp_path / "week.xlsx"))
    plan = Plan(BEST.trips[:1])
    result = Result("unknown", plan, evaluate(opened.problem, plan), problems=("Add a truck.",))
    assert resaved(opened, result=result).result == result


@pytest.mark.parametrize("status", ["edited", "outdated"])
def test_a_plan_that_is_not_the_solvers_stays_so(tmp_path, status):
    opened = open_workbook(make_file(tmp_path / "week.xlsx"))
    assert resaved(opened, result=unsolved_result(opened.problem, BEST, status)).result.status == status


def test_an_input_changed_in_excel_puts_the_plan_out_of_date(path):
    edit_file(path, lambda book: book["Vehicles"].cell(2, 2, 40))
    result = open_workbook(path).result
    assert (result.status, result.lower_bound, result.plan) == ("outdated", None, BEST)


@pytest.mark.parametrize(
    ("edit", "total"),
    [(set_beside("B", 2, "E"), 240), (set_beside("Lower bound", 1, "79.999"), 80), (set_beside("Seal", 1, None), 80)],
)
def test_a_plan_changed_in_excel_is_edited_and_costed_again(path, edit, total):
    edit_file(path, edit)
    result = open_workbook(path).result
    assert (result.status, result.lower_bound, result.evaluation.cost.total) == ("edited", None, total)


def test_a_proof_holds_only_while_its_locks_do():
    pinned = make_problem(locks=Locks(depots={"A": "W"}))
    stored = StoredPlan.of(pinned, optimal(pinned))
    assert stored.result(replace(pinned, locks=Locks(depots={"A": "W"}, trips=(trip("E", "DC"),)))).status == "optimal"
    assert stored.result(make_problem()).status == "outdated"
    assert stored.result(replace(pinned, locks=Locks(depots={"A": "W", "B": "E"}))).status == "outdated"


def test_a_locked_cut_that_a_spreadsheet_rounded_is_still_the_plans():
    cuts = {"SO1": ({"Tile": 20.0}, {"Tile": 22.1 - 20})}
    problem = make_problem(orders=[order("SO1", "A", 22.1, may_split=True)], locks=Locks(cuts=cuts))
    plan = make_plan(trip("W", [Load("SO1", 1)]), trip("W", [Load("SO1", 2)]), cuts=cuts)
    stored = StoredPlan.of(problem, Result("optimal", plan, evaluate(problem, plan), 40.0))
    rounded = Locks(cuts={"SO1": ({"Tile": 20.0}, {"Tile": 2.1})})
    assert rounded != problem.locks and stored.result(replace(problem, locks=rounded)).status == "optimal"


def from_format_1(tiles, plan, status, total=0.0, bound=None):
    problem = make_problem(demands={"A": {"Tile": tiles}}, settings=Settings(split_oversize=True))
    stored = StoredPlan(plan, status, total, bound, fingerprint=fingerprint(problem, full_loads(problem)), version=1)
    return problem, stored.result(problem)


def test_a_proof_of_format_1_holds_only_for_the_split_that_it_tried():
    problem, result = from_format_1(30, make_plan(*(trip("W", [Load("A", n)]) for n in (1, 2))), "optimal", 40.0, 40.0)
    assert (result.status, result.headline) == ("optimal", "Optimal, for the splits that were tried")
    assert StoredPlan.from_rows(StoredPlan.of(problem, result).to_rows()).result(problem) == result
    assert from_format_1(20, make_plan(trip("W", "A")), "optimal", 20.0, 20.0)[1].headline == "Optimal"


@pytest.mark.parametrize(("tiles", "status"), [(30, "unknown"), (50, "infeasible")])
def test_a_plan_of_format_1_stays_infeasible_only_if_no_split_can_help(tiles, status):
    assert from_format_1(tiles, Plan(), "infeasible")[1].status == status


@pytest.mark.parametrize(
    "edit", [set_beside("B", 4, "two"), set_beside("B", 1, None), set_beside("Trip", 0, None), set_beside("B", 7, "x")]
)
def test_a_damaged_plan_is_a_warning_and_the_inputs_open(path, edit):
    edit_file(path, edit)
    opened = open_workbook(path)
    assert opened.problem and opened.result is None
    assert [(fault.severity, fault.sheet) for fault in opened.warnings] == [("warning", "Plan data")]


def test_saving_again_replaces_the_result_sheets(path):
    names = openpyxl.load_workbook(path).sheetnames
    opened = open_workbook(path)
    resaved(opened, result=opened.result)
    assert openpyxl.load_workbook(path).sheetnames == names
    assert resaved(open_workbook(path)).result is None
    assert not [name for name in openpyxl.load_workbook(path).sheetnames if name.startswith("Plan")]


def test_the_planners_own_sheets_named_plan_are_never_replaced(tmp_path):
    own = {"Plan data": [["mine"]], "Plan summary": [["mine too"]]}
    opened = open_workbook(path := solved_file(tmp_path / "week.xlsx", own))
    assert resaved(opened, result=opened.result).result.status == "optimal"
    assert {name: cells(path, name) for name in own} == own


def test_a_result_sheet_that_the_planner_wrote_in_is_kept(path):
    edit_file(path, lambda book: book["Plan trucks"].cell(3, 15, "Call the driver"))
    opened = open_workbook(path)
    resaved(opened, result=opened.result)
    assert openpyxl.load_workbook(path)["Plan trucks"]["O3"].value == "Call the driver"


def test_the_plan_outlasts_a_save_while_the_inputs_have_errors(path):
    names = openpyxl.load_workbook(path).sheetnames
    edit_file(path, lambda book: book["Vehicles"].cell(2, 2, "lots"))
    faulty = resaved(open_workbook(path))
    assert faulty.problem is None
    assert resaved(faulty, faulty.tables["Vehicles"].with_cells({(0, 1): 20.0})).result.status == "optimal"
    assert openpyxl.load_workbook(path).sheetnames == names


def test_plan_data_prints_one_page_wide(path):
    sheet = openpyxl.load_workbook(path)["Plan data"]
    assert (sheet.sheet_properties.pageSetUpPr.fitToPage, sheet.page_setup.fitToHeight) == (True, 0)
