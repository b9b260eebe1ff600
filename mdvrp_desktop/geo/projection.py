"""The globe, and the flat map that shows it. Map units are square, and y points up."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Points = NDArray[np.float64]

EARTH_RADIUS_KM = 6371.0088
_FURTHEST_LATITUDE = 85.0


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


def project(degrees: Points) -> Points:
    """Longitudes and latitudes by Mercator's projection, which keeps shapes true. A unit is a degree of longitude."""
    latitude = np.radians(np.clip(degrees[:, 1], -_FURTHEST_LATITUDE, _FURTHEST_LATITUDE))
    return np.column_stack([degrees[:, 0], np.degrees(np.arcsinh(np.tan(latitude)))])


def great_circle_km(
    lon1: NDArray[np.float64], lat1: NDArray[np.float64], lon2: NDArray[np.float64], lat2: NDArray[np.float64]
) -> NDArray[np.float64]:
    lon1, lat1, lon2, lat2 = (np.radians(degrees) for degrees in (lon1, lat1, lon2, lat2))
    haversine = np.sin((lat2 - lat1) / 2) ** 2 + np.cos(lat1) * np.cos(lat2) * np.sin((lon2 - lon1) / 2) ** 2
    return np.asarray(2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(haversine, 1.0))))
