"""The public benchmark sets as problems. Legs are Euclidean, rounded as each set asks, and a km takes an hour."""

import csv
from collections import Counter
from collections.abc import Callable
from functools import partial
from math import inf
from pathlib import Path

import numpy as np

from mdvrp_desktop.domain.entities import Place, Product, Sailing, Settings, Vehicle
from mdvrp_desktop.domain.orders import Order
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.travel import build_travel

VRPLIB_COST_SCALE = 100
"""Vehicle costs in the heterogeneous X files are this many times those behind the best known values."""
PAPERS = Product("Papers", space=0.0)
"""For a place that has to be visited though it takes nothing, since an order has to hold something."""

Rounding = Callable[[np.ndarray], np.ndarray]


def _orders(demands: dict[str, float]) -> list[Order]:
    return [Order(customer, customer, {"Goods": units}) for customer, units in demands.items() if units]


def _problem(
    nodes: list[Place],
    orders: list[Order],
    vehicles: list[Vehicle],
    rounding: Rounding | None = None,
    sailings: tuple[Sailing, ...] = (),
) -> Problem:
    settings = Settings(speed_kmh=1.0)
    travel = build_travel(nodes, settings=settings)
    if rounding:
        travel = build_travel(nodes, settings=settings, distances=rounding(travel.km))
    products = (Product("Goods"), *([PAPERS] if any(PAPERS.name in order.quantities for order in orders) else []))
    return Problem(tuple(nodes), products, tuple(vehicles), tuple(orders), travel, settings=settings, sailings=sailings)


def _cut_to_a_decimal(km: np.ndarray) -> np.ndarray:
    return np.floor(10 * km + 1e-9) / 10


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
    demands = {node.id: row[4] for node, row in zip(nodes[:customers], places, strict=False)}
    return _problem(nodes, _orders(demands), vehicles)


def read_taillard(path: Path) -> Problem:
    header, *rows = _rows(path)
    places, kinds = rows[: int(header[0]) + 1], rows[int(header[0]) + 2 :]
    nodes = [Place(str(number), number == 0, x=row[1], y=row[2]) for number, row in enumerate(places)]
    vehicles = [
        Vehicle(f"Type {number}", capacity, int(most), fixed_cost=fixed, cost_per_km=rate)
        for number, (capacity, fixed, rate, _, most) in enumerate(kinds, start=1)
    ]
    return _problem(nodes, _orders({node.id: row[3] for node, row in zip(nodes, places, strict=True)}), vehicles)


class Vrplib:
    def __init__(self, path: Path) -> None:
        self.facts: dict[str, str] = {}
        self.sections: dict[str, dict[str, list[float]]] = {}
        for line in filter(None, map(str.strip, path.read_text().splitlines())):
            if ":" in line:
                self.facts.update([tuple(part.strip() for part in line.split(":", 1))])
            elif line[0].isalpha():
                section = self.sections.setdefault(line.removesuffix("_SECTION"), {})
            else:
                key, *values = line.split()
                section[key] = [float(value) for value in values]

    def value(self, name: str, key: str, default: float | None, column: int = 0) -> float | None:
        """From the section, or else the one value for all."""
        if name in self.sections:
            return self.sections[name][key][column]
        return float(self.facts[name]) if name in self.facts else default

    def nodes_of(self, name: str, key: str) -> tuple[str, ...]:
        return tuple(str(int(node)) for node in self.sections.get(name, {}).get(key, ()))


def read_vrplib(path: Path, rounding: Rounding | None = None) -> Problem:
    file = Vrplib(path)
    customers_of = _trucks(file)
    depots, groups = file.sections.get("DEPOT", ["1"]), file.sections.get("MUTUALLY_EXCLUSIVE_GROUP", {})
    nodes = [
        Place(
            key,
            key in depots,
            x=x,
            y=y,
            service_hours=0.0 if key in depots else file.value("SERVICE_TIME", key, 0.0),
            opens=file.value("TIME_WINDOW", key, 0.0),
            closes=file.value("TIME_WINDOW", key, inf, column=1),
            trucks=tuple(truck.id for truck, customers in customers_of.items() if key in customers),
            is_port=bool(groups) and key not in depots,
        )
        for key, (x, y) in file.sections["NODE_COORD"].items()
    ]
    orders, sailings = [], []
    for group in groups:
        ports = file.nodes_of("MUTUALLY_EXCLUSIVE_GROUP", group)
        (units,) = {file.value("DEMAND", port, None) for port in ports}
        goods = {"Goods": units} if units else {PAPERS.name: 1.0}
        orders.append(Order(f"Order {group}", f"Buyer {group}", goods, destination=f"Abroad {group}"))
        sailings += [Sailing(f"Ship {port}", port, f"Abroad {group}") for port in ports]
    for key, (units,) in () if groups else file.sections["DEMAND"].items():
        if units:
            ready, prize = file.value("RELEASE_TIME", key, 0.0), file.value("PRIZE", key, None)
            orders.append(Order(key, key, {"Goods": units}, ready=ready, carrier_price=prize))
    return _problem(nodes, orders, list(customers_of), rounding, tuple(sailings))


def _trucks(file: Vrplib) -> dict[Vehicle, tuple[str, ...]]:
    """Each kind with the customers that admit it, where the file lists them."""
    kinds = Counter(
        (
            file.value("CAPACITY", key, 0.0),
            str(int(file.value("VEHICLES_DEPOT", key, 1))),
            file.value("VEHICLES_FIXED_COST", key, 0.0) / VRPLIB_COST_SCALE,
            file.value("VEHICLES_UNIT_DISTANCE_COST", key, VRPLIB_COST_SCALE) / VRPLIB_COST_SCALE,
            file.nodes_of("VEHICLES_ALLOWED_CLIENTS", key),
        )
        for key in map(str, range(1, int(file.facts["VEHICLES"]) + 1))
    )
    limits = {
        "max_hours": float(file.facts.get("VEHICLES_MAX_DURATION", inf)),
        "max_trips": int(file.facts["DIMENSION"]) if "VEHICLES_RELOAD_DEPOT" in file.sections else 1,
    }
    return {
        Vehicle(f"Type {number}", capacity, count, depot, fixed, rate, **limits): customers
        for number, ((capacity, depot, fixed, rate, customers), count) in enumerate(kinds.items(), start=1)
    }


READERS: dict[str, Callable[[Path], Problem]] = {
    "cordeau": read_cordeau,
    "taillard": read_taillard,
    "x-hfvrp": read_vrplib,
    "mdvrptw": read_vrplib,
    "multi-trip": partial(read_vrplib, rounding=_cut_to_a_decimal),
    "choice-of-place": partial(read_vrplib, rounding=np.round),
    "site-dependent": read_vrplib,
    "prize-collecting": partial(read_vrplib, rounding=_cut_to_a_decimal),
}


def best_known(folder: Path) -> dict[str, float]:
    with (folder / "best_known.csv").open(newline="") as file:
        return {row["instance"]: float(row["best_known"]) for row in csv.DictReader(file)}
