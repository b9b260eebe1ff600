from itertools import product

import numpy as np
import pytest

from mdvrp_desktop.solver.exact.cuts.covers import lifted_cover
from mdvrp_desktop.solver.exact.cuts.fenchel import _heaviest, fenchel_cut
from mdvrp_desktop.solver.exact.cuts.knapsack import hull_cut
from mdvrp_desktop.solver.exact.cuts.separation import Fractional, violated_cuts
from mdvrp_desktop.solver.exact.model.columns import collections, joined
from mdvrp_desktop.solver.exact.model.integer import IntegerModel
from mdvrp_desktop.solver.exact.model.master import Master
from mdvrp_desktop.solver.exact.model.rows import Kind, Rows, limit_rows
from mdvrp_desktop.solver.exact.tours.enumeration import Enumerator
from mdvrp_desktop.solver.exact.tours.network import networks
from tests.solver.exact.recorder import Recorder
from tests.solver.random_problems import random_problem

CHOICES = np.array(list(product((0, 1), repeat=10)))


@pytest.mark.parametrize("dimensions", [1, 3])
@pytest.mark.parametrize("separator", [hull_cut, fenchel_cut])
def test_knapsack_cuts_exclude_the_point_and_no_choice_that_fits(dimensions, separator):
    rng, found = np.random.default_rng(0), 0
    for _ in range(200):
        sizes = rng.integers(0, 20, (10, dimensions)).astype(float)
        shares = rng.choice([0, 0, 0.3, 0.5, 0.8, 1], 10)
        room = np.ceil(shares @ sizes) + 1e-6
        cuts = [separator(sizes, room, shares, 0.02), lifted_cover(sizes[:, 0], room[0], shares, 0.02)]
        for weights, limit in filter(None, cuts):
            found += 1
            assert weights @ shares > limit
            assert (CHOICES[(CHOICES @ sizes <= room).all(axis=1)] @ weights).max() <= limit
    assert found > 100


def test_a_knapsack_search_is_exact_and_overestimates_when_it_is_cut_short():
    rng, choices, overestimates = np.random.default_rng(0), (np.arange(2**16)[:, None] >> np.arange(16) & 1) * 1.0, 0
    for _ in range(30):
        sizes, weights = rng.integers(0, 20, (16, 3)).astype(float), rng.random(16)
        room = np.floor(sizes.sum(axis=0) * rng.random(3))
        optimum = (choices[(choices @ sizes <= room).all(axis=1)] @ weights).max()
        assert _heaviest(sizes, room, weights, 0.0, np.inf, 10**6, np.zeros(16)) == pytest.approx(optimum)
        estimate = _heaviest(sizes, room, weights, 0.0, np.inf, 3, np.zeros(16))
        assert estimate >= optimum - 1e-9
        overestimates += estimate > optimum + 1e-6
    assert overestimates


def test_cuts_exclude_the_relaxation_and_keep_the_optimum_and_prices_agree_with_them():
    kinds = set()
    for seed in range(12):
        instance = Recorder(random_problem(seed, 8, {"stock", "holding", "costs", "collection", "kg"})).instance
        columns = joined([collections(instance), *map(Enumerator(instance, 10**6, 10**6).tours, networks(instance))])
        best, _ = IntegerModel(instance, columns).cheapest(60)
        if best is None:
            continue
        master = Master(instance, limit_rows(instance), columns, penalty=1e6)
        master.solve()
        shares = master.shares()
        cuts = violated_cuts(instance, Fractional(instance, columns, shares), columns, hull_cut)
        parts = {*best.tours, *((instance.fleets, depot, (job,)) for job, depot in best.collections)}
        chosen = np.array([tour in parts for tour in columns.tours()])
        for cut, coefficients in zip(cuts, Rows(instance, cuts).matrix(columns).T, strict=True):
            kinds.add(cut.kind)
            assert (
                cut.sense * (coefficients @ shares - cut.limit) < 0 <= cut.sense * (coefficients @ chosen - cut.limit)
            )
        rows = Rows(instance, [*master.rows.rows, *cuts])
        duals = np.random.default_rng(seed).random(len(rows.limits)) * np.where(rows.senses, rows.senses, 1)
        matrix = np.hstack([columns.visits(), rows.matrix(columns)])
        assert rows.prices(duals).reduced(columns) == pytest.approx(columns.cost - matrix @ duals)
    assert kinds == set(Kind)
