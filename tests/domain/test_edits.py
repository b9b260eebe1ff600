from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mdvrp_desktop.domain import edits
from mdvrp_desktop.domain.entities import Settings, Vehicle
from mdvrp_desktop.domain.evaluator import evaluate
from mdvrp_desktop.domain.plan import Collection, Locks, Plan, Stop
from tests.builders import EAST, WEST, A, B, C, D, make_problem, offers, route

PLAN = Plan((route("W", "AB"), route("E", "DC")))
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
    plan = edits.move_stop(make_problem(), Plan((route("W", "ABC"),)), Stop(customer), 0, position)
    assert plan.routes == (route("W", expected),)


def test_a_route_that_loses_its_last_stop_is_dropped():
    plan = Plan((route("W", "A"), route("E", "DC")))
    assert edits.move_stop(make_problem(), plan, Stop("A"), 1, 2).routes == (route("E", "DCA"),)


def test_the_best_place_in_a_route_keeps_the_cut_offs():
    plan, fleet = Plan((route("W", "AC"),)), [Vehicle("Truck", 40)]
    slow = replace(A, service_hours=2)
    relaxed = make_problem((WEST, EAST, slow, B, C, D), fleet)
    assert edits.move_stop(relaxed, plan, Stop("B"), 0).routes == (route("W", "ABC"),)
    urgent = make_problem((WEST, EAST, slow, replace(B, closes=1), C, D), fleet)
    assert edits.move_stop(urgent, plan, Stop("B"), 0).routes == (route("W", "BAC"),)


def test_places_that_keep_the_limits_come_before_cheaper_ones():
    problem = make_problem(vehicles=[Vehicle("Truck", 20, count=3)], stock={"W": {"Tile": 40}, "E": {"Tile": 10}})
    plan = Plan((route("W", "AB"), route("E", "D")))
    places = [(p.breaks_a_limit, p.added_cost, p.route, p.depot) for p in edits.places_for(problem, plan, Stop("C"))]
    assert places == [(False, 160, None, "W"), (True, 20, 1, "E"), (True, 40, None, "E"), (True, 120, 0, "W")]


def test_leaving_out_drops_the_term_and_serving_again_picks_the_cheapest_delivered_one():
    problem = make_problem(offers=TERMS)
    plan = edits.leave_unserved(replace(ON_FOB, terms={**ON_FOB.terms, "B": "CIF"}), Stop("B"))
    assert "B" not in plan.terms
    assert evaluate(problem, plan).unserved == ("B",)
    assert edits.move_stop(problem, plan, Stop("B"), 0, 1) == ON_FOB


def test_routes_are_reversed_and_change_trucks_and_depots():
    plan = edits.set_vehicle(edits.set_depot(edits.reverse_route(PLAN, 0), 0, "E"), 1, "Van")
    assert plan.routes == (route("E", "BA"), route("E", "DC", "Van"))
    assert edits.swap_vehicles(plan, 0, 1).routes == (route("E", "BA", "Van"), route("E", "DC"))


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
    assert plan.collections == (Collection(Stop("A"), depot),)
    assert plan.routes[0] == route("W", "B")


def test_a_term_applies_to_every_load_of_a_split_order():
    problem = split_problem()
    collected = edits.set_term(problem, Plan(), "A", "EXW")
    assert [collection.stop.part for collection in collected.collections] == [1, 2, 3]
    delivered = edits.set_term(problem, collected, "A", "CIF")
    assert (len(delivered.routes), delivered.collections, delivered.terms) == (3, (), {"A": "CIF"})
    assert evaluate(problem, delivered).valid
    one_moved = edits.move_to_new_truck(problem, collected, Stop("A", 3), "Truck", "E")
    assert (len(one_moved.routes), one_moved.collections, one_moved.terms) == (3, (), {"A": "FOB"})


def test_a_plan_is_carried_over_to_changed_inputs():
    problem = make_problem((WEST, A, B, C), offers={"A": offers(CIF=2, DAP=3), "B": offers(FOB=1), "C": offers(FOB=1)})
    plan = edits.carried_over(problem, ON_FOB)
    assert plan == Plan((route("W", "AB"),), terms={"A": "CIF", "B": "FOB"})


@settings(max_examples=60)
@given(st.data())
def test_no_run_of_edits_repeats_a_load_or_leaves_a_term_at_odds_with_the_plan(data):
    problem, plan = split_problem(), Plan()
    for _ in range(8):
        stop = data.draw(st.sampled_from(list(problem.shipments)))
        depot, term = data.draw(st.sampled_from("WE")), data.draw(st.sampled_from(["FOB", "CIF", "EXW"]))
        options = [
            edits.move_to_new_truck(problem, plan, stop, "Truck", depot),
            edits.leave_unserved(plan, stop),
            edits.collect(problem, plan, stop, depot),
            edits.set_term(problem, plan, stop.customer, term),
            *(edits.move_stop(problem, plan, stop, index) for index in range(len(plan.routes))),
        ]
        plan = data.draw(st.sampled_from(options))
        assert all(each.stops for each in plan.routes)
        assert {violation.kind for violation in evaluate(problem, plan).violations} <= {"space", "fleet"}


@settings(max_examples=200)
@given(st.data())
def test_evaluating_from_an_earlier_plan_gives_the_same_as_afresh(data):
    problem = make_problem(vehicles=[Vehicle("Truck", 20, count=2), Vehicle("Van", 10)], offers=TERMS)
    routes = st.builds(route, st.sampled_from("WE"), st.text("ABCDX", max_size=2), st.sampled_from(["Truck", "Van"]))
    terms = st.dictionaries(st.sampled_from("ABCD"), st.sampled_from(["FOB", "CIF", "EXW", "Other"]))
    before = Plan(tuple(data.draw(st.lists(routes, min_size=1, max_size=4))), terms=data.draw(terms))
    kept = tuple(data.draw(st.just(each) | routes) for each in before.routes[data.draw(st.integers(0, 1)) :])
    after = Plan(kept, terms=data.draw(st.just(before.terms) | terms))
    assert evaluate(problem, after, evaluate(problem, before)) == evaluate(problem, after)
