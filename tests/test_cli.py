import io
import json
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from pypdf import PdfReader

from mdvrp_desktop.cli import main
from mdvrp_desktop.commands import solve as solve_command
from mdvrp_desktop.solver.options import SolverError
from mdvrp_desktop.workbook.files import open_workbook
from tests.workbook.saving.helpers import edit_file, make_file, optimal, solved_file

CASES = Path(__file__).parent / "cases"
CONTRACT = {"status", "cost", "lower_bound", "seconds", "routes", "collections", "terms", "unserved", "problems"}


@pytest.fixture
def run(capfd):
    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        out, err = capfd.readouterr()
        assert "unexpected" not in err
        return status, json.loads(out) if "--json" in arguments else out, err

    return run


@pytest.fixture
def path(tmp_path):
    return make_file(tmp_path / "week.xlsx")


@pytest.fixture
def solved(tmp_path):
    return solved_file(tmp_path / "solved.xlsx")


def test_the_whole_command_prints_one_object_and_never_loads_qt():
    workbook = CASES / "paper" / "case1-3depots-13nodes.xlsx"
    command = [sys.executable, "-X", "importtime", "-m", "mdvrp_desktop", "solve", workbook, "--json"]
    finished = subprocess.run(command, capture_output=True, text=True, check=True)
    plan = json.loads(finished.stdout)
    assert plan.keys() >= CONTRACT and plan["status"] == "optimal"
    assert plan["cost"]["total"] == pytest.approx(138600.55, abs=0.01) and plan["terms"]["6"] == "CIF"
    assert sorted(int(stop) for route in plan["routes"] for stop in route["stops"]) == list(range(4, 14))
    assert "PySide6" not in finished.stderr and "openpyxl" not in finished.stderr


def test_solve_saves_only_to_the_output(run, path):
    before = path.read_bytes()
    status, out, _ = run("solve", path, "-o", path.with_name("out.xlsx"))
    assert (status, path.read_bytes()) == (0, before)
    assert out.startswith("Optimal. 2 trucks, 80 km.")
    assert open_workbook(path.with_name("out.xlsx")).result.status == "optimal"


def test_a_partial_plan_exits_with_1_and_gives_reasons(run):
    status, plan, _ = run("solve", CASES / "edge" / "infeasible-order-too-big.xlsx", "--json")
    assert (status, plan["status"]) == (1, "infeasible") and plan["unserved"] and plan["problems"]


def test_split_loads_collections_and_clock_times_are_in_the_json(run):
    _, report, _ = run("check", CASES / "format-1.xlsx", "--json")
    plan = report["plan"]
    loads = [visit for route in plan["routes"] for visit in route["visits"] if visit["customer"] == "NYC"]
    assert sorted(visit["load"] for visit in loads) == [1, 2]
    assert sum(visit["quantities"]["Floor 60x60"] for visit in loads) == 640
    assert all(visit["arrival_at"].startswith("2027-03-") for visit in loads)
    assert "ERB" in [collection["customer"] for collection in plan["collections"]]


def test_bad_input_gives_every_fault_with_its_cell(run, tmp_path):
    path = make_file(tmp_path / "bad.xlsx", {"Demands": [["Customer", "Tile"], ["A", "lots"], ["Z", 1]]})
    status, answer, err = run("solve", path, "--json")
    assert (status, answer["status"]) == (2, "invalid") and answer.keys() >= CONTRACT
    assert {(fault["sheet"], fault["cell"]) for fault in answer["faults"]} >= {("Demands", "B2"), ("Demands", "A3")}
    assert "Demands!B2" in err
    status, out, _ = run("check", path)
    assert status == 2 and "Demands!A3" in out


@pytest.mark.parametrize(
    "arguments",
    [
        ["--time-limit", "nan"],
        ["--time-limit", "0"],
        ["--workers", "0"],
        ["--seed", "x"],
        ["--method", "best"],
        ["--what"],
        ["-o", "out.csv"],
        ["-o", "no/such/folder.xlsx"],
    ],
)
def test_bad_arguments_are_refused_before_solving(run, path, monkeypatch, arguments):
    monkeypatch.chdir(path.parent)
    monkeypatch.delattr(solve_command, "solve")
    status, answer, _ = run("solve", path, "--json", *arguments)
    assert (status, answer["status"]) == (2, "invalid")


