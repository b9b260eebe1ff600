from dataclasses import replace
from datetime import datetime

import pytest

from mdvrp_desktop.domain.entities import Place, Sailing, Settings, Vehicle
from mdvrp_desktop.domain.evaluator import evaluate
from mdvrp_desktop.domain.orders import Load, Order
from mdvrp_desktop.domain.plan import Locks, Pickup, Plan, Truck
from mdvrp_desktop.domain.result import Result, handout_of
from mdvrp_desktop.solver.update import UpdateError, plan_afresh, update, updating
from tests.builders import EAST, WEST, A, B, C, D, make_problem, order, trip

ORDERS = [order("a", "A"), order("b", "B"), order("c", "C"), order("d", "D")]
PLAN = Plan((trip("W", "ab"), trip("E", "dc", number=2)))


def fleet(capacity=20, count=2, **fields):
    return [Vehicle("Truck", capacity, count, **fields)]


def updated(before, plan, after, **options):
    evaluation = evaluate(before, plan)
    assert evaluation.valid
    return update(
        after, Result("outdated", plan, evaluation), handout_of(before, Result("edited", plan, evaluation)), **options
    )


def carrying(found):
    trucks = found.result.evaluation.trucks
    return {each.name: [sorted(load.order for load in t.trip.loads) for t in each.trips] for each in trucks}


def with_orders(problem, *orders):
    return replace(problem, orders=tuple(orders))


def test_a_late_order_joins_the_nearest_trip_with_room_and_nothing_is_called_optimal():
    before = make_problem(vehicles=fleet(25), orders=ORDERS)
    found = updated(before, PLAN, with_orders(before, *ORDERS, order("late", "C", 5)))
    assert carrying(found) == {"Truck #1": [["a", "b"]], "Truck #2": [["c", "d", "late"]]}
    assert found.changes == ("late (C) is new: Truck #2 from East.",)
    assert (found.result.status, found.result.lower_bound, found.moved) == ("feasible", None, ())
    assert found.result.headline == "Updated, with few changes"


def test_one_order_makes_way_where_no_truck_has_room():
    orders = [order("a", "A", 4), order("b", "B", 11), order("c", "C", 7), order("d", "D", 8)]
    before = make_problem(orders=orders)
    found = updated(before, PLAN, with_orders(before, *orders, order("late", "A", 9)))
    assert found.result.status == "feasible" and found.moved == ("a",)
    assert "a (A) moves. It was: Truck #1 from West. It is now: Truck #2 from East." in found.changes


def test_an_order_changes_depot_to_free_the_stock_that_a_late_one_needs():
    orders = [order("a", "A", 4), order("b", "B", 5), order("c", "C", 5), order("d", "D", 5)]
    before = make_problem(vehicles=fleet(50), orders=orders, stock={"W": {"Tile": 14}, "E": {"Tile": 14}})
    found = updated(before, PLAN, with_orders(before, *orders, order("late", "A", 9)))
    assert carrying(found) == {"Truck #1": [["b", "late"]], "Truck #2": [["a", "c", "d"]]}


def test_a_long_chain_of_depot_changes_is_found_without_the_solver(monkeypatch):
    """Each order that goes to the other depot takes a product there that one more order must then give up."""
    monkeypatch.setattr(updating, "solve", None)
    orders = [Order(f"o{n}", "B", {f"P{n}": 1, f"P{n + 1}": 1}, numbered=True) for n in range(5)]
    stock = {depot: {f"P{n}": 1 for n in range(6)} for depot in "WE"}
    before = make_problem(vehicles=fleet(50), orders=orders, stock=stock)
    plan = Plan((trip("W", ["o0", "o2", "o4"]), trip("E", ["o1", "o3"], number=2)))
    late = Order("late", "A", {"P0": 1}, numbered=True)
    found = updated(before, plan, replace(with_orders(before, *orders, late), locks=Locks(depots={"late": "W"})))
    assert carrying(found) == {"Truck #1": [["late", "o1", "o3"]], "Truck #2": [["o0", "o2", "o4"]]}


