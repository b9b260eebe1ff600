"""Where things are, and how far apart."""
# fmt: off

from mdvrp_desktop.tables.columns import Column, Entity, Kind, TableSpec
from mdvrp_desktop.tables.schema.words import CUSTOMER, CUSTOMER_NAMES, DEPOT, KEY_NAMES, NO_ROAD, PORT

_FROM = Column("From", Kind.ID, "The node where the leg starts.", f"from to, origin, nereden, {KEY_NAMES}",
               required=True, core=True, refers=Entity.NODE)

NODES = TableSpec(
    "Nodes", "The depots, customers and ports, and where they are.",
    "node, locations, places, sites, points, depots and customers, düğümler, noktalar, konumlar, lokasyonlar, yerler",
    (
        Column("ID", Kind.ID, "A short code, used by the other tables.",
               f"{KEY_NAMES}, node code, location id, location code, düğüm, düğüm no, nokta kodu, {CUSTOMER_NAMES}, "
               "no, number, numara", required=True, core=True, defines=Entity.NODE),
        Column("Name", Kind.TEXT, "Shown on the map and on route sheets.",
               "node name, customer name, location name, ad, adı, isim, unvan, müşteri adı, nokta adı, location, "
               "place, town, city, şehir, il, il adı, yer", core=True),
        Column("Type", Kind.CHOICE, "Depot, Customer or Port.", "node type, kind, role, tür, türü, tip, tipi",
               choices=(DEPOT, CUSTOMER, PORT), required=True, core=True),
        Column("Latitude", Kind.NUMBER, "Degrees north, such as 41.01.", "lat, enlem", "°",
               core=True, least=-90, most=90),
        Column("Longitude", Kind.NUMBER, "Degrees east, such as 28.98.", "lon, long, lng, boylam", "°",
               core=True, least=-180, most=180),
        Column("X", Kind.NUMBER, "A position on a flat map, instead of the longitude.",
               "x coord, x coordinate, x koordinatı", "km", least=-1e8, most=1e8),
        Column("Y", Kind.NUMBER, "A position on a flat map, instead of the latitude.",
               "y coord, y coordinate, y koordinatı", "km", least=-1e8, most=1e8),
        Column("Approximate", Kind.TICK, "The position is a town's centre, not the address.", "approx, yaklaşık"),
        Column("Address", Kind.TEXT, "Printed on route sheets.", "street address, delivery address, adres"),
        Column("Note", Kind.TEXT, "Printed on route sheets.",
               "notes, comment, comments, remarks, not, notlar, açıklama"),
        Column("Service (min)", Kind.NUMBER, "Minutes spent at each visit.",
               "service, service time, service minutes, unloading time, servis, servis süresi, hizmet süresi, "
               "boşaltma süresi", "min", default=0.0, most=1e6),
        Column("Opens", Kind.MOMENT, "The earliest start of service: hours after the start, a time, or date and time.",
               "open, opening, opening time, earliest, ready time, tw a, tw start, açılış, açılış saati, en erken, "
               "opens at, open from, window start, earliest arrival",
               "h", most=1e4),
        Column("Closes", Kind.MOMENT, "The latest start of service, such as a port's cut-off.",
               "close, closing, closing time, cut-off, deadline, latest, due time, tw b, tw end, kapanış, "
               "kapanış saati, en geç, closes at, open until, window end, latest arrival, port cut-off", "h", most=1e4),
        Column("Trucks", Kind.ID, "The rows of Vehicles that may call, such as Van/Rigid. Blank is all.",
               "allowed trucks, allowed vehicles, vehicles, truck types, vehicle types, only trucks, araçlar, "
               "izinli araçlar, izin verilen araçlar, girebilen araçlar, araç tipleri, kamyonlar",
               lists=Entity.VEHICLE, since=2),
        Column("Hours", Kind.HOURS, "When work may start, every week: Mon-Fri 08:00-18:00. Blank is always.",
               "opening hours, open hours, business hours, working hours, office hours, receiving hours, "
               "delivery hours, gate hours, opening times, çalışma saatleri, çalışma saati, mesai saatleri, mesai, "
               "açık saatler, saatler, mal kabul saatleri, kabul saatleri, teslimat saatleri", since=2),
        Column("Lunch break", Kind.HOURS, "When no work starts, such as 12:00-13:00. It is taken out of Hours.",
               "lunch, lunch time, lunch hours, break, öğle arası, öğle tatili, öğle molası, yemek molası, mola",
               since=2),
        Column("Loading (min)", Kind.NUMBER, "Minutes that each trip from this depot takes to load.",
               "loading, loading time, loading minutes, load time, yükleme, yükleme süresi", "min",
               default=0.0, most=1e6, since=2),
    ),
    required=True, core=True,
)

DISTANCES = TableSpec(
    "Distances", "Km from the row to the column. What is not given comes from Roads or the coordinates.",
    "distance, distance matrix, distance table, km, mesafeler, mesafe, mesafe matrisi, mesafe tablosu, uzaklıklar",
    (_FROM,), Column("Km", Kind.NUMBER, "Blank takes the opposite direction; no road forbids the leg.",
                     "distance, mesafe, uzaklık", "km", most=1e9, infinity=NO_ROAD),
    Entity.NODE, core=True,
)

ROADS = TableSpec(
    "Roads", "A road network. Shortest paths fill what Distances leaves open.",
    "road, road network, links, yollar, yol, yol ağı, karayolları",
    (
        Column("From", Kind.ID, "A node, or a junction of any name.",
               "start, origin, nereden, başlangıç, çıkış, kalkış",
               required=True, core=True, refers=Entity.NODE),
        Column("To", Kind.ID, "A node, or a junction of any name.", "end, destination, nereye, bitiş, varış",
               required=True, core=True, refers=Entity.NODE),
        Column("Km", Kind.NUMBER, "The road's length.", "distance, length, mesafe, uzunluk, uzaklık", "km",
               required=True, core=True, most=1e9),
        Column("One way", Kind.TICK, "Tick if it can be driven only from From to To.", "tek yön, tek yönlü", core=True),
    ),
)

DURATIONS = TableSpec(
    "Durations", "Hours from the row to the column. What is not given is km ÷ speed.",
    "duration, duration matrix, travel times, time matrix, driving times, süreler, süre, süre matrisi, "
    "seyahat süreleri, sürüş süreleri",
    (_FROM,), Column("Hours", Kind.NUMBER, "Blank takes the opposite direction.", "duration, time, süre, saat", "h",
                     most=1e6, infinity=NO_ROAD),
    Entity.NODE,
)
