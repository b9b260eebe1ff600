"""Every table of the workbook. Reading, saving, editing and the template all follow it."""
# fmt: off

from mdvrp_desktop.domain.terms import INCOTERMS, SELLER_PAYS
from mdvrp_desktop.tables.columns import Column, Entity, Kind, TableSpec

FORMAT_VERSION = 1
DEPOT, CUSTOMER = "Depot", "Customer"
UNLIMITED, NO_ROAD = "unlimited", "no road"
SCENARIO_CHANGES = (
    "Allowed terms", "Close depot", "Truck count", "Truck capacity", "Fixed cost", "Cost per km", "Stock", "Setting",
)

_CUSTOMER_NAMES = (
    "customer id, customer code, customer no, customer number, client, client id, buyer, ship to, consignee, "
    "müşteri, müşteri kodu, müşteri no, cari, cari kodu, cari kod, alıcı"
)
_DEPOT_NAMES = "depot id, depot code, warehouse, plant, depo, depo kodu, depo no, ambar, fabrika"
PRODUCT_NAMES = (
    "product id, product code, item, item code, item no, sku, material, article, ürün, ürün kodu, malzeme, "
    "malzeme kodu, stok kodu, product name, item name, ürün adı, stok adı"
)
_VEHICLE_NAMES = "vehicle, vehicle id, truck, truck id, araç, araç kodu, araç no, kamyon, plaka"
_TERM_NAMES = "terms, incoterm, incoterms, delivery term, teslim şekli, teslim koşulu, terim"
_KEY_NAMES = "id, code, node, node id, kod, kodu, kimlik, nokta"
_PER_UNIT_NAMES = "per unit, cost per unit, unit cost, rate, cost, birim maliyet, birim başına, birim fiyat, maliyet"
_PER_SHIPMENT_NAMES = "per shipment, cost per shipment, shipment cost, sevkiyat başına, sevkiyat maliyeti"

_CUSTOMER = Column("Customer", Kind.ID, "The customer's ID in Nodes.",
                   f"{_CUSTOMER_NAMES}, {_KEY_NAMES}, customer name, müşteri adı",
                   required=True, core=True, refers=Entity.CUSTOMER)
_DEPOT = Column("Depot", Kind.ID, "The depot's ID in Nodes.", f"{_DEPOT_NAMES}, {_KEY_NAMES}, depot name, depo adı",
                required=True, core=True, refers=Entity.DEPOT)
_ONLY_CUSTOMER = Column("Customer", Kind.ID, "Fill in to replace the general row for this customer alone.",
                        _CUSTOMER_NAMES, refers=Entity.CUSTOMER)
_OPERATION = Column("Operation", Kind.ID, "A step of the export, such as Loading or Main carriage.",
                    "step, cost item, işlem, operasyon, masraf, masraf kalemi", choices=tuple(SELLER_PAYS),
                    required=True, core=True, defines=Entity.OPERATION)
_FROM = Column("From", Kind.ID, "The node where the leg starts.", f"from to, origin, nereden, {_KEY_NAMES}",
               required=True, core=True, refers=Entity.NODE)

NODES = TableSpec(
    "Nodes", "The depots and customers, and where they are.",
    "node, locations, places, sites, points, depots and customers, düğümler, noktalar, konumlar, lokasyonlar, yerler",
    (
        Column("ID", Kind.ID, "A short code, used by the other tables.",
               f"{_KEY_NAMES}, node code, location id, location code, düğüm, düğüm no, nokta kodu, {_CUSTOMER_NAMES}, "
               "no, number, numara", required=True, core=True, defines=Entity.NODE),
        Column("Name", Kind.TEXT, "Shown on the map and on route sheets.",
               "node name, customer name, location name, ad, adı, isim, unvan, müşteri adı, nokta adı, location, "
               "place, town, city, şehir, il, il adı, yer", core=True),
        Column("Type", Kind.CHOICE, "Depot or Customer.", "node type, kind, role, tür, türü, tip, tipi",
               choices=(DEPOT, CUSTOMER), required=True, core=True),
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
    ),
    required=True, core=True,
)

