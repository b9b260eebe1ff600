"""The search for a week, on random weeks that mix every addition."""

from dataclasses import replace
from math import inf
from random import Random

import pytest

from mdvrp_desktop.domain.diagnosis import diagnose
from mdvrp_desktop.domain.entities import Place, Sailing, Vehicle
from mdvrp_desktop.domain.evaluator import evaluate
from mdvrp_desktop.solver.remainder import Remainder
from mdvrp_desktop.solver.week.encoding import WeekEncoding
from mdvrp_desktop.solver.week.instance import Drop, Duty, Roster, Run
from mdvrp_desktop.solver.week.search.engine import WeekEngine
from mdvrp_desktop.solver.week.search.layout import EXTRA_LOAD, Tuning
from tests.builders import EAST, WEST, A, B, make_problem, order
from tests.solver.random_weeks import random_week
from tests.solver.week_brute_force import solved_week


def encoded(problem):
    diagnosis = diagnose(problem)
    return WeekEncoding(Remainder(problem, diagnosis.locked, diagnosis.hopeless))


def searched(week, start=None, seed=0, iterations=600):
    engine = WeekEngine(week, seed)
    engine.restart(start or Roster())
    for heat in (3.0, 1.0, 0.3, 0.1, 0.01):
        engine.run(iterations, heat)
    return engine


@pytest.mark.parametrize("seed", range(25))
def test_the_search_finds_the_optimum_of_a_tiny_week(seed):
    problem, optimum = solved_week(seed)
    encoding = encoded(problem)
    best = searched(encoding.instance).best() if encoding.instance.jobs else Roster()
    evaluation = evaluate(problem, encoding.plan(best))
    assert evaluation.valid
    assert (evaluation.cost.total if evaluation.complete else inf) == pytest.approx(optimum)


@pytest.mark.parametrize("seed", range(1, 21))
def test_all_that_the_search_gives_out_is_valid_and_costs_what_it_says(seed):
    encoding = encoded(random_week(seed, 8 + seed % 15))
    week = encoding.instance
    first, second = (searched(week, seed=each, iterations=100) for each in range(2))
    child = searched(week, first.crossed(first.best(), second.best(), Random(seed)), iterations=20)
    for engine in (first, child):
        plan = encoding.plan(engine.best())
        evaluation = evaluate(encoding.problem, plan)
        assert evaluation.valid
        assert week.cost(encoding.solution(plan)) == pytest.approx(week.cost(engine.best()))
        if evaluation.complete:
            reckoned = engine.best_rank[1] + week.offset
            assert reckoned == pytest.approx(evaluation.cost.total, abs=EXTRA_LOAD * len(evaluation.cargo))


def loads_of(problem):
    encoding = encoded(problem)
    evaluation = evaluate(problem, encoding.plan(searched(encoding.instance).best()))
    assert evaluation.valid
    return sorted(report.cargo.units for report in evaluation.served.values()), evaluation


def test_no_order_is_cut_without_a_saving():
    orders = [order(str(n), "AB"[n % 2], 5, may_split=True) for n in range(12)]
    assert loads_of(make_problem([WEST, A, B], [Vehicle("Truck", 10, 9)], orders=orders))[0] == [5] * 12


def test_an_order_is_cut_where_that_saves_a_truck():
    orders = [order(str(n), "A", 6, may_split=True) for n in range(3)]
    loads, evaluation = loads_of(make_problem([WEST, A], [Vehicle("Truck", 9, 3)], orders=orders))
    assert (loads, len(evaluation.trucks)) == ([3, 3, 6, 6], 2)


def test_what_the_fleet_cannot_take_of_a_split_order_is_left_as_one_load():
    loads, evaluation = loads_of(make_problem([WEST, A], orders=[order("1", "A", 50.5, may_split=True)]))
    assert (loads, [evaluation.cargo[load].units for load in evaluation.missing]) == ([20, 20], [10.5])


def test_a_restart_leaves_ample_stock_ample():
    problem = make_problem([WEST, A], orders=[order("1", "A", carrier_price=1)], stock={"W": {"Tile": 10}})
    week = encoded(problem).instance
    fetched = searched(week).best()
    dearer = replace(week, job_list=(week.job_list[0]._replace(pickup_cost=1000.0),))
    assert fetched.fetches and searched(dearer, fetched).best().duties


def test_a_haulier_fetches_from_two_depots_what_neither_holds():
    orders, stock = [order("1", "A", may_split=True, carrier_price=1)], {"W": {"Tile": 6}, "E": {"Tile": 6}}
    loads, evaluation = loads_of(make_problem([WEST, EAST, A], orders=orders, stock=stock))
    assert (loads, evaluation.cost.total) == ([4, 6], 1)


def cost_after_small_steps(week, start, **chances):
    """With one job ruined at a time, and only the moves of whole trips that are named."""
    moves = ("trade_trips", "change_truck", "change_depot", "move_trip", "swap_tails", "reverse", "drop_truck")
    tuning = Tuning(mean_removed=0.5, open_truck=0.0, **dict.fromkeys(moves, 0.0) | chances)
    engine = WeekEngine(week, 0, tuning)
    engine.restart(start)
    engine.run(300, 0.001)
    return week.cost(engine.best())


def test_orders_that_share_a_call_change_port_together():
    ports = [Place("Far", x=50, y=0, is_port=True), Place("Near", x=-40, y=0, is_port=True)]
    sailings = tuple(Sailing(f"From {port.id}", port.id, "Haifa") for port in ports)
    orders = [order(str(n), "Buyer", 5, destination="Haifa") for n in range(3)]
    week = encoded(make_problem([WEST, *ports], [Vehicle("Truck", 20)], orders=orders, sailings=sailings)).instance
    far = max(range(2), key=lambda option: week.km[0, week.job_list[0].options[option].place])
    start = Roster((Duty(0, (Run(0, tuple(Drop(job, far, (5.0,)) for job in range(3))),)),))
    assert (week.cost(start), cost_after_small_steps(week, start)) == (100, 80)


def test_trucks_with_no_trip_to_spare_trade_trips():
    trucks = [Vehicle("Cheap", 10, max_trips=2, cost_per_km=1), Vehicle("Dear", 10, max_trips=2, cost_per_km=2)]
    orders = [order(str(n), customer) for n, customer in enumerate("AABB")]
    week = encoded(make_problem([WEST, A, B], trucks, orders=orders)).instance
    trips = [Run(0, (Drop(job, 0, (10.0,)),)) for job in range(4)]
    start = Roster((Duty(0, tuple(trips[:2])), Duty(1, tuple(trips[2:]))))
    assert [cost_after_small_steps(week, start, trade_trips=chance) for chance in (0.0, 0.5)] == [200, 160]
