"""A plan of numbered orders. Ankara has four: two in one call, one on the other truck, and one collected."""

from datetime import datetime

from mdvrp_desktop.domain.orders import Load
from mdvrp_desktop.domain.plan import Pickup
from tests.builders import make_plan, trip
from tests.ui import planning

SHEETS = {
    "Nodes": planning.SHEETS["Nodes"],
    "Demands": [
        ("Customer", "Order", "Terms", "Due", "Carrier price", "Note", "Tile"),
        ("A", "S1", "FOB/CIF", datetime(2027, 1, 6), None, "<i>Gate 2</i>", 5),
        ("A", "S2", "CIF", None, 70, None, 6),
        ("A", "S3", "FOB", None, None, None, 7),
        ("A", "S4", "FCA/FOB", None, None, None, 8),
        ("B", "S5", "FOB", None, 40, None, 9),
        ("C", "S6", "FOB", None, None, None, 10),
    ],
    "Vehicles": [("ID", "Capacity", "Count"), ("Truck", 30, 3)],
    "Incoterms": [("Term", "Cost per unit", "Collected"), ("FOB", 1), ("CIF", 3), ("FCA", 0, "yes")],
    "Settings": [("Setting", "Value"), ("Unit", "pallets"), ("Plan start", datetime(2027, 1, 4, 8))],
}
PLAN = make_plan(
    trip("W", ["S1", "S2", "S5"]),
    trip("E", ["S6", "S3"]),
    collections=(Pickup(Load("S4"), "W"),),
    terms={"S1": "FOB", "S2": "CIF", "S3": "FOB", "S4": "FCA", "S5": "FOB", "S6": "FOB"},
)


def trips(planner):
    return [" ".join(load.order for load in each.loads) for each in planner.document.result.plan.trips]


def row_of(planner, order):
    """The middle of the route list's row that has this under Order."""
    routes = planner.page("routes")
    row = next(row for row, entry in enumerate(routes.entries.rows) if entry.cells.get("order") == order)
    routes.scrollTo(routes.entries.index(row, 0))
    return routes.visualRect(routes.entries.index(row, 0)).center()
