"""Tells an export, which is imported, from a workbook, which is opened."""

from mdvrp_desktop.names import bare
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.columns import TableSpec
from mdvrp_desktop.workbook.files import Opened


def is_foreign(opened: Opened) -> bool:
    """Whether the file is an export to import, and not a workbook of ours, however unfinished."""

    def is_named(spec: TableSpec) -> bool:
        source = opened.tables[spec].source
        return source is not None and bare(source.sheet) == bare(spec.name)

    if opened.problem or opened.origin.own_sheets.names or is_named(schema.NODES):
        return False
    nodes = opened.tables[schema.NODES]
    has_types = nodes.headings[schema.NODES.index("Type")].source is not None
    return not has_types and not (is_named(schema.DEMANDS) and is_named(schema.VEHICLES))
