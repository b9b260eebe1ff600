"""What the map on screen and the map on paper share: where a problem's places stand, and the routes' colours."""

from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.geo.layout import Layout, lay_out

# Okabe and Ito's palette for colour-blind readers; yellow only where the ground is dark.
_ROUTES_ON_LIGHT = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#4d4d4d", "#56b4e9")
_ROUTES_ON_DARK = ("#3d95e0", "#f07830", "#1fbf92", "#e08fbd", "#f0e442", "#c8c8c8", "#9bdcff")


def layout_of(problem: Problem) -> Layout:
    return lay_out([(place.x, place.y) for place in problem.places], problem.travel.km, problem.geographic)


def route_colour(index: int, dark: bool = False) -> str:
    """The colour of the truck with this place in the plan."""
    colours = _ROUTES_ON_DARK if dark else _ROUTES_ON_LIGHT
    return colours[index % len(colours)]
