"""What every update promises, on random weeks with random changes."""

import random
from dataclasses import replace

import pytest

from mdvrp_desktop.domain.diagnosis import diagnose
from mdvrp_desktop.domain.evaluator import evaluate
from mdvrp_desktop.domain.plan import Plan
from mdvrp_desktop.domain.result import Result, handout_of
from mdvrp_desktop.solver.update import update, updating
from mdvrp_desktop.solver.update.fitting import Fitter
from mdvrp_desktop.workbook.saving.stored_plan import StoredPlan
from tests.solver.random_weeks import random_week


@pytest.fixture(autouse=True)
def _without_the_solver(monkeypatch):
    monkeypatch.setattr(updating._Mending, "_with_the_solver", lambda _, plan, skipped: plan)


def first_plan(problem):
    plan = Fitter(problem, Plan(), (), lambda: False).fit(diagnose(problem).locked, make_room=False)
    return Result("edited", plan, evaluate(problem, plan))


def changed(problem, rng, turn):
    orders, free = list(problem.orders), [order for order in problem.orders if order.id not in problem.locks.cuts]
    orders.append(replace(rng.choice(free), id=f"late {turn}", numbered=True))
    if rng.random() < 0.4 and not problem.locks:
        orders.remove(rng.choice(free))
    return replace(problem, orders=tuple(orders))


def timings(evaluation):
    return {
        each.cargo.load: (trip.truck, trip.begins, each.start) for trip in evaluation.trips for each in trip.handovers
    }


def timelines(evaluation):
    steps = {truck.truck: [step for trip in truck.trips for step in trip.timeline] for truck in evaluation.trucks}
    return {truck: [(step.activity, round(step.start, 4)) for step in own] for truck, own in steps.items()}


@pytest.mark.parametrize("seed", range(50))
def test_the_past_stays_and_nothing_new_enters_it(seed):
    rng, problem, now = random.Random(seed), random_week(seed, orders=8), 0.0
    result = first_plan(problem)
    assert result.evaluation.valid
    for turn in range(3):
        after, now = changed(problem, rng, turn), now + rng.choice([0.5, 6, 20])
        stopped = [each.truck for each in result.evaluation.trucks if not problem.locks and rng.random() < 0.1]
        saved = StoredPlan.from_rows(StoredPlan.of(problem, result).to_rows()).result(after)
        found = update(after, saved, handout_of(after, saved), now=now, out_of_service=stopped).result
        was, times = timings(result.evaluation), timings(found.evaluation)
        nothing_cancelled = len(after.orders) > len(problem.orders)
        assert found.evaluation.valid or not nothing_cancelled or not result.evaluation.valid
        for load, (truck, begins, start) in was.items() if found.evaluation.valid else ():
            if begins < now and load.order in after.order_by_id:
                assert times[load][:2] == (truck, pytest.approx(begins, abs=1e-5))
                assert (
                    times[load][2] == pytest.approx(start, abs=1e-5) if start < now else times[load][2] > start - 1e-5
                )
        for load, (_, begins, _) in times.items() if found.evaluation.valid else ():
            assert begins > now - 1e-5 or was[load][1] < now
        untouched = set(result.plan.weeks().items()) & set(found.plan.weeks().items())
        lines = timelines(result.evaluation), timelines(found.evaluation)
        assert all(lines[0][truck] == lines[1][truck] for truck, _ in untouched if nothing_cancelled)
        assert StoredPlan.from_rows(StoredPlan.of(after, found).to_rows()).result(after).plan == found.plan
        problem, result = after, found
