"""A tile maker's week, in full and at its plainest. The towns and ports are real, and all else is invented."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from math import inf

from mdvrp_desktop.domain.terms import INCOTERMS, INSURANCE, SELLER_PAYS
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.columns import TableSpec
from mdvrp_desktop.tables.defaults import OFFICE_HOURS, new_workbook
from mdvrp_desktop.tables.table import Cell, Table, Tables

# fmt: off
MONDAY = datetime(2027, 3, 8, 6)
MON, TUE, WED, THU, FRI, SAT = (datetime(2027, 3, 8 + day) for day in range(6))


def at(day: datetime, hour: int) -> datetime:
    return day.replace(hour=hour)


PRODUCTS = [  # space, kg and value of a pallet
    ("Floor 60x60", 1, 960, 450), ("Wall 30x90", 1, 840, 480), ("Porcelain 60x120", 1, 1000, 820),
    ("Washbasin", 1, 300, 610),
]
GATE, LUNCH = "Mon-Sat 08:00-22:00", "Mon-Fri 08:30-12:30, 13:30-18:00"
PLACE = ("ID", "Name", "Latitude", "Longitude", "Address", "Hours")
DEPOTS = [  # and the minutes of loading
    ("BOZ", "Bozüyük plant", 39.91, 30.04, "Bozüyük, Bilecik", "Mon-Sat 06:00-22:00", 75),
    ("CAN", "Çan plant", 40.03, 27.05, "Çan, Çanakkale", "Mon-Sat 06:00-22:00", 75),
    ("TUR", "Turgutlu warehouse", 38.50, 27.70, "Turgutlu, Manisa", "Mon-Fri 07:00-19:00", 60),
]
PORTS = [  # and the minutes of a call, and a note
    ("GEM", "Gemlik", 40.41, 29.11, "Gemlik, Bursa", GATE, 90, "Book a gate slot"),
    ("AMB", "Ambarlı", 40.97, 28.68, "Beylikdüzü, İstanbul", GATE, 120),
    ("DER", "Derince", 40.75, 29.83, "Derince, Kocaeli", GATE, 90),
    ("ALI", "Aliağa", 38.77, 26.93, "Nemrut Bay, Aliağa, İzmir", GATE, 90),
    ("MER", "Mersin", 36.80, 34.64, "Akdeniz, Mersin", GATE, 120),
    ("PEN", "Pendik", 40.86, 29.27, "Ro-Ro terminal, Pendik, İstanbul", None, 60, "Originals travel with the driver"),
    ("HAL", "Halkalı", 41.03, 28.78, "Rail terminal, Küçükçekmece, İstanbul", "Mon-Fri 08:00-17:00", 60),
]
DEALERS = [  # and the minutes of a call, a note, and the trucks that may call
    ("ANK", "Başkent Seramik", 39.93, 32.86, "Altındağ, Ankara", LUNCH, 60, "No forklift: bring a pallet truck"),
    ("ESK", "Porsuk Yapı", 39.78, 30.52, "Tepebaşı, Eskişehir", f"{OFFICE_HOURS}; Sat 09:00-13:00", 30),
    ("KON", "Meram Otel site", 37.87, 32.48, "Meram, Konya", "Mon-Sat 08:00-17:00", 60, "Ask for the site manager"),
    ("BAL", "Karesi Banyo", 39.65, 27.88, "Karesi, Balıkesir", OFFICE_HOURS, 30),
    ("BUR", "Nilüfer Karo", 40.21, 28.98, "Nilüfer, Bursa", LUNCH, 45),
    ("IZM", "Kordon Yapı Market", 38.46, 27.22, "Bornova, İzmir", OFFICE_HOURS, 45),
    ("IST", "Moda Dekor", 40.99, 29.03, "Kadıköy, İstanbul", "Mon-Fri 10:00-16:00", 45, "A narrow street", "Rigid"),
    ("ANT", "Lara Yapı", 36.90, 30.70, "Muratpaşa, Antalya", OFFICE_HOURS, 45),
    ("DEN", "Pamukkale İnşaat", 37.78, 29.09, "Merkezefendi, Denizli", OFFICE_HOURS, 30),
]
ORDER = ("Order", "Customer", "Terms", "Destination", "Ready", "Due", "Carrier price", "May split", "Note")
ORDERS = [  # and the pallets of each product
    (("SO-2101", "Carmel Tile Imports", "FOB/CFR", "Haifa"), (0, 0, 22, 0)),
    (("SO-2102", "Carmel Tile Imports", "FOB", "Haifa", at(TUE, 12)), (0, 6, 0, 4)),
    (("SO-2103", "Orwell Ceramics", "FOB/CFR/CIF", "Felixstowe"), (12, 6, 0, 0)),
    (("SO-2104", "Hudson Surfaces", "FOB/CIF", "New York", None, None, None, "yes", "Heat-treated pallets only"),
     (26, 10, 0, 0)),
    (("SO-2105", "Azulejos Turia", "FOB/CFR", "Valencia", at(TUE, 8)), (0, 8, 0, 6)),
    (("SO-2106", "Kolkheti Build", "FAS/FOB/CFR", "Poti"), (6, 5, 0, 2)),
    (("SO-2107", "Red Sea Interiors", "CFR/CIF", "Jeddah", at(WED, 8)), (0, 4, 10, 5)),
    (("SO-2108", "Donau Fliesen", "FCA/CPT/CIP", "Vienna"), (0, 4, 5, 0)),
    (("SO-2109", "Adria Bagni", "DAP/DPU/DDP", "Trieste"), (3, 0, 4, 6)),
    (("SO-2110", "ANK", "DAP", None, None, TUE), (6, 4, 2, 1)),
    (("SO-2111", "ANK", "DAP", None, at(WED, 8), FRI), (0, 3, 0, 2)),
    (("SO-2112", "ESK", "EXW/DAP", None, None, WED), (3, 2, 0, 0)),
    (("SO-2113", "KON", "DAP", None, None, THU, None, None, "For the second floor"), (0, 4, 3, 3)),
    (("SO-2114", "BAL", "DAP", None, None, WED), (4, 3, 0, 1)),
    (("SO-2115", "BUR", "DAP", None, None, TUE), (5, 0, 2, 0)),
    (("SO-2116", "BUR", "EXW", None, None, None, None, None, "Their driver calls a day ahead"), (0, 2, 0, 0)),
    (("SO-2117", "IZM", "DAP", None, None, THU), (7, 4, 0, 2)),
    (("SO-2118", "IST", "DAP", None, None, THU), (0, 3, 2, 3)),
    (("SO-2119", "ANT", "DAP", None, None, FRI, 340), (2, 0, 0, 1)),
    (("SO-2120", "DEN", "DAP", None, None, FRI, 420), (4, 3, 0, 0)),
]
SAILINGS = [  # opens, cut-off, then freight and port charges, each for a pallet and for a shipment
    ("Levant 11A", "GEM", "Haifa", None, at(WED, 17), 78, None, 7, 90),
    ("Levant 11B", "ALI", "Haifa", None, at(THU, 12), 36, None, 7, 90),
    ("Levant 11C", "MER", "Haifa", at(WED, 8), at(SAT, 12), 31, None, 6, 80),
    ("North Sea 07A", "AMB", "Felixstowe", None, at(TUE, 16), 66, 60, 9, 120),
    ("North Sea 07B", "GEM", "Felixstowe", None, at(WED, 12), 71, 60, 7, 90),
    ("Atlantic 23A", "AMB", "New York", at(TUE, 8), at(THU, 12), 112, 75, 9, 120),
    ("Atlantic 23B", "ALI", "New York", at(TUE, 8), at(FRI, 12), 105, 75, 7, 90),
    ("West Med 15A", "GEM", "Valencia", None, at(WED, 12), 54, None, 7, 90),
    ("West Med 15B", "ALI", "Valencia", at(TUE, 8), at(THU, 17), 47, None, 7, 90),
    ("Black Sea 04A", "DER", "Poti", None, at(WED, 16), 58, None, 6, 70),
    ("Black Sea 04B", "AMB", "Poti", None, at(THU, 16), 49, None, 9, 120),
    ("Red Sea 19A", "DER", "Jeddah", at(TUE, 8), at(THU, 17), 92, 60, 6, 70),
    ("Red Sea 19B", "MER", "Jeddah", at(WED, 8), at(SAT, 12), 61, 60, 6, 80),
    ("Thursday train", "HAL", "Vienna", at(TUE, 8), at(THU, 11), 96, None, 4, 40),
    ("Tuesday Ro-Ro", "PEN", "Trieste", None, at(TUE, 15), 88, None, None, 110),
    ("Friday Ro-Ro", "PEN", "Trieste", at(WED, 15), at(FRI, 15), 94, None, None, 110),
]
STOCK = [("BOZ", 50, 45, 60, 24), ("CAN", 40, inf, 0, 12), ("TUR", 36, 30, 0, 16)]
HOLDING = [("BOZ", 7, 6, 9, 5), ("CAN", 7, 6, None, 6), ("TUR", 9, 8, None, 5)]
VEHICLE = ("ID", "Capacity", "Max kg", "Count", "Depot", "Fixed cost", "Cost per km", "Cost per hour", "Max trips",
           "Available from", "Available until", "Returns")
VEHICLES = [
    ("Bozüyük semi", 24, 24000, 2, "BOZ", 90, 0.85, 4, 4, None, at(SAT, 14)),
    ("Çan semi", 24, 24000, 1, "CAN", 90, 0.85, 4, 4, at(MON, 13), at(SAT, 14)),
    ("Rigid", 14, 12000, 1, "BOZ", 60, 0.6, 4, 4, None, at(FRI, 20)),
    ("Hired semi", 24, 24000, 4, None, 240, 1.45, None, 1, None, None, schema.NO),
]
RECHARGES = {"FCA": 6, "FAS": 14, "FOB": 19}
"""What a buyer pays on top for a pallet, here by term, and below where the price list has the carriage in it."""
OWN_RECHARGES = [
    ("CFR", "Carmel Tile Imports", 96), ("CFR", "Orwell Ceramics", 97), ("CIF", "Orwell Ceramics", 101),
    ("CIF", "Hudson Surfaces", 122), ("CFR", "Azulejos Turia", 74), ("CFR", "Kolkheti Build", 70),
    ("CFR", "Red Sea Interiors", 105), ("CIF", "Red Sea Interiors", 109), ("CPT", "Donau Fliesen", 118),
    ("CIP", "Donau Fliesen", 119), ("DAP", "Adria Bagni", 165), ("DPU", "Adria Bagni", 173),
    ("DDP", "Adria Bagni", 190),
]
OPERATIONS = [  # Freight and port charges are the sailings'.
    ("Packing", None, 6), ("Loading", None, 2), ("Export clearance", None, None, 95), ("Loading on board", None, 4),
    (INSURANCE, None, None, None, 0.3), ("Destination terminal", None, 9, 85), ("On-carriage", None, 28),
    ("Unloading", None, 5), ("Import clearance and duties", None, None, 140, 5),
]
SCENARIOS = [
    ("SO-2101 sold FOB", "Allowed terms", "SO-2101", None, "FOB"),
    ("Turgutlu closed", "Close depot", "TUR"),
    ("Turgutlu closed", "Stock", "CAN", "Floor 60x60", "unlimited"),
    ("Turgutlu closed", "Stock", "CAN", "Washbasin", "unlimited"),
    ("A third semi at Bozüyük", "Truck count", "Bozüyük semi", None, 3),
]
SETTINGS: dict[str, Cell] = {"Currency": "EUR", "Unit": "pallets", "Plan start": MONDAY, "Speed (km/h)": 65.0}
PLAIN_ORDERS = {"ANK": (9, 4), "ESK": (3, 2), "KON": (4, 6), "BAL": (4, 3), "BUR": (7, 0), "IZM": (8, 5), "DEN": (4, 3)}
# fmt: on


def export_week() -> Tables:
    products = [product[0] for product in PRODUCTS]
    nodes = [
        *_named((*PLACE, "Loading (min)"), DEPOTS, Type=schema.DEPOT),
        *_named((*PLACE, "Service (min)", "Note"), PORTS, Type=schema.PORT),
        *_named((*PLACE, "Service (min)", "Note", "Trucks"), DEALERS, Type=schema.CUSTOMER),
    ]
    orders = [
        dict(zip(ORDER, details, strict=False)) | {name: n for name, n in zip(products, pallets, strict=True) if n}
        for details, pallets in ORDERS
    ]
    rates: list[Sequence[Cell]] = [(term, None, None, None, RECHARGES.get(term)) for term in INCOTERMS if term != "DAP"]
    rates.append(("DAP", 8))  # At home it is packing and loading alone. An export has its own row, which is added up.
    rates += [(term, None, customer, None, rate) for term, customer, rate in OWN_RECHARGES]
    # This seller also insures what travels at its own risk.
    pays = {**SELLER_PAYS, INSURANCE: ("CIF", "CIP", "DAP", "DPU", "DDP")}
    ticks = ([name, *(term in payers or None for term in INCOTERMS)] for name, payers in pays.items())
    tables = new_workbook().with_tables(
        _by_heading(schema.NODES, nodes),
        _by_heading(schema.DEMANDS, orders, products),
        _by_heading(schema.VEHICLES, _named(VEHICLE, VEHICLES)),
        _table(schema.SAILINGS, SAILINGS),
        _table(schema.CAPACITIES, STOCK, products),
        _table(schema.HOLDING_COSTS, HOLDING, products),
        _table(schema.TERMS, rates),
        _table(schema.EXPORT_COSTS, OPERATIONS),
        _table(schema.WHO_PAYS, ticks, INCOTERMS),
        _table(schema.PRODUCTS, PRODUCTS),
        _table(schema.SCENARIOS, SCENARIOS),
    )
    for name, value in SETTINGS.items():
        tables = tables.with_setting(name, value)
    return tables


def three_sheets() -> Tables:
    """Places, orders and trucks, with no times and no terms."""
    towns = {row[0]: (row[4].rpartition(", ")[2], *row[2:4]) for row in DEALERS if row[0] in PLAIN_ORDERS}
    plants = [(row[1], *row[2:4]) for row in DEPOTS[:2]]
    headings = ("ID", "Latitude", "Longitude")
    nodes = [*_named(headings, plants, Type=schema.DEPOT), *_named(headings, towns.values(), Type=schema.CUSTOMER)]
    orders = ([towns[id_][0], *(n or None for n in pallets)] for id_, pallets in PLAIN_ORDERS.items())
    return Tables().with_tables(
        _by_heading(schema.NODES, nodes),
        _table(schema.DEMANDS, orders, ("Floor tile (pallets)", "Wall tile (pallets)")),
        _table(schema.VEHICLES, [("Semi", 24, 3, None, 120, 1.1), ("Rigid", 14, 2, None, 70, 0.75)]),
    )


def _named(headings: Sequence[str], rows: Iterable[Sequence[Cell]], **shared: Cell) -> list[dict[str, Cell]]:
    return [dict(zip(headings, row, strict=False)) | shared for row in rows]


def _by_heading(spec: TableSpec, rows: Iterable[Mapping[str, Cell]], across: Sequence[str] = ()) -> Table:
    names = [*(column.name for column in spec.columns), *across]
    return Table.new(spec, across, (_as_cells(map(row.get, names)) for row in rows))


def _table(spec: TableSpec, rows: Iterable[Sequence[Cell]], across: Iterable[str] = ()) -> Table:
    return (Table.keyed if spec.wide else Table.new)(spec, across, map(_as_cells, rows))


def _as_cells(values: Iterable[Cell]) -> list[Cell]:
    return [float(value) if type(value) is int else value for value in values]
