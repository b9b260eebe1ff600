from math import inf

import pytest

from tests.workbook.sheets import (
    CLEAN,
    MATRIX,
    assert_same_as_clean,
    built,
    faults_of,
    problem_of,
    with_cell,
    with_column,
)

NAMES = {"D1": "ÇAN", "İZM": "IZMIR", "C2": "bursa", 7: "Ankara"}
NOWHERE = [row[:3] for row in CLEAN["Nodes"]]


def triangle(keep, filler=None):
    return [[c if not (i and j) or keep(i, j) else filler for j, c in enumerate(row)] for i, row in enumerate(MATRIX)]


FORMS = {
    "upper triangle": triangle(lambda i, j: j > i),
    "lower triangle with dashes": triangle(lambda i, j: j < i, "-"),
    "triangle without its empty row and column": [row[:-1] for row in triangle(lambda i, j: j < i) if row[0] != "D1"],
    "marks on the diagonal": triangle(lambda i, j: i != j, "X"),
    "blank corner": with_cell(MATRIX, 0, 0, None),
    "another order": [MATRIX[0], *MATRIX[:0:-1]],
    "by name": [[NAMES.get(cell, cell) for cell in row] for row in MATRIX],
    "names above and IDs beside": [[NAMES.get(cell, cell) for cell in MATRIX[0]], *MATRIX[1:]],
    "both": [
        [None, None, *MATRIX[0][1:]],
        [None, None, *NAMES.values()],
        *([r[0], NAMES[r[0]], *r[1:]] for r in MATRIX[1:]),
    ],
    "another name in brackets": [["Bursa (Prusa)" if cell == "C2" else cell for cell in row] for row in MATRIX],
    "larger": with_column([*MATRIX, ["Van", 1, "?", 3, 4]], "Van", 1, 2, 3, 4, 0),
    "totals": with_column([*MATRIX, ["Total", 60, 100, 120, 140]], "Total", 60, 100, 120, 140, 420),
    "metres": [["Distances in metres"], MATRIX[0], *([row[0], *(km * 1000 for km in row[1:])] for row in MATRIX[1:])],
    "a leg a row": [
        ["From", "To", "Km"],
        *([r[0], to, km] for r in MATRIX[1:] for to, km in zip(NAMES, r[1:], strict=True)),
    ],
}


@pytest.mark.parametrize("form", FORMS)
def test_matrices_as_planners_keep_them(form):
    assert_same_as_clean(built(Distances=FORMS[form]), Distances=MATRIX)


def test_half_a_matrix_of_zeros_is_not_free_travel():
    assert_same_as_clean(built(Distances=triangle(lambda i, j: j > i, 0)), warnings=1, Distances=MATRIX)


def test_one_lopsided_zero_is_kept_and_flagged():
    problem, [fault] = built(Distances=with_cell(MATRIX, 1, 2, 0))
    assert (problem.km("D1", "İZM"), fault.severity, fault.cell) == (0, "warning", "C2")


def test_from_the_row_to_the_column():
    problem = problem_of(Distances=with_cell(with_cell(MATRIX, 1, 2, 11), 3, 4, "no road"))
    assert [problem.km(*leg) for leg in (("D1", "İZM"), ("İZM", "D1"), ("C2", "7"), ("7", "C2"))] == [11, 10, inf, 60]


def test_numeric_labels_are_not_confused_with_distances():
    nodes = [["ID", "Type"], [1, "Depot"], [2, "Customer"], [3, "Customer"]]
    matrix = [[None, 1, 2, 3], [1, 0, 2, 3], [2, 2, 0, 1], [3, 3, 1, 0]]
    problem = problem_of(
        Nodes=nodes,
        Demands=[["Customer", "Tile"], [2, 1], [3, 1]],
        Distances=matrix,
        Capacities=None,
        Holding_costs=None,
        Allowances=None,
    )
    assert problem.travel.km.tolist() == [row[1:] for row in matrix[1:]]


def test_durations_in_minutes():
    assert problem_of(**{"Durations (min)": MATRIX}).hours("C2", "7") == 1


def test_faulty_cells_are_named():
    faults = faults_of(Nodes=NOWHERE, Distances=[["Km"], *with_cell(with_cell(MATRIX, 1, 2, "far"), 4, 1, -3)])
    assert [fault.split(":")[0] for fault in faults] == ["error Distances!C3", "error Distances!B6"]


def test_a_leg_that_nothing_gives_is_never_zero():
    [fault] = faults_of(Nodes=NOWHERE, Distances=with_cell(with_cell(MATRIX, 2, 3, None), 3, 2, None))
    assert fault.startswith("error Distances!D3: Nothing gives the distance from “İzmir” to Bursa")


def test_a_node_missing_from_the_matrix():
    without_ankara = [row[:-1] for row in MATRIX[:-1]]
    assert "1 node (Ankara)" in faults_of(Distances=without_ankara)[0]
    [fault] = faults_of(Nodes=NOWHERE, Distances=without_ankara)
    assert fault.startswith("error Nodes!A5: “Ankara” has no coordinates and no distances")


def test_a_label_misspelt_on_one_edge():
    assert faults_of(Distances=with_cell(MATRIX, 3, 0, "Brusa"))[0].startswith(
        "error Distances!A4: “Brusa” is not in Nodes. Did you mean “C2” (Bursa)?"
    )


def test_a_matrix_without_labels_is_refused():
    assert faults_of(Distances=[row[1:] for row in MATRIX[1:]])[0].startswith("error Distances!")


def test_a_matrix_of_other_places_is_refused():
    [fault] = faults_of(Distances=[["From", "Oslo", "Riga"], ["Oslo", 0, 5], ["Riga", 5, 0]])
    assert fault.startswith("error Distances!A1: The labels of this matrix are not")


@pytest.mark.parametrize("title", ["Last mile", "Average over 30 days"])
def test_a_title_that_only_mentions_a_unit_converts_nothing(title):
    problem = problem_of(Distances=[[title], *MATRIX], Durations=[[title], *MATRIX])
    assert (problem.km("C2", "7"), problem.hours("C2", "7")) == (60, 60)