@pytest.mark.parametrize("command", ["solve", "check"])
def test_a_missing_file_is_bad_input(run, tmp_path, command):
    status, answer, _ = run(command, tmp_path / "gone.xlsx", "--json")
    assert status == 2 and "does not exist" in answer["problems"][0]


def test_ctrl_c_stops_the_solver_and_keeps_its_plan(run, path, monkeypatch):
    def interrupted(problem, should_stop, **options):
        assert not should_stop()
        signal.raise_signal(signal.SIGINT)
        assert should_stop()
        return optimal(problem)

    monkeypatch.setattr(solve_command, "solve", interrupted)
    assert run("solve", path, "-o", path)[0] == 0
    assert open_workbook(path).result


def test_a_solver_crash_keeps_the_best_plan(run, path, monkeypatch):
    def crash(problem, **options):
        raise SolverError("It broke.", optimal(problem))

    monkeypatch.setattr(solve_command, "solve", crash)
    status, plan, err = run("solve", path, "--json")
    assert (status, plan["cost"]["total"]) == (0, 80) and "It broke." in err


def test_an_unexpected_error_is_one_line(path, monkeypatch, capsys):
    monkeypatch.setattr(solve_command, "solve", None)
    assert main(["solve", str(path)]) == 1
    assert capsys.readouterr().err.count("\n") == 1


@pytest.mark.parametrize("encoding", ["cp1252", None])
def test_any_console_or_none_will_do(tmp_path, monkeypatch, encoding):
    stream = encoding and io.TextIOWrapper(io.BytesIO(), encoding)
    monkeypatch.setattr(sys, "stdout", stream)
    monkeypatch.setattr(sys, "stderr", stream)
    assert main(["check", str(make_file(tmp_path / "a.xlsx", {"Demands": [["Customer", "Tile"], ["İş", 1]]}))]) == 2


def test_check_reports_the_saved_plan_and_what_breaks_it(run, solved):
    status, out, _ = run("check", solved)
    assert status == 0 and "80.00. Optimal." in out
    edit_file(solved, lambda book: book["Vehicles"].cell(2, 2, 15))
    status, out, _ = run("check", solved)
    assert status == 1 and "In the saved plan" in out and "Out of date" in out


def test_check_tells_obvious_causes(run):
    status, report, _ = run("check", CASES / "edge" / "infeasible-order-too-big.xlsx", "--json")
    assert (status, report["status"]) == (1, "valid") and report["problems"]


def test_sheets_prints_the_chosen_truck(solved):
    pdf = solved.with_suffix(".pdf")
    options = ["--part", "trucks", "--truck", "truck #2", "--company", "Çan & Co", "--paper", "letter"]
    subprocess.run([sys.executable, "-m", "mdvrp_desktop", "sheets", solved, "-o", pdf, *options], check=True)
    (page,) = PdfReader(pdf).pages
    assert "Truck #2" in page.extract_text() and "Çan & Co" in page.extract_text() and page.mediabox.width == 612


def test_sheets_needs_a_plan_a_known_truck_and_a_pdf_name(run, path, solved):
    pdf = path.with_suffix(".pdf")
    for arguments, words in [
        ((path, "-o", pdf), "holds no plan"),
        ((solved, "-o", pdf, "--truck", "Van"), "Truck #1 and Truck #2"),
        ((solved, "-o", solved), "solved.pdf"),
    ]:
        status, _, err = run("sheets", *arguments)
        assert status == 2 and words in err
    assert not pdf.exists()


def test_template_replaces_a_workbook_only_when_forced(run, path):
    assert run("template", path)[0] == 2 and open_workbook(path).problem
    assert run("template", path, "--force")[0] == 0 and open_workbook(path).tables["Nodes"].is_empty


def test_version(capsys):
    with pytest.raises(SystemExit, match="0"):
        main(["--version"])
    assert capsys.readouterr().out.startswith("mdvrp 1.")
