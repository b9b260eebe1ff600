"""The study's reconstructed cases, the edge cases, and one case for each rule of the additions."""

import csv
from pathlib import Path

import pytest

from mdvrp_desktop import read_workbook, solve

CASES = Path(__file__).parents[1] / "cases"


def rows(path):
    with (CASES / path).open(newline="") as file:
        return {row["workbook"]: row for row in csv.DictReader(file)}


PAPER, PUBLISHED, EDGE = rows("paper/expected.csv"), rows("paper/published.csv"), rows("edge/expected.csv")
ORDERS = rows("orders/expected.csv")
WEEKS = {
    f"{folder}/{name}": row
    for folder in ("week", "ports", "splits")
    for name, row in rows(f"{folder}/expected.csv").items()
}


@pytest.mark.parametrize("name", PAPER)
def test_a_case_of_the_study_is_proven_with_the_published_terms(name):
    result = solve(read_workbook(CASES / "paper" / name).problem)
    assert result.status == "optimal"
    assert result.evaluation.cost.total == pytest.approx(float(PAPER[name]["total"]), abs=0.006)
    published = dict(pair.split("=") for pair in PUBLISHED[name]["published_terms"].split())
    assert published.items() <= result.plan.terms.items()


@pytest.mark.parametrize("method", ["auto", "arc"])
@pytest.mark.parametrize("name", EDGE)
def test_an_edge_case(name, method):
    result = solve(read_workbook(CASES / "edge" / name).problem, method=method)
    assert (result.status, result.evaluation.valid) == (EDGE[name]["status"], True)
    if result.status == "optimal":
        assert result.evaluation.cost.total == pytest.approx(float(EDGE[name]["total"]))
    else:
        assert result.problems
        assert result.evaluation.unserved


@pytest.mark.parametrize("name", ORDERS)
def test_a_case_of_orders_is_proven(name):
    result = solve(read_workbook(CASES / "orders" / name).problem)
    assert (result.status, result.evaluation.cost.total) == ("optimal", pytest.approx(float(ORDERS[name]["total"])))


@pytest.mark.parametrize("name", WEEKS)
def test_a_case_of_the_week_the_ports_or_the_splits_is_proven_for_every_cut(name):
    result = solve(read_workbook(CASES / name).problem)
    assert (result.evaluation.valid, result.assumes) == (True, ())
    if WEEKS[name]["status"] == "infeasible":
        assert (result.status, bool(result.problems)) == ("infeasible", True)
    else:
        assert (result.status, result.evaluation.cost.total) == ("optimal", pytest.approx(float(WEEKS[name]["total"])))


def test_the_published_formulation_says_that_it_tries_one_cut():
    result = solve(read_workbook(CASES / "splits" / "the-big-truck-is-needed.xlsx").problem, method="arc")
    assert result.status != "infeasible"
    assert result.headline.endswith("for the splits that were tried")
    assert "automatic method" in result.problems[0] and "longer" not in " ".join(result.problems)
