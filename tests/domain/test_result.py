from dataclasses import replace

import pytest

from mdvrp_desktop.domain.evaluator import evaluate
from mdvrp_desktop.domain.result import Result
from tests.builders import make_plan, make_problem, trip

PLAN = make_plan(trip("W", "AB"), trip("E", "DC"))
STOPPED = Result("feasible", PLAN, evaluate(make_problem(), PLAN), lower_bound=40)


@pytest.mark.parametrize(
    ("earlier", "status", "bound"),
    [
        ({"lower_bound": 75}, "feasible", 75),
        ({"lower_bound": 80}, "optimal", 80),
        ({"lower_bound": 30}, "feasible", 40),
        ({"lower_bound": None}, "feasible", 40),
        ({"lower_bound": 81}, "feasible", 40),
        ({"lower_bound": 75, "assumes": ("One split was tried.",)}, "feasible", 40),
    ],
)
def test_a_run_keeps_the_better_bound_of_an_earlier_one_if_it_is_a_bound(earlier, status, bound):
    result = STOPPED.with_bound_of(replace(STOPPED, **earlier))
    assert (result.status, result.lower_bound) == (status, bound)
