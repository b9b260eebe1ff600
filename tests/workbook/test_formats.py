"""A workbook opens as it was saved, whichever format that was. None of these files is ever made again."""

import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from mdvrp_desktop.tables.scenarios import scenario_problem
from mdvrp_desktop.workbook.files import open_workbook
from mdvrp_desktop.workbook.saving.stored_plan import StoredPlan
from tests.workbook.saving.helpers import edit_file, make_file, resaved
from tests.workbook.sheets import demands

CASES = Path(__file__).parents[1] / "cases"
REMEDY = "set Format version to 2"
VERSION_1 = [["Setting", "Value"], ["Format version", 1]]


def copied(tmp_path, name):
    return Path(shutil.copy(CASES / "saved-by-1.0" / f"{name}.xlsx", tmp_path))


def set_format_2(book):
    rows = [row for row in book["Settings"].rows if row[0].value == "Format version"]
    if rows:
        rows[0][1].value = 2
    else:
        book["Settings"].append(["Format version", 2])


@pytest.mark.parametrize(
    ("name", "cells"),
    [("order-lines", ["A1"]), ("products-named-like-columns", ["D1"]), ("late-clock", ["G1", "E3"])],
)
def test_what_format_2_would_read_otherwise_opens_as_saved_and_says_so(tmp_path, name, cells):
    opened = open_workbook(copied(tmp_path, name))
    for each in (opened, resaved(opened, result=opened.result)):
        assert (each.result.status, each.result.evaluation.cost.total) == ("optimal", 40)
        assert sorted(fault.cell for fault in each.faults if REMEDY in fault.message) == sorted(cells)


def test_the_remedy_has_the_columns_read(tmp_path):
    edit_file(path := copied(tmp_path, "order-lines"), set_format_2)
    edit_file(path, lambda book: book["Settings"].append(["Plan start", "2027-03-08 06:00"]))
    opened = open_workbook(path)
    assert [(order.id, order.due) for order in opened.problem.orders] == [("SO1", 42), ("SO2", 90), ("SO3", 42)]
    assert (opened.faults, opened.result.status) == ((), "outdated")


def test_something_new_takes_the_workbook_to_format_2_with_its_products(tmp_path):
    opened = open_workbook(copied(tmp_path, "products-named-like-columns"))
    nodes = opened.tables["Nodes"]
    again = resaved(opened, nodes.with_cells({(1, nodes.spec.index("Trucks")): "Truck"}))
    assert again.problem.place("A").trucks == ("Truck",)
    assert (demands(again.problem), again.faults) == (demands(opened.problem), ())


@pytest.mark.parametrize("numbers", [("S1", "S2"), (501, 502)])
def test_an_order_column_added_to_an_old_workbook_is_read_or_named(tmp_path, numbers):
    def opened(*customers):
        rows = [["Customer", "Tile", "Order"], *([id_, 1, n] for id_, n in zip(customers, numbers, strict=True))]
        return open_workbook(make_file(tmp_path / "week.xlsx", {"Demands": rows, "Settings": VERSION_1}))

    assert [(fault.cell, REMEDY in fault.message) for fault in opened("A", "B").faults] == [("C1", True)]
    assert list(opened("A", "A").problem.order_by_id) == list(map(str, numbers))


def test_a_split_plan_of_format_1_is_saved_in_format_2_with_its_cuts(tmp_path):
    opened = open_workbook(Path(shutil.copy(CASES / "format-1.xlsx", tmp_path)))
    again = resaved(opened, result=opened.result)
    assert again.result == opened.result and again.stored.plan.cuts and again.tables.setting("Format version") == 2


def test_a_workbook_of_format_2_opens_whole():
    opened = open_workbook(CASES / "format-2.xlsx")
    assert not opened.faults + opened.warnings
    new = [(table, at) for table in opened.tables for at, c in enumerate(table.spec.columns) if c.since == 2]
    assert [(t.name, at) for t, at in new if not t.is_used(at) and t.name != "Import columns"] == []
    plan = opened.result.plan
    assert opened.result.status == "feasible" and plan.collections and plan.by_carrier and plan.cuts
    assert plan.sailings == {"SO-7": "HAI-1"} and len(opened.result.assumes) == 1
    assert opened.problem.locks.trips and opened.problem.settings.unit == "pallets"
    assert opened.tables.setting("Estimate distances by") == "roads" and opened.problem.settings.road_factor == 1.05
    assert opened.result.evaluation.cost.total == pytest.approx(1732.09, abs=0.005)
    easier, _ = scenario_problem(opened.tables, "Easier")
    assert opened.origin.scenario_plans["Easier"].result(easier).status == "feasible"


def test_a_turkish_workbook_of_format_2_opens_with_its_update(tmp_path):
    opened = open_workbook(Path(shutil.copy(CASES / "format-2-updated-in-turkish.xlsx", tmp_path)))
    for each in (opened, resaved(opened, result=opened.result)):
        result, dispatch = each.result, each.result.plan.dispatch
        assert not each.faults + each.warnings and result.kept and result.evaluation.unserved == ("SO-3",)
        assert result.problems[0] == "The update could not place all the orders."
        assert (dispatch.now, len(dispatch.loaded), dispatch.out_of_service) == (12, 2, {("Semi", 2)})
        assert [truck.name for truck in result.evaluation.trucks] == ["Van", "Semi #1", "Hired"]
        assert each.origin.revisions.issues["truck", "Semi #2", None][1:] == (1, True)
        assert each.stored.told.loads["SO-7", 0].handover == 18


def test_a_verdict_does_not_outlive_its_limits_or_its_locks():
    opened = open_workbook(CASES / "format-2.xlsx")
    problem, stored = opened.problem, opened.stored
    assert StoredPlan.from_rows([row for row in stored.to_rows() if row[:1] != ["Assumes"]]).status == "edited"
    for freed in ({"cuts": {}}, {"sailings": {}}):
        assert stored.result(replace(problem, locks=replace(problem.locks, **freed))).status == "outdated"
