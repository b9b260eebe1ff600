"""The exact method, the bounds and the diagnosis of a week, held against a brute force over every cut."""

from dataclasses import replace
from math import inf

import numpy as np
import pytest

from mdvrp_desktop.domain.diagnosis import diagnose, explain_unserved
from mdvrp_desktop.domain.entities import Product, Vehicle
from mdvrp_desktop.domain.evaluator import evaluate
from mdvrp_desktop.domain.orders import Order
from mdvrp_desktop.domain.result import PROOF_TOLERANCE
from mdvrp_desktop.solver.exact.prove import prove
from mdvrp_desktop.solver.week_proofs.bounds.prove import WeekProver
from mdvrp_desktop.solver.week_proofs.first_plan import first_roster
from mdvrp_desktop.solver.week_proofs.shortcuts import with_shortcuts
from mdvrp_desktop.solver.week_proofs.tiny.solve import solve_tiny
from tests.builders import EAST, WEST, A, B, make_problem, order
from tests.solver.exact.recorder import Recorder
from tests.solver.random_problems import random_problem
from tests.solver.random_weeks import WEEK, random_week
from tests.solver.week_brute_force import SEEDS, solved_week, week_brute_force
from tests.solver.week_recorder import WeekRecorder


def proven(problem):
    channel = WeekRecorder(problem)
    channel.report_solution(first_roster(channel.week, lambda: True))
    return channel, solve_tiny(channel.week, channel)


def bounded(problem, channel=None):
    channel = channel or WeekRecorder(problem)
    if channel.week.jobs:
        WeekProver(channel.week, channel).raise_bound(lambda: None)
    return channel


@pytest.mark.parametrize("seed", SEEDS)
def test_no_verdict_on_a_random_week_is_contradicted(seed):
    problem, optimum = solved_week(seed)
    diagnosis = diagnose(problem)
    assert not diagnosis.causes or optimum == inf
    assert bounded(problem).bound <= optimum + PROOF_TOLERANCE
    channel, settled = proven(problem)
    assert channel.bound - PROOF_TOLERANCE <= optimum <= channel.total + PROOF_TOLERANCE
    assert settled or with_shortcuts(channel.week) is not channel.week
    if settled:
        assert (channel.total, channel.bound) == pytest.approx((optimum, optimum), abs=PROOF_TOLERANCE)
    if settled and optimum == inf:
        assert len(channel.evaluations[-1].unserved) == week_brute_force(problem, partial=True)


@pytest.mark.parametrize("seed", SEEDS)
def test_every_order_left_out_is_named(seed):
    problem = random_week(seed, 6)
    channel, diagnosis = WeekRecorder(problem), diagnose(problem)
    plan = channel.encoding.plan(first_roster(channel.week, lambda: True))
    evaluation = evaluate(problem, plan)
    assert evaluation.valid
    told = " ".join(explain_unserved(problem, plan, evaluation, diagnosis, proven=True))
    with_causes = {order for cause in diagnosis.causes for order in cause.orders}
    assert all(load.order in with_causes or problem.order_label(load.order) in told for load in evaluation.missing)


@pytest.mark.parametrize("seed", SEEDS[::3])
def test_the_bound_of_a_larger_week_stays_below_the_proven_optimum(seed):
    problem = random_week(seed, 4, WEEK - {"split"} if seed % 2 else WEEK)
    assert bounded(problem).bound <= proven(problem)[0].total + PROOF_TOLERANCE


@pytest.mark.parametrize("rounds", [1, 2, 4])
def test_a_bound_that_is_cut_short_holds(rounds):
    for seed in SEEDS[::4]:
        problem, optimum = solved_week(seed)
        channel, clock = WeekRecorder(problem), iter([60.0] * (1 + rounds))
        channel.seconds_left = lambda clock=clock: next(clock, 0.0)
        assert bounded(problem, channel).bound <= optimum + PROOF_TOLERANCE


def test_drivers_hours_that_bind_nothing_cost_no_proof():
    problem = random_problem(3, 14, frozenset({"stock", "holding", "costs"}))
    plain = Recorder(problem)
    prove(plain.instance, plain)
    channel = bounded(replace(problem, vehicles=tuple(replace(each, regulated=True) for each in problem.vehicles)))
    assert plain.total < inf
    assert (channel.bound, channel.total) == pytest.approx((plain.total, plain.total), abs=PROOF_TOLERANCE)


@pytest.mark.parametrize(("tiles", "total"), [(50, 80), (50.5, 100), (500, 540)])
def test_an_oversize_order_is_cut_to_share_a_truck_and_its_bound_counts_its_trips(tiles, total):
    orders = [order("1", "A", tiles, may_split=True), order("2", "B")]
    problem = make_problem([WEST, A, B], [Vehicle("Truck", 20, 30)], orders=orders)
    channel, settled = proven(problem)
    assert (settled, channel.total, channel.bound) == (True, pytest.approx(total), pytest.approx(total))
    assert 0.8 * total <= bounded(problem).bound <= total + PROOF_TOLERANCE


def test_no_more_loads_are_made_than_save_money():
    orders = [order("1", "A", 8, may_split=True), order("2", "A", 15), order("3", "A", 12)]
    channel, settled = proven(make_problem([WEST, A], [Vehicle("Truck", 20, 5, cost_per_km=0)], orders=orders))
    assert (settled, len(channel.evaluations[-1].cargo)) == (True, 3)


def test_a_plan_that_passes_twice_through_a_split_order_is_not_ruled_out():
    km = np.array([[0, 10, inf], [10, 0, 10], [inf, 10, 0]])
    orders = [order("1", "A", 2, may_split=True), order("2", "B")]
    problem = make_problem([WEST, A, B], distances=km, orders=orders)
    channel, settled = proven(problem)
    assert week_brute_force(problem) == 40
    assert (settled, channel.bound, diagnose(problem).causes) == (False, 40, ())


def test_a_buyer_fetches_each_product_from_the_depot_that_has_it():
    orders = [Order("A", "A", {"P": 2.5, "Q": 1}, may_split=True, carrier_price=7)]
    stock = {"W": {"P": 3}, "E": {"Q": 3}}
    channel, settled = proven(
        make_problem([WEST, EAST, A], [], orders=orders, stock=stock, products=[Product("P"), Product("Q")])
    )
    assert (settled, channel.total) == (True, pytest.approx(7))
