from mdvrp_desktop.domain.lock_edits import lock_truck, locks_broken, set_pin, unlock_truck, without
from mdvrp_desktop.domain.plan import Locks, Plan, Truck
from tests.builders import make_plan, trip

WEST_ROUTE, EAST_ROUTE = trip("W", "AB"), trip("E", "DC", number=2)
PLAN = Plan((WEST_ROUTE, EAST_ROUTE), terms={"A": "FOB"})


def test_a_new_lock_replaces_those_on_the_same_stops():
    locks = lock_truck(Locks((WEST_ROUTE, EAST_ROUTE)), Plan((trip("E", "B"),)), Truck("Truck"))
    assert locks.trips == (trip("E", "DC"), trip("E", "B", number=2))
    assert unlock_truck(locks, EAST_ROUTE).trips == (trip("E", "B"),)


def test_pins_are_set_and_removed():
    locks = set_pin(set_pin(Locks(), "depots", "A", "W"), "terms", "A", "FOB")
    assert locks == Locks(depots={"A": "W"}, terms={"A": "FOB"})
    assert set_pin(locks, "depots", "A", None) == Locks(terms={"A": "FOB"})


def test_only_the_locks_that_a_change_goes_against_are_broken():
    locks = Locks((WEST_ROUTE,), depots={"C": "E", "D": "E"}, vehicles={"C": "Truck"}, terms={"A": "FOB"})
    after = make_plan(trip("W", "ABC"), trip("E", "D"), terms=PLAN.terms)
    broken = locks_broken(locks, PLAN, after)
    assert broken == Locks((WEST_ROUTE,), depots={"C": "E"})
    assert without(locks, broken) == Locks((), {"D": "E"}, {"C": "Truck"}, {"A": "FOB"})


def test_a_pin_that_was_broken_already_does_not_stand_in_the_way():
    locks = Locks(depots={"A": "E"})
    assert not locks_broken(locks, PLAN, Plan((trip("W", "BA"), EAST_ROUTE)))
    assert not locks_broken(locks, PLAN, make_plan(trip("W", "B"), trip("E", "DCA")))
