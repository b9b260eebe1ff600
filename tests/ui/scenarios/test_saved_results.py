import pytest

from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.scenarios import Change, Scenario
from mdvrp_desktop.ui.scenarios.change_dialog import ChangeDialog
from tests.ui.planning import settle
from tests.ui.scenarios.test_dialog import EAST_CLOSED, ONLY_CIF, open_dialog, quick_solver, row, solve_all  # noqa: F401


@pytest.fixture
def reopened(planner, quick_solver):  # noqa: F811
    dialog, files = open_dialog(planner, ONLY_CIF), planner.desk.window.files
    assert files.save()
    solve_all(planner, dialog)
    dialog.reject()
    assert planner.document.modified
    assert files.save() and files.open(planner.document.path)
    return planner


def test_results_come_back_with_the_workbook(reopened):
    dialog = open_dialog(reopened)
    assert (row(dialog, "Total cost"), row(dialog, "Against")) == (("340.00", "360.00"), ("", "+20.00"))
    assert dialog.adopt.isEnabled() and not reopened.document.modified


def test_a_saved_result_for_other_inputs_has_no_figures_until_they_are_back(reopened):
    document = reopened.document
    document.set_tables(
        document.tables.with_tables(document.tables[schema.VEHICLES].with_cells({(0, 1): 31.0})), "Edit"
    )
    dialog = open_dialog(reopened)
    assert (row(dialog, "Status"), row(dialog, "Total cost")) == (("Out of date",) * 2, ("", ""))
    assert not dialog.adopt.isEnabled()
    dialog.reject()
    document.undo_stack.undo()
    assert row(open_dialog(reopened), "Total cost") == ("340.00", "360.00")


def test_a_new_week_starts_without_them(reopened):
    reopened.desk.window.files.start_copy("Next week")
    assert row(open_dialog(reopened), "Status") == ("Not solved yet",) * 2


def test_many_scenarios_never_scroll_sideways(planner, quick_solver):  # noqa: F811
    many = [
        Scenario(f"A long name for scenario {n}", (*EAST_CLOSED.changes, Change("Fixed cost", value=1e6 * n)))
        for n in range(20)
    ]
    dialog = open_dialog(planner, *many)
    dialog.resize(1280, 690)
    solve_all(planner, dialog)
    dialog.editor.choose(many[-1].name)
    settle()
    headings = [column.heading for column in dialog.comparison.rows_model.table.columns]
    assert (headings[1], headings[-1]) == ("Current inputs", many[-1].name)
    assert "20 of 20" in dialog.shown.text()
    for tab, view in enumerate((dialog.comparison, dialog.orders)):
        dialog.tabs.setCurrentIndex(tab)
        settle()
        assert view.horizontalScrollBar().maximum() == 0
    assert dialog.width() == 1280


@pytest.mark.parametrize(
    "change",
    [
        Change("Further terms", "B", value="EXW"),
        Change("Due date", "A", value=36.0),
        Change("May split", "C", value="no"),
    ],
    ids=lambda change: change.kind,
)
def test_the_editor_keeps_a_change_to_an_order(planner, change):
    dialog = ChangeDialog(planner.document.tables, change, planner.desk.window)
    dialog.accept()
    assert (dialog.result(), dialog.changes()) == (1, [change])
