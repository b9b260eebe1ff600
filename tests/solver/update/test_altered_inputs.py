"""Updates after changes that are harder than a late order."""

from dataclasses import replace
from datetime import datetime

import pytest

from mdvrp_desktop.domain.entities import Place, Product, Sailing, Settings, Vehicle
from mdvrp_desktop.domain.evaluator import evaluate
from mdvrp_desktop.domain.orders import Load
from mdvrp_desktop.domain.plan import Dispatch, Loaded, Locks, Pickup, Plan, Truck
from mdvrp_desktop.domain.result import Result, handout_of
from mdvrp_desktop.solver.update import UpdateError, plan_afresh, update
from mdvrp_desktop.solver.update.fitting import Fitter
from mdvrp_desktop.workbook.saving.stored_plan import StoredPlan
from tests.builders import EAST, WEST, make_problem, offers, order, trip
from tests.solver.update.test_update import ORDERS, PLAN, carrying, fleet, monday, updated, with_orders

FIRST, SECOND = Load("big", 1), Load("big", 2)


def split_week(tiles=30, second_from=10):
    """Truck #1 loads 20 at hour 0, and the van 10 when it comes free."""
    vehicles = [Vehicle("Van", 20, available_from=second_from), *fleet(fixed_cost=50)]
    problem = make_problem(vehicles=vehicles, orders=[order("big", "A", tiles, may_split=True)])
    plan = Plan((trip("W", [FIRST]), trip("W", [SECOND], "Van")), cuts={"big": ({"Tile": 20}, {"Tile": 10})})
    return problem, plan


def tiles_by_truck(found):
    return {each.name: sum(t.quantities["Tile"] for t in each.trips) for each in found.result.evaluation.trucks}


@pytest.mark.parametrize("now", [None, 1])
@pytest.mark.parametrize(
    ("tiles", "carried"),
    [
        (24, {"Truck #1": 20, "Van": 4}),
        (35, {"Truck #1": 20, "Van": 15}),
        (20, {"Truck #1": 20}),
        (55, {"Truck #1": 20, "Van": 20, "Truck #2": 15}),
    ],
)
def test_the_last_load_of_a_split_order_takes_a_change_of_quantity(now, tiles, carried):
    found = updated(*split_week(), split_week(tiles)[0], now=now)
    assert found.result.status == "feasible" and tiles_by_truck(found) == carried
    assert f"big (A) is now {tiles} units, not 30." in found.changes
    assert now is None or found.result.evaluation.trips[0].begins == 0


def test_what_is_loaded_of_a_split_order_is_not_sent_again():
    found = updated(*split_week(), split_week(34)[0], now=11)
    assert tiles_by_truck(found) == {"Truck #1": 20, "Van": 10, "Truck #2": 4}
    assert [each.begins for each in found.result.evaluation.trips] == [0, 10, 11]
    assert "big (A) now travels in loads of 20, 10 and 4 units." in found.changes
    found = updated(*split_week(), split_week(15)[0], now=1)
    assert found.result.plan.dispatch.loaded.keys() == {Load("big")} and tiles_by_truck(found) == {"Truck #1": 15}
    assert "big (A) is now 15 units, but was loaded with 20. See to the difference." in found.changes


@pytest.mark.parametrize("change", ["product", "may_split", "lock"])
def test_loaded_loads_are_never_cut_anew(change):
    before, plan = split_week()
    big = before.orders[0]
    after = {
        "product": replace(before, products=(Product("Slab"),), orders=(replace(big, quantities={"Slab": 30}),)),
        "may_split": with_orders(before, replace(big, may_split=False)),
        "lock": replace(before, locks=Locks(cuts={"big": ({"Tile": 15}, {"Tile": 15})})),
    }[change]
    result = updated(before, plan, after, now=11).result
    assert [(each.space, each.begins) for each in result.evaluation.trips] == [(20, 0), (10, 10)]
    assert result.status == ("feasible" if change == "product" else "unknown")


