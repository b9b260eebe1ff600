"""Which format a workbook is saved in."""

from datetime import timedelta

from mdvrp_desktop.tables.cells.windows import moments_in
from mdvrp_desktop.tables.columns import Kind
from mdvrp_desktop.tables.schema import FORMAT_VERSION, SETTINGS
from mdvrp_desktop.tables.table import Table, Tables


def versioned(tables: Tables) -> Tables:
    """With the Format version under which a saved file reads as these tables do.

    A workbook that format 2 would read otherwise stays in format 1, until the planner uses something new in it.
    """
    stated, source = tables.setting("Format version"), tables[SETTINGS].source
    stays = stays_in_format_1(tables)
    version = 1.0 if stays else float(FORMAT_VERSION)
    is_implied = stated is None and not stays and source is not None and source.reshaped
    is_newer = isinstance(stated, float) and stated > FORMAT_VERSION
    return tables if stated == version or is_implied or is_newer else tables.with_setting("Format version", version)


def stays_in_format_1(tables: Tables) -> bool:
    return any(table.source and table.source.held_back for table in tables) and not any(map(_needs_format_2, tables))


def _needs_format_2(table: Table) -> bool:
    """Notes are read in format 1 too, except beside columns that are held back."""
    is_held_back = table.source is not None and table.source.held_back
    if table.spec is SETTINGS:
        as_read = {row.cells for row in table.source.rows} if table.source else set()
        changed = (at for at, row in enumerate(table.rows) if row.cells not in as_read and row.cells[1] is not None)
        return any(table.column(1, at).since > 1 for at in changed)
    for index, column in enumerate(table.spec.columns):
        if column.since > 1 and (column.kind is not Kind.TEXT or is_held_back) and table.is_used(index):
            return True
        moments = map(moments_in, table.values(column.name) if column.kind is Kind.MOMENT else ())
        if any(len(found) == 1 and isinstance(found[0], timedelta) for found in moments):
            return True
    return False