DEMANDS = TableSpec(
    "Demands", "What each customer has ordered, one column a product.",
    "demand, orders, order lines, sales orders, talepler, talep, siparişler, sipariş, sipariş satırları",
    (_CUSTOMER,), Column("Quantity", Kind.NUMBER, "Units ordered. Blank is 0.",
                         "qty, units, demand, order quantity, order qty, ordered, miktar, adet, talep, "
                         "sipariş miktarı, qty ordered, quantity ordered, ordered qty, ordered quantity, amount",
                         default=0.0, most=1e9),
    Entity.PRODUCT, required=True, core=True,
)

CAPACITIES = TableSpec(
    "Capacities", "The most that each depot can ship of each product. While it is empty, nothing is limited.",
    "capacity, depot capacities, depot capacity, stock, stocks, inventory, kapasiteler, kapasite, "
    "depo kapasiteleri, depo kapasitesi, stok, stoklar",
    (_DEPOT,), Column("Capacity", Kind.NUMBER, "Units available. Blank is 0; type unlimited for no limit.",
                      "stock, quantity, qty, available, kapasite, stok, miktar", default=0.0, infinity=UNLIMITED),
    Entity.PRODUCT, core=True,
)

HOLDING_COSTS = TableSpec(
    "Holding costs", "What each unit costs when it ships from a depot.",
    "holding cost, holding, storage costs, inventory costs, stok maliyetleri, stok maliyeti, depolama maliyetleri, "
    "depolama maliyeti, elde tutma maliyetleri, elde tutma maliyeti, elde bulundurma maliyeti, stok tutma maliyeti, "
    "stok tutma maliyetleri",
    (_DEPOT,), Column("Holding cost", Kind.NUMBER, "Per unit shipped. Blank is 0.", _PER_UNIT_NAMES, "money",
                      default=0.0, most=1e9),
    Entity.PRODUCT, core=True,
)

VEHICLES = TableSpec(
    "Vehicles", "The trucks: one row for each truck, or for each kind with its count.",
    "vehicle, trucks, fleet, vehicle types, araçlar, araç, kamyonlar, filo, tırlar",
    (
        Column("ID", Kind.ID, "The name of the truck, or of the kind of truck.",
               f"{_VEHICLE_NAMES}, code, kod, kimlik, name, ad, vehicle type, truck type, araç tipi, type, plate, no",
               required=True, core=True, defines=Entity.VEHICLE),
        Column("Capacity", Kind.NUMBER, "The space in one truck. A unit takes 1 unless Products says otherwise.",
               "cap, vehicle capacity, truck capacity, max load, kapasite, kapasitesi, araç kapasitesi",
               required=True, core=True, positive=True),
        Column("Count", Kind.WHOLE, "How many such trucks there are.",
               "number of trucks, number of vehicles, quantity, qty, adet, sayı, sayısı, "
               "araç sayısı", default=1.0, core=True, most=1e5),
        Column("Depot", Kind.ID, "Where the truck is based. Blank lets the plan choose.",
               f"base, home depot, based at, bağlı depo, {_DEPOT_NAMES}", core=True, refers=Entity.DEPOT),
        Column("Fixed cost", Kind.NUMBER, "Charged for each truck that is used.",
               "fixed, fixed costs, cost per trip, sabit maliyet, sabit gider, sabit ücret", "money",
               default=0.0, core=True, most=1e9),
        Column("Cost per km", Kind.NUMBER, "Charged for each km driven.",
               "per km, km cost, cost/km, rate per km, variable cost, km maliyeti, km başına maliyet, "
               "km başı maliyet, km ücreti, değişken maliyet", "money", default=1.0, core=True, most=1e6),
        Column("Max km", Kind.NUMBER, "The longest route. Blank is no limit.",
               "max distance, maximum km, maximum distance, km limit, azami km, maks km, maksimum km, azami mesafe",
               "km", positive=True, infinity=UNLIMITED),
        Column("Max hours", Kind.NUMBER, "From leaving to returning. Blank is no limit.",
               "max duration, max time, maximum hours, azami saat, azami süre, maks saat, maksimum saat, "
               "maksimum süre", "h", positive=True, infinity=UNLIMITED),
        Column("Max kg", Kind.NUMBER, "The heaviest load. Blank is no limit.",
               "max weight, maximum kg, maximum weight, payload, weight limit, azami kg, azami ağırlık, maks kg, "
               "maksimum kg, maksimum ağırlık", "kg", positive=True, infinity=UNLIMITED),
    ),
    required=True, core=True,
)

