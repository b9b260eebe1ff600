from math import inf

import numpy as np
import pytest
from pypdf import PdfReader

from mdvrp_desktop.cli import main
from mdvrp_desktop.domain.fingerprint import fingerprint
from mdvrp_desktop.domain.result import unsolved_result
from mdvrp_desktop.reports.leg_notes import distance_note, leg_sentence, leg_sources
from mdvrp_desktop.tables import distances
from mdvrp_desktop.tables.building import build_problem
from mdvrp_desktop.tables.defaults import new_workbook
from mdvrp_desktop.workbook.files import open_workbook, prepare_save
from mdvrp_desktop.workbook.saving import stored_plan
from mdvrp_desktop.workbook.template import write_template
from tests.builders import make_plan, trip
from tests.reports.plans import export_week
from tests.workbook.sheets import CLEAN, MATRIX, built, faults_of, problem_of, tables_of, varied, with_cell, write_xlsx

ROADS = [["Setting", "Value"], ["Estimate distances by", "roads"]]
IDS = ("D1", "İZM", "C2", "7")
PLAN = make_plan(trip("D1", IDS[1:], "Semi"), terms={"İZM": "FOB", "C2": "CFR", "7": "FOB"})


def moved(latitude, longitude):
    return [*CLEAN["Nodes"][:4], [7, "Far", "Customer", latitude, longitude]]


def longer_by(factor, settings=ROADS):
    """The depot's row of Distances."""
    problem = problem_of(Settings=settings)
    return [["From", *IDS[1:]], ["D1", *(round(factor * problem.km("D1", end)) for end in IDS[1:])]]


def solved(path, **sheets):
    opened = open_workbook(write_xlsx(path, varied(**sheets)))
    result = unsolved_result(opened.problem, PLAN, "feasible")
    prepare_save(path, opened.tables, opened.problem, result, origin=opened.origin).commit()
    return path


def test_only_new_workbooks_start_with_roads(tmp_path):
    write_template(tmp_path / "template.xlsx")
    for tables in (new_workbook(), open_workbook(tmp_path / "template.xlsx").tables):
        assert tables.setting("Estimate distances by") == "roads"
    assert problem_of().travel.ways is None
    assert fingerprint(problem_of(Settings=with_cell(ROADS, 1, 1, "Straight line"))) == fingerprint(problem_of())
    assert fingerprint(problem_of(Settings=with_cell(ROADS, 1, 1, "Karayolu"))) != fingerprint(problem_of())


def test_an_unknown_method_names_its_cell_and_the_choices():
    (fault,) = faults_of(Settings=with_cell(ROADS, 1, 1, "air"))
    assert fault.startswith("error Settings!B2") and "straight line or roads" in fault


def test_the_planners_own_figures_win():
    given = {"Distances": [["From", "İZM"], ["D1", 11]], "Roads": [["From", "To", "Km"], ["C2", 7, 22]]}
    problem, plain = problem_of(Settings=ROADS, **given), problem_of(Settings=ROADS)
    assert (problem.km("İZM", "D1"), problem.km("C2", "7")) == (11, 22)
    assert problem.km("D1", "7") == plain.km("D1", "7") != problem_of().km("D1", "7")
    assert problem.hours("D1", "7") == pytest.approx(problem.km("D1", "7") / 60)
    report = unsolved_result(problem, PLAN, "edited").evaluation.trips[0]
    assert leg_sources(problem, report) == ["given", "roads", "given", "roads"]
    assert leg_sentence(problem, "D1", "İZM", "11 km") == "Çan to İzmir: 11 km, from your own table"


def test_x_and_y_stay_on_the_plane():
    nodes = with_cell(with_cell(CLEAN["Nodes"], 0, 3, "Y"), 0, 4, "X")
    assert fingerprint(problem_of(Nodes=nodes, Settings=ROADS)) == fingerprint(problem_of(Nodes=nodes))


def test_a_place_without_coordinates_needs_its_own_distances():
    assert "no coordinates" in faults_of(Nodes=moved(None, None), Settings=ROADS)[0]
    problem = problem_of(Nodes=moved(None, None), Settings=ROADS, Distances=[MATRIX[0], MATRIX[4]])
    assert (problem.km("D1", "7"), problem.km("D1", "C2")) == (30, problem_of(Settings=ROADS).km("D1", "C2"))


@pytest.mark.parametrize(
    ("position", "warning", "source", "note"),
    [
        (
            (41.85, -87.65),
            "is off the road network",
            "straight line",
            "by the straight line: Bursa – Far and Far – Çan",
        ),
        ((35.34, 33.32), "is across water", "across water", "no wait for a ferry: Bursa – Far and Far – Çan"),
    ],
)
def test_a_fallback_is_named_leg_by_leg(position, warning, source, note):
    problem, (fault,) = built(Nodes=moved(*position), Settings=ROADS)
    assert (fault.severity, fault.place) == ("warning", "Nodes!D5") and warning in fault.message
    trips = unsolved_result(problem, PLAN, "edited").evaluation.trips
    assert leg_sources(problem, trips[0]) == ["roads", "roads", source, source]
    assert note in distance_note(problem, trips)
    if source == "straight line":
        assert problem.km("D1", "7") == round(problem_of(Nodes=moved(*position)).km("D1", "7"), 1)
    assert faults_of(Nodes=moved(*position), Settings=ROADS, Distances=[MATRIX[0], MATRIX[4]]) == []