def test_a_load_that_is_left_out_is_listed_though_the_rest_of_its_order_stays_on_that_truck():
    before = make_problem(vehicles=fleet(count=1, max_trips=2), orders=split_week()[0].orders)
    plan = replace(split_week()[1], trips=(trip("W", [FIRST]), trip("W", [SECOND])))
    found = updated(before, plan, replace(before, vehicles=tuple(fleet(count=1))))
    assert "Only a part of big (A) fits in: Truck from West. The rest is left out." in found.changes


def test_a_loaded_trips_truck_or_depot_cannot_be_deleted():
    before = monday()
    other_row = replace(before, vehicles=(replace(before.vehicles[0], id="Lorry"),))
    with pytest.raises(UpdateError, match="Truck #1 was loaded at Mon 08 Mar 00:00, and is no longer in Vehicles"):
        updated(before, PLAN, other_row, now=1)
    no_depot = replace(before, places=(replace(WEST, is_depot=False), *before.places[1:]))
    with pytest.raises(UpdateError, match="at West, which is no longer a depot"):
        updated(before, PLAN, no_depot, now=1)
    assert updated(before, PLAN, other_row).result.status == "feasible"


def exporting(*sailings, **fields):
    places = [WEST, Place("P", x=30, y=0), Place("Q", x=0, y=30)]
    terms = tuple(replace(each, pays_freight=True) for each in offers(CFR=0))
    orders = [order("x", "Buyer", destination="Haifa", offers=terms, **fields)]
    return make_problem(places, orders=orders, sailings=sailings)


GONE, BOOKED, NEXT = (Sailing(f"S{n}", "P", "Haifa", 0, 24 * n, n) for n in (1, 2, 3))


@pytest.mark.parametrize("ready", [0, 40])
def test_no_order_is_rebooked_on_a_ship_that_has_gone(ready):
    before = exporting(GONE, BOOKED, NEXT, carrier_price=1, ready=ready)
    plan = Plan(by_carrier=(Pickup(Load("x"), "W"),), terms={"x": "CFR"}, sailings={"x": "S2"})
    assert updated(before, plan, replace(before, sailings=(GONE, NEXT)), now=30).result.plan.sailings == {"x": "S3"}
    result = updated(before, plan, replace(before, sailings=(GONE,)), now=30).result
    assert result.status == "unknown" and not result.plan.sailings
    assert not ready or result.problems == (
        "The last sailing that x (Buyer) may take had its cut-off at 24:00 h. Add a later one in Sailings.",
    )


def test_goods_that_are_at_their_port_take_the_next_ship_from_there():
    before, elsewhere = exporting(BOOKED), replace(NEXT, id="Cheap", port="Q", freight_per_unit=0)
    plan = Plan((trip("W", "x"),), terms={"x": "CFR"}, sailings={"x": "S2"})
    after = replace(before, sailings=(NEXT, elsewhere))
    assert updated(before, plan, after, now=5).changes == ("x (Buyer) now takes the sailing S3, not S2.",)
    assert "x (Buyer) now goes to Q, not P." in updated(before, plan, after).changes
    for only in (elsewhere, replace(NEXT, opens=3)):
        with pytest.raises(UpdateError, match="was handed over at P at 0:30 h, and has no sailing left"):
            updated(before, plan, replace(before, sailings=(only,)), now=5)
        assert updated(before, plan, replace(before, sailings=(only,)), now=0.2).result.status == "feasible"


def test_a_rebooked_order_takes_the_ship_that_is_cheapest_with_the_drive():
    far = Place("Q", x=900, y=0)
    before = exporting(BOOKED)
    before = make_problem([*before.places[:2], far], orders=before.orders, sailings=before.sailings)
    after = replace(before, sailings=(NEXT, replace(NEXT, id="Cheap", port="Q", freight_per_unit=0)))
    plan = Plan((trip("W", "x"),), terms={"x": "CFR"}, sailings={"x": "S2"})
    assert updated(before, plan, after).result.plan.sailings == {"x": "S3"}


def test_the_solver_does_not_trade_a_promised_order_for_new_ones():
    orders = [order("far", "D", 10, due=1.6)]
    before = make_problem(vehicles=fleet(50, 1, depot="W"), orders=orders)
    side = [Place(name, x=0, y=y) for name, y in (("N", 40), ("M", 41))]
    new = [order(place.id, place.id, due=0.8) for place in side]
    after = make_problem([*before.places, *side], before.vehicles, orders=[*orders, *new])
    assert updated(before, Plan((trip("W", ["far"]),)), after).result.evaluation.unserved == ("N", "M")


