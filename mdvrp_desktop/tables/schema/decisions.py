"""The planner's own decisions: pins, locked routes and loads, and scenarios."""
# fmt: off

from dataclasses import replace

from mdvrp_desktop.language import for_tr
from mdvrp_desktop.tables.columns import Column, Entity, Kind, TableSpec
from mdvrp_desktop.tables.schema.words import (
    CUSTOMER_KEY,
    DEPOT_NAMES,
    ORDER_NAMES,
    PRODUCT_NAMES,
    SAILING_NAMES,
    TERM_NAMES,
    VEHICLE_NAMES,
)

SCENARIO_CHANGES = (
    "Allowed terms", "Further terms", "Due date", "May split", "Close depot", "Truck count", "Truck capacity",
    "Fixed cost", "Cost per km", "Stock", "Setting",
)

_CUSTOMER_OR_ORDER = replace(CUSTOMER_KEY, unless="Order")
_ORDER = Column("Order", Kind.ID, for_tr("The order's number. Blank is all of the customer's orders."), ORDER_NAMES,
                refers=Entity.ORDER, since=2)

PINS = TableSpec(
    "Pins", for_tr("Your own choices for a customer or an order, which the solver keeps."),
    "pinned customers, sabitlemeler",
    (
        _CUSTOMER_OR_ORDER,
        Column("Depot", Kind.ID, for_tr("Serve it from this depot."), DEPOT_NAMES, core=True, refers=Entity.DEPOT),
        Column("Vehicle", Kind.ID, for_tr("Send it on this truck."), VEHICLE_NAMES, core=True,
               refers=Entity.VEHICLE),
        Column("Term", Kind.ID, for_tr("Use this term."), TERM_NAMES, core=True, refers=Entity.TERM),
        _ORDER,
        Column("Sailing", Kind.ID, for_tr("Send it by this sailing."), SAILING_NAMES, refers=Entity.SAILING, since=2),
    ),
)

LOCKED_ROUTES = TableSpec(
    "Locked routes", for_tr("Routes that are driven exactly as they stand: one row a stop, in order."),
    "kilitli rotalar",
    (
        Column("Route", Kind.ID, for_tr("The same for every stop of one truck."), "rota", required=True, core=True),
        Column("Vehicle", Kind.ID, for_tr("The route's truck."), VEHICLE_NAMES, core=True, refers=Entity.VEHICLE),
        Column("Depot", Kind.ID, for_tr("Where the trip is loaded."), DEPOT_NAMES, core=True, refers=Entity.DEPOT),
        _CUSTOMER_OR_ORDER,
        Column("Load", Kind.WHOLE, for_tr("Which load of a split order. Blank is the whole order."), "yük", core=True),
        _ORDER,
        Column("Trip", Kind.WHOLE, for_tr("Which of the truck's trips: 1, 2 and so on. Blank is as in the row above."),
               "trip no, trip number, sefer, sefer no, tur", positive=True, since=2),
    ),
)

LOCKED_LOADS = TableSpec(
    "Locked loads", for_tr("Orders that travel in just these loads: one row for each product in a load."),
    "kilitli yükler",
    (
        replace(_CUSTOMER_OR_ORDER, since=2),
        replace(_ORDER, help=for_tr("The order's number, if it has one.")),
        Column("Load", Kind.WHOLE, for_tr("The load's number: 1, 2 and so on."), "load no, yük, yük no",
               required=True, core=True, positive=True, since=2),
        Column("Product", Kind.ID, for_tr("May be blank where the order has one product."), PRODUCT_NAMES,
               core=True, refers=Entity.PRODUCT, since=2),
        Column("Quantity", Kind.NUMBER, for_tr("Units in this load. An order's loads add up to what is ordered."),
               "qty, units, miktar, adet", required=True, core=True, positive=True, most=1e9, since=2),
    ),
    since=2,
)

SCENARIOS = TableSpec(
    "Scenarios", for_tr("Named sets of changes to the inputs, to solve and compare."), "senaryolar",
    (
        Column("Scenario", Kind.ID, for_tr("The same for every change of a scenario."), "senaryo",
               required=True, core=True),
        Column("Change", Kind.CHOICE, for_tr("What to change."), "değişiklik",
               choices=SCENARIO_CHANGES, core=True),
        Column("For", Kind.ID, for_tr("The customer, order, depot or truck. Blank is all of them."),
               "target, için", core=True),
        Column("Item", Kind.ID, for_tr("The product or the setting."), "kalem", core=True),
        Column("Value", Kind.ANY, for_tr("The new value."), "değer", core=True),
    ),
)
