import openpyxl
import pytest
from pypdf import PdfReader

from mdvrp_desktop.workbook.files import open_workbook
from tests.test_cli import run  # noqa: F401
from tests.ui.desk import SHEETS, write_sheets

WEEK = {
    "Nodes": SHEETS["Nodes"],
    "Demands": [("Order", "Customer", "Tile"), *((f"SO-{customer}", customer, 10) for customer in "ABCD")],
    "Vehicles": [("ID", "Capacity", "Count", "Max trips", "Fixed cost"), ("Truck", 25, 3, 2, 100)],
    "Settings": [("Setting", "Value"), ("Plan start", "2027-03-08 08:00")],
}


@pytest.fixture
def late(tmp_path, run):  # noqa: F811
    """Solved, and then given one more order in a spreadsheet."""
    path = write_sheets(tmp_path / "week.xlsx", WEEK)
    assert run("solve", path, "-o", path)[0] == 0
    book = openpyxl.load_workbook(path)
    book["Demands"].append(("SO-9", "A", 5))
    book.save(path)
    return path


def text_of(pdf):
    return " ".join(page.extract_text() for page in PdfReader(pdf).pages)


def test_an_update_lists_its_changes_and_only_their_sheets_are_printed_again(late, run):  # noqa: F811
    status, plan, _ = run("solve", late, "--keep", "-o", late, "--json")
    assert (status, plan["status"], plan["lower_bound"], plan["moved"]) == (0, "feasible", None, [])
    assert plan["changes"][0].startswith("SO-9 (İzmir) is new: Truck #") and plan["assumes"]
    assert plan["afresh"]["saving"] == 0
    assert run("check", late, "--json")[1]["plan"]["routes"] == plan["routes"]
    assert run("sheets", late, "--changed", "-o", late.with_suffix(".pdf"))[0] == 0
    text = text_of(late.with_suffix(".pdf"))
    assert "SO-9" in text and "Revision 2" in text and "Revision 1" not in text


@pytest.mark.parametrize("now", ["2027-03-08 09:30", "8.3.2027 09:30", "Mon 09:30", "09:30", "1.5"])
def test_now_is_typed_like_any_time_and_holds_in_the_saved_plan(late, run, now):  # noqa: F811
    status, plan, said = run("solve", late, "--keep", "--now", now, "-o", late, "--json")
    (route,) = (route for route in plan["routes"] if route["visits"][0]["order"] == "SO-9")
    assert status == 0 and "Mon 08 Mar 09:30" in said
    assert len(route["visits"]) == 1 and route["timeline"][0]["start"] >= 1.5
    assert run("check", late, "--json")[1]["plan"]["routes"] == plan["routes"]


def test_a_truck_stays_out_of_service_until_it_is_said_to_be_back(late, run):  # noqa: F811
    def trucks(*flags):
        return {route["truck"] for route in run("solve", late, "--keep", *flags, "-o", late, "--json")[1]["routes"]}

    assert "Truck #1" not in trucks("--out-of-service", "truck #1")
    assert trucks("--out-of-service", "Truck #2") == {"Truck #3"}
    assert trucks("--out-of-service", "Truck #3", "--in-service", "Truck #1") == {"Truck #1"}


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--now", "5"], "--now needs --keep"),
        (["--keep", "--method", "arc"], "cannot be used with --keep"),
        (["--keep", "--now", "soon"], "is not a time"),
        (["--keep", "--now", ""], "Give one moment"),
        (["--keep", "--now", "08:00-17:00"], "Give one moment"),
        (["--keep", "--now", "2030-01-01"], "more than a year"),
        (["--keep", "--out-of-service", "Van"], "Its trucks are Truck #1, Truck #2 and Truck #3"),
    ],
)
def test_bad_flags_are_refused_with_the_remedy(late, run, flags, message):  # noqa: F811
    status, _, said = run("solve", late, *flags)
    assert status == 2 and message in said


def test_there_must_be_a_plan_to_keep(tmp_path, run):  # noqa: F811
    status, _, said = run("solve", write_sheets(tmp_path / "week.xlsx", WEEK), "--keep")
    assert status == 2 and "holds no plan to keep" in said


def test_a_new_week_starts_its_revisions_again(late, run):  # noqa: F811
    run("solve", late, "--keep", "-o", late)
    export = write_sheets(late.with_stem("export"), {"Orders": [("Order", "Customer", "Tile"), ("SO-20", "B", 5)]})
    assert open_workbook(late).origin.revisions.issues
    assert run("import", export, "--into", late, "--new-week", "-o", late)[0] == 0
    assert not open_workbook(late).origin.revisions.issues


def test_paper_has_a_language_of_its_own(late, run):  # noqa: F811
    pdf = late.with_suffix(".pdf")
    assert "Saved" in run("sheets", late, "--language", "tr", "-o", pdf)[2]
    assert "Sayfa" in text_of(pdf) and "Page" not in text_of(pdf) and "8 Mart 2027" in text_of(pdf)


def test_a_new_note_is_printed_again_though_the_plan_was_still_up_to_date(late, run):  # noqa: F811
    run("solve", late, "--keep", "-o", late)
    book = openpyxl.load_workbook(late)
    book["Demands"]["D1"], book["Demands"]["D2"] = "Note", "Ring twice"
    book.save(late)
    assert run("solve", late, "--keep", "-o", late, "--json")[1]["changes"] == []
    assert run("sheets", late, "--changed", "-o", late.with_suffix(".pdf"))[0] == 0
    assert "Ring twice" in text_of(late.with_suffix(".pdf"))


def test_solving_afresh_after_an_update_repeats_no_revision(late, run):  # noqa: F811
    run("solve", late, "--keep", "-o", late)
    book = openpyxl.load_workbook(late)
    book["Demands"].append(("SO-10", "B", 5))
    book.save(late)
    run("solve", late, "-o", late)
    assert run("sheets", late, "--part", "overview", "-o", late.with_suffix(".pdf"))[0] == 0
    assert "Revision 3" in text_of(late.with_suffix(".pdf"))
