"""Times the paperwork for a large plan: python benchmarks/printing.py [--trucks 200]."""

import argparse
import random
import tempfile
import time
from collections.abc import Callable
from datetime import datetime
from pathlib import Path

from openpyxl import Workbook

from mdvrp_desktop.domain.entities import Place, Product, Settings, Vehicle
from mdvrp_desktop.domain.orders import Load, Order
from mdvrp_desktop.domain.plan import Plan, Trip, Truck
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result, unsolved_result
from mdvrp_desktop.domain.travel import build_travel

STOPS, PRODUCTS, DEPOTS = 8, 4, 5


def large_plan(trucks: int) -> tuple[Problem, Result]:
    """Stops all over western Türkiye, so that every sheet's map has a long coast."""
    rng = random.Random(0)
    nodes = [
        Place(
            str(n),
            n < DEPOTS,
            f"Şile Yapı Market {n}",
            rng.uniform(26.5, 35),
            rng.uniform(36.8, 41),
            address=f"Atatürk Caddesi {n}, Kadıköy",
            closes=500,
        )
        for n in range(DEPOTS + trucks * STOPS)
    ]
    products = tuple(Product(f"Tile {n}", kg=20) for n in range(PRODUCTS))
    orders = tuple(Order(n.id, n.id, {p.name: rng.randint(1, 90) for p in products}) for n in nodes[DEPOTS:])
    fleet = (Vehicle("Truck", 90 * STOPS * PRODUCTS, trucks),)
    settings = Settings("EUR", plan_start=datetime(2027, 3, 1, 6))
    travel = build_travel(nodes, geographic=True)
    problem = Problem(tuple(nodes), products, fleet, orders, travel, geographic=True, settings=settings)
    stops = tuple(Load(order.id) for order in orders)
    plan = Plan(tuple(Trip(Truck("Truck", n + 1), str(n % DEPOTS), stops[n::trucks]) for n in range(trucks)))
    return problem, unsolved_result(problem, plan, "edited")


def as_pdf(folder: Path, problem: Problem, result: Result) -> str:
    from mdvrp_desktop.reports.pdf import write_pdf  # starting Qt is part of the time

    pages = write_pdf(folder / "plan.pdf", problem, result)
    return f"PDF, {pages} pages, {(folder / 'plan.pdf').stat().st_size / 1e6:.1f} MB"


def as_workbook(folder: Path, problem: Problem, result: Result) -> str:
    from mdvrp_desktop.reports.excel import add_result_sheets

    book = Workbook()
    names = add_result_sheets(book, problem, result, truck_sheets=True)
    book.save(folder / "plan.xlsx")
    return f"Excel, {len(names)} sheets"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trucks", type=int, default=200)
    trucks = parser.parse_args().trucks
    problem, result = large_plan(trucks)
    print(f"{trucks} trucks of {STOPS} stops, {PRODUCTS} products a stop")
    jobs: tuple[Callable[[Path, Problem, Result], str], ...] = (as_pdf, as_workbook)
    with tempfile.TemporaryDirectory() as folder:
        for job in jobs:
            wall, cpu = time.perf_counter(), time.process_time()
            made = job(Path(folder), problem, result)
            print(f"{made}: {time.perf_counter() - wall:.1f} s ({time.process_time() - cpu:.1f} s of CPU)")


if __name__ == "__main__":
    main()
