"""A tile maker's export week that uses every table. The company, its orders, rates and road lengths are invented."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime, time
from math import inf

from mdvrp_desktop.domain.terms import INCOTERMS, INSURANCE, SELLER_PAYS
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.columns import TableSpec
from mdvrp_desktop.tables.table import Cell, Table, Tables

# fmt: off
MONDAY = datetime(2027, 3, 8, 6)


def day(number: int, hour: int) -> datetime:
    """Monday is day 1."""
    return MONDAY.replace(day=MONDAY.day + number - 1, hour=hour)


PRODUCTS = [  # pallets, kg and value of a box
    ("Floor 60x60", 0.03125, 30, 14), ("Wall 30x90", 0.025, 21, 12), ("Porcelain 60x120", 0.04, 32, 26),
    ("Mosaic", 0.0125, 11, 31), ("Washbasin", 0.0625, 14, 38),
]
DEPOTS = [
    ("BOZ", "Bozüyük plant", 39.91, 30.04, time(6), day(5, 18)),
    ("CAN", "Çan plant", 40.03, 27.05, time(6), day(5, 18)),
    ("TUR", "Turgutlu warehouse", 38.50, 27.70, time(8), day(5, 18)),
]
CUSTOMERS = [  # ID, name, latitude, longitude, address, note, service, opens, closes, allowed terms, boxes
    ("FEL", "Felixstowe order, Gemlik Port", 40.41, 29.09, "Container gate, Gemlik, Bursa", "Book a gate slot",
     90, time(8), day(2, 12), "FOB CFR CIF", (320, 120, 0, 0, 0)),
    ("HAI", "Haifa order, Gemlik Port", 40.42, 29.11, "General cargo quay, Gemlik, Bursa", None,
     60, time(8), day(3, 17), "FAS FOB", (0, 200, 0, 160, 0)),
    ("NYC", "New York order, Aliağa Port", 38.77, 26.93, "Nemrut Bay, Aliağa, İzmir", "Heat-treated pallets only",
     120, day(2, 8), day(3, 16), "FOB CIF", (640, 0, 520, 0, 0)),
    ("VLC", "Valencia order, İzmir Port", 38.44, 27.15, "Alsancak, İzmir", None,
     75, time(8), day(2, 16), "FOB CFR", (0, 160, 100, 0, 48)),
    ("CAS", "Casablanca order, Ambarlı Port", 40.97, 28.69, "Beylikdüzü, İstanbul", "Originals travel with the driver",
     90, time(9), day(2, 15), "CFR CIF", (192, 0, 0, 240, 64)),
    ("POT", "Poti order, Derince Port", 40.75, 29.83, "Derince, Kocaeli", None,
     60, time(8), day(3, 12), "FAS FOB CFR", (128, 160, 0, 0, 32)),
    ("JED", "Jeddah order, Mersin Port", 36.80, 34.64, "Akdeniz, Mersin", "The vessel sails on Thursday",
     120, day(2, 8), day(3, 18), "CFR CIF", (0, 0, 300, 160, 80)),
    ("VIE", "Vienna order, Halkalı rail terminal", 41.02, 28.77, "Küçükçekmece, İstanbul", "For Tuesday's train",
     60, time(10), day(2, 11), "FCA CPT CIP", (0, 120, 125, 80, 0)),
    ("MUN", "Munich order, Pendik Ro-Ro", 40.86, 29.27, "Pendik, İstanbul", None,
     45, time(9), day(3, 20), "DAP DPU DDP", (96, 0, 100, 0, 96)),
    ("SOF", "Sofia order, Çorlu forwarder", 41.16, 27.80, "Çorlu, Tekirdağ", "The buyer can also collect",
     45, time(9), day(4, 17), "EXW FCA", (160, 80, 0, 0, 0)),
    ("BAK", "Baku order, Ankara forwarder", 39.97, 32.62, "Sincan, Ankara", "The buyer can also collect",
     45, time(9), day(4, 17), "EXW FCA", (0, 120, 0, 80, 32)),
    ("ERB", "Erbil order, buyer's truck", 39.90, 30.05, None, "The driver calls a day ahead",
     None, None, None, "EXW", (256, 0, 0, 0, 0)),
    ("ANK", "Ankara dealer", 39.93, 32.86, "Altındağ, Ankara", "No forklift: bring a pallet truck",
     60, time(9), day(2, 18), "Domestic", (96, 80, 50, 0, 16)),
    ("ESK", "Eskişehir dealer", 39.78, 30.52, "Tepebaşı, Eskişehir", None,
     30, time(9), time(17), "Domestic", (64, 40, 0, 80, 0)),
    ("KON", "Konya hotel site", 37.87, 32.48, "Selçuklu, Konya", "Ask for the site manager",
     60, day(2, 8), day(2, 17), "Domestic", (0, 120, 75, 0, 48)),
    ("BAL", "Balıkesir dealer", 39.65, 27.88, "Karesi, Balıkesir", None,
     30, time(9), time(18), "Domestic", (64, 80, 0, 0, 16)),
]
STOCK = [("BOZ", 1100, 700, 500, 400, 200), ("CAN", 800, 800, 400, inf, 120), ("TUR", 700, 300, 750, 0, 200)]
HOLDING = [
    ("BOZ", 0.22, 0.18, 0.34, 0.2, 0.45), ("CAN", 0.19, 0.16, 0.38, 0.15, 0.5), ("TUR", 0.3, 0.26, 0.31, None, 0.4),
]
VEHICLES = [
    ("Own semi", 33, 2, "BOZ", 90, 0.95, 1700, 48, 24000),
    ("Hired semi", 33, 5, None, 240, 1.1, None, 60, 24000),
    ("Rigid", 18, 3, None, 110, 0.7, 700, 14, 12000),
]
GENERAL_RECHARGES = {"FCA": 0.45, "FAS": 0.7, "FOB": 0.95}
RECHARGES = [
    ("CFR", "FEL", 3.3), ("CIF", "FEL", 3.45), ("CIF", "NYC", 4.2), ("CFR", "VLC", 3.1), ("CFR", "CAS", 2.6),
    ("CIF", "CAS", 2.65), ("CFR", "POT", 2.4), ("CFR", "JED", 3.2), ("CIF", "JED", 3.4), ("CPT", "VIE", 3.9),
    ("CIP", "VIE", 4.1), ("DAP", "MUN", 7.2), ("DPU", "MUN", 7.3), ("DDP", "MUN", 8.1), ("FCA", "BAK", 1.1),
]
FREIGHT = {"FEL": 2.1, "NYC": 3.4, "VLC": 1.6, "CAS": 1.9, "POT": 1.7, "JED": 2.3, "VIE": 2.9, "MUN": 3.8}
OPERATIONS = [
    ("Packing", None, 0.25), ("Loading", None, 0.08), ("Export clearance", None, None, 95),
    ("Origin terminal", None, 0.22, 40), ("Loading on board", None, 0.18), ("Main carriage", None, 2.5, 60),
    *(("Main carriage", customer, rate, 60) for customer, rate in FREIGHT.items()),
    (INSURANCE, None, None, None, 0.3), ("Destination terminal", None, 0.4, 85), ("On-carriage", None, 1.3),
    ("Unloading", None, 0.2), ("Import clearance and duties", None, None, 140, 5),
]
ROADS = [
    ("BOZ", "ESK", 46), ("BOZ", "ERB", 2), ("BOZ", "Bursa", 105), ("BOZ", "Sakarya", 135), ("BOZ", "Afyon", 170),
    ("ESK", "BAK", 215), ("BAK", "ANK", 25), ("ANK", "KON", 260), ("ANK", "Pozantı", 385), ("KON", "Pozantı", 250),
    ("Pozantı", "JED", 100), ("ESK", "Afyon", 145), ("Afyon", "KON", 225), ("Afyon", "TUR", 275), ("TUR", "VLC", 55),
    ("VLC", "NYC", 58), ("TUR", "Manisa", 32), ("Manisa", "NYC", 60), ("Manisa", "BAL", 140), ("BAL", "Bursa", 150),
    ("BAL", "CAN", 125), ("CAN", "Bursa", 205), ("CAN", "SOF", 225), ("SOF", "CAS", 85), ("CAS", "VIE", 17),
    ("VIE", "MUN", 75), ("MUN", "POT", 58), ("POT", "Sakarya", 60), ("Sakarya", "BAK", 290), ("Bursa", "Gemlik", 32),
    ("Gemlik", "MUN", 85), ("Gemlik", "POT", 100),
    ("Gemlik", "FEL", 5, True), ("FEL", "HAI", 2, True), ("HAI", "Gemlik", 4, True),
]
SCENARIOS = [
    ("FOB for the long hauls", "Allowed terms", "FEL", None, "FOB"),
    ("FOB for the long hauls", "Allowed terms", "NYC", None, "FOB"),
    ("FOB for the long hauls", "Allowed terms", "JED", None, "FOB"),
    ("Turgutlu closed", "Close depot", "TUR"),
    ("Turgutlu closed", "Stock", "CAN", None, "unlimited"),
    ("Two more semis of our own", "Truck count", "Own semi", None, 4),
]
SETTINGS = [
    ("Currency", "EUR"), ("Plan start", MONDAY), ("Speed (km/h)", 58), ("Detour factor", 1.3),
    ("Split oversize orders", True),
]
# fmt: on


def export_week() -> Tables:
    products = [product[0] for product in PRODUCTS]
    terms = [*INCOTERMS, "Domestic"]
    nodes = [
        {"ID": id_, "Name": name, "Type": schema.DEPOT, "Latitude": y, "Longitude": x, "Opens": opens, "Closes": closes}
        for id_, name, y, x, opens, closes in DEPOTS
    ]
    headings = ("ID", "Name", "Latitude", "Longitude", "Address", "Note", "Service (min)", "Opens", "Closes")
    nodes += [{**dict(zip(headings, row, strict=False)), "Type": schema.CUSTOMER} for row in CUSTOMERS]
    rates = [(term, None, None, None, GENERAL_RECHARGES.get(term)) for term in INCOTERMS]
    rates += [("Domestic", 0.1, None, 15), *((term, None, customer, None, rate) for term, customer, rate in RECHARGES)]
    # This seller also insures what travels at its own risk.
    pays: Mapping[str, Sequence[str]] = {**SELLER_PAYS, INSURANCE: ("CIF", "CIP", "DAP", "DPU", "DDP")}
    return Tables().with_tables(
        _table(schema.NODES, ([node.get(column.name) for column in schema.NODES.columns] for node in nodes)),
        _table(schema.DEMANDS, ([row[0], *(boxes or None for boxes in row[-1])] for row in CUSTOMERS), products),
        _table(schema.CAPACITIES, STOCK, products),
        _table(schema.HOLDING_COSTS, HOLDING, products),
        _table(schema.VEHICLES, VEHICLES),
        _table(schema.TERMS, rates),
        _table(schema.ALLOWANCES, ([row[0], *_ticks(terms, row[-2].split())] for row in CUSTOMERS), terms),
        _table(schema.EXPORT_COSTS, OPERATIONS),
        _table(schema.WHO_PAYS, ([name, *_ticks(INCOTERMS, payers)] for name, payers in pays.items()), INCOTERMS),
        _table(schema.PRODUCTS, PRODUCTS),
        _table(schema.ROADS, ROADS),
        # Crossing İstanbul is slow, and slower westwards.
        _table(
            schema.DURATIONS, [("MUN", None, 2.5, 3), ("VIE", 2, None, 0.75), ("CAS", 2.5, 0.75)], ("MUN", "VIE", "CAS")
        ),
        _table(schema.SETTINGS, SETTINGS),
        _table(schema.SCENARIOS, SCENARIOS),
    )


def _ticks(terms: Iterable[str], ticked: Sequence[str]) -> list[Cell]:
    return [term in ticked or None for term in terms]


def _table(spec: TableSpec, rows: Iterable[Sequence[Cell]], across: Iterable[str] = ()) -> Table:
    return (Table.keyed if spec.wide else Table.new)(
        spec, across, ([float(cell) if type(cell) is int else cell for cell in row] for row in rows)
    )
