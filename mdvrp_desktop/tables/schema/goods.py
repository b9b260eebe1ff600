"""The orders, the products and the depots' stock."""
# fmt: off

from dataclasses import replace

from mdvrp_desktop.tables.columns import Column, Entity, Kind, TableSpec
from mdvrp_desktop.tables.schema.words import (
    CUSTOMER_KEY,
    DEPOT_NAMES,
    DESTINATION_NAMES,
    KEY_NAMES,
    NO,
    ORDER_NAMES,
    PER_UNIT_NAMES,
    PRODUCT_NAMES,
    UNLIMITED,
    YES,
)

_DEPOT = Column("Depot", Kind.ID, "The depot's ID in Nodes.", f"{DEPOT_NAMES}, {KEY_NAMES}, depot name, depo adı",
                required=True, core=True, refers=Entity.DEPOT)

DEMANDS = TableSpec(
    "Demands", "What each customer has ordered, one column a product.",
    "demand, orders, order lines, sales orders, talepler, talep, siparişler, sipariş, sipariş satırları",
    (
        replace(CUSTOMER_KEY, unless="Order"),
        Column("Order", Kind.ID, "The order's number. Rows with the same number add up.", ORDER_NAMES,
               defines=Entity.ORDER, since=2),
        Column("Terms", Kind.ID, "The terms that this order accepts, such as FOB/CFR. Blank takes Allowances.",
               "term, incoterm, incoterms, inco terms, delivery term, delivery terms, terms of delivery, "
               "shipping terms, allowed terms, teslim şekli, teslim şekilleri, teslim koşulu, teslimat şekli",
               lists=Entity.TERM, since=2),
        Column("Ready", Kind.MOMENT, "No truck is loaded with the order before this.",
               "ready date, ready at, ready from, ready on, ready time, goods ready, release date, release time, "
               "available from, hazır, hazır tarihi, hazır olma tarihi, hazır olacağı tarih, üretim bitiş tarihi",
               "h", most=1e4, since=2),
        Column("Not before", Kind.MOMENT, "The earliest start of the handover.",
               "earliest, earliest delivery, earliest delivery date, earliest date, deliver from, deliver after, "
               "window start, en erken, en erken teslim, en erken teslim tarihi", "h", most=1e4, since=2),
        Column("Due", Kind.MOMENT, "The latest start of the handover. A date alone is the end of that day.",
               "due date, due by, due time, deadline, deliver by, latest, latest delivery, latest delivery date, "
               "delivery date, requested delivery date, required date, window end, cut-off, termin, termin tarihi, "
               "teslim tarihi, teslimat tarihi, son teslim tarihi, en geç, en geç teslim, en geç teslim tarihi",
               "h", most=1e4, ends_day=True, since=2),
        Column("Destination", Kind.ID, "For an export: where its sailing goes. The buyer need not be in Nodes.",
               DESTINATION_NAMES, refers=Entity.DESTINATION, since=2),
        Column("Carrier price", Kind.NUMBER, "What a haulier asks for the whole order. Blank is no haulier.",
               "carrier cost, carrier rate, carrier quote, haulier price, haulier cost, haulier quote, "
               "nakliyeci fiyatı, nakliyeci ücreti, nakliyeci teklifi, taşıyıcı fiyatı, nakliye fiyatı",
               "money", most=1e9, since=2),
        Column("May split", Kind.CHOICE, "Whether it may travel as several loads. Blank follows Settings.",
               "can split, split allowed, allow split, splittable, partial delivery, partial shipment, "
               "partial shipments, bölünebilir, kısmi sevkiyat, kısmi teslimat", choices=(YES, NO), since=2),
        Column("Note", Kind.TEXT, "Printed with the order on route sheets.",
               "notes, order note, comment, comments, remark, remarks, not, notlar, sipariş notu, açıklama", since=2),
    ),
    Column("Quantity", Kind.NUMBER, "Units ordered. Blank is 0.",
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
    (_DEPOT,), Column("Holding cost", Kind.NUMBER, "Per unit shipped. Blank is 0.", PER_UNIT_NAMES, "money",
                      default=0.0, most=1e9),
    Entity.PRODUCT, core=True,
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
