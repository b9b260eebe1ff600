"""Random problems that mix every addition to the core problem, and locks."""

import random
from dataclasses import replace
from math import inf

import numpy as np
from hypothesis import strategies

from mdvrp_desktop.domain.cutting import full_loads
from mdvrp_desktop.domain.entities import Place, Product, Settings, Vehicle
from mdvrp_desktop.domain.evaluator import evaluate
from mdvrp_desktop.domain.orders import Order
from mdvrp_desktop.domain.plan import Locks, Plan, Trip, Truck
from tests.builders import make_problem, offers

CORE = frozenset(
    {"stock", "holding", "based", "costs", "terms", "matrix", "no roads", "sizes", "pins", "orders", "gates"}
)
"""What the published formulation expresses."""
EVERYTHING = CORE | {"windows", "durations", "max km", "max hours", "kg", "collection", "split", "locked route"}
EVERYTHING |= {"dates", "ready", "haulier"}


def tiny_problems(features=EVERYTHING, most=5):
    """A strategy for problems of at most `most` loads. Some of them are infeasible."""
    seeds = strategies.integers(0, 2**32)
    problems = seeds.map(lambda seed: random_problem(seed, min(most, 1 + seed % (most + 2)), features))
    return problems.filter(lambda problem: len(problem.all_cargo(full_loads(problem))) <= most)


def random_problem(seed, customers, features=EVERYTHING):
    """Each feature is present about half of the time. The fleet grows with the customers."""
    rng = random.Random(seed)
    used = {feature for feature in sorted(features) if rng.random() < 0.5}
    depots = [_node(rng, used, f"D{number}", True) for number in range(rng.randint(1, 3))]
    count = rng.randint(1, 1 + customers // 2) if "orders" in used else customers
    buyers = [_node(rng, used, f"C{number}", False) for number in range(count)]
    vehicles = [_vehicle(rng, used, f"T{number}", depots, customers) for number in range(rng.randint(1, 3))]
    places = [_gated(rng, used, place, vehicles) for place in rng.sample(depots + buyers, len(depots) + count)]
    products = [_product(rng, used, name) for name in "PQ"]
    owners = [rng.choice(buyers) for _ in range(customers)] if "orders" in used else buyers
    orders = [_order(rng, used, number, buyer, products) for number, buyer in enumerate(owners)]
    if "split" in used:
        orders[0] = replace(orders[0], quantities={"P": rng.randint(20, 40)})
    problem = make_problem(
        places,
        vehicles,
        products=products,
        settings=Settings(split_oversize="split" in used),
        distances=_distances(rng, used, places),
        durations=_matrix(rng, places, 0.1, 2.0) if "durations" in used else None,
        orders=orders,
        stock=_stock(rng, depots, products, orders) if "stock" in used else None,
        holding={d.id: {p.name: rng.randint(0, 40) / 10 for p in products} for d in depots if "holding" in used},
    )
    if "pins" in used:
        problem = replace(problem, locks=_pins(rng, problem))
    if "split" in used:
        problem = _with_pinned_cuts(problem)
    return _with_locked_route(rng, problem) if "locked route" in used else problem


def _node(rng, used, name, is_depot):
    # A coarse grid brings ties, and customers in one place.
    node = Place(name, is_depot, x=rng.randint(0, 7) * 10, y=rng.randint(0, 7) * 10)
    if used & {"windows", "max hours", "dates"} and not is_depot:
        node = replace(node, service_hours=rng.choice([0, 0.25, 0.5]))
    if "windows" in used and rng.random() < 0.7:
        opens = rng.choice([0, rng.uniform(0, 1 if is_depot else 5)])
        width = rng.uniform(6, 12) if is_depot else rng.uniform(1, 4)
        node = replace(node, opens=opens, closes=rng.choice([inf, opens + width, opens + width]))
    return node


def _product(rng, used, name):
    space = rng.choice([0, 0.3, 1, 1.25]) if "sizes" in used else 1
    return Product(name, space, rng.choice([0, 5, 12.5]) if "kg" in used else 0)


def _gated(rng, used, place, vehicles):
    if "gates" not in used or rng.random() > (0.15 if place.is_depot else 0.4):
        return place
    return replace(place, trucks=tuple(truck.id for truck in rng.sample(vehicles, max(1, len(vehicles) - 1))))


def _order(rng, used, number, buyer, products):
    def sometimes(feature, value, otherwise):
        return value if feature in used and rng.random() < 0.5 else otherwise

    chosen, first = rng.sample(products, rng.randint(1, 2)), sometimes("dates", rng.uniform(0, 4), 0)
    return Order(
        f"SO{number}" if "orders" in used else buyer.id,
        buyer.id,
        {p.name: rng.randint(1, 60) / 10 if "sizes" in used else rng.randint(1, 6) for p in chosen},
        _offers(rng, used) if used & {"terms", "collection"} else (),
        numbered="orders" in used,
        ready=sometimes("ready", rng.uniform(0, 2.5), 0),
        not_before=first,
        due=sometimes("dates", first + rng.uniform(1.5, 4), inf),
        carrier_price=sometimes("haulier", rng.randint(0, 150), None),
    )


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


def _matrix(rng, places, low, high):
    return np.array([[round(rng.uniform(low, high), 2) for _ in places] for _ in places])


def _distances(rng, used, places):
    km = _matrix(rng, places, 1, 100) if "matrix" in used else np.full((len(places), len(places)), np.nan)
    if "no roads" in used:
        km[_matrix(rng, places, 0, 1) < 0.12] = inf
    return km


def _stock(rng, depots, products, orders):
    totals = {p.name: sum(order.quantities.get(p.name, 0) for order in orders) for p in products}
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
        return {o.id: rng.choice(choices(o)) for o in problem.orders if choices(o) and rng.random() < 0.15}

    return Locks(
        depots=some(lambda _: [depot.id for depot in problem.depots]),
        vehicles=some(lambda _: [vehicle.id for vehicle in problem.vehicles]),
        terms=some(lambda order: [offer.term for offer in order.offers]),
    )


def _with_pinned_cuts(problem):
    """The plain methods choose no cut, and keep no order's loads to one way of going. random_weeks.py has the rest."""
    cuts = full_loads(problem)

    def by_truck(order):
        return replace(order, carrier_price=None, offers=tuple(each for each in order.offers if not each.collected))

    orders = tuple(replace(by_truck(o) if o.id in cuts else o, may_split=o.id in cuts) for o in problem.orders)
    terms = {order: term for order, term in problem.locks.terms.items() if order not in cuts}
    return replace(problem, orders=orders, locks=replace(problem.locks, cuts=cuts, terms=terms))


def _with_locked_route(rng, problem):
    """Unchanged where the route that is drawn breaks a limit."""
    cargo = problem.all_cargo(cuts := full_loads(problem))
    loads = tuple(rng.sample(list(cargo), min(len(cargo), rng.randint(1, 2))))
    trip = Trip(Truck(rng.choice(problem.vehicles).id), rng.choice(problem.depots).id, loads)
    terms = {x.order: offer.term for x in loads if (offer := problem.best_offer(cargo[x].order, collected=False))}
    if not evaluate(problem, Plan((trip,), terms=terms, cuts=cuts)).valid:
        return problem
    return replace(problem, locks=replace(problem.locks, trips=(trip,)))
