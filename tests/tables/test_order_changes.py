from datetime import datetime
from math import inf

import pytest

from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.columns import Entity
from mdvrp_desktop.tables.references import removed, renamed
from mdvrp_desktop.tables.scenarios import (
    Change,
    Scenario,
    apply_scenario,
    changed_problem,
    describe,
    scenarios,
    with_scenario,
)
from mdvrp_desktop.workbook.files import open_workbook
from tests.workbook.saving.helpers import make_file, resaved

SHEETS = {
    "Demands": [
        ["Customer", "Order", "Tile", "Terms", "Due"],
        ["A", "S1", 2, None, 30],
        ["A", "S1", 3, None, 30],
        ["A", "S2", 5, "CIF", "09:00-17:00"],
        ["B", "S3", 5],
    ],
    "Incoterms": [["Term", "Cost per unit"], ["FOB", 1], ["CFR", 2], ["CIF", 3]],
    "Allowances": [["Customer", "CFR"], ["A", "x"], ["B", "x"]],
    "Settings": [["Setting", "Value"], ["Plan start", datetime(2027, 3, 8, 6)]],
}
CHANGES = (
    Change("Further terms", "S1", value="FOB"),
    Change("Due date", "S1", value=datetime(2027, 3, 9, 14)),
    Change("May split", "S1", value="yes"),
)


@pytest.fixture
def opened(tmp_path):
    return open_workbook(make_file(tmp_path / "week.xlsx", SHEETS))


def orders(opened, *change):
    return changed_problem(opened.tables, [Change(*change)]).orders


@pytest.mark.parametrize(
    ("target", "terms"),
    [("S1", ["CFR/FOB", "CIF", "CFR"]), ("A", ["CFR/FOB", "CIF/FOB", "CFR"]), ("", ["CFR/FOB", "CIF/FOB", "CFR/FOB"])],
)
def test_a_further_term_joins_those_that_are_accepted(opened, target, terms):
    changed = orders(opened, "Further terms", target, "", "fob")
    assert ["/".join(offer.term for offer in order.offers) for order in changed] == terms


def test_a_due_date_is_set_on_every_line_and_a_window_keeps_its_start(opened):
    changed = orders(opened, "Due date", "A", "", datetime(2027, 3, 10))
    assert [(order.not_before, order.due) for order in changed] == [(0, 66), (3, 66), (0, inf)]
    assert [order.due for order in orders(opened, "Due date", "S1")] == [inf, 11, inf]


def test_a_split_is_allowed_in_either_language(opened):
    assert [order.may_split for order in orders(opened, "May split", "S2", "", "evet")] == [None, True, None]


def test_a_bad_value_names_its_cell(opened):
    tables = with_scenario(opened.tables, Scenario("Late", (Change("Due date", "S1", value="soon"),)))
    (fault,) = apply_scenario(tables, "Late")[1]
    assert fault.cell == "E2" and "“soon” is not a time" in fault.message


def test_they_are_saved_and_follow_their_order(opened):
    tables = resaved(opened, with_scenario(opened.tables, Scenario("All", CHANGES))[schema.SCENARIOS]).tables
    assert scenarios(tables) == [Scenario("All", CHANGES)]
    assert renamed(tables, Entity.ORDER, "S1", "S9")[schema.SCENARIOS].values("For") == ["S9"] * 3
    assert scenarios(removed(tables, Entity.ORDER, "S1")) == []


def test_they_are_described():
    assert list(map(describe, CHANGES)) == [
        "Further terms for S1: FOB",
        "Due date for S1: Tue 09 Mar 2027 14:00",
        "May split for S1: yes",
    ]
