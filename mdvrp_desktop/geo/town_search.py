"""Finds the town in a name such as “Mersin Port”, “Çanakkale Çan” or “Ereğli, Konya”."""

import re
from functools import lru_cache
from typing import NamedTuple

from mdvrp_desktop.geo.towns import Town, towns_named, towns_nearly_named
from mdvrp_desktop.names import bare, bare_set, plain

_GENERIC = bare_set(
    "port, of, harbour, harbor, terminal, rail, train, station, depot, warehouse, plant, factory, city, centre, "
    "center, free, zone, border, gate, liman, limanı, gar, garı, istasyonu, depo, deposu, fabrika, fabrikası, osb, "
    "merkez, ili, ilçesi, serbest, bölge, bölgesi, sınır, kapısı, gümrük, gümrüğü, terminali, lojistik, merkezi"
)
_COUNTRY_NAMES = {"TR": ("turkey",), "GB": ("uk", "england"), "US": ("usa",), "NL": ("netherlands", "holland")}
_LONGEST_NAME = 4  # words
_MOST_WORDS = 20
_MOST_CANDIDATES = 12
_HOME_ADVANTAGE = 100
_CLEAR_LEAD = 10
"""A town this many times larger than any namesake is the one that people mean."""
_LEAST_SURE_POPULATION = 2000
"""A village may share its name with a city's district that the list lacks."""


class Found(NamedTuple):
    candidates: tuple[Town, ...]
    """The likeliest first."""
    sure: Town | None


class _Reading(NamedTuple):
    unexplained: int
    """Words of the text that are not the town, its region, its country or a word such as Port."""
    weight: float
    place: Town


def search(text: str, home: str = "") -> Found:
    """`home` is the code of a country whose towns come first."""
    found = search_exactly(text, home)
    if found.candidates:
        return found
    near = towns_nearly_named("".join(word for word in _words(text) if word not in _GENERIC))
    distinct = {place.label: place for place in sorted(near, key=_weight)}
    return Found(tuple(sorted(distinct.values(), key=_weight, reverse=True)[:_MOST_CANDIDATES]), None)


@lru_cache(maxsize=10_000)
def search_exactly(text: str, home: str = "") -> Found:
    words = _words(text)
    readings: dict[str, _Reading] = {}
    for start in range(len(words)):
        for end in range(start + 1, min(start + _LONGEST_NAME, len(words)) + 1):
            if _GENERIC.issuperset(words[start:end]):
                continue
            for place in towns_named("".join(words[start:end])):
                weight = _weight(place) * (_HOME_ADVANTAGE if place.country_code == home else 1)
                reading = _Reading(_unexplained([*words[:start], *words[end:]], place), weight, place)
                key = f"{place.latitude} {place.longitude}"
                readings[key] = min(reading, readings.get(key, reading), key=_rank)
    ranked = sorted(readings.values(), key=_rank)
    if not ranked:
        return Found((), None)
    best, rivals = ranked[0], [other for other in ranked[1:] if not other.unexplained]
    is_alone = all(best.weight >= _CLEAR_LEAD * other.weight for other in rivals)
    is_qualified = bare(best.place.region) in words and bare(best.place.name) != bare(best.place.region)
    is_sure = not best.unexplained and is_alone and (is_qualified or best.place.population >= _LEAST_SURE_POPULATION)
    return Found(tuple(reading.place for reading in ranked[:_MOST_CANDIDATES]), best.place if is_sure else None)


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W\d_]+", plain(text))[:_MOST_WORDS]


def _unexplained(words: list[str], place: Town) -> int:
    about = (place.region, place.country, place.country_code, *_COUNTRY_NAMES.get(place.country_code, ()))
    explaining = {word for text in about for word in _words(text)}
    return sum(word not in explaining and word not in _GENERIC for word in words)


def _weight(place: Town) -> float:
    return place.population / (_CLEAR_LEAD if place.by_other_name else 1)


def _rank(reading: _Reading) -> tuple[int, float]:
    return reading.unexplained, -reading.weight