TERMS = TableSpec(
    "Incoterms", "What each delivery term costs. With both costs blank, it is built up from Export costs.",
    "incoterm, terms, term costs, incoterm costs, delivery terms, teslim şekilleri, teslim şekli, teslim koşulları",
    (
        Column("Term", Kind.ID, "An Incoterms rule such as FOB, or a term of your own.", f"{_TERM_NAMES}, name, code",
               choices=INCOTERMS, required=True, core=True, defines=Entity.TERM),
        Column("Cost per unit", Kind.NUMBER, "The seller's cost for each unit.", _PER_UNIT_NAMES, "money",
               core=True, most=1e9),
        _ONLY_CUSTOMER,
        Column("Cost per shipment", Kind.NUMBER, "Charged once for the order.", _PER_SHIPMENT_NAMES, "money", most=1e9),
        Column("Recharge per unit", Kind.NUMBER, "What the buyer pays on top for each unit under this term.",
               "recharge, yansıtma, birim yansıtma, yansıtılan", "money", default=0.0, most=1e9),
    ),
    core=True,
)

ALLOWANCES = TableSpec(
    "Allowances", "The terms that each customer accepts. While it is empty, no term is chosen or charged.",
    "allowance, allowed terms, allowed incoterms, incoterm allowances, customer terms, izinler, izin verilenler, "
    "izin verilen teslim şekilleri, izinli teslim şekilleri, müşteri teslim şekilleri",
    (_CUSTOMER,), Column("Allowed", Kind.TICK, "Tick each term that the customer accepts.",
                         f"term, {_TERM_NAMES}, allowed terms, allowed incoterms, allowances, accepted terms, "
                         "teslim şekilleri, izinler, izin verilen"),
    Entity.TERM, core=True,
)

EXPORT_COSTS = TableSpec(
    "Export costs", "The rates from which a term's cost is built up.",
    "export cost, operations, operation costs, ihracat maliyetleri, ihracat masrafları, ihracat giderleri",
    (
        _OPERATION,
        _ONLY_CUSTOMER,
        Column("Per unit", Kind.NUMBER, "Charged for each unit.", _PER_UNIT_NAMES, "money",
               default=0.0, core=True, most=1e9),
        Column("Per shipment", Kind.NUMBER, "Charged once for the order.", _PER_SHIPMENT_NAMES, "money",
               default=0.0, core=True, most=1e9),
        Column("Percent of value", Kind.NUMBER, "Of the order's value; 0.3 is 0.3%. Insurance is on 110% of it.",
               "percent, percentage, of value, değer yüzdesi, değerin yüzdesi, yüzde, oran", "%",
               default=0.0, core=True, most=1000),
    ),
)

WHO_PAYS = TableSpec(
    "Who pays", "The operations that the seller pays for. What is not listed here follows custom.",
    "seller pays, kim öder, kim ödüyor, satıcı öder",
    (_OPERATION,), Column("Seller pays", Kind.TICK, "Tick where the seller pays for the operation."), Entity.TERM,
)

