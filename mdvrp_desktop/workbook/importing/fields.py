"""What a column of an export can mean: the schema's columns, and what exports have beside them."""

from dataclasses import replace
from functools import cache

from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.columns import Column, Kind, TableSpec
from mdvrp_desktop.workbook.reading.layout import meaningful_columns

CUSTOMER_NAME, SHIP_TO, SHIP_TO_NAME = "Customer name", "Ship-to", "Ship-to name"
DISTRICT, TOWN, PROVINCE, COUNTRY = "District", "Town", "Province", "Country"
PAIR = "Latitude and longitude"
PRODUCT, PRODUCT_NAME, QUANTITY, UNIT = "Product", "Product name", "Quantity", "Unit"
WEIGHT, VOLUME, VALUE = "Line weight", "Line volume", "Line value"
STATUS, CANCELLED = "Status", "Cancelled"
VOYAGE = "Voyage"

LOCALITY = (DISTRICT, TOWN, PROVINCE)
GOODS = (QUANTITY, VOLUME, WEIGHT)
"""The first that a sheet has is what its orders are counted in."""
BUYERS = (SHIP_TO, SHIP_TO_NAME, "Customer", CUSTOMER_NAME)

PLACE_COLUMNS = tuple(column for column in schema.NODES.columns if column.name not in ("ID", "Name", "Approximate"))
_WHEREABOUTS = tuple(Column(name, Kind.TEXT, "") for name in (*LOCALITY, COUNTRY, PAIR))
_STATES = (Column(STATUS, Kind.TEXT, ""), Column(CANCELLED, Kind.TEXT, ""))
_OF_A_LINE = (
    *(Column(name, Kind.ID, "") for name in (CUSTOMER_NAME, SHIP_TO, SHIP_TO_NAME, PRODUCT_NAME, UNIT)),
    Column(WEIGHT, Kind.NUMBER, "", unit="kg"),
    Column(VOLUME, Kind.NUMBER, ""),
    Column(VALUE, Kind.NUMBER, "", unit="money"),
    *(replace(column, aliases="") for column in schema.PRODUCTS.columns if column.unit),
)

_HEADINGS_OF_PLACES = {
    DISTRICT: "district, ilçe, ilçesi, ilçe adı, semt, ort02",
    TOWN: "town, city, şehir, şehri, il ilçe, ort01, locality",
    PROVINCE: "il, ili, il adı, province, state, county, regio",
    COUNTRY: "country, ülke, ülkesi, country code, country key, country name, land1",
    PAIR: "coordinates, gps, lat lon, lat long, koordinat, koordinatlar, konum, enlem boylam, position",
    "Address": "address, street, stras, adresi",
    "Opens": "open from, tw a, window from, mal kabul başlangıç",
    "Closes": "open to, open till, tw b, window to, mal kabul bitiş, due date",
    "Service (min)": "unloading, boşaltma, indirme süresi",
}
HEADINGS: dict[TableSpec, dict[str, str]] = {
    schema.DEMANDS: {
        **_HEADINGS_OF_PLACES,
        "Customer": "customer code, sold to, sold to code, kunnr, kunag, account, account code, ch kodu, bayi kodu",
        CUSTOMER_NAME: "customer name, sold to name, name1, ünvan, ünvanı, company, company name, account name, "
        "firma, firma adı, ch ünvanı, bayi adı",
        SHIP_TO: "ship to, ship to code, ship to customer, sevk kodu, teslimat adresi kodu, "
        "kunwe, consignee, sevk adresi kodu, teslim cari kodu, delivery point code",
        SHIP_TO_NAME: "ship to name, consignee name, teslim cari adı, sevk adresi adı, delivery point, teslim noktası",
        "Order": "sales document, sales doc, vbeln, fiş no, evrak no, belge no, evrak seri sıra, document no, so, "
        "po number, ref, reference",
        "Terms": "inco1, inco",
        "Destination": "port of discharge, pod, destination port, varış limanı",
        "Due": "requested delivery date, req deliv date, delivery date, teslim tarihi, edatu, vdatu, istenen tarih",
        "Ready": "material availability date, mbdat, ship date, sevk tarihi, yükleme tarihi, loading date",
        PRODUCT: "product code, material, matnr, sku, goods, mal, mal cinsi",
        PRODUCT_NAME: "product name, product description, maktx, arktx",
        QUANTITY: "open pallets, kalan palet, pallets, pallet count, pallet quantity, open quantity, kalan miktar, "
        "kalan, quantity, kwmeng, menge",
        UNIT: "unit, uom, unit of measure, sales unit, su, vrkme, meins, ölçü birimi, br",
        WEIGHT: "gross weight, brüt ağırlık, brüt kg, weight, net weight, net kg, kg, tonaj, "
        "ton, tons, tonnes, brgew, ntgew",
        VOLUME: "volume, hacim, m3, cbm, volum",
        VALUE: "net value, net tutar, tutar, tutarı, value, line value, order value, net amount, line amount, netwr",
        "Kg per unit": "unit weight, kg per unit, birim kg, pallet weight",
        "Value per unit": "unit price, net price, price, netpr",
        STATUS: "status, order status, line status, overall status, onay durumu, gbstk",
        CANCELLED: "cancelled, canceled, iptal, rejected, reason for rejection, rejection reason, abgru, kapalı",
    },
    schema.NODES: {
        **_HEADINGS_OF_PLACES,
        "ID": "id, code, depot code, site code, werks, kunnr",
        "Name": "name, depot name, site name, depot, site, port, port name, liman, company, firma, name1",
    },
    schema.VEHICLES: {
        "ID": "plaka, plate, licence plate, registration",
        "Capacity": "pallet capacity, pallets, max pallets, pallet places, q, max volume, volume",
        "Count": "count, available, units, how many",
        "Depot": "depot, home, garage, garaj",
        "Fixed cost": "fc, daily cost, day rate, günlük maliyet, sefer ücreti, günlük kira",
        "Cost per km": "vc, km rate, km price, running cost",
        "Max kg": "tonaj, istiap haddi, weight",
        "Available from": "available from, shift, vardiya",
    },
    schema.SAILINGS: {
        "ID": "sailing, vessel voyage, vessel, vessel name, gemi, gemi adı",
        VOYAGE: "voyage, voyage no, voy, voy no, sefer, sefer no",
        "Freight per unit": "freight, ocean freight, sea freight, rate, navlun",
        "Port charges per unit": "port charges, thc, local charges, liman masrafı, liman masrafları",
    },
}
"""The headings of exports, the surest first. They come before the schema's own, which are tried too."""


@cache
def fields_of(spec: TableSpec) -> tuple[Column, ...]:
    """Order lines bring their places and products with them, and so take the columns of those too."""
    own = meaningful_columns(spec)
    if spec is schema.NODES:
        return (*own, *_WHEREABOUTS)
    if spec is schema.SAILINGS:
        return (*own, Column(VOYAGE, Kind.ID, ""))
    if spec is not schema.DEMANDS:
        return own
    further = (*_OF_A_LINE, *_STATES, *_WHEREABOUTS, *(c for c in PLACE_COLUMNS if c.name != "Loading (min)"))
    return (*own, *(column for column in further if all(column.name != other.name for other in own)))


@cache
def place_fields(spec: TableSpec) -> frozenset[str]:
    """Those that describe the place of a row, and not its order."""
    of_orders = {column.name for column in spec.columns} if spec is schema.DEMANDS else set()
    names = {column.name for column in (*PLACE_COLUMNS, *_WHEREABOUTS)} - of_orders
    return frozenset(names if spec in (schema.NODES, schema.DEMANDS) else ())
