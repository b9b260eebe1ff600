from dataclasses import replace

import pytest

from mdvrp_desktop.domain.plan import Locks
from mdvrp_desktop.tables.columns import Entity
from mdvrp_desktop.tables.schema import DEMANDS
from mdvrp_desktop.tables.table import Bad
from mdvrp_desktop.ui.document import Document
from mdvrp_desktop.ui.tables.edits import rename
from mdvrp_desktop.workbook.saving.stored_plan import StoredPlan
from tests.builders import trip
from tests.ui.desk import BEST_PLAN, BEST_TOTAL, SHEETS, optimal_result, write_sheets
from tests.workbook.sheets import read_tables

TILE = len(DEMANDS.columns)


@pytest.fixture
def document(tmp_path):
    document = Document()
    document.load(read_tables(write_sheets(tmp_path / "week.xlsx", SHEETS)))
    document.set_result(optimal_result(document.problem), "Solve")
    return document


def set_cell(document, table, row, column, value):
    document.set_tables(document.tables.with_tables(document.tables[table].with_cells({(row, column): value})), "Edit")
    document.settle()


def undo(document):
    document.undo_stack.undo()
    document.settle()


def test_an_edit_outdates_the_plan_until_it_is_undone(document):
    set_cell(document, "Demands", 0, TILE, 9.0)
    assert (document.result.status, document.result.lower_bound) == ("outdated", None)
    assert document.result_problem.order_by_id["A"].quantities == {"Tile": 10}
    undo(document)
    assert (document.result.status, document.result.lower_bound) == ("optimal", BEST_TOTAL)


def test_typing_the_old_value_back_also_restores_the_plan(document):
    set_cell(document, "Demands", 0, TILE, 9.0)
    set_cell(document, "Demands", 0, TILE, 10.0)
    assert document.result.status == "optimal"


def test_a_new_name_shows_in_a_plan_that_stays_optimal(document):
    set_cell(document, "Nodes", 2, 1, "Aliağa")
    assert (document.result.status, document.result_problem.label("A")) == ("optimal", "Aliağa")


def test_a_bad_cell_leaves_no_problem_but_a_plan_to_draw(document):
    set_cell(document, "Demands", 0, TILE, Bad("many", "Type a number."))
    assert document.problem is None
    assert [(fault.table, fault.row, fault.column) for fault in document.faults] == [("Demands", 0, TILE)]
    assert (document.shown_result.status, len(document.shown_problem.places)) == ("outdated", 6)


@pytest.mark.parametrize(
    ("entity", "old"),
    [(Entity.NODE, "A"), (Entity.NODE, "W"), (Entity.PRODUCT, "Tile"), (Entity.VEHICLE, "Truck"), (Entity.TERM, "FOB")],
)
def test_a_renaming_carries_through_the_plan_and_its_locks(document, entity, old):
    document.set_locks(Locks((trip("W", "AB"),), {"A": "W"}, {"C": "Truck"}, {"A": "FOB"}), "Lock")
    document.settle()
    document.set_result(optimal_result(document.problem), "Solve")
    edit = rename(document.tables, entity, old, "Other")
    document.set_tables(edit.tables, "Rename", renames=edit.renames)
    document.settle()
    assert (document.result.status, document.result.evaluation.cost.total) == ("optimal", BEST_TOTAL)
    assert "Other" in repr((document.result.plan, document.result.evaluation.trips[0].quantities))


def test_renaming_a_term_to_one_that_is_collected_outdates_the_plan(document):
    edit = rename(document.tables, Entity.TERM, "FOB", "EXW")
    document.set_tables(edit.tables, "Rename", renames=edit.renames)
    document.settle()
    assert document.result.status == "outdated"


def test_a_lock_that_the_plan_keeps_leaves_it_optimal_and_one_that_it_breaks_does_not(document):
    document.set_locks(Locks(depots={"A": "W"}), "Pin")
    assert document.locks.depots == {"A": "W"}
    document.settle()
    assert document.result.status == "optimal"
    document.set_locks(Locks(depots={"A": "E"}), "Pin")
    document.settle()
    assert document.result.status == "outdated"


def test_a_proof_under_a_lock_does_not_outlive_the_lock(document):
    document.set_locks(Locks(depots={"A": "W"}), "Pin")
    document.set_result(optimal_result(document.problem), "Solve")
    document.set_locks(Locks(), "Unpin")
    document.settle()
    assert (document.result.status, document.result.lower_bound) == ("feasible", None)


def test_a_hand_edit_and_its_pin_are_one_step(document):
    with document.step("Move"):
        document.set_locks(Locks(depots={"B": "E"}), "Pin")
        document.edit_plan(replace(BEST_PLAN, trips=(trip("W", "AC"), trip("E", "DB", number=2))), "Move")
    assert (document.result.status, document.result.evaluation.cost.total) == ("edited", 360)
    undo(document)
    assert (document.result.status, bool(document.locks)) == ("optimal", False)
    undo(document)
    assert (document.result, document.modified) == (None, False)


def test_the_plan_of_a_faulty_file_appears_once_the_fault_is_mended(document):
    stored = StoredPlan.of(document.problem, document.result)
    set_cell(document, "Demands", 0, TILE, Bad("ten", "Type a number."))
    document.load(document.tables, unread=stored)
    assert document.result is None
    set_cell(document, "Demands", 0, TILE, 10.0)
    assert document.result.status == "optimal"


def test_a_route_that_is_gone_leaves_the_selection_and_the_filter(document):
    document.selection.pick(["A"], [1])
    document.selection.set_filter("W", 1)
    document.edit_plan(replace(BEST_PLAN, trips=BEST_PLAN.trips[:1]), "Remove")
    assert (document.selection.picked.places, document.selection.picked.trips) == ({"A"}, set())
    assert (document.selection.filter.depot, document.selection.filter.trip) == ("W", None)
