"""The public benchmark sets as problems. Distances are unrounded and Euclidean, and one km takes one hour."""

import csv
from collections import Counter
from collections.abc import Callable
from math import inf
from pathlib import Path

from mdvrp_desktop.domain.entities import Place, Product, Settings, Vehicle
from mdvrp_desktop.domain.orders import Order
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.travel import build_travel

VRPLIB_COST_SCALE = 100
"""Vehicle costs in the heterogeneous X files are this many times those behind the best known values."""


def _problem(nodes: list[Place], demands: dict[str, float], vehicles: list[Vehicle]) -> Problem:
    settings = Settings(speed_kmh=1.0)
    orders = tuple(Order(customer, customer, {"Goods": units}) for customer, units in demands.items() if units)
    travel = build_travel(nodes, settings=settings)
    return Problem(tuple(nodes), (Product("Goods"),), tuple(vehicles), orders, travel, settings=settings)


def _rows(path: Path) -> list[list[float]]:
    return [[float(word) for word in line.split()] for line in path.read_text().splitlines() if line.strip()]


def read_cordeau(path: Path) -> Problem:
    header, *rows = _rows(path)
    trucks, customers, depots = map(int, header[1:4])
    limits, places = rows[:depots], rows[depots:]
    nodes = [
        Place(str(number), number > customers, x=row[1], y=row[2], service_hours=row[3])
        for number, row in enumerate(places, start=1)
    ]
    vehicles = [
        Vehicle(f"Truck {depot.id}", capacity, trucks, depot.id, max_hours=duration or inf)
        for depot, (duration, capacity) in zip(nodes[customers:], limits, strict=True)
    ]
    return _problem(nodes, {node.id: row[4] for node, row in zip(nodes[:customers], places, strict=False)}, vehicles)


def read_taillard(path: Path) -> Problem:
    header, *rows = _rows(path)
    places, kinds = rows[: int(header[0]) + 1], rows[int(header[0]) + 2 :]
    nodes = [Place(str(number), number == 0, x=row[1], y=row[2]) for number, row in enumerate(places)]
    vehicles = [
        Vehicle(f"Type {number}", capacity, int(most), fixed_cost=fixed, cost_per_km=rate)
        for number, (capacity, fixed, rate, _, most) in enumerate(kinds, start=1)
    ]
    return _problem(nodes, {node.id: row[3] for node, row in zip(nodes, places, strict=True)}, vehicles)


def read_vrplib(path: Path) -> Problem:
    facts: dict[str, str] = {}
    sections: dict[str, dict[str, list[float]]] = {}
    for line in filter(None, map(str.strip, path.read_text().splitlines())):
        if ":" in line:
            facts.update([tuple(part.strip() for part in line.split(":", 1))])
        elif line[0].isalpha():
            section = sections.setdefault(line.removesuffix("_SECTION"), {})
        else:
            key, *values = line.split()
            section[key] = [float(value) for value in values]

    def value(name: str, key: str, default: float, column: int = 0) -> float:
        return sections[name][key][column] if name in sections else default

    nodes = [
        Place(
            key,
            key in sections["DEPOT"],
            x=x,
            y=y,
            service_hours=value("SERVICE_TIME", key, 0.0),
            opens=value("TIME_WINDOW", key, 0.0),
            closes=value("TIME_WINDOW", key, inf, column=1),
        )
        for key, (x, y) in sections["NODE_COORD"].items()
    ]
    kinds = Counter(
        (
            value("CAPACITY", key, float(facts.get("CAPACITY", 0))),
            str(int(value("VEHICLES_DEPOT", key, 1))),
            value("VEHICLES_FIXED_COST", key, 0.0) / VRPLIB_COST_SCALE,
            value("VEHICLES_UNIT_DISTANCE_COST", key, VRPLIB_COST_SCALE) / VRPLIB_COST_SCALE,
        )
        for key in map(str, range(1, int(facts["VEHICLES"]) + 1))
    )
    max_hours = float(facts.get("VEHICLES_MAX_DURATION", inf))
    vehicles = [
        Vehicle(f"Type {number}", capacity, count, depot, fixed, rate, max_hours=max_hours)
        for number, ((capacity, depot, fixed, rate), count) in enumerate(kinds.items(), start=1)
    ]
    return _problem(nodes, {key: units for key, (units,) in sections["DEMAND"].items()}, vehicles)


READERS: dict[str, Callable[[Path], Problem]] = {
    "cordeau": read_cordeau,
    "taillard": read_taillard,
    "x-hfvrp": read_vrplib,
    "mdvrptw": read_vrplib,
}


def best_known(folder: Path) -> dict[str, float]:
    with (folder / "best_known.csv").open(newline="") as file:
        return {row["instance"]: float(row["best_known"]) for row in csv.DictReader(file)}
