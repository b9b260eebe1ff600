"""The offline list of towns. scripts/build_towns.py describes its file."""

import gzip
from bisect import bisect_left
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache

from mdvrp_desktop.bundled import bundled_folder
from mdvrp_desktop.language import TURKISH, language

# fmt: off
_IN_TURKISH = {
    "BG": "Bulgaristan", "GR": "Yunanistan", "RO": "Romanya", "DE": "Almanya", "FR": "Fransa", "IT": "İtalya",
    "ES": "İspanya", "PT": "Portekiz", "NL": "Hollanda", "BE": "Belçika", "GB": "Birleşik Krallık", "IE": "İrlanda",
    "AT": "Avusturya", "CH": "İsviçre", "PL": "Polonya", "CZ": "Çekya", "SK": "Slovakya", "HU": "Macaristan",
    "SI": "Slovenya", "HR": "Hırvatistan", "RS": "Sırbistan", "BA": "Bosna Hersek", "ME": "Karadağ",
    "MK": "Kuzey Makedonya", "AL": "Arnavutluk", "XK": "Kosova", "UA": "Ukrayna", "RU": "Rusya", "SE": "İsveç",
    "NO": "Norveç", "DK": "Danimarka", "FI": "Finlandiya", "LT": "Litvanya", "LV": "Letonya", "EE": "Estonya",
    "GE": "Gürcistan", "AZ": "Azerbaycan", "AM": "Ermenistan", "IR": "İran", "IQ": "Irak", "SY": "Suriye",
    "LB": "Lübnan", "JO": "Ürdün", "IL": "İsrail", "EG": "Mısır", "SA": "Suudi Arabistan", "AE": "BAE", "QA": "Katar",
    "KW": "Kuveyt", "CY": "Kıbrıs", "MA": "Fas", "DZ": "Cezayir", "TN": "Tunus", "KZ": "Kazakistan",
    "UZ": "Özbekistan", "US": "ABD", "CN": "Çin",
}
# fmt: on
"""The countries that an address may name in Turkish."""


@dataclass(frozen=True)
class Town:
    name: str
    region: str
    country_code: str
    country: str
    latitude: float
    longitude: float
    population: int
    by_other_name: bool = False
    """It was found by an old or foreign name."""

    @property
    def label(self) -> str:
        country = _IN_TURKISH.get(self.country_code, self.country) if language() == TURKISH else self.country
        return ", ".join(dict.fromkeys(filter(None, (self.name, self.region, country))))

    @property
    def position(self) -> tuple[float, float]:
        return self.latitude, self.longitude


def towns_named(key: str) -> list[Town]:
    """`key` is a name as `bare` gives it."""
    towns, index = _lists()
    at = bisect_left(index, key + "\t")
    if at == len(index) or not index[at].startswith(key + "\t"):
        return []
    places = []
    for number in map(int, index[at].split()[1:]):
        name, region, code, country, latitude, longitude, population = towns[abs(number) - 1].split("\t")
        places.append(Town(name, region, code, country, float(latitude), float(longitude), int(population), number < 0))
    return places


def towns_nearly_named(key: str) -> list[Town]:
    index = _lists()[1]
    alike = index[bisect_left(index, key[:2]) : bisect_left(index, key[:2] + "\uffff")] if len(key) > 3 else []
    keys = get_close_matches(key, [line.partition("\t")[0] for line in alike], n=4, cutoff=0.8)
    return [place for near in keys for place in towns_named(near)]


def country_names() -> dict[str, str]:
    """By their codes."""
    return {fields[2]: fields[3] for line in _lists()[0] if len(fields := line.split("\t")) > 3}


@cache
def _lists() -> tuple[list[str], list[str]]:
    text = gzip.decompress((bundled_folder("resources") / "towns.tsv.gz").read_bytes()).decode()
    towns, _, index = text.partition("\n\n")
    return towns.split("\n"), index.split("\n")
