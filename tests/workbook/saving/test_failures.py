"""Whatever makes a save fail, the plan is not lost and the planner's file is not harmed."""

import json

import pytest

from mdvrp_desktop.cli import main
from mdvrp_desktop.commands import solve as solve_command
from mdvrp_desktop.workbook import files
from mdvrp_desktop.workbook.files import open_workbook, prepare_save
from mdvrp_desktop.workbook.saving import compose
from mdvrp_desktop.workbook.saving.errors import NeedsNewWorkbookError, SaveError
from tests.workbook.saving.helpers import contents, make_file, optimal, prepared


def raising(error):
    def fail(*arguments, **options):
        raise error

    return fail


@pytest.fixture
def opened(tmp_path):
    return open_workbook(make_file(tmp_path / "week.xlsx", {"Notes": [["mine"]]}))


@pytest.fixture(params=[TypeError("odd"), MemoryError()])
def uneditable(request, monkeypatch):
    monkeypatch.setattr(compose, "Package", raising(request.param))


@pytest.fixture
def solve(opened, monkeypatch, capfd):
    def solve(output):
        status = main(["solve", str(opened.origin.path), "-o", str(output), "--json"])
        return status, json.loads(capfd.readouterr().out)

    monkeypatch.setattr(solve_command, "solve", lambda problem, **options: optimal(problem))
    return solve


def test_a_workbook_that_cannot_be_edited_is_never_replaced(opened, uneditable):
    result = optimal(opened.problem)
    with pytest.raises(NeedsNewWorkbookError, match="another name"):
        prepared(opened, result=result)
    pending = prepared(opened, result=result, path=(other := opened.origin.path.with_stem("other")))
    assert "only its tables and the plan" in pending.warnings[0]
    again = prepare_save(other, opened.tables, opened.problem, result, origin=pending.commit().origin)
    assert (again.warnings, again.commit().backup) == ([], None)
    assert (contents(open_workbook(other).tables), open_workbook(other).result) == (contents(opened.tables), result)
    assert opened.origin.path.read_bytes() == opened.origin.content


def test_the_plan_is_saved_though_its_result_sheets_fail(opened):
    path, result = opened.origin.path, optimal(opened.problem)
    pending = prepare_save(
        path, opened.tables, opened.problem, result, origin=opened.origin, add_sheets=raising(KeyError())
    )
    assert pending.warnings == ["The result sheets could not be made. The plan is saved without them."]
    assert open_workbook(pending.commit().origin.path).result == result


def test_a_new_workbook_is_saved_though_it_cannot_be_checked(opened, monkeypatch):
    monkeypatch.setattr(compose, "misread_tables", raising(MemoryError()))
    pending = prepare_save(opened.origin.path.with_stem("new"), opened.tables)
    assert "could not be checked" in pending.warnings[0]
    assert contents(open_workbook(pending.commit().origin.path).tables) == contents(opened.tables)


def test_any_failure_is_a_save_error_but_a_cancellation_is_not(opened, monkeypatch):
    other = opened.origin.path.with_stem("other")
    with pytest.raises(InterruptedError):
        prepare_save(other, opened.tables, origin=opened.origin, progress=raising(InterruptedError()))
    monkeypatch.setattr(compose, "NewSheets", raising(TypeError("odd")))
    with pytest.raises(SaveError, match="TypeError: odd"):
        prepared(opened, path=other)


def test_the_command_puts_the_plan_beside_a_workbook_that_cannot_be_edited(opened, uneditable, solve):
    status, printed = solve(path := opened.origin.path)
    assert status and printed["status"] == "optimal" and "week (rescued).xlsx" in printed["faults"][0]["message"]
    assert open_workbook(path.with_stem("week (rescued)")).result.status == "optimal"
    assert path.read_bytes() == opened.origin.content


def test_the_command_prints_the_plan_whatever_happens_to_the_file(tmp_path, monkeypatch, solve):
    monkeypatch.setattr(files, "write_atomically", raising(RuntimeError("odd")))
    status, printed = solve(tmp_path / "out.xlsx")
    assert status and len(printed["routes"]) == 2 and "could not be saved" in printed["faults"][0]["message"]
