"""Finds the town at the end of an address, such as “3. Cad. 5, Bornova, İzmir, TR” or “… Nilüfer/Bursa”."""

import re
from functools import cache, lru_cache
from itertools import permutations
from math import cos, hypot, radians
from typing import NamedTuple

from mdvrp_desktop.geo.town_search import search
from mdvrp_desktop.geo.towns import Town, country_names, towns_named
from mdvrp_desktop.names import bare

_OTHER_COUNTRY_NAMES = (
    "TR turkey tur; BG bulgaristan bgr; GR yunanistan grc; RO romanya rou; DE almanya deutschland deu; FR fransa fra; "
    "IT italya ita; ES ispanya esp; PT portekiz prt; NL hollanda holland netherlands nld; BE belcika bel; "
    "GB ingiltere birlesikkrallik uk england gbr; IE irlanda irl; AT avusturya aut; CH isvicre che; PL polonya pol; "
    "CZ cekya cekcumhuriyeti czechrepublic cze; SK slovakya svk; HU macaristan hun; SI slovenya svn; "
    "HR hirvatistan hrv; RS sirbistan srb; BA bosnahersek bih; ME karadag mne; MK makedonya kuzeymakedonya mkd; "
    "AL arnavutluk alb; XK kosova; MD mda; UA ukrayna ukr; RU rusya rus; SE isvec swe; NO norvec nor; "
    "DK danimarka dnk; FI finlandiya fin; LT litvanya ltu; LV letonya lva; EE estonya est; GE gurcistan geo; "
    "AZ azerbaycan aze; AM ermenistan arm; IR irn; IQ irak irq; SY suriye syr; LB lubnan lbn; JO urdun jor; "
    "IL israil isr; EG misir egy; SA suudiarabistan sau; AE bae uae; QA katar qat; KW kuveyt kwt; CY kibris cyp; "
    "MA fas mar; DZ cezayir dza; TN tunus tun; KZ kazakistan kaz; UZ ozbekistan uzb; US abd amerika usa; CN cin chn"
)
_CENTRE = ("merkez", "centre", "center")
_NEAR_KM = 60
_LAST_PARTS = 3


class Placed(NamedTuple):
    candidates: tuple[Town, ...] = ()
    """The likeliest first."""
    sure: Town | None = None


def country_code(text: str) -> str:
    """Of a country's code or name, in English or Turkish. Empty for anything else."""
    return _countries().get(bare(text), "")


def km_apart(first: tuple[float, float], second: tuple[float, float]) -> float:
    """Of latitudes and longitudes; good enough to tell one town from the next."""
    return 111.2 * hypot(first[0] - second[0], (first[1] - second[1]) * cos(radians(first[0] + second[0]) / 2))


@lru_cache(maxsize=10_000)
def search_address(address: str, home: str = "") -> Placed:
    """A district that the list lacks gives its province. `home` is the code of a country whose towns come first."""
    parts = [part.strip() for part in re.split(r"[,/;()\n]| [-–] ", address) if any(map(str.isalpha, part))]
    country = country_code(parts[-1]) if len(parts) > 1 else ""
    parts = [part for part in (parts[:-1] if country else parts) if bare(part) not in _CENTRE][-_LAST_PARTS:]
    if not parts:
        return Placed()
    named = [[town for town in _ending(part) if country in ("", town.country_code)] for part in parts]
    for inner, outer in permutations(range(len(parts)), 2):
        regions = {bare(parts[outer]), *(bare(town.region) for town in named[outer][:1] if _is_seat(town))} - {""}
        inside = [town for town in named[inner] if bare(town.region) in regions and town not in named[outer]]
        if inside:
            return Placed(tuple(inside), inside[0])
    last = next((at for at in reversed(range(len(parts))) if named[at]), len(parts) - 1)
    found = _alone(parts[last], named[last], country, home)
    centre = found.sure
    before = (town for towns in named[:last] for town in towns)
    near = next((town for town in before if centre and km_apart(centre.position, town.position) < _NEAR_KM), None)
    return Placed((near, *found.candidates), near) if near else found


def _alone(part: str, named: list[Town], country: str, home: str) -> Placed:
    words = _words(part)
    is_whole = not named or bool(towns_named(bare("".join(words))))
    found = search(part if is_whole else named[0].name, country or home)
    if not (is_whole or found.sure):
        found = search(" ".join(words[-2:]), country or home)
    candidates = tuple(town for town in found.candidates if country in ("", town.country_code))
    if found.sure in candidates:
        return Placed(candidates, found.sure)
    is_only = bool(country) and is_whole and len(named) == 1
    return Placed(candidates or tuple(named), named[0] if is_only else None)


def _ending(part: str) -> list[Town]:
    """The towns that the part's last words name, the largest first."""
    words = _words(part)
    endings = (towns_named(bare("".join(words[start:]))) for start in range(max(len(words) - 3, 0), len(words)))
    return sorted(next(filter(None, endings), []), key=lambda town: -town.population)


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W\d_]+", text)


def _is_seat(town: Town) -> bool:
    """Of a province with another name, as İzmit is of Kocaeli."""
    return any(other.position == town.position for other in towns_named(bare(town.region)))


@cache
def _countries() -> dict[str, str]:
    others = {name: entry.split()[0] for entry in _OTHER_COUNTRY_NAMES.split(";") for name in entry.split()[1:]}
    return others | {bare(text): code for code, name in country_names().items() for text in (code, name)}
