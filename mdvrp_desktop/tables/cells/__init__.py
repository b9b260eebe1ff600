"""Single cells: parsing what was typed, and writing it again."""

from mdvrp_desktop.tables.cells.conventions import Locale, Percent
from mdvrp_desktop.tables.cells.parsing import objection, parse_cell
from mdvrp_desktop.tables.cells.text import cell_text, file_value, raw_text

__all__ = ["Locale", "Percent", "cell_text", "file_value", "objection", "parse_cell", "raw_text"]
