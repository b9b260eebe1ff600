"""A term is proposed only where the workbook really has its cost for that order."""

import pytest

from mdvrp_desktop.advice.terms import term_candidates
from mdvrp_desktop.solver import solve
from mdvrp_desktop.workbook.files import open_workbook
from tests.workbook.saving.helpers import LINE, make_file

PORTS = {
    "Nodes": [*LINE["Nodes"], ["P", "Port", 30, 0]],
    "Incoterms": [["Term", "Cost per unit", "Recharge per unit"], ["FOB", 1], ["CFR", 1, 9], ["DAP", 0.5]],
    "Demands": [
        ["Customer", "Order", "Tile", "Terms", "Destination"],
        ["Haifa Tiles", "S1", 5, "CFR", "Haifa"],
        ["Leeds Tiles", "S2", 5, "FOB", "Leeds"],
        ["A", "S3", 5, "DAP"],
    ],
}


@pytest.fixture
def proposed(tmp_path):
    def proposed(sheets):
        opened = open_workbook(make_file(tmp_path / "week.xlsx", sheets))
        evaluation = solve(opened.problem, workers=1).evaluation
        return [(each.term, *each.offers) for each in term_candidates(opened.tables, opened.problem, evaluation)]

    return proposed


def sailings(freight_to_leeds):
    rows = [["H", "P", "Haifa", 4], ["L", "P", "Leeds", freight_to_leeds]]
    return {**PORTS, "Sailings": [["ID", "Port", "Destination", "Freight per unit"], *rows]}


def test_exports_and_home_orders_keep_to_their_own_terms(proposed):
    assert proposed(sailings(4)) == [("CFR", "S2")]


def test_a_sailing_without_a_freight_is_not_taken_to_be_free(proposed):
    assert proposed(sailings(None)) == []


def test_a_pinned_term_stays(proposed):
    assert proposed({**sailings(4), "Pins": [["Order", "Term"], ["S2", "FOB"]]}) == []


@pytest.mark.parametrize(("rated", "expected"), [("A", []), ("AB", [("CFR", "B")])])
def test_a_buyer_needs_every_rate_that_the_others_have(proposed, rated, expected):
    sheets = {
        "Demands": [["Customer", "Tile"], ["A", 10], ["B", 10]],
        "Incoterms": [["Term", "Recharge per unit"], ["FOB"], ["CFR", 9]],
        "Export costs": [
            ["Operation", "Customer", "Per unit"],
            ["Loading", None, 1],
            *(["Main carriage", c, 4] for c in rated),
        ],
        "Allowances": [["Customer", "FOB", "CFR"], ["A", None, "x"], ["B", "x"]],
    }
    assert proposed(sheets) == expected
