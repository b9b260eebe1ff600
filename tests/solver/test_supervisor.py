import os
import random
import subprocess
import sys
import time
from dataclasses import replace
from pathlib import Path

import pytest

from mdvrp_desktop.domain.diagnosis import diagnose
from mdvrp_desktop.domain.entities import Place, Vehicle
from mdvrp_desktop.domain.plan import Locks, Plan
from mdvrp_desktop.solver import solve, supervisor
from mdvrp_desktop.solver.encoding import Encoding
from mdvrp_desktop.solver.instance import Solution, Tour
from mdvrp_desktop.solver.options import SolverError, UnsupportedError
from mdvrp_desktop.solver.remainder import Remainder
from mdvrp_desktop.solver.standing import Standing
from tests.builders import EAST, WEST, make_problem, trip

BEST = Solution((Tour(0, 0, (0, 1)), Tour(0, 1, (2, 3))))


def scattered(customers=90, trucks=20):
    rng = random.Random(0)
    places = [WEST, EAST, *(Place(str(n), x=rng.uniform(0, 100), y=rng.uniform(-50, 50)) for n in range(customers))]
    return make_problem(places, [Vehicle("Truck", 70, trucks)])


@pytest.fixture
def children(monkeypatch):
    started = []

    class Recorded(supervisor.Child):
        def __init__(self, *arguments):
            super().__init__(*arguments)
            started.append(self)

    monkeypatch.setattr(supervisor, "Child", Recorded)
    return started


def test_stop_keeps_the_best_plan_and_leaves_no_process(children):
    seen = []
    result = solve(
        scattered(), time_limit=600, workers=2, on_progress=seen.append, should_stop=lambda: seen and seen[-1].best
    )
    assert (result.status, result.plan) == ("feasible", seen[-1].best.plan)
    assert [child.running for child in children] == [False, False]


@pytest.mark.skipif(sys.platform == "win32" or os.nice(0) > 9, reason="needs room for a higher niceness")
@pytest.mark.parametrize(("gives_way", "nicer_by"), [(False, 0), (True, 10)])
def test_children_give_way_only_to_a_window(children, monkeypatch, gives_way, nicer_by):
    def scheduling():
        pid = children[0]._process.pid
        seen.append((os.getpriority(os.PRIO_PROCESS, pid) - os.nice(0), os.getsid(pid), os.getpgid(pid) == pid))
        return True

    seen = []
    monkeypatch.setattr(supervisor.Child, "gives_way", gives_way)
    solve(scattered(), workers=1, should_stop=scheduling)
    assert seen == [(nicer_by, os.getsid(0), True)]


def test_a_crash_is_an_error_that_carries_the_best_plan(children):
    def crash_once_there_is_a_plan(progress):
        if progress.best:
            children[0].kill()

    with pytest.raises(SolverError, match="broke down") as error:
        solve(scattered(), time_limit=600, workers=1, on_progress=crash_once_there_is_a_plan)
    assert error.value.best.status == "feasible"


def test_the_run_outlasts_one_crash_and_says_so(children):
    def crash_the_searcher(progress):
        if progress.best:
            children[1].kill()

    result = solve(scattered(), iterations=20_000, workers=2, on_progress=crash_the_searcher)
    assert result.status == "feasible"
    assert "Part of the solver broke down" in result.problems[0]


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_children_end_when_their_supervisor_is_killed():
    script = (
        "from tests.solver.test_supervisor import scattered, solve;"
        "solve(scattered(), time_limit=600, workers=1, on_progress=lambda p: p.best and print(flush=True))"
    )
    with subprocess.Popen(
        [sys.executable, "-c", script], stdout=subprocess.PIPE, cwd=Path(__file__).parents[2]
    ) as parent:
        parent.stdout.readline()
        statuses = {path: read(path) for path in Path("/proc").glob("[0-9]*/status")}
        (child,) = [path for path, status in statuses.items() if f"PPid:\t{parent.pid}\n" in status]
        parent.kill()
    for _ in range(600):
        if not (alive := "State:" in read(child) and "State:\tZ" not in read(child)):
            break
        time.sleep(0.1)
    assert not alive


def read(path):
    try:
        return path.read_text()
    except OSError:
        return ""


def test_a_seed_and_an_iteration_limit_repeat_exactly():
    first, again, other = (solve(scattered(), iterations=2000, workers=1, seed=seed) for seed in (3, 3, 4))
    assert (first.plan, first.lower_bound) == (again.plan, again.lower_bound)
    assert first.plan != other.plan


def test_solving_again_starts_from_the_current_plan():
    good = solve(scattered(), iterations=30_000, workers=1)
    assert solve(scattered(), iterations=1, workers=1, start=good.plan).plan == good.plan
    warm, cold = (solve(scattered(91), iterations=20, workers=1, start=start) for start in (good.plan, None))
    assert warm.status == "feasible"
    assert warm.evaluation.cost.total < cold.evaluation.cost.total


@pytest.mark.parametrize("workers", [1, 2])
def test_a_plan_that_is_not_proven_comes_with_a_bound(workers):
    result = solve(scattered(), time_limit=4, workers=workers)
    assert 0 < result.lower_bound <= result.evaluation.cost.total


def test_the_search_keeps_locks_and_pins():
    locks = Locks((trip("E", ["3", "1", "2"]),), depots={str(n): "W" for n in range(10, 30)})
    result = solve(replace(scattered(), locks=locks), iterations=3000, workers=1)
    assert result.status == "feasible"
    assert any(map(locks.holds, result.plan.trips))
    assert {r.depot for r in result.plan.trips for load in r.loads if load.order in locks.depots} == {"W"}


def test_too_few_trucks_give_the_fullest_partial_plan():
    result = solve(scattered(trucks=12), iterations=20_000, workers=1)
    assert (result.status, len(result.evaluation.unserved), result.lower_bound) == ("infeasible", 6, None)
    assert result.problems[-1].endswith("need one more truck like “Truck”.")


def test_a_run_that_is_stopped_before_any_plan_is_not_infeasible():
    assert solve(scattered(), should_stop=lambda: True).status == "unknown"


def test_the_published_formulation_says_what_it_does_not_support():
    with pytest.raises(UnsupportedError, match=r"\(Max km\)"):
        solve(make_problem(vehicles=[Vehicle("Truck", 20, 2, max_km=500)]), method="arc")


def test_no_orders_is_an_empty_optimum():
    assert solve(make_problem([WEST])).status == "optimal"


def standing():
    problem = make_problem()
    return Standing(Encoding(Remainder(problem, Plan())), diagnose(problem))


def test_a_solution_that_breaks_a_limit_is_refused():
    assert not standing().offer(Solution((Tour(0, 0, (0, 1, 2, 3)),)))


@pytest.mark.parametrize(
    ("bound", "expected"), [(79, ("feasible", 79)), (79.999, ("optimal", 80)), (81, ("feasible", None))]
)
def test_only_a_sound_bound_is_shown(bound, expected):
    run = standing()
    run.offer(BEST)
    run.raise_bound(bound)
    assert (run.result(0).status, run.result(0).lower_bound) == expected


def test_compiled_code_is_cached_outside_the_installation(tmp_path):
    script = "from mdvrp_desktop.solver.search.anneal import anneal; print(anneal.stats.cache_path)"
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    assert subprocess.check_output([sys.executable, "-c", script], env=environment, text=True).startswith(str(tmp_path))
