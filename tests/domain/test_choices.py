"""One plant, a port 50 km east and one 200 km west. Each difference can be worked out by hand."""

from dataclasses import replace

import pytest

from mdvrp_desktop.domain import choices, lock_edits
from mdvrp_desktop.domain.choices import Option
from mdvrp_desktop.domain.entities import Place, Sailing, Vehicle
from mdvrp_desktop.domain.evaluator import evaluate
from mdvrp_desktop.domain.named_places import named_term
from mdvrp_desktop.domain.orders import Load
from mdvrp_desktop.domain.plan import Locks, Truck
from mdvrp_desktop.domain.terms import TYPED_RATE, Offer
from tests.builders import make_plan, make_problem, order, trip

PLACES = (
    Place("P", True, "Plant", 0, 0),
    Place("N", name="Gemlik", x=50, y=0, is_port=True),
    Place("F", name="Mersin", x=-200, y=0, is_port=True),
    Place("D", name="Dealer", x=-150, y=0),
)
NEAR = Sailing("S1", "N", "Haifa", cut_off=10, freight_per_unit=100)
FAR = Sailing("S2", "F", "Haifa", cut_off=20, freight_per_unit=20)
EXW = Offer("EXW", ((TYPED_RATE, 500),), collected=True)
FOB = Offer("FOB", ((TYPED_RATE, 50),), pays_port=True)
CFR = Offer("CFR", ((TYPED_RATE, 50),), recharge=600, pays_port=True, pays_freight=True)
EXPORT = order("X", "Levant", offers=(FOB, CFR, EXW), destination="Haifa")
BOOKED = {"terms": {"X": "FOB"}, "sailings": {"X": "S1"}}
PLAN = make_plan(trip("P", ["X"]), **BOOKED)


def problem_of(*orders, sailings=(NEAR, FAR), **fields):
    return make_problem(PLACES, orders=orders or [EXPORT], sailings=sailings, **fields)


def priced(problem, plan=PLAN):
    before = evaluate(problem, plan)
    found = {choice.option: choice for choice in choices.other_choices(problem, plan, before, "X")}
    for choice in filter(lambda each: each.plan, found.values()):
        after = evaluate(replace(problem, locks=Locks()), choice.plan)
        assert after.cost.total - before.cost.total == pytest.approx(choice.difference.total)
        assert choices.option_taken(choice.plan, after, "X") == choice.option
        assert after.valid or not before.valid
    return found


def differences(problem, plan=PLAN):
    return {option: each.plan and round(each.difference.total, 2) for option, each in priced(problem, plan).items()}


def test_every_term_on_every_sailing_is_priced_with_the_haulier_and_collection():
    assert differences(problem_of(replace(EXPORT, carrier_price=130))) == {
        ("truck", "CFR", "S1"): 400,
        ("truck", "FOB", "S2"): 300,
        ("truck", "CFR", "S2"): -100,
        ("carrier", "FOB", "S1"): 30,
        ("carrier", "CFR", "S1"): 430,
        ("carrier", "FOB", "S2"): 30,
        ("carrier", "CFR", "S2"): -370,
        ("collected", "EXW", None): 350,
    }


def test_the_order_rides_along_on_a_truck_that_goes_that_way():
    problem = problem_of(EXPORT, order("Y", "D"))
    choice = priced(problem, make_plan(trip("P", ["X"]), trip("P", ["Y"]), **BOOKED))["truck", "CFR", "S2"]
    assert (choice.difference.transport, choice.difference.incoterms) == (0, -400)
    assert [set(each.loads) for each in choice.plan.trips] == [{Load("X"), Load("Y")}]
    assert choices.slack(choice.loads) == pytest.approx(20 - 200 / 60)


@pytest.mark.parametrize(
    ("export", "cut_off", "reason"),
    [
        (
            EXPORT,
            3,
            "Truck #1 reaches Mersin with X (Levant) at 3:20 h, after the cut-off at 3:00 h. "
            "No truck can take it, even with nothing else to do.",
        ),
        (replace(EXPORT, ready=5), 4, "The order is ready at 5:00 h, after the cut-off at 4:00 h."),
    ],
)
def test_a_sailing_that_no_truck_could_make_says_why(export, cut_off, reason):
    fleet = [Vehicle("Truck", 20, count=2), Vehicle("Van", 5, cost_per_km=0.1)]
    found = priced(problem_of(export, sailings=(NEAR, replace(FAR, cut_off=cut_off)), vehicles=fleet))
    for term in ("FOB", "CFR"):
        choice = found["truck", term, "S2"]
        assert (choice.plan, choice.refusal, choice.hopeless) == (None, reason, True)


