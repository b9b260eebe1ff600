import random
from datetime import datetime
from math import inf

from mdvrp_desktop.domain import edits, evaluator
from mdvrp_desktop.domain.entities import Place, Settings, Vehicle
from mdvrp_desktop.domain.evaluator import drivable, evaluate
from mdvrp_desktop.domain.orders import Load
from mdvrp_desktop.domain.plan import Plan, Truck
from mdvrp_desktop.domain.screening import hopeless
from mdvrp_desktop.domain.trip_slots import trip_slots
from tests.builders import make_plan, make_problem, order, trip

TWO_TRIPS = Plan((trip("W", "A"), trip("W", "B"), trip("E", "D", "Van")))
FLEET = [Vehicle("Truck", 10, max_trips=3, depot="W"), Vehicle("Van", 10, count=2)]


def count_timings(monkeypatch):
    calls, timed = [], evaluator.report_truck
    monkeypatch.setattr(evaluator, "report_truck", lambda *args: calls.append(args) or timed(*args))
    return calls


def test_the_screening_never_rules_out_what_can_be_driven():
    rng, verdicts = random.Random(1), set()
    for _ in range(150):
        places = [Place("W", True, x=0, y=0, loading_hours=rng.choice([0, 1]))]
        places += [Place(name, x=rng.randrange(0, 720, 60), y=0, service_hours=rng.choice([0, 1])) for name in "ABC"]
        orders = [
            order(n, n, 1, ready=rng.choice([0, 20]), due=rng.choice([inf, rng.randrange(20, 90)])) for n in "ABC"
        ]
        limits = {"available_until": rng.choice([inf, 100]), "max_hours": rng.choice([inf, inf, 70])}
        truck = Vehicle("Truck", 9, max_trips=2, regulated=rng.random() < 0.7, returns=rng.random() < 0.5, **limits)
        settings = Settings(plan_start=datetime(2027, 3, 1), safety_margin=rng.choice([0, 0.5]))
        problem, week = (
            make_problem(places, [truck], orders=orders, settings=settings),
            [trip("W", "AB"), trip("W", "C")],
        )
        verdicts.add((hopeless(problem, Plan(), week), drivable(problem, Plan(), week) is not None))
    assert verdicts == {(True, False), (False, True), (False, False)}


def test_a_further_trip_may_be_loaded_at_any_depot_and_costs_what_its_slot_says():
    problem = make_problem(vehicles=FLEET, stock={"W": {"Tile": 20}, "E": {"Tile": 20}})
    slots, before = edits.slots(problem, TWO_TRIPS, Load("C")), evaluate(problem, TWO_TRIPS).cost.total
    assert [(s.truck, s.depot) for s in slots if not s.breaks_a_limit] == [(("Van", 2), "E"), (("Truck", 1), "E")]
    for slot in slots:
        after = evaluate(problem, edits.move_to(problem, TWO_TRIPS, Load("C"), slot))
        assert (after.cost.total - before, after.valid) == (slot.added_cost, not slot.breaks_a_limit)


def test_the_best_slot_is_found_without_timing_the_other_trucks(monkeypatch):
    problem, timings = make_problem(vehicles=[Vehicle("Truck", 20, count=4)]), count_timings(monkeypatch)
    best = next(edits.best_slots(problem, make_plan(trip("W", "A"), trip("W", "B"), trip("E", "D")), Load("C")))
    assert (best.trip, len(timings)) == (2, 1)


def test_a_trip_is_offered_once_to_each_other_truck_and_last_where_it_breaks_a_limit():
    slots = list(trip_slots(make_problem(vehicles=FLEET), TWO_TRIPS, 1))
    assert [(slot.truck, slot.breaks_a_limit) for slot in slots] == [(("Van", 2), False), (("Van", 1), True)]


def test_trucks_are_changed_and_swapped_with_all_their_trips():
    assert [t.truck for t in edits.set_vehicle(TWO_TRIPS, 1, "Van").trips] == [("Van", 2), ("Van", 2), ("Van", 1)]
    assert [t.vehicle for t in edits.swap_trucks(TWO_TRIPS, 1, 2).trips] == ["Van", "Van", "Truck"]


def test_a_truck_whose_trips_only_move_up_in_the_plan_is_not_timed_again(monkeypatch):
    problem, plan = make_problem(vehicles=FLEET), Plan((*TWO_TRIPS.trips[:2], trip("E", "DC", "Van")))
    changed = edits.move_trip(plan, 0, Truck("Van", 2))
    earlier, afresh, timings = evaluate(problem, plan), evaluate(problem, changed), count_timings(monkeypatch)
    assert evaluate(problem, changed, earlier) == afresh and [each.trip for each in afresh.violations] == [1]
    assert len(timings) == 2
