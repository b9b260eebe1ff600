"""Where places stand on a map, whether or not they have coordinates."""

from collections.abc import Iterable
from dataclasses import dataclass
from math import cosh, pi, radians
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from mdvrp_desktop.geo import schematic
from mdvrp_desktop.geo.projection import EARTH_RADIUS_KM, Box, Points, project

_LEAST_SPAN_DEGREES = 0.05


@dataclass(frozen=True, eq=False)
class Layout:
    kind: Literal["geographic", "plain", "schematic"]
    """Only a geographic layout has a base map. A schematic one must be marked as such."""
    xy: Points
    """One row for each of the places, in their order."""
    inferred: NDArray[np.bool_]
    """The nodes that are placed from the distances, having no coordinates."""

    def box(self, nodes: Iterable[int] | None = None) -> Box:
        """The box around these rows of `xy`, or around all. It always has a width and a height."""
        xy = self.xy if nodes is None else self.xy[list(nodes)]
        if not len(xy):
            return Box(0.0, 0.0, 1.0, 1.0)
        (left, bottom), (right, top) = xy.min(axis=0).tolist(), xy.max(axis=0).tolist()
        whole = float(np.ptp(self.xy, axis=0).max())
        least = _LEAST_SPAN_DEGREES if self.kind == "geographic" else whole / 50 or 1.0
        return Box(left, bottom, right, top).grown(max(0, least - right + left) / 2, max(0, least - top + bottom) / 2)

    def km_per_unit(self, y: float) -> float:
        """The scale at a height on the map, as the crow flies."""
        if self.kind != "geographic":
            return 1.0
        return EARTH_RADIUS_KM * pi / 180 / cosh(radians(min(abs(y), 180.0)))


def lay_out(
    positions: Iterable[tuple[float | None, float | None]], km: NDArray[np.float64], geographic: bool
) -> Layout:
    given = [(np.nan, np.nan) if x is None or y is None else (x, y) for x, y in positions]
    xy: Points = np.array(given, dtype=np.float64).reshape(-1, 2)
    missing = np.isnan(xy[:, 0])
    if missing.any() and len(np.unique(xy[~missing], axis=0)) < schematic.LEAST_ANCHORS:
        return Layout("schematic", schematic.lay_out(km), np.ones_like(missing))
    if geographic and len(xy):
        xy = project(xy)
        xy[~missing, 0] = _on_one_side_of_the_date_line(xy[~missing, 0])
    if missing.any():
        xy[missing] = schematic.place_among(km, xy, missing)
    return Layout("geographic" if geographic else "plain", xy, missing)


def _on_one_side_of_the_date_line(longitudes: Points) -> Points:
    eastward: Points = np.mod(longitudes, 360.0)
    return eastward if np.ptp(eastward) < np.ptp(longitudes) - 1 else longitudes
