"""Where the nodes stand on a map, on screen and on paper alike. Map units are square, and y points up."""

from collections.abc import Iterable
from dataclasses import dataclass
from math import cosh, pi, radians
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.travel import EARTH_RADIUS_KM
from mdvrp_desktop.reports import schematic

Points = NDArray[np.float64]

_FURTHEST_LATITUDE = 85.0
_LEAST_SPAN_DEGREES = 0.05
# Okabe and Ito's palette for colour-blind readers; yellow only where the ground is dark.
_ROUTES_ON_LIGHT = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#4d4d4d", "#56b4e9")
_ROUTES_ON_DARK = ("#3d95e0", "#f07830", "#1fbf92", "#e08fbd", "#f0e442", "#c8c8c8", "#9bdcff")


class Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom

    def grown(self, across: float, up: float) -> "Box":
        return Box(self.left - across, self.bottom - up, self.right + across, self.top + up)

    def padded(self, share: float) -> "Box":
        return self.grown(self.width * share, self.height * share)

    def shaped(self, aspect: float) -> "Box":
        """The smallest box around this one whose width is `aspect` times its height."""
        width = max(self.width, self.height * aspect)
        return self.grown((width - self.width) / 2, (width / aspect - self.height) / 2)


@dataclass(frozen=True, eq=False)
class Layout:
    kind: Literal["geographic", "plain", "schematic"]
    """Only a geographic layout has a base map. A schematic one must be marked as such."""
    xy: Points
    """One row for each of the problem's nodes, in their order."""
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


def layout_of(problem: Problem) -> Layout:
    given = [(np.nan, np.nan) if node.x is None or node.y is None else (node.x, node.y) for node in problem.nodes]
    xy: Points = np.array(given, dtype=np.float64).reshape(-1, 2)
    missing = np.isnan(xy[:, 0])
    if missing.any() and len(np.unique(xy[~missing], axis=0)) < schematic.LEAST_ANCHORS:
        return Layout("schematic", schematic.lay_out(problem.travel.km), np.ones_like(missing))
    if problem.geographic and len(xy):
        xy = project(xy)
        xy[~missing, 0] = _on_one_side_of_the_date_line(xy[~missing, 0])
    if missing.any():
        xy[missing] = schematic.place_among(problem.travel.km, xy, missing)
    return Layout("geographic" if problem.geographic else "plain", xy, missing)


def project(degrees: Points) -> Points:
    """Longitudes and latitudes by Mercator's projection, which keeps shapes true. A unit is a degree of longitude."""
    latitude = np.radians(np.clip(degrees[:, 1], -_FURTHEST_LATITUDE, _FURTHEST_LATITUDE))
    return np.column_stack([degrees[:, 0], np.degrees(np.arcsinh(np.tan(latitude)))])


def route_colour(index: int, dark: bool = False) -> str:
    """The colour of the route with this place in the plan."""
    colours = _ROUTES_ON_DARK if dark else _ROUTES_ON_LIGHT
    return colours[index % len(colours)]


def _on_one_side_of_the_date_line(longitudes: Points) -> Points:
    eastward: Points = np.mod(longitudes, 360.0)
    return eastward if np.ptp(eastward) < np.ptp(longitudes) - 1 else longitudes