def test_the_solver_steps_in_where_three_moves_are_too_few():
    small = [order(f"{place}{n}", place, 1) for place in "AD" for n in range(5)]
    plan = Plan((trip("W", [each.id for each in small[:5]]), trip("E", [each.id for each in small[5:]], number=2)))
    before = make_problem(vehicles=fleet(10), orders=small)
    found = updated(before, plan, with_orders(before, *small, order("late", "B", 9)))
    assert found.result.status == "feasible" and len(found.moved) == 4


def test_a_new_order_never_takes_the_place_of_one_that_was_promised():
    before = make_problem(orders=ORDERS)
    found = updated(before, PLAN, with_orders(before, *ORDERS, order("late", "A", 5)))
    assert (found.result.status, found.result.evaluation.unserved) == ("infeasible", ("late",))
    assert found.changes == ("late (A) is new, and does not fit in.",) and found.result.problems


def test_an_order_that_has_outgrown_its_truck_is_the_one_that_leaves_it():
    before = make_problem(vehicles=fleet(count=3), orders=ORDERS)
    found = updated(before, PLAN, with_orders(before, ORDERS[0], order("b", "B", 15), *ORDERS[2:]))
    assert carrying(found) == {"Truck #1": [["a"]], "Truck #2": [["c", "d"]], "Truck #3": [["b"]]}
    assert {"b (B) is now 15 units, not 10.", "Truck #3 is now used too."} < set(found.changes)


def test_a_truck_keeps_its_number_when_the_one_before_it_is_no_longer_needed():
    before = make_problem(orders=ORDERS)
    found = updated(before, PLAN, with_orders(before, *ORDERS[2:]))
    assert carrying(found) == {"Truck #2": [["c", "d"]]}
    assert found.changes[0] == "a is no longer ordered, and is taken off the plan (Truck #1 from West)."
    assert found.changes[-1] == "Truck #1 is no longer used."


@pytest.mark.parametrize(("was", "now", "names"), [(1, 2, ["Truck", "Truck #2"]), (2, 1, ["Truck #1", "Van"])])
def test_a_change_of_count_renames_no_truck(was, now, names):
    before = make_problem(vehicles=[*fleet(count=was), Vehicle("Van", 20, fixed_cost=99)], orders=ORDERS[:2])
    after = replace(with_orders(before, *ORDERS), vehicles=(*fleet(count=now), before.vehicles[1]))
    assert list(carrying(updated(before, Plan(PLAN.trips[:1]), after))) == names


def test_a_broken_trucks_trip_goes_whole_to_a_spare_one_and_its_name_is_not_used_again():
    problem = make_problem(vehicles=fleet(count=4, fixed_cost=50), orders=ORDERS)
    found = updated(problem, PLAN, problem, out_of_service=[Truck("Truck", 1)])
    assert carrying(found) == {"Truck #2": [["c", "d"]], "Truck #3": [["a", "b"]]}
    assert "Truck #1 is out of service." in found.changes
    again = updated(problem, found.result.plan, with_orders(problem, *ORDERS, order("late", "A")))
    assert carrying(again)["Truck #4"] == [["late"]]


def test_a_truck_that_is_out_of_service_is_not_offered_as_the_remedy():
    problem = make_problem(orders=ORDERS)
    result = updated(problem, PLAN, problem, out_of_service=[Truck("Truck", 1)]).result
    assert result.status == "unknown" and result.problems[0] == "The update could not place all the orders."
    assert "one more truck" in result.problems[1] and "Solve" not in " ".join(result.problems)


