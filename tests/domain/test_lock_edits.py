from mdvrp_desktop.domain.lock_edits import lock_route, locks_broken, set_pin, unlock_route, without
from mdvrp_desktop.domain.plan import Locks, Plan
from tests.builders import route

WEST_ROUTE, EAST_ROUTE = route("W", "AB"), route("E", "DC")
PLAN = Plan((WEST_ROUTE, EAST_ROUTE), terms={"A": "FOB"})


def test_a_new_lock_replaces_those_on_the_same_stops():
    locks = lock_route(Locks((WEST_ROUTE, EAST_ROUTE)), route("E", "B"))
    assert locks.routes == (EAST_ROUTE, route("E", "B"))
    assert unlock_route(locks, EAST_ROUTE).routes == (route("E", "B"),)


def test_pins_are_set_and_removed():
    locks = set_pin(set_pin(Locks(), "depots", "A", "W"), "terms", "A", "FOB")
    assert locks == Locks(depots={"A": "W"}, terms={"A": "FOB"})
    assert set_pin(locks, "depots", "A", None) == Locks(terms={"A": "FOB"})


def test_only_the_locks_that_a_change_goes_against_are_broken():
    locks = Locks((WEST_ROUTE,), depots={"C": "E", "D": "E"}, vehicles={"C": "Truck"}, terms={"A": "FOB"})
    after = Plan((route("W", "ABC"), route("E", "D")), terms=PLAN.terms)
    broken = locks_broken(locks, PLAN, after)
    assert broken == Locks((WEST_ROUTE,), depots={"C": "E"})
    assert without(locks, broken) == Locks((), {"D": "E"}, {"C": "Truck"}, {"A": "FOB"})


def test_a_pin_that_was_broken_already_does_not_stand_in_the_way():
    locks = Locks(depots={"A": "E"})
    assert not locks_broken(locks, PLAN, Plan((route("W", "BA"), EAST_ROUTE)))
    assert not locks_broken(locks, PLAN, Plan((route("W", "B"), route("E", "DCA"))))
