"""Distances and durations between places: as given, else along the roads, else from the coordinates."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from mdvrp_desktop.domain.entities import Place, Settings
from mdvrp_desktop.domain.road_estimates import by_roads
from mdvrp_desktop.geo.projection import great_circle_km

_ROWS_AT_ONCE = 256  # keeps the temporaries small beside a 5,000-place matrix

Matrix = NDArray[np.float64]


@dataclass(frozen=True)
class Road:
    start: str
    end: str
    km: float
    one_way: bool = False


@dataclass(frozen=True, eq=False)
class Travel:
    """Square matrices in the order of the places, from the row to the column. Infinity forbids a leg."""

    km: Matrix
    estimated: NDArray[np.bool_]
    """The legs whose km come from coordinates."""
    speed_kmh: float = 60.0
    durations: Matrix | None = None
    """Hours for every leg, where they are not simply km ÷ speed."""
    unknown: NDArray[np.bool_] | None = None
    """The legs that nothing gives a distance for, if there are any. They are forbidden, and a reader reports them."""
    road_parts: tuple[tuple[str, ...], ...] = ()
    """The places of each connected part of the road network, largest first."""
    ways: NDArray[np.uint8] | None = None
    """Where estimates are by roads: the `Way` that the bundled network has for each leg, even for a given one."""

    def hours(self, start: int, end: int) -> float:
        return float(self.km[start, end] / self.speed_kmh if self.durations is None else self.durations[start, end])


def build_travel(
    places: Sequence[Place],
    geographic: bool = False,
    settings: Settings | None = None,
    distances: Matrix | None = None,
    roads: Sequence[Road] = (),
    durations: Matrix | None = None,
) -> Travel:
    """Fill every leg. In `distances` and `durations`, NaN is a blank and infinity is no road."""
    settings = settings or Settings()
    km = np.full((len(places), len(places)), np.nan) if distances is None else _mirrored(distances)
    np.fill_diagonal(km, 0.0)
    parts = _fill_from_roads(km, places, roads) if roads else []
    if geographic and settings.by_roads:
        estimates, ways = by_roads(places, settings)
        estimated = np.isnan(km) & ~np.isnan(estimates)
        np.copyto(km, estimates, where=estimated)
    else:
        estimated, ways = _fill_from_coordinates(km, places, geographic, settings.detour_factor), None
    on_roads = [index for part in parts for index in part]
    unknown = np.isnan(km)
    km[unknown] = np.inf
    # Between two parts of the network and without coordinates, the roads are all that is known: there is no way.
    unknown[np.ix_(on_roads, on_roads)] = False
    hours = None
    if durations is not None:
        hours = _mirrored(durations)
        np.fill_diagonal(hours, 0.0)
        np.divide(km, settings.speed_kmh, out=hours, where=np.isnan(hours))
        km[np.isinf(hours)] = np.inf
        hours[np.isinf(km)] = np.inf
    return Travel(
        km,
        estimated,
        settings.speed_kmh,
        hours,
        unknown if unknown.any() else None,
        tuple(tuple(places[index].id for index in part) for part in parts),
        ways,
    )


def _mirrored(given: Matrix) -> Matrix:
    return np.ascontiguousarray(np.where(np.isnan(given), given.T, given), dtype=np.float64)


def _fill_from_roads(km: Matrix, places: Sequence[Place], roads: Sequence[Road]) -> list[list[int]]:
    """Fill the blanks within each connected part of the network, and return the parts."""
    import networkx as nx  # slow to import, and most workbooks have no roads

    network: nx.DiGraph[str] = nx.DiGraph()
    for road in roads:
        for leg in [(road.start, road.end)] + ([] if road.one_way else [(road.end, road.start)]):
            if not network.has_edge(*leg) or road.km < network.edges[leg]["weight"]:
                network.add_edge(*leg, weight=road.km)
    index_of = {place.id: index for index, place in enumerate(places)}
    parts = [sorted(index_of[id_] for id_ in ids if id_ in index_of) for ids in nx.weakly_connected_components(network)]
    for part in parts:
        for start in part:
            if ends := [end for end in part if np.isnan(km[start, end])]:
                lengths = nx.single_source_dijkstra_path_length(network, places[start].id)
                # No path within a part means one-way roads are against it; an estimate would overrule them.
                km[start, ends] = [lengths.get(places[end].id, np.inf) for end in ends]
    return sorted(filter(None, parts), key=lambda part: (-len(part), part))


def _fill_from_coordinates(km: Matrix, places: Sequence[Place], geographic: bool, detour: float) -> NDArray[np.bool_]:
    x = np.array([np.nan if place.x is None else place.x for place in places], dtype=np.float64)
    y = np.array([np.nan if place.y is None else place.y for place in places], dtype=np.float64)
    estimated = np.zeros(km.shape, dtype=np.bool_)
    for first in range(0, len(places), _ROWS_AT_ONCE):
        rows = slice(first, first + _ROWS_AT_ONCE)
        blank = np.isnan(km[rows])
        if blank.any():
            if geographic:
                direct = detour * great_circle_km(x[rows, None], y[rows, None], x, y)
            else:
                direct = np.hypot(x[rows, None] - x, y[rows, None] - y)
            np.copyto(km[rows], direct, where=blank)
            estimated[rows] = blank & ~np.isnan(direct)
    return estimated