def test_a_lower_count_takes_the_highest_number_away():
    before = make_problem(vehicles=[*fleet(), Vehicle("Van", 20, fixed_cost=99)], orders=ORDERS)
    found = updated(before, PLAN, replace(before, vehicles=(*fleet(count=1), before.vehicles[1])))
    assert carrying(found) == {"Truck #1": [["a", "b"]], "Van": [["c", "d"]]}


def test_a_late_order_that_may_be_split_fills_the_room_that_is_left():
    before = make_problem(vehicles=fleet(25), orders=ORDERS)
    found = updated(before, PLAN, with_orders(before, *ORDERS, order("late", "B", may_split=True)))
    assert found.result.plan.cuts == {"late": ({"Tile": 5}, {"Tile": 5})} and not found.moved


def test_a_haulier_takes_a_late_order_only_where_that_is_cheaper():
    before = make_problem(vehicles=fleet(count=3), orders=ORDERS)
    for price, hauled in ((19, True), (21, False)):
        found = updated(before, PLAN, with_orders(before, *ORDERS, order("late", "A", carrier_price=price)))
        assert found.result.plan.by_carrier == ((Pickup(Load("late"), "W"),) if hauled else ())


def test_locks_and_pins_hold_even_if_they_are_new():
    before = make_problem(vehicles=fleet(30, 3), orders=ORDERS)
    after = replace(before, locks=Locks((trip("W", "ba"),), depots={"c": "W"}))
    found = updated(before, PLAN, with_orders(after, *ORDERS, order("late", "A")))
    assert found.result.status == "feasible" and trip("W", "ba") in found.result.plan.trips
    assert found.moved == ("c",)


def test_with_nothing_changed_a_proof_still_stands():
    problem = make_problem(orders=ORDERS)
    proven = Result("optimal", PLAN, evaluate(problem, PLAN), 80)
    found = update(problem, proven, handout_of(problem, proven))
    assert (found.result.status, found.result.plan, found.changes) == ("optimal", PLAN, ())


@pytest.mark.parametrize("now", [None, 0.1])
def test_an_order_that_misses_its_ship_takes_the_next_on_the_same_truck(now):
    port, ships = (
        Place("P", x=30, y=0),
        [Sailing(name, "P", "Haifa", 0, 9, rate) for name, rate in (("1", 1), ("2", 2))],
    )
    before = make_problem([WEST, port], orders=[order("x", "Buyer", destination="Haifa")], sailings=tuple(ships))
    plan = Plan((trip("W", "x"),), sailings={"x": "1"})
    for sailings in ((ships[1],), (replace(ships[0], cut_off=0.2), ships[1])):
        found = updated(before, plan, replace(before, sailings=sailings), now=now)
        assert found.result.status == "feasible"
        assert found.changes == ("x (Buyer) now takes the sailing 2, not 1.",)


def monday(orders=ORDERS, **vehicle):
    """At 10 km/h, Truck #1 loads at 0, calls at 1 and 2, and is home at 4. Truck #2 does the same from hour 10."""
    orders = [replace(each, ready=10) if each.id in "cd" else each for each in orders]
    settings = Settings(speed_kmh=10, plan_start=datetime(2027, 3, 8))
    return make_problem([WEST, EAST, A, B, C, D], fleet(30, **vehicle), orders=orders, settings=settings)


def test_nothing_joins_a_trip_that_is_loaded():
    before = monday()
    after = with_orders(before, *before.orders, order("late", "A"))
    assert carrying(updated(before, PLAN, after))["Truck #1"] == [["a", "b", "late"]]
    assert carrying(updated(before, PLAN, after, now=0.5))["Truck #2"] == [["c", "d", "late"]]


def test_a_second_trip_is_offered_once_all_the_trucks_have_left():
    before = monday()
    problems = updated(before, PLAN, with_orders(before, *before.orders, order("late", "A")), now=11).result.problems
    assert problems[-1] == "Or set Max trips of “Truck” to 2: a truck could then come back for late (A)."