PRODUCTS = TableSpec(
    "Products", "The space, weight and value of one unit of each product.",
    "product, items, articles, materials, ürünler, ürün, malzemeler",
    (
        Column("Product", Kind.ID, "As in the headings of Demands.", f"{PRODUCT_NAMES}, id, code, kod, name, ad",
               required=True, core=True, defines=Entity.PRODUCT),
        Column("Space per unit", Kind.NUMBER, "Counts against a truck's Capacity, for example in pallets.",
               "space, pallets per unit, volume per unit, volume, birim hacim, hacim, birim alan, birim yer",
               default=1.0, core=True, most=1e9),
        Column("Kg per unit", Kind.NUMBER, "Counts against a truck's Max kg.",
               "kg, weight, weight per unit, unit weight, ağırlık, birim ağırlık, birim kg", "kg",
               default=0.0, core=True, most=1e9),
        Column("Value per unit", Kind.NUMBER, "The base of insurance and duties.",
               "value, unit value, price, unit price, değer, birim değer, fiyat, birim fiyat", "money",
               default=0.0, core=True, most=1e9),
    ),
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

SETTING_VALUES = {
    column.name: column
    for column in (
        Column("Currency", Kind.TEXT, "Shown beside costs.", "para birimi, döviz"),
        Column("Detour factor", Kind.NUMBER, "Road km for each km as the crow flies.",
               "detour, road factor, sapma katsayısı, yol katsayısı, dolambaç katsayısı",
               default=1.3, positive=True, most=10),
        Column("Speed (km/h)", Kind.NUMBER, "The average speed, where Durations gives no time.",
               "speed, average speed, hız, ortalama hız", "km/h", default=60.0, positive=True, most=1e4),
        Column("Plan start", Kind.DATE_TIME, "The date and time from which hours are counted.",
               "start, start date, start time, plan başlangıcı, başlangıç, başlangıç tarihi"),
        Column("Split oversize orders", Kind.TICK, "Send an order above a truckload as several loads.",
               "split orders, split oversize, büyük siparişleri böl, siparişleri böl"),
        Column("Time limit (s)", Kind.NUMBER, "The longest that solving may take. Blank suits the problem's size.",
               "time limit, süre sınırı, süre limiti, zaman sınırı", "s", positive=True, most=1e6),
        Column("Format version", Kind.WHOLE, "The version of this workbook's layout.", "biçim sürümü, format sürümü",
               default=float(FORMAT_VERSION)),
    )
}
"""What the Value of each row of Settings holds."""

SETTINGS = TableSpec(
    "Settings", "Choices that apply to the whole plan.", "setting, options, parameters, ayarlar, parametreler",
    (
        Column("Setting", Kind.ID, "The setting's name.", "name, parameter, option, key, ayar, parametre",
               choices=tuple(SETTING_VALUES), required=True, core=True),
        Column("Value", Kind.ANY, "Blank is the default.", "değer, değeri", core=True),
    ),
    core=True,
)

PINS = TableSpec(
    "Pins", "Your own choices for a customer, which the solver keeps.", "pinned customers, sabitlemeler",
    (
        _CUSTOMER,
        Column("Depot", Kind.ID, "Serve it from this depot.", _DEPOT_NAMES, core=True, refers=Entity.DEPOT),
        Column("Vehicle", Kind.ID, "Send it on this truck.", _VEHICLE_NAMES, core=True, refers=Entity.VEHICLE),
        Column("Term", Kind.ID, "Use this term.", _TERM_NAMES, core=True, refers=Entity.TERM),
    ),
)

LOCKED_ROUTES = TableSpec(
    "Locked routes", "Routes that are driven exactly as they stand: one row a stop, in order.", "kilitli rotalar",
    (
        Column("Route", Kind.ID, "The same for every stop of a route.", "rota", required=True, core=True),
        Column("Vehicle", Kind.ID, "The route's truck.", _VEHICLE_NAMES, core=True, refers=Entity.VEHICLE),
        Column("Depot", Kind.ID, "The route's depot.", _DEPOT_NAMES, core=True, refers=Entity.DEPOT),
        _CUSTOMER,
        Column("Load", Kind.WHOLE, "Which load of a split order. Blank is the whole order.", "yük", core=True),
    ),
)

SCENARIOS = TableSpec(
    "Scenarios", "Named sets of changes to the inputs, to solve and compare.", "senaryolar",
    (
        Column("Scenario", Kind.ID, "The same for every change of a scenario.", "senaryo", required=True, core=True),
        Column("Change", Kind.CHOICE, "What to change.", "değişiklik", choices=SCENARIO_CHANGES, core=True),
        Column("For", Kind.ID, "The customer, depot or truck. Blank is all of them.", "target, için", core=True),
        Column("Item", Kind.ID, "The product or the setting.", "kalem", core=True),
        Column("Value", Kind.ANY, "The new value.", "değer", core=True),
    ),
)

SCHEMA = (
    NODES, DEMANDS, CAPACITIES, HOLDING_COSTS, VEHICLES, TERMS, ALLOWANCES, EXPORT_COSTS, WHO_PAYS, PRODUCTS,
    DISTANCES, ROADS, DURATIONS, SETTINGS, PINS, LOCKED_ROUTES, SCENARIOS,
)
SPECS = {spec.name: spec for spec in SCHEMA}


def newer_format_message(version: float) -> str:
    return (
        f"The workbook's Format version is {version:g}, and this program reads version {FORMAT_VERSION}. "
        "Open it with a newer MDVRP Desktop."
    )
