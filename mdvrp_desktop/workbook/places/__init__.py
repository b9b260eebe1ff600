"""Locating nodes by their town's name, offline."""

from mdvrp_desktop.workbook.places.locating import Located, locate_nodes, with_positions
from mdvrp_desktop.workbook.places.towns import Place

__all__ = ["Located", "Place", "locate_nodes", "with_positions"]
