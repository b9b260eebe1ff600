from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mdvrp_desktop.domain import edits
from mdvrp_desktop.domain.cutting import full_loads
from mdvrp_desktop.domain.entities import Settings, Vehicle
from mdvrp_desktop.domain.evaluator import evaluate
from mdvrp_desktop.domain.orders import Load
from mdvrp_desktop.domain.plan import Locks, Pickup, Plan, Truck
from mdvrp_desktop.domain.slots import free_truck
from tests.builders import EAST, WEST, A, B, C, D, make_plan, make_problem, offers, order, trip

PLAN = make_plan(trip("W", "AB"), trip("E", "DC"))
TERMS = dict.fromkeys("ABCD", offers(FOB=5, CIF=9, EXW=1))
ON_FOB = replace(PLAN, terms=dict.fromkeys("ABCD", "FOB"))


def split_problem():
    """A's 50 tiles are loads of 20, 20 and 10."""
    demands = {"A": {"Tile": 50}, "B": {"Tile": 10}, "C": {"Tile": 10}}
    fleet = [Vehicle("Truck", 20, count=4)]
    return make_problem(vehicles=fleet, demands=demands, offers=TERMS, settings=Settings(split_oversize=True))


@pytest.mark.parametrize(
    ("customer", "position", "expected"),
    [("A", 0, "ABC"), ("A", 1, "ABC"), ("A", 2, "BAC"), ("A", 3, "BCA"), ("C", 0, "CAB"), ("C", 1, "ACB")],
)
def test_a_stop_goes_before_the_one_now_at_the_position(customer, position, expected):
    plan = edits.move_load(make_problem(), make_plan(trip("W", "ABC")), Load(customer), 0, position)
    assert plan.trips == (trip("W", expected),)


def test_a_route_that_loses_its_last_stop_is_dropped():
    plan = make_plan(trip("W", "A"), trip("E", "DC"))
    assert edits.move_load(make_problem(), plan, Load("A"), 1, 2).trips == (trip("E", "DCA", number=2),)


def test_the_best_place_in_a_route_keeps_the_cut_offs():
    plan, fleet = make_plan(trip("W", "AC")), [Vehicle("Truck", 40)]
    slow = replace(A, service_hours=2)
    relaxed = make_problem((WEST, EAST, slow, B, C, D), fleet)
    assert edits.move_load(relaxed, plan, Load("B"), 0).trips == (trip("W", "ABC"),)
    urgent = make_problem((WEST, EAST, slow, replace(B, closes=1), C, D), fleet)
    assert edits.move_load(urgent, plan, Load("B"), 0).trips == (trip("W", "BAC"),)


def test_places_that_keep_the_limits_come_before_cheaper_ones():
    problem = make_problem(vehicles=[Vehicle("Truck", 20, count=3)], stock={"W": {"Tile": 40}, "E": {"Tile": 10}})
    plan = make_plan(trip("W", "AB"), trip("E", "D"))
    places = [(p.breaks_a_limit, p.added_cost, p.trip, p.depot) for p in edits.slots(problem, plan, Load("C"))]
    assert places == [(False, 160, None, "W"), (True, 20, 1, "E"), (True, 40, None, "E"), (True, 120, 0, "W")]


def test_leaving_out_drops_the_term_and_serving_again_picks_the_cheapest_delivered_one():
    problem = make_problem(offers=TERMS)
    plan = edits.leave_unserved(replace(ON_FOB, terms={**ON_FOB.terms, "B": "CIF"}), Load("B"))
    assert "B" not in plan.terms
    assert evaluate(problem, plan).unserved == ("B",)
    assert edits.move_load(problem, plan, Load("B"), 0, 1) == ON_FOB


def test_routes_are_reversed_and_change_trucks_and_depots():
    plan = edits.set_vehicle(edits.set_depot(edits.reverse_trip(PLAN, 0), 0, "E"), 1, "Van")
    assert plan.trips == (trip("E", "BA"), trip("E", "DC", "Van"))
    assert edits.swap_trucks(plan, 0, 1).trips == (trip("E", "BA", "Van"), trip("E", "DC"))


@pytest.mark.parametrize(
    ("fields", "depot"),
    [
        ({}, "W"),
        ({"holding": {"W": {"Tile": 2}, "E": {"Tile": 1}}}, "E"),
        ({"stock": {"W": {"Tile": 10}, "E": {"Tile": 30}}}, "E"),
        ({"locks": Locks(depots={"A": "E"})}, "E"),
    ],
)
def test_exw_is_collected_from_the_best_depot(fields, depot):
    plan = edits.set_term(make_problem(offers=TERMS, **fields), ON_FOB, "A", "EXW")
    assert plan.collections == (Pickup(Load("A"), depot),)
    assert plan.trips[0] == trip("W", "B")


