"""The planner's own decisions: pins, locked routes and scenarios."""
# fmt: off

from dataclasses import replace

from mdvrp_desktop.language import for_tr
from mdvrp_desktop.tables.columns import Column, Entity, Kind, TableSpec
from mdvrp_desktop.tables.schema.words import CUSTOMER_KEY, DEPOT_NAMES, ORDER_NAMES, TERM_NAMES, VEHICLE_NAMES

SCENARIO_CHANGES = (
    "Allowed terms", "Close depot", "Truck count", "Truck capacity", "Fixed cost", "Cost per km", "Stock", "Setting",
)

_CUSTOMER_OR_ORDER = replace(CUSTOMER_KEY, unless="Order")
_ORDER = Column("Order", Kind.ID, for_tr("The order's number. Blank is all of the customer's orders."), ORDER_NAMES,
                refers=Entity.ORDER, since=2)

PINS = TableSpec(
    "Pins", for_tr("Your own choices for a customer or an order, which the solver keeps."),
    "pinned customers, sabitlemeler",
    (
        _CUSTOMER_OR_ORDER,
        Column("Depot", Kind.ID, "Serve it from this depot.", DEPOT_NAMES, core=True, refers=Entity.DEPOT),
        Column("Vehicle", Kind.ID, "Send it on this truck.", VEHICLE_NAMES, core=True, refers=Entity.VEHICLE),
        Column("Term", Kind.ID, "Use this term.", TERM_NAMES, core=True, refers=Entity.TERM),
        _ORDER,
    ),
)

LOCKED_ROUTES = TableSpec(
    "Locked routes", "Routes that are driven exactly as they stand: one row a stop, in order.", "kilitli rotalar",
    (
        Column("Route", Kind.ID, "The same for every stop of a route.", "rota", required=True, core=True),
        Column("Vehicle", Kind.ID, "The route's truck.", VEHICLE_NAMES, core=True, refers=Entity.VEHICLE),
        Column("Depot", Kind.ID, "The route's depot.", DEPOT_NAMES, core=True, refers=Entity.DEPOT),
        _CUSTOMER_OR_ORDER,
        Column("Load", Kind.WHOLE, "Which load of a split order. Blank is the whole order.", "yük", core=True),
        _ORDER,
    ),
)

SCENARIOS = TableSpec(
    "Scenarios", "Named sets of changes to the inputs, to solve and compare.", "senaryolar",
    (
        Column("Scenario", Kind.ID, "The same for every change of a scenario.", "senaryo", required=True, core=True),
        Column("Change", Kind.CHOICE, "What to change.", "değişiklik", choices=SCENARIO_CHANGES, core=True),
        Column("For", Kind.ID, for_tr("The customer, order, depot or truck. Blank is all of them."),
               "target, için", core=True),
        Column("Item", Kind.ID, "The product or the setting.", "kalem", core=True),
        Column("Value", Kind.ANY, "The new value.", "değer", core=True),
    ),
)
