"""Our own cases, which no peer can express: they limit each depot's stock, and let trucks choose a depot."""

import csv
import json
import os
import random
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from time import monotonic

import psutil

from mdvrp_desktop import read_workbook
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.domain.travel import build_travel
from mdvrp_desktop.solver import solve
from mdvrp_desktop.solver.options import Progress

Row = list[str]
_SEEDS = 5
_LARGE_HEADINGS = ["Limit", "First complete plan", "Took", "Peak memory, all processes"]


def _expected(folder: Path) -> list[dict[str, str]]:
    with (folder / "expected.csv").open(newline="") as file:
        return list(csv.DictReader(file))


def _solve_command(data: Path, workbook: Path, *options: object, cache: str | None = None) -> tuple[dict, float]:
    """What `mdvrp solve --json` prints, and how long the whole command took. An invalid plan ends the benchmark."""
    command = [sys.executable, "-m", "mdvrp_desktop", "solve", workbook, "--json", "--workers", "2", *map(str, options)]
    started = monotonic()
    output = subprocess.run(
        command, capture_output=True, env=os.environ | ({"NUMBA_CACHE_DIR": cache} if cache else {})
    )
    seconds, answer = monotonic() - started, json.loads(output.stdout)
    if answer["status"] in ("optimal", "feasible") and (data / "check_plan.py").exists():
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "plan.json").write_bytes(output.stdout)
            checker = [sys.executable, data / "check_plan.py", workbook, Path(folder, "plan.json")]
            subprocess.run(checker, check=True, stdout=subprocess.DEVNULL)
    return answer, seconds


def _controllable(answer: dict) -> float:
    return answer["cost"]["total"] - answer["cost"]["incoterms"]


def small_cases(data: Path) -> Iterator[Row]:
    yield ["Cases", "As expected", "Longest solve", "Longest command"]
    for name in ("paper", "edge", "orders", "week", "ports", "splits"):
        rows, matches, solving, whole = _expected(data / "cases" / name), 0, [], []
        for row in rows:
            with tempfile.TemporaryDirectory() as empty_cache:
                answer, seconds = _solve_command(data, data / "cases" / name / row["workbook"], cache=empty_cache)
            same_total = not row["total"] or abs(answer["cost"]["total"] - float(row["total"])) < 0.011
            complete = row["status"] == "complete" and not answer["unserved"]
            matches += (complete or answer["status"] == row["status"]) and same_total
            solving.append(answer["seconds"])
            whole.append(seconds)
        yield [f"`{name}`", f"{matches} of {len(rows)}", f"{max(solving):.2f} s", f"{max(whole):.2f} s"]


def export_cases(data: Path) -> Iterator[Row]:
    yield ["Workbook", "Limit", "Took", "Status", "Total", "Against the reference", "Certified gap"]
    for name in ("export", "roads"):
        for row in sorted(
            _expected(data / "cases" / name), key=lambda row: int(Path(row["workbook"]).stem.split("-")[1])
        ):
            limit = 30 if row["status"] == "optimal" else 60
            answer, _ = _solve_command(data, data / "cases" / name / row["workbook"], "--time-limit", limit)
            reference = float(row["total"]) - float(row["of_which_incoterms"])
            yield [
                f"`{Path(row['workbook']).stem}`",
                f"{limit} s",
                f"{answer['seconds']:.1f} s",
                answer["status"],
                f"{answer['cost']['total']:,.2f}",
                f"{round(_controllable(answer) / reference - 1, 4) + 0.0:+.2%}",
                "none" if answer["gap"] is None else f"{answer['gap']:.2%}",
            ]


def tight_stock(data: Path) -> Iterator[Row]:
    return _over_seeds(data, [f"hard/scarce-{orders}" for orders in (50, 100, 200)])


def full_weeks(data: Path) -> Iterator[Row]:
    return _over_seeds(data, [f"full-weeks/week-{orders}" for orders in (15, 40, 150)])


def _over_seeds(data: Path, names: list[str]) -> Iterator[Row]:
    yield ["Workbook", "Complete plans", "Cheapest", "Dearest above cheapest", "Largest certified gap"]
    for workbook in (data / "cases" / f"{name}.xlsx" for name in names):
        answers = [_solve_command(data, workbook, "--time-limit", 20, "--seed", seed)[0] for seed in range(_SEEDS)]
        complete = sorted((answer for answer in answers if not answer["unserved"]), key=lambda a: a["cost"]["total"])
        row = [f"`{workbook.stem}`", f"{len(complete)} of {_SEEDS}"]
        if not complete:
            yield [*row, "", "", ""]
            continue
        least, most, gaps = complete[0]["cost"]["total"], complete[-1]["cost"]["total"], [a["gap"] for a in complete]
        spread = f"{(most - least) / _controllable(complete[0]):.2%}"
        yield [*row, f"{least:,.2f}", spread, "none" if None in gaps else f"{max(gaps):.1%}"]


def large_problems(data: Path) -> Iterator[Row]:
    yield ["Customers", *_LARGE_HEADINGS]
    base = read_workbook(data / "cases" / "export" / "export-1000.xlsx").problem
    for problem, limit in ((base, 10), (_multiplied(base, 5), 30)):
        yield [f"{len(problem.orders):,}", *_measure_large(problem, limit)[0]]


def largest_week(data: Path) -> Iterator[Row]:
    yield [*_LARGE_HEADINGS, "Total", "Above the long run", "Certified gap"]
    problem = read_workbook(data / "cases" / "full-weeks" / "week-600.xlsx").problem
    runs = [_measure_large(problem, limit) for limit in (60, 600)]
    best = runs[-1][1].evaluation.cost
    for row, result in runs:
        total, gap = result.evaluation.cost.total, "none" if result.gap is None else f"{result.gap:.1%}"
        yield [*row, f"{total:,.2f}", f"{(total - best.total) / (best.total - best.incoterms):.2%}", gap]


def _measure_large(problem: Problem, limit: int) -> tuple[Row, Result]:
    first, peak, started = None, 0, monotonic()

    def watch(progress: Progress) -> None:
        nonlocal first, peak
        if first is None and progress.best and progress.best.evaluation.complete:
            first = monotonic() - started
        with suppress(psutil.NoSuchProcess):
            family = [psutil.Process(), *psutil.Process().children(recursive=True)]
            peak = max(peak, sum(process.memory_info().rss for process in family))

    result = solve(problem, time_limit=limit, workers=2, on_progress=watch)
    took = f"{monotonic() - started:.1f} s"
    return [f"{limit} s", f"{first:.1f} s" if first else "none", took, f"{peak / 1e9:.2f} GB"], result


def _multiplied(problem: Problem, times: int) -> Problem:
    """Each customer several times over, scattered around its place, with stock and trucks to match."""
    rng = random.Random(0)
    copies = [
        (node.id, replace(node, id=f"{node.id}/{n}", x=node.x + rng.gauss(0, 0.1), y=node.y + rng.gauss(0, 0.1)))
        for node in map(problem.place, problem.orders_by_customer)
        for n in range(times)
    ]
    nodes = (*problem.depots, *(node for _, node in copies))
    return replace(
        problem,
        places=nodes,
        travel=build_travel(nodes, problem.geographic, problem.settings),
        vehicles=tuple(replace(vehicle, count=vehicle.count * times) for vehicle in problem.vehicles),
        orders=tuple(replace(problem.order_by_id[source], id=node.id, customer=node.id) for source, node in copies),
        stock={depot: {name: units * times for name, units in row.items()} for depot, row in problem.stock.items()},
    )
