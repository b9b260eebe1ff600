"""Legs as the road network estimates them, and how estimates compare with the planner's own distances."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from mdvrp_desktop.domain.entities import Place, Settings
from mdvrp_desktop.geo.projection import great_circle_km
from mdvrp_desktop.geo.roads.legs import Legs, Way, road_legs

FEWEST_COMPARED = 3
_SHORTEST_COMPARED_KM = 10.0
"""A town's centre says little about a shorter leg."""
_MOST_COMPARED = 200_000
_WORTH_CALIBRATING = 0.02
_PLAUSIBLE = 2.0
"""Distances that are off by more than this factor are in another unit, or between other places."""


def by_roads(places: Sequence[Place], settings: Settings) -> Legs:
    """Every leg, to a tenth of a kilometre. One that is off the network is straight; one without coordinates, NaN."""
    degrees = _degrees(places)
    located = np.flatnonzero(~np.isnan(degrees).any(axis=1))
    legs = road_legs(degrees[located])
    np.multiply(legs.km, settings.road_factor, out=legs.km)
    east, north = degrees[located].T
    for row in np.flatnonzero((legs.ways == Way.STRAIGHT).any(axis=1)).tolist():
        off = legs.ways[row] == Way.STRAIGHT
        legs.km[row, off] = settings.detour_factor * great_circle_km(east[row], north[row], east[off], north[off])
    np.round(legs.km, 1, out=legs.km)
    if len(located) == len(places):
        return legs
    shape = len(places), len(places)
    km, ways = np.full(shape, np.nan), np.full(shape, Way.STRAIGHT, dtype=np.uint8)
    km[np.ix_(located, located)], ways[np.ix_(located, located)] = legs
    return Legs(km, ways)


@dataclass(frozen=True)
class Comparison:
    legs: int
    ratio: float
    """The median of the planner's kilometres over the estimated ones."""
    error: float
    """The estimates' mean error, as a share of the planner's kilometres."""
    error_after: float
    factor: float
    """The Road km factor, or for the straight line the Detour factor, that brings the ratio to 1."""
    worst: tuple[int, int, float]
    """The places of the leg that fits worst even then, and its estimate now."""

    @property
    def is_plausible(self) -> bool:
        return 1 / _PLAUSIBLE <= self.ratio <= _PLAUSIBLE

    @property
    def is_worth_calibrating(self) -> bool:
        differs = abs(self.ratio - 1) >= _WORTH_CALIBRATING and self.error_after < self.error
        return self.legs >= FEWEST_COMPARED and differs and self.is_plausible


def compare(
    places: Sequence[Place], settings: Settings, km: NDArray[np.float64], estimated: NDArray[np.bool_]
) -> Comparison | None:
    """For geographic places. None if no given leg can be compared."""
    degrees = _degrees(places)
    located = ~np.isnan(degrees[:, 0] + degrees[:, 1])
    given = ~estimated & np.isfinite(km) & (km >= _SHORTEST_COMPARED_KM) & located & located[:, None]
    starts, ends = np.nonzero(given & (np.tri(len(km), dtype=np.bool_).T | (km != km.T)))
    if not len(starts):
        return None
    starts, ends = (each[:: len(each) // _MOST_COMPARED + 1] for each in (starts, ends))
    if settings.by_roads:
        factor, legs = settings.road_factor, by_roads(places, replace(settings, road_factor=1.0))
        plain = np.where(np.isin(legs.ways[starts, ends], (Way.ROAD, Way.LOCAL)), legs.km[starts, ends], 0.0)
        usual = 1.0
    else:
        factor, usual = settings.detour_factor, Settings.detour_factor
        plain = great_circle_km(*degrees[starts].T, *degrees[ends].T)
    real = km[starts, ends]
    # Estimates that were written into Distances, and left as they were, are no evidence.
    written = [each * plain if not settings.by_roads else np.round(each * plain, 1) for each in (factor, usual)]
    kept = (plain > 0) & (np.abs(real - written) > 1e-6).all(axis=0)
    if not kept.any():
        return None
    real, estimate = real[kept], factor * plain[kept]
    ratio = float(np.median(real / estimate))
    before, after = np.abs(estimate / real - 1), np.abs(ratio * estimate / real - 1)
    at = int(after.argmax())
    worst = int(starts[kept][at]), int(ends[kept][at]), float(estimate[at])
    return Comparison(len(real), ratio, float(before.mean()), float(after.mean()), round(factor * ratio, 3), worst)


def _degrees(places: Sequence[Place]) -> NDArray[np.float64]:
    return np.array([(place.x, place.y) for place in places], dtype=np.float64).reshape(-1, 2)
