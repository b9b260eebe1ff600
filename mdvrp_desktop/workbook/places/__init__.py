"""Locating nodes by their town's name, offline."""

from mdvrp_desktop.workbook.places.locating import Located, locate_nodes, with_positions
from mdvrp_desktop.workbook.places.search import find_places
from mdvrp_desktop.workbook.places.towns import Place

__all__ = ["Located", "Place", "find_places", "locate_nodes", "with_positions"]
