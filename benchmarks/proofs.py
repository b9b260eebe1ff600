"""How tight the certified gap is, and how many seeded kin of `export-50` are proven."""

import random
from collections.abc import Iterator
from dataclasses import replace
from math import ceil
from pathlib import Path

from benchmarks.instances import READERS
from mdvrp_desktop import read_workbook
from mdvrp_desktop.domain.orders import Order
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.travel import build_travel
from mdvrp_desktop.solver import solve

_TIMED = ("PR11A", "PR11B", "PR12A")
"""Narrow windows, wide windows and the largest. Each takes a minute."""
_KIN = 10
_SPARE_STOCK = 0.3


def certified_gaps(data: Path) -> Iterator[list[str]]:
    yield ["Case", "Limit", "Workers", "Took", "Certified gap"]
    yield _row("`large-costs-20`, seed 2", _case(data, "hard/large-costs-20"), 10, workers=1, seed=2)
    for name in _TIMED:
        yield _row(f"`mdvrptw/{name}`", READERS["mdvrptw"](data / "public" / "mdvrptw" / f"{name}.vrp"), 60)
    model, towns = _case(data, "export/export-50"), _case(data, "export/export-1000")
    for seed in range(_KIN):
        yield _row(f"Like `export-50`, seed {seed}", kin_of(model, towns, seed), 60)


def kin_of(model: Problem, towns: Problem, seed: int) -> Problem:
    """The model's trucks, products and rates, with new orders and stock, at places drawn from those of `towns`."""
    rng, products = random.Random(seed), [product.name for product in model.products]
    drawn = rng.sample(towns.places, len(model.places))
    places = [replace(place, name=at.name, x=at.x, y=at.y) for place, at in zip(model.places, drawn, strict=True)]
    sizes = [sum(order.quantities.values()) for order in model.orders]
    orders = []
    for order in model.orders:
        size, chosen = rng.uniform(min(sizes), max(sizes)), rng.sample(products, rng.randint(2, 4))
        orders.append(Order(order.id, order.customer, _divided(size, chosen, 0.2, rng)))
    stock: dict[str, dict[str, float]] = {depot.id: {} for depot in model.depots}
    for product in products:
        ordered = sum(order.quantities.get(product, 0.0) for order in orders)
        for depot, units in _divided((1 + _SPARE_STOCK) * ordered, list(stock), 0.33, rng).items():
            stock[depot][product] = units
    travel = build_travel(places, model.geographic, model.settings)
    return replace(model, places=tuple(places), travel=travel, orders=tuple(orders), stock=stock)


def _divided(total: float, names: list[str], least_weight: float, rng: random.Random) -> dict[str, float]:
    weights = [rng.uniform(least_weight, 1.0) for _ in names]
    return {name: float(ceil(total * weight / sum(weights))) for name, weight in zip(names, weights, strict=True)}


def _case(data: Path, name: str) -> Problem:
    return read_workbook(data / "cases" / f"{name}.xlsx").problem


def _row(label: str, problem: Problem, limit: int, workers: int = 2, seed: int = 0) -> list[str]:
    result = solve(problem, time_limit=limit, workers=workers, seed=seed)
    gap = "proven" if result.status == "optimal" else "none" if result.gap is None else f"{result.gap:.1%}"
    return [label, f"{limit} s", str(workers), f"{result.seconds:.1f} s", gap]