def test_a_new_order_does_not_take_the_room_that_a_promised_one_can_be_moved_into():
    orders = [order("a", "A", 4), order("b", "B", 11), order("c", "C", 7), order("d", "D", 8), order("e", "A", 9)]
    before = make_problem(vehicles=fleet(count=3), orders=orders)
    plan = Plan((*PLAN.trips, trip("W", "e", number=3)))
    after = with_orders(before, *orders, order("late", "D", 5))
    assert updated(before, plan, after, out_of_service=[Truck("Truck", 3)]).result.evaluation.unserved == ("late",)


def test_an_order_that_was_left_out_has_room_made_for_it_once_it_is_smaller():
    orders = [order("a", "A", 4), order("b", "B", 11), order("c", "C", 7), order("d", "D", 8)]
    before = make_problem(orders=[*orders, order("late", "A", 15)])
    found = updated(before, PLAN, with_orders(before, *orders, order("late", "A", 9)))
    assert found.result.status == "feasible" and found.moved == ("a",)


def test_restoring_trucks_to_their_orders_never_moves_a_loaded_trip():
    problem = make_problem(vehicles=fleet(30, max_trips=2), orders=ORDERS)
    earlier = Plan((trip("W", "a"), trip("W", "bcd", number=2)))
    loaded = Dispatch((0.1,), {Load("a"): Loaded(Truck("Truck"), "W", 0, "A", 1 / 6, "W")})
    plan = Plan((trip("W", "a"), trip("W", "bcd"), trip("W", "z", number=2)), dispatch=loaded)
    problem = with_orders(problem, *ORDERS, order("z", "A", 30))
    assert Fitter(problem, earlier, {Load("a")}, lambda: False).restored(plan).trips[0] == trip("W", "a")


def test_changes_that_move_no_order_to_another_truck_are_listed_too():
    before = make_problem(vehicles=fleet(30), orders=ORDERS)
    assert updated(before, PLAN, with_orders(before, order("a", "B"), *ORDERS[1:])).changes == (
        "a (B) now goes to B, not A.",
    )
    delivered = updated(before, PLAN, with_orders(before, order("a", "B"), *ORDERS[1:]), now=1).changes
    assert delivered == ("a (B) now goes to B, but has been handed over at A. See to its goods.",)
    locked = replace(before, locks=Locks((trip("W", "ba"),)))
    assert updated(before, PLAN, locked).changes == ("Truck #1 now delivers in another order: b (B) → a (A).",)
    waiting = with_orders(monday(), order("a", "A", not_before=5), *monday().orders[1:])
    slow = replace(waiting, places=(replace(WEST, loading_hours=1), *waiting.places[1:]))
    assert updated(waiting, PLAN, slow).changes == ("Truck #1 now loads at Mon 08 Mar 03:00, not Mon 08 Mar 04:00.",)


def test_a_cancelled_order_is_not_called_by_the_place_that_shares_its_number():
    before = make_problem(orders=[order("E", "A"), order("b", "B")])
    found = updated(before, Plan((trip("W", "Eb"),)), with_orders(before, before.orders[1]))
    assert found.changes == ("E is no longer ordered, and is taken off the plan (Truck #1 from West).",)


def test_an_order_that_was_not_ready_is_not_said_to_have_been_loaded():
    before = monday()
    found = updated(before, PLAN, with_orders(before, order("a", "A", 5, ready=6), *before.orders[1:]), now=0.5)
    assert "a (A) is now 5 units, not 10." in found.changes


def test_what_is_past_or_locked_is_given_as_the_reason_and_not_the_solvers_time():
    before = monday(count=3)
    fetched = order("late", "A", due=5, offers=offers(EXW=0))
    assert updated(before, PLAN, with_orders(before, *before.orders, fetched), now=6).result.problems == (
        "late (A) was due by Mon 08 Mar 05:00, which is past. Give it a later Due.",
    )
    locked = make_problem(vehicles=[*fleet(), Vehicle("Van", 20)], orders=ORDERS, locks=Locks(PLAN.trips[:1]))
    assert updated(locked, PLAN, locked, out_of_service=[Truck("Truck", 1)]).result.problems == (
        "The locked route of “Truck” from West cannot be driven. "
        "Unlock the route, so that another truck can take a (A) and b (B).",
    )


