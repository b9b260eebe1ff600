"""With the real search. The time limit is far more than these cases use."""

import json
from dataclasses import replace
from datetime import datetime

import pytest

from mdvrp_desktop.advice.adviser import advise
from mdvrp_desktop.cli import main
from mdvrp_desktop.domain.plan import Dispatch
from mdvrp_desktop.domain.result import unsolved_result
from mdvrp_desktop.tables.scenarios import Change
from mdvrp_desktop.workbook.files import open_workbook
from tests.advice import cases
from tests.builders import make_plan, trip
from tests.workbook.saving.helpers import BEST, LINE, edit_file, make_file, prepared


@pytest.fixture
def advised(tmp_path):
    def advised(sheets, plan, **options):
        opened = open_workbook(make_file(tmp_path / "week.xlsx", sheets))
        result = cases.as_found(opened.problem, plan)
        return advise(opened.tables, opened.problem, result, time_limit=600, workers=1, **options)

    return advised


def told(pieces):
    return [(piece.sentence, piece.saving) for piece in pieces]


def test_only_the_stock_that_is_used_is_asked_for(advised):
    advice = advised(cases.STOCK, cases.STOCK_PLAN)
    assert told(advice.savings)[0] == ("Have 6 more of Tile (20 instead of 14) at E.", 140)
    assert advice.savings[0].changes == (Change("Stock", "E", "Tile", 20.0),)
    assert advice.savings[0].problem.stock_of("E", "Tile") == 20
    assert advice.base is advice.saved and not advice.better_plan


def test_one_more_truck(advised):
    advice = advised(cases.TRUCK, cases.TRUCK_PLAN)
    assert told(advice.savings) == [("Use one more Truck (2 instead of 1).", 100)]
    assert advice.with_a_truck_fewer == ()


def test_one_truck_fewer_is_a_price_and_never_a_saving(advised):
    advice = advised({"Vehicles": [["ID", "Capacity", "Count"], ["Truck", 40, 2], ["Van", 1, 3]]}, BEST)
    assert advice.savings == ()
    assert told(advice.with_a_truck_fewer) == [("Do without one Truck (1 instead of 2).", -100)]
    assert "Not needed in this plan, and free for other work: 3 × Van." in advice.notes()


def test_a_due_date_moves_by_the_hours_that_are_needed(advised):
    advice = advised(cases.DUE, cases.DUE_PLAN)
    assert sorted(told(advice.savings)) == [
        ("Move the due date of S1 (A) from 1:30 h to 3:30 h.", 120),
        ("Move the due date of S2 (B) from 1:30 h to 3:30 h.", 120),
    ]


def test_an_order_that_is_due_on_a_day_moves_to_the_next(advised):
    piece = min(advised(cases.DUE_BY_DAY, cases.DUE_PLAN).savings, key=lambda piece: piece.sentence)
    assert piece.sentence == "Move the due date of S1 (A) from Mon 08 Mar 23:59 to Tue 09 Mar 23:59."
    assert piece.changes == (Change("Due date", "S1", value=datetime(2027, 3, 9)),)
    assert piece.problem.order_by_id["S1"].due == 26


def test_a_split(advised):
    advice = advised(cases.SPLIT, cases.SPLIT_PLAN)
    assert sorted(told(advice.savings)) == [(f"Allow {name} to travel in several loads.", 120) for name in "ABC"]


def test_a_term_that_other_buyers_accept(advised):
    assert told(advised(cases.TERMS, cases.TERMS_PLAN).savings) == [("Ask A to accept FOB.", 20)]


def test_what_a_poor_plan_could_save_by_itself_is_no_advice(advised):
    advice = advised(LINE, make_plan(trip("E", "AB"), trip("W", "CD")))
    assert (advice.savings, advice.base.evaluation.cost.total) == ((), 80)
    assert "another plan costs 280.00 less than yours" in advice.better_plan


def test_serving_an_order_is_told_apart_from_saving(advised):
    sheets = {"Capacities": [["Depot", "Tile"], ["W", 20], ["E", 17]]}
    advice = advised(sheets, make_plan(trip("W", "AB"), trip("E", "D")))
    assert told(advice.serving_more)[0] == ("Have 3 more of Tile (20 instead of 17) at E. That serves C.", -20)
    assert advice.savings == ()


def test_a_pin_is_kept(advised):
    advice = advised({**cases.STOCK, "Pins": [["Customer", "Depot"], ["C", "W"], ["D", "W"]]}, cases.STOCK_PLAN)
    assert advice.savings == () and "Your locks and pins were kept." in advice.notes()


def test_a_week_under_way_is_said_to_be_planned_afresh(advised):
    advice = advised(cases.TRUCK, replace(cases.TRUCK_PLAN, dispatch=Dispatch(moments=(0.0,))))
    assert next(advice.notes()).startswith("This advice is for the week planned afresh")
    assert not advice.better_plan


def test_stopping_at_once_keeps_what_needs_no_search(advised):
    advice = advised(cases.TERMS, cases.TERMS_PLAN, should_stop=lambda: True)
    assert told(advice.savings) == [("Ask A to accept FOB.", 20)]
    assert list(advice.notes())[-1].startswith("Stopped after trying 1 of")


def saved(path, sheets, plan, status=None):
    opened = open_workbook(make_file(path, sheets))
    result = unsolved_result(opened.problem, plan, status) if status else cases.as_found(opened.problem, plan)
    prepared(opened, result=result).commit()
    return path


def test_the_command_prints_the_largest_saving_first(tmp_path, capfd):
    sheets = {**cases.TERMS, "Vehicles": cases.TRUCK["Vehicles"]}
    path = saved(tmp_path / "week.xlsx", sheets, replace(cases.TRUCK_PLAN, terms=cases.TERMS_PLAN.terms), "edited")
    assert main(["advise", str(path), "--time-limit", "600", "--json"]) == 0
    answer = json.loads(capfd.readouterr().out)
    assert [(piece["change"], piece["saving"], piece["plan"]["cost"]["total"]) for piece in answer["advice"]] == [
        ("Use one more Truck (2 instead of 1).", 100, 130),
        ("Ask A to accept FOB.", 20, 210),
    ]
    assert (answer["base_total"], answer["better_plan"]) == (230, None)


def outdated(path):
    edit_file(saved(path, LINE, BEST), lambda book: book["Demands"].cell(2, 2, 9))
    return path


@pytest.mark.parametrize(
    ("make", "reason"),
    [
        (make_file, "holds no plan"),
        (outdated, "The inputs have changed"),
        (lambda path: saved(path, LINE, cases.TRUCK_PLAN, "edited"), "The plan breaks a limit: Truck #1 has a load"),
    ],
)
def test_the_command_says_why_a_plan_can_have_no_advice(tmp_path, capfd, make, reason):
    assert main(["advise", str(make(tmp_path / "week.xlsx")), "--json"]) == 2
    answer = json.loads(capfd.readouterr().out)
    assert answer["advice"] == [] and reason in answer["faults"][0]["message"]
