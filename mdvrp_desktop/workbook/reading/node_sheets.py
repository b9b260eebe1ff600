"""Depots and customers on a sheet each, read as one Nodes table."""

from collections.abc import Sequence
from dataclasses import replace

from mdvrp_desktop.language import tr
from mdvrp_desktop.names import bare, bare_set
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.faults import WorkbookError
from mdvrp_desktop.tables.headings import match_heading
from mdvrp_desktop.tables.table import Row, Table
from mdvrp_desktop.workbook.grids import Grid
from mdvrp_desktop.workbook.reading.header import find_layout
from mdvrp_desktop.workbook.reading.layout import Known, Layout, filled_rows, texts
from mdvrp_desktop.workbook.reading.sheets import node_type_named

_DEPOT_NAMES = bare_set("depot name, warehouse name, plant name, factory name, depo adı, fabrika adı, ambar adı")
_ROWS_TRIED = 10
_ID, _NAME, _TYPE = map(schema.NODES.index, ("ID", "Name", "Type"))


def node_layouts(grids: Sequence[Grid], known: Known) -> list[Layout]:
    """Those of the depots and of the customers; none unless both are found."""
    layouts = []
    for type_ in (schema.DEPOT, schema.CUSTOMER):
        named = sorted((grid for grid in grids if node_type_named(grid.name) == type_), key=lambda grid: grid.hidden)
        if named and named[0].refusal:
            raise WorkbookError(named[0].refusal)
        layout = find_layout(_with_node_headings(named[0]), schema.NODES, known) if named else None
        if layout is None:
            return []
        if (own_type := layout.position("Type")) is not None:  # the planner's own kinds, such as Retail
            del layout.meanings[own_type]
        for other in named[1:]:
            message = tr("The sheet “{other}” is not read, because this one is. Merge or rename it.")
            layout.remark("warning", message.format(other=other.name))
        if layout.grid.caution:
            layout.remark("warning", layout.grid.caution)
        layouts.append(layout)
    return layouts


def joined(depots: Table, customers: Table) -> Table:
    """Each row keeps its own sheet and cell for messages. An edited table is saved as a sheet of its own."""
    assert depots.source is not None and customers.source is not None
    offset = max((row.source or 0 for row in depots.rows), default=0) + 1
    rows = (*_typed(depots, schema.DEPOT, 0), *_typed(customers, schema.CUSTOMER, offset))
    source = replace(depots.source, rows=rows, reshaped=True, sequel=(offset, customers.source))
    return Table(schema.NODES, depots.headings, rows, source, depots.remarks + customers.remarks)


def _typed(table: Table, type_: str, offset: int) -> list[Row]:
    rows = []
    for row in table.rows:
        cells = list(row.cells)
        cells[_TYPE] = type_
        if table.headings[_ID].source is None:
            cells[_ID] = cells[_NAME]
        rows.append(Row(tuple(cells), (row.source or 0) + offset))
    return rows


def _with_node_headings(grid: Grid) -> Grid:
    """Nodes does not know Depot, Customer or Warehouse name as headings."""
    keys = (schema.CAPACITIES if node_type_named(grid.name) == schema.DEPOT else schema.DEMANDS).columns[:1]
    for at in filled_rows(grid, most=_ROWS_TRIED):
        titles = texts(grid.rows[at])
        matches = [match_heading(title, schema.NODES.columns) for title in titles]
        spare = [place for place, title in enumerate(titles) if not matches[place] and match_heading(title, keys)]
        spare += [place for place, title in enumerate(titles) if bare(title) in _DEPOT_NAMES and place not in spare]
        if not (spare or any(matches)) or sum(map(bool, titles)) < min(2, grid.width):
            continue
        row, taken = list(grid.rows[at]), {match.column.name for match in matches if match}
        for place in spare:
            meaning = "Name" if bare(titles[place]) in _DEPOT_NAMES or "ID" in taken else "ID"
            if meaning not in taken:
                row[place] = meaning
                taken.add(meaning)
        return replace(grid, rows=[*grid.rows[:at], row, *grid.rows[at + 1 :]])
    return grid
