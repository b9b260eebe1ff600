"""The words and headings that several tables share."""
# fmt: off

from mdvrp_desktop.tables.columns import Column, Entity, Kind

FORMAT_VERSION = 2
DEPOT, CUSTOMER, PORT = "Depot", "Customer", "Port"
NO_RULES, AETR = "none", "AETR"
UNLIMITED, NO_ROAD = "unlimited", "no road"
YES, NO = "yes", "no"

CUSTOMER_NAMES = (
    "customer id, customer code, customer no, customer number, client, client id, buyer, ship to, consignee, "
    "müşteri, müşteri kodu, müşteri no, cari, cari kodu, cari kod, alıcı"
)
DEPOT_NAMES = "depot id, depot code, warehouse, plant, depo, depo kodu, depo no, ambar, fabrika"
PRODUCT_NAMES = (
    "product id, product code, item, item code, item no, sku, material, article, ürün, ürün kodu, malzeme, "
    "malzeme kodu, stok kodu, product name, item name, ürün adı, stok adı"
)
VEHICLE_NAMES = "vehicle, vehicle id, truck, truck id, araç, araç kodu, araç no, kamyon, plaka"
TERM_NAMES = "terms, incoterm, incoterms, delivery term, teslim şekli, teslim koşulu, terim"
KEY_NAMES = "id, code, node, node id, kod, kodu, kimlik, nokta"
PER_UNIT_NAMES = "per unit, cost per unit, unit cost, rate, cost, birim maliyet, birim başına, birim fiyat, maliyet"
PER_SHIPMENT_NAMES = "per shipment, cost per shipment, shipment cost, sevkiyat başına, sevkiyat maliyeti"
SAILING_NAMES = (
    "sailing id, sailing no, voyage, voyage no, vessel voyage, sefer, sefer no, sefer kodu, gemi sefer, gemi seferi"
)
DESTINATION_NAMES = (
    "destination port, port of destination, port of discharge, discharge port, pod, varış limanı, tahliye limanı, "
    "boşaltma limanı"
)
DRIVERS_HOURS_NAMES = "drivers' hours rules, driving rules, aetr, sürücü saatleri, sürüş kuralları, sürüş süresi kuralı"
ORDER_NAMES = (
    "order no, order number, order id, order nr, order ref, order reference, order code, sales order, sales order no, "
    "sales order number, so no, so number, sipariş no, sipariş numarası, sipariş kodu, sipariş, satış siparişi, sip no"
)

CUSTOMER_KEY = Column("Customer", Kind.ID, "The customer's ID in Nodes.",
                   f"{CUSTOMER_NAMES}, {KEY_NAMES}, customer name, müşteri adı",
                   required=True, core=True, refers=Entity.CUSTOMER)
