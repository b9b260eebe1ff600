"""Us and the peers on the public sets: one core each, the same time, every plan rechecked by the evaluator."""

import os
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from queue import Queue
from statistics import mean
from time import monotonic
from typing import NamedTuple

from benchmarks.instances import READERS, best_known
from benchmarks.peers import PEERS
from mdvrp_desktop.domain.evaluator import evaluate
from mdvrp_desktop.domain.plan import Plan
from mdvrp_desktop.solver import solve
from mdvrp_desktop.solver.remainder import Remainder
from mdvrp_desktop.solver.week.encoding import WeekEncoding

US = "MDVRP Desktop"
SOLVERS = (US, *PEERS)
GROUPS = {
    "peers": {"cordeau": 10, "taillard": 10, "x-hfvrp": 30, "mdvrptw": 60},
    "rich peers": dict.fromkeys(("multi-trip", "choice-of-place", "site-dependent", "prize-collecting"), 30),
}
"""By table: each set's seconds."""
SECONDS = {family: seconds for group in GROUPS.values() for family, seconds in group.items()}
CANNOT_EXPRESS = {(family, "VROOM") for family in ("mdvrptw", "site-dependent", "choice-of-place", "prize-collecting")}
"""VROOM cannot limit a route's hours while leaving its start free, choose among places, or weigh a prize against km."""


class Run(NamedTuple):
    family: str
    path: Path
    best_known: float
    solver: str
    seed: int


class Outcome(NamedTuple):
    run: Run
    gap: float | None
    """None for a plan that is invalid or incomplete."""
    seconds: float


def compare(folder: Path, families: Sequence[str], solvers: Sequence[str], seed: int, lanes: int) -> Iterator[Outcome]:
    runs = [
        Run(family, folder / family / name, value, solver, seed)
        for family in families
        for name, value in best_known(folder / family).items()
        for solver in solvers
        if (family, solver) not in CANNOT_EXPRESS
    ]
    context = get_context("spawn")
    cores = context.Queue()
    for lane in range(lanes):
        cores.put(lane)
    with ProcessPoolExecutor(lanes, context, _take_core, (cores,)) as pool:
        yield from pool.map(_measure, runs)


def _take_core(cores: Queue[int]) -> None:
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {sorted(os.sched_getaffinity(0))[cores.get()]})


def _measure(run: Run) -> Outcome:
    problem, started = READERS[run.family](run.path), monotonic()
    if run.solver == US:
        plan = solve(problem, time_limit=SECONDS[run.family], seed=run.seed, workers=1).plan
    else:
        encoding = WeekEncoding(Remainder(problem, Plan()))
        plan = encoding.plan(PEERS[run.solver](encoding.instance, SECONDS[run.family], run.seed))
    seconds, evaluation = monotonic() - started, evaluate(problem, plan)
    gap = evaluation.cost.total / run.best_known - 1 if evaluation.valid and evaluation.complete else None
    return Outcome(run, gap, seconds)


def table(outcomes: Sequence[Outcome]) -> list[list[str]]:
    solvers = list(dict.fromkeys(outcome.run.solver for outcome in outcomes))
    rows = [["Set", "Instances", "Seconds", *solvers]]
    for family in dict.fromkeys(outcome.run.family for outcome in outcomes):
        gaps = [[o.gap for o in outcomes if (o.run.family, o.run.solver) == (family, name)] for name in solvers]
        rows.append([f"`{family}`", str(max(map(len, gaps))), str(SECONDS[family]), *map(_mean_gap, gaps)])
    return rows


def _mean_gap(gaps: list[float | None]) -> str:
    valid = [gap for gap in gaps if gap is not None]
    if not valid:
        return "no valid plan" if gaps else "cannot express it"
    return f"{mean(valid):.2%}" + (f" ({len(valid)} valid)" if len(valid) < len(gaps) else "")
