import random
from dataclasses import replace

import pytest

from mdvrp_desktop.domain import splitting
from mdvrp_desktop.domain.entities import Vehicle
from mdvrp_desktop.domain.evaluator import evaluate
from mdvrp_desktop.domain.orders import Load, Order, cut_adds_up
from mdvrp_desktop.domain.plan import Pickup, Plan
from tests.builders import make_plan, make_problem, order, trip

ONE, TWO = Load("X", 1), Load("X", 2)


def tiles(*units):
    return tuple({"Tile": each} for each in units)


def problem_of(units, *others, **fields):
    return make_problem(orders=[order("X", "A", units, may_split=True, carrier_price=9), *others], **fields)


def test_an_even_cut_adds_up_and_leaves_no_load_empty():
    rng = random.Random(1)
    for _ in range(200):
        step = rng.choice([1, 1, 0.25])
        each = Order("X", "A", {name: rng.randint(1, 9) * step for name in "abc"[: rng.randint(1, 3)]})
        if (most := min(6, splitting.most_loads(each))) > 1:
            cut = splitting.even_cut(each, count := rng.randint(2, most))
            assert len(cut) == count and cut_adds_up(each, cut)
            assert step != 1 or all(units % 1 == 0 for load in cut for units in load.values())


@pytest.mark.parametrize(("units", "cut"), [(9, (5, 4)), (41, (14, 14, 13))])
def test_the_suggestion_is_the_fewest_loads_that_fit(units, cut):
    problem = problem_of(units)
    assert splitting.suggested_cut(problem, problem.orders[0]) == tiles(*cut)


def test_the_first_load_stays_and_the_second_goes_apart_until_they_are_rejoined():
    problem, plan = problem_of(10, order("Y", "B")), make_plan(trip("W", ["X", "Y"]))
    split = splitting.recut(problem, plan, "X", tiles(6, 4))
    assert [each.loads for each in split.trips] == [(ONE, Load("Y")), (TWO,)]
    assert (evaluate(problem, split).valid, evaluate(problem, split).cost.total) == (True, 60)
    assert splitting.recut(problem, split, "X", ()) == plan


def test_an_oversize_order_gets_a_truck_for_each_load_while_there_are_any():
    problem = problem_of(50)
    evaluation = evaluate(problem, splitting.recut(problem, Plan(), "X", tiles(20, 20, 10)))
    assert (evaluation.valid, evaluation.missing) == (True, (Load("X", 3),))


def test_a_load_that_outgrows_its_truck_moves():
    problem = problem_of(24, vehicles=[Vehicle("Truck", 20, count=2), Vehicle("Van", 5)])
    plan = make_plan(trip("W", [ONE]), trip("W", [TWO], "Van"), cuts={"X": tiles(20, 4)})
    assert [each.vehicle for each in splitting.recut(problem, plan, "X", tiles(12, 12)).trips] == ["Truck", "Truck"]


def test_a_rejoined_order_that_fits_nowhere_stays_and_breaks_the_limit():
    problem, plan = problem_of(30), make_plan(trip("W", [TWO]), cuts={"X": tiles(20, 10)})
    evaluation = evaluate(problem, splitting.recut(problem, plan, "X", ()))
    assert (evaluation.complete, [each.kind for each in evaluation.violations]) == (True, ["space"])


def test_the_hauliers_loads_stay_with_the_haulier():
    problem, plan = problem_of(10), Plan(by_carrier=(Pickup(Load("X"), "E"),))
    split = splitting.recut(problem, plan, "X", tiles(6, 4))
    assert (split.by_carrier, evaluate(problem, split).cost.total) == ((Pickup(ONE, "E"), Pickup(TWO, "W")), 9)


def test_loads_that_do_not_add_up_are_refused():
    with pytest.raises(ValueError, match="do not add up"):
        splitting.recut(problem_of(10), Plan(), "X", tiles(6, 5))


def test_a_broken_limit_says_which_load_of_how_many():
    problem = problem_of(10)
    problem = replace(problem, orders=(replace(problem.orders[0], due=1),))
    plan = make_plan(trip("W", [ONE]), trip("E", [TWO]), cuts={"X": tiles(6, 4)})
    assert "X (A), load 2 of 2" in evaluate(problem, plan).violations[0].message
