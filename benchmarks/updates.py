"""How few orders an update moves, and how soon, after each kind of change to a solved plan."""

import random
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path
from statistics import median
from typing import Any

from mdvrp_desktop import read_workbook
from mdvrp_desktop.domain.diagnosis import diagnose
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result, handout_of
from mdvrp_desktop.solver import solve
from mdvrp_desktop.solver.update import update

Change = Callable[[Problem, Result, random.Random], tuple[Problem, dict[str, Any]]]

_CASES = ("export/export-50", "hard/scarce-50", "full-weeks/week-40", "full-weeks/week-150")
_SOLVING_SECONDS = 5
_TRIALS = 20


def late_order(problem: Problem, _: Result, rng: random.Random) -> tuple[Problem, dict[str, Any]]:
    """One order's customer, terms and dates with another's goods."""
    like, goods = rng.sample(problem.orders, 2)
    late = replace(like, id="late", numbered=True, quantities=goods.quantities, may_split=goods.may_split)
    return replace(problem, orders=(*problem.orders, late)), {}


def broken_truck(problem: Problem, result: Result, rng: random.Random) -> tuple[Problem, dict[str, Any]]:
    return problem, {"out_of_service": [rng.choice(result.evaluation.trucks).truck]}


def updates(data: Path) -> Iterator[list[str]]:
    """A change that no plan could serve is drawn again. The orders of a broken truck are not among the others."""
    yield ["Workbook", "Change", "Complete", "Others moved: median", "Most", "Seconds: median", "Most"]
    for name in _CASES:
        problem = read_workbook(data / "cases" / f"{name}.xlsx").problem
        solved = solve(problem, time_limit=_SOLVING_SECONDS)
        for label, change in (("A late order", late_order), ("A broken truck", broken_truck)):
            trials = [_trial(problem, solved, change, random.Random(seed)) for seed in range(_TRIALS)]
            complete, moved, seconds = zip(*trials, strict=True)
            figures = f"{median(moved):g}", str(max(moved)), f"{median(seconds):.2f}", f"{max(seconds):.2f}"
            yield [f"`{Path(name).name}`", label, f"{sum(complete)} of {_TRIALS}", *figures]


def _trial(problem: Problem, solved: Result, change: Change, rng: random.Random) -> tuple[bool, int, float]:
    changed, options = change(problem, solved, rng)
    while diagnose(changed).causes:
        changed, options = change(problem, solved, rng)
    found = update(changed, replace(solved, status="outdated"), handout_of(problem, solved), **options)
    stopped = options.get("out_of_service", ())
    stranded = {load.order for trip in solved.plan.trips if trip.truck in stopped for load in trip.loads}
    return found.result.status == "feasible", len(set(found.moved) - stranded), found.result.seconds
