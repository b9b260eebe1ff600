"""Every table of the workbook. Reading, saving, editing and the template all follow it."""
# fmt: off

from mdvrp_desktop.language import tr
from mdvrp_desktop.tables.schema.decisions import LOCKED_LOADS, LOCKED_ROUTES, PINS, SCENARIO_CHANGES, SCENARIOS
from mdvrp_desktop.tables.schema.fleet import VEHICLES
from mdvrp_desktop.tables.schema.goods import CAPACITIES, DEMANDS, HOLDING_COSTS, PRODUCTS
from mdvrp_desktop.tables.schema.imports import IMPORT_COLUMNS
from mdvrp_desktop.tables.schema.places import DISTANCES, DURATIONS, NODES, ROADS
from mdvrp_desktop.tables.schema.sailings import SAILINGS
from mdvrp_desktop.tables.schema.settings import SETTING_VALUES, SETTINGS
from mdvrp_desktop.tables.schema.terms import ALLOWANCES, EXPORT_COSTS, TERMS, WHO_PAYS
from mdvrp_desktop.tables.schema.words import (
    AETR,
    CUSTOMER,
    DEPOT,
    FORMAT_VERSION,
    NO,
    NO_ROAD,
    NO_RULES,
    PORT,
    PRODUCT_NAMES,
    UNLIMITED,
    YES,
)

__all__ = [
    "AETR", "ALLOWANCES", "CAPACITIES", "CUSTOMER", "DEMANDS", "DEPOT", "DISTANCES", "DURATIONS", "EXPORT_COSTS",
    "FORMAT_VERSION", "HOLDING_COSTS", "IMPORT_COLUMNS", "LOCKED_LOADS", "LOCKED_ROUTES", "NO", "NODES", "NO_ROAD",
    "NO_RULES", "PINS", "PORT", "PRODUCTS", "PRODUCT_NAMES", "ROADS", "SAILINGS", "SCENARIOS", "SCENARIO_CHANGES",
    "SCHEMA", "SETTINGS", "SETTING_VALUES", "SPECS", "TERMS", "UNLIMITED", "VEHICLES", "WHO_PAYS", "YES",
    "newer_format_message",
]

SCHEMA = (
    NODES, DEMANDS, CAPACITIES, HOLDING_COSTS, VEHICLES, SAILINGS, TERMS, ALLOWANCES, EXPORT_COSTS, WHO_PAYS, PRODUCTS,
    DISTANCES, ROADS, DURATIONS, SETTINGS, PINS, LOCKED_ROUTES, LOCKED_LOADS, SCENARIOS, IMPORT_COLUMNS,
)
SPECS = {spec.name: spec for spec in SCHEMA}


def newer_format_message(version: float) -> str:
    message = tr(
        "The workbook's Format version is {version}, and this program reads version {known}. "
        "Open it with a newer MDVRP Desktop."
    )
    return message.format(version=f"{version:g}", known=FORMAT_VERSION)