def test_a_term_applies_to_every_load_of_a_split_order():
    problem = split_problem()
    collected = edits.set_term(problem, edits.carried_over(problem, Plan(cuts=full_loads(problem))), "A", "EXW")
    assert [collection.load.part for collection in collected.collections] == [1, 2, 3]
    delivered = edits.set_term(problem, collected, "A", "CIF")
    assert (len(delivered.trips), delivered.collections, delivered.terms) == (3, (), {"A": "CIF"})
    assert evaluate(problem, delivered).valid
    one_moved = edits.move_to_new_trip(problem, collected, Load("A", 3), Truck("Truck"), "E")
    assert (len(one_moved.trips), one_moved.collections, one_moved.terms) == (3, (), {"A": "FOB"})


@pytest.mark.parametrize(("to", "position", "expected"), [(1, 1, ["3", "4125"]), (0, 3, ["312", "45"])])
def test_a_call_moves_as_one(to, position, expected):
    problem = make_problem(vehicles=[Vehicle("Truck", 99, 2)], orders=list(map(order, "12345", "AABDC")))
    plan = edits.move_call(problem, make_plan(trip("W", "123"), trip("E", "45")), [Load("1"), Load("2")], to, position)
    assert ["".join(load.order for load in each.loads) for each in plan.trips] == expected


def test_a_hauliers_order_keeps_going_by_haulier_under_another_delivered_term():
    problem = make_problem(orders=[order("SO1", "C", carrier_price=5, offers=TERMS["A"])])
    plan = edits.set_term(problem, edits.send_by_carrier(problem, Plan(), Load("SO1")), "SO1", "CIF")
    assert plan == Plan(terms={"SO1": "CIF"}, by_carrier=(Pickup(Load("SO1"), "E"),))


def test_a_plan_is_carried_over_to_changed_inputs():
    problem = make_problem((WEST, A, B, C), offers={"A": offers(CIF=2, DAP=3), "B": offers(FOB=1), "C": offers(FOB=1)})
    plan = edits.carried_over(problem, ON_FOB)
    assert plan == make_plan(trip("W", "AB"), terms={"A": "CIF", "B": "FOB"})


@settings(max_examples=60)
@given(st.data())
def test_no_run_of_edits_repeats_a_load_or_leaves_a_term_at_odds_with_the_plan(data):
    problem = split_problem()
    problem = replace(problem, orders=tuple(replace(each, carrier_price=50) for each in problem.orders))
    plan = edits.carried_over(problem, Plan(cuts=full_loads(problem)))
    for _ in range(8):
        stop = data.draw(st.sampled_from(list(problem.all_cargo(plan.cuts))))
        depot, term = data.draw(st.sampled_from("WE")), data.draw(st.sampled_from(["FOB", "CIF", "EXW"]))
        options = [
            edits.move_to_new_trip(problem, plan, stop, free_truck(plan, "Truck"), depot),
            edits.send_by_carrier(problem, plan, stop, depot),
            edits.leave_unserved(plan, stop),
            edits.collect(problem, plan, stop, depot),
            edits.set_term(problem, plan, stop.order, term),
            *(edits.move_load(problem, plan, stop, index) for index in range(len(plan.trips))),
        ]
        plan = data.draw(st.sampled_from(options))
        assert all(each.loads for each in plan.trips)
        assert {violation.kind for violation in evaluate(problem, plan).violations} <= {"space", "fleet"}


@settings(max_examples=200)
@given(st.data())
def test_evaluating_from_an_earlier_plan_gives_the_same_as_afresh(data):
    problem = make_problem(vehicles=[Vehicle("Truck", 20, count=2), Vehicle("Van", 10)], offers=TERMS)
    routes = st.builds(
        trip, st.sampled_from("WE"), st.text("ABCDX", max_size=2), st.sampled_from(["Truck", "Van"]), st.integers(1, 3)
    )
    terms = st.dictionaries(st.sampled_from("ABCD"), st.sampled_from(["FOB", "CIF", "EXW", "Other"]))
    before = Plan(tuple(data.draw(st.lists(routes, min_size=1, max_size=4))), terms=data.draw(terms))
    kept = tuple(data.draw(st.just(each) | routes) for each in before.trips[data.draw(st.integers(0, 1)) :])
    after = Plan(kept, terms=data.draw(st.just(before.terms) | terms))
    assert evaluate(problem, after, evaluate(problem, before)) == evaluate(problem, after)
