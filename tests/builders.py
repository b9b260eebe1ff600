"""Small problems whose totals can be worked out by hand."""

from mdvrp_desktop.domain.entities import Node, Product, Settings, Vehicle
from mdvrp_desktop.domain.plan import Route, Stop
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.terms import TYPED_RATE, Offer
from mdvrp_desktop.domain.travel import build_travel

WEST, EAST = Node("W", True, "West", 0, 0), Node("E", True, "East", 100, 0)
A, B, C, D = (Node(name, x=x, y=0) for name, x in zip("ABCD", (10, 20, 80, 90), strict=True))


def make_problem(
    nodes=(WEST, EAST, A, B, C, D),
    vehicles=None,
    demands=None,
    products=None,
    settings=None,
    distances=None,
    durations=None,
    roads=(),
    geographic=False,
    **fields,
):
    """By default W A B C D E on a line, 10 tiles a customer, and two free trucks of 20: the optimum is 80."""
    settings = settings or Settings()
    if demands is None:
        demands = {node.id: {"Tile": 10} for node in nodes if not node.is_depot}
    names = dict.fromkeys(name for order in demands.values() for name in order)
    return Problem(
        nodes=tuple(nodes),
        products=tuple(products or map(Product, names)),
        vehicles=tuple([Vehicle("Truck", 20, count=2)] if vehicles is None else vehicles),
        demands=demands,
        travel=build_travel(nodes, geographic, settings, distances, roads, durations),
        geographic=geographic,
        settings=settings,
        **fields,
    )


def route(depot, customers, vehicle="Truck"):
    return Route(vehicle, depot, tuple(map(Stop, customers)))


def offers(**costs):
    return tuple(Offer(term, ((TYPED_RATE, cost),)) for term, cost in costs.items())
