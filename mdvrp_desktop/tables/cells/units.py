"""The units and currencies that people write beside numbers."""

import re
from collections.abc import Collection

from mdvrp_desktop.language import tr
from mdvrp_desktop.names import plain
from mdvrp_desktop.tables.cells.conventions import UnreadableError
from mdvrp_desktop.tables.columns import Column
from mdvrp_desktop.tables.turkish import local_word

_SPELLINGS = {
    "km": "km kms kilometre kilometres kilometer kilometers",
    "m": "m metre metres meter meters",
    "mi": "mi mile miles mil",
    "h": "h hr hrs hour hours sa saat",
    "min": "min mins minute minutes dk dak dakika",
    "s": "s sec secs second seconds sn saniye",
    "d": "d day days gun",
    "kg": "kg kgs kilo kilos kilogram kilograms",
    "t": "t ton tons tonne tonnes",
    "g": "g gr gram grams",
    "lb": "lb lbs",
    "km/h": "km/h kmh kph km/hr km/sa km/saat km/s",
    "mph": "mph",
    "%": "% percent pct",
    "°": "° deg degree degrees derece",
    "units": "unit units pc pcs piece pieces ea each ad adet birim",
    "pallets": "pallet pallets plt palet",
    "boxes": "box boxes carton cartons ctn case cases koli kutu",
    "bags": "bag bags torba cuval",
    "packs": "pack packs paket",
    "m²": "m2 sqm",
    "m³": "m3 cbm",
    "litres": "l lt litre litres liter liters",
    "trucks": "truck trucks arac kamyon tir",
    "TRY": "₺ tl try lira ytl",
    "EUR": "€ eur euro euros avro",
    "USD": "$ usd us$ dollar dollars dolar",
    "GBP": "£ gbp",
    "JPY": "¥ jpy",
    "INR": "₹ inr rs",
    "RUB": "₽ rub",
    "PLN": "zl pln",
    "BRL": "r$ brl",
    **{code: code.lower() for code in ("CHF", "CNY", "SEK", "NOK", "DKK", "CZK", "HUF", "RON", "AED", "CAD", "AUD")},
}
_UNITS = {spelling: unit for unit, spellings in _SPELLINGS.items() for spelling in spellings.split()}
_MASS = {"kg": 1.0, "t": 1000.0, "g": 0.001, "lb": 0.45359237}
_SIZES = (
    {"km": 1000.0, "m": 1.0, "mi": 1609.344},
    {"h": 3600.0, "min": 60.0, "s": 1.0, "d": 86400.0},
    {"km/h": 1.0, "mph": 1.609344},
    _MASS,
)
_QUANTITIES = {"units", "pallets", "boxes", "bags", "packs", "m²", "m³", "litres", "trucks", *_MASS}
_BRACKETED = re.compile(r"(.+)[(\[]([^()\[\]]+)[)\]]\s*")
_PER = ("km", "units", "pallets", "boxes", "m²", "trucks")


def unit_named(text: str) -> str | None:
    """The unit's usual name. A rate such as €/km gives its currency."""
    key = plain(text).replace(" per ", "/").replace(" ", "").rstrip(".")
    if key in _UNITS:
        return _UNITS[key]
    above, _, below = key.partition("/")
    is_rate = _UNITS.get(below) in _PER or below in ("shipment", "trip", "sefer", "sevkiyat")
    return _UNITS.get(above) if is_rate else None


def bracketed_unit(heading: str) -> str | None:
    match = _BRACKETED.fullmatch(heading)
    return unit_named(match[2]) if match else None


def without_unit(heading: str) -> str:
    return _BRACKETED.sub(r"\1", heading) if bracketed_unit(heading) else heading


def counted_in(heading: str) -> str:
    """The planner's own word in “Pallets” or “Tile (palet)”; empty where it names no unit but plain units."""
    match = _BRACKETED.fullmatch(heading)
    word = (match[2] if match else heading).strip()
    is_unit = unit_named(word) in _QUANTITIES - {"units"} and "/" not in word and " " not in word
    return word.replace("İ", "i").lower() if is_unit and (match or len(word) > 1) else ""


def common_unit(headings: Collection[str]) -> str:
    """The word for what the products count, where every heading names the same unit."""
    words = [counted_in(heading) for heading in headings]
    return words[0] if words and len(set(map(unit_named, words))) == 1 else ""


def unit_family(unit: str) -> str:
    """Units of one family cannot be mixed where nothing converts them."""
    return "money" if unit.isupper() else "mass" if unit in _MASS else "quantity"


def in_column_unit(value: float, unit: str | None, column: Column) -> float:
    if unit is None or unit == column.unit:
        return value
    for sizes in _SIZES:
        if unit in sizes and column.unit in sizes:
            return value * sizes[unit] / sizes[column.unit]
    if (column.unit == "money" and unit.isupper()) or (not column.unit and unit in _QUANTITIES):
        return value
    if not column.unit:
        message = tr("is in {unit}, which does not suit this column. Type a plain number.")
    elif column.unit == "money":
        message = tr("is in {unit}, which does not suit this column. Type an amount of money.")
    else:
        message = tr("is in {unit}, which does not suit this column. Type a number in {wanted}.")
    raise UnreadableError(message.format(unit=local_word(unit), wanted=local_word(column.unit)))
