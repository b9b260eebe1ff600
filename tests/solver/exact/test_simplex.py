"""The dense dual simplex, held against CBC on programmes that grow and change as a master does."""

import numpy as np
import pytest

from mdvrp_desktop.solver.exact.model import simplex
from mdvrp_desktop.solver.exact.model.linear import CbcLinear, Entries, LinearError
from mdvrp_desktop.solver.exact.model.rows import AT_LEAST, AT_MOST, EXACTLY
from mdvrp_desktop.solver.exact.model.simplex import DenseLinear

JOBS = 12
NO_VARIABLES = Entries(np.zeros(0, dtype=np.int64), np.zeros((JOBS, 0)))


def values_on_the_way(linear, seed):
    rng = np.random.default_rng(seed)
    linear.add_rows(NO_VARIABLES, np.full(JOBS, EXACTLY), np.ones(JOBS))
    fillers, rows = linear.add_variables(np.eye(JOBS), np.full(JOBS, 100.0), 2.0), JOBS
    for _ in range(4):
        columns = linear.add_variables((rng.random((20, rows)) < 0.25) * 1.0, rng.integers(1, 9, 20) * 1.0, 0.7)
        yield linear.solve()[0]
        linear.add_rows(Entries(columns, rng.random((2, 20))), np.full(2, AT_MOST), rng.random(2))
        linear.change(fillers, rng.uniform(5, 50, JOBS), 2.0)
        rows += 2
        value, duals = linear.solve()
        assert (duals[JOBS:] <= 1e-7).all()
        yield value
    yield linear.value_with(Entries(fillers[:3], np.ones((1, 3))), AT_LEAST, 2.0, enough=1e6)
    yield linear.value_with(Entries(fillers[:3], np.ones((1, 3))), AT_LEAST, 4.0, enough=1e6)


@pytest.mark.parametrize("seed", range(20))
def test_it_agrees_with_cbc(seed, monkeypatch):
    monkeypatch.setattr(simplex, "_PIVOTS_AN_INVERSE", 600 if seed % 2 else 5)
    assert list(values_on_the_way(DenseLinear(), seed)) == pytest.approx(list(values_on_the_way(CbcLinear(), seed)))


def test_a_programme_without_a_solution_is_an_error_and_no_value():
    linear = DenseLinear()
    linear.add_rows(NO_VARIABLES, np.full(JOBS, EXACTLY), np.ones(JOBS))
    with pytest.raises(LinearError):
        linear.solve()