@pytest.mark.parametrize("settings", [ROADS, None])
def test_calibrating_scales_the_estimates_to_the_planners_distances(settings):
    tables = tables_of(varied(Settings=settings, Distances=longer_by(1.1, settings)))
    problem = build_problem(tables)[0]
    comparison = distances.comparison_of(problem)
    assert (comparison.legs, comparison.ratio) == (3, pytest.approx(1.1, abs=0.003))
    assert comparison.is_worth_calibrating
    after = build_problem(distances.calibrated(tables, problem, comparison))[0]
    assert after.km("C2", "7") == pytest.approx(1.1 * problem.km("C2", "7"), rel=0.004)
    assert after.km("D1", "7") == problem.km("D1", "7")
    assert not distances.comparison_of(after).is_worth_calibrating


def test_distances_in_another_unit_are_not_calibrated_on():
    problem = built(Settings=ROADS, Distances=longer_by(1000))[0]
    comparison = distances.comparison_of(problem)
    assert not comparison.is_worth_calibrating
    assert "Distances is in km" in distances.comparison_sentences(problem, comparison)[1]


@pytest.mark.parametrize("settings", [ROADS, None])
@pytest.mark.parametrize(
    "matrix",
    [
        None,
        [["From", "Somewhere"], ["Else", None]],
        [["From", "Bursa", "Konya"], ["Çan", 170, 600], ["Konya", 490, 0]],
        [["From", "D1", "C2"], ["D1", 0, "no road"], ["C2", None, 0]],
        [["From", "D1", "İZM", "C2"], ["D1", 0, 0, 0], ["İZM", 300, 0, 0], ["C2", 170, 330, 0]],
    ],
)
def test_writing_the_legs_changes_none_of_them(settings, matrix):
    tables = tables_of(varied(Settings=settings, Distances=matrix))
    problem = build_problem(tables)[0]
    written, count = distances.with_legs_written(tables, problem)
    after, faults = build_problem(written)
    assert not faults and count >= 9
    assert np.array_equal(after.travel.km, problem.travel.km)
    assert not after.travel.estimated.any()
    assert distances.with_legs_written(written, after) == (written, 0)
    assert distances.comparison_of(after) == distances.comparison_of(problem)
    for before, now in zip(
        tables["Distances"].rows if matrix and matrix[1][1] else (), written["Distances"].rows, strict=False
    ):
        assert all(old in (None, new) for old, new in zip(before.cells, now.cells, strict=False))


def test_places_that_share_a_row_get_their_own_when_legs_are_written():
    sheets = varied(Nodes=with_cell(CLEAN["Nodes"], 4, 1, "Bursa"), Distances=[["From", "Çan"], ["Bursa", "no road"]])
    problem = build_problem(tables := tables_of(sheets))[0]
    after = build_problem(distances.with_legs_written(tables, problem)[0])[0]
    assert np.array_equal(after.travel.km, problem.travel.km) and after.km("7", "D1") == inf


def test_a_matrix_that_would_not_open_again_is_refused(monkeypatch, tmp_path, capfd):
    monkeypatch.setattr(distances, "MOST_WRITTEN", 3)
    assert main(["distances", str(write_xlsx(tmp_path / "a.xlsx", CLEAN)), "-o", str(tmp_path / "b.xlsx")]) == 2
    assert "Type only the legs that you know" in capfd.readouterr().err


@pytest.mark.parametrize("settings", [ROADS, None])
def test_the_command_writes_the_legs_and_keeps_the_plan(tmp_path, capfd, settings):
    path, out = solved(tmp_path / "week.xlsx", Settings=settings), tmp_path / "out.xlsx"
    assert main(["distances", str(path), "-o", str(out)]) == 0
    assert "Wrote 12 legs" in capfd.readouterr().out
    opened = open_workbook(out)
    assert (opened.result.status, opened.result.evaluation.estimated_legs) == ("feasible", 0)
    assert opened.problem.travel.km == pytest.approx(open_workbook(path).problem.travel.km)


def test_the_command_can_switch_to_roads_and_calibrate(tmp_path, capfd):
    path, out = solved(tmp_path / "week.xlsx", Distances=longer_by(1.2)), tmp_path / "out.xlsx"
    assert main(["distances", str(path), "-o", str(out), "--roads", "--calibrate"]) == 0
    said = capfd.readouterr()
    assert "longer than their estimates" in said.out and "out of date" in said.err
    opened = open_workbook(out)
    assert opened.result.status == "outdated"
    assert opened.problem.km("C2", "7") == pytest.approx(1.2 * problem_of(Settings=ROADS).km("C2", "7"), rel=0.004)


def test_a_plan_from_another_network_says_so(tmp_path, monkeypatch):
    path = solved(tmp_path / "week.xlsx", Settings=ROADS)
    monkeypatch.setattr(stored_plan, "EDITION", stored_plan.EDITION + 1)
    same = open_workbook(path)
    assert (same.result.status, same.warnings) == ("feasible", ())
    monkeypatch.setattr(stored_plan, "fingerprint", lambda *_: "other kilometres")
    other = open_workbook(path)
    assert other.result.status == "outdated"
    assert "another road network" in other.warnings[0].message


@pytest.mark.parametrize("settings", [ROADS, None])
def test_paper_credits_the_roads_where_it_uses_them(tmp_path, qapp, settings):
    path, pdf = solved(tmp_path / "week.xlsx", Settings=settings, Distances=MATRIX), tmp_path / "sheets.pdf"
    assert main(["sheets", str(path), "-o", str(pdf), "--part", "overview", "--part", "trucks"]) == 0
    credits_ = ["OpenStreetMap" in "".join(page.extract_text().split()) for page in PdfReader(pdf).pages]
    assert sum(credits_) == (2 if settings else 0)


def test_the_ports_of_sailings_are_in_use():
    problem, _ = export_week()
    assert [problem.places[at].id for at in distances.places_in_use(problem)] == ["CAN", "SOG", "GEM", "EGE"]
