"""The search and the first plan on random problems that mix every addition."""

from math import inf

import pytest
from hypothesis import given, settings, strategies

from mdvrp_desktop.domain.diagnosis import diagnose
from mdvrp_desktop.domain.entities import Place, Vehicle
from mdvrp_desktop.domain.evaluator import evaluate
from mdvrp_desktop.solver.construction import construct
from mdvrp_desktop.solver.encoding import Encoding
from mdvrp_desktop.solver.instance import Solution
from mdvrp_desktop.solver.remainder import Remainder
from mdvrp_desktop.solver.search.engine import Engine
from tests.builders import WEST, make_problem, order
from tests.solver.brute_force import brute_force
from tests.solver.random_problems import random_problem, tiny_problems


def encoded(problem):
    diagnosis = diagnose(problem)
    return Encoding(Remainder(problem, diagnosis.locked, diagnosis.hopeless))


def searched(instance, start):
    engine = Engine(instance, seed=0)
    engine.restart(start)
    for heat in (3.0, 1.0, 0.3, 0.1, 0.01):
        engine.run(4000, heat, pool_reach=1.0)
    return engine


@settings(max_examples=80)
@given(tiny_problems(most=4))
def test_the_search_finds_the_optimum_of_a_tiny_problem(problem):
    encoding = encoded(problem)
    best = searched(encoding.instance, Solution()).best() if encoding.instance.jobs else Solution()
    evaluation = evaluate(problem, encoding.plan(best))
    assert evaluation.valid
    assert (evaluation.cost.total if evaluation.complete else inf) == pytest.approx(brute_force(problem))


@settings(max_examples=60)
@given(strategies.integers(0, 2**32), strategies.integers(8, 30))
def test_all_that_the_search_gives_out_is_valid(seed, customers):
    encoding = encoded(random_problem(seed, customers))
    instance = encoding.instance
    first = construct(instance)
    assert evaluate(encoding.problem, encoding.plan(first)).valid
    if instance.jobs:
        engine = searched(instance, first)
        plan = encoding.plan(engine.best())  # it may fetch an order from a nearer depot, which may also be cheaper
        evaluation = evaluate(encoding.problem, plan)
        assert evaluation.valid
        assert engine.best().served >= first.served
        assert all(instance.tour_cost(tour) < inf for _, tour in engine.take_pool(50))
        if evaluation.complete:
            assert engine.best_rank[1] == pytest.approx(instance.cost(engine.best()))
            assert instance.cost(encoding.solution(plan)) + instance.offset == pytest.approx(evaluation.cost.total)


@pytest.mark.parametrize(("price", "total"), [(30, 2078), (25, 25 * 80)])
def test_a_long_route_is_driven_just_where_it_pays_as_a_whole(price, total):
    """The round trip is 2,078 km, and no few of the 80 orders are worth it."""
    places = [Place(str(number), x=1000 + number // 2, y=0) for number in range(80)]
    orders = [order(place.id, place.id, 1, carrier_price=price) for place in places]
    instance = encoded(make_problem([WEST, *places], [Vehicle("Truck", 80)], orders=orders)).instance
    engine = Engine(instance, seed=0)
    engine.restart(Solution())
    engine.run(4000, 0.01)
    assert engine.best_rank[1] + instance.offset == pytest.approx(total)
