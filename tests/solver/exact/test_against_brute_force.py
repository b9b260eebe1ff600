from math import inf

import pytest
from hypothesis import given, settings

from mdvrp_desktop.domain.evaluator import evaluate
from mdvrp_desktop.solver.exact.arc import solve_arc
from mdvrp_desktop.solver.exact.arc_support import unsupported
from mdvrp_desktop.solver.exact.prove import prove
from mdvrp_desktop.solver.exact.small import best_partial, solve_small
from tests.solver.brute_force import brute_force, brute_force_partial
from tests.solver.exact.recorder import Recorder, assert_proves
from tests.solver.random_problems import CORE, EVERYTHING, tiny_problems


@settings(max_examples=30)
@given(tiny_problems())
def test_enumeration_and_column_generation_prove_the_optimum(problem):
    optimum = brute_force(problem)
    assert_proves(solve_small, problem, optimum)
    assert_proves(prove, problem, optimum)


@settings(max_examples=15)
@given(tiny_problems(CORE | {"split", "locked route"}, most=4))
def test_the_published_model_proves_the_optimum(problem):
    assert unsupported(Recorder(problem).instance) == []
    assert_proves(solve_arc, problem, brute_force(problem))


@settings(max_examples=30)
@given(tiny_problems(EVERYTHING, most=4))
def test_the_best_partial_plan_serves_the_most(problem):
    channel = Recorder(problem)
    assert best_partial(channel.instance, channel)
    evaluation = evaluate(problem, channel.encoding.plan(channel.solutions[-1]))
    left_out, total = brute_force_partial(problem)
    assert evaluation.valid
    assert len(evaluation.missing) == left_out < inf
    # An order's own term cost is no reason to leave it out, so totals compare only where none is saved that way.
    if not (problem.has_terms and left_out):
        assert evaluation.cost.total == pytest.approx(total, abs=0.005)