def test_a_locked_route_is_given_no_truck_that_the_fleet_lacks():
    before = make_problem(vehicles=[*fleet(), Vehicle("Van", 20, fixed_cost=99)], orders=ORDERS)
    after = replace(before, locks=Locks((trip("W", "a"),)))
    assert carrying(updated(before, PLAN, after)) == {"Truck #1": [["a"]], "Truck #2": [["c", "d"]], "Van": [["b"]]}
    stranded = updated(
        before, PLAN, after := replace(before, locks=Locks(PLAN.trips[:1])), out_of_service=[Truck("Truck", 1)]
    )
    assert updated(after, stranded.result.plan, after).changes == ()


def test_a_spare_of_its_own_row_takes_a_broken_trucks_week_and_no_other_driver_is_troubled():
    problem = make_problem(vehicles=fleet(40, 3, fixed_cost=500), orders=ORDERS)
    found = updated(problem, PLAN, problem, out_of_service=[Truck("Truck", 1)])
    assert carrying(found) == {"Truck #2": [["c", "d"]], "Truck #3": [["a", "b"]]}


def test_a_proof_for_some_splits_does_not_rule_out_a_saving():
    problem = make_problem([WEST, EAST, Place("A", x=10, y=0)], orders=[order("a", "A")])
    plan = Plan((trip("E", "a"),))
    limited = Result("optimal", plan, evaluate(problem, plan), 180, assumes=("One split was tried.",))
    assert plan_afresh(problem, update(problem, limited, handout_of(problem, limited))).saving == pytest.approx(160)


def reopened(problem, result, after=None):
    return StoredPlan.from_rows(StoredPlan.of(problem, result).to_rows()).result(after or problem)


def test_an_update_whose_locked_route_breaks_a_limit_opens_as_it_was_saved():
    before = make_problem(orders=ORDERS, locks=Locks(PLAN.trips[:1]))
    after = with_orders(before, order("a", "A", 15), *ORDERS[1:])
    assert reopened(after, updated(before, PLAN, after).result).headline == "What is loaded or locked breaks a limit"


def test_an_update_goes_out_of_date_with_a_pin_that_it_breaks_or_another_plan_start():
    before = monday()
    after = with_orders(before, *before.orders, order("late", "A", 99))
    result = updated(before, PLAN, after, now=1).result
    assert reopened(after, result).status == "infeasible"
    assert reopened(after, result, replace(after, locks=Locks(depots={"c": "W"}))).status == "outdated"
    next_day = replace(after, settings=Settings(speed_kmh=10, plan_start=datetime(2027, 3, 9)))
    assert reopened(after, result, next_day).status == "outdated"


def test_a_late_order_is_new_to_a_plan_of_format_1_and_has_room_made_for_it():
    small = [order(f"{place}{n}", place, 1) for place in "AD" for n in range(5)]
    plan = Plan((trip("W", [each.id for each in small[:5]]), trip("E", [each.id for each in small[5:]], number=2)))
    after = make_problem(vehicles=fleet(10), orders=[*small, order("late", "B", 9)])
    saved = StoredPlan(plan, "optimal", version=1).result(after)
    found = update(after, saved, handout_of(after, saved))
    assert (
        found.result.status == "feasible"
        and ["late" in trips[0] for trips in carrying(found).values()].count(True) == 1
    )
    assert any(text.startswith("late (B) is new: ") for text in found.changes) and not saved.told.sheets


def test_an_update_that_is_stopped_does_not_advise_solving_for_longer():
    before = make_problem(vehicles=fleet(count=3), orders=ORDERS)
    found = updated(before, PLAN, with_orders(before, *ORDERS, order("late", "A")), should_stop=lambda: True)
    assert found.result.problems[1].endswith("can serve late (A). Plan that by hand, split if need be.")
