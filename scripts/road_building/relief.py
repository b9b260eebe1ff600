"""How rugged the land is, which says how much a road winds and how slow it is."""

import numpy as np
from scipy.ndimage import map_coordinates

from mdvrp_desktop.geo.roads.ground import PER_DEGREE

CELLS_PER_DEGREE = 12
STEEPEST = 0.08
"""In steeper country the roads keep to the valleys, and get no worse."""
_CELL_METRES = 111_195 / CELLS_PER_DEGREE


class Relief:
    def __init__(self, heights: np.ndarray) -> None:
        """Metres above the sea, for the whole world from its north-west corner."""
        latitudes = 90 - (np.arange(len(heights)) + 0.5) / CELLS_PER_DEGREE
        squares = np.zeros(heights.shape)
        for axis, apart in ((0, _CELL_METRES), (1, _CELL_METRES * np.cos(np.radians(latitudes))[:, None])):
            for side in (-1, 1):
                squares += ((np.roll(heights, side, axis) - heights) / apart) ** 2 / 2
        self._heights, self._slopes = heights, np.minimum(np.sqrt(squares), STEEPEST)

    def height(self, at: np.ndarray) -> np.ndarray:
        return _between_cells(self._heights, at)

    def slope(self, at: np.ndarray) -> np.ndarray:
        """The typical gradient between a cell and its neighbours, at each position."""
        return _between_cells(self._slopes, at)


def _between_cells(grid: np.ndarray, at: np.ndarray) -> np.ndarray:
    east, north = at.T / PER_DEGREE
    return map_coordinates(grid, np.array([90 - north, east + 180]) * CELLS_PER_DEGREE - 0.5, order=1)
