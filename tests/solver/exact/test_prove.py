"""Problems too large for the brute force, against CBC's own search over every tour."""

import os
from contextlib import nullcontext
from dataclasses import replace
from functools import cache
from math import inf

import networkx
import numpy as np
import pytest

from mdvrp_desktop.domain.entities import Place, Vehicle
from mdvrp_desktop.solver.exact import prove as prove_module
from mdvrp_desktop.solver.exact.ascent import buckets, pricing, proximal
from mdvrp_desktop.solver.exact.ascent.climb import climb
from mdvrp_desktop.solver.exact.branch.standing import OutOfTimeError, Standing
from mdvrp_desktop.solver.exact.cuts import fenchel
from mdvrp_desktop.solver.exact.model import simplex
from mdvrp_desktop.solver.exact.model.columns import collections, joined
from mdvrp_desktop.solver.exact.model.integer import IntegerModel
from mdvrp_desktop.solver.exact.model.master import Master
from mdvrp_desktop.solver.exact.model.rows import Rows, limit_rows
from mdvrp_desktop.solver.exact.prove import prove, warm_up
from mdvrp_desktop.solver.exact.shares import rising_bounds
from mdvrp_desktop.solver.exact.small import solve_small
from mdvrp_desktop.solver.exact.tours import generation, labelling
from mdvrp_desktop.solver.exact.tours.enumeration import Enumerator
from mdvrp_desktop.solver.exact.tours.network import networks
from tests.builders import EAST, WEST, make_problem
from tests.solver.exact.recorder import Recorder, assert_proves
from tests.solver.random_problems import random_problem

SEEDS = range(int(os.environ.get("PROOF_SEEDS", "10")))


def every_column(instance):
    return joined([collections(instance), *map(Enumerator(instance, 10**7, 10**7).tours, networks(instance))])


@cache
def solved(seed):
    """A problem, its optimum, and a poor solution if it has any."""
    problem = random_problem(seed, 9)
    instance = Recorder(problem).instance
    columns = every_column(instance)
    best, proven = IntegerModel(instance, columns).cheapest(60)
    assert proven
    if best is None:
        return problem, inf, None
    short = columns[(columns.paths < instance.jobs).sum(axis=1) <= 3]
    poor, _ = IntegerModel(instance, replace(short, cost=np.zeros(len(short)))).cheapest(60)
    return problem, instance.cost(best) + instance.offset, poor


@pytest.mark.parametrize("seed", SEEDS)
def test_proves_the_optimum_from_a_poor_solution_or_none(seed):
    problem, optimum, poor = solved(seed)
    assert_proves(solve_small, problem, optimum)
    assert_proves(prove, problem, optimum)
    assert_proves(prove, problem, optimum, start=poor)


@pytest.mark.parametrize("seed", SEEDS)
def test_bounds_hold_with_short_memories_merged_labels_and_no_enumeration(seed, monkeypatch):
    monkeypatch.setattr(labelling, "NEIGHBOURS", 3)
    monkeypatch.setattr(generation, "_WIDEST", 1 + seed % 3)
    monkeypatch.setattr(generation, "_MAX_STEPS", 0)
    monkeypatch.setattr(generation, "_MAX_LABELS", 40 if seed % 4 == 0 else 10_000)
    problem, optimum, poor = solved(seed)
    channel = CutShort(problem, looks=600, start=poor)
    prove(channel.instance, channel)
    assert channel.bounds
    assert channel.bound <= optimum + 1e-6


def climbed(problem, looks=10**6, start=None):
    channel = CutShort(problem, looks, start)
    *_, charges = rising_bounds(channel.instance)
    climb(Standing(channel.instance, channel), np.nan_to_num(charges.by_job, posinf=1.0))
    return channel


@pytest.mark.parametrize("seed", SEEDS)
def test_the_ascent_stays_below_the_optimum_however_coarse_or_short(seed, monkeypatch):
    problem, optimum, poor = solved(seed)
    assert -inf < climbed(problem).bound <= optimum + 1e-6
    monkeypatch.setattr(pricing, "_NEIGHBOURS", 1 + seed % 3)
    monkeypatch.setattr(pricing, "_BUCKETS", 1 + seed % 4)
    monkeypatch.setattr(pricing, "_LEVELS_A_STOP", 2)
    monkeypatch.setattr(pricing, "_MAX_LABELS", 20 if seed % 4 == 0 else 10_000)
    for looks in (0, 10):
        assert climbed(problem, looks, poor).bound <= optimum + 1e-6


@pytest.mark.parametrize("seed", SEEDS)
def test_any_duals_bound_every_plan_no_higher_than_the_listed_tours_do(seed):
    instance = Recorder(solved(seed)[0]).instance
    columns, rows = every_column(instance), Rows(instance, limit_rows(instance))
    tours = columns[columns.fleet < instance.fleets]
    source = pricing.BucketPricing(instance)
    for scale in (0.5, 1, 2):
        duals = np.random.default_rng(seed).uniform(-0.3, scale, len(rows.limits)) * columns.cost.mean()
        prices = rows.prices(duals)
        assert source.price(prices, thorough=True).bound <= prices.value + prices.reduced(tours).min(initial=0) + 1e-6


