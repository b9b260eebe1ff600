"""Bringing a sheet in another layout into one of the tables."""

from mdvrp_desktop.workbook.grids import file_grids as read_sheets
from mdvrp_desktop.workbook.importing.guessing import guess_mapping
from mdvrp_desktop.workbook.importing.importer import Imported, import_into
from mdvrp_desktop.workbook.importing.mapping import IGNORE, ImportMapping, choice_values, meanings_for, sample_rows
from mdvrp_desktop.workbook.importing.memory import MappingMemory

__all__ = [
    "IGNORE",
    "ImportMapping",
    "Imported",
    "MappingMemory",
    "choice_values",
    "guess_mapping",
    "import_into",
    "meanings_for",
    "read_sheets",
    "sample_rows",
]