def test_a_further_trip_begins_no_earlier_than_now_and_where_the_truck_is():
    before = monday(max_trips=2)
    found = updated(before, PLAN, with_orders(before, *before.orders, order("late", "A", 20)), now=7)
    first, second = found.result.evaluation.trucks[0].trips
    assert [first.begins, *(each.start for each in first.handovers)] == [0, 1, 2]
    assert (second.trip.depot, second.begins) == ("W", 7)


def test_the_stops_of_a_loaded_trip_keep_their_times_when_one_is_cancelled():
    before = monday()
    found = updated(before, PLAN, with_orders(before, before.orders[0], *before.orders[2:]), now=0.5)
    assert found.changes == ("b is no longer ordered, but has been loaded (Truck #1 from West). See to its goods.",)
    assert found.result.evaluation.trips[0].handovers[0].start == 1


def test_a_loaded_trip_that_breaks_a_limit_stays_and_says_so():
    before = monday()
    found = updated(before, PLAN, with_orders(before, order("a", "A", 25), *before.orders[1:]), now=0.5)
    assert found.result.plan.trips == PLAN.trips
    assert (found.result.status, found.result.headline) == ("unknown", "What is loaded or locked breaks a limit")
    assert found.changes == ("a (A) is now 25 units, but was loaded with 10. See to the difference.",)


def test_an_order_that_turns_out_not_to_be_ready_was_not_loaded():
    before = monday()
    found = updated(before, PLAN, with_orders(before, order("a", "A", ready=6), *before.orders[1:]), now=0.5)
    assert carrying(found) == {"Truck #1": [["b"]], "Truck #2": [["a", "c", "d"]]}


def test_an_order_that_is_due_in_the_past_is_left_out_with_the_reason():
    before = monday(count=3)
    late = order("late", "A", due=5, carrier_price=1)
    found = updated(before, PLAN, with_orders(before, *before.orders, late), now=6)
    assert found.result.evaluation.unserved == ("late",) and not found.moved
    assert found.result.status == "unknown" and "late (A)" in found.result.problems[0]


def test_a_hand_edit_cannot_add_to_a_loaded_trip_unnoticed():
    problem = monday()
    plan = updated(problem, PLAN, problem, now=0.5).result.plan
    edited = replace(plan, trips=(trip("W", "abd"), trip("E", "c", number=2)))
    assert "Truck #1 was loaded at Mon 08 Mar 00:00, without d (D)." in [
        v.message for v in evaluate(problem, edited).violations
    ]


def test_times_are_not_kept_across_another_plan_start():
    before = monday()
    after = replace(before, settings=replace(before.settings, plan_start=datetime(2027, 3, 9)))
    with pytest.raises(UpdateError, match="Plan start has changed"):
        updated(before, PLAN, after, now=1)
    assert updated(before, PLAN, after).result.status == "feasible"


def test_planning_afresh_says_what_it_saves_and_keeps_the_names_that_it_can():
    before = make_problem(vehicles=fleet(count=3), orders=ORDERS)
    crossed = Plan((trip("W", "ac", number=3), trip("E", "db", number=2)))
    afresh = plan_afresh(before, updated(before, crossed, before))
    assert afresh.saving == pytest.approx(320 - 80) and afresh.better.result.status == "optimal"
    assert carrying(afresh.better) == {"Truck #3": [["a", "b"]], "Truck #2": [["c", "d"]]}
    assert afresh.sentence == "Planning afresh would save 240. It moves 2 orders to another truck or depot."


def test_planning_afresh_leaves_what_is_loaded_and_claims_no_optimum():
    before = monday(count=3)
    wasteful = Plan((trip("E", "ab"), trip("W", "dc", number=2)))
    afresh = plan_afresh(before, updated(before, wasteful, before, now=0.5))
    result = afresh.better.result
    assert result.plan.trips[0] == wasteful.trips[0] and afresh.saving == pytest.approx(180 - 40)
    assert (result.status, result.lower_bound) == ("feasible", None)
