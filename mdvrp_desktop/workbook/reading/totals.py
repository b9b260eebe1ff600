"""Rows and columns of totals, which are never a customer or a product."""

import re
from collections.abc import Iterable
from math import isclose

from mdvrp_desktop.names import NameIndex, bare_set, plain
from mdvrp_desktop.tables.cells.numbers import written_number
from mdvrp_desktop.workbook.grids import Raw

_TOTAL = re.compile(r"(?:sub|grand|ara|genel)?(?:totals?|toplam(?:i|lar)?)|sum|summe|gesamt|yekun|average|ortalama|σ")
_QUALIFIERS = bare_set(
    "sub, grand, overall, row, column, of, all, per, by, for, demand, demands, order, orders, ordered, quantity, qty, "
    "units, capacity, stock, fleet, trucks, vehicles, customer, customers, depot, depots, product, products, cost, "
    "value, amount, weight, kg, pallets, pcs, m2, km, week, weekly, ara, genel, satır, talep, sipariş, miktar, "
    "miktarı, adet, kapasite, stok, filo, araç, müşteri, depo, ürün, maliyet, tutar, ağırlık, palet, hafta, haftalık"
)


def mentions_total(text: str) -> bool:
    return any(_TOTAL.fullmatch(word) for word in _words(text))


def is_total_label(text: str, names: NameIndex) -> bool:
    """“Total”, “Genel toplam” or “C1 total”; but not “Total Oil”, nor a name that is known."""
    if not mentions_total(text) or text in names:
        return False
    rest = [word for word in _words(text) if not _TOTAL.fullmatch(word)]
    return all(word in _QUALIFIERS or word.isdigit() for word in rest) or " ".join(rest) in names


def is_sum(total: Raw, parts: Iterable[Raw]) -> bool:
    wanted, values = _value(total), [_value(part) for part in parts]
    return isclose(wanted, sum(values), rel_tol=1e-6, abs_tol=1e-9)


def _value(raw: Raw) -> float:
    if isinstance(raw, str):
        written = written_number(raw)
        return max(written.values.values()) if written else 0.0
    return raw if isinstance(raw, float | int) else 0.0


def _words(text: str) -> list[str]:
    return re.findall(r"\w+", plain(text[:100]).replace("_", " "))
