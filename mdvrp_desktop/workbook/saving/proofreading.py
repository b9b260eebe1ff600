"""Read a workbook back before it is saved. In a free layout an edit can change how other cells are understood."""

from datetime import datetime, timedelta
from math import isclose

from mdvrp_desktop.language import tr
from mdvrp_desktop.tables.faults import WorkbookError, has_errors
from mdvrp_desktop.tables.table import Cell, Table, Tables
from mdvrp_desktop.workbook.grids.spreadsheets import spreadsheet_grids
from mdvrp_desktop.workbook.reading import tables_from
from mdvrp_desktop.workbook.saving.errors import SaveError
from mdvrp_desktop.workbook.saving.origin import fill_last_values, find_own_sheets


def misread_tables(content: bytes, tables: Tables) -> set[str]:
    """The names of the tables that would reopen with other rows, columns, numbers or dates, or with new errors."""
    try:
        grids = spreadsheet_grids(content, lambda share, text: None)
        record = find_own_sheets(grids).record
        fill_last_values(grids, record)
        reread = tables_from(grids, record.real_names)
    except WorkbookError as error:
        message = tr("The workbook was not saved, because it could not be opened again. {reason}")
        raise SaveError(message.format(reason=error)) from error
    return {table.name for table in tables if not _agree(table, reread[table.name])}


def _agree(table: Table, reread: Table) -> bool:
    if has_errors(reread.remarks) and not has_errors(table.remarks):
        return False
    ours, theirs = _filled_rows(table), _filled_rows(reread)
    if len(ours) != len(theirs) or (ours and len(table.headings) != len(reread.headings)):
        return False
    if table.across != reread.across and sorted(table.across) == sorted(reread.across):  # in the sheet's order
        fixed = len(table.spec.columns)
        order = [*range(fixed), *(reread.across.index(name) + fixed for name in table.across)]
        theirs = [tuple(row[index] for index in order) for row in theirs]
    return all(row == other or all(map(_same_value, row, other)) for row, other in zip(ours, theirs, strict=True))


def _filled_rows(table: Table) -> list[tuple[Cell, ...]]:
    return [row.cells for row in table.rows if any(cell is not None for cell in row.cells)]


def _same_value(cell: Cell, other: Cell) -> bool:
    """Text is let pass, since the reader puts some of it, such as a setting's name, in its own words."""
    if isinstance(cell, datetime):  # “Tue 14:00” and “4 March” move with the Plan start
        return isinstance(other, datetime) and abs(cell - other) <= timedelta(seconds=1)
    return not isinstance(cell, float) or (isinstance(other, float) and isclose(cell, other, rel_tol=1e-12))