def test_the_ascent_gives_a_bound_even_when_its_time_runs_out():
    assert 0 < climbed(make_problem(), looks=0).bound <= 80


def test_the_ascent_sees_that_closing_times_part_two_neighbours():
    buyers = [Place(f"C{number}", x=50, y=0, service_hours=2, opens=5, closes=6) for number in range(4)]
    assert climbed(make_problem([WEST, *buyers], [Vehicle("Truck", 100, count=4)])).bound == pytest.approx(
        400, rel=0.01
    )


def test_branching_on_legs_orders_a_single_long_tour(monkeypatch):
    # The Petersen graph has no round trip, but two thirds of each of its edges make a fractional one.
    km = 5 - 4 * networkx.to_numpy_array(networkx.petersen_graph())
    buyers = [Place(f"C{number}") for number in range(9)]
    monkeypatch.setattr(labelling, "NEIGHBOURS", 4)
    monkeypatch.setattr(generation, "_MAX_STEPS", 0)
    assert_proves(prove, make_problem([WEST, *buyers], [Vehicle("Truck", 100)], distances=km), 9 + 5)


class CutShort(Recorder):
    """Its time runs out after so many looks at the clock."""

    def __init__(self, problem, looks, start=None):
        super().__init__(problem, start=start)
        self.looks = looks

    def seconds_left(self):
        self.looks -= 1
        return 60.0 if self.looks >= 0 else 0.0


@pytest.mark.parametrize("looks", [0, 3, 10, 30])
def test_a_run_that_is_cut_short_leaves_a_true_bound(looks):
    problem, optimum, poor = next(case for case in map(solved, SEEDS) if case[2])
    channel = CutShort(problem, looks, start=poor)
    prove(channel.instance, channel)
    assert channel.instance.offset < channel.bound <= optimum + 1e-6


def test_full_trucks_to_one_place_are_bounded_exactly_by_their_shares():
    buyers = [Place(f"C{number}", x=30, y=40) for number in range(6)]
    problem = make_problem([WEST, *buyers], [Vehicle("Truck", 20, count=6, fixed_cost=7)])
    *_, best = rising_bounds(Recorder(problem).instance)
    assert best.bound == pytest.approx(3 * (100 + 7))


def test_beyond_column_generation_there_is_still_a_bound(monkeypatch):
    monkeypatch.setattr(prove_module, "LARGEST_PRICED", 3)
    channel = Recorder(make_problem())
    prove(channel.instance, channel)
    assert channel.bound == pytest.approx(60)
    assert not channel.solutions


def test_costs_in_a_small_currency_are_proven_too():
    problem, optimum, _ = next(case for case in map(solved, SEEDS) if case[2])
    channel = Recorder(problem)
    instance = channel.instance
    costs = ("deliver_cost", "collect_cost", "fixed_cost", "cost_per_km")
    channel.instance = replace(instance, offset=0.0, **{name: getattr(instance, name) * 1e6 for name in costs})
    prove(channel.instance, channel)
    assert channel.bound == pytest.approx(channel.total, abs=1e-6)
    assert channel.total == pytest.approx((optimum - instance.offset) * 1e6)


def test_the_relaxation_gains_nothing_from_the_slack_on_dear_stock():
    buyers = [Place(f"C{number}", x=1, y=number) for number in range(2)]
    far = replace(EAST, x=1e7)
    problem = make_problem(
        [WEST, far, *buyers], [Vehicle("Truck", 10, count=2)], stock={"W": {"Tile": 10}, "E": {"Tile": 20}}
    )
    instance = Recorder(problem).instance
    columns = every_column(instance)
    master = Master(instance, limit_rows(instance), columns, penalty=1e9)
    master.solve()
    assert master.prices().value == pytest.approx(2 + 2 * (1e7 - 1), abs=1e-3)


def test_warming_up_compiles_all_that_a_proof_needs():
    warm_up()
    assert_proves(prove, make_problem(), 80)
    climbed(make_problem())
    kernels = labelling.make_labels, labelling._complete, buckets.label_buckets, proximal._project
    assert {
        len(kernel.signatures) for kernel in (*kernels, simplex._dual_simplex, fenchel._cover, fenchel._heaviest)
    } == {1}


@pytest.mark.parametrize(("share_of_cost", "goes_on"), [(0.9, False), (0.99, True)])
def test_a_proof_that_is_out_of_reach_leaves_its_time_to_the_search(share_of_cost, goes_on):
    channel = Recorder(make_problem())
    solve_small(channel.instance, channel)
    standing, channel.seconds_left = Standing(channel.instance, channel), lambda: 10.0
    standing.give_up_after(0.35)
    standing.report(share_of_cost * standing.cutoff)
    standing.check_time()
    channel.seconds_left = lambda: 6.0
    with nullcontext() if goes_on else pytest.raises(OutOfTimeError):
        standing.check_time()
