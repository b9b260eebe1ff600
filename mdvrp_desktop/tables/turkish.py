"""The schema's names and words in Turkish.

They are written into workbooks, and so belong to the file format and not to the catalogue: none may change or go.
A table's or a column's is also among its aliases, by which the readers know it.
"""
# fmt: off

from collections.abc import Iterable

from mdvrp_desktop.language import TURKISH, language
from mdvrp_desktop.names import fold

_TABLES = {
    "Nodes": "Noktalar", "Demands": "Siparişler", "Capacities": "Stoklar", "Holding costs": "Stok maliyetleri",
    "Vehicles": "Araçlar", "Sailings": "Gemi seferleri", "Incoterms": "Teslim şekilleri", "Allowances": "İzinler",
    "Export costs": "İhracat masrafları", "Who pays": "Kim öder", "Products": "Ürünler", "Distances": "Mesafeler",
    "Roads": "Yollar", "Durations": "Süreler", "Settings": "Ayarlar", "Pins": "Sabitlemeler",
    "Locked routes": "Kilitli rotalar", "Locked loads": "Kilitli yükler", "Scenarios": "Senaryolar",
    "Import columns": "İçe aktarma sütunları",
}
_PLACES = {
    "ID": "Kod", "Name": "Ad", "Type": "Tür", "Latitude": "Enlem", "Longitude": "Boylam", "X": "X", "Y": "Y",
    "Approximate": "Yaklaşık", "Address": "Adres", "Note": "Not", "Service (min)": "Boşaltma süresi (dk)",
    "Opens": "Açılış", "Closes": "Kapanış", "Trucks": "Araçlar", "Hours": "Çalışma saatleri",
    "Lunch break": "Öğle arası", "Loading (min)": "Yükleme (dk)", "Depot": "Depo", "Customer": "Müşteri",
    "Port": "Liman", "From": "Nereden", "To": "Nereye", "Km": "Km", "One way": "Tek yön",
}
_GOODS = {
    "Order": "Sipariş", "Terms": "Teslim şekli", "Ready": "Hazır", "Not before": "En erken", "Due": "Termin",
    "Destination": "Varış limanı", "Carrier price": "Nakliyeci fiyatı", "May split": "Bölünebilir",
    "Quantity": "Miktar", "Capacity": "Kapasite", "Holding cost": "Birim maliyet", "Product": "Ürün",
    "Space per unit": "Birim hacim", "Kg per unit": "Birim kg", "Value per unit": "Birim değer",
}
_FLEET = {
    "Count": "Adet", "Fixed cost": "Sabit maliyet", "Cost per km": "Km maliyeti", "Max km": "Azami km",
    "Max hours": "Azami saat", "Max kg": "Azami kg", "Max trips": "Azami sefer", "Available from": "Müsait başlangıç",
    "Available until": "Müsait bitiş", "Cost per hour": "Saatlik maliyet", "Returns": "Geri döner",
    "Drivers' hours": "Sürüş kuralları",
}
_TERMS = {
    "Cut-off": "Cut-off", "Freight per unit": "Birim navlun", "Freight per shipment": "Sevkiyat başına navlun",
    "Port charges per unit": "Birim liman masrafı", "Port charges per shipment": "Sevkiyat başına liman masrafı",
    "Term": "Teslim şekli", "Cost per unit": "Birim maliyet", "Cost per shipment": "Sevkiyat maliyeti",
    "Recharge per unit": "Birim yansıtma", "Collected": "Depodan teslim", "Allowed": "İzin verilen",
    "Operation": "İşlem", "Per unit": "Birim başına", "Per shipment": "Sevkiyat başına",
    "Percent of value": "Değer yüzdesi", "Seller pays": "Satıcı öder",
}
_OPERATIONS = {
    "Packing": "Ambalajlama", "Loading": "Yükleme", "Export clearance": "İhracat gümrüğü",
    "Origin terminal": "Çıkış terminali", "Loading on board": "Gemiye yükleme", "Main carriage": "Ana taşıma",
    "Insurance": "Sigorta", "Destination terminal": "Varış terminali", "On-carriage": "Devam taşıması",
    "Unloading": "Boşaltma", "Import clearance and duties": "İthalat gümrüğü ve vergiler",
}
_SETTINGS = {
    "Setting": "Ayar", "Value": "Değer", "Currency": "Para birimi", "Unit": "Birim",
    "Estimate distances by": "Mesafe tahmini", "Road km factor": "Karayolu katsayısı",
    "Detour factor": "Sapma katsayısı", "Speed (km/h)": "Hız (km/sa)", "Plan start": "Plan başlangıcı",
    "Safety margin (min)": "Güvenlik payı (dk)", "Split oversize orders": "Büyük siparişleri böl",
    "Time limit (s)": "Süre sınırı (sn)", "Format version": "Biçim sürümü",
}
_DECISIONS = {
    "Vehicle": "Araç", "Sailing": "Gemi seferi", "Route": "Rota", "Load": "Yük", "Trip": "Sefer",
    "Scenario": "Senaryo", "Change": "Değişiklik", "For": "İçin", "Item": "Kalem",
    "Allowed terms": "İzinli teslim şekilleri", "Close depot": "Depoyu kapat", "Truck count": "Araç sayısı",
    "Truck capacity": "Araç kapasitesi", "Stock": "Stok", "Further terms": "Ek teslim şekilleri",
    "Due date": "Termin tarihi",
}
_IMPORTS = {
    "Sheet": "Sayfa", "Holds": "İçerik", "Heading": "Başlık", "Meaning": "Anlam", "Depots": "Depolar",
    "Customers": "Müşteriler", "Ports": "Limanlar", "Customer name": "Müşteri adı", "Ship-to": "Sevk adresi kodu",
    "Ship-to name": "Sevk adresi adı", "District": "İlçe", "Town": "Şehir", "Province": "İl", "Country": "Ülke",
    "Latitude and longitude": "Enlem ve boylam", "Product name": "Ürün adı", "Line weight": "Satır ağırlığı",
    "Line volume": "Satır hacmi", "Line value": "Satır tutarı", "Status": "Durum", "Cancelled": "İptal",
    "Voyage": "Sefer no", "Own column": "Kendi sütunu", "Plan": "Planla", "Leave out": "Dışarıda bırak",
    "Numbers": "Sayılar", "Dates": "Tarihler", "day first": "önce gün", "month first": "önce ay",
}
_CELL_WORDS = {
    "yes": "evet", "no": "hayır", "none": "yok", "AETR": "AETR", "unlimited": "sınırsız", "no road": "yol yok",
    "straight line": "kuş uçuşu", "roads": "karayolu",
}
_UNITS = {
    "h": "sa", "min": "dk", "s": "sn", "d": "gün", "km/h": "km/sa", "mi": "mil", "units": "adet", "pallets": "palet",
    "boxes": "koli", "bags": "torba", "packs": "paket", "litres": "litre", "trucks": "araç",
}
WORDS = {
    **_TABLES, **_PLACES, **_GOODS, **_FLEET, **_TERMS, **_OPERATIONS, **_SETTINGS, **_DECISIONS, **_IMPORTS,
    **_CELL_WORDS, **_UNITS,
}
DRIVING_HOURS = "Süre"
"""The Hours of Durations, which are no opening hours."""


def local_word(word: str, code: str | None = None) -> str:
    """One of the schema's words in this language, or by default in the planner's."""
    return WORDS.get(word, word) if (code or language()) == TURKISH else word


def schema_word(text: str, words: Iterable[str]) -> str | None:
    """Which of these the text is the Turkish for."""
    key = fold(text)
    return next((word for word in words if word in WORDS and fold(WORDS[word]) == key), None)