def test_a_choice_that_only_the_rest_of_the_plan_stops_is_left_to_solve():
    problem = problem_of(EXPORT, order("Y", "N"), vehicles=[Vehicle("Truck", 20, max_km=450)])
    choice = priced(problem, make_plan(trip("P", ["X", "Y"]), **BOOKED))["truck", "CFR", "S2"]
    assert (choice.plan, choice.hopeless) == (None, False)
    assert choice.refusal.endswith("Truck drives 500 km and may drive 450 km.")


@pytest.mark.parametrize("may_split", [True, False])
def test_an_oversize_order_has_hope_only_if_it_may_be_split(may_split):
    problem = problem_of(replace(EXPORT, quantities={"Tile": 30}, may_split=may_split))
    choice = priced(problem, make_plan())["truck", "FOB", "S1"]
    assert choice.refusal == "No truck holds X (Levant). Split it into smaller loads."
    assert choice.hopeless != may_split


def test_its_own_pins_and_lock_are_set_aside_but_no_other_trucks_lock():
    plan = make_plan(trip("P", ["X"]), trip("P", ["Y"]), **BOOKED)
    locks = lock_edits.lock_truck(Locks(terms={"X": "FOB"}, vehicles={"X": "Truck"}), plan, Truck("Truck", 1))
    found = differences(problem_of(EXPORT, order("Y", "D"), locks=locks), plan)
    assert (found["truck", "CFR", "S2"], found["collected", "EXW", None]) == (-400, 350)
    locks = lock_edits.lock_truck(locks, plan, Truck("Truck", 2))
    assert differences(problem_of(EXPORT, order("Y", "D"), locks=locks), plan)["truck", "CFR", "S2"] == -100


def test_a_limit_that_is_broken_elsewhere_stops_nothing_but_its_own_does():
    plan = make_plan(trip("P", ["X"]), trip("P", ["Y"]), **BOOKED)
    found = differences(problem_of(EXPORT, order("Y", "D", 25), sailings=(replace(NEAR, cut_off=0.5), FAR)), plan)
    assert (found["truck", "CFR", "S1"], found["truck", "CFR", "S2"]) == (None, -100)


def test_the_loads_of_a_split_order_change_port_together():
    problem = problem_of(replace(EXPORT, quantities={"Tile": 30}, may_split=True))
    cuts = {"X": ({"Tile": 12}, {"Tile": 18})}
    choice = priced(problem, make_plan(trip("P", [Load("X", 1)]), trip("P", [Load("X", 2)]), cuts=cuts, **BOOKED))
    assert [load.handover.place for load in choice["truck", "FOB", "S2"].loads] == ["F", "F"]
    assert choice["truck", "FOB", "S2"].difference.total == 600


def test_an_order_that_is_left_out_has_every_choice():
    found = differences(problem_of(), make_plan())
    assert (len(found), found["truck", "FOB", "S1"], found["truck", "CFR", "S2"]) == (5, 150, 50)


def test_pinning_collection_frees_the_sailing_and_the_truck():
    locks, collected = Locks(vehicles={"X": "Truck"}, sailings={"X": "S1"}), Option("collected", "EXW")
    assert not choices.is_pinned(locks, "X", collected)
    assert choices.pinned_to(locks, "X", collected) == Locks(terms={"X": "EXW"})


@pytest.mark.parametrize(
    ("offer", "sailing", "name"),
    [
        (EXW, None, "EXW Plant"),
        (FOB, NEAR, "FOB Gemlik"),
        (FOB, None, "FOB"),
        (CFR, FAR, "CFR Haifa"),
        (Offer("FCA"), FAR, "FCA Mersin"),
        (Offer("FCA", collected=True), None, "FCA Plant"),
        (Offer("DAP"), FAR, "DAP Haifa"),
        (Offer("Liner", pays_freight=True), FAR, "Liner Haifa"),
        (None, FAR, ""),
    ],
)
def test_a_term_names_its_place(offer, sailing, name):
    assert named_term(problem_of(), EXPORT, offer, sailing, "P") == name


def test_a_term_of_an_order_by_road_stands_alone():
    assert named_term(problem_of(), order("Y", "D"), EXW, None, "P") == "EXW"
