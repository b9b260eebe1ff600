"""What the map on screen and the map on paper share: where a problem's places stand, and the routes' palette."""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.geo.layout import Layout, lay_out

# First Okabe and Ito's palette for colour-blind readers, with yellow only where the ground is dark.
# Then five that were searched for to be least like those and each other, by `likeness`.
_ROUTES_ON_LIGHT = (
    *("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#4d4d4d", "#56b4e9"),
    *("#9e4c6e", "#1a640b", "#651a9c", "#63300b", "#2424e5"),
)
_ROUTES_ON_DARK = (
    *("#3d95e0", "#f07830", "#1fbf92", "#e08fbd", "#f0e442", "#c8c8c8", "#9bdcff"),
    *("#d6357a", "#acc916", "#a545ee", "#9c7012", "#6271b8"),
)
COLOURS, PLAINEST = len(_ROUTES_ON_LIGHT), 7
"""How many there are, and how many of the first all stand well apart."""

# On linear red, green and blue: full colour vision, protanopia and deuteranopia.
_EYES = (
    ((1, 0, 0), (0, 1, 0), (0, 0, 1)),
    ((0.112, 0.888, 0), (0.112, 0.888, 0), (0.004, -0.004, 1)),
    ((0.293, 0.707, 0), (0.293, 0.707, 0), (-0.022, 0.022, 1)),
)
# The two steps from there to Oklab, in which a distance is about what the eye sees.
_CONES = ((0.412, 0.536, 0.051), (0.212, 0.681, 0.107), (0.088, 0.282, 0.630))
_OKLAB = ((0.210, 0.794, -0.004), (1.978, -2.429, 0.451), (0.026, 0.783, -0.809))
_HALF_ALIKE = 0.07


def layout_of(problem: Problem) -> Layout:
    return lay_out([(place.x, place.y) for place in problem.places], problem.travel.km, problem.geographic)


def route_colour(index: int, dark: bool = False) -> str:
    """The colour with this place in the palette."""
    return (_ROUTES_ON_DARK if dark else _ROUTES_ON_LIGHT)[index % COLOURS]


@cache
def likeness() -> NDArray[np.float64]:
    """Of each two colours, from 0 to 1, in the theme and to the eye for which they are most alike."""
    apart = np.full((COLOURS, COLOURS), np.inf)
    for palette in (_ROUTES_ON_LIGHT, _ROUTES_ON_DARK):
        linear = np.array([[(byte / 255) ** 2.2 for byte in bytes.fromhex(colour[1:])] for colour in palette])
        for eye in _EYES:
            cones = np.einsum("ij,jk,ck->ci", _CONES, eye, linear).tolist()
            seen = np.einsum("ij,cj->ci", _OKLAB, [[max(0.0, cone) ** (1 / 3) for cone in each] for each in cones])
            apart = np.minimum(apart, np.square(seen[:, None] - seen).sum(axis=2))
    return np.asarray(1 / (1 + np.square(apart / _HALF_ALIKE**2)))
