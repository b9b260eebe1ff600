"""Random problems that mix every addition to the core problem, and locks."""

import random
from dataclasses import replace
from math import inf

import numpy as np
from hypothesis import strategies

from mdvrp_desktop.domain.entities import Node, Product, Settings, Vehicle
from mdvrp_desktop.domain.evaluator import evaluate
from mdvrp_desktop.domain.plan import Locks, Plan, Route
from tests.builders import make_problem, offers

CORE = frozenset({"stock", "holding", "based", "costs", "terms", "matrix", "no roads", "sizes", "pins"})
"""What the published formulation expresses."""
EVERYTHING = CORE | {"windows", "durations", "max km", "max hours", "kg", "collection", "split", "locked route"}


def tiny_problems(features=EVERYTHING, most=5):
    """A strategy for problems of at most `most` shipments. Some of them are infeasible."""
    seeds = strategies.integers(0, 2**32)
    problems = seeds.map(lambda seed: random_problem(seed, min(most, 1 + seed % (most + 2)), features))
    return problems.filter(lambda problem: len(problem.shipments) <= most)


def random_problem(seed, customers, features=EVERYTHING):
    """Each feature is present about half of the time. The fleet grows with the customers."""
    rng = random.Random(seed)
    used = {feature for feature in sorted(features) if rng.random() < 0.5}
    depots = [_node(rng, used, f"D{number}", True) for number in range(rng.randint(1, 3))]
    buyers = [_node(rng, used, f"C{number}", False) for number in range(customers)]
    nodes = rng.sample(depots + buyers, len(depots) + customers)
    products = [_product(rng, used, name) for name in "PQ"]
    demands = {buyer.id: _order(rng, used, products) for buyer in buyers}
    if "split" in used:
        demands[buyers[0].id] = {"P": rng.randint(20, 40)}
    problem = make_problem(
        nodes,
        [_vehicle(rng, used, f"T{number}", depots, customers) for number in range(rng.randint(1, 3))],
        demands,
        products,
        Settings(split_oversize="split" in used),
        _distances(rng, used, nodes),
        _matrix(rng, nodes, 0.1, 2.0) if "durations" in used else None,
        stock=_stock(rng, depots, products, demands) if "stock" in used else None,
        holding={d.id: {p.name: rng.randint(0, 40) / 10 for p in products} for d in depots if "holding" in used},
        offers={buyer.id: _offers(rng, used) for buyer in buyers if used & {"terms", "collection"}},
    )
    if "pins" in used:
        problem = replace(problem, locks=_pins(rng, problem))
    return _with_locked_route(rng, problem) if "locked route" in used else problem


def _node(rng, used, name, is_depot):
    # A coarse grid brings ties, and customers in one place.
    node = Node(name, is_depot, x=rng.randint(0, 7) * 10, y=rng.randint(0, 7) * 10)
    if used & {"windows", "max hours"} and not is_depot:
        node = replace(node, service_hours=rng.choice([0, 0.25, 0.5]))
    if "windows" in used and rng.random() < 0.7:
        opens = rng.choice([0, rng.uniform(0, 1 if is_depot else 5)])
        width = rng.uniform(6, 12) if is_depot else rng.uniform(1, 4)
        node = replace(node, opens=opens, closes=rng.choice([inf, opens + width, opens + width]))
    return node


def _product(rng, used, name):
    space = rng.choice([0, 0.3, 1, 1.25]) if "sizes" in used else 1
    return Product(name, space, rng.choice([0, 5, 12.5]) if "kg" in used else 0)


def _order(rng, used, products):
    chosen = rng.sample(products, rng.randint(1, 2))
    return {p.name: rng.randint(1, 60) / 10 if "sizes" in used else rng.randint(1, 6) for p in chosen}


def _vehicle(rng, used, name, depots, customers):
    def sometimes(feature, value, otherwise):
        return value if feature in used and rng.random() < 0.7 else otherwise

    return Vehicle(
        name,
        capacity=rng.randint(10, 26),
        count=rng.randint(1, 2) + customers // 4,
        depot=sometimes("based", rng.choice(depots).id, None),
        fixed_cost=sometimes("costs", rng.randint(0, 60), 0),
        cost_per_km=sometimes("costs", rng.choice([0, 0.8, 1.15, 2]), 1),
        max_km=sometimes("max km", rng.randint(110, 230), inf),
        max_hours=sometimes("max hours", rng.uniform(2.5, 6), inf),
        max_kg=sometimes("kg", rng.randint(80, 200), inf),
    )


def _matrix(rng, nodes, low, high):
    return np.array([[round(rng.uniform(low, high), 2) for _ in nodes] for _ in nodes])


def _distances(rng, used, nodes):
    km = _matrix(rng, nodes, 1, 100) if "matrix" in used else np.full((len(nodes), len(nodes)), np.nan)
    if "no roads" in used:
        km[_matrix(rng, nodes, 0, 1) < 0.12] = inf
    return km


def _stock(rng, depots, products, demands):
    totals = {p.name: sum(order.get(p.name, 0) for order in demands.values()) for p in products}
    return {
        depot.id: {name: round(total * rng.uniform(0.9, 2) / len(depots)) + 2 for name, total in totals.items()}
        for depot in depots
    }


def _offers(rng, used):
    costs = {term: rng.randint(-20, 60) for term in rng.sample(["FOB", "CIF", "DAP"], rng.randint(1, 2))}
    if "collection" in used and rng.random() < 0.6:
        costs = {"EXW": rng.randint(0, 150)} | (costs if rng.random() < 0.8 else {})
    return offers(**costs)


def _pins(rng, problem):
    def some(choices):
        return {c.id: rng.choice(choices(c.id)) for c in problem.customers if choices(c.id) and rng.random() < 0.15}

    return Locks(
        depots=some(lambda _: [depot.id for depot in problem.depots]),
        vehicles=some(lambda _: [vehicle.id for vehicle in problem.vehicles]),
        terms=some(lambda customer: [offer.term for offer in problem.offers.get(customer, ())]),
    )


def _with_locked_route(rng, problem):
    """Unchanged where the route that is drawn breaks a limit."""
    stops = tuple(rng.sample(list(problem.shipments), min(len(problem.shipments), rng.randint(1, 2))))
    route = Route(rng.choice(problem.vehicles).id, rng.choice(problem.depots).id, stops)
    terms = {s.customer: offer.term for s in stops if (offer := problem.best_offer(s.customer, collected=False))}
    if not evaluate(problem, Plan((route,), terms=terms)).valid:
        return problem
    return replace(problem, locks=replace(problem.locks, routes=(route,)))
