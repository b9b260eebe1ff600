"""Random weeks: several trips, real hours, drivers' hours, sailings, splits and locks, on top of a plain problem."""

import random
from dataclasses import replace
from datetime import datetime
from math import inf

from mdvrp_desktop.domain.entities import Place, Sailing, Settings
from mdvrp_desktop.domain.evaluator import evaluate
from mdvrp_desktop.domain.plan import Locks, Plan, Trip, Truck
from tests.builders import make_problem
from tests.solver.random_problems import _distances, _gated, _matrix, random_problem

_PLAIN = frozenset({"stock", "holding", "based", "costs", "terms", "collection", "orders", "gates", "haulier", "kg"})
WEEK = _PLAIN | {"trips", "one way", "availability", "paid hours", "loading", "hours", "margin", "aetr", "sailings"}
WEEK |= {"dates", "closing", "limits", "matrix", "no roads", "durations", "split", "pins", "locked route"}
_RARE = {"matrix", "no roads", "durations", "pins", "locked route", "closing", "limits", "gates", "collection"}


def random_week(seed, orders=3, features=WEEK):
    """Most features are present half of the time. Some weeks are infeasible.

    An order that may be split has three units, so that a brute force can try every cut.
    """
    rng = random.Random(f"week {seed}")
    used = {feature for feature in sorted(features) if rng.random() < (0.25 if feature in _RARE else 0.55)}
    plain = random_problem(seed, orders, frozenset(features) & _PLAIN)
    depots = plain.depots[: 2 + orders // 6]
    vehicles = [_vehicle(rng, used, each, depots, orders) for each in plain.vehicles]
    ports = [
        Place(f"P{n}", x=rng.randint(0, 7) * 10, y=rng.randint(0, 7) * 10) for n in range(2 * ("sailings" in used))
    ]
    places = [*depots, *(place for place in plain.places if not place.is_depot)]
    places = [_timed(rng, used, place) for place in (*places, *(_gated(rng, used, port, vehicles) for port in ports))]
    sailings = [_sailing(rng, number, rng.choice(ports)) for number in range(rng.randint(2, 3) if ports else 0)]
    listed = [_order(rng, used, order, bool(ports)) for order in plain.orders]
    if "split" in used:
        goods = rng.choice([{"P": 3}, {"P": 2, "Q": 1}])
        listed[0] = replace(listed[0], quantities=goods, may_split=True)
    problem = make_problem(
        places,
        vehicles,
        products=plain.products,
        # Slow trucks make a leg long enough for breaks and rests.
        settings=Settings(
            speed_kmh=rng.choice([6, 12, 30]),
            plan_start=datetime(2027, 3, rng.choice([8, 8, 11]), rng.choice([0, 6])),
            safety_margin=0.5 * ("margin" in used),
        ),
        distances=_distances(rng, used, places),
        durations=_matrix(rng, places, 0.5, 8.0) if "durations" in used else None,
        orders=listed,
        stock=_stock(rng, depots, listed) if "stock" in used else None,
        holding={depot.id: plain.holding.get(depot.id, {}) for depot in depots},
        sailings=tuple(sailings),
    )
    if "pins" in used:
        problem = replace(problem, locks=_pins(rng, problem))
    return _with_locked_route(rng, problem) if "locked route" in used else problem


def _sometimes(rng, used, feature, value, otherwise):
    return value if feature in used and rng.random() < 0.65 else otherwise


def _vehicle(rng, used, vehicle, depots, orders):
    first = _sometimes(rng, used, "availability", rng.choice([0, 3, 10]), 0)
    return replace(
        vehicle,
        capacity=rng.choice([2, 4, 5, 7]),
        count=rng.randint(1, 2) + orders // 5,
        depot=vehicle.depot and rng.choice(depots).id,
        max_kg=vehicle.max_kg / 3,
        max_km=_sometimes(rng, used, "limits", rng.randint(120, 300), inf),
        max_hours=_sometimes(rng, used, "limits", rng.randint(12, 60), inf),
        max_trips=_sometimes(rng, used, "trips", rng.randint(2, 3), 1),
        available_from=first,
        available_until=_sometimes(rng, used, "availability", first + rng.randint(20, 110), inf),
        cost_per_hour=_sometimes(rng, used, "paid hours", rng.choice([1, 4]), 0),
        returns=_sometimes(rng, used, "one way", False, True),
        regulated=_sometimes(rng, used, "aetr", True, False),
    )


def _timed(rng, used, place):
    day = rng.choice([[(8, 18)], [(8, 12), (13, 17)], [(6, 22)]])
    hours = tuple((24 * n + opens, 24 * n + closes) for n in range(rng.choice([5, 7])) for opens, closes in day)
    return replace(
        place,
        service_hours=0 if place.is_depot else rng.choice([0, 0.5, 1]),
        loading_hours=_sometimes(rng, used, "loading", rng.choice([0.5, 1.5]), 0) * place.is_depot,
        weekly_hours=_sometimes(rng, used, "hours", hours, ()),
        closes=_sometimes(rng, used, "closing", rng.randint(30, 120), inf),
    )


def _sailing(rng, number, port):
    opens = rng.choice([0, 0, 12, 30])
    rates = rng.randint(0, 20), rng.choice([0, 25]), rng.randint(0, 5), rng.choice([0, 10])
    return Sailing(f"S{number}", port.id, "Haifa", opens, opens + rng.randint(8, 70), *rates)


def _order(rng, used, order, may_sail):
    ready = _sometimes(rng, used, "dates", rng.choice([0, 4, 24]), 0)
    order = replace(
        order,
        quantities={name: rng.randint(1, 2) for name in order.quantities},
        ready=ready,
        not_before=_sometimes(rng, used, "dates", rng.choice([0, 0, 14, 30]), 0),
        due=_sometimes(rng, used, "dates", ready + rng.randint(10, 80), inf),
    )
    if not may_sail or rng.random() < 0.4:
        return order
    offers = tuple(replace(each, pays_port=True, pays_freight=each.term != "FOB") for each in order.offers)
    customer = "Buyer abroad" if order.numbered else order.customer
    return replace(order, customer=customer, destination="Haifa", offers=offers)


def _stock(rng, depots, orders):
    totals = {name: sum(order.quantities.get(name, 0) for order in orders) for name in "PQ"}
    return {
        depot.id: {name: round(total * rng.uniform(0.9, 1.9) / len(depots)) for name, total in totals.items()}
        for depot in depots
    }


def _pins(rng, problem):
    def some(choices):
        return {o.id: rng.choice(choices(o)) for o in problem.orders if choices(o) and rng.random() < 0.25}

    def cuts(order):
        rest = {**order.quantities, "P": order.quantities.get("P", 0) - 1}
        return [({"P": 1}, rest)] if order.may_split else []

    return Locks(
        depots=some(lambda _: [depot.id for depot in problem.depots]),
        vehicles=some(lambda _: [vehicle.id for vehicle in problem.vehicles]),
        terms=some(lambda order: [offer.term for offer in order.offers]),
        sailings=some(lambda order: [sailing.id for sailing in problem.sailings_for(order)]),
        cuts=some(cuts),
    )


def _with_locked_route(rng, problem):
    """Unchanged where the route that is drawn breaks a limit. Its sailing is pinned, as locking does."""
    cargo = rng.choice(list(problem.all_cargo(problem.locks.cuts).values()))
    if not (deliveries := problem.deliveries(cargo.order)):
        return problem
    way, order = rng.choice(deliveries), cargo.order.id
    trips = (Trip(Truck(rng.choice(problem.vehicles).id), rng.choice(problem.depots).id, (cargo.load,)),)
    terms, sailings = {order: way.offer.term} if way.offer else {}, {order: way.sailing.id} if way.sailing else {}
    if not evaluate(problem, Plan(trips, terms=terms, cuts=problem.locks.cuts, sailings=sailings)).valid:
        return problem
    return replace(problem, locks=replace(problem.locks, trips=trips, sailings={**problem.locks.sailings, **sailings}))
