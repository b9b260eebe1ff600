"""From a file to tables, taking sheets as planners keep them."""

from mdvrp_desktop.workbook.grids import Grid
from mdvrp_desktop.workbook.reading.reader import tables_from
from mdvrp_desktop.workbook.reading.sheets import read_grids

__all__ = ["Grid", "read_grids", "tables_from"]
