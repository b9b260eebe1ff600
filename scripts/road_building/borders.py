"""What the source does not know. Names are Natural Earth's. All of it is model-labelled, from general knowledge."""

CLOSED = {
    frozenset(pair.split("|"))
    for pair in (
        "Turkey|Armenia",
        "Armenia|Azerbaijan",
        "Algeria|Morocco",
        "Algeria|W. Sahara",
        "Israel|Lebanon",
        "Israel|Syria",
        "Ukraine|Russia",
        "Ukraine|Belarus",
        "Finland|Russia",
    )
}
OPEN_EAST_OF = {frozenset(("Georgia", "Russia")): 44.4}
"""The ways through Abkhazia and South Ossetia are closed, and the one by Verkhny Lars is not."""
OPEN_SOUTH_OF = {frozenset(("Turkey", "Greece")): 41.2}
"""Trucks cross at İpsala. Pazarkule, by Edirne, is for cars."""

_UNION = """Austria Belgium Bulgaria Croatia Czechia Denmark Estonia Finland France Germany Greece Hungary Ireland Italy
Latvia Lithuania Luxembourg Monaco Netherlands Poland Portugal Romania Slovakia Slovenia Spain Sweden Vatican"""
WITHOUT_CUSTOMS = {*_UNION.split(), "San Marino"}
CUSTOMS_METRES = 40_000
"""The detour that a driver would take to avoid one customs post. It keeps a leg within a country at home."""

BRIDGES = {
    "Osmangazi": ((29.513, 40.785), (29.505, 40.715)),
    "Little Belt": ((9.69, 55.545), (9.78, 55.495)),
    "Great Belt": ((10.78, 55.32), (11.17, 55.35)),
    "Øresund": ((12.63, 55.63), (12.96, 55.56)),
    "Rio–Antirrio": ((21.79, 38.29), (21.76, 38.35)),
}
"""Long ones, where the source has gaps. Each end joins the nearest road on its shore."""


def is_closed(first: str, second: str, longitude: float, latitude: float) -> bool:
    pair = frozenset((first, second))
    return pair in CLOSED or longitude < OPEN_EAST_OF.get(pair, -180) or latitude > OPEN_SOUTH_OF.get(pair, 90)


def customs_metres(first: str, second: str) -> int:
    return 0 if first == second or {first, second} <= WITHOUT_CUSTOMS else CUSTOMS_METRES
