"""Tells an export, which is imported, from a workbook, which is opened."""

from mdvrp_desktop.language import ENGLISH
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.columns import TableSpec
from mdvrp_desktop.workbook.files import Opened


def is_foreign(opened: Opened) -> bool:
    """Whether the file is an export to import, and not a workbook of ours, however unfinished."""

    def is_named(spec: TableSpec) -> bool:
        """An export may well have sheets called Siparişler and Araçlar, but it states no Format version."""
        source = opened.tables[spec].source
        code = spec.language_of(source.sheet) if source else None
        return code == ENGLISH or (code is not None and opened.tables.setting("Format version") is not None)

    if opened.problem or opened.origin.own_sheets.names or is_named(schema.NODES):
        return False
    nodes = opened.tables[schema.NODES]
    has_types = nodes.headings[schema.NODES.index("Type")].source is not None
    return not has_types and not (is_named(schema.DEMANDS) and is_named(schema.VEHICLES))
