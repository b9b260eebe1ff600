"""How well a heading names a field. Words are compared, in any order and in either language."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from mdvrp_desktop.names import bare, closest, plain
from mdvrp_desktop.tables.cells.units import bracketed_unit, unit_named, without_unit
from mdvrp_desktop.tables.columns import Column, Kind, TableSpec
from mdvrp_desktop.tables.headings import match_heading
from mdvrp_desktop.workbook.importing.fields import HEADINGS, fields_of, place_fields

SURE = 8.5
"""A score from which the whole heading is accounted for."""

_SAME_WORDS = (
    "customer customers cust client clients musteri musterisi musteriler cari cariler buyer alici dealers bayi bayiler",
    "depot depots depo deposu depolar warehouse warehouses plant plants factory factories fabrika fabrikasi "
    "fabrikalar ambar ambarlar tesis tesisi tesisler dc dcs",
    "order orders siparis siparisi siparisler sip ord",
    "product products item items material article urun urunler malzeme malzemesi stok sto mamul",
    "vehicle vehicles truck trucks arac araclar kamyon lorry lorries fleet filo",
    "ship shipping shipment sevk sevkiyat",
    "delivery deliv dlv teslim teslimat",
    "code kod kodu id no nr num number numara numarasi",
    "name ad adi isim ismi unvan unvani",
    "description desc aciklama aciklamasi tanim tanimi text",
    "date tarih tarihi tar dt",
    "quantity qty miktar miktari mik",
    "count adet adedi sayi sayisi",
    "pallet pallets palet plt plts",
    "open remaining outstanding pending kalan bekleyen acik",
    "capacity cap kapasite kapasitesi",
    "cost costs maliyet maliyeti ucret ucreti gider gideri",
    "price fiyat fiyati",
    "weight agirlik agirligi wt",
    "status durum durumu statu",
    "unit birim birimi",
    "type tip tipi tur turu cinsi kind",
    "address adres adresi addr",
    "latitude lat enlem",
    "longitude lon lng long boylam",
    "max maximum azami maks maksimum",
)
_WORDS = {word: line.split()[0] for line in _SAME_WORDS for word in line.split()}
_COUNTING = re.compile(r"^number$|\b(?:number|no|nr) of\b")
_MEASURES = frozenset({"count", "quantity", "weight", "price", "cost", "date", "status", "type", "value", "unit"})
_FILLERS = frozenset({"of", "the", "party", "total", "toplam", "hesap", "per", "basi", "basina", "for", "in"})
_TOO_GENERAL = frozenset({"code", "name", "type", "cost", "not", "unit", "open", "to", "from", "q", "so", "su", "kg"})
_OWNERS = frozenset({"customer", "depot", "site", "ship", "delivery", "to", "sold", "gps", "location"})
_OTHER_MATTERS = (
    "group grup grubu class category kategori phone tel telefon fax mail email tax vergi vat kdv discount iskonto "
    "indirim salesman rep temsilci temsilcisi plasiyer payment odeme vade invoice fatura billing bill shipped "
    "delivered edilen created creation kayit entry balance bakiye credit kredi risk currency doviz kur postal "
    "postcode zip posta week hafta year yil model priority oncelik tour ozel proje driver sofor contact yetkili "
    "org channel para nakliye navlun freight"
)
_OTHER_HEADINGS = (
    "order date, document date, doc date, fiş tarihi, evrak tarihi, belge tarihi, audat, erdat, order type, "
    "document type, line, line no, pos, posnr, position no, sıra, sıra no, satır no, kalem, kalem no, row, index"
)
_LONGEST_HEADING = 80


class Fit(NamedTuple):
    score: float
    unit: str | None
    """The one that the heading names, whether or not it has to be converted."""


@lru_cache(maxsize=20_000)
def words_of(text: str) -> frozenset[str]:
    words = _COUNTING.sub("count", " ".join(_split(text))).split()
    return frozenset(_WORDS.get(word, word) for word in words) - _FILLERS


def unit_of(title: str) -> str | None:
    """“Capacity (pallets)”, “MAX_LOAD_KG” and “Palet sayısı” each name one."""
    if unit := bracketed_unit(title):
        return unit
    words = _split(title)
    if "pallet" in words_of(title):
        return "pallets"
    if "tonaj" in words:
        return "t"
    unit = unit_named(words[-1]) if words else None
    return None if unit in ("units", "trucks", "d") else unit


def is_other_matter(title: str) -> bool:
    """A heading that exports often have, and that a plan has no use for."""
    return (
        bool(words_of(title) & words_of(_OTHER_MATTERS)) or words_of(title) in _phrases(_OTHER_HEADINGS) or title == "#"
    )


@lru_cache(maxsize=20_000)
def fits_of(title: str, spec: TableSpec, misspelt: bool = False) -> dict[str, Fit]:
    """By the names of the fields that the heading may mean."""
    if len(title) > _LONGEST_HEADING or not any(map(str.isalpha, title)):
        return {}
    scores = {field.name: _score(title, field, spec) for field in fields_of(spec)}
    if misspelt and not any(scores.values()) and not is_other_matter(title) and len(bare(title)) > 4:
        spellings = _spellings(spec)
        scores = {spellings[near]: 6.0} if (near := closest(bare(title), spellings, 0.87)) else {}
    return {name: Fit(score, unit_of(title)) for name, score in scores.items() if score}


def _score(title: str, field: Column, spec: TableSpec) -> float:
    whole = words_of(title)
    unitless = words_of(without_unit(title)) - (set(_split(title)[-1:]) if unit_of(title) else set())
    readings = [whole, unitless]
    if field.name in place_fields(spec):
        readings.append(unitless - _OWNERS)
    usual, own = _phrases(HEADINGS.get(spec, {}).get(field.name, "")), _phrases(f"{field.name}, {field.aliases}")
    scores = [11 - usual.index(each) / 20 - at / 4 for at, each in enumerate(readings) if each in usual]
    scores += [9.5 - own.index(each) / 200 - at / 4 for at, each in enumerate(readings) if each in own]
    if match := match_heading(title, [field]):
        scores.append(10 - min(match.rank, 100) / 200)
    if scores or is_other_matter(title):
        return max(scores, default=0)
    parts = (part for part in (*usual, *own) if part < whole and (len(part) > 1 or not part <= _TOO_GENERAL))
    if field.kind in (Kind.ID, Kind.TEXT):  # “Item count” is no item.
        parts = (part for part in parts if not (whole - part) & _MEASURES)
    share = max((len(part) / max(len(unitless), len(part)) for part in parts), default=0)
    return 4 + 4 * share if share >= 0.5 else 0


@cache
def _phrases(names: str) -> tuple[frozenset[str], ...]:
    return tuple(filter(None, map(words_of, names.split(","))))


@cache
def _spellings(spec: TableSpec) -> dict[str, str]:
    return {
        bare(name): field.name
        for field in fields_of(spec)
        for name in (field.name, *field.aliases.split(","), *HEADINGS.get(spec, {}).get(field.name, "").split(","))
    }


def _split(text: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-zçğıöşü])(?=[A-ZÇĞİÖŞÜ])", " ", text)
    return [word for word in re.findall(r"[^\W_]+", plain(spaced)) if not word.isdigit()]
