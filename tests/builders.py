"""Small problems whose totals can be worked out by hand."""

from dataclasses import replace

from mdvrp_desktop.domain.entities import Place, Product, Settings, Vehicle
from mdvrp_desktop.domain.lock_edits import on_own_trucks
from mdvrp_desktop.domain.orders import Load, Order
from mdvrp_desktop.domain.plan import Plan, Trip, Truck
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.terms import TYPED_RATE, Offer
from mdvrp_desktop.domain.travel import build_travel

WEST, EAST = Place("W", True, "West", 0, 0), Place("E", True, "East", 100, 0)
A, B, C, D = (Place(name, x=x, y=0) for name, x in zip("ABCD", (10, 20, 80, 90), strict=True))


def make_problem(
    places=(WEST, EAST, A, B, C, D),
    vehicles=None,
    demands=None,
    products=None,
    settings=None,
    distances=None,
    durations=None,
    roads=(),
    geographic=False,
    offers=None,
    orders=None,
    **fields,
):
    """By default W A B C D E on a line, 10 tiles a customer, and two free trucks of 20: the optimum is 80.

    `demands`, by customer, gives orders without numbers. `offers` are by order.
    """
    settings = settings or Settings()
    if demands is None:
        demands = {place.id: {"Tile": 10} for place in places if not place.is_depot}
    if orders is None:
        orders = [Order(place.id, place.id, demands[place.id]) for place in places if demands.get(place.id)]
    names = dict.fromkeys(name for each in orders for name in each.quantities)
    return Problem(
        places=tuple(places),
        products=tuple(products or map(Product, names)),
        vehicles=tuple([Vehicle("Truck", 20, count=2)] if vehicles is None else vehicles),
        orders=tuple(replace(each, offers=(offers or {}).get(each.id, each.offers)) for each in orders),
        travel=build_travel(places, geographic, settings, distances, roads, durations),
        geographic=geographic,
        settings=settings,
        **fields,
    )


def order(number, customer, tiles=10, **fields):
    return Order(number, customer, {"Tile": tiles}, numbered=True, **fields)


def trip(depot, orders, vehicle="Truck", number=1):
    """`orders` are IDs or loads."""
    return Trip(Truck(vehicle, number), depot, tuple(Load(x) if isinstance(x, str) else x for x in orders))


def make_plan(*trips, **fields):
    """Each trip on a truck of its own."""
    return Plan(on_own_trucks(trips), **fields)


def offers(**costs):
    return tuple(Offer(term, ((TYPED_RATE, cost),), collected=term == "EXW") for term, cost in costs.items())
